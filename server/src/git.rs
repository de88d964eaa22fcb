//! Reading a file as it was at a Git revision.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;

use gramlens_workspace::{Analysis, listed_pattern};

use crate::files::{self, ReadError};
use crate::listing;

/// A file of a working tree.
#[derive(Clone)]
pub struct Tracked {
    /// Git holds a symbolic link as the path that it points to, so this has none.
    path: PathBuf,
    /// An editor opens files of repositories that nobody trusts, so then Git must not fetch or run their filters.
    is_unasked: bool,
}

impl Tracked {
    /// Each error here is a whole clause.
    pub fn new(path: &Path, is_unasked: bool) -> Result<Self, String> {
        Ok(Self { path: path.canonicalize().map_err(|error| files::cause(&error))?, is_unasked })
    }

    fn git(&self, arguments: &[&str]) -> Result<Vec<u8>, String> {
        let mut git = Command::new("git");
        git.current_dir(self.path.parent().unwrap_or(&self.path)).args(arguments).stdin(Stdio::null());
        // Git gives a hook these, and they hold only in the folder where the hook began.
        git.env_remove("GIT_INDEX_FILE");
        if std::env::var_os("GIT_WORK_TREE").is_none() {
            git.env_remove("GIT_DIR");
        }
        git.envs(self.is_unasked.then_some(("GIT_NO_LAZY_FETCH", "1")));
        let output = git.output().map_err(|error| format!("`git` cannot be run: {}", files::cause(&error)))?;
        let said = String::from_utf8_lossy(&output.stderr);
        let said = said.lines().next().unwrap_or_default().trim_start_matches("fatal: ");
        if output.status.success() { Ok(output.stdout) } else { Err(format!("Git says: {said}")) }
    }

    fn answer(&self, arguments: &[&str]) -> Result<String, String> {
        Ok(String::from_utf8_lossy(&self.git(arguments)?).trim_end_matches('\n').to_owned())
    }

    fn has(&self, object: &str) -> bool {
        self.git(&["rev-parse", "--verify", "--end-of-options", object]).is_ok()
    }

    fn blob(&self, object: &str) -> Result<Arc<str>, String> {
        let bytes = self.git(&["cat-file", "blob", "--end-of-options", object])?;
        match files::read_text(&bytes[..], bytes.len()) {
            Ok((text, _)) => Ok(text.into()),
            Err(ReadError::TooLarge) => Err("it is too large".to_owned()),
            Err(ReadError::Unreadable(cause)) => Err(cause),
        }
    }

    fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The folder in which Git keeps the state of this working tree.
    pub fn repository(&self) -> Result<PathBuf, String> {
        self.answer(&["rev-parse", "--absolute-git-dir"]).map(PathBuf::from)
    }

    /// Its path at the revision, from the root of the working tree, if it was renamed since.
    fn earlier_path(&self, revision: &str) -> Option<String> {
        let own = self.answer(&["rev-parse", "--show-prefix"]).ok()? + &self.name();
        let renames = ["diff", "--no-relative", "--name-status", "-z", "-M", "--diff-filter=R", "--end-of-options"];
        let renames = self.answer(&[&renames[..], &[revision, "--"]].concat()).ok()?;
        let fields: Vec<&str> = renames.split('\0').collect();
        fields.chunks_exact(3).find(|rename| rename[2] == own).map(|rename| rename[1].to_owned())
    }

    /// `None` if the revision does not have the file.
    pub fn text_at(&self, revision: &str) -> Result<Option<Arc<str>>, String> {
        let object = format!("{revision}:./{}", self.name());
        // With no revision, Git would read the index.
        let failure = match Some(&object).filter(|_| !revision.is_empty()).map(|object| self.blob(object)) {
            Some(Ok(text)) => return Ok(Some(text)),
            Some(Err(failure)) => failure,
            None => return Err("the revision is empty".to_owned()),
        };
        self.repository().map_err(|cause| format!("it is not in a Git repository that can be read ({cause})"))?;
        if self.has(&object) {
            return Err(failure);
        }
        // Before the first commit there is no `HEAD`, and every file is new.
        if !self.has(&format!("{revision}^{{tree}}")) && revision != "HEAD" {
            return Err(
                "the repository has no such revision. A shallow clone has it only after `git fetch`.".to_owned()
            );
        }
        let earlier = (!self.is_unasked).then(|| self.earlier_path(revision)).flatten();
        earlier.map(|path| self.blob(&format!("{revision}:{path}"))).transpose()
    }

    /// The grammar with this text of the revision, and with that revision's imports.
    pub fn version(&self, current: &Analysis, revision: &str, text: Arc<str>) -> Analysis {
        current.other_version(&format!("{revision}:{}", current.file().path), text, &|sibling| {
            let Some(pattern) = listed_pattern(sibling) else {
                // Git does not hold installed packages.
                let installed =
                    || sibling.contains("node_modules/").then(|| files::read_sibling(&self.path, sibling))?;
                return self.blob(&format!("{revision}:./{sibling}")).ok().or_else(installed);
            };
            let depth = if pattern.contains('/') { "-rz" } else { "-z" };
            let paths = self
                .answer(&["ls-tree", depth, "--name-only", "--end-of-options", revision, listing::folder(pattern)])
                .ok()?;
            let fitting = paths.split('\0').filter(|path| !path.is_empty() && listing::matches(pattern, path));
            Some(fitting.map(|path| format!("{path}\n")).collect::<String>().into())
        })
    }
}

/// The grammar at `path` as the revision has it, if it does.
pub fn version(current: &Analysis, path: &Path, revision: &str) -> Result<Option<Analysis>, String> {
    let failure = |cause: String| format!("cannot read {} at `{revision}`: {cause}", current.file().path);
    let file = Tracked::new(path, false).map_err(failure)?;
    Ok(file.text_at(revision).map_err(failure)?.map(|text| file.version(current, revision, text)))
}

/// The same for a job that needs it.
pub fn existing_version(current: &Analysis, path: &Path, revision: &str) -> Result<Analysis, String> {
    version(current, path, revision)?.ok_or_else(|| format!("{} is not in `{revision}`", current.file().path))
}
