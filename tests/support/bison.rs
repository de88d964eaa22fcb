//! Real Bison, as the judge.

use super::Scratch;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Figures {
    pub states: usize,
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

/// Bison's `--xml` report, or its messages if it writes none. `lr_type` is `lalr`, `ielr` or `canonical-lr`.
pub fn xml_report(grammar: &str, lr_type: Option<&str>) -> Result<String, String> {
    report(grammar, lr_type, &["--xml=report"])
}

fn report(grammar: &str, lr_type: Option<&str>, flags: &[&str]) -> Result<String, String> {
    let scratch = Scratch::new();
    scratch.write("grammar.y", grammar);
    let mut command = std::process::Command::new("bison");
    command.args(flags).args(lr_type.map(|lr_type| format!("-Flr.type={lr_type}"))).args(["-Wnone", "grammar.y"]);
    // Bison spends most of its time in m4, on a parser that nobody here reads.
    let run = super::run(command.current_dir(scratch.path("")).env("M4", "true").env("LC_ALL", "C"), "");
    std::fs::read_to_string(scratch.path("report")).map_err(|_| run.stderr)
}

pub fn figures(grammar: &str, lr_type: Option<&str>) -> Result<Figures, String> {
    let report = report(grammar, lr_type, &["--report=state", "--report-file=report"])?;
    let mut figures = Figures { states: 0, shift_reduce: 0, reduce_reduce: 0 };
    for line in report.lines().filter(|line| line.starts_with("State ")) {
        let words: Vec<&str> = line.split([' ', ',']).collect();
        let count = |kind| words.windows(2).find(|pair| pair[1] == kind).map_or(0, |pair| pair[0].parse().unwrap());
        figures.states += usize::from(words.len() == 2);
        figures.shift_reduce += count("shift/reduce");
        figures.reduce_reduce += count("reduce/reduce");
    }
    Ok(figures)
}
