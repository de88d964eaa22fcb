use super::{Case, hold_against};

#[test]
fn menhir_refuses_the_same_grammars() {
    let refusal = |case: &Case| {
        let files = case.files.iter().map(String::as_str).filter(|name| name.ends_with(".mly"));
        let run = case.folder.run("menhir", &Vec::from_iter(["--table", "--base", "parser"].into_iter().chain(files)));
        (run.status != 0).then_some(run.stderr)
    };
    hold_against("menhir", "a.mly", |cases| cases.iter().map(refusal).collect());
}
