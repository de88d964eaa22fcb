//! One item of a Menhir alternative: its label, its arguments, and its `?`, `*` or `+`.

use gramlens_grammar::source::{Alternative, Expr, ExprKind, Role};
use gramlens_grammar::{Code, Severity, Span, limits};

use super::Reader;
use crate::generators::parser::{Kind, Token};

impl Reader<'_> {
    pub(super) fn begins_symbol(&self) -> bool {
        matches!(self.token.kind, Kind::Name | Kind::String)
    }

    /// Returns the first.
    pub(super) fn attributes(&mut self) -> Option<Span> {
        let mut first = None;
        while self.token.kind == Kind::Label && self.text().starts_with("[@") {
            first = first.or(Some(self.advance().span));
        }
        first
    }

    /// Takes at least one token.
    pub(super) fn item(&mut self) -> Option<Expr> {
        let first = self.token;
        if self.begins_symbol() {
            self.advance();
            if !self.eat_text("=") {
                return Some(self.application(first, true));
            }
        } else if self.state.in_let && matches!(self.text(), "(" | "~" | "_") {
            self.pattern();
            if !self.expect_text("=") {
                return None;
            }
        } else {
            self.unexpected(match self.text() {
                "(" | ")" | "[" => "note: Menhir has no groups\nhelp: write a rule, or use one such as `option(x)`",
                "'" => "note: a token needs a declared name, or an alias in double quotes",
                _ => "note: an alternative holds symbols, each with an optional `label =`, and then an action",
            });
            return None;
        }
        let label = Some(self.since(first.span));
        if !self.begins_symbol() {
            self.missing("a symbol");
            return None;
        }
        let symbol = self.advance();
        Some(Expr { label, ..self.application(symbol, true) })
    }

    fn pattern(&mut self) {
        let mut depth = 0usize;
        while self.token.kind == Kind::Name || matches!(self.text(), "(" | ")" | "," | "~" | "_") {
            depth = (depth + usize::from(self.text() == "(")).saturating_sub(usize::from(self.text() == ")"));
            self.advance();
            if depth == 0 {
                break;
            }
        }
    }

    /// The symbol that was just taken, with all that follows it.
    pub(super) fn application(&mut self, symbol: Token, takes_attributes: bool) -> Expr {
        let callee = self.symbol(symbol, Role::Use);
        let mut expr = Expr::new(symbol.span, ExprKind::Name(callee));
        if self.text() == "(" && self.fits(0) {
            expr.kind = ExprKind::Call { callee, arguments: self.arguments() };
        }
        loop {
            if let Some(attribute) = takes_attributes.then(|| self.attributes()).flatten()
                && let ExprKind::Name(name) | ExprKind::Call { callee: name, .. } = expr.kind
            {
                self.state.attributed.push((name, attribute, self.out.source.rules.len()));
            }
            expr.span = self.since(symbol.span);
            let callee = match self.text() {
                "?" => "option",
                "*" => "list",
                "+" => "nonempty_list",
                _ => return expr,
            };
            if !self.fits(height(&expr)) {
                return expr;
            }
            self.advance();
            expr = Expr::new(expr.span, ExprKind::Call { callee: self.out.intern(callee), arguments: vec![expr] });
        }
    }

    /// Whether an expression of this height may be wrapped once more.
    fn fits(&mut self, height: usize) -> bool {
        let outcome = limits::NESTING.check(self.state.depth + height + 1);
        if let Err(limit) = outcome
            && !std::mem::replace(&mut self.out.recovering, true)
        {
            self.out.report(
                Code::LimitExceeded,
                Severity::Error,
                self.token.span,
                format!("this expression exceeds {limit}"),
            );
        }
        outcome.is_ok()
    }

    fn arguments(&mut self) -> Vec<Expr> {
        self.advance();
        self.state.depth += 1;
        let mut arguments = vec![self.argument()];
        while self.eat_text(",") {
            arguments.push(self.argument());
        }
        self.state.depth -= 1;
        self.expect_text(")");
        arguments
    }

    /// One symbol, or a rule with no name.
    fn argument(&mut self) -> Expr {
        let (opening, first) = (self.last_end, self.token.span);
        if matches!(self.text(), "," | ")") {
            self.missing("an argument");
        }
        // Without `let`, what stands before a first bar is an empty alternative.
        if self.state.in_let {
            self.eat(Kind::Bar);
        }
        let mut alternatives = self.alternatives();
        match &mut alternatives[..] {
            [Alternative { items, action: None, precedence_mark: None, .. }] if items.len() == 1 => items.remove(0),
            _ => Expr::new(self.since_or(first, opening), ExprKind::Group(alternatives)),
        }
    }
}

fn height(expr: &Expr) -> usize {
    match &expr.kind {
        ExprKind::Call { arguments, .. } => 1 + arguments.iter().map(height).max().unwrap_or(0),
        ExprKind::Group(alternatives) => alternatives.iter().flat_map(|it| &it.items).map(height).max().unwrap_or(0),
        _ => 0,
    }
}
