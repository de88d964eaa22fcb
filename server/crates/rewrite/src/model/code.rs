//! An action, split at its references so that they can be renumbered.

use gramlens_grammar::source::{Action, Target};
use gramlens_grammar::{Source, Span};

/// Stands for a reference while code is looked at as one text.
pub const HOLE: char = '\u{1}';

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Code {
    /// With the delimiters. Texts and values take turns, and a text comes first and last.
    pub pieces: Vec<Piece>,
    /// What stood before it, if that is only space and comments.
    pub gap: Option<Span>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Text(String),
    Value(Value),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    pub target: Target,
    pub is_location: bool,
    /// `$`, `@` or `$<type>`; nothing for a bare label.
    pub sigil: String,
    /// The name or number.
    pub key: String,
    /// The whole reference, as it stood in the file.
    pub written: String,
}

impl Value {
    /// `$$`, or `$2`.
    pub fn numbered(target: Target) -> Self {
        Self { target, is_location: false, sigil: "$".into(), key: String::new(), written: String::new() }
    }
}

impl Code {
    pub fn read(source: &Source, action: &Action, gap: Option<Span>) -> Self {
        let text = |start, end| source.slice(Span { start, end }).to_owned();
        let mut pieces = Vec::with_capacity(action.references.len() * 2 + 1);
        let mut at = action.span.start;
        for reference in &action.references {
            pieces.push(Piece::Text(text(at, reference.span.start)));
            pieces.push(Piece::Value(Value {
                target: reference.target,
                is_location: reference.is_location,
                sigil: text(reference.span.start, reference.key.start).trim_end_matches('[').to_owned(),
                key: source.slice(reference.key).to_owned(),
                written: source.slice(reference.span).to_owned(),
            }));
            at = reference.span.end;
        }
        pieces.push(Piece::Text(text(at, action.span.end)));
        Self { pieces, gap }
    }

    /// Code with no reference in it.
    pub fn plain(text: &str) -> Self {
        Self { pieces: vec![Piece::Text(text.to_owned())], gap: None }
    }

    pub fn len(&self) -> usize {
        self.pieces.iter().map(|piece| if let Piece::Text(text) = piece { text.len() } else { 2 }).sum()
    }

    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.pieces.iter().filter_map(|piece| if let Piece::Value(value) = piece { Some(value) } else { None })
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        self.pieces.iter_mut().filter_map(|piece| if let Piece::Value(value) = piece { Some(value) } else { None })
    }

    pub fn renumber(&mut self, new: impl Fn(i32) -> i32) {
        for value in self.values_mut() {
            if let Target::Item(number) = &mut value.target {
                *number = new(*number);
            }
        }
    }

    /// Its text with a hole for each reference.
    pub fn skeleton(&self) -> String {
        let mut skeleton = String::new();
        for piece in &self.pieces {
            match piece {
                Piece::Text(text) => skeleton.push_str(text),
                Piece::Value(_) => skeleton.push(HOLE),
            }
        }
        skeleton
    }

    /// It has only delimiters, space and `()`.
    pub fn is_blank(&self) -> bool {
        matches!(&self.pieces[..], [Piece::Text(text)] if text.chars().all(|c| c.is_whitespace() || "{:();}".contains(c)))
    }

    pub fn is_like(&self, other: &Code) -> bool {
        let meaning =
            |value: &Value| (value.target, value.is_location, value.sigil.is_empty().then(|| value.key.clone()));
        self.skeleton().split_whitespace().eq(other.skeleton().split_whitespace())
            && self.values().map(meaning).eq(other.values().map(meaning))
    }

    pub fn has_result(&self) -> bool {
        self.values().any(|value| value.target == Target::Result && !value.is_location)
    }

    /// It has `@$`, which changes with the extent of its alternative.
    pub fn has_own_location(&self) -> bool {
        self.values().any(|value| value.target == Target::Result && value.is_location)
    }

    /// Makes one block of this and the next.
    pub fn append(&mut self, mut next: Code) {
        if let (Some(Piece::Text(last)), Piece::Text(first)) = (self.pieces.last_mut(), &mut next.pieces[0]) {
            last.truncate(last.trim_end_matches([' ', '}']).len());
            first.remove(0);
        }
        self.gap = next.gap;
        next.pieces.into_iter().for_each(|piece| self.push(piece));
    }

    pub(super) fn push(&mut self, piece: Piece) {
        match (self.pieces.last_mut(), piece) {
            (Some(Piece::Text(last)), Piece::Text(more)) => last.push_str(&more),
            (_, piece) => self.pieces.push(piece),
        }
    }
}
