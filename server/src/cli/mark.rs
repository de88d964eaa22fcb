//! `gramlens mark`.

use std::path::PathBuf;

use gramlens_workspace::{Exercise, Format, Method, Transform};

use super::failure::{CommandResult, Failure};
use super::input::{self, GrammarFile};
use super::output::Output;
use super::{flags, progress, rewrite};

const FORMATS: &[Format] = &[Format::Text, Format::Json];
const AFTER_HELP: &str = "\
Examples:
  gramlens mark expr.bnf sets.txt
  gramlens mark expr.bnf table.md --method slr
  gramlens mark expr.bnf mine.bnf --task left-recursion --reveal

Exit status: 0 if the answer is right, 1 if it has mistakes, and 2 if it cannot be read or marked.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarFile,
    /// Sets, a parse table, item sets, a derivation, a trace or a rewritten grammar; `-` for standard input
    answer: PathBuf,
    /// The method of the exercise [default: as the answer's headings say, or the one that it fits best]
    #[arg(long, value_parser = flags::method())]
    method: Option<Method>,
    /// The answer is a grammar, which must be a result of this rewrite
    #[arg(long, value_name = "KIND", value_parser = rewrite::kind_parser())]
    task: Option<Transform>,
    /// The levels of the task `precedence`, from the lowest: 'left + -; left * /; right ^'
    #[arg(long, value_name = "LEVELS")]
    levels: Option<String>,
    /// What a derivation must end in, and a trace begin with
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    input: Option<String>,
    /// Also give the right answer to each mistake
    #[arg(long)]
    reveal: bool,
    /// How to print the marks [default: text]
    #[arg(long, value_parser = flags::format(FORMATS))]
    format: Option<Format>,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> CommandResult {
    let Args { grammar, answer, method, task, levels, input, reveal, format, output } = args;
    let format = output.format(format, FORMATS)?;
    if input::is_standard_input(&answer) && input::is_standard_input(&grammar.file) {
        return Err(Failure::Usage("the grammar and the answer cannot both come from standard input".to_owned()));
    }
    output.spare([answer.as_path()])?;
    // Status 1 would say that the answer is wrong.
    let unmarked = |failure| match failure {
        Failure::Reported => Failure::Usage("the grammar has an error, so the answer is not marked".to_owned()),
        Failure::Refused(message) | Failure::Usage(message) => Failure::Usage(message),
    };
    let grammar = grammar.load(method).map_err(unmarked)?;
    grammar.require_editable().map_err(unmarked)?;
    let (text, _) = input::read(&answer).map_err(|error| unmarked(input::read_failure(&answer, error)))?;
    let exercise = Exercise { method, task, levels, input, reveal };
    let result =
        progress::with_budget(|budget| grammar.analysis.mark(&input::shown_name(&answer), &text, exercise, budget))?;
    match format {
        Format::Json => output.write_exact(&[&grammar], &result.json())?,
        _ => output.write(&[&grammar], &result.text())?,
    }
    if result.is_right() { Ok(()) } else { Err(Failure::Reported) }
}
