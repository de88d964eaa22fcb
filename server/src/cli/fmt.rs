//! `gramlens fmt`.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use gramlens_workspace::TextEdit;

use super::baseline;
use super::failure::{CommandResult, Failure};
use super::input::{self, Input, Reading};
use super::output::{self, Output};

const EXAMPLES: &str = "\
Examples:
  gramlens fmt expr.bnf             print the file with its rules laid out
  gramlens fmt --write *.y          change the files
  gramlens fmt --check *.y          fail if one would change, for CI
  gramlens fmt gram.y --since HEAD  lay out only the changed rules, in the file's own style";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The grammars, or `-` for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Change nothing, name the files that would change, and fail if there are any
    #[arg(long, conflicts_with_all = ["write", "output"])]
    check: bool,
    /// Replace each file
    #[arg(long, conflicts_with = "output")]
    write: bool,
    /// Lay out only these lines, from 1, as the file lays out its other rules
    #[arg(long, value_name = "FIRST:LAST", value_parser = line_range, conflicts_with = "since")]
    lines: Option<RangeInclusive<usize>>,
    /// Lay out only the rules that changed since this Git revision, as the file lays out its other rules
    #[arg(long, value_name = "REVISION")]
    since: Option<String>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    output: Output,
}

fn line_range(text: &str) -> Result<RangeInclusive<usize>, String> {
    let (first, last) = text.split_once(':').unwrap_or((text, text));
    match (first.parse(), last.parse()) {
        (Ok(first @ 1..), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("give the first and the last line, counted from 1, as in 10:25".to_owned()),
    }
}

/// One file's failure does not stop the others.
pub fn run(args: Args) -> CommandResult {
    if args.files.len() > 1 && args.output.output.is_some() {
        return Err(Failure::Usage("-o takes the result of one file; use --write for several".to_owned()));
    }
    if args.files.len() > 1 && args.lines.is_some() {
        return Err(Failure::Usage("--lines takes the lines of one file".to_owned()));
    }
    Failure::worst_of(args.files.iter().filter_map(|path| format_file(&args, path).err()).collect())
}

fn format_file(args: &Args, path: &Path) -> CommandResult {
    let input = args
        .reading
        .read(path, input::Company::default(), &[], None)
        .map_err(|error| input::read_failure(path, error))?;
    input.report_reading();
    let edits = match (&args.lines, &args.since) {
        (Some(lines), _) if *lines.start() > input.analysis.line_count() => {
            return Err(Failure::Usage(format!("{} has no line {}", input.name(), lines.start())));
        }
        (Some(lines), _) => input.analysis.format_lines(lines.clone()),
        (_, Some(revision)) => baseline::since(&input, revision).map(|()| input.analysis.format_changed_rules())?,
        _ => input.analysis.format(),
    };
    let edits = edits.map_err(|cause| Failure::Refused(format!("{}: {cause}", input.name())))?;
    if args.check {
        return edits.first().map_or(Ok(()), |first| report_difference(args, &input, first));
    }
    let text = TextEdit::apply(input.text(), &edits);
    if args.write { output::write_back(&input, &text) } else { args.output.write_grammar(&input, &text) }
}

fn report_difference(args: &Args, input: &Input, first: &TextEdit) -> CommandResult {
    let line = input.analysis.line_of(first.span.start);
    args.output.write(&[input], &format!("{}:{line}: not formatted\n", input.name()))?;
    Err(Failure::Reported)
}
