//! The generators whose files end in `.y` as Bison's do. A file is tried for them only once it has failed as Bison's,
//! so that none of Bison's is mistaken, or read more slowly.

use gramlens_grammar::{Code, Severity, Source};

use super::bison::{BISON, LRAMA, is_lramas};
use super::grmtools::{GRMTOOLS, is_grmtools};
use super::others;
use crate::Dialect;

/// The dialect that suits a text better than the one in which `source` has read it.
pub(crate) fn relative(source: &Source, path: &str) -> Option<&'static Dialect> {
    let mut by_extension = Dialect::of_path(path).peekable();
    if by_extension.peek().is_some() && !by_extension.any(|dialect| dialect.name == BISON.name) {
        return None;
    }
    let is_yacc = source.dialect == BISON.name;
    (others::recognise(source))
        .or_else(|| (is_yacc && is_grmtools(source)).then_some(&GRMTOOLS))
        .or_else(|| (is_yacc && is_lramas(source)).then_some(&LRAMA))
}

/// For each of the first syntax errors, the text from the start of its line on, and its own offset in that.
/// A sign that is found there stands in no comment and in no code.
pub(super) fn unread_lines(source: &Source) -> impl Iterator<Item = (&str, usize)> {
    const MOST_ERRORS: usize = 50;
    let errors = source.problems.iter().filter(|it| it.code == Code::SyntaxError && it.severity == Severity::Error);
    errors.take(MOST_ERRORS).filter_map(|error| {
        let before = source.text.get(..error.span.start as usize)?;
        let start = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
        Some((&source.text[start..], before.len() - start))
    })
}
