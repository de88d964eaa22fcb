//! Actions in OCaml, read as far as they choose a token or call an entry point.

use gramlens_grammar::lexer::{Builtin, Expr, Operator};
use rustc_hash::FxHashSet;

use super::tokens::{Cursor, Kind, Token};
use crate::lexers::reading::Reading;

const MOST_DEPTH: usize = 300;
/// From the lowest precedence.
const LEVELS: [&[&str]; 5] = [
    &[":=", "<-"],
    &["||"],
    &["&&"],
    &["=", "==", "<>", "!=", "<", ">", "<=", ">="],
    &["+", "-", "*", "/", "^", "@", "::", ",", "|>", "mod", "land", "lor", "lsl", "lsr"],
];
const ENDS: [&str; 13] = ["in", "then", "else", "with", "end", "do", "done", "to", "and", "when", ";", "|", "->"];

#[derive(Clone, Debug)]
pub(super) enum Term {
    Value(Expr),
    /// The second after the first, whose value a variable may get.
    Then(Box<Term>, Option<usize>, Box<Term>),
    If(Expr, Box<Term>, Box<Term>),
    /// A call of the entry point with this mode.
    Enter(usize),
}

impl Term {
    const UNKNOWN: Self = Self::Value(Expr::Unknown);

    pub fn then(self, variable: Option<usize>, next: Term) -> Self {
        Self::Then(self.into(), variable, next.into())
    }

    fn either(condition: Expr, then: Term, otherwise: Term) -> Self {
        Self::If(condition, then.into(), otherwise.into())
    }

    /// Each entry point that it calls, and whether nothing is left to do after that.
    pub fn entries(&self, is_last: bool, found: &mut Vec<(usize, bool)>) {
        match self {
            Self::Value(_) => {}
            Self::Then(first, _, next) => {
                [(first, false), (next, is_last)].iter().for_each(|it| it.0.entries(it.1, found))
            }
            Self::If(_, then, otherwise) => [then, otherwise].iter().for_each(|it| it.entries(is_last, found)),
            Self::Enter(mode) => found.push((*mode, is_last)),
        }
    }

    /// `make` of the values of these terms. One that is more than a value is run first, and its value is not known.
    fn with_values(terms: Vec<Term>, make: impl FnOnce(Vec<Expr>) -> Term) -> Term {
        let value = |term: &Term| if let Self::Value(value) = term { value.clone() } else { Expr::Unknown };
        let last = make(terms.iter().map(value).collect());
        terms.into_iter().filter(|it| !matches!(it, Self::Value(_))).rfold(last, |next, first| first.then(None, next))
    }
}

pub(super) struct Parser<'p, 'a> {
    pub out: &'p mut Reading<'a>,
    /// By mode: the variables of its entry point's parameters.
    pub parameters: &'p [Vec<usize>],
    /// The references that a function of the header may change.
    pub unknown: &'p [&'a str],
    /// The tokens that the grammar has no use for, and that a filter after the rules most likely drops.
    pub dropped: &'p FxHashSet<&'a str>,
    pub cursor: Cursor<'p, 'a>,
    pub depth: usize,
}

fn failure(arguments: &[Expr]) -> Term {
    let message = arguments.iter().flat_map(Expr::all).find(|it| matches!(it, Expr::Text(_)));
    Term::Value(Expr::Builtin(Builtin::Fail, Vec::from_iter(message.cloned())))
}

fn binary(sign: &str, left: Expr, right: Expr) -> Expr {
    match (sign, left) {
        (":=", Expr::Variable(variable)) => Expr::Assign(variable, right.into()),
        ("||", left) => Expr::binary(Operator::Or, left, right),
        ("&&", left) => Expr::binary(Operator::And, left, right),
        ("=" | "==", left) => Expr::binary(Operator::Equal, left, right),
        ("<>" | "!=", left) => binary("=", left, right).negated(),
        ("<", left) => Expr::binary(Operator::Less, left, right),
        (">", left) => Expr::binary(Operator::Less, right, left),
        ("<=", left) => binary(">", left, right).negated(),
        (">=", left) => binary("<", left, right).negated(),
        ("+", left) => Expr::binary(Operator::Add, left, right),
        // Of a list only its length is known, which is all that matters in a stack of open brackets.
        ("::", left) => Expr::binary(Operator::Then, left, binary("+", right, Expr::Integer(1))),
        ("-", left) => Expr::binary(Operator::Subtract, left, right),
        (_, left) => Expr::Builtin(Builtin::Host, vec![left, right]),
    }
}

fn is_variable(name: &Token<'_>) -> bool {
    name.kind == Kind::Word && !name.is_capitalised() && constant(name).is_none()
}

pub(super) fn constant(token: &Token<'_>) -> Option<Expr> {
    match (token.kind, token.text) {
        (Kind::Number, digits) => digits.parse().ok().map(Expr::Integer),
        (Kind::Character, _) => token.unquoted().first().map(|&byte| Expr::Integer(byte.into())),
        (Kind::String, _) => Some(Expr::Text(token.unquoted().into())),
        (_, truth @ ("true" | "false")) => Some(Expr::Integer((truth == "true").into())),
        _ => None,
    }
}

impl<'p, 'a> Parser<'p, 'a> {
    /// All of these tokens.
    pub fn whole(&mut self, tokens: &'p [Token<'a>]) -> Term {
        let outer = (std::mem::replace(&mut self.cursor, Cursor(tokens)), self.depth);
        let term = self.sequence().filter(|_| self.cursor.0.is_empty());
        (self.cursor, self.depth) = outer;
        let matters = |it: &Token<'_>| self.out.mode(it.text).is_some() || self.out.token(it.text).is_some();
        term.unwrap_or_else(|| {
            Term::Value(if tokens.iter().any(matters) { Builtin::Unfollowed.into() } else { Expr::Unknown })
        })
    }

    fn deeper(&mut self) -> Option<()> {
        self.depth += 1;
        (self.depth < MOST_DEPTH).then_some(())
    }

    fn expect(&mut self, text: &str) -> Option<()> {
        self.cursor.eat(text).then_some(())
    }

    fn is_at_end(&self) -> bool {
        self.cursor.0.is_empty() || ENDS.contains(&self.cursor.peek())
    }

    fn sequence(&mut self) -> Option<Term> {
        let first = self.operators(0)?;
        Some(if self.cursor.eat(";") && !self.is_at_end() { first.then(None, self.sequence()?) } else { first })
    }

    fn operators(&mut self, lowest: usize) -> Option<Term> {
        let mut left = self.operand()?;
        while let Some(level) = LEVELS.iter().position(|it| it.contains(&self.cursor.peek())).filter(|&it| it >= lowest)
        {
            let (sign, right) = (self.cursor.take(1)[0].text, self.operators(level + 1)?);
            left = Term::with_values(vec![left, right], |both| {
                Term::Value(binary(sign, both[0].clone(), both[1].clone()))
            });
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<Term> {
        self.deeper()?;
        let keyword = self
            .cursor
            .next_if(|it| matches!(it.text, "let" | "if" | "match" | "try" | "fun" | "function" | "for" | "while"));
        match keyword.map(|keyword| keyword.text) {
            None => self.application(),
            Some("let") => self.binding(),
            Some("if") => {
                let (condition, (), then) = (self.sequence()?, self.expect("then")?, self.operators(0)?);
                let otherwise = if self.cursor.eat("else") { self.operators(0)? } else { Term::UNKNOWN };
                Some(Term::with_values(vec![condition], |mut it| Term::either(it.remove(0), then, otherwise)))
            }
            Some("match") => {
                let (subject, variable) = (self.sequence()?, self.out.variable(&format!("match {}", self.depth)));
                self.expect("with")?;
                Some(subject.then(Some(variable), self.cases(&Expr::Variable(variable))?))
            }
            Some("try") => {
                let (body, ()) = (self.sequence()?, self.expect("with")?);
                Some(Term::either(Expr::Unknown, body, self.cases(&Expr::Unknown)?))
            }
            // A function that calls an entry point is most likely given to another, which calls it at once.
            Some("fun" | "function") => {
                let (body, mut calls) = (self.cases(&Expr::Unknown)?, Vec::new());
                body.entries(true, &mut calls);
                Some(if calls.is_empty() { Term::UNKNOWN } else { body })
            }
            Some(_) => {
                self.cursor.take_before(&["done"]);
                self.expect("done").map(|()| Term::UNKNOWN)
            }
        }
    }

    /// After `let` or `and`.
    fn binding(&mut self) -> Option<Term> {
        let head = self.cursor.take_before(&["=", "in"]);
        let value = if self.cursor.eat("=") { self.sequence()? } else { Term::UNKNOWN };
        let body =
            if self.cursor.eat("and") { self.binding() } else { self.expect("in").and_then(|()| self.sequence()) }?;
        Some(match head {
            [name] => value.then(Some(self.out.variable(name.text)), body),
            [first, second, ..] if first.kind == Kind::Word && !second.is(",") && !second.is(":") => body,
            _ => value.then(None, body),
        })
    }

    fn cases(&mut self, subject: &Expr) -> Option<Term> {
        self.cursor.eat("|");
        let pattern = self.cursor.take_before(&["->", "when"]);
        let is_equal = |it: &[Token<'_>]| match it {
            [name] if is_variable(name) => Expr::Integer(1),
            [only] => Expr::binary(Operator::Equal, subject.clone(), constant(only).unwrap_or(Expr::Unknown)),
            [open, inside @ .., _] if open.is("[") && inside.iter().all(is_variable) => {
                binary("=", subject.clone(), Expr::Integer(inside.len().min(1) as i64))
            }
            [head, sign, tail] if sign.is("::") && is_variable(head) && is_variable(tail) => {
                binary(">", subject.clone(), Expr::Integer(0))
            }
            _ => Expr::Unknown,
        };
        let tests = pattern.split(|it| it.is("|")).map(|it| self.deeper().map(|()| is_equal(it)));
        let mut condition = tests.reduce(|left, right| Some(binary("||", left?, right?)))??;
        if self.cursor.eat("when") {
            condition = binary("&&", condition, self.sequence().map(|_| Expr::Unknown)?);
        }
        self.expect("->")?;
        let depth = self.depth;
        let mut body = self.sequence()?;
        for name in pattern.iter().filter(|it| it.text.starts_with(char::is_lowercase)) {
            let value = match pattern {
                [_] => subject.clone(),
                [_, sign, tail] if sign.is("::") && tail.is(name.text) => {
                    binary("-", subject.clone(), Expr::Integer(1))
                }
                _ => Expr::Unknown,
            };
            body = Term::Value(value).then(Some(self.out.variable(name.text)), body);
        }
        self.depth = depth;
        Some(if self.cursor.peek() == "|" { Term::either(condition, body, self.cases(subject)?) } else { body })
    }

    /// The last name of a path such as `Lexing.lexeme`.
    fn path(&mut self) -> Option<Token<'a>> {
        let mut name =
            self.cursor.next_if(|it| it.kind == Kind::Word && !matches!(it.text, "begin" | "true" | "false"))?;
        while let [dot, next, ..] = *self.cursor.0
            && dot.is(".")
            && next.kind == Kind::Word
        {
            name = self.cursor.take(2)[1];
        }
        Some(name)
    }

    fn application(&mut self) -> Option<Term> {
        let (callee, mut arguments) = (self.path(), Vec::new());
        let is_operator = |sign: &str| LEVELS.iter().any(|level| level.contains(&sign));
        while callee.is_none() && arguments.is_empty() || !self.is_at_end() && !is_operator(self.cursor.peek()) {
            arguments.push(if self.cursor.eat("@@") { self.operators(1)? } else { self.argument()? });
        }
        // So is an entry point that is an argument, and those after it are its own.
        let wrapped =
            arguments.iter().position(|it| matches!(it, Term::Enter(_))).filter(|&at| at + 1 < arguments.len());
        if let Some((at, &Term::Enter(mode))) = wrapped.map(|at| (at, &arguments[at])) {
            return Some(Term::with_values(arguments.split_off(at + 1), |values| self.enter(mode, values)));
        }
        Some(match callee {
            Some(callee) => Term::with_values(arguments, |values| self.call(callee, values)),
            None if arguments.len() == 1 => arguments.remove(0),
            None => Term::with_values(arguments, |values| Term::Value(Expr::Builtin(Builtin::Host, values))),
        })
    }

    fn argument(&mut self) -> Option<Term> {
        self.deeper()?;
        while self.cursor.next_if(|it| matches!(it.text, "!" | "~" | "?" | ":" | "." | "`")).is_some() {}
        if let Some(inside) = self.cursor.bracketed("(") {
            return Some(self.whole(inside));
        } else if self.cursor.eat("begin") {
            return self.sequence().filter(|_| self.cursor.eat("end"));
        } else if let Some(name) = self.path() {
            return Some(self.call(name, Vec::new()));
        }
        Some(Term::Value(match self.cursor.bracketed("[") {
            Some(list) if list.iter().all(|it| !it.is(";")) => Expr::Integer(list.len().min(1) as i64),
            Some(_) => Expr::Unknown,
            None if self.cursor.bracketed("{").is_some() => Expr::Unknown,
            None => constant(self.cursor.take(1).first()?).unwrap_or(Expr::Unknown),
        }))
    }

    fn enter(&self, mode: usize, arguments: Vec<Expr>) -> Term {
        let passed = self.parameters[mode].iter().zip(arguments);
        passed.rfold(Term::Enter(mode), |next, (&variable, it)| Term::Value(it).then(Some(variable), next))
    }

    fn call(&mut self, callee: Token<'a>, mut arguments: Vec<Expr>) -> Term {
        let name = callee.text;
        if let Some(mode) = self.out.mode(name) {
            return self.enter(mode, arguments);
        } else if self.dropped.contains(name) {
            return Term::Value(Builtin::Unfollowed.into()).then(None, Term::Enter(0));
        }
        Term::Value(match (name, &arguments[..]) {
            _ if let Some(token) = self.out.token(name) => Expr::Token(token),
            _ if callee.is_capitalised() && !name.contains(char::is_lowercase) => {
                Expr::Constant(name.into(), self.out.span(name))
            }
            ("raise" | "raise_notrace" | "failwith" | "invalid_arg" | "exit", _) => return failure(&arguments),
            ("assert", [Expr::Integer(0)]) => return failure(&[]),
            (_, [_, ..]) if !callee.is_capitalised() && name.ends_with("error") => return failure(&arguments),
            ("lex_curr_pos", _) => Builtin::Unfollowed.into(),
            ("lexeme", [_]) => Builtin::Text.into(),
            ("lexeme_char", [_, index]) => Expr::binary(Operator::Index, Builtin::Text.into(), index.clone()),
            ("not", [_]) => arguments.remove(0).negated(),
            ("succ" | "pred", [_]) => {
                binary(if name == "succ" { "+" } else { "-" }, arguments.remove(0), Expr::Integer(1))
            }
            ("incr" | "decr", [Expr::Variable(variable)]) => {
                let changed =
                    binary(if name == "incr" { "+" } else { "-" }, Expr::Variable(*variable), Expr::Integer(1));
                Expr::Assign(*variable, changed.into())
            }
            (_, []) if !self.unknown.contains(&name) => Expr::Variable(self.out.variable(name)),
            _ => Expr::Builtin(Builtin::Host, arguments),
        })
    }
}
