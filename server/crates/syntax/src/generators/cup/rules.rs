//! The rules of a CUP file.

use gramlens_grammar::Span;
use gramlens_grammar::source::{
    Action, Alternative, Expr, ExprKind, NameId, NameKind, PrecedenceMark, Role, Rule, RuleKind,
};

use super::{Reader, Section, java, lexer};
use crate::generators::labels::Labels;
use crate::generators::parser::Kind;

/// The symbols and actions that CUP has room for in one alternative.
const LONGEST_ALTERNATIVE: usize = 200;

impl Reader<'_> {
    pub(super) fn rule(&mut self) {
        self.out.recovering &= self.token.kind != Kind::Head;
        let head = self.advance().span;
        self.enter(Section::Rules, head);
        let arrow = self.expect(Kind::Arrow, "a `::=`").map(|arrow| arrow.span);
        let name = self.out.intern(self.out.slice(head));
        if lexer::is_reserved(self.out.slice(head)) && self.out.name(name).kind == NameKind::Undefined {
            self.out.reject(
                head,
                format!("`{}` is a reserved word of CUP, so it cannot have a rule", self.out.slice(head)),
            );
        } else if self.out.name(name).kind == NameKind::Undefined && arrow.is_some() && !self.out.is_excused(head) {
            self.state.undeclared_heads.push((name, head));
        }
        let kind = if self.out.name(name).kind == NameKind::Terminal {
            let text = self.out.excerpt(head);
            let help = "help: if the rule is meant, declare the name with `non terminal` instead";
            self.out.warn(head, format!("`{text}` is a terminal, so CUP ignores this rule\n{help}"));
            self.out.mention(name, head, Role::Other);
            // Such a rule is there for navigation, and is not analysed.
            RuleKind::Lexical
        } else {
            self.out.make_head(name, head);
            RuleKind::Plain
        };
        let mut alternatives = vec![self.alternative(name)];
        alternatives[0].broken |= arrow.is_none();
        while self.eat_bar() {
            alternatives.push(self.alternative(name));
        }
        self.expect(Kind::Semicolon, "a `;`");
        let (arrow, span) = (arrow.unwrap_or(Span::at(head.end as usize)), self.since(head));
        self.out.source.rules.push(Rule { name, kind, head, arrow, span, alternatives, ..Rule::default() });
    }

    fn alternative(&mut self, rule: NameId) -> Alternative {
        let (opening, first) = (self.last_end, self.token.span);
        let mut alternative = Alternative::default();
        let mut labels = Labels::new(self.out.text, Some("RESULT"), &[]);
        let mut length = 0;
        loop {
            length += usize::from(matches!(self.token.kind, Kind::Name | Kind::Code));
            if length == LONGEST_ALTERNATIVE + 1 && matches!(self.token.kind, Kind::Name | Kind::Code) {
                let message = format!("CUP allows at most {LONGEST_ALTERNATIVE} symbols and actions in an alternative");
                self.out.reject(self.token.span, message + "\nhelp: move some of them into a rule of their own");
            }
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
        let colon = self.token.span;
        let label = self.eat_text(":").then(|| {
            if java::is_keyword(self.text()) {
                let message = format!("`{}` is a reserved word of CUP, so it cannot be a label", self.text());
                self.out.reject(self.token.span, message);
            }
            *broken |= self.expect(Kind::Name, "a label").is_none();
            self.since(colon)
        });
        Expr { span, label, kind: ExprKind::Name(name) }
    }

    fn make_mid_rule(&mut self, alternative: &mut Alternative, rule: NameId) {
        let Some(action) = alternative.action.take() else { return };
        if self.out.name(rule).kind == NameKind::Terminal {
            return alternative.items.push(Expr::new(action.span, ExprKind::Inert));
        }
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
        } else if self.text() == "%prec" {
            self.error(self.token.span, "an alternative can have only one `%prec`");
        }
    }
}
