//! `gramlens table`.

use gramlens_workspace::{Format, Method, Request, View};

use super::failure::CommandResult;
use super::flags;
use super::input::{Company, GrammarFiles};
use super::output::Output;

const EXAMPLES: &str = "\
Examples:
  gramlens table expr.bnf --method slr --steps
  gramlens table expr.bnf --disjointness
  gramlens table expr.bnf --method ll1 -o table.tex
  gramlens table expr.bnf --method lr1 --items --first-state 1
  gramlens table parser.y --items --state 412";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarFiles,
    /// Which table [default: those that `check` reports on]
    #[arg(long, value_parser = flags::method())]
    method: Option<Method>,
    /// Print the item sets, each with its GOTOs and a shortest viable prefix
    #[arg(long, visible_alias = "states")]
    items: bool,
    /// Show how it is worked out: CLOSURE and GOTO item by item, and the reason for each entry
    #[arg(long)]
    steps: bool,
    /// Print the pairwise disjointness test of every rule
    #[arg(long, conflicts_with_all = ["items", "state"])]
    disjointness: bool,
    #[command(flatten)]
    first_state: flags::FirstState,
    /// Print only this state
    #[arg(long, value_name = "N")]
    state: Option<usize>,
    /// Print only the row of this rule, or the states that are inside it
    #[arg(long, value_name = "NAME", conflicts_with = "state")]
    rule: Option<String>,
    /// How to print the table [default: text]
    #[arg(long, value_parser = flags::format(flags::TABLE_FORMATS))]
    format: Option<Format>,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> CommandResult {
    let Args { method, state, rule, steps, .. } = args;
    let first_state = args.first_state.number;
    let view = match (args.disjointness, args.items) {
        (true, _) => View::Disjointness,
        (_, true) => View::States,
        _ => View::Table,
    };
    let format = Some(args.output.format(args.format, flags::TABLE_FORMATS)?);
    let request = Request { view, format, method, first_state, state, rule, steps, ..Request::default() };
    let paths = args.grammar.paths()?;
    args.output
        .export(&args.grammar.load(&paths[0], Company { parts: &paths, ..Company::default() }, method, None)?, &request)
}
