//! Lemon's `%` declarations, which may stand anywhere between the rules.

use gramlens_grammar::source::{Alternative, DeclarationKind, NameId, NameKind, Role, Rule, RuleKind};
use gramlens_grammar::{Associativity, Span};

use super::style::KEYWORDS;
use super::{Reader, is_token};
use crate::generators::parser::{Kind, inside};

impl Reader<'_> {
    pub(super) fn declaration(&mut self) {
        self.out.recovering = false;
        let (word, keyword) = (self.text()[1..].trim_start(), self.advance().span);
        let kind = match word {
            "left" => self.precedence_declaration(Associativity::Left),
            "right" => self.precedence_declaration(Associativity::Right),
            "nonassoc" => self.precedence_declaration(Associativity::NonAssociative),
            "token" => {
                self.tokens(Role::Declaration);
                DeclarationKind::Token
            }
            "fallback" => self.fallback(),
            "wildcard" => self.wildcard(),
            "token_type" | "default_type" => {
                let slot = if word == "token_type" { &mut self.state.token_type } else { &mut self.state.default_type };
                *slot = Some(if self.token.kind == Kind::Code { inside(self.token.span) } else { self.token.span });
                self.argument()
            }
            // The Lemon that comes with Pikchr copies this file into the parser.
            "include"
                if self.text() == "<" && self.lexer.cursor.rest().lines().next().is_some_and(|it| it.contains('>')) =>
            {
                self.lexer.cursor.skip_past(">");
                self.token.span.end = self.lexer.cursor.at as u32;
                self.code_block();
                DeclarationKind::Other
            }
            "token_prefix" => {
                self.out.source.token_prefix = self.text().trim_matches(['{', '}', '"', ' ']).into();
                self.argument()
            }
            "token_class" => return self.token_class(keyword),
            "start_symbol" => self.start(),
            "type" => self.value_type(),
            "destructor" => {
                self.named_symbol();
                self.argument()
            }
            "if" | "ifdef" | "ifndef" | "else" | "endif" => {
                self.error(keyword, "a condition must be at the very start of its line");
                DeclarationKind::Other
            }
            _ if KEYWORDS.iter().any(|(known, _)| known[1..] == *word) => self.argument(),
            _ => {
                self.unknown_keyword(keyword, KEYWORDS);
                self.abandon_declaration();
                DeclarationKind::Other
            }
        };
        self.out.declare(kind, self.since(keyword));
    }

    fn argument(&mut self) -> DeclarationKind {
        match self.token.kind {
            Kind::Code => self.code_block(),
            Kind::Name | Kind::Integer | Kind::String => drop(self.advance()),
            _ => self.missing("a name or code in braces"),
        }
        DeclarationKind::Other
    }

    /// Each token after the first falls back to the first.
    fn fallback(&mut self) -> DeclarationKind {
        let tokens = self.tokens(Role::Other);
        tokens.iter().for_each(|&(id, _)| self.out.name(id).builtin = true);
        for &(id, span) in tokens.iter().skip(1) {
            if let Some(earlier) = self.out.name(id).fallback.replace(tokens[0].0) {
                let message =
                    format!("`{}` already falls back to `{}`", self.out.excerpt(span), self.out.name(earlier).text);
                self.out.reject(span, message);
            }
        }
        DeclarationKind::Other
    }

    fn wildcard(&mut self) -> DeclarationKind {
        for (id, span) in self.tokens(Role::Other) {
            self.out.name(id).builtin = true;
            match self.out.source.wildcard {
                None => self.out.source.wildcard = Some(id),
                Some(earlier) => {
                    let message =
                        format!("a grammar has only one wildcard, and that is `{}`", self.out.name(earlier).text);
                    self.out.reject(span, message);
                }
            }
        }
        DeclarationKind::Other
    }

    fn named_symbol(&mut self) -> Option<(NameId, Span)> {
        self.expect(Kind::Name, "the name of a symbol").map(|name| (self.symbol(name.span, Role::Other), name.span))
    }

    fn start(&mut self) -> DeclarationKind {
        let span = match self.token.kind {
            Kind::Code | Kind::String => Some(inside(self.advance().span)),
            _ => self.expect(Kind::Name, "a name").map(|name| name.span),
        };
        let Some(span) = span else { return DeclarationKind::Start };
        let start = self.symbol(span, Role::Other);
        if !self.out.source.starts.is_empty() {
            self.out.reject(span, "the start symbol is already named, and Lemon has only one");
        } else if is_token(self.out.slice(span)) {
            self.out.reject(span, format!("`{}` is a token, so it cannot be the start symbol", self.out.excerpt(span)));
        } else {
            self.out.source.starts.push(start);
        }
        DeclarationKind::Start
    }

    fn value_type(&mut self) -> DeclarationKind {
        let Some((id, span)) = self.named_symbol() else { return DeclarationKind::Other };
        let value_type = if self.token.kind == Kind::Code { inside(self.token.span) } else { self.token.span };
        if self.out.name(id).value_type.replace(value_type).is_some() {
            self.out.reject(span, format!("`{}` was already given a type", self.out.excerpt(span)));
        }
        self.argument();
        DeclarationKind::Type
    }

    fn precedence_declaration(&mut self, associativity: Associativity) -> DeclarationKind {
        let precedence = self.out.next_precedence(associativity);
        for (id, span) in self.tokens(Role::Precedence) {
            self.out.set_precedence(id, span, precedence);
        }
        DeclarationKind::Precedence(precedence)
    }

    /// The tokens up to and with the full stop.
    fn tokens(&mut self, role: Role) -> Vec<(NameId, Span)> {
        let mut tokens = Vec::new();
        while !self.eat_text(".") {
            match self.token.kind {
                Kind::Name if is_token(self.text()) => {
                    let span = self.advance().span;
                    tokens.push((self.symbol(span, role), span));
                }
                Kind::Bar if role == Role::Use => drop(self.advance()),
                Kind::Keyword | Kind::Head | Kind::End => {
                    self.missing("a `.`");
                    break;
                }
                _ => self
                    .unexpected("note: this list holds tokens, whose names begin with a capital, and ends with a `.`"),
            }
        }
        tokens
    }

    fn token_class(&mut self, keyword: Span) {
        let Some(head) = self.expect(Kind::Name, "the name of the class").map(|name| name.span) else { return };
        let is_used = self.out.ids.contains_key(self.out.slice(head));
        let name = self.symbol(head, Role::Definition);
        let alternatives: Vec<Alternative> =
            self.tokens(Role::Use).into_iter().map(|(id, span)| super::rules::only(id, span)).collect();
        let span = self.since(keyword);
        self.out.declare(DeclarationKind::Other, span);
        if self.out.name(name).kind != NameKind::Undefined || alternatives.is_empty() {
            return self
                .out
                .reject(head, "a token class needs a new name that begins in lower case, and at least one token");
        }
        if is_used {
            self.out.reject(head, "a token class must be declared before its name is used");
        }
        self.out.classify(name, NameKind::Nonterminal);
        self.state.classes.insert(name, self.out.source.rules.len());
        let (kind, arrow) = (RuleKind::Inline, Span::at(head.end as usize));
        self.out.source.rules.push(Rule { name, kind, head, arrow, span, alternatives, ..Rule::default() });
    }
}
