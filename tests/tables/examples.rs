//! The course grammars against their known answers.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{each, joined, list};
use crate::support::{gramlens, read};

/// Calls `check` with each file that has this field, and says how many did.
fn with_each(field: &str, check: impl Fn(&str, &Value)) -> usize {
    let expected: Value = serde_json::from_str(&read("tests/cases/examples/expected.json")).unwrap();
    let having = expected.as_object().unwrap().iter().filter_map(|(file, answers)| Some((file, answers.get(field)?)));
    having.map(|(file, answer)| check(&format!("tests/cases/examples/{file}"), answer)).count()
}

#[test]
fn productions_are_read_and_numbered_as_expected() {
    let files = with_each("productions", |path, expected| {
        let table = gramlens(&["table", path, "--format", "json"]).json();
        let spell = |one: &Value| format!("{} -> {}", one["lhs"].as_str().unwrap(), joined(&one["rhs"]));
        let plain = |text: &str| text.trim_end_matches(['ε', ' ']).to_owned();
        let found: Vec<String> = list(&table["productions"])[1..].iter().map(|one| plain(&spell(one))).collect();
        let wanted: Vec<String> = list(expected).iter().map(|one| plain(one.as_str().unwrap())).collect();
        assert_eq!(found, wanted, "{path}");
    });
    assert_eq!(files, 28);
}

#[test]
fn sets_are_as_expected() {
    let files = with_each("sets", |path, expected| {
        let sets = gramlens(&["sets", path, "--format", "json"]).json();
        let sorted =
            |names: &Value| list(names).iter().map(|name| name.as_str().unwrap().to_owned()).collect::<BTreeSet<_>>();
        let entry = |one: &Value| {
            let sets = json!({ "nullable": one["nullable"], "first": sorted(&one["first"]), "follow": sorted(&one["follow"]) });
            (one["name"].as_str().unwrap().to_owned(), sets)
        };
        assert_eq!(list(&sets["nonterminals"]).iter().map(entry).collect::<Value>(), *expected, "{path}");
    });
    assert_eq!(files, 32);
}

#[test]
fn ll1_tables_have_the_expected_conflicts() {
    let files = with_each("ll1_conflicts", |path, expected| {
        let table = gramlens(&["table", path, "--method", "ll1", "--format", "json"]).json();
        let conflicts = list(&table["cells"]).iter().filter(|cell| list(&cell["productions"]).len() > 1);
        assert_eq!(conflicts.count(), expected.as_u64().unwrap() as usize, "{path}");
    });
    assert_eq!(files, 28);
}

#[test]
fn lr_tables_list_every_action_of_a_conflict() {
    let files = with_each("lr", |path, expected| {
        for (method, figures) in expected.as_object().unwrap() {
            let table = gramlens(&["table", path, "--method", method, "--format", "json"]).json();
            let (mut shift_reduce, mut reduce_reduce) = (0, 0);
            for cell in list(&table["states"]).iter().flat_map(|state| state["actions"].as_object().unwrap().values()) {
                let reductions = joined(cell).matches('r').count();
                shift_reduce += usize::from(reductions > 0 && reductions < list(cell).len());
                reduce_reduce += reductions.saturating_sub(1);
            }
            let states = list(&table["states"]).len();
            let found = json!({ "states": states, "shift_reduce": shift_reduce, "reduce_reduce": reduce_reduce });
            assert_eq!(found, *figures, "{path} {method}");
        }
    });
    assert_eq!(files, 28);
}

#[test]
fn slr_tables_are_the_textbooks_cell_for_cell() {
    let files = with_each("slr_table", |path, expected| {
        let table = gramlens(&["table", path, "--method", "slr", "--format", "json"]).json();
        for part in ["actions", "gotos"] {
            assert_eq!(each(&table["states"], part), each(expected, part), "{path}");
        }
    });
    assert_eq!(files, 3);
}

#[test]
fn traces_apply_the_expected_productions() {
    let traces = std::cell::Cell::new(0);
    with_each("traces", |path, expected| {
        for trace in list(expected) {
            let [input, method] = ["input", "method"].map(|field| trace[field].as_str().unwrap());
            let run = gramlens(&["parse", path, "--input", input, "--method", method, "--format", "json"]);
            let applied = each(&run.json()["steps"], "production");
            let applied: Value = list(&applied).iter().filter(|number| !number.is_null()).cloned().collect();
            assert_eq!((run.status, &applied), (0, &trace["productions"]), "{path}");
            let by_earley = gramlens(&["parse", path, "--input", &input.replace(' ', ""), "--format", "json"]);
            assert_eq!(by_earley.json()["tree"], run.json()["tree"], "{path}");
            traces.set(traces.get() + 1);
        }
    });
    assert_eq!(traces.get(), 12);
}
