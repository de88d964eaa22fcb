//! The working of a rewrite, as a textbook shows it.

use gramlens_grammar::source::NameId;

use super::{Alternative, Editor, Element, ElementKind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub rule: String,
    pub action: String,
    pub before: String,
    /// Such as `α = + T`.
    pub parts: Vec<String>,
    /// The rule, and the new ones.
    pub after: Vec<String>,
}

/// A rule as it was before a step.
pub(crate) struct Before {
    rule: NameId,
    text: String,
    names: usize,
}

impl Editor<'_> {
    /// Without actions and labels.
    pub(crate) fn shown(&self, elements: &[Element]) -> String {
        let shown = |element: &Element| match &element.kind {
            ElementKind::Name(name) => Some(self.text(*name).to_owned()),
            ElementKind::Group(inner) => Some(format!("( {} )", self.shown_choice(inner))),
            ElementKind::Repeat { body, min: 0, max: Some(1) } => Some(format!("[ {} ]", self.shown_choice(body))),
            ElementKind::Repeat { body, min: 0, max: None } => Some(format!("{{ {} }}", self.shown_choice(body))),
            ElementKind::Repeat { body, min, max } => Some(format!(
                "( {} ){{{min},{}}}",
                self.shown_choice(body),
                max.map(|max| max.to_string()).unwrap_or_default()
            )),
            ElementKind::Opaque(_) => element.spelling.map(|span| self.source.slice(span).to_owned()),
            ElementKind::MidRule { .. } => None,
        };
        Some(elements.iter().filter_map(shown).collect::<Vec<_>>().join(" "))
            .filter(|it| !it.is_empty())
            .unwrap_or("ε".to_owned())
    }

    fn shown_choice(&self, alternatives: &[Alternative]) -> String {
        alternatives.iter().map(|alternative| self.shown(&alternative.elements)).collect::<Vec<_>>().join(" | ")
    }

    pub(crate) fn shown_rule(&self, rule: NameId, alternatives: &[Alternative]) -> String {
        match alternatives {
            [] => format!("{} is removed", self.text(rule)),
            _ => format!("{} → {}", self.text(rule), self.shown_choice(alternatives)),
        }
    }

    /// `α = x`, or `α₁ = x` and `α₂ = y`.
    pub(crate) fn shown_parts<'e>(
        &self,
        letter: char,
        parts: impl ExactSizeIterator<Item = &'e [Element]>,
    ) -> Vec<String> {
        let subscript = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
        let is_one = parts.len() == 1;
        let index =
            |at: usize| (at + 1).to_string().chars().filter_map(subscript).filter(|_| !is_one).collect::<String>();
        parts.enumerate().map(|(at, part)| format!("{letter}{} = {}", index(at), self.shown(part))).collect()
    }

    /// `None` unless the working is wanted.
    pub(crate) fn before_step(&self, rule: NameId) -> Option<Before> {
        self.before_step_from(rule, self.alternatives(rule))
    }

    pub(crate) fn before_step_from(&self, rule: NameId, alternatives: &[Alternative]) -> Option<Before> {
        self.steps.as_ref().map(|_| Before {
            rule,
            text: self.shown_rule(rule, alternatives),
            names: self.definitions.len(),
        })
    }

    /// A step that has changed the rule, with the rules that it made.
    pub(crate) fn record(&mut self, before: Option<Before>, action: &str, parts: impl FnOnce(&Self) -> Vec<String>) {
        let Some(Before { rule, text, names }) = before else { return };
        let made = self.names().skip(names).filter(|&name| !self.alternatives(name).is_empty());
        let after = [rule].into_iter().chain(made).map(|name| self.shown_rule(name, self.alternatives(name))).collect();
        self.record_step(Step {
            rule: self.text(rule).to_owned(),
            action: action.to_owned(),
            before: text,
            parts: parts(self),
            after,
        });
    }

    pub(crate) fn record_step(&mut self, step: Step) {
        self.steps.iter_mut().filter(|_| step.after[0] != step.before).for_each(|steps| steps.push(step.clone()));
    }
}
