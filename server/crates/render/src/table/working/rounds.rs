//! FIRST and FOLLOW round by round. A round goes through the productions in order, and uses what it has found so far.

use gramlens_analysis::effort::OUTPUT_STEPS;
use gramlens_analysis::{Budget, Facts, TokenSet};
use gramlens_grammar::{Grammar, Production, Symbol};
use gramlens_ide::words;
use serde_json::{Value, json};

use super::check_rows;
use crate::RequestError;
use crate::table::model::{Cell, Sheet, Table};
use crate::table::{check_size, listing};

const ADVICE: &str = "ask why the sets of one rule are as they are";
/// With more rounds or rules, the sets are not also shown after each round.
const MOST_ROUNDS_IN_A_GRID: usize = 8;
const MOST_RULES_IN_A_GRID: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    First,
    Follow,
}

impl Kind {
    fn name(self) -> &'static str {
        if self == Self::First { "FIRST" } else { "FOLLOW" }
    }
}

/// What one production adds to one set.
struct Gain {
    round: usize,
    kind: Kind,
    rule: Symbol,
    tokens: Vec<Symbol>,
    is_empty: bool,
    production: Option<Production>,
    reason: String,
}

pub struct Rounds<'a> {
    grammar: &'a Grammar,
    /// By kind, and then by symbol.
    sets: [Vec<TokenSet>; 2],
    nullable: Vec<bool>,
    gains: Vec<Gain>,
    entries: usize,
    round: usize,
}

impl<'a> Rounds<'a> {
    pub fn new(facts: &'a Facts, budget: &Budget) -> Result<Self, RequestError> {
        let (grammar, budget) = (&*facts.grammar, budget.share(OUTPUT_STEPS));
        let words_of_a_set = 1 + grammar.terminal_count() / 64;
        check_size(grammar.symbol_count() * words_of_a_set, ADVICE)?;
        let own = |symbol: Symbol| TokenSet::of(grammar, Some(symbol).filter(|&it| grammar.is_terminal(it)));
        let sets = [(); 2].map(|()| (0..grammar.symbol_count()).map(Symbol::new).map(own).collect());
        let nullable = vec![false; grammar.symbol_count()];
        let mut this = Self { grammar, sets, nullable, gains: Vec::new(), entries: 0, round: 0 };
        let is_shown = |&production: &Production| listing::is_shown_nonterminal(grammar, grammar.lhs(production));
        let productions: Vec<Production> =
            grammar.nonterminals().flat_map(|rule| grammar.productions_of(rule)).copied().filter(is_shown).collect();
        for kind in [Kind::First, Kind::Follow] {
            this.round = 0;
            let written = grammar.has_written_augmentation.then(|| grammar.lhs(Production(0)));
            for start in written
                .map_or(grammar.starts().to_vec(), |head| vec![head])
                .into_iter()
                .filter(|_| kind == Kind::Follow)
            {
                this.add(kind, start, (Kind::First, Symbol::END), None, || {
                    format!("{} is the start symbol", grammar.name(start))
                });
            }
            loop {
                let known = this.gains.len();
                this.round += 1;
                for &production in &productions {
                    let work =
                        if kind == Kind::First { this.add_first(production) } else { this.add_follow(production) };
                    budget.spend(work * words_of_a_set).map_err(|stop| RequestError::given_up("the working", stop))?;
                    check_rows(this.gains.len(), ADVICE)?;
                    check_size(this.entries, ADVICE)?;
                }
                if this.gains.len() == known {
                    break;
                }
            }
        }
        Ok(this)
    }

    fn add(
        &mut self,
        kind: Kind,
        rule: Symbol,
        from: (Kind, Symbol),
        production: Option<Production>,
        reason: impl FnOnce() -> String,
    ) {
        let (source, own) = (&self.sets[from.0 as usize][from.1.index()], &self.sets[kind as usize][rule.index()]);
        if source.tokens().is_subset(own.tokens()) {
            return;
        }
        let mut new = source.clone();
        new.subtract(own.tokens());
        self.sets[kind as usize][rule.index()].add(new.tokens());
        let tokens: Vec<Symbol> = words::shown_tokens(self.grammar, new.tokens()).collect();
        self.entries += tokens.len();
        self.gains.push(Gain { round: self.round, kind, rule, tokens, is_empty: false, production, reason: reason() });
    }

    /// `, since A B can be empty`.
    fn since(grammar: &Grammar, skipped: &[Symbol]) -> String {
        if skipped.is_empty() {
            String::new()
        } else {
            format!(", since {} can be empty", words::symbols(grammar, skipped))
        }
    }

    /// Gives the number of sets that it looked at.
    fn add_first(&mut self, production: Production) -> usize {
        let (grammar, rule) = (self.grammar, self.grammar.lhs(production));
        let rhs = grammar.rhs(production);
        for (at, &symbol) in rhs.iter().enumerate() {
            self.add(Kind::First, rule, (Kind::First, symbol), Some(production), || {
                let (name, since) = (grammar.name(symbol), Self::since(grammar, &rhs[..at]));
                if grammar.is_terminal(symbol) {
                    format!("It begins with {name}{since}")
                } else {
                    format!("From FIRST({name}){since}")
                }
            });
            if !self.nullable[symbol.index()] {
                return at + 1;
            }
        }
        if !std::mem::replace(&mut self.nullable[rule.index()], true) {
            let reason = if rhs.is_empty() { "It is empty" } else { "All of it can be empty" }.to_owned();
            let (round, production) = (self.round, Some(production));
            self.gains.push(Gain {
                round,
                kind: Kind::First,
                rule,
                tokens: Vec::new(),
                is_empty: true,
                production,
                reason,
            });
        }
        rhs.len() + 1
    }

    fn add_follow(&mut self, production: Production) -> usize {
        let (grammar, head, mut work) = (self.grammar, self.grammar.lhs(production), 1);
        let rhs = if grammar.is_live(head) { grammar.rhs(production) } else { &[] };
        for (at, &rule) in rhs.iter().enumerate().filter(|(_, symbol)| !grammar.is_terminal(**symbol)) {
            let (rest, name) = (&rhs[at + 1..], grammar.name(rule));
            let solid = rest.iter().position(|symbol| !self.nullable[symbol.index()]);
            for (offset, &next) in rest.iter().enumerate().take(solid.map_or(rest.len(), |it| it + 1)) {
                work += 1;
                self.add(Kind::Follow, rule, (Kind::First, next), Some(production), || {
                    let (after, since) = (grammar.name(next), Self::since(grammar, &rest[..offset]));
                    let source =
                        if grammar.is_terminal(next) { String::new() } else { format!("From FIRST({after}): ") };
                    format!("{source}{after} follows {name}{since}")
                });
            }
            if solid.is_none() {
                self.add(Kind::Follow, rule, (Kind::Follow, head), Some(production), || {
                    format!("From FOLLOW({0}): {name} ends {0}{1}", grammar.name(head), Self::since(grammar, rest))
                });
            }
        }
        work + rhs.len()
    }

    fn members(&self, tokens: impl Iterator<Item = Symbol>, with_empty: bool) -> String {
        words::token_set(self.grammar, TokenSet::of(self.grammar, tokens).tokens(), with_empty, usize::MAX)
    }

    fn last_round(&self, kind: Kind) -> usize {
        self.gains.iter().rfind(|gain| gain.kind == kind).map_or(0, |gain| gain.round)
    }

    /// A set is shown in the rounds in which it grew.
    fn grid(&self, kind: Kind) -> Table {
        let rounds = usize::from(kind == Kind::First)..=self.last_round(kind);
        let titles =
            rounds.clone().map(|round| if round == 0 { "At the start".to_owned() } else { format!("Round {round}") });
        let mut table = Table::new("rounds", ["Set".to_owned()].into_iter().chain(titles)).aside();
        for rule in self.grammar.nonterminals().filter(|&rule| listing::is_shown_nonterminal(self.grammar, rule)) {
            let own = || self.gains.iter().filter(|gain| (gain.kind, gain.rule) == (kind, rule));
            let after = |round: usize| {
                let so_far = || own().filter(move |gain| gain.round <= round);
                let members = self
                    .members(so_far().flat_map(|gain| gain.tokens.iter().copied()), so_far().any(|gain| gain.is_empty));
                Cell::from(if own().any(|gain| gain.round == round) { members } else { String::new() })
            };
            table.push(
                [format!("{}({})", kind.name(), self.grammar.name(rule)).into()]
                    .into_iter()
                    .chain(rounds.clone().map(after)),
            );
        }
        table
    }

    pub fn add_to(&self, sheet: &mut Sheet) {
        let mut table = Table::new("gains", ["Round", "Set", "Gains", "By", "Reason"]).right_aligned(0);
        for gain in &self.gains {
            table.push([
                gain.round.to_string().into(),
                format!("{}({})", gain.kind.name(), self.grammar.name(gain.rule)).into(),
                self.members(gain.tokens.iter().copied(), gain.is_empty).into(),
                gain.production.map(|one| words::production(self.grammar, one)).unwrap_or_default().into(),
                (&gain.reason).into(),
            ]);
        }
        sheet.heading("FIRST and FOLLOW, round by round");
        sheet.table(table);
        let [first, follow] = [Kind::First, Kind::Follow].map(|kind| self.last_round(kind) + 1);
        sheet.paragraph(format!(
            "A round goes through the productions in order. Round {first} adds nothing to FIRST, and round {follow} nothing to FOLLOW, so the sets are complete."
        ));
        if first.max(follow) <= MOST_ROUNDS_IN_A_GRID && self.grammar.nonterminal_count() <= MOST_RULES_IN_A_GRID {
            for kind in [Kind::First, Kind::Follow] {
                sheet.heading(format!("{} after each round in which it grows", kind.name()));
                sheet.table(self.grid(kind));
            }
        }
    }

    pub fn json(&self) -> impl Iterator<Item = Value> {
        self.gains.iter().map(|gain| {
            json!({
                "set": gain.kind.name().to_lowercase(),
                "round": gain.round,
                "nonterminal": self.grammar.name(gain.rule),
                "tokens": Value::from_iter(gain.tokens.iter().map(|&token| self.grammar.name(token))),
                "empty": gain.is_empty,
                "production": gain.production.map(|one| words::production(self.grammar, one)),
                "reason": gain.reason,
            })
        })
    }
}
