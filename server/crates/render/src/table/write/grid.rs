//! A table in a font of fixed width: long cells broken into lines, and the width of each column.

use unicode_width::UnicodeWidthStr;

use crate::table::model::{Cell, Row, Table};

const WIDEST_CELL: usize = 90;

/// For each column its lines.
pub(super) type BrokenRow = Vec<Vec<Cell>>;

/// Breaks after commas if there are any, and otherwise at spaces.
pub(super) fn wrapped(line: &str, widest: usize) -> Vec<&str> {
    if line.len() <= widest {
        return vec![line];
    }
    let (mut lines, mut start, mut end, mut width) = (Vec::new(), 0, 0, 0);
    let separator = if line.split(", ").all(|piece| piece.width() < widest / 2) { ", " } else { " " };
    for piece in line.split_inclusive(separator) {
        if width > 0 && width + piece.trim_end().width() > widest {
            lines.push(line[start..end].trim_end());
            (start, width) = (end, 0);
        }
        end += piece.len();
        width += piece.width();
    }
    lines.push(&line[start..]);
    lines
}

fn lines(cell: &Cell) -> Vec<Cell> {
    if cell.mark.is_some() {
        return vec![cell.clone()];
    }
    let lines = cell.text.lines().flat_map(|line| wrapped(line, WIDEST_CELL));
    lines.map(|line| Cell { text: line.to_owned(), mark: None, is_conflict: cell.is_conflict }).collect()
}

pub(super) struct Grid {
    /// The header comes first.
    pub rows: Vec<BrokenRow>,
    pub widths: Vec<usize>,
}

impl Grid {
    pub fn new(table: &Table, width_of: impl Fn(&Cell) -> usize) -> Self {
        let broken = |row: &Row| row.cells(table.columns.len()).map(lines).collect();
        let rows: Vec<BrokenRow> = std::iter::once(&table.header()).chain(&table.rows).map(broken).collect();
        let widest = |column: usize| rows.iter().flat_map(|row| &row[column]).map(&width_of).max().unwrap_or(0);
        Self { widths: (0..table.columns.len()).map(widest).collect(), rows }
    }
}

/// The lines of a row from the top, each with a part of every column that reaches so far down.
pub(super) fn lines_across(row: &BrokenRow) -> impl Iterator<Item = impl Iterator<Item = Option<&Cell>>> {
    let height = row.iter().map(Vec::len).max().unwrap_or(0).max(1);
    (0..height).map(move |line| row.iter().map(move |lines| lines.get(line)))
}
