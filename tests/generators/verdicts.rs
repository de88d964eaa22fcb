//! Whether conflicts remain, and how many states there are, is what each generator finds.

use super::oracle::Generator::{self, Bison, Cup, Lemon, Menhir};
use super::printing::{print, tidy_grammars};
use crate::support::{check, read};

#[track_caller]
fn assert_verdict(generator: Generator, text: &str, has_conflicts: bool) {
    assert_eq!(generator.judge(text).unwrap().has_conflicts, has_conflicts, "{generator:?} on {text}");
    assert_eq!(generator.ours(text).has_conflicts, has_conflicts, "gramlens on {text}");
}

fn agrees_on_random_grammars(generator: Generator, count: usize) {
    let mut verdicts = [0, 0];
    for text in tidy_grammars().take(count).map(|grammar| print(&grammar, generator)) {
        match generator.judge(&text) {
            Ok(verdict) => {
                assert_eq!(generator.ours(&text), verdict, "{text}");
                verdicts[usize::from(verdict.has_conflicts)] += 1;
            }
            // Menhir refuses cycles and hidden left recursion outright.
            Err(refusal) => {
                let is_known = refusal.contains("cycl") || refusal.contains("hidden left");
                assert!(generator == Menhir && is_known, "{refusal}{text}");
            }
        }
    }
    assert!(verdicts.iter().all(|&found| found >= count / 8), "{verdicts:?}");
}

#[test]
fn menhir_agrees_on_random_grammars() {
    agrees_on_random_grammars(Menhir, 100);
}

#[test]
fn lemon_agrees_on_random_grammars() {
    agrees_on_random_grammars(Lemon, 300);
}

#[test]
fn cup_agrees_on_random_grammars() {
    agrees_on_random_grammars(Cup, 24);
}

#[test]
fn a_random_grammar_reads_the_same_in_every_dialect() {
    for mut grammar in tidy_grammars().take(100) {
        grammar.levels.clear();
        grammar.productions.iter_mut().for_each(|production| production.level = None);
        let productions = |generator: Generator| {
            let document = gramlens_ide::Document::of_text(generator.file(), &print(&grammar, generator));
            let flat = document.view_for(document.lr_method()).grammar();
            let names = |production| {
                let symbols = std::iter::once(flat.lhs(production)).chain(flat.rhs(production).iter().copied());
                symbols.map(|symbol| flat.name(symbol).to_lowercase()).collect()
            };
            // The first two are the augmentation and `main`.
            flat.productions().skip(2).map(names).collect::<Vec<Vec<String>>>()
        };
        let expected = grammar.named_productions().into_iter().map(|(head, body)| [vec![head], body].concat());
        let expected: Vec<Vec<String>> =
            expected.map(|names| names.iter().map(|name| name.to_lowercase()).collect()).collect();
        for generator in [Bison, Menhir, Lemon, Cup] {
            assert_eq!(productions(generator), expected, "{generator:?}");
        }
    }
}

#[test]
fn the_examples_get_their_generators_verdicts() {
    assert_verdict(Menhir, &read("grammars/statements.mly"), true);
    assert_verdict(Cup, &read("grammars/conditions.cup"), true);
    assert_verdict(Lemon, &read("grammars/query.lemon"), false);
}

#[test]
fn menhir_expands_and_inlines() {
    let cases = [
        ("s: e END {}\ne: e op e {} | A {}\nop: P {} | M {}", true),
        ("s: e END {}\ne: e op e {} | A {}\n%inline op: P {} | M {}", false),
        ("s: e END {}\ne: neg {} | e P e {} | A {}\n%inline neg: B e %prec M {}", false),
        ("s: option(A) B END {} | B B END {}", true),
        ("s: ioption(A) B END {} | B B END {}", false),
        ("s: separated_list(P, A) P? END {}", true),
        ("s: twice(list, A) END {}\ntwice(F, X): F(X) B F(X) {}", false),
        ("s: A* A+ END {}", true),
        ("s: endrule(A {} | {}) B END {} | B B END {}", false),
        ("s: midrule(A {} | {}) B END {} | B B END {}", true),
        ("let s := xs = list(A; B; {}); B; END; {}", false),
    ];
    for (rules, has_conflicts) in cases {
        let text = format!("%token A B P M END\n%left P\n%left M\n%start <unit> s\n%%\n{rules}\n");
        let verdict = Menhir.judge(&text).unwrap();
        assert_eq!(verdict.has_conflicts, has_conflicts, "{text}");
        assert_eq!(Menhir.ours(&text), verdict, "{text}");
    }
}

#[test]
fn lemon_takes_the_leftmost_level_and_settles_reductions() {
    assert_verdict(Lemon, "%left P.\ns ::= e.\ne ::= e P X e.\ne ::= A.\n", false);
    assert_verdict(Lemon, "%left P.\n%left M.\ns ::= a.\ns ::= b.\na ::= A. [P]\nb ::= A. [M]\nb ::= B.\n", false);
    assert_verdict(Lemon, "%left P.\ns ::= a.\ns ::= b.\na ::= A. [P]\nb ::= A. [P]\n", true);
    assert_verdict(Lemon, "%left P.\ns ::= e.\ne ::= X|P e.\ne ::= e P A.\ne ::= A.\n", false);
}

#[test]
fn overlapping_choices_clash_in_lemon() {
    for (rules, conflicts) in [("A|B X. s ::= A Y", true), ("c X. s ::= B|A Y", true), ("c X. s ::= A|B Y", false)] {
        let text = format!("%token_class c A|B.\ns ::= {rules}.\n");
        assert_eq!(Lemon.judge(&text).unwrap().has_conflicts, conflicts, "{text}");
        let diagnostics = check("lemon", &text, &[])["diagnostics"].to_string();
        assert_eq!(diagnostics.contains("takes for different symbols"), conflicts, "{diagnostics}");
    }
}

#[test]
fn cup_ranks_what_has_no_level_lowest() {
    let declarations = "terminal IF, ELSE, A;\nnon terminal s;\n";
    assert_verdict(Cup, &format!("{declarations}precedence left ELSE;\ns ::= IF s | IF s ELSE s | A;\n"), false);
    assert_verdict(Cup, &format!("{declarations}s ::= {{: :}} A IF | A ELSE;\n"), true);
}
