//! The declarations that choose the parser which Bison writes: `%define`, `%language`, `%skeleton` and their like.

use gramlens_grammar::source::DeclarationKind;
use gramlens_grammar::{Method, Reporting, Span};
use rustc_hash::FxHashMap;

use super::{Reader, variables};
use crate::generators::code::Language;
use crate::generators::parser::{Kind, inside};

/// The newest Bison, whose checks these are.
const VERSION: [u32; 3] = [3, 8, 2];

#[derive(Clone, Copy)]
pub(super) struct Definition<'t> {
    pub value: &'t str,
    /// `Name` also where there is no value.
    pub kind: Kind,
    /// The whole declaration.
    pub span: Span,
}

/// They are checked once all are read, since their order does not matter.
#[derive(Default)]
pub(super) struct Settings<'t> {
    /// By the name that the variable has today.
    pub definitions: FxHashMap<&'t str, Definition<'t>>,
    pub qualifiers: Vec<Span>,
    /// The first of each other keyword that matters, with the span of its string if it has one.
    pub keywords: FxHashMap<&'static str, Span>,
    /// The file is for a later Bison, which may have other variables.
    pub is_newer: bool,
}

impl<'t> Reader<'t> {
    pub(super) fn note_keyword(&mut self, keyword: &'static str, span: Span) {
        self.state.settings.keywords.entry(keyword).or_insert(span);
    }

    pub(super) fn define(&mut self, keyword: Span) -> DeclarationKind {
        if self.token.kind != Kind::Name {
            self.missing("the name of a variable, without quotes,");
            self.abandon_declaration();
            return DeclarationKind::Other;
        }
        let variable = self.advance().span;
        let (kind, value) = match self.token.kind {
            Kind::Name => (Kind::Name, self.advance().span),
            kind @ (Kind::String | Kind::Code) => (kind, inside(self.advance().span)),
            _ => (Kind::Name, Span::default()),
        };
        if kind == Kind::Code && self.state.lrama.is_some() {
            self.check_lrama_value(value);
        }
        let (name, value) = variables::renamed(self.out.slice(variable), self.out.slice(value));
        self.set_variable(name, Definition { value, kind, span: self.since(keyword) });
        let conventions = &mut self.out.source.conventions;
        match (name, value) {
            ("lr.type", "ielr") => conventions.reporting = Reporting::Only(Method::Ielr),
            _ if self.state.lrama.is_some() => {}
            ("lr.type", "canonical-lr") => conventions.reporting = Reporting::Only(Method::Lr1),
            ("lr.keep-unreachable-state", keep) => conventions.drops_unreachable_states = keep == "false",
            _ => {}
        }
        if name == "lr.type" { DeclarationKind::Method } else { DeclarationKind::Other }
    }

    /// For a keyword that stands for a `%define`.
    pub(super) fn imply(&mut self, name: &'t str, value: &'t str, span: Span) {
        self.set_variable(name, Definition { value, kind: Kind::Name, span });
    }

    /// `%debug` and `%locations` agree with every spelling of true.
    pub(super) fn switch_on(&mut self, name: &'t str, span: Span) {
        if self.state.settings.definitions.get(name).is_none_or(|earlier| earlier.value == "false") {
            self.imply(name, "", span);
        }
    }

    fn set_variable(&mut self, name: &'t str, definition: Definition<'t>) {
        let first = *self.state.settings.definitions.entry(name).or_insert(definition);
        if name == "api.token.prefix" {
            self.out.source.token_prefix = first.value.trim().into();
        }
        if first.value != definition.value && !self.lexer.has_branches && self.state.lrama.is_none() {
            let message = format!("`{name}` already has another value, from `{}`", self.out.excerpt(first.span));
            self.out.reject(definition.span, message);
        }
    }

    /// `%language` or `%skeleton`.
    pub(super) fn choose_parser(&mut self, keyword: &'static str) {
        let Some(span) = self.string_argument() else { return };
        if self.state.settings.keywords.contains_key(keyword) && !self.lexer.has_branches {
            self.out.reject(span, format!("a file can have only one `{keyword}`"));
        }
        if matches!(self.out.slice(inside(span)), "d" | "D" | "lalr1.d") {
            self.lexer.code.language = Language::D;
        }
        self.note_keyword(keyword, span);
    }

    pub(super) fn require(&mut self) {
        let Some(span) = self.string_argument().filter(|_| self.state.lrama.is_none()) else { return };
        let text = self.out.slice(inside(span));
        let numbers: Option<Vec<u32>> = text.split('.').take(3).map(|part| part.parse().ok()).collect();
        let message = match numbers.filter(|numbers| numbers.len() > 1 && numbers[1..].iter().all(|&it| it < 100)) {
            Some(numbers) if numbers[..] <= VERSION[..] => return,
            Some(_) => {
                self.state.settings.is_newer = true;
                format!("the file requires Bison {text}, so Bison 3.8.2 refuses it")
            }
            None => {
                format!("`{}` is not a version of Bison\nhelp: write one such as `\"3.2\"`", self.out.excerpt(span))
            }
        };
        self.out.reject(span, message);
    }
}
