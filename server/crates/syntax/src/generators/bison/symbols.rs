//! The several spellings of one symbol: names, character literals, aliases and token numbers.

use gramlens_grammar::source::{Mention, NameId, NameKind, Role, Spelling, TokenForm};
use gramlens_grammar::{Severity, Span};
use rustc_hash::FxHashMap;

use super::Reader;
use super::literal::{character_name, character_value, string_spelling};
use crate::generators::parser::{Kind, Token};

/// The end marker, `error` and the undefined token, in Bison's order.
pub(super) const BUILTIN_TOKENS: u32 = 3;

#[derive(Default)]
pub(super) struct Symbols {
    characters: FxHashMap<u32, NameId>,
    numbers: FxHashMap<u32, NameId>,
    fixed_ranks: Vec<(NameId, u32)>,
    /// Each string that was used before it became an alias, and its token.
    late_aliases: FxHashMap<NameId, NameId>,
}

impl<'t> Reader<'t> {
    /// The symbol that a name or a literal stands for, with its mention recorded.
    #[inline]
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

    #[inline]
    pub(super) fn named(&mut self, span: Span) -> NameId {
        let text = self.out.slice(span);
        self.out.ids.get(text).copied().unwrap_or_else(|| self.newly_named(text))
    }

    #[inline(never)]
    fn newly_named(&mut self, text: &'t str) -> NameId {
        let (text, rank, form) = match text {
            "YYEOF" if !self.state.symbols.numbers.contains_key(&0) => ("YYEOF", 0, TokenForm::End),
            "error" | "YYerror" => ("error", 1, TokenForm::Error),
            "YYUNDEF" => ("YYUNDEF", 2, TokenForm::Named),
            text => return self.out.intern(text),
        };
        let id = self.out.intern(text);
        if self.out.name(id).kind == NameKind::Undefined {
            self.out.make_builtin(id, form);
            self.state.symbols.fixed_ranks.push((id, rank));
        }
        id
    }

    fn string(&mut self, span: Span) -> NameId {
        let text = untranslated(self.out.slice(span));
        let id = self.out.intern(text);
        self.make_literal(id, || string_spelling(text))
    }

    fn make_literal(&mut self, id: NameId, spelling: impl FnOnce() -> Spelling) -> NameId {
        if self.out.name(id).kind == NameKind::Undefined {
            self.out.classify(id, NameKind::Terminal);
            let name = self.out.name(id);
            (name.form, name.spelling) = (TokenForm::Literal, spelling());
        }
        id
    }

    fn character(&mut self, span: Span) -> NameId {
        let text = self.out.slice(span);
        let inside = &text[1..text.len() - 1];
        let Some(value) = character_value(inside) else {
            let shown = self.out.excerpt(span);
            let message = match inside.chars().next() {
                None => "a character literal cannot be empty\nhelp: write `%empty` for an empty alternative".to_owned(),
                Some('\\') => format!("`{shown}` is not a valid escape for a character from 1 to 255"),
                _ => format!(
                    "a character literal holds only one character\nhelp: declare a token for it, or write `\"{}\"`",
                    shown.trim_matches('\'')
                ),
            };
            self.out.reject(span, message);
            return self.string(span);
        };
        let source = &mut *self.out.source;
        let add = || source.add_name(&character_name(value), NameKind::Undefined);
        let id = *self.state.symbols.characters.entry(value).or_insert_with(add);
        self.make_literal(id, || Spelling::exactly(&String::from_iter(char::from_u32(value))))
    }

    pub(super) fn set_alias(&mut self, id: NameId, span: Span) {
        let text = untranslated(self.out.slice(span));
        let earlier = self.out.ids.get(text).copied();
        let warning = match earlier {
            Some(earlier) if earlier == id => None,
            Some(earlier) if self.out.name(earlier).alias.is_some() => {
                Some(format!("{text} is already the alias of `{}`", self.out.name(earlier).text))
            }
            _ => self.out.name(id).alias.as_ref().map(|alias| format!("this token already has the alias {alias}")),
        };
        if let Some(message) = warning {
            self.out.warn(span, message);
            let spare = self.string(span);
            self.out.name(spare).builtin |= earlier.is_none();
            return;
        }
        if let Some(earlier) = earlier.filter(|&earlier| earlier != id) {
            self.state.symbols.late_aliases.insert(earlier, id);
        }
        let name = self.out.name(id);
        (name.alias, name.spelling) = (Some(text.into()), string_spelling(text));
        self.out.ids.insert(text, id);
        self.out.source.mentions.push(Mention { name: id, span, role: Role::Other, by_alias: true });
    }

    pub(super) fn set_number(&mut self, id: NameId, number: u32, span: Span) {
        let owner = *self.state.symbols.numbers.entry(number).or_insert(id);
        if owner != id && !self.lexer.has_branches {
            let message = format!("`{}` already has the number {number}", self.out.name(owner).text);
            self.out.reject(span, message);
        } else if owner == id && number == 0 {
            self.out.make_builtin(id, TokenForm::End);
            self.state.symbols.fixed_ranks.push((id, 0));
        }
    }

    /// Once the file is read.
    pub(super) fn finish_symbols(&mut self) {
        self.out.merge_tokens(&self.state.symbols.late_aliases);
        self.out.suppress_follow_on_errors();
        self.out.drop_names_without_rules(Severity::Warning);
        self.rank_by_place();
        if let Some(&id) = self.out.ids.get("YYEOF").filter(|_| !self.state.symbols.numbers.contains_key(&0)) {
            self.out.name(id).text = "$end".into();
        }
    }

    /// Bison numbers symbols by their place: that of the declaration or first rule, or else of the first mention.
    fn rank_by_place(&mut self) {
        #[derive(Clone, Copy, Default)]
        struct Places {
            first: Option<u32>,
            alias: Option<u32>,
            declaration: Option<u32>,
            definition: Option<u32>,
        }
        let source = &mut *self.out.source;
        let mut places = vec![Places::default(); source.names.len()];
        for mention in &source.mentions {
            let places = &mut places[mention.name.index()];
            let place = match mention.role {
                _ if mention.by_alias => &mut places.alias,
                Role::Declaration => &mut places.declaration,
                Role::Definition => &mut places.definition,
                _ => &mut places.first,
            };
            place.get_or_insert(mention.span.start);
        }
        for (name, places) in source.names.iter_mut().zip(places) {
            let own = places.declaration.max(places.definition).or(places.first);
            name.rank = own.into_iter().chain(places.alias).min().unwrap_or(name.rank) + BUILTIN_TOKENS;
        }
        for &(id, rank) in &self.state.symbols.fixed_ranks {
            source.names[id.index()].rank = rank;
        }
    }
}

fn untranslated(string: &str) -> &str {
    string.strip_prefix("_(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(string)
}
