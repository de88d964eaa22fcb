//! A table of HTML.

use super::{Table, Text, WIDEST_CELL};

/// The table that begins on the first line, whose number is `first`, and how many lines it has.
pub fn table(lines: &[&str], first: usize) -> Option<(Table, usize)> {
    if !lines[0].trim_start().starts_with("<table") {
        return None;
    }
    let length = lines.iter().position(|line| line.contains("</table>")).map_or(lines.len(), |last| last + 1);
    let (mut rows, mut line, mut span, mut is_in_cell) = (Table::new(), first, 1, false);
    for part in lines[..length].join("\n").split('<').skip(1) {
        let (tag, content) = part.split_once('>')?;
        let name = tag.split([' ', '\n']).next()?.trim_end_matches('/');
        match (name, rows.last_mut()) {
            ("tr", _) => rows.push(Vec::new()),
            ("td" | "th", Some(row)) => {
                let columns =
                    tag.split_once("colspan=").map(|(_, rest)| rest.trim_matches(|c: char| !c.is_ascii_digit()));
                (span, is_in_cell) =
                    (columns.and_then(|it| it.parse().ok()).unwrap_or(1usize).clamp(1, WIDEST_CELL), true);
                row.push(Text { text: String::new(), line });
            }
            ("/td" | "/th", Some(row)) => {
                row.last_mut().into_iter().for_each(|cell| cell.text = cell.text.trim().to_owned());
                row.extend(std::iter::repeat_n(Text { text: String::new(), line }, span - 1));
                is_in_cell = false;
            }
            _ => {}
        }
        if let Some(cell) = rows.last_mut().and_then(|row| row.last_mut()).filter(|_| is_in_cell) {
            cell.text.extend((name == "br").then_some('\n'));
            cell.text += &html_escape::decode_html_entities(content);
        }
        line += part.matches('\n').count();
    }
    rows.retain(|row| !row.is_empty());
    Some((rows, length))
}
