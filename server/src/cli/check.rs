//! `gramlens check`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use gramlens_workspace::{CheckFormat, CheckOutput, Method, Severity};
use rayon::prelude::*;

use super::baseline::BaselineFlags;
use super::failure::{CommandResult, Failure};
use super::input::{self, Company, Reading};
use super::output::Output;
use super::progress::Spinner;
use super::{flags, terminal, walk};
use crate::files::{self, ReadError};

const EXAMPLES: &str = "\
Examples:
  gramlens check parser.y
  gramlens check homework.bnf --method ll1 --method slr
  gramlens check parser.y --since HEAD
  gramlens check --together tokens.mly parser.mly
  gramlens check . --since origin/main --deny warnings --format github";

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
    #[arg(long, value_parser = flags::one_of(&CheckFormat::ALL, CheckFormat::name))]
    format: Option<CheckFormat>,
    /// The files are one grammar, as Menhir takes them
    #[arg(long)]
    together: bool,
    /// Exit with status 1 on these too
    #[arg(long)]
    deny: Option<Denied>,
    /// Leave out what is less severe, except in JSON; `hint` shows each hint in full [default: hints are folded]
    #[arg(long, value_name = "SEVERITY", value_parser = flags::one_of(&Severity::ALL, Severity::name))]
    min_severity: Option<Severity>,
    #[command(flatten)]
    baseline: BaselineFlags,
    #[command(flatten)]
    effort: flags::EffortFlag,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Denied {
    Warnings,
}

pub fn run(args: Args) -> CommandResult {
    let format = args.format.unwrap_or(match args.output.extension().as_deref() {
        Some("json") => CheckFormat::Json,
        Some("sarif") => CheckFormat::Sarif,
        _ => CheckFormat::Text,
    });
    let files = walk::grammar_files(&args.paths)?;
    if args.together {
        input::require_joinable(&files)?;
    }
    args.baseline.require_one(&files)?;
    args.output.spare(files.iter().chain(&args.baseline.against).map(PathBuf::as_path))?;
    let (mut all, mut unreadable) = (CheckOutput::default(), Vec::new());
    for result in check_all(&args, format, &files) {
        match result {
            Ok(output) => all.append(output),
            Err(failure) => unreadable.push(failure),
        }
    }
    let is_denied = all.reaches(if args.deny.is_some() { Severity::Warning } else { Severity::Error });
    if unreadable.len() < files.len() {
        if let Some(file) = std::env::var_os("GITHUB_STEP_SUMMARY").filter(|_| format == CheckFormat::Github) {
            add_to_job_summary(Path::new(&file), &all.job_summary());
        }
        let text = all.finish(format);
        match format {
            CheckFormat::Text => args.output.write_styled(&[], &text),
            CheckFormat::Github => args.output.write(&[], &text),
            CheckFormat::Json | CheckFormat::Sarif => args.output.write_exact(&[], &text),
        }?;
    }
    Failure::worst_of(unreadable)?;
    if is_denied { Err(Failure::Reported) } else { Ok(()) }
}

/// The annotations say all that it does, so a failure is only noted.
fn add_to_job_summary(file: &Path, summary: &str) {
    let opened = std::fs::File::options().append(true).create(true).open(file);
    if let Err(error) = opened.and_then(|mut file| file.write_all(summary.as_bytes())) {
        terminal::note(&format!("note: cannot write the job summary {}: {}", file.display(), files::cause(&error)));
    }
}

/// On every core; the results keep the order of the files.
fn check_all(args: &Args, format: CheckFormat, files: &[PathBuf]) -> Vec<Result<CheckOutput, Failure>> {
    let spinner = Spinner::new();
    if let [only] = files {
        return vec![check_file(args, format, only, files, &spinner)];
    }
    let begun = AtomicUsize::new(0);
    let check = |file: &PathBuf| {
        spinner.show(format!("checking file {} of {}", begun.fetch_add(1, Ordering::Relaxed) + 1, files.len()));
        check_file(args, format, file, files, &spinner)
    };
    // One at a time, since a few large files take as long as all the others.
    files.par_iter().with_max_len(1).map(check).collect()
}

fn check_file(
    args: &Args,
    format: CheckFormat,
    path: &Path,
    all: &[PathBuf],
    spinner: &Spinner,
) -> Result<CheckOutput, Failure> {
    let company = Company { parts: if args.together { all } else { &[] }, reported: all, edited: &[] };
    let mut input = match args.reading.read(path, company, &args.methods, args.effort.effort) {
        Err(ReadError::TooLarge) => {
            return Ok(
                gramlens_workspace::check_of_oversized_file(&input::shown_name(path)).output(format, args.min_severity)
            );
        }
        input => input.map_err(|error| input::read_failure(path, error))?,
    };
    input.analysis.check_starts()?;
    args.baseline.supply(&mut input)?;
    let result = input.analysis.check_change(&spinner.budget()).expect("nothing cancels it");
    let output = result.output(format, args.min_severity);
    if all.len() == 1 {
        // The process ends next, and that frees it faster.
        std::mem::forget(input);
    }
    Ok(output)
}
