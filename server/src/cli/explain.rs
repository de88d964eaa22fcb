//! `gramlens explain`.

use gramlens_analysis::Tree;
use gramlens_analysis::explain::{ConflictPair, Verdict};
use gramlens_grammar::{Family, Grammar, Method, Symbol};
use gramlens_ide::diagnostics::Effort;
use gramlens_ide::explain::Explanation;
use gramlens_ide::explain::report::Report;
use gramlens_ide::{Diagnostic, Document};
use gramlens_render::Format;
use serde_json::{Value, json};

use super::input::GrammarFile;
use super::output::Output;
use super::{CommandResult, Failure, flags, progress, snippets};

const FORMATS: &[Format] = &[Format::Text, Format::Json];

/// The indentation of a deep tree grows with the square of its size.
const MOST_INDENTED_NODES: usize = 300;

const EXAMPLES: &str = "\
Examples:
  gramlens explain parser.y
  gramlens explain homework.bnf --method slr
  gramlens explain parser.y --budget 10 --format json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarFile,
    /// Explain the conflicts of this method [default: the file's own]
    #[arg(long, value_parser = flags::method())]
    method: Option<Method>,
    /// Search this many times as long for verdicts, examples and lost sentences
    #[arg(long, value_name = "FACTOR", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=1000))]
    budget: u32,
    /// How to print the explanations [default: text]
    #[arg(long, value_parser = flags::format(FORMATS))]
    format: Option<Format>,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> CommandResult {
    let format = args.output.format(args.format, FORMATS)?;
    let input = args.grammar.load(args.method)?;
    let document = &input.document;
    let report = progress::with_budget(|budget| Report::new(document, Effort::Large(args.budget), budget));
    let soundness = input.report_errors();
    let report = report.map_err(|reason| Failure::Refused(format!("{}: {reason}", document.path)))?;
    if format == Format::Json {
        args.output.write_exact(&[&input], &json_text(document, &report))?;
    } else {
        args.output.write_styled(&[&input], &report.text(document, |one| snippets::render(document, one)))?;
    }
    soundness
}

fn json_text(document: &Document, report: &Report) -> String {
    let grammar = document.view(Family::Lr).grammar();
    let lost = report.losses.iter().map(|loss| {
        located(document, &loss.diagnostic, json!({"sentence": names(grammar, loss.sentence.iter().copied())}))
    });
    let ll1 = report.ll1.iter().map(|one| located(document, one, json!({"code": one.code.name()})));
    let groups = report.explanations.iter().map(|one| located(document, &one.diagnostic, group(grammar, one)));
    let value = json!({
        "version": 1,
        "groups": groups.collect::<Value>(),
        "lost_sentences": lost.collect::<Value>(),
        "ll1": ll1.collect::<Value>(),
    });
    let examples = report.explanations.iter().flat_map(|one| &one.finding.counterexample);
    let mut trees = examples.flat_map(|counterexample| &counterexample.whole.trees);
    if trees.any(|tree| tree.nodes().len() > MOST_INDENTED_NODES) {
        format!("{value}\n")
    } else {
        format!("{value:#}\n")
    }
}

fn located(document: &Document, diagnostic: &Diagnostic, mut fields: Value) -> Value {
    let at = document.position(diagnostic.span.start);
    fields["line"] = at.line.into();
    fields["column"] = at.column.into();
    fields["message"] = diagnostic.message.as_str().into();
    fields
}

fn group(grammar: &Grammar, Explanation { group, finding, diagnostic }: &Explanation) -> Value {
    let conflict = |conflict: &ConflictPair| {
        let actions = conflict
            .choices
            .map(|choice| choice.production().map_or("shift".to_owned(), |one| format!("r{}", one.index())));
        json!({"state": conflict.state.index(), "token": grammar.name(conflict.token), "actions": actions})
    };
    let whole = finding.counterexample.as_ref().map(|counterexample| &counterexample.whole);
    let trees = whole.map_or(&[][..], |whole| &whole.trees);
    json!({
        "kind": finding.kind.name(),
        "verdict": finding.verdict.name(),
        "k": if let Verdict::Lookahead(tokens) = finding.verdict { Some(tokens) } else { None },
        "weakest_method": if let Verdict::Method(method) = finding.verdict { Some(method.name()) } else { None },
        "method": diagnostic.method.map(Method::name),
        "conflicts": group.conflicts.iter().map(conflict).collect::<Value>(),
        "shown": conflict(&finding.conflict),
        "sentence": names(grammar, trees.iter().take(1).flat_map(Tree::leaves)),
        "point": whole.map(|whole| whole.point),
        "derivations": trees.iter().map(|one| tree(grammar, one)).collect::<Value>(),
        "refused": finding.rejected.as_ref().map(|rejected| names(grammar, rejected.sentence.iter().copied())),
    })
}

fn names(grammar: &Grammar, symbols: impl Iterator<Item = Symbol>) -> Value {
    symbols.map(|symbol| grammar.name(symbol)).collect()
}

/// The shape is that of the trees of `parse`. Those are written as flat text, since they can be millions of levels
/// deep; these are values, so that they can be indented with the rest.
fn tree(grammar: &Grammar, tree: &Tree) -> Value {
    let mut finished: Vec<Value> = Vec::new();
    for node in tree.nodes().iter().rev() {
        let mut value = json!({"symbol": grammar.name(node.symbol)});
        if let Some(production) = node.production {
            value["children"] = finished.drain(finished.len() - grammar.rhs(production).len()..).rev().collect();
        }
        finished.push(value);
    }
    finished.pop().unwrap_or_default()
}
