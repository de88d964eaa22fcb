//! The declarations that list symbols.

use gramlens_grammar::source::{DeclarationKind, NameId, NameKind, Role};
use gramlens_grammar::{Associativity, Code, Precedence, Severity, Span};

use super::Reader;
use crate::generators::code::Language;
use crate::generators::parser::{Kind, inside};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum List {
    Tokens,
    Nonterminals,
    Types,
    Precedence(Precedence),
}

impl Reader<'_> {
    pub(super) fn precedence_declaration(&mut self, associativity: Associativity) -> DeclarationKind {
        let precedence = self.out.next_precedence(associativity);
        self.list(List::Precedence(precedence))
    }

    pub(super) fn list(&mut self, list: List) -> DeclarationKind {
        let mut value_type = None;
        let mut lacks_symbol = true;
        loop {
            match self.token.kind {
                Kind::Tag => {
                    if lacks_symbol && value_type.is_some() {
                        self.missing("at least one symbol");
                    }
                    (value_type, lacks_symbol) = (Some(self.value_type()), true);
                }
                Kind::Name | Kind::Character | Kind::String => {
                    self.member(list, value_type);
                    lacks_symbol = false;
                }
                Kind::Keyword | Kind::Semicolon | Kind::Separator | Kind::Prologue | Kind::Head | Kind::End => break,
                Kind::Integer if !lacks_symbol => {
                    self.unexpected("note: only the name of a token can have a number, and only one")
                }
                _ => self.unexpected("note: this declaration lists names, and characters in quotes such as `'+'`"),
            }
        }
        if lacks_symbol {
            self.missing("at least one symbol");
        }
        match list {
            List::Tokens => DeclarationKind::Token,
            List::Nonterminals | List::Types => DeclarationKind::Type,
            List::Precedence(precedence) => DeclarationKind::Precedence(precedence),
        }
    }

    /// Takes the `<type>` here.
    pub(super) fn value_type(&mut self) -> Span {
        let (text, span) = (self.text(), self.advance().span);
        if self.state.lrama.is_some() {
            self.check_lrama_type(span);
        } else if matches!(text, "<>" | "<*>") {
            self.error(span, format!("`{text}` is not a type\nnote: only `%destructor` and `%printer` take it"));
        }
        inside(span)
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
            List::Tokens | List::Precedence(_) => self.token_member(list, id, token.kind, token.span),
        }
        let is_retyped =
            value_type.is_some() && std::mem::replace(&mut self.out.name(id).value_type, value_type).is_some();
        if is_retyped && self.state.lrama.is_none() {
            let severity = if self.lexer.has_branches { Severity::Hint } else { Severity::Error };
            let message = format!("`{}` was already given a type", self.out.excerpt(token.span));
            self.out.report(Code::BadDeclaration, severity, token.span, message);
        }
    }

    fn token_member(&mut self, list: List, id: NameId, kind: Kind, span: Span) {
        self.out.make_token(id, span);
        let is_lrama_precedence = list != List::Tokens && self.state.lrama.is_some();
        if kind == Kind::String && is_lrama_precedence {
            self.out.reject(span, "Lrama takes no string in a precedence declaration\nhelp: write the token's name");
        } else if kind == Kind::String && list == List::Tokens && self.lexer.code.language != Language::Go {
            let text = self.out.excerpt(span);
            let message = format!("an alias must follow the name of its token\nhelp: write `%token NAME {text}`");
            self.error(span, message);
        }
        if self.state.lrama.is_some() {
            self.skip_ruby_number();
        }
        if self.token.kind == Kind::Integer && is_lrama_precedence {
            self.unexpected("help: give the token its number in `%token`");
        } else if self.token.kind == Kind::Integer
            && kind != Kind::String
            && let Some((number, span)) = self.count(self.token.span)
        {
            self.set_number(id, number as u32, span);
        }
        match list {
            List::Precedence(_) if self.lexer.has_branches && self.out.name(id).precedence.is_some() => {}
            List::Precedence(precedence) => self.out.set_precedence(id, span, precedence),
            _ if self.token.kind == Kind::String && kind != Kind::String => {
                let alias = self.advance().span;
                self.set_alias(id, alias);
            }
            _ => {}
        }
    }

    pub(super) fn starts(&mut self) -> DeclarationKind {
        if !self.is_at_symbol() {
            self.missing("the name of a rule");
        }
        while self.is_at_symbol() {
            let token = self.advance();
            let id = self.symbol(token, Role::Other);
            self.out.source.starts.push(id);
            self.state.claims.starts.push((id, token.span));
        }
        DeclarationKind::Start
    }

    /// `%destructor`, `%printer` and their like.
    pub(super) fn code_for_symbols(&mut self, keyword: Span) {
        self.one_code_block();
        if !self.is_at_symbol() && self.token.kind != Kind::Tag {
            self.missing("a symbol or a `<type>`");
        }
        while self.is_at_symbol() || self.token.kind == Kind::Tag {
            let token = self.advance();
            if token.kind == Kind::Tag && self.state.lrama.is_some() {
                self.check_lrama_type(token.span);
            }
            let symbol = (token.kind != Kind::Tag).then(|| self.symbol(token, Role::Other));
            self.state.claims.code.push((keyword, symbol, token.span));
        }
    }

    pub(super) fn is_at_symbol(&self) -> bool {
        matches!(self.token.kind, Kind::Name | Kind::Character | Kind::String)
    }
}
