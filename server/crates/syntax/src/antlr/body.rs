//! The alternatives of an ANTLR rule.

use gramlens_grammar::source::{Action, Alternative, Expr, ExprKind, NameId, Reference, Role, Target};
use gramlens_grammar::{Span, limits};
use rustc_hash::FxHashSet;

use super::lexer::{self, Kind, Token};
use super::outline::{self, RawRule};
use super::symbols::Symbols;
use crate::build::{self, Errors};
use crate::text::{cited, run_length};

pub fn read<'a>(symbols: &mut Symbols<'_, 'a>, rule: &RawRule<'a>) -> Vec<Alternative> {
    let is_lexical = rule.name.names_token();
    let mut parser =
        Parser { symbols, tokens: &rule.body, last: rule.colon, is_lexical, depth: 0, errors: Errors::default() };
    let mut alternatives = parser.alternatives();
    if !rule.is_terminated {
        parser.error(parser.last, format!("a `;` is missing at the end of {}", cited(rule.name.text)));
        alternatives.last_mut().into_iter().for_each(|last| last.broken = true);
    }
    mention_in_code(symbols, rule);
    alternatives
}

/// `$expr.value` and `$ID.text` name a symbol of the rule, unless a label has that name.
fn mention_in_code(symbols: &mut Symbols<'_, '_>, rule: &RawRule<'_>) {
    let blocks = rule.body.iter().chain(&rule.code).filter(|token| matches!(token.kind, Kind::Braces | Kind::Brackets));
    let mut blocks = blocks.filter(|block| block.text.contains('$') && !rule.name.names_token()).peekable();
    if blocks.peek().is_none() {
        return;
    }
    let mut visible: FxHashSet<&str> = rule.body.iter().chain([&rule.name]).map(|token| token.text).collect();
    for labelled in rule.body.windows(2).filter(|pair| matches!(pair[1].text, "=" | "+=")) {
        visible.remove(labelled[0].text);
    }
    for (word, key) in blocks.flat_map(references).filter(|(word, _)| visible.contains(word)) {
        symbols.get(word).into_iter().for_each(|name| build::mention(symbols.source, name, key, Role::Code));
    }
}

/// The word after each `$`.
fn references<'a>(block: &Token<'a>) -> impl Iterator<Item = (&'a str, Span)> + use<'a> {
    let (text, start) = (block.text, block.span.start as usize);
    let words =
        text.match_indices('$').map(move |(at, _)| (at + 1, at + 1 + run_length(&text[at + 1..], lexer::is_word_part)));
    words.filter(|(from, to)| from < to).map(move |(from, to)| (&text[from..to], Span::new(start + from, start + to)))
}

fn action(block: &Token<'_>) -> Action {
    let reference = |(_, key): (&str, Span)| Reference {
        span: Span { start: key.start - 1, ..key },
        key,
        target: Target::Unknown,
        by_name: true,
        is_location: false,
    };
    Action { span: block.span, references: references(block).map(reference).collect() }
}

struct Parser<'p, 's, 'a> {
    symbols: &'p mut Symbols<'s, 'a>,
    /// Those not yet read.
    tokens: &'p [Token<'a>],
    last: Span,
    is_lexical: bool,
    depth: usize,
    errors: Errors,
}

impl<'a> Parser<'_, '_, 'a> {
    fn skip(&mut self, count: usize) -> Span {
        let (skipped, rest) = self.tokens.split_at(count);
        (self.tokens, self.last) = (rest, skipped[count - 1].span);
        skipped[0].span.join(self.last)
    }

    fn next_if(&mut self, is_wanted: impl Fn(&Token<'a>) -> bool) -> Option<Token<'a>> {
        let first = *self.tokens.first().filter(|first| is_wanted(first))?;
        self.skip(1);
        Some(first)
    }

    fn eat(&mut self, text: &str) -> bool {
        self.next_if(|token| token.is(text)).is_some()
    }

    fn error(&mut self, span: Span, message: impl Into<String>) -> Option<ExprKind> {
        self.errors.add(self.symbols.source, span, message);
        None
    }

    fn ends_alternative(&self, ahead: usize) -> bool {
        self.tokens.get(ahead).is_none_or(|next| next.is("|") || next.is(")") && self.depth > 0)
    }

    fn alternatives(&mut self) -> Vec<Alternative> {
        let mut alternatives = vec![self.alternative()];
        while self.eat("|") {
            alternatives.push(self.alternative());
        }
        alternatives
    }

    fn alternative(&mut self) -> Alternative {
        let mut alternative = build::alternative_after(self.last.end);
        let errors = self.errors.count;
        while !self.ends_alternative(0) {
            let start = self.tokens[0].span;
            let is_final = |ahead: usize| self.ends_alternative(ahead) || matches!(self.tokens[ahead].text, "#" | "->");
            match self.tokens {
                [sign, label, ..]
                    if sign.is("#") && label.kind == Kind::Word && self.depth == 0 && self.ends_alternative(2) =>
                {
                    alternative.annotations.push(self.skip(2));
                }
                [arrow, ..] if arrow.is("->") && self.is_lexical => alternative.annotations.push(self.commands()),
                [block, ..] if block.kind == Kind::Braces && is_final(1) => {
                    alternative.action = Some(action(block));
                    self.skip(1);
                }
                _ => alternative.items.extend(self.element()),
            }
            build::extend(&mut alternative, start.join(self.last));
        }
        alternative.broken = self.errors.count > errors;
        alternative
    }

    /// `-> type(NAME), popMode`.
    fn commands(&mut self) -> Span {
        let start = self.skip(1);
        loop {
            match self.tokens {
                [command, open, argument, close, ..] if open.is("(") && close.is(")") => {
                    if command.is("type") && argument.names_token() && !argument.is("EOF") {
                        self.symbols.use_in_lexer(argument, Role::Other);
                    }
                    self.skip(4);
                }
                [command, ..] if command.kind == Kind::Word => _ = self.skip(1),
                _ => _ = self.error(self.last, "expected a lexer command after this, such as `skip`"),
            }
            if !self.eat(",") {
                return start.join(self.last);
            }
        }
    }

    fn element(&mut self) -> Option<Expr> {
        let label = match self.tokens {
            [name, sign, ..]
                if name.kind == Kind::Word && matches!(sign.text, "=" | "+=") && !self.ends_alternative(2) =>
            {
                Some(self.skip(2))
            }
            _ => None,
        };
        let start = self.tokens[0].span;
        let kind = self.atom()?;
        let mut expr = Expr::new(start.join(self.last), kind);
        if let Some(operator) = self.next_if(|token| matches!(token.text, "?" | "*" | "+")) {
            // A second `?` only makes it match as little as it can.
            self.eat("?");
            expr = build::repeat(start.join(self.last), expr, build::bounds(operator.text.chars().next()?));
        }
        Some(Expr { label, ..expr })
    }

    fn atom(&mut self) -> Option<ExprKind> {
        if self.skip_options() {
            return Some(ExprKind::Inert);
        }
        let token = self.next_if(|_| true)?;
        let kind = match (token.kind, token.text) {
            (Kind::Word | Kind::Literal, _) if !self.is_lexical => {
                self.next_if(|arguments| arguments.kind == Kind::Brackets && token.kind == Kind::Word);
                ExprKind::Name(self.symbols.use_in_parser(&token))
            }
            (Kind::Word, "EOF") => ExprKind::Inert,
            (Kind::Word, _) if token.names_token() => ExprKind::Name(self.symbols.use_in_lexer(&token, Role::Use)),
            (Kind::Word, _) => {
                let message = "a lexer rule can use only lexer rules, whose names begin with a capital";
                return self.error(token.span, message);
            }
            (Kind::Literal, _) if self.eat("..") => match self.next_if(|end| end.kind == Kind::Literal) {
                Some(_) => ExprKind::Inert,
                None => return self.error(self.last, "expected the last character of the range after `..`"),
            },
            (Kind::Literal | Kind::Brackets, _) | (Kind::Mark, ".") if self.is_lexical => ExprKind::Inert,
            (Kind::Brackets, _) => {
                let message =
                    "a set of characters is allowed only in a lexer rule\nhelp: to make `x` optional, write `x?`";
                return self.error(token.span, message);
            }
            (Kind::Braces, _) => {
                self.eat("?");
                ExprKind::Inert
            }
            (_, ".") => ExprKind::Name(self.symbols.class(".")),
            (_, "~" | "(") if limits::NESTING.check(self.depth + 1).is_err() => {
                self.errors.add_too_deep(self.symbols.source, token.span);
                self.tokens = &[];
                return None;
            }
            (_, "~") => self.complement(token.span)?,
            (_, "(") => self.block(token.span),
            _ => return self.error(token.span, outline::error_message(&token)),
        };
        self.skip_options();
        Some(kind)
    }

    /// Skips `<assoc=right>` and the like.
    fn skip_options(&mut self) -> bool {
        const LONGEST: usize = 32;
        let is_open = self.tokens.first().is_some_and(|token| token.is("<"));
        let end = is_open.then(|| self.tokens.iter().take(LONGEST).position(|token| token.is(">"))).flatten();
        end.map(|end| self.skip(end + 1)).is_some()
    }

    fn complement(&mut self, tilde: Span) -> Option<ExprKind> {
        if self.ends_alternative(0) || self.tokens[0].is("~") {
            return self.error(tilde, "expected the tokens to exclude after `~`");
        }
        let excluded = Expr::new(tilde, self.atom()?);
        let mut names: Vec<NameId> = Vec::new();
        excluded.walk(&mut |expr| names.extend(expr.as_name()));
        names.into_iter().for_each(|name| self.symbols.mark_used(name));
        let written = self.symbols.source.slice(tilde.join(self.last)).to_owned();
        Some(if self.is_lexical { ExprKind::Inert } else { ExprKind::Name(self.symbols.class(&written)) })
    }

    fn block(&mut self, opening: Span) -> ExprKind {
        match self.tokens {
            [options, _, colon, ..] if options.is("options") && colon.is(":") => _ = self.skip(3),
            _ => _ = self.eat(":"),
        }
        self.depth += 1;
        let alternatives = self.alternatives();
        self.depth -= 1;
        if !self.eat(")") {
            self.error(opening, "this `(` is never closed with `)`");
        }
        ExprKind::Group(alternatives)
    }
}
