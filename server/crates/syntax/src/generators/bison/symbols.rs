//! The several spellings of one symbol: names, character literals, aliases and token numbers.

use gramlens_grammar::source::{Mention, NameId, NameKind, Role, Spelling, TokenForm};
use gramlens_grammar::{Severity, Span};
use rustc_hash::FxHashMap;

use super::Reader;
use super::literal::{bad_escape, character_name, character_value, string_spelling};
use crate::generators::parser::{Kind, Token};

/// The end marker, `error` and the undefined token, in Bison's order.
pub(super) const BUILTIN_TOKENS: u32 = 3;

#[derive(Default)]
pub(super) struct Symbols {
    characters: FxHashMap<u32, NameId>,
    numbers: FxHashMap<u32, NameId>,
    number_of: FxHashMap<NameId, u32>,
    fixed_ranks: Vec<(NameId, u32)>,
    /// Each string that was used before it became an alias, and its token.
    late_aliases: FxHashMap<NameId, NameId>,
}

impl Symbols {
    pub fn token_for(&self, id: NameId) -> NameId {
        self.late_aliases.get(&id).copied().unwrap_or(id)
    }
}

impl<'t> Reader<'t> {
    /// The symbol that a name or a literal stands for, with its mention recorded.
    #[inline]
    pub(super) fn symbol(&mut self, token: Token, role: Role) -> NameId {
        let name = match token.kind {
            Kind::Character => self.character(token.span),
            Kind::String => {
                if self.out.slice(token.span).starts_with('_') {
                    self.out
                        .reject(token.span, "`_(\"…\")` can only give a token its alias\nhelp: write the string alone");
                }
                self.check_escapes(token.span);
                self.string(token.span)
            }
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

    fn check_escapes(&mut self, string: Span) {
        if let Some(at) = bad_escape(self.out.slice(string)).filter(|_| self.state.lrama.is_none()) {
            let span = Span::new(string.start as usize + at.start, string.start as usize + at.end);
            let text = self.out.excerpt(span);
            let message = format!(
                "`{text}` is not a valid escape for a character from 1 to 255\nhelp: for a backslash, write `\\\\`"
            );
            self.out.reject(span, message);
        }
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
        self.state.symbols.characters.get(&value).copied().unwrap_or_else(|| self.new_character(value, span))
    }

    #[cold]
    fn new_character(&mut self, value: u32, span: Span) -> NameId {
        let id = self.out.source.add_name(&character_name(value), NameKind::Undefined);
        self.state.symbols.characters.insert(value, id);
        if self.state.lrama.is_some() {
            self.check_lrama_character(span);
        } else if self.state.settings.definitions.contains_key("api.token.raw") {
            self.out.reject(
                span,
                "a character cannot be a token under `api.token.raw`\nhelp: declare a token with a name for it",
            );
        } else {
            self.set_number(id, value, span);
        }
        self.make_literal(id, || Spelling::exactly(&String::from_iter(char::from_u32(value))))
    }

    pub(super) fn set_alias(&mut self, id: NameId, span: Span) {
        let text = untranslated(self.out.slice(span));
        let earlier = self.out.ids.get(text).copied();
        self.check_escapes(span);
        let warning = match earlier {
            Some(earlier) if earlier == id => None,
            Some(earlier) if self.out.name(earlier).alias.is_some() => {
                Some(format!("{text} is already the alias of `{}`", self.out.name(earlier).text))
            }
            _ => self.out.name(id).alias.as_ref().map(|alias| format!("this token already has the alias {alias}")),
        };
        if let Some(message) = warning {
            let is_refused = self.state.lrama.is_some() && earlier.is_some();
            if is_refused {
                self.out.reject(span, message)
            } else {
                self.out.warn(span, message)
            }
            let spare = self.string(span);
            self.out.name(spare).builtin |= earlier.is_none();
            return;
        }
        if let Some(earlier) = earlier.filter(|&earlier| earlier != id) {
            self.state.symbols.late_aliases.insert(earlier, id);
            self.check_late_alias(id, earlier, span);
        }
        let name = self.out.name(id);
        (name.alias, name.spelling) = (Some(text.into()), string_spelling(text));
        self.out.ids.insert(text, id);
        self.out.source.mentions.push(Mention { name: id, span, role: Role::Other, by_alias: true });
    }

    /// The string was a token of its own so far, and the two may not have been declared differently.
    fn check_late_alias(&mut self, id: NameId, string: NameId, span: Span) {
        let inherited = self.out.name(string).value_type;
        let token = self.out.name(id);
        token.value_type = token.value_type.or(inherited);
        let [token, string] = [id, string].map(|id| self.out.source.name(id));
        let types = token.value_type.zip(string.value_type);
        let what = if token.precedence.is_some() && string.precedence.is_some() {
            "a precedence"
        } else if types.is_some_and(|(one, other)| self.out.slice(one) != self.out.slice(other)) {
            "a type"
        } else {
            return;
        };
        let message = format!("`{}` and its alias {} were each given {what}", token.text, string.text);
        self.out.reject(span, message);
    }

    pub(super) fn set_number(&mut self, id: NameId, number: u32, span: Span) {
        let own = *self.state.symbols.number_of.entry(id).or_insert(number);
        let owner = *self.state.symbols.numbers.entry(number).or_insert(id);
        // Lrama lets the later declaration win.
        let may_clash = self.lexer.has_branches || self.state.lrama.is_some();
        if (owner != id || own != number) && !may_clash {
            let (holder, held) = if own == number { (owner, number) } else { (id, own) };
            let note = match self.state.symbols.characters.contains_key(&held) {
                true => "\nnote: the number of a character is its code",
                false => "",
            };
            let message = format!("`{}` already has the number {held}{note}", self.out.name(holder).text);
            self.out.reject(span, message);
        } else if number == i32::MAX as u32 && !may_clash {
            self.out.reject(span, format!("the number of a token must be less than {number}"));
        } else if owner == id && number == 0 {
            self.out.make_builtin(id, TokenForm::End);
            self.state.symbols.fixed_ranks.push((id, 0));
        }
    }

    /// Once the file is read.
    pub(super) fn finish_symbols(&mut self) {
        self.out.merge_tokens(&self.state.symbols.late_aliases);
        self.out.suppress_follow_on_errors();
        self.check_claims();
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
