//! The declarations before the first `%%`. Most of them end with their line.

use gramlens_grammar::source::{DeclarationKind, NameId, Role};
use gramlens_grammar::{Associativity, Span};

use super::style::KEYWORDS;
use super::{Reader, lexer};
use crate::generators::cursor::line_end;
use crate::generators::parser::Kind;

impl<'t> Reader<'t> {
    pub(super) fn declarations(&mut self) {
        loop {
            match self.token.kind {
                Kind::Keyword => self.declaration(),
                Kind::Separator | Kind::End => break,
                Kind::Head if !self.out.recovering => break,
                _ => self.unexpected(
                    "note: a declaration begins with a keyword such as `%token`, and the rules follow a `%%`",
                ),
            }
        }
        self.out.end_declarations_before(self.token.span.start as usize);
        if self.token.kind == Kind::Head {
            self.error(self.token.span, "expected `%%` before the first rule");
        } else {
            self.expect(Kind::Separator, "a line with `%%` and the rules");
        }
    }

    fn declaration(&mut self) {
        self.out.recovering = false;
        let (keyword, word) = (self.token.span, self.text());
        if matches!(word, "%actiontype" | "%parse-param" | "%parse-generics") {
            self.rest_of_line();
        } else {
            self.advance();
        }
        if matches!(word, "%actiontype" | "%start" | "%expect" | "%expect-rr") && !self.state.said.insert((word, None))
        {
            self.out.reject(keyword, format!("a file can have only one `{word}`"));
        }
        if matches!(word, "%actiontype" | "%implicit_tokens") {
            self.state.special_keywords.push(keyword);
        }
        let kind = self.arguments(keyword);
        self.out.declare(kind, self.since(keyword));
    }

    fn arguments(&mut self, keyword: Span) -> DeclarationKind {
        match self.out.slice(keyword) {
            "%token" => {
                self.symbols(false, |reader, id, _| _ = reader.state.declared.insert(id), Role::Declaration);
                return DeclarationKind::Token;
            }
            "%left" => return self.precedence(Associativity::Left),
            "%right" => return self.precedence(Associativity::Right),
            "%nonassoc" => return self.precedence(Associativity::NonAssociative),
            "%start" => {
                if let Some(span) = self.on_this_line(Kind::Name, "the name of a rule") {
                    let id = self.out.mentioned(span, Role::Other);
                    self.state.start.get_or_insert((id, span));
                }
                return DeclarationKind::Start;
            }
            "%expect" => self.out.source.expectation.shift_reduce = self.count(keyword),
            "%expect-rr" => self.out.source.expectation.reduce_reduce = self.count(keyword),
            word @ ("%avoid_insert" | "%implicit_tokens") => {
                let introduce = |reader: &mut Self, id, span| {
                    reader.say_once(word, id, span);
                    reader.state.introduced.push(id);
                };
                self.symbols(true, introduce, Role::Other);
            }
            "%epp" => self.epp(),
            "%expect-unused" => self.expect_unused(),
            "%actiontype" | "%parse-generics" => {}
            "%parse-param" if lexer::type_length(self.out.slice(self.since(keyword))).is_some() => {}
            "%parse-param" => {
                self.error(self.since(keyword), "expected a name and a type, as in `%parse-param depth: u32`")
            }
            _ => {
                self.unknown_keyword(keyword, KEYWORDS);
                self.abandon_declaration();
            }
        }
        DeclarationKind::Other
    }

    /// Takes the keyword here with the Rust after it.
    fn rest_of_line(&mut self) {
        let (keyword, cursor) = (self.token.span, &mut self.lexer.cursor);
        cursor.at = cursor.text[..line_end(cursor.text, cursor.at)].trim_end().len();
        self.token.span.end = cursor.at as u32;
        if self.advance().span == keyword {
            self.missing("a Rust type");
        }
    }

    fn is_on_this_line(&self) -> bool {
        !self.out.text[self.last_end..self.token.span.start as usize].contains(['\n', '\r'])
    }

    fn on_this_line(&mut self, kind: Kind, what: &str) -> Option<Span> {
        let found = if self.is_on_this_line() { self.eat(kind) } else { None };
        found.map(|token| token.span).ok_or_else(|| self.missing(&format!("{what} on the same line"))).ok()
    }

    fn count(&mut self, keyword: Span) -> Option<(usize, Span)> {
        let span = self.on_this_line(Kind::Integer, "a number")?;
        Some((self.out.slice(span).parse().unwrap_or(usize::MAX), self.since(keyword)))
    }

    fn symbols(&mut self, ends_with_line: bool, mut each: impl FnMut(&mut Self, NameId, Span), role: Role) {
        if !self.is_at_symbol() || !self.is_on_this_line() {
            self.missing("a token on the same line");
        }
        while self.is_at_symbol() {
            if ends_with_line && !self.is_on_this_line() {
                self.error(
                    self.token.span,
                    "this declaration ended with the line above\nhelp: write all its tokens on one line",
                );
            }
            let token = self.advance();
            let id = self.terminal(token, role);
            each(self, id, token.span);
        }
        if self.text() == "<" {
            self.unexpected("note: in grmtools a token has no `<type>`");
            self.abandon_declaration();
        }
    }

    fn precedence(&mut self, associativity: Associativity) -> DeclarationKind {
        let precedence = self.out.next_precedence(associativity);
        self.symbols(true, |reader, id, span| reader.out.set_precedence(id, span, precedence), Role::Precedence);
        DeclarationKind::Precedence(precedence)
    }

    fn epp(&mut self) {
        if !self.is_at_symbol() {
            return self.missing("a token");
        }
        let token = self.advance();
        let id = self.terminal(token, Role::Other);
        self.say_once("%epp", id, token.span);
        self.state.named.push((id, token.span));
        // Only this string has escapes, and may be empty.
        if self.text().starts_with(['"', '\'']) && self.is_on_this_line() {
            let cursor = &mut self.lexer.cursor;
            cursor.at = self.token.span.start as usize;
            self.token.kind = Kind::String.if_closed(cursor.skip_quoted());
            self.token.span.end = cursor.at as u32;
        }
        let Some(span) = self.on_this_line(Kind::String, "the token's description in quotes") else { return };
        if self.out.slice(span).split('\\').skip(1).any(|after| !after.starts_with(['"', '\''])) {
            self.out.reject(span, "in `%epp`, a backslash can stand only before a quote");
        }
    }

    /// Here a bare name is always a rule.
    fn expect_unused(&mut self) {
        while self.is_at_symbol() {
            let token = self.advance();
            let id = if token.kind == Kind::Name {
                self.out.mentioned(token.span, Role::Other)
            } else {
                self.terminal(token, Role::Other)
            };
            self.out.name(id).builtin = true;
            self.state.named.push((id, token.span));
        }
    }

    fn say_once(&mut self, keyword: &'t str, token: NameId, span: Span) {
        if !self.state.said.insert((keyword, Some(token))) {
            self.out.reject(span, format!("`{}` is already named in `{keyword}`", self.out.excerpt(span)));
        }
    }
}
