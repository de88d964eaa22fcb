//! A recursive-descent parser, in no language yet.

use std::collections::VecDeque;

use gramlens_analysis::Facts;
use gramlens_analysis::parse::is_typable;
use gramlens_grammar::{Grammar, Production, Symbol, SymbolKind};
use gramlens_ide::words;
use gramlens_lexer::Vocabulary;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::RequestError;
use crate::table::TABLE_ENTRIES;

/// A group that lies deeper in others gets a function of its own, since compilers limit nesting.
const DEEPEST_INLINING: usize = 6;

pub(super) type Block = Vec<Statement>;

pub(super) enum Statement {
    /// Reads one of these tokens.
    Expect(Vec<Symbol>),
    Call(Symbol),
    /// Puts `ε` into the tree.
    Empty,
    Fail,
    /// The first block whose tokens hold the next one, or else the last.
    Choose(Vec<(Vec<Symbol>, Block)>, Block),
    While(Vec<Symbol>, Block),
    Comment(String),
}

pub(super) struct Function {
    pub rule: Symbol,
    /// It makes a node of the tree; a group's function only adds to its caller's.
    pub has_node: bool,
    pub body: Block,
}

pub(super) struct Program<'a> {
    pub facts: &'a Facts,
    /// The start's comes first.
    pub functions: Vec<Function>,
    /// Every nonterminal that it parses, with a function or in place.
    pub rules: Vec<Symbol>,
    pub names: FxHashMap<Symbol, String>,
    /// By token.
    pub words: Vec<String>,
    /// The other words that are taken for a token, such as `+` for `'+'`.
    pub aliases: Vec<(String, Symbol)>,
    /// By symbol: some input derives from it.
    derives: Vec<bool>,
    /// The rules that are called, and have no function yet.
    wanted: VecDeque<Symbol>,
    /// How many functions have asked for each name.
    taken_names: FxHashMap<String, usize>,
    tested_tokens: usize,
}

/// Each token as a word of the input, which white space would split. A name without any keeps its word.
fn token_words(grammar: &Grammar) -> Vec<String> {
    let mut taken: FxHashSet<String> = grammar.terminals().map(|token| grammar.name(token).to_owned()).collect();
    let word = |name: &str| {
        let joined = name.replace(char::is_whitespace, "_");
        let mut candidates = std::iter::once(joined.clone()).chain((2..).map(|number| format!("{joined}_{number}")));
        candidates.find(|word| word == name || taken.insert(word.clone())).unwrap_or(joined)
    };
    grammar.terminals().map(|token| grammar.name(token)).map(word).collect()
}

fn identifier(name: &str) -> String {
    let name = name.replace('\'', " prime");
    let parts = name.split(|character: char| !character.is_ascii_alphanumeric()).filter(|part| !part.is_empty());
    parts.collect::<Vec<_>>().join("_")
}

impl<'a> Program<'a> {
    pub fn new(facts: &'a Facts, vocabulary: &Vocabulary) -> Result<Self, RequestError> {
        let (grammar, start) = (&*facts.grammar, facts.grammar.starts()[0]);
        let derives = grammar.deriving(|token| is_typable(grammar, token));
        if !derives[start.index()] {
            return Err(RequestError::Refused(format!("{} derives no sentence", words::quoted(grammar, start))));
        }
        let words = token_words(grammar);
        let own_words: FxHashSet<&str> = words.iter().map(String::as_str).collect();
        let is_alias = |text: &str| !own_words.contains(text) && !text.contains(char::is_whitespace);
        let aliases = vocabulary.spellings.iter().filter(|(text, _)| is_alias(text));
        let aliases = aliases.map(|(text, &token)| (text.clone(), token)).collect();
        let (functions, rules, names, wanted, taken_names) = Default::default();
        let mut program =
            Self { facts, functions, rules, names, words, aliases, derives, wanted, taken_names, tested_tokens: 0 };
        program.call(start);
        while let Some(rule) = program.wanted.pop_front() {
            let function = Function { rule, has_node: !program.is_helper(rule), body: program.rule(rule, 0) };
            program.functions.push(function);
            let refusal =
                |limit| RequestError::Refused(format!("limit-exceeded: the parser's lookahead tests exceed {limit}"));
            TABLE_ENTRIES.check(program.tested_tokens).map_err(refusal)?;
        }
        program.functions[1..].sort_by_key(|function| function.rule);
        Ok(program)
    }

    pub fn grammar(&self) -> &'a Grammar {
        &self.facts.grammar
    }

    fn is_helper(&self, rule: Symbol) -> bool {
        self.grammar().kind(rule) == SymbolKind::Helper
    }

    /// Other rules use it in more than one place.
    fn is_shared(&self, rule: Symbol) -> bool {
        let (grammar, uses) = (self.grammar(), self.facts.occurrences()[rule.index()].iter());
        uses.filter(|&&item| grammar.head_of(item) != rule).nth(1).is_some()
    }

    /// The rule's productions that some input uses.
    pub fn productions(&self, rule: Symbol) -> Vec<Production> {
        let derives = |&one: &Production| self.grammar().rhs(one).iter().all(|symbol| self.derives[symbol.index()]);
        self.grammar().productions_of(rule).iter().copied().filter(derives).collect()
    }

    fn call(&mut self, rule: Symbol) -> Statement {
        if !self.names.contains_key(&rule) {
            let name = if self.is_helper(rule) { "group".to_owned() } else { identifier(self.grammar().name(rule)) };
            let name = format!("parse_{}", if name.is_empty() { "rule" } else { &name });
            let count = self.taken_names.entry(name.clone()).or_default();
            *count += 1;
            // No other name has two underscores in a row.
            self.names.insert(rule, if *count == 1 { name } else { format!("{name}__{count}") });
            self.wanted.push_back(rule);
        }
        Statement::Call(rule)
    }

    fn sequence(&mut self, symbols: &[Symbol], depth: usize) -> Block {
        let grammar = self.grammar();
        let mut block = Block::new();
        for &symbol in symbols {
            match grammar.kind(symbol) {
                SymbolKind::MidRule => {}
                _ if grammar.is_terminal(symbol) => block.push(Statement::Expect(vec![symbol])),
                SymbolKind::Helper if depth < DEEPEST_INLINING && !self.is_shared(symbol) => {
                    block.extend(self.rule(symbol, depth + 1));
                }
                _ => block.push(self.call(symbol)),
            }
        }
        block
    }

    fn first(&mut self, symbols: &[Symbol]) -> Vec<Symbol> {
        let first: Vec<Symbol> =
            words::shown_tokens(self.grammar(), self.facts.sets().first_of(symbols).tokens()).collect();
        self.tested_tokens += first.len();
        first
    }

    /// One of these strings, or with none of their first tokens ahead, `otherwise`.
    fn choice(&mut self, bodies: &[&[Symbol]], otherwise: Option<Block>, depth: usize) -> Block {
        let are_tokens = bodies.iter().all(|body| matches!(body, [only] if self.grammar().is_terminal(*only)));
        let branches = match (bodies, &otherwise) {
            ([], _) => return otherwise.unwrap_or_default(),
            ([only], None) => return self.sequence(only, depth),
            (_, None) if are_tokens => return vec![Statement::Expect(bodies.concat())],
            _ if are_tokens => vec![(bodies.concat(), vec![Statement::Expect(bodies.concat())])],
            _ => bodies.iter().map(|body| (self.first(body), self.sequence(body, depth))).collect(),
        };
        vec![Statement::Choose(branches, otherwise.unwrap_or_else(|| vec![Statement::Fail]))]
    }

    /// The items of a repetition, `list → x list | ε`.
    fn repeated(&self, rule: Symbol, bodies: &[&'a [Symbol]]) -> Option<Vec<&'a [Symbol]>> {
        let items = bodies.iter().map(|&body| body.strip_suffix(&[rule]));
        items.collect::<Option<Vec<_>>>().filter(|items| self.is_helper(rule) && !items.is_empty())
    }

    fn rule(&mut self, rule: Symbol, depth: usize) -> Block {
        let (grammar, sets) = (self.grammar(), self.facts.sets());
        self.rules.push(rule);
        let bodies = self.productions(rule).into_iter().map(|production| grammar.rhs(production));
        let (empty, bodies): (Vec<&[Symbol]>, Vec<&[Symbol]>) = bodies.partition(|body| sets.are_nullable(body));
        let mut block = Block::new();
        let contested = self.facts.ll_table().contested(grammar, rule);
        if !contested.is_empty() {
            let tokens = words::list(contested.iter().map(|token| grammar.name(token).to_owned()), "or", 10);
            let comment = format!("{tokens} could also belong to an enclosing rule: it binds to the nearest, here.");
            block.push(Statement::Comment(comment));
        }
        if let Some(items) = self.repeated(rule, &bodies) {
            // Only end markers come after an end marker, so going round for one gains nothing, and would never stop.
            let first = items.iter().flat_map(|item| self.first(item)).filter(|&token| token != Symbol::END);
            let (first, body): (Vec<Symbol>, _) = (first.collect(), self.choice(&items, None, depth));
            block.extend((!first.is_empty()).then_some(Statement::While(first, body)));
            return block;
        }
        let otherwise = empty.first().map(|&body| match self.sequence(body, depth) {
            nothing if nothing.is_empty() && !self.is_helper(rule) => vec![Statement::Empty],
            statements => statements,
        });
        block.extend(self.choice(&bodies, otherwise, depth));
        block
    }
}
