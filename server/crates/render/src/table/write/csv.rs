//! The view's own table, and nothing around it.

use super::text::MARKS;
use crate::table::model::{Cell, Sheet};

pub(super) fn write(sheet: &Sheet) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    if let Some(table) = sheet.own_table() {
        for row in std::iter::once(&table.header()).chain(&table.rows) {
            writer.write_record(row.cells(table.columns.len()).map(spelled)).expect("all rows have one length");
        }
    }
    String::from_utf8(writer.into_inner().expect("a vector takes every write")).expect("the cells are UTF-8")
}

/// A leading apostrophe keeps a spreadsheet from running a text as a formula. A sign alone is none.
fn spelled(cell: &Cell) -> String {
    let text = cell.spelled(str::to_owned, MARKS);
    if text.len() > 1 && text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}
