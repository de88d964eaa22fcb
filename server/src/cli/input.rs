//! The flags that say which grammar to read, and how.

use std::path::{Path, PathBuf};

use gramlens_grammar::limits::FILE_BYTES;
use gramlens_grammar::{Code, Family, Method, Severity};
use gramlens_ide::{Diagnostic, Document, Options, diagnostics, words};
use gramlens_syntax::encoding::Encoding;
use gramlens_syntax::{DIALECTS, Dialect};

use super::flags::one_of;
use super::{CommandResult, Failure, output, snippets};
use crate::files::{self, ReadError};

#[derive(clap::Args, Clone)]
pub struct Reading {
    /// Read the file in this dialect [default: by directive, extension and content]
    #[arg(long, value_parser = one_of(DIALECTS, |dialect| dialect.name))]
    pub dialect: Option<&'static Dialect>,
    /// Take this rule as an entry; may be repeated
    #[arg(long = "start", value_name = "RULE")]
    pub starts: Vec<String>,
}

#[derive(clap::Args)]
pub struct GrammarFile {
    /// The grammar, or `-` for standard input
    pub file: PathBuf,
    #[command(flatten)]
    pub reading: Reading,
}

/// A grammar and where it came from.
pub struct Input {
    pub document: Document,
    pub encoding: Encoding,
    /// `None` for standard input.
    pub file: Option<PathBuf>,
}

pub fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn shown_name(path: &Path) -> String {
    if is_standard_input(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// A file's text, or that of standard input.
pub fn read(path: &Path) -> Result<(String, Encoding), ReadError> {
    if is_standard_input(path) { files::read_text(std::io::stdin().lock(), 0) } else { files::read_file(path) }
}

pub fn read_failure(path: &Path, error: ReadError) -> Failure {
    let name = shown_name(path);
    match error {
        ReadError::TooLarge => Failure::Refused(format!("limit-exceeded: {name} is past {FILE_BYTES}")),
        ReadError::Unreadable(cause) => Failure::Usage(format!("cannot read {name}: {cause}")),
    }
}

impl Reading {
    /// Reads whatever the file holds. `methods` win over the file's own.
    pub fn read(&self, path: &Path, methods: &[Method]) -> Result<Input, ReadError> {
        let (text, encoding) = read(path)?;
        let options = Options {
            dialect: self.dialect,
            methods: methods.to_vec(),
            starts: self.starts.clone(),
            ..Options::default()
        };
        let document = Document::new(&shown_name(path), text.into(), options, &|name| files::read_sibling(path, name));
        Ok(Input { document, encoding, file: (!is_standard_input(path)).then(|| path.to_owned()) })
    }

    /// Fails unless the file has the rules that `--start` names.
    pub fn check_starts(&self, document: &Document) -> CommandResult {
        match self.starts.iter().find(|start| document.source.nonterminal_named(start).is_none()) {
            Some(unknown) => {
                Err(Failure::Usage(format!("{}: {}", document.path, words::no_such_rule(&document.source, unknown))))
            }
            None => Ok(()),
        }
    }

    /// Reads a file, and fails if it holds no grammar.
    pub fn load(&self, path: &Path, methods: &[Method]) -> Result<Input, Failure> {
        let input = self.read(path, methods).map_err(|error| read_failure(path, error))?;
        if input.document.view(Family::Ll).origins.is_placeholder {
            input.report_errors()?;
            return Err(Failure::Refused(format!("{} has no rules to analyse", input.document.path)));
        }
        self.check_starts(&input.document)?;
        Ok(input)
    }
}

impl GrammarFile {
    pub fn load(&self, method: Option<Method>) -> Result<Input, Failure> {
        self.reading.load(&self.file, method.as_slice())
    }
}

impl Input {
    /// Prints the errors that need no automaton to standard error, and fails if there are any.
    pub fn report_errors(&self) -> CommandResult {
        let mut errors = diagnostics::without_automaton(&self.document);
        errors.retain(|diagnostic| diagnostic.severity == Severity::Error);
        errors.iter().for_each(|error| output::styled_note(&snippets::render(&self.document, error)));
        if errors.is_empty() { Ok(()) } else { Err(Failure::Reported) }
    }

    /// The same for the commands that mend left recursion, which is an error in some dialects.
    pub fn require_sound(&self) -> CommandResult {
        let is_fatal = |it: &Diagnostic| it.severity == Severity::Error && it.code != Code::LeftRecursion;
        if diagnostics::without_automaton(&self.document).iter().any(is_fatal) { self.report_errors() } else { Ok(()) }
    }

    /// A new text of the file, in the file's encoding.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, Failure> {
        self.encoding.encode(text).map_err(|cause| Failure::Refused(format!("{}: {cause}", self.document.path)))
    }

    /// Replaces the file with a new text, for `--write`.
    pub fn write_back(&self, text: &str) -> CommandResult {
        let file = self.file.as_ref().ok_or(Failure::Usage("--write needs a file, not standard input".to_owned()))?;
        if text == self.document.text() { Ok(()) } else { output::write_file(file, &self.encode(text)?) }
    }
}
