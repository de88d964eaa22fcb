//! The result of `mark`.

use gramlens_ide::words;
use gramlens_mark::{Marking, Mistake};
use serde_json::json;

use crate::json::JsonDocument;

/// The JSON has them all.
const MOST_PRINTED: usize = 50;

pub struct MarkResult {
    /// Of the answer.
    pub path: String,
    pub marking: Marking,
}

impl MarkResult {
    pub fn is_right(&self) -> bool {
        self.marking.mistakes.is_empty()
    }

    pub fn text(&self) -> String {
        let Marking { mistakes, marked, notes } = &self.marking;
        let entry = |it: &Mistake| format!("{}:{}: {}\n\n", self.path, it.line, it.message.replace('\n', "\n  "));
        let more = mistakes.len().checked_sub(MOST_PRINTED).filter(|&more| more > 0);
        let more = more.map(|more| format!("note: the JSON lists {}\n", words::count(more, "more mistake")));
        let notes = notes.iter().map(|note| format!("note: {}\n", note.replace('\n', "\n  ")));
        let closing = format!(
            "{}: marked {}: {}\n",
            self.path,
            words::list(marked.iter().cloned(), "and", 8),
            self.marking.verdict()
        );
        mistakes.iter().take(MOST_PRINTED).map(entry).chain(more).chain(notes).chain([closing]).collect()
    }

    pub fn json(&self) -> String {
        let entry = |it: &Mistake| json!({ "line": it.line, "subject": it.subject, "message": it.message, "follows_from": it.follows_from });
        let mut document = JsonDocument::new();
        document.field("right", self.is_right()).list("mistakes", self.marking.mistakes.iter().map(entry));
        document.field("marked", &self.marking.marked).field("notes", &self.marking.notes);
        document.export().content
    }
}
