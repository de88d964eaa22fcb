//! Marks a rewritten grammar by its language and its form.

mod forms;
mod grouping;

use gramlens_grammar::source::NameKind;
use gramlens_grammar::{Family, Severity};
use gramlens_ide::{Document, Options, diagnostics};
use gramlens_repair::Rewrite;
use gramlens_repair::compare::{LONGEST_LISTED, Languages, Side};
use gramlens_rewrite::transform::Transform;

use crate::marking::{Finding, Marker, Unmarked};

/// Where compact notation can be split in two ways, it is split into the terminals of the exercise.
fn read(original: &Document, path: &str, text: &str) -> Document {
    let read =
        |text: &str| Document::new(path, text.into(), Options::default(), &|file| original.source.imported_text(file));
    let terminals = |document: &Document| {
        let names = document.source.names.iter().filter(|name| name.kind != NameKind::Nonterminal);
        names.map(|name| name.text.to_string()).collect::<Vec<_>>()
    };
    let (plain, known) = (read(text), terminals(original));
    let fits = |document: &Document| terminals(document).iter().all(|name| known.contains(name));
    if fits(&plain) || plain.source.conventions.generator.is_some() {
        return plain;
    }
    Some(read(&format!("{text}\n# gramlens: tokens {}\n", known.join(" "))))
        .filter(|it| fits(it) && !it.is_incomplete())
        .unwrap_or(plain)
}

pub fn mark(marker: &mut Marker<'_>, task: Transform, path: &str, text: &str) -> Result<(), Unmarked> {
    let (original, budget) = (marker.document, marker.budget);
    let usage = |message| Unmarked { line: None, message };
    let rewrite = Rewrite::new(original, task, None, marker.exercise.levels.as_deref()).map_err(usage)?;
    let levels = rewrite.levels.clone();
    let answer = read(original, path, text);
    let error =
        answer.source.problems.iter().find(|it| it.severity == Severity::Error && answer.source.has_syntax_errors());
    if let Some(error) = error {
        return Err(Unmarked::at(answer.position(answer.local(error.span).start).line, &error.message));
    } else if let Some(reason) = answer.unfit_for_analysis() {
        return Err(usage(reason));
    }
    let ours = (marker.exercise.reveal || levels.is_some())
        .then(|| gramlens_repair::rewrite(original, rewrite, budget).ok())
        .flatten();
    // Nonassociative operators take sentences away.
    let wanted = ours.as_ref().filter(|_| levels.is_some()).map(|it| original.with_text(it.text.as_str().into()));
    compare_languages(marker, task, wanted.as_ref().unwrap_or(original), &answer)?;
    marker.findings.extend(forms::faults(task, &answer));
    if task == Transform::Precedence {
        grouping::mark(marker, &answer, levels.as_ref())?;
    }
    marker.marked.push(format!("the result of the rewrite `{}`", task.name()));
    let read_so =
        diagnostics::reading_notes(&answer).into_iter().filter_map(|note| Some(note.split_once(": ")?.1.to_owned()));
    marker.notes.extend(read_so);
    let shown = ours.filter(|_| marker.exercise.reveal && !marker.findings.is_empty());
    marker.notes.extend(shown.map(|it| format!("one right answer is:\n{}", it.text.trim_end())));
    Ok(())
}

fn compare_languages(
    marker: &mut Marker<'_>,
    task: Transform,
    original: &Document,
    answer: &Document,
) -> Result<(), Unmarked> {
    let is_nullable = |document: &Document| {
        let facts = &document.view(Family::Ll).facts;
        facts.sets().is_nullable(facts.grammar.starts()[0])
    };
    // Some books define these forms for the language without ε.
    let drops_empty = task.is_normal_form() && task != Transform::Unit && is_nullable(original) && !is_nullable(answer);
    marker.notes.extend(
        drops_empty.then(|| "the answer leaves out the empty sentence, which some books allow in this form".to_owned()),
    );
    let budget = marker.budget.share(original.options.effort.for_languages());
    let languages = Languages::between([original, answer], usize::from(drops_empty)..=LONGEST_LISTED.into(), &budget)?;
    let Some(difference) = languages.difference.as_ref() else {
        marker.notes.extend(languages.alike_below.map(|length| {
            format!("the two grammars derive the same sentences of fewer than {length} tokens, and no longer one was found that tells them apart")
        }));
        return Ok(());
    };
    let sentence = if difference.tokens.is_empty() {
        "the empty sentence".to_owned()
    } else {
        format!("`{}`", difference.tokens.join(" "))
    };
    let (fault, hint) = match difference.only_in {
        Side::Old => (
            format!("the answer does not derive {sentence}, but the grammar does"),
            "derive it in the grammar, and find the step that your rules cannot follow",
        ),
        Side::New => (
            format!("the answer derives {sentence}, but the grammar does not"),
            "derive it with your rules, and find the production that allows too much",
        ),
    };
    let habit = match task {
        Transform::LeftRecursion => "; each β is followed by the new rule, and that has each α and also ε",
        Transform::LeftFactor => "; an alternative that is all prefix leaves ε in the new rule",
        Transform::Epsilon => "; each choice of nullable symbols can be left out of a production",
        Transform::Unit => "; a chain of unit productions can be longer than one step",
        _ => "",
    };
    let line = answer.source.own_rules().next().map_or(1, |rule| answer.position(rule.head.start).line);
    marker.findings.push(Finding {
        line,
        subject: "the language".to_owned(),
        fault,
        hint: format!("{hint}{habit}"),
        ..Finding::default()
    });
    Ok(())
}
