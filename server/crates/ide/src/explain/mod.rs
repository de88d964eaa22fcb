//! The wording of LR conflicts and of lost sentences.

mod derivations;
pub(crate) mod drawing;
mod help;
mod lost;
mod notes;
mod place;
mod precedence;
mod rivals;
pub mod scoped;
mod title;

use gramlens_analysis::explain::{self, ConflictPair, Finding, Group};
use gramlens_analysis::lr::LrTable;
use gramlens_analysis::{Allowance, Budget, Facts, Stop};
use gramlens_grammar::{Code, Family, Grammar, Item, Origins, Production, Severity, Symbol};
use rustc_hash::FxHashSet;

pub use self::lost::{LostSentence, lost_sentences};
use crate::{CauseKey, Diagnostic, Document, Skipped, SkippedAnalysis, TableConflict, words};

/// About the work of wording one cause.
const STEPS_PER_MESSAGE: usize = 400;
/// Of more tokens or rules than this, a title only says how many there are.
const MOST_NAMED: usize = 2;

/// One cause of conflict, with all that is known and said about it.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub group: Group,
    pub finding: Finding,
    pub diagnostic: Diagnostic,
}

/// The groups of a table of the document's LR view, in text order.
pub fn explanations(
    document: &Document,
    table: &LrTable,
    allowance: Allowance,
    budget: &Budget,
) -> Result<Vec<Explanation>, Stop> {
    let facts = &document.view(Family::Lr).facts;
    let grouping = explain::groups(facts, table, budget)?;
    worded(document, table, &grouping.groups, &explain::findings(facts, table, allowance, budget)?, budget)
}

/// The same for just these conflicts, which get all of the allowance.
pub fn explanations_of(
    document: &Document,
    table: &LrTable,
    is_wanted: impl Fn(&TableConflict) -> bool,
    allowance: Allowance,
    budget: &Budget,
) -> Result<Vec<Explanation>, Stop> {
    let facts = &document.view(Family::Lr).facts;
    let is_wanted = |pair: &ConflictPair| is_wanted(&TableConflict::of_pair(table.method(), pair));
    let grouping = explain::groups(facts, table, budget)?;
    let touched = grouping.groups.iter().filter(|group| group.conflicts.iter().any(is_wanted));
    let groups: Vec<Group> = touched.map(|group| group.only(facts, table, is_wanted)).collect();
    worded(document, table, &groups, &explain::findings_of(facts, table, &groups, allowance, budget)?, budget)
}

fn worded(
    document: &Document,
    table: &LrTable,
    groups: &[Group],
    findings: &[Finding],
    budget: &Budget,
) -> Result<Vec<Explanation>, Stop> {
    let subject = Subject::new(document, table);
    let mut all = Vec::with_capacity(findings.len());
    for (group, finding) in groups.iter().zip(findings) {
        budget.spend(STEPS_PER_MESSAGE)?;
        let diagnostic = subject.diagnostic(group, finding);
        all.push(Explanation { group: group.clone(), finding: finding.clone(), diagnostic });
    }
    all.sort_by_key(|one| document.local(one.diagnostic.span));
    Ok(all)
}

/// The first line of its message, without the count.
pub fn cause(document: &Document, table: &LrTable, group: &Group) -> String {
    Subject::new(document, table).cause(group)
}

/// The input of a counterexample, and a line for each of its two derivations.
pub fn readings(document: &Document, table: &LrTable, finding: &Finding) -> Option<(String, [String; 2])> {
    let brief = &finding.counterexample.as_ref()?.brief;
    let input = derivations::input(table.grammar(), brief, finding.conflict.token);
    Some((input, Subject::new(document, table).derivations(brief, &finding.conflict)))
}

/// `Bison does this` or `the default`, for the choice that the parser takes.
pub fn marks_of_choices(document: &Document, table: &LrTable, conflict: &ConflictPair) -> [Option<String>; 2] {
    [0, 1].map(|side| Subject::new(document, table).mark_of_choice(conflict, side))
}

/// What the searches behind these explanations left undone.
pub fn skipped(
    document: &Document,
    table: &LrTable,
    all: &[Explanation],
    allowance: Allowance,
    budget: &Budget,
) -> Result<Vec<Skipped>, Stop> {
    let (method, mut skipped) = (table.method(), Vec::new());
    if explain::groups(&document.view(Family::Lr).facts, table, budget)?.gave_up {
        let reason =
            format!("there are too many {method} conflicts to examine each, so some have only a general cause");
        skipped.push(Skipped::new(SkippedAnalysis::Causes, reason));
    }
    let count = |is_undone: fn(&Finding) -> bool| all.iter().filter(|one| is_undone(&one.finding)).count();
    let without_rejection =
        if document.source.conventions.generalized { 0 } else { count(|one| one.rejected.gave_up()) };
    for (analysis, undone, lack) in [
        (SkippedAnalysis::Counterexamples, count(Finding::is_unsearched), "a counterexample"),
        (SkippedAnalysis::RejectedInputs, without_rejection, "a valid input that the parser rejects"),
    ] {
        if undone > 0 && allowance.lr_conflicts > 0 {
            let undone =
                format!("it did not look for {lack} for {undone} of the {} causes of {method} conflicts", all.len());
            skipped.push(Skipped::out_of_steps(analysis, &undone, document.options.effort));
        }
    }
    Ok(skipped)
}

/// The table that is being talked about. Each file here adds the methods that word one part of a message.
#[derive(Clone, Copy)]
struct Subject<'a> {
    document: &'a Document,
    table: &'a LrTable,
    grammar: &'a Grammar,
    facts: &'a Facts,
    origins: &'a Origins,
}

impl<'a> Subject<'a> {
    fn new(document: &'a Document, table: &'a LrTable) -> Self {
        let view = document.view(Family::Lr);
        Self { document, table, grammar: table.grammar(), facts: &view.facts, origins: &view.origins }
    }

    fn diagnostic(self, group: &Group, finding: &Finding) -> Diagnostic {
        let code = if group.shift_reduce_count() > 0 { Code::ShiftReduce } else { Code::ReduceReduce };
        let lines: Vec<String> = std::iter::once(self.title(group)).chain(self.notes(group, finding)).collect();
        Diagnostic {
            help: self.help(group, finding),
            related: self.related(group),
            cause: Some(CauseKey::of_group(self.grammar, group)),
            method: Some(self.table.method()),
            conflicts: group.conflicts.len(),
            in_table: group.conflicts.iter().map(|it| TableConflict::of_pair(self.table.method(), it)).collect(),
            ..Diagnostic::new(code, Severity::Warning, self.place(group), lines.join("\n"))
        }
    }

    /// The LR parser generator that the file is written for. Only such files can declare precedence.
    fn generator(self) -> Option<&'static str> {
        self.document.own_method().and(self.document.source.conventions.generator)
    }

    /// Its generator gives tokens a precedence, as Yacc does.
    fn ranks_tokens(self) -> bool {
        self.generator().is_some() && self.grammar.scoped.is_none() && self.document.source.style.tiers.is_none()
    }

    /// The generator, if it writes a parser in spite of this conflict.
    fn generator_despite(self, conflict: &ConflictPair) -> Option<&'static str> {
        let cells = self.table.conflicts();
        let at = cells.binary_search_by_key(&(conflict.state, conflict.token), |it| (it.state, it.token));
        self.generator().filter(|_| {
            !at.is_ok_and(|at| crate::refused_conflicts::refuses_cell(self.document, self.table, &cells[at]))
        })
    }

    fn name(self, symbol: Symbol) -> String {
        words::in_prose(self.grammar, symbol)
    }

    /// A list of names, with the end of the input last.
    fn names(self, symbols: &[Symbol], conjunction: &str, most: usize) -> String {
        let ordinary = symbols.iter().copied().filter(|&symbol| symbol != Symbol::END);
        let all = ordinary.chain(symbols.contains(&Symbol::END).then_some(Symbol::END));
        words::list(all.map(|symbol| self.name(symbol)), conjunction, most)
    }

    /// The tokens on which the group's conflicts are, joined by "or".
    fn tokens(self, group: &Group) -> String {
        self.names(&group.tokens, "or", MOST_NAMED)
    }

    /// The keywords of a [`explain::Cause::UnreservedKeyword`], and the lists that they are in.
    fn keywords_and_lists(self, group: &Group) -> [Vec<Symbol>; 2] {
        let symbols: [fn(&Grammar, Item) -> Symbol; 2] = [|grammar, it| grammar.after_dot(it)[0], Grammar::head_of];
        symbols.map(|symbol| {
            let mut seen = FxHashSet::default();
            group.guilty.iter().map(|&entry| symbol(self.grammar, entry)).filter(|&it| seen.insert(it)).collect()
        })
    }

    fn first_token(self, production: Production) -> Option<Symbol> {
        self.grammar.rhs(production).iter().copied().find(|&symbol| self.grammar.is_terminal(symbol))
    }

    /// The symbol after the dot.
    fn name_at(self, item: Item) -> String {
        self.name(self.grammar.after_dot(item)[0])
    }

    fn can_be_empty(self, item: Item) -> bool {
        self.facts.sets().is_nullable(self.grammar.after_dot(item)[0])
    }

    fn head(self, item: Item) -> String {
        self.name(self.grammar.head_of(item))
    }

    fn rule(self, production: Production) -> String {
        format!("`{}`", words::production(self.grammar, production))
    }
}
