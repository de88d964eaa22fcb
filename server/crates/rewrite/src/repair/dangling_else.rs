//! The matched/unmatched form: between `then` and `else` may stand only what could not take that `else` itself.

use gramlens_grammar::source::NameId;
use gramlens_grammar::{Lists, Production};
use rustc_hash::FxHashMap;

use crate::model::{Alternative, Code, Element, ElementKind, are_alike};
use crate::transform::useless;
use crate::{Editor, RewriteResult};

/// The matched and the unmatched half of a rule.
type Halves = [NameId; 2];
const MATCHED: usize = 0;
const UNMATCHED: usize = 1;

/// `construct` is the production that may end without its tail.
pub fn split(editor: &mut Editor<'_>, construct: Production) -> RewriteResult {
    let (rule, index) = editor.written_alternative(construct)?;
    write_out_tail(editor, rule, index)?;
    let mut endings = Lists::default();
    editor
        .names()
        .for_each(|name| endings.push(editor.alternatives(name).iter().filter_map(|it| Some(it.last_name()?.0))));
    let cycle = editor.cycles(&endings).into_iter().find(|cycle| cycle.contains(&rule));
    let cycle = cycle.ok_or_else(|| editor.unfit(rule, "is not right-recursive"))?;

    let mut halves = FxHashMap::default();
    for &member in &cycle {
        let pair = [editor.fresh_peer(member, "matched", "M")?, editor.fresh_peer(member, "unmatched", "U")?];
        pair.iter().for_each(|&half| editor.type_like(half, member));
        halves.insert(member, pair);
    }
    let all: Vec<Alternative> = cycle.iter().flat_map(|&member| editor.alternatives(member).to_vec()).collect();
    let nesting: Vec<Alternative> =
        all.iter().filter(|it| it.last_name().is_some_and(|last| halves.contains_key(&last))).cloned().collect();
    // Comparing two alternatives costs less than writing a symbol.
    editor.spend(nesting.len() * all.len() / 16)?;
    let shorts: Vec<Alternative> =
        nesting.into_iter().filter(|short| all.iter().any(|long| extends(long, short))).collect();
    for &member in &cycle {
        split_rule(editor, member, &halves, &shorts)?;
    }
    let empty = halves.values().flatten().copied().filter(|&half| editor.alternatives(half).is_empty());
    useless::forget(editor, empty.collect())
}

/// `if c S [ else S ]`, or the same with an optional rule, as two alternatives.
fn write_out_tail(editor: &mut Editor<'_>, rule: NameId, index: usize) -> RewriteResult {
    let alternative = editor.alternatives(rule)[index].clone();
    let tails = alternative.elements.last().and_then(|last| editor.expansions(last));
    let is_optional = |tails: &Vec<Alternative>| tails.iter().any(|tail| tail.elements.is_empty());
    let ends_in_itself = alternative.last_name() == Some(rule);
    match tails.filter(|tails| is_optional(tails) && !ends_in_itself && alternative.elements.len() > 2) {
        Some(mut tails) => {
            tails.sort_by_key(|tail| !tail.elements.is_empty());
            let both = match with_bindings(editor, &alternative) {
                Some(both) => both.into(),
                None => editor.distribute(rule, &alternative, alternative.elements.len() - 1, &tails)?,
            };
            editor.replace_alternative(rule, index, both)
        }
        None => Ok(()),
    }
}

/// Where the action gets the tail as an option, as from `<b:("else" <S>)?>`: each of the two binds that name itself.
fn with_bindings(editor: &Editor<'_>, alternative: &Alternative) -> Option<[Alternative; 2]> {
    let (bindings, (option, before)) = (editor.action_style().option_bindings?, alternative.elements.split_last()?);
    let (ElementKind::Repeat { body, max: Some(1), .. }, Some(label)) = (&option.kind, &option.label) else {
        return None;
    };
    let (value, keywords) = body[0].elements.split_last().filter(|(value, _)| value.label.is_some())?;
    let names = Vec::from_iter(alternative.elements.iter().filter_map(|it| it.label.as_ref()?.words().last()));
    let (name, value_type) = (label.words().next()?, editor.type_of(value.name()?)?);
    if keywords.iter().any(|keyword| keyword.label.is_some()) || label.words().count() > 1 {
        return None;
    }
    // `<>` stands for all the names, and the short form no longer has the last.
    let code = alternative.action.as_ref()?.skeleton().replace("<>", &names.join(", "));
    let (arrow, expression) = code.split_at(code.find(|c| !"=>?".contains(c))?);
    let tail = keywords.iter().cloned().chain([Element { label: Some(label.clone()), ..value.clone() }]);
    let tails = [Vec::new(), tail.map(|element| Element { place: None, ..element }).collect()];
    Some(std::array::from_fn(|form| {
        let binding = bindings[form].replace("{name}", name).replace("{type}", value_type);
        let action = Some(Code::plain(&format!("{arrow} {{ {binding} {} }}", expression.trim_start())));
        Alternative { elements: [before, &tails[form]].concat(), action, ..alternative.clone() }
    }))
}

/// `long` is `short` with a tail, as `if c S else S` is of `if c S`.
fn extends(long: &Alternative, short: &Alternative) -> bool {
    short.elements.len() > 1
        && long.elements.len() > short.elements.len()
        && are_alike(&long.elements[..short.elements.len()], &short.elements)
}

fn split_rule(
    editor: &mut Editor<'_>,
    rule: NameId,
    halves: &FxHashMap<NameId, Halves>,
    shorts: &[Alternative],
) -> RewriteResult {
    let narrowed = |alternative: &Alternative, at: usize, half: usize| {
        let mut alternative = alternative.clone();
        alternative.elements[at] = alternative.elements[at]
            .replaced_by(ElementKind::Name(halves.get(&alternative.elements[at].name()?)?[half]));
        Some(alternative)
    };
    let (mut matched, mut unmatched) = (Vec::new(), Vec::new());
    for alternative in editor.alternatives(rule) {
        let inner = shorts.iter().filter(|short| extends(alternative, short)).map(|short| short.elements.len() - 1);
        let bound = inner
            .fold(alternative.clone(), |alternative, at| narrowed(&alternative, at, MATCHED).unwrap_or(alternative));
        let last = |half| narrowed(&bound, alternative.elements.len().checked_sub(1)?, half);
        if shorts.contains(alternative) {
            unmatched.push(bound);
        } else {
            unmatched.extend(last(UNMATCHED));
            matched.push(last(MATCHED).unwrap_or(bound));
        }
    }
    let both = halves[&rule].map(|half| editor.pass_to(half, editor.has_value(rule)));
    editor.set(halves[&rule][MATCHED], matched)?;
    editor.set(halves[&rule][UNMATCHED], unmatched)?;
    editor.set(rule, both.to_vec())
}
