//! `gramlens fix`.

use gramlens_workspace::{Format, Method};

use super::baseline::BaselineFlags;
use super::failure::{CommandResult, Failure};
use super::input::GrammarFile;
use super::output::{self, Output};
use super::{flags, progress, terminal};

const FORMATS: &[Format] = &[Format::Text, Format::Json];

#[derive(clap::Args)]
#[command(after_help = "The diff goes to standard output, and the account of it to standard error.

Examples:
  gramlens fix parser.y
  gramlens fix parser.y --write
  gramlens fix parser.y --since HEAD
  gramlens fix parser.y --list
  gramlens fix parser.y --choose 2.1 --write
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
    /// List every fix of each cause with what it changes, also those that are not safe
    #[arg(long, conflicts_with_all = ["write", "choose"])]
    list: bool,
    /// Take this one fix of --list, even if it is not safe
    #[arg(long, value_name = "ID")]
    choose: Option<String>,
    /// `json` prints the list, as it is before any change [default: text]
    #[arg(long, value_parser = flags::format(FORMATS))]
    format: Option<Format>,
    #[command(flatten)]
    baseline: BaselineFlags,
    #[command(flatten)]
    effort: flags::EffortFlag,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> CommandResult {
    let mut input = args.grammar.load_with(args.method, args.effort.effort)?;
    args.baseline.supply(&mut input)?;
    input.require_editable()?;
    let is_json = args.format == Some(Format::Json);
    if args.list || is_json {
        let list = progress::with_budget(|budget| input.analysis.list_fixes(budget))?;
        if is_json {
            args.output.write_exact(&[&input], &list.json())?
        } else {
            args.output.write(&[&input], &list.text())?
        }
        if !args.write {
            return Ok(());
        }
    }
    let result = progress::with_budget(|budget| match &args.choose {
        Some(id) => input.analysis.choose_fix(id, budget),
        None => input.analysis.fix(budget),
    })?;
    if args.write {
        output::write_back(&input, result.new_text())?;
    } else {
        args.output.write_diff(&input, result.new_text(), &result.diff())?;
    }
    result.account(args.write).iter().for_each(|line| terminal::note(line));
    if result.has_errors_left() { Err(Failure::Reported) } else { Ok(()) }
}
