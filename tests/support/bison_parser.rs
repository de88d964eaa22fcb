//! The parser that Bison makes, run from the tables of its XML report.

use std::collections::{BTreeSet, HashMap};

use super::bison::xml_report;

/// Default choices can make a parser reduce for ever.
const MOST_STEPS: usize = 2_000;

/// A head and a body.
type Rule = (String, Vec<String>);

#[derive(Clone, Copy)]
enum Action {
    Go(usize),
    Reduce(usize),
}

pub struct BisonParser {
    /// The first is the augmentation.
    pub rules: Vec<Rule>,
    /// The action that Bison takes, and after it those that lost a conflict to it.
    actions: HashMap<(usize, String), Vec<Action>>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Parse {
    /// Each with the number of tokens that were read before it; `None` if the input is rejected.
    pub reductions: Option<Vec<(Rule, usize)>>,
    pub met_conflict: bool,
}

impl BisonParser {
    pub fn new(grammar: &str) -> Option<Self> {
        let report = xml_report(&format!("%define lr.default-reduction accepting\n{grammar}"), None).ok()?;
        let report = roxmltree::Document::parse(&report).unwrap();
        let texts = |node: roxmltree::Node<'_, '_>, tag| {
            node.descendants()
                .filter(|it| it.has_tag_name(tag))
                .map(|it| it.text().unwrap().to_owned())
                .collect::<Vec<_>>()
        };
        let rules = report.descendants().filter(|node| node.has_tag_name("rule"));
        let rules = rules.map(|rule| (texts(rule, "lhs").remove(0), texts(rule, "symbol"))).collect();
        let mut actions: HashMap<_, Vec<Action>> = HashMap::new();
        for (number, state) in report.descendants().filter(|node| node.has_tag_name("state")).enumerate() {
            let mut errors = Vec::new();
            for node in state.descendants() {
                let number_of = |name| node.attribute(name).unwrap().parse().unwrap_or(0);
                let key = || (number, node.attribute("symbol").unwrap().to_owned());
                match node.tag_name().name() {
                    "transition" => actions.entry(key()).or_default().push(Action::Go(number_of("state"))),
                    "reduction" => actions.entry(key()).or_default().push(Action::Reduce(number_of("rule"))),
                    "error" => errors.push(key()),
                    _ => {}
                }
            }
            errors.iter().for_each(|key| _ = actions.remove(key));
        }
        Some(Self { rules, actions })
    }

    fn choices(&self, stack: &[usize], sentence: &[String], position: usize) -> &[Action] {
        let token = sentence.get(position).map_or("$end", String::as_str);
        self.actions.get(&(stack[stack.len() - 1], token.to_owned())).map_or(&[], Vec::as_slice)
    }

    fn apply(&self, action: Action, stack: &mut Vec<usize>, position: &mut usize) {
        match action {
            Action::Go(state) => {
                stack.push(state);
                *position += 1;
            }
            Action::Reduce(rule) => {
                let (head, body) = &self.rules[rule];
                stack.truncate(stack.len() - body.len());
                let Action::Go(state) = self.actions[&(stack[stack.len() - 1], head.clone())][0] else {
                    unreachable!()
                };
                stack.push(state);
            }
        }
    }

    pub fn run(&self, sentence: &[String]) -> Parse {
        let (mut stack, mut position, mut reductions, mut met_conflict) = (vec![0], 0, Vec::new(), false);
        for _ in 0..MOST_STEPS {
            let choices = self.choices(&stack, sentence, position);
            let Some(&action) = choices.first().filter(|_| position <= sentence.len()) else { break };
            met_conflict |= choices.len() > 1;
            reductions.extend(if let Action::Reduce(rule) = action {
                Some((self.rules[rule].clone(), position))
            } else {
                None
            });
            self.apply(action, &mut stack, &mut position);
        }
        Parse { reductions: (position > sentence.len()).then_some(reductions), met_conflict }
    }

    /// Whether some choice in each conflict leads to acceptance; `None` if there are too many to try.
    pub fn could_accept(&self, sentence: &[String]) -> Option<bool> {
        let (mut pending, mut seen) = (std::collections::VecDeque::from([(vec![0], 0)]), BTreeSet::new());
        while let Some((stack, position)) = pending.pop_front() {
            if position > sentence.len() || seen.len() > MOST_STEPS {
                return (position > sentence.len()).then_some(true);
            }
            for &action in self.choices(&stack, sentence, position) {
                let mut next = (stack.clone(), position);
                self.apply(action, &mut next.0, &mut next.1);
                pending.extend(seen.insert(next.clone()).then_some(next));
            }
        }
        Some(false)
    }
}
