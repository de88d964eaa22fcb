//! GitHub's flavour of Markdown.

use crate::table::model::{Block, Cell, Row, Sheet, Table};

pub(super) fn write(sheet: &Sheet) -> String {
    let block = |block: &Block| match block {
        Block::Heading(text) => format!("## {}\n", escape(text)),
        Block::Paragraph(text) => format!("{}\n", escape(text)),
        Block::Lines(text) => {
            let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(longest_run.max(2) + 1);
            format!("{fence}text\n{}\n{fence}\n", text.trim_end())
        }
        Block::Table(table) => write_table(table),
    };
    sheet.blocks.iter().map(block).collect::<Vec<_>>().join("\n")
}

fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\n' => escaped.push_str("<br>"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '#' | '@' => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}

fn spelled(cell: &Cell) -> String {
    let text = cell.spelled(escape, ["<ins>", "</ins>"]);
    if cell.is_conflict { format!("**{text} !**") } else { text }
}

fn write_table(table: &Table) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let row = |row: &Row| line(row.cells(table.columns.len()).map(spelled).collect());
    let rules = table.columns.iter().map(|column| if column.is_right_aligned { "--:" } else { "---" }.to_owned());
    [row(&table.header()), line(rules.collect())].into_iter().chain(table.rows.iter().map(row)).collect()
}
