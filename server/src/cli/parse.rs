//! `gramlens parse`.

use std::path::PathBuf;

use gramlens_workspace::{Format, Method, Part, Request, View};

use super::failure::{CommandResult, Failure};
use super::flags;
use super::input::{self, GrammarFile};
use super::output::Output;

const EXAMPLES: &str = "\
Examples:
  gramlens parse expr.bnf --input 'id+id*id'
  gramlens parse expr.bnf --input '(sum + x) * total' --method slr
  gramlens parse expr.bnf --input 'E + T * F'
  gramlens parse expr-ll.bnf --input 'id * + id' --recover
  gramlens parse gram.y --lexer scan.l --input 'select a from t'
  gramlens parse parser.y --input-file sample.txt --method lalr -o tree.svg";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarFile,
    /// Source text if the grammar has a lexer, or else tokens or a sentential form; an unknown word or number is then an identifier or number
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, required_unless_present = "input_file")]
    input: Option<String>,
    /// Read the text from this file, or with `-` from standard input
    #[arg(long, value_name = "PATH", conflicts_with = "input")]
    input_file: Option<PathBuf>,
    /// Run this method's table [default: the generator's parser for source text, or else Earley's]
    #[arg(long, value_parser = flags::method())]
    method: Option<Method>,
    /// Print only these parts [default: all but phrases, or for source text the tree]
    #[arg(long, value_name = "PART", value_delimiter = ',', value_parser = flags::one_of(&Part::ALL, Part::name))]
    show: Vec<Part>,
    /// Go on after an error: in panic mode for LL(1), and by the `error` productions for the LR methods
    #[arg(long)]
    recover: bool,
    #[command(flatten)]
    first_state: flags::FirstState,
    /// How to print the run; svg, dot, mermaid and tikz draw the tree [default: text]
    #[arg(long, value_parser = flags::format(&Format::ALL))]
    format: Option<Format>,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> CommandResult {
    let Args { grammar, method, show, recover, output, .. } = args;
    let first_state = args.first_state.number;
    let format = Some(output.format(args.format, &Format::ALL)?);
    output.spare(args.input_file.as_deref())?;
    let input = match &args.input_file {
        Some(path) if input::is_standard_input(path) && input::is_standard_input(&grammar.file) => {
            return Err(Failure::Usage("the grammar and the input cannot both come from standard input".to_owned()));
        }
        Some(path) => Some(input::read(path).map_err(|error| input::read_failure(path, error))?.0),
        None => args.input,
    };
    let request =
        Request { view: View::Parse, format, method, first_state, input, show, recover, ..Request::default() };
    output.export(&grammar.load(method)?, &request)
}
