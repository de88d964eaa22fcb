//! Running the real generators, and reading what they say.

use gramlens_analysis::Budget;
use gramlens_ide::Document;

use crate::support::{Scratch, bison};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generator {
    Bison,
    Menhir,
    Lemon,
    Cup,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Verdict {
    pub has_conflicts: bool,
    /// Under LALR(1), counted as gramlens counts for this dialect.
    pub states: usize,
}

/// The last number before `phrase`.
pub fn number_before(text: &str, phrase: &str) -> Option<usize> {
    text.split_once(phrase)?.0.split_whitespace().last()?.parse().ok()
}

impl Generator {
    pub fn file(self) -> &'static str {
        match self {
            Self::Bison => "a.y",
            Self::Menhir => "a.mly",
            Self::Lemon => "a.lemon",
            Self::Cup => "a.cup",
        }
    }

    /// The generator's verdict, or its messages if it refuses the file for more than its conflicts.
    pub fn judge(self, text: &str) -> Result<Verdict, String> {
        let scratch = Scratch::new();
        scratch.write(self.file(), text);
        match self {
            Self::Bison => bison(&scratch, text),
            Self::Menhir => menhir(&scratch),
            Self::Lemon => lemon(&scratch),
            Self::Cup => cup(&scratch),
        }
    }

    /// The verdict of gramlens.
    pub fn ours(self, text: &str) -> Verdict {
        let document = Document::of_text(self.file(), text);
        let table = |method| document.view_for(method).facts.lr_table(method, &Budget::unlimited()).unwrap();
        let has_conflicts = !table(document.lr_method()).conflicts().is_empty();
        Verdict { has_conflicts, states: table(gramlens_grammar::Method::Lalr).state_count() }
    }
}

fn bison(scratch: &Scratch, text: &str) -> Result<Verdict, String> {
    let run = scratch.run("bison", &["-fsyntax-only", "a.y"]);
    if run.status != 0 {
        return Err(run.stderr);
    }
    let figures = bison::figures(text, None)?;
    Ok(Verdict { has_conflicts: figures.shift_reduce + figures.reduce_reduce > 0, states: figures.states })
}

fn menhir(scratch: &Scratch) -> Result<Verdict, String> {
    // With `--interpret` it builds the automaton but no parser, which would need OCaml's compiler.
    let run = |flags: &[&str]| scratch.run("menhir", &[flags, &["--interpret", "-la", "1", "a.mly"]].concat());
    let (own, lalr) = (run(&[]), run(&["--lalr"]));
    let states = number_before(&lalr.stderr, " states remain")
        .or_else(|| number_before(lalr.stderr.split_once("LR(1) automaton")?.1, " states"));
    let has_conflicts = own.stderr.lines().any(|line| line.starts_with("Warning") && line.contains("reduce conflict"));
    states.map(|states| Verdict { has_conflicts, states }).ok_or(own.stderr)
}

fn lemon(scratch: &Scratch) -> Result<Verdict, String> {
    let run = scratch.run("lemon", &["-s", "-c", "-q", "a.lemon"]);
    let figure = |name: &str| {
        let line = run.stdout.lines().find(|line| line.trim_start().starts_with(name))?;
        line.split_whitespace().last()?.parse::<usize>().ok()
    };
    let is_of_conflicts =
        |line: &str| line.is_empty() || line.contains("parsing conflicts") || line.contains("can not be reduced");
    let figures = figure("conflicts").zip(figure("states")).filter(|_| run.stderr.lines().all(is_of_conflicts));
    // Lemon has no state for the accepted start symbol.
    figures.map(|(conflicts, states)| Verdict { has_conflicts: conflicts > 0, states: states + 1 }).ok_or(run.stderr)
}

fn cup(scratch: &Scratch) -> Result<Verdict, String> {
    let run = scratch.run("cup", &["-expect", "1000000", "a.cup"]);
    let figures = number_before(&run.stderr, " conflict detected")
        .or_else(|| number_before(&run.stderr, " conflicts detected"))
        .zip(number_before(&run.stderr, " unique parse states"))
        .filter(|_| number_before(&run.stderr, " errors and") == Some(0));
    figures.map(|(conflicts, states)| Verdict { has_conflicts: conflicts > 0, states }).ok_or(run.stderr)
}
