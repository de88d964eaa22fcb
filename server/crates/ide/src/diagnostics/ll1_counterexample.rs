//! The example and the cause of an LL(1) clash, in words.

use gramlens_analysis::ll::conflict::LlConflictKind;
use gramlens_analysis::ll::counterexample::{self, Counterexample, Form};
use gramlens_analysis::{Budget, Facts};
use gramlens_grammar::{Grammar, Production, Symbol};

use crate::words;

/// A longer input is shown with its nonterminals.
const LONGEST_INPUT: u64 = 30;
const MOST_STEPS_SHOWN: usize = 4;

/// Lines to append to the message; none where the budget finds nothing to add.
pub(super) fn lines(
    facts: &Facts,
    kind: LlConflictKind,
    choices: [Production; 2],
    token: Symbol,
    budget: &Budget,
) -> String {
    if budget.steps_left() == 0 {
        return String::new();
    }
    let counterexample = counterexample::counterexample(facts, choices, token, budget).ok().flatten();
    let is_ambiguous = counterexample.as_ref().is_some_and(|counterexample| counterexample.is_ambiguous);
    let shown =
        counterexample.map(|counterexample| derivations(facts, &counterexample, facts.grammar.lhs(choices[0]), token));
    format!("{}\n{}", shown.unwrap_or_default(), cause(&facts.grammar, kind, choices, is_ambiguous))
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
        "\n{place}, {next} fits both derivations:\n  {}\n  {}",
        line(&counterexample.derivations[0]),
        line(&counterexample.derivations[1])
    )
}

fn cause(grammar: &Grammar, kind: LlConflictKind, choices: [Production; 2], is_ambiguous: bool) -> String {
    let [one, other] = choices.map(|choice| grammar.rhs(choice));
    let shared = one.iter().zip(other).take_while(|(one, other)| one == other).count();
    match kind {
        LlConflictKind::BothEmpty(_) => "the cause: two ways to be empty; keep only one of them".to_owned(),
        _ if is_ambiguous => {
            "the cause: an ambiguity, as both derive the same text; no factoring will cure it".to_owned()
        }
        LlConflictKind::FirstFirst if shared > 0 => {
            format!("the cause: the common prefix `{}`; left-factor it", words::symbols(grammar, &one[..shared]))
        }
        LlConflictKind::FirstFirst => {
            let hiders = [one, other].into_iter().filter_map(|rhs| rhs.first()).filter(|&&s| !grammar.is_terminal(s));
            let hiders = words::list(hiders.map(|&symbol| words::quoted(grammar, symbol)), "and", 2);
            format!("the cause: a common prefix hidden behind {hiders}; inline that, then left-factor")
        }
        LlConflictKind::FirstFollow(_) => {
            let name = words::quoted(grammar, grammar.lhs(choices[0]));
            format!("the cause: a common prefix hidden behind {name}, which begins as the text after it does")
        }
    }
}
