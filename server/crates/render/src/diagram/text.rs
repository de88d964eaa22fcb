//! Measuring and breaking text. Every diagram is set in a monospaced font, so a width is a count of columns.

use unicode_width::UnicodeWidthStr;

/// A longer text loses its end, so that one name cannot make a picture of any size.
const MOST_CHARACTERS: usize = 2_000;
/// The advance of the widest common monospaced fonts, in ems.
const COLUMN: f64 = 0.605;

pub fn columns(text: &str) -> usize {
    text.width()
}

pub fn width(text: &str, font_size: f64) -> f64 {
    columns(text) as f64 * COLUMN * font_size
}

pub fn columns_within(width: f64, font_size: f64) -> usize {
    (width / (COLUMN * font_size)) as usize
}

/// One line, with escapes for the characters that have no glyph or that XML forbids.
pub fn visible(text: &str) -> String {
    let mut shown = String::new();
    for (count, character) in text.chars().enumerate() {
        match character {
            _ if count == MOST_CHARACTERS => return shown + "…",
            '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}' => shown.extend(character.escape_unicode()),
            _ if character.is_control() => shown.extend(character.escape_default()),
            _ => shown.push(character),
        }
    }
    shown
}

/// The visible text in lines of about `most` columns, broken at spaces. Later lines begin with `indent`.
pub fn wrap(text: &str, most: usize, indent: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in visible(text).split(' ') {
        match lines.last_mut() {
            Some(line) if columns(line) + columns(word) < most => *line += &format!(" {word}"),
            Some(_) => lines.push(format!("{indent}{word}")),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}
