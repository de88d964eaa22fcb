//! Where a part of the JSON was written: in that JSON, or in the script that made it.
//!
//! A script marks each node with the calls that gave it. A node from a function outside the rule stands at the call of that
//! function. Strings and names carry no mark, and are looked for in the call around them.

use gramlens_grammar::Span;
use gramlens_grammar::source::{ListEnd, WrittenCall};

use super::node::{Definition, Node, Shape};
use super::script::Outline;
use crate::text::{is_space, newline_of, span_of};

pub(super) enum Places<'a> {
    Json(&'a str),
    Script(&'a Outline),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Leaf<'a> {
    Symbol(&'a str),
    Text(&'a str),
    Pattern(&'a str),
}

impl<'a> Leaf<'a> {
    pub fn of(node: &'a Node) -> Option<Self> {
        match &node.shape {
            Shape::Symbol(name) => Some(Self::Symbol(name)),
            Shape::Text(text) => Some(Self::Text(text)),
            Shape::Pattern { text, .. } => Some(Self::Pattern(text)),
            _ => None,
        }
    }
}

/// What is known of a node's place in a script before the node is looked at.
#[derive(Clone, Copy, Default)]
pub(super) struct Around {
    /// The function that gives the rule or the list.
    pub function: Span,
    pub parent: Span,
    /// The end of the sibling before it.
    pub from: u32,
}

impl Around {
    pub fn within(span: Span) -> Self {
        Self { function: span, parent: span, from: 0 }
    }

    pub fn inside(self, parent: Span) -> Self {
        Self { parent, from: if parent == self.parent { self.from } else { 0 }, ..self }
    }

    pub fn after(self, sibling: Span) -> Self {
        let is_inside = self.parent.contains(sibling) && sibling != self.parent;
        Self { from: if is_inside { sibling.end } else { self.from }, ..self }
    }
}

/// Each `json` is a slice of the JSON that is being read.
impl Places<'_> {
    pub fn of(&self, json: &str, around: Around) -> Span {
        match self {
            Self::Json(text) => span_of(json, text),
            Self::Script(_) => around.parent,
        }
    }

    /// For the members of a property of the grammar, such as `extras`.
    pub fn list(&self, key: &str) -> Around {
        match self {
            Self::Json(_) => Around::default(),
            Self::Script(outline) => Around::within(outline.option(key)),
        }
    }

    /// From the marks of a node. A script could write anything there, so each is checked.
    pub fn calls(&self, marks: &str) -> Vec<Span> {
        let Self::Script(outline) = self else { return Vec::new() };
        let offsets = Vec::from_iter(marks.split(' ').map_while(|offset| offset.parse().ok()));
        offsets
            .as_chunks()
            .0
            .iter()
            .map(|&[start, end]| Span { start, end })
            .filter(|&it| outline.is_call(it))
            .collect()
    }

    pub fn call(&self, json: &str, calls: &[Span], around: Around) -> Span {
        calls.iter().copied().find(|&call| around.function.contains(call)).unwrap_or_else(|| self.of(json, around))
    }

    pub fn leaf(&self, json: &str, leaf: Leaf<'_>, around: Around) -> Span {
        let Self::Script(outline) = self else { return self.of(json, around) };
        let later = Span { start: around.from.clamp(around.parent.start, around.parent.end), ..around.parent };
        [later, around.parent, around.function]
            .into_iter()
            .find_map(|it| outline.find(leaf, it))
            .unwrap_or(around.parent)
    }

    /// A member of `conflicts` or of `precedences`. Equal ones get one place after another, which `taken` records.
    pub fn array<'l>(
        &self,
        json: &str,
        key: &str,
        members: impl Iterator<Item = Leaf<'l>>,
        taken: &mut Vec<Span>,
    ) -> Span {
        let Self::Script(outline) = self else { return self.of(json, Around::default()) };
        let found = outline.arrays(key, members).into_iter().find(|span| !taken.contains(span));
        found.map_or_else(|| outline.key_of_option(key), |span| *taken.push_mut(span))
    }

    /// Its body is left blank.
    pub fn definition(&self, name: String, key: &str, body: &str, calls: &[Span]) -> (Definition, Around) {
        let (head, arrow, value) = match self {
            Self::Json(text) => {
                (Some(span_of(key, text)), Span::at(span_of(key, text).end as usize), span_of(body, text))
            }
            Self::Script(outline) => match outline.rule(&name, calls) {
                Some(property) => (Some(property.key), property.arrow, property.body),
                None => {
                    let value = calls.last().copied().unwrap_or_else(|| outline.key_of_option("rules"));
                    (None, Span::at(value.start as usize), value)
                }
            },
        };
        let span = head.unwrap_or(value).join(value);
        (Definition { name, head, arrow, span, body: Node::new(Shape::Blank, value) }, Around::within(value))
    }

    /// The call of a precedence, from its object, its level and its content.
    pub fn written(&self, [whole, level, body]: [&str; 3], calls: &[Span]) -> Option<WrittenCall> {
        match self {
            Self::Json(text) => {
                let [whole, level, body] = [whole, level, body].map(|part| span_of(part, text));
                let callee = Span { end: body.start, ..whole };
                let named = text[callee.range()].find("\"PREC").map(|at| callee.start as usize + at);
                let callee = named.map_or(level, |at| Span::new(at, at + 2 + text[at + 1..].find('"').unwrap_or(0)));
                Some(WrittenCall { whole, callee, level: Some(level), body })
            }
            Self::Script(outline) => outline.precedence(*calls.first()?),
        }
    }

    /// `array` is the JSON of the property `key`, if there is one.
    pub fn end_of(&self, key: &str, array: Option<&str>) -> Option<ListEnd> {
        let text = match self {
            Self::Json(text) => text,
            Self::Script(outline) => return outline.end_of(key),
        };
        let Some(array) = array.map(|array| span_of(array, text)) else {
            let (at, between) = (Span::at(text.find('{')? + 1), ", ".to_owned());
            return Some(ListEnd { at, before: format!("\"{key}\": ["), between, after: "],".to_owned() });
        };
        Some(end_of_array(text, array, text[..array.end as usize - 1].trim_end_matches(is_space).len(), false))
    }
}

/// The space at the start of the line that holds `offset`.
pub(super) fn margin(text: &str, offset: usize) -> &str {
    let line = text[..offset].rsplit(['\n', '\r']).next().unwrap_or_default();
    &line[..line.len() - line.trim_start().len()]
}

/// `last` is the end of the last token before the closing bracket.
pub(super) fn end_of_array(text: &str, array: Span, last: usize, takes_last_comma: bool) -> ListEnd {
    let (closing, is_open) = (array.end as usize - 1, text[..last].ends_with(['[', ',']));
    let comma = if is_open { "" } else { "," };
    if !text[last..closing].contains(['\n', '\r']) {
        let space = if text[..last].ends_with('[') { "" } else { " " };
        return ListEnd {
            at: Span::at(last),
            before: [comma, space].concat(),
            between: ", ".into(),
            after: String::new(),
        };
    }
    let first = text[array.start as usize + 1..].trim_start();
    let indent = match margin(text, text.len() - first.len()) {
        inner if inner.len() > margin(text, closing).len() => inner.to_owned(),
        _ => format!("{}  ", margin(text, closing)),
    };
    let line = [newline_of(text), &indent].concat();
    // A comment after the last member stays with it.
    let at = Span::at(if is_open { text[..closing].trim_end().len() } else { last });
    let after = if is_open && takes_last_comma { "," } else { "" };
    ListEnd { at, before: format!("{comma}{line}"), between: format!(",{line}"), after: after.to_owned() }
}
