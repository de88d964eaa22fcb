//! Which generator a lexer is written for.

use gramlens_grammar::Source;

use super::reading::{Read, Reading};
use super::{flex, jflex, ocamllex};
use crate::dialect::has_extension;

/// Without the dot.
pub const LEXER_EXTENSIONS: &[&str] = &["l", "ll", "lex", "lpp", "lxx", "flex", "jflex", "mll"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Flex,
    JFlex,
    Ocamllex,
}

impl Format {
    /// Flex and JFlex share extensions, so the content tells them apart.
    pub fn of(path: &str, text: &str) -> Self {
        const JFLEX_OPTIONS: [&str; 8] =
            ["%class", "%cup", "%byaccj", "%unicode", "%public", "%implements", "%standalone", "%type"];
        let is_option = |line: &str| JFLEX_OPTIONS.iter().any(|option| line.trim_start().starts_with(option));
        if has_extension(path, &["mll"]) {
            Self::Ocamllex
        } else if has_extension(path, &["jflex"]) || text.split(['\n', '\r']).any(is_option) {
            Self::JFlex
        } else {
            Self::Flex
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Flex => "flex",
            Self::JFlex => "jflex",
            Self::Ocamllex => "ocamllex",
        }
    }

    /// `base` is added to the offsets of the text to make its spans.
    pub fn read(self, text: &str, base: u32, grammar: &Source) -> Read {
        let mut out = Reading::new(text, base, grammar);
        match self {
            Self::Flex => flex::read(&mut out),
            Self::JFlex => jflex::read(&mut out),
            Self::Ocamllex => ocamllex::read(&mut out),
        }
        out.finish()
    }
}
