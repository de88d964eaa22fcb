//! What exceeds a limit ends in one problem, and not in a hang.

use gramlens_grammar::Code;
use gramlens_grammar::Family::Lr;
use gramlens_grammar::limits::{Limit, TERMINALS};

use crate::generators::menhir;
use crate::lowered;

#[test]
fn a_limit_allows_its_own_number() {
    let limit = Limit { what: "tokens", most: 2 };
    assert_eq!([2, 3].map(|count| limit.check(count)), [Ok(()), Err(limit)]);
    assert_eq!(limit.to_string(), "the limit of 2 tokens");
}

#[test]
fn an_endless_expansion_is_stopped_and_the_rest_is_kept() {
    for (rules, code) in [
        ("s: f(A) {}\nf(X): X {} | f(option(X)) {}", Code::LimitExceeded),
        ("s: t {}\n%inline t: A {} | B t {}", Code::BadDeclaration),
    ] {
        let origins = lowered("a.mly", &menhir(rules), Lr).1;
        let [problem] = &origins.problems[..] else { panic!("{:?}", origins.problems) };
        assert_eq!((problem.code, origins.is_placeholder), (code, false));
        assert!(problem.message.contains("never ends"));
    }
}

#[test]
fn a_grammar_that_is_too_large_becomes_a_placeholder() {
    // With the end marker, these are one too many.
    let tokens: String = (0..TERMINALS.most).map(|number| format!(" T{number}")).collect();
    let cases = [
        ("a.y", format!("%token{tokens}\n%%\ns: T0"), "the limit of 20000 tokens"),
        ("a.mly", menhir(&format!("s:{} {{}}", " ioption(A)".repeat(30))), "the limit of 2000000 symbols"),
    ];
    for (path, text, limit) in cases {
        let origins = lowered(path, &text, Lr).1;
        let [problem] = &origins.problems[..] else { panic!("{:?}", origins.problems) };
        assert!(origins.is_placeholder && problem.message.contains(limit), "{problem:?}");
        assert_eq!((problem.code, &text[problem.span.range()]), (Code::LimitExceeded, "s"));
    }
}
