//! An answer without its format: lines of text, and tables.

mod columns;
mod html;
mod json;
mod latex;
mod plain;

use self::plain::plain;

/// In columns.
const WIDEST_CELL: usize = 1_000;

/// A line or a cell, without markup.
#[derive(Clone, Debug, Default)]
pub struct Text {
    pub text: String,
    /// From 1.
    pub line: usize,
}

/// The titles come first, in one row or more.
pub type Table = Vec<Vec<Text>>;

pub enum Block {
    Line(Text),
    Table(Table),
}

/// Tells the titles of a table from other text.
pub type IsHeader<'a> = &'a dyn Fn(&[Text]) -> bool;

pub fn read(text: &str, is_header: IsHeader<'_>) -> Vec<Block> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace(['\u{feff}', '\u{200b}'], "");
    let text = text.replace(|c: char| c.is_whitespace() && !c.is_ascii(), " ");
    if let Some(blocks) = json::read(&text) {
        return blocks;
    }
    let lines: Vec<&str> = text.split('\n').collect();
    let is_latex = text.contains("\\begin{document}");
    let body = lines.iter().position(|line| line.contains("\\begin{document}") || line.contains("<body")).unwrap_or(0);
    let (mut blocks, mut at) = (Vec::new(), body);
    while let Some(line) = lines.get(at) {
        let rest = &lines[at..];
        let table = html::table(rest, at + 1)
            .or_else(|| latex::table(rest, at + 1))
            .or_else(|| columns::table(rest, at + 1, is_header));
        match table {
            // An `array` also serves to align equations.
            Some((rows, length)) if line.contains("{array}") && !rows.iter().take(3).any(|row| is_header(row)) => {
                let joined = |row: Vec<Text>| Text {
                    line: row[0].line,
                    text: row.into_iter().map(|cell| cell.text).collect::<Vec<_>>().join(" "),
                };
                blocks.extend(rows.into_iter().map(joined).map(Block::Line));
                at += length;
            }
            Some((rows, length)) => {
                blocks.push(Block::Table(rows));
                at += length;
            }
            None => {
                at += 1;
                let has_commands = is_latex || line.contains('\\');
                let rows = if has_commands { latex::split(line, "\\\\") } else { vec![*line] };
                let unaligned = |row: &str| {
                    if has_commands && !row.contains(';') || is_latex || row.contains("\\;") {
                        latex::split(row, "&").join(" ")
                    } else {
                        row.to_owned()
                    }
                };
                let texts = rows.into_iter().map(|row| plain(&unaligned(row), is_latex));
                blocks.extend(texts.map(|text| Block::Line(Text { text, line: at })));
            }
        }
    }
    blocks
}
