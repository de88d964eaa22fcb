//! Everything that is reported about a file.

mod choices;
mod expectation;
mod findings;
pub mod ll1;
mod ll1_counterexample;
mod lr;
mod names;
mod recursion;
mod rules;
mod samples;

use gramlens_analysis::{Budget, Stop, side_by_side};
use gramlens_grammar::{Code, Family, Method, Reporting, Severity, Span};

use self::findings::Findings;
pub(crate) use self::findings::MOST_OF_ONE_CODE;
pub(crate) use self::samples::failed_samples;
use crate::{Document, summary};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Related {
    pub span: Span,
    pub message: String,
}

/// Once it is published, every span lies in the file's own text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    /// The first line stands alone; the others are details, not indented. Grammar text is in backticks.
    pub message: String,
    pub related: Vec<Related>,
    /// The method whose conflicts it reports.
    pub method: Option<Method>,
    /// How many conflicts it stands for.
    pub conflicts: usize,
}

impl Diagnostic {
    pub fn new(code: Code, severity: Severity, span: Span, message: impl Into<String>) -> Self {
        Self { code, severity, span, message: message.into(), related: Vec::new(), method: None, conflicts: 0 }
    }

    pub fn with_related(mut self, span: Span, message: impl Into<String>) -> Self {
        self.related.push(Related { span, message: message.into() });
        self
    }

    pub fn title(&self) -> &str {
        self.message.lines().next().unwrap_or_default()
    }
}

/// How much is spent on finding examples, verdicts and lost sentences.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// Conflicts are grouped and named, and nothing is searched for: what a keystroke gets first.
    None,
    /// What `check` spends: little beside building the automaton.
    Small,
    /// What the server spends after it has published the conflicts.
    Medium,
    /// What `explain` spends, times this factor.
    Large(u32),
}

/// In text order; `None` if it was cancelled.
pub fn all(document: &Document, effort: Effort, budget: &Budget) -> Option<Vec<Diagnostic>> {
    let mut findings = Findings::new(document);
    if beside_the_automaton(document, effort, budget, || report_without_automaton(&mut findings)) {
        report_conflicts(&mut findings, effort, budget).ok()?;
    }
    Some(findings.finish())
}

/// On a large grammar, runs `other_work` on a second core while this one builds the first LR table.
fn beside_the_automaton<T: Send>(
    document: &Document,
    effort: Effort,
    budget: &Budget,
    other_work: impl FnOnce() -> T + Send,
) -> T {
    const FEWEST_ITEMS: usize = 4_000;
    let is_worth_it = |&method: &Method| {
        let facts = &document.view_for(method).facts;
        facts.grammar.item_count() >= FEWEST_ITEMS && facts.ready_lr_table(method).is_none()
    };
    let Some(method) = document.methods().into_iter().find(|method| method.is_lr()).filter(is_worth_it) else {
        return other_work();
    };
    let facts = &document.view_for(method).facts;
    let other_work = || {
        // The lookaheads need these.
        facts.sets();
        let result = other_work();
        if effort == Effort::Small {
            // What `check` prints next needs these.
            document.view(Family::Ll).facts.left_recursion();
            document.lines();
        }
        result
    };
    // A failure is met again, and reported, where the table is used.
    side_by_side(true, other_work, || facts.lr_table(method, budget)).0
}

/// The part of [`all`] that concerns no method's conflicts.
pub fn without_automaton(document: &Document) -> Vec<Diagnostic> {
    let mut findings = Findings::new(document);
    report_without_automaton(&mut findings);
    findings.finish()
}

/// Returns whether there is a grammar to go on with.
fn report_without_automaton(findings: &mut Findings<'_>) -> bool {
    let document = findings.document;
    let origins = &document.view(Family::Ll).origins;
    let inlining = document.methods().iter().any(|method| method.is_lr()).then(|| &document.view(Family::Lr).origins);
    let of_lowering = inlining.filter(|lr| !lr.problems.is_empty()).unwrap_or(origins);
    for problem in document.source.problems.iter().chain(&of_lowering.problems) {
        findings.add(Diagnostic::new(problem.code, problem.severity, problem.span, &problem.message));
    }
    names::undefined(findings);
    if origins.is_placeholder {
        rules::none_at_all(findings);
        return false;
    }
    names::reading_hints(findings);
    if document.source.conventions.reporting == Reporting::RefusedRecursion {
        recursion::refused(findings);
    }
    if !document.methods().is_empty() {
        names::unused_tokens(findings);
        rules::useless(findings);
        rules::duplicates(findings);
        recursion::cycles(findings);
    }
    true
}

fn report_conflicts(findings: &mut Findings<'_>, effort: Effort, budget: &Budget) -> Result<(), Stop> {
    let document = findings.document;
    let methods = document.methods();
    // With no method chosen, one family that fits is enough.
    let either_will_do = document.chosen_methods().is_none() && methods.len() > 1;
    let severity = |other_family_fits: bool| match other_family_fits {
        _ if document.source.conventions.over_characters => Severity::Hint,
        true => Severity::Information,
        false => Severity::Warning,
    };
    for &method in methods.iter().filter(|method| method.is_lr()) {
        lr::report(findings, method, severity(either_will_do && summary::is_ll1(document)), effort, budget)?;
    }
    if methods.contains(&Method::Ll1) {
        let is_lr = either_will_do && summary::lr_tables(document).any(|table| table.conflicts().is_empty());
        ll1::report(findings, severity(is_lr), effort, budget)?;
    }
    match samples::failed_samples(document, budget) {
        Ok(failed) => failed.into_iter().for_each(|sample| findings.add(sample)),
        Err(Stop::Cancelled) => return Err(Stop::Cancelled),
        // The table that a sample needs is past a limit, which is reported above.
        Err(_) => {}
    }
    budget.spend(0)
}
