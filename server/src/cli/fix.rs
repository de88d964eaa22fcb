//! `gramlens fix`.

use gramlens_grammar::{Method, Severity};
use gramlens_ide::actions::mend::{self, Mending};
use gramlens_ide::{Diagnostic, Document, words};

use super::input::GrammarFile;
use super::output::{self, Output};
use super::{CommandResult, Failure, flags, progress};

const MOST_LISTED: usize = 30;

#[derive(clap::Args)]
#[command(after_help = "The diff goes to standard output, and the account of it to standard error.

Examples:
  gramlens fix parser.y
  gramlens fix parser.y --write
  gramlens fix expr.bnf --method ll1")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarFile,
    /// Fix the conflicts of this method [default: the file's own]
    #[arg(long, value_parser = flags::method())]
    method: Option<Method>,
    /// Replace the file, and print no diff
    #[arg(long, conflicts_with = "output")]
    write: bool,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> CommandResult {
    let input = args.grammar.load(args.method)?;
    input.require_sound()?;
    let document = &input.document;
    let mending = progress::with_budget(|budget| mend::mend(document, budget))
        .map_err(|stop| Failure::Refused(words::stopped(document.lr_method(), stop)))?;
    let result = mending.result.as_ref().unwrap_or(document);
    if args.write {
        input.write_back(result.text())?;
    } else {
        let diff = similar::TextDiff::from_lines(document.text(), result.text());
        let diff = diff.unified_diff().header(&document.path, &document.path).to_string();
        args.output.write_grammar(&input, &diff)?;
    }
    account(document, &mending, args.write).iter().for_each(|line| output::note(line));
    if mending.left.iter().any(|left| left.severity == Severity::Error) { Err(Failure::Reported) } else { Ok(()) }
}

/// What was done, and what is left.
fn account(original: &Document, mending: &Mending, is_written: bool) -> Vec<String> {
    let result = mending.result.as_ref().unwrap_or(original);
    let mut lines = Vec::new();
    for step in mending.steps.iter().take(MOST_LISTED) {
        lines.extend([format!("fixed: {}", step.cause), format!("  {}", step.title)]);
        lines.extend(step.evidence.map(|evidence| format!("  checked on {evidence}")));
    }
    let is_open =
        |it: &&Diagnostic| it.severity == Severity::Error || mend::is_conflict(it) && it.severity == Severity::Warning;
    let open: Vec<&Diagnostic> = mending.left.iter().filter(is_open).collect();
    for left in open.iter().take(MOST_LISTED) {
        lines.push(format!("left: line {}: {}", result.position(left.span.start).line, left.title()));
    }
    let done = match mending.steps.len() {
        0 if open.is_empty() => "nothing to fix".to_owned(),
        0 => "no fix passed the checks".to_owned(),
        1 => "1 fix".to_owned(),
        count => format!("{count} fixes"),
    };
    let fate = match (mending.steps.is_empty(), is_written) {
        (true, _) => "",
        (false, true) => " written",
        (false, false) => " found; --write changes the file",
    };
    lines.push(format!("{}: {done}{fate}; {}", original.path, remaining(&open)));
    if mending.is_cut_short {
        lines.push("note: the search stopped at its limit; run it again on the result".to_owned());
    }
    lines.extend(unasked(result, &mending.left));
    lines
}

fn remaining(open: &[&Diagnostic]) -> String {
    let conflicts = open.iter().map(|left| left.conflicts).sum();
    match open.iter().filter(|left| mend::is_conflict(left)).count() {
        0 => "no conflict is left to warn of".to_owned(),
        causes => format!("left: {} from {}", words::count(conflicts, "conflict"), words::count(causes, "cause")),
    }
}

/// Says why conflicts that `check` lists were not touched.
fn unasked(document: &Document, left: &[Diagnostic]) -> Option<String> {
    let method = left.iter().find(|it| mend::is_conflict(it) && it.severity > Severity::Warning)?.method?;
    Some(match document.own_method() {
        Some(_) => "note: the conflicts that the file expects were left alone".to_owned(),
        None if document.source.conventions.over_characters => {
            "note: conflicts of a grammar over characters are only hints, and were left alone".to_owned()
        }
        None => format!("note: the grammar is not {method}; to fix that too, add --method {}", method.name()),
    })
}
