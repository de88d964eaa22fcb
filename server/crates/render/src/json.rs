//! JSON: a document with a line for each field and for each element of a long list, and the one writer of trees.

use gramlens_analysis::Tree;
use gramlens_analysis::lr::LrTable;
use gramlens_grammar::Grammar;
use serde::{Serialize, Serializer};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::{Export, Format};

pub(crate) struct JsonDocument(Vec<u8>);

impl JsonDocument {
    pub fn new() -> Self {
        Self(b"{\n  \"version\": 1".to_vec())
    }

    fn value(&mut self, value: impl Serialize) {
        serde_json::to_writer(&mut self.0, &value).expect("every key is a string");
    }

    /// A field whose value is JSON already.
    pub fn raw(&mut self, name: &str, json: &str) -> &mut Self {
        self.0.extend(format!(",\n  \"{name}\": {json}").bytes());
        self
    }

    pub fn field(&mut self, name: &str, value: impl Serialize) -> &mut Self {
        self.raw(name, "").value(value);
        self
    }

    pub fn list(&mut self, name: &str, elements: impl IntoIterator<Item = impl Serialize>) -> &mut Self {
        self.raw(name, "[");
        let mut is_empty = true;
        for element in elements {
            self.0.extend(if std::mem::take(&mut is_empty) { "\n    " } else { ",\n    " }.bytes());
            self.value(element);
        }
        self.0.extend(if is_empty { "]" } else { "\n  ]" }.bytes());
        self
    }

    pub fn export(mut self) -> Export {
        self.0.extend(b"\n}\n");
        Export::new(String::from_utf8(self.0).expect("JSON is UTF-8"), Format::Json)
    }
}

/// Written as an object, in this order.
pub(crate) struct Pairs<'a, T>(pub Vec<(&'a str, T)>);

impl<T: Serialize> Serialize for Pairs<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

/// A node of a tree that is listed in preorder.
pub(crate) struct TreeEntry<'a> {
    pub symbol: &'a str,
    /// What was typed for a token.
    pub text: Option<&'a str>,
    pub depth: usize,
    /// It has no `children`, as opposed to an empty list of them.
    pub is_leaf: bool,
}

/// Written by hand, since a serializer would recurse as deep as the tree is.
pub(crate) fn tree<'a>(entries: impl Iterator<Item = TreeEntry<'a>>) -> String {
    let (mut json, mut entries) = (String::new(), entries.peekable());
    while let Some(entry) = entries.next() {
        json += &format!("{{\"symbol\":{}", Value::from(entry.symbol));
        json.extend(entry.text.map(|text| format!(",\"text\":{}", Value::from(text))));
        let next_depth = entries.peek().map(|next| next.depth);
        if next_depth > Some(entry.depth) {
            json += ",\"children\":[";
            continue;
        }
        json += if entry.is_leaf { "}" } else { ",\"children\":[]}" };
        json += &"]}".repeat(entry.depth - next_depth.unwrap_or(0));
        json.extend(next_depth.map(|_| ","));
    }
    json
}

/// A derivation, to stand in a value that is serialized.
pub(crate) fn derivation(grammar: &Grammar, derivation: &Tree) -> Box<RawValue> {
    let mut open_ends = Vec::new();
    let entries = derivation.nodes().iter().enumerate().map(|(index, node)| {
        while open_ends.pop_if(|end| *end <= index).is_some() {}
        open_ends.push(derivation.end_of(index));
        TreeEntry {
            symbol: grammar.name(node.symbol),
            text: None,
            depth: open_ends.len() - 1,
            is_leaf: node.production.is_none(),
        }
    });
    RawValue::from_string(tree(entries)).expect("the tree is JSON")
}

/// Tells the workbench that a run is in the numbers of the table that it shows, since the file may change in between.
pub(crate) fn fingerprint(grammar: &Grammar, table: Option<&LrTable>) -> String {
    let productions = Vec::from_iter(grammar.productions().map(|one| (grammar.lhs(one), grammar.rhs(one))));
    format!("{:x}", gramlens_ide::hash((productions, table.map(|table| (table.method(), table.state_count())))))
}
