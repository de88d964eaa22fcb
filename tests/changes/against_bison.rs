//! Random edits of random grammars, judged by Bison.

use super::{check_against, conflicts, run_against};
use crate::support::bison;
use crate::support::random::RandomGrammar;

fn bison_count(text: &str) -> Option<i64> {
    bison::figures(text, None).ok().map(|it| (it.shift_reduce + it.reduce_reduce) as i64)
}

#[test]
fn new_less_resolved_conflicts_is_the_change_in_bisons_count_and_each_is_on_an_edited_line() {
    let mut blamed = 0;
    for seed in 0..60 {
        let (mut grammar, mut random) = (RandomGrammar::with_precedence(seed), fastrand::Rng::with_seed(seed));
        let old = grammar.bison();
        for _ in 0..3 {
            let [from, to] = [(); 2].map(|()| random.usize(..grammar.productions.len()));
            let part = random.choice(&grammar.productions[from].body).copied();
            grammar.productions[to].body.extend(part);
        }
        let new = grammar.bison();
        let Some((before, after)) = bison_count(&old).zip(bison_count(&new)) else { continue };
        let file =
            run_against("y", &old, &new, &["check", "--format", "json", "--effort", "quick"]).json()["files"][0].take();
        let [added, resolved] =
            ["new_conflicts", "resolved_conflicts"].map(|key| file["baseline"][key].as_i64().unwrap());
        let messages = conflicts(&file["diagnostics"]);
        let told: i64 = messages.iter().map(|it| it["conflicts"].as_i64().unwrap()).sum();
        assert_eq!((added - resolved, told), (after - before, added), "seed {seed}:\n{old}\n{new}");
        for line in messages.iter().map(|it| it["line"].as_u64().unwrap() as usize - 1) {
            assert_ne!(old.lines().nth(line), new.lines().nth(line), "seed {seed}:\n{old}\n{new}");
            blamed += 1;
        }
    }
    assert!(blamed > 15, "{blamed}");
}

#[test]
fn shuffling_and_renaming_the_rules_brings_nothing() {
    let mut with_conflicts = 0;
    for seed in 100..130 {
        let mut grammar = RandomGrammar::with_precedence(seed);
        let old = grammar.bison();
        fastrand::Rng::with_seed(seed).shuffle(&mut grammar.productions[1..]);
        let new = grammar.bison().replace('A', "start").replace('B', "second");
        // Between two reductions and a shift, the order of the rules can change what precedence leaves.
        if bison_count(&old).is_some_and(|count| count > 0) && bison_count(&old) == bison_count(&new) {
            let file = check_against("y", &old, &new);
            assert_eq!(file["baseline"]["new_conflicts"], 0, "seed {seed}:\n{old}\n{new}");
            with_conflicts += 1;
        }
    }
    assert!(with_conflicts > 8, "{with_conflicts}");
}
