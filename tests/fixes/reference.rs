//! A reader of spaced-out BNF and EBNF, and the textbook's definitions, that share nothing with the code under test.

use std::collections::BTreeSet;

use crate::support::random;

pub struct Reference {
    /// A construct of EBNF is a rule whose name begins with `#`.
    pub productions: Vec<(String, Vec<String>)>,
    helpers: usize,
}

impl Reference {
    /// A rule a line. All symbols stand apart, but for brackets and postfix operators.
    pub fn read(text: &str) -> Self {
        let mut reference = Self { productions: Vec::new(), helpers: 0 };
        for line in text.lines().filter(|line| !line.trim().is_empty()) {
            let spaced: String =
                line.chars().map(|c| if "()[]{}?*+".contains(c) { format!(" {c} ") } else { c.into() }).collect();
            let mut words = spaced.split_whitespace().filter(|&word| word != ";").peekable();
            let (head, _arrow) = (words.next().unwrap(), words.next());
            reference.alternatives(head, &mut words);
        }
        reference
    }

    fn helper(&mut self) -> String {
        self.helpers += 1;
        format!("#{}", self.helpers)
    }

    /// Lists recurse to the right, so that they add no left recursion of their own.
    fn repeated(&mut self, body: String, operator: &str) -> String {
        let helper = self.helper();
        let bodies = match operator {
            "?" | "[" => [vec![], vec![body]],
            "*" | "{" => [vec![], vec![body, helper.clone()]],
            _ => [vec![body.clone()], vec![body, helper.clone()]],
        };
        self.productions.extend(bodies.map(|body| (helper.clone(), body)));
        helper
    }

    fn alternatives<'a>(&mut self, head: &str, words: &mut std::iter::Peekable<impl Iterator<Item = &'a str>>) {
        let mut body = Vec::new();
        loop {
            match words.next() {
                None | Some(")" | "]" | "}") => return self.productions.push((head.to_owned(), body)),
                Some("|") => self.productions.push((head.to_owned(), std::mem::take(&mut body))),
                Some("ε" | "\"\"") => {}
                Some(open @ ("(" | "[" | "{")) => {
                    let group = self.helper();
                    self.alternatives(&group, words);
                    let is_plain = open == "(" || open == "{" && words.peek() == Some(&"+");
                    body.push(if is_plain { group } else { self.repeated(group, open) });
                }
                Some(operator @ ("?" | "*" | "+")) => {
                    let operand = body.pop().unwrap();
                    body.push(self.repeated(operand, operator));
                }
                Some(name) => body.push(name.to_owned()),
            }
        }
    }

    pub fn sentences(&self) -> BTreeSet<Vec<String>> {
        random::sentences(&self.productions, "A", 6)
    }

    pub fn is_rule(&self, name: &str) -> bool {
        self.productions.iter().any(|(head, _)| head == name)
    }

    /// The least set that holds a head whenever `holds` says so of one of its bodies.
    fn least(&self, holds: impl Fn(&BTreeSet<&str>, &[String]) -> bool) -> BTreeSet<&str> {
        let mut set = BTreeSet::new();
        while let Some((head, _)) =
            self.productions.iter().find(|(head, body)| !set.contains(&**head) && holds(&set, body))
        {
            set.insert(&**head);
        }
        set
    }

    pub fn productive(&self) -> BTreeSet<&str> {
        self.least(|set, body| body.iter().all(|symbol| set.contains(&**symbol) || !self.is_rule(symbol)))
    }

    /// The written rules that can begin with themselves.
    pub fn left_recursive(&self) -> BTreeSet<&str> {
        let nullable = self.least(|set, body| body.iter().all(|symbol| set.contains(&**symbol)));
        let is_recursive = |rule: &&str| {
            let leads_to_it = |set: &BTreeSet<&str>, body: &[String]| {
                let leading = body.iter().take_while(|symbol| nullable.contains(&***symbol)).count() + 1;
                body.iter().take(leading).any(|symbol| symbol == rule || set.contains(&**symbol))
            };
            !rule.starts_with('#') && self.least(leads_to_it).contains(rule)
        };
        self.productions.iter().map(|(head, _)| &**head).filter(is_recursive).collect()
    }

    pub fn useless(&self) -> Vec<&str> {
        let productive = self.productive();
        let is_reached = |rule: &str| {
            rule == "A"
                || self
                    .least(|set, body| body.iter().any(|symbol| symbol == rule || set.contains(&**symbol)))
                    .contains("A")
        };
        self.productions
            .iter()
            .map(|(head, _)| &**head)
            .filter(|&rule| !productive.contains(rule) || !is_reached(rule))
            .collect()
    }

    /// Two alternatives of one rule begin with the same symbol.
    pub fn has_common_prefix(&self) -> bool {
        let mut seen = BTreeSet::new();
        let is_written = |head: &str, body: &[String]| !(head.starts_with('#') && body[0].starts_with('#'));
        self.productions
            .iter()
            .any(|(head, body)| !body.is_empty() && is_written(head, body) && !seen.insert((head, &body[0])))
    }

    /// Only the start symbol may derive ε directly, and then it stands on no right side.
    pub fn is_free_of_epsilon(&self) -> bool {
        let is_start_used = self.productions.iter().any(|(_, body)| body.iter().any(|symbol| symbol == "A"));
        self.productions.iter().all(|(head, body)| !body.is_empty() || head == "A" && !is_start_used)
    }

    /// Each right side that is not empty, as `t` for a terminal and `N` for a nonterminal.
    pub fn shapes(&self) -> BTreeSet<String> {
        let shape =
            |body: &Vec<String>| body.iter().map(|it| if self.is_rule(it) { 'N' } else { 't' }).collect::<String>();
        self.productions.iter().map(|(_, body)| shape(body)).filter(|shape| !shape.is_empty()).collect()
    }

    pub fn has_constructs(&self) -> bool {
        self.helpers > 0
    }
}
