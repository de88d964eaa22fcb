//! Grammars built to be too much get their answer or a refusal, and little output. `scripts/stress.py` has the full sizes.

use serde_json::Value;

use crate::support::{Scratch, check, gramlens_on};

fn codes(file: &Value) -> Vec<&str> {
    file["diagnostics"].as_array().unwrap().iter().map(|one| one["code"].as_str().unwrap()).collect()
}

#[test]
fn a_long_chain_and_a_long_rule_are_answered() {
    let chain: String = (0..20_000).map(|n| format!("r{n}: r{} ;\n", n + 1)).collect();
    assert_eq!(check("bison", &format!("%%\n{chain}r20000: 'a' ;\n"), &[])["lr"]["states"], 20_004);
    assert_eq!(check("bison", &format!("%%\ns: {};\n", "'a' ".repeat(50_000)), &[])["lr"]["states"], 50_003);
}

#[test]
fn deep_brackets_are_refused_and_deep_braces_read() {
    let (open, close) = ("(".repeat(100_000), ")".repeat(100_000));
    assert!(codes(&check("ebnf", &format!("s = {open}'a'{close} ;\n"), &[])).contains(&"limit-exceeded"));
    let action = "{".repeat(100_000) + &"}".repeat(100_000);
    assert_eq!(check("bison", &format!("%%\ns: 'a' {action} ;\n"), &[])["lr"]["states"], 4);
}

#[test]
fn a_shortest_sentence_of_astronomical_length_is_not_spelled_out() {
    let doubling: String = (0..60).map(|n| format!("r{n} -> r{0} r{0}\n", n + 1)).collect();
    let text = format!("s -> r0 e\ne -> e + e | a b | a c\n{doubling}r60 -> a\n");
    for command in ["check", "explain"] {
        assert!(gramlens_on(&text, &[command, "-", "--dialect", "bnf"]).success().len() < 20_000);
    }
}

#[test]
fn an_endless_expansion_is_refused() {
    let text = "%token A\n%start <unit> s\n%%\ns: f(A) {()}\nf(X): X {()} | f(list(X)) {()} | f(option(X)) {()}\n";
    assert!(codes(&check("menhir", text, &[])).contains(&"limit-exceeded"));
}

#[test]
fn a_huge_file_is_refused_unread() {
    let scratch = Scratch::new();
    std::fs::File::create(scratch.path("huge.y")).unwrap().set_len(200 << 20).unwrap();
    let run = scratch.gramlens(&["check", "huge.y", "--format", "json"]);
    assert_eq!((run.status, codes(&run.json()["files"][0])), (1, vec!["limit-exceeded"]));
}

#[test]
fn random_bytes_make_no_flood() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..50_000).map(|_| if random.u8(..40) == 0 { b'\n' } else { random.u8(32..) }).collect();
    for dialect in gramlens_syntax::DIALECTS.iter() {
        let run = gramlens_on(&noise, &["check", "-", "--dialect", dialect.name]);
        assert!((0..=2).contains(&run.status) && run.stdout.len() < 300_000, "{}: {}", dialect.name, run.stderr);
    }
}
