//! Names the notations that are not read, so that such a file gets one message and not a page of errors.

use gramlens_grammar::{Source, Span};

use crate::dialect::has_extension;
use crate::text::{head, span_of, trimmed_lines};

struct Notation {
    /// With its article.
    name: &'static str,
    extensions: &'static [&'static str],
    /// Whether a line is one that only this notation has.
    gives_away: fn(&str) -> bool,
}

const PEG: Notation = Notation {
    name: "a parsing expression grammar (PEG)",
    extensions: &["peg", "pegjs", "peggy", "gram"],
    gives_away: is_pegjs_alternative,
};

const NOTATIONS: &[Notation] = &[
    Notation {
        name: "a Flex scanner",
        extensions: &["l", "lex", "flex", "jflex"],
        gives_away: |line| opens(line, &["%option", "%x", "%s", "%unicode"]) || is_pattern_with_action(line),
    },
    Notation {
        name: "an ocamllex scanner",
        extensions: &["mll"],
        gives_away: |line| opens(line, &["rule"]) && line.ends_with("= parse"),
    },
    Notation { name: "a pest grammar (PEG)", extensions: &["pest"], gives_away: is_pest_rule },
    PEG,
    Notation {
        name: "a JavaCC grammar",
        extensions: &["jj", "jjt"],
        gives_away: |line| line.starts_with("PARSER_BEGIN"),
    },
    Notation {
        name: "a Lark grammar",
        extensions: &["lark"],
        gives_away: |line| line.starts_with("%import common") || opens(line, &["%ignore"]),
    },
    Notation {
        name: "a nearley grammar",
        extensions: &["ne"],
        gives_away: |line| opens(line, &["@{%", "@builtin"]) || line.contains(" {% ") && line.ends_with("%}"),
    },
    Notation { name: "a yecc grammar", extensions: &["yrl"], gives_away: |line| opens(line, &["Rootsymbol"]) },
    Notation {
        name: "a Coco/R grammar",
        extensions: &["atg"],
        gives_away: |line| opens(line, &["COMPILER"]) && line.split(' ').count() == 2,
    },
    Notation {
        name: "an Xtext or Langium grammar",
        extensions: &["xtext", "langium"],
        gives_away: |line| {
            line.starts_with("hidden terminal ") || opens(line, &["grammar"]) && line.contains(" with org.")
        },
    },
];

/// The message for a file in another notation, and the place that shows it.
pub(crate) fn recognise(source: &Source, path: &str) -> Option<(Span, String)> {
    let by_extension = NOTATIONS.iter().find(|notation| has_extension(path, notation.extensions));
    let (notation, span) = by_extension.map(|notation| (notation, Span::at(0))).or_else(|| telling_line(source))?;
    let known = "BNF, EBNF, ABNF, Bison, Lrama, grmtools, Lemon, Menhir, CUP, ANTLR 4, LALRPOP and tree-sitter";
    Some((span, format!("this is {}, which gramlens does not read\nnote: gramlens reads {known}", notation.name)))
}

/// The first line outside comments and code that gives a notation away.
fn telling_line(source: &Source) -> Option<(&'static Notation, Span)> {
    let is_in = |spans: &[Span], line: Span| {
        let next = spans.partition_point(|span| span.end <= line.start);
        spans.get(next).is_some_and(|span| span.start < line.start || span.contains(line))
    };
    trimmed_lines(head(&source.text, 1 << 16)).find_map(|line| {
        let span = span_of(line, &source.text);
        if is_in(&source.comments, span) || is_in(&source.code_blocks, span) {
            return None;
        }
        // In a file with rules, `id <- expr` may well be an alternative, or a line of an OCaml action.
        let by_arrow = || (source.rules.is_empty() && has_peg_arrow(line)).then_some(&PEG);
        Some((NOTATIONS.iter().find(|notation| (notation.gives_away)(line)).or_else(by_arrow)?, span))
    })
}

/// Whether the line's first word is one of these.
fn opens(line: &str, keywords: &[&str]) -> bool {
    line.split([' ', '\t']).next().is_some_and(|first| keywords.contains(&first))
}

/// What follows the name that begins a line.
fn after_name(line: &str) -> Option<&str> {
    let rest = line.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    (rest.len() < line.len()).then(|| rest.trim_start())
}

/// `[0-9]+ { return NUMBER; }`.
fn is_pattern_with_action(line: &str) -> bool {
    let pattern = line.split([' ', '\t']).next().unwrap_or_default();
    let is_class =
        pattern.starts_with('[') && pattern.contains('-') && (pattern.ends_with("]+") || pattern.ends_with("]*"));
    is_class && ["return", "yytext", "printf"].iter().any(|word| line.contains(word))
}

/// `sum = { term ~ "+" ~ term }`, or a rule with a modifier.
fn is_pest_rule(line: &str) -> bool {
    let body = after_name(line).and_then(|rest| rest.strip_prefix('=')).unwrap_or_default().trim_start();
    ["_{", "@{", "${"].iter().any(|start| body.starts_with(start))
        || body.starts_with('{') && body.contains(" ~ ") && body.ends_with('}')
}

/// `Sum <- Product`.
fn has_peg_arrow(line: &str) -> bool {
    after_name(line).is_some_and(|rest| rest.starts_with("<- ") || rest.starts_with('←'))
}

/// `= left:term "+" right:sum { return left + right; }`.
fn is_pegjs_alternative(line: &str) -> bool {
    let rest = after_name(line).unwrap_or(line);
    let is_labelled = |word: &str| after_name(word).is_some_and(|rest| rest.len() > 1 && rest.starts_with(':'));
    rest.starts_with(['=', '/']) && rest.contains("{ return") && rest.split(' ').any(is_labelled)
}
