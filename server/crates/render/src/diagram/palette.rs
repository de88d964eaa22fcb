//! The colours of every format. The workbench's theme replaces them by name.

use super::figure::{Node, Part, Row, Shape, Stroke};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paint {
    Paper,
    Ink,
    Faint,
    Shade,
    Heading,
    Accent,
    Focus,
    Danger,
    DangerTint,
    Accept,
    Token,
}

impl Paint {
    pub const ALL: [Paint; 11] = {
        use Paint::*;
        [Paper, Ink, Faint, Shade, Heading, Accent, Focus, Danger, DangerTint, Accept, Token]
    };

    const fn facts(self) -> (&'static str, &'static str) {
        match self {
            Self::Paper => ("paper", "#ffffff"),
            Self::Ink => ("ink", "#1f2933"),
            Self::Faint => ("faint", "#5b6673"),
            Self::Shade => ("shade", "#f0f2f5"),
            Self::Heading => ("heading", "#dbe6f6"),
            Self::Accent => ("accent", "#1d5bb8"),
            Self::Focus => ("focus", "#ffe9a8"),
            Self::Danger => ("danger", "#b3261e"),
            Self::DangerTint => ("danger-tint", "#fce4e1"),
            Self::Accept => ("accept", "#d3efd9"),
            Self::Token => ("token", "#fdf3d7"),
        }
    }

    pub const fn name(self) -> &'static str {
        self.facts().0
    }

    /// `#rrggbb`.
    pub const fn hex(self) -> &'static str {
        self.facts().1
    }
}

impl Node {
    /// The background of a state's heading, or of the whole of any other node.
    pub fn fill(&self) -> Paint {
        match self.shape {
            _ if self.is_conflicting => Paint::DangerTint,
            _ if self.is_focus => Paint::Focus,
            _ if self.is_accepting => Paint::Accept,
            _ if self.is_unreachable => Paint::Paper,
            Shape::State | Shape::Box => Paint::Heading,
            Shape::Pill => Paint::Token,
            Shape::Bare => Paint::Paper,
        }
    }

    pub fn frame(&self) -> Paint {
        if self.is_conflicting { Paint::Danger } else { Paint::Ink }
    }

    pub fn frame_width(&self) -> f64 {
        if self.is_conflicting || self.is_focus { 2.5 } else { 1.0 }
    }
}

impl Part {
    pub fn fill(self) -> Paint {
        match self {
            Self::Kernel | Self::References | Self::Remarks => Paint::Paper,
            Self::Closure => Paint::Shade,
            Self::Conflicts => Paint::DangerTint,
        }
    }
}

impl Row {
    pub fn ink(&self) -> Paint {
        match self.part {
            Part::Conflicts => Paint::Danger,
            Part::Remarks => Paint::Faint,
            Part::Kernel | Part::Closure | Part::References => Paint::Ink,
        }
    }
}

impl Stroke {
    pub fn ink(self) -> Paint {
        if self == Self::Heavy { Paint::Accent } else { Paint::Faint }
    }

    pub fn width(self) -> f64 {
        if self == Self::Heavy { 2.5 } else { 1.2 }
    }
}
