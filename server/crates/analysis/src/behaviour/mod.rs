//! What two generated parsers do differently: which inputs each accepts, and how it groups them.
//!
//! | stage | files |
//! | --- | --- |
//! | Where only precedence differs, the cells that it resolves may be proof enough. | `cells` |
//! | Symbols are paired, and productions too, once the rules that only one side has are inlined. | `pairing`, `correspondence` |
//! | A walk over pairs of states finds each action that one parser takes and the other does not. | `restrictions`, `walk` |
//! | For each difference, the shortest accepted input through it is found, or it is proved that there is none. | `phrases`, `accepted` |
//! | Both parsers run on that input. Where the rules were restructured and it shows nothing, they run on samples. | `runs`, `samples` |

mod accepted;
mod cells;
mod correspondence;
mod lookaheads;
mod pairing;
mod phrases;
mod restrictions;
mod runs;
mod samples;
mod walk;

use gramlens_grammar::Production;

pub use self::accepted::Input;
use self::accepted::{AcceptedInputs, Site};
pub use self::cells::differ_only_in_conflicts;
use self::correspondence::Correspondence;
use self::pairing::Pairing;
pub use self::restrictions::Conflicts;
use self::restrictions::Restrictions;
pub use self::runs::nodes as inner_nodes;
use self::runs::{Grouping, Run};
pub(crate) use self::samples::Listing;
pub use self::samples::samples;
use self::walk::{Difference, Sites, Walk};
use crate::lr::LrTable;
use crate::parse::earley;
use crate::{Budget, Facts, Searched, Stop, TokenSet, Tree};

pub const OLD: usize = 0;
pub const NEW: usize = 1;

/// One of the two parsers.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub facts: &'a Facts,
    pub table: &'a LrTable,
    pub conflicts: Conflicts,
    /// By token: what it is known by on the other side.
    pub token_names: &'a [&'a str],
    pub is_small: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ChangeKind {
    /// The old parser accepts it, and the new one does not.
    Rejected,
    Regrouped,
    Accepted,
}

#[derive(Clone, Debug)]
pub struct Change {
    pub kind: ChangeKind,
    /// The side in whose numbers the input is.
    pub side: usize,
    pub input: Input,
    /// The old and the new one; `None` where the input is rejected.
    pub trees: [Option<Tree>; 2],
    /// The position of the token at which one of them rejects it.
    pub failed_at: Option<usize>,
    /// What it is an example of; `None` for a sample.
    difference: Option<Difference>,
}

/// What the two do with the inputs that one of them accepts.
#[derive(Debug, Default)]
pub struct Changes {
    /// One for each distinct change, the shortest first.
    pub found: Vec<Change>,
    /// It is proved that the other parser builds the corresponding tree for each of those inputs.
    pub is_proved_same: bool,
    /// How many inputs both were run on.
    pub inputs_run: usize,
    pub gave_up: bool,
}

impl Changes {
    fn add(&mut self, change: Change) {
        let is_like = |known: &Change| {
            known.kind == change.kind && (known.difference == change.difference || change.difference.is_none())
                || known.trees == change.trees
        };
        match self.found.iter_mut().find(|known| is_like(known)) {
            Some(known) if change.input.tokens.len() < known.input.tokens.len() && change.difference.is_some() => {
                *known = change
            }
            Some(_) => {}
            None => self.found.push(change),
        }
    }

    /// With those from the other side's inputs.
    pub fn join(mut self, other: Self) -> Self {
        other.found.into_iter().for_each(|change| self.add(change));
        self.found.sort_by_key(|change| (change.input.tokens.len(), change.kind));
        Self {
            is_proved_same: self.is_proved_same && other.is_proved_same,
            inputs_run: self.inputs_run + other.inputs_run,
            gave_up: self.gave_up || other.gave_up,
            ..self
        }
    }
}

pub struct Comparison<'a> {
    sides: [Side<'a>; 2],
    /// The indices of the start symbols that are compared, on each side.
    entries: &'a [[usize; 2]],
    correspondence: Correspondence<'a>,
}

impl<'a> Comparison<'a> {
    pub fn new(sides: [Side<'a>; 2], entries: &'a [[usize; 2]], budget: &Budget) -> Result<Self, Stop> {
        let grammars = sides.map(|side| side.table.grammar());
        let pairing = Pairing::new(grammars, sides.map(|side| side.token_names), entries, budget)?;
        Ok(Self { sides, entries, correspondence: Correspondence::new(grammars, pairing, entries, budget)? })
    }

    /// The rules are the same but for names, order and inlining, so they derive the same sentences.
    pub fn have_same_rules(&self) -> bool {
        self.correspondence.is_complete()
    }

    /// The productions of one side that have no counterpart on the other.
    fn own_productions(&self, side: usize) -> Vec<Production> {
        let grammar = self.correspondence.grammars[side];
        let own = self.correspondence.forms[side].iter().filter(|form| form.partner.is_none());
        let mut productions: Vec<Production> =
            own.flat_map(|form| &form.items).map(|&item| grammar.production_of(item)).collect();
        productions.sort_unstable();
        productions.dedup();
        productions
    }

    /// An input of one side in the numbers of the other; `None` if that lacks a token.
    fn translated(&self, side: usize, input: &Input) -> Option<Input> {
        let entry = self.entries.iter().find(|entry| entry[side] == input.entry)?[1 - side];
        let tokens = input.tokens.iter().map(|&token| self.correspondence.pairing.partner(side, token));
        Some(Input { entry, tokens: tokens.collect::<Option<_>>()? })
    }

    /// The changes among the inputs that this side accepts, up to `most` of them. Only cancelling is an error.
    pub fn changes(&self, side: usize, most: usize, budget: &Budget) -> Result<Changes, Stop> {
        let mut changes = Changes::default();
        match self.search(side, most, &mut changes, budget) {
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            result => changes.gave_up = result.is_err(),
        }
        changes.found.sort_by_key(|change| (change.input.tokens.len(), change.kind));
        Ok(changes)
    }

    fn search(&self, side: usize, most: usize, changes: &mut Changes, budget: &Budget) -> Result<(), Stop> {
        let (own, grouping) = (self.sides[side], Grouping::new(&self.correspondence));
        let parsers =
            [side, 1 - side].map(|side| Restrictions::new(self.sides[side].table, self.sides[side].conflicts));
        let sites = Walk::sites(&self.correspondence, side, own.facts.sets(), parsers.each_ref(), budget)?;
        if sites.is_empty() {
            changes.is_proved_same = true;
            return Ok(());
        }
        // A restructured rule ends the walk, and may hide a decision below it that is taken otherwise.
        let is_restructured = sites.keys().any(|difference| matches!(difference, Difference::Production(..)));
        let decisions = if is_restructured { decisions(own.table) } else { Sites::new() };
        let entries: Vec<usize> = self.entries.iter().map(|entry| entry[side]).collect();
        let augmentations = entries.iter().map(|&entry| Production::new(entry)).collect();
        let mut accepted = AcceptedInputs::new(
            &parsers[0],
            augmentations,
            sites.values().chain(decisions.values()).flatten(),
            budget,
        )?;
        let (mut is_reached, mut is_open) = (false, false);
        for (&difference, sites) in &sites {
            let Some(input) = accepted.shortest_through(sites, budget)? else { continue };
            is_reached = true;
            is_open |= !self.try_input(side, input, Some(difference), &grouping, changes, budget)?;
            if changes.found.len() >= most {
                return Ok(());
            }
        }
        changes.is_proved_same = !is_reached;
        if !is_open {
            return Ok(());
        }
        // An input may then show a change of the rules again, whichever decision it was made for.
        let has_changed_rules = changes.found.iter().any(|change| change.kind != ChangeKind::Regrouped);
        let share = budget.share(budget.steps_left() / 2);
        for (&decision, sites) in decisions.iter().take_while(|_| share.steps_left() > 0) {
            if let Some(input) = Searched::of(accepted.shortest_through(sites, &share))?.found() {
                self.try_input(
                    side,
                    input.clone(),
                    Some(decision).filter(|_| !has_changed_rules),
                    &grouping,
                    changes,
                    budget,
                )?;
            }
        }
        drop(share);
        let mut covered = self.own_productions(side);
        covered.extend(sites.values().flatten().map(|site| own.table.grammar().production_of(site.item)));
        covered.sort_unstable();
        covered.dedup();
        for input in samples(own.facts, &entries, &covered, own.is_small, budget)? {
            if changes.found.len() >= most {
                break;
            }
            self.try_input(side, input, None, &grouping, changes, budget)?;
        }
        Ok(())
    }

    /// Whether it shows a change.
    fn try_input(
        &self,
        side: usize,
        input: Input,
        difference: Option<Difference>,
        grouping: &Grouping<'_>,
        changes: &mut Changes,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        changes.inputs_run += 1;
        let (own, other) = (self.sides[side], self.sides[1 - side]);
        let run = runs::run(own.table, &input, budget)?;
        let translated = self.translated(side, &input);
        let other_run =
            translated.as_ref().map(|input| runs::run(other.table, input, budget)).transpose()?.unwrap_or_default();
        // Where a parser tries every action, a run through a conflict is only one of several.
        let is_doubtful = |side: Side<'_>, run: &Run| side.conflicts == Conflicts::TryAll && run.met_conflict;
        if run.tree.is_none() || own.conflicts == Conflicts::Avoid && run.met_conflict {
            return Ok(false);
        }
        let is_certain = match (&other_run.tree, &translated) {
            (Some(_), _) => !is_doubtful(own, &run) && !is_doubtful(other, &other_run),
            (None, Some(input)) if is_doubtful(other, &other_run) => {
                !earley::accepts(other.facts, input.entry, &input.tokens, budget)?
            }
            (None, _) => true,
        };
        let unknown_token =
            || input.tokens.iter().position(|&it| self.correspondence.pairing.partner(side, it).is_none());
        let failed_at = other_run.failed_at.or_else(unknown_token);
        let mut trees = [run.tree, other_run.tree];
        trees.rotate_left(side);
        let kind = match &trees {
            _ if !is_certain => return Ok(false),
            [Some(old), Some(new)]
                if grouping.differs([old, new], run.met_conflict || other_run.met_conflict, budget)? =>
            {
                ChangeKind::Regrouped
            }
            [Some(_), None] => ChangeKind::Rejected,
            [None, Some(_)] => ChangeKind::Accepted,
            _ => return Ok(false),
        };
        changes.add(Change { kind, side, input, trees, failed_at, difference });
        Ok(true)
    }

    /// Whether two trees of one input, an old and a new one, group it differently.
    pub fn are_grouped_otherwise(&self, trees: [&Tree; 2], budget: &Budget) -> Result<bool, Stop> {
        Grouping::new(&self.correspondence).differs(trees, false, budget)
    }
}

/// The actions that a table takes in its contested cells, by the precedence levels that meet there.
fn decisions(table: &LrTable) -> Sites {
    let (grammar, mut sites) = (table.grammar(), Sites::new());
    for (state, token, production) in restrictions::contested(table) {
        let levels =
            [grammar.production_precedence(production), grammar.precedence(token)].map(|it| it.map(|it| it.level));
        let difference = if levels.contains(&None) {
            Difference::DefaultChoice(Some(production))
        } else {
            Difference::Precedence([levels; 2])
        };
        let shifting = table.kernel(state).iter().copied().filter(|&item| grammar.next_symbol(item).is_some());
        let of_difference = sites.entry(difference).or_default();
        if of_difference.is_empty() {
            let tokens = Some(TokenSet::of(grammar, [token]));
            of_difference.extend(shifting.chain([grammar.complete_item(production)]).map(|item| Site {
                state,
                item,
                tokens: tokens.clone(),
            }));
        }
    }
    sites
}
