//! On random grammars, the verdict and the advice hold for the real generator.

use std::collections::BTreeSet;

use gramlens_analysis::Budget;
use gramlens_grammar::{Family, Method, TextEdit};
use gramlens_ide::{Document, diagnostics};
use gramlens_rewrite::repair::calls::without_call;

use serde_json::Value;

use super::random::random_script;
use super::{Entry, Project, cited, errors};
use crate::support::random::grammar_count;

/// The generator stops at its first conflict, so that one is declared and it is asked again.
const MOST_ROUNDS: usize = 12;

fn lacking_entries(document: &Document) -> BTreeSet<Entry> {
    let table = document.view(Family::Lr).facts.lr_table(Method::Lr1, &Budget::unlimited()).unwrap();
    let entries = table.conflicts().iter().flat_map(|it| table.declarations().lacking(it.state, it.token));
    entries.map(|rules| rules.iter().map(|&rule| table.grammar().name(rule).to_owned()).collect()).collect()
}

/// The generator never ends on a rule that is inlined into itself, nor on some that are just themselves.
fn may_hang(diagnostics: &[Value]) -> bool {
    let is_inlined = |it: &Value| it["message"].as_str().unwrap().contains("inlined into itself");
    diagnostics.iter().any(|it| is_inlined(it) || it["code"] == "cycle" && it["severity"] != "error")
}

/// Gives the script once the generator accepts it, and how many conflicts it met on the way.
fn follow(mut text: String) -> (Option<String>, usize) {
    for round in 0..MOST_ROUNDS {
        let project = Project::new(&text);
        let ours = project.diagnostics("grammar.js", "quick");
        if may_hang(&ours) {
            return (None, round);
        }
        let peer = project.generate();
        let context = format!("{text}{}{ours:#?}", peer.stderr);
        assert_eq!(errors(&ours).is_empty(), peer.status == 0, "{context}");
        if peer.status == 0 {
            let listed = peer.stderr.split_once("unnecessary conflicts:").map_or("", |it| it.1);
            let expected = BTreeSet::from_iter(listed.lines().filter(|line| line.starts_with("  `")).map(cited));
            let unnecessary =
                ours.iter().filter(|it| it["code"] == "unnecessary-conflict").map(|it| it["message"].as_str().unwrap());
            // The generator says nothing of an entry that is repeated, or whose rule it has dropped.
            let (told, further): (Vec<&str>, Vec<&str>) =
                unnecessary.partition(|it| it.contains("exactly these rules"));
            let entries = |all: &[&str]| BTreeSet::from_iter(all.iter().map(|it| cited(it.lines().next().unwrap())));
            assert!(
                entries(&told).is_subset(&expected) && expected.is_subset(&(&entries(&told) | &entries(&further))),
                "{context}"
            );
            assert!(errors(&project.diagnostics("src/grammar.json", "quick")).is_empty(), "{context}");
            return (Some(text), round);
        }
        let Some((_, advice)) = peer.stderr.split_once("Add a conflict for these rules:") else { return (None, round) };
        let entry = cited(advice.lines().next().unwrap());
        assert!(lacking_entries(&Document::of_text("grammar.js", &text)).contains(&entry), "{context}");
        let members = Vec::from_iter(entry.iter().map(|rule| format!("$.{rule}")));
        text = text.replace("// more", &format!("[{}],\n    // more", members.join(", ")));
    }
    (None, MOST_ROUNDS)
}

/// Without the precedences that are said to decide nothing, the generator writes the same parser. Gives their number.
fn assert_useless(text: &str) -> usize {
    let document = Document::of_text("grammar.js", text);
    let table = document.view(Family::Lr).facts.lr_table(Method::Lr1, &Budget::unlimited()).unwrap();
    let calls = diagnostics::useless_calls(&document, table);
    for &call in calls.iter().take(2) {
        let edited = TextEdit::apply(text, &without_call(call));
        let [before, after] = [text, &edited].map(|text| {
            let project = Project::new(text);
            assert_eq!(project.generate().status, 0, "{text}");
            let parser = project.0.read("src/parser.c");
            // The actions of one cell are sorted by their precedence.
            let mut words = Vec::from_iter(parser.split_whitespace().map(str::to_owned));
            words.sort_unstable();
            let states = parser.lines().find(|line| line.contains("define STATE_COUNT")).unwrap().to_owned();
            ((states, Document::of_text("grammar.js", text).view(Family::Lr).grammar().item_count()), words)
        });
        // The generator tells items apart by their precedence, so it may merge other states, or two productions.
        assert!(before.0 != after.0 || before.1 == after.1, "{text}{edited}");
    }
    calls.len()
}

#[test]
fn random_grammars_get_the_generators_verdict() {
    let count = grammar_count(120);
    let (mut accepted, mut conflicts, mut useless) = (0, 0, 0);
    for seed in 0..count {
        let (text, met) = follow(random_script(seed));
        accepted += u64::from(text.is_some());
        conflicts += met as u64;
        useless += text.map_or(0, |text| assert_useless(&text)) as u64;
    }
    assert!(
        accepted > count / 4 && accepted < count && conflicts > count / 2 && useless > count / 8,
        "{accepted} {conflicts} {useless}"
    );
}

#[test]
fn the_generator_accepts_what_fix_makes_of_random_grammars() {
    let (count, mut fixed) = (grammar_count(60), 0);
    for text in (1000..1000 + count).map(random_script) {
        let project = Project::new(&text);
        let before = project.diagnostics("grammar.js", "quick");
        if may_hang(&before)
            || errors(&before).is_empty()
            || errors(&before).iter().any(|code| !code.ends_with("-reduce"))
        {
            continue;
        }
        let run = project.0.gramlens(&["fix", "grammar.js", "--write"]);
        let (peer, after) = (project.generate(), project.0.read("grammar.js"));
        assert_eq!(peer.status, 0, "{text}{}{}{after}{}", run.stdout, run.stderr, peer.stderr);
        fixed += 1;
    }
    assert!(fixed > count / 8, "{fixed}");
}
