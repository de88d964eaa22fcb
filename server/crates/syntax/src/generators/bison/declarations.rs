//! Everything that begins with a `%` keyword, outside the alternatives.

use gramlens_grammar::source::DeclarationKind;
use gramlens_grammar::{Associativity, RulePrecedence, Span};

use super::Reader;
use super::lists::List;
use super::style::KEYWORDS;
use crate::generators::code::{Closer, Language};
use crate::generators::cursor::{begins_a_line, indentation};
use crate::generators::parser::{Kind, unclosed};

/// The keywords that are also taken with `_` for `-`.
const WITH_UNDERSCORES: [&str; 9] = [
    "%default-prec",
    "%error-verbose",
    "%expect-rr",
    "%fixed-output-files",
    "%name-prefix",
    "%no-default-prec",
    "%no-lines",
    "%pure-parser",
    "%token-table",
];

/// The declarations that may also stand between rules.
const AMONG_RULES: [&str; 16] = [
    "%token",
    "%term",
    "%nterm",
    "%type",
    "%left",
    "%right",
    "%nonassoc",
    "%binary",
    "%precedence",
    "%start",
    "%code",
    "%union",
    "%destructor",
    "%printer",
    "%default-prec",
    "%no-default-prec",
];

impl Reader<'_> {
    /// Reads up to the first rule.
    pub(super) fn declarations(&mut self) {
        loop {
            match self.token.kind {
                Kind::Keyword => self.declaration(),
                Kind::Prologue => self.prologue(),
                Kind::Semicolon => drop(self.advance()),
                Kind::Separator | Kind::End => break,
                Kind::Head if self.begins_rules() => break,
                _ => {
                    self.out.recovering &= self.token.kind != Kind::Placeholder;
                    self.unexpected(
                        "note: a declaration begins with a keyword such as `%token`, and the rules follow a `%%`",
                    );
                }
            }
        }
        self.out.end_declarations_before(self.token.span.start as usize);
        self.lexer.in_rules = true;
        match self.token.kind {
            Kind::Separator => drop(self.advance()),
            Kind::Head => self.error(
                self.token.span,
                "expected `%%` before the first rule\nhelp: write `%%` on a line of its own above this rule",
            ),
            _ => self.missing("a line with `%%` and the rules"),
        }
    }

    /// A name and a colon in unreadable code do not begin a rule.
    fn begins_rules(&self) -> bool {
        !self.out.recovering || indentation(self.out.text, self.token.span.start as usize) == Some(0)
    }

    fn prologue(&mut self) {
        let is_go = |line: &str| line.starts_with("package ") && !line.contains(';');
        if begins_a_line(self.text(), "package ") && self.text().lines().any(|line| is_go(line.trim_start())) {
            self.lexer.code.language = Language::Go;
        }
        self.out.recovering = false;
        self.check_lrama_order();
        self.checked_code_block();
    }

    pub(super) fn declaration_among_rules(&mut self) {
        let keyword = self.token.span;
        let is_allowed = match self.state.lrama {
            Some(_) => super::lrama::stands_among_rules(self.text()),
            None => AMONG_RULES.contains(&respelled(self.text())),
        };
        self.declaration();
        let text = self.out.excerpt(keyword);
        if !is_allowed {
            self.error(keyword, format!("`{text}` must come before the first `%%`"));
        } else if !self.out.text[..self.last_end].ends_with(';') {
            self.error(self.since(keyword), format!("among the rules, a `{text}` declaration must end with `;`"));
        }
    }

    fn declaration(&mut self) {
        self.out.recovering = false;
        if self.state.lrama.is_some() && self.text() == "%rule" {
            return self.parameterized_rule();
        } else if self.text() == "%require" {
            self.check_lrama_order();
        }
        let keyword = self.advance().span;
        let is_lramas = self.state.lrama.is_some() && self.lrama_arguments(keyword);
        let kind = if is_lramas { DeclarationKind::Other } else { self.arguments(keyword) };
        self.eat(Kind::Semicolon);
        self.out.declare(kind, self.since(keyword));
    }

    fn arguments(&mut self, keyword: Span) -> DeclarationKind {
        match respelled(self.out.slice(keyword)) {
            "%token" | "%term" => return self.list(List::Tokens),
            "%nterm" => return self.list(List::Nonterminals),
            "%type" => return self.list(List::Types),
            "%left" => return self.precedence_declaration(Associativity::Left),
            "%right" => return self.precedence_declaration(Associativity::Right),
            "%nonassoc" | "%binary" => return self.precedence_declaration(Associativity::NonAssociative),
            "%precedence" => return self.precedence_declaration(Associativity::Undeclared),
            "%start" => return self.starts(),
            "%define" => return self.define(keyword),
            "%expect" => self.out.source.expectation.shift_reduce = self.count(keyword),
            "%expect-rr" => self.out.source.expectation.reduce_reduce = self.count(keyword),
            "%glr-parser" | "%nondeterministic-parser" => {
                self.out.source.conventions.generalized = true;
                self.note_keyword("%glr-parser", keyword);
            }
            "%default-prec" => self.out.source.conventions.rule_precedence = RulePrecedence::LastToken,
            "%no-default-prec" => self.out.source.conventions.rule_precedence = RulePrecedence::ExplicitOnly,
            "%union" => {
                self.note_keyword("%union", keyword);
                if let Some(name) = self.eat(Kind::Name) {
                    self.imply("api.value.union.name", self.out.slice(name.span), name.span);
                }
                self.one_code_block();
            }
            "%code" => {
                let qualifier = self.eat(Kind::Name);
                self.state.settings.qualifiers.extend(qualifier.map(|it| it.span));
                self.one_code_block();
            }
            "%initial-action" => self.one_code_block(),
            "%param" | "%lex-param" | "%parse-param" => self.parameters(),
            "%destructor" | "%printer" => self.code_for_symbols(keyword),
            "%language" => self.choose_parser("%language"),
            "%skeleton" => self.choose_parser("%skeleton"),
            "%require" => self.require(),
            word @ ("%output" | "%file-prefix" | "%name-prefix") => {
                self.eat_text("=");
                self.string_argument();
                if word == "%name-prefix" {
                    self.note_keyword("%name-prefix", keyword);
                }
            }
            "%header" | "%defines" => {
                self.eat(Kind::String);
                self.note_keyword("%header", keyword);
            }
            "%debug" => self.switch_on("parse.trace", keyword),
            "%locations" => self.switch_on("locations", keyword),
            "%pure-parser" => self.imply("api.pure", "", keyword),
            "%error-verbose" => self.imply("parse.error", "verbose", keyword),
            "%token-table" => self.note_keyword("%token-table", keyword),
            "%yacc" => self.note_keyword("%yacc", keyword),
            "%fixed-output-files" | "%no-lines" | "%verbose" => {}
            _ => {
                self.unknown_keyword(keyword, KEYWORDS);
                self.abandon_declaration();
            }
        }
        DeclarationKind::Other
    }

    /// The number here, and the span from `start` to its end.
    pub(super) fn count(&mut self, start: Span) -> Option<(usize, Span)> {
        let token = self.expect(Kind::Integer, "a number")?;
        let text = self.out.slice(token.span);
        let number = match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
            Some(digits) => i32::from_str_radix(digits, 16),
            None => text.parse(),
        };
        if number.is_err() {
            self.error(
                token.span,
                format!("`{}` is neither a name nor a number below 2³¹", self.out.excerpt(token.span)),
            );
        }
        number.ok().map(|number| (number as usize, self.since(start)))
    }

    pub(super) fn string_argument(&mut self) -> Option<Span> {
        self.expect(Kind::String, "a string in double quotes").map(|token| token.span)
    }

    pub(super) fn one_code_block(&mut self) {
        if self.token.kind == Kind::Code { self.checked_code_block() } else { self.missing("code in braces") }
    }

    fn parameters(&mut self) {
        loop {
            let mut words = self.text().split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
            let has_name = words.any(|word| word.starts_with(|c: char| !c.is_ascii_digit()));
            if self.token.kind == Kind::Code && !has_name && self.state.lrama.is_none() {
                self.out.reject(
                    self.token.span,
                    "this parameter has no name\nhelp: write a type and a name, as in `{int *count}`",
                );
            }
            self.one_code_block();
            if self.token.kind != Kind::Code {
                break;
            }
        }
    }

    fn checked_code_block(&mut self) {
        self.report_open_quote();
        self.code_block();
    }

    /// Bison looks for strings and comments in all code. This is for the last that was scanned.
    pub(super) fn report_open_quote(&mut self) {
        if let Some(quote) = self.lexer.code.open_quote.filter(|_| self.state.lrama.is_none()) {
            let (span, message) = unclosed(&self.out.text[quote..], Span::new(quote, quote + 1));
            self.out.syntax_error(span, message);
        }
    }

    pub(super) fn checked_epilogue(&mut self) {
        self.epilogue();
        if self.token.kind == Kind::Separator && self.state.lrama.is_none() {
            self.lexer.code.block_end(self.out.text, self.token.span.end as usize, Closer::End);
            self.report_open_quote();
        }
    }
}

fn respelled(keyword: &str) -> &str {
    let is_same = |known: &&str| known.bytes().eq(keyword.bytes().map(|byte| if byte == b'_' { b'-' } else { byte }));
    WITH_UNDERSCORES.into_iter().find(is_same).unwrap_or(keyword)
}

/// Whether a keyword after an alternative ends its rule.
pub(super) fn is_declaration(keyword: &str) -> bool {
    AMONG_RULES.contains(&keyword)
        || super::lrama::is_keyword(keyword)
        || KEYWORDS.iter().any(|(known, _)| *known == keyword)
}
