//! What a host says about its files.

use std::sync::Arc;

use gramlens_analysis::Effort;
use gramlens_grammar::{Code, Method, Severity};
use gramlens_ide::Options;
use gramlens_syntax::Dialect;

/// The host chooses these, and knows which path or address each stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub u32);

#[derive(Clone, Debug)]
pub struct File {
    /// As messages show it. Its extension suggests the dialect.
    pub path: Arc<str>,
    pub text: Arc<str>,
    /// The host's own number for this text.
    pub version: Option<i32>,
    pub options: FileOptions,
}

impl File {
    pub fn new(path: &str, text: impl Into<Arc<str>>) -> Self {
        Self { path: path.into(), text: text.into(), version: None, options: FileOptions::default() }
    }
}

/// What flags or a request ask for one file. All but the suggestion win over its directives.
#[derive(Clone, Debug, Default)]
pub struct FileOptions {
    pub dialect: Option<&'static Dialect>,
    /// From the editor's language; loses to a directive and to the extension.
    pub suggested_dialect: Option<&'static Dialect>,
    pub methods: Vec<Method>,
    pub starts: Vec<String>,
    pub effort: Option<Effort>,
    /// The other files of the grammar, by their paths from this one's folder.
    pub parts: Vec<String>,
    /// The lexer's file, named so too.
    pub lexer: Option<String>,
    /// The files, named so too, that get a report of their own, which has the findings that lie in them.
    pub reported_apart: Vec<String>,
}

/// What holds for all files. A directive wins over it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub methods: Vec<Method>,
    /// `None` turns a code off.
    pub severities: Vec<(Code, Option<Severity>)>,
    pub effort: Effort,
}

impl FileOptions {
    pub(crate) fn over(&self, settings: &Settings) -> Options {
        Options {
            dialect: self.dialect,
            suggested_dialect: self.suggested_dialect,
            methods: self.methods.clone(),
            default_methods: settings.methods.clone(),
            starts: self.starts.clone(),
            parts: self.parts.clone(),
            lexer: self.lexer.clone(),
            reported_apart: self.reported_apart.clone(),
            severities: settings.severities.clone(),
            effort: self.effort.unwrap_or(settings.effort),
            is_being_typed: false,
        }
    }
}
