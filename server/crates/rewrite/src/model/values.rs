//! How semantic values get from one rule to another.

use gramlens_grammar::source::{ActionStyle, NameId, Target};
use gramlens_grammar::{Lists, RulePrecedence};

use super::{Choice, Code, Editor, Label, Part, PartKind, Piece, Value};
use crate::RewriteResult;

/// The label in [`ActionStyle::labelled`].
const LABEL: &str = "v";

impl Editor<'_> {
    pub(crate) fn action_style(&self) -> ActionStyle {
        self.source.style.actions.unwrap_or_default()
    }

    pub(crate) fn type_of(&self, name: NameId) -> Option<&str> {
        self.definitions[name.index()].value_type.map(|span| self.source.slice(span))
    }

    /// `<type>`, or nothing for a symbol that has none.
    pub(crate) fn tag_of(&self, name: NameId) -> String {
        self.action_style().type_tag.zip(self.type_of(name)).map(|(tag, text)| tag.fill(text)).unwrap_or_default()
    }

    /// An action of the choice makes a value.
    pub(crate) fn makes_value(&self, choice: &Choice) -> bool {
        choice.sets_result() || self.action_style().unit.is_some() && !choice.is_bare()
    }

    /// Gives a choice the action that hands on the value of the part at `index`, in place of any other.
    pub(crate) fn forward(&self, choice: &mut Choice, index: usize) {
        let style = self.action_style();
        let Some((before, after)) = style.forward.0.split_once("{}") else { return };
        let mut value = Value::numbered(Target::Item(index as i32 + 1));
        if let Some((opening, closing)) = style.labelled.and_then(|labelled| labelled.0.split_once("{}")) {
            choice.parts[index].label = Some(Label { before: opening.to_owned(), after: closing.to_owned() });
            value = Value { sigil: String::new(), key: LABEL.into(), written: LABEL.into(), ..value };
        }
        // The sigil is printed with the reference.
        let without_sigil = |text: &str| Piece::Text(text.trim_end_matches('$').to_owned());
        let mut pieces = match before.split_once(style.result).filter(|_| !style.result.is_empty()) {
            Some((opening, assignment)) => {
                let result = Value { target: Target::Result, written: style.result.into(), ..value.clone() };
                vec![Piece::Text(opening.into()), Piece::Value(result), without_sigil(assignment)]
            }
            None => vec![without_sigil(before)],
        };
        pieces.extend([Piece::Value(value), Piece::Text(after.to_owned())]);
        choice.action = Some(Code { pieces, gap: None });
        choice.head_label = style.head_label.to_owned();
    }

    /// A value is wanted if it has a type or an action reads it, or if it becomes such a value by standing first.
    fn wanted_values(&self) -> Vec<bool> {
        let (mut wanted, mut passed_on) = (Vec::new(), Lists::default());
        for (name, definition) in self.names().zip(&self.definitions) {
            wanted.extend(definition.value_type.map(|_| name));
            passed_on.push(definition.choices.iter().filter_map(|choice| Some(choice.first_name()?.0)));
            for choice in &definition.choices {
                wanted.extend(choice.values().filter_map(|value| match value.target {
                    Target::Item(number) => choice.part_numbered(number)?.name(),
                    _ => None,
                }));
            }
        }
        let mut is_wanted = vec![false; self.definitions.len()];
        super::reach(&passed_on, &wanted, &mut is_wanted);
        is_wanted
    }

    /// Spells out that the first part's value is the result, before that part loses its place.
    pub(crate) fn spell_out_result(&self, rule: NameId, choice: &mut Choice) {
        let is_fit = |first: &Part| match &first.kind {
            PartKind::Name(name) => self.type_of(*name) == self.type_of(rule),
            PartKind::MidRule { tag, .. } => tag.trim() == self.tag_of(rule),
            _ => false,
        };
        let is_assigned = choice.action.as_ref().is_some_and(Code::assigns_result);
        let is_wanted = self.wanted_values.get_or_init(|| self.wanted_values())[self.ancestor(rule).index()];
        if !self.action_style().passes_first_value
            || is_assigned
            || !is_wanted
            || !choice.parts.first().is_some_and(is_fit)
        {
            return;
        }
        let own = choice.action.take().filter(|code| !code.is_blank());
        self.forward(choice, 0);
        if let (Some(own), Some(forward)) = (own, &mut choice.action) {
            forward.go_on_with(own);
        }
    }

    /// The choice that is just another rule, and has its value if `has_value`.
    pub(crate) fn pass_to(&self, rule: NameId, has_value: bool) -> Choice {
        let mut choice = Choice::of([rule.into()]);
        if has_value && !self.action_style().passes_first_value {
            self.forward(&mut choice, 0);
        }
        choice
    }

    pub(crate) fn has_value(&self, rule: NameId) -> bool {
        self.choices(rule).iter().any(|choice| self.makes_value(choice))
    }

    /// Renumbers code that moves into a rule of its own, which is used right after `prefix`.
    pub(crate) fn reach_under(&self, rule: NameId, code: &mut Code, prefix: &[Part]) -> RewriteResult {
        for value in code.values_mut() {
            let Target::Item(number) = &mut value.target else { continue };
            if *number <= prefix.len() as i32 {
                if self.action_style().type_tag.is_none() {
                    return Err(self.bad_actions(rule, "an action uses a symbol that would be in another rule"));
                }
                let part = usize::try_from(*number - 1).ok().map(|index| &prefix[index]);
                if let Some(part) = part.filter(|_| value.sigil == "$") {
                    value.sigil += &match &part.kind {
                        PartKind::Name(name) => self.tag_of(*name),
                        PartKind::MidRule { tag, .. } => tag.trim().to_owned(),
                        _ => String::new(),
                    };
                }
            }
            *number -= prefix.len() as i32;
        }
        Ok(())
    }

    /// Marks a changed choice with the level that it had, if its tokens no longer give it that.
    pub(crate) fn keep_level(&self, old: &Choice, new: &mut Choice) {
        if let Some(level) = self.precedence_token(old).filter(|&level| self.precedence_token(new) != Some(level)) {
            new.level = Some(level);
        }
    }

    /// The token that gives a choice its level, if that token has one.
    pub(crate) fn precedence_token(&self, choice: &Choice) -> Option<NameId> {
        let is_ranked = |token: &NameId| self.source.names.get(token.index()).is_some_and(|it| it.precedence.is_some());
        let mut tokens = choice.parts.iter().filter_map(Part::name).filter(|&name| self.is_token(name));
        let implied = match self.source.conventions.rule_precedence {
            RulePrecedence::LastToken => tokens.next_back(),
            RulePrecedence::FirstTokenWithPrecedence => tokens.find(is_ranked),
            RulePrecedence::ExplicitOnly => None,
        };
        choice.level.or(implied).filter(is_ranked)
    }
}
