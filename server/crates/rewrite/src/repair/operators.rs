//! Giving operators their usual precedence, fitted among the levels that the file has.

use std::collections::{BTreeMap, BTreeSet};

use gramlens_analysis::Facts;
use gramlens_analysis::explain::{Choice, Clash};
use gramlens_analysis::lr::LrTable;
use gramlens_grammar::source::Name;
use gramlens_grammar::{Associativity, Item, Origins, Production, RulePrecedence, Source, Symbol};

use super::levels;
use crate::convention::{Convention, Rank};
use crate::{Editor, Refusal};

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

/// Tells the rank of tokens and productions by their shape and spelling.
struct Ranking<'a> {
    source: &'a Source,
    origins: &'a Origins,
    facts: &'a Facts,
    convention: Convention,
}

impl<'a> Ranking<'a> {
    fn new(source: &'a Source, origins: &'a Origins, facts: &'a Facts) -> Self {
        let mut ranking = Self { source, origins, facts, convention: Convention::among([]) };
        let infix = facts.grammar.productions().filter(|&production| ranking.is_infix(production));
        ranking.convention = Convention::among(infix.filter_map(|it| ranking.token(facts.grammar.rhs(it)[1])));
        ranking
    }

    fn token(&self, symbol: Symbol) -> Option<&'a Name> {
        self.origins
            .name_of(symbol)
            .filter(|_| self.facts.grammar.is_terminal(symbol))
            .map(|name| self.source.name(name))
    }

    fn begins_with_operand(&self, production: Production) -> bool {
        let grammar = &self.facts.grammar;
        let is_recursive = |first: &Symbol| self.facts.left_recursion().are_mutual(*first, grammar.lhs(production));
        grammar.rhs(production).first().is_some_and(is_recursive)
    }

    fn ends_with_rule(&self, production: Production) -> bool {
        self.facts.grammar.rhs(production).last().is_some_and(|&last| !self.facts.grammar.is_terminal(last))
    }

    fn is_infix(&self, production: Production) -> bool {
        self.facts.grammar.rhs(production).len() > 1
            && self.begins_with_operand(production)
            && self.ends_with_rule(production)
    }

    /// The rank of the token after the dot, which follows an operand.
    fn of_operator(&self, item: Item) -> Rank {
        let grammar = &self.facts.grammar;
        match self.token(grammar.after_dot(item)[0]) {
            Some(token) if self.ends_with_rule(grammar.production_of(item)) => self.convention.infix(token),
            _ => Rank::Postfix,
        }
    }

    fn of_production(&self, production: Production) -> Rank {
        let grammar = &self.facts.grammar;
        let rhs = grammar.rhs(production);
        if !self.is_infix(production) {
            return self
                .convention
                .prefix(&rhs[..rhs.len().saturating_sub(1)].iter().map(|&it| self.token(it)).collect::<Vec<_>>());
        }
        let operator = grammar.positions(production).find(|&(_, symbol)| grammar.is_terminal(symbol));
        operator
            .map_or(if rhs.len() == 2 { Rank::Application } else { Rank::Unknown }, |(item, _)| self.of_operator(item))
    }

    /// The ranks that the file's levels stand for.
    fn of_levels(&self) -> Vec<BTreeMap<Rank, Symbol>> {
        let (grammar, levels) = (&self.facts.grammar, levels::declared(self.source));
        let mut ranks = vec![BTreeMap::new(); levels.len()];
        let mut record = |token: Symbol, rank: Rank| {
            let level = grammar.precedence(token).map(|own| own.level).filter(|_| rank != Rank::Unknown);
            if let Some(index) = level.and_then(|own| levels.binary_search_by_key(&own, |(it, _)| it.level).ok()) {
                ranks[index].entry(rank).or_insert(token);
            }
        };
        // A sign that is both prefix and infix has the level of its infix use.
        let infix = grammar.productions().filter(|&it| self.is_infix(it) && grammar.rhs(it).len() > 2);
        let lends_to_infix: BTreeSet<Symbol> = infix.filter_map(|it| grammar.level_token(it)).collect();
        for production in grammar.productions().filter(|&it| grammar.rhs(it).len() > 1) {
            let rhs = grammar.rhs(production);
            if self.begins_with_operand(production) && grammar.is_terminal(rhs[1]) {
                record(rhs[1], self.of_operator(grammar.item(production, 1)));
            } else if let Some(token) =
                grammar.level_token(production).filter(|_| rhs.last() == Some(&grammar.lhs(production)))
                && !lends_to_infix.contains(&token)
            {
                record(token, self.of_production(production));
            }
        }
        ranks
    }
}

impl Plan {
    pub fn new(source: &Source, origins: &Origins, facts: &Facts, table: &LrTable, clashes: &[Clash]) -> Self {
        let (grammar, ranking) = (table.grammar(), Ranking::new(source, origins, facts));
        let mut plan = Self { declared: ranking.of_levels(), ..Self::default() };
        let mut reductions = BTreeSet::new();
        for clash in clashes {
            let [Choice::Shift, Choice::Reduce(production)] = clash.choices else { continue };
            reductions.insert(production);
            let going_on =
                table.kernel(clash.state).iter().find(|&&item| grammar.next_symbol(item) == Some(clash.token));
            let rank = going_on.map_or(Rank::Application, |&item| ranking.of_operator(item));
            match (grammar.precedence(clash.token), grammar.production_precedence(production)) {
                (None, _) if clash.token != Symbol::END => _ = plan.tokens.entry(clash.token).or_insert(rank),
                (Some(own), Some(other)) if own == other => _ = plan.ties.insert(clash.token, rank),
                _ => {}
            }
        }
        reductions.retain(|&it| {
            grammar.production_precedence(it).is_none() && grammar.rhs(it).len() > 1 && ranking.ends_with_rule(it)
        });
        reductions.into_iter().for_each(|production| plan.rank_production(&ranking, production));
        plan
    }

    fn rank_production(&mut self, ranking: &Ranking<'_>, production: Production) {
        let (grammar, rank) = (&ranking.facts.grammar, ranking.of_production(production));
        let tokens = || grammar.rhs(production).iter().copied().filter(|&symbol| grammar.is_terminal(symbol));
        let marked = grammar.level_token(production).filter(|token| !grammar.rhs(production).contains(token));
        let implied = match ranking.source.conventions.rule_precedence {
            RulePrecedence::LastToken => tokens().next_back(),
            RulePrecedence::FirstRankedToken => tokens().next(),
            RulePrecedence::ExplicitOnly => None,
        };
        let is_its_own = |token: &Symbol| {
            let uses = ranking.facts.occurrences()[token.index()].iter().map(|&item| grammar.production_of(item));
            self.tokens.get(token).is_none_or(|&planned| planned == rank)
                && uses.take(8).all(|user| ranking.ends_with_rule(user) && ranking.of_production(user) == rank)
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

    pub fn apply(&self, editor: &mut Editor<'_>, refuses_chains: bool) -> Result<(), Refusal> {
        let mut by_rank: BTreeMap<Rank, Vec<String>> = BTreeMap::new();
        self.tokens.iter().for_each(|(&token, &rank)| by_rank.entry(rank).or_default().push(editor.spelled(token)));
        let mut level_names: BTreeMap<Rank, String> = BTreeMap::new();
        for (&production, &mark) in &self.marks {
            let token = match mark {
                Mark::Token(token) => editor.spelled(token),
                Mark::Rank(rank) if let Some(&token) = self.declared.iter().find_map(|it| it.get(&rank)) => {
                    editor.spelled(token)
                }
                Mark::Rank(rank) => {
                    let name = level_names.entry(rank).or_insert_with(|| editor.level_name(level_name(rank)));
                    name.clone()
                }
            };
            editor.mark_level(production, &token)?;
        }
        level_names.into_iter().for_each(|(rank, name)| by_rank.entry(rank).or_default().push(name));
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
