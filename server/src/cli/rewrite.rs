//! `gramlens rewrite`.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use gramlens_workspace::Transform;

use super::failure::CommandResult;
use super::input::GrammarFile;
use super::output::{self, Output};
use super::{progress, terminal};

fn kind_parser() -> impl TypedValueParser<Value = Transform> {
    let described = |kind: Transform| {
        PossibleValue::new(kind.name()).help(match kind {
            Transform::LeftRecursion => "Remove left recursion: direct, indirect and hidden",
            Transform::LeftFactor => "Write the common prefix of alternatives once",
            Transform::Precedence => "Split an ambiguous rule of operators into one rule for each precedence level",
            Transform::Useless => "Remove the rules that are unreachable or derive nothing",
            Transform::ToBnf => "Turn groups, options and repetitions into rules",
            Transform::Inline => {
                "Replace the uses of a rule by its alternatives; without --rule, each that is used once"
            }
        })
    };
    PossibleValuesParser::new(Transform::ALL.map(described))
        .try_map(|name| Transform::ALL.into_iter().find(|kind| kind.name() == name).ok_or("not a rewrite"))
}

#[derive(clap::Args)]
#[command(after_help = "The whole file goes to standard output, and notes and warnings to standard error.

Examples:
  gramlens rewrite left-recursion expr.bnf
  gramlens rewrite inline parser.y --rule opt_static --write
  gramlens rewrite left-recursion expr.bnf | gramlens rewrite left-factor -")]
pub struct Args {
    #[arg(value_parser = kind_parser())]
    kind: Transform,
    #[command(flatten)]
    grammar: GrammarFile,
    /// Rewrite only this rule [default: all]
    #[arg(long, value_name = "NAME")]
    rule: Option<String>,
    /// Replace the file, and print nothing
    #[arg(long, conflicts_with = "output")]
    write: bool,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> CommandResult {
    let input = args.grammar.load(None)?;
    input.require_editable()?;
    let rewriting = progress::with_budget(|budget| input.analysis.rewrite(args.kind, args.rule.as_deref(), budget))?;
    if args.write {
        output::write_back(&input, &rewriting.text)?
    } else {
        args.output.write_grammar(&input, &rewriting.text)?
    }
    rewriting.notes.iter().for_each(|note| terminal::note(&format!("note: {note}")));
    rewriting.warnings.iter().for_each(|warning| terminal::note(&format!("warning: {warning}")));
    Ok(())
}
