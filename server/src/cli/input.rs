//! The flags that say which grammar to read, and reading it with the files that it wants.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gramlens_workspace::encoding::Encoding;
use gramlens_workspace::limits::FILE_BYTES;
use gramlens_workspace::{
    Analysis, DIALECTS, Dialect, Effort, File, FileId, FileOptions, Method, Workspace, listed_pattern,
};

use super::failure::{CommandResult, Failure};
use super::flags::one_of;
use super::terminal;
use crate::files::{self, ReadError};

#[derive(clap::Args, Clone)]
pub struct Reading {
    /// Read the file in this dialect [default: by directive, extension and content]
    #[arg(long, value_parser = one_of(DIALECTS, |dialect| dialect.name))]
    pub dialect: Option<&'static Dialect>,
    /// Take this rule as a start symbol; may be repeated
    #[arg(long = "start", value_name = "RULE")]
    pub starts: Vec<String>,
    /// The grammar's Flex, JFlex, ocamllex or ANTLR lexer [default: by directive, or the one beside the grammar]
    #[arg(long, value_name = "FILE", value_parser = readable)]
    pub lexer: Option<PathBuf>,
}

fn readable(path: &str) -> Result<PathBuf, String> {
    match files::read_file(Path::new(path)) {
        Ok(_) => Ok(path.into()),
        Err(ReadError::TooLarge) => Err(format!("it exceeds {FILE_BYTES}")),
        Err(ReadError::Unreadable(cause)) => Err(cause),
    }
}

#[derive(clap::Args)]
pub struct GrammarFile {
    /// The grammar, or `-` for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
}

/// For a command that takes a grammar of several files.
#[derive(clap::Args)]
pub struct GrammarFiles {
    #[command(flatten)]
    first: GrammarFile,
    /// The other files of the grammar, with --together
    #[arg(value_name = "MORE", requires = "together")]
    others: Vec<PathBuf>,
    /// The files are one grammar, as Menhir takes them
    #[arg(long)]
    together: bool,
}

/// The other files on the command line.
#[derive(Clone, Copy, Default)]
pub struct Company<'a> {
    /// Those of the same grammar.
    pub parts: &'a [PathBuf],
    /// Those that get a report of their own.
    pub reported: &'a [PathBuf],
    /// Texts that are not written yet.
    pub edited: &'a [(PathBuf, Arc<str>)],
}

/// A grammar and where it came from.
pub struct Input {
    pub analysis: Arc<Analysis>,
    pub encoding: Encoding,
    /// `None` for standard input.
    pub file: Option<PathBuf>,
    /// The other files that were read for it.
    pub imports: Vec<PathBuf>,
}

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn shown_name(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// A file's text, or that of standard input.
pub fn read(path: &Path) -> Result<(String, Encoding), ReadError> {
    let (text, encoding) =
        if is_standard_input(path) { files::read_text(std::io::stdin().lock(), 0) } else { files::read_file(path) }?;
    encoding.note().inspect(|note| terminal::note(&format!("note: {}: {note}", shown_name(path))));
    Ok((text, encoding))
}

pub fn read_failure(path: &Path, error: ReadError) -> Failure {
    let name = shown_name(path);
    match error {
        ReadError::TooLarge => Failure::Refused(format!("limit-exceeded: {name} exceeds {FILE_BYTES}")),
        ReadError::Unreadable(cause) => Failure::Usage(format!("cannot read {name}: {cause}")),
    }
}

impl Reading {
    /// Reads whatever the file holds. `methods` win over the file's own.
    pub fn read(
        &self,
        path: &Path,
        company: Company<'_>,
        methods: &[Method],
        effort: Option<Effort>,
    ) -> Result<Input, ReadError> {
        let (text, encoding) = read(path)?;
        let relative = |others: &[PathBuf]| {
            let is_near = |other: &PathBuf| other.parent() == path.parent() || company.parts.contains(other);
            let others = others
                .iter()
                .filter(|other| *other != path && is_joinable(path) && is_joinable(other) && is_near(other));
            others.map(|other| files::path_between(path, other)).collect()
        };
        let options = FileOptions {
            dialect: self.dialect,
            methods: methods.to_vec(),
            starts: self.starts.clone(),
            effort,
            parts: relative(company.parts),
            lexer: self.lexer.as_ref().map(|lexer| files::path_between(path, lexer)),
            reported_apart: relative(company.reported),
            ..FileOptions::default()
        };
        let (workspace, imports) = (Workspace::default(), RefCell::new(Vec::new()));
        let analysis = workspace.open(FileId(0), File { options, ..File::new(&shown_name(path), text) }).remove(0);
        analysis.read_now(&|name| {
            imports.borrow_mut().push(path.with_file_name(name));
            let edited = company.edited.iter().find(|(other, _)| files::path_between(path, other) == name);
            // Standard input has no folder in which to look for a lexer.
            let is_at_hand = !is_standard_input(path) || listed_pattern(name) != Some("*");
            let saved = || is_at_hand.then(|| files::read_sibling(path, name)).flatten();
            let text = || edited.map(|(_, text)| text.clone()).or_else(saved);
            workspace.supply(&analysis, name, FileId(imports.borrow().len() as u32), text);
        });
        let imports = imports.into_inner();
        Ok(Input { analysis, encoding, file: (!is_standard_input(path)).then(|| path.to_owned()), imports })
    }

    /// Reads a file, and fails if it holds no grammar.
    pub fn load(&self, path: &Path, method: Option<Method>, effort: Option<Effort>) -> Result<Input, Failure> {
        self.read(path, Company::default(), method.as_slice(), effort)
            .map_err(|error| read_failure(path, error))?
            .with_rules()
    }
}

impl GrammarFile {
    pub fn load(&self, method: Option<Method>) -> Result<Input, Failure> {
        self.load_with(method, None)
    }

    pub fn load_with(&self, method: Option<Method>, effort: Option<Effort>) -> Result<Input, Failure> {
        self.reading.load(&self.file, method, effort)
    }
}

impl GrammarFiles {
    pub fn paths(&self) -> Result<Vec<PathBuf>, Failure> {
        let paths: Vec<PathBuf> = [&self.first.file].into_iter().chain(&self.others).cloned().collect();
        require_joinable(&paths)?;
        Ok(paths)
    }

    /// One of [`Self::paths`].
    pub fn load(
        &self,
        path: &Path,
        company: Company<'_>,
        method: Option<Method>,
        effort: Option<Effort>,
    ) -> Result<Input, Failure> {
        let input = self.first.reading.read(path, company, method.as_slice(), effort);
        input.map_err(|error| read_failure(path, error))?.with_rules()
    }
}

fn is_joinable(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "mly")
}

/// Fails unless the files can be one grammar.
pub fn require_joinable(paths: &[PathBuf]) -> CommandResult {
    paths.iter().filter(|_| paths.len() > 1).try_for_each(|path| match is_joinable(path) {
        true => files::read_file(path).map(drop).map_err(|error| read_failure(path, error)),
        false => {
            Err(Failure::Usage(format!("--together joins Menhir's `.mly` files, and {} is none", shown_name(path))))
        }
    })
}

impl Input {
    /// Fails if it holds no grammar.
    pub fn with_rules(self) -> Result<Self, Failure> {
        if !self.analysis.has_rules() {
            self.report_errors()?;
            let what =
                if self.analysis.is_lexer() { "is a lexer; name its grammar" } else { "has no rules to analyse" };
            return Err(Failure::Refused(format!("{} {what}", self.name())));
        }
        self.analysis.check_starts()?;
        Ok(self)
    }

    pub fn name(&self) -> &str {
        &self.analysis.file().path
    }

    pub fn text(&self) -> &str {
        &self.analysis.file().text
    }

    /// Prints the errors that need no table to standard error, and fails if there are any.
    /// Before them it says how the file was read.
    pub fn report_errors(&self) -> CommandResult {
        self.report_reading();
        let errors = self.analysis.error_snippets();
        errors.iter().for_each(|error| terminal::styled_note(error));
        if errors.is_empty() { Ok(()) } else { Err(Failure::Reported) }
    }

    pub fn require_editable(&self) -> CommandResult {
        if !self.analysis.can_be_edited() {
            return self.report_errors();
        }
        self.report_reading();
        Ok(())
    }

    pub fn report_reading(&self) {
        self.analysis.reading_notes().iter().for_each(|note| terminal::note(note));
    }

    /// A new text of the file, in the file's encoding.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, Failure> {
        self.encoding.encode(text).map_err(|cause| Failure::Refused(format!("{}: {cause}", self.name())))
    }
}
