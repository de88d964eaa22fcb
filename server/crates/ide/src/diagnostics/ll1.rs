//! LL(1) conflicts: left recursion, the pairwise disjointness test, and FIRST/FOLLOW conflicts.

use gramlens_analysis::ll::conflict::{self, LlConflict, LlConflictKind};
use gramlens_analysis::{Allowance, Budget, Stop, Tokens};
use gramlens_grammar::{Code, Family, Grammar, Method, Production, Severity, Symbol, SymbolKind};

use super::{Checked, Extent, Findings, MOST_OF_ONE_CODE, ll1_counterexample, recursion};
use crate::{CauseKey, CauseKind, Diagnostic, Document, Skipped, SkippedAnalysis, TableConflict, View, words};

const MOST_TOKENS: usize = 10;
const MOST_OTHER_ALTERNATIVES: usize = 4;

/// All LL(1) findings as warnings, in text order, whatever the file's methods are.
pub fn diagnostics(document: &Document, allowance: Allowance, budget: &Budget) -> Result<Checked, Stop> {
    let mut findings = Findings::new(document, Extent::Shown);
    report(&mut findings, Severity::Warning, allowance, budget)?;
    Ok(findings.finish())
}

pub(super) fn report(
    findings: &mut Findings<'_>,
    severity: Severity,
    allowance: Allowance,
    budget: &Budget,
) -> Result<(), Stop> {
    recursion::left(findings, severity);
    let view = findings.document.view(Family::Ll);
    let grammar = view.grammar();
    // Two codes are worded up to their cap, so equal shares add up to the allowance.
    let (steps_each, mut unsearched) = (allowance.ll_conflicts / (2 * MOST_OF_ONE_CODE as u64), 0);
    for head in grammar.nonterminals() {
        budget.spend(1)?;
        // A construct is marked as a whole when the choice is whether to enter it.
        let construct = (grammar.kind(head) == SymbolKind::Helper).then(|| view.origins.symbol(head));
        for conflict in conflict::conflicts(&view.facts, head) {
            let own = view.origins.production(conflict.production).span;
            let (code, span) = match conflict.kind {
                LlConflictKind::FirstFirst => (Code::PairwiseDisjointness, own),
                LlConflictKind::FirstFollow(_) | LlConflictKind::BothEmpty(_) => {
                    (Code::FirstFollow, construct.unwrap_or(own))
                }
            };
            let (method, conflicts) = (Some(Method::Ll1), conflict.tokens.tokens().len());
            let later = match conflict.kind {
                LlConflictKind::FirstFollow(empty) => conflict.production.max(empty),
                _ => conflict.production,
            };
            let in_table = TableConflict::of_ll_cells(head, conflict.tokens.tokens(), later).collect();
            let bare = Diagnostic { method, conflicts, in_table, ..Diagnostic::new(code, severity, span, "") };
            let wording = Wording { view, grammar, head, conflict: &conflict };
            findings.add_with(bare, |bare| {
                let (diagnostic, gave_up) = wording.complete(bare, &budget.share(steps_each));
                unsearched += usize::from(gave_up);
                diagnostic
            });
        }
    }
    if unsearched > 0 && steps_each > 0 {
        let undone = format!("it has no counterexample for {unsearched} of the LL(1) findings");
        findings.skipped.push(Skipped::out_of_steps(
            SkippedAnalysis::Counterexamples,
            &undone,
            findings.document.options.effort,
        ));
    }
    Ok(())
}

/// The worded diagnostic, the other production, and one token on which they conflict.
type Worded = (Diagnostic, Production, Symbol);

struct Wording<'a> {
    view: &'a View,
    grammar: &'a Grammar,
    head: Symbol,
    conflict: &'a LlConflict,
}

impl Wording<'_> {
    /// Also tells whether the search for a counterexample gave up.
    fn complete(&self, bare: Diagnostic, budget: &Budget) -> (Diagnostic, bool) {
        let (own, kind) = (self.conflict.production, self.conflict.kind);
        let (mut diagnostic, rival, token) = match kind {
            LlConflictKind::FirstFirst => self.first_first(bare),
            LlConflictKind::FirstFollow(empty) => self.first_follow(bare, empty),
            LlConflictKind::BothEmpty(empty) => self.both_empty(bare, empty),
        };
        let choices = [rival.min(own), rival.max(own)];
        let cause = if kind == LlConflictKind::FirstFirst { CauseKind::FirstFirst } else { CauseKind::FirstFollow };
        diagnostic.cause = Some(CauseKey::new(cause, self.grammar, &choices, self.conflict.tokens.tokens().iter()));
        let found = ll1_counterexample::add(&mut diagnostic, &self.view.facts, kind, choices, token, budget);
        (diagnostic, found.gave_up())
    }

    fn is_construct(&self) -> bool {
        self.grammar.kind(self.head) == SymbolKind::Helper
    }

    /// Without the way back into a repetition, which the author did not write.
    fn alternative(&self, production: Production) -> String {
        let rhs = self.grammar.rhs(production);
        words::symbols(self.grammar, rhs.strip_suffix(&[self.head]).filter(|_| self.is_construct()).unwrap_or(rhs))
    }

    fn first_set(&self, production: Production) -> String {
        let (sets, rhs) = (self.view.facts.sets(), self.grammar.rhs(production));
        let set = words::token_set(self.grammar, sets.first_of(rhs).tokens(), sets.are_nullable(rhs), MOST_TOKENS);
        format!("FIRST({}) = {set}", self.alternative(production))
    }

    fn follow_set(&self) -> String {
        let set = words::token_set(self.grammar, self.view.facts.sets().follow(self.head), false, MOST_TOKENS);
        format!("FOLLOW({}) = {set}", self.grammar.name(self.head))
    }

    fn some_of(&self, tokens: Tokens<'_>, conjunction: &str) -> String {
        let names = words::shown_tokens(self.grammar, tokens).map(|token| words::quoted(self.grammar, token));
        words::list(names, conjunction, 3)
    }

    /// The token for the example: the first that the message names.
    fn one_of(&self, tokens: Tokens<'_>) -> Symbol {
        words::shown_tokens(self.grammar, tokens).chain(tokens.iter()).next().unwrap_or_default()
    }

    fn first_first(&self, mut diagnostic: Diagnostic) -> Worded {
        let (grammar, sets, own) = (self.grammar, self.view.facts.sets(), self.conflict.production);
        let shared_with =
            |other| sets.first_of(grammar.rhs(other)).tokens().intersection(self.conflict.tokens.tokens());
        let earlier = conflict::plain_productions(&self.view.facts, self.head).take_while(|&other| other != own);
        let rivals: Vec<Production> =
            earlier.filter(|&other| !shared_with(other).tokens().is_empty()).take(MOST_OTHER_ALTERNATIVES).collect();
        let (rival, shared) = (rivals[0], shared_with(rivals[0]));
        let (tokens, token) = (self.some_of(shared.tokens(), "or"), self.one_of(shared.tokens()));
        diagnostic.message = format!(
            "`{}` and `{}` can both begin with {tokens}, so an LL(1) parser cannot choose\n\
             note: {} fails the pairwise disjointness test:\n  {}\n  {}\n  both contain {}",
            self.alternative(rival),
            self.alternative(own),
            words::quoted(grammar, self.head),
            self.first_set(rival),
            self.first_set(own),
            words::token_set(grammar, shared.tokens(), false, MOST_TOKENS),
        );
        for other in rivals {
            let message =
                format!("this alternative can also begin with {}", self.some_of(shared_with(other).tokens(), "or"));
            diagnostic = diagnostic.with_related(self.view.origins.production(other).span, message);
        }
        (diagnostic, rival, token)
    }

    fn first_follow(&self, mut diagnostic: Diagnostic, empty: Production) -> Worded {
        let (grammar, origins, own) = (self.grammar, &self.view.origins, self.conflict.production);
        let (name, contested) = (words::quoted(grammar, self.head), self.conflict.tokens.tokens());
        let (tokens, token) = (self.some_of(contested, "and"), self.one_of(contested));
        let doubt = match self.is_construct() {
            true if grammar.rhs(own).last() == Some(&self.head) => "whether it repeats",
            true => "whether it is there",
            false => "whether it is empty",
        };
        diagnostic.message = format!(
            "{tokens} can both begin {name} and follow it, so an LL(1) parser cannot tell {doubt}\nnote: FIRST and FOLLOW are not disjoint:\n  {}\n  {}",
            self.first_set(own),
            self.follow_set(),
        );
        if !self.is_construct() {
            diagnostic.message += &format!("\n  `{}` can be empty", words::production(grammar, empty));
            diagnostic = diagnostic.with_related(origins.production(empty).span, "this alternative can be empty");
        }
        (self.with_follow_place(diagnostic, token), empty, token)
    }

    /// Adds the rule that puts the token into FOLLOW.
    fn with_follow_place(&self, mut diagnostic: Diagnostic, token: Symbol) -> Diagnostic {
        let (grammar, origins) = (self.grammar, &self.view.origins);
        let Some((followed, follower)) = conflict::follow_place(&self.view.facts, self.head, token) else {
            return diagnostic;
        };
        let (production, ending) = (grammar.production_of(followed), grammar.after_dot(followed)[0]);
        let follows = format!("{} can follow {}", words::quoted(grammar, token), words::quoted(grammar, ending));
        diagnostic.message += &format!("\n  {follows}");
        if ending != self.head {
            diagnostic.message += &format!(", which can end in {},", words::quoted(grammar, self.head));
        }
        diagnostic.message += &format!(" in `{}`", words::production(grammar, production));
        if origins.production(production).rule.is_none() {
            return diagnostic;
        }
        diagnostic.with_related(origins.item(followed).join(origins.item(follower)), format!("{follows} here"))
    }

    fn both_empty(&self, mut diagnostic: Diagnostic, empty: Production) -> Worded {
        let (one, other) = (self.alternative(empty), self.alternative(self.conflict.production));
        diagnostic.message = format!(
            "{} can be empty in two ways, `{one}` and `{other}`, so an LL(1) parser cannot choose\n\
             note: each token of {} selects both",
            words::quoted(self.grammar, self.head),
            self.follow_set(),
        );
        let diagnostic = diagnostic.with_related(self.view.origins.production(empty).span, "this can be empty too");
        (diagnostic, empty, self.one_of(self.conflict.tokens.tokens()))
    }
}
