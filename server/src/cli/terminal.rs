//! Notes and errors, on standard error. No control character from a grammar reaches a terminal.

use std::io::Write;

use clap::builder::styling::{AnsiColor, Style};
use gramlens_workspace::words;

/// A line for standard error whose colours are ours, and whose grammar text is already printable.
pub fn styled_note(text: &str) {
    // There is nowhere left to report a failure to write here.
    let _ = writeln!(anstream::stderr(), "{text}");
}

/// A line for standard error.
pub fn note(text: &str) {
    styled_note(&words::printable(text));
}

pub fn error(message: &str) {
    const STYLE: Style = AnsiColor::BrightRed.on_default().bold();
    styled_note(&format!("{STYLE}error{STYLE:#}: {}", words::printable(message).replace('\n', "\n  ")));
}
