//! How semantic values get from one rule to another.

use gramlens_grammar::source::{ActionStyle, NameId, Rule, Target};
use gramlens_grammar::{Lists, RulePrecedence};

use super::{Alternative, Code, Editor, Element, ElementKind, Label, Piece, Value, load};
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

    /// An action of the alternative makes a value.
    pub(crate) fn makes_value(&self, alternative: &Alternative) -> bool {
        alternative.sets_result() || self.action_style().unit.is_some() && !alternative.is_bare()
    }

    /// Gives an alternative the action that forwards the value of the element at `index`, in place of any other.
    pub(crate) fn forward(&self, alternative: &mut Alternative, index: usize) {
        let style = self.action_style();
        let Some((before, after)) = style.forward.0.split_once("{}") else { return };
        let mut value = Value::numbered(Target::Item(index as i32 + 1));
        if let Some((opening, closing)) = style.labelled.and_then(|labelled| labelled.0.split_once("{}")) {
            alternative.elements[index].label = Some(Label { before: opening.to_owned(), after: closing.to_owned() });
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
        alternative.action = Some(Code { pieces, gap: None });
        alternative.head_label = style.head_label.to_owned();
    }

    /// As [`Self::forward`], in `rule`. One that has no type may name the same in each action, as `$<type>$`.
    pub(crate) fn forward_in(&self, rule: NameId, alternative: &mut Alternative, index: usize) {
        self.forward(alternative, index);
        let results = self.alternatives(self.ancestor(rule)).iter().flat_map(|it| &it.action).flat_map(Code::values);
        let mut sigils = results.filter(|it| it.target == Target::Result && !it.is_location).map(|it| &it.sigil);
        if let Some(sigil) = sigils.next().filter(|first| first.contains('<') && self.type_of(rule).is_none())
            && sigils.all(|other| other == sigil)
        {
            alternative.action.iter_mut().flat_map(Code::values_mut).for_each(|value| value.sigil = sigil.clone());
        }
    }

    /// A value is wanted if it has a type or an action reads it, or if it becomes such a value by standing first.
    fn wanted_values(&self) -> Vec<bool> {
        let (mut wanted, mut passed_on) = (Vec::new(), Lists::default());
        for (name, definition) in self.names().zip(&self.definitions) {
            wanted.extend(definition.value_type.map(|_| name));
            passed_on.push(self.alternatives(name).iter().filter_map(|alternative| Some(alternative.first_name()?.0)));
            for alternative in self.alternatives(name) {
                wanted.extend(alternative.values().filter_map(|value| match value.target {
                    Target::Item(number) => alternative.element_numbered(number)?.name(),
                    _ => None,
                }));
            }
        }
        let mut is_wanted = vec![false; self.definitions.len()];
        super::reach(&passed_on, &wanted, &mut is_wanted);
        is_wanted
    }

    pub(super) fn has_type_of(&self, element: &Element, rule: NameId) -> bool {
        match &element.kind {
            ElementKind::Name(name) => self.type_of(*name) == self.type_of(rule),
            ElementKind::MidRule { tag, .. } => tag.trim() == self.tag_of(rule),
            _ => false,
        }
    }

    /// Spells out that the first element's value is the result, before that element loses its place.
    pub(crate) fn spell_out_result(&self, rule: NameId, alternative: &mut Alternative) {
        let is_assigned = alternative.action.as_ref().is_some_and(Code::assigns_result);
        let written = self.ancestor(rule).index();
        let is_wanted = self.definitions[written].value_type.is_some()
            || self.wanted_values.get_or_init(|| self.wanted_values())[written];
        if !self.action_style().passes_first_value
            || is_assigned
            || !is_wanted
            || !alternative.elements.first().is_some_and(|first| self.has_type_of(first, rule))
        {
            return;
        }
        let own = alternative.action.take().filter(|code| !code.is_blank());
        self.forward_in(rule, alternative, 0);
        if let (Some(own), Some(forward)) = (own, &mut alternative.action) {
            forward.append(own);
        }
    }

    /// The alternative that is just another rule, and has its value if `has_value`.
    pub(crate) fn pass_to(&self, rule: NameId, has_value: bool) -> Alternative {
        let mut alternative = Alternative::of([rule.into()]);
        if has_value && !self.action_style().passes_first_value {
            self.forward(&mut alternative, 0);
        }
        alternative
    }

    pub(crate) fn has_value(&self, rule: NameId) -> bool {
        self.alternatives(rule).iter().any(|alternative| self.makes_value(alternative))
    }

    /// Renumbers code that moves into a rule of its own, which is used right after `prefix`.
    pub(crate) fn reach_under(&self, rule: NameId, code: &mut Code, prefix: &[Element]) -> RewriteResult {
        for value in code.values_mut() {
            let Target::Item(number) = &mut value.target else { continue };
            if *number <= prefix.len() as i32 {
                if self.action_style().type_tag.is_none() {
                    return Err(self.bad_actions(rule, "an action uses a symbol that would be in another rule"));
                }
                let element = usize::try_from(*number - 1).ok().map(|index| &prefix[index]);
                if let Some(element) = element.filter(|_| value.sigil == "$") {
                    value.sigil += &match &element.kind {
                        ElementKind::Name(name) => self.tag_of(*name),
                        ElementKind::MidRule { tag, .. } => tag.trim().to_owned(),
                        _ => String::new(),
                    };
                }
            }
            *number -= prefix.len() as i32;
        }
        Ok(())
    }

    /// The rules with an action that reaches under its own symbols, as `$0` does, and those that begin with one.
    pub(super) fn inheriting_rules(&self) -> Vec<bool> {
        let source = self.source;
        let reaches_under = |rule: &&Rule| {
            let mut references =
                rule.alternatives.iter().flat_map(|it| it.actions()).flat_map(|(it, _)| &it.references);
            references.any(|it| matches!(it.target, Target::Item(..=0)))
        };
        let rules = source.rules.iter().filter(|rule| load::is_editable(source, rule));
        let readers: Vec<NameId> = rules.clone().filter(reaches_under).map(|rule| rule.name).collect();
        let beginnings = rules.flat_map(|rule| {
            rule.alternatives.iter().filter_map(|it| Some((it.items.first()?.as_name()?.index(), rule.name.0)))
        });
        let mut inherits = vec![false; self.definitions.len()];
        if !readers.is_empty() {
            super::reach(&Lists::grouped(inherits.len(), beginnings), &readers, &mut inherits);
        }
        inherits
    }

    /// In these changed rules, each rule that inherits a value needs the same symbol before it as ever.
    pub(crate) fn keep_inherited_values(&self, changed: impl Iterator<Item = NameId>) -> RewriteResult {
        for elements in changed.flat_map(|rule| self.alternatives(rule)).map(|alternative| &alternative.elements) {
            for (index, element) in elements.iter().enumerate() {
                let (Some(name), Some(place)) = (element.name(), element.place) else { continue };
                let before = index.checked_sub(1).and_then(|index| elements[index].place);
                if self.inherits.get(name.index()) == Some(&true) && place.after != before.map(|it| it.span.end) {
                    return Err(
                        self.bad_actions(name, "an action reads the symbol before the rule, which would change")
                    );
                }
            }
        }
        Ok(())
    }

    /// Marks a changed alternative with the precedence that it had, if its tokens no longer give it that.
    pub(crate) fn keep_precedence(&self, old: &Alternative, new: &mut Alternative) {
        if let Some(token) = self.precedence_token(old).filter(|&token| self.precedence_token(new) != Some(token)) {
            new.precedence_mark = Some(token);
        }
    }

    /// The token that gives an alternative its precedence, if that token has one.
    pub(crate) fn precedence_token(&self, alternative: &Alternative) -> Option<NameId> {
        let has_precedence =
            |token: &NameId| self.source.names.get(token.index()).is_some_and(|it| it.precedence.is_some());
        let choices_are_symbols = self.source.conventions.choices_are_symbols;
        let names = alternative.elements.iter().flat_map(|element| {
            let choices = element.inner().iter().filter(|_| choices_are_symbols);
            element.name().into_iter().chain(choices.filter_map(Alternative::first_name))
        });
        let mut tokens = names.filter(|&name| self.is_token(name));
        let implied = match self.source.conventions.rule_precedence {
            RulePrecedence::LastToken => tokens.next_back(),
            RulePrecedence::FirstTokenWithPrecedence => tokens.find(has_precedence),
            RulePrecedence::ExplicitOnly => None,
        };
        alternative.precedence_mark.or(implied).filter(has_precedence)
    }
}
