//! The engine counts bytes, and the editor UTF-16 code units.

use gramlens_workspace::Span;

/// Both offsets at the start, and after each character that is not ASCII.
pub struct Offsets(Vec<(usize, usize)>);

impl Offsets {
    pub fn new(text: &str) -> Self {
        let mut offsets = Self(vec![(0, 0)]);
        for (at, character) in text.char_indices().filter(|(_, character)| !character.is_ascii()) {
            offsets.0.push((at + character.len_utf8(), offsets.units(at) + character.len_utf16()));
        }
        offsets
    }

    fn units(&self, bytes: usize) -> usize {
        let known = self.0[self.0.partition_point(|known| known.0 <= bytes) - 1];
        known.1 + bytes - known.0
    }

    pub fn bytes(&self, units: usize) -> usize {
        let known = self.0[self.0.partition_point(|known| known.1 <= units) - 1];
        known.0 + units - known.1
    }

    pub fn range(&self, span: Span) -> [usize; 2] {
        [span.start, span.end].map(|offset| self.units(offset as usize))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_boundary_is_where_utf16_has_it() {
        let text = "é → a𝑥 b";
        let offsets = Offsets::new(text);
        for at in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
            let units = text[..at].encode_utf16().count();
            assert_eq!((offsets.units(at), offsets.bytes(units)), (units, at));
        }
    }
}
