//! Gives each symbol of a BNF or EBNF file its name and kind.

use gramlens_grammar::source::{NameId, NameKind, Role, TokenForm};
use gramlens_grammar::{Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::Layout;
use super::token::{Kind, Token};
use crate::build;

pub struct Symbols<'s> {
    pub source: &'s mut Source,
    bare_heads: &'s FxHashSet<String>,
    nonterminals: FxHashMap<String, NameId>,
    /// By their text without quotes.
    terminals: FxHashMap<String, NameId>,
    /// There is a `tokens` directive, so any other name needs a rule.
    is_closed: bool,
    /// The names that stand inside exceptions and ranges.
    hidden: Vec<NameId>,
}

impl<'s> Symbols<'s> {
    pub fn new(
        source: &'s mut Source,
        layout: &Layout<'_>,
        bare_heads: &'s FxHashSet<String>,
        declared: &[&str],
    ) -> Self {
        let mut nonterminals = FxHashMap::default();
        for rule in &layout.rules {
            nonterminals
                .entry(rule.name.to_string())
                .or_insert_with(|| source.add_name(&rule.name, NameKind::Nonterminal));
        }
        let (terminals, hidden) = Default::default();
        let mut symbols = Self { source, bare_heads, nonterminals, terminals, is_closed: false, hidden };
        for word in declared.iter().filter(|word| !bare_heads.contains(**word) && **word != "$") {
            symbols.terminal(word, form_of_bare(word));
        }
        symbols.is_closed = !declared.is_empty();
        symbols
    }

    pub fn define(&mut self, name: &str, head: Span) -> NameId {
        let name = self.nonterminals[name];
        build::mention(self.source, name, head, Role::Definition);
        name
    }

    pub fn is_nonterminal(&self, token: &Token<'_>) -> bool {
        match token.kind {
            Kind::Angle => self.nonterminals.contains_key(&*token.text),
            Kind::Word | Kind::Typeset => self.bare_heads.contains(&*token.text),
            _ => false,
        }
    }

    pub fn use_token(&mut self, token: &Token<'_>) -> NameId {
        let name = match token.kind {
            _ if self.is_nonterminal(token) => self.nonterminals[&*token.text],
            Kind::Class => self.terminal(&token.text, TokenForm::Class),
            Kind::Quoted => self.terminal(&token.text, TokenForm::Literal),
            Kind::Angle => self.terminal(&token.text, TokenForm::Named),
            _ => self.terminal(&token.text, form_of_bare(&token.text)),
        };
        build::mention(self.source, name, token.span, Role::Use);
        name
    }

    pub fn end_marker(&mut self, span: Span) -> NameId {
        let name = build::add_terminal(self.source, "$", TokenForm::End);
        build::mention(self.source, name, span, Role::Use);
        name
    }

    pub fn terminal(&mut self, text: &str, form: TokenForm) -> NameId {
        if let Some(&name) = self.terminals.get(text) {
            return name;
        }
        let needs_quotes = text == "$" || self.nonterminals.contains_key(text) || text.trim().is_empty();
        let mut shown = if needs_quotes { format!("\"{text}\"") } else { text.to_owned() };
        // The quoted form may itself be a terminal, as in `'"$"'`.
        if text.len() > 2 && text.starts_with(['"', '\'']) && text.ends_with(['"', '\'']) && form != TokenForm::Class {
            shown = format!("'{text}'");
        }
        let name = build::add_terminal(self.source, &shown, form);
        if self.is_closed && form == TokenForm::Named {
            self.source.names[name.index()].kind = NameKind::Undefined;
        }
        self.terminals.insert(text.to_owned(), name);
        name
    }

    /// Notes that the names from this mention on stand inside an exception or range.
    pub fn hide_since(&mut self, mention: usize) {
        self.hidden.extend(self.source.mentions[mention..].iter().map(|mention| mention.name));
    }

    /// What stands only inside an exception is in no production, and yet is not unused.
    pub fn excuse_hidden(self) {
        let mut is_used = vec![false; self.source.names.len()];
        for rule in &self.source.rules {
            rule.walk(&mut |expr| expr.as_name().into_iter().for_each(|name| is_used[name.index()] = true));
        }
        for name in self.hidden {
            let entry = &mut self.source.names[name.index()];
            match entry.kind {
                NameKind::Terminal if !is_used[name.index()] => entry.kind = NameKind::Auxiliary,
                NameKind::Nonterminal => entry.builtin = true,
                _ => {}
            }
        }
    }
}

fn form_of_bare(text: &str) -> TokenForm {
    if text.starts_with(|c: char| c.is_alphabetic() || c == '_') { TokenForm::Named } else { TokenForm::Literal }
}
