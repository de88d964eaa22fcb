//! `gramlens rewrite`.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use gramlens_ide::{actions, words};
use gramlens_rewrite::transform::Transform;

use super::input::GrammarFile;
use super::output::{self, Output};
use super::{CommandResult, Failure, progress};

fn kind_parser() -> impl TypedValueParser<Value = Transform> {
    let described = |kind: Transform| {
        PossibleValue::new(kind.name()).help(match kind {
            Transform::LeftRecursion => "Remove left recursion: direct, indirect and hidden",
            Transform::LeftFactor => "Write the common prefix of alternatives once",
            Transform::Precedence => "Turn an ambiguous rule of operators into layers",
            Transform::Useless => "Remove the rules that are unreachable or derive nothing",
            Transform::ToBnf => "Turn groups, options and repetitions into rules",
            Transform::Inline => "Write a rule out where it is used; without --rule, each that is used once",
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
    input.require_sound()?;
    let (document, source) = (&input.document, &input.document.source);
    let named = |text: &str| {
        source
            .nonterminal_named(text)
            .ok_or_else(|| Failure::Usage(format!("{}: {}", document.path, words::no_such_rule(source, text))))
    };
    let rule = args.rule.as_deref().map(named).transpose()?;
    let rewriting = progress::with_budget(|budget| actions::rewrite(document, args.kind, rule, budget))
        .map_err(|reason| Failure::Refused(format!("{}: {reason}\nnothing was changed", document.path)))?;
    if args.write {
        input.write_back(&rewriting.text)?
    } else {
        args.output.write_grammar(&input, &rewriting.text)?
    }
    rewriting.notes.iter().for_each(|note| output::note(&format!("note: {note}")));
    rewriting.warnings.iter().for_each(|warning| output::note(&format!("warning: {warning}")));
    Ok(())
}
