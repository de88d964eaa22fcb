//! What the end-to-end tests share.

pub mod antlr;
pub mod bison;
pub mod bison_parser;
pub mod cases;
pub mod random;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_gramlens");

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The text of a file in the repository.
pub fn read(path: &str) -> String {
    std::fs::read_to_string(repository().join(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
}

#[derive(Debug)]
pub struct Run {
    /// -1 if a signal ended it.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// Its output, if its status is 0.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, 0, "{}\n{}", self.stdout, self.stderr);
        self.stdout
    }
}

/// Runs any program. A missing one fails the test.
#[track_caller]
pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Run {
    let spawned = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = spawned.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}; scripts/test installs it"));
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // A program may end without reading all of its input.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Run { status: output.status.code().unwrap_or(-1), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

/// Runs gramlens in the repository's root.
pub fn gramlens(args: &[&str]) -> Run {
    gramlens_on("", args)
}

/// The same, with this on standard input.
pub fn gramlens_on(input: impl AsRef<[u8]>, args: &[&str]) -> Run {
    run(Command::new(BINARY).args(args).current_dir(repository()), input)
}

/// The entry that `check --format json` gives a text.
#[track_caller]
pub fn check(dialect: &str, text: &str, flags: &[&str]) -> Value {
    gramlens_on(text, &[&["check", "-", "--format", "json", "--dialect", dialect], flags].concat()).json()["files"][0]
        .take()
}

/// A temporary folder.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs a program in this folder.
    #[track_caller]
    pub fn run(&self, program: &str, args: &[&str]) -> Run {
        run(Command::new(program).args(args).current_dir(self.0.path()).env("LC_ALL", "C.UTF-8"), "")
    }

    /// Commits all files to the branch `main`, in a repository that it makes if there is none.
    pub fn commit(&self) {
        let setup = "git init -q -b main; git config user.name test; git config user.email test@example.invalid";
        self.run("sh", &["-c", &format!("{setup}; git add -A && git commit -q -m test")]).success();
    }

    pub fn gramlens(&self, args: &[&str]) -> Run {
        self.run(BINARY, args)
    }
}
