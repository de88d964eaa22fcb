//! `gramlens compare`.

use std::path::PathBuf;

use gramlens_grammar::{Family, Method, Severity};
use gramlens_ide::actions::compare::{self, Comparison, Languages, Side};
use gramlens_ide::{Diagnostic, Document, words};
use gramlens_render::Format;
use serde_json::{Value, json};

use super::input::{self, Reading};
use super::output::Output;
use super::{CommandResult, Failure, flags, progress};

const FORMATS: &[Format] = &[Format::Text, Format::Json];
const MOST_TOKENS: usize = 200;

#[derive(clap::Args)]
#[command(
    after_help = "The status is 1 if a sentence tells the two apart, or if a conflict that is a warning came or went.

Examples:
  gramlens compare expr.bnf expr-ll.bnf
  git show HEAD:parser.y | gramlens compare - parser.y"
)]
pub struct Args {
    /// The grammar before the change, or `-` for standard input
    old: PathBuf,
    /// The grammar after it
    new: PathBuf,
    #[command(flatten)]
    reading: Reading,
    /// Compare the conflicts of this method [default: each file's own]
    #[arg(long, value_parser = flags::method())]
    method: Option<Method>,
    /// List all sentences up to this many tokens, as far as the budget allows
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u16))]
    length: u16,
    /// How to print the comparison [default: text]
    #[arg(long, value_parser = flags::format(FORMATS))]
    format: Option<Format>,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> CommandResult {
    let format = args.output.format(args.format, FORMATS)?;
    if input::is_standard_input(&args.old) && input::is_standard_input(&args.new) {
        return Err(Failure::Usage("only one of the two grammars can come from standard input".to_owned()));
    }
    let load = |path| args.reading.load(path, args.method.as_slice());
    let (old, new) = (load(&args.old)?, load(&args.new)?);
    old.require_sound().and(new.require_sound())?;
    let documents = [&old.document, &new.document];
    let comparison =
        progress::with_budget(|budget| compare::compare(documents[0], documents[1], args.length.into(), budget))
            .map_err(|stop| Failure::Refused(words::stopped(documents[1].lr_method(), stop)))?;
    match format {
        Format::Json => args.output.write_exact(&[&old, &new], &format!("{:#}\n", as_json(documents, &comparison)))?,
        _ => args.output.write(&[&old, &new], &as_text(documents, &comparison))?,
    }
    let has_warning = comparison.came.iter().chain(&comparison.went).any(|cause| cause.severity <= Severity::Warning);
    if has_warning || comparison.languages.difference.is_some() { Err(Failure::Reported) } else { Ok(()) }
}

fn as_text([old, new]: [&Document; 2], comparison: &Comparison) -> String {
    let mut text = String::new();
    for (verb, document, causes) in [("went", old, &comparison.went), ("came", new, &comparison.came)] {
        for cause in causes {
            text +=
                &format!("{verb}: {}:{}: {}\n", document.path, document.position(cause.span.start).line, cause.title());
        }
    }
    if text.is_empty() {
        text += "No cause of conflict came or went.\n";
    }
    text += &(languages_text([old, new], &comparison.languages) + "\n");
    if let left_out @ [_, ..] = &comparison.languages.not_compared[..] {
        let names = words::list(left_out.iter().map(|name| format!("`{name}`")), "and", 5);
        text += &format!("That leaves out {}: {names}.\n", words::count(left_out.len(), "entry rule"));
    }
    text
}

fn languages_text(documents: [&Document; 2], languages: &Languages) -> String {
    let alike = languages.alike_up_to().map(|length| words::count(length, "token"));
    let Some(difference) = &languages.difference else {
        return match (languages.alike_below, alike) {
            (None, _) => "Both derive the same sentences.".to_owned(),
            (_, Some(alike)) => format!("Both derive the same sentences of up to {alike}."),
            (_, None) => "No sentence was found that only one derives; there were too many to list.".to_owned(),
        };
    };
    let document = documents[difference.only_in as usize];
    let has_entries = document.view(Family::Ll).grammar().starts().len() > 1;
    let from = if has_entries { format!(" from `{}`", difference.entry) } else { String::new() };
    let sentence = match &difference.tokens[..] {
        [] => words::EMPTY.to_owned(),
        tokens if tokens.len() <= MOST_TOKENS => tokens.join(" "),
        tokens => format!("{} … ({} tokens; the JSON has all)", tokens[..MOST_TOKENS].join(" "), tokens.len()),
    };
    let length = match (languages.has_shortest(), alike) {
        (true, _) => "No shorter sentence tells the two apart.".to_owned(),
        (false, Some(alike)) => format!("It was found by sampling; no sentence of up to {alike} tells the two apart."),
        (false, None) => "It was found by sampling, and may not be the shortest.".to_owned(),
    };
    format!("Only {} derives{from}: {sentence}\n{length}", document.path)
}

fn as_json([old, new]: [&Document; 2], comparison: &Comparison) -> Value {
    let causes = |document: &Document, causes: &[Diagnostic]| {
        let cause = |cause: &Diagnostic| {
            let place = document.position(cause.span.start);
            json!({
                "code": cause.code.name(), "severity": cause.severity.name(), "line": place.line, "column": place.column,
                "conflicts": cause.conflicts, "message": cause.title(),
            })
        };
        causes.iter().map(cause).collect::<Value>()
    };
    let languages = &comparison.languages;
    let difference = languages.difference.as_ref().map(|it| {
        let only_in = if it.only_in == Side::Old { "old" } else { "new" };
        json!({"only_in": only_in, "start": it.entry, "sentence": it.tokens, "shortest": languages.has_shortest()})
    });
    json!({
        "version": 1,
        "went": causes(old, &comparison.went),
        "came": causes(new, &comparison.came),
        "difference": difference,
        "same_language": languages.alike_below.is_none() && languages.not_compared.is_empty(),
        "same_up_to": languages.alike_up_to(),
        "not_compared": languages.not_compared,
    })
}
