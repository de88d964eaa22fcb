//! A table of LaTeX.

use super::plain::plain;
use super::{Table, Text, WIDEST_CELL};

const ENVIRONMENTS: [&str; 4] = ["tabular", "longtable", "array", "tabularx"];

/// At each separator that is not escaped, and not within braces.
pub fn split<'t>(text: &'t str, separator: &str) -> Vec<&'t str> {
    let (bytes, mut parts, mut start, mut at, mut depth) = (text.as_bytes(), Vec::new(), 0, 0, 0usize);
    while at < bytes.len() {
        if depth == 0 && bytes[at..].starts_with(separator.as_bytes()) {
            parts.push(&text[start..at]);
            at += separator.len();
            start = at;
            continue;
        }
        depth = (depth + usize::from(bytes[at] == b'{')).saturating_sub(usize::from(bytes[at] == b'}'));
        at += 1 + usize::from(bytes[at] == b'\\');
    }
    parts.push(&text[start..]);
    parts
}

/// What the `{…}` that begins the text holds, and the text after it.
fn argument(text: &str) -> Option<(&str, &str)> {
    let inside = text.trim_start().strip_prefix('{')?;
    let first = split(inside, "}")[0];
    Some((first, inside.get(first.len() + 1..)?))
}

/// The table that begins on the first line, whose number is `first`, and how many lines it has.
pub fn table(lines: &[&str], first: usize) -> Option<(Table, usize)> {
    let (name, start) =
        ENVIRONMENTS.iter().find_map(|name| Some((name, lines[0].find(&format!("\\begin{{{name}}}"))?)))?;
    let closer = format!("\\end{{{name}}}");
    let length = lines.iter().position(|line| line.contains(&closer)).map_or(lines.len(), |last| last + 1);
    let uncommented: Vec<&str> = lines[..length].iter().map(|line| split(line, "%")[0]).collect();
    let text = uncommented.join("\n");
    let mut body = text.get(start + name.len() + "\\begin{}".len()..)?;
    body = body.strip_prefix('[').and_then(|rest| rest.split_once(']')).map_or(body, |(_, rest)| rest);
    for _ in 0..1 + usize::from(*name == "tabularx") {
        body = argument(body).map_or(body, |(_, rest)| rest);
    }
    let mut line = first + text[..text.len() - body.len()].matches('\n').count();
    let mut rows = Table::new();
    for row in split(body.split(&closer).next()?, "\\\\") {
        let own = row.rsplit("\\kill").next()?;
        let own = own
            .strip_prefix('[')
            .and_then(|rest| rest.split_once("pt]").or(rest.split_once("ex]")))
            .map_or(own, |it| it.1);
        line += row.matches('\n').count();
        let mut cells = Vec::new();
        for cell in split(own, "&") {
            let merged = cell.split_once("\\multicolumn").or(cell.split_once("\\multirow")).and_then(|(_, rest)| {
                let (count, rest) = argument(rest)?;
                let columns = if cell.contains("\\multirow") { 1 } else { count.parse::<usize>().ok()? };
                Some((argument(rest)?.1, columns.clamp(1, WIDEST_CELL)))
            });
            let (content, columns) = merged.unwrap_or((cell, 1));
            cells.push(Text { text: plain(&content.replace('\n', " ").replace("\\\\", "\\newline "), true), line });
            cells.extend(std::iter::repeat_n(Text { text: String::new(), line }, columns - 1));
        }
        rows.extend(cells.iter().any(|cell| !cell.text.is_empty()).then_some(cells));
    }
    Some((rows, length))
}
