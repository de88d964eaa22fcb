//! A whole LaTeX document, on paper as wide as its widest table.

use super::grid::{self, Grid};
use crate::latex::{escape, width};
use crate::table::model::{Block, Cell, Sheet, Table};

// Sizes are in points.
const CHARACTER_WIDTH: f64 = 5.25;
const COLUMN_PADDING: f64 = 13.0;
const MARGIN: f64 = 56.0;
const A4_WIDTH: f64 = 597.5;
/// TeX has no length above 16,383 points.
const WIDEST_PAPER: f64 = 14_000.0;
const LINES_ON_A_PAGE: usize = 40;
const PARAGRAPH_COLUMNS: usize = 100;

fn spelled(cell: &Cell) -> String {
    let text = cell.spelled(escape, ["\\underline{", "}"]);
    if cell.is_conflict { format!("\\fbox{{{text}}}") } else { text }
}

/// The lines of a tree, with its branches in signs that the font has.
fn plain_branches(line: &str) -> String {
    line.replace(['├', '└'], "+").replace('│', "|").replace('─', "-")
}

pub(super) fn write(sheet: &Sheet) -> String {
    let (mut body, mut widest) = (String::new(), 0.0f64);
    for block in &sheet.blocks {
        match block {
            Block::Heading(text) => body += &format!("\\subsection*{{\\texttt{{{}}}}}\n", escape(text)),
            Block::Paragraph(text) => {
                body.extend(grid::wrapped(text, PARAGRAPH_COLUMNS).into_iter().map(|line| escape(line) + "\n"));
            }
            Block::Lines(text) => {
                for line in text.lines().map(plain_branches) {
                    widest = widest.max(width(&line) as f64 * CHARACTER_WIDTH);
                    body += &format!("\\mbox{{{}}}\\par\n", escape(&line).replace(' ', "~"));
                }
            }
            Block::Table(table) => widest = widest.max(write_table(table, &mut body)),
        }
        body.push('\n');
    }
    let paper = (widest + 2.0 * MARGIN).clamp(A4_WIDTH, WIDEST_PAPER);
    format!(
        "\\documentclass{{article}}\n\\usepackage[paperwidth={paper:.0}pt,paperheight=297mm,margin={MARGIN}pt]{{geometry}}\n\
         \\usepackage{{longtable}}\n\\setlength{{\\parindent}}{{0pt}}\n\\setlength{{\\fboxsep}}{{1pt}}\n\
         \\renewcommand{{\\arraystretch}}{{1.15}}\n\
         \\begin{{document}}\n\\ttfamily\\raggedright\n\n{body}\\end{{document}}\n"
    )
}

fn groups_line(table: &Table) -> String {
    let groups = table.shown_groups().enumerate();
    let group = |(index, (title, length)): (usize, (&str, usize))| {
        format!("\\multicolumn{{{length}}}{{{}c|}}{{{title}}}", if index == 0 { "|" } else { "" })
    };
    groups.map(group).collect::<Vec<_>>().join(" & ") + " \\\\\n\\hline\n"
}

/// Returns its width.
fn write_table(table: &Table, out: &mut String) -> f64 {
    let grid = Grid::new(table, |cell| width(&cell.text) + usize::from(cell.is_conflict));
    let widths = || grid.widths.iter().map(|&width| width as f64 * CHARACTER_WIDTH);
    let columns: String = table.columns.iter().map(|one| if one.is_right_aligned { "r|" } else { "l|" }).collect();
    let is_long = grid.rows.iter().flat_map(grid::lines_across).count() > LINES_ON_A_PAGE;
    if is_long {
        // A row that is measured and not printed. Without it, the columns line up only after a second run of LaTeX.
        let measures: Vec<String> =
            widths().map(|width| format!("\\hspace*{{{}pt}}", width.min(WIDEST_PAPER).ceil())).collect();
        *out += &format!("\\begin{{longtable}}[l]{{|{columns}}}\n{} \\kill\n\\hline\n", measures.join(" & "));
    } else {
        *out += &format!("\\medskip\\begin{{tabular}}{{|{columns}}}\n\\hline\n");
    }
    out.extend((!table.groups.is_empty()).then(|| groups_line(table)));
    for (index, row) in grid.rows.iter().enumerate() {
        for line in grid::lines_across(row) {
            *out += &line.map(|cell| cell.map(spelled).unwrap_or_default()).collect::<Vec<_>>().join(" & ");
            *out += " \\\\\n";
        }
        *out += if index == 0 && is_long { "\\hline\n\\endhead\n" } else { "\\hline\n" };
    }
    *out += if is_long { "\\end{longtable}\n" } else { "\\end{tabular}\\medskip\n" };
    widths().map(|width| width + COLUMN_PADDING).sum()
}
