use gramlens_grammar::Source;

use std::sync::LazyLock;

use crate::{Context, Loader, generators};

#[derive(Debug)]
pub struct Dialect {
    /// The name in flags, directives and JSON.
    pub name: &'static str,
    /// Without the dot.
    pub extensions: &'static [&'static str],
    /// How strongly a text looks like this dialect, from 0 to 100. It must be quick on a large file.
    pub(crate) resemblance: fn(&str) -> u8,
    /// Fills in a source that has only its text, all but the directives.
    pub(crate) read: fn(&mut Source, Loader<'_>),
}

pub static DIALECTS: LazyLock<Vec<&Dialect>> = LazyLock::new(|| generators::DIALECTS.to_vec());

impl Dialect {
    pub fn named(name: &str) -> Option<&'static Dialect> {
        DIALECTS.iter().copied().find(|dialect| dialect.name == name)
    }
}

pub(crate) fn choose(text: &str, context: Context<'_>) -> Option<&'static Dialect> {
    context.forced.or_else(|| DIALECTS.iter().copied().max_by_key(|dialect| (dialect.resemblance)(text)))
}
