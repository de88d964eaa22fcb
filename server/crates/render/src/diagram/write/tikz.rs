//! A LaTeX document of one TikZ picture, with the layout that the SVG has, on a page of that size.

use gramlens_grammar::limits::Limit;

use super::short;
use crate::diagram::figure::Figure;
use crate::diagram::layout::{Point, Rect};
use crate::diagram::palette::Paint;
use crate::diagram::scene::{Anchor, FONT_SIZE, Label, Mark, Pen, Scene};
use crate::latex;

/// At this scale the 10-point typewriter font is a little narrower than the layout allows for.
const POINTS_PER_PIXEL: f64 = 0.72;
/// TeX has no length above 16,383 points.
const EXTENT: Limit = Limit { what: "points across a TikZ picture", most: 16_000 };

/// Must come before the layout, since a code takes more room than its character. Returns a note if there are any.
pub fn replace_missing_glyphs(figure: &mut Figure) -> Option<String> {
    let mut missing = None;
    let mut spelled = |character: char| {
        if latex::has_glyph(character) {
            return character.to_string();
        }
        missing.get_or_insert(character);
        format!("[U+{:04X}]", character as u32)
    };
    figure.map_text(|text| text.chars().map(&mut spelled).collect());
    missing.map(|one| format!("Characters that pdfLaTeX lacks, such as {one}, are written as codes; SVG keeps them."))
}

pub fn write(scene: &Scene) -> Result<String, Limit> {
    let [width, height] = [scene.bounds.width, scene.bounds.height].map(|length| (length * POINTS_PER_PIXEL).ceil());
    EXTENT.check(width.max(height) as usize)?;
    let mut tikz = format!(
        "\\documentclass{{article}}\n\\usepackage[paperwidth={}pt,paperheight={}pt,margin=1pt]{{geometry}}\n\
         \\usepackage{{tikz}}\n\\pagestyle{{empty}}\n\\begin{{document}}\n\\noindent\n",
        width + 4.0,
        height + 4.0
    );
    tikz += &format!(
        "\\begin{{tikzpicture}}[x={POINTS_PER_PIXEL}pt, y=-{POINTS_PER_PIXEL}pt, >=latex, inner sep=0pt, \
         font=\\fontsize{{10}}{{12}}\\ttfamily\\frenchspacing]\n"
    );
    for paint in Paint::ALL {
        tikz += &format!("\\definecolor{{{}}}{{HTML}}{{{}}}\n", paint.name(), paint.hex()[1..].to_uppercase());
    }
    tikz += &format!("\\useasboundingbox {};\n", rectangle(scene.bounds));
    for mark in scene.groups.iter().flat_map(|group| &group.marks) {
        tikz += &(command(mark) + ";\n");
    }
    Ok(tikz + "\\end{tikzpicture}\n\\end{document}\n")
}

fn place(point: Point) -> String {
    format!("({},{})", short(point.x), short(point.y))
}

fn rectangle(rect: Rect) -> String {
    [(rect.x, rect.y), (rect.right(), rect.bottom())].map(|(x, y)| place(Point { x, y })).join(" rectangle ")
}

fn stroke(pen: Pen) -> String {
    let dashes = if pen.is_dashed { ", dashed" } else { "" };
    format!("draw={}, line width={}pt{dashes}", pen.paint.name(), short(pen.width * POINTS_PER_PIXEL))
}

fn command(mark: &Mark) -> String {
    match mark {
        Mark::Rect { rect, radius, fill, pen } => {
            let corners = (*radius > 0.0).then(|| format!("rounded corners={}pt", (radius * POINTS_PER_PIXEL).floor()));
            let options = [fill.map(|fill| format!("fill={}", fill.name())), pen.map(stroke), corners];
            format!("\\path[{}] {}", options.into_iter().flatten().collect::<Vec<_>>().join(", "), rectangle(*rect))
        }
        Mark::Line { points, pen, has_arrow } => {
            let points: Vec<String> = points.iter().copied().map(place).collect();
            format!("\\path[{}{}] {}", stroke(*pen), if *has_arrow { ", ->" } else { "" }, points.join(" -- "))
        }
        Mark::Text(label) => node(label),
    }
}

fn node(label: &Label) -> String {
    let anchor = match label.anchor {
        Anchor::Start => "base west",
        Anchor::Middle => "base",
        Anchor::End => "base east",
    };
    let scale = if label.size == FONT_SIZE { String::new() } else { format!(", scale={:.2}", label.size / FONT_SIZE) };
    let text = latex::escape(&label.text);
    // The standard typewriter font has no bold, so the text is struck twice.
    let text = if label.is_bold { format!("\\rlap{{\\kern.3pt {text}}}{text}") } else { text };
    format!("\\node[anchor={anchor}, text={}{scale}] at {} {{{text}}}", label.paint.name(), place(label.at))
}
