//! Between byte offsets and LSP's positions, which count UTF-16 units.

use gramlens_workspace::Span;
use ropey::Rope;
use tower_lsp::lsp_types::{Position, Range, TextDocumentContentChangeEvent};

/// A text as the editor sees it. Clones share their memory.
#[derive(Clone, Debug)]
pub struct Text(Rope);

impl Text {
    pub fn new(text: &str) -> Self {
        Self(Rope::from_str(text))
    }

    pub fn contents(&self) -> String {
        String::from(&self.0)
    }

    pub fn change(&mut self, change: &TextDocumentContentChangeEvent) {
        let Some(range) = change.range else { return *self = Self::new(&change.text) };
        let span = self.span(range);
        let [start, end] = [span.start, span.end].map(|offset| self.0.byte_to_char(offset as usize));
        self.0.remove(start..end);
        self.0.insert(start, &change.text);
    }

    /// A position past the end of its line or of the text means that end.
    pub fn offset(&self, position: Position) -> usize {
        let Some(line) = self.0.get_line(position.line as usize) else { return self.0.len_bytes() };
        let line_end = line.chars_at(line.len_chars()).reversed().take_while(|c| matches!(c, '\r' | '\n')).count();
        let column = line.utf16_cu_to_char((position.character as usize).min(line.len_utf16_cu() - line_end));
        self.0.line_to_byte(position.line as usize) + line.char_to_byte(column)
    }

    pub fn span(&self, range: Range) -> Span {
        Span::at(self.offset(range.start)).join(Span::at(self.offset(range.end)))
    }

    pub fn position(&self, offset: u32) -> Position {
        let offset = (offset as usize).min(self.0.len_bytes());
        let line = self.0.byte_to_line(offset);
        let is_ascii = self.0.len_bytes() == self.0.len_chars();
        let units = |offset| if is_ascii { offset } else { self.0.char_to_utf16_cu(self.0.byte_to_char(offset)) };
        Position::new(line as u32, (units(offset) - units(self.0.line_to_byte(line))) as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_utf16_units_and_only_the_line_ends_of_lsp() {
        let text = Text::new("😀é\u{2028}\u{c}x\r\ny\rz\n");
        for (offset, line, character) in [(0, 0, 0), (4, 0, 2), (10, 0, 5), (13, 1, 0), (15, 2, 0), (17, 3, 0)] {
            assert_eq!(text.position(offset), Position::new(line, character));
            assert_eq!(text.offset(Position::new(line, character)), offset as usize);
        }
    }

    /// Edits fall between any two characters but CR and LF; the model is a plain string.
    #[test]
    fn follows_random_edits() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut text, mut model) = (Text::new(""), String::new());
        for _ in 0..2000 {
            let places: Vec<usize> = (0..=model.len())
                .filter(|&at| {
                    model.is_char_boundary(at) && !(model[..at].ends_with('\r') && model[at..].starts_with('\n'))
                })
                .collect();
            let first = random.usize(..places.len());
            let (start, end) = (places[first], places[(first + random.usize(..3)).min(places.len() - 1)]);
            let position = |at: usize| {
                let before = model[..at].replace("\r\n", "\n").replace('\r', "\n");
                let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
                Position::new(before.matches('\n').count() as u32, column as u32)
            };
            let range = Range::new(position(start), position(end));
            assert_eq!(text.range(Span::new(start, end)), range);
            let inserted = ["", "ab", "é→", "😀x", "\n", "\r", "\r\n", "\u{2028}"][random.usize(..8)];
            text.change(&TextDocumentContentChangeEvent {
                range: Some(range),
                range_length: None,
                text: inserted.into(),
            });
            model.replace_range(start..end, inserted);
            assert_eq!(text.contents(), model);
        }
    }

    #[test]
    fn clamps_what_is_out_of_range() {
        let text = Text::new("😀a\r\nb");
        let offset = |line, character| text.offset(Position::new(line, character));
        assert_eq!([offset(0, 1), offset(0, 99), offset(1, u32::MAX), offset(u32::MAX, 0)], [0, 5, 8, 8]);
        assert_eq!(text.span(Range::new(Position::new(1, 0), Position::new(0, 2))), Span::new(4, 7));
    }
}
