//! The `$` references in actions, predicates and arguments.

use gramlens_grammar::Code;
use rustc_hash::FxHashMap;

use super::dollars::{self, Form, Reference};
use super::labels::Holds;
use super::variables::{Role, Variables};
use super::{Errors, Whole};
use crate::antlr::lexer::Token;
use crate::antlr::outline::GrammarKind;
use crate::antlr::tree::{Alt, Atom, RawRule};

const OF_RULES: [&str; 5] = ["ctx", "parser", "start", "stop", "text"];
const OF_TOKENS: [&str; 7] = ["channel", "index", "int", "line", "pos", "text", "type"];
const ESCAPE: &str = "help: if the `$` belongs to the target language, write `\\$`";

/// The labels and symbols that a piece of code can name.
type Scope<'a> = FxHashMap<&'a str, Holds<'a>>;

/// ANTLR's number and the message.
type Verdict = Result<(), (u16, String)>;

struct Checker<'c, 'w, 'a> {
    whole: &'c Whole<'w, 'a>,
    variables: &'c Variables<'a>,
    errors: &'c mut Errors,
}

pub fn check<'a>(whole: &Whole<'_, 'a>, variables: &Variables<'a>, errors: &mut Errors) {
    let mut checker = Checker { whole, variables, errors };
    for action in whole.parts.iter().flat_map(|part| &part.actions) {
        match (action.scope, whole.kind) {
            (None | Some("lexer"), GrammarKind::Lexer) | (Some("lexer"), GrammarKind::Combined) => {
                checker.in_lexer(&action.code);
            }
            (None | Some("parser"), GrammarKind::Parser | GrammarKind::Combined) => {
                checker.code(&action.code, |_, reference| {
                    Err((63, format!("`${}` refers to nothing outside a rule\n{ESCAPE}", reference.name)))
                });
            }
            _ => {}
        }
    }
    for rule in whole.rules.iter().filter(|rule| !rule.is_broken()) {
        match rule.is_lexical() {
            true => rule.walk(&mut |element| element.code().iter().for_each(|code| checker.in_lexer(code))),
            false => checker.rule(rule),
        }
    }
}

/// `rule` is given where the symbols count too, and not only the labels.
fn scope_of<'a>(alternatives: &[Alt<'a>], rule: Option<&RawRule<'a>>) -> Scope<'a> {
    let mut scope = Scope::default();
    for alternative in alternatives {
        // Rewriting takes the recursive call away, and leaves only its label.
        let mut is_removed = rule.is_some_and(|rule| rule.is_operator(alternative));
        alternative.walk(&mut |element| {
            if let Some(label) = element.label {
                scope.entry(label.name.text).or_insert(Holds::of(element, &label));
            }
            match element.atom {
                _ if std::mem::take(&mut is_removed) || rule.is_none() => {}
                Atom::Call(name, _) => _ = scope.insert(name.text, Holds { rule: Some(name.text), is_list: false }),
                Atom::Token(name) => _ = scope.insert(name.text, Holds { rule: None, is_list: false }),
                _ => {}
            }
        });
    }
    scope
}

impl<'a> Checker<'_, '_, 'a> {
    fn in_lexer(&mut self, block: &Token<'a>) {
        for Reference { name, span, .. } in dollars::references(block) {
            let message = format!(
                "`${name}` is not allowed, since the code of a lexer has no attributes\n\
                 help: call a method of the lexer, such as `getText()`, or write `\\$` for a plain `$`"
            );
            self.errors.add_as(Code::BadReference, 128, span, message);
        }
    }

    fn rule(&mut self, rule: &RawRule<'a>) {
        // A rewritten rule has one alternative, which holds all that were written, and it has lost its handlers.
        let is_rewritten = rule.is_rewritten();
        for alternatives in rule.alternatives.chunks(if is_rewritten { rule.alternatives.len() } else { 1 }) {
            let mut blocks = Vec::new();
            alternatives.iter().for_each(|it| it.walk(&mut |element| blocks.extend(element.code())));
            self.blocks(rule, &blocks, || scope_of(alternatives, Some(rule)));
        }
        let handlers = if is_rewritten { &[] } else { &rule.handlers[..] };
        let around = Vec::from_iter(rule.named_code().chain(handlers.iter().copied()));
        self.blocks(rule, &around, || scope_of(&rule.alternatives, None));
    }

    fn blocks(&mut self, rule: &RawRule<'a>, blocks: &[Token<'a>], scope: impl FnOnce() -> Scope<'a>) {
        if blocks.iter().any(|block| block.text.contains('$')) {
            let scope = scope();
            for block in blocks {
                self.code(block, |checker, reference| checker.in_rule(rule.name(), &scope, reference));
            }
        }
    }

    fn code(&mut self, block: &Token<'a>, judge: impl Fn(&Self, &Reference<'a>) -> Verdict) {
        for reference in dollars::references(block) {
            let verdict = match reference.form {
                Form::OfCaller(attribute) => self.of_caller(reference.name, attribute),
                _ => judge(self, &reference),
            };
            if let Err((number, message)) = verdict {
                self.errors.add_as(Code::BadReference, number, reference.span, message);
            }
        }
    }

    fn role(&self, rule: &'a str, name: &'a str) -> Option<Role> {
        self.variables.get(&(rule, name)).map(|&(role, _)| role)
    }

    fn is_attribute(&self, rule: &'a str, name: &'a str) -> bool {
        OF_RULES.contains(&name) || self.role(rule, name).is_some()
    }

    fn of_caller(&self, rule: &'a str, attribute: &'a str) -> Verdict {
        match self.whole.parser_rule(rule) {
            None if !self.whole.is_partial => {
                Err((57, format!("`${rule}::` must name a parser rule, but `{rule}` is none")))
            }
            Some(_) if !self.is_attribute(rule, attribute) => {
                Err((65, format!("`{rule}` has no parameter, return value or local variable named `{attribute}`")))
            }
            _ => Ok(()),
        }
    }

    fn in_rule(&self, rule: &'a str, scope: &Scope<'a>, reference: &Reference<'a>) -> Verdict {
        let name = reference.name;
        if self.is_attribute(rule, name) {
            return Ok(());
        }
        let Some(&holds) = scope.get(name) else {
            let number = match reference.form {
                Form::Member(member) if name == rule && self.role(rule, member) == Some(Role::Parameter) => 64,
                Form::Member(_) if name == rule => 65,
                Form::Plain if name == rule => 67,
                _ => {
                    let message = format!(
                        "`${name}` names no label, symbol or attribute that this code can see\n\
                         note: code sees the symbols of its own alternative, and `@init` and `@after` see only labels\n{ESCAPE}"
                    );
                    return Err((63, message));
                }
            };
            let message = format!(
                "`${name}` cannot stand for the rule that it is in\n\
                 help: write an attribute alone, as in `$text`, or give the recursive call a label"
            );
            return Err((number, message));
        };
        match (reference.form, holds.rule) {
            (Form::Assigned, _) if holds.is_list => {
                Err((135, format!("`${name}` is a list label, so it cannot be assigned to")))
            }
            (Form::Assigned, _) => Err((
                63,
                format!("`${name}` cannot be assigned to, since it is no parameter, return value or local variable"),
            )),
            (Form::Member(member), _) if holds.is_list => {
                Err((63, format!("`${name}` is a list, so it has no attribute `{member}`")))
            }
            (Form::Member(member), Some(callee)) => self.of_callee(callee, member),
            (Form::Member(member), None) if !OF_TOKENS.contains(&member) => {
                Err((66, format!("a token has no attribute `{member}`\nnote: it has `{}`", OF_TOKENS.join("`, `"))))
            }
            (Form::Plain, Some(_)) if !holds.is_list => {
                let help = format!("help: write `${name}.text` for its text, or `${name}.ctx` for its tree");
                Err((67, format!("`${name}` stands for a rule, so an attribute must follow it\n{help}")))
            }
            _ => Ok(()),
        }
    }

    fn of_callee(&self, callee: &'a str, member: &'a str) -> Verdict {
        match self.role(callee, member) {
            _ if OF_RULES.contains(&member) || self.whole.rule(callee).is_none() => Ok(()),
            Some(Role::ReturnValue) => Ok(()),
            Some(Role::Parameter) => {
                Err((64, format!("`{member}` is a parameter of `{callee}`, which its caller cannot read")))
            }
            Some(Role::Local) | None => {
                let note = format!("note: besides those after `returns`, a rule has `{}`", OF_RULES.join("`, `"));
                Err((65, format!("`{callee}` has no return value named `{member}`\n{note}")))
            }
        }
    }
}
