//! `gramlens fmt`.

use std::path::{Path, PathBuf};

use gramlens_workspace::TextEdit;

use super::failure::{CommandResult, Failure};
use super::input::{self, Input, Reading};
use super::output::{self, Output};

const EXAMPLES: &str = "\
Examples:
  gramlens fmt expr.bnf             print the file with its rules laid out
  gramlens fmt --write *.y          change the files
  gramlens fmt --check *.y          fail if one would change, for CI";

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
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    output: Output,
}

/// One file's failure does not stop the others.
pub fn run(args: Args) -> CommandResult {
    if args.files.len() > 1 && args.output.output.is_some() {
        return Err(Failure::Usage("-o takes the result of one file; use --write for several".to_owned()));
    }
    Failure::worst_of(args.files.iter().filter_map(|path| format_file(&args, path).err()).collect())
}

fn format_file(args: &Args, path: &Path) -> CommandResult {
    let input = args.reading.read(path, &[], None).map_err(|error| input::read_failure(path, error))?;
    let edits = input.analysis.format().map_err(|cause| Failure::Refused(format!("{}: {cause}", input.name())))?;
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
