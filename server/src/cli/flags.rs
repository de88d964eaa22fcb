//! The flags, and the values of flags, that several commands have.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use gramlens_workspace::{Effort, Format, Method};

pub const TABLE_FORMATS: &[Format] =
    &[Format::Text, Format::Json, Format::Markdown, Format::Csv, Format::Latex, Format::Html];

/// Takes one of `values` by its name, and lists the names in the help.
pub fn one_of<T: Copy + Send + Sync>(
    values: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(values.iter().copied().map(name))
        .try_map(move |given| values.iter().copied().find(|&value| name(value) == given).ok_or("not one of the values"))
}

pub fn method() -> impl TypedValueParser<Value = Method> {
    one_of(&Method::ALL, Method::name)
}

pub fn format(allowed: &'static [Format]) -> impl TypedValueParser<Value = Format> {
    one_of(allowed, Format::name)
}

#[derive(clap::Args)]
pub struct FirstState {
    /// Number the states from N
    #[arg(long = "first-state", value_name = "N", default_value_t = 0)]
    pub number: usize,
}

#[derive(clap::Args)]
pub struct EffortFlag {
    /// How long to search: `quick` only builds the tables and groups their conflicts [default: normal]
    #[arg(long, value_parser = one_of(&Effort::ALL, Effort::name))]
    pub effort: Option<Effort>,
}
