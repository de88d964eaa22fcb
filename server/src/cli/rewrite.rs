//! `gramlens rewrite`.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use gramlens_workspace::{Format, Request, Transform, View};

use super::failure::CommandResult;
use super::input::GrammarFile;
use super::output::{self, Output};
use super::{flags, progress, terminal};

pub fn kind_parser() -> impl TypedValueParser<Value = Transform> {
    let described = |kind: Transform| {
        PossibleValue::new(kind.name()).help(match kind {
            Transform::LeftRecursion => "Remove left recursion: direct, indirect and hidden",
            Transform::LeftFactor => "Write the common prefix of alternatives once",
            Transform::Precedence => "Split an ambiguous rule of operators into one rule for each precedence level",
            Transform::Useless => "Remove the rules that are unreachable or derive nothing",
            Transform::ToBnf => "Turn groups, options and repetitions into rules",
            Transform::Epsilon => "Remove the ε-productions",
            Transform::Unit => "Remove the unit productions, such as A → B",
            Transform::Cnf => "Convert to Chomsky normal form",
            Transform::Gnf => "Convert to Greibach normal form",
            Transform::Inline => {
                "Replace the uses of the given rule, or of each that is used once, by its alternatives"
            }
        })
    };
    PossibleValuesParser::new(Transform::ALL.map(described)).try_map(|name| name.parse())
}

#[derive(clap::Args)]
#[command(after_help = "The whole file goes to standard output, and notes and warnings to standard error.

Examples:
  gramlens rewrite left-recursion expr.bnf
  gramlens rewrite left-factor stmt.bnf --steps
  gramlens rewrite precedence ambiguous.bnf --levels 'left + -; left * /; right ^'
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
    /// The operators of `precedence`, from the lowest level [default: as declared, or as is usual]
    #[arg(long, value_name = "LEVELS")]
    levels: Option<String>,
    /// Print each step as it is worked out by hand, and then the result
    #[arg(long, conflicts_with = "write")]
    steps: bool,
    /// How to print the steps [default: text]
    #[arg(long, requires = "steps", value_parser = flags::format(flags::TABLE_FORMATS))]
    format: Option<Format>,
    /// Replace the file, and print nothing
    #[arg(long, conflicts_with = "output")]
    write: bool,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> CommandResult {
    let input = args.grammar.load(None)?;
    if args.steps {
        let Args { kind, rule, levels, format, output, .. } = args;
        let format = Some(output.format(format, flags::TABLE_FORMATS)?);
        let request = Request { view: View::Rewrite, rewrite: Some(kind), format, rule, levels, ..Request::default() };
        return output.export(&input, &request);
    }
    input.require_editable()?;
    let rewriting = progress::with_budget(|budget| {
        input.analysis.rewrite(args.kind, args.rule.as_deref(), args.levels.as_deref(), budget)
    })?;
    if args.write {
        output::write_back(&input, &rewriting.text)?
    } else {
        args.output.write_grammar(&input, &rewriting.text)?
    }
    rewriting.notes.iter().for_each(|note| terminal::note(&format!("note: {note}")));
    rewriting.warnings.iter().for_each(|warning| terminal::note(&format!("warning: {warning}")));
    Ok(())
}
