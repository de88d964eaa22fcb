//! A program as text. What differs between languages is a [`Syntax`].

use gramlens_grammar::Symbol;
use gramlens_ide::words;

use super::program::{Function, Program, Statement};

const INDENT: &str = "    ";
const WIDEST_LIST: usize = 80;

/// In each pattern, `§` stands for a name or a condition.
pub(super) struct Syntax {
    /// The whole file, with `@ALIASES@`, `@DECLARATIONS@`, `@FUNCTIONS@` and `@START@` to be filled in.
    pub template: &'static str,
    pub string: fn(&str) -> String,
    pub comment: fn(&str) -> String,
    pub alias: fn(&str, &str) -> String,
    pub rule_signature: &'static str,
    pub group_signature: &'static str,
    pub needs_declarations: bool,
    pub open_function: &'static str,
    pub between_functions: &'static str,
    pub make_node: &'static str,
    pub open_if: &'static str,
    pub open_else_if: &'static str,
    pub open_else: &'static str,
    pub open_while: &'static str,
    pub close: Option<&'static str>,
    pub terminator: &'static str,
    pub nothing: &'static str,
}

/// It would end a line, or change how the text around it is shown.
pub(super) fn is_unprintable(character: char) -> bool {
    gramlens_ide::words::is_control(character) || matches!(character, '\u{200e}' | '\u{200f}' | '\u{2028}' | '\u{2029}')
}

pub(super) fn comment_text(text: &str) -> String {
    text.chars()
        .map(|one| if is_unprintable(one) { one.escape_unicode().to_string() } else { one.to_string() })
        .collect()
}

struct Writer<'a> {
    program: &'a Program<'a>,
    syntax: &'a Syntax,
    out: String,
}

impl Writer<'_> {
    fn line(&mut self, depth: usize, text: &str) {
        let indent = INDENT.repeat(depth);
        text.lines().for_each(|line| self.out.extend([&indent, line, "\n"]));
    }

    fn statement_line(&mut self, depth: usize, text: &str) {
        self.line(depth, &format!("{text}{}", self.syntax.terminator));
    }

    fn close(&mut self, depth: usize) {
        self.syntax.close.into_iter().for_each(|close| self.line(depth, close));
    }

    fn token(&self, token: Symbol) -> String {
        if token == Symbol::END { "END".to_owned() } else { (self.syntax.string)(&self.program.words[token.index()]) }
    }

    /// As arguments, on as many lines as they need.
    fn tokens(&self, tokens: &[Symbol]) -> String {
        let (mut list, mut line_start) = (String::new(), 0);
        for token in tokens.iter().map(|&token| self.token(token)) {
            if list.len() - line_start + token.len() > WIDEST_LIST && !list.is_empty() {
                list.extend([",\n", INDENT, INDENT]);
                line_start = list.len();
            } else if !list.is_empty() {
                list += ", ";
            }
            list += &token;
        }
        list
    }

    fn guarded(&mut self, depth: usize, opening: &str, tokens: &[Symbol], body: &[Statement]) {
        self.line(depth, &opening.replace('§', &format!("at({})", self.tokens(tokens))));
        self.block(depth + 1, body);
    }

    fn block(&mut self, depth: usize, block: &[Statement]) {
        block.iter().for_each(|statement| self.statement(depth, statement));
        if block.iter().all(|statement| matches!(statement, Statement::Comment(_))) {
            self.statement_line(depth, self.syntax.nothing);
        }
    }

    fn statement(&mut self, depth: usize, statement: &Statement) {
        let syntax = self.syntax;
        match statement {
            Statement::Expect(tokens) => self.statement_line(depth, &format!("expect(node, {})", self.tokens(tokens))),
            Statement::Call(rule) => self.statement_line(depth, &format!("{}(node)", self.program.names[rule])),
            Statement::Empty => self.statement_line(depth, &format!("add(node, \"{}\")", words::EMPTY)),
            Statement::Fail => self.statement_line(depth, "fail()"),
            Statement::Comment(text) => self.line(depth, &(syntax.comment)(text)),
            Statement::While(tokens, body) => {
                self.guarded(depth, syntax.open_while, tokens, body);
                self.close(depth);
            }
            Statement::Choose(branches, otherwise) => {
                for (index, (tokens, body)) in branches.iter().enumerate() {
                    self.guarded(depth, if index == 0 { syntax.open_if } else { syntax.open_else_if }, tokens, body);
                }
                if !otherwise.is_empty() {
                    self.line(depth, syntax.open_else);
                    self.block(depth + 1, otherwise);
                }
                self.close(depth);
            }
        }
    }

    fn signature(&self, function: &Function) -> String {
        let pattern = if function.has_node { self.syntax.rule_signature } else { self.syntax.group_signature };
        pattern.replace('§', &self.program.names[&function.rule])
    }

    fn function(&mut self, function: &Function) -> String {
        let (grammar, syntax) = (self.program.grammar(), self.syntax);
        let productions = self.program.productions(function.rule).into_iter();
        match function.has_node {
            true => productions.for_each(|one| self.line(0, &(syntax.comment)(&words::production(grammar, one)))),
            false => self.line(0, &(syntax.comment)(&format!("The part {}", grammar.name(function.rule)))),
        }
        self.line(0, &(self.signature(function) + syntax.open_function));
        if function.has_node {
            self.statement_line(1, &syntax.make_node.replace('§', &(syntax.string)(grammar.name(function.rule))));
        }
        self.block(1, &function.body);
        self.close(0);
        std::mem::take(&mut self.out)
    }
}

pub(super) fn write(program: &Program<'_>, syntax: &Syntax) -> String {
    let mut writer = Writer { program, syntax, out: String::new() };
    let functions: Vec<String> = program.functions.iter().map(|function| writer.function(function)).collect();
    let declared = program.functions.iter().filter(|_| syntax.needs_declarations);
    let alias = |(text, token): &(String, Symbol)| (syntax.alias)(&(syntax.string)(text), &writer.token(*token));
    // In one pass over the template, so that no grammar text is taken for a placeholder.
    let fill = |piece| match piece {
        "ALIASES" => program.aliases.iter().map(|one| format!("{INDENT}{}\n", alias(one))).collect(),
        "DECLARATIONS" => declared.clone().map(|function| writer.signature(function) + ";\n").collect(),
        "FUNCTIONS" => functions.join(syntax.between_functions),
        "START" => program.names[&program.functions[0].rule].clone(),
        text => String::from(text),
    };
    syntax.template.split('@').map(fill).collect()
}
