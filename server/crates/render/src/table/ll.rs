//! The LL(1) table.

use std::collections::BTreeMap;

use gramlens_analysis::Facts;
use gramlens_grammar::{Method, Production, Symbol};
use gramlens_ide::words;
use serde::Serialize;

use super::model::{Cell, Row, Sheet, Table};
use super::{Columns, Shape, check_size, listing};
use crate::RequestError;
use crate::json::JsonDocument;

/// With more tokens, a cell holds the numbers of its productions and not their text.
const MOST_COLUMNS_IN_WORDS: usize = 12;

pub(super) struct LlView<'a> {
    facts: &'a Facts,
    rules: Vec<Symbol>,
    tokens: Columns,
}

#[derive(Serialize)]
struct CellJson<'a> {
    nonterminal: &'a str,
    token: &'a str,
    productions: Vec<u32>,
}

impl<'a> LlView<'a> {
    pub fn new(facts: &'a Facts, only: Option<Symbol>, shape: Shape) -> Result<Self, RequestError> {
        let grammar = &*facts.grammar;
        let is_shown = |&rule: &Symbol| only.map_or(listing::is_shown_nonterminal(grammar, rule), |one| one == rule);
        let rules: Vec<Symbol> = grammar.nonterminals().filter(is_shown).collect();
        let view = Self { facts, rules, tokens: Columns::of_tokens(facts) };
        let entries = view.productions().map(|production| facts.ll_table().predict(production).len()).sum();
        check_size(shape.size(entries, view.rules.len(), view.tokens.len()), "choose the row of one rule")?;
        Ok(view)
    }

    pub fn productions(&self) -> impl Iterator<Item = Production> {
        self.rules.iter().flat_map(|&rule| self.facts.grammar.productions_of(rule)).copied()
    }

    /// The cells of a row that are not blank, by column.
    fn cells(&self, rule: Symbol) -> BTreeMap<usize, Vec<Production>> {
        let mut cells = BTreeMap::<usize, Vec<Production>>::new();
        for &production in self.facts.grammar.productions_of(rule) {
            for column in self.facts.ll_table().predict(production).iter().filter_map(|token| self.tokens.of(token)) {
                cells.entry(column).or_default().push(production);
            }
        }
        cells
    }

    pub fn json(&self) -> JsonDocument {
        let grammar = &*self.facts.grammar;
        let cells = self.rules.iter().flat_map(|&rule| {
            self.cells(rule).into_iter().map(move |(column, productions)| CellJson {
                nonterminal: grammar.name(rule),
                token: grammar.name(self.tokens.symbols[column]),
                productions: productions.iter().map(|production| production.0).collect(),
            })
        });
        let mut document = JsonDocument::new();
        document.field("method", Method::Ll1.name()).list("productions", listing::productions_json(grammar));
        document.list("cells", cells);
        document
    }

    pub fn add_to(&self, sheet: &mut Sheet, shape: Shape) {
        let conflicts = self.facts.ll_table().conflict_count();
        let verdict = if conflicts == 0 { "no conflicts".to_owned() } else { words::count(conflicts, "conflict") };
        sheet.heading(format!("LL(1) table: {verdict}"));
        sheet.table(if shape.is_grid(self.tokens.len()) { self.grid() } else { self.list() });
        if conflicts > 0 {
            sheet.paragraph("A cell with several productions is a conflict; `gramlens check` gives the causes.");
        }
    }

    fn cell(&self, productions: &[Production]) -> Cell {
        let in_words = self.tokens.len() <= MOST_COLUMNS_IN_WORDS;
        let spell =
            |&one: &Production| if in_words { words::production(&self.facts.grammar, one) } else { one.0.to_string() };
        let text = productions.iter().map(spell).collect::<Vec<_>>().join(if in_words { "\n" } else { "/" });
        Cell::from(text).conflict_if(productions.len() > 1)
    }

    fn grid(&self) -> Table {
        let grammar = &*self.facts.grammar;
        let mut table = Table::new("predictions", ["Nonterminal"].into_iter().chain(self.tokens.names(grammar)));
        for &rule in &self.rules {
            let cells = self.cells(rule).into_iter().map(|(column, productions)| (column + 1, self.cell(&productions)));
            table.rows.push(Row::sparse(cells.chain([(0, grammar.name(rule).into())]).collect()));
        }
        table
    }

    /// A row for each set of tokens that select the same productions.
    fn list(&self) -> Table {
        let grammar = &*self.facts.grammar;
        let mut table = Table::new("prediction-list", ["Nonterminal", "Production", "On"]);
        for &rule in &self.rules {
            let mut alike = BTreeMap::<Vec<Production>, Vec<Symbol>>::new();
            for (column, productions) in self.cells(rule) {
                alike.entry(productions).or_default().push(self.tokens.symbols[column]);
            }
            for (productions, tokens) in alike {
                let numbers: Vec<String> = productions.iter().map(|production| production.0.to_string()).collect();
                let chosen = Cell::from(numbers.join(" / ")).conflict_if(productions.len() > 1);
                table.push([grammar.name(rule).into(), chosen, words::names(grammar, tokens).into()]);
            }
        }
        table
    }
}
