//! Seeded random grammars, and their sentences by brute force.

use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Token(usize),
    Rule(usize),
}

#[derive(Clone, Debug)]
pub struct RandomProduction {
    pub head: usize,
    pub body: Vec<Part>,
    /// The token of its `%prec`.
    pub level: Option<usize>,
}

/// Tokens are named `a`, `b`, … and rules `A`, `B`, …; the start is `A`. Rules may be useless, cyclic or ambiguous.
#[derive(Clone, Debug)]
pub struct RandomGrammar {
    pub tokens: usize,
    pub rules: usize,
    pub productions: Vec<RandomProduction>,
    /// From the lowest: `left`, `right`, `nonassoc` or `precedence`, and the tokens.
    pub levels: Vec<(&'static str, Vec<usize>)>,
}

impl Part {
    pub fn name(self) -> String {
        match self {
            Self::Token(index) => char::from(b'a' + index as u8).to_string(),
            Self::Rule(index) => char::from(b'A' + index as u8).to_string(),
        }
    }
}

impl RandomGrammar {
    pub fn new(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let (tokens, rules) = (random.usize(2..=5), random.usize(1..=5));
        let mut productions = Vec::new();
        for head in 0..rules {
            for alternative in 0..random.usize(1..=4) {
                // A first alternative of mostly tokens keeps most rules productive.
                let share_of_rules = if alternative == 0 { 0.15 } else { 0.5 };
                let length = [0, 1, 1, 2, 2, 3, 3, 4][random.usize(..8)];
                let part = |_| match random.f64() < share_of_rules {
                    true => Part::Rule(random.usize(..rules)),
                    false => Part::Token(random.usize(..tokens)),
                };
                productions.push(RandomProduction { head, body: (0..length).map(part).collect(), level: None });
            }
        }
        Self { tokens, rules, productions, levels: Vec::new() }
    }

    pub fn with_precedence(seed: u64) -> Self {
        let (mut grammar, mut random) = (Self::new(seed), fastrand::Rng::with_seed(!seed));
        let mut tokens: Vec<usize> = (0..grammar.tokens).filter(|_| random.f64() < 0.75).collect();
        random.shuffle(&mut tokens);
        for production in &mut grammar.productions {
            production.level = random.choice(&tokens).copied().filter(|_| random.f64() < 0.2);
        }
        while !tokens.is_empty() {
            let level = tokens.split_off(tokens.len() - random.usize(1..=tokens.len().min(2)));
            grammar.levels.push((["left", "left", "right", "nonassoc", "precedence"][random.usize(..5)], level));
        }
        grammar
    }

    fn body_text(body: &[Part], empty: &str) -> String {
        if body.is_empty() {
            empty.to_owned()
        } else {
            body.iter().map(|part| part.name()).collect::<Vec<_>>().join(" ")
        }
    }

    pub fn bnf(&self) -> String {
        let line = |one: &RandomProduction| {
            format!("{} -> {}\n", Part::Rule(one.head).name(), Self::body_text(&one.body, "ε"))
        };
        self.productions.iter().map(line).collect()
    }

    pub fn bison(&self) -> String {
        let names =
            |tokens: &[usize]| Self::body_text(&tokens.iter().map(|&token| Part::Token(token)).collect::<Vec<_>>(), "");
        let mut text = format!("%token {}\n", names(&(0..self.tokens).collect::<Vec<_>>()));
        text.extend(self.levels.iter().map(|(keyword, tokens)| format!("%{keyword} {}\n", names(tokens))));
        text += "%%\n";
        for one in &self.productions {
            let level = one.level.map_or(String::new(), |token| format!(" %prec {}", names(&[token])));
            text += &format!("{}: {}{level} ;\n", Part::Rule(one.head).name(), Self::body_text(&one.body, "%empty"));
        }
        text
    }
}

/// Every sentence of `start` with up to `longest` tokens. A symbol that heads no production is a token.
pub fn sentences(productions: &[(String, Vec<String>)], start: &str, longest: usize) -> BTreeSet<Vec<String>> {
    let mut known: std::collections::BTreeMap<&str, BTreeSet<Vec<&str>>> =
        productions.iter().map(|(head, _)| (head.as_str(), BTreeSet::new())).collect();
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for (head, body) in productions {
            let mut texts = BTreeSet::from([Vec::new()]);
            for symbol in body {
                let token = BTreeSet::from([vec![symbol.as_str()]]);
                let mut tails: Vec<&Vec<&str>> = known.get(symbol.as_str()).unwrap_or(&token).iter().collect();
                tails.sort_by_key(|tail| tail.len());
                let mut longer = BTreeSet::new();
                for text in &texts {
                    let fitting = tails.iter().take_while(|tail| text.len() + tail.len() <= longest);
                    longer.extend(fitting.map(|tail| [&text[..], tail].concat()));
                }
                texts = longer;
            }
            texts.into_iter().for_each(|text| grew |= known.get_mut(head.as_str()).unwrap().insert(text));
        }
    }
    known[start].iter().map(|text| text.iter().map(|&token| token.to_owned()).collect()).collect()
}

impl RandomGrammar {
    pub fn named_productions(&self) -> Vec<(String, Vec<String>)> {
        let named =
            |one: &RandomProduction| (Part::Rule(one.head).name(), one.body.iter().map(|part| part.name()).collect());
        self.productions.iter().map(named).collect()
    }

    pub fn sentences(&self, longest: usize) -> BTreeSet<Vec<String>> {
        sentences(&self.named_productions(), "A", longest)
    }
}

/// How many random grammars a test takes: the usual number, or more for a long run.
pub fn grammar_count(usual: u64) -> u64 {
    std::env::var("GRAMLENS_RANDOM_GRAMMARS").map_or(usual, |count| count.parse().unwrap())
}
