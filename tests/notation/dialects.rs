//! One random grammar, written in each dialect, gets one analysis.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::generators::printing::is_tidy;
use crate::support::random::{Part, RandomGrammar};
use crate::support::{check, gramlens_on};

/// How a dialect writes a grammar. `TOKENS` and `RULES` stand for the lists of names.
struct Spelling {
    dialect: &'static str,
    preamble: &'static str,
    list_separator: &'static str,
    /// With `HEAD` and `BODY`.
    rule: &'static str,
    /// `None` where each alternative is a rule.
    bar: Option<&'static str>,
    separator: &'static str,
    empty: &'static str,
    quote: &'static str,
}

const BNF: Spelling = Spelling {
    dialect: "bnf",
    preamble: "",
    list_separator: " ",
    rule: "HEAD → BODY",
    bar: Some(" | "),
    separator: " ",
    empty: "ε",
    quote: "",
};

const OTHERS: [Spelling; 8] = [
    Spelling { dialect: "ebnf", rule: "HEAD = BODY;", separator: ", ", empty: "", quote: "'", ..BNF },
    Spelling { dialect: "ebnf", rule: "HEAD ::= BODY", bar: Some("\n  | "), empty: "''", quote: "\"", ..BNF },
    Spelling { dialect: "abnf", rule: "HEAD = BODY", bar: Some(" / "), empty: "\"\"", quote: "\"", ..BNF },
    Spelling { dialect: "antlr", preamble: "grammar G;", rule: "HEAD : BODY ;", empty: "", quote: "'", ..BNF },
    Spelling { dialect: "bison", preamble: "%token TOKENS\n%%", rule: "HEAD: BODY;", empty: "%empty", ..BNF },
    Spelling { dialect: "lemon", preamble: "%token TOKENS.", rule: "HEAD ::= BODY.", bar: None, empty: "", ..BNF },
    Spelling {
        dialect: "menhir",
        preamble: "%token TOKENS\n%start <unit> top\n%%",
        rule: "HEAD: BODY {()}",
        bar: Some(" {()} | "),
        empty: "",
        ..BNF
    },
    Spelling {
        dialect: "cup",
        preamble: "terminal TOKENS;\nnon terminal top, RULES;",
        list_separator: ", ",
        rule: "HEAD ::= BODY;",
        empty: "",
        ..BNF
    },
];

/// Most generators want tokens in capitals and rules in small letters.
fn name(part: Part) -> String {
    match part {
        Part::Token(index) => format!("T{index}"),
        Part::Rule(index) => format!("r{index}"),
    }
}

impl Spelling {
    fn print(&self, grammar: &RandomGrammar) -> String {
        let list = |part: fn(usize) -> Part, count| {
            (0..count).map(part).map(name).collect::<Vec<_>>().join(self.list_separator)
        };
        let preamble = self.preamble.replace("TOKENS", &list(Part::Token, grammar.tokens));
        let rule = |head: &str, body: &str| self.rule.replace("HEAD", head).replace("BODY", body);
        // Lemon's start may not stand inside a rule.
        let mut lines = vec![preamble.replace("RULES", &list(Part::Rule, grammar.rules)), rule("top", "r0")];
        for productions in grammar.productions.chunk_by(|one, next| one.head == next.head && self.bar.is_some()) {
            let bodies: Vec<String> = productions.iter().map(|production| self.body(&production.body)).collect();
            lines.push(rule(&name(Part::Rule(productions[0].head)), &bodies.join(self.bar.unwrap_or_default())));
        }
        lines.join("\n")
    }

    fn body(&self, parts: &[Part]) -> String {
        let symbol = |&part: &Part| match part {
            Part::Token(_) => format!("{0}{1}{0}", self.quote, name(part)),
            Part::Rule(_) => name(part),
        };
        if parts.is_empty() {
            self.empty.to_owned()
        } else {
            parts.iter().map(symbol).collect::<Vec<_>>().join(self.separator)
        }
    }

    /// Without what dialects rightly differ in: quotes, the end marker's name, and the order of tokens.
    fn analysis(&self, text: &str) -> Value {
        let figures = check(self.dialect, text, &["--method", "ll1", "--method", "lalr", "--effort", "quick"]);
        let sets = gramlens_on(text, &["sets", "-", "--format", "json", "--dialect", self.dialect]).json();
        let tokens = |set: &Value| -> BTreeSet<String> {
            let names = set.as_array().unwrap().iter().map(|token| token.as_str().unwrap().trim_matches(['"', '\'']));
            names.map(|name| if name.starts_with('T') { name } else { "$" }.to_owned()).collect()
        };
        let row = |rule: &Value| {
            (
                rule["name"].as_str().unwrap().to_owned(),
                json!([rule["nullable"], tokens(&rule["first"]), tokens(&rule["follow"])]),
            )
        };
        json!({
            "sets": sets["nonterminals"].as_array().unwrap().iter().map(row).collect::<Value>(),
            "rules": [figures["rules"], figures["definitions"]],
            "conflicts": [figures["ll1"]["conflicts"], figures["lr"]["shift_reduce"], figures["lr"]["reduce_reduce"]],
        })
    }
}

#[test]
fn every_dialect_gives_the_same_analysis() {
    // Some generators drop useless rules before they count.
    for grammar in (0..).map(RandomGrammar::new).filter(is_tidy).take(25) {
        let expected = BNF.analysis(&BNF.print(&grammar));
        assert_eq!(expected["rules"], json!([grammar.productions.len() + 1, grammar.rules + 1]));
        for spelling in &OTHERS {
            let text = spelling.print(&grammar);
            let mut found = spelling.analysis(&text);
            // Menhir counts each reduction beside a shift as a shift/reduce conflict, so only the sum is the same.
            if spelling.dialect == "menhir" {
                let count = |analysis: &Value, at: usize| analysis["conflicts"][at].as_i64().unwrap();
                let moved = count(&found, 1) - count(&expected, 1);
                found["conflicts"] = json!([count(&found, 0), count(&expected, 1), count(&found, 2) + moved]);
            }
            assert_eq!(found, expected, "{text}");
        }
    }
}
