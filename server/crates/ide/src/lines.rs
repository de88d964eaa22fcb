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
}

impl Lines {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        Self { starts: std::iter::once(0).chain(breaks.map(|at| at as u32 + 1)).collect() }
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
        LineColumn { line, column: 1 + text[self.starts[line - 1] as usize..offset].chars().count() }
    }
}
