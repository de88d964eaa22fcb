//! CUP, the LALR generator for Java.

mod checks;
mod declarations;
mod java;
mod lexer;
mod rules;
mod style;
#[cfg(test)]
mod tests;

use gramlens_grammar::source::{NameId, TokenForm};
use gramlens_grammar::{ConflictResolution, Conventions, Method, Numbering, Reporting, Severity, Source, Span};

use self::lexer::CupLexer;
use super::cursor::begins_a_line;
use super::parser::{Kind, Parser};
use crate::{Context, Dialect};

pub(crate) static CUP: Dialect = Dialect { name: "cup", extensions: &["cup"], resemblance, read };

fn resemblance(text: &str) -> u8 {
    let declares = |words: &[&str]| words.iter().any(|word| begins_a_line(text, word));
    if declares(&["non terminal ", "nonterminal "]) && declares(&["terminal "]) && text.contains(';') { 85 } else { 0 }
}

fn read(source: &mut Source, _: Context<'_>) {
    source.conventions = Conventions {
        generator: Some("CUP"),
        reporting: Reporting::Only(Method::Lalr),
        numbering: Numbering::Bison,
        conflict_resolution: ConflictResolution::NoPrecedenceIsLowest,
        takes_empty_language: true,
        ..Conventions::default()
    };
    source.style = style::style();
    let text = source.text.clone();
    let mut reader = Reader::new(source, &text, CupLexer::new(&text));
    for (text, form) in [("EOF", TokenForm::End), ("error", TokenForm::Error)] {
        let id = reader.out.intern(text);
        reader.out.make_builtin(id, form);
    }
    reader.file();
    reader.check_file();
    reader.out.suppress_follow_on_errors();
    reader.out.drop_names_without_rules(Severity::Warning);
    reader.out.source.comments = reader.lexer.cursor.comments;
}

type Reader<'t> = Parser<'t, CupLexer<'t>, State>;

#[derive(Default)]
struct State {
    section: Section,
    mid_rules: u32,
    /// The first rule of each name that nothing declares.
    undeclared_heads: Vec<(NameId, Span)>,
    /// The name after `start with`.
    start: Option<(NameId, Span)>,
}

/// The parts of a file, in the order that CUP wants.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Section {
    #[default]
    Nothing,
    Package,
    Imports,
    Class,
    Code,
    Symbols,
    Precedences,
    Start,
    Rules,
}

impl Reader<'_> {
    fn file(&mut self) {
        while self.token.kind != Kind::End {
            match self.token.kind {
                Kind::Head => self.rule(),
                Kind::Keyword if self.text() != "%prec" => self.declaration(),
                Kind::Name if self.state.section == Section::Rules && self.is_head_without_arrow(self.last_rule()) => {
                    self.rule();
                }
                _ if self.state.section == Section::Rules => {
                    self.unexpected("note: a rule begins with a name and `::=`")
                }
                _ => {
                    self.unexpected(
                        "note: a declaration begins with a word such as `terminal`, and a rule with a name and `::=`",
                    );
                    self.abandon_declaration();
                }
            }
        }
        if self.out.source.rules.is_empty() {
            self.enter(Section::Rules, self.token.span);
            self.missing_rules("list ::= list ITEM | ITEM ;");
        }
    }
}
