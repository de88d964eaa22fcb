//! As much of C's preprocessor as actions need. Of a condition it takes the first branch, unless that is `#if 0`.

use rustc_hash::FxHashMap;

use super::tokens::{self, Kind, Token};

const MOST_DEPTH: usize = 20;
/// In all expansions of a file together.
const MOST_TOKENS: usize = 1_000_000;

struct Macro<'a> {
    /// `None` for one without parentheses.
    parameters: Option<Vec<&'a str>>,
    body: Vec<Token<'a>>,
}

#[derive(Default)]
pub(super) struct Macros<'a> {
    defined: FxHashMap<&'a str, Macro<'a>>,
    expanded: std::cell::Cell<usize>,
}

impl<'a> Macros<'a> {
    /// The tokens of some code, without its directives, which are carried out. `visit` sees those of all branches.
    pub fn tokens(&mut self, code: &'a str, visit: &mut impl FnMut(&[Token<'a>])) -> Vec<Token<'a>> {
        let all = Vec::from_iter(tokens::scan(code, true));
        visit(&all);
        // For each open condition: whether its current branch is taken, and whether one was.
        let (mut kept, mut conditions, mut left_out) = (Vec::new(), Vec::<(bool, bool)>::new(), 0);
        for token in all {
            if token.kind != Kind::Directive {
                kept.extend((left_out == 0).then_some(token));
                continue;
            }
            let parts = Vec::from_iter(tokens::scan(&token.written[1..], false));
            let Some((keyword, rest)) = parts.split_first() else { continue };
            let was_taken = match keyword.written {
                "if" | "ifdef" | "ifndef" => Some(false),
                "else" | "elif" | "endif" => conditions.pop().map(|(is_taken, was_taken)| {
                    left_out -= usize::from(!is_taken);
                    was_taken
                }),
                "define" => {
                    visit(rest);
                    self.define(rest, left_out == 0);
                    None
                }
                _ => None,
            };
            if let Some(was_taken) = was_taken.filter(|_| !keyword.is("endif")) {
                let is_taken = !was_taken && !matches!(rest, [only] if only.is("0"));
                conditions.push((is_taken, was_taken || is_taken));
                left_out += usize::from(!is_taken);
            }
        }
        kept
    }

    fn define(&mut self, tokens: &[Token<'a>], is_taken: bool) {
        let Some((name, rest)) = tokens.split_first().filter(|_| is_taken) else { return };
        let is_glued =
            |next: &&Token<'_>| next.is("(") && next.written.as_ptr() == name.written.as_bytes().as_ptr_range().end;
        let list = rest.first().filter(is_glued).map(|_| tokens::arguments(&rest[1..]));
        let body = rest[list.as_ref().map_or(0, |(_, length)| length + 1)..].to_vec();
        let parameters = list.map(|(list, _)| list.iter().filter_map(|it| Some(it.first()?.written)).collect());
        self.defined.insert(name.written, Macro { parameters, body });
    }

    /// `None` if that would take too long. The words that `is_kept` passes stay as they are.
    pub fn expand(&self, tokens: &[Token<'a>], is_kept: &dyn Fn(&str) -> bool) -> Option<Vec<Token<'a>>> {
        self.expand_within(tokens, is_kept, &mut Vec::new())
    }

    fn expand_within(
        &self,
        mut rest: &[Token<'a>],
        is_kept: &dyn Fn(&str) -> bool,
        open: &mut Vec<String>,
    ) -> Option<Vec<Token<'a>>> {
        let mut expanded = Vec::new();
        while let Some((token, after)) = rest.split_first() {
            rest = after;
            let is_called = |it: &&Macro<'_>| it.parameters.is_none() || rest.first().is_some_and(|next| next.is("("));
            let is_free = |_: &&Macro<'_>| !is_kept(&token.text) && !open.iter().any(|name| token.is(name));
            let Some(definition) = self.defined.get(&*token.text).filter(is_called).filter(is_free) else {
                expanded.push(token.clone());
                continue;
            };
            let (arguments, length) =
                definition.parameters.as_ref().map_or_else(Default::default, |_| tokens::arguments(&rest[1..]));
            rest = &rest[definition.parameters.as_ref().map_or(0, |_| length + 1)..];
            let body = self.substitute(definition, &arguments).filter(|_| open.len() < MOST_DEPTH)?;
            open.push(token.text.to_string());
            expanded.extend(self.expand_within(&body, is_kept, open)?);
            open.pop();
        }
        Some(expanded)
    }

    fn substitute(&self, definition: &Macro<'a>, arguments: &[&[Token<'a>]]) -> Option<Vec<Token<'a>>> {
        let (mut body, mut pastes) = (Vec::<Token<'a>>::new(), false);
        for token in &definition.body {
            if token.is("##") {
                pastes = true;
                continue;
            }
            let position = definition.parameters.iter().flatten().position(|name| token.is(name));
            let mut added =
                position.map_or(std::slice::from_ref(token), |at| arguments.get(at).copied().unwrap_or_default());
            if let Some((last, (first, others))) = body.last_mut().zip(added.split_first()).filter(|_| pastes) {
                last.text.to_mut().push_str(&first.text);
                (last.written, added) = (first.written, others);
            }
            pastes = false;
            self.expanded.set(self.expanded.get() + added.len() + body.last().map_or(1, |last| last.text.len()));
            (self.expanded.get() < MOST_TOKENS).then(|| body.extend_from_slice(added))?;
        }
        Some(body)
    }
}
