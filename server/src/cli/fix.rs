//! `gramlens fix`.

use gramlens_workspace::Method;

use super::failure::{CommandResult, Failure};
use super::input::GrammarFile;
use super::output::{self, Output};
use super::{flags, progress, terminal};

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
    effort: flags::EffortFlag,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> CommandResult {
    let input = args.grammar.load_with(args.method, args.effort.effort)?;
    input.require_editable()?;
    let result = progress::with_budget(|budget| input.analysis.fix(budget))?;
    if args.write {
        output::write_back(&input, result.new_text())?;
    } else {
        args.output.write_diff(&input, result.new_text(), &result.diff())?;
    }
    result.account(args.write).iter().for_each(|line| terminal::note(line));
    if result.has_errors_left() { Err(Failure::Reported) } else { Ok(()) }
}
