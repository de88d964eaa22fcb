//! A file a format. Each escapes the grammar's text in its own way.

pub mod dot;
pub mod mermaid;
pub mod svg;
pub mod tikz;

/// Rounded to a tenth. Adding zero turns `-0` into `0`.
fn short(length: f64) -> f64 {
    (length * 10.0).round() / 10.0 + 0.0
}
