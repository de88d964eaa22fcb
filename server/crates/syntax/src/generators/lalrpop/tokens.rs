//! Literals, and the blocks that declare tokens: `extern` and `match`.

use gramlens_grammar::source::{DeclarationKind, NameId, NameKind, Role, Spelling, TokenForm};
use gramlens_grammar::{Code, Severity, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Reader;
use super::lexer::LalrpopLexer;
use super::patterns::Entry;
use crate::escapes;
use crate::generators::parser::{Kind, Lexer, Token, inside};
use crate::text::cited;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Literal {
    pub text: String,
    pub is_pattern: bool,
}

#[derive(Default)]
pub(super) struct Tokens {
    /// The keywords `extern`, `enum` and `match`.
    blocks: FxHashMap<&'static str, Span>,
    has_location_type: bool,
    declared: FxHashSet<NameId>,
    entries: Vec<Entry>,
    /// The block of `match` that has the `_`.
    catch_all: Option<usize>,
}

fn escape(after: &str) -> Option<(char, usize)> {
    match after.bytes().next()? {
        b'x' => escapes::number(&after[1..], 16, 2)
            .filter(|&(code, length)| code < 128 && length == 2)
            .map(|it| (char::from(it.0 as u8), 3)),
        letter => Some((char::from(b"\\\"\n\r\t\0"[br#"\"nrt0"#.iter().position(|&it| it == letter)?]), 1)),
    }
}

impl Reader<'_> {
    pub(super) fn read_literal(&mut self, written: Token) -> Literal {
        if written.kind == Kind::Character {
            let quoted = self.out.slice(written.span)[1..].trim_matches('#');
            return Literal { text: quoted[1..quoted.len() - 1].to_owned(), is_pattern: true };
        }
        let text = self.out.slice(inside(written.span));
        if text.replace("\\\\", "").split('\\').skip(1).any(|after| escape(after).is_none()) {
            let message = "LALRPOP does not know an escape of this string\nnote: it takes `\\\\`, `\\\"`, `\\n`, `\\r`, `\\t`, `\\0` and `\\x7f` or below";
            self.out.syntax_error(written.span, message);
        }
        Literal { text: escapes::unescape(text, escape), is_pattern: false }
    }

    /// With its mention recorded.
    pub(super) fn literal(&mut self, written: Token, role: Role) -> NameId {
        let literal = self.read_literal(written);
        let id = *self.state.literals.entry(literal).or_insert_with_key(|literal| {
            let id = self.out.source.add_name(self.out.slice(written.span), NameKind::Undefined);
            self.out.classify(id, NameKind::Terminal);
            self.out.name(id).form = TokenForm::Literal;
            self.out.name(id).spelling =
                if literal.is_pattern { Spelling::Unknown } else { Spelling::exactly(&literal.text) };
            id
        });
        self.out.mention(id, written.span, role);
        id
    }

    /// A literal or a name. `None` for anything else.
    fn declare_token(&mut self, written: Token) -> Option<NameId> {
        let role = if self.state.is_disabled { Role::Other } else { Role::Declaration };
        let id = match written.kind {
            Kind::String | Kind::Character => self.literal(written, role),
            Kind::Name => self.out.mentioned(written.span, role),
            _ => return None,
        };
        if !self.state.is_disabled {
            self.out.make_token(id, written.span);
            if !self.state.tokens.declared.insert(id) && written.kind == Kind::Name {
                self.out.reject(
                    written.span,
                    format!("the token {} is already declared", cited(self.out.slice(written.span))),
                );
            }
        }
        Some(id)
    }

    fn open_block(&mut self, keyword: &'static str) -> Span {
        let (span, blocks) = (self.advance().span, &mut self.state.tokens.blocks);
        if blocks.insert(keyword, span).is_some() {
            self.out.reject(span, format!("a grammar can have only one `{keyword}`"));
        } else if blocks.contains_key("enum") && blocks.contains_key("match") && keyword != "extern" {
            self.out
                .reject(span, "the tokens come either from `match` or from the `enum` of `extern`, and not from both");
        }
        span
    }

    /// `{ member, member }`. The names in a member that cannot be read are not reported as undefined.
    fn members(&mut self, mut member: impl FnMut(&mut Self)) {
        let is_after = |this: &Self| matches!(this.text(), "}" | "") || this.is_at_item() && this.text() != "#";
        self.expect_text("{");
        while !is_after(self) {
            member(self);
            while !is_after(self) && !self.eat_text(",") {
                self.out.excuse(self.token.span);
                self.unexpected("help: is a `,` missing before this?");
            }
        }
        self.expect_text("}");
    }

    pub(super) fn external_tokens(&mut self) {
        let start = self.open_block("extern");
        self.expect_text("{");
        while matches!(self.text(), "type" | "enum") {
            if self.eat_text("type") {
                self.state.tokens.has_location_type |= self.text() == "Location";
                if !matches!(self.text(), "Location" | "Error") {
                    self.out.reject(self.token.span, "`extern` has only the types `Location` and `Error`");
                }
                self.skip_rust(";");
                self.expect(Kind::Semicolon, "a `;`");
            } else {
                self.open_block("enum");
                self.skip_rust("{");
                self.members(Self::conversion);
            }
        }
        self.expect_text("}");
        self.out.declare(DeclarationKind::Other, self.since(start));
    }

    fn conversion(&mut self) {
        let attributes = self.attributes();
        self.state.is_disabled = self.disables(&attributes);
        if self.declare_token(self.token).is_some() {
            self.advance();
            let pattern = self.expect(Kind::Code, "`=>` and a pattern");
            self.out.source.code_blocks.extend(pattern.map(|it| it.span));
        }
        self.state.is_disabled = false;
    }

    pub(super) fn matched_tokens(&mut self) {
        let start = self.open_block("match");
        for block in 0.. {
            self.members(|this| this.match_entry(block));
            if !self.eat_text("else") {
                break;
            }
        }
        self.out.declare(DeclarationKind::Other, self.since(start));
    }

    fn match_entry(&mut self, block: usize) {
        if self.eat_text("_") {
            return self.state.tokens.catch_all = Some(block);
        }
        let Some(written) = self.eat(Kind::String).or_else(|| self.eat(Kind::Character)) else { return };
        let (literal, mut target) = (self.read_literal(written), Some(written));
        if let Some(code) = self.eat(Kind::Code) {
            let mut lexer = LalrpopLexer::within(self.out.text, code.span);
            let words = [(); 3].map(|()| lexer.next_token(&mut self.out));
            target = match words.map(|word| (word.kind, self.out.slice(word.span))) {
                [(_, "{"), (_, "}"), (Kind::End, _)] => None,
                [(Kind::Name | Kind::String | Kind::Character, _), (Kind::End, _), _] => Some(words[0]),
                _ => return self.error(code.span, "expected one token or `{ }` after `=>`"),
            };
        }
        let token = target.and_then(|target| self.declare_token(target));
        if let Some(name) = token.map(|token| self.out.name(token)) {
            name.spelling = if literal.is_pattern { Spelling::Unknown } else { Spelling::exactly(&literal.text) };
        }
        self.state.tokens.entries.push(Entry { literal, span: written.span, token, block });
    }

    /// `used` has the names that stand in some production. Any other literal is no token, unless it is declared.
    pub(super) fn finish_tokens(&mut self, used: &FxHashMap<NameId, Span>) {
        let Tokens { blocks, has_location_type, declared, mut entries, catch_all } =
            std::mem::take(&mut self.state.tokens);
        let (is_external, is_sound) = (blocks.contains_key("enum"), !self.out.source.has_syntax_errors());
        let catch_all = if !is_external && !blocks.contains_key("match") { Some(0) } else { catch_all };
        let mut literals = Vec::from_iter(std::mem::take(&mut self.state.literals));
        literals.sort_unstable_by_key(|it| it.1);
        let mut first_mentions = FxHashMap::default();
        self.out.source.mentions.iter().rev().for_each(|it| _ = first_mentions.insert(it.name, it.span));
        for (literal, id) in literals.into_iter().filter(|it| !declared.contains(&it.1)) {
            let text = cited(&self.out.source.name(id).text);
            let span = used
                .get(&id)
                .map(|&span| if self.out.slice(span).ends_with(['"', '#']) { span } else { first_mentions[&id] });
            match (span, catch_all) {
                (None, _) if is_sound => self.out.name(id).kind = NameKind::Auxiliary,
                (Some(span), Some(block)) => entries.push(Entry { literal, span, token: Some(id), block }),
                (Some(span), None) if is_sound => {
                    let help = if is_external {
                        "add it to the `enum` of `extern`"
                    } else {
                        "add it to `match`, or add `_` there"
                    };
                    let message = format!("the token {text} is not declared\nhelp: {help}");
                    self.out.report(Code::UndefinedSymbol, Severity::Error, span, message);
                }
                _ => {}
            }
        }
        if let Some(span) = self.state.location.filter(|_| is_external && !has_location_type && is_sound) {
            self.out.reject(span, "a location needs its type\nhelp: add `type Location = usize;` to `extern`");
        }
        if !is_external {
            self.make_lexer(entries);
        }
    }
}
