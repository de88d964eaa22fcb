//! Text as pdfLaTeX takes it with no package, for tables and for TikZ pictures.

use std::fmt::Write;

use gramlens_grammar::tex::math_name;

/// ASCII, and the accented letters that LaTeX sets with no package.
fn is_set_as_it_is(character: char) -> bool {
    character.is_ascii_graphic() || matches!(character, ' ' | 'À'..='ÿ') && !"ÐÞðþ".contains(character)
}

pub fn has_glyph(character: char) -> bool {
    is_set_as_it_is(character) || math_name(character).is_some() || matches!(character, '₀'..='₉')
}

/// For a typewriter font. What has no glyph there is given as `[U+4E2D]`.
pub fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        let _ = match (character, math_name(character)) {
            (_, Some(name)) => write!(out, "\\ensuremath{{\\{name}}}"),
            ('#' | '%' | '&', _) => write!(out, "\\{character}"),
            ('\\' | '{' | '}' | '_' | '^' | '~' | '$', _) => write!(out, "{{\\char{}}}", character as u32),
            // In braces, these make no ligature and are no argument of a line break before them.
            ('[' | ']' | '*' | '`' | '-', _) => write!(out, "{{{character}}}"),
            ('₀'..='₉', _) => write!(out, "\\ensuremath{{_{}}}", character as u32 - '₀' as u32),
            _ if is_set_as_it_is(character) => write!(out, "{character}"),
            _ => write!(out, "{{[}}U+{:04X}{{]}}", character as u32),
        };
    }
    out
}

/// In characters of the typewriter font.
pub fn width(text: &str) -> usize {
    let of_one = |character| match math_name(character) {
        Some(_) => 2,
        None if has_glyph(character) => 1,
        None => "[U+0000]".len(),
    };
    text.chars().map(of_one).sum()
}
