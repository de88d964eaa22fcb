//! The `gramlens` binary: the command line and the language server.

mod cli;
mod files;
mod git;
mod listing;
mod logging;
mod lsp;

fn main() -> std::process::ExitCode {
    cli::run()
}
