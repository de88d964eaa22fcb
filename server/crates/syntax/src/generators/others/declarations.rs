//! The tokens, precedence and start symbols that Happy, Racc and Jison declare. All else is passed over.

use gramlens_grammar::Associativity;
use gramlens_grammar::source::{DeclarationKind, NameKind, Role};

use super::{Reader, Reading, Tool};
use crate::generators::cursor::{indentation, line_end};
use crate::generators::parser::Kind;

const RACC_KEYWORDS: [&str; 13] = [
    "class",
    "token",
    "prechigh",
    "preclow",
    "left",
    "right",
    "nonassoc",
    "start",
    "options",
    "expect",
    "convert",
    "end",
    "error_on_expect_mismatch",
];

impl Reader<'_> {
    pub(super) fn declarations(&mut self) -> Reading {
        let mut descends = None;
        while !matches!(self.peek(0).kind, Kind::Separator | Kind::End) {
            let (is_keyword, word, first) = (self.is_at_keyword(), self.text(), self.advance().span);
            let kind = match (self.tool, word.trim_start_matches('%')) {
                _ if !is_keyword => continue,
                (_, "left") => self.precedence(Associativity::Left)?,
                (_, "right") => self.precedence(Associativity::Right)?,
                (_, "nonassoc") => self.precedence(Associativity::NonAssociative)?,
                (Tool::Happy | Tool::Racc, "token") => self.token_list()?,
                (Tool::Racc | Tool::Jison, "start") => self.start()?,
                (Tool::Happy, "name" | "partial") => {
                    self.expect(Kind::Name)?;
                    if self.is_at_symbol() { self.start()? } else { DeclarationKind::Other }
                }
                (Tool::Happy | Tool::Racc, "expect") => {
                    let count = self.expect(Kind::Integer)?.span;
                    self.out.source.expectation.shift_reduce =
                        self.out.slice(count).parse().ok().map(|it| (it, self.since(first)));
                    DeclarationKind::Other
                }
                (Tool::Racc, end @ ("prechigh" | "preclow")) => {
                    descends.get_or_insert(end == "prechigh");
                    continue;
                }
                (Tool::Jison, _) => {
                    let end = line_end(self.out.text, first.end as usize);
                    while (self.peek(0).span.start as usize) < end && self.peek(0).kind != Kind::End {
                        self.advance();
                    }
                    continue;
                }
                _ => continue,
            };
            self.out.declare(kind, self.since(first));
        }
        if descends == Some(true) {
            self.reverse_levels();
        }
        self.expect(Kind::Separator).map(drop)
    }

    /// Racc's words are keywords only at the start of a line.
    fn is_at_keyword(&self) -> bool {
        let token = self.peek(0);
        token.kind == Kind::Keyword
            || self.tool == Tool::Racc
                && RACC_KEYWORDS.contains(&self.text())
                && indentation(self.out.text, token.span.start as usize).is_some()
    }

    fn is_in_list(&mut self) -> bool {
        while self.tool == Tool::Racc && self.eat("|") {}
        self.is_at_symbol() && !self.is_at_keyword()
    }

    fn token_list(&mut self) -> Reading<DeclarationKind> {
        while self.is_in_list() {
            let id = self.symbol(Role::Declaration)?;
            self.out.classify(id, NameKind::Terminal);
            if self.tool == Tool::Happy {
                self.expect(Kind::Code)?;
            }
        }
        Ok(DeclarationKind::Token)
    }

    fn precedence(&mut self, associativity: Associativity) -> Reading<DeclarationKind> {
        let precedence = self.out.next_precedence(associativity);
        while self.is_in_list() {
            let (id, keeps_first) = (self.symbol(Role::Precedence)?, self.tool == Tool::Happy);
            let own = &mut self.out.name(id).precedence;
            *own = own.filter(|_| keeps_first).or(Some(precedence));
        }
        Ok(DeclarationKind::Precedence(precedence))
    }

    fn start(&mut self) -> Reading<DeclarationKind> {
        let id = self.symbol(Role::Other)?;
        self.out.source.starts.push(id);
        Ok(DeclarationKind::Start)
    }

    fn reverse_levels(&mut self) {
        let above = self.out.next_precedence(Associativity::Undeclared).level;
        let source = &mut *self.out.source;
        let of_lists = source.declarations.iter_mut().filter_map(|declaration| match &mut declaration.kind {
            DeclarationKind::Precedence(precedence) => Some(precedence),
            _ => None,
        });
        for precedence in source.names.iter_mut().filter_map(|name| name.precedence.as_mut()).chain(of_lists) {
            precedence.level = above - precedence.level;
        }
    }
}
