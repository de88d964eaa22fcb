//! The flags that name an older version of a grammar.

use std::path::{Path, PathBuf};

use gramlens_workspace::OlderVersion;

use super::failure::{CommandResult, Failure};
use super::input::{self, Input};
use super::terminal;
use crate::{files, git};

#[derive(clap::Args)]
pub struct BaselineFlags {
    /// Take up only what is new since this older version of the grammar
    #[arg(long, value_name = "OLD_FILE", conflicts_with = "since")]
    pub against: Option<PathBuf>,
    /// Take up only what is new since this Git revision
    #[arg(long, value_name = "REVISION")]
    pub since: Option<String>,
}

impl BaselineFlags {
    pub fn require_one(&self, files: &[PathBuf]) -> CommandResult {
        if self.against.is_some() && files.len() > 1 {
            return Err(Failure::Usage(
                "--against names the old version of one file; use --since for several".to_owned(),
            ));
        }
        Ok(())
    }

    /// Gives the grammar its older version, if a flag names one.
    pub fn supply(&self, input: &mut Input) -> CommandResult {
        match (&self.against, &self.since) {
            (Some(path), _) => against(input, path),
            (_, Some(revision)) => since(input, revision),
            _ => Ok(()),
        }
    }
}

fn against(input: &mut Input, path: &Path) -> CommandResult {
    if input.file.is_none() && input::is_standard_input(path) {
        return Err(Failure::Usage("only one of the two grammars can come from standard input".to_owned()));
    }
    let (text, _) = input::read(path).map_err(|error| input::read_failure(path, error))?;
    let name = input::shown_name(path);
    // The imports of an old copy may well be those beside the new one.
    let sibling =
        |name: &str| files::read_sibling(path, name).or_else(|| files::read_sibling(input.file.as_ref()?, name));
    let analysis = input.analysis.other_version(&name, text.into(), &sibling);
    if !analysis.has_rules() && input.analysis.has_rules() {
        terminal::note(&format!("note: {name} has no rules, so all of {} is new", input.name()));
    }
    input.analysis.supply_baseline(|| Some(OlderVersion { name, analysis, is_stored: true }));
    input.imports.push(path.to_owned());
    Ok(())
}

pub fn since(input: &Input, revision: &str) -> CommandResult {
    let path = input.file.as_ref().ok_or(Failure::Usage("--since needs a file, and not standard input".to_owned()))?;
    let analysis = git::version(&input.analysis, path, revision).map_err(Failure::Usage)?.unwrap_or_else(|| {
        terminal::note(&format!("note: {} is not in `{revision}`, so all of it is new", input.name()));
        input.analysis.other_version(input.name(), "".into(), &|_| None)
    });
    input.analysis.supply_baseline(|| Some(OlderVersion { name: revision.to_owned(), analysis, is_stored: true }));
    Ok(())
}
