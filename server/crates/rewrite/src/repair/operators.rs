//! Giving operators their usual precedence, fitted among the levels that the file has.

use std::collections::{BTreeMap, BTreeSet};

use gramlens_analysis::Facts;
use gramlens_analysis::explain::{Choice, ConflictPair};
use gramlens_analysis::lr::LrTable;
use gramlens_grammar::{Associativity, Origins, Production, RulePrecedence, Source, Symbol};

use super::levels;
use super::ranking::Ranking;
use crate::convention::Rank;
use crate::{Editor, RewriteResult};

/// How many uses of a token are looked at, to see that they all have one rank.
const MOST_USES: usize = 8;

/// What stands after the level mark of an alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    Token(Symbol),
    /// A name that stands for this rank.
    Rank(Rank),
}

/// The declarations that would settle some conflicts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    tokens: BTreeMap<Symbol, Rank>,
    marks: BTreeMap<Production, Mark>,
    /// Tokens whose level has no associativity, and needs one.
    ties: BTreeMap<Symbol, Rank>,
    /// For each of the file's levels: the ranks of its tokens, as far as they are known, each with one such token.
    declared: Vec<BTreeMap<Rank, Symbol>>,
}

impl Plan {
    pub fn new(source: &Source, origins: &Origins, facts: &Facts, table: &LrTable, conflicts: &[ConflictPair]) -> Self {
        let (grammar, ranking) = (table.grammar(), Ranking::new(source, origins, facts));
        let mut plan = Self { declared: ranking.of_levels(), ..Self::default() };
        let mut reductions = BTreeSet::new();
        for conflict in conflicts {
            let [Choice::Shift, Choice::Reduce(production)] = conflict.choices else { continue };
            reductions.insert(production);
            let going_on =
                table.kernel(conflict.state).iter().find(|&&item| grammar.next_symbol(item) == Some(conflict.token));
            let rank = going_on.map_or(Rank::Application, |&item| ranking.of_operator(item));
            match (grammar.precedence(conflict.token), grammar.production_precedence(production)) {
                (None, _) if conflict.token != Symbol::END => _ = plan.tokens.entry(conflict.token).or_insert(rank),
                (Some(own), Some(other)) if own == other => _ = plan.ties.insert(conflict.token, rank),
                _ => {}
            }
        }
        reductions.retain(|&it| {
            grammar.production_precedence(it).is_none() && grammar.rhs(it).len() > 1 && ranking.ends_with_rule(it)
        });
        reductions.into_iter().for_each(|production| plan.rank_production(&ranking, production));
        plan
    }

    /// Gives a production its level: by one of its tokens where that is safe, or else by a mark.
    fn rank_production(&mut self, ranking: &Ranking<'_>, production: Production) {
        let (grammar, rank) = (&ranking.facts.grammar, ranking.of_production(production));
        let tokens = || grammar.rhs(production).iter().copied().filter(|&symbol| grammar.is_terminal(symbol));
        let marked = grammar.precedence_token(production).filter(|token| !grammar.rhs(production).contains(token));
        let implied = match ranking.source.conventions.rule_precedence {
            RulePrecedence::LastToken => tokens().next_back(),
            RulePrecedence::FirstTokenWithPrecedence => tokens().next(),
            RulePrecedence::ExplicitOnly => None,
        };
        let is_its_own = |token: &Symbol| {
            let uses = ranking.facts.occurrences()[token.index()].iter().map(|&item| grammar.production_of(item));
            self.tokens.get(token).is_none_or(|&planned| planned == rank)
                && uses.take(MOST_USES).all(|user| ranking.ends_with_rule(user) && ranking.of_production(user) == rank)
        };
        let operator = tokens().next().filter(|_| ranking.is_infix(production));
        match marked.or(operator).or(implied.filter(is_its_own)) {
            Some(token) => {
                if grammar.precedence(token).is_none() {
                    self.tokens.entry(token).or_insert(rank);
                }
                if marked.is_none() && implied != Some(token) {
                    self.marks.insert(production, Mark::Token(token));
                }
            }
            None => _ = self.marks.insert(production, Mark::Rank(rank)),
        }
    }

    /// The tokens that get a level or an associativity, from the loosest.
    pub fn tokens(&self) -> Vec<Symbol> {
        let mut tokens: Vec<(&Symbol, &Rank)> = self.tokens.iter().chain(&self.ties).collect();
        tokens.sort_by_key(|&(_, rank)| rank);
        tokens.into_iter().map(|(&token, _)| token).collect()
    }

    /// The alternatives that get a level mark, each with the token if it is one of the grammar.
    pub fn marks(&self) -> impl Iterator<Item = (Production, Option<Symbol>)> {
        self.marks
            .iter()
            .map(|(&production, mark)| (production, if let Mark::Token(token) = mark { Some(*token) } else { None }))
    }

    /// The comparisons among the tokens, which some languages do not let stand in a row.
    pub fn comparisons(&self) -> Vec<Symbol> {
        self.tokens.iter().filter(|(_, rank)| rank.is_comparing()).map(|(&token, _)| token).collect()
    }

    /// Some token has no usual place, so that its level is a guess.
    pub fn is_guess(&self) -> bool {
        self.tokens.values().any(|&rank| rank == Rank::Unknown)
    }

    pub fn apply(&self, editor: &mut Editor<'_>, refuses_chains: bool) -> RewriteResult {
        let mut by_rank: BTreeMap<Rank, Vec<String>> = BTreeMap::new();
        self.tokens.iter().for_each(|(&token, &rank)| by_rank.entry(rank).or_default().push(editor.spelled(token)));
        for (rank, name) in self.write_marks(editor)? {
            by_rank.entry(rank).or_default().push(name);
        }
        let (levels, mut looser) = (levels::declared(editor.source), 0);
        for (rank, tokens) in by_rank {
            let is_strict = refuses_chains && rank.is_comparing();
            let associativity = if is_strict { Associativity::NonAssociative } else { rank.associativity() };
            // Joining a level that refuses chains would refuse more of them.
            let fits = |&at: &usize| match levels[at].0.associativity {
                Associativity::NonAssociative => is_strict || associativity == Associativity::Undeclared,
                Associativity::Undeclared => associativity == Associativity::Undeclared,
                own => !is_strict && (rank != Rank::Application || own == associativity),
            };
            match self.declared.iter().position(|ranks| ranks.contains_key(&rank)).filter(fits) {
                Some(at) => editor.join_level(levels[at].1, &tokens),
                None => {
                    looser = self.place_for(rank).max(looser);
                    editor.add_level(&levels, looser, &editor.level_text(associativity, &tokens));
                }
            }
        }
        self.ties.iter().for_each(|(&token, rank)| editor.associate(&levels, token, rank.associativity()));
        Ok(())
    }

    /// Gives the names that it made up for the ranks that no level of the file stands for.
    fn write_marks(&self, editor: &mut Editor<'_>) -> RewriteResult<BTreeMap<Rank, String>> {
        let mut names: BTreeMap<Rank, String> = BTreeMap::new();
        for (&production, &mark) in &self.marks {
            let token = match mark {
                Mark::Token(token) => editor.spelled(token),
                Mark::Rank(rank) if let Some(&token) = self.declared.iter().find_map(|it| it.get(&rank)) => {
                    editor.spelled(token)
                }
                Mark::Rank(rank) => names.entry(rank).or_insert_with(|| editor.level_name(level_name(rank))).clone(),
            };
            editor.mark_level(production, &token)?;
        }
        Ok(names)
    }

    /// The number of levels that stay looser: the last place that the fewest of them speak against.
    fn place_for(&self, rank: Rank) -> usize {
        let is_tighter = |ranks: &BTreeMap<Rank, Symbol>| ranks.keys().next().map(|&loosest| loosest >= rank);
        let gains = self.declared.iter().scan(0, |gain, ranks| {
            *gain += is_tighter(ranks).map_or(0, |is_tighter| if is_tighter { -1 } else { 1 });
            Some(*gain)
        });
        [0].into_iter().chain(gains).enumerate().max_by_key(|&(_, gain)| gain).map_or(0, |(place, _)| place)
    }
}

fn level_name(rank: Rank) -> &'static str {
    match rank {
        Rank::Unary => "UNARY",
        Rank::Application => "APPLY",
        Rank::Not => "NEGATION",
        Rank::Assignment => "ASSIGNMENT",
        _ => "LOOSE_PREFIX",
    }
}
