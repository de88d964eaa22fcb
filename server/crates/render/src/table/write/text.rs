//! Aligned columns for a terminal.

use unicode_width::UnicodeWidthStr;

use super::grid::{self, Grid};
use crate::table::model::{Block, Cell, Sheet, Table};

pub(super) const MARKS: [&str; 2] = ["«", "»"];
/// One very long name does not push the rest of every other row aside.
const WIDEST_COLUMN: usize = 160;
const GAP: &str = "  ";
const GROUP_GAP: &str = " │ ";

pub(super) fn write(sheet: &Sheet) -> String {
    let mut out = String::new();
    let mut is_under_heading = true;
    for block in &sheet.blocks {
        if !std::mem::replace(&mut is_under_heading, matches!(block, Block::Heading(_))) {
            out.push('\n');
        }
        match block {
            Block::Heading(text) | Block::Paragraph(text) | Block::Lines(text) => out.extend([text.trim_end(), "\n"]),
            Block::Table(table) => write_table(table, &mut out),
        }
    }
    out
}

fn spelled(cell: &Cell) -> String {
    cell.spelled(str::to_owned, MARKS) + if cell.is_conflict { " !" } else { "" }
}

fn end_line(out: &mut String) {
    out.truncate(out.trim_end_matches(' ').len());
    out.push('\n');
}

fn write_table(table: &Table, out: &mut String) {
    let Grid { rows, mut widths } = Grid::new(table, |cell| spelled(cell).width().min(WIDEST_COLUMN));
    let mut gaps = vec![GAP; widths.len()];
    gaps[0] = "";
    write_groups(table, &mut widths, &mut gaps, out);
    for (index, row) in rows.iter().enumerate() {
        for line in grid::lines_across(row) {
            for (column, cell) in line.enumerate() {
                let text = cell.map(spelled).unwrap_or_default();
                let padding = " ".repeat(widths[column].saturating_sub(text.width()));
                let is_right_aligned = table.columns[column].is_right_aligned;
                out.push_str(gaps[column]);
                out.extend(if is_right_aligned { [padding, text] } else { [text, padding] });
            }
            end_line(out);
        }
        if index == 0 {
            let rule =
                |(&gap, &width)| if gap == GROUP_GAP { "─┼─" } else { gap }.replace(' ', "─") + &"─".repeat(width);
            out.extend(gaps.iter().zip(&widths).map(rule));
            end_line(out);
        }
    }
}

/// Also puts a bar before each group, and widens its last column to fit its title.
fn write_groups(table: &Table, widths: &mut [usize], gaps: &mut [&str], out: &mut String) {
    let mut first = 0;
    for (title, length) in table.shown_groups() {
        let width = widths[first..first + length].iter().sum::<usize>() + GAP.len() * (length - 1);
        widths[first + length - 1] += title.len().saturating_sub(width);
        if first > 0 {
            gaps[first] = GROUP_GAP;
        }
        out.extend([gaps[first], title, &" ".repeat(width.saturating_sub(title.len()))]);
        first += length;
    }
    if first > 0 {
        end_line(out);
    }
}
