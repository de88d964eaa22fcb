//! HTML, as a fragment or as a page.

use std::fmt::Write;

use crate::table::model::{Block, Cell, Sheet, Table};

const STYLE: &str = include_str!("page.css");

pub(super) fn page(sheet: &Sheet, title: &str) -> String {
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n\
         <title>{}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n{}</body>\n</html>\n",
        escape(&Cell::from(title).text),
        fragment(sheet)
    )
}

pub(in crate::table) fn fragment(sheet: &Sheet) -> String {
    let block = |block: &Block| match block {
        Block::Heading(text) => format!("<h2>{}</h2>\n", escape(text)),
        Block::Paragraph(text) => format!("<p>{}</p>\n", escape(text)),
        Block::Lines(text) => format!("<pre>{}</pre>\n", escape(text)),
        Block::Table(table) => write_table(table),
    };
    sheet.blocks.iter().map(block).collect()
}

fn escape(text: &str) -> String {
    html_escape::encode_text(text).into_owned()
}

fn write_cell(out: &mut String, tag: &str, cell: &Cell, is_right_aligned: bool) {
    let class = match (cell.is_conflict, is_right_aligned) {
        (true, _) => " class=\"conflict\"",
        (false, true) => " class=\"right\"",
        (false, false) => "",
    };
    let text = cell.spelled(|text| escape(text).replace('\n', "<br/>"), ["<mark>", "</mark>"]);
    out.extend(["<", tag, class, ">", &text, "</", tag, ">"]);
}

fn write_table(table: &Table) -> String {
    let mut out = format!("<table class=\"{}\">\n<thead>\n", table.class);
    if !table.groups.is_empty() {
        out.push_str("<tr>");
        for (title, length) in table.shown_groups() {
            let _ = write!(out, "<th colspan=\"{length}\">{title}</th>");
        }
        out.push_str("</tr>\n");
    }
    out.push_str("<tr>");
    table.columns.iter().for_each(|column| write_cell(&mut out, "th", &column.title, column.is_right_aligned));
    out.push_str("</tr>\n</thead>\n<tbody>\n");
    for row in &table.rows {
        out.push_str("<tr>");
        for (cell, column) in row.cells(table.columns.len()).zip(&table.columns) {
            write_cell(&mut out, "td", cell, column.is_right_aligned);
        }
        out.push_str("</tr>\n");
    }
    out + "</tbody>\n</table>\n"
}
