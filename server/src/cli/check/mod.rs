//! `gramlens check`.

mod github;
mod json;
mod sarif;
mod text;
mod walk;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use clap::ValueEnum;
use gramlens_grammar::limits::FILE_BYTES;
use gramlens_grammar::{Code, Method, Severity, Span};
use gramlens_ide::diagnostics::{self, Effort};
use gramlens_ide::{Diagnostic, Document};
use rayon::prelude::*;
use serde_json::Value;

use super::input::{self, Reading};
use super::output::Output;
use super::progress::Spinner;
use super::{CommandResult, Failure, flags};
use crate::files::ReadError;

const EXAMPLES: &str = "\
Examples:
  gramlens check parser.y
  gramlens check homework.bnf --method ll1 --method slr
  gramlens check . --deny warnings --format github";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Grammar files, folders to search for them, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Report the conflicts of this method; may be repeated [default: the file's own]
    #[arg(long = "method", value_name = "METHOD", value_parser = flags::method())]
    methods: Vec<Method>,
    /// How to print the findings [default: text]
    #[arg(long)]
    format: Option<Format>,
    /// Exit with status 1 on these too
    #[arg(long)]
    deny: Option<Denied>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Github,
    Sarif,
}

#[derive(Clone, Copy, ValueEnum)]
enum Denied {
    Warnings,
}

/// One file's part of the output. Its analysis is gone by now, so that many files need little memory.
#[derive(Default)]
struct Report {
    text: String,
    values: Vec<Value>,
    worst: Option<Severity>,
}

pub fn run(args: Args) -> CommandResult {
    let format = args.format.unwrap_or(match args.output.extension().as_deref() {
        Some("json") => Format::Json,
        Some("sarif") => Format::Sarif,
        _ => Format::Text,
    });
    let files = walk::grammar_files(&args.paths)?;
    args.output.spare(files.iter().map(PathBuf::as_path))?;
    let (mut all, mut unreadable) = (Report::default(), Vec::new());
    for result in check_all(&args, format, &files) {
        match result {
            Ok(report) => {
                all.text += &report.text;
                all.values.extend(report.values);
                all.worst = all.worst.into_iter().chain(report.worst).min();
            }
            Err(failure) => unreadable.push(failure),
        }
    }
    if unreadable.len() < files.len() {
        match format {
            Format::Text => args.output.write_styled(&[], &all.text),
            Format::Github => args.output.write(&[], &all.text),
            Format::Json => args.output.write_exact(&[], &format!("{:#}\n", json::document(all.values))),
            Format::Sarif => args.output.write_exact(&[], &format!("{:#}\n", sarif::log(all.values))),
        }?;
    }
    Failure::worst_of(unreadable)?;
    let mildest_denied = if args.deny.is_some() { Severity::Warning } else { Severity::Error };
    if all.worst.is_some_and(|worst| worst <= mildest_denied) { Err(Failure::Reported) } else { Ok(()) }
}

/// On every core; the results keep the order of the files.
fn check_all(args: &Args, format: Format, files: &[PathBuf]) -> Vec<Result<Report, Failure>> {
    let spinner = Spinner::new();
    if let [only] = files {
        return vec![check_file(args, format, only, &spinner, true)];
    }
    let begun = AtomicUsize::new(0);
    let check = |file: &PathBuf| {
        spinner.show(format!("checking file {} of {}", begun.fetch_add(1, Ordering::Relaxed) + 1, files.len()));
        check_file(args, format, file, &spinner, false)
    };
    // One at a time, since a few large files take as long as all the others.
    files.par_iter().with_max_len(1).map(check).collect()
}

fn check_file(args: &Args, format: Format, path: &Path, spinner: &Spinner, is_only: bool) -> Result<Report, Failure> {
    let budget = spinner.budget();
    let (document, found) = match args.reading.read(path, &args.methods) {
        Ok(input) => {
            args.reading.check_starts(&input.document)?;
            let found = diagnostics::all(&input.document, Effort::Small, &budget).unwrap_or_default();
            (input.document, found)
        }
        Err(ReadError::TooLarge) => {
            let message = format!("the file is past {FILE_BYTES}, so it is not read");
            let refusal = Diagnostic::new(Code::LimitExceeded, Severity::Error, Span::default(), message);
            (Document::of_text(&input::shown_name(path), ""), vec![refusal])
        }
        Err(error) => return Err(input::read_failure(path, error)),
    };
    let mut report = Report { worst: found.iter().map(|diagnostic| diagnostic.severity).min(), ..Report::default() };
    match format {
        Format::Text => report.text = text::file(&document, &found, &budget),
        Format::Github => report.text = github::file(&document, &found),
        Format::Json => report.values = vec![json::file(&document, &found, &budget)],
        Format::Sarif => report.values = sarif::results(&document, &found),
    }
    if is_only {
        // The process ends next, and that frees it faster.
        std::mem::forget(document);
    }
    Ok(report)
}
