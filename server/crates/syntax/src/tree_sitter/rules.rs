//! Fills in the rules, the mentions and the declarations of the `Source`.

use gramlens_grammar::source::{
    Alternative, DeclaredConflict, Disambiguation, Expr, ExprKind, NameId, NameKind, PrecedenceList, Ranked, Role,
    Rule, RuleKind,
};
use gramlens_grammar::{Source, Span};
use rustc_hash::FxHashSet;

use super::checks::kept_lists;
use super::node::{Definition, Node, Shape, Written};
use super::places::Places;
use super::symbols::Symbols;
use crate::build;

struct Filler<'a, 'g> {
    source: &'a mut Source,
    symbols: &'a Symbols<'g>,
    /// Each use of a name, as far as its place is known.
    uses: Vec<(NameId, Span, Role)>,
}

pub(super) fn fill<'g>(source: &mut Source, grammar: &'g Written, symbols: &Symbols<'g>, places: &Places<'_>) {
    let mut filler = Filler { source, symbols, uses: Vec::new() };
    let inline = FxHashSet::from_iter(grammar.inline.iter().map(|it| &*it.0));
    for (index, rule) in grammar.rules.iter().enumerate() {
        filler.rule(rule, index > 0 && inline.contains(&*rule.name) && !symbols.is_repetition(rule));
    }
    let declared = filler.declarations(grammar);
    filler.mention_lists(grammar);
    let Filler { source, uses, .. } = filler;
    source.rules.sort_by_key(|rule| rule.span.start);
    source.starts = [&[symbols.names[&*grammar.rules[0].name]], &declared.extras[..]].concat();
    source.disambiguation = Some(declared.into());
    add_mentions(source, symbols, uses, places);
}

/// In a script, each `$.name` is a mention, whether the run came by it or not.
fn add_mentions(source: &mut Source, symbols: &Symbols<'_>, mut uses: Vec<(NameId, Span, Role)>, places: &Places<'_>) {
    if let Places::Script(outline) = places {
        let mut written = Vec::new();
        let declared = FxHashSet::from_iter(uses.iter().filter(|it| it.2 == Role::Declaration).map(|it| it.1.end));
        for (text, span, is_in_list) in outline.names() {
            let Some(&name) = symbols.names.get(text) else { continue };
            let is_use = !is_in_list || source.name(name).kind == NameKind::Undefined;
            let role = if is_use { Role::Use } else { Role::Other };
            written.push((name, span, if declared.contains(&span.end) { Role::Declaration } else { role }));
        }
        let seen = FxHashSet::from_iter(written.iter().map(|it| it.0));
        let is_literal = |name: NameId, span| source.name(name).literal().is_some() && outline.is_string(span);
        let is_lost = |name: NameId| source.name(name).kind == NameKind::Undefined && !seen.contains(&name);
        uses.retain(|&(name, span, role)| role == Role::Definition || is_literal(name, span) || is_lost(name));
        uses.extend(written);
    }
    uses.sort_by_key(|&(_, span, _)| span);
    uses.dedup_by(|later, kept| later.1.start < kept.1.end);
    uses.into_iter()
        .filter(|it| !it.1.is_empty())
        .for_each(|(name, span, role)| build::mention(source, name, span, role));
}

fn place_of_name(node: &Node) -> Span {
    if node.name.is_empty() { node.span } else { node.name }
}

impl Filler<'_, '_> {
    fn rule(&mut self, rule: &Definition, is_inline: bool) {
        let (name, body) = (self.symbols.names[&*rule.name], &rule.body);
        let (kind, alternatives) = match &body.shape {
            _ if self.source.name(name).kind == NameKind::Terminal => {
                (RuleKind::Lexical, vec![Alternative { span: body.span, ..Alternative::default() }])
            }
            shape => {
                let members = match shape {
                    Shape::Choice(members) if members.last().is_some_and(|it| it.shape != Shape::Blank) => members,
                    _ => std::slice::from_ref(body),
                };
                let alternatives = members.iter().map(|member| self.alternative(member)).collect();
                (if is_inline { RuleKind::Inline } else { RuleKind::Plain }, alternatives)
            }
        };
        self.uses.extend(rule.head.map(|head| (name, head, Role::Definition)));
        let (head, arrow, span) = (rule.head.unwrap_or(rule.span), rule.arrow, rule.span);
        self.source.rules.push(Rule { name, kind, head, arrow, span, alternatives, ..Rule::default() });
    }

    /// A sequence of one stays a group, since tree-sitter tells the two apart.
    fn alternative(&mut self, node: &Node) -> Alternative {
        let items = match &node.shape {
            Shape::Blank => &[],
            Shape::Sequence(members) if members.len() != 1 => &members[..],
            _ => std::slice::from_ref(node),
        };
        Alternative {
            span: node.span,
            items: items.iter().map(|it| self.expression(it)).collect(),
            ..Alternative::default()
        }
    }

    fn expression(&mut self, node: &Node) -> Expr {
        let named = node.name().map(|name| self.symbols.names[name]);
        if let Some(name) = named.or_else(|| Some(self.symbols.tokens[node.token()?])) {
            let leaf = node.children().first().filter(|it| it.text().is_some()).unwrap_or(node);
            self.uses.extend(leaf.children().is_empty().then(|| (name, place_of_name(leaf), Role::Use)));
            return Expr::new(node.span, ExprKind::Name(name));
        }
        let kind = match &node.shape {
            Shape::Choice(members) => return self.choice(members, node.span),
            Shape::Repeat(body) => return build::repeat(node.span, self.expression(body), (1, None)),
            Shape::Wrapped(wrapper, body) => {
                ExprKind::Annotated { metadata: wrapper.metadata.clone().into(), body: self.expression(body).into() }
            }
            Shape::Reserved(_, body) => {
                ExprKind::Annotated { metadata: Box::default(), body: self.expression(body).into() }
            }
            _ => {
                let items = node.children().iter().map(|member| self.expression(member)).collect();
                ExprKind::Group(vec![Alternative { span: node.span, items, ..Alternative::default() }])
            }
        };
        Expr::new(node.span, kind)
    }

    /// One that ends in a blank is an option.
    fn choice(&mut self, members: &[Node], span: Span) -> Expr {
        match members {
            [Node { shape: Shape::Repeat(body), .. }, Node { shape: Shape::Blank, .. }] => {
                build::repeat(span, self.expression(body), (0, None))
            }
            [only, Node { shape: Shape::Blank, .. }] => build::repeat(span, self.expression(only), (0, Some(1))),
            [others @ .., _, Node { shape: Shape::Blank, .. }] => {
                build::repeat(span, self.choice(&members[..=others.len()], span), (0, Some(1)))
            }
            _ => Expr::new(span, ExprKind::Group(members.iter().map(|member| self.alternative(member)).collect())),
        }
    }

    fn declarations(&self, grammar: &Written) -> Disambiguation {
        let id = |name: &str| self.symbols.names[name];
        let is_rule = |&name: &NameId| self.source.name(name).kind == NameKind::Nonterminal;
        let ranked = |entry: &Node| {
            entry.name().map(|name| Ranked::Rule(id(name))).or_else(|| Some(Ranked::Level(entry.text()?.into())))
        };
        let conflict = |(names, span): &(Vec<_>, Span)| DeclaredConflict {
            rules: names.iter().map(|(name, _): &(String, Span)| id(name)).collect(),
            span: *span,
        };
        let list = |(entries, span): &(Vec<Node>, Span)| PrecedenceList {
            entries: entries.iter().filter_map(ranked).collect(),
            span: *span,
        };
        let mut seen = FxHashSet::default();
        Disambiguation {
            conflicts: grammar.conflicts.iter().map(conflict).collect(),
            lists: kept_lists(grammar, self.symbols).into_iter().map(list).collect(),
            extras: grammar
                .extras
                .iter()
                .filter_map(Node::name)
                .map(id)
                .filter(is_rule)
                .filter(|&it| seen.insert(it))
                .collect(),
            repetitions: grammar
                .rules
                .iter()
                .filter(|it| self.symbols.is_repetition(it))
                .map(|it| id(&it.name))
                .collect(),
            end_of_conflicts: grammar.end_of_conflicts.clone(),
            end_of_lists: grammar.end_of_precedences.clone(),
        }
    }

    fn mention_lists(&mut self, grammar: &Written) {
        let reserved = grammar.reserved.iter().flat_map(|set| &set.1);
        let nodes = grammar.extras.iter().chain(reserved).chain(grammar.precedences.iter().flat_map(|list| &list.0));
        let conflicts = grammar.conflicts.iter().flat_map(|conflict| &conflict.0);
        let names = conflicts.chain(&grammar.inline).chain(&grammar.supertypes).chain(&grammar.word);
        let placed = |node| Some((Node::name(node)?, place_of_name(node)));
        let others =
            nodes.filter_map(placed).chain(names.map(|(name, span)| (&**name, *span))).map(|it| (it, Role::Other));
        for ((text, span), role) in
            grammar.externals.iter().filter_map(placed).map(|it| (it, Role::Declaration)).chain(others)
        {
            let Some(&name) = self.symbols.names.get(text) else { continue };
            self.uses.push((
                name,
                span,
                if self.source.name(name).kind == NameKind::Undefined { Role::Use } else { role },
            ));
        }
    }
}
