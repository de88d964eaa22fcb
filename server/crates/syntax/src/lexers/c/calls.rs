//! The names that Flex, JFlex and the standard libraries define.

use gramlens_grammar::lexer::{Builtin, Expr, Operator, Statement};

use super::statements::Parser;
use super::tokens::{self, Kind, Token};

/// Each with the number of arguments that count; a reentrant scanner passes one more.
const FUNCTIONS: [(&str, Builtin, usize); 24] = [
    ("BEGIN", Builtin::Begin, 1),
    ("yybegin", Builtin::Begin, 1),
    ("yy_push_state", Builtin::Push, 1),
    ("yy_pop_state", Builtin::Pop, 0),
    ("yy_top_state", Builtin::TopMode, 0),
    ("yystate", Builtin::Mode, 0),
    ("yyless", Builtin::Keep, 1),
    ("yymore", Builtin::More, 0),
    ("input", Builtin::Input, 0),
    ("yyinput", Builtin::Input, 0),
    ("unput", Builtin::Unput, 1),
    ("yyunput", Builtin::Unput, 1),
    ("yytext", Builtin::Text, 0),
    ("YYText", Builtin::Text, 0),
    ("yyget_text", Builtin::Text, 0),
    ("strlen", Builtin::Length, 1),
    ("strcmp", Builtin::Compare, 2),
    ("strcasecmp", Builtin::CompareIgnoringCase, 2),
    ("stricmp", Builtin::CompareIgnoringCase, 2),
    ("strchr", Builtin::Find, 2),
    ("strstr", Builtin::Find, 2),
    ("yy_switch_to_buffer", Builtin::Unfollowed, 0),
    ("yypush_buffer_state", Builtin::Unfollowed, 0),
    ("yypushStream", Builtin::Unfollowed, 0),
];

const FAILURES: [&str; 9] = ["error", "fatal", "abort", "exit", "panic", "unreachable", "ereport", "elog", "die"];

fn is_failure(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    FAILURES.contains(&&*name) || ["error", "fatal"].iter().any(|word| name.ends_with(word))
}

/// Its meaning does not depend on how the file defines it.
pub(super) fn is_known(name: &str) -> bool {
    FUNCTIONS.iter().any(|function| function.0 == name)
        || is_failure(name)
        || matches!(name, "yyextra" | "yyleng" | "yylval" | "yylloc")
}

/// Code that cannot be read may change what the lexer does.
pub(super) fn may_matter(tokens: &[Token<'_>]) -> bool {
    let has_effect = |name: &str| FUNCTIONS.iter().any(|function| function.0 == name && function.1.has_effect());
    let is_lambda = tokens.windows(2).any(|pair| pair[0].is("]") && pair[1].is("("));
    tokens.iter().any(|token| token.is("return") && !is_lambda || token.is("yypushback") || has_effect(&token.text))
}

fn matched_length() -> Expr {
    Expr::Builtin(Builtin::Length, vec![Builtin::Text.into()])
}

/// Of a name that is not called.
pub(super) fn value(name: &str) -> Option<Expr> {
    Some(match name {
        "yytext" => Builtin::Text.into(),
        "yyleng" => matched_length(),
        "YY_START" | "YYSTATE" => Builtin::Mode.into(),
        "NULL" | "nullptr" | "null" | "false" | "FALSE" | "YY_NULL" | "EOF" => Expr::Integer(0),
        "true" | "TRUE" => Expr::Integer(1),
        "YYerror" | "YYUNDEF" | "YYERRCODE" | "make_YYerror" | "make_YYUNDEF" => Builtin::Fail.into(),
        _ => return None,
    })
}

/// The token that a statement hands to a function which is defined elsewhere.
pub(super) fn passed_token(statement: &Statement) -> Option<&Expr> {
    let Statement::Do(expr) = statement else { return None };
    [expr].into_iter().chain(expr.operands()).find_map(|it| match it {
        Expr::Builtin(Builtin::Host, arguments) => arguments.iter().find(|it| matches!(it, Expr::Token(_))),
        _ => None,
    })
}

/// With the first string among these tokens as its message.
pub(super) fn failure(tokens: &[Token<'_>]) -> Statement {
    let message = tokens.iter().find(|token| token.kind == Kind::String);
    Statement::call(Builtin::Fail, message.map(|message| Expr::Text(message.unquoted().into())))
}

impl<'a> Parser<'_, '_, 'a> {
    /// A call that ends the action: of `yyterminate`, of what reports an error, or of an unseen macro for a token.
    pub fn call_statement(&mut self) -> Option<Statement> {
        let path =
            self.rest.iter().take_while(|it| it.kind == Kind::Word || ["::", ".", "->"].contains(&&*it.text)).count();
        let (name, inside) =
            (self.rest[..path].last()?, self.rest.get(path).filter(|it| it.is("(")).map(|_| &self.rest[path + 1..])?);
        let (arguments, length) = tokens::arguments(inside);
        let is_macro = !name.text.contains(char::is_lowercase) && !is_known(&name.text);
        let statement = match arguments[..] {
            _ if name.is("yyterminate") => Statement::Return(Expr::Integer(0)),
            _ if is_failure(&name.text) => failure(&inside[..length]),
            [[word]] if is_macro && self.host.out.mode(&word.text).is_none() => match self.host.out.token(&word.text) {
                Some(token) => Statement::Return(Expr::Token(token)),
                // The macro may paste a token's name together.
                None if word.kind == Kind::Word && value(&word.text).is_none() => {
                    Statement::If(Expr::Unknown, vec![Statement::Return(Expr::Unknown)], Vec::new())
                }
                None => return None,
            },
            _ => return None,
        };
        self.take(path + 1 + length);
        self.eat(";");
        Some(statement)
    }

    pub fn call(&mut self, callee: &Token<'a>, mut arguments: Vec<Expr>, is_new: bool) -> Expr {
        let name = &*callee.text;
        if let Some(&(_, builtin, count)) = FUNCTIONS.iter().find(|function| function.0 == name) {
            arguments.resize(count, Expr::Unknown);
            return Expr::Builtin(builtin, arguments);
        } else if let Some(function) = self.host.function(name, arguments.len()).filter(|_| !is_new) {
            return Expr::Call(function, arguments);
        }
        let lower = name.to_ascii_lowercase();
        let makes_token = is_new || lower.contains("symbol") || lower.contains("token") && !lower.contains("keyword");
        let is_token = |it: &Expr| matches!(it, Expr::Token(_) | Expr::Constant(..) | Expr::Binary(Operator::Index, _));
        match (name, arguments.len()) {
            ("yylength" | "YYLeng" | "yyget_leng", _) => matched_length(),
            ("yycharat", 1) => Expr::binary(Operator::Index, Builtin::Text.into(), arguments.remove(0)),
            ("yypushback", 1) => Expr::Builtin(
                Builtin::Keep,
                vec![Expr::binary(Operator::Subtract, matched_length(), arguments.remove(0))],
            ),
            (_, 1)
                if name.ends_with("_cast") || name.ends_with("strdup") || matches!(name, "int" | "char" | "string") =>
            {
                arguments.remove(0)
            }
            _ if let Some(value) = value(name) => value,
            _ if let Some(name) = name.strip_prefix("make_").filter(|name| !name.contains(char::is_lowercase)) => {
                Expr::Constant(name.into(), self.host.out.span(callee.written))
            }
            // A constructor of tokens has the kind first, or after a name for it.
            (_, 1..) if makes_token => {
                let first = arguments
                    .iter()
                    .position(|it| matches!(it, Expr::Variable(_)))
                    .filter(|_| is_new || lower.contains("symbol"));
                match arguments
                    .iter()
                    .position(is_token)
                    .or(first.map(|first| self.kind_among(&arguments).unwrap_or(first)))
                {
                    Some(at) => arguments.swap_remove(at),
                    None if matches!(arguments[0], Expr::Integer(_)) => arguments.swap_remove(0),
                    None => Expr::Builtin(Builtin::Host, arguments),
                }
            }
            _ => Expr::Builtin(Builtin::Host, arguments),
        }
    }

    /// Of the variables that are passed to a constructor of tokens, the one that is named as a kind is.
    fn kind_among(&mut self, arguments: &[Expr]) -> Option<usize> {
        let names =
            ["type", "sym", "code", "id", "kind", "token"].into_iter().filter(|name| self.host.out.has_variable(name));
        let variables =
            Vec::from_iter(Vec::from_iter(names).into_iter().map(|name| Expr::Variable(self.host.out.variable(name))));
        arguments.iter().position(|argument| variables.contains(argument))
    }

    pub fn method(&mut self, receiver: Expr, name: &str, mut arguments: Vec<Expr>) -> Expr {
        match (name, arguments.len()) {
            ("length" | "size", 0) => Expr::Builtin(Builtin::Length, vec![receiver]),
            ("c_str" | "toString", 0) => receiver,
            ("charAt", 1) => Expr::binary(Operator::Index, receiver, arguments.remove(0)),
            ("equals", 1) => Expr::Builtin(Builtin::Compare, vec![receiver, arguments.remove(0)]).negated(),
            ("equalsIgnoreCase", 1) => {
                Expr::Builtin(Builtin::CompareIgnoringCase, vec![receiver, arguments.remove(0)]).negated()
            }
            _ if name.to_ascii_lowercase().contains("symbol") || is_known(name) || name.starts_with("make_") => {
                let written = &self.host.out.text[..0];
                self.call(&Token { kind: Kind::Word, text: name.to_owned().into(), written }, arguments, false)
            }
            _ => Expr::Builtin(Builtin::Host, [vec![receiver], arguments].concat()),
        }
    }
}
