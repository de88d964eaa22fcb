//! The right side of an ABNF rule.

use gramlens_grammar::source::{Alternative, Expr, ExprKind, Role, TokenForm};
use gramlens_grammar::{Code, Severity, Span, limits};

use super::Reader;
use super::lexer::{Kind, Token};
use super::value::Value;
use crate::build::{self, Bounds, Errors};
use crate::text::cited;

pub fn read(reader: &mut Reader<'_>, tokens: &[Token<'_>], sign: Span) -> Vec<Alternative> {
    Parser { reader, tokens, last: sign, open: Vec::new(), errors: Errors::default() }.alternatives()
}

struct Parser<'p, 's, 'a> {
    reader: &'p mut Reader<'s>,
    /// Those not yet read.
    tokens: &'p [Token<'a>],
    last: Span,
    /// The closing bracket that each open one waits for.
    open: Vec<char>,
    errors: Errors,
}

impl<'a> Parser<'_, '_, 'a> {
    fn next_if(&mut self, is_wanted: impl Fn(&Token<'a>) -> bool) -> Option<Token<'a>> {
        let (&first, rest) = self.tokens.split_first().filter(|(first, _)| is_wanted(first))?;
        (self.tokens, self.last) = (rest, first.span);
        Some(first)
    }

    fn error(&mut self, span: Span, message: impl Into<String>) -> Option<Expr> {
        self.errors.add(self.reader.source, span, message);
        None
    }

    fn is_at_end(&self) -> bool {
        self.tokens
            .first()
            .is_none_or(|next| is_bar(next) || matches!(next.kind, Kind::Mark(mark) if self.open.contains(&mark)))
    }

    fn alternatives(&mut self) -> Vec<Alternative> {
        let mut alternatives = vec![self.alternative()];
        while let Some(bar) = self.next_if(is_bar) {
            if bar.text == "|" {
                let message = "ABNF separates alternatives with `/`, not with `|`\nhelp: write `/` here";
                self.reader.source.report(Code::LikelySlip, Severity::Warning, bar.span, message);
            }
            alternatives.push(self.alternative());
        }
        alternatives
    }

    fn alternative(&mut self) -> Alternative {
        let mut alternative = build::alternative_after(self.last.end);
        let errors = self.errors.count;
        if self.is_at_end() {
            self.error(self.last, "an element is missing after this\nhelp: for the empty string, write `\"\"`");
        }
        while !self.is_at_end() {
            let start = self.tokens[0].span;
            match self.next_if(is_empty_string) {
                Some(mark) => alternative.empty_mark = Some(mark.span),
                None => alternative.items.extend(self.repetition()),
            }
            build::extend(&mut alternative, start.join(self.last));
        }
        alternative.empty_mark.take_if(|_| !alternative.items.is_empty());
        alternative.broken = self.errors.count > errors;
        alternative
    }

    fn repetition(&mut self) -> Option<Expr> {
        let Some(count) = self.next_if(|token| token.kind == Kind::Count) else { return self.element() };
        if self.is_at_end() {
            return self
                .error(count.span, format!("{} must stand before what it repeats, as in `*DIGIT`", cited(count.text)));
        }
        let element = self.element()?;
        let number = |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX));
        let (low, high) = count.text.split_once(['*', '#']).unwrap_or((count.text, count.text));
        let (min, max) = (number(low).unwrap_or(0), number(high));
        if max.is_some_and(|max| max < min) {
            return self.error(
                count.span,
                format!("{} asks for at least {min} and at most {high} repetitions", cited(count.text)),
            );
        }
        match count.text.contains('#') && max != Some(0) {
            true => self.list(count.span, element, (min, max)),
            false => Some(build::repeat(count.span.join(element.span), element, (min, max))),
        }
    }

    /// `1#x` is `x *("," x)`.
    fn list(&mut self, count: Span, element: Expr, (min, max): Bounds) -> Option<Expr> {
        // The element is copied, so nested lists double in size at each level.
        if self.reader.source.slice(element.span).matches('#').count() > 4 {
            return self.error(
                count,
                "too many `#` lists are nested inside this one\nhelp: give the inner lists rules of their own",
            );
        }
        let span = count.join(element.span);
        let sequence =
            |items| Expr::new(span, ExprKind::Group(vec![Alternative { span, items, ..Alternative::default() }]));
        let comma = self.reader.terminal("\",\"", Value::Exact(vec![','.into()]), TokenForm::Literal);
        let more = sequence(vec![Expr::new(count, ExprKind::Name(comma)), element.clone()]);
        let one_fewer = (min.saturating_sub(1), max.map(|max| max.saturating_sub(1)));
        let list = sequence(vec![element, build::repeat(span, more, one_fewer)]);
        Some(if min == 0 { build::repeat(span, list, build::bounds('?')) } else { list })
    }

    fn element(&mut self) -> Option<Expr> {
        let token = self.next_if(|_| true)?;
        let name = match token.kind {
            Kind::Name => self.reader.rule_name(&token, Role::Use),
            Kind::Value => match Value::parse(token.text) {
                Ok((value, form)) => {
                    let name = self.reader.terminal(token.text, value, form);
                    build::mention(self.reader.source, name, token.span, Role::Use);
                    name
                }
                Err(message) => return self.error(token.span, message),
            },
            Kind::Mark('(') => return self.group(token, ')'),
            Kind::Mark('[') => {
                return self.group(token, ']').map(|group| build::repeat(group.span, group, build::bounds('?')));
            }
            _ => return self.error(token.span, error_message(&token)),
        };
        Some(Expr::new(token.span, ExprKind::Name(name)))
    }

    fn group(&mut self, opening: Token<'_>, closing: char) -> Option<Expr> {
        if limits::NESTING.check(self.open.len() + 1).is_err() {
            self.errors.add_too_deep(self.reader.source, opening.span);
            self.tokens = &[];
            return None;
        }
        self.open.push(closing);
        let alternatives = self.alternatives();
        self.open.pop();
        if self.next_if(|token| token.kind == Kind::Mark(closing)).is_none() {
            let message = format!("this `{}` is never closed with `{closing}`", opening.text);
            // Published grammars have such errata, and their readers cannot fix them.
            if self.tokens.is_empty() && self.errors.count == 0 {
                let message = format!("{message}\nnote: it was read as closed at the end of the rule");
                self.reader.source.report(Code::LikelySlip, Severity::Warning, opening.span, message);
            } else {
                self.error(opening.span, message);
            }
        }
        Some(Expr::new(opening.span.join(self.last), ExprKind::Group(alternatives)))
    }
}

/// Some RFCs continue a rule with a line that begins with `=/`.
fn is_bar(token: &Token<'_>) -> bool {
    matches!(token.text, "/" | "|" | "=/")
}

/// `""`, also with curly quotes, or after `%s` or `%i`.
fn is_empty_string(token: &Token<'_>) -> bool {
    token.kind == Kind::Value && token.text.strip_suffix(['"', '”']).is_some_and(|rest| rest.ends_with(['"', '“']))
}

fn error_message(token: &Token<'_>) -> String {
    match token.kind {
        Kind::Unclosed if token.text.starts_with('<') => {
            "this prose value is not closed with `>` on its line".to_owned()
        }
        Kind::Unclosed => "this quote is not closed on its line".to_owned(),
        Kind::Defines => "a rule has only one `=`\nhelp: begin the next rule on a line of its own".to_owned(),
        Kind::Mark(')' | ']') => format!("this `{}` has no matching opening bracket", token.text),
        Kind::Mark('\'') => "ABNF writes its strings in double quotes".to_owned(),
        Kind::Mark('+' | '?' | '{') => "ABNF writes a repetition as `*x` or `1*x`, and an option as `[x]`".to_owned(),
        _ => format!("{} is not allowed here", cited(token.text)),
    }
}
