//! All that `gramlens explain` says about a file.

use gramlens_analysis::explain::Verdict;
use gramlens_analysis::{Allowance, Budget, Stop};
use gramlens_grammar::{Family, Method};

use crate::diagnostics::{MOST_OF_ONE_CODE, ll1};
use crate::explain::{self, Explanation, LostSentence, drawing};
use crate::summary::skipped_lines;
use crate::{Diagnostic, Document, Skipped, summary, words};

/// Of more causes than this, the text only says how many there are.
const MOST_CAUSES: usize = 4 * MOST_OF_ONE_CODE;

/// Each list is in text order, one method after another.
#[derive(Debug, Default)]
pub struct Report {
    pub explanations: Vec<Explanation>,
    pub lost_sentences: Vec<LostSentence>,
    pub ll1: Vec<Diagnostic>,
    pub skipped: Vec<Skipped>,
    /// The lists hold only what is new since the version of this name, and so many LL(1) conflicts are.
    pub since: Option<(String, usize)>,
}

impl Report {
    /// For each of the file's methods. The error says why a table could not be built.
    pub fn new(document: &Document, allowance: Allowance, budget: &Budget) -> Result<Self, String> {
        let (mut report, methods) = (Self::default(), document.methods());
        let allowance = allowance.for_one_of(methods.iter().filter(|method| method.is_lr()).count());
        for method in methods {
            report.add(document, method, allowance, budget).map_err(|stop| words::stopped(method, stop))?;
        }
        report.localise(document);
        Ok(report)
    }

    /// Leaves every span in the file's own text.
    pub fn localise(&mut self, document: &Document) {
        self.explanations.retain_mut(|one| document.localise(&mut one.diagnostic));
        self.lost_sentences.retain_mut(|one| document.localise(&mut one.diagnostic));
        self.ll1.retain_mut(|one| document.localise(one));
    }

    pub fn diagnostics_mut(&mut self) -> impl Iterator<Item = &mut Diagnostic> {
        let of_groups = self.explanations.iter_mut().map(|one| &mut one.diagnostic);
        of_groups.chain(self.lost_sentences.iter_mut().map(|one| &mut one.diagnostic)).chain(&mut self.ll1)
    }

    fn add(&mut self, document: &Document, method: Method, allowance: Allowance, budget: &Budget) -> Result<(), Stop> {
        if !method.is_lr() {
            let found = ll1::diagnostics(document, allowance, budget)?;
            self.ll1 = found.diagnostics;
            self.skipped.extend(found.skipped);
            return Ok(());
        }
        let table = document.view(Family::Lr).facts.lr_table(method, budget)?;
        let explanations = explain::explanations(document, table, allowance, budget)?;
        self.skipped.extend(explain::skipped(document, table, &explanations, allowance, budget)?);
        self.explanations.extend(explanations);
        self.lost_sentences.extend(explain::lost_sentences(
            document,
            table,
            None,
            allowance,
            budget,
            &mut self.skipped,
        )?);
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
        parts.extend(self.lost_sentences.iter().map(|lost| &lost.diagnostic).take(MOST_CAUSES).map(&show));
        parts.extend(self.ll1.iter().take(MOST_CAUSES).map(&show));
        let counts = [self.explanations.len(), self.lost_sentences.len(), self.ll1.len()];
        let hidden: usize = counts.iter().map(|count| count.saturating_sub(MOST_CAUSES)).sum();
        parts.extend((hidden > 0).then(|| format!("{hidden} more are not shown; `--format json` lists all\n")));
        parts.push(words::printable(&(skipped_lines(document, &self.skipped) + &self.closing(document))).into_owned());
        parts.join("\n")
    }

    fn closing(&self, document: &Document) -> String {
        let (path, methods) = (&document.path, document.methods());
        if methods.is_empty() {
            return format!(
                "{path}: its generator builds no LL(1) or LR table; choose a method to see that method's conflicts\n"
            );
        }
        let path = if document.shares_findings() { format!("in {path}") } else { path.clone() };
        let path = self.since.as_ref().map_or_else(|| path.clone(), |(name, _)| format!("{path}, new since {name}"));
        let line = |method: Method| match method {
            Method::Ll1 => {
                match self.since.as_ref().map(|since| since.1).or(summary::ll1_conflicts(document)).unwrap_or(0) {
                    0 => format!("{path}: {method}: no conflicts\n"),
                    conflicts => format!("{path}: {method}: {}\n", words::count(conflicts, "conflict")),
                }
            }
            _ => format!("{path}: {method}: {}\n", self.tally(method)),
        };
        let lost = (!self.lost_sentences.is_empty())
            .then(|| format!("{path}: {}\n", words::count(self.lost_sentences.len(), "lost sentence")));
        methods.into_iter().map(line).chain(lost).collect()
    }

    /// `34 conflicts from 5 causes: 3 ambiguous, 2 lookahead`.
    fn tally(&self, method: Method) -> String {
        let own: Vec<&Explanation> =
            self.explanations.iter().filter(|one| one.diagnostic.method == Some(method)).collect();
        if own.is_empty() {
            return "no conflicts".to_owned();
        }
        let conflicts = words::count(own.iter().map(|one| one.group.conflicts.len()).sum(), "conflict");
        if own.iter().all(|one| one.finding.is_unsearched()) {
            return format!("{conflicts} from {}", words::count(own.len(), "cause"));
        }
        let mut verdicts: Vec<Verdict> = own.iter().map(|one| one.finding.verdict).collect();
        verdicts.sort_by_key(|verdict| verdict.name());
        let counted = verdicts
            .chunk_by(|one, other| one.name() == other.name())
            .map(|same| format!("{} {}", same.len(), same[0].name()));
        format!("{conflicts} from {}: {}", words::count(own.len(), "cause"), counted.collect::<Vec<_>>().join(", "))
    }
}

fn indented(text: &str) -> String {
    text.lines().map(|line| if line.is_empty() { "\n".to_owned() } else { format!("  {line}\n") }).collect()
}

/// A diagnostic without source lines, for an editor. It begins with `path:line:column`.
pub fn plain(document: &Document, diagnostic: &Diagnostic) -> String {
    let (at, details) = (document.position(diagnostic.span.start), indented(&diagnostic.details()));
    format!("{}:{}:{}: {}\n{details}", document.path, at.line, at.column, diagnostic.title())
}
