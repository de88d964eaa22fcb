//! The readers of what is not a grammar. Each gets the fuzzer's text, beside a fixed grammar.

use std::sync::Arc;

use gramlens_analysis::{Budget, Effort};
use gramlens_ide::{Document, Options};
use gramlens_mark::Exercise;
use gramlens_render::{Request, View};

use super::invariants;

/// For each target: the name of a grammar, its text, and the name of its lexer.
const LEXERS: [(&str, &str, &str, &str); 3] = [
    ("flex", "query.y", include_str!("../cases/lexers/flex/query.y"), "scan.l"),
    ("jflex", "sums.cup", include_str!("../cases/lexers/jflex/sums.cup"), "Lexer.jflex"),
    ("ocamllex", "parser.mly", include_str!("../cases/lexers/ocamllex/parser.mly"), "lexer.mll"),
];
const EXERCISES: [&str; 2] = [
    "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n",
    "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id\n",
];
const STEPS: u64 = 200_000;

/// `false` if the target is none of these readers.
pub fn check(target: &str, text: &str) -> bool {
    match LEXERS.iter().find(|it| it.0 == target) {
        Some(&(_, path, grammar, lexer)) => of_lexer(path, grammar, lexer, text),
        None if target == "answer" => EXERCISES.iter().for_each(|grammar| of_answer(grammar, text)),
        None => return false,
    }
    true
}

/// It is read, checked against its grammar, and run on a program and on its own text.
fn of_lexer(path: &str, grammar: &str, lexer: &str, text: &str) {
    let options = Options { lexer: Some(lexer.to_owned()), ..Options::default() };
    let document = Document::new(path, grammar.into(), options, &|name| (name == lexer).then(|| Arc::from(text)));
    invariants::of_diagnostics(&document, Effort::Quick);
    for input in ["select a1, 'b' from t /* c */ where 1.5 + (x * 2);\n", text] {
        let request = Request { view: View::Parse, input: Some(input.into()), ..Request::default() };
        let _ = gramlens_render::export(&document, &request, &Budget::unlimited().share(STEPS));
    }
}

/// Each mistake is on a line that the answer has.
fn of_answer(grammar: &str, text: &str) {
    let (grammar, budget) = (Document::of_text("expr.bnf", grammar), Budget::unlimited().share(STEPS));
    if let Ok(marking) = gramlens_mark::mark_as_directed(&grammar, "expr.answer", text, Exercise::default(), &budget) {
        let lines = text.split(['\n', '\r']).count();
        assert!(marking.mistakes.iter().all(|it| it.line <= lines));
    }
}
