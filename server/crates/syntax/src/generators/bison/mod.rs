//! Bison 3.8 and Yacc.

mod annotations;
mod claims;
mod declarations;
mod lexer;
mod lists;
mod literal;
mod lrama;
mod references;
mod rules;
mod settings;
mod skeleton;
mod style;
mod symbols;
#[cfg(test)]
mod tests;
mod types;
mod variables;

use gramlens_grammar::source::Expr;
use gramlens_grammar::{Conventions, Method, Numbering, Reporting, Source};

use self::claims::Claims;
use self::lexer::BisonLexer;
pub(crate) use self::lrama::{LRAMA, is_lramas};
use self::settings::Settings;
use self::symbols::Symbols;
use super::code::Language;
use super::cursor::begins_a_line;
use super::parser::Parser;
use crate::{Context, Dialect};

pub(crate) static BISON: Dialect =
    Dialect { name: "bison", extensions: &["y", "yy", "ypp", "yxx", "y++", "yacc", "bison"], resemblance, read };

fn resemblance(text: &str) -> u8 {
    if begins_a_line(text, "%%") {
        80
    } else if text.contains("::=") {
        0
    } else if text.contains("%%") && text.contains(':') || begins_a_line(text, "%token") {
        60
    } else {
        0
    }
}

fn read(source: &mut Source, _: Context<'_>) {
    source.conventions = Conventions {
        generator: Some("Bison"),
        reporting: Reporting::Only(Method::Lalr),
        numbering: Numbering::Bison,
        drops_useless_rules: true,
        drops_unreachable_states: true,
        ..Conventions::default()
    };
    let text = source.text.clone();
    let mut reader = Reader::new(source, &text, BisonLexer::new(&text, false));
    reader.declarations();
    reader.rules();
    reader.finish_symbols();
    reader.check_settings();
    let has_union = reader.state.settings.keywords.contains_key("%union");
    types::check(&mut reader.out, &reader.state.doubtful_types, has_union);
    reader.out.source.style = style::of(reader.out.source, reader.lexer.code.language == Language::Go);
    reader.out.source.comments = reader.lexer.cursor.comments;
}

type Reader<'t> = Parser<'t, BisonLexer<'t>, State<'t>>;

#[derive(Default)]
struct State<'t> {
    settings: Settings<'t>,
    claims: Claims,
    /// The alternatives whose types are checked once all declarations are read.
    doubtful_types: Vec<(usize, usize)>,
    /// Room for the items of the alternative being read, so that each gets one allocation of the right size.
    items: Vec<Expr>,
    mid_rules: u32,
    symbols: Symbols,
    /// Present if the file is read as Lrama's.
    lrama: Option<lrama::State<'t>>,
}
