//! The uses of rules: their arguments, and names in lexer rules that are tokens but not rules.

use gramlens_grammar::Code;
use gramlens_grammar::source::NameKind;
use rustc_hash::FxHashSet;

use super::{Errors, Whole};
use crate::antlr::tree::Atom;

pub fn check(whole: &Whole<'_, '_>, errors: &mut Errors) {
    arguments(whole, errors);
    if !whole.is_partial {
        tokens_without_rules(whole, errors);
    }
}

fn arguments(whole: &Whole<'_, '_>, errors: &mut Errors) {
    for rule in whole.parser_rules() {
        for alternative in rule.alternatives.iter().filter(|alternative| !alternative.is_broken) {
            // A call that begins its own rule is left recursion, and is judged as that.
            let is_recursive =
                alternative.elements.first().is_some_and(|first| first.calls(rule.name()) && first.suffix.is_none());
            for element in &alternative.elements[usize::from(is_recursive)..] {
                element.walk(&mut |element| {
                    let Atom::Call(name, arguments) = element.atom else { return };
                    let text = name.text;
                    match (whole.rule(text).map(|callee| callee.head.parameters), arguments) {
                        (Some(Some(_)), None) => {
                            let message = format!("`{text}` has parameters, so it needs arguments in `[ ]` here");
                            errors.add(79, name.span, message);
                        }
                        (Some(None), Some(arguments)) => {
                            let message = format!(
                                "`{text}` has no parameters, so it takes no arguments\n\
                                 help: if the brackets are meant to make a part optional, write `( )?`"
                            );
                            errors.add(80, arguments.span, message);
                        }
                        _ => {}
                    }
                });
            }
        }
    }
}

fn tokens_without_rules(whole: &Whole<'_, '_>, errors: &mut Errors) {
    // These are reported as in any other dialect.
    let undefined = whole.source.names.iter().filter(|name| name.kind == NameKind::Undefined);
    let mut reported: FxHashSet<&str> = undefined.map(|name| &*name.text).chain(["EOF"]).collect();
    for rule in whole.lexer_rules() {
        rule.walk(&mut |element| {
            if let Atom::Token(name) = element.atom
                && whole.rule(name.text).is_none()
                && reported.insert(name.text)
            {
                let message = format!("`{}` has no lexer rule, so another lexer rule cannot use it", name.text);
                errors.add_as(Code::UndefinedSymbol, 56, name.span, message);
            }
        });
    }
}
