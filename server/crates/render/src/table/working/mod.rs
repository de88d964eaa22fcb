//! How the sets, the tables and the rewrites are worked out by hand.

pub(super) mod cells;
pub(super) mod construction;
pub(super) mod disjointness;
pub(super) mod rewrite;
pub(super) mod rounds;

use gramlens_grammar::limits::Limit;
use serde_json::{Map, Value};

use super::model::Table;
use crate::RequestError;

const ROWS: Limit = Limit { what: "steps of the working", most: 100_000 };

fn check_rows(rows: usize, advice: &str) -> Result<(), RequestError> {
    ROWS.check(rows)
        .map_err(|limit| RequestError::Refused(format!("limit-exceeded: the result exceeds {limit}\nhelp: {advice}")))
}

/// An object for each row, with a field for each column.
pub(super) fn records(table: &Table) -> impl Iterator<Item = Map<String, Value>> {
    table.rows.iter().map(|row| {
        let cells = table.columns.iter().zip(row.cells(table.columns.len()));
        cells
            .map(|(column, cell)| (column.title.text.to_lowercase().replace(' ', "_"), cell.text.clone().into()))
            .collect()
    })
}
