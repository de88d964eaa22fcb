//! `gramlens generate`.

use gramlens_workspace::{Format, Language, Request, View};

use super::failure::{CommandResult, Failure};
use super::flags;
use super::input::GrammarFile;
use super::output::Output;

const SENTENCE_FORMATS: &[Format] = &[Format::Text, Format::Json];
const EXAMPLES: &str = "\
Examples:
  gramlens generate sentences expr.bnf --count 10
  gramlens generate sentences expr.bnf --seed 7
  gramlens generate parser expr.ebnf --language c
  gramlens generate parser expr.ebnf -o parser.py";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(subcommand)]
    what: What,
}

#[derive(clap::Subcommand)]
enum What {
    /// A recursive-descent parser that runs as it is; the grammar must be LL(1)
    Parser {
        #[command(flatten)]
        grammar: GrammarFile,
        /// The language to write it in [default: by the extension of -o]
        #[arg(long, value_parser = flags::one_of(&Language::ALL, Language::name))]
        language: Option<Language>,
        #[command(flatten)]
        output: Output,
    },
    /// Sentences of the grammar, a line each: the shortest, or random ones
    Sentences {
        #[command(flatten)]
        grammar: GrammarFile,
        /// How many [default: 20]
        #[arg(long, value_name = "N")]
        count: Option<usize>,
        /// Choose them at random; the same seed gives the same sentences
        #[arg(long, value_name = "N")]
        seed: Option<u64>,
        /// Write them as text that the lexer reads, as --lexer and the directives `lexer` and `spell` also do
        #[arg(long)]
        text: bool,
        /// How to print them [default: text]
        #[arg(long, value_parser = flags::format(SENTENCE_FORMATS))]
        format: Option<Format>,
        #[command(flatten)]
        output: Output,
    },
}

pub fn run(args: Args) -> CommandResult {
    match args.what {
        What::Parser { grammar, language, output } => {
            let is_implied = |language: &Language| output.extension().as_deref() == Some(language.extension());
            let Some(language) = language.or_else(|| Language::ALL.into_iter().find(is_implied)) else {
                return Err(Failure::Usage(
                    "give --language c or --language python, or -o with a .c or .py file".into(),
                ));
            };
            let request = Request { view: View::Parser, language: Some(language), ..Request::default() };
            output.export(&grammar.load(None)?, &request)
        }
        What::Sentences { grammar, count, seed, text, format, output } => {
            let format = Some(output.format(format, SENTENCE_FORMATS)?);
            let request = Request { view: View::Sentences, format, count, seed, as_text: text, ..Request::default() };
            output.export(&grammar.load(None)?, &request)
        }
    }
}
