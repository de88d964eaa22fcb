//! Loops that might never end, and the left recursion that shows only in how a rule is written.
//!
//! Left recursion of parser rules through other rules or empty parts is found on the lowered grammar, where it has fixes.

use gramlens_grammar::Code;

use super::flow::{Flow, Loop};
use super::{Errors, Whole};
use crate::antlr::tree::{Alt, Atom, Element, RawRule};

pub fn check(whole: &Whole<'_, '_>, errors: &mut Errors) {
    let flow = Flow::of(whole);
    loops(whole, &flow, errors);
    whole.parser_rules().for_each(|rule| direct(rule, errors));
    in_lexer(whole, &flow, errors);
}

fn loops(whole: &Whole<'_, '_>, flow: &Flow, errors: &mut Errors) {
    let is_rewritten = Vec::from_iter(whole.rules.iter().map(|rule| rule.is_rewritten()));
    for &Loop { rule, body } in &flow.loops {
        if flow.is_nullable[body.node] {
            let message = "the body of this loop can be empty, so the loop might never end\n\
                           help: make each alternative of the body match something";
            errors.add_as(Code::Cycle, if is_rewritten[rule] { 148 } else { 153 }, body.span, message);
        } else if flow.can_begin_with_eof[body.node] {
            let message = "the body of this loop can begin with `EOF`, so the loop might never end\n\
                           help: write `EOF` once, after the loop";
            errors.add_as(Code::Cycle, 186, body.span, message);
        }
    }
    for &Loop { rule, body } in &flow.operators {
        let (number, what) = match (flow.is_nullable[body.node], flow.can_begin_with_eof[body.node]) {
            (true, _) => (148, "be empty"),
            (_, true) => (186, "begin with `EOF`"),
            _ => continue,
        };
        let message = format!(
            "what follows `{}` in this left-recursive alternative can {what}\n\
             note: ANTLR rewrites the alternative as a loop, which then might never end",
            whole.rules[rule].name()
        );
        errors.add_as(Code::LeftRecursion, number, body.span, message);
    }
}

/// The first element that is not code, looking into parentheses that hold one alternative.
fn first_symbol<'t, 'a>(mut alternative: &'t Alt<'a>) -> Option<&'t Element<'a>> {
    loop {
        match alternative.elements.iter().find(|element| !element.is_code()).filter(|it| it.suffix.is_none())? {
            Element { atom: Atom::Block(inner), .. } if inner.len() == 1 => alternative = &inner[0],
            element => return Some(element),
        }
    }
}

fn direct(rule: &RawRule<'_>, errors: &mut Errors) {
    let (name, is_rewritten) = (rule.name(), rule.is_rewritten());
    if !rule.is_broken() && rule.alternatives.iter().all(|alternative| rule.is_operator(alternative)) {
        let message = format!(
            "every alternative of `{name}` is left-recursive, so it can match nothing\n\
             help: add an alternative that does not begin with `{name}`"
        );
        return errors.add_as(Code::LeftRecursion, 147, rule.head.name.span, message);
    }
    if let Some(parameters) = rule.head.parameters.filter(|_| is_rewritten) {
        let message = format!(
            "`{name}` is left-recursive, so it cannot have parameters\n\
             note: ANTLR rewrites the rule as a loop, with a parameter of its own for the precedence"
        );
        return errors.add_as(Code::LeftRecursion, 169, parameters.span, message);
    }
    for alternative in rule.alternatives.iter().filter(|it| !it.is_broken && !rule.is_operator(it)) {
        let Some(call) = first_symbol(alternative).filter(|first| first.calls(name)) else { continue };
        let first = &alternative.elements[0];
        let only = "and ANTLR allows only an alternative that begins with its own rule";
        let message = match first.atom {
            Atom::Action(_) => {
                format!("`{name}` is left-recursive behind an action, {only}\nhelp: move the action after `{name}`")
            }
            Atom::Predicate(_) => {
                format!(
                    "`{name}` is left-recursive behind a predicate, {only}\nhelp: move the predicate after `{name}`"
                )
            }
            Atom::Block(_) => {
                format!("`{name}` is left-recursive within parentheses, {only}\nhelp: take `{name}` out of them")
            }
            _ if alternative.elements.len() == 1 => format!(
                "this alternative of `{name}` is only `{name}` itself, so it matches nothing new\n\
                 help: remove it, or add what should follow `{name}`"
            ),
            _ => format!(
                "the left-recursive call of `{name}` cannot have {}\n\
                 note: ANTLR rewrites the alternative as a loop, in which there is no such call",
                if call.code().is_some() { "arguments" } else { "options" }
            ),
        };
        let number = if first.calls(name) && !is_rewritten { 169 } else { 119 };
        errors.add_as(Code::LeftRecursion, number, call.span, message);
    }
}

/// A depth-first search, which reports each rule that it comes back to once.
fn in_lexer(whole: &Whole<'_, '_>, flow: &Flow, errors: &mut Errors) {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        New,
        Open,
        Done,
    }
    let mut states = vec![State::New; flow.leading.len()];
    for root in (0..whole.rules.len()).filter(|&index| whole.rules[index].is_lexical()) {
        if states[root] != State::New {
            continue;
        }
        states[root] = State::Open;
        // Each node with the rule that it is in, and the steps that are still to follow.
        let mut path = vec![(root, root, flow.leading[root].iter())];
        while let Some((node, rule, steps)) = path.last_mut() {
            let Some(step) = steps.next() else {
                states[*node] = State::Done;
                path.pop();
                continue;
            };
            let (from, to) = (*rule, step.node);
            match states[to] {
                State::New => {
                    states[to] = State::Open;
                    path.push((to, if to < whole.rules.len() { to } else { from }, flow.leading[to].iter()));
                }
                State::Open => {
                    states[to] = State::Done;
                    let through =
                        if from == to { String::new() } else { format!(" through `{}`", whole.rules[to].name()) };
                    let message = format!(
                        "`{}` is left-recursive{through}, and ANTLR allows no left recursion in lexer rules\n\
                         help: write the repetition with `*` or `+`",
                        whole.rules[from].name()
                    );
                    errors.add_as(Code::LeftRecursion, 119, step.span, message);
                }
                State::Done => {}
            }
        }
    }
}
