//! `gramlens fix`.

use gramlens_workspace::{Format, Method};

use super::baseline::BaselineFlags;
use super::failure::{CommandResult, Failure};
use super::input::{Company, GrammarFiles};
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
    grammar: GrammarFiles,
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
    let paths = args.grammar.paths()?;
    args.baseline.require_one(&paths)?;
    let is_json = args.format == Some(Format::Json);
    // The ids of a list are those of one file's fixes.
    let files = if args.list || is_json || args.choose.is_some() { &paths[..1] } else { &paths };
    let (mut done, mut edited) = (Vec::new(), Vec::new());
    for path in files {
        let company = Company { parts: &paths, reported: &[], edited: &edited };
        let mut input = args.grammar.load(path, company, args.method, args.effort.effort)?;
        args.baseline.supply(&mut input)?;
        input.require_editable()?;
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
        edited.push((path.clone(), result.new_text().into()));
        done.push((input, result));
    }
    if args.write {
        done.iter().try_for_each(|(input, result)| output::write_back(input, result.new_text()))?;
    } else {
        args.output.write_diffs(done.iter().map(|(input, result)| (input, result.new_text(), result.diff())))?;
    }
    let ((_, last), earlier) = done.split_last().expect("there is a file");
    let changed = Vec::from_iter(earlier.iter().filter(|(input, result)| result.new_text() != input.text()));
    for (input, result) in &changed {
        result.applied().iter().for_each(|line| terminal::note(line));
        terminal::note(&format!("{}: {}", input.name(), result.outcome(args.write)));
    }
    last.account(args.write, !changed.is_empty()).iter().for_each(|line| terminal::note(line));
    if last.has_errors_left() { Err(Failure::Reported) } else { Ok(()) }
}
