//! The rules and tokens of an ANTLR grammar and of the files that it draws on.

use gramlens_grammar::source::{Mention, NameId, NameKind, OrderedChoice, Role, Spelling, TokenForm};
use gramlens_grammar::{Code, Severity, Source};
use rustc_hash::{FxHashMap, FxHashSet};

use super::imports::Missing;
use super::lexer::{Kind, Token};
use super::literal;
use super::refusal::refusal;
use super::tree::RawRule;
use crate::build;
use crate::text::{cited, single_spaced};

pub struct Symbols<'s, 'a> {
    pub source: &'s mut Source,
    /// Names, and literals with their quotes.
    names: FxHashMap<&'a str, NameId>,
    classes: FxHashMap<String, NameId>,
    fragments: FxHashSet<NameId>,
    /// Literals that stand for no token, because these two lexer rules have the same one.
    pub shared_literals: FxHashMap<&'a str, [&'a str; 2]>,
    /// A name that seems undefined may be in a file that could not be read.
    missing: Missing,
    lexer: Lexer,
}

/// Where the tokens of a grammar come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lexer {
    /// Its own, which gains a token for each literal of a parser rule.
    Own,
    Vocabulary,
    /// A parser grammar with no `tokenVocab`.
    Unnamed,
}

impl<'s, 'a> Symbols<'s, 'a> {
    pub fn new(source: &'s mut Source, missing: Missing, lexer: Lexer) -> Self {
        let (names, classes, fragments, shared_literals) = Default::default();
        Self { source, names, classes, fragments, shared_literals, missing, lexer }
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
        let is_hidden = rule.head.is_fragment || rule.has_command(&["skip", "more", "channel", "type"]);
        let kind = match rule.is_lexical() {
            true if is_hidden => NameKind::Auxiliary,
            true => NameKind::Terminal,
            false => NameKind::Nonterminal,
        };
        let name = self.intern(rule.name(), kind);
        build::mention(self.source, name, rule.head.name.span, Role::Definition);
        if rule.head.is_fragment {
            self.fragments.insert(name);
        } else if let Some(literal) = rule.alias() {
            self.alias(name, literal);
        } else if let Some(literal) = rule.sole_literal() {
            self.source.names[name.index()].spelling = literal::spelling(literal);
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
        if let Some([first, second]) = self.shared_literals.remove(token.text) {
            let message = format!(
                "{} stands for no token, because both `{first}` and `{second}` are defined as this literal\n\
                 help: write the name of the token that is meant",
                cited(token.text)
            );
            self.source.problems.push(refusal(Code::UndefinedSymbol, 126, token.span, message));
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
        let kind = if is_rule && !self.missing.rules { NameKind::Undefined } else { NameKind::Terminal };
        let name = self.intern(token.text, kind);
        let shown = cited(token.text);
        if token.kind == Kind::Literal {
            let entry = &mut self.source.names[name.index()];
            (entry.form, entry.spelling) = (TokenForm::Literal, literal::spelling(token.text));
            if self.lexer != Lexer::Own && !self.missing.tokens {
                let help = match self.lexer {
                    Lexer::Unnamed => "name the lexer grammar with `options { tokenVocab = NAME; }`".to_owned(),
                    _ => format!("add a rule such as `NAME : {} ;` to the lexer grammar", shown.trim_matches('`')),
                };
                let message = format!(
                    "no lexer rule defines {shown}, and a parser grammar cannot define a token itself\nhelp: {help}"
                );
                self.source.problems.push(refusal(Code::UndefinedSymbol, 126, token.span, message));
            }
        } else if token.is("EOF") {
            self.source.names[name.index()].form = TokenForm::End;
            self.mark_used(name);
        } else if !is_rule && !self.missing.tokens && self.lexer != Lexer::Unnamed {
            let message = format!(
                "{shown} has no lexer rule\nnote: ANTLR defines it as a token, but the lexer never produces it"
            );
            self.source.report(Code::UndefinedSymbol, Severity::Warning, token.span, message);
        }
        name
    }

    /// A name in a lexer rule, or in its `type` command.
    pub fn use_in_lexer(&mut self, token: &Token<'a>, role: Role) -> NameId {
        let name = self.intern(token.text, if self.missing.rules { NameKind::Auxiliary } else { NameKind::Undefined });
        self.mark_used(name);
        build::mention(self.source, name, token.span, role);
        name
    }

    /// `.` or `~X` in a parser rule. It is a set of tokens and not of characters, so it has no spelling.
    pub fn class(&mut self, written: &str, excluded: Vec<NameId>) -> NameId {
        let text = single_spaced(written);
        if let Some(&known) = self.classes.get(&text) {
            return known;
        }
        let class = build::add_terminal(self.source, &text, TokenForm::Class, Spelling::Unknown);
        self.classes.insert(text, class);
        self.ordered_choice().complements.push((class, excluded));
        class
    }

    pub fn ordered_choice(&mut self) -> &mut OrderedChoice {
        self.source.ordered_choice.get_or_insert_default()
    }
}
