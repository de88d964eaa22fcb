//! Divides the tokens of an ANTLR file into statements and rules.

use gramlens_grammar::source::Problem;
use gramlens_grammar::{Code, Span};

use super::lexer::{self, Kind, Token};
use super::refusal::syntax_error;
use super::tree::{NamedAction, RawRule};
use super::{body, head, lists, unexpected};
use crate::text::cited;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GrammarKind {
    Combined,
    Parser,
    Lexer,
}

/// `tokens { }` or `channels { }`.
pub struct NameList<'a> {
    pub span: Span,
    pub names: Vec<Token<'a>>,
}

#[derive(Default)]
pub struct Outline<'a> {
    /// From the `grammar` statement.
    pub header: Option<(GrammarKind, Token<'a>)>,
    pub rules: Vec<RawRule<'a>>,
    pub vocabulary: Option<Token<'a>>,
    pub language: Option<Token<'a>>,
    pub ignores_case: bool,
    /// Its lexer inherits from a class of the author's.
    pub has_superclass: bool,
    pub imports: Vec<Token<'a>>,
    pub token_lists: Vec<NameList<'a>>,
    pub channel_lists: Vec<NameList<'a>>,
    pub actions: Vec<NamedAction<'a>>,
    /// The name in each `mode` statement.
    pub modes: Vec<Token<'a>>,
    /// The first token and the span of everything that is not a rule.
    pub statements: Vec<(Token<'a>, Span)>,
    pub comments: Vec<Span>,
    pub problems: Vec<Problem>,
}

impl<'a> Outline<'a> {
    pub fn of(text: &'a str, base: u32) -> Self {
        let scan = lexer::scan(text, base as usize);
        let mut outline = Self { comments: scan.comments, ..Self::default() };
        let mut rest = &scan.tokens[..];
        while let Some(first) = rest.first() {
            let length = outline.rule(rest).or_else(|| outline.statement(rest)).unwrap_or_else(|| {
                let length = next_rule(rest, 1);
                let is_last_comment = length == rest.len() && first.text.starts_with("/*");
                outline.problems.push(match is_last_comment {
                    true => unexpected::warning(
                        first.span,
                        "this comment is never closed, so it runs to the end of the file",
                    ),
                    false => unexpected::error(first),
                });
                length
            });
            rest = &rest[length..];
        }
        // Beside a syntax error, a slip is more likely a piece of that mistake.
        if outline.problems.iter().all(|problem| problem.code != Code::SyntaxError) {
            outline.problems.extend(scan.slips.into_iter().map(|(slip, span)| unexpected::slip(slip, span)));
        }
        outline
    }

    pub fn kind(&self) -> Option<GrammarKind> {
        self.header.map(|(kind, _)| kind)
    }

    /// Takes the statement that begins the tokens, and returns its length.
    fn statement(&mut self, tokens: &[Token<'a>]) -> Option<usize> {
        let word = |at: usize| tokens.get(at).filter(|token| token.kind == Kind::Word).copied();
        let block = |at: usize| tokens.get(at).filter(|token| token.kind == Kind::Braces).copied();
        let length = match tokens[0].text {
            "grammar" => self.header(GrammarKind::Combined, tokens, 0)?,
            "parser" => self.header(GrammarKind::Parser, tokens, 1)?,
            "lexer" => self.header(GrammarKind::Lexer, tokens, 1)?,
            "options" => self.options(block(1)?),
            "tokens" | "channels" => self.name_list(tokens[0], block(1)?),
            "import" => self.import(tokens),
            "mode" => {
                self.modes.push(word(1)?);
                self.terminated(tokens, 2)
            }
            "@" => {
                let (scope, at) = if tokens.get(2)?.is("::") { (Some(word(1)?.text), 3) } else { (None, 1) };
                self.actions.push(NamedAction { scope, name: word(at)?, code: block(at + 1)? });
                at + 2
            }
            _ => return None,
        };
        self.statements.push((tokens[0], tokens[0].span.join(tokens[length - 1].span)));
        Some(length)
    }

    /// The length of a statement with the `;` that must follow it.
    fn terminated(&mut self, tokens: &[Token<'a>], length: usize) -> usize {
        if tokens.get(length).is_some_and(|token| token.is(";")) {
            return length + 1;
        }
        self.problems.push(syntax_error(tokens[length - 1].span, "a `;` is missing after this"));
        length
    }

    fn header(&mut self, kind: GrammarKind, tokens: &[Token<'a>], keyword: usize) -> Option<usize> {
        let name = *tokens.get(keyword + 1).filter(|name| name.kind == Kind::Word && tokens[keyword].is("grammar"))?;
        if !self.rules.is_empty() || !self.statements.is_empty() {
            let message = "the `grammar` declaration must come first in the file, and only once";
            self.problems.push(syntax_error(tokens[keyword].span, message));
        }
        self.header.get_or_insert((kind, name));
        Some(self.terminated(tokens, keyword + 2))
    }

    fn options(&mut self, block: Token<'a>) -> usize {
        let inside = block.inside();
        let value =
            |name| inside.tokens.windows(3).rfind(|option| option[0].is(name) && option[1].is("=")).map(|it| it[2]);
        self.vocabulary = value("tokenVocab").filter(|value| value.kind != Kind::Mark).or(self.vocabulary);
        self.language = value("language").filter(|value| value.kind != Kind::Mark).or(self.language);
        self.ignores_case |= value("caseInsensitive").is_some_and(|value| value.is("true"));
        self.has_superclass |= value("superClass").is_some() && self.kind() == Some(GrammarKind::Lexer);
        self.problems.extend(lists::options_error(&inside.tokens));
        self.comments.extend(inside.comments);
        2
    }

    fn name_list(&mut self, keyword: Token<'a>, block: Token<'a>) -> usize {
        let inside = block.inside();
        self.problems.extend(lists::names_error(&keyword, &inside.tokens));
        let names = inside.tokens.into_iter().filter(|token| token.kind == Kind::Word).collect();
        let lists = if keyword.is("tokens") { &mut self.token_lists } else { &mut self.channel_lists };
        lists.push(NameList { span: keyword.span.join(block.span), names });
        self.comments.extend(inside.comments);
        2
    }

    /// `import A, Label = B;`.
    fn import(&mut self, tokens: &[Token<'a>]) -> usize {
        let mut at = 1;
        while let Some(&name) = tokens.get(at).filter(|token| token.kind == Kind::Word) {
            let next = tokens.get(at + 1).map_or("", |next| next.text);
            self.imports.extend((next != "=").then_some(name));
            if !matches!(next, "," | "=") {
                return self.terminated(tokens, at + 1);
            }
            at += 2;
        }
        self.problems.push(syntax_error(tokens[at - 1].span, "expected the name of a grammar after this"));
        at + usize::from(tokens.get(at).is_some_and(|token| token.is(";")))
    }

    /// Takes the rule that begins the tokens, and returns its length.
    fn rule(&mut self, tokens: &[Token<'a>]) -> Option<usize> {
        let head::Found { head, length, error } = head::read(tokens)?;
        let is_end = |&at: &usize| tokens[at].is(";") || tokens[at].begins_line && head::read(&tokens[at..]).is_some();
        let body_end = (length..tokens.len()).find(is_end).unwrap_or(tokens.len());
        let body = &tokens[length..body_end];
        let is_terminated = tokens.get(body_end).is_some_and(|token| token.is(";"));
        let (alternatives, body_error) = body::read(&head, body, is_terminated);
        let mut error = error.or(head.options.iter().find_map(|it| lists::options_error(&it.inside().tokens)));
        error = error.or(body_error);

        let (mut end, mut handlers, mut is_closed) = (body_end + usize::from(is_terminated), Vec::new(), false);
        while let Some(length) = handler_length(&tokens[end..]) {
            let keyword = tokens[end];
            if is_closed || head.name.names_token() {
                let before = if is_closed {
                    "`finally`".to_owned()
                } else {
                    format!("the lexer rule {}", cited(head.name.text))
                };
                error.get_or_insert(syntax_error(keyword.span, format!("`{}` cannot follow {before}", keyword.text)));
            }
            (end, is_closed) = (end + length, keyword.is("finally"));
            handlers.push(tokens[end - 1]);
        }
        self.problems.extend(error);
        let (span, mode) = (tokens[0].span.join(tokens[end - 1].span), self.modes.last().map(|mode| mode.text));
        self.rules.push(RawRule { head, alternatives, handlers, span, mode });
        // What follows an unclosed action is its code.
        Some(if body.iter().any(|token| token.kind == Kind::Unclosed) { next_rule(tokens, end) } else { end })
    }
}

fn next_rule(tokens: &[Token<'_>], from: usize) -> usize {
    let begins =
        |&at: &usize| (tokens[at].begins_line || tokens[at - 1].is(";")) && head::read(&tokens[at..]).is_some();
    (from..tokens.len()).find(begins).unwrap_or(tokens.len())
}

fn handler_length(tokens: &[Token<'_>]) -> Option<usize> {
    match tokens {
        [keyword, what, block, ..]
            if keyword.is("catch") && what.kind == Kind::Brackets && block.kind == Kind::Braces =>
        {
            Some(3)
        }
        [keyword, block, ..] if keyword.is("finally") && block.kind == Kind::Braces => Some(2),
        _ => None,
    }
}
