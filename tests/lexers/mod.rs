//! Source text: lexers against Flex and ANTLR, and what the commands and the server make of them.

mod against_antlr;
mod against_flex;
mod editing;
mod findings;
mod reading;
mod texts;

use serde_json::Value;

use crate::support::Scratch;

/// `GRAMLENS_SEED` tries other cases.
fn random() -> fastrand::Rng {
    fastrand::Rng::with_seed(std::env::var("GRAMLENS_SEED").map_or(1, |seed| seed.parse().unwrap()))
}

fn pick<T: Copy>(random: &mut fastrand::Rng, all: &[T]) -> T {
    all[random.usize(..all.len())]
}

fn project(files: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::new();
    files.iter().for_each(|(name, text)| _ = scratch.write(name, text));
    scratch
}

#[track_caller]
fn parse(scratch: &Scratch, grammar: &str, text: &str) -> Value {
    scratch.gramlens(&["parse", grammar, &format!("--input={text}"), "--format", "json"]).json()
}

fn tokens(run: &Value) -> String {
    Vec::from_iter(run["tokens"].as_array().unwrap().iter().map(|token| token.as_str().unwrap())).join(" ")
}
