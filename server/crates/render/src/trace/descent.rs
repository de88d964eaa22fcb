//! The calls that a recursive-descent parser makes where the predictive one makes a given run.

use gramlens_analysis::parse::Move;
use gramlens_grammar::{Grammar, Production, Symbol, SymbolKind};
use gramlens_ide::words;

use super::steps::Replay;

const DEEPEST_INDENT: usize = 40;

struct Calls<'a> {
    grammar: &'a Grammar,
    /// The rules that have not ended yet, each with the number of its symbols that are still to begin.
    open: Vec<(Symbol, usize)>,
    /// How many of the open rules have a function.
    depth: usize,
    lines: Vec<String>,
}

impl Calls<'_> {
    /// A group or a repetition is parsed within the function of its rule.
    fn has_function(&self, rule: Symbol) -> bool {
        self.grammar.kind(rule) != SymbolKind::Helper
    }

    fn say(&mut self, text: &str) {
        self.lines.push("  ".repeat(self.depth.min(DEEPEST_INDENT)) + text);
    }

    fn enter(&mut self, production: Production, next: Symbol) {
        let (grammar, rule) = (self.grammar, self.grammar.lhs(production));
        if self.has_function(rule) {
            let (name, next) = (grammar.name(rule), grammar.name(next));
            self.say(&format!("enter {name}   (next is {next}, so {})", words::production(grammar, production)));
            self.depth += 1;
        }
        self.open.push((rule, grammar.rhs(production).len()));
    }

    fn exit_finished(&mut self) {
        while let Some((rule, _)) = self.open.pop_if(|(_, left)| *left == 0) {
            if self.has_function(rule) {
                self.depth -= 1;
                self.say(&format!("exit {}", self.grammar.name(rule)));
            }
        }
    }
}

pub(super) fn lines(replay: &Replay<'_>) -> Vec<String> {
    let mut calls = Calls { grammar: replay.grammar, open: Vec::new(), depth: 0, lines: Vec::new() };
    for (action, position) in replay.moves() {
        calls.exit_finished();
        if let Some((_, left)) = calls.open.last_mut() {
            *left -= 1;
        }
        match action {
            Some(Move::Expand(production)) => calls.enter(production, replay.token(position)),
            _ => calls.say(&replay.describe(action, position)),
        }
    }
    calls.lines
}
