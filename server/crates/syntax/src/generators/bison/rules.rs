//! The rules between the two `%%`.

use gramlens_grammar::source::{Action, Alternative, Expr, ExprKind, NameKind, PrecedenceMark, Role, Rule};
use gramlens_grammar::{Code, Severity, Span};

use super::Reader;
use super::{references, types};
use crate::generators::parser::{Kind, Token, unclosed};

const COLON_FOR_BAR: &str = "this `:` does not follow the name of a rule\nhelp: write `|` to begin another alternative";

/// An action that is the final one unless more follows.
struct PendingAction {
    action: Action,
    /// With the type before it.
    span: Span,
    label: Option<Span>,
}

impl Reader<'_> {
    pub(super) fn rules(&mut self) {
        loop {
            match self.token.kind {
                Kind::Head => self.rule(),
                Kind::Name if self.is_head_without_arrow(self.last_rule()) => self.rule(),
                Kind::Keyword => self.declaration_among_rules(),
                Kind::Separator | Kind::End => break,
                Kind::Semicolon if self.out.recovering || !self.out.source.rules.is_empty() => drop(self.advance()),
                _ => self.outside_rule(),
            }
        }
        if self.out.source.rules.is_empty() {
            self.missing_rules("list: list ITEM | ITEM ;");
        }
        self.epilogue();
    }

    /// Whatever follows a `;` and begins no rule is taken as another alternative of the rule before.
    fn outside_rule(&mut self) {
        const ADVICE: &str = "note: a rule begins with a name and a `:`, and another alternative with a `|`";
        let is_loose = matches!(self.token.kind, Kind::Placeholder | Kind::Prologue | Kind::Unclosed);
        let Some(rule) = self.out.source.rules.pop_if(|_| !is_loose) else { return self.unexpected(ADVICE) };
        let is_sound = self.eat_bar();
        if !is_sound {
            self.error(self.token.span, format!("unexpected `{}`\n{ADVICE}", self.out.excerpt(self.token.span)));
        }
        self.alternatives(rule, !is_sound);
    }

    fn rule(&mut self) {
        let head = self.advance();
        let lacks_colon = head.kind == Kind::Name;
        if lacks_colon {
            self.error(head.span, format!("a `:` must follow `{}` to begin its rule", self.out.excerpt(head.span)));
        } else {
            self.out.recovering = false;
        }
        let name = self.named(head.span);
        self.out.make_head(name, head.span);
        let arrow = if lacks_colon { Span::at(self.last_end) } else { head.arrow };
        self.alternatives(Rule { name, head: head.span, arrow, span: head.span, ..Rule::default() }, lacks_colon);
    }

    fn alternatives(&mut self, mut rule: Rule, first_is_broken: bool) {
        let mut broken = first_is_broken;
        loop {
            let mut alternative = self.alternative(&rule, broken);
            references::resolve(&mut self.out, &rule, &mut alternative);
            if !types::is_beyond_doubt(self.out.source, &rule, &alternative) {
                self.state.doubtful_types.push((self.out.source.rules.len(), rule.alternatives.len()));
            }
            rule.alternatives.push(alternative);
            broken = false;
            if let Some(colon) = self.eat(Kind::Arrow) {
                self.error(colon.span, COLON_FOR_BAR);
            } else if !self.eat_bar() {
                break;
            }
        }
        while self.eat(Kind::Semicolon).is_some() {}
        rule.span = self.since(rule.head);
        rule.alternatives.shrink_to_fit();
        self.out.source.rules.push(rule);
    }

    fn alternative(&mut self, rule: &Rule, broken: bool) -> Alternative {
        let (opening, first) = (self.last_end, self.token.span);
        let mut alternative =
            Alternative { broken, items: std::mem::take(&mut self.state.items), ..Alternative::default() };
        let mut pending = None;
        loop {
            let kind = self.token.kind;
            match kind {
                Kind::Name | Kind::Character | Kind::String => self.item(&mut alternative, &mut pending),
                Kind::Code | Kind::Predicate | Kind::Tag => self.action(&mut alternative, &mut pending),
                Kind::Head if self.is_false_head(rule, &mut alternative, &mut pending) => {}
                Kind::Keyword if self.annotation(&mut alternative) => {}
                Kind::Arrow if self.indentation(self.token.span).is_none() => self.misplaced(&mut alternative),
                Kind::Bar
                | Kind::Semicolon
                | Kind::Arrow
                | Kind::Head
                | Kind::Keyword
                | Kind::Separator
                | Kind::End => break,
                _ => self.misplaced(&mut alternative),
            }
        }
        alternative.span = self.since_or(first, opening);
        self.state.items = std::mem::take(&mut alternative.items);
        alternative.items.reserve_exact(self.state.items.len());
        alternative.items.append(&mut self.state.items);
        if let Some(PendingAction { action, span, label }) = pending {
            let tag = Span { end: action.span.start, ..span };
            if label.is_some() || !tag.is_empty() {
                alternative.annotations.extend(Some(tag).filter(|tag| !tag.is_empty()).into_iter().chain(label));
            }
            alternative.action = Some(action);
        }
        if let Some(mark) = alternative.empty_mark.take_if(|_| !alternative.items.is_empty()) {
            self.out.reject(mark, "`%empty` marks an empty alternative, but this one has symbols");
            alternative.annotations.push(mark);
        }
        alternative
    }

    fn item(&mut self, alternative: &mut Alternative, pending: &mut Option<PendingAction>) {
        let token = self.advance();
        self.push_item(token, alternative, pending);
    }

    fn push_item(&mut self, token: Token, alternative: &mut Alternative, pending: &mut Option<PendingAction>) {
        self.make_mid_rule(alternative, pending);
        let name = self.symbol(token, Role::Use);
        if !self.state.foreign.is_empty() && self.state.foreign.contains(&name) {
            (alternative.broken, self.out.recovering) = (true, true);
        }
        let label = token.label.or_else(|| self.eat(Kind::Label).map(|label| label.span));
        alternative.items.push(Expr { span: token.span, label, kind: ExprKind::Name(name) });
    }

    fn action(&mut self, alternative: &mut Alternative, pending: &mut Option<PendingAction>) {
        let start = self.token.span;
        if self.eat(Kind::Tag).is_some() && self.token.kind != Kind::Code {
            alternative.broken = true;
            return self.error(
                start,
                "a `<type>` in a rule must be followed by an action\n\
                 help: write the name of a nonterminal without angle brackets",
            );
        }
        self.make_mid_rule(alternative, pending);
        let references = references::find(&self.out.text[..self.token.span.end as usize], &self.lexer.code.sigils);
        let action = Action { span: self.token.span, references };
        if let Some(quote) = self.lexer.code.open_quote {
            let (span, message) = unclosed(&self.out.text[quote..], Span::new(quote, quote + 1));
            self.out.syntax_error(span, message);
        }
        self.advance();
        let span = self.since(start);
        *pending = Some(PendingAction { action, span, label: self.eat(Kind::Label).map(|label| label.span) });
    }

    #[inline(always)]
    fn make_mid_rule(&mut self, alternative: &mut Alternative, pending: &mut Option<PendingAction>) {
        if pending.is_some() {
            alternative.items.extend(pending.take().map(|pending| self.mid_rule(pending)));
        }
    }

    #[cold]
    fn mid_rule(&mut self, PendingAction { action, span, label }: PendingAction) -> Expr {
        self.state.mid_rules += 1;
        let name = self.out.add_mid_rule(&format!("$@{}", self.state.mid_rules));
        self.out.name(name).rank = span.start;
        if let Some(tag) = self.out.slice(Span { end: action.span.start, ..span }).rfind('>') {
            self.out.name(name).value_type = Some(Span { start: span.start + 1, end: span.start + tag as u32 });
        }
        Expr { span, label, kind: ExprKind::MidRule { name, action: Box::new(action) } }
    }

    /// Reads a name and colon that begin no rule, and warns of those that were hardly meant to.
    fn is_false_head(
        &mut self,
        rule: &Rule,
        alternative: &mut Alternative,
        pending: &mut Option<PendingAction>,
    ) -> bool {
        let head = self.token;
        let column = self.indentation(head.span);
        let is_in_body = column.is_none_or(|width| self.indentation(rule.head).is_some_and(|own| width > own));
        if self.out.recovering && alternative.broken && column.is_none() {
            self.advance();
            return true;
        }
        if !is_in_body || self.indentation(head.arrow).is_none() {
            return false;
        }
        let name = self.named(head.span);
        if self.out.name(name).kind == NameKind::Terminal {
            self.last_end = head.label.unwrap_or(head.span).end as usize;
            self.token = Token::new(Kind::Arrow, head.arrow);
            self.push_item(Token { kind: Kind::Name, ..head }, alternative, pending);
            return true;
        }
        let message = format!(
            "this `:` makes `{}`, on the line above, the start of a new rule\nhelp: did you mean `|`?",
            self.out.excerpt(head.span)
        );
        self.out.report(Code::LikelySlip, Severity::Warning, head.arrow, message);
        false
    }

    /// Reads a keyword that belongs to an alternative. Any other begins a declaration.
    fn annotation(&mut self, alternative: &mut Alternative) -> bool {
        let (keyword, text) = (self.token.span, self.text());
        let is_known =
            matches!(text, "%empty" | "%prec" | "%dprec" | "%merge" | "%expect" | "%expect-rr" | "%expect_rr");
        if !is_known && super::declarations::is_declaration(text) {
            return false;
        }
        self.advance();
        let is_complete = match text {
            "%empty" => {
                if alternative.empty_mark.replace(keyword).is_some() {
                    self.out.reject(keyword, "an alternative can have only one `%empty`");
                }
                return true;
            }
            "%prec" => {
                self.precedence_mark(alternative, keyword);
                return true;
            }
            "%dprec" => self.count(keyword).is_some(),
            "%merge" => self.expect(Kind::Tag, "a function's name in angle brackets").is_some(),
            _ if is_known => self.expectation(keyword),
            _ => {
                self.unknown_keyword(keyword, super::style::KEYWORDS);
                false
            }
        };
        alternative.broken |= !is_complete;
        alternative.annotations.push(self.since(keyword));
        true
    }

    fn expectation(&mut self, keyword: Span) -> bool {
        let count = self.count(keyword);
        let expectation = &mut self.out.source.expectation;
        match &self.out.text[keyword.range()] {
            "%expect" => expectation.shift_reduce_in_rules.extend(count),
            _ => expectation.reduce_reduce_in_rules.extend(count),
        }
        count.is_some()
    }

    fn precedence_mark(&mut self, alternative: &mut Alternative, keyword: Span) {
        if !matches!(self.token.kind, Kind::Name | Kind::Character | Kind::String) {
            alternative.broken = true;
            return self.missing("a token");
        }
        let symbol = self.advance();
        let token = self.symbol(symbol, Role::PrecedenceMark);
        if self.out.name(token).kind == NameKind::Undefined {
            let message = format!(
                "`{0}` is not declared, so this `%prec` gives no precedence\nhelp: write `%precedence {0}` before `%%`",
                self.out.name(token).text
            );
            self.out.warn(symbol.span, message);
        }
        self.out.make_token(token, symbol.span);
        if alternative.precedence_mark.is_some() {
            self.out.reject(self.since(keyword), "an alternative can have only one `%prec`");
        } else if self.out.name(token).kind == NameKind::Terminal {
            alternative.precedence_mark = Some(PrecedenceMark { token, span: Some(self.since(keyword)) });
        }
    }

    fn misplaced(&mut self, alternative: &mut Alternative) {
        let advice = match self.text() {
            "*" | "+" | "?" | "(" | ")" | "[" => &format!(
                "note: Bison has no groups or repetitions\nhelp: if it is meant as a token, write `'{}'`",
                self.text()
            ),
            ":" => "help: if it is meant as a token, write `':'`",
            "}" => "note: no action is open here",
            "$" | "@" => "note: code belongs between `{` and `}`",
            "ε" | "λ" => "help: write `%empty` for an empty alternative",
            _ if self.token.kind == Kind::Prologue => "help: move this `%{ %}` block before the first `%%`",
            _ if self.token.kind == Kind::Label => "note: a `[label]` must follow a symbol or an action",
            _ => "note: an alternative holds names, actions, and characters in quotes such as `'+'`",
        };
        self.unexpected(advice);
        alternative.broken = true;
    }
}
