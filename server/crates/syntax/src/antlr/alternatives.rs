//! Turns the alternatives of an ANTLR rule into those of a `Source`, and records the names in them.

use gramlens_grammar::Span;
use gramlens_grammar::source::{Action, Alternative, Expr, ExprKind, Reference, Role, Target};
use rustc_hash::FxHashSet;

use super::lexer::{self, Token};
use super::symbols::Symbols;
use super::tree::{Alt, Atom, Element, RawRule};
use crate::build;
use crate::text::run_length;

pub fn of<'a>(symbols: &mut Symbols<'_, 'a>, rule: &RawRule<'a>) -> Vec<Alternative> {
    let convert = |written: &Alt<'a>| {
        Converter { symbols, is_lexical: rule.is_lexical(), is_broken: written.is_broken }.alternative(written)
    };
    let alternatives = rule.alternatives.iter().map(convert).collect();
    if !rule.is_lexical() {
        mention_in_code(symbols, rule);
    }
    alternatives
}

/// `$expr.value` and `$ID.text` name a symbol of the rule, unless a label has that name.
fn mention_in_code(symbols: &mut Symbols<'_, '_>, rule: &RawRule<'_>) {
    let mut blocks = Vec::from_iter(rule.named_code().chain(rule.handlers.iter().copied()));
    rule.walk(&mut |element| blocks.extend(element.code()));
    if blocks.is_empty() {
        return;
    }
    let (mut visible, mut labels) = (FxHashSet::from_iter([rule.name()]), FxHashSet::default());
    rule.walk(&mut |element| {
        labels.extend(element.label.map(|label| label.name.text));
        if let Atom::Call(name, _) | Atom::Token(name) = element.atom {
            visible.insert(name.text);
        }
    });
    for (word, key) in blocks.iter().flat_map(references) {
        if let Some(name) = symbols.get(word).filter(|_| visible.contains(word) && !labels.contains(word)) {
            build::mention(symbols.source, name, key, Role::Code);
        }
    }
}

/// The word after each `$`.
fn references<'a>(block: &Token<'a>) -> impl Iterator<Item = (&'a str, Span)> + use<'a> {
    let (text, start) = (block.text, block.span.start as usize);
    let words =
        text.match_indices('$').map(move |(at, _)| (at + 1, at + 1 + run_length(&text[at + 1..], lexer::is_word_part)));
    words.filter(|(from, to)| from < to).map(move |(from, to)| (&text[from..to], Span::new(start + from, start + to)))
}

fn action(block: &Token<'_>) -> Action {
    let reference = |(_, key): (&str, Span)| Reference {
        span: Span { start: key.start - 1, ..key },
        key,
        target: Target::Unknown,
        by_name: true,
        is_location: false,
    };
    Action { span: block.span, references: references(block).map(reference).collect() }
}

struct Converter<'c, 's, 'a> {
    symbols: &'c mut Symbols<'s, 'a>,
    is_lexical: bool,
    is_broken: bool,
}

impl<'a> Converter<'_, '_, 'a> {
    fn alternative(&mut self, written: &Alt<'a>) -> Alternative {
        let (elements, action) = match &written.elements[..] {
            [before @ .., Element { atom: Atom::Action(code), has_options: false, .. }] => (before, Some(action(code))),
            all => (all, None),
        };
        let is_right = |&span: &Span| self.symbols.source.slice(span).replace(' ', "").contains("assoc=right");
        let right_associative = written.options.filter(is_right).map(|_| written.span);
        self.symbols.ordered_choice().right_associative.extend(right_associative);
        let options = written.options.map(|span| Expr::new(span, ExprKind::Inert));
        let items = options.into_iter().chain(elements.iter().map(|element| self.element(element))).collect();
        let types = written.commands.iter().filter(|command| command.name.is("type"));
        for token in types.filter_map(|command| command.argument).filter(|it| it.names_token() && !it.is("EOF")) {
            self.symbols.use_in_lexer(&token, Role::Other);
        }
        let annotations = written.annotation.into_iter().collect();
        Alternative { span: written.span, items, action, annotations, broken: written.is_broken, ..Default::default() }
    }

    fn element(&mut self, element: &Element<'a>) -> Expr {
        let mut expr = Expr::new(element.atom_span, self.atom(element));
        if let Some(suffix) = element.suffix {
            expr = build::repeat(element.span, expr, build::bounds(suffix));
            self.symbols.ordered_choice().non_greedy.extend(element.is_non_greedy.then_some(element.span));
        }
        Expr { label: element.label.map(|label| label.span), ..expr }
    }

    fn atom(&mut self, element: &Element<'a>) -> ExprKind {
        match &element.atom {
            Atom::Block(alternatives) => ExprKind::Group(alternatives.iter().map(|it| self.alternative(it)).collect()),
            // What looks like an undefined name in a broken alternative is more likely a piece of the mistake.
            Atom::Call(name, _) | Atom::Token(name) if self.is_broken && self.symbols.get(name.text).is_none() => {
                ExprKind::Inert
            }
            Atom::Not(excluded) => {
                let excluded = self.element(excluded);
                let mut names = Vec::new();
                excluded.walk(&mut |expr| names.extend(expr.as_name()));
                names.iter().for_each(|&name| self.symbols.mark_used(name));
                if self.is_lexical {
                    return ExprKind::Inert;
                }
                let written = self.symbols.source.slice(element.atom_span).to_owned();
                ExprKind::Name(self.symbols.class(&written, names))
            }
            Atom::Token(name) if self.is_lexical && !name.is("EOF") => {
                ExprKind::Name(self.symbols.use_in_lexer(name, Role::Use))
            }
            _ if self.is_lexical => ExprKind::Inert,
            Atom::Call(name, _) | Atom::Token(name) | Atom::Literal(name) => {
                ExprKind::Name(self.symbols.use_in_parser(name))
            }
            Atom::Wildcard => ExprKind::Name(self.symbols.class(".", Vec::new())),
            _ => ExprKind::Inert,
        }
    }
}
