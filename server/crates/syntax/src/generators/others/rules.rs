//! The rules of Happy, Racc and Jison.

use gramlens_grammar::limits::NESTING;
use gramlens_grammar::source::{Action, Allow, Alternative, Expr, ExprKind, NameKind, PrecedenceMark, Role, Rule};
use gramlens_grammar::{Code, Span};

use super::{Reader, Reading, Tool};
use crate::generators::parser::{Kind, inside};
use crate::text::span_of;

impl Reader<'_> {
    pub(super) fn rules(&mut self) -> Reading {
        while self.is_at_symbol() {
            self.rule()?;
        }
        if self.peek(0).kind == Kind::Code {
            let trailer = self.advance().span;
            self.out.source.code_blocks.push(trailer);
        }
        self.expect(Kind::End).map(drop)
    }

    fn rule(&mut self) -> Reading {
        let first = self.peek(0).span;
        let name = self.symbol(Role::Definition)?;
        self.out.classify(name, NameKind::Nonterminal);
        self.out.name(name).builtin = !self.out.source.is_local(first);
        let mut parameters = Vec::new();
        while self.eat(if parameters.is_empty() { "(" } else { "," }) {
            let (text, span) = (self.text(), self.expect(Kind::Name)?.span);
            let id = self.out.source.add_name(text, NameKind::Parameter);
            self.out.mention(id, span, Role::Definition);
            self.parameters.insert(text, id);
            parameters.push(id);
        }
        self.eat(")");
        if self.eat("::") {
            let braces = self.expect(Kind::Code)?.span;
            let written = self.out.slice(inside(braces)).trim();
            self.out.name(name).value_type = Some(span_of(written, self.out.text));
            if self.is_at_symbol() {
                self.symbol(Role::Other)?;
            }
        }
        let arrow = self.expect(Kind::Arrow)?.span;
        let alternatives = self.alternatives(0)?;
        while self.eat(";") {}
        self.parameters = Default::default();
        let span = self.since(first);
        self.out.source.rules.push(Rule {
            name,
            head: first,
            arrow,
            span,
            parameters,
            alternatives,
            ..Rule::default()
        });
        Ok(())
    }

    fn alternatives(&mut self, depth: usize) -> Reading<Vec<Alternative>> {
        let mut alternatives = vec![self.alternative(depth)?];
        loop {
            // Happy allows a `;` after each alternative.
            if self.tool == Tool::Happy && self.out.slice(self.peek(1).span) == "|" {
                self.eat(";");
            }
            if !self.eat("|") {
                return Ok(alternatives);
            }
            alternatives.push(self.alternative(depth)?);
        }
    }

    fn alternative(&mut self, depth: usize) -> Reading<Alternative> {
        let (start, first) = (self.at, self.peek(0).span);
        let mut alternative = Alternative::default();
        let mut prefers_shift = false;
        // Only Racc has anything after an action.
        while alternative.action.is_none() || self.tool == Tool::Racc {
            let (token, text) = (self.peek(0), self.text());
            let is_item = self.is_at_symbol() && self.peek(1).kind != Kind::Arrow || text == "(";
            if is_item || token.kind == Kind::Code {
                alternative.items.extend(alternative.action.take().map(|action| self.mid_rule(action)));
            }
            if is_item {
                alternative.items.push(self.item(depth)?);
            } else if token.kind == Kind::Code {
                alternative.action = Some(Action { span: self.advance().span, references: Vec::new() });
            } else if self.eat(if self.tool == Tool::Racc { "=" } else { "%prec" }) {
                let id = self.symbol(Role::PrecedenceMark)?;
                alternative.precedence_mark = Some(PrecedenceMark { token: id, span: Some(self.since(token.span)) });
            } else if self.eat("%shift") {
                prefers_shift = true;
            } else if !self.eat("%empty") {
                break;
            }
        }
        alternative.span =
            if self.at > start { self.since(first) } else { Span::at(self.tokens[start - 1].span.end as usize) };
        if prefers_shift {
            // The parser shifts, as it does by default. Happy then counts no conflict, so `%expect` does not hold here.
            self.out.source.directives.allows.push(Allow { code: Code::ShiftReduce, within: Some(alternative.span) });
            self.out.source.expectation = Default::default();
            let token = *self.lowest.get_or_insert_with(|| self.out.source.add_name("%shift", NameKind::Terminal));
            alternative.precedence_mark = Some(PrecedenceMark { token, span: None });
        }
        Ok(alternative)
    }

    fn mid_rule(&mut self, action: Action) -> Expr {
        let name = self.out.add_mid_rule(&format!("@{}", self.out.source.names.len()));
        Expr::new(action.span, ExprKind::MidRule { name, action: Box::new(action) })
    }

    fn item(&mut self, depth: usize) -> Reading<Expr> {
        let first = self.peek(0).span;
        let deeper = |depth: usize| if depth < NESTING.most { Ok(depth + 1) } else { Err(first) };
        let mut depth = deeper(depth)?;
        let mut item = if self.eat("(") {
            let alternatives = self.alternatives(depth)?;
            self.closing_parenthesis()?;
            let is_in_place = self.tool == Tool::Jison && alternatives.len() == 1;
            let group = Expr::new(self.since(first), ExprKind::Group(alternatives));
            if is_in_place { group } else { self.applied("one_of", group) }
        } else {
            let name = self.symbol(Role::Use)?;
            let mut arguments = Vec::new();
            while self.tool == Tool::Happy && self.eat(if arguments.is_empty() { "(" } else { "," }) {
                arguments.push(self.item(depth)?);
            }
            if arguments.is_empty() {
                Expr::new(first, ExprKind::Name(name))
            } else {
                self.closing_parenthesis()?;
                Expr::new(self.since(first), ExprKind::Call { callee: name, arguments })
            }
        };
        let repetitions = [("?", "zero_or_one"), ("*", "zero_or_more"), ("+", "one_or_more")];
        while let Some((_, rule)) = repetitions.into_iter().find(|(sign, _)| self.tool != Tool::Happy && self.eat(sign))
        {
            depth = deeper(depth)?;
            item = self.applied(rule, item);
        }
        if self.peek(0).kind == Kind::Label {
            item.label = Some(self.advance().span);
        }
        Ok(item)
    }

    fn closing_parenthesis(&mut self) -> Reading {
        if self.eat(")") { Ok(()) } else { Err(self.peek(0).span) }
    }

    /// `rule` is one of the library's.
    fn applied(&mut self, rule: &'static str, argument: Expr) -> Expr {
        Expr::new(
            self.since(argument.span),
            ExprKind::Call { callee: self.out.intern(rule), arguments: vec![argument] },
        )
    }
}
