//! Menhir's rules and alternatives, in the syntax of Yacc and in that with `let`.

use gramlens_grammar::source::{
    Action, Alternative, Expr, LevelMark, NameId, NameKind, Reference, Role, Rule, RuleKind, Target,
};
use gramlens_grammar::{Code, Severity, Span};

use rustc_hash::FxHashMap;

use super::Reader;
use crate::generators::cursor::DIGITS;
use crate::generators::labels::{Labels, words};
use crate::generators::parser::{Kind, Token};

impl Reader<'_> {
    pub(super) fn rules(&mut self) {
        while !matches!(self.token.kind, Kind::Separator | Kind::End) {
            let is_settled = !self.out.recovering || self.out.text[..self.last_end].ends_with(';');
            if self.begins_rule() || is_settled && self.is_head_without_arrow(self.last_rule()) {
                self.rule();
            } else if self.token.kind == Kind::Keyword && self.text() != "%prec" {
                self.out.recovering = false;
                self.unexpected("declarations stand before the `%%`");
                self.abandon_declaration();
            } else if self.eat(Kind::Semicolon).is_none() {
                self.unexpected("a rule begins with a name and a `:`, or with `let`");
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
            *(if self.text() == "%public" { &mut is_public } else { &mut is_inline }) = true;
            self.advance();
        }
        self.state.in_let = self.eat_text("let");
        let Some(head) = self.eat(Kind::Head).or_else(|| self.expect(Kind::Name, "the name of a rule")) else { return };
        let name = self.head(head.span);
        self.attributes();
        let parameters = self.parameters();
        let arrow = self.arrow();
        let kind = if is_inline || self.out.slice(arrow) == "==" { RuleKind::Inline } else { RuleKind::Plain };
        self.eat_bar();
        let alternatives = self.alternatives();
        while self.eat(Kind::Semicolon).is_some() {}
        self.state.parameters = Default::default();
        self.state.public.extend(Some(name).filter(|_| is_public && parameters.is_empty() && !is_inline));
        let (span, joiner) = (self.since(first), self.state.in_let.then_some("; "));
        self.out.source.rules.push(Rule { name, kind, head: head.span, arrow, span, parameters, alternatives, joiner });
    }

    fn head(&mut self, span: Span) -> NameId {
        let name = self.out.intern(self.out.slice(span));
        self.out.make_head(name, span);
        name
    }

    fn parameters(&mut self) -> Vec<NameId> {
        let mut parameters = Vec::new();
        if !self.eat_text("(") {
            return parameters;
        }
        while let Some(Token { span, .. }) = self.expect(Kind::Name, "the name of a parameter") {
            let id = self.out.source.add_name(self.out.slice(span), NameKind::Parameter);
            if self.state.parameters.insert(self.out.slice(span), id).is_some() {
                self.out.refuse(span, "another parameter of this rule has the same name");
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
            if let Some(action) = &alternative.action {
                // A `%prec` after a shared action is shared too.
                let shared = alternative.level_mark.filter(|mark| mark.span > Some(action.span) && !self.state.in_let);
                for earlier in &mut alternatives[group..] {
                    earlier.level_mark = earlier.level_mark.or(shared.map(|mark| LevelMark { span: None, ..mark }));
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
                self.level_mark(&mut alternative);
            } else if alternative.action.is_some() && self.token.kind == Kind::Label {
                alternative.annotations.push(self.advance().span);
            } else if alternative.action.is_some() && !self.out.recovering {
                self.error(self.token.span, "an action ends its alternative; is a `|` missing before this?");
            } else if self.state.in_let && !is_open && !self.out.recovering {
                self.missing("a `;`");
            } else if begins_action && alternative.action.is_none() {
                alternative.action = Some(self.action(&alternative));
            } else if let Some(item) = self.item() {
                alternative.items.push(item);
                is_open = false;
                while self.eat(Kind::Semicolon).is_some() {
                    is_open = true;
                }
            }
        }
        if self.state.in_let && is_open && alternative.action.is_none() {
            self.missing("a symbol or an action");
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

    fn level_mark(&mut self, alternative: &mut Alternative) {
        let keyword = self.advance().span;
        if !self.begins_symbol() {
            return self.missing("a token");
        }
        let symbol = self.advance();
        let mark = LevelMark { token: self.level_name(symbol, Role::LevelMark), span: Some(self.since(keyword)) };
        if alternative.level_mark.replace(mark).is_some() {
            self.out.refuse(self.since(keyword), "an alternative can have only one `%prec`");
        }
    }

    fn action(&mut self, alternative: &Alternative) -> Action {
        let span = self.token.span;
        let sigils =
            if self.token.kind == Kind::Code { std::mem::take(&mut self.lexer.code.sigils) } else { Vec::new() };
        let mut references = Labels::new(self.out.text, None, &alternative.items).references(span);
        references
            .extend(sigils.into_iter().filter_map(|sigil| self.numbered_reference(sigil, alternative.items.len())));
        references.extend(self.puns(alternative, span));
        references.sort_unstable_by_key(|reference| reference.span);
        self.advance();
        Action { span, references }
    }

    /// After `~ = expr`, the variable `expr` has the symbol's name, and must keep it when the symbol is renamed.
    fn puns(&mut self, alternative: &Alternative, code: Span) -> Vec<Reference> {
        let text = self.out.text;
        let pun = |(index, item): (usize, &Expr)| {
            let name =
                item.as_name().filter(|_| item.label.is_some_and(|label| text[label.range()].starts_with('~')))?;
            Some((&text[item.span.range()], (name, Target::Item(index as i32 + 1))))
        };
        let puns: FxHashMap<_, _> = alternative.items.iter().enumerate().filter_map(pun).collect();
        let mut references = Vec::new();
        let (mut is_quoted, mut last_end) = (false, code.start as usize);
        for (word, span) in words(text, if puns.is_empty() { Span::default() } else { code }) {
            let before = &text[std::mem::replace(&mut last_end, span.end as usize)..span.start as usize];
            is_quoted ^= (before.matches('"').count() - before.matches("\\\"").count()) % 2 == 1;
            if let Some(&(name, target)) = puns.get(word).filter(|_| !is_quoted && !before.ends_with('.')) {
                self.out.mention(name, span, Role::Code);
                references.push(Reference { span, key: span, target, by_name: true, is_location: false });
            }
        }
        references
    }

    fn numbered_reference(&mut self, sigil: usize, length: usize) -> Option<Reference> {
        let key = Span::new(sigil + 1, DIGITS.run_end(self.out.text.as_bytes(), sigil + 1));
        let span = Span::new(sigil, key.end as usize);
        let number = self.out.slice(key).parse::<i32>().ok().filter(|&number| number as usize <= length);
        if number.is_none() && !key.is_empty() && !self.out.recovering {
            let symbols = if length == 1 { "symbol" } else { "symbols" };
            let message =
                format!("`{}` is out of range: the alternative has {length} {symbols}", self.out.excerpt(span));
            self.out.report(Code::BadReference, Severity::Error, span, message);
        }
        let target = number.map_or(Target::Unknown, Target::Item);
        (!key.is_empty()).then_some(Reference { span, key, target, by_name: false, is_location: false })
    }
}
