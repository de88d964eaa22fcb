//! The language server.

/// Serves standard input and output until the editor is done.
pub fn serve() -> std::process::ExitCode {
    std::process::ExitCode::FAILURE
}
