//! The conditions of macros, and the literals that are tokens once the macros are expanded.

use gramlens_grammar::Span;
use gramlens_grammar::source::{Expr, ExprKind, NameId, NameKind, Role, Rule};
use regex_automata::Input;
use regex_automata::hybrid::dfa::DFA;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Reader;
use super::tokens::Literal;
use crate::generators::parser::Kind;
use crate::lexers::rust_regex;
use crate::text::cited;

/// What `if P == "a"` tests.
pub(super) struct Condition {
    /// Of the string.
    span: Span,
    text: String,
    is_pattern: bool,
    is_negated: bool,
}

/// Which literals reach which parameters, whatever the other arguments of a call are.
struct Flow<'s> {
    rules: FxHashMap<NameId, &'s Rule>,
    arguments: FxHashMap<NameId, FxHashSet<NameId>>,
    called: FxHashSet<NameId>,
    pending: Vec<&'s Rule>,
    /// Each name that stands in some production, with one place where it does.
    used: FxHashMap<NameId, Span>,
}

impl Reader<'_> {
    /// The tokens that meet it are filled in once all are known.
    pub(super) fn condition(&mut self) -> Option<(NameId, Vec<NameId>)> {
        let tested = self.expect(Kind::Name, "a parameter")?.span;
        let operator = self.text();
        if !["==", "!=", "~~", "!~"].iter().any(|operator| self.eat_text(operator)) {
            self.missing("`==`, `!=`, `~~` or `!~`");
        }
        let string = self.expect(Kind::String, "a string")?;
        let Some(&parameter) = self.state.parameters.get(self.out.slice(tested)) else {
            let message = format!(
                "{} is no parameter of this rule, so a condition cannot test it",
                cited(self.out.slice(tested))
            );
            self.out.reject(tested, message);
            return None;
        };
        self.out.mention(parameter, tested, Role::Other);
        let (text, is_pattern, is_negated) =
            (self.read_literal(string).text, operator.ends_with('~'), operator.starts_with('!'));
        self.state.conditions.push(Condition { span: string.span, text, is_pattern, is_negated });
        Some((parameter, Vec::new()))
    }

    fn meeting(&mut self, condition: &Condition, strings: &[(String, NameId)]) -> Vec<NameId> {
        let mut matcher = None;
        if condition.is_pattern {
            if let Err(cause) = rust_regex::parse(&condition.text, false) {
                self.out.reject(condition.span, format!("this regular expression cannot be read: {cause}"));
            }
            let dfa = DFA::builder().configure(DFA::config().unicode_word_boundary(true)).build(&condition.text);
            matcher = dfa.ok().map(|dfa| (dfa.create_cache(), dfa));
        }
        let mut holds = |text: &str| match &mut matcher {
            Some((cache, dfa)) => dfa.try_search_fwd(cache, &Input::new(text)).is_ok_and(|found| found.is_some()),
            None => text == condition.text,
        };
        strings.iter().filter(|(text, _)| holds(text) != condition.is_negated).map(|it| it.1).collect()
    }

    /// Gives the names that stand in some production, each with such a place.
    pub(super) fn expand_macros(&mut self) -> FxHashMap<NameId, Span> {
        let (mut rules, mut passed) = (std::mem::take(&mut self.out.source.rules), FxHashSet::default());
        for rule in &rules {
            rule.walk(&mut |expr| {
                let ExprKind::Call { arguments, .. } = &expr.kind else { return };
                passed.extend(arguments.iter().filter_map(Expr::as_name));
            });
        }
        let is_wanted = |(literal, id): &(&Literal, &NameId)| !literal.is_pattern && passed.contains(id);
        let mut strings =
            Vec::from_iter(self.state.literals.iter().filter(is_wanted).map(|(it, &id)| (it.text.clone(), id)));
        strings.sort_unstable();
        let conditions = std::mem::take(&mut self.state.conditions);
        for alternative in rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            let Some((_, tokens)) = alternative.attributes.as_mut().and_then(|it| it.condition.as_mut()) else {
                continue;
            };
            *tokens = self.meeting(
                &conditions[conditions.partition_point(|it| it.span.start < alternative.span.start)],
                &strings,
            );
        }
        let mut flow = Flow {
            rules: rules.iter().map(|rule| (rule.name, rule)).collect(),
            arguments: FxHashMap::default(),
            called: FxHashSet::default(),
            pending: rules.iter().rev().filter(|rule| rule.parameters.is_empty()).collect(),
            used: FxHashMap::default(),
        };
        let is_token = |name: NameId| self.out.source.name(name).kind == NameKind::Terminal;
        while let Some(rule) = flow.pending.pop() {
            for alternative in &rule.alternatives {
                let is_met = |(tested, tokens): &(NameId, Vec<NameId>)| {
                    flow.values(*tested).iter().any(|it| tokens.contains(it))
                };
                if alternative.attributes.as_ref().and_then(|it| it.condition.as_ref()).is_none_or(is_met) {
                    alternative.items.iter().for_each(|item| flow.symbol(item, &is_token));
                }
            }
        }
        let used = flow.used;
        self.out.source.rules = rules;
        used
    }
}

impl Flow<'_> {
    /// For what is no parameter, the name itself.
    fn values(&self, name: NameId) -> Vec<NameId> {
        self.arguments.get(&name).map_or(vec![name], |values| values.iter().copied().collect())
    }

    fn symbol(&mut self, expr: &Expr, is_token: &impl Fn(NameId) -> bool) {
        match &expr.kind {
            ExprKind::Name(name) => {
                self.values(*name).into_iter().for_each(|it| _ = self.used.entry(it).or_insert(expr.span))
            }
            ExprKind::Group(members) => members[0].items.iter().for_each(|item| self.symbol(item, is_token)),
            ExprKind::Repeat { body, .. } => self.symbol(body, is_token),
            ExprKind::Call { callee, arguments } => {
                let Some(&rule) = self.rules.get(callee) else { return };
                let mut has_news = self.called.insert(*callee);
                for (&parameter, argument) in rule.parameters.iter().zip(arguments) {
                    let values = argument.as_name().map(|name| self.values(name)).unwrap_or_else(|| {
                        self.symbol(argument, is_token);
                        Vec::new()
                    });
                    let known = self.arguments.entry(parameter).or_default();
                    values.into_iter().filter(|&it| is_token(it)).for_each(|it| has_news |= known.insert(it));
                }
                self.pending.extend(has_news.then_some(rule));
            }
            _ => {}
        }
    }
}
