//! A parse table for the page, with the causes of its conflicts.

use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Family, Method};
use gramlens_ide::{Document, summary, words};
use serde::Serialize;

use super::causes::{self, Cause};
use super::limits::PageLimits;
use super::packing::{Packed, bits};
use crate::json::fingerprint;

/// A larger table is left out, and the page says so.
const MOST_LL_CELLS: usize = 20_000_000;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Table {
    pub method: &'static str,
    summary: String,
    grammar: usize,
    fingerprint: String,
    conflicts: usize,
    causes: Vec<Cause>,
    /// The causes that the file allows, or that are too many to list.
    unlisted_causes: usize,
    #[serde(flatten)]
    cells: Cells,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Cells {
    Ll {
        predict: Vec<String>,
        first: Vec<String>,
    },
    Lr {
        #[serde(flatten)]
        packed: Packed,
        picture: Option<String>,
    },
}

impl Table {
    /// `None` for a table that is too large. Of the page's grammars, LR has the first and LL has `ll_grammar`.
    pub fn new(
        document: &Document,
        method: Method,
        ll_grammar: usize,
        limits: &mut PageLimits<'_>,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let table = match method {
            Method::Ll1 => Self::ll(document, ll_grammar, limits, budget),
            _ => Self::lr(document, method, limits, budget),
        };
        match table {
            Err(Stop::OutOfSteps | Stop::Limit(_)) => Ok(None),
            Ok(_) | Err(Stop::Cancelled) => table,
        }
    }

    fn ll(document: &Document, index: usize, limits: &PageLimits<'_>, budget: &Budget) -> Result<Option<Self>, Stop> {
        let facts = &document.view(Family::Ll).facts;
        let grammar = &facts.grammar;
        if grammar.production_count() * grammar.terminal_count() > MOST_LL_CELLS {
            return Ok(None);
        }
        let table = facts.ll_table();
        let predict = grammar.productions().map(|one| bits(table.predict(one))).collect();
        let first = grammar.productions().map(|one| bits(facts.sets().first_of(grammar.rhs(one)).tokens())).collect();
        let summary = match table.conflict_count() {
            0 => "LL(1): no conflicts".to_owned(),
            count => format!("LL(1): {}", words::count(count, "conflict")),
        };
        let causes = causes::of_ll(document, limits, budget)?;
        Ok(Some(Self {
            method: Method::Ll1.name(),
            summary,
            grammar: index,
            fingerprint: fingerprint(grammar, None),
            conflicts: table.conflict_count(),
            unlisted_causes: 0,
            causes,
            cells: Cells::Ll { predict, first },
        }))
    }

    fn lr(
        document: &Document,
        method: Method,
        limits: &mut PageLimits<'_>,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let bounds = limits.bounds(method, budget);
        let table = document.view(Family::Lr).facts.lr_table(method, &bounds.building)?;
        if table.state_count() > bounds.most_states {
            return Ok(None);
        }
        let packed = Packed::new(table, budget)?;
        limits.spend(packed.size());
        let cells = Cells::Lr { packed, picture: limits.picture(table) };
        let (causes, count) = causes::of_lr(document, table, limits, bounds, budget)?;
        let conflicts = words::lr_conflicts(table.shift_reduce_count(), table.reduce_reduce_count());
        Ok(Some(Self {
            method: method.name(),
            summary: format!("{method}: {}, {conflicts}", words::count(summary::state_count(document, table), "state")),
            grammar: 0,
            fingerprint: fingerprint(table.grammar(), Some(table)),
            conflicts: table.conflict_count(),
            unlisted_causes: count - causes.len(),
            causes,
            cells,
        }))
    }
}
