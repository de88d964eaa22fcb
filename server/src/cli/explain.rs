//! `gramlens explain`.

use gramlens_workspace::{ExplainResult, Format, Method};

use super::baseline::BaselineFlags;
use super::failure::CommandResult;
use super::input::{Company, GrammarFiles};
use super::output::Output;
use super::{flags, progress};

const FORMATS: &[Format] = &[Format::Text, Format::Json];

const EXAMPLES: &str = "\
Examples:
  gramlens explain parser.y
  gramlens explain parser.y --since HEAD
  gramlens explain homework.bnf --method slr
  gramlens explain parser.y --budget 10 --format json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarFiles,
    /// Explain the conflicts of this method [default: the file's own]
    #[arg(long, value_parser = flags::method())]
    method: Option<Method>,
    /// Search this many times as long as the effort says
    #[arg(long, value_name = "FACTOR", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=1000))]
    budget: u32,
    /// How to print the explanations [default: text]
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
    let format = args.output.format(args.format, FORMATS)?;
    let paths = args.grammar.paths()?;
    args.baseline.require_one(&paths)?;
    let (mut inputs, mut results, mut soundness) = (Vec::new(), Vec::new(), Ok(()));
    for path in &paths {
        let company = Company { parts: &paths, reported: &paths, edited: &[] };
        let mut input = args.grammar.load(path, company, args.method, args.effort.effort)?;
        args.baseline.supply(&mut input)?;
        let result = progress::with_budget(|budget| input.analysis.explain(args.budget, budget));
        soundness = soundness.and(input.report_errors());
        results.push(result?);
        inputs.push(input);
    }
    let inputs = Vec::from_iter(&inputs);
    match format {
        Format::Json => args.output.write_exact(&inputs, &ExplainResult::json(&results))?,
        _ => args.output.write_styled(&inputs, &Vec::from_iter(results.iter().map(ExplainResult::text)).join("\n"))?,
    }
    soundness
}
