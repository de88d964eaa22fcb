//! The conflicts on which a generator stops.

use gramlens_analysis::lr::{Conflict, LrTable};
use gramlens_grammar::{Family, Production};

use crate::{Document, words};

/// Any conflict under its own method stops the generator.
pub fn refuses_conflicts(document: &Document) -> bool {
    let expectation = &document.source.expectation;
    document.source.conventions.refusals.conflicts && expectation.shift_reduce.or(expectation.reduce_reduce).is_none()
}

/// The generator writes no parser for a table with this cell.
pub(crate) fn refuses_cell(document: &Document, table: &LrTable, cell: &Conflict) -> bool {
    refuses_conflicts(document) || unordered_reductions(document, table, cell).is_some()
}

/// Says which two productions of the cell have no order, where the generator needs one.
pub(crate) fn unordered_reductions(document: &Document, table: &LrTable, cell: &Conflict) -> Option<String> {
    if cell.shift || !document.source.conventions.refusals.unordered_reductions {
        return None;
    }
    let (grammar, origins) = (table.grammar(), &document.view(Family::Lr).origins);
    let place = |production: Production| {
        let at = origins.production(production).written_at;
        (document.source.imports.partition_point(|import| import.base <= at), at)
    };
    // The generator takes them by the names of their heads, and holds each against the earliest so far.
    let mut rivals = cell.reductions.to_vec();
    rivals.sort_by_key(|&production| grammar.name(grammar.lhs(production)));
    let mut best = rivals[0];
    for &other in &rivals[1..] {
        let fault = match (place(best), place(other)) {
            (one, another) if one == another => "are made from one alternative",
            (one, another) if one.0 != another.0 => "are written in different files",
            _ => {
                best = std::cmp::min_by_key(best, other, |&it| place(it));
                continue;
            }
        };
        let [one, another] = [best, other].map(|it| words::production(grammar, it));
        return Some(format!("`{one}` and `{another}` {fault}"));
    }
    None
}
