//! The matched/unmatched form: between `then` and `else` may stand only what could not take that `else` itself.

use gramlens_grammar::source::NameId;
use gramlens_grammar::{Lists, Production};
use rustc_hash::FxHashMap;

use crate::model::{Choice, PartKind, are_alike};
use crate::transform::useless;
use crate::{Editor, RewriteResult};

/// The matched and the unmatched half of a rule.
type Halves = [NameId; 2];
const MATCHED: usize = 0;
const UNMATCHED: usize = 1;

/// `construct` is the production that may end without its tail.
pub fn split(editor: &mut Editor<'_>, construct: Production) -> RewriteResult {
    let (rule, index) = editor.written_choice(construct)?;
    write_out_tail(editor, rule, index)?;
    let mut endings = Lists::default();
    editor.names().for_each(|name| endings.push(editor.choices(name).iter().filter_map(|it| Some(it.last_name()?.0))));
    let cycle = editor.cycles(&endings).into_iter().find(|cycle| cycle.contains(&rule));
    let cycle = cycle.ok_or_else(|| editor.unfit(rule, "is not right-recursive"))?;

    let mut halves = FxHashMap::default();
    for &member in &cycle {
        let pair = [editor.fresh_peer(member, "matched", "M")?, editor.fresh_peer(member, "unmatched", "U")?];
        pair.iter().for_each(|&half| editor.type_like(half, member));
        halves.insert(member, pair);
    }
    let all: Vec<Choice> = cycle.iter().flat_map(|&member| editor.choices(member).to_vec()).collect();
    let nesting: Vec<Choice> =
        all.iter().filter(|it| it.last_name().is_some_and(|last| halves.contains_key(&last))).cloned().collect();
    // Comparing two choices costs less than writing a symbol.
    editor.spend(nesting.len() * all.len() / 16)?;
    let shorts: Vec<Choice> = nesting.into_iter().filter(|short| all.iter().any(|long| goes_on(long, short))).collect();
    for &member in &cycle {
        split_rule(editor, member, &halves, &shorts)?;
    }
    let empty = halves.values().flatten().copied().filter(|&half| editor.choices(half).is_empty());
    useless::forget(editor, empty.collect())
}

/// `if c S [ else S ]`, or the same with an optional rule, as two choices.
fn write_out_tail(editor: &mut Editor<'_>, rule: NameId, index: usize) -> RewriteResult {
    let choice = editor.choices(rule)[index].clone();
    let tails = choice.parts.last().and_then(|last| editor.meanings(last));
    let is_optional = |tails: &Vec<Choice>| tails.iter().any(|tail| tail.parts.is_empty());
    let ends_in_itself = choice.last_name() == Some(rule);
    match tails.filter(|tails| is_optional(tails) && !ends_in_itself && choice.parts.len() > 2) {
        Some(mut tails) => {
            tails.sort_by_key(|tail| !tail.parts.is_empty());
            let both = editor.distribute(rule, &choice, choice.parts.len() - 1, &tails)?;
            editor.replace_choice(rule, index, both)
        }
        None => Ok(()),
    }
}

/// `long` is `short` with a tail, as `if c S else S` is of `if c S`.
fn goes_on(long: &Choice, short: &Choice) -> bool {
    short.parts.len() > 1
        && long.parts.len() > short.parts.len()
        && are_alike(&long.parts[..short.parts.len()], &short.parts)
}

fn split_rule(
    editor: &mut Editor<'_>,
    rule: NameId,
    halves: &FxHashMap<NameId, Halves>,
    shorts: &[Choice],
) -> RewriteResult {
    let narrowed = |choice: &Choice, at: usize, half: usize| {
        let mut choice = choice.clone();
        choice.parts[at] = choice.parts[at].replaced_by(PartKind::Name(halves.get(&choice.parts[at].name()?)?[half]));
        Some(choice)
    };
    let (mut matched, mut unmatched) = (Vec::new(), Vec::new());
    for choice in editor.choices(rule) {
        let inner = shorts.iter().filter(|short| goes_on(choice, short)).map(|short| short.parts.len() - 1);
        let bound = inner.fold(choice.clone(), |choice, at| narrowed(&choice, at, MATCHED).unwrap_or(choice));
        let last = |half| narrowed(&bound, choice.parts.len().checked_sub(1)?, half);
        if shorts.contains(choice) {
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
