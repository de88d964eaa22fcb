//! Menhir's rules and alternatives, in the syntax of Yacc and in that with `let`.

use gramlens_grammar::Span;
use gramlens_grammar::source::{Alternative, NameId, NameKind, PrecedenceMark, Role, Rule, RuleKind};

use super::Reader;
use crate::generators::parser::{Kind, Token};

impl Reader<'_> {
    pub(super) fn rules(&mut self) {
        while !matches!(self.token.kind, Kind::Separator | Kind::End) {
            let has_recovered = !self.out.recovering || self.out.text[..self.last_end].ends_with(';');
            if self.begins_rule() || has_recovered && self.is_head_without_arrow(self.last_rule()) {
                self.rule();
            } else if self.token.kind == Kind::Keyword && self.text() != "%prec" {
                self.out.recovering = false;
                self.unexpected("help: move this declaration before the `%%`");
                self.abandon_declaration();
            } else if self.eat(Kind::Semicolon).is_none() {
                self.unexpected("note: a rule begins with a name and a `:`, or with `let`");
            }
        }
    }

    /// After an error, what looks like a rule within a line is more likely code.
    pub(super) fn begins_rule(&self) -> bool {
        (self.token.kind == Kind::Head || matches!(self.text(), "let" | "%public" | "%inline"))
            && (!self.out.recovering
                || self.indentation(self.token.span).is_some_and(|width| width <= self.rule_indentation()))
    }

    fn rule_indentation(&self) -> usize {
        self.last_rule().and_then(|rule| self.indentation(rule)).unwrap_or(0)
    }

    fn rule(&mut self) {
        self.out.recovering = false;
        let first = self.token.span;
        let (mut is_public, mut is_inline) = (false, false);
        while self.token.kind == Kind::Keyword && matches!(self.text(), "%public" | "%inline") {
            let flag = if self.text() == "%public" { &mut is_public } else { &mut is_inline };
            let (is_repeated, keyword) = (std::mem::replace(flag, true), self.advance().span);
            if is_repeated {
                self.out.reject(keyword, format!("this rule is already `{}`", self.out.slice(keyword)));
            }
        }
        self.state.in_let = self.eat_text("let");
        if self.state.in_let && is_inline {
            self.out.reject(
                self.since(first),
                "`%inline` cannot stand before `let`\nhelp: write `==` for `:=` to make the rule inline",
            );
        }
        let Some(head) = self.eat(Kind::Head).or_else(|| self.expect(Kind::Name, "the name of a rule")) else { return };
        let name = self.out.intern(self.out.slice(head.span));
        self.out.make_head(name, head.span);
        let text = self.out.slice(head.span);
        if text == "error" && !self.out.name(name).builtin {
            self.out.reject(head.span, "`error` is the token of error recovery, so it cannot have a rule");
        } else if self.state.in_let && text.starts_with(char::is_uppercase) {
            self.out.reject(head.span, "the name of a rule with `let` must begin in lower case");
        }
        let attribute = self.attributes();
        let parameters = self.parameters();
        let arrow = self.arrow();
        let kind = if is_inline || self.out.slice(arrow) == "==" { RuleKind::Inline } else { RuleKind::Plain };
        self.eat_bar();
        let alternatives = self.alternatives();
        if self.state.in_let && self.token.kind == Kind::Semicolon {
            self.error(self.token.span, "a rule with `let` cannot end with a `;`");
        }
        while self.eat(Kind::Semicolon).is_some() {}
        self.state.parameters = Default::default();
        self.state.is_public.push(is_public);
        if let Some(attribute) = attribute.filter(|_| kind == RuleKind::Inline) {
            self.out.reject(attribute, format!("`{text}` is inline, so it cannot carry an attribute"));
        }
        let (span, joiner) = (self.since(first), self.state.in_let.then_some("; "));
        self.out.source.rules.push(Rule {
            frame: None,
            name,
            kind,
            head: head.span,
            arrow,
            span,
            parameters,
            alternatives,
            joiner,
        });
    }

    fn parameters(&mut self) -> Vec<NameId> {
        let mut parameters = Vec::new();
        if !self.eat_text("(") {
            return parameters;
        }
        while let Some(Token { span, .. }) = self.expect(Kind::Name, "the name of a parameter") {
            let id = self.out.source.add_name(self.out.slice(span), NameKind::Parameter);
            if self.state.parameters.insert(self.out.slice(span), id).is_some() {
                self.out.reject(span, "another parameter of this rule has the same name");
            }
            self.out.mention(id, span, Role::Definition);
            parameters.push(id);
            if !self.eat_text(",") {
                break;
            }
        }
        self.expect_text(")");
        parameters
    }

    fn arrow(&mut self) -> Span {
        let wanted = if self.state.in_let { "a `:=` or `==`" } else { "a `:`" };
        if self.token.kind != Kind::Arrow || self.state.in_let == (self.text() == ":") {
            self.missing(wanted);
        }
        self.eat(Kind::Arrow).map_or(Span::at(self.last_end), |arrow| arrow.span)
    }

    pub(super) fn alternatives(&mut self) -> Vec<Alternative> {
        let mut alternatives: Vec<Alternative> = Vec::new();
        // Where the alternatives begin that wait for the next action.
        let mut group = 0;
        loop {
            let alternative = self.alternative();
            self.check_labels(&alternative);
            if let Some(action) = &alternative.action {
                let sharing = if self.state.in_let { &[][..] } else { &alternatives[group..] };
                self.check_action(&alternative, sharing);
                // A `%prec` after a shared action is shared too.
                let shared =
                    alternative.precedence_mark.filter(|mark| mark.span > Some(action.span) && !self.state.in_let);
                for earlier in &mut alternatives[group..] {
                    if let Some(own) = shared.and(earlier.precedence_mark).and_then(|mark| mark.span) {
                        self.out.reject(
                            own,
                            "an alternative can have only one `%prec`, and this one shares another after its action",
                        );
                    }
                    earlier.precedence_mark =
                        earlier.precedence_mark.or(shared.map(|mark| PrecedenceMark { span: None, ..mark }));
                }
                group = alternatives.len() + 1;
            }
            alternatives.push(alternative);
            if self.state.depth > 0 && self.out.recovering || !self.eat_bar() {
                break;
            }
        }
        let is_argument = self.state.depth > 0 && alternatives.len() == 1 && alternatives[0].items.len() == 1;
        if !self.state.in_let && group < alternatives.len() && !is_argument {
            self.missing("an action in braces");
        }
        alternatives
    }

    fn alternative(&mut self) -> Alternative {
        let (opening, first) = (self.last_end, self.token.span);
        let mut alternative = Alternative::default();
        // Whether a `;` or the start of the alternative stands just before; `let` wants one before each part.
        let mut is_open = true;
        while !self.ends_alternative(&alternative) {
            let begins_action = self.token.kind == Kind::Code || self.token.kind == Kind::Tag && self.state.in_let;
            if self.text() == "%prec" {
                self.precedence_mark(&mut alternative);
            } else if alternative.action.is_some() && self.token.kind == Kind::Label {
                alternative.annotations.push(self.advance().span);
            } else if alternative.action.is_some() && !self.out.recovering {
                self.error(
                    self.token.span,
                    "an action must be the last thing in its alternative\nhelp: is a `|` missing before this?",
                );
            } else if self.state.in_let && !is_open && !self.out.recovering {
                self.missing("a `;`");
            } else if begins_action && alternative.action.is_none() {
                alternative.action = Some(self.action(&alternative));
            } else if let Some(item) = self.item() {
                if alternative.precedence_mark.is_some() && !self.out.recovering {
                    self.reject_in_menhir(
                        item.span,
                        "no symbol can follow a `%prec`\nhelp: move the `%prec` after the last symbol",
                    );
                }
                alternative.items.push(item);
                is_open = false;
                while !(is_open && self.state.in_let) && self.eat(Kind::Semicolon).is_some() {
                    is_open = true;
                }
            }
        }
        if self.state.in_let && alternative.action.is_none() {
            if is_open {
                self.missing("a symbol or an action");
            } else if alternative.precedence_mark.is_some()
                || alternative.items.last().is_some_and(|last| last.label.is_some())
            {
                self.missing("a `;` and an action");
            }
        }
        alternative.broken = self.out.recovering;
        alternative.span = self.since_or(first, opening);
        alternative
    }

    fn ends_alternative(&self, alternative: &Alternative) -> bool {
        match self.token.kind {
            Kind::Bar | Kind::Separator | Kind::End => true,
            Kind::Semicolon => alternative.action.is_some(),
            Kind::Sign => self.state.depth > 0 && matches!(self.text(), "," | ")"),
            Kind::Name => {
                alternative.action.is_some() && !self.out.recovering && self.is_head_without_arrow(self.last_rule())
            }
            Kind::Keyword if self.text().starts_with('%') => self.text() != "%prec",
            _ => self.begins_rule(),
        }
    }

    fn precedence_mark(&mut self, alternative: &mut Alternative) {
        let keyword = self.advance().span;
        if !self.begins_symbol() {
            return self.missing("a token");
        }
        let symbol = self.advance();
        let mark = PrecedenceMark {
            token: self.precedence_token(symbol, Role::PrecedenceMark),
            span: Some(self.since(keyword)),
        };
        if alternative.precedence_mark.replace(mark).is_some() {
            self.out.reject(self.since(keyword), "an alternative can have only one `%prec`");
        }
    }
}
