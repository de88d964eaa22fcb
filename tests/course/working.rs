//! The working, against textbooks and against a naive computation.

use std::collections::{BTreeMap, BTreeSet};

use gramlens_workspace::{Budget, Format, Method, Request, Transform, View};
use serde_json::json;

use super::{Grammar, SUMS, SUMS_LL, elements, texts, view};
use crate::support::Scratch;
use crate::support::random::RandomGrammar;

type Sets = BTreeMap<String, BTreeSet<String>>;

fn with_steps(request: Request) -> Request {
    Request { steps: true, ..request }
}

/// With `ε` as a member.
fn first_of(first: &Sets, symbols: &[String]) -> BTreeSet<String> {
    let mut all = BTreeSet::new();
    for symbol in symbols {
        let mut own = first.get(symbol).cloned().unwrap_or_else(|| BTreeSet::from([symbol.clone()]));
        let is_nullable = own.remove("ε");
        all.append(&mut own);
        if !is_nullable {
            return all;
        }
    }
    all.into_iter().chain(["ε".to_owned()]).collect()
}

/// The round in which each member joins each FIRST set, and the sets.
fn naive_first(productions: &[(String, Vec<String>)]) -> (BTreeSet<(u64, String, String)>, Sets) {
    let (mut first, mut gains): (Sets, BTreeSet<_>) =
        (productions.iter().map(|it| (it.0.clone(), BTreeSet::new())).collect(), BTreeSet::new());
    for round in 1..=productions.len() as u64 * 6 {
        for (head, body) in productions {
            for member in first_of(&first, body) {
                gains.extend(first.get_mut(head).unwrap().insert(member.clone()).then_some((
                    round,
                    head.clone(),
                    member,
                )));
            }
        }
    }
    (gains, first)
}

#[test]
fn the_rounds_and_the_disjointness_test_are_those_of_a_naive_computation() {
    for seed in 0..200 {
        let random = RandomGrammar::new(seed);
        let (grammar, productions) = (Grammar::bnf(&random.bnf()), random.named_productions());
        let ((gains, first), sets) = (naive_first(&productions), grammar.json(with_steps(view(View::Sets, None))));
        let members = |step: &serde_json::Value| {
            texts(&step["tokens"])
                .into_iter()
                .chain((step["empty"] == true).then_some("ε"))
                .map(str::to_owned)
                .collect::<Vec<_>>()
        };
        let of_set = |set: &str| {
            let steps = elements(&sets["steps"]).filter(|step| step["set"] == set);
            let own = steps.flat_map(|it| {
                members(it).into_iter().map(|member| {
                    (it["round"].as_u64().unwrap(), it["nonterminal"].as_str().unwrap().to_owned(), member)
                })
            });
            own.collect::<BTreeSet<_>>()
        };
        assert_eq!(of_set("first"), gains, "{}", random.bnf());
        for rule in elements(&sets["nonterminals"]) {
            let gained: BTreeSet<String> =
                of_set("follow").into_iter().filter(|it| rule["name"] == it.1).map(|it| it.2).collect();
            assert_eq!(gained, texts(&rule["follow"]).into_iter().map(str::to_owned).collect(), "{}", random.bnf());
        }
        for rule in elements(&grammar.json(view(View::Disjointness, None))["rules"]) {
            let own: Vec<_> =
                productions.iter().filter(|it| rule["nonterminal"] == it.0).map(|it| first_of(&first, &it.1)).collect();
            let meeting = own
                .iter()
                .enumerate()
                .flat_map(|(at, one)| own[..at].iter().filter(move |other| !one.is_disjoint(other)))
                .count();
            assert_eq!(
                (elements(&rule["overlaps"]).count(), &rule["passes"]),
                (meeting, &json!(meeting == 0)),
                "{}",
                random.bnf()
            );
        }
    }
}

#[test]
fn the_test_is_shown_where_it_passes() {
    let text = Grammar::bnf("A → aB | bAb | Bb\nB → cB | d").export(view(View::Disjointness, None));
    for part in ["test: it passes", "FIRST(B b) = { c, d }", "FIRST(a B) ∩ FIRST(B b) = ∅"] {
        assert!(text.contains(part), "{part}\n{text}");
    }
    assert!(
        Grammar::bnf("S → A a\nA → a | ε").export(view(View::Disjointness, None)).contains("passes, but meets FOLLOW")
    );
}

#[test]
fn every_entry_and_every_item_has_its_reason() {
    let slr = Grammar::bnf(SUMS).json(with_steps(view(View::Table, Some(Method::Slr))));
    let reason = |table: &serde_json::Value, cell: &str| {
        elements(&table["reasons"]).find(|it| it["cell"] == cell).unwrap()["reason"].clone()
    };
    // The textbook's table has 36 actions and 9 gotos, and its item sets 34 items.
    assert_eq!(elements(&slr["reasons"]).count(), 45);
    assert_eq!(elements(&slr["steps"]).filter(|it| it["step"] == "kernel" || it["step"] == "CLOSURE").count(), 34);
    assert_eq!(reason(&slr, "ACTION[2, +]"), "I2 has E → T •, and + is in FOLLOW(E)");
    let ll = Grammar::bnf(SUMS_LL).json(with_steps(view(View::Table, Some(Method::Ll1))));
    assert_eq!((elements(&ll["reasons"]).count(), reason(&ll, "M[T, (]")), (13, json!("( is in FIRST(F T')")));
}

#[test]
fn a_rewrite_names_its_alphas_and_betas() {
    let parts = |text: &str, rewrite| {
        let steps = Grammar::bnf(text).json(Request { rewrite: Some(rewrite), ..view(View::Rewrite, None) });
        elements(&steps["steps"]).map(|step| texts(&step["with"]).join("; ")).collect::<Vec<_>>()
    };
    assert_eq!(
        parts("S → A a | b\nA → A c | S d | ε", Transform::LeftRecursion),
        ["S → A a | b", "α₁ = c; α₂ = a d; β₁ = b d; β₂ = ε"]
    );
    assert_eq!(
        parts("S → a b c | a b d | a e", Transform::LeftFactor),
        ["α = a; β₁ = b c; β₂ = b d; β₃ = e", "α = b; β₁ = c; β₂ = d"]
    );
}

#[test]
fn the_working_comes_in_every_format() {
    let (grammar, scratch) = (Grammar::bnf("S → S '<b>' | '%' a | '%' '$' | ε"), Scratch::new());
    let rewrite = Request { rewrite: Some(Transform::LeftRecursion), ..view(View::Rewrite, None) };
    for (request, part) in [
        (with_steps(view(View::Sets, None)), "It begins with"),
        (with_steps(view(View::Table, Some(Method::Lr1))), "among its lookaheads"),
        (with_steps(view(View::States, Some(Method::Lr1))), "It is the start item"),
        (view(View::Disjointness, None), "fails"),
        (rewrite, "Replace"),
    ] {
        for format in [Format::Text, Format::Markdown, Format::Csv, Format::Html, Format::Latex] {
            let text = grammar.export(Request { format: Some(format), ..request.clone() });
            assert!(text.contains(part), "{text}");
            assert!(
                !matches!(format, Format::Markdown | Format::Html) || !text.replace("'<b>'", "").contains("<b>"),
                "{text}"
            );
            if format == Format::Latex {
                assert!(!text.contains("U+"), "{text}");
                scratch.write("a.tex", text);
                scratch.run("pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "a.tex"]).success();
            }
        }
    }
}

#[test]
fn the_levels_decide_the_rules() {
    let layered = |levels| {
        let grammar = Grammar::bnf("E → E + E | E - E | E * E | E ^ E | E < E | - E | id\n");
        grammar
            .0
            .rewrite(Transform::Precedence, None, Some(levels), &Budget::unlimited())
            .map(|it| it.text)
            .map_err(|it| format!("{it:?}"))
    };
    assert_eq!(
        layered("nonassoc <; left + -; left *; right -; right ^").unwrap(),
        "E → T < T | T\nT → T + F | T - F | F\nF → F * P | P\nP → - P | Q\nQ → R ^ P | R\nR → id\n"
    );
    assert!(
        layered("right * ^; left + - <").unwrap().starts_with("E → T * E | T ^ E | T\nT → T + F | T - F | T < F | F\n")
    );
    assert!(layered("left + -; left *").unwrap_err().contains("the operator `^` has no level"));
    assert!(layered("left + /").unwrap_err().contains("`/` is not a token"));
    assert!(layered("high +").unwrap_err().contains("begins with left, right"));
}
