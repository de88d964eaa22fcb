//! What LALRPOP accepts and refuses, beside conflicts.

use super::generate;
use crate::support::cases::{assert_errors, cases};
use crate::support::check;

#[test]
fn each_case_gets_the_generators_verdict_with_its_cause() {
    for case @ (code, words, text) in cases(include_str!("cases.txt")) {
        let peer = generate(text);
        assert_eq!(peer.status == 0, code == "accepted", "{words}: {}", peer.stdout);
        let report = check("lalrpop", text, &[]);
        let errors = report["diagnostics"].as_array().unwrap().iter().filter(|it| it["severity"] == "error");
        assert_errors(
            case,
            &Vec::from_iter(errors.map(|it| (it["code"].as_str().unwrap(), it["message"].as_str().unwrap()))),
        );
    }
}
