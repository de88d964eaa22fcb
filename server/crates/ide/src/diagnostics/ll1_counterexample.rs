//! The counterexample to an LL(1) conflict and the advice on it, in words.

use gramlens_analysis::ll::conflict::LlConflictKind;
use gramlens_analysis::ll::counterexample::{self, Counterexample, Form};
use gramlens_analysis::{Budget, Facts, Searched};
use gramlens_grammar::{Grammar, Production, Symbol};

use crate::{Diagnostic, words};

/// A longer input is shown with its nonterminals.
const LONGEST_INPUT: u64 = 30;
const MOST_STEPS_SHOWN: usize = 4;

/// The advice depends on whether the conflict is an ambiguity, so with no steps to search it gives none.
pub(super) fn add(
    diagnostic: &mut Diagnostic,
    facts: &Facts,
    kind: LlConflictKind,
    choices: [Production; 2],
    token: Symbol,
    budget: &Budget,
) -> Searched<Counterexample> {
    if budget.steps_left() == 0 {
        return Searched::GaveUp;
    }
    let searched =
        Searched::of(counterexample::counterexample(facts, choices, token, budget)).unwrap_or(Searched::GaveUp);
    let is_ambiguous = searched.found().is_some_and(|found| found.is_ambiguous);
    diagnostic
        .message
        .extend(searched.found().map(|found| derivations(facts, found, facts.grammar.lhs(choices[0]), token)));
    diagnostic
        .message
        .extend(is_ambiguous.then_some("\nnote: the grammar is ambiguous: both derivations give the same string"));
    diagnostic.counterexample = searched.found().cloned().map(Into::into);
    diagnostic.help = Some(help(&facts.grammar, kind, choices, is_ambiguous));
    searched
}

fn derivations(facts: &Facts, counterexample: &Counterexample, head: Symbol, token: Symbol) -> String {
    let (grammar, shortest) = (&*facts.grammar, facts.shortest());
    let is_short = shortest.cost_of(&counterexample.before).is_some_and(|cost| cost <= LONGEST_INPUT);
    let mut input = if is_short {
        shortest.sentence(grammar, &counterexample.before).collect()
    } else {
        counterexample.before.clone()
    };
    input.retain(|&symbol| !grammar.is_hidden(symbol));
    let place = match input[..] {
        [] => "at the start of the input".to_owned(),
        _ => format!("after the input `{}`", words::symbols(grammar, &input)),
    };
    let form = |form: &Form| words::symbols(grammar, form.strip_suffix(&[Symbol::END]).unwrap_or(form));
    let left = form(&[&[head], &counterexample.after[..]].concat());
    let line = |forms: &Vec<Form>| match &forms[..] {
        [first, .., last] if forms.len() > MOST_STEPS_SHOWN => format!("{left} ⇒ {} ⇒* {}", form(first), form(last)),
        _ => format!("{left} ⇒ {}", forms.iter().map(form).collect::<Vec<_>>().join(" ⇒ ")),
    };
    let next = if token == Symbol::END {
        "its end".to_owned()
    } else {
        format!("the next token {}", words::quoted(grammar, token))
    };
    format!(
        "\ncounterexample: {place}, {next} fits both derivations:\n  {}\n  {}",
        line(&counterexample.derivations[0]),
        line(&counterexample.derivations[1])
    )
}

fn help(grammar: &Grammar, kind: LlConflictKind, choices: [Production; 2], is_ambiguous: bool) -> String {
    let [one, other] = choices.map(|choice| grammar.rhs(choice));
    let shared = one.iter().zip(other).take_while(|(one, other)| one == other).count();
    match kind {
        LlConflictKind::BothEmpty(_) => "keep only one of the two empty alternatives".to_owned(),
        _ if is_ambiguous => {
            "decide which derivation you mean, and change the rules to allow only that one. Left factoring cannot remove an ambiguity.".to_owned()
        }
        LlConflictKind::FirstFirst if shared > 0 => {
            format!("left-factor the common prefix `{}`", words::symbols(grammar, &one[..shared]))
        }
        LlConflictKind::FirstFirst => {
            let hiders = [one, other].into_iter().filter_map(|rhs| rhs.first()).filter(|&&s| !grammar.is_terminal(s));
            let hiders = words::list(hiders.map(|&symbol| words::quoted(grammar, symbol)), "and", 2);
            format!("the common prefix is inside {hiders}. Inline that, and then left-factor.")
        }
        LlConflictKind::FirstFollow(_) => {
            let name = words::quoted(grammar, grammar.lhs(choices[0]));
            format!("inline {name} where it is used, and then left-factor the prefix that it shares with what follows it")
        }
    }
}
