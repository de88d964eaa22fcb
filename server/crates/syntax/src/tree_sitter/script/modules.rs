//! A script and the modules that it imports, which are found as Node finds them.

use std::sync::Arc;

use gramlens_grammar::{Code, Source, Span, limits};
use rustc_hash::FxHashMap;

use super::tokens::{self, Kind, Token};
use crate::text::{cited, first_line, span_of};
use crate::tree_sitter::Fault;
use crate::{Loader, escapes};

/// `node_modules` is looked for in so many folders above a module's own.
const MOST_FOLDERS_UP: usize = 3;
const EXTENSIONS: [&str; 4] = [".js", ".json", ".mjs", ".cjs"];
const OF_NODE: [&str; 13] = [
    "assert",
    "buffer",
    "child_process",
    "crypto",
    "fs",
    "http",
    "https",
    "module",
    "net",
    "os",
    "path",
    "url",
    "util",
];

#[derive(Clone)]
pub(super) struct Module {
    /// From the grammar's folder; empty for the grammar's own file.
    pub path: String,
    pub text: Arc<str>,
    pub base: u32,
    pub tokens: Vec<Token>,
    /// Where the grammar's own file asks for it, directly or not.
    requested_at: Option<Span>,
}

impl Module {
    /// The text of a token, or nothing where there is none.
    pub fn at(&self, index: usize) -> &str {
        self.tokens.get(index).map_or("", |token| &self.text[token.span.range()])
    }

    /// From one token to another, in the offsets of the `Source`.
    pub fn span(&self, first: usize, last: usize) -> Span {
        Span { start: self.base + self.tokens[first].span.start, end: self.base + self.tokens[last].span.end }
    }

    pub fn first_line(&self) -> Span {
        let Span { start, end } = span_of(first_line(self.text.trim_start()), &self.text);
        Span { start: self.base + start, end: self.base + end }
    }

    pub fn string(&self, index: usize) -> Option<String> {
        let text = self.tokens.get(index).filter(|token| token.kind == Kind::String).map(|_| self.at(index))?;
        Some(escapes::unescape(text.get(1..text.len() - 1)?, escapes::common_or_verbatim))
    }

    pub fn is_json(&self) -> bool {
        self.path.ends_with(".json")
    }

    pub fn has_module_syntax(&self) -> bool {
        let is_at_top = |&index: &usize| self.tokens[index].parent.is_none() && self.at(index.wrapping_sub(1)) != ".";
        let is_statement =
            |index| self.at(index) == "export" || self.at(index) == "import" && self.at(index + 1) != "(";
        (0..self.tokens.len()).filter(is_at_top).any(is_statement)
    }

    /// Those that are written out, each with its place.
    fn specifiers(&self) -> Vec<(String, Span)> {
        let is_specifier = |&index: &usize| match [2, 1].map(|back| self.at(index.wrapping_sub(back))) {
            ["require" | "import", "("] => self.at(index + 1) == ")",
            [_, before] => matches!(before, "from" | "import"),
        };
        (0..self.tokens.len())
            .filter(is_specifier)
            .filter_map(|it| Some((self.string(it)?, self.span(it, it))))
            .collect()
    }
}

#[derive(Clone)]
pub(super) struct Modules {
    /// The first is the grammar's own file.
    pub all: Vec<Module>,
    /// By importer and specifier: the module, if there is one, and where it is asked for.
    pub links: FxHashMap<(usize, String), (Option<usize>, Span)>,
}

pub(super) fn is_of_node(specifier: &str) -> bool {
    specifier.starts_with("node:") || OF_NODE.contains(&specifier.split('/').next().unwrap_or_default())
}

/// Without `.`, and with `..` only at its start.
fn normalised(path: &str) -> String {
    let mut parts: Vec<&str> = Vec::new();
    for part in path.split('/').filter(|part| !matches!(*part, "" | ".")) {
        if parts.pop_if(|last| part == ".." && *last != "..").is_none() {
            parts.push(part);
        }
    }
    parts.join("/")
}

/// The paths that a specifier may stand for, from the likeliest. None is absolute, and each is of a script or of JSON.
fn candidates(importer: &str, specifier: &str) -> Vec<String> {
    let folder = importer.rsplit_once('/').map_or("", |(folder, _)| folder);
    let stems = match specifier.split('/').next() {
        _ if specifier.contains([':', '\\', '\0']) || is_of_node(specifier) => Vec::new(),
        Some("") => Vec::new(),
        Some("." | "..") => vec![format!("{folder}/{specifier}")],
        _ => (0..=MOST_FOLDERS_UP).map(|up| format!("{folder}/{}node_modules/{specifier}", "../".repeat(up))).collect(),
    };
    let has_extension = EXTENSIONS.iter().any(|extension| specifier.ends_with(extension));
    let endings = if has_extension { &[""][..] } else { &[".js", ".json", "/index.js"] };
    stems.iter().flat_map(|stem| endings.iter().map(move |ending| normalised(&format!("{stem}{ending}")))).collect()
}

impl Modules {
    pub fn new(source: &mut Source, loader: Loader<'_>) -> Result<Self, Fault> {
        let (tokens, comments) = tokens::of(&source.text);
        source.comments = comments;
        let own = Module { path: String::new(), text: source.text.clone(), base: 0, tokens, requested_at: None };
        let specifiers = own.specifiers();
        let mut modules = Self { all: vec![own], links: FxHashMap::default() };
        modules.link(source, loader, specifiers.into_iter().map(|(specifier, span)| (0, specifier, span)).collect())?;
        Ok(modules)
    }

    /// Also while a module is missing, since that one may.
    pub fn may_make_grammar(&self) -> bool {
        let calls_grammar = |it: &Module| (0..it.tokens.len()).any(|at| it.at(at) == "grammar" && it.at(at + 1) == "(");
        self.all.iter().any(calls_grammar) || crate::tree_sitter::is_tree_sitter(&self.all[0].text)
    }

    /// Loads what these importers ask for, and then what that asks for.
    pub fn link(
        &mut self,
        source: &mut Source,
        loader: Loader<'_>,
        mut asked: Vec<(usize, String, Span)>,
    ) -> Result<(), Fault> {
        let mut next = 0;
        while let Some((importer, specifier, span)) = asked.get(next).cloned() {
            next += 1;
            if self.links.contains_key(&(importer, specifier.clone())) {
                continue;
            }
            let requested_at = self.all[importer].requested_at.unwrap_or(span);
            let mut found = None;
            for path in candidates(&self.all[importer].path, &specifier) {
                found = self.all.iter().position(|module| module.path == path);
                if let Some(text) = found.is_none().then(|| loader(&path)).flatten() {
                    let module = self.add(source, path, text, requested_at)?;
                    asked.extend(
                        self.all[module].specifiers().into_iter().map(|(specifier, span)| (module, specifier, span)),
                    );
                    found = Some(module);
                }
                if found.is_some() {
                    break;
                }
            }
            self.links.insert((importer, specifier), (found, span));
            if let Err(limit) = limits::MODULES.check(self.all.len().max(self.links.len() / 10)) {
                return Err(Fault { code: Code::LimitExceeded, span, message: format!("this import exceeds {limit}") });
            }
        }
        Ok(())
    }

    fn add(&mut self, source: &mut Source, path: String, text: Arc<str>, requested_at: Span) -> Result<usize, Fault> {
        let size = self.all.iter().map(|module| module.text.len()).sum::<usize>() + text.len();
        if let Err(limit) = limits::FILE_BYTES.check(size) {
            let message = format!("with {}, the modules together exceed {limit}", cited(&path));
            return Err(Fault { code: Code::LimitExceeded, span: requested_at, message });
        }
        let base = source.add_import(Some(path.clone()), requested_at, Some(text.clone()));
        let is_module = !path.contains("node_modules/") && !path.ends_with("/grammar.js");
        source.imports.last_mut().expect("it was just added").is_module = is_module;
        let tokens = if path.ends_with(".json") { Vec::new() } else { tokens::of(&text).0 };
        self.all.push(Module { path, text, base, tokens, requested_at: Some(requested_at) });
        Ok(self.all.len() - 1)
    }
}
