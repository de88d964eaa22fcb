//! Whether the brackets of a `.bnf` file can only be EBNF's.

use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{Layout, RawRule};
use super::token::{Kind, Token};
use super::{operators, words};

pub fn are_ebnf(layout: &Layout<'_>) -> bool {
    layout.rules.iter().any(has_construct)
        || layout.body_tokens().any(|token| token.is_any("[{"))
            && productive(layout, true).len() > productive(layout, false).len()
}

/// The indices of each pair of brackets.
fn pairs(body: &[Token<'_>]) -> Vec<(usize, usize)> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (at, token) in body.iter().enumerate() {
        match token.kind {
            Kind::Mark(opening @ ('(' | '[' | '{')) => open.push((opening, at)),
            Kind::Mark(closing @ (')' | ']' | '}')) => {
                let matches = |it: &mut (char, usize)| matches!((it.0, closing), ('(', ')') | ('[', ']') | ('{', '}'));
                pairs.extend(open.pop_if(matches).map(|(_, start)| (start, at)));
            }
            _ => {}
        }
    }
    pairs
}

/// A block holds statements and an index an expression. A construct holds a choice, or goes on with what is before it.
fn has_construct(rule: &RawRule<'_>) -> bool {
    let body = &rule.body;
    let lists_brackets = (0..body.len()).any(|at| body[at].is_any("()[]{}") && operators::is_alone(body, at, at));
    pairs(body).into_iter().filter(|_| !lists_brackets).any(|(start, end)| {
        let inside = &body[start + 1..end];
        let (Some(first), Some(last)) = (inside.first(), inside.last()) else { return false };
        let is_bar = |at: usize| {
            inside[at].kind == Kind::Bar && !words::is_double_bar(&inside[at..]) && inside[at - 1].kind != Kind::Bar
        };
        if first.kind == Kind::Bar || last.kind == Kind::Bar {
            return false;
        } else if (1..inside.len()).any(is_bar) {
            // In `S → ( S | S )` each parenthesis may as well be a terminal of its alternative.
            return !body[start].is('(') || !operators::is_alone(body, start, end);
        }
        let is_same = |outer: Option<&Token<'_>>, inner: &Token<'_>| {
            outer.is_some_and(|outer| outer.is_name() && outer.text == inner.text && outer.text != rule.name)
        };
        let repeats_neighbour = is_same(body[..start].last(), last) && (inside.len() > 1 || body[start].is('{'))
            || is_same(body.get(end + 1), first) && inside.len() > 1;
        let goes_on = first.is_any(",;") && inside.len() > 1 || first.text == "else";
        let is_repeated = body.get(end + 1..end + 4).is_some_and(|dots| dots.iter().all(|it| it.glued && it.is('.')));
        !body[start].is('(') && (repeats_neighbour || goes_on || is_repeated)
    })
}

/// The rules that derive a sentence, with or without what stands in `[ ]` and `{ }`.
fn productive<'l>(layout: &'l Layout<'_>, skips_brackets: bool) -> FxHashSet<&'l str> {
    let heads: FxHashSet<&str> = layout.rules.iter().map(|rule| &*rule.name).collect();
    let is_compact = words::has_compact_names(layout);
    let mut needs: Vec<(&str, Vec<&str>)> = Vec::new();
    for rule in &layout.rules {
        for alternative in rule.body.split(|token| token.kind == Kind::Bar) {
            let (mut needed, mut depth) = (Vec::new(), 0);
            // `S → [ S ]` would say nothing as EBNF.
            let skips_brackets = skips_brackets
                && alternative.get(1).is_none_or(|it| it.text != rule.name || !alternative[0].is_any("[{"));
            for token in alternative {
                depth += i32::from(token.is_any("[{")) - i32::from(token.is_any("]}"));
                if token.is_name() && (depth <= 0 || !skips_brackets) {
                    let letters = token.text.matches(|c: char| is_compact && c.is_uppercase());
                    match heads.get(&*token.text) {
                        Some(name) => needed.push(*name),
                        None => needed.extend(letters.filter(|letter| heads.contains(letter))),
                    }
                }
            }
            needs.push((&rule.name, needed));
        }
    }
    let mut users: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (alternative, (_, needed)) in needs.iter().enumerate() {
        needed.iter().for_each(|name| users.entry(name).or_default().push(alternative));
    }
    let mut lacking: Vec<usize> = needs.iter().map(|(_, needed)| needed.len()).collect();
    let mut pending: Vec<&str> = needs.iter().filter(|(_, needed)| needed.is_empty()).map(|it| it.0).collect();
    let mut productive = FxHashSet::default();
    while let Some(head) = pending.pop() {
        productive.insert(head);
        for alternative in users.remove(head).unwrap_or_default() {
            lacking[alternative] -= 1;
            pending.extend((lacking[alternative] == 0).then_some(needs[alternative].0));
        }
    }
    productive
}
