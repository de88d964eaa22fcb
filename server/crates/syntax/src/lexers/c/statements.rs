//! Statements. One that cannot be read is passed over, and is marked as not followed if it may matter.

use gramlens_grammar::lexer::{Builtin, Expr, Statement};

use super::tokens::{Kind, Token, length_before};
use super::{Host, calls};

/// Of statements and operators. A chain of `else if` counts its links.
const MOST_DEPTH: usize = 300;

pub(super) struct Parser<'p, 'o, 'a> {
    pub host: &'p mut Host<'o, 'a>,
    pub rest: &'p [Token<'a>],
    pub depth: usize,
}

impl<'p, 'o, 'a> Parser<'p, 'o, 'a> {
    pub fn new(host: &'p mut Host<'o, 'a>, rest: &'p [Token<'a>]) -> Self {
        Self { host, rest, depth: 0 }
    }

    pub fn is_at(&self, text: &str) -> bool {
        self.rest.first().is_some_and(|token| token.is(text))
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.is_at(text).then(|| self.take(1)).is_some()
    }

    pub fn take(&mut self, count: usize) -> &'p [Token<'a>] {
        let taken;
        (taken, self.rest) = self.rest.split_at(count.min(self.rest.len()));
        taken
    }

    /// The tokens before one of these signs or a closing bracket.
    pub fn take_before(&mut self, ends: &[&str]) -> &'p [Token<'a>] {
        self.take(length_before(self.rest, ends))
    }

    /// `None` if the code is nested too deeply.
    pub fn deeper(&mut self) -> Option<()> {
        self.depth += 1;
        (self.depth < MOST_DEPTH).then_some(())
    }

    /// Reads other tokens, one level down.
    pub fn within<T>(&mut self, tokens: &'p [Token<'a>], read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (std::mem::replace(&mut self.rest, tokens), self.depth);
        let result = read(self);
        (self.rest, self.depth) = outer;
        result
    }

    /// What stands between the brackets here.
    pub fn bracketed(&mut self, opener: &str) -> Option<&'p [Token<'a>]> {
        let inside = self.eat(opener).then(|| self.take_before(&[]))?;
        self.take(1);
        Some(inside)
    }

    pub fn all_statements(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        while !self.rest.is_empty() {
            statements.extend(self.statement());
        }
        statements
    }

    fn statement(&mut self) -> Vec<Statement> {
        let (start, depth) = (self.rest, self.depth);
        let read = self.deeper().and_then(|()| self.readable_statement());
        self.depth = depth;
        read.unwrap_or_else(|| {
            self.rest = start;
            let skipped = self.take(length_before(start, &[";"]) + 1);
            Vec::from_iter(calls::may_matter(skipped).then(|| Statement::call(Builtin::Unfollowed, [])))
        })
    }

    fn condition(&mut self) -> Option<Expr> {
        let inside = self.bracketed("(")?;
        Some(self.expression_of(inside))
    }

    fn until_semicolon(&mut self) -> &'p [Token<'a>] {
        let tokens = self.take_before(&[";"]);
        self.eat(";");
        tokens
    }

    fn readable_statement(&mut self) -> Option<Vec<Statement>> {
        if let Some(inside) = self.bracketed("{") {
            return Some(self.within(inside, Self::all_statements));
        }
        let start = self.rest;
        let statement = match &*self.take(1).first()?.text {
            ";" => return Some(Vec::new()),
            ")" | "]" | "}" | "else" | "case" | "default" => return None,
            "if" => {
                let (condition, then) = (self.condition()?, self.statement());
                Statement::If(condition, then, if self.eat("else") { self.statement() } else { Vec::new() })
            }
            "while" => Statement::Loop {
                condition: self.condition()?,
                tests_first: true,
                body: self.statement(),
                step: Expr::Unknown,
            },
            "do" => {
                let (body, condition) = (self.statement(), self.eat("while").then(|| self.condition())??);
                self.eat(";");
                Statement::Loop { condition, tests_first: false, body, step: Expr::Unknown }
            }
            "for" => return self.for_loop(),
            "switch" => self.switch()?,
            "try" => return Some(self.try_block()),
            keyword @ ("break" | "continue") => {
                self.eat(";");
                if keyword == "break" { Statement::Break } else { Statement::Continue }
            }
            "return" => {
                let value = self.until_semicolon();
                Statement::Return(self.expression_of(value))
            }
            "throw" => calls::failure(self.until_semicolon()),
            "goto" | "REJECT" => {
                self.until_semicolon();
                Statement::call(Builtin::Unfollowed, [])
            }
            "BEGIN" => {
                let mode = self.until_semicolon();
                Statement::call(Builtin::Begin, [self.expression_of(mode)])
            }
            _ if self.eat(":") => return Some(Vec::new()),
            _ => {
                self.rest = start;
                return self.simple_statement();
            }
        };
        Some(vec![statement])
    }

    fn for_loop(&mut self) -> Option<Vec<Statement>> {
        let head = self.bracketed("(")?;
        let (mut statements, condition, step) = self.within(head, |parser| {
            let (first, condition) = (parser.statement(), parser.until_semicolon());
            let is_endless = condition.is_empty() && head.iter().any(|token| token.is(";"));
            let condition = if is_endless { Expr::Integer(1) } else { parser.expression_of(condition) };
            (first, condition, parser.whole_expression())
        });
        statements.push(Statement::Loop { condition, tests_first: true, body: self.statement(), step });
        Some(statements)
    }

    fn switch(&mut self) -> Option<Statement> {
        let (value, inside) = (self.condition()?, self.bracketed("{")?);
        let (mut cases, mut body) = (Vec::new(), Vec::new());
        self.within(inside, |parser| {
            while !parser.rest.is_empty() {
                if parser.eat("case") || parser.eat("default") {
                    let label = parser.take_before(&[":"]);
                    parser.take(1);
                    cases.push(((!label.is_empty()).then(|| parser.expression_of(label)), body.len()));
                } else {
                    body.extend(parser.statement());
                }
            }
        });
        Some(Statement::Switch { value, cases, body })
    }

    /// Nothing is taken to be thrown.
    fn try_block(&mut self) -> Vec<Statement> {
        let mut statements = self.statement();
        while self.eat("catch") {
            self.bracketed("(");
            self.bracketed("{");
        }
        statements.extend(self.eat("finally").then(|| self.statement()).into_iter().flatten());
        statements
    }

    /// The number of tokens in the type of a declaration, if one begins here.
    fn type_length(&self) -> Option<usize> {
        let (mut at, mut words) = (0, 0);
        while let Some(token) = self.rest.get(at) {
            at += match &*token.text {
                _ if token.kind == Kind::Word => {
                    words += usize::from(at == 0 || !matches!(&*self.rest[at - 1].text, "::" | "."));
                    1
                }
                "::" | "." | "*" | "&" if at > 0 => 1,
                "<" => Self::template_length(&self.rest[at..])?,
                _ => break,
            };
        }
        let is_end = self.rest.get(at).is_none_or(|next| ["=", ";", ",", "[", "(", "{"].contains(&&*next.text));
        (words > 1 && is_end && self.rest[at - 1].kind == Kind::Word).then(|| at - 1)
    }

    /// The number of tokens in the `<T>` that these begin with.
    pub fn template_length(tokens: &[Token<'_>]) -> Option<usize> {
        let mut depth = 0;
        for (index, token) in tokens.iter().enumerate().take(40) {
            depth += isize::from(token.is("<")) - isize::from(token.is(">"));
            match &*token.text {
                ">" if depth == 0 => return Some(index + 1),
                "<" | ">" | "::" | "*" | "&" | "," => {}
                _ if token.kind == Kind::Word => {}
                _ => break,
            }
        }
        None
    }

    fn simple_statement(&mut self) -> Option<Vec<Statement>> {
        if let Some(length) = self.type_length() {
            let is_static = self.take(length).iter().any(|token| token.is("static"));
            let declarators = self.until_semicolon();
            return Some(self.within(declarators, |parser| parser.declarators(is_static)));
        }
        if let Some(statement) = self.call_statement() {
            return Some(vec![statement]);
        }
        let expr = self.expression()?;
        // A macro from another file may stand without its semicolon.
        (self.eat(";") || self.rest.first().is_none_or(|next| next.kind == Kind::Word))
            .then(|| vec![Statement::Do(expr)])
    }

    fn declarators(&mut self, is_static: bool) -> Vec<Statement> {
        let mut statements = Vec::new();
        while !self.rest.is_empty() {
            let declarator = self.take_before(&[","]);
            self.take(1);
            let Some(at) = declarator.iter().position(|token| token.kind == Kind::Word) else { continue };
            let value = declarator[at + 1..].split_first().filter(|(sign, _)| sign.is("=")).map(|(_, value)| value);
            let (name, variable) = (&declarator[at], self.host.out.variable(&declarator[at].text));
            if is_static {
                self.host.first_values.extend(value.map(|value| (name.written, value.to_vec())));
            } else {
                self.host.locals.insert(variable);
                let value = self.expression_of(value.unwrap_or_default());
                statements.push(Statement::Do(Expr::Assign(variable, value.into())));
            }
        }
        statements
    }
}
