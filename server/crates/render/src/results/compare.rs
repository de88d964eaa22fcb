//! The result of `compare`.

use std::sync::Arc;

use gramlens_analysis::Effort;
use gramlens_grammar::Family;
use gramlens_ide::{Diagnostic, Document, words};
use gramlens_repair::compare::{ComparedInput, Comparison, InputOutcome, Languages, Side, Verdict, wording};
use serde::Serialize;
use serde_json::{Value, json};

use super::changes::{self, ChangeFields};
use super::fields;

const MOST_TOKENS: usize = 200;
const MOST_CHANGES: usize = 12;

pub struct CompareResult {
    /// The old one, and the new one.
    pub documents: [Arc<Document>; 2],
    pub comparison: Comparison,
}

/// The trees stay text, since a `Value` cannot be as deep as they are.
#[derive(Serialize)]
struct Fields<'a> {
    #[serde(flatten)]
    others: Value,
    behaviour: BehaviourFields<'a>,
}

#[derive(Serialize)]
struct BehaviourFields<'a> {
    verdict: &'static str,
    reason: Option<&'a str>,
    changes: Vec<ChangeFields<'a>>,
}

impl CompareResult {
    pub fn text(&self) -> String {
        as_text(self.documents.each_ref().map(Arc::as_ref), &self.comparison)
    }

    pub fn json(&self) -> String {
        let (documents, behaviour) = (self.documents.each_ref().map(Arc::as_ref), &self.comparison.behaviour);
        let (verdict, reason) = match &behaviour.verdict {
            Verdict::Same => ("same", None),
            Verdict::Differs => ("differs", None),
            Verdict::Undecided(reason) => ("undecided", Some(reason.as_str())),
        };
        let behaviour = BehaviourFields { verdict, reason, changes: changes::fields(documents, &behaviour.changes) };
        let fields = Fields { others: as_json(documents, &self.comparison), behaviour };
        serde_json::to_string_pretty(&fields).expect("every key is a string") + "\n"
    }
}

fn as_text([old, new]: [&Document; 2], comparison: &Comparison) -> String {
    let mut text = String::new();
    for (verb, document, causes) in [("went", old, &comparison.went), ("came", new, &comparison.came)] {
        for cause in causes {
            text +=
                &format!("{verb}: {}:{}: {}\n", document.path, document.position(cause.span.start).line, cause.title());
        }
    }
    if text.is_empty() {
        text += "No cause of conflict came or went.\n";
    }
    text += &(languages_text([old, new], &comparison.languages) + "\n");
    if let left_out @ [_, ..] = &comparison.languages.not_compared[..] {
        let names = words::list(left_out.iter().map(|name| format!("`{name}`")), "and", 5);
        text += &format!("That leaves out {}: {names}.\n", words::count(left_out.len(), "start symbol"));
    }
    text += &match &comparison.behaviour.verdict {
        Verdict::Same => "The parsers are the same: they accept the same inputs and group them alike.\n".to_owned(),
        Verdict::Differs => "The parsers differ.\n".to_owned(),
        Verdict::Undecided(reason) => format!("It is undecided whether the parsers are the same. {reason}\n"),
    };
    text.extend(
        changes::lines([old, new], &comparison.behaviour.changes, MOST_CHANGES).into_iter().map(|line| line + "\n"),
    );
    text += &inputs_text(&comparison.inputs);
    text.extend(comparison.skipped.iter().map(|one| format!("{one}\n")));
    text
}

fn inputs_text(inputs: &[ComparedInput]) -> String {
    let line = |input: &ComparedInput| {
        let what = match input.outcome {
            InputOutcome::Same => return None,
            InputOutcome::Changed(kind) => wording::kind_in_words(kind),
            InputOutcome::Invalid => "neither parser accepts it, so it shows nothing",
            InputOutcome::TooLarge => "it is too large to parse",
        };
        let place = input.place.map(|place| format!(":{}:{}", place.line, place.column));
        Some(format!("{}{}: {what}\n", input.path, place.unwrap_or_default()))
    };
    let changed = inputs.iter().filter(|input| matches!(input.outcome, InputOutcome::Changed(_))).count();
    let same = inputs.iter().filter(|input| input.outcome == InputOutcome::Same).count();
    let total = format!("Of {}, {changed} changed and {same} did not.\n", words::count(inputs.len(), "input file"));
    inputs.iter().filter_map(line).chain((!inputs.is_empty()).then_some(total)).collect()
}

fn input_json(input: &ComparedInput) -> Value {
    let kind = match input.outcome {
        InputOutcome::Same => "same",
        InputOutcome::Changed(kind) => changes::kind_name(kind),
        InputOutcome::Invalid => "invalid",
        InputOutcome::TooLarge => "too-large",
    };
    json!({"path": input.path, "kind": kind, "line": input.place.map(|it| it.line), "column": input.place.map(|it| it.column)})
}

fn languages_text(documents: [&Document; 2], languages: &Languages) -> String {
    let alike = languages.alike_up_to().map(|length| words::count(length, "token"));
    let Some(difference) = &languages.difference else {
        return match (languages.alike_below, alike) {
            (None, _) => "Both derive the same sentences.".to_owned(),
            (_, Some(alike)) => format!("Both derive the same sentences of up to {alike}."),
            _ if documents[1].options.effort == Effort::Quick => {
                "The effort is `quick`, so their sentences were not compared.".to_owned()
            }
            (_, None) => "No sentence was found that only one derives; there were too many to list.".to_owned(),
        };
    };
    let document = documents[difference.only_in as usize];
    let has_entries = document.view(Family::Ll).grammar().starts().len() > 1;
    let from = if has_entries { format!(" from `{}`", difference.entry) } else { String::new() };
    let sentence = match &difference.tokens[..] {
        [] => words::EMPTY.to_owned(),
        tokens if tokens.len() <= MOST_TOKENS => tokens.join(" "),
        tokens => format!("{} … ({} tokens; the JSON has all)", tokens[..MOST_TOKENS].join(" "), tokens.len()),
    };
    let length = match (languages.has_shortest(), alike) {
        (true, _) => "No shorter sentence tells the two apart.".to_owned(),
        (false, Some(alike)) => format!("It was found by sampling; no sentence of up to {alike} tells the two apart."),
        (false, None) => "It was found by sampling, and may not be the shortest.".to_owned(),
    };
    format!("Only {} derives{from}: {sentence}\n{length}", document.path)
}

fn as_json([old, new]: [&Document; 2], comparison: &Comparison) -> Value {
    let causes = |document: &Document, causes: &[Diagnostic]| {
        let cause = |cause: &Diagnostic| {
            let place = document.position(cause.span.start);
            json!({
                "code": cause.code.name(), "severity": cause.severity.name(), "line": place.line, "column": place.column,
                "conflicts": cause.conflicts, "message": cause.title(),
            })
        };
        causes.iter().map(cause).collect::<Value>()
    };
    let languages = &comparison.languages;
    let difference = languages.difference.as_ref().map(|it| {
        let only_in = if it.only_in == Side::Old { "old" } else { "new" };
        json!({"only_in": only_in, "start": it.entry, "sentence": it.tokens, "shortest": languages.has_shortest()})
    });
    json!({
        "version": 1,
        "went": causes(old, &comparison.went),
        "came": causes(new, &comparison.came),
        "difference": difference,
        "same_language": languages.alike_below.is_none() && languages.not_compared.is_empty(),
        "same_up_to": languages.alike_up_to(),
        "not_compared": languages.not_compared,
        "inputs": comparison.inputs.iter().map(input_json).collect::<Value>(),
        "skipped": fields::skipped(&comparison.skipped),
    })
}
