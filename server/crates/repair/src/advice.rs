//! Shows the edit of a checked fix in the help of a conflict, in place of general advice.

use gramlens_analysis::explain::Kind;
use gramlens_analysis::{Allowance, Budget, Stop};
use gramlens_grammar::{Family, Severity};
use gramlens_ide::{CauseKind, Diagnostic, Document, diagnostics};

use crate::diff;
use crate::fixes::fixes;
use crate::search::{Fix, uncapitalised};

/// For as many conflicts as the allowance will do, the gravest and largest first.
pub fn advise<'d>(
    document: &Document,
    shown: impl Iterator<Item = &'d mut Diagnostic>,
    allowance: Allowance,
    budget: &Budget,
) -> Result<(), Stop> {
    let mut wanting: Vec<&mut Diagnostic> = shown.filter(|one| is_worth_a_search(document, one)).collect();
    if wanting.is_empty() || allowance.advice == 0 || document.source.has_syntax_errors() {
        return Ok(());
    }
    wanting.sort_by_key(|one| (one.severity, std::cmp::Reverse(one.conflicts)));
    let (all, budget) = (diagnostics::unabridged(document, budget)?, budget.share(allowance.advice));
    for diagnostic in wanting.into_iter().take_while(|_| budget.steps_left() > 0) {
        if let Some(best) = fixes(document, &all, diagnostic, true, &budget)?.all.first() {
            diagnostic.help = Some(help(document, best, diagnostic));
        }
    }
    Ok(())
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

fn help(document: &Document, fix: &Fix, diagnostic: &Diagnostic) -> String {
    let aim = match diagnostic.conflicts {
        0 => "to fix this",
        1 => "to remove the conflict",
        _ => "to remove these conflicts",
    };
    let mut help = format!("{aim}, {}", uncapitalised(&fix.trial.title));
    help.extend(fix.trial.means.map(|means| format!(", {means}")));
    help.extend((!fix.trial.caveats.is_empty()).then(|| format!(" ({})", fix.trial.caveats.join("; "))));
    help.push(':');
    help.extend(diff::summary(document.text(), fix.trial.document.text()).iter().map(|line| format!("\n  {line}")));
    help
}
