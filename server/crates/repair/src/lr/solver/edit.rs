//! The order that the solver has found, as an edit with a title.

use std::collections::BTreeMap;

use gramlens_grammar::{Associativity, Symbol};
use gramlens_ide::words;
use gramlens_rewrite::repair::levels::{Level, Position};

use super::{GAP, Holder, Rank, Resolution, Solver};
use crate::candidate::Candidate;
use crate::lr::candidates::distinct;
use crate::operation::Operation;

/// In a title.
const MOST_NAMES: usize = 3;

impl Solver<'_> {
    pub(super) fn candidate(&self) -> Candidate {
        let mut by_rank: BTreeMap<Rank, Level> = BTreeMap::new();
        for (holder, rank) in self.holders.iter().filter_map(|holder| Some((*holder, *self.ranks.get(holder)?))) {
            let position = self
                .levels
                .get(&rank)
                .map_or(Position::Above(rank / GAP, self.associativity(rank)), |&it| Position::With(it));
            let level = by_rank.entry(rank).or_insert(Level { position, tokens: Vec::new(), productions: Vec::new() });
            match holder {
                Holder::Token(token) => level.tokens.push(token),
                Holder::Production(production) => level.productions.push(production),
            }
        }
        let title = self.title(&by_rank);
        Candidate::new(title, Operation::DeclareLevels(by_rank.into_values().collect()))
    }

    /// It says which grouping was chosen: for operators by their places, and else by the parser's action.
    fn title(&self, by_rank: &BTreeMap<Rank, Level>) -> String {
        let quoted = |tokens: &[Symbol]| self.conflicted.quoted(tokens.iter().copied());
        let tokens_of = |resolution| {
            let own =
                (0..self.pairs.len()).filter(|&it| self.pairs[it].is_required && self.resolution_of(it) == resolution);
            distinct(own.map(|it| self.pairs[it].token))
        };
        match (tokens_of(Resolution::Shift), tokens_of(Resolution::Reduce)) {
            (shifted, reduced) if reduced.is_empty() && !self.is_planned => {
                return format!("Always shift {}, by declaring a precedence", quoted(&shifted));
            }
            (shifted, reduced) if shifted.is_empty() && !self.is_planned => {
                return format!("Always reduce before {}, by declaring a precedence", quoted(&reduced));
            }
            _ => {}
        }
        let placed = |(rank, level): (&Rank, &Level)| {
            let rules = level.productions.iter().map(|&it| format!("`{}`", words::production(self.grammar, it)));
            let names = words::list(level.tokens.iter().map(|&it| quoted(&[it])).chain(rules), "and", MOST_NAMES);
            let side = if self.associativity(*rank) == Associativity::Left { "left" } else { "right" };
            let declared = self.levels.iter().map(|(&rank, &token)| (rank, token));
            let others =
                || declared.clone().chain(by_rank.iter().filter_map(|(&rank, it)| Some((rank, *it.tokens.first()?))));
            match (level.position, others().filter(|it| it.0 < *rank).max(), others().filter(|it| it.0 > *rank).min()) {
                (Position::With(token), ..) => format!("{names} the precedence of {}", quoted(&[token])),
                (_, Some((_, lower)), _) => {
                    format!("{names} a {side}-associative precedence just above {}", quoted(&[lower]))
                }
                (_, None, Some(_)) => format!("{names} the lowest precedence, {side}-associative"),
                (_, None, None) => format!("{names} a {side}-associative precedence"),
            }
        };
        let more = (by_rank.len() > MOST_NAMES).then(|| words::count(by_rank.len() - MOST_NAMES, "further level"));
        format!("Give {}", by_rank.iter().take(MOST_NAMES).map(placed).chain(more).collect::<Vec<_>>().join("; "))
    }
}
