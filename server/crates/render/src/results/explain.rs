//! The result of `explain`.

use std::sync::Arc;

use gramlens_analysis::Tree;
use gramlens_analysis::explain::{ConflictPair, Verdict};
use gramlens_grammar::{Family, Grammar, Method, Symbol};
use gramlens_ide::explain::Explanation;
use gramlens_ide::report::{self, Report};
use gramlens_ide::{Diagnostic, Document};
use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::{fields, snippet};

pub struct ExplainResult {
    pub document: Arc<Document>,
    pub report: Report,
}

#[derive(Default, Serialize)]
struct Json {
    version: u32,
    groups: Vec<GroupJson>,
    lost_sentences: Vec<Value>,
    ll1: Vec<Value>,
    skipped: Value,
}

#[derive(Serialize)]
struct GroupJson {
    #[serde(flatten)]
    fields: Value,
    derivations: Vec<Box<RawValue>>,
}

impl ExplainResult {
    /// With source lines and colours.
    pub fn text(&self) -> String {
        self.report.text(&self.document, |one| snippet(&self.document, one))
    }

    /// With neither, for an editor.
    pub fn plain_text(&self) -> String {
        self.report.text(&self.document, |one| report::plain(&self.document, one))
    }

    /// One result for each file of a grammar.
    pub fn json(results: &[Self]) -> String {
        let mut json = Json { version: 1, ..Json::default() };
        let mut skipped = Vec::new();
        for Self { document, report } in results {
            let grammar = document.view(Family::Lr).grammar();
            json.groups.extend(report.explanations.iter().map(|one| GroupJson {
                fields: located(document, &one.diagnostic, group(document, one)),
                derivations: trees(one).iter().map(|tree| crate::json::derivation(grammar, tree)).collect(),
            }));
            json.lost_sentences.extend(report.lost_sentences.iter().map(|lost| {
                let tokens = || lost.sentence.iter().copied();
                let fields =
                    json!({"sentence": names(grammar, tokens()), "text": document.text_of(Family::Lr, tokens())});
                located(document, &lost.diagnostic, fields)
            }));
            json.ll1.extend(report.ll1.iter().map(|one| located(document, one, json!({"code": one.code.name()}))));
            skipped.extend(report.skipped.iter().cloned());
        }
        skipped.dedup();
        json.skipped = fields::skipped(&skipped);
        serde_json::to_string_pretty(&json).expect("every key is a string") + "\n"
    }
}

fn trees(explanation: &Explanation) -> &[Tree] {
    explanation.finding.counterexample.as_ref().map_or(&[], |counterexample| &counterexample.whole.trees)
}

fn located(document: &Document, diagnostic: &Diagnostic, mut fields: Value) -> Value {
    let at = document.position(diagnostic.span.start);
    fields["path"] = document.path.as_str().into();
    fields["line"] = at.line.into();
    fields["column"] = at.column.into();
    fields["message"] = diagnostic.text().into();
    fields
}

fn group(document: &Document, explanation: &Explanation) -> Value {
    let grammar = document.view(Family::Lr).grammar();
    let Explanation { group, finding, diagnostic } = explanation;
    let conflict = |conflict: &ConflictPair| {
        let actions = conflict
            .choices
            .map(|choice| choice.production().map_or("shift".to_owned(), |one| format!("r{}", one.index())));
        json!({"state": conflict.state.index(), "token": grammar.name(conflict.token), "actions": actions})
    };
    let whole = finding.counterexample.as_ref().map(|counterexample| &counterexample.whole);
    json!({
        "kind": finding.kind.name(),
        "verdict": finding.verdict.name(),
        "k": if let Verdict::Lookahead(tokens) = finding.verdict { Some(tokens) } else { None },
        "weakest_method": if let Verdict::Method(method) = finding.verdict { Some(method.name()) } else { None },
        "method": diagnostic.method.map(Method::name),
        "conflicts": group.conflicts.iter().map(conflict).collect::<Value>(),
        "shown": conflict(&finding.conflict),
        "sentence": names(grammar, trees(explanation).iter().take(1).flat_map(Tree::leaves)),
        "text": trees(explanation).first().and_then(|tree| document.text_of(Family::Lr, tree.leaves())),
        "point": whole.map(|whole| whole.point),
        "refused": finding.rejected.found().map(|rejected| names(grammar, rejected.sentence.iter().copied())),
    })
}

fn names(grammar: &Grammar, symbols: impl Iterator<Item = Symbol>) -> Value {
    symbols.map(|symbol| grammar.name(symbol)).collect()
}
