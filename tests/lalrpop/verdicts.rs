//! On random grammars, the verdict and the advice hold for the real generator.

use gramlens_ide::Diagnostic;

use super::random::{grammar_of_contexts, random_grammar};
use super::{FILE, errors, generate};
use crate::support::Scratch;
use crate::support::random::grammar_count;

/// Gives how many were accepted, and how many refused for a conflict.
fn compare(grammars: impl Iterator<Item = String>) -> (u64, u64) {
    let (mut accepted, mut conflicted) = (0, 0);
    for text in grammars {
        let (peer, ours) = (generate(&text), errors(&text));
        assert_eq!(ours.is_empty(), peer.status == 0, "{text}{}{ours:#?}", peer.stdout);
        if !ours.is_empty() && ours.iter().all(Diagnostic::is_conflict) {
            let said = peer.stdout.to_lowercase();
            assert!(
                ["conflict", "ambigu", "multiple productions"].iter().any(|word| said.contains(word)),
                "{text}{said}"
            );
            conflicted += 1;
        }
        accepted += u64::from(peer.status == 0);
    }
    (accepted, conflicted)
}

#[test]
fn random_grammars_get_the_generators_verdict() {
    let count = grammar_count(100);
    let (accepted, conflicted) = compare((0..count).map(random_grammar));
    assert!(accepted > count / 5 && conflicted > count / 5, "{accepted} {conflicted}");
}

#[test]
fn of_lr1_grammars_those_are_refused_that_the_lane_table_fails_on() {
    let count = grammar_count(60);
    let (accepted, conflicted) = compare((0..count).map(grammar_of_contexts));
    assert!(accepted > count / 4 && conflicted > count / 20, "{accepted} {conflicted}");
}

#[test]
fn the_generator_accepts_what_fix_and_rewrite_make_of_random_grammars() {
    let (count, mut fixed, mut rewritten) = (grammar_count(40), 0, 0);
    for text in (1000..1000 + count).map(random_grammar).filter(|text| errors(text).iter().all(Diagnostic::is_conflict))
    {
        let scratch = Scratch::new();
        for command in [&["fix"][..], &["rewrite", "to-bnf"], &["rewrite", "left-factor"], &["rewrite", "inline"]] {
            scratch.write(FILE, &text);
            scratch.gramlens(&[command, &[FILE, "--write"]].concat());
            let after = scratch.read(FILE);
            if after != text {
                let (ours, peer) = (errors(&after), generate(&after));
                assert!(ours.iter().all(Diagnostic::is_conflict), "{command:?} {text}{after}{ours:#?}");
                assert_eq!(ours.is_empty(), peer.status == 0, "{command:?} {text}{after}{}", peer.stdout);
                *if command == ["fix"] { &mut fixed } else { &mut rewritten } += 1;
            }
        }
    }
    assert!(fixed > 0 && rewritten > count / 8, "{fixed} {rewritten}");
}
