//! Sort inference. A symbol's sort is the list of its parameters' sorts, and each name must be used at one sort.

use gramlens_grammar::source::{Alternative, Expr, ExprKind, NameId, NameKind, Rule};
use gramlens_grammar::{Source, Span};

use super::Reader;

/// An index into [`Sorts::nodes`]. The first ones are the sorts of the names.
type Sort = usize;
type Fault = (Span, String);

#[derive(Clone)]
enum Node {
    Unknown,
    Same(Sort),
    Takes(Vec<Sort>),
}

struct Sorts<'a> {
    source: &'a Source,
    nodes: Vec<Node>,
    /// The sort of what takes no argument.
    plain: Sort,
}

fn arguments(count: usize) -> String {
    match count {
        0 => "no argument".to_owned(),
        1 => "1 argument".to_owned(),
        _ => format!("{count} arguments"),
    }
}

impl Reader<'_> {
    /// An alternative with a fault is marked as broken.
    pub(super) fn check_sorts(&mut self) {
        let mut rules = std::mem::take(&mut self.out.source.rules);
        let mut sorts = Sorts::new(self.out.source);
        // The library first, and then what else has parameters, so that a fault is found at the use.
        let library = self.state.files[self.state.files.len() - 1];
        let mut order: Vec<&mut Rule> = rules.iter_mut().collect();
        order.sort_by_key(|rule| (!library.contains(rule.head), rule.parameters.is_empty()));
        let mut faults: Vec<Fault> = order.iter().filter_map(|rule| sorts.define(rule).err()).collect();
        let clashing = Vec::from_iter(faults.iter().map(|fault| self.out.slice(fault.0)));
        for alternative in order.into_iter().flat_map(|rule| &mut rule.alternatives).filter(|it| !it.broken) {
            alternative.broken = sorts.alternative(alternative).map_err(|fault| faults.push(fault)).is_err();
        }
        for (keyword, symbol) in &self.state.declared {
            let wanted = if *keyword == "%attribute" { sorts.add(Node::Unknown) } else { sorts.plain };
            faults.extend(sorts.expr(symbol, wanted).err());
        }
        // The uses of a name whose rules disagree have no right number of arguments.
        let mut of_uses = faults.split_off(clashing.len());
        of_uses.retain(|fault| !clashing.contains(&self.out.slice(fault.0)));
        faults.extend(of_uses);
        faults.dedup();
        if faults.is_empty() {
            faults.extend(sorts.first_endless());
        }
        self.out.source.rules = rules;
        faults.into_iter().for_each(|(span, message)| self.out.reject(span, message));
    }
}

impl<'a> Sorts<'a> {
    fn new(source: &'a Source) -> Self {
        let plain = source.names.len();
        let sort = |name| if source.name(name).kind == NameKind::Terminal { Node::Same(plain) } else { Node::Unknown };
        Self { source, nodes: source.name_ids().map(sort).chain([Node::Takes(Vec::new())]).collect(), plain }
    }

    fn add(&mut self, node: Node) -> Sort {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn find(&mut self, mut sort: Sort) -> Sort {
        while let Node::Same(next) = self.nodes[sort] {
            if let Node::Same(after) = self.nodes[next] {
                self.nodes[sort] = Node::Same(after);
            }
            sort = next;
        }
        sort
    }

    fn parameters(&mut self, sort: Sort) -> Option<Vec<Sort>> {
        let sort = self.find(sort);
        if let Node::Takes(parameters) = &self.nodes[sort] { Some(parameters.clone()) } else { None }
    }

    fn unify(&mut self, one: Sort, other: Sort) -> bool {
        let mut pending = vec![(one, other)];
        while let Some((one, other)) = pending.pop() {
            let (one, other) = (self.find(one), self.find(other));
            match (&self.nodes[one], &self.nodes[other]) {
                _ if one == other => {}
                (Node::Takes(own), Node::Takes(others)) if own.len() != others.len() => return false,
                (Node::Takes(own), Node::Takes(others)) => {
                    pending.extend(own.iter().copied().zip(others.iter().copied()));
                    self.nodes[one] = Node::Same(other);
                }
                (Node::Takes(_), _) => self.nodes[other] = Node::Same(one),
                _ => self.nodes[one] = Node::Same(other),
            }
        }
        true
    }

    fn define(&mut self, rule: &Rule) -> Result<(), Fault> {
        let own = self.add(Node::Takes(rule.parameters.iter().map(|name| name.index()).collect()));
        if self.unify(rule.name.index(), own) {
            return Ok(());
        }
        let (name, others) = (self.source.name(rule.name), self.parameters(rule.name.index()).map_or(0, |it| it.len()));
        let message = format!(
            "`{}` takes {} here, but {} in another public rule of that name\n\
             note: a start symbol is public, and so are the rules of the standard library, such as `list`",
            name.text,
            arguments(rule.parameters.len()),
            arguments(others)
        );
        Err((rule.head, message))
    }

    fn alternative(&mut self, alternative: &Alternative) -> Result<(), Fault> {
        alternative.items.iter().try_for_each(|item| self.expr(item, self.plain))
    }

    fn expr(&mut self, expr: &Expr, wanted: Sort) -> Result<(), Fault> {
        match &expr.kind {
            ExprKind::Name(name) => return self.used_at(*name, wanted, expr.span),
            ExprKind::Call { callee, arguments } => {
                let sorts: Vec<Sort> = arguments.iter().map(|_| self.add(Node::Unknown)).collect();
                let called = self.add(Node::Takes(sorts.clone()));
                self.used_at(*callee, called, expr.span)?;
                arguments.iter().zip(sorts).try_for_each(|(argument, sort)| self.expr(argument, sort))?;
            }
            ExprKind::Group(alternatives) => alternatives.iter().try_for_each(|one| self.alternative(one))?,
            _ => {}
        }
        let given = self.parameters(wanted).map_or(0, |it| it.len());
        let message =
            || format!("this takes no argument, but it stands for a parameter that is given {}", arguments(given));
        if self.unify(wanted, self.plain) { Ok(()) } else { Err((expr.span, message())) }
    }

    fn used_at(&mut self, id: NameId, wanted: Sort, span: Span) -> Result<(), Fault> {
        let name = self.source.name(id);
        let [takes, given] = [id.index(), wanted].map(|sort| self.parameters(sort).map_or(0, |it| it.len()));
        // An undefined name is reported as that.
        if name.kind == NameKind::Undefined
            || name.builtin && name.kind == NameKind::Terminal && given > 0
            || self.unify(id.index(), wanted)
        {
            return Ok(());
        }
        let text = name.text.trim_start_matches("library.");
        let message = match name.kind {
            _ if takes == given => {
                format!("the parameters of `{text}` take other numbers of arguments than they are given here")
            }
            NameKind::Parameter => {
                format!("`{text}` is given {} here, but {} elsewhere", arguments(given), arguments(takes))
            }
            _ => format!(
                "`{text}` takes {}, but is given {}",
                arguments(takes),
                if given == 0 { "none".to_owned() } else { given.to_string() }
            ),
        };
        Err((span, message))
    }

    /// The first parameter whose sort would contain itself, as in `X(X)`.
    fn first_endless(&mut self) -> Option<Fault> {
        let mut users = vec![Vec::new(); self.nodes.len()];
        let mut open_parts = vec![0; self.nodes.len()];
        for (sort, open) in open_parts.iter_mut().enumerate() {
            for part in self.parameters(sort).unwrap_or_default() {
                users[part].push(sort);
                *open += 1;
            }
        }
        let mut finite: Vec<Sort> = (0..self.nodes.len()).filter(|&sort| open_parts[sort] == 0).collect();
        while let Some(part) = finite.pop() {
            for &user in &users[part] {
                open_parts[user] -= 1;
                finite.extend((open_parts[user] == 0).then_some(user));
            }
        }
        let is_endless =
            |name: NameId| self.source.name(name).kind == NameKind::Parameter && open_parts[name.index()] > 0;
        let mention = self.source.mentions.iter().find(|mention| is_endless(mention.name))?;
        let text = &self.source.name(mention.name).text;
        Some((mention.span, format!("the parameter `{text}` would have to take a rule of its own sort as an argument")))
    }
}
