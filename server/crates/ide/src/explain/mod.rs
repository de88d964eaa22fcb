//! The wording of LR conflicts and of lost sentences.

mod cure;
mod derivations;
mod details;
mod drawing;
mod lost;
mod place;
mod precedence;
pub mod report;
mod rivals;
mod title;

use gramlens_analysis::explain::{self, Finding, Group};
use gramlens_analysis::lr::LrTable;
use gramlens_analysis::{Budget, Facts, Stop};
use gramlens_grammar::{Code, Family, Grammar, Item, Origins, Production, Severity, Symbol};

use crate::diagnostics::Effort;
use crate::{Diagnostic, Document, words};

/// Of more tokens or rules than this, a title only says how many there are.
const MOST_NAMED: usize = 2;

/// One cause of conflict, with all that is known and said about it.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub group: Group,
    pub finding: Finding,
    pub diagnostic: Diagnostic,
}

/// The steps that the searches of one table get. Ten million take about half a second.
fn steps(document: &Document, table: &LrTable, effort: Effort) -> u64 {
    const MEDIUM: u64 = 10_000_000;
    match effort {
        // A keystroke that leaves the grammar as it is keeps the examples that were found for it.
        Effort::None if explain::is_searched(&document.view(Family::Lr).facts, table, MEDIUM) => MEDIUM,
        Effort::None => 0,
        Effort::Small => 120_000,
        Effort::Medium => MEDIUM,
        Effort::Large(factor) => 40_000_000 * u64::from(factor),
    }
}

/// The groups of a table of the document's LR view, in text order.
pub fn explanations(
    document: &Document,
    table: &LrTable,
    effort: Effort,
    budget: &Budget,
) -> Result<Vec<Explanation>, Stop> {
    let facts = &document.view(Family::Lr).facts;
    let groups = explain::groups(facts, table, budget)?;
    let findings = explain::findings(facts, table, steps(document, table, effort), budget)?;
    let subject = Subject::new(document, table);
    let mut all = Vec::with_capacity(groups.len());
    for (group, finding) in groups.iter().zip(findings.iter()) {
        budget.spend(1)?;
        let diagnostic = subject.diagnostic(group, finding);
        all.push(Explanation { group: group.clone(), finding: finding.clone(), diagnostic });
    }
    all.sort_by_key(|one| document.local(one.diagnostic.span));
    Ok(all)
}

/// A warning for each group of the table's conflicts, and the lost sentences that `effort` finds.
pub(crate) fn diagnostics(
    document: &Document,
    table: &LrTable,
    effort: Effort,
    budget: &Budget,
) -> Result<Vec<Diagnostic>, Stop> {
    let conflicts = explanations(document, table, effort, budget)?.into_iter().map(|one| one.diagnostic);
    Ok(conflicts.chain(lost::losses(document, table, effort, budget)?.into_iter().map(|one| one.diagnostic)).collect())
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
        let lines: Vec<String> = std::iter::once(self.title(group)).chain(self.details(group, finding)).collect();
        Diagnostic {
            related: self.related(group),
            method: Some(self.table.method()),
            conflicts: group.conflicts.len(),
            ..Diagnostic::new(code, Severity::Warning, self.place(group), lines.join("\n"))
        }
    }

    /// The LR parser generator that the file is written for. Only such files can declare precedence.
    fn generator(self) -> Option<&'static str> {
        self.document.own_method().and(self.document.source.conventions.generator)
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
