use gramlens_grammar::Source;

use std::sync::LazyLock;

use crate::{Context, Loader, abnf, antlr, directive, generators, textbook};

#[derive(Debug)]
pub struct Dialect {
    /// The name in flags, directives and JSON.
    pub name: &'static str,
    /// Without the dot.
    pub extensions: &'static [&'static str],
    /// How strongly a text looks like this dialect, from 0 to 100. It must be quick on a large file.
    pub(crate) resemblance: fn(&str) -> u8,
    /// Fills in a source that has only its text, all but the directives.
    pub(crate) read: fn(&mut Source, Loader<'_>),
}

/// Of two that a text resembles equally, the first is taken.
pub static DIALECTS: LazyLock<Vec<&Dialect>> = LazyLock::new(|| {
    [&[&textbook::BNF, &textbook::EBNF], generators::DIALECTS, &[&antlr::ANTLR, &abnf::ABNF]].concat()
});

/// From here on, a text has a sign that only this dialect has.
const SURE: u8 = 60;

impl Dialect {
    pub fn named(name: &str) -> Option<&'static Dialect> {
        DIALECTS.iter().copied().find(|dialect| dialect.name.eq_ignore_ascii_case(name))
    }

    /// The dialects whose files end as this path does.
    pub fn of_path(path: &str) -> impl Iterator<Item = &'static Dialect> {
        let extension = extension(path);
        let is_listed =
            move |dialect: &&Dialect| dialect.extensions.iter().any(|own| own.eq_ignore_ascii_case(extension));
        DIALECTS.iter().copied().filter(is_listed)
    }
}

pub(crate) fn extension(path: &str) -> &str {
    path.rsplit_once('.').map_or("", |(_, extension)| extension)
}

/// The dialect that a flag or directive names.
pub(crate) fn asked_for(text: &str, context: Context<'_>) -> Option<&'static Dialect> {
    context.forced.or_else(|| directive::dialect(text))
}

/// Goes by the extension, then by the editor's language, then by the content.
pub(crate) fn guess(text: &str, context: Context<'_>) -> &'static Dialect {
    let mut candidates: Vec<&Dialect> = Dialect::of_path(context.path).collect();
    if let (true, Some(suggested)) = (candidates.is_empty(), context.suggested) {
        // One language of an editor serves all the dialects that share an extension.
        candidates = Dialect::of_path(&format!(".{}", suggested.extensions[0])).collect();
    }
    match candidates[..] {
        [] => likeliest(text, &DIALECTS).0,
        // People save any notation as `.bnf`, but there a lecture's brackets are terminals.
        [only] if only.name == textbook::BNF.name => {
            let others: Vec<&Dialect> =
                DIALECTS.iter().copied().filter(|other| other.name != textbook::EBNF.name).collect();
            Some(likeliest(text, &others)).filter(|&(_, score)| score >= SURE).map_or(only, |(dialect, _)| dialect)
        }
        [only] => only,
        _ => likeliest(text, &candidates).0,
    }
}

fn likeliest(text: &str, candidates: &[&'static Dialect]) -> (&'static Dialect, u8) {
    let scores = candidates.iter().rev().map(|&dialect| (dialect, (dialect.resemblance)(text)));
    scores.max_by_key(|&(_, score)| score).unwrap_or((&textbook::BNF, 0))
}
