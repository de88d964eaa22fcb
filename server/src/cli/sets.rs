//! `gramlens sets`.

use gramlens_workspace::{Format, Request, View};

use super::failure::CommandResult;
use super::flags;
use super::input::GrammarFile;
use super::output::Output;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  gramlens sets expr.bnf\n  gramlens sets expr.bnf --why T\n  gramlens sets expr.bnf --steps\n  gramlens sets expr.bnf -o sets.tex"
)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarFile,
    /// Show which rules put each token into the sets of this symbol
    #[arg(long, value_name = "SYMBOL")]
    why: Option<String>,
    /// Show how the sets are worked out, round by round
    #[arg(long, conflicts_with = "why")]
    steps: bool,
    /// How to print the sets [default: text]
    #[arg(long, value_parser = flags::format(flags::TABLE_FORMATS))]
    format: Option<Format>,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> CommandResult {
    let format = Some(args.output.format(args.format, flags::TABLE_FORMATS)?);
    let request = Request { view: View::Sets, format, why: args.why, steps: args.steps, ..Request::default() };
    args.output.export(&args.grammar.load(None)?, &request)
}
