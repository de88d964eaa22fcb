//! Where nodes and edges go. Lengths are CSS pixels, and y grows downwards.

pub mod forest;
mod labels;
pub mod layered;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
}

impl Point {
    pub fn distance(self, other: Point) -> f64 {
        (other.x - self.x).hypot(other.y - self.y)
    }

    /// The point at `length` from this one, on the way to another.
    pub fn towards(self, other: Point, length: f64) -> Point {
        let share = length / self.distance(other).max(f64::EPSILON);
        Point { x: self.x + (other.x - self.x) * share, y: self.y + (other.y - self.y) * share }
    }
}

impl Rect {
    pub fn around(centre: Point, Size { width, height }: Size) -> Self {
        Self { x: centre.x - width / 2.0, y: centre.y - height / 2.0, width, height }
    }

    pub fn centre(self) -> Point {
        Point { x: self.x + self.width / 2.0, y: self.y + self.height / 2.0 }
    }

    pub fn size(self) -> Size {
        Size { width: self.width, height: self.height }
    }

    pub fn right(self) -> f64 {
        self.x + self.width
    }

    pub fn bottom(self) -> f64 {
        self.y + self.height
    }

    pub fn shrunk(self, by: f64) -> Self {
        Self { x: self.x + by, y: self.y + by, width: self.width - 2.0 * by, height: self.height - 2.0 * by }
    }

    pub fn union(self, other: Rect) -> Self {
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        Self { x, y, width: self.right().max(other.right()) - x, height: self.bottom().max(other.bottom()) - y }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Route {
    pub points: Vec<Point>,
    pub label: Option<Rect>,
}

/// Indexed as the figure's nodes, edges and trees are.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub nodes: Vec<Rect>,
    pub routes: Vec<Route>,
    pub headings: Vec<Rect>,
}

impl Layout {
    pub fn bounds(&self) -> Rect {
        let points = self.routes.iter().flat_map(|route| &route.points).map(|&at| Rect::around(at, Size::default()));
        let labels = self.routes.iter().filter_map(|route| route.label);
        let boxes = self.nodes.iter().chain(&self.headings).copied();
        boxes.chain(points).chain(labels).reduce(Rect::union).unwrap_or_default()
    }
}
