//! `gramlens report`.

use gramlens_workspace::{Format, Method, Request, View};

use super::failure::CommandResult;
use super::flags;
use super::input::GrammarFile;
use super::output::Output;

const FORMATS: &[Format] = &[Format::Html, Format::Json];

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  gramlens report expr.bnf -o expr.html\n  gramlens report parser.y --start expr -o expr.html"
)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarFile,
    /// The method that the page opens with [default: the file's own, or lalr]
    #[arg(long, value_parser = flags::method())]
    method: Option<Method>,
    /// The page, or only its data for a page that is open already [default: html]
    #[arg(long, value_parser = flags::format(FORMATS))]
    format: Option<Format>,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> CommandResult {
    let format = Some(args.output.format(args.format, FORMATS)?);
    let request = Request { view: View::Report, format, ..Request::default() };
    args.output.export(&args.grammar.load(args.method)?, &request)
}
