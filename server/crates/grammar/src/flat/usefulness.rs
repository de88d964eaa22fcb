//! Which symbols derive something, and which can be reached.

use crate::{Lists, Symbol};

/// Each by symbol.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Usefulness {
    pub productive: Vec<bool>,
    pub reachable: Vec<bool>,
    pub live: Vec<bool>,
}

impl Usefulness {
    /// The head of the first production is the root. Also says of each production whether it is kept.
    pub fn of<'a>(
        terminals: usize,
        symbols: usize,
        heads: &[Symbol],
        rhs: impl Fn(usize) -> &'a [Symbol] + Copy,
        drops_useless: bool,
    ) -> (Self, Vec<bool>) {
        let productive = deriving((0..symbols).map(|symbol| symbol < terminals).collect(), heads, rhs);
        let by_head = Lists::grouped(symbols, heads.iter().enumerate().map(|(index, head)| (head.index(), index)));
        let reach = |follows: &dyn Fn(usize) -> bool| {
            let mut reached = vec![false; symbols];
            reached[heads[0].index()] = true;
            let mut pending = vec![heads[0]];
            while let Some(head) = pending.pop() {
                let bodies = by_head[head.index()].iter().filter(|&&index| follows(index)).map(|&index| rhs(index));
                for body in bodies {
                    pending.extend(body.iter().filter(|s| !std::mem::replace(&mut reached[s.index()], true)));
                }
            }
            reached
        };
        let has_nonproductive = productive.contains(&false);
        let is_sound = |index: usize| {
            !has_nonproductive || heads[index] == heads[0] || rhs(index).iter().all(|s| productive[s.index()])
        };
        let reachable = reach(&|_| true);
        let live = if drops_useless && has_nonproductive { reach(&is_sound) } else { reachable.clone() };
        let kept = (0..heads.len()).map(|index| !drops_useless || live[heads[index].index()] && is_sound(index));
        let kept = kept.collect();
        (Self { productive, reachable, live }, kept)
    }
}

/// Extends `derives` to every head that has a production of only such symbols, in linear time.
pub(super) fn deriving<'a>(
    mut derives: Vec<bool>,
    heads: &[Symbol],
    rhs: impl Fn(usize) -> &'a [Symbol] + Copy,
) -> Vec<bool> {
    let open = |index: usize| rhs(index).iter().filter(|symbol| !derives[symbol.index()]);
    let mut missing: Vec<usize> = (0..heads.len()).map(|index| open(index).count()).collect();
    let waits = (0..heads.len()).flat_map(|index| open(index).map(move |symbol| (symbol.index(), index as u32)));
    let waiting = Lists::grouped(derives.len(), waits);
    let mut complete: Vec<usize> = (0..heads.len()).filter(|&index| missing[index] == 0).collect();
    while let Some(index) = complete.pop() {
        let head = heads[index].index();
        if std::mem::replace(&mut derives[head], true) {
            continue;
        }
        for &user in &waiting[head] {
            missing[user as usize] -= 1;
            if missing[user as usize] == 0 {
                complete.push(user as usize);
            }
        }
    }
    derives
}
