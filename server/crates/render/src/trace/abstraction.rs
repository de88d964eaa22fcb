//! The abstract tree: no chains, no brackets, nothing empty, and each operator above its operands.

use std::collections::VecDeque;

use super::outline::{Entry, Outline};

const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];
const SEPARATORS: [&str; 2] = [",", ";"];

struct Abstraction<'o, 'a> {
    outline: &'o Outline<'a>,
    /// By entry: the entries that stay under it.
    children: Vec<VecDeque<usize>>,
}

impl<'a> Abstraction<'_, 'a> {
    /// The typed text of a token that has nothing under it.
    fn sign(&self, index: usize) -> Option<&'a str> {
        let entry = &self.outline.entries[index];
        let text = entry.lexeme.unwrap_or(entry.name);
        let unquoted = text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
        (entry.is_token && self.children[index].is_empty()).then_some(unquoted.unwrap_or(text))
    }

    fn is_operator(&self, index: usize) -> bool {
        let is_punctuation = |text: &str| !text.contains(|c: char| c.is_alphanumeric() || matches!(c, '"' | '\''));
        self.sign(index).is_some_and(|text| is_punctuation(text) && !SEPARATORS.contains(&text))
    }

    fn without_brackets(&self, children: Vec<usize>) -> VecDeque<usize> {
        let has = |bracket| children.iter().any(|&child| self.sign(child) == Some(bracket));
        let paired: Vec<_> = BRACKETS.into_iter().filter(|&(open, close)| has(open) && has(close)).collect();
        let is_paired = |sign| paired.iter().any(|&(open, close)| sign == open || sign == close);
        children.iter().copied().filter(|&child| !self.sign(child).is_some_and(is_paired)).collect()
    }

    /// An optional rule that begins with an operator, as `E' → + T E'` does: it goes on with what stands before it.
    fn is_tail(&self, index: usize) -> bool {
        let begins_with_operator = self.children[index].front().is_some_and(|&first| self.is_operator(first));
        self.outline.entries[index].is_optional && begins_with_operator
    }

    /// What stands for a rule, given what stands for its children.
    fn reduce(&mut self, rule: usize, children: Vec<usize>) -> Option<usize> {
        let had_children = !children.is_empty();
        let mut children = self.without_brackets(children);
        if children.len() > 1
            && let Some(tail) = children.pop_back_if(|last| self.is_tail(*last))
        {
            let before = std::mem::replace(&mut children, std::mem::take(&mut self.children[tail]));
            before.into_iter().rev().for_each(|child| children.push_front(child));
        }
        let is_operator = |at: usize| self.is_operator(children[at]);
        let operator = match children.len() {
            0 => return had_children.then_some(rule),
            1 => return Some(children[0]),
            2 if is_operator(0) && !is_operator(1) && !self.outline.entries[rule].is_optional => Some(0),
            3 if is_operator(1) && !is_operator(0) && !is_operator(2) => Some(1),
            _ => None,
        };
        let root = operator.and_then(|at| children.remove(at)).unwrap_or(rule);
        self.children[root] = children;
        Some(root)
    }
}

impl<'a> Outline<'a> {
    pub fn abstracted(&self) -> Outline<'a> {
        let mut abstraction = Abstraction { outline: self, children: vec![VecDeque::new(); self.entries.len()] };
        let mut standing_for = vec![None; self.entries.len()];
        for (index, entry) in self.entries.iter().enumerate().rev() {
            let children = self.children(index).filter_map(|child| standing_for[child]).collect();
            standing_for[index] = if entry.is_token {
                (!entry.is_optional).then_some(index)
            } else {
                abstraction.reduce(index, children)
            };
        }
        let mut entries = Vec::new();
        let mut pending = vec![(standing_for[0].unwrap_or(0), 0)];
        while let Some((index, depth)) = pending.pop() {
            let (entry, children) = (&self.entries[index], &abstraction.children[index]);
            let (name, is_token) = (entry.lexeme.unwrap_or(entry.name), entry.is_token || children.is_empty());
            entries.push(Entry { is_nonterminal: false, name, lexeme: None, depth, is_token, is_optional: false });
            pending.extend(children.iter().rev().map(|&child| (child, depth + 1)));
        }
        Outline::new(entries)
    }
}
