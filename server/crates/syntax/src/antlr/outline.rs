//! Divides the tokens of an ANTLR file into statements and rules.

use gramlens_grammar::Span;

use super::lexer::{self, Kind, Token};
use crate::text::cited;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GrammarKind {
    Combined,
    Parser,
    Lexer,
}

pub struct RawRule<'a> {
    pub name: Token<'a>,
    pub is_fragment: bool,
    pub colon: Span,
    pub body: Vec<Token<'a>>,
    pub span: Span,
    pub is_terminated: bool,
    /// Its `@init`, `@after`, `catch` and `finally` blocks.
    pub code: Vec<Token<'a>>,
}

#[derive(Default)]
pub struct Outline<'a> {
    /// `None` without a `grammar` statement.
    pub kind: Option<GrammarKind>,
    pub rules: Vec<RawRule<'a>>,
    pub vocabulary: Option<Token<'a>>,
    pub imports: Vec<Token<'a>>,
    /// Each `tokens` block with its names.
    pub token_blocks: Vec<(Span, Vec<Token<'a>>)>,
    pub modes: Vec<Span>,
    /// All other statements.
    pub statements: Vec<Span>,
    pub code_blocks: Vec<Span>,
    pub comments: Vec<Span>,
    pub errors: Vec<(Span, String)>,
}

impl<'a> Outline<'a> {
    pub fn of(text: &'a str, base: u32) -> Self {
        let scan = lexer::scan(text, base as usize);
        let mut outline = Self { comments: scan.comments, ..Self::default() };
        let mut rest = &scan.tokens[..];
        while let Some(first) = rest.first() {
            let length = outline.rule(rest).or_else(|| outline.statement(rest)).unwrap_or_else(|| {
                outline.errors.push((first.span, error_message(first)));
                next_rule(rest, 1)
            });
            rest = &rest[length..];
        }
        outline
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
            "channels" => block(1).map(|_| 2)?,
            "tokens" => return Some(self.token_block(tokens[0], block(1)?)),
            "import" => self.import(tokens),
            "mode" => {
                self.modes.push(tokens[0].span.join(word(1)?.span));
                self.terminated(tokens, 2)
            }
            "@" => {
                let at = if tokens.get(2)?.is("::") { 4 } else { 2 };
                self.code_blocks.push(block(at)?.span);
                at + 1
            }
            _ => return None,
        };
        self.statements.push(tokens[0].span.join(tokens[length - 1].span));
        Some(length)
    }

    /// The length of a statement with the `;` that must follow it.
    fn terminated(&mut self, tokens: &[Token<'a>], length: usize) -> usize {
        if tokens.get(length).is_some_and(|token| token.is(";")) {
            return length + 1;
        }
        self.errors.push((tokens[length - 1].span, "a `;` is missing after this".to_owned()));
        length
    }

    fn header(&mut self, kind: GrammarKind, tokens: &[Token<'a>], keyword: usize) -> Option<usize> {
        if !tokens.get(keyword)?.is("grammar") || tokens.get(keyword + 1)?.kind != Kind::Word {
            return None;
        }
        self.kind = Some(kind);
        Some(self.terminated(tokens, keyword + 2))
    }

    fn options(&mut self, block: Token<'a>) -> usize {
        let inside = block.inside();
        let named = inside.tokens.windows(3).find(|option| option[0].is("tokenVocab") && option[1].is("="));
        self.vocabulary = named.map(|option| option[2]).or(self.vocabulary);
        self.comments.extend(inside.comments);
        2
    }

    fn token_block(&mut self, keyword: Token<'a>, block: Token<'a>) -> usize {
        let inside = block.inside();
        if let Some(other) = inside.tokens.iter().find(|token| token.kind != Kind::Word && !token.is(",")) {
            self.errors.push((other.span, "`tokens` holds only names, separated by commas".to_owned()));
        }
        let names = inside.tokens.into_iter().filter(Token::names_token).collect();
        self.token_blocks.push((keyword.span.join(block.span), names));
        self.comments.extend(inside.comments);
        2
    }

    /// `import A, Label = B;`.
    fn import(&mut self, tokens: &[Token<'a>]) -> usize {
        let mut at = 1;
        while let Some(&name) = tokens.get(at).filter(|token| token.kind == Kind::Word) {
            let next = tokens.get(at + 1).map_or("", |next| next.text);
            self.imports.extend((next != "=").then_some(name));
            at += 1;
            if !matches!(next, "," | "=") {
                break;
            }
            at += 1;
        }
        self.terminated(tokens, at)
    }

    /// Takes the rule that begins the tokens, and returns its length.
    fn rule(&mut self, tokens: &[Token<'a>]) -> Option<usize> {
        let (name, colon) = head(tokens)?;
        let is_end = |&at: &usize| tokens[at].is(";") || tokens[at].begins_line && head(&tokens[at..]).is_some();
        let body_end = (colon + 1..tokens.len()).find(is_end).unwrap_or(tokens.len());
        let body = &tokens[colon + 1..body_end];
        let is_terminated = tokens.get(body_end).is_some_and(|token| token.is(";"));
        let mut end = body_end + usize::from(is_terminated);
        while let Some(length) = handler_length(&tokens[end..]) {
            end += length;
        }
        let around = tokens[name..colon].iter().chain(&tokens[body_end..end]);
        self.rules.push(RawRule {
            name: tokens[name],
            is_fragment: tokens[..name].iter().any(|token| token.is("fragment")),
            colon: tokens[colon].span,
            body: body.to_vec(),
            span: tokens[0].span.join(tokens[end - 1].span),
            is_terminated,
            code: around.filter(|token| token.kind == Kind::Braces).copied().collect(),
        });
        // What follows an unclosed action is its code.
        Some(if body.iter().any(|token| token.kind == Kind::Unclosed) { next_rule(tokens, end) } else { end })
    }
}

fn next_rule(tokens: &[Token<'_>], from: usize) -> usize {
    let begins = |&at: &usize| (tokens[at].begins_line || tokens[at - 1].is(";")) && head(&tokens[at..]).is_some();
    (from..tokens.len()).find(begins).unwrap_or(tokens.len())
}

/// The places of the name and the colon, if a rule begins here.
fn head(tokens: &[Token<'_>]) -> Option<(usize, usize)> {
    const LONGEST_HEAD: usize = 64;
    let is_modifier = |token: &&Token<'_>| matches!(token.text, "fragment" | "public" | "private" | "protected");
    let modifiers = tokens.iter().take(2).take_while(is_modifier).count();
    // A rule may itself be called `public`.
    let name = if modifiers > 0 && tokens.get(modifiers)?.kind != Kind::Word { modifiers - 1 } else { modifiers };
    tokens.get(name).filter(|token| token.kind == Kind::Word && token.text.starts_with(char::is_alphabetic))?;
    let mut at = name + 1;
    while at < LONGEST_HEAD {
        at += match &tokens[at..] {
            [colon, ..] if colon.is(":") => return Some((name, at)),
            [arguments, ..] if arguments.kind == Kind::Brackets && at == name + 1 => 1,
            [keyword, block, ..] if matches!(keyword.text, "returns" | "locals") && block.kind == Kind::Brackets => 2,
            [keyword, block, ..] if keyword.is("options") && block.kind == Kind::Braces => 2,
            [keyword, name, ..]
                if (keyword.is("throws") || keyword.is(",") || keyword.is(".") && at > 2)
                    && name.kind == Kind::Word =>
            {
                2
            }
            [sign, _, block, ..] if sign.is("@") && block.kind == Kind::Braces => 3,
            _ => return None,
        };
    }
    None
}

fn handler_length(tokens: &[Token<'_>]) -> Option<usize> {
    match tokens {
        [keyword, _, block, ..] if keyword.is("catch") && block.kind == Kind::Braces => Some(3),
        [keyword, block, ..] if keyword.is("finally") && block.kind == Kind::Braces => Some(2),
        _ => None,
    }
}

pub fn error_message(token: &Token<'_>) -> String {
    match (token.kind, token.text.as_bytes()[0]) {
        (Kind::Unclosed, b'\'') => "this quote is not closed on its line".to_owned(),
        (Kind::Unclosed, b'/') => "this comment is never closed with `*/`".to_owned(),
        (Kind::Unclosed, b'[') => "this `[` is never closed with `]`".to_owned(),
        (Kind::Unclosed, _) => "this `{` is never closed with `}`".to_owned(),
        (Kind::Word, _) if matches!(token.text, "options" | "tokens" | "channels") => {
            format!("expected `{{ }}` after `{}`", token.text)
        }
        (Kind::Word, _) => format!("expected `:` after {}", cited(token.text)),
        (_, b'"') => "ANTLR writes its literals in single quotes".to_owned(),
        (_, b')') => "this `)` has no matching opening bracket".to_owned(),
        (_, b':') => {
            "a rule has only one `:`\nhelp: if a new rule begins here, end the one before it with `;`".to_owned()
        }
        (_, b'^' | b'!') => {
            format!(
                "ANTLR 4 has no `{}` operator\nnote: it builds trees in ANTLR 3, which gramlens does not read",
                token.text
            )
        }
        _ if token.is("..") => "`..` is allowed only between two literals in a lexer rule".to_owned(),
        _ => format!("{} is not allowed here", cited(token.text)),
    }
}
