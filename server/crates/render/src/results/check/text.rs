//! Findings for people.

use gramlens_analysis::on_every_core;
use gramlens_grammar::Severity;
use gramlens_ide::{Diagnostic, Document, summary, words};

use super::{ChangeResult, CheckResult};
use crate::results::snippet;

/// Of the lines that a folded hint is about, and of the findings that a change resolved.
const MOST_LISTED: usize = 8;
const FEWEST_FOR_THREADS: usize = 16;

/// `shown` has the gravest first.
pub fn file(result: &CheckResult, shown: &[&Diagnostic], folds_hints: bool) -> String {
    let document = &*result.document;
    let (whole, folded) = shown.split_at(shown.partition_point(|it| !folds_hints || it.severity < Severity::Hint));
    let text = on_every_core(whole.len() >= FEWEST_FOR_THREADS, whole, |it| snippet(document, it) + "\n").concat();
    let mut lines = hint_lines(document, folded) + &summary::skipped_lines(document, &result.skipped);
    lines.extend(result.classes.iter().map(|classes| format!("classes: {classes}\n")));
    text + &words::printable(&(lines + &closing(result)))
}

/// A line for each code, with its first hint.
fn hint_lines(document: &Document, hints: &[&Diagnostic]) -> String {
    let (mut hints, line) = (hints.to_vec(), |it: &&Diagnostic| document.position(it.span.start).line);
    hints.sort_by_key(|it| it.code);
    let folded = |same: &[&Diagnostic]| {
        let mut lines: Vec<usize> = same[1..].iter().map(line).collect();
        lines.dedup();
        let others = match lines.len() {
            0 => String::new(),
            1 => format!("; more like it on line {}", lines[0]),
            _ => format!(
                "; more like it on lines {}",
                words::list(lines.iter().map(usize::to_string), "and", MOST_LISTED)
            ),
        };
        format!("hint[{}]: {}:{}: {}{others}\n", same[0].code.name(), document.path, line(&same[0]), same[0].title())
    };
    let is_abridged = |same: &[&Diagnostic]| same.len() > 1 || !same[0].details().is_empty();
    let codes = hints.chunk_by(|one, other| one.code == other.code);
    let note = codes.clone().any(is_abridged).then(|| "note: --min-severity hint shows the hints in full\n".to_owned());
    codes.map(folded).chain(note).collect()
}

/// What a change resolved, and the file's figures.
pub fn closing(CheckResult { document, diagnostics, change, .. }: &CheckResult) -> String {
    let mut text = String::new();
    if let Some(ChangeResult { old, resolved, .. }) = change {
        let told = Vec::from_iter(resolved.iter().filter(|it| it.severity < Severity::Hint));
        for gone in told.iter().take(MOST_LISTED) {
            let line = old.position(gone.span.start).line;
            text += &format!("resolved[{}]: {}:{line}: {}\n", gone.code.name(), old.path, gone.title());
        }
        text.extend((told.len() > MOST_LISTED).then(|| format!("resolved: {} more\n", told.len() - MOST_LISTED)));
    }
    text + &summary_line(document, diagnostics, change.as_ref()) + "\n"
}

fn summary_line(document: &Document, found: &[Diagnostic], change: Option<&ChangeResult>) -> String {
    let mut parts = vec![match (summary::rule_count(document), &document.source.lexer) {
        (0, Some(lexer)) => words::count(lexer.rules.iter().filter(|it| !it.span.is_empty()).count(), "lexer rule"),
        (0, None) if document.source.answer_to.is_some() => "an answer".to_owned(),
        (rules, _) => words::count(rules, "rule"),
    }];
    parts.extend(summary::ll1_conflicts(document).filter(|_| document.has_figures()).map(
        |conflicts| match conflicts {
            0 => "LL(1): no conflicts".to_owned(),
            _ => format!("LL(1): {}", words::count(conflicts, "conflict")),
        },
    ));
    parts.extend(summary::lr_tables(document).filter(|_| document.has_figures()).map(|table| {
        let conflicts = words::lr_conflicts(table.shift_reduce_count(), table.reduce_reduce_count());
        format!("{}: {}, {conflicts}", table.method(), words::count(summary::state_count(document, table), "state"))
    }));
    parts.extend(change.map(ChangeResult::line));
    let tally =
        |severity: Severity| words::count(found.iter().filter(|one| one.severity == severity).count(), severity.name());
    parts.push(format!("{}, {}", tally(Severity::Error), tally(Severity::Warning)));
    format!("{}: {}", document.path, parts.join("; "))
}
