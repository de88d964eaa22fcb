//! The files in the editor's tabs, which stand in for a folder.

use std::path::Path;
use std::sync::Arc;

use glob::{MatchOptions, Pattern};
use gramlens_workspace::{
    Analysis, Diagnostic, Dialect, File, FileId, FileOptions, LEXER_EXTENSIONS, Method, Workspace, listed_pattern,
};
use serde::Deserialize;

#[derive(Deserialize)]
pub struct SentFile {
    name: String,
    text: String,
    dialect: Option<String>,
}

#[derive(Default)]
pub struct Project {
    workspace: Workspace,
    /// The latest version of each file, by its id.
    files: Vec<Arc<Analysis>>,
    /// What the workspace was last given, apart from the texts.
    outline: (Vec<(String, Option<String>)>, Option<Method>),
    /// The diagnostics that the editor shows, for hover and fixes.
    pub shown: Vec<Diagnostic>,
}

fn is_lexer(name: &str) -> bool {
    Path::new(name).extension().is_some_and(|it| LEXER_EXTENSIONS.iter().any(|&known| it == known))
}

impl Project {
    pub fn update(&mut self, files: Vec<SentFile>, method: Option<Method>) {
        let outline = (Vec::from_iter(files.iter().map(|file| (file.name.clone(), file.dialect.clone()))), method);
        let is_new = outline != self.outline;
        if is_new {
            *self = Self { outline, ..Self::default() };
        }
        // A lexer is put beside a grammar on purpose, so it serves that whatever the two are called.
        let lexers = Vec::from_iter(files.iter().map(|file| &file.name).filter(|name| is_lexer(name)));
        let lexer = (lexers.len() == 1).then(|| lexers[0].clone());
        for (SentFile { name, text, dialect }, id) in files.iter().zip(0..) {
            let renewed = if is_new {
                let options = FileOptions {
                    dialect: dialect.as_deref().and_then(Dialect::named),
                    methods: Vec::from_iter(method),
                    lexer: lexer.clone().filter(|lexer| lexer != name),
                    ..FileOptions::default()
                };
                let opened =
                    self.workspace.open(FileId(id), File { version: Some(0), options, ..File::new(name, &**text) });
                self.files.push(opened[0].clone());
                opened
            } else if *self.files[id as usize].file().text != **text {
                self.workspace.edit(FileId(id), text.as_str().into(), Some(0))
            } else {
                continue;
            };
            for analysis in renewed {
                let at = analysis.id().0 as usize;
                self.files[at] = analysis;
            }
        }
        self.shown.clear();
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|analysis| &*analysis.file().path)
    }

    fn listing(&self, pattern: &str) -> Option<Arc<str>> {
        let (pattern, options) =
            (Pattern::new(pattern).ok()?, MatchOptions { require_literal_separator: true, ..MatchOptions::new() });
        let mut names = Vec::from_iter(self.names().filter(|name| pattern.matches_with(name, options)));
        names.sort_unstable();
        Some(names.iter().flat_map(|name| [name, "\n"]).collect::<String>().into())
    }

    /// With all the other files that it wants.
    pub fn analysis(&self, index: usize) -> Result<Arc<Analysis>, String> {
        let analysis = self.files.get(index).ok_or("that file is not open")?;
        while let Some(wanted) = analysis.wanted_file() {
            // A browser does not say which folder a file came from.
            let base = wanted.rsplit('/').next().unwrap_or_default();
            let at = [&*wanted, base].into_iter().find_map(|wanted| self.names().position(|name| name == wanted));
            let id = FileId(at.map_or(u32::MAX, |at| at as u32));
            self.workspace.supply(analysis, &wanted, id, || self.listing(listed_pattern(&wanted)?));
        }
        Ok(analysis.clone())
    }
}
