//! The several spellings of one symbol: names, character literals, aliases and token numbers.

use gramlens_grammar::source::{ExprKind, Mention, NameId, NameKind, Role, TokenForm};
use gramlens_grammar::{Code, Severity, Span};
use rustc_hash::FxHashMap;

use super::Reader;
use super::lexer::{Kind, Token};

/// The end marker, `error` and the undefined token, in Bison's order.
pub(super) const BUILTIN_TOKENS: u32 = 3;

#[derive(Default)]
pub(super) struct Symbols {
    characters: FxHashMap<u32, NameId>,
    numbers: FxHashMap<u32, NameId>,
    /// Each string that was used before it became an alias, and its token.
    late_aliases: FxHashMap<NameId, NameId>,
}

impl Reader<'_> {
    /// The symbol that a name or a literal stands for, with its mention recorded.
    pub(super) fn symbol(&mut self, token: Token, role: Role) -> NameId {
        let name = match token.kind {
            Kind::Character => self.character(token.span),
            Kind::String => self.string(token.span),
            _ => self.named(token.span),
        };
        let by_alias = token.kind == Kind::String && self.out.name(name).alias.is_some();
        self.out.source.mentions.push(Mention { name, span: token.span, role, by_alias });
        name
    }

    pub(super) fn named(&mut self, span: Span) -> NameId {
        let (text, rank, form) = match self.out.slice(span) {
            "YYEOF" => ("YYEOF", 0, TokenForm::End),
            "error" | "YYerror" => ("error", 1, TokenForm::Error),
            "YYUNDEF" => ("YYUNDEF", 2, TokenForm::Named),
            text => return self.out.intern(text),
        };
        let end = self.symbols.numbers.get(&0).copied().filter(|_| form == TokenForm::End);
        let id = end.unwrap_or_else(|| self.out.intern(text));
        if self.out.name(id).kind == NameKind::Undefined {
            self.out.make_builtin(id, form);
            self.out.name(id).rank = rank;
        }
        id
    }

    fn string(&mut self, span: Span) -> NameId {
        let id = self.out.intern(untranslated(self.out.slice(span)));
        self.make_literal(id)
    }

    fn make_literal(&mut self, id: NameId) -> NameId {
        if self.out.name(id).kind == NameKind::Undefined {
            self.out.classify(id, NameKind::Terminal);
            self.out.name(id).form = TokenForm::Literal;
        }
        id
    }

    fn character(&mut self, span: Span) -> NameId {
        let text = self.out.slice(span);
        let inside = &text[1..text.len() - 1];
        let Some(value) = character_value(inside) else {
            let shown = self.out.excerpt(span);
            let message = match inside.chars().next() {
                None => "a character literal cannot be empty; write `%empty` for an empty alternative".to_owned(),
                Some('\\') => format!("`{shown}` is not one character from 1 to 255"),
                _ => format!("single quotes hold one character; for `{shown}`, declare a token or use double quotes"),
            };
            self.out.refuse(span, message);
            return self.string(span);
        };
        let source = &mut *self.out.source;
        let add = || source.add_name(&character_name(value), NameKind::Undefined);
        let id = *self.symbols.characters.entry(value).or_insert_with(add);
        self.make_literal(id)
    }

    pub(super) fn give_alias(&mut self, id: NameId, span: Span) {
        let text = untranslated(self.out.slice(span));
        let earlier = self.out.ids.get(text).copied();
        let objection = match earlier {
            Some(earlier) if earlier == id => None,
            Some(earlier) if self.out.name(earlier).alias.is_some() => {
                Some(format!("{text} is already the alias of `{}`", self.out.name(earlier).text))
            }
            _ => self.out.name(id).alias.as_ref().map(|alias| format!("this token already has the alias {alias}")),
        };
        if let Some(message) = objection {
            self.out.report(Code::BadDeclaration, Severity::Warning, span, message);
            let spare = self.string(span);
            self.out.name(spare).builtin |= earlier.is_none();
            return;
        }
        if let Some(earlier) = earlier.filter(|&earlier| earlier != id) {
            let string = std::mem::take(self.out.name(earlier));
            self.out.name(earlier).kind = NameKind::Auxiliary;
            let name = self.out.name(id);
            name.precedence = name.precedence.or(string.precedence);
            name.value_type = name.value_type.or(string.value_type);
            self.symbols.late_aliases.insert(earlier, id);
        }
        self.out.name(id).alias = Some(text.into());
        self.out.ids.insert(text, id);
        self.out.source.mentions.push(Mention { name: id, span, role: Role::Other, by_alias: true });
    }

    pub(super) fn give_number(&mut self, id: NameId, number: u32, span: Span) {
        let owner = *self.symbols.numbers.entry(number).or_insert(id);
        if owner != id && !self.has_branches {
            let message = format!("`{}` already has the number {number}", self.out.name(owner).text);
            self.out.refuse(span, message);
        } else if owner == id && number == 0 {
            self.out.make_builtin(id, TokenForm::End);
            self.out.name(id).rank = 0;
        }
    }

    /// Once the file is read: unites tokens with their late aliases, and sets aside the names that no rule holds.
    pub(super) fn settle_symbols(&mut self) {
        self.unite_late_aliases();
        let source = &mut *self.out.source;
        let mut is_needed = vec![false; source.names.len()];
        source.starts.iter().for_each(|start| is_needed[start.index()] = true);
        for mention in source.mentions.iter().filter(|mention| matches!(mention.role, Role::Use | Role::Definition)) {
            is_needed[mention.name.index()] = true;
        }
        for index in 0..source.mentions.len() {
            let Mention { name: id, span, .. } = self.out.source.mentions[index];
            let name = self.out.name(id);
            if !is_needed[id.index()] && matches!(name.kind, NameKind::Undefined | NameKind::Nonterminal) {
                name.kind = NameKind::Auxiliary;
                let message = format!("`{}` is declared, but it is not a token and has no rule", name.text);
                self.out.report(Code::BadDeclaration, Severity::Warning, span, message);
            }
        }
    }

    fn unite_late_aliases(&mut self) {
        let aliases = &self.symbols.late_aliases;
        if aliases.is_empty() {
            return;
        }
        let unite = |id: &mut NameId| aliases.get(id).map(|token| *id = *token).is_some();
        for mention in &mut self.out.source.mentions {
            mention.by_alias |= unite(&mut mention.name);
        }
        for alternative in self.out.source.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            if let Some(mark) = &mut alternative.level_mark {
                unite(&mut mark.token);
            }
            for item in &mut alternative.items {
                if let ExprKind::Name(id) = &mut item.kind {
                    unite(id);
                }
            }
        }
    }
}

fn untranslated(string: &str) -> &str {
    string.strip_prefix("_(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(string)
}

const ESCAPES: [(char, u32); 9] =
    [('a', 7), ('b', 8), ('t', 9), ('n', 10), ('v', 11), ('f', 12), ('r', 13), ('\'', 39), ('\\', 92)];

/// Any one character counts, since the file may have been saved with one byte for it.
fn character_value(inside: &str) -> Option<u32> {
    let only = |text: &str| text.parse::<char>().ok();
    let Some(escape) = inside.strip_prefix('\\') else { return only(inside).map(u32::from) };
    let value = match escape.as_bytes() {
        [b'0'..=b'7', ..] => u32::from_str_radix(escape, 8).ok(),
        [b'x' | b'u' | b'U', ..] => u32::from_str_radix(&escape[1..], 16).ok(),
        [byte @ (b'"' | b'?')] => Some(u32::from(*byte)),
        _ => ESCAPES.iter().find(|(letter, _)| Some(*letter) == only(escape)).map(|(_, value)| *value),
    };
    value.filter(|value| (1..=255).contains(value))
}

/// The one spelling that Bison's report has for a character.
fn character_name(value: u32) -> String {
    match (ESCAPES.iter().find(|(_, escaped)| *escaped == value), char::from_u32(value)) {
        (Some((letter, _)), _) => format!("'\\{letter}'"),
        (None, Some(character)) if (32..127).contains(&value) || value > 255 => format!("'{character}'"),
        _ => format!("'\\{value:03o}'"),
    }
}
