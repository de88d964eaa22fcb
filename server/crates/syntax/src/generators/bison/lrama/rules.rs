//! `%rule`, and the uses of such rules: `list(x)`, `x?`, `x*` and `x+`.

use gramlens_grammar::limits::NESTING;
use gramlens_grammar::source::{Alternative, Expr, ExprKind, NameId, NameKind, Role, Rule, RuleKind};
use gramlens_grammar::{Code, Severity, Span};

use crate::generators::bison::Reader;
use crate::generators::parser::{Kind, Token};

impl<'t> Reader<'t> {
    pub(in crate::generators::bison) fn parameterized_rule(&mut self) {
        self.lrama().has_options = true;
        let keyword = self.advance().span;
        let kind = if self.eat_text("%inline") { RuleKind::Inline } else { RuleKind::Plain };
        let Some(head) = self.eat(Kind::Head).or_else(|| self.expect(Kind::Name, "the name of a rule")) else {
            return self.abandon_declaration();
        };
        let text = self.out.slice(head.span);
        let parameters = if head.kind == Kind::Name { self.rule_parameters() } else { Vec::new() };
        let name = if parameters.is_empty() { self.named(head.span) } else { self.callee(text, parameters.len()) };
        self.out.make_head(name, head.span);
        let arrow = if head.kind == Kind::Head {
            if kind == RuleKind::Plain {
                self.out
                    .reject(head.span, format!("a `%rule` must have parameters, as in `{text}(X)`, or be `%inline`"));
            }
            head.arrow
        } else {
            if self.token.kind == Kind::Tag && kind == RuleKind::Plain {
                self.out.name(name).value_type = Some(self.value_type());
            }
            self.expect(Kind::Arrow, "a `:`").map_or(Span::at(self.last_end), |arrow| arrow.span)
        };
        self.alternatives(
            Rule { name, kind, head: head.span, arrow, parameters, ..Rule::default() },
            self.out.recovering,
        );
        if let Some(rule) = self.out.source.rules.last_mut() {
            rule.span.start = keyword.start;
        }
        self.lrama().parameters = Default::default();
    }

    fn rule_parameters(&mut self) -> Vec<NameId> {
        let mut parameters = Vec::new();
        self.expect_text("(");
        while let Some(Token { span, .. }) = self.expect(Kind::Name, "the name of a parameter") {
            let text = self.out.slice(span);
            let id = self.out.source.add_name(text, NameKind::Parameter);
            self.lrama().parameters.insert(text, id);
            self.out.mention(id, span, Role::Definition);
            parameters.push(id);
            if !self.eat_text(",") {
                break;
            }
        }
        self.expect_text(")");
        parameters
    }

    fn callee(&mut self, text: &'t str, arguments: usize) -> NameId {
        let (source, lrama) = (&mut *self.out.source, self.state.lrama.get_or_insert_default());
        *lrama.callees.entry((text, arguments)).or_insert_with(|| source.add_name(text, NameKind::Undefined))
    }

    /// `first` is its first token, which has been taken.
    pub(in crate::generators::bison) fn lrama_item(&mut self, first: Token, alternative: &mut Alternative) {
        let was_recovering = self.out.recovering;
        let mut item = self.application(first, 0);
        let is_symbol = item.as_name().is_some() && first.label.is_none();
        let shorthand =
            [("?", "option"), ("*", "list"), ("+", "nonempty_list")].into_iter().find(|it| it.0 == self.text());
        if let Some((_, rule)) = shorthand.filter(|_| is_symbol) {
            self.advance();
            item = Expr::new(
                self.since(first.span),
                ExprKind::Call { callee: self.callee(rule, 1), arguments: vec![item] },
            );
        }
        item.label = first.label.or_else(|| self.eat(Kind::Label).map(|label| label.span));
        if self.token.kind == Kind::Tag && item.as_name().is_none() {
            self.value_type();
            // A label before the type lies within the span.
            (item.span, item.label) = (self.since(first.span), None);
        }
        alternative.broken |= self.out.recovering && !was_recovering;
        alternative.items.push(item);
    }

    /// A symbol, or a rule with its arguments.
    fn application(&mut self, first: Token, depth: usize) -> Expr {
        let text = self.out.slice(first.span);
        if first.kind != Kind::Name || first.label.is_some() || self.text() != "(" || depth > NESTING.most {
            let parameter = self.lrama().parameters.get(text).copied();
            parameter.inspect(|&id| self.out.mention(id, first.span, Role::Use));
            return Expr::new(first.span, ExprKind::Name(parameter.unwrap_or_else(|| self.symbol(first, Role::Use))));
        }
        if depth == NESTING.most && !std::mem::replace(&mut self.out.recovering, true) {
            self.out.report(Code::LimitExceeded, Severity::Error, first.span, format!("this rule exceeds {NESTING}"));
        }
        let mut arguments = Vec::new();
        while arguments.is_empty() && self.eat_text("(") || self.eat_text(",") {
            if !self.is_at_symbol() {
                self.missing("a symbol");
                break;
            }
            let token = self.advance();
            arguments.push(self.application(token, depth + 1));
        }
        if matches!(self.text(), "?" | "*" | "+") {
            self.unexpected("help: in an argument, write `option(x)`, `list(x)` or `nonempty_list(x)`");
        }
        self.expect_text(")");
        let callee = self.callee(text, arguments.len());
        self.out.mention(callee, first.span, Role::Use);
        Expr::new(self.since(first.span), ExprKind::Call { callee, arguments })
    }

    pub(in crate::generators::bison) fn note_lrama_mark(&mut self, token: NameId, span: Span) {
        if self.out.name(token).precedence.is_none() {
            self.lrama().unknown_marks.push((token, span));
        }
    }

    pub(in crate::generators::bison) fn finish_lrama_alternative(
        &mut self,
        rule: &Rule,
        alternative: &mut Alternative,
    ) {
        if let Some(span) = alternative.precedence_mark.and_then(|mark| mark.span).filter(|_| !alternative.broken) {
            let before = alternative.items.partition_point(|item| item.span.start < span.start);
            let (before, after) = alternative.items.split_at(before);
            let is_action = |item: &Expr| matches!(item.kind, ExprKind::MidRule { .. });
            if !before.is_empty() && !after.iter().all(is_action) {
                self.out.reject(span, "in Lrama, `%prec` must come before or after all symbols of its alternative");
            } else if after.iter().filter(|item| is_action(item)).count() + usize::from(alternative.action.is_some())
                > 1
            {
                self.out.reject(span, "in Lrama, only one action may follow `%prec`");
            }
        }
        if rule.kind == RuleKind::Inline {
            // Lrama loses this precedence when it inlines.
            alternative.annotations.extend(alternative.precedence_mark.take().and_then(|mark| mark.span));
        }
        if rule.kind == RuleKind::Inline || !rule.parameters.is_empty() {
            // Of the actions in a `%rule`, Lrama keeps the last, and makes no rule for it.
            for item in std::mem::take(&mut alternative.items) {
                let ExprKind::MidRule { name, .. } = item.kind else {
                    alternative.items.push(item);
                    continue;
                };
                self.out.name(name).kind = NameKind::Auxiliary;
                alternative.annotations.push(item.span_with_label());
            }
        }
    }
}
