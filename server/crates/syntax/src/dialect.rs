//! The list of dialects, and the choice of one for a text.

use gramlens_grammar::Source;

use crate::{Context, abnf, antlr, directive, files, generators, textbook, tree_sitter};

#[derive(Debug)]
pub struct Dialect {
    /// The name in flags, directives and JSON.
    pub name: &'static str,
    /// Without the dot.
    pub extensions: &'static [&'static str],
    /// How strongly a text looks like this dialect, from 0 to 100. It must be quick on a large file.
    pub(crate) resemblance: fn(&str) -> u8,
    /// Fills in a source that has only its text, all but the directives.
    pub(crate) read: fn(&mut Source, Context<'_>),
}

/// Of two that a text resembles equally, the first is taken.
pub static DIALECTS: &[&Dialect] = &[
    &textbook::BNF,
    &textbook::EBNF,
    &generators::BISON,
    &generators::LEMON,
    &generators::MENHIR,
    &generators::OCAMLYACC,
    &generators::CUP,
    &antlr::ANTLR,
    &abnf::ABNF,
    &generators::LRAMA,
    &generators::GRMTOOLS,
    &generators::HAPPY,
    &generators::RACC,
    &generators::JISON,
    &generators::LALRPOP,
    &tree_sitter::TREE_SITTER,
];

impl Dialect {
    pub fn named(name: &str) -> Option<&'static Dialect> {
        DIALECTS.iter().copied().find(|dialect| dialect.name.eq_ignore_ascii_case(name))
    }

    /// The dialects whose files end as this path does.
    pub fn of_path(path: &str) -> impl Iterator<Item = &'static Dialect> {
        DIALECTS.iter().copied().filter(move |dialect| has_extension(path, dialect.extensions))
    }
}

pub(crate) fn has_extension(path: &str, extensions: &[&str]) -> bool {
    path.rsplit_once('.').is_some_and(|(_, own)| extensions.iter().any(|listed| listed.eq_ignore_ascii_case(own)))
}

/// The dialect that a flag or directive names.
pub(crate) fn asked_for(text: &str, context: Context<'_>) -> Option<&'static Dialect> {
    context.forced.or_else(|| directive::dialect(text))
}

/// Goes by the extension, then by the editor's language, then by the content.
pub(crate) fn guess(text: &str, context: Context<'_>) -> &'static Dialect {
    if tree_sitter::TREE_SITTER_FILES.contains(&files::name(context.path)) {
        return &tree_sitter::TREE_SITTER;
    }
    let mut candidates: Vec<&Dialect> = Dialect::of_path(context.path).collect();
    if candidates.is_empty()
        && let Some(suggested) = context.suggested
    {
        // One language of an editor serves all the dialects that share an extension.
        let shared = suggested.extensions.first().map(|first| Dialect::of_path(&format!(".{first}")).collect());
        candidates = shared.unwrap_or(vec![suggested]);
    }
    match candidates[..] {
        [] => likeliest(text, DIALECTS),
        // People save ABNF and EBNF as `.bnf` too.
        [only] if only.name == textbook::BNF.name => {
            match likeliest(text, &[only, &abnf::ABNF, &generators::LALRPOP]) {
                bnf if bnf.name == only.name && textbook::has_ebnf_brackets(text) => &textbook::EBNF,
                other => other,
            }
        }
        [only] => only,
        _ => likeliest(text, &candidates),
    }
}

fn likeliest(text: &str, candidates: &[&'static Dialect]) -> &'static Dialect {
    candidates.iter().copied().rev().max_by_key(|dialect| (dialect.resemblance)(text)).unwrap_or(&textbook::BNF)
}
