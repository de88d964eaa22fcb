//! What every tabular view is made of, whatever format it is written in.

use std::ops::Range;

use gramlens_ide::words;

#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    /// May have several lines.
    pub text: String,
    /// The part of a one-line text that is singled out, such as a handle.
    pub mark: Option<Range<usize>>,
    pub is_conflict: bool,
}

static BLANK: Cell = Cell { text: String::new(), mark: None, is_conflict: false };

impl<T: AsRef<str>> From<T> for Cell {
    fn from(text: T) -> Self {
        Self { text: words::printable(text.as_ref()).replace('\t', "\\t"), ..Self::default() }
    }
}

impl Cell {
    /// The three parts with spaces between, and the mark on the second.
    pub fn marked(parts: [&str; 3]) -> Self {
        let [before, marked, after] = parts.map(|part| Cell::from(part).text.replace('\n', "\\n"));
        let start = if before.is_empty() { 0 } else { before.len() + 1 };
        let text = [&*before, &*marked, &*after].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>();
        let mark = (!marked.is_empty()).then(|| start..start + marked.len());
        Self { text: text.join(" "), mark, is_conflict: false }
    }

    pub fn conflict_if(self, is_conflict: bool) -> Self {
        Self { is_conflict, ..self }
    }

    /// The text after `escape`, with the marked part between `open` and `close`.
    pub fn spelled(&self, escape: impl Fn(&str) -> String, [open, close]: [&str; 2]) -> String {
        let Some(mark) = self.mark.clone() else { return escape(&self.text) };
        let (before, after) = (escape(&self.text[..mark.start]), escape(&self.text[mark.end..]));
        format!("{before}{open}{}{close}{after}", escape(&self.text[mark]))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub title: Cell,
    pub is_right_aligned: bool,
}

/// The cells that are not blank, each with its column, in ascending order. Large tables are mostly blank.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row(Vec<(usize, Cell)>);

impl Row {
    pub fn sparse(mut cells: Vec<(usize, Cell)>) -> Self {
        cells.sort_by_key(|&(column, _)| column);
        Self(cells)
    }

    /// A cell for each of `columns`.
    pub fn cells(&self, columns: usize) -> impl Iterator<Item = &Cell> {
        let mut filled = self.0.iter().peekable();
        (0..columns).map(move |column| filled.next_if(|(at, _)| *at == column).map_or(&BLANK, |(_, cell)| cell))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    /// Says what it holds, to a style sheet or a script.
    pub class: &'static str,
    pub columns: Vec<Column>,
    /// Titles over runs of columns, each with its length. They cover all columns, or there are none.
    pub groups: Vec<(&'static str, usize)>,
    pub rows: Vec<Row>,
    /// It only accompanies the view's own table, so a format that holds one table leaves it out.
    pub is_aside: bool,
}

impl Table {
    pub fn new<T: Into<Cell>>(class: &'static str, titles: impl IntoIterator<Item = T>) -> Self {
        let columns = titles.into_iter().map(|title| Column { title: title.into(), is_right_aligned: false });
        Self { class, columns: columns.collect(), ..Self::default() }
    }

    pub fn aside(self) -> Self {
        Self { is_aside: true, ..self }
    }

    pub fn right_aligned(mut self, column: usize) -> Self {
        self.columns[column].is_right_aligned = true;
        self
    }

    pub fn push(&mut self, cells: impl IntoIterator<Item = Cell>) {
        self.rows.push(Row(cells.into_iter().enumerate().collect()));
    }

    /// The groups that have columns.
    pub fn shown_groups(&self) -> impl Iterator<Item = (&'static str, usize)> {
        self.groups.iter().copied().filter(|&(_, length)| length > 0)
    }

    pub fn header(&self) -> Row {
        Row(self.columns.iter().map(|column| column.title.clone()).enumerate().collect())
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Block {
    Heading(String),
    /// Grammar text in it stands in backticks.
    Paragraph(String),
    /// Lines whose spaces matter.
    Lines(String),
    Table(Table),
}

/// A whole view.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sheet {
    pub blocks: Vec<Block>,
}

impl Sheet {
    pub fn heading(&mut self, text: impl AsRef<str>) {
        self.blocks.push(Block::Heading(Cell::from(text).text.replace('\n', " ")));
    }

    pub fn paragraph(&mut self, text: impl AsRef<str>) {
        self.blocks.push(Block::Paragraph(Cell::from(text).text.replace('\n', " ")));
    }

    pub fn lines(&mut self, text: impl AsRef<str>) {
        self.blocks.push(Block::Lines(Cell::from(text).text));
    }

    pub fn table(&mut self, table: Table) {
        self.blocks.push(Block::Table(table));
    }

    /// The first table that is no aside.
    pub fn own_table(&self) -> Option<&Table> {
        self.blocks.iter().find_map(|block| match block {
            Block::Table(table) if !table.is_aside => Some(table),
            _ => None,
        })
    }
}
