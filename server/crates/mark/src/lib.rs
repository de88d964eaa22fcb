//! Marks a student's answer against a grammar.
//!
//! `page` strips the format and leaves lines and tables. `answer` sorts those by what they answer. A file for each kind
//! of answer then compares it with the analysis, and words its hints.

mod answer;
mod derivation;
mod lexicon;
mod ll;
mod lr;
mod marking;
mod page;
mod rewritten;
mod sets;
mod trace;

use gramlens_analysis::Budget;
use gramlens_analysis::effort::OUTPUT_STEPS;
use gramlens_grammar::Family;
use gramlens_grammar::source::AnswerTo;
use gramlens_ide::Document;

use self::answer::Answer;
use self::lexicon::Lexicon;
use self::marking::Marker;
pub use self::marking::{Exercise, Marking, Mistake, Unmarked};

/// `path` only tells the dialect of a rewritten grammar.
pub fn mark(
    document: &Document,
    path: &str,
    text: &str,
    exercise: &Exercise,
    budget: &Budget,
) -> Result<Marking, Unmarked> {
    let budget = &budget.share(OUTPUT_STEPS);
    let [ll, lr] = [Family::Ll, Family::Lr].map(|family| Lexicon::new(document, family));
    let mut marker = Marker::new(document, exercise, [&ll, &lr], budget);
    if let Some(task) = exercise.task {
        rewritten::mark(&mut marker, task, path, text)?;
        return Ok(marker.finish());
    }
    let answer = Answer::read(text, &ll, &lr)?;
    let beliefs = sets::mark(&mut marker, &answer.sets)?;
    for table in &answer.ll_tables {
        ll::mark(&mut marker, table, &answer.listings, &beliefs);
    }
    for automaton in &answer.automata {
        lr::mark(&mut marker, automaton, &answer.listings, &beliefs)?;
    }
    for derivation in &answer.derivations {
        derivation::mark(&mut marker, derivation, answer.input.as_deref())?;
    }
    for trace in &answer.traces {
        trace::mark(&mut marker, trace, &answer.listings, answer.input.as_deref())?;
    }
    marker.pass_over(&answer.unread);
    if marker.has_marked() { Ok(marker.finish()) } else { Err(answer.why_empty()) }
}

/// What flags ask for wins over the answer's directives.
pub fn mark_as_directed(
    grammar: &Document,
    path: &str,
    text: &str,
    asked: Exercise,
    budget: &Budget,
) -> Result<Marking, Unmarked> {
    let AnswerTo { method, task, levels, .. } = gramlens_syntax::answer_to(text);
    let refusal = |message| Unmarked { line: None, message };
    let method =
        method.and_then(|names| names.split([' ', ',']).next().map(str::parse)).transpose().map_err(refusal)?;
    let task = task.map(|name| name.parse()).transpose().map_err(refusal)?;
    let exercise = Exercise {
        method: asked.method.or(method),
        task: asked.task.or(task),
        levels: asked.levels.or(levels),
        ..asked
    };
    mark(grammar, path, text, &exercise, budget)
}
