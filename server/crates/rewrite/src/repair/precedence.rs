//! Writing precedence levels, and the marks that give an alternative one.

use gramlens_grammar::source::{Declaration, DeclarationKind, DeclarationStyle, Role, RuleKind};
use gramlens_grammar::{Associativity, Precedence, Production, Source, Span, Symbol, TextEdit};

use crate::model::{Alternative, load};
use crate::print::declarations;
use crate::print::text::ends_line_comment;
use crate::{Editor, RewriteResult};

/// The precedence levels that the file declares, from the lowest.
pub fn declared(source: &Source) -> Vec<(Precedence, Span)> {
    let level =
        |it: &Declaration| if let DeclarationKind::Precedence(own) = it.kind { Some((own, it.span)) } else { None };
    source.declarations.iter().filter_map(level).filter(|(_, span)| source.is_local(*span)).collect()
}

impl Editor<'_> {
    fn declaration_style(&self) -> DeclarationStyle {
        self.source.style.declarations.unwrap_or_default()
    }

    /// A token as a declaration writes it.
    pub(super) fn spelled(&self, token: Symbol) -> String {
        let span = self.origins.symbol(token);
        match self.source.mention_at(span.start as usize).filter(|it| it.span == span && it.role != Role::Code) {
            Some(mention) if !mention.by_alias => self.source.slice(span).to_owned(),
            _ => self.facts.grammar.name(token).to_owned(),
        }
    }

    /// A name that only stands for a precedence.
    pub(super) fn precedence_name(&mut self, wanted: &str) -> String {
        let (name, style) = (self.fresh_token(wanted), self.declaration_style());
        if style.precedence_needs_tokens {
            self.edits.push(declarations::of_symbol(self.source, &style.token.fill(&name)));
        }
        name
    }

    pub(super) fn precedence_declaration(&self, associativity: Associativity, tokens: &[String]) -> String {
        let style = self.declaration_style();
        let template = match associativity {
            Associativity::Left => style.left,
            Associativity::Right => style.right,
            Associativity::NonAssociative => style.nonassociative,
            // Such a precedence is never compared with itself, so any associativity that rejects nothing will do.
            Associativity::Undeclared => style.precedence_only.unwrap_or(style.right),
        };
        template.fill(&tokens.join(style.separator))
    }

    /// With the space that follows the same keyword in another precedence declaration.
    fn aligned(&self, levels: &[(Precedence, Span)], text: &str) -> String {
        let Some((keyword, rest)) = text.split_once(' ') else { return text.to_owned() };
        let model = levels.iter().find_map(|&(_, span)| self.source.slice(span).strip_prefix(keyword));
        let space = model.map(|model| &model[..model.len() - model.trim_start_matches([' ', '\t']).len()]);
        [keyword, space.filter(|space| !space.is_empty()).unwrap_or(" "), rest].concat()
    }

    /// A new precedence level, higher than the first `lower` of `levels`. Those at one place keep their order.
    pub(super) fn add_precedence_level(&mut self, levels: &[(Precedence, Span)], lower: usize, text: &str) {
        let text = &self.aligned(levels, text);
        self.edits.push(match (levels.get(lower), levels.last()) {
            (Some(&(_, next)), _) => declarations::before(self.source, next, text),
            (None, Some(&(_, last))) => declarations::after(self.source, last, text),
            (None, None) => declarations::last(self.source, text),
        });
    }

    pub(super) fn join_precedence_level(&mut self, level: Span, tokens: &[String]) {
        let separator = self.declaration_style().separator;
        let end = declarations::mentions_in(self.source, level).last().map_or(level.end, |last| last.span.end);
        self.edits.push(TextEdit::insert(end as usize, format!("{separator}{}", tokens.join(separator))));
    }

    /// Gives an associativity to the precedence level of a token, if that has none.
    pub(super) fn associate(&mut self, levels: &[(Precedence, Span)], token: Symbol, associativity: Associativity) {
        let own = self.facts.grammar.precedence(token).filter(|own| own.associativity == Associativity::Undeclared);
        let Some(&(_, span)) = levels.iter().find(|(level, _)| Some(*level) == own) else { return };
        let keyword = self.source.slice(span).split(|c: char| c.is_whitespace() || "<'\"".contains(c)).next();
        let span = Span { end: span.start + keyword.unwrap_or_default().len() as u32, ..span };
        if self.edits.iter().all(|earlier| earlier.span != span) {
            self.edits.push(TextEdit::replace(span, self.precedence_declaration(associativity, &[]).trim_end()));
        }
    }

    /// Gives the alternative of a production the precedence of a token.
    pub(super) fn mark_precedence(&mut self, production: Production, token: &str) -> RewriteResult {
        let (rule, index) = self.written_alternative(production)?;
        let Alternative { origin: Some(origin), .. } = self.alternatives(rule)[index] else { return Ok(()) };
        let (written_rule, style) = (&self.source.rules[origin.0 as usize], self.declaration_style());
        let written = &written_rule.alternatives[origin.1 as usize];
        // Menhir takes a mark from an inlined rule only at the end of a production, and only if that has none.
        let grammar = &self.facts.grammar;
        let has_inlined_mark = |other: Production| {
            let (own, token) = (self.origins.production(other), grammar.precedence_token(other));
            (own.rule, own.alternative) == (Some(origin.0), origin.1)
                && token.is_some_and(|it| !grammar.rhs(other).contains(&it))
        };
        let siblings = grammar.productions_of(grammar.lhs(production));
        if written_rule.kind == RuleKind::Inline
            || written.precedence_mark.is_none() && siblings.iter().copied().any(has_inlined_mark)
        {
            return Err(self.unfit(rule, "cannot take a precedence mark, because of a rule that the generator inlines"));
        }
        if load::shared_action(self.source, origin).is_some()
            || self.alternatives(rule)[index].precedence_mark.is_some()
        {
            let token = self.define_token(token);
            let marked = Alternative { precedence_mark: Some(token), ..self.alternatives(rule)[index].clone() };
            return self.replace_alternative(rule, index, vec![marked]);
        }
        let mark = style.precedence_mark.fill(token);
        let edit = match written.action.as_ref().filter(|_| !style.precedence_mark_follows_action) {
            None if written_rule.joiner.is_some() => TextEdit::insert(written.span.end as usize, format!("; {mark}")),
            None => TextEdit::insert(written.span.end as usize, format!(" {mark}")),
            Some(action) => {
                let before = self.source.slice(Span { end: action.span.start, ..written.span }).trim_end();
                match written.span.start + before.len() as u32 {
                    end if before.is_empty() || ends_line_comment(self.source, end) => {
                        TextEdit::insert(action.span.start as usize, format!("{mark} "))
                    }
                    end => TextEdit::insert(end as usize, format!(" {mark}")),
                }
            }
        };
        if !self.edits.iter().any(|earlier| earlier.span == edit.span) {
            self.edits.push(edit);
        }
        Ok(())
    }
}
