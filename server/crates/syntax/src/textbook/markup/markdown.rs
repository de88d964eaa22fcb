//! The fonts, escapes and tables of Markdown, and the HTML that it may hold.

use gramlens_grammar::Span;

use super::{Found, LONGEST_PAIR, Line, Meaning, Piece, first_arrow, in_angles, is_arrow, is_word};
use crate::text::{head, is_space, span_of, trimmed_lines};
use crate::textbook::signs;

const FONT_TAGS: [&str; 8] = ["b", "i", "em", "strong", "code", "tt", "var", "li"];
const ENTITIES: [(&str, &str); 9] = [
    ("&epsilon;", "ε"),
    ("&lambda;", "λ"),
    ("&rarr;", "→"),
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&amp;", "&"),
    ("&#124;", "|"),
    ("&vert;", "|"),
    ("&nbsp;", " "),
];

/// Which signs are markup in a file. They are if a left side has them, since there they can be nothing else.
pub struct Markdown {
    code: bool,
    asterisks: bool,
    underscores: bool,
    escapes: bool,
    has_table: bool,
}

impl Markdown {
    pub fn of(text: &str) -> Self {
        let heads = || trimmed_lines(text).filter_map(|line| Some(line[..first_arrow(line)?.0].trim_end()));
        let some_head_is_in = |sign: char| {
            let is_enclosed = |name: &str| {
                let last = name.rsplit(is_space).next().unwrap_or_default();
                last.ends_with(sign)
                    && (last.len() > 2 && last.starts_with(sign) || name.ends_with(&format!(">{sign}")))
            };
            text.contains(sign) && heads().any(is_enclosed)
        };
        let is_ruler =
            |line: &str| line.contains('|') && line.contains("--") && line.chars().all(|c| "|-: ".contains(c));
        Self {
            code: some_head_is_in('`'),
            asterisks: some_head_is_in('*'),
            underscores: some_head_is_in('_'),
            escapes: text.contains("\\<") && heads().any(|name| name.contains("\\<")),
            has_table: trimmed_lines(text).any(is_ruler),
        }
    }

    pub fn at(&self, before: &str, rest: &str) -> Option<Found> {
        let after_word = before.ends_with(|c| signs::is_word_part(c) || signs::is_prime(c));
        match rest.as_bytes()[0] {
            b'*' if !before.ends_with(['*', '/']) && (self.asterisks || !after_word && rest.starts_with("**")) => {
                emphasis(rest, '*')
            }
            b'_' if self.underscores && !after_word => emphasis(rest, '_'),
            b'`' if !before.ends_with('`') => self.code_span(before, rest),
            b'<' => tag(rest),
            b'&' => entity(rest),
            b'\\' if self.escapes || self.has_table => escape(rest),
            _ => None,
        }
    }

    /// Around one symbol of a right side, back-ticks are quotes.
    fn code_span(&self, before: &str, text: &str) -> Option<Found> {
        let fence = &text[..text.len() - text.trim_start_matches('`').len()];
        let after = head(&text[fence.len()..], LONGEST_PAIR);
        let inside = &after[..after.find(fence)?];
        let holds_rule = first_arrow(inside).is_some_and(|(at, _)| at > 0);
        let adds_alternative =
            before.trim_matches(|c| is_space(c) || signs::is_bullet(c)).is_empty() && inside.starts_with("| ");
        (self.code || holds_rule || adds_alternative).then(|| in_font(inside, fence.len(), fence.len()))
    }

    /// In a row that holds a rule, the borders and the cells with no arrow are layout.
    pub fn strip_table_row(&self, line: &mut Line<'_>, span: Span) {
        let written = line.text[span.range()].trim();
        if !self.has_table || !written.starts_with('|') || !written.ends_with('|') || first_arrow(written).is_none() {
            return;
        }
        let is_border = |&at: &usize| {
            let is_in_code = |pair: &Span| pair.touches(at) && line.text[pair.range()].starts_with('`');
            !line.text[..at].ends_with('\\') && !line.pairs.iter().any(is_in_code)
        };
        let start = span_of(written, line.text).start as usize;
        let borders: Vec<usize> =
            head(written, LONGEST_PAIR).match_indices('|').map(|(at, _)| start + at).filter(is_border).collect();
        let cells = || {
            borders
                .array_windows()
                .map(|&[left, right]| (Span::new(left + 1, right), line.text[left + 1..right].trim()))
        };
        let is_one_rule = cells().any(|(_, cell)| is_arrow(cell.trim_matches(['$', '`'])));
        let skipped: Vec<Span> =
            cells().filter(|(_, cell)| !is_one_rule && first_arrow(cell).is_none()).map(|it| it.0).collect();
        line.pieces.retain(|piece| !skipped.iter().any(|cell| cell.contains(piece.span)));
        let layout =
            skipped.into_iter().filter(|cell| !cell.is_empty()).chain(borders.iter().map(|&at| Span::new(at, at + 1)));
        line.pieces.extend(layout.map(|span| Piece { span, meaning: Meaning::Gap }));
        line.pieces.sort_by_key(|piece| piece.span);
    }
}

/// `**bold**` or `*italic*`. As in Markdown, no space follows the first delimiter or stands before the second.
fn emphasis(text: &str, sign: char) -> Option<Found> {
    let delimiter = &text[..(text.len() - text.trim_start_matches(sign).len()).min(3)];
    let after = head(&text[delimiter.len()..], LONGEST_PAIR);
    let closes = |&(at, _): &(usize, &str)| {
        let is_inside_name = sign == '_' && after[at + delimiter.len()..].starts_with(char::is_alphanumeric);
        at > 0 && !after[..at].ends_with(is_space) && !is_inside_name
    };
    let (length, _) = after.match_indices(delimiter).find(closes).filter(|_| !after.starts_with(is_space))?;
    Some(in_font(&after[..length], delimiter.len(), delimiter.len()))
}

/// One symbol in a font is that symbol, so that an edit moves it with its delimiters.
fn in_font(inside: &str, open: usize, close: usize) -> Found {
    let plain = ENTITIES.iter().fold(inside.replace('\\', ""), |text, (entity, sign)| text.replace(entity, sign));
    let meaning = match in_angles(&plain) {
        Some(name) => Meaning::Angle(signs::canonical_name(name).into_owned()),
        None if is_word(&plain) && plain.contains(char::is_uppercase) => {
            Meaning::Word(signs::canonical_name(&plain).into_owned())
        }
        None if is_arrow(&plain) => Meaning::Symbol(plain),
        None if plain.is_empty()
            || plain.contains(is_space)
            || first_arrow(inside).is_some()
            || inside.contains(['$', '"']) =>
        {
            return Found::Pair([open, inside.len(), close]);
        }
        None => Meaning::Symbol(plain),
    };
    Found::One(meaning, open + inside.len() + close)
}

fn tag(text: &str) -> Option<Found> {
    if let Some(line_break) = ["<br>", "<br/>", "<br />"].iter().find(|it| text.starts_with(**it)) {
        return Some(Found::One(Meaning::RowEnd, line_break.len()));
    }
    let (name, after) = head(&text[1..], LONGEST_PAIR).split_once('>').filter(|(name, _)| FONT_TAGS.contains(name))?;
    Some(in_font(&after[..after.find(&format!("</{name}>"))?], name.len() + 2, name.len() + 3))
}

fn entity(text: &str) -> Option<Found> {
    if let Some((name, _)) = text.strip_prefix("&lt;").and_then(|rest| head(rest, 200).split_once("&gt;"))
        && name.starts_with(signs::is_word_part)
        && !name.contains(['&', '|'])
    {
        return Some(Found::One(Meaning::Angle(signs::canonical_name(name).into_owned()), name.len() + 8));
    }
    let (entity, sign) = ENTITIES.iter().find(|(entity, _)| text.starts_with(entity))?;
    let meaning = match *sign {
        " " => Meaning::Space,
        "|" => Meaning::Bar,
        "<" | ">" | "&" => Meaning::Mark(sign.parse().ok()?),
        _ => Meaning::Symbol((*sign).to_owned()),
    };
    Some(Found::One(meaning, entity.len()))
}

fn escape(text: &str) -> Option<Found> {
    if let Some((name, _)) = text.strip_prefix("\\<").and_then(|rest| head(rest, 200).split_once('>'))
        && name.starts_with(signs::is_word_part)
    {
        return Some(Found::One(Meaning::Angle(signs::canonical_name(name).into_owned()), name.len() + 3));
    }
    let mark = text[1..].chars().next().filter(|&c| c.is_ascii_punctuation() && c != '_')?;
    Some(Found::One(if mark == '|' { Meaning::Bar } else { Meaning::Mark(mark) }, 2))
}
