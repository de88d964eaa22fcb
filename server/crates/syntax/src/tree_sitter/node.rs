//! A grammar as tree-sitter holds it. Two nodes are equal where it takes them for equal, wherever they are written.

use std::hash::{Hash, Hasher};

use gramlens_grammar::Span;
use gramlens_grammar::source::{ListEnd, Metadata};
use rustc_hash::FxHashSet;

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub shape: Shape,
    pub span: Span,
    /// In JSON, the string that holds a symbol's name or a token's text. Otherwise it is empty.
    pub name: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Blank,
    Text(String),
    Pattern {
        text: String,
        ignores_case: bool,
    },
    Symbol(String),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
    /// Once or more.
    Repeat(Box<Node>),
    Wrapped(Box<Wrapper>, Box<Node>),
    /// With the name of a set of reserved words.
    Reserved(String, Box<Node>),
}

/// All the calls that stand directly around a node.
#[derive(Clone, Debug, Default)]
pub(super) struct Wrapper {
    pub metadata: Metadata,
    pub is_token: bool,
    pub is_immediate: bool,
}

/// A name in a list.
pub(super) type Named = (String, Span);

pub(super) struct Definition {
    pub name: String,
    /// `None` where a script computes the name.
    pub head: Option<Span>,
    pub arrow: Span,
    pub span: Span,
    pub body: Node,
}

#[derive(Default)]
pub(super) struct Written {
    /// The first is the start symbol. There is one.
    pub rules: Vec<Definition>,
    pub extras: Vec<Node>,
    pub externals: Vec<Node>,
    pub inline: Vec<Named>,
    pub supertypes: Vec<Named>,
    pub word: Option<Named>,
    pub conflicts: Vec<(Vec<Named>, Span)>,
    pub precedences: Vec<(Vec<Node>, Span)>,
    pub reserved: Vec<(String, Vec<Node>)>,
    pub end_of_conflicts: Option<ListEnd>,
    pub end_of_precedences: Option<ListEnd>,
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.shape == other.shape
    }
}

impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.shape.hash(state);
    }
}

impl PartialEq for Wrapper {
    fn eq(&self, other: &Self) -> bool {
        (self.metadata.meaning(), self.is_token, self.is_immediate)
            == (other.metadata.meaning(), other.is_token, other.is_immediate)
    }
}

impl Eq for Wrapper {}

impl Hash for Wrapper {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.metadata.meaning(), self.is_token, self.is_immediate).hash(state);
    }
}

impl Shape {
    /// Choices within it are merged into it, and of equal members only the first stays.
    pub fn choice(members: Vec<Node>) -> Self {
        let spliced = |member: Node| if let Shape::Choice(inner) = member.shape { inner } else { vec![member] };
        let mut members = Vec::from_iter(members.into_iter().flat_map(spliced));
        let mut seen = FxHashSet::default();
        let mut is_first = Vec::from_iter(members.iter().map(|member| seen.insert(member))).into_iter();
        members.retain(|_| is_first.next() == Some(true));
        Self::Choice(members)
    }

    /// A call around another joins that one, unless that is a token.
    pub fn wrapped(node: Node, change: impl FnOnce(&mut Wrapper)) -> Self {
        let (mut wrapper, inner) = match node.shape {
            Self::Wrapped(wrapper, inner) if !wrapper.is_token => (wrapper, inner),
            _ => (Box::default(), Box::new(node)),
        };
        change(&mut wrapper);
        Self::Wrapped(wrapper, inner)
    }
}

impl Node {
    pub fn new(shape: Shape, span: Span) -> Self {
        Self { shape, span, name: Span::default() }
    }

    pub fn children(&self) -> &[Node] {
        match &self.shape {
            Shape::Sequence(members) | Shape::Choice(members) => members,
            Shape::Repeat(inner) | Shape::Wrapped(_, inner) | Shape::Reserved(_, inner) => std::slice::from_ref(inner),
            Shape::Blank | Shape::Text(_) | Shape::Pattern { .. } | Shape::Symbol(_) => &[],
        }
    }

    /// Visits it, and then all inside it if `visit` says so.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Node) -> bool) {
        if visit(self) {
            self.children().iter().for_each(|child| child.walk(visit));
        }
    }

    pub fn name(&self) -> Option<&str> {
        if let Shape::Symbol(name) = &self.shape { Some(name) } else { None }
    }

    /// If it is a token, what that is known by. `token('a')` is `'a'`.
    pub fn token(&self) -> Option<&Node> {
        match &self.shape {
            Shape::Text(_) | Shape::Pattern { .. } => Some(self),
            Shape::Wrapped(wrapper, inner) if wrapper.is_token => {
                Some(if **wrapper == (Wrapper { is_token: true, ..Wrapper::default() }) { inner } else { self })
            }
            _ => None,
        }
    }

    /// The text of a token that is a string, in any call.
    pub fn text(&self) -> Option<&str> {
        match (&self.shape, self.children()) {
            (Shape::Text(text), _) | (Shape::Wrapped(..), [Node { shape: Shape::Text(text), .. }]) => Some(text),
            _ => None,
        }
    }
}
