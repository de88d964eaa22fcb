//! Edits of a grammar whose rules are calls in another language. They change only the text that they must.

use std::collections::{BTreeMap, BTreeSet};

use gramlens_analysis::Facts;
use gramlens_grammar::source::{CallStyle, ListEnd, WrittenCall};
use gramlens_grammar::{Associativity, ItemLevel, Origins, Production, Source, Span, TextEdit};

use super::classifier::Classifier;
use crate::convention::OperatorClass;

/// Where an item gets its precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    Call(WrittenCall),
    /// An expression that no call stands around yet.
    Bare(Span),
}

impl Site {
    pub fn span(self) -> Span {
        match self {
            Self::Call(call) => call.whole,
            Self::Bare(span) => span,
        }
    }

    /// What is not given stays as it is.
    pub fn edits(self, style: CallStyle, level: Option<&str>, associativity: Option<Associativity>) -> Vec<TextEdit> {
        let kind = match associativity {
            Some(Associativity::Left) => 1,
            Some(Associativity::Right) => 2,
            _ => 0,
        };
        let with_separator = |level: &str| [level, style.separator].concat();
        match self {
            Self::Bare(span) => {
                let level = level.or((kind == 0 || !style.has_default_level).then_some("0"));
                let opening = style.openings[kind].to_owned() + &level.map(with_separator).unwrap_or_default();
                vec![TextEdit::insert(span.start as usize, opening), TextEdit::insert(span.end as usize, style.closing)]
            }
            Self::Call(call) => {
                let callee = (kind > 0).then(|| TextEdit::replace(call.callee, style.callees[kind]));
                let level = level.map(|level| match call.level {
                    Some(old) => TextEdit::replace(old, level),
                    None => TextEdit::insert(call.body.start as usize, with_separator(level)),
                });
                callee.into_iter().chain(level).collect()
            }
        }
    }
}

/// Leaves only what the call stands around.
pub fn without_call(call: WrittenCall) -> Vec<TextEdit> {
    call.around_body().map(|span| TextEdit::replace(span, "")).into()
}

pub fn appended(end: &ListEnd, members: &[String]) -> TextEdit {
    TextEdit::replace(end.at, [&*end.before, &members.join(&end.between), &end.after].concat())
}

/// With its comma, and with its lines if it has them to itself.
pub fn without_member(text: &str, member: Span) -> TextEdit {
    let (before, after) = (&text[..member.start as usize], &text[member.end as usize..]);
    let is_blank = [' ', '\t'];
    let Some(rest) = after.trim_start().strip_prefix(',').map(|rest| rest.trim_start_matches(is_blank)) else {
        let kept = before.trim_end().strip_suffix(',').unwrap_or(before);
        return TextEdit::replace(Span::new(kept.len(), member.end as usize), "");
    };
    let indented = before.trim_end_matches(is_blank);
    let next_line = ["\r\n", "\n", "\r"].iter().find_map(|newline| rest.strip_prefix(newline));
    let (kept, rest) = match next_line {
        Some(next_line) if indented.ends_with(['\n', '\r']) => (indented, next_line),
        Some(_) => (indented, rest),
        None => (before, rest),
    };
    TextEdit::replace(Span::new(kept.len(), text.len() - rest.len()), "")
}

/// The usual level and associativity of each of these operators, between the numbers that their neighbours have.
/// `None` where there is no room between those.
pub fn usual_levels(
    source: &Source,
    origins: &Origins,
    facts: &Facts,
    operators: &[Production],
) -> Option<Vec<(i32, Associativity)>> {
    let (classifier, grammar) = (Classifier::new(source, origins, facts), &facts.grammar);
    let scoped = grammar.scoped.as_deref()?;
    let class = |&it: &Production| match classifier.ends_with_rule(it) {
        true => classifier.of_production(it),
        false => OperatorClass::Postfix,
    };
    let operand = |it: Production| match grammar.rhs(it) {
        [first, _, ..] if classifier.begins_with_operand(it) => Some(*first),
        [_, .., last] if classifier.ends_with_rule(it) => Some(*last),
        _ => None,
    };
    let operands = BTreeSet::from_iter(operators.iter().filter_map(|&it| operand(it)));
    let mut levels = BTreeMap::new();
    for other in grammar.productions().filter(|&it| operand(it).is_some_and(|it| operands.contains(&it))) {
        let precedence = scoped.of(grammar.complete_item(other), None);
        // Many rules end in an operand and are no operators.
        let is_telling = !matches!(class(&other), OperatorClass::Unknown | OperatorClass::Binder);
        if let Some(ItemLevel::Number(level)) = precedence.level.filter(|_| is_telling && !precedence.is_neutral()) {
            levels.entry(class(&other)).or_insert(level);
        }
    }
    let lacking = BTreeSet::from_iter(operators.iter().map(class).filter(|it| !levels.contains_key(it)));
    for (index, &class) in lacking.iter().enumerate() {
        let above = levels.range(class..).map(|it| *it.1).min().unwrap_or(i32::MAX);
        let below = levels.range(..class).map(|it| *it.1).max();
        let level =
            below.map_or(above.saturating_sub((lacking.len() - index) as i32).min(1), |it| it.saturating_add(1));
        levels.insert(class, Some(level).filter(|&level| level < above)?);
    }
    Some(operators.iter().map(class).map(|class| (levels[&class], class.associativity())).collect())
}

/// How an operator of this spelling usually groups.
pub fn usual_associativity(source: &Source, origins: &Origins, facts: &Facts, operator: Production) -> Associativity {
    Classifier::new(source, origins, facts).of_production(operator).associativity()
}
