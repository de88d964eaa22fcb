//! The labels of alternatives and of elements, and the names that they and variables must not share.

use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::variables::{Role, Variables};
use super::{Errors, Whole};
use crate::antlr::tree::{Atom, Element, Label, RawRule, is_token_set};

pub fn check(whole: &Whole<'_, '_>, variables: &Variables<'_>, errors: &mut Errors) {
    of_alternatives(whole, errors);
    // A token that only the lexer knows is in nobody's way.
    let listed = whole.parts.iter().flat_map(|part| &part.token_lists).flat_map(|list| &list.names);
    let mut tokens: FxHashSet<&str> = listed.map(|token| token.text).collect();
    for rule in whole.parser_rules() {
        rule.walk(&mut |element| {
            if let Atom::Token(token) = element.atom {
                tokens.insert(token.text);
            }
        });
    }

    let clash = |name: &str, [rule, token]: [u16; 2]| match whole.parser_rule(name) {
        Some(_) => Some((rule, "rule")),
        None => tokens.contains(name).then_some((token, "token")),
    };
    for (&(_, name), &(role, span)) in variables {
        let numbers = match role {
            Role::Parameter => [138, 139],
            Role::ReturnValue => [136, 137],
            Role::Local => [140, 141],
        };
        if let Some((number, what)) = clash(name, numbers) {
            errors.add(number, span, format!("the {} `{name}` has the name of a {what}\nhelp: rename it", role.noun()));
        }
    }
    for rule in whole.parser_rules() {
        let mut reported = FxHashSet::default();
        rule.walk(&mut |element| {
            let Some(Label { name, .. }) = element.label else { return };
            let variable = variables.get(&(rule.name(), name.text)).map(|&(role, _)| match role {
                Role::Parameter => (72, role.noun()),
                Role::ReturnValue => (73, role.noun()),
                Role::Local => (74, role.noun()),
            });
            if let Some((number, what)) = clash(name.text, [69, 70]).or(variable)
                && reported.insert(name.text)
            {
                let message = format!("the label `{}` has the name of a {what}\nhelp: rename the label", name.text);
                errors.add(number, name.span, message);
            }
        });
        types(rule, errors);
    }
}

fn with_small_initial(label: &str) -> String {
    let mut characters = label.chars();
    characters.next().into_iter().flat_map(char::to_lowercase).chain(characters).collect()
}

fn of_alternatives(whole: &Whole<'_, '_>, errors: &mut Errors) {
    let mut owners = FxHashMap::default();
    // ANTLR makes one set of such a rule before it looks at the labels.
    let is_set = |rule: &RawRule<'_>| rule.alternatives[0].label.is_none() && is_token_set(&rule.alternatives);
    for rule in whole.parser_rules().filter(|rule| !is_set(rule)) {
        let mut seen = FxHashSet::default();
        for label in rule.alternatives.iter().filter_map(|it| it.label).filter(|label| seen.insert(label.text)) {
            let (text, key) = (label.text, with_small_initial(label.text));
            let why = "note: ANTLR would generate one class for both, whatever the case of the first letter";
            if whole.parser_rule(&key).is_some() {
                let message =
                    format!("the label `{text}` clashes with the rule `{key}`\n{why}\nhelp: rename the label");
                errors.add(124, label.span, message);
            } else if let Some(owner) = Some(*owners.entry(key).or_insert(rule.name())).filter(|&it| it != rule.name())
            {
                let message =
                    format!("the label `{text}` is already used in `{owner}`\n{why}\nhelp: rename one of them");
                errors.add(123, label.span, message);
            }
        }
        let bare = rule.alternatives.iter().find(|alternative| alternative.label.is_none());
        if let Some(bare) = bare.filter(|_| !seen.is_empty() && !rule.is_broken()) {
            let message =
                "this alternative has no `# label`\nhelp: label all alternatives of the rule, or none of them";
            errors.add(122, bare.span, message);
        }
    }
}

/// What a label holds, which decides the type of its field in the generated class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Holds<'a> {
    /// `None` for a token.
    pub rule: Option<&'a str>,
    pub is_list: bool,
}

impl<'a> Holds<'a> {
    pub fn of(element: &Element<'a>, label: &Label<'a>) -> Self {
        let rule = if let Atom::Call(name, _) = element.atom { Some(name.text) } else { None };
        Self { rule, is_list: label.is_list }
    }

    fn describe(self) -> String {
        match (self.rule, self.is_list) {
            (None, false) => "a token".to_owned(),
            (None, true) => "a list of tokens".to_owned(),
            (Some(rule), false) => format!("one `{rule}`"),
            (Some(rule), true) => format!("a list of `{rule}`"),
        }
    }
}

fn types(rule: &RawRule<'_>, errors: &mut Errors) {
    let (mut known, is_rewritten) = (FxHashMap::default(), rule.is_rewritten());
    let is_labelled = rule.alternatives.iter().any(|alternative| alternative.label.is_some());
    for (index, alternative) in rule.alternatives.iter().enumerate().filter(|(_, it)| !it.is_broken) {
        // Each labelled alternative has a class of its own. Only in a rewritten rule are those of one label compared.
        let class = (alternative.label.map(|label| label.text), (is_labelled && !is_rewritten).then_some(index));
        alternative.walk(&mut |element| {
            let Some(label) = element.label else { return };
            let (name, holds) = (label.name, Holds::of(element, &label));
            if matches!(&element.atom, Atom::Block(alternatives) if !is_token_set(alternatives)) {
                let message = format!(
                    "`{}` labels a block that is not a choice between single tokens\n\
                     help: label the elements inside it, or make the block a rule",
                    name.text
                );
                return errors.add(130, name.span, message);
            }
            match known.entry((class, name.text)) {
                Entry::Occupied(earlier) if *earlier.get() != holds => {
                    let message = format!(
                        "the label `{}` holds {} here, but {} earlier in the rule\nhelp: use two different labels",
                        name.text,
                        holds.describe(),
                        Holds::describe(*earlier.get())
                    );
                    errors.add(75, name.span, message);
                }
                entry => _ = entry.or_insert(holds),
            }
        });
    }
}
