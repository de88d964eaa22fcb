//! SVG with presentation attributes only, which every viewer and slide program takes. The classes are for the workbench.

use html_escape::encode_text;

use super::short;
use crate::diagram::layout::{Point, Rect};
use crate::diagram::palette::Paint;
use crate::diagram::scene::{Anchor, FONT_SIZE, Label, Mark, Pen, Scene};

pub const FONTS: &str = "'DejaVu Sans Mono', Menlo, Consolas, 'Liberation Mono', monospace";
const CORNER: f64 = 8.0;
const ARROW_LENGTH: f64 = 9.0;

pub fn write(scene: &Scene) -> String {
    let Rect { x, y, width, height } = scene.bounds;
    let (x, y, width, height) = (x.floor(), y.floor(), width.ceil(), height.ceil());
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"{x} {y} {width} {height}\" font-family=\"{FONTS}\" font-size=\"{FONT_SIZE}\" xml:space=\"preserve\">\n\
         <title>{}</title>\n",
        encode_text(&scene.title)
    );
    let rect = Rect { x, y, width, height };
    svg += &(element(&Mark::Rect { rect, radius: 0.0, fill: Some(Paint::Paper), pen: None }) + "\n");
    for group in &scene.groups {
        let marks: String = group.marks.iter().map(element).collect();
        svg += &format!("<g class=\"{}\" data-key=\"{}\">{marks}</g>\n", group.class, group.key);
    }
    svg + "</svg>\n"
}

fn painted(fill: Option<Paint>, pen: Option<Pen>) -> String {
    let classes =
        [fill.map(|fill| format!("fill-{}", fill.name())), pen.map(|pen| format!("stroke-{}", pen.paint.name()))];
    let classes = classes.into_iter().flatten().collect::<Vec<_>>().join(" ");
    let mut attributes = format!("class=\"{classes}\" fill=\"{}\"", fill.map_or("none", Paint::hex));
    if let Some(pen) = pen {
        attributes += &format!(" stroke=\"{}\" stroke-width=\"{}\"", pen.paint.hex(), pen.width);
        attributes += if pen.is_dashed { " stroke-dasharray=\"5 3\"" } else { "" };
    }
    attributes
}

fn element(mark: &Mark) -> String {
    match mark {
        Mark::Rect { rect, radius, fill, pen } => {
            let [x, y, width, height, radius] = [rect.x, rect.y, rect.width, rect.height, *radius].map(short);
            let corners = if radius > 0.0 { format!(" rx=\"{radius}\"") } else { String::new() };
            format!(
                "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\"{corners} {}/>",
                painted(*fill, *pen)
            )
        }
        Mark::Line { points, pen, has_arrow } => line(points.clone(), *pen, *has_arrow),
        Mark::Text(label) => text(label),
    }
}

fn text(label: &Label) -> String {
    let mut attributes = painted(Some(label.paint), None);
    attributes += match label.anchor {
        Anchor::Start => "",
        Anchor::Middle => " text-anchor=\"middle\"",
        Anchor::End => " text-anchor=\"end\"",
    };
    attributes += if label.is_bold { " font-weight=\"bold\"" } else { "" };
    if label.size != FONT_SIZE {
        attributes += &format!(" font-size=\"{}\"", label.size);
    }
    let (x, y) = (short(label.at.x), short(label.at.y));
    format!("<text x=\"{x}\" y=\"{y}\" {attributes}>{}</text>", encode_text(&label.text))
}

fn pair(point: Point) -> String {
    format!("{} {}", short(point.x), short(point.y))
}

fn line(mut points: Vec<Point>, pen: Pen, has_arrow: bool) -> String {
    points.dedup();
    let [first, .., _] = points[..] else { return String::new() };
    let (last, mut head) = (points.len() - 1, String::new());
    if has_arrow {
        let (tip, before) = (points[last], points[last - 1]);
        let base = tip.towards(before, ARROW_LENGTH + pen.width - 1.0);
        let wing = |side: f64| Point { x: base.x + (tip.y - base.y) * side, y: base.y - (tip.x - base.x) * side };
        let outline = [tip, wing(0.42), wing(-0.42)].map(pair).join("L");
        head = format!("<path d=\"M{outline}Z\" {}/>", painted(Some(pen.paint), None));
        points[last] = tip.towards(before, (ARROW_LENGTH - 1.0).min(tip.distance(before)));
    }
    let mut path = format!("M{}", pair(first));
    for [before, corner, after] in points.array_windows().copied() {
        let radius = CORNER.min(before.distance(corner) / 2.0).min(corner.distance(after) / 2.0);
        let [entry, exit] = [before, after].map(|end| pair(corner.towards(end, radius)));
        path += &format!("L{entry}Q{} {exit}", pair(corner));
    }
    format!("<path d=\"{path}L{}\" {}/>{head}", pair(points[last]), painted(None, Some(pen)))
}
