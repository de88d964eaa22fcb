//! All that stands before the rules of a CUP file.

use gramlens_grammar::source::{DeclarationKind, NameId, NameKind, Role, TokenForm};
use gramlens_grammar::{Associativity, Code, Severity, Span};

use super::java::{self, Form};
use super::{Reader, Section, lexer};
use crate::generators::parser::Kind;

impl Reader<'_> {
    /// Notes that a section begins or continues here, and rejects one that is out of order.
    pub(super) fn enter(&mut self, section: Section, keyword: Span) {
        if section < self.state.section {
            let order =
                "`package`, imports, `class`, code, `terminal` and `non terminal`, `precedence`, `start with`, rules";
            self.out.reject(keyword, format!("this declaration comes too late\nnote: CUP requires the order: {order}"));
        } else if section == self.state.section && matches!(section, Section::Package | Section::Class | Section::Start)
        {
            self.out.reject(keyword, format!("CUP allows only one `{}` declaration", self.out.slice(keyword)));
        } else if section >= Section::Start && self.state.section < Section::Start {
            self.out.end_declarations_before(keyword.start as usize);
        }
        self.state.section = self.state.section.max(section);
    }

    pub(super) fn declaration(&mut self) {
        self.out.recovering = false;
        let (word, keyword) = (self.text(), self.advance().span);
        let (section, kind) = match word {
            "terminal" => (Section::Symbols, self.symbols(NameKind::Terminal)),
            "nonterminal" => (Section::Symbols, self.symbols(NameKind::Nonterminal)),
            "non" => {
                self.expect_text("terminal");
                (Section::Symbols, self.symbols(NameKind::Nonterminal))
            }
            "precedence" => (Section::Precedences, self.precedence_declaration()),
            "start" => (Section::Start, self.start()),
            "action" | "parser" => (Section::Code, self.code("code")),
            "init" | "scan" => (Section::Code, self.code("with")),
            "package" => (Section::Package, self.java_name(Form::Dotted)),
            "class" => (Section::Class, self.java_name(Form::Word)),
            _ => (Section::Imports, self.java_name(Form::Import)),
        };
        if self.eat(Kind::Semicolon).is_none() && section != Section::Code {
            self.missing(if self.token.kind == Kind::Name { "a `,` or a `;`" } else { "a `;`" });
            self.abandon_declaration();
            self.eat(Kind::Semicolon);
        }
        self.enter(section, keyword);
        self.out.declare(kind, self.since(keyword));
    }

    fn java_name(&mut self, form: Form) -> DeclarationKind {
        if form == Form::Import && self.text() == "static" {
            let span = self.advance().span;
            self.out.warn(span, "CUP 0.11b of 2016 refuses `import static`, though later builds take it");
        }
        let first = self.token.span;
        while matches!(self.token.kind, Kind::Name | Kind::Sign | Kind::Tag) {
            self.advance();
        }
        if self.token.span == first {
            self.missing("a name");
        } else if self.token.kind == Kind::Semicolon {
            self.check_java(self.since(first), form);
        }
        DeclarationKind::Other
    }

    fn check_java(&mut self, span: Span, form: Form) {
        if !self.out.recovering && !java::has_form(self.out.slice(span), form) {
            let expected = match form {
                Form::Word => "the name of a class",
                Form::Dotted => "the name of a package",
                Form::Import => "an import, such as `java.util.List` or `java.util.*`",
                Form::Type => "a Java type",
            };
            self.out.syntax_error(span, format!("`{}` cannot be read as {expected}", self.out.excerpt(span)));
        }
    }

    fn code(&mut self, second_word: &str) -> DeclarationKind {
        self.expect_text(second_word);
        if self.token.kind == Kind::Code {
            self.code_block();
        } else {
            self.missing("code between `{:` and `:}`");
        }
        DeclarationKind::Other
    }

    /// Runs `each` on one or more names with commas between them.
    fn names(&mut self, mut each: impl FnMut(&mut Self, Span)) {
        while let Some(name) = self.expect(Kind::Name, "a name") {
            each(self, name.span);
            if !self.eat_text(",") {
                break;
            }
        }
    }

    fn symbols(&mut self, kind: NameKind) -> DeclarationKind {
        let value_type = self.value_type();
        value_type.into_iter().for_each(|span| self.check_java(span, Form::Type));
        self.names(|reader, span| {
            let (id, text) = (reader.out.mentioned(span, Role::Declaration), reader.out.excerpt(span));
            if lexer::is_reserved(text) {
                reader.out.reject(span, format!("`{text}` is a reserved word of CUP, so it cannot name a symbol"));
            }
            let name = reader.out.name(id);
            // The end marker is in the way only of another terminal.
            if name.form == TokenForm::End && kind == NameKind::Nonterminal {
                (name.kind, name.form, name.builtin) = (NameKind::Undefined, TokenForm::Named, false);
            }
            if name.kind == NameKind::Undefined {
                reader.out.classify(id, kind);
                reader.out.name(id).value_type = value_type;
            } else if name.builtin {
                reader.out.reject(span, format!("CUP declares `{text}` by itself\nhelp: remove it here"));
            } else {
                reader.out.reject(span, format!("`{text}` is already declared"));
            }
        });
        if kind == NameKind::Terminal { DeclarationKind::Token } else { DeclarationKind::Type }
    }

    fn value_type(&mut self) -> Option<Span> {
        if self.token.kind != Kind::Name || !self.lexer.continues_type() {
            return None;
        }
        let first = self.advance().span;
        loop {
            if self.eat_text(".") {
                self.expect(Kind::Name, "a name");
            } else if !(self.eat(Kind::Tag).is_some() || self.eat_text("[") || self.eat_text("]")) {
                return Some(self.since(first));
            }
        }
    }

    fn precedence_declaration(&mut self) -> DeclarationKind {
        let sides = [
            ("left", Associativity::Left),
            ("right", Associativity::Right),
            ("nonassoc", Associativity::NonAssociative),
        ];
        let Some((_, side)) = sides.into_iter().find(|(word, _)| self.eat_text(word)) else {
            self.missing("`left`, `right` or `nonassoc`");
            return DeclarationKind::Other;
        };
        let precedence = self.out.next_precedence(side);
        self.names(|reader, span| {
            let id = reader.token_at(span, Role::Precedence);
            if id.is_some_and(|id| reader.out.name(id).precedence.replace(precedence).is_some()) {
                let text = reader.out.excerpt(span);
                let message = format!("this replaces the earlier precedence of `{text}`");
                reader.out.report(Code::BadDeclaration, Severity::Hint, span, message);
            }
        });
        DeclarationKind::Precedence(precedence)
    }

    /// The token whose precedence is meant; `None` for a nonterminal.
    pub(super) fn token_at(&mut self, span: Span, role: Role) -> Option<NameId> {
        let (id, text) = (self.out.mentioned(span, role), self.out.excerpt(span));
        match self.out.name(id).kind {
            NameKind::Nonterminal => {
                self.out.warn(span, format!("`{text}` is a nonterminal, so it has no precedence"));
                return None;
            }
            NameKind::Undefined => {
                self.out.reject(span, format!("`{text}` is not declared\nhelp: add `terminal {text};`"))
            }
            _ => {}
        }
        self.out.classify(id, NameKind::Terminal);
        Some(id)
    }

    fn start(&mut self) -> DeclarationKind {
        if self.expect_text("with")
            && let Some(name) = self.expect(Kind::Name, "the name of a rule")
        {
            let id = self.out.mentioned(name.span, Role::Other);
            if self.state.start.is_none() {
                self.state.start = Some((id, name.span));
                let is_declared = self.out.name(id).kind == NameKind::Nonterminal;
                self.out.source.starts.extend(is_declared.then_some(id));
            }
        }
        DeclarationKind::Start
    }
}
