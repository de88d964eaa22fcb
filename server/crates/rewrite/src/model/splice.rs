//! One alternative put into another in place of an element, with the actions of both.

use gramlens_grammar::source::{NameId, Target};

use super::{Alternative, Code, Editor, Element, ElementKind, Piece, is_word};
use crate::RewriteResult;

/// What the value of the replaced element becomes.
enum Meaning {
    Nothing,
    /// That of an element of the inner alternative, by its index.
    Element(usize),
    Expression(Vec<Piece>),
}

impl Editor<'_> {
    /// `outer`, an alternative of `rule`, with `inner` in place of its element at `at`.
    pub(crate) fn splice(
        &self,
        rule: NameId,
        outer: &Alternative,
        at: usize,
        inner: &Alternative,
    ) -> RewriteResult<Alternative> {
        let used = outer.elements[at].name().unwrap_or(rule);
        if self.only_forwards(rule, outer, used) {
            return Ok(Alternative {
                origin: outer.origin,
                precedence_mark: outer.precedence_mark.or(inner.precedence_mark),
                ..inner.clone()
            });
        }
        if outer.is_sealed || outer.pins_first && at == 0 {
            return Err(self.bad_actions(rule, "an action depends on the positions of its symbols"));
        }
        if inner.is_indivisible() {
            return Err(self.bad_actions(used, "an action or a label works only in a rule of its own"));
        }
        let (original, mut outer, mut inner) = (outer, outer.clone(), inner.clone());
        if at == 0 && inner.sets_result() {
            self.spell_out_result(rule, &mut outer);
        }
        let has_locations = outer.values().any(|it| it.is_location && it.target == Target::Item(at as i32 + 1));
        if has_locations && inner.elements.len() != 1 {
            return Err(self.bad_actions(rule, "an action uses the location of a symbol that would be removed"));
        }
        inner.renumber(|number| number + at as i32);
        let meaning = self.dissolve_action(used, &mut inner, at, outer.refers_to(at))?;
        self.redirect_references(rule, &mut outer, at, &mut inner, meaning)?;

        let is_last = at + 1 == outer.elements.len();
        outer.precedence_mark = outer.precedence_mark.or(inner.precedence_mark.filter(|_| is_last));
        outer.elements.splice(at..=at, inner.elements);
        if outer.action.is_none() {
            self.end_with_action(used, &mut outer)?;
        }
        self.keep_precedence(original, &mut outer);
        self.tidy_labels(rule, &mut outer)?;
        Ok(outer)
    }

    /// The alternative is nothing but a use of another rule, whose value becomes its own.
    fn only_forwards(&self, rule: NameId, alternative: &Alternative, used: NameId) -> bool {
        let style = self.action_style();
        let forwards = match alternative.working_action() {
            None => style.passes_first_value || alternative.pins_first,
            Some(code) => code.pure_value(style.unit.is_some()).is_some_and(|value| only_element(&value) == Some(1)),
        };
        let has_same_type = self.type_of(rule) == self.type_of(used) || style.unit.is_some();
        forwards && has_same_type && alternative.elements.len() == 1 && alternative.annotations.is_empty()
    }

    /// Takes the final action off `inner`. What does more than name a value stays, as a mid-rule action.
    fn dissolve_action(
        &self,
        used: NameId,
        inner: &mut Alternative,
        at: usize,
        is_wanted: bool,
    ) -> RewriteResult<Meaning> {
        let style = self.action_style();
        let has_first = (style.passes_first_value || inner.pins_first) && !inner.elements.is_empty();
        // The first symbol's value would be read in its own type, and no longer in that of the rule.
        let is_retyped = has_first && self.type_of(used).is_some() && !self.has_type_of(&inner.elements[0], used);
        let implied = || match (has_first, is_wanted && is_retyped && style.passes_first_value) {
            (_, true) => {
                Err(self.bad_actions(used, "an alternative sets no value, and its first symbol has another type"))
            }
            (true, _) => Ok(Meaning::Element(0)),
            (false, _) => Ok(Meaning::Nothing),
        };
        let Some(code) = inner.action.take().filter(|code| !code.is_blank()) else { return implied() };
        let value = code.pure_value(style.unit.is_some());
        if let Some(value) = value.filter(|_| !inner.pins_first) {
            // A reference that names its type must go on doing so.
            let is_tagged = value.iter().any(|piece| matches!(piece, Piece::Value(it) if it.sigil.contains('<')));
            let number = only_element(&value).filter(|_| !is_tagged);
            return Ok(match number.and_then(|number| usize::try_from(number - 1 - at as i32).ok()) {
                Some(index) => Meaning::Element(index),
                None => Meaning::Expression(self.in_its_type(used, value)),
            });
        }
        let has_value = code.has_result();
        let can_stay = style.has_mid_rule_actions && (!has_value || style.type_tag.is_some() && code.assigns_result());
        if !can_stay || is_wanted && !has_value && !has_first {
            return Err(self.bad_actions(
                used,
                "an action does more than compute a simple value, so it cannot move to another rule",
            ));
        }
        let tag = if has_value { self.tag_of(used) } else { String::new() };
        inner.elements.push(ElementKind::MidRule { tag, code }.into());
        if has_value { Ok(Meaning::Element(inner.elements.len() - 1)) } else { implied() }
    }

    /// A whole number that was assigned to a floating-point value must not become an integer by moving.
    fn in_its_type(&self, rule: NameId, mut value: Vec<Piece>) -> Vec<Piece> {
        let [Piece::Text(text)] = &mut value[..] else { return value };
        let is_floating = |text: &str| text.split(|c| !is_word(c)).any(|word| word == "double" || word == "float");
        // A rule with no type of its own has that of all values, which is declared under one of these names.
        let types = self.type_of(rule).map_or(vec!["YYSTYPE", "type", "token_type"], |own| vec![own]);
        let names_the_type = |line: &str| line.split(|c| !is_word(c)).any(|word| types.contains(&word));
        let declarations = &self.source.text[..self.source.declarations_end as usize];
        let line_around = |(at, _)| {
            let (before, after) = declarations.split_at(at);
            let start = before.rfind([';', '\n']).map_or(0, |end| end + 1);
            &declarations[start..at + after.find([';', '\n']).unwrap_or(after.len())]
        };
        let mut lines =
            ["double", "float"].into_iter().flat_map(|word| declarations.match_indices(word)).map(line_around);
        if text.parse::<i64>().is_ok()
            && (is_floating(types[0]) || lines.any(|line| names_the_type(line) && is_floating(line)))
        {
            text.push_str(".0");
        }
        value
    }

    /// Makes the references of `outer` right for the time when the elements of `inner` stand at `at`.
    fn redirect_references(
        &self,
        rule: NameId,
        outer: &mut Alternative,
        at: usize,
        inner: &mut Alternative,
        meaning: Meaning,
    ) -> RewriteResult {
        /// Marks the references to the replaced element while the others move.
        const REPLACED: i32 = i32::MIN;
        let (own, growth) = (at as i32 + 1, inner.elements.len() as i32 - 1);
        let is_wanted = outer.values().any(|value| value.target == Target::Item(own) && !value.is_location);
        for value in outer.codes_mut().flat_map(Code::values_mut) {
            match &mut value.target {
                Target::Item(number) if *number > own => *number += growth,
                Target::Item(number) if *number == own && !value.is_location => *number = REPLACED,
                _ => {}
            }
        }
        let error = || self.bad_actions(rule, "an action needs the value of a symbol that would be removed");
        match meaning {
            _ if !is_wanted => {}
            Meaning::Nothing => return Err(error()),
            Meaning::Element(index) => {
                inner.elements[index].label = outer.elements[at].label.clone().or(inner.elements[index].label.take());
                outer.renumber(|number| if number == REPLACED { own + index as i32 } else { number });
            }
            // A label in an expression may be hidden by a variable of that name, so it cannot be replaced blindly.
            Meaning::Expression(_) if self.action_style().unit.is_some() => return Err(error()),
            Meaning::Expression(value) => {
                for code in outer.codes_mut() {
                    *code = code.substituted(Target::Item(REPLACED), &value).ok_or_else(error)?;
                }
            }
        }
        Ok(())
    }

    /// A mid-rule action that nothing follows is the final one.
    pub(crate) fn end_with_action(&self, rule: NameId, alternative: &mut Alternative) -> RewriteResult {
        match alternative.elements.pop_if(|last| last.is_mid_rule()).map(|last| last.kind) {
            Some(ElementKind::MidRule { code, .. }) if code.has_result() => {
                return Err(self.bad_actions(rule, "its value would become that of another rule"));
            }
            Some(ElementKind::MidRule { code, .. }) => alternative.action = Some(code),
            _ => {}
        }
        Ok(())
    }

    /// Drops the labels that no action uses any more, and rejects two of one name.
    pub(crate) fn tidy_labels(&self, rule: NameId, alternative: &mut Alternative) -> RewriteResult {
        if self.source.style.actions.is_none() || alternative.elements.iter().all(|element| element.label.is_none()) {
            return Ok(());
        }
        let skeleton = alternative.action.as_ref().map(Code::skeleton).unwrap_or_default();
        let mut seen: Vec<String> = Vec::new();
        for index in 0..alternative.elements.len() {
            let is_used = alternative.refers_to(index);
            let label = &mut alternative.elements[index].label;
            // A generator may make further names of a label, as `eleft` of `e`.
            let is_stem = |word: &str| ["left", "right"].iter().any(|side| skeleton.contains(&format!("{word}{side}")));
            label.take_if(|label| !is_used && !label.words().any(is_stem));
            for word in label.iter().flat_map(|label| label.words()) {
                if seen.iter().any(|earlier| earlier == word) {
                    return Err(self.bad_actions(rule, "two symbols of one alternative would have the same label"));
                }
                seen.push(word.to_owned());
            }
        }
        Ok(())
    }

    /// An alternative of `rule` for each of `inner`, in place of its element at `at`.
    pub(crate) fn distribute(
        &mut self,
        rule: NameId,
        outer: &Alternative,
        at: usize,
        inner: &[Alternative],
    ) -> RewriteResult<Vec<Alternative>> {
        self.spend(outer.size() * inner.len() + super::size(inner))?;
        inner.iter().map(|inner| self.splice(rule, outer, at, inner)).collect()
    }

    /// The alternatives that an element stands for, where it is a rule, a group or an option.
    pub(crate) fn expansions(&self, element: &Element) -> Option<Vec<Alternative>> {
        match &element.kind {
            ElementKind::Name(name) => {
                Some(self.alternatives(*name).to_vec()).filter(|alternatives| !alternatives.is_empty())
            }
            ElementKind::Group(alternatives) => Some(alternatives.clone()),
            ElementKind::Repeat { body, min: 0, max: Some(1) } => Some([&[Alternative::default()], &body[..]].concat()),
            _ => None,
        }
    }
}

/// The number of the element, if the expression is one reference.
fn only_element(expression: &[Piece]) -> Option<i32> {
    let [Piece::Text(before), Piece::Value(value), Piece::Text(after)] = expression else { return None };
    let Target::Item(number) = value.target else { return None };
    (before.is_empty() && after.is_empty() && !value.is_location).then_some(number)
}
