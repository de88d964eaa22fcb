//! Where the modules of a script write their rules, lists, names and strings.

use gramlens_grammar::Span;
use gramlens_grammar::source::{ListEnd, WrittenCall};
use rustc_hash::{FxHashMap, FxHashSet};

use super::modules::Module;
use super::tokens::Kind;
use crate::text::newline_of;
use crate::tree_sitter::places::{Leaf, end_of_array, margin};

/// The properties of a grammar that only name rules.
const LISTS: [&str; 6] = ["conflicts", "precedences", "inline", "supertypes", "word", "externals"];

/// `key: $ => body`, `key($) { body }`, or `rules.key = $ => body`.
#[derive(Clone, Copy)]
pub(in crate::tree_sitter) struct Property {
    pub key: Span,
    pub arrow: Span,
    pub body: Span,
    module: usize,
    /// The indices of the tokens of its key and of its body.
    tokens: [usize; 3],
    /// It stands beside `rules`, or in no object of rules.
    is_option: bool,
}

pub(in crate::tree_sitter) struct Outline {
    modules: Vec<Module>,
    /// By key, the grammar's own first.
    properties: FxHashMap<String, Vec<Property>>,
    /// By [`key_of`], in text order.
    leaves: FxHashMap<String, Vec<Span>>,
    /// The arrays that hold only leaves, by their keys.
    arrays: FxHashMap<String, Vec<Span>>,
    /// The module and the token of the name in each `$.name`.
    names: Vec<(usize, usize)>,
}

fn key_of(leaf: Leaf<'_>) -> String {
    match leaf {
        Leaf::Symbol(name) => format!("${name}\0"),
        Leaf::Text(text) => format!("'{text}\0"),
        Leaf::Pattern(text) => format!("/{text}\0"),
    }
}

impl Module {
    /// The first and the last token of each part between the commas of a bracket.
    fn members(&self, opening: usize) -> Vec<(usize, usize)> {
        let (mut members, mut first) = (Vec::new(), opening + 1);
        while first < self.tokens[opening].partner {
            let last = self.end_of_value(first);
            members.push((first, last));
            first = last + 2;
        }
        members
    }

    fn end_of_value(&self, first: usize) -> usize {
        let (parent, mut last) = (self.tokens[first].parent, first);
        loop {
            // A template has a partner for each of its parts.
            while self.tokens[last].partner > last {
                last = self.tokens[last].partner;
            }
            if self.tokens.get(last + 1).is_none_or(|next| next.parent != parent)
                || matches!(self.at(last + 1), "," | ";")
            {
                return last;
            }
            last += 1;
        }
    }

    /// If a function follows this key: the tokens of its first parameter, of its arrow and of the start of its body.
    fn function_after(&self, key: usize) -> Option<[usize; 3]> {
        let is_assigned = self.at(key + 1) == "=" && self.at(key.wrapping_sub(1)) == ".";
        let is_member = matches!(self.at(key.wrapping_sub(1)), "{" | ",");
        let mut start = if is_assigned || is_member && self.at(key + 1) == ":" { key + 2 } else { key + 1 };
        if start == key + 1 && !is_member {
            return None;
        } else if self.at(start) == "function" {
            start += 1 + usize::from(self.at(start + 1) != "(");
        }
        let (after, is_list) = (self.tokens.get(start)?.partner + 1, self.at(start) == "(");
        let parameter = start + usize::from(is_list);
        match self.at(after) {
            "=>" if after + 1 < self.tokens.len() => Some([parameter, key + 1, after + 1]),
            "{" if is_list && !matches!(self.at(key), "if" | "for" | "while" | "switch") => {
                Some([parameter, key + 1, after])
            }
            _ => None,
        }
    }

    /// The leaf that these tokens are, by its key.
    fn leaf(&self, first: usize, builders: &FxHashSet<&str>) -> Option<(String, usize)> {
        let text = self.at(first);
        match self.tokens[first].kind {
            Kind::String => Some((key_of(Leaf::Text(&self.string(first)?)), first)),
            Kind::Regex => Some((key_of(Leaf::Pattern(text.get(1..text.rfind('/')?)?)), first)),
            Kind::Word
                if builders.contains(text) && self.at(first + 1) == "." && self.at(first.wrapping_sub(1)) != "." =>
            {
                self.tokens.get(first + 2).map(|_| (key_of(Leaf::Symbol(self.at(first + 2))), first + 2))
            }
            _ => None,
        }
    }
}

impl Outline {
    pub(super) fn new(modules: Vec<Module>) -> Self {
        let (mut properties, mut builders) = (FxHashMap::<_, Vec<Property>>::default(), FxHashSet::from_iter(["$"]));
        for (index, module) in modules.iter().enumerate() {
            let is_rules = |&at: &usize| module.at(at) == "rules" && matches!(module.at(at + 1), ":" | "," | "}");
            let rules = Vec::from_iter((0..module.tokens.len()).filter(is_rules));
            for key in
                (0..module.tokens.len()).filter(|&key| matches!(module.tokens[key].kind, Kind::Word | Kind::String))
            {
                let Some([parameter, arrow, first]) = module.function_after(key) else { continue };
                let (last, parent) = (module.end_of_value(first), module.tokens[key].parent);
                let is_rule = rules.iter().any(|at| parent == Some(at + 2));
                builders.extend(Some(module.at(parameter)).filter(|_| is_rule));
                properties.entry(module.string(key).unwrap_or_else(|| module.at(key).to_owned())).or_default().push(
                    Property {
                        key: module.span(key, key),
                        arrow: module.span(arrow, arrow),
                        body: module.span(first, last),
                        module: index,
                        tokens: [key, first, last],
                        is_option: !is_rule,
                    },
                );
            }
        }
        let (mut leaves, mut arrays, mut names) =
            <(FxHashMap<_, Vec<Span>>, FxHashMap<_, Vec<Span>>, Vec<_>)>::default();
        for (index, module) in modules.iter().enumerate() {
            for first in 0..module.tokens.len() {
                if let Some((key, last)) = module.leaf(first, &builders) {
                    leaves.entry(key).or_default().push(module.span(first, last));
                    names.extend((last > first).then_some((index, last)));
                } else if module.at(first) == "[" {
                    let key = |(first, last)| module.leaf(first, &builders).filter(|it| it.1 == last).map(|it| it.0);
                    if let Some(key) = module.members(first).into_iter().map(key).collect::<Option<String>>() {
                        arrays.entry(key).or_default().push(module.span(first, module.tokens[first].partner));
                    }
                }
            }
        }
        drop(builders);
        Self { modules, properties, leaves, arrays, names }
    }

    fn options(&self, key: &str) -> impl Iterator<Item = &Property> + Clone {
        self.properties.get(key).into_iter().flatten().filter(|property| property.is_option)
    }

    /// The value of a property of the grammar, or else some place that stands for the grammar.
    pub fn option(&self, key: &str) -> Span {
        self.options(key).next().map_or_else(|| self.key_of_option(key), |property| property.body)
    }

    pub fn key_of_option(&self, key: &str) -> Span {
        let own = &self.modules[0];
        let word = |word: &str| (0..own.tokens.len()).find(|&at| own.at(at) == word).map(|at| own.span(at, at));
        let written = self.options(key).next().map(|property| property.key);
        written.or_else(|| word(key)).or_else(|| word("grammar")).unwrap_or(own.first_line())
    }

    /// `calls` are those that gave its body. Where it passes another rule's body on, the last of them is its own.
    pub fn rule(&self, name: &str, calls: &[Span]) -> Option<Property> {
        let all = self.properties.get(name)?;
        let holding = calls.iter().rev().find_map(|&call| all.iter().find(|it| it.body.contains(call)));
        holding.or_else(|| all.iter().min_by_key(|it| (it.is_option, it.module))).copied()
    }

    pub fn find(&self, leaf: Leaf<'_>, within: Span) -> Option<Span> {
        let all = self.leaves.get(&key_of(leaf))?;
        all.get(all.partition_point(|span| span.start < within.start)).copied().filter(|&span| within.contains(span))
    }

    /// Those within the property `key`, or else any.
    pub fn arrays<'l>(&self, key: &str, members: impl Iterator<Item = Leaf<'l>>) -> Vec<Span> {
        let all = self.arrays.get(&members.map(key_of).collect::<String>()).map_or(&[][..], Vec::as_slice);
        let is_within = |span: &Span| self.options(key).any(|property| property.body.contains(*span));
        let (within, others): (Vec<Span>, Vec<Span>) = all.iter().partition(|span| is_within(span));
        if within.is_empty() { others } else { within }
    }

    /// Each `$.name`: the name, its place, and whether it stands in a list such as `conflicts`.
    pub fn names(&self) -> impl Iterator<Item = (&str, Span, bool)> {
        let lists = Vec::from_iter(LISTS.iter().flat_map(|key| self.options(key)).map(|property| property.body));
        self.names.iter().map(move |&(module, token)| {
            let (text, span) = (self.modules[module].at(token), self.modules[module].span(token, token));
            (text, span, lists.iter().any(|list| list.contains(span)))
        })
    }

    /// The token that begins where the span does.
    fn token_at(&self, span: Span) -> Option<(&Module, usize)> {
        let module = self.modules.iter().rfind(|module| module.base <= span.start)?;
        Some((module, module.tokens.binary_search_by_key(&(span.start - module.base), |it| it.span.start).ok()?))
    }

    pub fn is_string(&self, span: Span) -> bool {
        self.token_at(span).is_some_and(|(it, at)| it.tokens[at].kind == Kind::String && it.span(at, at) == span)
    }

    pub fn is_call(&self, span: Span) -> bool {
        let call =
            |(module, first): (&Module, _)| Some(module.span(first, module.tokens[module.call_at(first)?].partner));
        self.token_at(span).and_then(call) == Some(span)
    }

    /// The parts of a call, if it is one of `prec`, `prec.left` or `prec.right`.
    pub fn precedence(&self, whole: Span) -> Option<WrittenCall> {
        let (module, first) = self.token_at(whole).filter(|(module, first)| module.at(*first) == "prec")?;
        let opening = module.call_at(first).filter(|opening| opening - first <= 3)?;
        let members = module.members(opening);
        let span = |&(first, last): &(usize, usize)| (module.at(first) != "...").then(|| module.span(first, last));
        let (level, body) = match &members[..] {
            [body] => (None, span(body)?),
            [level, body] => (Some(span(level)?), span(body)?),
            _ => return None,
        };
        Some(WrittenCall { whole, callee: module.span(first, opening - 1), level, body })
    }

    /// Where the grammar's own file takes another member of the list `key`.
    pub fn end_of(&self, key: &str) -> Option<ListEnd> {
        let own = &self.modules[0];
        if let Some(property) = self.options(key).next().filter(|property| property.module == 0) {
            let [_, first, last] = property.tokens;
            let is_result = |&at: &usize| own.at(at) == "[" && matches!(own.at(at - 1), "=>" | "(" | "return");
            let opening = (first..=last).filter(is_result).min_by_key(|&at| (own.tokens[at].parent, at))?;
            let closing = own.tokens[opening].partner;
            return Some(end_of_array(
                &own.text,
                own.span(opening, closing),
                own.tokens[closing - 1].span.end as usize,
                true,
            ));
        }
        let is_key = |at: usize, word: &str| own.at(at) == word && matches!(own.at(at.wrapping_sub(1)), "{" | ",");
        let rules = (0..own.tokens.len()).rfind(|&at| is_key(at, "rules"))?;
        let object = own.tokens[rules].parent?;
        if (object..own.tokens[object].partner).any(|at| is_key(at, key) && own.tokens[at].parent == Some(object)) {
            return None;
        }
        let (start, newline) = (own.tokens[rules].span.start as usize, newline_of(&own.text));
        let outer = margin(&own.text, start);
        let line = format!("{newline}{outer}{}", if outer.is_empty() { "  " } else { outer });
        let has_base = own.at(object.wrapping_sub(1)) == ",";
        let opening = if has_base { format!("($, previous) => [{line}...previous,") } else { "$ => [".to_owned() };
        let (before, after) =
            (format!("{key}: {opening}{line}"), format!(",{newline}{outer}],{newline}{newline}{outer}"));
        Some(ListEnd { at: Span::at(start), before, between: format!(",{line}"), after })
    }
}
