//! What the rules and blocks can match before they read anything, in linear time.

use gramlens_grammar::{Lists, Span};

use super::Whole;
use crate::antlr::tree::{Alt, Atom, Element};

/// An element that matches something. Rules and blocks are nodes, and the rules come first, in their order.
#[derive(Clone, Copy, Default)]
pub struct Step {
    pub node: usize,
    pub span: Span,
    pub suffix: Option<char>,
}

/// A step that repeats, in the rule of this index.
pub struct Loop {
    pub rule: usize,
    pub body: Step,
}

#[derive(Default)]
pub struct Flow {
    /// Each alternative with the node that it belongs to.
    sequences: Vec<(usize, Vec<Step>)>,
    node_count: usize,
    pub loops: Vec<Loop>,
    /// For each alternative that ANTLR rewrites as a loop, a node for all that follows the recursive call.
    pub operators: Vec<Loop>,
    pub is_nullable: Vec<bool>,
    pub can_begin_with_eof: Vec<bool>,
    /// By node, the steps that it can begin with.
    pub leading: Lists<Step>,
}

impl Flow {
    pub fn of(whole: &Whole<'_, '_>) -> Self {
        let mut flow = Self { node_count: whole.rules.len() + 2, ..Self::default() };
        for (index, rule) in whole.rules.iter().enumerate() {
            for alternative in rule.alternatives.iter().filter(|alternative| !alternative.is_broken) {
                let mut steps = flow.steps(whole, index, &alternative.elements);
                if rule.is_operator(alternative) {
                    let body = Step { node: flow.new_node(), span: alternative.span, suffix: None };
                    flow.sequences.push((body.node, steps.split_off(1)));
                    flow.operators.push(Loop { rule: index, body });
                    steps.push(body);
                }
                flow.sequences.push((index, steps));
            }
        }
        flow.find_nullable();
        flow.find_beginnings(Self::eof(whole));
        flow
    }

    fn eof(whole: &Whole<'_, '_>) -> usize {
        whole.rules.len()
    }

    /// Stands for any other token or character.
    fn input(whole: &Whole<'_, '_>) -> usize {
        whole.rules.len() + 1
    }

    fn new_node(&mut self) -> usize {
        self.node_count += 1;
        self.node_count - 1
    }

    fn steps(&mut self, whole: &Whole<'_, '_>, rule: usize, elements: &[Element<'_>]) -> Vec<Step> {
        let step = |element: &Element<'_>| {
            let called = |name: &str| whole.indices.get(name).copied().unwrap_or(Self::input(whole));
            let node = match &element.atom {
                Atom::Token(name) if name.is("EOF") => Self::eof(whole),
                Atom::Token(name) if whole.rules[rule].is_lexical() => called(name.text),
                Atom::Call(name, _) => called(name.text),
                Atom::Block(alternatives) => self.block(whole, rule, alternatives),
                _ => Self::input(whole),
            };
            let body = Step { node, span: element.span, suffix: element.suffix };
            self.loops.extend(matches!(body.suffix, Some('*' | '+')).then_some(Loop { rule, body }));
            body
        };
        elements.iter().filter(|element| !element.is_code()).map(step).collect()
    }

    fn block(&mut self, whole: &Whole<'_, '_>, rule: usize, alternatives: &[Alt<'_>]) -> usize {
        let node = self.new_node();
        for alternative in alternatives {
            let steps = self.steps(whole, rule, &alternative.elements);
            self.sequences.push((node, steps));
        }
        node
    }

    fn find_nullable(&mut self) {
        let required = self.sequences.iter().enumerate().flat_map(|(index, (_, steps))| {
            steps.iter().filter(|step| !step.is_optional()).map(move |step| (step.node, index))
        });
        let users = Lists::grouped(self.node_count, required);
        let mut lacking = vec![0usize; self.sequences.len()];
        users.values().iter().for_each(|&index| lacking[index] += 1);
        let mut ready: Vec<usize> = (0..lacking.len()).filter(|&index| lacking[index] == 0).collect();
        self.is_nullable = vec![false; self.node_count];
        while let Some(node) = ready.pop().map(|index| self.sequences[index].0) {
            if !std::mem::replace(&mut self.is_nullable[node], true) {
                for &user in &users[node] {
                    lacking[user] -= 1;
                    ready.extend((lacking[user] == 0).then_some(user));
                }
            }
        }
    }

    fn find_beginnings(&mut self, eof: usize) {
        let mut edges = Vec::new();
        for (node, steps) in &self.sequences {
            let empty = steps.iter().take_while(|step| step.is_optional() || self.is_nullable[step.node]).count();
            edges.extend(steps.iter().take(empty + 1).map(|&step| (*node, step)));
        }
        self.leading = Lists::grouped(self.node_count, edges.iter().copied());
        let led = Lists::grouped(self.node_count, edges.iter().map(|(node, step)| (step.node, *node)));
        self.can_begin_with_eof = vec![false; self.node_count];
        let mut pending = vec![eof];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut self.can_begin_with_eof[node], true) {
                pending.extend(&led[node]);
            }
        }
    }
}

impl Step {
    fn is_optional(&self) -> bool {
        matches!(self.suffix, Some('?' | '*'))
    }
}
