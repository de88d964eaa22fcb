//! A JSON document with a line for each field, and for each element of a long list.

use serde::{Serialize, Serializer};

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
