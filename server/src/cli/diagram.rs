//! `gramlens diagram`.

use gramlens_workspace::{Format, Method, Request, View};

use super::failure::CommandResult;
use super::flags;
use super::input::GrammarFile;
use super::output::Output;

const FORMATS: &[Format] = &[Format::Svg, Format::Dot, Format::Mermaid, Format::Tikz];

const EXAMPLES: &str = "\
Examples:
  gramlens diagram expr.bnf --method slr -o states.svg
  gramlens diagram parser.y --state 212 --depth 2 -o state.svg
  gramlens diagram parser.y --view conflict -o trees.svg
  gramlens diagram json.ebnf --view railroad --rule value -o value.svg
  gramlens diagram parser.y --view rules --format dot | dot -Tpdf -o rules.pdf";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Diagram {
    /// The LR automaton
    Automaton,
    /// The automaton of items, with its ε-edges
    Nfa,
    /// Railroad diagrams of the rules (SVG only)
    Railroad,
    /// Which rule uses which
    Rules,
    /// The two trees of a conflict, side by side
    Conflict,
}

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarFile,
    /// What to draw
    #[arg(long, value_enum, default_value = "automaton")]
    view: Diagram,
    /// The LR method [default: the file's own, or lalr]
    #[arg(long, value_parser = flags::method())]
    method: Option<Method>,
    /// Draw the way to this state, and its neighbours
    #[arg(long, value_name = "N", conflicts_with_all = ["rule", "conflict"])]
    state: Option<usize>,
    /// Draw this rule, and its neighbours
    #[arg(long, value_name = "NAME", conflicts_with = "conflict")]
    rule: Option<String>,
    /// Draw this cause of conflict, counted from 1 as `explain` lists them
    #[arg(long, value_name = "N")]
    conflict: Option<usize>,
    /// How many steps from the state or rule the neighbours reach [default: 1]
    #[arg(long, value_name = "K")]
    depth: Option<usize>,
    #[command(flatten)]
    first_state: flags::FirstState,
    /// How to write the diagram [default: svg]
    #[arg(long, value_parser = flags::format(FORMATS))]
    format: Option<Format>,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> CommandResult {
    let view = match args.view {
        Diagram::Automaton => View::Automaton,
        Diagram::Nfa => View::Nfa,
        Diagram::Railroad => View::Railroad,
        Diagram::Rules => View::Rules,
        Diagram::Conflict => View::Conflict,
    };
    let request = Request {
        view,
        format: Some(args.output.format(args.format, FORMATS)?),
        method: args.method,
        state: args.state,
        depth: args.depth,
        rule: args.rule,
        conflict: args.conflict,
        first_state: args.first_state.number,
        ..Request::default()
    };
    args.output.export(&args.grammar.load(args.method)?, &request)
}
