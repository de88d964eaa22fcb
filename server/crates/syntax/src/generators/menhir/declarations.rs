//! All that stands before the `%%` of a Menhir file.

use gramlens_grammar::source::{DeclarationKind, NameId, NameKind, Role};
use gramlens_grammar::{Associativity, Precedence, Span};

use super::Reader;
use super::style::KEYWORDS;
use crate::generators::parser::{Kind, Token, inside};

/// `%left` may name a token before `%token` does, so precedences are assigned after the last declaration.
type Precedences = Vec<(Token, Precedence)>;

impl<'t> Reader<'t> {
    pub(super) fn declarations(&mut self, file: u16, precedence_levels: &mut Precedences) {
        let earlier = precedence_levels.len();
        while !self.begins_rule() && !matches!(self.token.kind, Kind::Separator | Kind::End) {
            match self.token.kind {
                Kind::Keyword => self.declaration(precedence_levels),
                Kind::Prologue => self.header(),
                Kind::Label if self.text().starts_with('%') => self.code_block(),
                Kind::Semicolon => drop(self.advance()),
                _ => {
                    self.unexpected(
                        "note: a declaration begins with a keyword such as `%token`, and the rules follow a `%%`",
                    );
                    self.abandon_declaration();
                }
            }
        }
        precedence_levels[earlier..].iter_mut().for_each(|(_, precedence)| precedence.file = file);
        self.out.end_declarations_before(self.token.span.start as usize);
        self.expect(Kind::Separator, "a line with `%%` and the rules");
    }

    fn declaration(&mut self, precedence_levels: &mut Precedences) {
        self.out.recovering = false;
        let (word, keyword) = (self.text(), self.advance().span);
        let kind = match word {
            "%token" => self.tokens(),
            "%left" => self.precedence_declaration(Associativity::Left, precedence_levels),
            "%right" => self.precedence_declaration(Associativity::Right, precedence_levels),
            "%nonassoc" => self.precedence_declaration(Associativity::NonAssociative, precedence_levels),
            "%start" => {
                let starts = self.symbols_after(word);
                self.out.source.starts.extend(starts);
                DeclarationKind::Start
            }
            "%type" => {
                if self.token.kind != Kind::Tag {
                    self.missing("a `<type>`");
                }
                self.symbols_after(word);
                DeclarationKind::Type
            }
            "%on_error_reduce" => {
                self.symbols_after(word);
                DeclarationKind::Other
            }
            "%attribute" => {
                self.symbols_after(word);
                if self.attributes().is_none() {
                    self.missing("an attribute, such as `[@cost 1]`,");
                }
                DeclarationKind::Other
            }
            "%parameter" => {
                self.expect(Kind::Tag, "a `<Module : signature>`");
                DeclarationKind::Other
            }
            _ => {
                self.unknown_keyword(keyword, KEYWORDS);
                self.abandon_declaration();
                DeclarationKind::Other
            }
        };
        self.out.declare(kind, self.since(keyword));
    }

    /// Runs `member` on each of one or more symbols, which commas may separate.
    fn list(&mut self, mut member: impl FnMut(&mut Self)) {
        if !self.begins_symbol() {
            self.missing("at least one symbol");
        }
        while self.begins_symbol() {
            member(self);
            let comma = self.token.span;
            if self.eat_text(",") && !self.begins_symbol() {
                self.reject_in_menhir(comma, "a list of symbols cannot end with a comma");
            }
        }
    }

    fn value_type(&mut self) -> Option<Span> {
        self.eat(Kind::Tag).map(|tag| inside(tag.span))
    }

    fn tokens(&mut self) -> DeclarationKind {
        let value_type = self.value_type();
        self.list(|reader| {
            let token = reader.advance();
            let (id, text) = (reader.symbol(token, Role::Declaration), reader.out.excerpt(token.span));
            if !text.starts_with(char::is_uppercase) {
                reader.out.reject(token.span, "the name of a token must begin with a capital");
            } else if reader.out.name(id).kind == NameKind::Terminal {
                reader.reject_in_menhir(token.span, format!("the token `{text}` is already declared"));
            }
            reader.out.classify(id, NameKind::Terminal);
            reader.out.name(id).value_type = value_type;
            if let Some(alias) = reader.eat(Kind::String) {
                reader.set_alias(id, alias);
            }
            reader.attributes();
        });
        DeclarationKind::Token
    }

    fn set_alias(&mut self, id: NameId, alias: Token) {
        let text = self.out.slice(alias.span);
        let mut owner = *self.out.ids.entry(text).or_insert(id);
        if self.out.name(owner).kind == NameKind::Undefined {
            // An earlier declaration has used the alias.
            self.out.merge_tokens(&[(owner, id)].into_iter().collect());
            owner = id;
            self.out.ids.insert(text, id);
        }
        self.check_escapes(alias.span);
        if owner == id {
            self.out.name(id).alias = Some(text.into());
            self.mention(id, alias, Role::Other);
        } else {
            let message = format!("{text} is already the alias of `{}`", self.out.name(owner).text);
            self.out.reject(alias.span, message);
        }
    }

    fn check_escapes(&mut self, alias: Span) {
        let mut characters = self.out.slice(alias).chars();
        while characters.any(|character| character == '\\') {
            if let Some(escaped) = characters.next().filter(|&escaped| !"\\'\"tbr ".contains(escaped)) {
                return self
                    .out
                    .reject(alias, format!("an alias cannot hold the escape `\\{}`", escaped.escape_default()));
            }
        }
    }

    fn precedence_declaration(
        &mut self,
        associativity: Associativity,
        precedence_levels: &mut Precedences,
    ) -> DeclarationKind {
        let precedence = self.out.next_precedence(associativity);
        self.list(|reader| precedence_levels.push((reader.advance(), precedence)));
        DeclarationKind::Precedence(precedence)
    }

    /// The token that is named, or else a name that stands for a precedence only.
    pub(super) fn precedence_token(&mut self, token: Token, role: Role) -> NameId {
        let text = self.out.slice(token.span);
        let is_token = |id: &NameId| self.out.source.name(*id).kind == NameKind::Terminal;
        let is_declared = self.out.ids.get(text).is_some_and(is_token);
        if is_declared || token.kind == Kind::String || text == "error" {
            // A parameter does not count here.
            let parameters = std::mem::take(&mut self.state.parameters);
            let id = self.symbol(token, role);
            self.state.parameters = parameters;
            if token.kind == Kind::String && role == Role::PrecedenceMark {
                self.reject_in_menhir(token.span, "an alias cannot follow `%prec`\nhelp: write the token's name");
            } else if text == "error" && role == Role::PrecedenceMark && self.out.name(id).precedence.is_none() {
                self.reject_in_menhir(token.span, "`error` can follow `%prec` only if it has a precedence");
            }
            return id;
        }
        let id = *self
            .state
            .precedence_levels
            .entry(text)
            .or_insert_with(|| self.out.source.add_name(text, NameKind::Undefined));
        if role == Role::PrecedenceMark && self.out.name(id).kind == NameKind::Undefined {
            let shown = self.out.excerpt(token.span);
            let message = format!(
                "`{shown}` is neither a token nor declared with a precedence\nhelp: write `%nonassoc {shown}` before `%%`"
            );
            if self.state.is_ocamlyacc || self.state.is_incomplete {
                self.out.warn(token.span, message);
            } else {
                self.reject_in_menhir(token.span, message);
            }
        }
        self.out.classify(id, NameKind::Terminal);
        self.mention(id, token, role)
    }

    /// An optional `<type>` and a list of symbols. Returns those that have no arguments.
    fn symbols_after(&mut self, keyword: &'t str) -> Vec<NameId> {
        let value_type = matches!(keyword, "%start" | "%type").then(|| self.value_type()).flatten();
        let (mut names, first_mention) = (Vec::new(), self.out.source.mentions.len());
        self.list(|reader| {
            let token = reader.advance();
            let symbol = reader.application(token, false);
            names.extend(symbol.as_name());
            if keyword == "%start" && value_type.is_some() {
                reader.state.declared.push(("%type", symbol.clone()));
            }
            reader.state.declared.push((keyword, symbol));
        });
        self.out.source.mentions[first_mention..].iter_mut().for_each(|mention| mention.role = Role::Other);
        for &id in &names {
            let name = self.out.name(id);
            name.value_type = value_type.or(name.value_type);
        }
        names
    }
}
