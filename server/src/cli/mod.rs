//! The command line: a file a command, and what they share.

mod baseline;
mod check;
mod compare;
mod diagram;
mod explain;
mod failure;
mod fix;
mod flags;
mod fmt;
mod generate;
mod input;
mod manual;
mod mark;
mod output;
mod parse;
mod progress;
mod report;
mod rewrite;
mod sets;
mod table;
mod terminal;
mod walk;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::failure::Failure;

const EXAMPLES: &str = "\
Examples:
  gramlens check parser.y                      conflicts and other findings, with their causes
  gramlens sets expr.bnf                       FIRST and FOLLOW
  gramlens table expr.bnf --method slr         the ACTION/GOTO table
  gramlens diagram expr.bnf -o states.svg      the LR automaton
  gramlens parse expr.bnf --input 'id+id*id'   a parse, step by step
  gramlens mark expr.bnf answer.md             the mistakes in an answer, with hints
  gramlens fix parser.y                        checked fixes, as a diff

Exit status: 0 on success, also with warnings; 1 for an error in the grammar, a rejected input, a refused edit,
a difference or a wrong answer; 2 for wrong usage or an unreadable file.";

/// Finds, explains and fixes the LL(1) and LR conflicts of a grammar.
#[derive(Parser)]
#[command(name = "gramlens", version, after_help = EXAMPLES, max_term_width = 120)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Report errors, conflicts and likely mistakes
    Check(check::Args),
    /// Explain each cause of conflict, with a counterexample and its two trees
    Explain(explain::Args),
    /// Apply the best checked fix for each cause of conflict
    Fix(fix::Args),
    /// Print the nullable, FIRST and FOLLOW sets
    Sets(sets::Args),
    /// Print the LL(1) table, the ACTION/GOTO table or the item sets
    Table(table::Args),
    /// Draw the automaton, railroad diagrams or the graph of rules
    Diagram(diagram::Args),
    /// Run the grammar on an input, step by step
    Parse(parse::Args),
    /// Write the workbench, one self-contained HTML page
    Report(report::Args),
    /// Transform the grammar and keep its language
    Rewrite(rewrite::Args),
    /// Mark a student's answer to an exercise on the grammar
    Mark(mark::Args),
    /// Compare the conflicts and the languages of two grammars
    Compare(compare::Args),
    /// Generate a recursive-descent parser, or sentences
    Generate(generate::Args),
    /// Lay out the rules
    Fmt(fmt::Args),
    /// Serve an editor over standard input and output
    Lsp {
        /// Accepted because some editors pass it; it is the only transport
        #[arg(long)]
        stdio: bool,
        /// End when this process, the editor, is gone
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process_id: Option<u64>,
    },
    /// Print the completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
}

pub fn run() -> ExitCode {
    if let Err(cause) = crate::logging::start() {
        terminal::note(&format!("warning: {cause}"));
    }
    let result = match Cli::parse().command {
        Command::Check(args) => check::run(args),
        Command::Explain(args) => explain::run(args),
        Command::Fix(args) => fix::run(args),
        Command::Sets(args) => sets::run(args),
        Command::Table(args) => table::run(args),
        Command::Diagram(args) => diagram::run(args),
        Command::Parse(args) => parse::run(args),
        Command::Report(args) => report::run(args),
        Command::Rewrite(args) => rewrite::run(args),
        Command::Mark(args) => mark::run(args),
        Command::Compare(args) => compare::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Fmt(args) => fmt::run(args),
        Command::Lsp { client_process_id, .. } => return crate::lsp::serve(client_process_id),
        Command::Completions { shell } => manual::completions(Cli::command(), shell),
        Command::Man => manual::man_page(Cli::command()),
    };
    ExitCode::from(result.map_or_else(Failure::announce, |()| 0))
}
