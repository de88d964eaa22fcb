use gramlens_grammar::source::{NameKind, Role, Spelling};
use gramlens_grammar::{Severity, Source};

use crate::Context;
use crate::testing::{assert_one, assert_spellings, check_invariants, exactly, read, rules};

fn read_beside(text: &str, files: &[(&str, &str)]) -> Source {
    let loader = |name: &str| files.iter().find(|file| file.0 == name).map(|file| file.1.into());
    let source =
        crate::read(text.into(), Context { loader: &loader, forced: Some(&super::ANTLR), ..Context::of_path("") });
    check_invariants(&source);
    source
}

#[test]
fn a_combined_grammar_with_all_its_decorations() {
    let text = r#"grammar G;
        options { language = Java; }
        tokens { INDENT }
        @parser::members { String brace = "}"; /* } */ }
        unit[int n] returns [int[] v] locals [int i] @init { $i = 0; } : items+=e*? INDENT EOF ;
            catch [Exception e] { } finally { }
        e : <assoc=right> left=e '^' e { $e.text; $left.text; } # Power
          | {ready()}?<fail='no'> (options { greedy = true; } : ID | '(' .)+ ~(ID | '^') # Other
          ;
        POWER : '^' ;
        ID options { caseInsensitive = true; } : LETTER ([0-9\]] | 'a'..'f')* ;
        fragment LETTER : ~[{"'] ;
        SPACE : ' '+ -> channel(HIDDEN), type(ID) ;"#;
    let source = read("G.g4", text);
    assert_eq!(source.problems, []);
    assert_eq!(rules(&source), "unit → e* ‹INDENT› ‹EOF› ;; e → e ‹POWER› e | (‹ID› | ‹'('› ‹.›)+ ‹~(ID | '^')›");
    let auxiliary = source.names.iter().filter(|name| name.kind == NameKind::Auxiliary);
    assert_eq!(auxiliary.map(|name| &*name.text).collect::<Vec<_>>(), ["LETTER", "SPACE"]);
    let in_code = source.mentions.iter().filter(|mention| mention.role == Role::Code);
    assert_eq!(in_code.map(|mention| source.slice(mention.span)).collect::<Vec<_>>(), ["e"]);
}

#[test]
fn vocabularies_and_imports() {
    let files = [
        ("L.g4", "lexer grammar L; PLUS : '+' ; mode OTHER; ID : [a-z]+ ;"),
        ("A.g4", "parser grammar A; import B; t : ID ; u : PLUS ;"),
        ("B.g4", "parser grammar B; import A; u : ID ID ;"),
        ("T.tokens", "PLUS=1\nID=2\n'+'=1\n"),
    ];
    for vocabulary in ["L", "T"] {
        let text = format!("parser grammar P; options {{ tokenVocab = {vocabulary}; }} import A; s : t '+' u ; t : ;");
        let source = read_beside(&text, &files);
        assert_eq!(source.problems, []);
        assert_eq!(rules(&source), "s → t ‹PLUS› u ;; t → ε ;; u → ‹PLUS›");
    }
    let source = read_beside("parser grammar P; options { tokenVocab = L; } s : '-' ;", &files);
    assert_one(&source, Severity::Error, "'-'", "no lexer rule");
}

#[test]
fn a_missing_or_broken_file_is_one_problem() {
    let text = "grammar P; import Other; s : A B t ;";
    let source = read("P.g4", text);
    assert_one(&source, Severity::Warning, "Other", "`Other.g4` cannot be read");
    assert!(source.names.iter().all(|name| name.kind != NameKind::Undefined));
    let source = read_beside(text, &[("Other.g4", "grammar Other; t : ) ; u : ) ; A : 'a' ; B : 'b' ;")]);
    assert_one(&source, Severity::Error, "Other", "has an error");
    let source =
        read_beside("parser grammar P; options { tokenVocab = L; } s : A ;", &[("L.g4", "lexer grammar L; A : ) ;")]);
    assert_one(&source, Severity::Warning, "L", "has an error");
}

#[test]
fn a_mistake_costs_one_rule_and_one_error() {
    let cases = [
        ("b", "b", "expected `:`"),
        ("b : c 'x'", "'x'", "`;` is missing"),
        ("b : 'x ;", "'x ;", "not closed"),
        ("b : c { f();\n g(); | c ;", "{ f();", "never closed"),
        ("b : ( c | ;", "(", "never closed"),
        ("b : [a-z] ;", "[a-z]", "only in a lexer rule"),
        ("b : 'a'..'z' ;", "..", "in a lexer rule"),
        ("b : c # One | c c ;", "c c", "label"),
        ("b : (d c?)* ; d : ;", "(d c?)*", "can be empty"),
        ("b : c x= ;", "=", "not allowed here"),
        ("b : c # One | c #", "#", "label"),
        ("b : x=c { $x.text; $y.text } ( ;", "(", "never closed"),
        ("b : c ; A : 'a' -> mode( ;", "(", "in parentheses"),
        ("a : c ;", "a", "already has a rule"),
        ("mode M;", "mode M;", "only a lexer grammar"),
    ];
    for (line, marked, phrase) in cases {
        let source = read("G.g4", &format!("grammar G;\na : b c ;\n{line}\nc : 'z' ;\n"));
        assert_one(&source, Severity::Error, marked, phrase);
        assert!(rules(&source).starts_with("a → b c ;; ") && rules(&source).ends_with("c → ‹'z'›"));
    }
}

#[test]
fn the_name_is_compared_only_with_that_of_a_g4_file() {
    let text = "grammar G; s : 'a' ;";
    for path in ["G.g4", "in/a folder/G.g4", r"C:\grammars\G.g4", "-", "", "Other.txt"] {
        assert_eq!(read(path, text).problems, [], "{path}");
    }
    assert_one(&read("G/g.g4", text), Severity::Error, "G", "its file is `g.g4`");
}

#[test]
fn tokens_know_the_text_that_they_stand_for() {
    let literals = [
        ("'if'", exactly("if")),
        (r"'\'\\'", exactly(r"'\")),
        (r"'\n\r\t\b\f'", exactly("\n\r\t\u{8}\u{c}")),
        (r"'\u00E9e'", exactly("ée")),
        (r"'\u0041\u0042'", exactly("AB")),
        (r"'\u{1F600}!'", exactly("😀!")),
        (r"'\uD83D\uDE00!'", exactly("😀!")),
    ];
    for template in ["grammar G; s : @ ;", "grammar G; s : T ; T : @ ;", "grammar G; s : @ ; T : @ -> popMode ;"] {
        assert_spellings("G.g4", template, &literals);
    }
    let unknown = |written| (written, Spelling::Unknown);
    assert_spellings("G.g4", "grammar G; s : @ ;", &[".", "~'a'", "~('a' | 'b')", "EOF"].map(unknown));
    assert_spellings("G.g4", "grammar G; s : T ; T : @ ;", &["'a'+", "'a' 'b'", "'a' | 'b'"].map(unknown));
    let listed =
        read_beside("parser grammar P; options { tokenVocab = T; } s : TAB ;", &[("T.tokens", "TAB=1\n'\\t'=1")]);
    assert_eq!(listed.names.iter().find_map(|name| name.literal()), Some("\t"));
}
