//! Where results go. Nothing else prints one, so that a closed pipe is no panic and no input is overwritten.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use gramlens_workspace::{Format, Request, words};

use super::failure::{CommandResult, Failure};
use super::input::Input;
use super::{progress, terminal};
use crate::files;

fn finish_printing(result: io::Result<()>) -> CommandResult {
    match result {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Usage(format!("cannot write to standard output: {}", files::cause(&error))))
        }
        _ => Ok(()),
    }
}

pub fn print_bytes(bytes: &[u8]) -> CommandResult {
    let mut out = io::stdout().lock();
    finish_printing(out.write_all(bytes).and_then(|()| out.flush()))
}

fn write_file(path: &Path, bytes: &[u8]) -> CommandResult {
    files::replace(path, bytes)
        .map_err(|error| Failure::Usage(format!("cannot write {}: {}", path.display(), files::cause(&error))))
}

/// Replaces the grammar's file with a new text, for `--write`.
pub fn write_back(input: &Input, text: &str) -> CommandResult {
    let file = input.file.as_ref().ok_or(Failure::Usage("--write needs a file, not standard input".to_owned()))?;
    if text == input.text() { Ok(()) } else { write_file(file, &input.encode(text)?) }
}

#[derive(clap::Args, Default)]
pub struct Output {
    /// Write to this file instead of standard output; its extension chooses the format
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

impl Output {
    fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| *path != Path::new("-"))
    }

    /// In small letters.
    pub fn extension(&self) -> Option<String> {
        Some(self.file()?.extension()?.to_string_lossy().to_lowercase())
    }

    /// The flag's format, or else the extension's, or else the first of `allowed`.
    pub fn format(&self, flag: Option<Format>, allowed: &[Format]) -> Result<Format, Failure> {
        let (None, Some(extension)) = (flag, self.extension()) else { return Ok(flag.unwrap_or(allowed[0])) };
        allowed.iter().copied().find(|format| format.extensions().contains(&&*extension)).ok_or_else(|| {
            let known =
                words::list(allowed.iter().map(|format| format!(".{}", format.extensions()[0])), "or", usize::MAX);
            Failure::Usage(format!("`.{extension}` names no format of this command; use {known}, or give --format"))
        })
    }

    /// Fails if the output file is one of the inputs.
    pub fn spare<'a>(&self, inputs: impl IntoIterator<Item = &'a Path>) -> CommandResult {
        let Some(output) = self.file().filter(|file| file.is_file()) else { return Ok(()) };
        match inputs
            .into_iter()
            .find(|input| input.is_file() && same_file::is_same_file(input, output).unwrap_or(false))
        {
            Some(input) => {
                Err(Failure::Usage(format!("-o would overwrite the input {}; choose another file", input.display())))
            }
            None => Ok(()),
        }
    }

    fn deliver(&self, inputs: &[&Input], bytes: &[u8]) -> CommandResult {
        self.spare(inputs.iter().flat_map(|input| input.file.iter().chain(&input.imports)).map(PathBuf::as_path))?;
        self.file().map_or_else(|| print_bytes(bytes), |file| write_file(file, bytes))
    }

    fn is_terminal(&self) -> bool {
        self.file().is_none() && io::stdout().is_terminal()
    }

    /// A result for people to read, or in a format that has escaped what it must.
    pub fn write(&self, inputs: &[&Input], text: &str) -> CommandResult {
        self.deliver(inputs, words::printable(text).as_bytes())
    }

    /// A result whose every character matters, such as JSON or a diff. Only a terminal is spared control characters.
    pub fn write_exact(&self, inputs: &[&Input], text: &str) -> CommandResult {
        if self.is_terminal() { self.write(inputs, text) } else { self.deliver(inputs, text.as_bytes()) }
    }

    /// A new text of a grammar, in that file's encoding unless it goes to a terminal.
    pub fn write_grammar(&self, input: &Input, text: &str) -> CommandResult {
        if self.is_terminal() { self.write(&[input], text) } else { self.deliver(&[input], &input.encode(text)?) }
    }

    /// For each file, a diff that leads to a text. Each is in its file's encoding, unless they go to a terminal.
    pub fn write_diffs<'a>(&self, diffs: impl IntoIterator<Item = (&'a Input, &'a str, String)>) -> CommandResult {
        let (mut inputs, mut bytes) = (Vec::new(), Vec::new());
        for (input, text, diff) in diffs {
            if self.is_terminal() {
                bytes.extend(words::printable(&diff).as_bytes());
            } else {
                if text != input.text() {
                    input.encode(text)?;
                }
                bytes.extend(input.encoding.encode_unchecked(&diff));
            }
            inputs.push(input);
        }
        self.deliver(&inputs, &bytes)
    }

    /// A result whose colours are ours, and whose grammar text is already printable. Only a terminal gets them.
    pub fn write_styled(&self, inputs: &[&Input], text: &str) -> CommandResult {
        if self.file().is_some() || anstream::AutoStream::choice(&io::stdout()) == anstream::ColorChoice::Never {
            return self.deliver(inputs, anstream::adapter::strip_str(text).to_string().as_bytes());
        }
        let mut out = anstream::stdout().lock();
        finish_printing(out.write_all(text.as_bytes()).and_then(|()| out.flush()))
    }

    /// Writes a view. A grammar with errors still gets it, for what could be read, and then fails.
    pub fn export(&self, input: &Input, request: &Request) -> CommandResult {
        let export = progress::with_budget(|budget| input.analysis.export(request, budget));
        let soundness = input.report_errors();
        let export = export?;
        self.write_exact(&[input], &export.content)?;
        export.notes.iter().for_each(|text| terminal::note(text));
        if export.succeeded { soundness } else { Err(Failure::Reported) }
    }
}
