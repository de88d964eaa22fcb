//! Rules and macros, and their alternatives.

use gramlens_grammar::source::{Action, Alternative, Attributes, ExprKind, NameId, NameKind, Role, Rule, RuleKind};
use gramlens_grammar::{Code, Severity, Span};

use super::Reader;
use super::attributes::{Attribute, Tiers};
use crate::generators::parser::Kind;
use crate::text::cited;

impl<'t> Reader<'t> {
    pub(super) fn rule(&mut self) {
        let start = self.token.span;
        let attributes = self.attributes();
        self.check_attributes(&attributes, &["inline", "cfg"]);
        let is_public = self.eat_text("pub");
        if is_public && self.eat_text("(") {
            self.skip_rust(")");
            self.expect_text(")");
        }
        let Some(head) = self.eat(Kind::Head).or_else(|| self.expect(Kind::Name, "the name of a rule")) else { return };
        let is_disabled = self.disables(&attributes);
        self.state.is_disabled = is_disabled;
        let (name, parameters) = (self.name_at(head.span), self.parameters());
        let value_type =
            self.eat_text(":").then(|| self.skip_rust("=").or_else(|| (self.missing("a type"), None).1)).flatten();
        let arrow = if self.expect_text("=") { self.last_word_of(1) } else { Span::at(self.last_end) };
        let (alternatives, tiers) = self.alternatives(head.span);
        self.state.parameters.clear();
        self.state.is_disabled = false;
        if is_disabled {
            return self.out.mention(name, head.span, Role::Other);
        } else if self.out.name(name).kind == NameKind::Nonterminal {
            let message = format!(
                "{} already has a rule\nhelp: put all its alternatives into one",
                cited(self.out.slice(head.span))
            );
            self.out.reject(head.span, message);
        }
        self.out.make_head(name, head.span);
        self.out.name(name).value_type = value_type;
        let is_inline = attributes.iter().any(|it| it.name == "inline");
        let kind = if is_inline && !is_public { RuleKind::Inline } else { RuleKind::Plain };
        let span = self.since(start);
        let rule = Rule { name, kind, head: head.span, arrow, span, parameters, alternatives, ..Rule::default() };
        self.out.source.starts.extend((is_public && rule.parameters.is_empty()).then_some(name));
        self.check_rule(&rule, (is_public, &attributes), &tiers);
        self.out.source.rules.push(rule);
    }

    /// The last token, which has this length.
    fn last_word_of(&self, length: usize) -> Span {
        Span::new(self.last_end - length, self.last_end)
    }

    fn check_rule(&mut self, rule: &Rule, (is_public, attributes): (bool, &[Attribute<'_>]), tiers: &Tiers) {
        let (text, is_macro) = (cited(self.out.slice(rule.head)), !rule.parameters.is_empty());
        if let Some(inline) = attributes.iter().find(|it| it.name == "inline" && is_public) {
            self.out.reject(inline.span, format!("{text} is `pub`, so it cannot be inlined"));
        } else if is_public && is_macro {
            self.out.reject(rule.head, format!("{text} is a macro, so it cannot be `pub`"));
        } else if is_macro && tiers.levels.iter().any(|&level| level != tiers.levels[0]) {
            self.out.reject(rule.head, format!("{text} is a macro, so it cannot have several levels of precedence"));
        }
        self.check_tiers(tiers);
        let has_code =
            |it: &Alternative| it.action.as_ref().is_some_and(|it| !self.out.slice(it.span).starts_with("=>@"));
        if !is_macro && self.out.source.name(rule.name).value_type.is_none() && rule.alternatives.iter().all(has_code) {
            let message = format!(
                "{text} needs a type, since LALRPOP infers none from an action\nhelp: write `{}: Type = …`",
                self.out.excerpt(rule.head)
            );
            self.out.report(Code::ValueType, Severity::Error, rule.head, message);
        }
    }

    fn parameters(&mut self) -> Vec<NameId> {
        let mut parameters = Vec::new();
        if self.is_at_arguments() {
            self.advance();
            while let Some(word) = self.eat(Kind::Name) {
                let text = self.out.slice(word.span);
                let parameter = self.out.source.add_name(text, NameKind::Parameter);
                self.out.mention(parameter, word.span, Role::Definition);
                if self.state.parameters.insert(text, parameter).is_some() {
                    self.out.reject(word.span, format!("the macro already has a parameter {}", cited(text)));
                }
                parameters.push(parameter);
                if !self.eat_text(",") {
                    break;
                }
            }
            self.expect_text(">");
        }
        parameters
    }

    fn alternatives(&mut self, head: Span) -> (Vec<Alternative>, Tiers) {
        let (mut all, mut disabled, mut tiers) = (Vec::new(), Vec::new(), Tiers::default());
        let has_braces = self.eat_text("{");
        while !(has_braces && (self.text() == "}" || self.is_at_item() && self.text() != "#")) {
            let is_first = all.is_empty();
            match self.alternative(is_first, &mut tiers) {
                (alternative, false) => all.push(alternative),
                (alternative, true) => disabled.push(alternative.span),
            }
            if !has_braces || !self.eat_text(",") || self.token.kind == Kind::End {
                break;
            }
            self.out.recovering = false;
        }
        if has_braces && !self.eat_text("}") {
            self.missing(if self.out.text[..self.last_end].ends_with([',', '{']) { "a `}`" } else { "a `,` or a `}`" });
        }
        let is_ended = if has_braces { self.eat(Kind::Semicolon) } else { self.expect(Kind::Semicolon, "a `;`") };
        self.out.recovering &= is_ended.is_none();
        if all.is_empty() {
            // Such an alternative takes part in no conflict.
            all.push(Alternative { span: head, broken: true, ..Alternative::default() });
        }
        all[0].annotations.extend(disabled);
        (all, tiers)
    }

    /// Also gives whether `#[cfg]` switches it off.
    fn alternative(&mut self, is_first: bool, tiers: &mut Tiers) -> (Alternative, bool) {
        let (opening, first) = (self.last_end, self.token.span);
        let attributes = self.attributes();
        self.check_attributes(&attributes, &["precedence", "assoc", "cfg"]);
        let (is_disabled, was_disabled) = (self.disables(&attributes), self.state.is_disabled);
        self.state.is_disabled |= is_disabled;
        let tier = (!is_disabled).then(|| self.tier(&attributes, is_first, tiers)).flatten();
        let mut alternative = Alternative { items: self.symbols(), ..Alternative::default() };
        let condition = self.eat_text("if").then(|| self.condition()).flatten();
        alternative.action = self.eat(Kind::Code).map(|code| Action { span: code.span, references: Vec::new() });
        if alternative.items.is_empty() && alternative.action.is_none() && self.is_after_alternative() {
            self.missing("an alternative");
        }
        while !self.is_after_alternative() {
            self.unexpected(match self.text() {
                "|" => "help: LALRPOP writes alternatives as `{ a, b }`",
                text if text.starts_with('\'') => "help: write a literal in double quotes",
                _ => "note: an alternative holds symbols, and then `=>` and its action",
            });
            alternative.items.extend(self.symbols());
        }
        self.state.is_disabled = was_disabled;
        alternative.span = self.since_or(first, opening);
        alternative.broken = self.out.recovering;
        alternative.annotations = attributes.iter().map(|it| it.span).collect();
        alternative.attributes = (tier.is_some() || condition.is_some()).then(|| Attributes { condition, tier }.into());
        if let [only] = &alternative.items[..]
            && only.label.is_none()
            && matches!(&only.kind, ExprKind::Group(members) if members[0].items.is_empty())
        {
            alternative.empty_mark = alternative.items.pop().map(|it| it.span);
        }
        if !alternative.broken {
            self.check_labels(
                &alternative.items,
                alternative.action.is_none().then_some("its alternative needs an action"),
            );
        }
        (alternative, is_disabled)
    }

    fn is_after_alternative(&self) -> bool {
        matches!(self.token.kind, Kind::Semicolon | Kind::End) || matches!(self.text(), "," | "}") || self.is_at_item()
    }
}
