//! All that `gramlens explain` says about a file.

use gramlens_analysis::explain::Verdict;
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Family, Method};

pub use super::lost::Loss;
use super::{Explanation, drawing, explanations, lost};
use crate::diagnostics::{Effort, MOST_OF_ONE_CODE, ll1};
use crate::{Diagnostic, Document, summary, words};

/// Of more causes than this, the text only says how many there are.
const MOST_CAUSES: usize = 4 * MOST_OF_ONE_CODE;

/// Each list is in text order, one method after another.
#[derive(Debug, Default)]
pub struct Report {
    pub explanations: Vec<Explanation>,
    pub losses: Vec<Loss>,
    pub ll1: Vec<Diagnostic>,
}

impl Report {
    /// For each of the file's methods. The error says why a table could not be built.
    pub fn new(document: &Document, effort: Effort, budget: &Budget) -> Result<Self, String> {
        let mut report = Self::default();
        for method in document.methods() {
            report.add(document, method, effort, budget).map_err(|stop| words::stopped(method, stop))?;
        }
        let of_groups = report.explanations.iter_mut().map(|one| &mut one.diagnostic);
        let of_losses = report.losses.iter_mut().map(|one| &mut one.diagnostic);
        for diagnostic in of_groups.chain(of_losses).chain(&mut report.ll1) {
            diagnostic.span = document.local(diagnostic.span);
            diagnostic.related.retain(|related| document.source.is_local(related.span));
        }
        Ok(report)
    }

    fn add(&mut self, document: &Document, method: Method, effort: Effort, budget: &Budget) -> Result<(), Stop> {
        if method.is_lr() {
            let table = document.view(Family::Lr).facts.lr_table(method, budget)?;
            self.explanations.extend(explanations(document, table, effort, budget)?);
            self.losses.extend(lost::losses(document, table, effort, budget)?);
        } else {
            self.ll1 = ll1::diagnostics(document, effort, budget)?;
        }
        Ok(())
    }

    /// `show` writes a diagnostic, ending in a line break. The trees and the closing lines are added here.
    pub fn text(&self, document: &Document, show: impl Fn(&Diagnostic) -> String) -> String {
        let with_trees = |Explanation { finding, diagnostic, .. }: &Explanation| {
            let grammar = document.view(Family::Lr).grammar();
            let trees = finding
                .counterexample
                .iter()
                .map(|counterexample| drawing::trees(grammar, &counterexample.brief, &finding.conflict));
            let kind = format!("kind: {}", finding.kind.name());
            let appendix = std::iter::once(kind).chain(trees).collect::<Vec<_>>().join("\n\n");
            show(diagnostic) + "\n" + &indented(&words::printable(&appendix))
        };
        let mut parts: Vec<String> = self.explanations.iter().take(MOST_CAUSES).map(with_trees).collect();
        parts.extend(self.losses.iter().map(|loss| &loss.diagnostic).take(MOST_CAUSES).map(&show));
        parts.extend(self.ll1.iter().take(MOST_CAUSES).map(&show));
        let counts = [self.explanations.len(), self.losses.len(), self.ll1.len()];
        let hidden: usize = counts.iter().map(|count| count.saturating_sub(MOST_CAUSES)).sum();
        parts.extend((hidden > 0).then(|| format!("{hidden} more are not shown; `--format json` lists all\n")));
        parts.push(words::printable(&self.closing(document)).into_owned());
        parts.join("\n")
    }

    fn closing(&self, document: &Document) -> String {
        let (path, methods) = (&document.path, document.methods());
        if methods.is_empty() {
            return format!(
                "{path}: its generator builds no LL(1) or LR table; choose a method to see that method's conflicts\n"
            );
        }
        let line = |method: Method| match method {
            Method::Ll1 => match summary::ll1_conflicts(document).unwrap_or(0) {
                0 => format!("{path}: {method}: no conflicts\n"),
                conflicts => format!("{path}: {method}: {}\n", words::count(conflicts, "conflict")),
            },
            _ => format!("{path}: {method}: {}\n", self.tally(method)),
        };
        let lost = (!self.losses.is_empty())
            .then(|| format!("{path}: {}\n", words::count(self.losses.len(), "lost sentence")));
        methods.into_iter().map(line).chain(lost).collect()
    }

    /// `34 conflicts from 5 causes: 3 ambiguous, 2 lookahead`.
    fn tally(&self, method: Method) -> String {
        let own: Vec<&Explanation> =
            self.explanations.iter().filter(|one| one.diagnostic.method == Some(method)).collect();
        if own.is_empty() {
            return "no conflicts".to_owned();
        }
        let mut verdicts: Vec<Verdict> = own.iter().map(|one| one.finding.verdict).collect();
        verdicts.sort_by_key(|verdict| verdict.name());
        let counted = verdicts
            .chunk_by(|one, other| one.name() == other.name())
            .map(|same| format!("{} {}", same.len(), same[0].name()));
        let conflicts = words::count(own.iter().map(|one| one.group.conflicts.len()).sum(), "conflict");
        format!("{conflicts} from {}: {}", words::count(own.len(), "cause"), counted.collect::<Vec<_>>().join(", "))
    }
}

fn indented(text: &str) -> String {
    text.lines().map(|line| if line.is_empty() { "\n".to_owned() } else { format!("  {line}\n") }).collect()
}

/// The report without source lines, for an editor. Each finding begins with `path:line:column`.
pub fn plain_text(document: &Document, budget: &Budget) -> Result<String, String> {
    if let Some(reason) = document.unfit_for_analysis() {
        return Err(reason);
    }
    let show = |diagnostic: &Diagnostic| {
        let (at, details) = (document.position(diagnostic.span.start), diagnostic.message.split_once('\n'));
        let details = indented(details.map_or("", |(_, details)| details));
        format!("{}:{}:{}: {}\n{details}", document.path, at.line, at.column, diagnostic.title())
    };
    Ok(Report::new(document, Effort::Large(1), budget)?.text(document, show))
}
