use gramlens_grammar::source::{NameKind, Spelling, TokenForm};
use gramlens_grammar::{Code, Severity};

use crate::testing::{any_of, assert_one, assert_spellings, exactly, in_any_case, problems, read, rules};

/// Each text reads so, with no error and no warning.
#[track_caller]
fn check(path: &str, texts: &[&str], expected: &str) {
    let errors = texts.iter().filter_map(|text| {
        let source = read(path, text);
        let reported = [problems(&source, Severity::Error), problems(&source, Severity::Warning)].concat();
        (rules(&source) != expected || !reported.is_empty())
            .then(|| format!("{text}\n  reads {} {reported:?}", rules(&source)))
    });
    let errors: Vec<String> = errors.collect();
    assert!(errors.is_empty(), "wanted {expected}\n{}", errors.join("\n"));
}

#[track_caller]
fn check_each(path: &str, cases: &[(&str, &str)]) {
    cases.iter().for_each(|(text, expected)| check(path, &[text], expected));
}

const SUMS: &str = "E → T E' ;; E' → ‹+› T E' | ε ;; T → ‹id› | ‹(› E ‹)›";

#[test]
fn every_spelling_of_arrow_bar_prime_and_empty() {
    let template = "E → T E'\nE' → + T E' | ε\nT → id | ( E )\n";
    let spellings = [
        ("→", "-> --> => ⟶ ↦ ::= := = : \u{f0ae} \u{f0e0} \\to \\rightarrow −→ 7→ –> ⇒ ® à ::"),
        ("|", "∣ │ ¦ ｜ ǀ \u{f07c} \\mid"),
        ("ε", "ϵ λ epsilon eps EPSILON %empty \\varepsilon \\epsilon \"\" '' “” ∈ 𝜀 \u{f065} /**/ "),
        ("'", "’ ′ \u{f0a2}"),
    ];
    for (sign, others) in spellings {
        for other in others.split(' ') {
            check("a.bnf", &[&template.replace(sign, other)], SUMS);
        }
    }
    for (sign, other) in [
        (" ", "\u{a0}"),
        (" ", "\t"),
        (" ", "\u{2009}\u{200b}"),
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", "\u{b}"),
        ("\n", "\n \n\n"),
    ] {
        check("a.bnf", &[&template.replace(sign, other)], SUMS);
    }
}

#[test]
fn slides_and_pdfs() {
    let texts = [
        "E→TE'\nE'→+TE'|ε\nT→id|(E)",
        "E->TE'\nE'->+TE'|\nT->id|(E)",
        "E=TE'\nE'=+TE'|ε\nT=id|(E)",
        "E → T E ′\nE ′ → + T E ′ | ϵ\nT → id | (E)",
        "• E → TE’\n• E’ → +TE’\n     | ε\n• T → id | (E)",
        "\u{f0b7}\tE → TE'\n- E' → +TE' | ε\n* 3. T → id | (E)",
        "(1) E → TE'\n[2] E' → +TE' | ε\n3) T → id | (E)",
        "a) E → TE'\nR2: E' → +TE' | ε\nRule 3: T → id | (E)",
        "① E → TE'\n4.2. E' → +TE' | ε\niii. T → id | (E)",
        "0 E → T E'\n1 E' → + T E'\n2    | ε\n3 T → id\n4 | ( E )",
        "E → T E'      (1)\nE' → + T E'   (2)\n   | ε    (3)\nT → id | ( E )  (4)",
        "E → T E'\nE' → + T E'\n→ ε\nT → id\n  → ( E )",
        "E →\n  T E'\nE' → + T\n   E' | ε\nT → id |\n( E )",
        "E\n  : T E'\n  ;\nE'\n  : + T E'\n  | /* empty */\n  ;\nT : id | ( E ) ;",
        "E → T E' .\nE' → + T E' | ε .\nT → id | (E).",
        "Exercise 2: remove the left recursion (it's \"easy\").\n%%\nE → TE'\n# note\nE' → +TE' | ε\n// note\nT → id /* note */ | (E)",
        "P = {\nE → TE'\nE' → +TE' | ε\nT → id | (E)\n}\n\nStart symbol: E\n\nFIRST(E) = { (, id }",
        "```\nE → TE'\nE' → +TE' | ε\nT → id | (E)\n```",
        "<E> ::= <T><E'>\n<E'> ::= +< T ><E'> | ε\n<T> ::= id | (<E>)",
        "⟨E⟩ ::= ⟨T⟩ ⟨E⟩'\n⟨E⟩' ::= + ⟨T⟩ ⟨E′⟩ | ε\n⟨T⟩ ::= id | ( ⟨E⟩ )",
        "E → T E'\nE' → “+” T E' | ε\nT → ‘id’ | \"(\" E ')'",
        "E → T E'\nE' → \u{f02b} T E' | ε\nT → id | \u{f028} E \u{f029}",
        "E → T E'\n\nTails\n\nE' → + T E' | ε\nThe last rule gives the operands their shape.\nT → id | (E)\n\n17\n",
    ];
    check("a.bnf", &texts, SUMS);
}

#[test]
fn latex() {
    let texts = [
        r"E \to TE'
E' \to +TE' \mid \varepsilon
T \to id \mid (E)",
        r"\begin{align*}
E &\to T\,E' \\
E' &\to + T E' \\ &\mid \epsilon \\[2pt]
T &\to \mathbf{id} \mid \left( E \right)
\end{align*}",
        r"% sums
\begin{tabular}{rcl}
$E$ & $\rightarrow$ & $T E^\prime$ \\
$E^{\prime}$ & $\rightarrow$ & \texttt{+} $T E'$ \\
 & $|$ & $\lambda$ \\
$T$ & $\rightarrow$ & \textbf{id} $\mid$ \texttt{(}~$E$~\texttt{)}
\end{tabular}",
        r"\item $\langle E \rangle \to \langle T \rangle \langle E' \rangle$
\item $\langle E' \rangle \to + \langle \text{T} \rangle \langle E' \rangle \;|\; \varepsilon$
\item $\langle T \rangle \to \text{\texttt{id}} \mid ( \langle E \rangle )$",
    ];
    check("a.bnf", &texts, SUMS);
    check("a.bnf", &[r"S_{1} \to \{ S_1 \} \times \$ b"], r#"S_1 → ‹{› S_1 ‹}› ‹\times› ‹"$"› ‹b›"#);
}

#[test]
fn bare_terminals() {
    check_each(
        "a.bnf",
        &[
            ("T → T -> T | int", "T → T ‹->› T | ‹int›"),
            (
                "E → E<=E | E || E | ++(E); | a[E],b",
                "E → E ‹<=› E | E ‹||› E | ‹++› ‹(› E ‹)› ‹;› | ‹a› ‹[› E ‹]› ‹,› ‹b›",
            ),
            ("E → E '|' E | E * | ( E )", "E → E ‹|› E | E ‹*› | ‹(› E ‹)›"),
            ("E → λ x . E | x", "E → ‹λ› ‹x› ‹.› E | ‹x›"),
            ("s → \" c \" | ' c '", "s → ‹\"› ‹c› ‹\"› | ‹'› ‹c› ‹'›"),
            ("expr → expr-term | int-literal\nterm → id", "expr → expr ‹-› term | ‹int-literal› ;; term → ‹id›"),
            ("id-list → id | id-list , id", "id-list → ‹id› | id-list ‹,› ‹id›"),
            ("выражение → 项 + выражение\n项 → संख्या", "выражение → 项 ‹+› выражение ;; 项 → ‹संख्या›"),
            ("<if stmt> ::= if < if  stmt > | < | >", "if stmt → ‹if› if stmt | ‹<› | ‹>›"),
            ("<if> ::= if <if> | x", "if → ‹\"if\"› if | ‹x›"),
            ("ABS ::= \"ABS\"", "ABS → ‹\"ABS\"›"),
            ("s → identiﬁer\nidentifier → [a-z]", "s → identifier ;; identifier → ‹[a-z]›"),
            ("s → eps\neps → x", "s → eps ;; eps → ‹x›"),
            ("s → f (* x)", "s → ‹f› ‹(› ‹*› ‹x› ‹)›"),
        ],
    );
}

#[test]
fn terminators_need_nearly_all_rules() {
    check_each(
        "a.bnf",
        &[
            ("a → x ;", "a → ‹x› ‹;›"),
            ("a → b ; ;\nb → x ;", "a → b ‹;› ;; b → ‹x›"),
            ("a → b ;\nb → c ;\nc → x", "a → b ‹;› ;; b → c ‹;› ;; c → ‹x›"),
            ("a → b ;\nb → c\nc → d ;\nd → x ;", "a → b ;; b → c ;; c → d ;; d → ‹x›"),
            ("a → b ';'\nb → x ';'", "a → b ‹;› ;; b → ‹x› ‹;›"),
        ],
    );
}

#[test]
fn compact_notation() {
    check_each(
        "a.bnf",
        &[
            ("S → aSb | ab | INT", "S → ‹a› S ‹b› | ‹a› ‹b› | ‹INT›"),
            ("S → SS | id", "S → S S | ‹id›"),
            ("S → S1S10 | 1\nS1 → eps", "S → S1 S1 ‹0› | ‹1› ;; S1 → ε"),
            ("S → aS | Tail\nTail → bc", "S → ‹aS› | Tail ;; Tail → ‹bc›"),
            ("# gramlens: tokens id + *\nS → idS | S+*", "S → ‹id› S | S ‹+› ‹*›"),
            ("# gramlens: tokens aS\nS → aS", "S → ‹aS›"),
        ],
    );
    assert_one(&read("a.bnf", "S → aSb | c"), Severity::Hint, "S", "`aSb` is `a S b`");
}

#[test]
fn only_a_dollar_that_ends_the_first_rule_is_the_end_marker() {
    let source = read("a.bnf", "S → A$\nA → $ a");
    assert_eq!(rules(&source), "S → A ‹$› ;; A → ‹\"$\"› ‹a›");
    let ends: Vec<_> = source.names.iter().filter(|name| name.form == TokenForm::End).map(|name| &*name.text).collect();
    assert_eq!(ends, ["$"]);
}

#[test]
fn the_styles_of_ebnf() {
    let texts = [
        "list = '(', [item], {',', item}, ')';\nitem = 'x' | list;",
        "(* a (* nested *) note *) list\n= '(', [item],\n{',', item}, ')'; item = 'x' | list.",
        "list = '(', (/item/), (: ',', item :), ')';\nitem = 'x' ! list;",
        "list = \"(\" [ item ] { \",\" item } \")\" .\n\nAn item is a letter, or else a \"list\".\n\nitem = `x` | list .",
        "list ::= '(' [item] (',' item)* ')' // note\nitem ::= 'x' | list # note",
        "[1] list ::= '(' (item)? (',' item)* ')' [VC: It's closed]\n[2a] item ::= 'x'\n | list",
        "<list> ::= ‘(’ [<item>] {‘,’ <item>} ‘)’\n<item> ::= x | <list>",
    ];
    for path in ["a.ebnf", "a.bnf", ""] {
        check(path, &texts, "list → ‹(› (item)? (‹,› item)* ‹)› ;; item → ‹x› | list");
    }
    check_each(
        "a.ebnf",
        &[
            (
                "whole number = 3 * digit, {digit}-, any sign;\ndigit = ? 0 to 9 ?;",
                "whole number → digit{3,3} (digit)+ ‹any sign› ;; digit → ‹? 0 to 9 ?›",
            ),
            (
                "a ::= [^'\"] [eE] #x20 (b - 'c')+ b{2,}\nb ::= [a-z]",
                "a → ‹[^'\"]› ‹[eE]› ‹#x20› (‹b - 'c'›)+ b{2,} ;; b → ‹[a-z]›",
            ),
            (
                "d = \"0\" … \"9\" | 'a'..'f' .\nn = /* a line feed */ .",
                "d → ‹\"0\" … \"9\"› | ‹'a'..'f'› ;; n → ‹/* a line feed */›",
            ),
            (r#"q = '\' | '\'' | "\"" | """" | x'+'x ."#, r#"q → ‹\› | ‹'› | ‹"› | ‹"› | ‹x› ‹+› ‹x›"#),
            ("a = 'x', 'y' / 'z';", "a → ‹x› ‹y› | ‹z›"),
            ("a = b (c d) 'x' ;", "a → ‹b› (‹c› ‹d›) ‹x›"),
            ("e ::= t (op t)* | ( e )", "e → ‹t› (‹op› ‹t›)* | ‹(› e ‹)›"),
            ("a ::= 'x'?\n\n    Note that this is only a remark.", "a → ‹x›?"),
            ("a ::= 'x'{1,3} 'y'{2,}", "a → ‹x›{1,3} ‹y›{2,}"),
            ("a ::= B* C?", "a → ‹B›* ‹C›?"),
            ("E → T {+T} | (* | /) | f(E)\nT → {d}+", "E → T (‹+› T)* | (‹*› | ‹/›) | ‹f› ‹(› E ‹)› ;; T → (‹d›)+"),
            ("b → '{' { id = e ; } '}'", "b → ‹{› (‹id› ‹=› ‹e› ‹;›)* ‹}›"),
            ("e → t { + t }\nt → id | '(' e ')'", "e → t (‹+› t)* ;; t → ‹id› | ‹(› e ‹)›"),
        ],
    );
}

#[test]
fn the_brackets_that_iso_spells_with_two_characters() {
    check_each(
        "a.ebnf",
        &[
            ("a = (/ b /);", "a → (‹b›)?"),
            ("a = (:(/b/), 'c' / d:)-;", "a → ((‹b›)? ‹c› | ‹d›)+"),
            ("a = (: 'b',\n  c :);", "a → (‹b› ‹c›)*"),
            ("a = (/* note */ 'b' | '/)' /**/);", "a → (‹b› | ‹/)›)"),
            ("e = t {(/|*) t}\nt = f {(+|/) f}", "e → t ((‹/› | ‹*›) t)* ;; t → ‹f› ((‹+› | ‹/›) ‹f›)*"),
        ],
    );
    check("a.bnf", &["c = (: c :) | x"], "c → ‹(› ‹:› c ‹:› ‹)› | ‹x›");
    assert_one(&read("a.ebnf", "a = (/ 'b' /), (: 'c';"), Severity::Error, "(:", "`(:` is never closed with `:)`");
}

#[test]
fn a_mistake_costs_one_rule_and_one_error() {
    let cases = [
        ("a.bnf", "b → \"x y", "\"x y", "not closed"),
        ("a.bnf", "b", "b", "expected `→`"),
        ("a.bnf", "b c → x", "b c → x", "one name"),
        ("a.bnf", "b → '+' \"", "\"", "not closed"),
        ("a.bnf", "b -", "b -", "expected `→`"),
        ("a.bnf", "b - x | c", "b - x | c", "expected `→`"),
        ("a.bnf", "b → x /* y", "/* y", "never closed"),
        ("a.bnf", "b → x \u{7}", "\u{7}", "U+0007"),
        ("a.ebnf", "b → { x [ y", "[", "never closed"),
        ("a.ebnf", "b → x ] ] y", "]", "no matching opening bracket"),
        ("a.ebnf", "b → '+' '-' = y", "=", "write `'='`"),
    ];
    for (path, line, marked, phrase) in cases {
        let source = read(path, &format!("a → b c\n{line}\nc → z | a\n"));
        assert_one(&source, Severity::Error, marked, phrase);
        let rules = rules(&source);
        assert!(rules.starts_with("a → ") && rules.ends_with(" ;; c → ‹z› | a"), "{rules}");
    }
    assert_one(&read("a.bnf", "Dear all,\n\nno grammar today."), Severity::Error, "Dear all,", "no rule found");
}

#[test]
fn mistakes() {
    let mistake = |text: &str, marked, phrase| assert_one(&read("a.bnf", text), Severity::Warning, marked, phrase);
    mistake("E → Ε + x | x", "Ε", "U+0395");
    mistake("E → aΕb | aE", "aΕb", "U+0395");
    mistake("expr → trem + expr\nterm → x", "trem", "`term`");
    mistake("expr → Term\nterm → x", "Term", "`term`");
    mistake("<list> → <items> <item>\n<items> → x", "<item>", "`items`");
    mistake("S → ( a , a → b )", "a →", "line of its own");
    mistake("S → a S b / ε", "/", "write `|`");
    mistake("list:\n  item\n  list , item", "list", "begin it with `|`");
    mistake("s → a b // the start", "//", "comment");
    check("a.bnf", &["number → NUMBER | num | 'numbers'"], "number → ‹NUMBER› | ‹num› | ‹numbers›");
}

#[test]
fn a_tokens_directive_leaves_other_names_undefined() {
    let source = read("a.bnf", "# gramlens: tokens num, id\ne → id + nun | 'if'");
    let of_kind =
        |kind| source.names.iter().filter(|name| name.kind == kind).map(|name| &*name.text).collect::<Vec<_>>();
    assert_eq!(of_kind(NameKind::Terminal), ["num", "id", "+", "if"]);
    assert_eq!(of_kind(NameKind::Undefined), ["nun"]);
}

#[test]
fn a_grammar_that_spells_out_its_spaces_is_over_characters() {
    let is_over_characters = |body: &str| read("a.ebnf", &format!("s ::= 'a' {body}")).conventions.over_characters;
    assert_eq!(
        ["' '", "#x20", "[ \\t]", "[0-9]", "#x2000", "''"].map(is_over_characters),
        [true, true, true, false, false, false]
    );
}

#[test]
fn nesting_is_limited() {
    let source = read("a.ebnf", &format!("a = {}'x'{};\nb = 'y';", "(".repeat(100_000), ")".repeat(100_000)));
    assert_eq!(source.problems.iter().map(|problem| problem.code).collect::<Vec<_>>(), [Code::LimitExceeded]);
    assert!(rules(&source).ends_with("b → ‹y›"));
}

#[test]
fn tokens_know_the_text_that_they_stand_for() {
    let bare = [
        ("+", exactly("+")),
        ("<=", exactly("<=")),
        ("0", exactly("0")),
        ("$", exactly("$")),
        ("id", Spelling::Unknown),
        ("if | 'if'", exactly("if")),
    ];
    assert_spellings("a.bnf", "s → @ s", &bare);
    assert_spellings("a.bnf", "<if> → @ <if>", &[("if", exactly("if"))]);
    let quoted = [
        ("'If'", exactly("If")),
        ("“s”", exactly("s")),
        (r"'\'", exactly(r"\")),
        (r"'\''", exactly("'")),
        (r"'\t\d'", exactly("\t\\d")),
        (r#"'"a"'"#, exactly("\"a\"")),
        ("'#x41'", exactly("#x41")),
        ("#x41", exactly("A")),
        ("[a-c_]", any_of(&[('a', 'c'), ('_', '_')])),
        ("[#x30-#x31+-]", any_of(&[('0', '1'), ('+', '+'), ('-', '-')])),
        ("[^b-y]", any_of(&[('\0', 'a'), ('z', char::MAX)])),
        (r#""x" … "z""#, any_of(&[('x', 'z')])),
        ("'0'..'2'", any_of(&[('0', '2')])),
        ("#x41 ... #x43", any_of(&[('A', 'C')])),
        ("a … c", any_of(&[('a', 'c')])),
    ];
    let unknown =
        ["? any text ?", "[a-z] - [q]", "'a' - 'z'", "'a'..'z' - 'q'", "'ab'..'z'"].map(|it| (it, Spelling::Unknown));
    assert_spellings("a.ebnf", "s ::= @ ',' ';' [0-9]", &[&quoted[..], &unknown].concat());
    let over_characters = [
        ("'If'", exactly("If")),
        ("'s'", in_any_case("s")),
        ("' '", exactly(" ")),
        (r"'\n'", exactly(r"\n")),
        ("#x41", exactly("A")),
        (r"[ \t]", any_of(&[(' ', ' '), ('\t', '\t')])),
    ];
    assert_spellings("a.ebnf", "s ::= @ #x20 ',' ';'", &over_characters);
}

#[test]
fn markup_between_rules_is_skipped() {
    let kinds = [
        "--hr\n--h2 Lists\n--/h2",
        "--p\n--small\nSee <item>\n\n<item> | <list>\n--/small\n--/p",
        "--@@ <item> ::= a\n--@@   | <list>",
        "-- <item> is new",
        "<hr>\n<h2>Items</h2>",
        "</pre>\n<p>\n<item> or <list>\n</p>\n<pre>",
        "<a name=\"item\"></a>",
        "<!-- not yet:\n<list> | <item>\n-->",
        "```\n\nItems\n-----\n\n```bnf",
        "**Note** <item>\n\n* a bullet\n\n> a quote\n\n![A diagram](item.svg)",
        "Tokens:\n| name | use |\n|---|---|\n| <item> | <list> |",
        ".. _item:\n\n.. code-block:: bnf",
        "== <item>\n\n[source,bnf]\n----",
        ".PP\n.SH ITEMS",
        "\\section{Items}",
        "5.2 <item> and <list>",
    ];
    for markup in kinds {
        for gap in ["\n", "\n\n"] {
            let source = read("a.bnf", &format!("<list> ::= <item> <list> | end{gap}{markup}{gap}<item> ::= x\n"));
            assert_eq!(problems(&source, Severity::Error), [], "{markup}");
            assert_eq!(rules(&source), "list → item list | ‹end› ;; item → ‹x›", "{markup}");
            assert!(source.problems.iter().any(|problem| problem.code == Code::SkippedText), "{markup}");
        }
    }
}

#[test]
fn what_only_resembles_markup_is_grammar() {
    let source = read("a.bnf", "<e> ::= <e> ++ |\n-- <e> |\n    == <e>\n\n   --p\n<p> ::= x\n");
    assert_eq!(rules(&source), "e → e ‹++› | ‹--› e | ‹==› e ;; p → ‹x›");
    for line in ["<table> <row> x", "+ <row>", "--p\nA row.\n--/p\n\n<row> x"] {
        let source = read("a.bnf", &format!("<s> ::= <table> <row>\n\n{line}\n\n<row> ::= x\n"));
        assert_eq!(problems(&source, Severity::Error).len(), 1, "{line}");
    }
}
