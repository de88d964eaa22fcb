//! A figure as boxes, lines and text at fixed places, so that SVG and TikZ give the same picture.

use gramlens_grammar::limits::Limit;

use super::figure::{Edge, Figure, Node, Part, Shape, Stroke};
use super::layout::{self, Layout, Point, Rect, Route, Size};
use super::palette::Paint;
use super::text;

pub const FONT_SIZE: f64 = 13.0;
const TITLE_SIZE: f64 = 15.0;
const CAPTION_SIZE: f64 = 11.0;
const LINE: f64 = 18.0;
const HEADING: f64 = 24.0;
const PADDING: f64 = 10.0;
/// Above and below each part of a state.
const PART_PADDING: f64 = 4.0;
const COLUMN_GAP: f64 = 14.0;
const MARGIN: f64 = 16.0;
const HEADING_COLUMNS: usize = 48;
const LEAST_CAPTION_WIDTH: f64 = 420.0;

#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub paint: Paint,
    pub width: f64,
    pub is_dashed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Debug)]
pub struct Label {
    /// On the baseline.
    pub at: Point,
    pub text: String,
    pub anchor: Anchor,
    pub size: f64,
    pub paint: Paint,
    pub is_bold: bool,
}

#[derive(Clone, Debug)]
pub enum Mark {
    Rect { rect: Rect, radius: f64, fill: Option<Paint>, pen: Option<Pen> },
    Line { points: Vec<Point>, pen: Pen, has_arrow: bool },
    Text(Label),
}

/// The marks of one node, one edge or the captions.
#[derive(Debug)]
pub struct Group {
    pub class: &'static str,
    /// The key of a node, or those of an edge's ends.
    pub key: String,
    pub marks: Vec<Mark>,
}

#[derive(Debug)]
pub struct Scene {
    pub title: String,
    pub bounds: Rect,
    pub groups: Vec<Group>,
}

impl Label {
    /// Text whose line has its middle at `at`.
    fn new(at: Point, text: &str, anchor: Anchor) -> Self {
        let at = Point { y: at.y + FONT_SIZE * 0.35, ..at };
        Self { at, text: text.to_owned(), anchor, size: FONT_SIZE, paint: Paint::Ink, is_bold: false }
    }
}

impl Scene {
    pub fn new(figure: &Figure) -> Result<Self, Limit> {
        let headings: Vec<_> = figure.trees.iter().map(|tree| text::wrap(&tree.heading, HEADING_COLUMNS, "")).collect();
        let layout = arrange(figure, &headings)?;
        let key = |edge: &Edge| format!("{} {}", figure.nodes[edge.from].key, figure.nodes[edge.to].key);
        let edges = || figure.edges.iter().zip(&layout.routes);
        // The dot of a conflict stands among the leaves, but is no child.
        let is_dot = |node: &Node| node.shape == Shape::Bare && node.is_conflicting;
        let drawn = edges().filter(|(edge, _)| !is_dot(&figure.nodes[edge.to]));
        let lines = drawn.map(|(edge, route)| ("edge", key(edge), vec![line(edge, route, !figure.is_forest())]));
        let labels = edges().filter_map(|(edge, route)| Some(("label", key(edge), edge_label(edge, route.label?))));
        let nodes =
            figure.nodes.iter().zip(&layout.nodes).map(|(node, &at)| ("node", node.key.clone(), marks(node, at)));
        let groups = lines.chain(labels).chain(nodes).map(|(class, key, marks)| Group { class, key, marks });
        let mut scene = Self { title: text::visible(&figure.title), bounds: layout.bounds(), groups: groups.collect() };

        let mut captions = Vec::new();
        for (lines, rect) in headings.iter().zip(&layout.headings) {
            for (index, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_empty()) {
                let at = Point { x: rect.centre().x, y: rect.y + (index as f64 + 0.5) * LINE };
                captions.push(Label { is_bold: true, ..Label::new(at, line, Anchor::Middle) });
            }
        }
        scene.add_captions(figure, captions);
        scene.bounds = scene.bounds.shrunk(-MARGIN);
        Ok(scene)
    }

    /// The title goes above the picture, and the caption below it.
    fn add_captions(&mut self, figure: &Figure, mut labels: Vec<Label>) {
        let (picture, width) = (self.bounds, self.bounds.width.max(LEAST_CAPTION_WIDTH));
        let mut add = |line: &str, y: f64, size: f64, paint: Paint| {
            let taken = Rect { x: picture.x, y: y - LINE / 2.0, width: text::width(line, size), height: LINE };
            self.bounds = self.bounds.union(taken);
            let label = Label::new(Point { x: picture.x, y }, line, Anchor::Start);
            labels.push(Label { size, paint, is_bold: size == TITLE_SIZE, ..label });
        };
        let title = text::wrap(&figure.title, text::columns_within(width, TITLE_SIZE).max(64), "");
        for (index, line) in title.iter().rev().enumerate().filter(|(_, line)| !line.is_empty()) {
            add(line, picture.y - HEADING - index as f64 * (LINE + 2.0), TITLE_SIZE, Paint::Ink);
        }
        for (index, line) in figure.caption(text::columns_within(width, CAPTION_SIZE)).iter().enumerate() {
            add(line, picture.bottom() + HEADING + index as f64 * (LINE - 2.0), CAPTION_SIZE, Paint::Faint);
        }
        let marks = labels.into_iter().map(Mark::Text).collect();
        self.groups.push(Group { class: "captions", key: String::new(), marks });
    }
}

fn width(text: &str) -> f64 {
    text::width(text, FONT_SIZE)
}

fn widest<'a>(texts: impl IntoIterator<Item = &'a String>) -> f64 {
    texts.into_iter().map(|text| width(text)).fold(0.0, f64::max)
}

fn arrange(figure: &Figure, headings: &[Vec<String>]) -> Result<Layout, Limit> {
    let sizes: Vec<Size> = figure.nodes.iter().map(size).collect();
    if figure.is_forest() {
        let size = |lines: &Vec<String>| match widest(lines) {
            0.0 => Size::default(),
            width => Size { width, height: lines.len() as f64 * LINE },
        };
        return Ok(layout::forest::arrange(figure, &sizes, &headings.iter().map(size).collect::<Vec<_>>()));
    }
    let label = |edge: &Edge| (!edge.label.is_empty()).then(|| Size { width: width(&edge.label) + 8.0, height: LINE });
    layout::layered::arrange(figure, &sizes, &figure.edges.iter().map(label).collect::<Vec<_>>())
}

/// Where a state's lookaheads begin, from the start of its rows.
fn second_column(node: &Node) -> f64 {
    widest(node.rows.iter().filter(|row| !row.lookaheads.is_empty()).map(|row| &row.text)) + COLUMN_GAP
}

fn size(node: &Node) -> Size {
    match node.shape {
        Shape::State => {
            let heading = width(&node.label) + 2.0 * COLUMN_GAP + width(&node.badges());
            let lookaheads = second_column(node) + widest(node.rows.iter().map(|row| &row.lookaheads));
            let content = widest(node.rows.iter().map(|row| &row.text)).max(heading).max(lookaheads);
            let parts = node.parts().map(|rows| rows.len() as f64 * LINE + 2.0 * PART_PADDING);
            Size { width: content + 2.0 * PADDING, height: HEADING + parts.sum::<f64>() }
        }
        Shape::Box | Shape::Pill => Size { width: width(&node.label) + 2.0 * PADDING, height: 28.0 },
        Shape::Bare => Size { width: width(&node.label) + PADDING, height: 22.0 },
    }
}

fn marks(node: &Node, rect: Rect) -> Vec<Mark> {
    let label = Label::new(rect.centre(), &node.label, Anchor::Middle);
    let pen = Some(Pen { paint: node.frame(), width: node.frame_width(), is_dashed: node.is_unreachable });
    let (radius, mut marks) = match node.shape {
        Shape::Bare if node.is_conflicting => {
            let at = Point { y: label.at.y + 2.0, ..label.at };
            return vec![Mark::Text(Label { at, paint: Paint::Danger, size: 22.0, ..label })];
        }
        Shape::Bare => return vec![Mark::Text(label)],
        Shape::State => (0.0, state_marks(node, rect)),
        Shape::Box | Shape::Pill => {
            let radius = if node.shape == Shape::Pill { rect.width.min(rect.height) / 2.0 } else { 3.0 };
            (radius, vec![Mark::Rect { rect, radius, fill: Some(node.fill()), pen: None }, Mark::Text(label)])
        }
    };
    marks.push(Mark::Rect { rect, radius, fill: None, pen });
    if node.is_accepting {
        let pen = Some(Pen { paint: node.frame(), width: 1.0, is_dashed: false });
        marks.push(Mark::Rect { rect: rect.shrunk(3.0), radius: 0.0, fill: None, pen });
    }
    marks
}

fn state_marks(node: &Node, rect: Rect) -> Vec<Mark> {
    let band =
        |y, height, fill| Mark::Rect { rect: Rect { y, height, ..rect }, radius: 0.0, fill: Some(fill), pen: None };
    let (left, middle, lookaheads) = (rect.x + PADDING, rect.y + HEADING / 2.0 + 1.0, second_column(node));
    let number = Label { is_bold: true, ..Label::new(Point { x: left, y: middle }, &node.label, Anchor::Start) };
    let badges = Label::new(Point { x: rect.right() - PADDING, y: middle }, &node.badges(), Anchor::End);
    let mut labels = vec![number, Label { paint: node.frame(), is_bold: node.is_conflicting, ..badges }];
    let (mut marks, mut top) = (vec![band(rect.y, HEADING, node.fill())], rect.y + HEADING);
    for rows in node.parts() {
        let height = rows.len() as f64 * LINE + 2.0 * PART_PADDING;
        marks.push(band(top, height, rows[0].part.fill()));
        let pen = Pen { paint: Paint::Faint, width: 0.6, is_dashed: rows[0].part == Part::Closure };
        let points = vec![Point { x: rect.x, y: top }, Point { x: rect.right(), y: top }];
        marks.push(Mark::Line { points, pen, has_arrow: false });
        for (index, row) in rows.iter().enumerate() {
            let y = top + PART_PADDING + (index as f64 + 0.5) * LINE;
            let label = |x, text| Label::new(Point { x, y }, text, Anchor::Start);
            labels.push(Label { paint: row.ink(), is_bold: row.is_bold, ..label(left, &row.text) });
            labels.push(Label { paint: Paint::Accent, ..label(left + lookaheads, &row.lookaheads) });
        }
        top += height;
    }
    marks.extend(labels.into_iter().filter(|label| !label.text.is_empty()).map(Mark::Text));
    marks
}

fn line(edge: &Edge, route: &Route, has_arrow: bool) -> Mark {
    let pen = Pen { paint: edge.stroke.ink(), width: edge.stroke.width(), is_dashed: edge.stroke == Stroke::Dashed };
    Mark::Line { points: route.points.clone(), pen, has_arrow }
}

fn edge_label(edge: &Edge, rect: Rect) -> Vec<Mark> {
    let label = Label::new(rect.centre(), &edge.label, Anchor::Middle);
    vec![
        Mark::Rect { rect, radius: 4.0, fill: Some(Paint::Shade), pen: None },
        Mark::Text(Label { is_bold: edge.stroke != Stroke::Dashed, ..label }),
    ]
}
