//! Judges an edit of one action or comment without the rest of the file.

use super::references;
use crate::generators::code::{Closer, CodeScanner, Language};
use crate::generators::cursor::Cursor;

/// Whether the reader makes the same of a file when `new` stands in place of the action or comment `old`.
pub(super) fn reads_the_same(old: &str, new: &str) -> bool {
    let same_references =
        |language| references_in(old, language).is_some_and(|old| references_in(new, language) == Some(old));
    match old.get(..2) {
        _ if [old, new].iter().any(|text| text.contains("gramlens")) => false,
        Some(opener @ ("/*" | "//")) => new.starts_with(opener) && is_one_comment(new),
        // Go differs from C only in its backquotes, which no action may hold here.
        _ => [Language::C, Language::D].into_iter().all(same_references),
    }
}

fn is_one_comment(text: &str) -> bool {
    let mut cursor = Cursor::new(text);
    cursor.skip_trivia();
    matches!(cursor.comments[..], [only] if only.len() == text.len())
}

/// `None` unless the text is one whole action, whatever follows it.
fn references_in(action: &str, language: Language) -> Option<Vec<&str>> {
    let mut scanner = CodeScanner::default();
    scanner.language = language;
    let is_whole = action.starts_with('{')
        && !action.contains('`')
        && scanner.block_end(action, 1, Closer::Brace) == Some(action.len())
        && scanner.closed_every_quote();
    is_whole
        .then(|| references::find(action, &scanner.sigils).iter().map(|found| &action[found.span.range()]).collect())
}
