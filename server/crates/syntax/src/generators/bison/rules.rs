//! The rules between the two `%%`.

use gramlens_grammar::source::{Action, Alternative, Expr, ExprKind, NameKind, Role, Rule, RuleKind};
use gramlens_grammar::{Code, Severity, Span};

use super::Reader;
use super::references::Lookup;
use super::{references, types};
use crate::generators::parser::{Kind, Token};

const COLON_FOR_BAR: &str = "this `:` does not follow the name of a rule\nhelp: write `|` to begin another alternative";

/// An action that is the final one unless more follows.
pub(super) struct PendingAction {
    action: Action,
    /// With its type.
    span: Span,
    label: Option<Span>,
}

/// What an action's whole span holds besides the code. Bison has a type before it, and Lrama after it.
fn tag_beside(code: Span, whole: Span) -> Span {
    if whole.end > code.end { Span { start: code.end, ..whole } } else { Span { end: code.start, ..whole } }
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
        if self.out.source.rules.iter().all(|rule| rule.kind != RuleKind::Plain || !rule.parameters.is_empty()) {
            self.missing_rules("list: list ITEM | ITEM ;");
        }
        self.checked_epilogue();
    }

    /// Whatever follows a `;` and begins no rule is taken as another alternative of the rule before.
    fn outside_rule(&mut self) {
        const ADVICE: &str = "note: a rule begins with a name and a `:`, and another alternative with a `|`";
        let is_loose = matches!(self.token.kind, Kind::Placeholder | Kind::Prologue | Kind::Unclosed);
        let Some(rule) = self.out.source.rules.pop_if(|_| !is_loose) else { return self.unexpected(ADVICE) };
        let is_sound = self.state.lrama.is_none() && self.eat_bar();
        if !is_sound {
            self.error(self.token.span, format!("unexpected `{}`\n{ADVICE}", self.out.excerpt(self.token.span)));
            self.eat(Kind::Bar);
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

    pub(super) fn alternatives(&mut self, mut rule: Rule, first_is_broken: bool) {
        let mut broken = first_is_broken;
        loop {
            let mut alternative = self.alternative(&rule, broken);
            if self.state.lrama.is_none() {
                references::resolve(&mut self.out, &rule, &mut alternative, Lookup::default());
                if !types::is_beyond_doubt(self.out.source, &rule, &alternative) {
                    self.state.doubtful_types.push((self.out.source.rules.len(), rule.alternatives.len()));
                }
            } else {
                self.finish_lrama_alternative(&rule, &mut alternative);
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
                Kind::Keyword if self.annotation(rule, &mut alternative, &mut pending) => {}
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
            let tag = tag_beside(action.span, span);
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
        if self.state.lrama.is_some() {
            return self.lrama_item(token, alternative);
        }
        let name = self.symbol(token, Role::Use);
        let label = token.label.or_else(|| self.eat(Kind::Label).map(|label| label.span));
        alternative.items.push(Expr { span: token.span, label, kind: ExprKind::Name(name) });
    }

    fn action(&mut self, alternative: &mut Alternative, pending: &mut Option<PendingAction>) {
        let start = self.token.span;
        let is_typed = self.token.kind == Kind::Tag;
        if is_typed {
            self.value_type();
        }
        if is_typed && self.state.lrama.is_some() {
            alternative.broken = true;
            return self.error(start, "in Lrama a `<type>` must follow an action, or a rule with its arguments");
        } else if is_typed && self.token.kind != Kind::Code {
            alternative.broken = true;
            return self.error(
                start,
                "a `<type>` in a rule must be followed by an action\n\
                 help: write the name of a nonterminal without angle brackets",
            );
        }
        self.make_mid_rule(alternative, pending);
        let (text, has_offsets) = (&self.out.text[..self.token.span.end as usize], self.state.lrama.is_some());
        let action =
            Action { span: self.token.span, references: references::find(text, &self.lexer.code.sigils, has_offsets) };
        self.report_open_quote();
        let is_predicate = self.advance().kind == Kind::Predicate;
        let mut span = self.since(start);
        let mut label = if is_predicate { None } else { self.eat(Kind::Label).map(|label| label.span) };
        if self.token.kind == Kind::Tag && self.state.lrama.is_some() {
            self.value_type();
            // A label before the type lies within the span.
            (span, label) = (self.since(start), None);
        }
        *pending = Some(PendingAction { action, span, label });
    }

    #[inline(always)]
    pub(super) fn make_mid_rule(&mut self, alternative: &mut Alternative, pending: &mut Option<PendingAction>) {
        if pending.is_some() {
            alternative.items.extend(pending.take().map(|pending| self.mid_rule(pending)));
        }
    }

    #[cold]
    fn mid_rule(&mut self, PendingAction { action, span, label }: PendingAction) -> Expr {
        self.state.mid_rules += 1;
        let name = self.out.add_mid_rule(&format!("$@{}", self.state.mid_rules));
        self.out.name(name).rank = span.start;
        let beside = tag_beside(action.span, span);
        if let Some((open, close)) = self.out.slice(beside).find('<').zip(self.out.slice(beside).rfind('>')) {
            self.out.name(name).value_type =
                Some(Span { start: beside.start + open as u32 + 1, end: beside.start + close as u32 });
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

    fn misplaced(&mut self, alternative: &mut Alternative) {
        let advice = match self.text() {
            "*" | "+" | "?" | "(" | ")" | "[" => &format!(
                "note: {}\nhelp: if it is meant as a token, write `'{}'`",
                match self.state.lrama {
                    Some(_) => "Lrama has no groups, and `?`, `*` or `+` must follow a symbol",
                    None if matches!(self.text(), "*" | "+" | "?") => {
                        "Bison has no groups or repetitions; if the file is for Lrama, add `/* gramlens: dialect lrama */`"
                    }
                    None => "Bison has no groups or repetitions",
                },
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
