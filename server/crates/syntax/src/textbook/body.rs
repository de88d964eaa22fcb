//! The right side of a rule: symbols to alternatives.

use gramlens_grammar::source::{Alternative, Expr, ExprKind, NameId, Spelling, TokenForm};
use gramlens_grammar::{Span, limits};

use super::notation::Punctuation;
use super::symbols::Symbols;
use super::token::{Kind, Token};
use super::{operators, spelling};
use crate::build::{self, Bounds, Errors};
use crate::text::{cited, single_spaced};

/// As in `x+?`. A longer run is a mistake, and would nest without limit.
const MOST_POSTFIXES: usize = 2;

pub struct Body<'p, 's, 'a> {
    pub symbols: &'p mut Symbols<'s>,
    pub tokens: &'p [Token<'a>],
    pub punctuation: Punctuation,
    /// ISO's style, where `/` and `!` are bars too.
    pub has_commas: bool,
    /// A last `$` is the end marker.
    pub may_augment: bool,
}

impl Body<'_, '_, '_> {
    pub fn read(self, arrow: Span) -> Vec<Alternative> {
        let is_operator = operators::find(self.tokens, self.punctuation);
        let mut parser = Parser { body: self, is_operator, at: 0, open: Vec::new(), errors: Errors::default() };
        parser.alternatives(arrow.end)
    }
}

struct Parser<'p, 's, 'a> {
    body: Body<'p, 's, 'a>,
    is_operator: Vec<bool>,
    at: usize,
    /// The closing bracket that each open one waits for.
    open: Vec<char>,
    errors: Errors,
}

impl<'p, 'a> Parser<'p, '_, 'a> {
    fn peek(&self, ahead: usize) -> Option<&'p Token<'a>> {
        self.body.tokens.get(self.at + ahead)
    }

    /// The mark of a token that is no symbol; `|` for every spelling of a bar.
    fn operator(&self, ahead: usize) -> Option<char> {
        match self.peek(ahead)?.kind {
            Kind::Bar => Some('|'),
            Kind::Mark('/' | '!') if self.body.has_commas => Some('|'),
            Kind::Mark(mark) if self.is_operator[self.at + ahead] => Some(mark),
            Kind::Typeset if self.is_operator[self.at + ahead] => Some('+'),
            _ => None,
        }
    }

    fn bump(&mut self) -> Span {
        self.at += 1;
        self.body.tokens[self.at - 1].span
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.errors.add(self.body.symbols.source, span, message);
    }

    fn ends_alternative(&self, ahead: usize) -> bool {
        self.peek(ahead).is_none() || self.operator(ahead).is_some_and(|mark| mark == '|' || self.open.contains(&mark))
    }

    fn alternatives(&mut self, after: u32) -> Vec<Alternative> {
        let mut alternatives = vec![self.alternative(after)];
        while self.operator(0) == Some('|') {
            let bar = self.bump();
            alternatives.push(self.alternative(bar.end));
        }
        alternatives
    }

    fn alternative(&mut self, after: u32) -> Alternative {
        let mut alternative = build::alternative_after(after);
        let (first, errors) = (self.at, self.errors.count);
        while let Some(token) = self.peek(0).filter(|_| !self.ends_alternative(0)) {
            let is_alone = self.at == first && self.ends_alternative(1);
            if token.is_empty_mark(is_alone) && !self.body.symbols.is_nonterminal(token) {
                alternative.empty_mark = Some(self.bump());
            } else if self.operator(0) == Some(',') {
                let comma = self.bump();
                if self.ends_alternative(0) || self.at == first + 1 {
                    self.error(comma, "a comma needs a symbol on each side\nhelp: if it is a terminal, write `','`");
                }
            } else {
                alternative.items.extend(self.term());
            }
            build::extend(&mut alternative, token.span.join(self.body.tokens[self.at - 1].span));
        }
        alternative.empty_mark.take_if(|_| !alternative.items.is_empty());
        alternative.broken = self.errors.count > errors;
        alternative
    }

    /// An exception or a range is one terminal.
    fn term(&mut self) -> Option<Expr> {
        let mentions = self.body.symbols.source.mentions.len();
        let first = self.factor()?;
        let (mut span, mut spelling) = (first.span, Spelling::Unknown);
        while let Some(mark @ ('-' | '−' | '–' | '…')) = self.operator(0) {
            let sign = self.bump();
            let is_last = self.ends_alternative(0) || self.operator(0) == Some(',');
            match first.kind {
                // ISO's `{ x }-` excepts the empty string.
                ExprKind::Repeat { body, max: None, .. } if is_last && mark != '…' => {
                    return Some(build::repeat(span.join(sign), *body, build::bounds('+')));
                }
                _ if is_last && mark == '…' => {
                    return Some(build::repeat(span.join(sign), first, build::bounds('+')));
                }
                _ if is_last => {
                    self.error(sign, "expected the exception after `-`\nhelp: if it is a terminal, write `'-'`")
                }
                _ => {
                    let Some(last) = self.factor() else { continue };
                    let is_range = mark == '…' && span == first.span;
                    spelling = if is_range { self.range(&first, &last) } else { Spelling::Unknown };
                    span = span.join(last.span);
                }
            }
        }
        if span == first.span {
            return Some(first);
        }
        self.body.symbols.hide_since(mentions);
        Some(self.class(span, spelling))
    }

    fn range(&self, low: &Expr, high: &Expr) -> Spelling {
        let name = |end: &Expr| end.as_name().map(|name| self.body.symbols.source.name(name));
        name(low).zip(name(high)).map_or(Spelling::Unknown, |(low, high)| spelling::of_range(low, high))
    }

    fn class(&mut self, span: Span, spelling: Spelling) -> Expr {
        let text = single_spaced(self.body.symbols.source.slice(span));
        Expr::new(span, ExprKind::Name(self.body.symbols.terminal(&text, TokenForm::Class, spelling)))
    }

    fn factor(&mut self) -> Option<Expr> {
        let count = self.count_before();
        let mut expr = self.primary()?;
        let mut operators = 0;
        while let Some((bounds, end)) = self.postfix() {
            operators += 1;
            if operators <= MOST_POSTFIXES {
                expr = build::repeat(expr.span.join(end), expr, bounds);
            } else {
                self.error(end, "too many operators in a row\nhelp: put those that are terminals in quotes");
            }
        }
        Some(match count {
            Some((count, start)) => build::repeat(start.join(expr.span), expr, (count, Some(count))),
            None => expr,
        })
    }

    fn number(&self, ahead: usize) -> Option<u32> {
        self.peek(ahead).filter(|token| token.kind == Kind::Word)?.text.parse().ok()
    }

    /// ISO's `3 * x`.
    fn count_before(&mut self) -> Option<(u32, Span)> {
        let is_count = self.body.punctuation == Punctuation::Operators && self.operator(1) == Some('*');
        let count = self.number(0).filter(|_| is_count && !self.ends_alternative(2))?;
        Some((count, self.bump().join(self.bump())))
    }

    /// `?`, `*`, `+`, `{4}`, `{1,}` or `{1,3}`.
    fn postfix(&mut self) -> Option<(Bounds, Span)> {
        let (bounds, length) = match self.operator(0)? {
            mark @ ('?' | '*' | '+') => (build::bounds(mark), 1),
            '{' if self.body.punctuation == Punctuation::Operators => {
                let min = self.number(1)?;
                match (self.operator(2)?, self.number(3).filter(|&max| max >= min)) {
                    ('}', _) => ((min, Some(min)), 3),
                    (',', None) if self.operator(3) == Some('}') => ((min, None), 4),
                    (',', Some(max)) if self.operator(4) == Some('}') => ((min, Some(max)), 5),
                    _ => return None,
                }
            }
            _ => return None,
        };
        self.at += length - 1;
        Some((bounds, self.bump()))
    }

    fn primary(&mut self) -> Option<Expr> {
        let (token, operator) = (self.peek(0)?, self.operator(0));
        let span = self.bump();
        let message = match (operator, token.kind) {
            (Some(opening @ ('(' | '[' | '{')), _) => return self.group(opening, token),
            (Some('…' | '.'), _) => return Some(self.class(span, Spelling::Unknown)),
            (_, Kind::Mark(mark)) if mark.is_control() => {
                format!("the control character U+{:04X} cannot be a symbol", mark as u32)
            }
            (_, Kind::Unclosed) => token.unclosed_message().to_owned(),
            (Some(')' | ']' | '}'), _) => {
                format!(
                    "this `{0}` has no matching opening bracket\nhelp: if it is a terminal, write `'{0}'`",
                    token.text
                )
            }
            (Some(mark @ ('?' | '*' | '+' | '-')), _) => {
                format!("expected a symbol before `{mark}`\nhelp: if it is a terminal, write `'{mark}'`")
            }
            (Some(_), _) => {
                let (found, quoted) = (cited(&token.text), cited(&format!("'{}'", token.text)));
                format!("unexpected {found}\nhelp: this file quotes its terminals, so write {quoted}")
            }
            (None, _) => return Some(Expr::new(span, ExprKind::Name(self.symbol(token)))),
        };
        self.error(span, message);
        None
    }

    fn symbol(&mut self, token: &Token<'_>) -> NameId {
        let is_dollar = token.kind != Kind::Quoted && matches!(&*token.text, "$" | "$$");
        if is_dollar && self.body.may_augment && self.peek(0).is_none() {
            self.body.symbols.end_marker(token.span)
        } else {
            self.body.symbols.use_token(token)
        }
    }

    fn group(&mut self, opening: char, token: &Token<'_>) -> Option<Expr> {
        let (start, written) = (token.span, &*token.text);
        if limits::NESTING.check(self.open.len() + 1).is_err() {
            self.errors.add_too_deep(self.body.symbols.source, start);
            self.at = self.body.tokens.len();
            return None;
        }
        let (closing, bounds) = match opening {
            '(' => (')', None),
            '[' => (']', Some(build::bounds('?'))),
            _ => ('}', Some(build::bounds('*'))),
        };
        self.open.push(closing);
        let alternatives = self.alternatives(start.end);
        self.open.pop();
        if self.operator(0) == Some(closing) {
            self.at += 1;
        } else {
            let wanted = match written {
                "(/" => "/)".to_owned(),
                "(:" => ":)".to_owned(),
                _ => closing.to_string(),
            };
            self.error(
                start,
                format!(
                    "this `{written}` is never closed with `{wanted}`\nhelp: if it is a terminal, write `'{written}'`"
                ),
            );
        }
        let span = start.join(self.body.tokens[self.at - 1].span);
        let group = Expr::new(span, ExprKind::Group(alternatives));
        Some(match bounds {
            // In `{ x }+` the operator says how often, and the braces only group.
            Some(_) if opening == '{' && matches!(self.operator(0), Some('+' | '*')) => {
                let bounds = build::bounds(self.operator(0)?);
                build::repeat(span.join(self.bump()), group, bounds)
            }
            Some(bounds) => build::repeat(span, group, bounds),
            None => group,
        })
    }
}
