//! A TikZ picture for `\input`, with the layout that the SVG has. It shrinks to the width of the line.

use gramlens_grammar::limits::Limit;

use super::short;
use crate::diagram::layout::Point;
use crate::diagram::palette::Paint;
use crate::diagram::scene::{Anchor, FONT_SIZE, Label, Mark, Pen, Scene};

/// At this scale the 10-point typewriter font is a little narrower than the layout allows for.
const POINTS_PER_PIXEL: f64 = 0.72;
/// TeX has no length above 16,383 points.
const EXTENT: Limit = Limit { what: "points across a TikZ picture", most: 16_000 };

pub fn write(scene: &Scene) -> Result<String, Limit> {
    EXTENT.check((scene.bounds.width.max(scene.bounds.height) * POINTS_PER_PIXEL) as usize)?;
    let mut tikz = "% Needs \\usepackage{tikz}.\n\
                    \\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n"
        .to_owned();
    tikz += &format!(
        "\\begin{{tikzpicture}}[x={POINTS_PER_PIXEL}pt, y=-{POINTS_PER_PIXEL}pt, >=latex, inner sep=0pt, \
         font=\\fontsize{{10}}{{12}}\\ttfamily]\n"
    );
    for paint in Paint::ALL {
        tikz += &format!("\\definecolor{{{}}}{{HTML}}{{{}}}\n", paint.name(), paint.hex()[1..].to_uppercase());
    }
    for mark in scene.groups.iter().flat_map(|group| &group.marks) {
        tikz += &(command(mark) + ";\n");
    }
    Ok(tikz + "\\end{tikzpicture}}\n")
}

fn place(point: Point) -> String {
    format!("({},{})", short(point.x), short(point.y))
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
            let [from, to] = [(rect.x, rect.y), (rect.right(), rect.bottom())].map(|(x, y)| place(Point { x, y }));
            format!("\\path[{}] {from} rectangle {to}", options.into_iter().flatten().collect::<Vec<_>>().join(", "))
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
    let text = escape(&label.text);
    // The standard typewriter font has no bold, so the text is struck twice.
    let text = if label.is_bold { format!("\\rlap{{\\kern.3pt {text}}}{text}") } else { text };
    format!("\\node[anchor={anchor}, text={}{scale}] at {} {{{text}}}", label.paint.name(), place(label.at))
}

fn escape(text: &str) -> String {
    text.to_owned()
}
