//! The smallest parts in which two versions of an alternative differ.

use std::hash::{Hash, Hasher};

use gramlens_grammar::source::{Alternative, Expr, ExprKind, PrecedenceCall};
use rustc_hash::FxHasher;

use super::edits::Versions;
use super::names::{hash_item, symbols};

/// The precedences around these items, if they are one.
pub fn calls_around<'e>(items: &[&'e Expr]) -> &'e [PrecedenceCall] {
    match items {
        [Expr { kind: ExprKind::Annotated { metadata, .. }, .. }] => &metadata.precedences,
        _ => &[],
    }
}

/// Without the calls and the brackets around them.
fn unwrapped<'e>(items: &[&'e Expr]) -> Vec<&'e Expr> {
    match items {
        [Expr { kind: ExprKind::Annotated { body, .. }, .. }] => unwrapped(&[body]),
        [Expr { kind: ExprKind::Group(members), .. }] if members.len() == 1 => {
            unwrapped(&Vec::from_iter(symbols(&members[0])))
        }
        _ => items.to_vec(),
    }
}

/// Without what both begin and end with. `key` gets 0 for the old side and 1 for the new.
fn trimmed<T, K: PartialEq>(mut sides: [Vec<T>; 2], key: impl Fn(usize, &T) -> K) -> [Vec<T>; 2] {
    let is_same = |&(old, new): &(&T, &T)| key(0, old) == key(1, new);
    let first = sides[0].iter().zip(&sides[1]).take_while(is_same).count();
    let last = sides[0][first..].iter().rev().zip(sides[1][first..].iter().rev()).take_while(is_same).count();
    for side in &mut sides {
        side.truncate(side.len() - last);
        side.drain(..first);
    }
    sides
}

impl Versions<'_> {
    fn key(&self, side: usize, item: &Expr) -> u64 {
        let mut state = FxHasher::default();
        hash_item(item, &mut state, &mut |name, state| {
            if side == 0 { self.names.of_old(name) } else { name }.hash(state)
        });
        state.finish()
    }

    /// The old items and the new ones.
    pub fn difference<'e>(&self, sides: [&'e Alternative; 2]) -> [Vec<&'e Expr>; 2] {
        self.narrowed(sides.map(|it| symbols(it).collect()))
    }

    fn narrowed<'e>(&self, sides: [Vec<&'e Expr>; 2]) -> [Vec<&'e Expr>; 2] {
        let sides = trimmed(sides, |side, item| self.key(side, item));
        // In other notations a group is short enough to be quoted whole.
        let ([old], [new], Some(_)) = (&sides[0][..], &sides[1][..], self.new.source.style.calls) else { return sides };
        match (&old.kind, &new.kind) {
            (ExprKind::Annotated { metadata: was, body: old }, ExprKind::Annotated { metadata: is, body: new })
                if was.meaning() == is.meaning() =>
            {
                self.narrowed([vec![old], vec![new]])
            }
            (ExprKind::Repeat { body: old, min, max }, ExprKind::Repeat { body: new, min: least, max: most })
                if (min, max) == (least, most) =>
            {
                self.narrowed([vec![old], vec![new]])
            }
            (ExprKind::Group(old), ExprKind::Group(new)) => {
                let keys = |side, member: &&Alternative| Vec::from_iter(symbols(member).map(|it| self.key(side, it)));
                let members = trimmed([old, new].map(Vec::from_iter), keys);
                match members.iter().all(|side| side.len() <= 1)
                    && members.iter().flatten().any(|it| !it.items.is_empty())
                {
                    true => self.narrowed(members.map(|side| side.into_iter().flat_map(symbols).collect())),
                    false => sides,
                }
            }
            _ => sides,
        }
    }

    pub fn differ_only_in_calls(&self, sides: [&[&Expr]; 2]) -> bool {
        trimmed(sides.map(unwrapped), |side, item| self.key(side, item)).iter().all(Vec::is_empty)
    }
}
