//! Expressions. What cannot be read has no known value.

use gramlens_grammar::lexer::{Builtin, Expr, Operator};

use super::calls;
use super::statements::Parser;
use super::tokens::{Kind, Token, length_before};

/// From the lowest precedence. Those of the bits and of multiplication give no known value, so their order is no matter.
const LEVELS: [&[&str]; 6] =
    [&["||"], &["&&"], &["==", "!="], &["<", ">", "<=", ">="], &["+", "-"], &["*", "/", "%", "&", "|", "^", "<<"]];

fn binary(sign: &str, left: Expr, right: Expr) -> Expr {
    match sign {
        "||" => Expr::binary(Operator::Or, left, right),
        "&&" => Expr::binary(Operator::And, left, right),
        "==" => Expr::binary(Operator::Equal, left, right),
        "<" => Expr::binary(Operator::Less, left, right),
        ">" => Expr::binary(Operator::Less, right, left),
        "!=" => binary("==", left, right).negated(),
        "<=" => binary(">", left, right).negated(),
        ">=" => binary("<", left, right).negated(),
        "+" => Expr::binary(Operator::Add, left, right),
        "-" => Expr::binary(Operator::Subtract, left, right),
        // A mask that keeps a byte.
        "&" if right == Expr::Integer(0xff) => left,
        _ => Expr::Builtin(Builtin::Host, vec![left, right]),
    }
}

fn integer(text: &str) -> Option<i64> {
    let digits = text.trim_end_matches(['u', 'U', 'l', 'L']);
    match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
        Some(digits) => i64::from_str_radix(digits, 16).ok(),
        None => i64::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }).ok(),
    }
}

/// A value, and the path of names that leads to it, such as `state->depth`.
type Operand = (Expr, Option<String>);

impl<'p, 'a> Parser<'p, '_, 'a> {
    pub fn expression_of(&mut self, tokens: &'p [Token<'a>]) -> Expr {
        self.within(tokens, Self::whole_expression)
    }

    pub fn whole_expression(&mut self) -> Expr {
        let tokens = self.rest;
        let unread = || if calls::may_matter(tokens) { Builtin::Unfollowed.into() } else { Expr::Unknown };
        self.expression().filter(|_| self.rest.is_empty()).unwrap_or_else(unread)
    }

    pub fn expression(&mut self) -> Option<Expr> {
        let mut value = self.assignment()?;
        while self.eat(",") {
            self.deeper()?;
            value = Expr::binary(Operator::Then, value, self.assignment()?);
        }
        Some(value)
    }

    fn assign(&mut self, path: Option<String>, value: Expr) -> Expr {
        let Some(path) = path else { return Expr::Builtin(Builtin::Host, vec![value]) };
        let variable = self.host.out.variable(&path);
        self.host.assigned.insert(variable, path);
        Expr::Assign(variable, value.into())
    }

    fn assignment(&mut self) -> Option<Expr> {
        self.deeper()?;
        let (left, path) = self.operators(0)?;
        if self.eat("?") {
            let (then, otherwise) = (self.expression()?, self.eat(":").then(|| self.assignment())??);
            return Some(Expr::Conditional(Box::new([left, then, otherwise])));
        }
        let Some(sign) = ["=", "+=", "-=", "*=", "/=", "|=", "&="].into_iter().find(|sign| self.eat(sign)) else {
            return Some(left);
        };
        let right = self.assignment()?;
        Some(self.assign(path, if sign == "=" { right } else { binary(&sign[..1], left, right) }))
    }

    fn operators(&mut self, lowest: usize) -> Option<Operand> {
        let mut left = self.unary()?;
        let level_of = |token: &Token<'_>| LEVELS.iter().position(|signs| signs.contains(&&*token.text));
        while let Some(level) = self.rest.first().and_then(level_of).filter(|&level| level >= lowest) {
            self.deeper()?;
            let sign = &self.take(1)[0].text;
            left = (binary(sign, left.0, self.operators(level + 1)?.0), None);
        }
        Some(left)
    }

    /// The number of tokens in the `(type)` here.
    fn cast_length(&self) -> Option<usize> {
        let inside = self.rest.split_first().filter(|(first, _)| first.is("("))?.1;
        let length = inside.iter().take_while(|it| it.kind == Kind::Word || it.is("*") || it.is("::")).count();
        let [close, next, ..] = &inside[length..] else { return None };
        let is_type = matches!(&*inside[..length].last()?.text, "*" | "char" | "int" | "unsigned" | "long");
        let is_product = inside[..length].windows(2).any(|pair| pair[0].is("*") && pair[1].kind == Kind::Word);
        let begins_operand = next.kind != Kind::Sign || next.is("(") || is_type;
        (close.is(")") && begins_operand && !is_product).then_some(length + 2)
    }

    fn unary(&mut self) -> Option<Operand> {
        while let Some(length) = self.cast_length() {
            self.take(length);
        }
        let Some(sign) = ["!", "-", "+", "*", "&", "~", "++", "--", "sizeof"].into_iter().find(|sign| self.eat(sign))
        else {
            return self.postfix();
        };
        self.deeper()?;
        let (value, path) = self.unary()?;
        let value = match sign {
            "!" => value.negated(),
            "+" => value,
            "-" => binary("-", Expr::Integer(0), value),
            "*" => Expr::binary(Operator::Index, value, Expr::Integer(0)),
            "++" | "--" => self.assign(path, binary(&sign[..1], value, Expr::Integer(1))),
            "&" => match value {
                Expr::Binary(Operator::Index, operands) => Expr::Binary(Operator::Add, operands),
                // Whoever gets its address may change it.
                _ => self.assign(path, Expr::Unknown),
            },
            _ => Expr::Unknown,
        };
        Some((value, None))
    }

    fn postfix(&mut self) -> Option<Operand> {
        let (mut value, mut path) = self.primary()?;
        loop {
            if let Some(index) = self.bracketed("[") {
                (value, path) = (Expr::binary(Operator::Index, value, self.expression_of(index)), None);
            } else if self.eat(".") || self.eat("->") {
                let member = self.take(1).first()?;
                (value, path) = match self.call_arguments() {
                    Some(arguments) => (self.method(value, &member.text, arguments), None),
                    None => (Expr::Builtin(Builtin::Host, vec![value]), None),
                };
            } else if let Some((sign, back)) = [("++", "-"), ("--", "+")].into_iter().find(|(sign, _)| self.eat(sign)) {
                let changed = self.assign(path.take(), binary(&sign[..1], value, Expr::Integer(1)));
                value = binary(back, changed, Expr::Integer(1));
            } else {
                return Some((value, path));
            }
            self.deeper()?;
        }
    }

    /// Those of a call, after any `<T>`.
    pub fn call_arguments(&mut self) -> Option<Vec<Expr>> {
        let template = self.is_at("<").then(|| Self::template_length(self.rest)).flatten().unwrap_or(0);
        self.rest.get(template).filter(|token| token.is("("))?;
        self.take(template + 1);
        let (arguments, length) = super::tokens::arguments(self.rest);
        self.take(length);
        Some(arguments.into_iter().map(|argument| self.expression_of(argument)).collect())
    }

    fn primary(&mut self) -> Option<Operand> {
        if let Some(inside) = self.bracketed("(") {
            // `(state->depth)++` needs the path.
            let is_path = inside.iter().all(|it| it.kind == Kind::Word || it.is("->") || it.is("."));
            return if is_path { self.within(inside, Self::postfix) } else { Some((self.expression_of(inside), None)) };
        } else if let Some(inside) = self.bracketed("{") {
            let first = &inside[..length_before(inside, &[","])];
            return Some((self.expression_of(first), None));
        }
        let is_new = self.eat("new");
        self.eat("::");
        let token = self.rest.first()?;
        let value = match token.kind {
            Kind::Word => return self.named(is_new),
            Kind::Number => integer(&token.text).map_or(Expr::Unknown, Expr::Integer),
            Kind::Character => token.unquoted().first().map_or(Expr::Unknown, |&byte| Expr::Integer(byte.into())),
            Kind::String => Expr::Text(token.unquoted().into()),
            Kind::Sign | Kind::Directive => return None,
        };
        self.take(1);
        Some((value, None))
    }

    /// A path of names, and the call of it.
    fn named(&mut self, is_new: bool) -> Option<Operand> {
        let is_link = |pair: &&[Token<'_>]| matches!(pair, [sign, word] if word.kind == Kind::Word && ["::", ".", "->"].contains(&&*sign.text));
        let path = self.take(1 + 2 * self.rest[1..].chunks(2).take_while(is_link).count());
        let text = |path: &[Token<'_>]| path.iter().map(|token| &*token.text).collect::<String>();
        let (last, is_member) = (path.last()?, path.iter().any(|token| token.is("->")));
        let mode = self.host.out.mode(&last.text).filter(|_| path.len() == 1);
        let span = self.host.out.span(last.written);
        let token = (mode.is_none() && !is_member).then(|| self.host.out.mention(&last.text, span)).flatten();
        let arguments = self.call_arguments();
        let value = match (token, mode, arguments) {
            (Some(token), ..) => Expr::Token(token),
            (_, Some(mode), _) => Expr::Integer(mode as i64),
            _ if self.host.out.is_end(last.text.trim_start_matches("make_")) => Expr::Integer(0),
            (.., Some(arguments)) if path.len() > 2 && !path[path.len() - 2].is("::") && !is_new => {
                let receiver = Expr::Variable(self.host.out.variable(&text(&path[..path.len() - 2])));
                self.method(receiver, &last.text, arguments)
            }
            (.., Some(arguments)) => self.call(last, arguments, is_new),
            _ => match calls::value(&last.text) {
                Some(value) => value,
                None if !is_member && self.is_undefined_constant(&last.text) => {
                    Expr::Constant(last.text.as_ref().into(), span)
                }
                None => return Some((Expr::Variable(self.host.out.variable(&text(path))), Some(text(path)))),
            },
        };
        Some((value, None))
    }

    fn is_undefined_constant(&self, name: &str) -> bool {
        name.starts_with(char::is_uppercase)
            && !name.contains(char::is_lowercase)
            && !self.host.declared.contains(name)
            && !self.host.out.has_variable(name)
    }
}
