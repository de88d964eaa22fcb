//! A table of plain text: its cells are set apart by bars, as in Markdown, by commas or tabs, or by lining up.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::plain::plain;
use super::{IsHeader, Table, Text};

fn is_ruler(line: &str) -> bool {
    line.matches(['-', '─', '━', '═', '=']).count() > 2
        && line.chars().all(|c| "-=+|: ".contains(c) || ('─'..='╿').contains(&c))
}

/// The table whose titles are the first line, which has the number `first`, and how many lines it has.
pub fn table(lines: &[&str], first: usize, is_header: IsHeader<'_>) -> Option<(Table, usize)> {
    let title = lines[0];
    if title.trim().is_empty() || is_ruler(title) {
        return None;
    }
    let is_underlined = lines.get(1).is_some_and(|next| is_ruler(next));
    let is_of_states = title.trim_start().to_lowercase().starts_with("state");
    let is_state = |line: &str| {
        let rest = line.trim_start().trim_start_matches(|c: char| c.is_ascii_digit());
        is_of_states && rest.len() < line.trim_start().len() && (rest.starts_with("  ") || rest.starts_with(" │"))
    };
    let own = || extent(lines, &is_state);
    let rows = |split: &dyn Fn(&str, usize) -> Vec<Text>| {
        let rows =
            own().iter().zip(first..).filter(|(line, _)| !is_ruler(line)).map(|(line, number)| split(line, number));
        Some((rows.collect(), own().len()))
    };
    let is_markdown = title.contains('|') && is_underlined && lines[1].contains('|');
    if is_markdown || title.contains('|') && is_header(&between_bars(title, first, title)) {
        let length = lines.iter().position(|line| !line.contains('|') && !is_ruler(line)).unwrap_or(lines.len());
        let rows = lines[..length].iter().zip(first..).filter(|(line, _)| !is_ruler(line));
        return Some((rows.map(|(line, number)| between_bars(line, number, title)).collect(), length));
    }
    for delimiter in [b'\t', b',', b';'].into_iter().filter(|&it| title.contains(it as char)) {
        if separated(&lines[..1], first, delimiter).first().is_some_and(|row| is_header(row)) {
            let width = |line: &str| line.matches(delimiter as char).count();
            let own = extent(lines, &|line| {
                width(line) == width(title) && !separated(&[line], first, delimiter).iter().any(|row| is_header(row))
            });
            return Some((separated(own, first, delimiter), own.len()));
        }
    }
    let texts = |chunks: &[Chunk]| {
        chunks.iter().map(|chunk| Text { text: plain(&chunk.text, false), line: first }).collect::<Vec<_>>()
    };
    let [wide, narrow] = [2, 1].map(|gap| chunks(title, gap));
    let is_known = |titles: &[Chunk]| {
        let has_corner = titles.len() > 1 || title.starts_with([' ', '\t']);
        is_header(&texts(titles)) || has_corner && is_header(&[vec![Text::default()], texts(titles)].concat())
    };
    let (mut titles, gap) =
        match is_known(&narrow) && narrow.len() > wide.len() && !(is_underlined && lines[1].contains('─')) {
            true if !is_known(&wide) || wide.iter().any(|it| it.text.split(' ').count() > 1 && it.text.len() < 12) => {
                (narrow, 1)
            }
            _ if is_known(&wide) || is_underlined && wide.len() > 1 => (wide, 2),
            _ => return None,
        };
    // The corner above the names of the rows may be blank.
    let margin = own()
        .iter()
        .skip(1)
        .filter(|line| !is_ruler(line))
        .filter_map(|line| Some(chunks(line, gap).first()?.columns.end))
        .min();
    if let Some(end) = margin.filter(|&end| end < titles[0].columns.start) {
        titles.insert(0, Chunk { text: String::new(), columns: 0..end });
    }
    let has_labels = titles.len() > 2 && titles[1..].iter().all(|it| !it.text.contains(' '));
    rows(&|line, number| {
        lined_up(
            line,
            number,
            &titles,
            if has_labels && !line.contains(['→', '>', '•', '!']) && gap == 1 { 1 } else { 2 },
        )
    })
}

/// A table ends at a fence of Markdown, or at blank lines that no row follows.
fn extent<'l, 't>(lines: &'l [&'t str], is_row: &dyn Fn(&str) -> bool) -> &'l [&'t str] {
    let mut length = 1;
    for (at, line) in lines.iter().enumerate().skip(1).filter(|(_, line)| !line.trim().is_empty()) {
        if line.trim_start().starts_with("```") || at > length && !is_row(line) {
            break;
        }
        length = at + 1;
    }
    &lines[..length]
}

fn between_bars(line: &str, number: usize, title: &str) -> Vec<Text> {
    let line = line.trim();
    let line = if title.trim_start().starts_with('|') { line.strip_prefix('|').unwrap_or(line) } else { line };
    let (mut cells, mut is_escaped) = (vec![String::new()], false);
    for c in line.chars() {
        match cells.last_mut() {
            Some(cell) if c != '|' || is_escaped => cell.push(c),
            _ => cells.push(String::new()),
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    cells.pop_if(|last| last.is_empty());
    cells.iter().map(|cell| Text { text: plain(cell, false), line: number }).collect()
}

fn separated(lines: &[&str], first: usize, delimiter: u8) -> Table {
    let text = lines.join("\n");
    let mut reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    // An apostrophe keeps a spreadsheet from taking a text for a formula.
    let unguarded = |cell: &str| match cell.trim().strip_prefix('\'') {
        Some(rest)
            if rest.starts_with(['=', '+', '-', '@']) && !rest.split(' ').next().unwrap_or_default().contains('\'') =>
        {
            plain(rest, false)
        }
        _ => plain(cell, false),
    };
    let row = |record: csv::StringRecord| {
        let line = first - 1 + record.position().map_or(1, |position| position.line() as usize);
        record.iter().map(|cell| Text { text: unguarded(cell), line }).collect()
    };
    reader.records().flatten().map(row).collect()
}

struct Chunk {
    text: String,
    columns: Range<usize>,
}

/// The runs of text that at least `gap` spaces set apart.
fn chunks(line: &str, gap: usize) -> Vec<Chunk> {
    let (mut chunks, mut column) = (Vec::<Chunk>::new(), 0);
    for c in line.chars() {
        let end = if c == '\t' { column + 8 - column % 8 } else { column + c.width().unwrap_or(0) };
        match chunks.last_mut().filter(|last| column - last.columns.end < gap) {
            _ if c.is_whitespace() || matches!(c, '│' | '║' | '┃') => {}
            Some(last) => {
                last.text.extend(std::iter::repeat_n(' ', column - last.columns.end).chain([c]));
                last.columns.end = end;
            }
            None => chunks.push(Chunk { text: c.to_string(), columns: column..end }),
        }
        column = end;
    }
    chunks
}

/// Each run of text goes to the first title that it stands under, or else to the nearest.
fn lined_up(line: &str, number: usize, titles: &[Chunk], gap: usize) -> Vec<Text> {
    let (mut cells, all) = (vec![String::new(); titles.len()], chunks(line, gap));
    let mut previous: Option<(usize, usize)> = None;
    for (index, chunk) in all.iter().enumerate() {
        let Range { start, end } = chunk.columns;
        let next = titles.partition_point(|title| title.columns.end <= start);
        let distance = |at: usize| {
            let title = &titles[at].columns;
            (title.start + 1).saturating_sub(end).max((start + 1).saturating_sub(title.end))
        };
        let column = match previous {
            _ if all.len() == titles.len()
                && gap == 2
                && !all[1..].iter().any(|it| it.text.starts_with(['{', '('])) =>
            {
                index
            }
            _ if next < titles.len() && distance(next) == 0 => next,
            Some((column, last_end)) if start - last_end <= 3 && chunk.text.starts_with(['{', '(']) => column,
            _ => (next.saturating_sub(1)..titles.len().min(next + 1)).min_by_key(|&at| distance(at)).unwrap_or(0),
        };
        cells[column].extend(["  ", &chunk.text]);
        previous = Some((column, end));
    }
    cells.iter().map(|cell| Text { text: plain(cell, false), line: number }).collect()
}
