//! The grammars of LALRPOP 0.23. Types, patterns and actions are Rust, and are passed over.
//!
//! | files | what they read |
//! | --- | --- |
//! | `lexer` | Words, literals and code. |
//! | `attributes` | `#[…]`, with `cfg` and the precedence levels. |
//! | `rules`, `symbols` | Rules and macros. |
//! | `tokens`, `patterns` | `extern` and `match`, and the lexer that LALRPOP makes. |
//! | `macros` | Conditions, and the literals that the expanded macros really use. |

mod attributes;
mod lexer;
mod macros;
mod patterns;
mod rules;
mod style;
mod symbols;
mod tokens;

use gramlens_grammar::source::{NameId, NameKind, Role};
use gramlens_grammar::{Code, Conventions, Method, Refusals, Reporting, Severity, Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use self::lexer::LalrpopLexer;
use self::macros::Condition;
use self::tokens::{Literal, Tokens};
use super::parser::{Kind, Parser};
use crate::text::{head, trimmed_lines};
use crate::{Context, Dialect};

pub(crate) static LALRPOP: Dialect = Dialect { name: "lalrpop", extensions: &["lalrpop"], resemblance, read };

fn resemblance(text: &str) -> u8 {
    let opens = |line: &str| line.strip_prefix("grammar").is_some_and(|rest| rest.starts_with([';', '<', '(']));
    if trimmed_lines(head(text, 1 << 14)).any(opens) { 100 } else { 0 }
}

fn read(source: &mut Source, _: Context<'_>) {
    source.conventions = Conventions {
        generator: Some("LALRPOP"),
        reporting: Reporting::Only(Method::Lr1),
        refusals: Refusals { conflicts: true, lane_table: true, unused_inline_cycles: true, ..Refusals::default() },
        takes_empty_language: true,
        has_state_for_each_start: true,
        merges_states: true,
        shares_by_spelling: true,
        makes_lexer: true,
        ..Conventions::default()
    };
    source.style = style::style();
    let text = source.text.clone();
    let mut reader = Reader::new(source, &text, LalrpopLexer::new(&text));
    reader.header();
    reader.items();
    reader.check_names();
    let used = reader.expand_macros();
    reader.finish_tokens(&used);
    reader.out.source.comments = reader.lexer.cursor.comments;
}

type Reader<'t> = Parser<'t, LalrpopLexer<'t>, State<'t>>;

#[derive(Default)]
struct State<'t> {
    literals: FxHashMap<Literal, NameId>,
    /// Those of the macro that is being read.
    parameters: FxHashMap<&'t str, NameId>,
    conditions: Vec<Condition>,
    tokens: Tokens,
    /// What is being read is switched off by `#[cfg]`.
    is_disabled: bool,
    has_disabled: bool,
    is_recursive_ascent: bool,
    /// The first `@L` or `@R`.
    location: Option<Span>,
    depth: usize,
}

impl Reader<'_> {
    /// All up to the `;` after `grammar`.
    fn header(&mut self) {
        while self.token.kind == Kind::Prologue {
            self.prologue();
        }
        let attributes = self.attributes();
        self.out.source.declarations_end = self.token.span.start;
        if !self.eat_text("grammar") {
            let span = if self.token.kind == Kind::End { self.last_word() } else { self.token.span };
            return self.error(span, "a LALRPOP file needs the line `grammar;` before its rules");
        }
        self.check_attributes(&attributes, &["LALR", "table_driven", "recursive_ascent", "test_all"]);
        for attribute in attributes {
            self.state.is_recursive_ascent |= matches!(attribute.name, "recursive_ascent" | "test_all");
            if attribute.name == "LALR" {
                let message = "`#[LALR]` changes nothing: LALRPOP builds a lane table all the same\n\
                    note: it counts only with `LALRPOP_LANE_TABLE=disabled`, and `--method lalr` checks for that";
                self.out.report(Code::Notation, Severity::Hint, attribute.span, message);
            }
        }
        if matches!(self.text(), "<" | "(" | "where") {
            self.skip_rust(";");
        }
        self.expect(Kind::Semicolon, "a `;`");
    }

    fn prologue(&mut self) {
        let is_use = self.text().starts_with("use");
        self.code_block();
        if is_use {
            self.expect(Kind::Semicolon, "a `;`");
        }
    }

    fn items(&mut self) {
        while self.token.kind != Kind::End && !self.out.is_flooded() {
            self.out.recovering &= !self.is_at_item();
            match (self.token.kind, self.text()) {
                (Kind::Prologue, _) => self.prologue(),
                (_, "extern") => self.external_tokens(),
                (_, "match") => self.matched_tokens(),
                _ if self.is_at_item() || self.is_head_without_arrow(self.last_rule()) && !self.out.recovering => {
                    self.rule()
                }
                _ => self.unexpected("note: a rule begins with its name, as in `Term: i32 = …;`"),
            }
        }
        if self.out.source.rules.is_empty() {
            self.missing_rules(r#"pub List: () = { "item", List "item" };"#);
        } else if self.out.source.starts.is_empty() && !self.out.source.has_syntax_errors() {
            let message =
                "no rule is `pub`, so LALRPOP has no parser to make\nhelp: write `pub` before the start symbol";
            self.out.reject(self.out.source.rules[0].head, message);
        }
    }

    /// Nothing within a rule looks like these, so they end one that was left open.
    fn is_at_item(&self) -> bool {
        matches!(self.token.kind, Kind::Head | Kind::Prologue)
            || matches!(self.text(), "pub" | "extern" | "match")
            || self.text() == "#" && self.indentation(self.token.span) == Some(0)
    }

    /// Passes over a type or a list of parameters, up to `end` or to what cannot stand in one.
    fn skip_rust(&mut self, end: &str) -> Option<Span> {
        let first = self.token.span;
        while self.text() != end
            && !matches!(self.token.kind, Kind::End | Kind::Semicolon | Kind::Code | Kind::Unclosed | Kind::Prologue)
            && !matches!(self.text(), "{" | "}" | "pub" | "extern" | "match")
        {
            let (parameter, token) = (self.state.parameters.get(self.text()).copied(), self.advance());
            parameter.inspect(|&parameter| self.out.mention(parameter, token.span, Role::Other));
        }
        (self.token.span != first).then(|| self.since(first))
    }

    /// A name that only disabled code has is no error.
    fn check_names(&mut self) {
        let source = &mut *self.out.source;
        let used = FxHashSet::from_iter(source.mentions.iter().filter(|it| it.role == Role::Use).map(|it| it.name));
        for id in source.name_ids() {
            let name = &mut source.names[id.index()];
            match name.kind {
                NameKind::Undefined if !used.contains(&id) => name.kind = NameKind::Auxiliary,
                NameKind::Undefined if self.out.excused.contains(&*name.text) => name.kind = NameKind::Terminal,
                _ => {}
            }
        }
        self.check_calls();
    }
}
