//! The symbols of an alternative: names, literals, groups, repetitions, calls and their labels.

use gramlens_grammar::source::{Alternative, Expr, ExprKind, NameId, NameKind, Role, TokenForm};
use gramlens_grammar::{Code, Severity, Span, limits};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Reader;
use crate::build;
use crate::generators::parser::Kind;
use crate::text::cited;

impl<'t> Reader<'t> {
    pub(super) fn symbols(&mut self) -> Vec<Expr> {
        std::iter::from_fn(|| self.symbol()).collect()
    }

    /// With no mention.
    pub(super) fn name_at(&mut self, span: Span) -> NameId {
        self.out.intern(self.out.slice(span).trim_matches('`'))
    }

    pub(super) fn role_of_use(&self) -> Role {
        if self.state.is_disabled { Role::Other } else { Role::Use }
    }

    /// With a space before it, a `<` opens the next symbol.
    pub(super) fn is_at_arguments(&self) -> bool {
        self.text() == "<" && self.token.span.start as usize == self.last_end
    }

    fn symbol(&mut self) -> Option<Expr> {
        if self.text() != "<" {
            return self.repeated();
        }
        let start = self.advance().span;
        if self.is_at_label() {
            self.skip_rust(":");
            self.expect_text(":");
        }
        let symbol = self.repeated().or_else(|| (self.missing("a symbol"), None).1)?;
        self.expect_text(">");
        Some(Expr { label: Some(self.since(start)), ..symbol })
    }

    /// `x:`, `mut x:` or `(x, y):`.
    fn is_at_label(&self) -> bool {
        let rest = &self.out.text[self.token.span.start as usize..];
        let is_of_tuple = |c: char| c.is_alphanumeric() || c.is_whitespace() || "_,()".contains(c);
        let is_tuple = || rest.starts_with('(') && rest.trim_start_matches(is_of_tuple).starts_with(':');
        self.token.kind == Kind::Head || self.text() == "mut" || is_tuple()
    }

    fn repeated(&mut self) -> Option<Expr> {
        let (start, depth) = (self.token.span, self.state.depth);
        let mut symbol = self.deeper().then(|| self.primary()).flatten();
        while matches!(self.text(), "?" | "*" | "+") && symbol.is_some() && self.deeper() {
            let bounds = build::bounds(self.text().chars().next()?);
            self.advance();
            symbol = symbol.map(|body| build::repeat(self.since(start), body, bounds));
        }
        self.state.depth = depth;
        symbol
    }

    fn deeper(&mut self) -> bool {
        self.state.depth += 1;
        let Err(limit) = limits::NESTING.check(self.state.depth) else { return true };
        if !std::mem::replace(&mut self.out.recovering, true) {
            self.out.report(
                Code::LimitExceeded,
                Severity::Error,
                self.token.span,
                format!("this rule exceeds {limit}"),
            );
        }
        false
    }

    fn primary(&mut self) -> Option<Expr> {
        let (start, role) = (self.token.span, self.role_of_use());
        let kind = match (self.token.kind, self.text()) {
            (Kind::String | Kind::Character, _) => {
                let written = self.advance();
                ExprKind::Name(self.literal(written, role))
            }
            (Kind::Name, text) => {
                self.advance();
                let name = self.state.parameters.get(text).copied().unwrap_or_else(|| self.name_at(start));
                self.out.mention(name, start, role);
                self.out.name(name).builtin |= self.state.is_disabled;
                if self.is_at_arguments() { self.call(name) } else { ExprKind::Name(name) }
            }
            (_, "(") => {
                self.advance();
                let (opening, first, items) = (self.last_end, self.token.span, self.symbols());
                let span = self.since_or(first, opening);
                self.check_labels(&items, Some("it cannot stand in a group"));
                self.expect_text(")");
                ExprKind::Group(vec![Alternative { span, items, ..Alternative::default() }])
            }
            (_, "@L" | "@R") => {
                self.state.location.get_or_insert(start);
                self.advance();
                ExprKind::Inert
            }
            (_, "!") => {
                if self.state.is_recursive_ascent {
                    self.out.reject(start, "a recursive ascent parser has no error recovery, so it cannot have `!`");
                }
                self.advance();
                let error = self.out.mentioned(start, role);
                self.out.make_builtin(error, TokenForm::Error);
                ExprKind::Name(error)
            }
            _ => return None,
        };
        Some(Expr::new(self.since(start), kind))
    }

    fn call(&mut self, callee: NameId) -> ExprKind {
        self.advance();
        let mut arguments = Vec::new();
        while let Some(argument) = self.symbol() {
            arguments.push(argument);
            if !self.eat_text(",") {
                break;
            }
        }
        if arguments.is_empty() {
            self.missing("an argument");
        }
        self.expect_text(">");
        ExprKind::Call { callee, arguments }
    }

    /// `objection` says why no symbol here can have a name.
    pub(super) fn check_labels(&mut self, items: &[Expr], objection: Option<&str>) {
        let (mut names, mut chosen) = (FxHashSet::default(), None);
        for (label, item) in items.iter().filter_map(|item| Some((item.label?, item))) {
            let before = self.out.slice(Span { start: label.start + 1, end: item.span.start });
            let Some((pattern, _)) = before.split_once(':') else {
                chosen = chosen.or(Some(label));
                continue;
            };
            let name = pattern.trim().strip_prefix("mut ").unwrap_or(pattern).trim();
            if let Some(objection) = objection.filter(|_| names.is_empty()) {
                self.out.report(
                    Code::BadReference,
                    Severity::Error,
                    label,
                    format!("this symbol has a name, so {objection}"),
                );
            }
            if !names.insert(name) {
                self.out.report(
                    Code::BadReference,
                    Severity::Error,
                    label,
                    format!("two symbols are named {}", cited(name)),
                );
            }
        }
        if let Some(label) = chosen.filter(|_| names.iter().any(|name| !name.starts_with('('))) {
            let message = "this symbol needs a name, since another one of its alternative has one";
            self.out.report(Code::BadReference, Severity::Error, label, message);
        }
    }

    /// Each use must have as many arguments as its rule has parameters.
    pub(super) fn check_calls(&mut self) {
        let rules = std::mem::take(&mut self.out.source.rules);
        let counts = FxHashMap::from_iter(rules.iter().map(|rule| (rule.name, rule.parameters.len())));
        for alternative in rules.iter().flat_map(|rule| &rule.alternatives).filter(|it| !it.broken) {
            alternative.walk(&mut |expr| {
                let (name, given) = match &expr.kind {
                    ExprKind::Name(name) => (*name, 0),
                    ExprKind::Call { callee, arguments } => (*callee, arguments.len()),
                    _ => return,
                };
                let (wanted, name) = (counts.get(&name).copied().unwrap_or(0), self.out.source.name(name));
                let text = cited(&name.text);
                let message = match wanted {
                    _ if wanted == given || name.kind == NameKind::Undefined => return,
                    0 => format!("{text} is no macro, so it takes no arguments\nhelp: if the `<` begins the next symbol, put a space before it"),
                    1 => format!("the macro {text} takes 1 argument, and here it has {given}"),
                    _ => format!("the macro {text} takes {wanted} arguments, and here it has {given}"),
                };
                self.out.reject(expr.span, message);
            });
        }
        for rule in &rules {
            let mut levels =
                Vec::from_iter(rule.alternatives.iter().filter_map(|it| Some(it.attributes.as_ref()?.tier?.level)));
            levels.sort_unstable();
            levels.dedup();
            levels.pop();
            let head = self.out.slice(rule.head);
            for text in levels.iter().map(|level| format!("{head}{level}")) {
                if self.out.ids.get(&*text).is_some_and(|id| counts.contains_key(id)) {
                    let message =
                        format!("LALRPOP calls a level of this rule {}, and another rule has that name", cited(&text));
                    self.out.reject(rule.head, message);
                }
            }
        }
        self.out.source.rules = rules;
    }
}
