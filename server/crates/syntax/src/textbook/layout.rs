//! Finds where each rule begins and ends.

use std::borrow::Cow;
use std::ops::Range;

use gramlens_grammar::Span;

use super::signs::{self, Arrow};
use super::token::{self, Kind, Token};

/// The most words in a name of ISO's style.
pub const LONGEST_NAME: usize = 8;

pub struct RawRule<'a> {
    pub name: Cow<'a, str>,
    pub is_angle: bool,
    pub head: Span,
    pub arrow: Span,
    pub body: Vec<Token<'a>>,
    pub terminator: Option<Span>,
}

#[derive(Default)]
pub struct Layout<'a> {
    pub rules: Vec<RawRule<'a>>,
    /// The lines that belong to no rule.
    pub strays: Vec<Vec<Token<'a>>>,
}

#[derive(Clone, Copy)]
pub struct Options {
    /// A rule may follow another's terminator on one line, and a name may hold spaces.
    pub free_form: bool,
    /// `;` and `.` are never terminals.
    pub operators: bool,
}

/// Indices of tokens.
struct Head {
    /// With its number or bullet.
    start: usize,
    name: Range<usize>,
    arrow: Arrow,
    body: usize,
}

pub fn arrange<'a>(text: &'a str, tokens: &[Token<'a>], options: Options) -> Layout<'a> {
    let page = Page { text, tokens, options };
    let heads = page.heads();
    let limits = heads.iter().skip(1).map(|head| head.start).chain([tokens.len()]);
    let rooms: Vec<(&Head, usize)> = heads.iter().zip(limits).collect();
    let terminators = page.terminators(&rooms);

    let mut layout = Layout::default();
    layout.add_strays(&tokens[..heads.first().map_or(tokens.len(), |head| head.start)]);
    for &(head, limit) in &rooms {
        let end = page.end(head, limit, terminators);
        layout.rules.push(page.rule(head, end, terminators));
        layout.add_strays(&tokens[end..limit]);
    }
    layout
}

impl<'a> Layout<'a> {
    fn add_strays(&mut self, tokens: &[Token<'a>]) {
        self.strays.extend(lines(tokens).map(<[_]>::to_vec));
    }

    pub fn body_tokens(&self) -> impl Iterator<Item = &Token<'a>> {
        self.rules.iter().flat_map(|rule| &rule.body)
    }
}

fn lines<'t, 'a>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = &'t [Token<'a>]> {
    tokens.chunk_by(|_, next| !next.begins_line())
}

struct Page<'t, 'a> {
    text: &'a str,
    tokens: &'t [Token<'a>],
    options: Options,
}

impl<'a> Page<'_, 'a> {
    fn heads(&self) -> Vec<Head> {
        let may_begin =
            |&at: &usize| self.tokens[at].begins_line() || self.options.free_form && self.follows_terminator(at);
        let mut heads: Vec<Head> = (0..self.tokens.len()).filter(may_begin).filter_map(|at| self.head_at(at)).collect();
        let opens_line = |head: &Head| self.tokens[head.start].begins_line();
        let has_sure = heads.iter().any(|head| head.arrow.is_sure && opens_line(head));
        let count = |spelling| heads.iter().filter(|head| head.arrow.spelling == spelling).count();
        let usual = ["à", "®", "::", ":", "="].into_iter().max_by_key(|&spelling| count(spelling));

        let mut last: Option<(usize, Arrow, u32)> = None;
        heads.retain(|head| {
            let column = self.tokens[head.name.start].column;
            let is_closed = last.is_some() && self.follows_terminator(head.start);
            let is_first_equation = last.is_none() && head.arrow.spelling == "=" && self.options.free_form;
            let counts = if has_sure {
                head.arrow.is_sure
            } else {
                Some(head.arrow.spelling) == usual || is_closed || is_first_equation
            };
            let fits = last.is_none_or(|(body, arrow, last_column)| {
                // An indented name before a bare arrow is the end of the alternative above.
                let goes_on = self.tokens[head.name.end].begins_line() && column > last_column && !is_closed;
                head.start >= body && !goes_on && (opens_line(head) || head.arrow == arrow)
            });
            if counts && fits {
                last = Some((head.body, head.arrow, column));
            }
            counts && fits
        });
        heads
    }

    fn follows_terminator(&self, at: usize) -> bool {
        at > 0 && self.tokens[at - 1].is_any(";.")
    }

    fn head_at(&self, start: usize) -> Option<Head> {
        let labelled = label_length(&self.tokens[start..]).and_then(|label| self.head_named_at(start, start + label));
        let plain = self.head_named_at(start, start);
        match (labelled, plain) {
            (Some(labelled), Some(plain)) => {
                Some(if labelled.arrow.is_sure && !plain.arrow.is_sure { labelled } else { plain })
            }
            (labelled, plain) => labelled.or(plain),
        }
    }

    fn head_named_at(&self, start: usize, name: usize) -> Option<Head> {
        let first = self.tokens.get(name).filter(|token| token.is_name() && self.arrow_at(name).is_none())?;
        if first.kind == Kind::Word && first.text.starts_with(char::is_numeric) || name > start && first.begins_line() {
            return None;
        }
        let mut end = name;
        for words in 0..LONGEST_NAME {
            end += if first.kind == Kind::Word { token::hyphenated_length(&self.tokens[end..]) } else { 1 };
            if let Some((arrow, body)) = self.arrow_at(end) {
                let is_plausible = words == 0 || arrow.spelling == "=" && self.is_terminated_soon(body);
                return is_plausible.then_some(Head { start, name: name..end, arrow, body });
            }
            let next = self.tokens.get(end)?;
            if !self.options.free_form || first.kind != Kind::Word || next.kind != Kind::Word || next.begins_line() {
                break;
            }
        }
        None
    }

    /// Tells ISO's `digit excluding zero = "1" | "2";` from prose with an equals sign.
    fn is_terminated_soon(&self, body: usize) -> bool {
        let ahead = self.tokens[body..].iter().take(12);
        ahead.clone().any(|token| token.is_any(";,") || matches!(token.kind, Kind::Quoted | Kind::Bar))
            || ahead.take(LONGEST_NAME).any(|token| token.is_any(".?") || token.kind == Kind::Class)
    }

    /// The arrow that begins at a token, and the token after it.
    fn arrow_at(&self, at: usize) -> Option<(Arrow, usize)> {
        let start = self.tokens.get(at)?.span.start as usize;
        let arrow = signs::arrow_at(&self.text[start..])?;
        let end = (start + arrow.spelling.len()) as u32;
        let after = at + self.tokens[at..].iter().take_while(|token| token.span.end <= end).count();
        (after > at && self.tokens[after - 1].span.end == end).then_some((arrow, after))
    }

    /// For a line that adds an alternative: the tokens of its bar or bare arrow, after any number.
    fn opening_bar(&self, line: usize, head: &Head) -> Option<Range<usize>> {
        let bar_at = |at: usize| match self.arrow_at(at) {
            Some((arrow, after)) if arrow == head.arrow || arrow.is_sure && arrow.spelling != ":=" => Some(at..after),
            _ => (self.tokens.get(at)?.kind == Kind::Bar).then_some(at..at + 1),
        };
        let is_numbered = head.start < head.name.start;
        let label = label_length(&self.tokens[line..]).filter(|_| is_numbered);
        let on_this_line = |&at: &usize| self.tokens.get(at).is_some_and(|token| !token.begins_line());
        bar_at(line).or_else(|| label.map(|label| line + label).filter(on_this_line).and_then(bar_at))
    }

    /// Where a rule ends, going by its lines alone.
    fn end_by_lines(&self, head: &Head, limit: usize) -> usize {
        let column = self.tokens[head.name.start].column;
        let goes_on = |at: usize| {
            let (before, token) = (&self.tokens[at - 1], &self.tokens[at]);
            let is_awaited =
                at == head.body || self.options.operators && (before.is_any(",([{") || token.is_any(",)]}"));
            let is_lone_terminator = token.is_any(";.") && self.tokens.get(at + 1).is_none_or(Token::begins_line);
            !token.begins_line()
                || token.column > column && !self.begins_paragraph_of_prose(at)
                || (before.kind == Kind::Bar || is_awaited) && !token.follows_blank_line()
                || is_lone_terminator
                || self.opening_bar(at, head).is_some()
        };
        (head.body..limit).find(|&at| !goes_on(at)).unwrap_or(limit)
    }

    fn begins_paragraph_of_prose(&self, at: usize) -> bool {
        let words = self.tokens[at..].iter().take(6).filter(|token| token.kind == Kind::Word);
        let small = words.filter(|word| word.text.chars().all(char::is_lowercase)).count();
        self.tokens[at].follows_blank_line() && self.tokens[at].text.starts_with(char::is_uppercase) && small >= 4
    }

    fn end(&self, head: &Head, limit: usize, terminators: &str) -> usize {
        let by_lines = self.end_by_lines(head, limit);
        let ends_rule = |&end: &usize| {
            self.tokens[end - 1].is_any(terminators)
                && (end == limit || self.tokens[end].begins_line() && self.opening_bar(end, head).is_none())
        };
        let paragraph = (by_lines..limit).find(|&at| self.tokens[at].follows_blank_line()).unwrap_or(limit);
        let earliest = if self.options.operators { head.body + 1 } else { by_lines.max(head.body + 1) };
        (earliest..=paragraph).find(ends_rule).unwrap_or(by_lines)
    }

    /// The characters that end rules in this file.
    fn terminators(&self, rooms: &[(&Head, usize)]) -> &'static str {
        let ended_by = |marks: &str| {
            let is_ended =
                |&&(head, limit): &&(&Head, usize)| self.tokens[self.end(head, limit, marks) - 1].is_any(marks);
            rooms.iter().filter(is_ended).count()
        };
        let is_terminator = |marks: &&str| match (rooms.len(), ended_by(marks)) {
            (rules, ended) if self.options.operators => 2 * ended >= rules || *marks == ";" && ended > 0,
            (rules, ended) => ended == rules && rules >= 2 || ended + 1 == rules && rules >= 4,
        };
        match [";", "."].map(|marks| is_terminator(&marks)) {
            [true, true] => ";.",
            [true, false] => ";",
            [false, true] => ".",
            [false, false] => "",
        }
    }

    fn rule(&self, head: &Head, end: usize, terminators: &str) -> RawRule<'a> {
        let mut body = Vec::with_capacity(end - head.body);
        let mut at = head.body;
        while at < end {
            let token = &self.tokens[at];
            match token.begins_line().then(|| self.opening_bar(at, head)).flatten().filter(|bar| bar.end <= end) {
                Some(bar) => {
                    at = bar.end;
                    body.push(Token { kind: Kind::Bar, span: token::span_of(&self.tokens[bar]), ..token.clone() });
                }
                None => {
                    at += 1;
                    body.push(token.clone());
                }
            }
        }
        let name = &self.tokens[head.name.clone()];
        RawRule {
            name: token::joined(name),
            is_angle: name[0].kind == Kind::Angle,
            head: token::span_of(name),
            arrow: token::span_of(&self.tokens[head.name.end..head.body]),
            terminator: body.pop_if(|last| last.is_any(terminators)).map(|last| last.span),
            body,
        }
    }
}

/// Takes away the `(1)`, `(2)` that count the lines at their right, as equations are counted.
pub fn remove_line_numbers(tokens: &mut Vec<Token<'_>>) {
    let number = |line: &[Token<'_>]| match line {
        [_, .., open, number, close] if open.is('(') && !open.glued && close.is(')') => {
            Some((number.text.parse::<u32>().ok()?, open.span.join(close.span)))
        }
        _ => None,
    };
    let numbers: Vec<(u32, Span)> = lines(tokens).filter_map(number).collect();
    if numbers.len() >= 2 && numbers.windows(2).all(|pair| pair[0].0.checked_add(1) == Some(pair[1].0)) {
        tokens.retain(|token| {
            let next = numbers.partition_point(|(_, span)| span.end <= token.span.start);
            !numbers.get(next).is_some_and(|(_, span)| span.contains(token.span))
        });
    }
}

/// The tokens of a bullet, a number, or both: `•`, `1.`, `(2)`, `[3a]`, `4.1`, `b)`, `R5:`, `Rule 6:`.
fn label_length(tokens: &[Token<'_>]) -> Option<usize> {
    let bullet = usize::from(matches!(tokens.first()?.kind, Kind::Mark(mark) if signs::is_bullet(mark)));
    Some(bullet + number_length(&tokens[bullet..]).unwrap_or(0)).filter(|&length| length > 0)
}

fn number_length(tokens: &[Token<'_>]) -> Option<usize> {
    let is_number = |token: &Token<'_>| token.kind == Kind::Word && token.text.starts_with(char::is_numeric);
    let first = tokens.first()?;
    if first.kind == Kind::Class {
        return first.text.starts_with('[').then_some(1);
    }
    let has_title = ["rule", "production"].iter().any(|title| first.text.eq_ignore_ascii_case(title));
    let mut at = usize::from(first.is_any("([") || has_title);
    let label = tokens.get(at).filter(|token| token.kind == Kind::Word)?;
    at += 1;
    while matches!(&tokens[at..], [dot, part, ..] if dot.is('.') && is_number(part) && part.glued) {
        at += 2;
    }
    let closers = tokens[at..].iter().take(2).take_while(|token| token.is_any(".):]") && !token.begins_line()).count();
    let is_letter = label.text.len() == 1 && label.text.starts_with(char::is_lowercase);
    let is_short = is_letter || label.text.ends_with(char::is_numeric) || label.text.chars().all(|c| "ivx".contains(c));
    (is_number(label) || closers > 0 && is_short).then_some(at + closers)
}
