//! `gramlens compare`.

use std::path::PathBuf;

use gramlens_workspace::{Format, Method};

use super::failure::{CommandResult, Failure};
use super::input::{self, Reading};
use super::output::Output;
use super::{flags, progress};

const FORMATS: &[Format] = &[Format::Text, Format::Json];

#[derive(clap::Args)]
#[command(
    after_help = "The status is 1 if a sentence tells the two apart, or if a conflict that is a warning came or went.

Examples:
  gramlens compare expr.bnf expr-ll.bnf
  git show HEAD:parser.y | gramlens compare - parser.y"
)]
pub struct Args {
    /// The grammar before the change, or `-` for standard input
    old: PathBuf,
    /// The grammar after it
    new: PathBuf,
    #[command(flatten)]
    reading: Reading,
    /// Compare the conflicts of this method [default: each file's own]
    #[arg(long, value_parser = flags::method())]
    method: Option<Method>,
    /// List all sentences up to this many tokens, as far as the effort allows
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u16))]
    length: u16,
    /// How to print the comparison [default: text]
    #[arg(long, value_parser = flags::format(FORMATS))]
    format: Option<Format>,
    #[command(flatten)]
    effort: flags::EffortFlag,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> CommandResult {
    let format = args.output.format(args.format, FORMATS)?;
    if input::is_standard_input(&args.old) && input::is_standard_input(&args.new) {
        return Err(Failure::Usage("only one of the two grammars can come from standard input".to_owned()));
    }
    let load = |path| args.reading.load(path, args.method, args.effort.effort);
    let (old, new) = (load(&args.old)?, load(&args.new)?);
    old.require_editable().and(new.require_editable())?;
    let result = progress::with_budget(|budget| new.analysis.compare(&old.analysis, args.length.into(), budget))?;
    match format {
        Format::Json => args.output.write_exact(&[&old, &new], &result.json())?,
        _ => args.output.write(&[&old, &new], &result.text())?,
    }
    if result.comparison.has_difference() { Err(Failure::Reported) } else { Ok(()) }
}
