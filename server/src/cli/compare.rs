//! `gramlens compare`.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::path::PathBuf;

use gramlens_workspace::{FailOn, Format, LONGEST_LISTED, Method};

use super::failure::{CommandResult, Failure};
use super::input::{self, Input, Reading};
use super::output::Output;
use super::{flags, progress};
use crate::git;

const FORMATS: &[Format] = &[Format::Text, Format::Json];

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gramlens compare expr.bnf expr-ll.bnf
  gramlens compare parser.y --since HEAD
  gramlens compare parser.y --since main --fail-on worse --inputs 'tests/*.txt'")]
pub struct Args {
    /// The grammar before the change, or `-` for standard input; with --since, the grammar as it is now
    old: PathBuf,
    /// The grammar after the change
    #[arg(required_unless_present = "since", conflicts_with = "since")]
    new: Option<PathBuf>,
    /// Compare the file with its version at this Git revision
    #[arg(long, value_name = "REVISION")]
    since: Option<String>,
    /// Exit with 1 if: a sentence or a warning tells the two apart (language); also if the parsers differ (behaviour);
    /// only if a conflict is new, or an input is now rejected or grouped otherwise (worse)
    #[arg(long, value_parser = flags::one_of(&FailOn::ALL, FailOn::name), default_value = "language")]
    fail_on: FailOn,
    /// Say which of the files that match this pattern now parse otherwise; may be repeated
    #[arg(long, value_name = "GLOB")]
    inputs: Vec<String>,
    #[command(flatten)]
    reading: Reading,
    /// Compare the conflicts of this method [default: each file's own]
    #[arg(long, value_parser = flags::method())]
    method: Option<Method>,
    /// List all sentences up to this many tokens, as far as the effort allows
    #[arg(long, value_name = "N", default_value_t = LONGEST_LISTED, value_parser = clap::value_parser!(u16))]
    length: u16,
    /// How to print the comparison [default: text]
    #[arg(long, value_parser = flags::format(FORMATS))]
    format: Option<Format>,
    #[command(flatten)]
    effort: flags::EffortFlag,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> CommandResult {
    let format = args.output.format(args.format, FORMATS)?;
    let load = |path| args.reading.load(path, args.method, args.effort.effort);
    let is_piped = input::is_standard_input(&args.old);
    let (old, new) = match (&args.new, args.since.as_deref()) {
        (Some(new), _) if is_piped && input::is_standard_input(new) => {
            return Err(Failure::Usage("only one of the two grammars can come from standard input".to_owned()));
        }
        (Some(new), _) => (load(&args.old)?, load(new)?),
        (None, _) if is_piped => return Err(Failure::Usage("--since needs a file, and not standard input".to_owned())),
        (None, revision) => {
            let new = load(&args.old)?;
            let analysis = git::existing_version(&new.analysis, &args.old, revision.unwrap_or_default())
                .map_err(Failure::Usage)?
                .into();
            (Input { analysis, encoding: new.encoding.clone(), file: None, imports: Vec::new() }.with_rules()?, new)
        }
    };
    old.require_editable().and(new.require_editable())?;
    let paths = matching_files(&args.inputs)?;
    args.output.spare(paths.iter().map(PathBuf::as_path))?;
    let read = |path: &PathBuf| {
        Ok((input::shown_name(path), input::read(path).map_err(|error| input::read_failure(path, error))?.0))
    };
    let inputs = paths.iter().map(read).collect::<Result<Vec<_>, Failure>>()?;
    let result =
        progress::with_budget(|budget| new.analysis.compare(&old.analysis, args.length.into(), &inputs, budget))?;
    match format {
        Format::Json => args.output.write_exact(&[&old, &new], &result.json())?,
        _ => args.output.write(&[&old, &new], &result.text())?,
    }
    if result.comparison.fails(args.fail_on) { Err(Failure::Reported) } else { Ok(()) }
}

fn matching_files(patterns: &[String]) -> Result<Vec<PathBuf>, Failure> {
    let mut files = BTreeSet::new();
    for pattern in patterns {
        let failure = |cause: &dyn Display| Failure::Usage(format!("--inputs {pattern}: {cause}"));
        let paths = glob::glob(pattern).map_err(|error| failure(&error.msg))?.collect::<Result<Vec<_>, _>>();
        let mut paths = paths.map_err(|error| failure(&error))?;
        paths.retain(|path| path.is_file());
        if paths.is_empty() {
            return Err(failure(&"no file matches it"));
        }
        files.extend(paths);
    }
    Ok(Vec::from_iter(files))
}
