use std::sync::OnceLock;

const BLOCK: usize = 1024;

/// Both count from 1; the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LineColumn {
    pub line: usize,
    pub column: usize,
}

/// Where the lines of a text begin. A line ends in LF, CR LF or CR.
#[derive(Debug)]
pub struct Lines {
    starts: Vec<u32>,
    /// For each block of bytes, the characters before it, so that a column in a very long line is found quickly.
    characters: OnceLock<Vec<u32>>,
}

impl Lines {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        Self { starts: std::iter::once(0).chain(breaks.map(|at| at as u32 + 1)).collect(), characters: OnceLock::new() }
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    /// From 1.
    pub fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= offset)
    }

    /// The offsets of a line, without its line end.
    pub fn range(&self, text: &str, line: usize) -> std::ops::Range<usize> {
        let start = self.starts[line - 1] as usize;
        let next = self.starts.get(line).map_or(text.len(), |&next| next as usize);
        start..start + text[start..next].trim_end_matches(['\r', '\n']).len()
    }

    pub fn position(&self, text: &str, offset: usize) -> LineColumn {
        let line = self.line_of(offset);
        let (start, bytes) = (self.starts[line - 1] as usize, text.as_bytes());
        let column = match offset - start {
            ..=BLOCK => count_characters(&bytes[start..offset]),
            _ => self.characters_before(bytes, offset) - self.characters_before(bytes, start),
        };
        LineColumn { line, column: 1 + column as usize }
    }

    fn characters_before(&self, bytes: &[u8], offset: usize) -> u32 {
        let before_blocks = self.characters.get_or_init(|| {
            let mut before = vec![0];
            bytes.chunks(BLOCK).for_each(|block| before.push(before[before.len() - 1] + count_characters(block)));
            before
        });
        before_blocks[offset / BLOCK] + count_characters(&bytes[offset - offset % BLOCK..offset])
    }
}

/// Those that begin in these bytes.
fn count_characters(bytes: &[u8]) -> u32 {
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count() as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_also_in_a_long_line() {
        let text = format!("é\r\nx\r{}", "a𝄞é".repeat(1000));
        let lines = Lines::new(&text);
        for (column, (offset, _)) in text.char_indices().skip(5).enumerate() {
            assert_eq!(lines.position(&text, offset), LineColumn { line: 3, column: column + 1 });
        }
    }
}
