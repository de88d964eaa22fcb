//! The pairwise disjointness test of every rule, also where it passes.

use gramlens_analysis::ll::Disjointness;
use gramlens_analysis::{Facts, TokenSet};
use gramlens_grammar::{Grammar, Production, Symbol};
use gramlens_ide::words;
use serde_json::{Value, json};

use super::check_rows;
use crate::RequestError;
use crate::json::JsonDocument;
use crate::table::model::{Cell, Sheet, Table};
use crate::table::{check_size, listing};

/// A rule with more alternatives shows only the pairs that meet.
const MOST_SHOWN_IN_FULL: usize = 6;
const MOST_NAMED_RULES: usize = 30;

struct Pair {
    /// Indices of the rule's alternatives.
    of: [usize; 2],
    shared: TokenSet,
    shares_empty: bool,
}

impl Pair {
    fn meets(&self) -> bool {
        self.shares_empty || !self.shared.tokens().is_empty()
    }
}

pub struct Tests<'a> {
    facts: &'a Facts,
    rules: Vec<(Symbol, Disjointness, Vec<Pair>)>,
}

fn set(grammar: &Grammar, tokens: &TokenSet, with_empty: bool) -> String {
    if tokens.tokens().is_empty() && !with_empty {
        "∅".to_owned()
    } else {
        words::token_set(grammar, tokens.tokens(), with_empty, usize::MAX)
    }
}

impl<'a> Tests<'a> {
    pub fn new(facts: &'a Facts, only: Option<Symbol>) -> Result<Self, RequestError> {
        const ADVICE: &str = "choose one rule";
        let grammar = &*facts.grammar;
        let is_shown = |&rule: &Symbol| only.map_or(listing::is_shown_nonterminal(grammar, rule), |one| one == rule);
        let (mut rules, mut compared, mut entries) = (Vec::new(), 0, 0);
        for rule in grammar.nonterminals().filter(is_shown) {
            let test = Disjointness::of(facts, rule);
            let all = &test.alternatives;
            let may_meet = |&at: &usize| {
                all.len() <= MOST_SHOWN_IN_FULL || all[at].1.tokens().intersects(test.shared.tokens()) || all[at].2
            };
            let rivals: Vec<usize> = (0..all.len()).filter(may_meet).collect();
            compared += all.len() + rivals.len() * rivals.len().saturating_sub(1) / 2;
            check_rows(compared, ADVICE)?;
            let pair = |one: usize, other: usize| Pair {
                of: [one, other],
                shared: all[one].1.tokens().intersection(all[other].1.tokens()),
                shares_empty: all[one].2 && all[other].2,
            };
            let pairs = rivals
                .iter()
                .enumerate()
                .flat_map(|(at, &later)| rivals[..at].iter().map(move |&earlier| pair(earlier, later)));
            let pairs: Vec<Pair> = pairs.filter(|pair| all.len() <= MOST_SHOWN_IN_FULL || pair.meets()).collect();
            entries += all
                .iter()
                .map(|it| &it.1)
                .chain(pairs.iter().map(|it| &it.shared))
                .map(|set| set.tokens().len())
                .sum::<usize>();
            check_size(entries, ADVICE)?;
            rules.push((rule, test, pairs));
        }
        Ok(Self { facts, rules })
    }

    pub fn add_to(&self, sheet: &mut Sheet) {
        let grammar = &*self.facts.grammar;
        let first =
            |production: Production| format!("FIRST({})", words::symbols(grammar, grammar.shown_rhs(production)));
        let mut table =
            Table::new("disjointness", ["Nonterminal", "FIRST of each alternative", "Intersections", "Result"]);
        for (rule, test, pairs) in &self.rules {
            let all = &test.alternatives;
            let sets = all
                .iter()
                .map(|(one, tokens, is_nullable)| format!("{} = {}", first(*one), set(grammar, tokens, *is_nullable)));
            let meeting = |pair: &Pair| {
                let [one, other] = pair.of.map(|at| first(all[at].0));
                format!("{one} ∩ {other} = {}", set(grammar, &pair.shared, pair.shares_empty))
            };
            let mut lines: Vec<String> = pairs.iter().map(meeting).collect();
            if all.len() == 1 {
                lines.push("There is only one alternative.".to_owned());
            } else if all.len() > MOST_SHOWN_IN_FULL {
                lines.push(format!("All {}pairs are disjoint.", if pairs.is_empty() { "" } else { "other " }));
            }
            let with_follow = test.with_follow.as_ref().filter(|_| all.len() > 1);
            lines.extend(with_follow.map(|tokens| {
                format!("FOLLOW({}) ∩ FIRST of the others = {}", grammar.name(*rule), set(grammar, tokens, false))
            }));
            let result = match test.passes() {
                false => Cell::from("fails").conflict_if(true),
                true if with_follow.is_some_and(|it| !it.tokens().is_empty()) => {
                    Cell::from("passes, but meets FOLLOW").conflict_if(true)
                }
                true => "passes".into(),
            };
            table.push([
                grammar.name(*rule).into(),
                sets.collect::<Vec<_>>().join("\n").into(),
                lines.join("\n").into(),
                result,
            ]);
        }
        let named = |is_named: &dyn Fn(Symbol, &Disjointness) -> bool| {
            let rules = self.rules.iter().filter(|(rule, test, _)| is_named(*rule, test));
            Some(words::list(rules.map(|(rule, ..)| words::quoted(grammar, *rule)), "and", MOST_NAMED_RULES))
                .filter(|it| !it.is_empty())
        };
        let failing = named(&|_, test| !test.passes());
        sheet.heading(format!(
            "Pairwise disjointness test: {}",
            failing.map_or("it passes".to_owned(), |rules| format!("it fails for {rules}"))
        ));
        sheet.table(table);
        if let Some(rules) =
            named(&|_, test| test.passes() && test.with_follow.as_ref().is_some_and(|it| !it.tokens().is_empty()))
        {
            sheet.paragraph(format!(
                "An empty alternative is chosen on the tokens of FOLLOW. In {rules} one of those also begins another alternative, so the grammar is not LL(1)."
            ));
        }
        if let Some(rules) = named(&|rule, _| self.facts.left_recursion().is_recursive(rule)) {
            sheet.paragraph(format!(
                "The left recursion of {rules} rules out a top-down parser, whatever this test says."
            ));
        }
    }

    pub fn json(&self) -> JsonDocument {
        let grammar = &*self.facts.grammar;
        let names =
            |set: &TokenSet| words::shown_tokens(grammar, set.tokens()).map(|one| grammar.name(one)).collect::<Value>();
        let rule = |(rule, test, pairs): &(Symbol, Disjointness, Vec<Pair>)| {
            let all = &test.alternatives;
            let overlaps = pairs.iter().filter(|pair| pair.meets());
            json!({
                "nonterminal": grammar.name(*rule),
                "passes": test.passes(),
                "alternatives": Value::from_iter(all.iter().map(|(one, first, nullable)| json!({ "production": one.0, "first": names(first), "nullable": nullable }))),
                "overlaps": Value::from_iter(overlaps.map(|it| json!({ "productions": it.of.map(|at| all[at].0.0), "tokens": names(&it.shared), "empty": it.shares_empty }))),
                "follow_overlap": test.with_follow.as_ref().map(names),
            })
        };
        let mut document = JsonDocument::new();
        document.field("passes", self.rules.iter().all(|(_, test, _)| test.passes()));
        document.list("productions", listing::productions_json(grammar)).list("rules", self.rules.iter().map(rule));
        document
    }
}
