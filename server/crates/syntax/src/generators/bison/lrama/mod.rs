//! Lrama 0.8, which reads a part of Bison's language and adds rules with parameters. Bison's reader does the rest.

mod declarations;
mod names;
mod rules;
mod values;

use gramlens_grammar::source::{NameId, Style};
use gramlens_grammar::{Conventions, Method, Numbering, Reporting, Source, Span};
use rustc_hash::FxHashMap;

pub(super) use self::declarations::{is_keyword, stands_among_rules};
use super::Reader;
use super::lexer::{BisonLexer, NAME};
use crate::generators::relatives::unread_lines;
use crate::{Context, Dialect};

pub(crate) static LRAMA: Dialect = Dialect { name: "lrama", extensions: &["y"], resemblance: |_| 0, read };

static LIBRARY: &str = include_str!("library.y");

#[derive(Default)]
pub(super) struct State<'t> {
    /// The parameters of the rule being read.
    parameters: FxHashMap<&'t str, NameId>,
    /// The rules with parameters, by name and number of parameters. They do not clash with other names.
    callees: FxHashMap<(&'t str, usize), NameId>,
    /// Each `%prec` whose token was not declared before it.
    unknown_marks: Vec<(NameId, Span)>,
    has_options: bool,
    has_no_library: bool,
}

/// The name of each rule of the library, and its line.
fn library() -> impl Iterator<Item = (&'static str, &'static str)> {
    let name = |line: &'static str| line.strip_prefix("%rule ")?.trim_start_matches("%inline ").split('(').next();
    LIBRARY.lines().filter_map(move |line| Some((name(line)?, line)))
}

/// For a file that Bison refuses. `x?` alone is likelier a mistake in a Bison file, so it does not count.
pub(crate) fn is_lramas(source: &Source) -> bool {
    unread_lines(source).any(|(line, error)| {
        let start = line[..error].trim_end_matches(|c: char| c.is_ascii() && NAME.has(c as u8)).len();
        let ends_in_call =
            |before: &str| library().any(|(name, _)| before.rsplit([' ', '\t', '(', ':', '|']).next() == Some(name));
        let own = line[start..].lines().next().unwrap_or_default();
        let keyword = line.get(error..NAME.run_end(line.as_bytes(), (error + 1).min(line.len()))).unwrap_or_default();
        let types_an_action = line[..error].trim_end().ends_with('}') && line[error..].starts_with('<');
        declarations::ADDITIONS.contains(&keyword)
            || types_an_action
            || own
                .split('{')
                .next()
                .is_some_and(|symbols| symbols.match_indices('(').any(|(at, _)| ends_in_call(&symbols[..at])))
    })
}

fn read(source: &mut Source, _: Context<'_>) {
    source.conventions = Conventions {
        generator: Some("Lrama"),
        reporting: Reporting::Only(Method::Lalr),
        numbering: Numbering::Bison,
        takes_empty_language: true,
        ..Conventions::default()
    };
    // The library is laid after the file, where its offsets are those of its spans.
    let own_length = source.text.len();
    let base = source.add_import(None, Span::default(), Some(LIBRARY.into())) as usize;
    let text = format!("{}{}{LIBRARY}", source.text, "\n".repeat(base - own_length));
    let mut reader = Reader::new(source, &text, BisonLexer::new(&text[..own_length], true));
    reader.state.lrama = Some(State::default());
    reader.declarations();
    reader.rules();
    reader.out.source.comments = std::mem::take(&mut reader.lexer.cursor.comments);
    reader.out.source.style = style(reader.out.source);
    reader.read_library(base);
    let is_applied = reader.check_lrama_names();
    reader.finish_symbols();
    let has_union = reader.state.settings.keywords.contains_key("%union");
    values::check(&mut reader.out, &is_applied, has_union);
}

fn style(source: &Source) -> Style {
    let mut style = super::style::of(source, false);
    style.keywords = declarations::KEYWORDS;
    // Lrama wants the type of a mid-rule action after it.
    style.actions.iter_mut().for_each(|actions| actions.type_tag = None);
    style
}

impl<'t> Reader<'t> {
    fn lrama(&mut self) -> &mut State<'t> {
        self.state.lrama.get_or_insert_default()
    }
}
