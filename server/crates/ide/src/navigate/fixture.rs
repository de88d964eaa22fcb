//! A test's grammar: the file's name on the first line, and `$0` for the cursor.

use gramlens_grammar::Span;

use crate::{Document, TextEdit};

pub fn parse(fixture: &str) -> (Document, usize) {
    let (path, text) = fixture.split_once('\n').unwrap();
    (Document::of_text(path, &text.replacen("$0", "", 1)), text.find("$0").unwrap_or(0))
}

/// The text with `«` and `»` around each span.
pub fn marked(document: &Document, spans: impl IntoIterator<Item = Span>) -> String {
    let mark = |span: Span| TextEdit::replace(span, format!("«{}»", document.source.slice(span)));
    TextEdit::apply(document.text(), &spans.into_iter().map(mark).collect::<Vec<_>>())
}
