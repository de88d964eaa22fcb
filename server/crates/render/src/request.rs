//! What is asked of a view, and what comes back.

use gramlens_analysis::Stop;
use gramlens_grammar::limits::Limit;
use gramlens_grammar::{Family, Method};
use gramlens_ide::{Document, words};
use gramlens_rewrite::transform::Transform;
use serde::Deserialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum View {
    #[default]
    Automaton,
    Nfa,
    Railroad,
    Rules,
    /// The two trees of a conflict, side by side.
    Conflict,
    Sets,
    Table,
    /// The item sets with their gotos.
    States,
    Parse,
    Report,
    Sentences,
    /// A generated recursive-descent parser.
    Parser,
    /// The pairwise disjointness test.
    Disjointness,
    /// The steps of a rewrite, and its result.
    Rewrite,
    /// A parse of `input`, as data for the workbench.
    Run,
    /// The marking of the answer in `input`, as data for the workbench.
    Marking,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    Text,
    Json,
    Markdown,
    Csv,
    Latex,
    Html,
    Svg,
    Dot,
    Mermaid,
    Tikz,
}

impl Format {
    pub const ALL: [Format; 10] = {
        use Format::*;
        [Text, Json, Markdown, Csv, Latex, Html, Svg, Dot, Mermaid, Tikz]
    };

    /// Its name, its media type, and the extensions that choose it.
    const fn facts(self) -> (&'static str, &'static str, &'static [&'static str]) {
        match self {
            Self::Text => ("text", "text/plain", &["txt"]),
            Self::Json => ("json", "application/json", &["json"]),
            Self::Markdown => ("markdown", "text/markdown", &["md", "markdown"]),
            Self::Csv => ("csv", "text/csv", &["csv"]),
            Self::Latex => ("latex", "application/x-latex", &["tex"]),
            Self::Html => ("html", "text/html", &["html", "htm"]),
            Self::Svg => ("svg", "image/svg+xml", &["svg"]),
            Self::Dot => ("dot", "text/vnd.graphviz", &["dot", "gv"]),
            Self::Mermaid => ("mermaid", "text/vnd.mermaid", &["mmd", "mermaid"]),
            Self::Tikz => ("tikz", "application/x-latex", &["tex", "tikz"]),
        }
    }

    pub const fn name(self) -> &'static str {
        self.facts().0
    }

    pub const fn media_type(self) -> &'static str {
        self.facts().1
    }

    pub const fn extensions(self) -> &'static [&'static str] {
        self.facts().2
    }
}

/// A part of what `parse` prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Part {
    /// The predictive or the shift-reduce trace.
    Steps,
    Descent,
    Leftmost,
    Rightmost,
    /// The rightmost derivation with the phrases of each form.
    Phrases,
    Tree,
    Abstract,
}

impl Part {
    pub const ALL: [Part; 7] =
        [Self::Steps, Self::Descent, Self::Leftmost, Self::Rightmost, Self::Phrases, Self::Tree, Self::Abstract];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Steps => "steps",
            Self::Descent => "descent",
            Self::Leftmost => "leftmost",
            Self::Rightmost => "rightmost",
            Self::Phrases => "phrases",
            Self::Tree => "tree",
            Self::Abstract => "abstract",
        }
    }

    pub(crate) fn is_wanted(self, request: &Request) -> bool {
        request.show.contains(&self) || request.show.is_empty() && self != Self::Phrases
    }
}

/// That of a generated parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    C,
    Python,
}

impl Language {
    pub const ALL: [Language; 2] = [Self::C, Self::Python];

    pub const fn name(self) -> &'static str {
        match self {
            Self::C => "c",
            Self::Python => "python",
        }
    }

    pub const fn extension(self) -> &'static str {
        match self {
            Self::C => "c",
            Self::Python => "py",
        }
    }
}

/// The start symbol is not here: it is among the document's options.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Request {
    pub view: View,
    /// `None` for the view's usual one.
    pub format: Option<Format>,
    #[serde(deserialize_with = "method_by_name")]
    pub method: Option<Method>,
    pub state: Option<usize>,
    pub depth: Option<usize>,
    pub rule: Option<String>,
    /// Which group of conflicts, from 1, in text order.
    pub conflict: Option<usize>,
    /// The number of the first state.
    pub first_state: usize,
    pub input: Option<String>,
    /// The symbol whose sets are to be justified.
    pub why: Option<String>,
    /// The parts of a parse; none for the usual ones.
    pub show: Vec<Part>,
    /// How many sentences.
    pub count: Option<usize>,
    /// Sentences are random, from this seed, and not the shortest.
    pub seed: Option<u64>,
    /// Sentences are written as source text, and not as names of tokens.
    pub as_text: bool,
    pub language: Option<Language>,
    /// The view shows how it is worked out by hand.
    pub steps: bool,
    /// The parser goes on after an error.
    pub recover: bool,
    #[serde(deserialize_with = "transform_by_name")]
    pub rewrite: Option<Transform>,
    /// The precedence levels of a rewrite, from the lowest.
    pub levels: Option<String>,
    /// A marking also gives the right answers.
    pub reveal: bool,
    /// The report's host answers the page's questions, so it needs only the tables that were asked for.
    pub live: bool,
}

impl Request {
    /// For a page. It has no path in it, so that one text gives one page wherever it lies.
    pub(crate) fn title(&self, document: &Document) -> String {
        let grammar = document.view(Family::Ll).grammar();
        format!("{:?} of the grammar of {}", self.view, grammar.name(grammar.starts()[0]))
    }
}

fn method_by_name<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Option<Method>, D::Error> {
    Option::<String>::deserialize(from)?.map(|name| name.parse().map_err(serde::de::Error::custom)).transpose()
}

fn transform_by_name<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Option<Transform>, D::Error> {
    Option::<String>::deserialize(from)?.map(|name| name.parse().map_err(serde::de::Error::custom)).transpose()
}

#[derive(Clone, Debug)]
pub struct Export {
    pub content: String,
    pub format: Format,
    /// For standard error: what was left out, or why an input was rejected.
    pub notes: Vec<String>,
    /// False for a rejected input.
    pub succeeded: bool,
}

impl Export {
    pub(crate) fn new(content: String, format: Format) -> Self {
        Self { content, format, notes: Vec::new(), succeeded: true }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RequestError {
    /// The request makes no sense for this grammar or view.
    Usage(String),
    /// The grammar does not allow it, or it exceeds a limit.
    Refused(String),
}

impl RequestError {
    /// A method's table was not built.
    pub(crate) fn stopped(method: Method, stop: Stop) -> Self {
        Self::of_stop(stop, words::stopped(method, stop))
    }

    /// A run or a search, which `what` names, did not come to its end.
    pub(crate) fn given_up(what: &str, stop: Stop) -> Self {
        Self::of_stop(stop, gramlens_ide::moves::describe_stop(what, stop, gramlens_analysis::effort::OUTPUT))
    }

    fn of_stop(stop: Stop, message: String) -> Self {
        Self::Refused(if stop == Stop::Cancelled { message } else { format!("limit-exceeded: {message}") })
    }
}

impl From<Limit> for RequestError {
    fn from(limit: Limit) -> Self {
        Self::Refused(format!("limit-exceeded: the result exceeds {limit}"))
    }
}
