//! A `grammar.js` is a program, which gets its modules and nothing else.

use serde_json::{Value, json};

use super::{Project, errors, script};

const SUM: &str = "rules: { e: $ => choice('1', seq($.e, '+', $.e)) }";

fn only(project: &Project) -> Value {
    let all = project.diagnostics("grammar.js", "normal");
    assert_eq!(all.len(), 1, "{all:#?}");
    all[0].clone()
}

#[test]
fn a_finding_lands_on_the_call_that_a_helper_or_a_loop_stands_for() {
    let helper = "const infix = (e, sign) => seq(e, sign, e);\n";
    let found =
        only(&Project::new(&(helper.to_owned() + &script("rules: { e: $ => choice('1',\n  infix($.e, '+')) }"))));
    assert_eq!((&found["code"], &found["line"]), (&json!("shift-reduce"), &json!(5)));
    let found = only(&Project::new(&script(
        "rules: { e: $ => choice('1', ...['+', '-'].map(sign =>\n  seq($.e, sign, $.e))) }",
    )));
    assert_eq!((&found["code"], &found["line"]), (&json!("shift-reduce"), &json!(3)));
}

#[test]
fn modules_and_a_base_grammar_are_supplied() {
    let derived = "grammar(base, { name: 'more', rules: { e: ($, old) => choice(old, seq($.e, sign, $.e)) } });";
    for opening in [
        "const base = require('base/grammar'), { sign } = require('./signs');\nmodule.exports = ",
        "import base from 'base/grammar.js';\nimport signs from './signs.js';\nconst sign = signs.sign;\nexport default ",
    ] {
        let project = Project::new(&format!("{opening}{derived}"));
        project.0.write("signs.js", "exports.sign = require('./sign.json');");
        project.0.write("sign.json", "\"*\"");
        project.0.write("node_modules/base/grammar.js", script("rules: { e: $ => choice('1', seq('(', $.e, ')')) }"));
        let found = only(&project);
        assert!(found["message"].as_str().unwrap().contains("how `'*'` groups"), "{found}");
        project.0.commit();
        assert_eq!(project.0.gramlens(&["check", "grammar.js", "--since", "HEAD"]).status, 0);
    }
}

#[test]
fn a_script_has_no_disk_and_no_other_module() {
    for attempt in [
        "require('fs').writeFileSync('made', '')",
        "require('./secret.txt')",
        "require('child_process').execSync('touch made')",
    ] {
        let project = Project::new(&format!("{attempt};\n{}", script(SUM)));
        project.0.write("secret.txt", "hidden");
        let run = project.0.gramlens(&["check", "grammar.js"]);
        assert!(run.stdout.contains("grammar.js:1:") && !run.stdout.contains("shift-reduce"), "{run:?}");
        assert!(!project.0.path("made").exists() && !run.stdout.contains("hidden"), "{run:?}");
    }
    let absent =
        "if ([typeof fetch, typeof std, typeof os, typeof WebAssembly].some(it => it != 'undefined')) throw 1;\n";
    assert_eq!(only(&Project::new(&(absent.to_owned() + &script(SUM))))["code"], "shift-reduce");
}

#[test]
fn a_script_that_never_ends_or_takes_all_memory_is_stopped() {
    for endless in [
        "for (;;) try { while (true); } catch {}",
        "const all = []; for (;;) all.push('x'.repeat(1 << 24) + all.length, new Uint8Array(1 << 24));",
        "/(a*)*b/.test('a'.repeat(99));",
    ] {
        let all = Project::new(&format!("{endless}\n{}", script(SUM))).diagnostics("grammar.js", "normal");
        assert_eq!(Vec::from_iter(errors(&all)), ["limit-exceeded"], "{endless}: {all:#?}");
    }
    let found = only(&Project::new(&format!("const f = () => f() + 1; f();\n{}", script(SUM))));
    assert!(found["message"].as_str().unwrap().contains("call stack"), "{found}");
}

#[test]
fn a_search_of_a_folder_takes_the_script_and_leaves_its_json_and_other_tools_files() {
    let project = Project::new(&script("rules: { s: $ => seq('x', 'y') }"));
    project.generate().success();
    project.0.write("other/grammar.js", "export const words = ['a'];");
    project.0.write("alone/src/grammar.json", project.0.read("src/grammar.json"));
    let report = project.0.gramlens(&["check", ".", "--format", "json"]).json();
    let files =
        report["files"].as_array().unwrap().iter().map(|it| it["path"].as_str().unwrap().trim_start_matches("./"));
    assert_eq!(Vec::from_iter(files), ["alone/src/grammar.json", "grammar.js"]);
}
