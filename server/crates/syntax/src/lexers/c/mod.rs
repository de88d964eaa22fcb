//! Actions in C, C++ and Java, with the macros and functions that their file defines.

mod calls;
mod expressions;
mod macros;
mod statements;
mod tokens;

use gramlens_grammar::lexer::{Builtin, Expr, Function, Statement};
use rustc_hash::{FxHashMap, FxHashSet};

use self::macros::Macros;
use self::statements::Parser;
use self::tokens::{Kind, Token};
pub(super) use self::tokens::{length_of_block, length_to_line_end, returns};
use super::reading::Reading;

struct Definition<'a> {
    parameters: Vec<String>,
    body: Vec<Token<'a>>,
    /// Its index in the lexer, once something calls it.
    index: Option<usize>,
}

pub(super) struct Host<'o, 'a> {
    out: &'o mut Reading<'a>,
    macros: Macros<'a>,
    /// By name and number of parameters.
    functions: FxHashMap<(String, usize), Definition<'a>>,
    /// The functions that are called and not yet read.
    pending: Vec<(String, usize)>,
    /// The words outside the functions, which the file so declares.
    declared: FxHashSet<&'a str>,
    /// The tokens of the value in each `name = value;` outside the functions.
    first_values: FxHashMap<&'a str, Vec<Token<'a>>>,
    /// The variables that some code sets, and that outlive an action.
    assigned: FxHashMap<usize, String>,
    locals: FxHashSet<usize>,
}

impl<'o, 'a> Host<'o, 'a> {
    /// `code` is all that is not an action.
    pub fn new(out: &'o mut Reading<'a>, code: &[&'a str]) -> Self {
        let (macros, functions, pending, declared, first_values, assigned, locals) = Default::default();
        let mut host = Self { out, macros, functions, pending, declared, first_values, assigned, locals };
        let tokens = Vec::from_iter(code.iter().flat_map(|code| host.tokens(code)));
        host.find_definitions(&tokens);
        host
    }

    /// Also records the tokens that the code names, and the texts that it pairs with them.
    fn tokens(&mut self, code: &'a str) -> Vec<Token<'a>> {
        let out = &mut *self.out;
        self.macros.tokens(code, &mut |tokens| {
            for (index, word) in tokens.iter().enumerate().filter(|(_, token)| token.kind == Kind::Word) {
                let mut before = tokens[..index].iter().rev().take(12).peekable();
                let mut is_qualified = false;
                while before.next_if(|it| it.is(".") || it.is("::")).is_some() {
                    is_qualified = before.next().is_some();
                }
                let is_mode = !is_qualified && out.mode(word.written).is_some();
                let Some(token) = (!is_mode).then(|| out.mention(word.written, out.span(word.written))).flatten()
                else {
                    continue;
                };
                let text =
                    before.next().filter(|it| it.is(",")).and(before.next()).filter(|it| it.kind == Kind::String);
                out.lexer.keywords.extend(text.map(|text| (String::from_utf8_lossy(&text.unquoted()).into(), token)));
            }
        })
    }

    fn find_definitions(&mut self, mut rest: &[Token<'a>]) {
        while let Some((name, after)) = rest.split_first() {
            rest = after;
            match (name.kind, after.split_first()) {
                (Kind::Word, Some((sign, inside))) if sign.is("(") => {
                    let (parameters, length) = tokens::arguments(inside);
                    let suffixes = inside[length..].iter().take_while(|it| it.kind == Kind::Word || it.is(".")).count();
                    rest = &inside[length..];
                    if let Some((_, body)) = rest[suffixes..].split_first().filter(|(brace, _)| brace.is("{")) {
                        let body = &body[..tokens::length_before(body, &[])];
                        rest = &rest[suffixes + 1 + body.len()..];
                        let names = parameters.iter().filter_map(|it| it.iter().rfind(|it| it.kind == Kind::Word));
                        let parameters =
                            Vec::from_iter(names.filter(|it| !it.is("void")).map(|it| it.text.to_string()));
                        let key = (name.written.to_owned(), parameters.len());
                        self.functions.insert(key, Definition { parameters, body: body.to_vec(), index: None });
                    }
                }
                (Kind::Word, next) => {
                    self.declared.insert(name.written);
                    if let Some((_, [value, end, ..])) = next.filter(|(sign, _)| sign.is("="))
                        && (end.is(";") || end.is(","))
                    {
                        self.first_values.insert(name.written, vec![value.clone()]);
                    }
                }
                _ => {}
            }
        }
    }

    /// The index of the function that a call means, if the file defines it.
    fn function(&mut self, name: &str, arguments: usize) -> Option<usize> {
        let key = (name.to_owned(), arguments);
        let index = self.functions.get_mut(&key)?.index.get_or_insert_with(|| {
            self.pending.push(key);
            self.out.lexer.functions.push(Function::default());
            self.out.lexer.functions.len() - 1
        });
        Some(*index)
    }

    fn statements(&mut self, tokens: &[Token<'a>]) -> Vec<Statement> {
        let is_kept = |word: &str| calls::is_known(word) || self.out.token(word).is_some();
        match self.macros.expand(tokens, &is_kept) {
            Some(expanded) => Parser::new(self, &expanded).all_statements(),
            None => vec![Statement::call(Builtin::Unfollowed, [])],
        }
    }

    pub fn action(&mut self, code: &'a str) -> Vec<Statement> {
        let tokens = self.tokens(code);
        let mut statements = self.statements(&tokens);
        let returns = Statement::all(&statements).any(|it| matches!(it, Statement::Return(_)));
        // A parser that is pushed its tokens, as Lemon's is, gets them as arguments.
        let passed = statements.iter().rev().filter(|_| !returns).find_map(calls::passed_token).cloned();
        statements.extend(passed.map(Statement::Return));
        statements
    }

    /// Reads the functions that the actions call, and gives the variables their first values.
    pub fn finish(mut self) {
        while let Some(Definition { parameters, body, index: Some(index) }) = self.pending.pop().and_then(|key| {
            let definition = self.functions.get_mut(&key)?;
            Some(Definition {
                parameters: definition.parameters.clone(),
                body: std::mem::take(&mut definition.body),
                ..*definition
            })
        }) {
            let parameters = Vec::from_iter(parameters.iter().map(|name| self.out.variable(name)));
            self.locals.extend(&parameters);
            self.out.lexer.functions[index] = Function { parameters, body: self.statements(&body) };
        }
        for (variable, path) in std::mem::take(&mut self.assigned) {
            let name = path.rsplit(['>', '.']).next().unwrap_or_default();
            if self.locals.contains(&variable) {
                continue;
            }
            let written = self.first_values.get(name).cloned();
            let value = written.map_or(Expr::Integer(0), |tokens| Parser::new(&mut self, &tokens).whole_expression());
            // The parser may set it at any time, which here is as good as never knowing it.
            let is_known = !self.out.is_shared(name) || name != path;
            self.out.lexer.variables[variable] = if is_known { value } else { Expr::Unknown };
        }
    }
}
