//! A whole LaTeX document, on paper as wide as its widest table.

use std::fmt::Write;

use super::grid::{self, Grid};
use crate::table::model::{Block, Cell, Sheet, Table};

/// Sizes in points. Beyond the last, TeX cannot count.
const CHARACTER_WIDTH: f64 = 5.25;
const COLUMN_PADDING: f64 = 13.0;
const MARGIN: f64 = 56.0;
const A4_WIDTH: f64 = 597.5;
const WIDEST_PAPER: f64 = 14_000.0;
const LINES_ON_A_PAGE: usize = 40;

const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "mathit{o}",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "varphi",
    "chi",
    "psi",
    "omega",
];
const GREEK_CAPITALS: [&str; 25] = [
    "mathrm{A}",
    "mathrm{B}",
    "Gamma",
    "Delta",
    "mathrm{E}",
    "mathrm{Z}",
    "mathrm{H}",
    "Theta",
    "mathrm{I}",
    "mathrm{K}",
    "Lambda",
    "mathrm{M}",
    "mathrm{N}",
    "Xi",
    "mathrm{O}",
    "Pi",
    "mathrm{P}",
    "Sigma",
    "Sigma",
    "mathrm{T}",
    "Upsilon",
    "Phi",
    "mathrm{X}",
    "Psi",
    "Omega",
];
const SIGNS: [(char, &str); 22] = [
    ('→', "rightarrow"),
    ('←', "leftarrow"),
    ('↔', "leftrightarrow"),
    ('⇒', "Rightarrow"),
    ('•', "bullet"),
    ('·', "cdot"),
    ('…', "ldots"),
    ('⟨', "langle"),
    ('⟩', "rangle"),
    ('×', "times"),
    ('÷', "div"),
    ('≤', "leq"),
    ('≥', "geq"),
    ('≠', "neq"),
    ('¬', "neg"),
    ('∧', "wedge"),
    ('∨', "vee"),
    ('∪', "cup"),
    ('∩', "cap"),
    ('∈', "in"),
    ('∀', "forall"),
    ('∃', "exists"),
];

/// A Greek letter loses its accent.
fn math_name(character: char) -> Option<&'static str> {
    if character.is_ascii() {
        return None;
    }
    let mut accents = "άέήίόύώΆΈΉΊΌΎΏ".chars().zip("αεηιουωΑΕΗΙΟΥΩ".chars());
    let character = accents.find(|&(accented, _)| accented == character).map_or(character, |(_, plain)| plain);
    match character {
        'α'..='ω' => Some(GREEK[character as usize - 'α' as usize]),
        'Α'..='Ω' => Some(GREEK_CAPITALS[character as usize - 'Α' as usize]),
        _ => SIGNS.iter().find(|&&(sign, _)| sign == character).map(|&(_, name)| name),
    }
}

/// The accented letters that LaTeX sets with no package.
fn is_set_as_it_is(character: char) -> bool {
    character.is_ascii_graphic() || matches!(character, ' ' | 'À'..='ÿ') && !"ÐÞðþ".contains(character)
}

pub fn has_glyph(character: char) -> bool {
    is_set_as_it_is(character) || math_name(character).is_some() || matches!(character, '₀'..='₉')
}

/// Text for a typewriter font that pdfLaTeX takes with no package. What has no glyph there is given as `[U+4E2D]`.
pub fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        let _ = match (character, math_name(character)) {
            (_, Some(name)) => write!(out, "\\ensuremath{{\\{name}}}"),
            ('#' | '%' | '&', _) => write!(out, "\\{character}"),
            ('\\' | '{' | '}' | '_' | '^' | '~' | '$', _) => write!(out, "{{\\char{}}}", character as u32),
            // In braces, these make no ligature and are no argument of a line break before them.
            ('[' | ']' | '*' | '`' | '-', _) => write!(out, "{{{character}}}"),
            ('₀'..='₉', _) => write!(out, "\\ensuremath{{_{}}}", character as u32 - '₀' as u32),
            _ if is_set_as_it_is(character) => write!(out, "{character}"),
            _ => write!(out, "{{[}}U+{:04X}{{]}}", character as u32),
        };
    }
    out
}

/// In characters of the typewriter font.
fn width(text: &str) -> usize {
    let one = |c: char| {
        if math_name(c).is_some() {
            2
        } else if has_glyph(c) {
            1
        } else {
            "[U+0000]".len()
        }
    };
    text.chars().map(one).sum()
}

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
            Block::Paragraph(text) => grid::wrapped(text, 100).iter().for_each(|line| body += &(escape(line) + "\n")),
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
    let groups = table.groups.iter().filter(|&&(_, length)| length > 0).enumerate();
    let group = |(index, &(title, length)): (usize, &(&str, usize))| {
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
