//! On seeded random grammars, "same", "differs" and "safe" hold of the parsers that Bison makes.

use gramlens_analysis::Budget;
use gramlens_grammar::Family;
use gramlens_ide::Document;
use gramlens_repair::compare::{Verdict, behaviour, wording};

use super::properties::seeds;
use crate::support::bison_parser::BisonParser;
use crate::support::random::RandomGrammar;

const LONGEST: usize = 6;

/// Other levels for the same rules, or the same levels for the rules in another order.
fn varied(grammar: &RandomGrammar, seed: u64) -> RandomGrammar {
    let (mut other, mut random) = (grammar.clone(), fastrand::Rng::with_seed(seed));
    match (seed % 3, other.levels.len()) {
        (0, count) if count > 0 => {
            other.levels[random.usize(..count)].0 = ["left", "right", "nonassoc"][random.usize(..3)]
        }
        (1, _) => random.shuffle(&mut other.levels),
        _ => random.shuffle(&mut other.productions[1..]),
    }
    other
}

#[test]
fn compare_decides_as_bisons_parsers_do_and_finds_a_shortest_input() {
    let mut counts = [0; 2];
    for seed in seeds(250) {
        let grammar = RandomGrammar::with_precedence(seed);
        let texts = [grammar.bison(), varied(&grammar, seed).bison()];
        let [Some(old), Some(new)] = texts.each_ref().map(|text| BisonParser::new(text)) else { continue };
        let differs = |sentence: &Vec<String>| old.run(sentence).reductions != new.run(sentence).reductions;
        let shortest = grammar.sentences(LONGEST).iter().filter(|it| differs(it)).map(Vec::len).min();
        let documents = texts.each_ref().map(|text| Document::of_text("a.y", text));
        let found = behaviour(documents.each_ref(), 100, &Budget::unlimited()).unwrap();
        let case = format!("seed {seed}: {:?}\n{}\n{}", found.verdict, texts[0], texts[1]);
        let grammars = documents.each_ref().map(|it| it.view(Family::Lr).grammar());
        for change in &found.changes {
            assert!(differs(&wording::sentence(grammars, change).into_iter().map(str::to_owned).collect()), "{case}");
        }
        let length = found.changes.first().map(|change| change.input.tokens.len());
        assert_eq!(length.filter(|&length| length <= LONGEST), shortest, "{case}");
        // Two equal alternatives can swap their precedence, which no tree shows.
        let has_twins = old.rules.iter().enumerate().any(|(index, rule)| old.rules[..index].contains(rule));
        assert!(has_twins || !matches!(found.verdict, Verdict::Undecided(_)), "{case}");
        counts[usize::from(length.is_some())] += 1;
    }
    assert!(counts[0] > 50 && counts[1] > 8, "{counts:?}");
}

#[test]
fn a_safe_fix_keeps_what_met_no_conflict_and_hides_no_rejection() {
    let mut safe = 0;
    for seed in seeds(60) {
        let grammar = if seed % 3 == 0 { RandomGrammar::with_precedence(seed) } else { RandomGrammar::new(seed) };
        let (text, sentences) = (grammar.bison(), grammar.sentences(LONGEST));
        let Some(old) = BisonParser::new(&text).filter(|_| sentences.len() < 1_000) else { continue };
        let document = Document::of_text("a.y", &text);
        let listing = gramlens_repair::list_fixes(&document, None, &Budget::unlimited()).unwrap();
        for fix in listing.causes.iter().flat_map(|cause| &cause.fixes) {
            let case = format!("seed {seed}: {}\n{text}\n{}", fix.title, fix.result.text());
            let new = BisonParser::new(fix.result.text()).unwrap_or_else(|| panic!("Bison refuses it: {case}"));
            safe += usize::from(fix.is_safe);
            for sentence in sentences.iter().filter(|_| fix.is_safe) {
                let (before, after) = (old.run(sentence), new.run(sentence));
                let is_untouched = before.reductions.is_some() && !before.met_conflict;
                // What the file's own precedence rejects is no loss of the fix.
                let must_stay = is_untouched || before.reductions.is_some() && grammar.levels.is_empty();
                assert!(!must_stay || after.reductions.is_some(), "{sentence:?} is rejected: {case}");
                if is_untouched && old.rules == new.rules {
                    assert_eq!(before.reductions, after.reductions, "{sentence:?}: {case}");
                }
                let is_hidden = grammar.levels.is_empty()
                    && after.reductions.is_none()
                    && new.could_accept(sentence) == Some(false)
                    && old.could_accept(sentence) == Some(true);
                assert!(!is_hidden, "{sentence:?} stays rejected: {case}");
            }
        }
    }
    assert!(safe > 20, "{safe}");
}
