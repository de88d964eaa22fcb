//! The rules of a CUP file.

use gramlens_grammar::Span;
use gramlens_grammar::source::{Action, Alternative, Expr, ExprKind, NameId, NameKind, PrecedenceMark, Role, Rule};

use super::{Reader, Section};
use crate::generators::labels::Labels;
use crate::generators::parser::Kind;

impl Reader<'_> {
    pub(super) fn rule(&mut self) {
        self.out.recovering &= self.token.kind != Kind::Head;
        let head = self.advance().span;
        self.enter(Section::Rules, head);
        let arrow = self.expect(Kind::Arrow, "a `::=`").map(|arrow| arrow.span);
        let name = self.out.intern(self.out.slice(head));
        if self.out.name(name).kind == NameKind::Undefined && arrow.is_some() && !self.out.is_excused(head) {
            let text = self.out.excerpt(head);
            let message = format!("`{text}` is not declared\nhelp: add `non terminal {text};`");
            // CUP only warns of the rule, and drops it; but it rejects a use.
            if self.state.undeclared.contains(&name) || self.out.source.rules.is_empty() {
                self.out.reject(head, message);
            } else {
                self.out.warn(head, message);
            }
        }
        self.out.make_head(name, head);
        let mut alternatives = vec![self.alternative(name)];
        alternatives[0].broken |= arrow.is_none();
        while self.eat_bar() {
            alternatives.push(self.alternative(name));
        }
        self.expect(Kind::Semicolon, "a `;`");
        let (arrow, span) = (arrow.unwrap_or(Span::at(head.end as usize)), self.since(head));
        self.out.source.rules.push(Rule { name, head, arrow, span, alternatives, ..Rule::default() });
    }

    fn alternative(&mut self, rule: NameId) -> Alternative {
        let (opening, first) = (self.last_end, self.token.span);
        let mut alternative = Alternative::default();
        let mut labels = Labels::new(self.out.text, Some("RESULT"), &[]);
        loop {
            match self.token.kind {
                Kind::Bar | Kind::Semicolon | Kind::Head | Kind::End => break,
                Kind::Keyword if self.text() == "%prec" => self.precedence_mark(&mut alternative),
                Kind::Keyword => break,
                Kind::Name => {
                    self.make_mid_rule(&mut alternative, rule);
                    let item = self.item(&mut alternative.broken);
                    labels.add(alternative.items.len(), &item);
                    alternative.items.push(item);
                }
                Kind::Code => {
                    // Actions in a row are one action.
                    let span = self.advance().span;
                    let action = alternative.action.get_or_insert(Action { span, references: Vec::new() });
                    action.span = action.span.join(span);
                    action.references.extend(labels.references(span));
                }
                _ => {
                    self.unexpected(
                        "note: an alternative holds names, each with an optional `:label`, and `{: code :}`",
                    );
                    alternative.broken = true;
                }
            }
        }
        alternative.span = self.since_or(first, opening);
        alternative
    }

    fn item(&mut self, broken: &mut bool) -> Expr {
        let span = self.advance().span;
        let name = self.out.mentioned(span, Role::Use);
        if self.out.name(name).kind == NameKind::Undefined {
            self.state.undeclared.insert(name);
        }
        let colon = self.token.span;
        let label = self.eat_text(":").then(|| {
            *broken |= self.expect(Kind::Name, "a label").is_none();
            self.since(colon)
        });
        Expr { span, label, kind: ExprKind::Name(name) }
    }

    fn make_mid_rule(&mut self, alternative: &mut Alternative, rule: NameId) {
        let Some(action) = alternative.action.take() else { return };
        let name = self.out.add_mid_rule(&format!("NT${}", self.state.mid_rules));
        self.state.mid_rules += 1;
        self.out.name(name).value_type = self.out.name(rule).value_type;
        alternative.items.push(Expr::new(action.span, ExprKind::MidRule { name, action: Box::new(action) }));
    }

    fn precedence_mark(&mut self, alternative: &mut Alternative) {
        let keyword = self.advance().span;
        let Some(name) = self.expect(Kind::Name, "a terminal") else { return alternative.broken = true };
        let span = Some(self.since(keyword));
        alternative.precedence_mark =
            self.token_at(name.span, Role::PrecedenceMark).map(|token| PrecedenceMark { token, span });
        if matches!(self.token.kind, Kind::Name | Kind::Code) {
            self.error(self.since(keyword), "`%prec` must be the last thing in its alternative, after the action");
        }
    }
}
