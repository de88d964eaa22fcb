//! Gives each symbol of a BNF or EBNF file its name and kind.

use gramlens_grammar::source::{NameId, NameKind, Role, Spelling, TokenForm};
use gramlens_grammar::{Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::Layout;
use super::spelling;
use super::token::{Kind, Token};
use crate::{build, escapes};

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
            symbols.bare_terminal(word);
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
            Kind::Class => self.terminal(&token.text, TokenForm::Class, spelling::of_class(&token.text)),
            Kind::Quoted => self.terminal(&token.text, TokenForm::Literal, self.string(&token.text)),
            Kind::Angle => self.terminal(&token.text, TokenForm::Named, Spelling::Unknown),
            _ => self.bare_terminal(&token.text),
        };
        build::mention(self.source, name, token.span, Role::Use);
        name
    }

    pub fn end_marker(&mut self, span: Span) -> NameId {
        let name = build::add_terminal(self.source, "$", TokenForm::End, Spelling::Unknown);
        build::mention(self.source, name, span, Role::Use);
        name
    }

    /// A grammar over characters has no escapes. There a keyword that also names a rule matches in any letter case.
    fn string(&self, text: &str) -> Spelling {
        match self.source.conventions.over_characters {
            true => Spelling::text(text, self.nonterminals.contains_key(text)),
            false => Spelling::exactly(&escapes::unescape(text, escapes::common)),
        }
    }

    /// A sign stands for itself, and so does the keyword in `<if> → if …`. Any other word is only a name.
    fn bare_terminal(&mut self, text: &str) -> NameId {
        if !text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            return self.terminal(text, TokenForm::Literal, Spelling::exactly(text));
        }
        let keyword = self.nonterminals.contains_key(text).then(|| self.string(text));
        self.terminal(text, TokenForm::Named, keyword.unwrap_or_default())
    }

    pub fn terminal(&mut self, text: &str, form: TokenForm, spelling: Spelling) -> NameId {
        if let Some(&name) = self.terminals.get(text) {
            // `if` and `"if"` are one terminal, and only the second says what it stands for.
            let known = &mut self.source.names[name.index()].spelling;
            if *known == Spelling::Unknown {
                *known = spelling;
            }

            return name;
        }
        let needs_quotes = text == "$" || self.nonterminals.contains_key(text) || text.trim().is_empty();
        let mut shown = if needs_quotes { format!("\"{text}\"") } else { text.to_owned() };
        // The quoted form may itself be a terminal, as in `'"$"'`.
        if text.len() > 2 && text.starts_with(['"', '\'']) && text.ends_with(['"', '\'']) && form != TokenForm::Class {
            shown = format!("'{text}'");
        }
        let name = build::add_terminal(self.source, &shown, form, spelling);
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
