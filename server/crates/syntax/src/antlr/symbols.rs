//! The rules and tokens of an ANTLR grammar and of the files that it draws on.

use gramlens_grammar::source::{Mention, NameId, NameKind, Role, Spelling, TokenForm};
use gramlens_grammar::{Code, Severity, Source};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{Kind, Token};
use super::literal;
use super::outline::RawRule;
use crate::build;
use crate::text::{cited, single_spaced};

pub struct Symbols<'s, 'a> {
    pub source: &'s mut Source,
    /// Names, and literals with their quotes.
    names: FxHashMap<&'a str, NameId>,
    classes: FxHashMap<String, NameId>,
    fragments: FxHashSet<NameId>,
    /// A file could not be read, so a name that seems undefined may be there.
    pub is_incomplete: bool,
    /// A parser grammar can make no token for a literal.
    pub needs_aliases: bool,
}

impl<'s, 'a> Symbols<'s, 'a> {
    pub fn new(source: &'s mut Source) -> Self {
        let (names, classes, fragments) = Default::default();
        Self { source, names, classes, fragments, is_incomplete: false, needs_aliases: false }
    }

    pub fn get(&self, text: &str) -> Option<NameId> {
        self.names.get(text).copied()
    }

    fn intern(&mut self, text: &'a str, kind: NameKind) -> NameId {
        *self.names.entry(text).or_insert_with(|| self.source.add_name(text, kind))
    }

    /// Keeps a name from being reported as unused.
    pub fn mark_used(&mut self, name: NameId) {
        self.source.names[name.index()].builtin = true;
    }

    pub fn define(&mut self, rule: &RawRule<'a>) -> NameId {
        let mut commands = rule.body.iter().skip_while(|token| !token.is("->"));
        let is_hidden = commands.any(|token| matches!(token.text, "skip" | "more" | "channel" | "type"));
        let kind = match rule.name.names_token() {
            true if rule.is_fragment || is_hidden => NameKind::Auxiliary,
            true => NameKind::Terminal,
            false => NameKind::Nonterminal,
        };
        let name = self.intern(rule.name.text, kind);
        build::mention(self.source, name, rule.name.span, Role::Definition);
        if rule.is_fragment {
            self.fragments.insert(name);
        } else if let Some(literal) = sole_literal(rule) {
            self.alias(name, literal);
        }
        name
    }

    pub fn alias(&mut self, name: NameId, literal: &'a str) {
        self.source.names[name.index()].spelling = literal::spelling(literal);
        // Lexer rules of several modes may have one literal, which then names the first.
        if *self.names.entry(literal).or_insert(name) == name {
            self.source.names[name.index()].alias = Some(literal.into());
        }
    }

    pub fn literal(&mut self, text: &'a str) -> NameId {
        let add = || build::add_terminal(self.source, text, TokenForm::Literal, literal::spelling(text));
        *self.names.entry(text).or_insert_with(add)
    }

    pub fn declare(&mut self, token: &Token<'a>) -> NameId {
        let name = self.intern(token.text, NameKind::Terminal);
        self.fragments.remove(&name);
        build::mention(self.source, name, token.span, Role::Declaration);
        name
    }

    /// A name or literal in a parser rule.
    pub fn use_in_parser(&mut self, token: &Token<'a>) -> NameId {
        let name = self.get(token.text).unwrap_or_else(|| self.implicit(token));
        if self.fragments.remove(&name) {
            let message = format!(
                "{} is a fragment, so the lexer never produces it as a token\nhelp: remove `fragment` from its rule",
                cited(token.text)
            );
            self.source.report(Code::LikelySlip, Severity::Warning, token.span, message);
        }
        let entry = &mut self.source.names[name.index()];
        if entry.kind == NameKind::Auxiliary {
            entry.kind = NameKind::Terminal;
        }
        let by_alias = *entry.text != *token.text;
        self.source.mentions.push(Mention { name, span: token.span, role: Role::Use, by_alias });
        name
    }

    /// A name or literal that nothing defines.
    fn implicit(&mut self, token: &Token<'a>) -> NameId {
        let is_rule = token.kind == Kind::Word && !token.names_token();
        let kind = if is_rule && !self.is_incomplete { NameKind::Undefined } else { NameKind::Terminal };
        let name = self.intern(token.text, kind);
        let shown = cited(token.text);
        if token.kind == Kind::Literal {
            let entry = &mut self.source.names[name.index()];
            (entry.form, entry.spelling) = (TokenForm::Literal, literal::spelling(token.text));
            if self.needs_aliases && !self.is_incomplete {
                let message = format!(
                    "no lexer rule defines {shown}, and a parser grammar cannot define a token itself\n\
                     help: add a rule such as `NAME : {} ;` to the lexer grammar",
                    shown.trim_matches('`')
                );
                self.source.report(Code::UndefinedSymbol, Severity::Error, token.span, message);
            }
        } else if token.is("EOF") {
            self.source.names[name.index()].form = TokenForm::End;
            self.mark_used(name);
        } else if !is_rule && !self.is_incomplete {
            let message = format!(
                "{shown} has no lexer rule\nnote: ANTLR defines it as a token, but the lexer never produces it"
            );
            self.source.report(Code::UndefinedSymbol, Severity::Warning, token.span, message);
        }
        name
    }

    /// A name in a lexer rule, or in its `type` command.
    pub fn use_in_lexer(&mut self, token: &Token<'a>, role: Role) -> NameId {
        let name = self.intern(token.text, if self.is_incomplete { NameKind::Auxiliary } else { NameKind::Undefined });
        self.mark_used(name);
        build::mention(self.source, name, token.span, role);
        name
    }

    /// `.` or `~X` in a parser rule. It is a set of tokens and not of characters, so it has no spelling.
    pub fn class(&mut self, written: &str) -> NameId {
        let text = single_spaced(written);
        let add = |text: &String| build::add_terminal(self.source, text, TokenForm::Class, Spelling::Unknown);
        *self.classes.entry(text).or_insert_with_key(add)
    }
}

/// The `'+'` of `PLUS : '+' ;`, which may also have an action, a predicate or commands.
fn sole_literal<'a>(rule: &RawRule<'a>) -> Option<&'a str> {
    let (first, rest) =
        rule.body.split_first().filter(|(first, _)| first.kind == Kind::Literal && rule.name.names_token())?;
    let mut others = rest.iter().take_while(|token| !token.is("->"));
    let is_sole = others.all(|token| token.kind == Kind::Braces || token.is("?"))
        && rest.first().is_none_or(|next| !next.is("?"));
    (is_sole && !rest.iter().any(|token| token.is("|"))).then_some(first.text)
}
