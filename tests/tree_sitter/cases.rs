//! What tree-sitter accepts and refuses.

use super::{Project, script};
use crate::support::cases::{assert_errors, cases};

#[test]
fn each_case_gets_the_generators_verdict_with_its_cause() {
    for case @ (code, words, text) in cases(include_str!("cases.txt")) {
        let project = Project::new(&script(text));
        let peer = project.generate();
        assert_eq!(peer.status == 0, code == "accepted", "{words}: {}", peer.stderr);
        let has_json = project.0.path("src/grammar.json").exists();
        for file in ["grammar.js"].into_iter().chain(has_json.then_some("src/grammar.json")) {
            let all = project.diagnostics(file, "normal");
            let errors = all.iter().filter(|it| it["severity"] == "error");
            let errors =
                Vec::from_iter(errors.map(|it| (it["code"].as_str().unwrap(), it["message"].as_str().unwrap())));
            // JSON spells an entry otherwise.
            assert_errors(if file == "grammar.js" { case } else { (code, "", text) }, &errors);
        }
    }
}
