//! Shows the edit of a checked fix in the help of a conflict, in place of general advice.

use gramlens_analysis::explain::Kind;
use gramlens_analysis::{Allowance, Budget, Stop};
use gramlens_grammar::{Family, Method, Severity, Span};
use gramlens_ide::{AdvisedFix, CauseKey, CauseKind, Diagnostic, Document, TableConflict, diagnostics};

use crate::fixes::fixes;
use crate::search::{Fix, Search, Trial, uncapitalised};
use crate::targets::Target;
use crate::{diff, lr};

/// The checked fixes of some diagnostics. They do not depend on what the searches behind those found.
#[derive(Default)]
pub struct Advice(Vec<Advised>);

struct Advised {
    identity: Identity,
    help: String,
    fixes: Vec<AdvisedFix>,
}

type Identity = (Option<Method>, Option<CauseKey>, Span, Option<TableConflict>);

fn identity(diagnostic: &Diagnostic) -> Identity {
    (diagnostic.method, diagnostic.cause, diagnostic.span, diagnostic.in_table.first().copied())
}

impl Advice {
    pub fn add_to<'d>(mut self, diagnostics: impl IntoIterator<Item = &'d mut Diagnostic>) {
        for diagnostic in diagnostics {
            if let Some(at) = self.0.iter().position(|it| it.identity == identity(diagnostic)) {
                let Advised { help, fixes, .. } = self.0.remove(at);
                diagnostic.help = Some(help);
                diagnostic.fixes.extend(fixes);
            }
        }
    }
}

pub fn advise<'d>(
    document: &Document,
    shown: impl Iterator<Item = &'d mut Diagnostic>,
    allowance: Allowance,
    budget: &Budget,
) -> Result<(), Stop> {
    let shown: Vec<&mut Diagnostic> = shown.collect();
    advice(document, shown.iter().map(|it| &**it), allowance, budget).map(|advice| advice.add_to(shown))
}

/// For as many conflicts as the allowance will do, the gravest and largest first.
pub fn advice<'d>(
    document: &Document,
    shown: impl IntoIterator<Item = &'d Diagnostic>,
    allowance: Allowance,
    budget: &Budget,
) -> Result<Advice, Stop> {
    let mut advice = Advice::default();
    let mut wanting: Vec<&Diagnostic> = shown.into_iter().filter(|one| is_worth_a_search(document, one)).collect();
    if wanting.is_empty() || allowance.advice == 0 || document.source.has_syntax_errors() {
        return Ok(advice);
    }
    wanting.sort_by_key(|one| (one.severity, std::cmp::Reverse(one.conflicts)));
    let (all, budget) = (diagnostics::unabridged(document, budget)?, budget.share(allowance.advice));
    for diagnostic in wanting.into_iter().take_while(|_| budget.steps_left() > 0) {
        let is_keyword = diagnostic.cause.is_some_and(|it| it.kind == CauseKind::Lr(Kind::KeywordAsName));
        let search = Search::new(document, &all, false, &budget);
        let moved = if is_keyword { search.finished(lr::keyword_move(&search, diagnostic))?.flatten() } else { None };
        // A keyword that clashes all over a large grammar has no rewrite that is worth the wait.
        let is_searched = moved.is_none() || document.is_small(Family::Lr);
        let safe = is_searched.then(|| fixes(document, &all, &Target::from(diagnostic), true, &budget)).transpose()?;
        let found = safe.iter().flat_map(|it| it.all.first()).chain(&moved);
        let helps: Vec<String> = found.clone().map(|fix| help(document, &fix.trial, diagnostic.conflicts)).collect();
        let advised = |fix: &Fix| AdvisedFix {
            sentence: sentence(&fix.trial),
            edits: fix.edits.clone(),
            result: fix.trial.document.source.text.clone(),
        };
        if !helps.is_empty() {
            let (help, fixes) = (helps.join("\nhelp: or "), found.map(advised).collect());
            advice.0.push(Advised { identity: identity(diagnostic), help, fixes });
        }
    }
    Ok(advice)
}

/// Not for a conflict that the author expects, nor on a large grammar for one whose cause suggests no fix.
fn is_worth_a_search(document: &Document, diagnostic: &Diagnostic) -> bool {
    let Some(cause) = diagnostic.cause else { return false };
    let is_small = || document.is_small(diagnostic.method.map_or(Family::Ll, Family::of));
    match diagnostic.severity {
        Severity::Error | Severity::Warning => cause.kind != CauseKind::Lr(Kind::Other) || is_small(),
        Severity::Information => document.own_method().is_none() && is_small(),
        Severity::Hint => false,
    }
}

/// Shows the edit that removes so many conflicts.
pub fn help(document: &Document, trial: &Trial, conflicts: usize) -> String {
    let aim = match conflicts {
        0 => "to fix this",
        1 => "to remove the conflict",
        _ => "to remove these conflicts",
    };
    let edit = diff::summary(document.text(), trial.document.text());
    let edit: String = edit.iter().map(|line| format!("\n  {line}")).collect();
    format!("{aim}, {}:{edit}", uncapitalised(&sentence(trial)))
}

fn sentence(trial: &Trial) -> String {
    let mut sentence = trial.title.clone();
    sentence.extend(trial.means.map(|means| format!(", {means}")));
    let remarks: Vec<&str> = trial.caveats.iter().chain(&trial.hazard).map(String::as_str).collect();
    sentence.extend((!remarks.is_empty()).then(|| format!(" ({})", remarks.join("; "))));
    sentence
}
