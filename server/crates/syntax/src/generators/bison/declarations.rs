//! Everything that begins with a `%` keyword, outside the alternatives.

use gramlens_grammar::source::{DeclarationKind, NameId, NameKind, Role};
use gramlens_grammar::{Associativity, Code, Method, Precedence, Reporting, RulePrecedence, Severity, Span};

use super::Reader;
use super::style::KEYWORDS;
use crate::generators::code::Language;
use crate::generators::cursor::{begins_a_line, indentation};
use crate::generators::parser::{Kind, inside};

#[derive(Clone, Copy, PartialEq)]
enum List {
    Tokens,
    Nonterminals,
    Types,
    Precedence(Precedence),
}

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
        self.code_block();
    }

    pub(super) fn declaration_among_rules(&mut self) {
        let keyword = self.token.span;
        let is_allowed = AMONG_RULES.contains(&&*self.text().replace('_', "-"));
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
        let keyword = self.advance().span;
        let kind = self.arguments(keyword);
        self.eat(Kind::Semicolon);
        self.out.declare(kind, self.since(keyword));
    }

    fn arguments(&mut self, keyword: Span) -> DeclarationKind {
        match &*self.out.slice(keyword).replace('_', "-") {
            "%token" | "%term" => return self.list(List::Tokens),
            "%nterm" => return self.list(List::Nonterminals),
            "%type" => return self.list(List::Types),
            "%left" => return self.precedence_declaration(Associativity::Left),
            "%right" => return self.precedence_declaration(Associativity::Right),
            "%nonassoc" | "%binary" => return self.precedence_declaration(Associativity::NonAssociative),
            "%precedence" => return self.precedence_declaration(Associativity::Undeclared),
            "%start" => return self.starts(),
            "%define" => return self.define(),
            "%expect" => self.out.source.expectation.shift_reduce = self.count(keyword),
            "%expect-rr" => self.out.source.expectation.reduce_reduce = self.count(keyword),
            "%glr-parser" | "%nondeterministic-parser" => self.out.source.conventions.generalized = true,
            "%default-prec" => self.out.source.conventions.rule_precedence = RulePrecedence::LastToken,
            "%no-default-prec" => self.out.source.conventions.rule_precedence = RulePrecedence::ExplicitOnly,
            word @ ("%union" | "%code") => {
                self.state.has_union |= word == "%union";
                self.eat(Kind::Name);
                self.code_blocks();
            }
            "%initial-action" | "%param" | "%lex-param" | "%parse-param" => self.code_blocks(),
            "%destructor" | "%printer" => self.code_for_symbols(),
            "%language" => {
                if self.text().eq_ignore_ascii_case("\"d\"") {
                    self.lexer.code.language = Language::D;
                }
                self.string_argument();
            }
            "%require" | "%skeleton" | "%output" | "%file-prefix" | "%name-prefix" => self.string_argument(),
            "%header" | "%defines" => drop(self.eat(Kind::String)),
            "%debug"
            | "%locations"
            | "%pure-parser"
            | "%error-verbose"
            | "%fixed-output-files"
            | "%no-lines"
            | "%token-table"
            | "%verbose"
            | "%yacc" => {}
            "%rule" => self.lrama_rule(keyword),
            _ => {
                self.unknown_keyword(keyword, KEYWORDS);
                self.abandon_declaration();
            }
        }
        DeclarationKind::Other
    }

    fn precedence_declaration(&mut self, associativity: Associativity) -> DeclarationKind {
        let precedence = self.out.next_precedence(associativity);
        self.list(List::Precedence(precedence))
    }

    fn list(&mut self, list: List) -> DeclarationKind {
        let mut value_type = None;
        let mut is_empty = true;
        loop {
            match self.token.kind {
                Kind::Tag => {
                    value_type = Some(inside(self.advance().span));
                }
                Kind::Name | Kind::Character | Kind::String => {
                    self.member(list, value_type);
                    is_empty = false;
                }
                Kind::Keyword | Kind::Semicolon | Kind::Separator | Kind::Prologue | Kind::Head | Kind::End => break,
                _ => {
                    self.unexpected("note: this declaration lists names, and characters in quotes such as `'+'`");
                }
            }
        }
        if is_empty {
            self.missing("at least one symbol");
        }
        match list {
            List::Tokens => DeclarationKind::Token,
            List::Nonterminals | List::Types => DeclarationKind::Type,
            List::Precedence(precedence) => DeclarationKind::Precedence(precedence),
        }
    }

    fn member(&mut self, list: List, value_type: Option<Span>) {
        let token = self.advance();
        let role = match list {
            List::Tokens | List::Nonterminals => Role::Declaration,
            List::Types => Role::Other,
            List::Precedence(_) => Role::Precedence,
        };
        let id = self.symbol(token, role);
        match list {
            List::Types => {}
            List::Nonterminals if self.out.name(id).kind == NameKind::Terminal => {
                self.out
                    .reject(token.span, format!("`{}` is a token, not a nonterminal", self.out.excerpt(token.span)));
            }
            List::Nonterminals => self.out.classify(id, NameKind::Nonterminal),
            List::Tokens | List::Precedence(_) => self.token_member(list, id, token.span),
        }
        if value_type.is_some() && std::mem::replace(&mut self.out.name(id).value_type, value_type).is_some() {
            let severity = if self.lexer.has_branches { Severity::Hint } else { Severity::Error };
            let message = format!("`{}` was already given a type", self.out.excerpt(token.span));
            self.out.report(Code::BadDeclaration, severity, token.span, message);
        }
    }

    fn token_member(&mut self, list: List, id: NameId, span: Span) {
        self.out.make_token(id, span);
        if self.token.kind == Kind::Integer
            && let Some((number, span)) = self.count(self.token.span)
        {
            self.set_number(id, number as u32, span);
        }
        match list {
            List::Precedence(_) if self.lexer.has_branches && self.out.name(id).precedence.is_some() => {}
            List::Precedence(precedence) => self.out.set_precedence(id, span, precedence),
            _ if self.token.kind == Kind::String && !self.out.slice(span).ends_with('"') => {
                let alias = self.advance().span;
                self.set_alias(id, alias);
            }
            _ => {}
        }
    }

    fn starts(&mut self) -> DeclarationKind {
        if self.token.kind != Kind::Name {
            self.missing("the name of a rule");
        }
        while let Some(token) = self.eat(Kind::Name) {
            let id = self.symbol(token, Role::Other);
            self.out.source.starts.push(id);
        }
        DeclarationKind::Start
    }

    fn define(&mut self) -> DeclarationKind {
        let Some(variable) = self.eat(Kind::Name).or_else(|| self.eat(Kind::String)) else {
            self.missing("the name of a variable");
            return DeclarationKind::Other;
        };
        let value = matches!(self.token.kind, Kind::Name | Kind::String | Kind::Code).then(|| self.advance().span);
        let bare = |span: Span| self.out.slice(span).trim_matches(['"', '{', '}']).trim().replace('_', "-");
        let method = match (&*bare(variable.span), &*value.map(bare).unwrap_or_default()) {
            ("lr.type", "lalr") => Method::Lalr,
            ("lr.type", "ielr") => Method::Ielr,
            ("lr.type", "canonical-lr") => Method::Lr1,
            ("lr.type", _) => {
                self.out.reject(value.unwrap_or(variable.span), "`lr.type` must be `lalr`, `ielr` or `canonical-lr`");
                Method::Lalr
            }
            ("lr.keep-unreachable-state" | "lr.keep-unreachable-states", keep) => {
                self.out.source.conventions.drops_unreachable_states = keep == "false";
                return DeclarationKind::Other;
            }
            _ => return DeclarationKind::Other,
        };
        self.out.source.conventions.reporting = Reporting::Only(method);
        DeclarationKind::Method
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

    fn string_argument(&mut self) {
        self.eat_text("=");
        self.expect(Kind::String, "a string in double quotes");
    }

    fn code_blocks(&mut self) {
        if self.token.kind != Kind::Code {
            self.missing("code in braces");
        }
        while self.token.kind == Kind::Code {
            self.code_block();
        }
    }

    fn code_for_symbols(&mut self) {
        self.code_blocks();
        while matches!(self.token.kind, Kind::Name | Kind::Character | Kind::String | Kind::Tag) {
            let token = self.advance();
            if token.kind != Kind::Tag {
                self.symbol(token, Role::Other);
            }
        }
    }

    fn lrama_rule(&mut self, keyword: Span) {
        self.error(
            keyword,
            "`%rule` is Lrama's syntax, which Bison cannot read\nnote: the grammar is analysed without this rule",
        );
        let mut is_named = false;
        while !matches!(self.token.kind, Kind::Semicolon | Kind::Separator | Kind::Prologue | Kind::End)
            && (self.token.kind != Kind::Keyword || matches!(self.text(), "%inline" | "%prec" | "%empty"))
        {
            let token = self.advance();
            if matches!(token.kind, Kind::Name | Kind::Head) && !std::mem::replace(&mut is_named, true) {
                self.state.foreign.insert(self.out.intern(self.out.slice(token.span)));
            }
        }
    }
}

/// Whether a keyword after an alternative ends its rule.
pub(super) fn is_declaration(keyword: &str) -> bool {
    AMONG_RULES.contains(&keyword) || KEYWORDS.iter().any(|(known, _)| *known == keyword)
}
