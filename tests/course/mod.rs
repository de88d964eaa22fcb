//! What a course needs: pasted grammars, sentential forms, the working, error recovery, and the marking of answers.

mod answers;
mod marking;
mod pasting;
mod runs;
mod working;

use std::sync::Arc;

use gramlens_workspace::{Analysis, Budget, Exercise, File, FileId, Format, Method, Request, View, Workspace};
use serde_json::Value;

/// The expression grammars of Aho, Sethi and Ullman.
const SUMS: &str = "E → E + T | T\nT → T * F | F\nF → ( E ) | id\n";
const SUMS_LL: &str = "E → T E'\nE' → + T E' | ε\nT → F T'\nT' → * F T' | ε\nF → ( E ) | id\n";

struct Grammar(Arc<Analysis>);

impl Grammar {
    fn new(path: &str, text: &str) -> Self {
        Self(Workspace::default().open(FileId(0), File::new(path, text)).remove(0))
    }

    fn bnf(text: &str) -> Self {
        Self::new("a.bnf", text)
    }

    #[track_caller]
    fn export(&self, request: Request) -> String {
        self.0
            .export(&request, &Budget::unlimited())
            .unwrap_or_else(|error| panic!("{error:?}\n{}", self.0.file().text))
            .content
    }

    #[track_caller]
    fn json(&self, request: Request) -> Value {
        serde_json::from_str(&self.export(Request { format: Some(Format::Json), ..request })).unwrap()
    }

    /// The JSON of `mark`, or why the answer is not marked.
    fn mark(&self, answer: &str, exercise: Exercise) -> Result<Value, String> {
        let result =
            self.0.mark("answer", answer, exercise, &Budget::unlimited()).map_err(|error| format!("{error:?}"))?;
        Ok(serde_json::from_str(&result.json()).unwrap())
    }

    /// The subject of each mistake; for one that follows from another, with ` < ` and that one's.
    #[track_caller]
    fn mistakes(&self, answer: &str, exercise: Exercise) -> Vec<String> {
        let marks =
            self.mark(answer, exercise).unwrap_or_else(|error| panic!("{error}\n{answer}\n{}", self.0.file().text));
        let subject = |it: &Value| texts(&serde_json::json!([it["subject"], it["follows_from"]])).join(" < ");
        marks["mistakes"].as_array().unwrap().iter().map(subject).collect()
    }
}

fn view(view: View, method: Option<Method>) -> Request {
    Request { view, method, ..Request::default() }
}

fn parse(input: &str, method: Option<Method>) -> Request {
    Request { input: Some(input.to_owned()), ..view(View::Parse, method) }
}

/// The strings of a JSON list.
fn texts(list: &Value) -> Vec<&str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str).collect()
}

fn elements(list: &Value) -> impl Iterator<Item = &Value> + Clone {
    list.as_array().unwrap_or_else(|| panic!("no list: {list}")).iter()
}
