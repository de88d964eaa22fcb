//! What LaTeX source puts around a grammar. Markdown takes its mathematics from there.

use gramlens_grammar::tex;

use super::{Found, LONGEST_PAIR, Meaning, Piece, first_arrow, in_angles, is_arrow, is_word};
use crate::text::{first_line, head, run_length, trimmed_lines};
use crate::textbook::signs;

/// Which of LaTeX's special characters are layout in a file. Elsewhere they are terminals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Latex {
    pub has_commands: bool,
    ampersands: bool,
    /// Every `$` is a delimiter, and not only those around a command.
    dollars: bool,
}

const SPACES: &str = "left right big Big item hline midrule toprule bottomrule noindent nonumber notag bf it tt rm sf \
    displaystyle centering small footnotesize large Large";
const GAPS: &str = "quad qquad hfill enspace";
const SPACES_WITH_ARGUMENT: &str = "vspace label tag phantom cline";
/// Their lines do not end with `\\`.
const PLAIN_ENVIRONMENTS: &str = "document frame itemize enumerate description verbatim lstlisting center figure table \
    example exercise block";
const FONTS: &str = "bf it tt rm sf em";
/// The commands that show a text to be LaTeX.
const TELLING: &str = "\\to \\rightarrow \\longrightarrow \\mapsto \\mid \\begin{ \\langle \\Rightarrow \\Coloneqq \
    \\text \\mathit{ \\mathbf{ \\mathrm{ \\mathtt{ \\quad $\\ \\item";

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|listed| listed == name)
}

impl Latex {
    pub fn of(text: &str) -> Self {
        let is_aligned = |line: &str| line.ends_with("\\\\") && first_arrow(line).is_some();
        let has_commands = text.contains('\\')
            && (TELLING.split(' ').any(|sign| text.contains(sign))
                || trimmed_lines(text).any(is_aligned) && !text.contains(['"', '\'']));
        let before_arrow =
            |at: usize| first_arrow(head(&text[at + 1..], 40).trim_start_matches(' ')).is_some_and(|it| it.0 == 0);
        let opens_rule = |line: &str| match (line.find('$'), first_arrow(line)) {
            (Some(dollar), Some((arrow, _))) => {
                dollar < arrow
                    && (has_commands || line[dollar + 1..].contains('$') && !line.starts_with(['#', '/', '(', '<']))
            }
            (Some(0), None) => has_commands || line == "$$",
            _ => false,
        };
        Self {
            has_commands,
            ampersands: has_commands
                && (text.match_indices('&').any(|(at, _)| before_arrow(at)) || text.contains("\\begin{")),
            dollars: text.contains('$') && trimmed_lines(text).any(opens_rule),
        }
    }

    pub fn at(self, before: &str, rest: &str) -> Option<Found> {
        match rest.as_bytes()[0] {
            b'&' if self.ampersands => Some(Found::One(Meaning::Gap, 1)),
            b'~' if self.ampersands || self.dollars => Some(Found::One(Meaning::Space, 1)),
            b'$' if self.dollars || self.has_commands => self.mathematics(rest),
            b'{' if self.has_commands => font_group(rest),
            b'\\' if rest.starts_with("\\prime") && before.ends_with(['^', '{']) => None,
            b'\\' if self.has_commands || self.dollars => command(rest),
            b'\\' if before.ends_with(' ') && is_sign(rest) => command(rest),
            _ => None,
        }
    }

    fn mathematics(self, text: &str) -> Option<Found> {
        let delimiter = if text.starts_with("$$") { "$$" } else { "$" };
        let after = head(&text[delimiter.len()..], LONGEST_PAIR);
        let closer = after
            .match_indices(delimiter)
            .find(|&(at, _)| !after[..at].ends_with('\\') || after[..at].ends_with("\\\\"));
        match closer {
            Some((length, _)) if self.dollars || after.starts_with('\\') => {
                Some(enclosed(&after[..length], delimiter.len(), delimiter.len()))
            }
            _ => self.dollars.then_some(Found::One(Meaning::Open, delimiter.len())),
        }
    }
}

/// A command such as `\star` sets its sign in plain text too. The lexer knows those for the empty string.
fn is_sign(text: &str) -> bool {
    let name = first_line(head(&text[1..], 20)).split(' ').next().unwrap_or_default();
    tex::character_of(name).is_some_and(|sign| !"ελ".contains(sign))
}

/// Mathematics that holds one symbol is that symbol, so that an edit moves it with its delimiters.
fn enclosed(inside: &str, open: usize, close: usize) -> Found {
    let text = inside.trim();
    let meaning = match text.parse::<char>() {
        _ if is_arrow(text) => Some(Meaning::Symbol(text.to_owned())),
        _ if is_word(text) => Some(Meaning::Word(signs::canonical_name(text).into_owned())),
        Ok(bar) if signs::is_bar(bar) => Some(Meaning::Bar),
        Ok(mark) => Some(Meaning::Mark(mark)),
        _ => match text.starts_with('\\').then(|| command(text)).flatten() {
            Some(Found::One(meaning, length)) if length == text.len() => Some(meaning),
            _ => in_angles(text).map(|name| Meaning::Angle(plain(name))),
        },
    };
    meaning.map_or(Found::Pair([open, inside.len(), close]), |it| Found::One(it, open + inside.len() + close))
}

/// `{\bf id}`.
fn font_group(text: &str) -> Option<Found> {
    let font = text.strip_prefix("{\\")?;
    let name = &font[..run_length(font, |c| c.is_ascii_alphabetic())];
    let length = argument_length(text).filter(|_| is_among(FONTS, name))?;
    Some(in_font(&text[2 + name.len()..length - 1], 2 + name.len()))
}

/// The argument of a command, after `open` bytes. It is one symbol, unless it holds a rule or a part of one.
fn in_font(inside: &str, open: usize) -> Found {
    let (printed, length) = (plain(inside), open + inside.len() + 1);
    let holds_several =
        first_arrow(inside).is_some() && !is_arrow(inside.trim()) || inside.contains("\\mid") || inside.contains(" | ");
    let meaning = match in_angles(&printed) {
        _ if holds_several && inside.trim() != "|" => return Found::Pair([open, inside.len(), 1]),
        _ if printed.is_empty() => Meaning::Space,
        Some(name) => Meaning::Angle(name.to_owned()),
        None => Meaning::Symbol(printed),
    };
    Found::One(meaning, length)
}

fn command(text: &str) -> Option<Found> {
    let end = 1 + run_length(&text[1..], |c| c.is_ascii_alphabetic());
    let (name, rest) = (&text[1..end], &text[end..]);
    let argument = argument_length(rest);
    let (meaning, length) = match name {
        "" => return control_symbol(rest),
        "mid" | "vert" | "textbar" => (Meaning::Bar, end),
        "ast" => (Meaning::Mark('*'), end),
        "lbrace" => (Meaning::Mark('{'), end),
        "rbrace" => (Meaning::Mark('}'), end),
        "newline" | "cr" | "par" => (Meaning::RowEnd, end),
        "langle" => {
            let length = first_line(head(rest, 200)).find("\\rangle")?;
            (Meaning::Angle(plain(&rest[..length])), end + length + "\\rangle".len())
        }
        "begin" | "end" => {
            let first = argument?;
            let environment = rest[1..first - 1].trim_end_matches('*');
            let has_columns = name == "begin" && ["array", "tabular", "alignat", "alignedat"].contains(&environment);
            let columns = argument_length(&rest[first..]).filter(|_| has_columns).unwrap_or(0);
            let bound = if name == "begin" { Meaning::Begin } else { Meaning::End };
            (if is_among(PLAIN_ENVIRONMENTS, environment) { Meaning::Space } else { bound }, end + first + columns)
        }
        "item" if rest.starts_with('[') => (Meaning::Space, end + head(rest, 40).find(']')? + 1),
        "hspace" => (Meaning::Gap, end + argument.unwrap_or(0)),
        _ if is_among(SPACES, name) => (Meaning::Space, end),
        _ if is_among(GAPS, name) => (Meaning::Gap, end),
        _ if is_among(SPACES_WITH_ARGUMENT, name) => (Meaning::Space, end + argument.unwrap_or(0)),
        "text" if rest.starts_with("{|}") || rest.starts_with("{ | }") => (Meaning::Bar, end + argument?),
        _ => match argument.filter(|_| signs::arrow_at(text).is_none()) {
            Some(length) => return Some(in_font(&rest[1..length - 1], end + 1)),
            None => (Meaning::Symbol(text[..end].to_owned()), end),
        },
    };
    Some(Found::One(meaning, length))
}

/// For the text after a backslash that no letter follows.
fn control_symbol(text: &str) -> Option<Found> {
    let meaning = match text.chars().next()? {
        '\\' => {
            let height = text[1..].starts_with('[').then(|| head(text, 20).find(']')).flatten();
            return Some(Found::One(Meaning::RowEnd, 2 + height.unwrap_or(0)));
        }
        opener @ ('(' | '[') => match head(text, LONGEST_PAIR).find(if opener == '(' { "\\)" } else { "\\]" }) {
            Some(end) => return Some(enclosed(&text[1..end], 2, 2)),
            None => Meaning::Open,
        },
        ')' | ']' => Meaning::Close,
        ',' | ';' | ':' | '!' | ' ' => Meaning::Space,
        '|' => Meaning::Bar,
        mark @ ('{' | '}' | '$' | '&' | '%' | '#') => Meaning::Mark(mark),
        _ => return None,
    };
    Some(Found::One(meaning, 2))
}

/// A `$` with no partner on its line was taken to open. Every second of those closes.
pub fn pair_across_lines(text: &str, pieces: &mut [Piece]) {
    let mut is_open = false;
    for piece in pieces.iter_mut().filter(|piece| text[piece.span.range()].bytes().all(|byte| byte == b'$')) {
        piece.meaning = if is_open { Meaning::Close } else { Meaning::Open };
        is_open = !is_open;
    }
}

pub fn needs_mathematics(written: &str) -> bool {
    written.starts_with('\\') && (is_arrow(written) || written == "\\mid" || signs::is_epsilon(written))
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
