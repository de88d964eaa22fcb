//! What tree-sitter refuses before it builds a table.

use gramlens_grammar::source::{Level, NameKind};
use gramlens_grammar::{Code, Severity, Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::node::{Definition, Node, Shape, Written};
use super::symbols::Symbols;
use crate::text::cited;

struct Checker<'a, 'g> {
    source: &'a mut Source,
    grammar: &'g Written,
    symbols: &'a Symbols<'g>,
    /// The rules that are used and are no tokens.
    rules: Vec<&'g Definition>,
    inline: FxHashSet<&'g str>,
}

pub(super) fn report<'g>(source: &mut Source, grammar: &'g Written, symbols: &Symbols<'g>) {
    let is_rule = |rule: &&Definition| source.name(symbols.names[&*rule.name]).kind == NameKind::Nonterminal;
    let rules = Vec::from_iter(grammar.rules.iter().filter(|rule| symbols.is_used(&rule.name)).filter(is_rule));
    let can_be_inlined = |name: &&str| symbols.used.get(name).is_some_and(|rule| !symbols.is_repetition(rule));
    let inline = grammar.inline.iter().map(|it| &*it.0).filter(can_be_inlined).collect();
    let mut checker = Checker { source, grammar, symbols, rules, inline };
    checker.lists();
    checker.precedences();
    checker.cycles();
    checker.empty_rules();
    checker.supertypes();
}

/// The lists that name no unused rule.
pub(super) fn kept_lists<'g>(grammar: &'g Written, symbols: &Symbols<'_>) -> Vec<&'g (Vec<Node>, Span)> {
    let unused = FxHashSet::from_iter(grammar.rules.iter().map(|it| &*it.name).filter(|it| !symbols.is_used(it)));
    grammar
        .precedences
        .iter()
        .filter(|list| !list.0.iter().filter_map(Node::name).any(|it| unused.contains(it)))
        .collect()
}

fn head(rule: &Definition) -> Span {
    rule.head.unwrap_or(rule.span)
}

/// A part that lets it have a production with no symbols.
fn empty_part(node: &Node) -> Option<&Node> {
    match &node.shape {
        _ if node.token().is_some() => None,
        Shape::Blank => Some(node),
        Shape::Sequence(members) => members.iter().all(|it| empty_part(it).is_some()).then_some(node),
        Shape::Repeat(_) => None,
        _ => node.children().iter().find_map(empty_part),
    }
}

/// tree-sitter's test for a token, which looks only at strings.
fn has_empty_string(node: &Node) -> bool {
    match &node.shape {
        Shape::Text(text) => text.is_empty(),
        Shape::Sequence(members) => members.iter().all(has_empty_string),
        _ => node.children().iter().any(has_empty_string),
    }
}

/// Visits the symbols, tokens and repetitions that its productions can have, or can begin with.
fn for_each_step<'n>(node: &'n Node, only_first: bool, visit: &mut impl FnMut(&'n Node)) {
    match &node.shape {
        Shape::Symbol(_) | Shape::Repeat(_) => visit(node),
        _ if node.token().is_some() => visit(node),
        Shape::Sequence(members) if only_first => {
            let solid = members.iter().position(|it| empty_part(it).is_none());
            members.iter().take(solid.map_or(usize::MAX, |at| at + 1)).for_each(|it| for_each_step(it, true, visit));
        }
        _ => node.children().iter().for_each(|child| for_each_step(child, only_first, visit)),
    }
}

/// The number of symbols in its longest production.
fn longest(node: &Node) -> usize {
    match &node.shape {
        Shape::Symbol(_) | Shape::Repeat(_) => 1,
        _ if node.token().is_some() => 1,
        Shape::Sequence(members) => members.iter().map(longest).sum(),
        _ => node.children().iter().map(longest).max().unwrap_or(0),
    }
}

impl<'g> Checker<'_, 'g> {
    fn reject(&mut self, span: Span, message: impl Into<String>) {
        self.source.report(Code::BadDeclaration, Severity::Error, span, message);
    }

    fn kind(&self, name: &str) -> Option<NameKind> {
        let is_dropped = |kind| kind == NameKind::Nonterminal && !self.symbols.is_used(name);
        self.symbols.names.get(name).map(|&id| self.source.name(id).kind).filter(|&kind| !is_dropped(kind))
    }

    fn lists(&mut self) {
        let (grammar, start) = (self.grammar, &self.grammar.rules[0]);
        if start.name.starts_with('_') {
            let message =
                format!("the first rule, {}, is the root of every tree, so it cannot be hidden", cited(&start.name));
            self.reject(head(start), message + "\nhelp: take the underscore out of its name");
        }
        for (name, span) in &grammar.inline {
            match self.kind(name) {
                Some(NameKind::Terminal) => {
                    self.reject(*span, format!("{} is a token, so it cannot be inlined", cited(name)))
                }
                _ if *name == start.name => self.reject(*span, "the first rule cannot be inlined"),
                None if !self.symbols.names.contains_key(&**name) => {
                    let message = format!("{} has no rule, so it is not inlined", cited(name));
                    self.source.report(Code::BadDeclaration, Severity::Warning, *span, message);
                }
                _ => {}
            }
        }
        let externals = grammar.externals.iter().filter_map(|it| Some((it.name()?, it.span, "an external token")));
        let words = grammar.word.iter().map(|(name, span)| (&**name, *span, "the `word`"));
        for (name, span, role) in externals.chain(words) {
            if self.kind(name) == Some(NameKind::Nonterminal) {
                let why = match self.symbols.used[name].body.token() {
                    Some(_) => "a rule is a token only if no other rule holds the same pattern",
                    None => "a rule is a token only if it is one string, one regular expression or one call of `token`",
                };
                self.reject(span, format!("{} is not a token, so it cannot be {role}\nnote: {why}", cited(name)));
            }
        }
        for external in grammar.externals.iter().filter(|it| it.name().is_none() && it.token().is_none()) {
            self.reject(external.span, "an external token must be a name, a string or a regular expression");
        }
        for word in grammar.reserved.iter().flat_map(|set| &set.1).filter(|it| it.name().is_none()) {
            if self.symbols.tokens.get(word).is_none_or(|id| id.index() >= self.symbols.end_of_used_tokens) {
                self.reject(word.span, "no rule has this token, so it cannot be a reserved word");
            }
        }
        self.extras();
    }

    fn extras(&mut self) {
        for extra in &self.grammar.extras {
            if extra.shape == Shape::Text(String::new()) {
                self.reject(extra.span, "an extra cannot be the empty string");
            }
            let Some(rule) = self.rules.iter().copied().find(|rule| Some(&*rule.name) == extra.name()) else {
                continue;
            };
            let mut first = empty_part(&rule.body);
            for_each_step(&rule.body, true, &mut |step| {
                let is_token = step.token().is_some()
                    || step.name().is_some_and(|it| self.kind(it) != Some(NameKind::Nonterminal));
                first = first.or((!is_token).then_some(step));
            });
            if let Some(first) = first {
                self.reject(
                    first.span,
                    format!("{} is one of the `extras`, so it must begin with a token", cited(&rule.name)),
                );
            }
        }
    }

    fn precedences(&mut self) {
        let (lists, mut orders) = (kept_lists(self.grammar, self.symbols), FxHashMap::default());
        for entry in self.grammar.precedences.iter().flat_map(|list| &list.0) {
            if !matches!(entry.shape, Shape::Text(_) | Shape::Symbol(_)) {
                self.reject(entry.span, "a list of `precedences` can hold only strings and rules");
            }
        }
        let key = |entry: &'g Node| (entry.name().is_some(), entry.name().or(entry.text()).unwrap_or_default());
        let mut reported = FxHashSet::default();
        for (list, _) in &lists {
            for (at, first) in list.iter().enumerate() {
                // tree-sitter holds each later entry only against the least so far, and so misses some pairs.
                let mut least = key(first);
                for later in list[at + 1..].iter() {
                    let (earlier, own) = (least, key(later));
                    least = least.min(own);
                    let is_first = earlier < own;
                    if earlier != own
                        && *orders.entry((least, earlier.max(own))).or_insert(is_first) != is_first
                        && reported.insert((earlier, own))
                    {
                        let [own, earlier] = [own.1, earlier.1].map(cited);
                        self.reject(
                            later.span,
                            format!("{own} is lower than {earlier} here, and higher in an earlier list"),
                        );
                    }
                }
            }
        }
        let declared = FxHashSet::from_iter(lists.iter().flat_map(|list| &list.0).filter_map(Node::text));
        for rule in self.grammar.rules.iter().filter(|rule| self.symbols.is_used(&rule.name)) {
            rule.body.walk(&mut |node| {
                match &node.shape {
                    Shape::Wrapped(wrapper, _) => {
                        if let Some(call) = wrapper.metadata.precedences.first()
                            && let Level::Name(name) = &call.level
                            && !declared.contains(&**name)
                        {
                            let span = call.written.and_then(|it| it.level).filter(|&it| rule.span.contains(it));
                            let message = format!("the precedence {} is in no list of `precedences`", cited(name));
                            self.reject(span.unwrap_or(node.span), message);
                        }
                    }
                    Shape::Reserved(set, _) if self.grammar.reserved.iter().all(|known| known.0 != *set) => {
                        self.reject(node.span, format!("`reserved` has no set of words that is called {}", cited(set)));
                    }
                    _ => {}
                }
                true
            });
        }
    }

    fn cycles(&mut self) {
        let mut alone: FxHashMap<&str, Vec<&Node>> = FxHashMap::default();
        let mut inlined: FxHashMap<&str, Vec<&Node>> = FxHashMap::default();
        for rule in &self.rules {
            rule.body.walk(&mut |node| {
                let other = node.name().filter(|&name| name != rule.name);
                alone.entry(&rule.name).or_default().extend(other.map(|_| node));
                matches!(node.shape, Shape::Choice(_) | Shape::Wrapped(..))
            });
            if self.inline.contains(&*rule.name) {
                let uses = inlined.entry(&rule.name).or_default();
                for_each_step(&rule.body, false, &mut |step| uses.extend(step.name().map(|_| step)));
            }
        }
        if let Some((names, closing)) = self.cycle(&alone) {
            let message = format!(
                "{} can derive itself and nothing else, and tree-sitter refuses such a cycle\nnote: {}\n\
                 help: make one of these steps read a token, or remove it",
                cited(names[0]),
                names.join(" ⇒ ")
            );
            self.source.report(Code::Cycle, Severity::Error, closing, message);
        }
        if let Some((names, closing)) = self.cycle(&inlined) {
            let message = format!("{} is inlined into itself, so its expansion never ends", cited(names[0]));
            self.reject(closing, message + "\nhelp: a recursive rule cannot be in `inline`");
        }
    }

    /// The names on some cycle, with the first at both ends, and the use that closes it.
    fn cycle(&self, uses: &FxHashMap<&'g str, Vec<&'g Node>>) -> Option<(Vec<&'g str>, Span)> {
        let mut is_open: FxHashMap<&str, bool> = FxHashMap::default();
        for rule in &self.rules {
            let mut path = Vec::from_iter((!is_open.contains_key(&*rule.name)).then_some((&*rule.name, 0)));
            while let Some((name, next)) = path.last_mut() {
                let node = uses.get(name).and_then(|all| all.get(*next));
                is_open.insert(name, node.is_some());
                *next += 1;
                match node.and_then(|node| Some((node.name()?, node.span))) {
                    None => _ = path.pop(),
                    Some((used, span)) if is_open.get(used) == Some(&true) => {
                        let names = path.iter().map(|step| step.0).skip_while(|&it| it != used);
                        return Some((names.chain([used]).collect(), span));
                    }
                    Some((used, _)) => path.extend((!is_open.contains_key(used)).then_some((used, 0))),
                }
            }
        }
        None
    }

    fn empty_rules(&mut self) {
        let mut mentioned = FxHashSet::default();
        for rule in self.grammar.rules.iter().filter(|rule| self.symbols.is_used(&rule.name)) {
            rule.body.walk(&mut |node| {
                mentioned.extend(node.name());
                match (&node.shape, node.token()) {
                    (_, Some(token)) if has_empty_string(token) => {
                        self.reject(
                            node.span,
                            "a token cannot be the empty string\nhelp: to leave a part out, use `optional`",
                        );
                    }
                    (Shape::Repeat(body), _) if empty_part(body).is_some() => self.reject(
                        node.span,
                        "what is repeated here can be empty, which tree-sitter refuses\n\
                         help: let each repetition read a token, as in `repeat(a)` for `repeat(optional(a))`",
                    ),
                    _ => {}
                }
                node.token().is_none()
            });
        }
        for rule in self.rules.clone().into_iter().filter(|rule| mentioned.contains(&*rule.name)) {
            if empty_part(&rule.body).is_some() {
                let message = format!(
                    "{} can be empty, which tree-sitter allows only for a first rule that no other uses\n\
                     help: let it read a token, as `repeat1` does, and write `optional($.{})` where it is used",
                    cited(&rule.name),
                    rule.name
                );
                self.reject(head(rule), message);
            }
        }
    }

    fn supertypes(&mut self) {
        let supertypes = FxHashSet::from_iter(self.grammar.supertypes.iter().map(|it| &*it.0));
        for (name, span) in &self.grammar.supertypes {
            let Some(&rule) = self.symbols.used.get(&**name) else { continue };
            if self.kind(name) == Some(NameKind::Terminal) {
                self.reject(*span, format!("{} is a token, so it cannot be a supertype", cited(name)));
            } else if let Some(several) = self.several_children(rule, &supertypes) {
                let message =
                    format!("the supertype {} must always be one node, and here it can be several", cited(name));
                self.reject(several, message);
            }
        }
    }

    /// Where the rule, or a hidden one that it stands for, has more than one symbol.
    fn several_children(&self, rule: &'g Definition, supertypes: &FxHashSet<&str>) -> Option<Span> {
        let (mut pending, mut seen, mut found) = (vec![rule], FxHashSet::from_iter([&*rule.name]), None);
        while let Some(rule) = pending.pop().filter(|_| found.is_none()) {
            found = (longest(&rule.body) > 1).then_some(head(rule));
            rule.body.walk(&mut |node| {
                let is_hidden = |name: &&str| {
                    (self.symbols.is_hidden(name) || self.inline.contains(name))
                        && !supertypes.contains(name)
                        && self.kind(name) == Some(NameKind::Nonterminal)
                };
                pending.extend(
                    node.name().filter(is_hidden).filter(|name| seen.insert(name)).map(|it| self.symbols.used[it]),
                );
                match &node.shape {
                    Shape::Repeat(_) => found = found.or(Some(node.span)),
                    // An alias makes one node of whatever it holds.
                    Shape::Wrapped(wrapper, _) => return !wrapper.is_token && wrapper.metadata.alias.is_none(),
                    _ => {}
                }
                true
            });
        }
        found
    }
}
