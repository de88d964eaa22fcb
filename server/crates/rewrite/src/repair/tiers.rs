//! Giving the alternatives of a rule the attributes that put its operators on their usual levels.

use std::collections::{BTreeMap, BTreeSet};

use gramlens_analysis::Facts;
use gramlens_grammar::source::{Alternative, ExprKind, Rule};
use gramlens_grammar::{Associativity, Origins, Production, Source, TextEdit};

use super::classifier::Classifier;
use crate::convention::OperatorClass;
use crate::print::text::{line_start, margin};

/// On a line of its own, if the alternative begins one.
fn before(source: &Source, offset: u32, attributes: String) -> TextEdit {
    let margin = margin(&source.text, offset);
    let begins_line = line_start(&source.text, offset) as usize + margin.len() == offset as usize;
    let space = if begins_line { [source.style.newline, margin].concat() } else { " ".to_owned() };
    TextEdit::insert(offset as usize, attributes + &space)
}

fn side(class: OperatorClass) -> &'static str {
    if class.associativity() == Associativity::Right { "right" } else { "left" }
}

/// For the rule of these productions. If it has levels, they only get the associativity that they lack.
pub fn usual(source: &Source, origins: &Origins, facts: &Facts, productions: &[Production]) -> Option<Vec<TextEdit>> {
    let (classifier, [level, assoc]) = (Classifier::new(source, origins, facts), source.style.tiers?);
    let index = origins.production(*productions.first()?).rule?;
    let rule: &Rule = &source.rules[index as usize];
    let is_operand = |alternative: &Alternative, at_end: bool| {
        let mut symbols = alternative.items.iter().filter(|it| !matches!(it.kind, ExprKind::Inert));
        (if at_end { symbols.next_back() } else { symbols.next() }).is_some_and(|it| it.as_name() == Some(rule.name))
    };
    let (grammar, mut classes) = (&facts.grammar, BTreeMap::new());
    for production in grammar.productions().filter(|&it| origins.production(it).rule == Some(index)) {
        let at = origins.production(production).alternative as usize;
        let class = match [false, true].map(|at_end| is_operand(&rule.alternatives[at], at_end)) {
            _ if grammar.rhs(production).len() < 2 || origins.name_of(grammar.lhs(production)) != Some(rule.name) => {
                continue;
            }
            [false, false] => continue,
            [true, false] => (OperatorClass::Postfix, false),
            [is_infix, true] => (classifier.of_production(production), is_infix),
        };
        classes.entry(at).or_insert(class);
    }
    if rule.alternatives[0].attributes.as_ref().is_some_and(|it| it.tier.is_some()) {
        let lacking = BTreeSet::from_iter(productions.iter().map(|&it| origins.production(it).alternative as usize));
        let edit = |at: usize| {
            let (alternative, &(class, _)) = (&rule.alternatives[at], classes.get(&at).filter(|it| it.1)?);
            Some(before(source, alternative.items[0].span_with_label().start, assoc.fill(side(class))))
        };
        return lacking.into_iter().map(edit).collect();
    }
    let order = BTreeSet::from_iter(classes.values().map(|it| it.0));
    let (mut edits, mut last) = (Vec::new(), String::new());
    for (at, alternative) in rule.alternatives.iter().enumerate() {
        let own = classes.get(&at);
        let mut attributes = level.fill(&own.map_or(0, |own| order.range(own.0..).count()).to_string());
        attributes.extend(own.filter(|own| own.1).map(|own| format!(" {}", assoc.fill(side(own.0)))));
        // An alternative has the attributes of the one before it.
        if attributes != std::mem::replace(&mut last, attributes.clone()) {
            edits.push(before(source, alternative.span.start, attributes));
        }
    }
    Some(edits)
}
