//! What LaTeX source puts around a grammar.

use super::signs;
use crate::text::{first_line, head, run_length};

/// Which of LaTeX's special characters are layout in a file. Elsewhere they are terminals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Markup {
    pub commands: bool,
    ampersands: bool,
    dollars: bool,
}

pub enum Piece {
    Space,
    Bar,
    /// Escaped punctuation, such as `\{`.
    Mark(char),
    /// `\textbf{id}`, or a command that stands for a sign.
    Symbol(String),
    /// `\langle expr \rangle`.
    Angle(String),
}

const SPACING: &[&str] = &[
    "quad", "qquad", "left", "right", "big", "Big", "item", "hline", "noindent", "nonumber", "notag", "newline", "bf",
    "it", "tt", "rm",
];
const SPACING_WITH_ARGUMENT: &[&str] = &["begin", "end", "hspace", "vspace", "label", "tag", "phantom"];

impl Markup {
    pub fn of(text: &str) -> Self {
        let signs =
            ["\\to", "\\rightarrow", "\\longrightarrow", "\\mapsto", "\\mid", "\\begin{", "\\langle", "\\Rightarrow"];
        if !text.contains('\\') || !signs.iter().any(|sign| text.contains(sign)) {
            return Self::default();
        }
        let before_arrow = |mark: char| {
            text.match_indices(mark).any(|(at, _)| {
                let after = head(&text[at + 1..], 40).trim_start_matches(' ');
                signs::arrow_at(after).is_some_and(|arrow| arrow.is_sure)
            })
        };
        let opens_line =
            crate::text::trimmed_lines(text).any(|line| line.trim_start_matches("\\item ").starts_with('$'));
        Self {
            commands: true,
            ampersands: before_arrow('&') || text.contains("\\begin{"),
            dollars: opens_line || before_arrow('$'),
        }
    }

    /// The markup that begins the text, and its length.
    pub fn piece(self, text: &str) -> Option<(Piece, usize)> {
        match text.as_bytes().first()? {
            b'&' if self.ampersands => Some((Piece::Space, 1)),
            b'$' if self.dollars => Some((Piece::Space, 1)),
            b'~' if self.ampersands || self.dollars => Some((Piece::Space, 1)),
            b'\\' if self.commands => command(text),
            _ => None,
        }
    }
}

fn command(text: &str) -> Option<(Piece, usize)> {
    let end = 1 + run_length(&text[1..], |c| c.is_ascii_alphabetic());
    let (name, rest) = (&text[1..end], &text[end..]);
    Some(match name {
        "" if rest.starts_with("\\[") => (Piece::Space, 2 + head(rest, 20).find(']')?),
        "" => match rest.chars().next()? {
            '\\' | ',' | ';' | ':' | '!' | ' ' | '[' | ']' | '(' | ')' => (Piece::Space, 2),
            '|' => (Piece::Bar, 2),
            mark @ ('{' | '}' | '$' | '&' | '%' | '#') => (Piece::Mark(mark), 2),
            _ => return None,
        },
        "mid" | "vert" | "textbar" => (Piece::Bar, end),
        "ast" => (Piece::Mark('*'), end),
        "langle" => {
            let length = first_line(head(rest, 200)).find("\\rangle")?;
            (Piece::Angle(plain(&rest[..length])), end + length + "\\rangle".len())
        }
        _ if SPACING.contains(&name) => (Piece::Space, end),
        _ if SPACING_WITH_ARGUMENT.contains(&name) => {
            let first = argument_length(rest).unwrap_or(0);
            (Piece::Space, end + first + argument_length(&rest[first..]).unwrap_or(0))
        }
        _ => match argument_length(rest).filter(|_| signs::arrow_at(text).is_none()) {
            Some(length) => (Piece::Symbol(plain(&rest[..length])), end + length),
            None => (Piece::Symbol(text[..end].to_owned()), end),
        },
    })
}

/// The length of the `{...}` that begins the text.
fn argument_length(text: &str) -> Option<usize> {
    let inside = first_line(head(text.strip_prefix('{')?, 200));
    let (mut depth, mut escaped) = (1, false);
    for (at, byte) in inside.bytes().enumerate() {
        match byte {
            b'{' if !escaped => depth += 1,
            b'}' if !escaped && depth == 1 => return Some(at + 2),
            b'}' if !escaped => depth -= 1,
            _ => {}
        }
        escaped = byte == b'\\' && !escaped;
    }
    None
}

/// What a piece of markup prints, without its fonts.
fn plain(mut text: &str) -> String {
    let mut printed = String::new();
    while let Some(c) = text.chars().next() {
        text = &text[c.len_utf8()..];
        match c {
            '{' | '}' | '$' => {}
            '\\' => match run_length(text, |c| c.is_ascii_alphabetic()) {
                0 => {
                    let mut rest = text.chars();
                    printed.extend(rest.next().map(|c| if matches!(c, ',' | ';') { ' ' } else { c }));
                    text = rest.as_str();
                }
                font if text[font..].starts_with('{') => text = &text[font..],
                _ => printed.push(c),
            },
            _ => printed.push(c),
        }
    }
    crate::text::single_spaced(&printed)
}
