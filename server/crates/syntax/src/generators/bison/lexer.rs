//! The tokens of a Bison file.

use gramlens_grammar::{Code, Severity};

use crate::generators::builder::Builder;
use crate::generators::code::{Closer, CodeScanner};
use crate::generators::cursor::{ByteSet, Cursor, WORD, indentation};
use crate::generators::parser::{Kind, Lexer, Token};
use crate::text::is_space;

pub(super) static NAME: ByteSet = ByteSet::word(b".-");

pub(super) struct BisonLexer<'t> {
    pub cursor: Cursor<'t>,
    pub code: CodeScanner,
    pub in_rules: bool,
    /// The file has `#if` lines, whose branches may declare the same thing twice.
    pub has_branches: bool,
    /// Rules take arguments, so a comma is a token.
    pub has_arguments: bool,
}

impl Lexer for BisonLexer<'_> {
    fn next_token(&mut self, out: &mut Builder<'_>) -> Token {
        loop {
            self.cursor.skip_trivia();
            match self.cursor.peek(0) {
                b',' if !self.has_arguments => self.comma(out),
                b'#' if indentation(self.cursor.text, self.cursor.at).is_some() => self.preprocessor_line(out),
                _ => break,
            }
        }
        let start = self.cursor.at;
        let mut token = Token::new(self.scan(), self.cursor.since(start));
        if token.kind == Kind::Name {
            self.look_for_colon(&mut token);
        }
        token
    }
}

impl<'t> BisonLexer<'t> {
    pub fn new(text: &'t str, has_arguments: bool) -> Self {
        Self {
            cursor: Cursor::new(text),
            code: CodeScanner::default(),
            in_rules: false,
            has_branches: false,
            has_arguments,
        }
    }

    #[cold]
    fn comma(&mut self, out: &mut Builder<'_>) {
        self.cursor.at += 1;
        if !out.recovering {
            let message = "Bison treats this comma as white space\nhelp: if it is meant as a token, write `','`";
            out.report(Code::LikelySlip, Severity::Warning, self.cursor.since(self.cursor.at - 1), message);
        }
    }

    #[cold]
    fn preprocessor_line(&mut self, out: &mut Builder<'_>) {
        let start = self.cursor.at;
        self.cursor.skip_line();
        let word = self.cursor.text[start + 1..self.cursor.at].split_whitespace().next().unwrap_or_default();
        let message = match word {
            "line" => return,
            "else" | "elif" | "endif" if self.has_branches => return,
            "if" | "ifdef" | "ifndef" => {
                self.has_branches = true;
                "Bison does not read preprocessor directives\nnote: the text of every branch is analysed"
            }
            "include" | "define" => "a preprocessor directive belongs between `%{` and `%}`",
            _ => "`#` does not begin a comment in Bison\nhelp: write `//` or `/* */`",
        };
        out.syntax_error(self.cursor.since(start), message);
    }

    fn look_for_colon(&mut self, token: &mut Token) {
        self.cursor.skip_trivia();
        let start = self.cursor.at;
        if self.cursor.peek(0) == b'[' && self.label() {
            token.label = Some(self.cursor.since(start));
            self.cursor.skip_trivia();
        }
        if self.cursor.eat(":") {
            (token.kind, token.arrow) = (Kind::Head, self.cursor.since(self.cursor.at - 1));
        }
    }

    fn scan(&mut self) -> Kind {
        match self.cursor.peek(0) {
            b'_' if self.cursor.rest().starts_with("_(\"") => self.translated_string(),
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.' => self.run(&NAME, Kind::Name),
            b'0'..=b'9' => self.run(&WORD, Kind::Integer),
            b':' => self.single(Kind::Arrow),
            b'|' => self.single(Kind::Bar),
            b';' => self.single(Kind::Semicolon),
            b'{' => self.block(1, Closer::Brace, Kind::Code),
            b'\'' => self.character(),
            b'"' => Kind::String.if_closed(self.cursor.skip_quoted()),
            b'<' => self.tag(),
            b'%' => self.percent(),
            b'[' if self.label() => Kind::Label,
            b'@' if self.placeholder() => Kind::Placeholder,
            b'/' if self.cursor.peek(1) == b'*' => {
                self.cursor.skip_line();
                Kind::Unclosed
            }
            _ if self.cursor.is_at_end() => Kind::End,
            _ => {
                self.cursor.skip_character();
                Kind::Sign
            }
        }
    }

    fn single(&mut self, kind: Kind) -> Kind {
        self.cursor.at += 1;
        kind
    }

    fn run(&mut self, set: &ByteSet, kind: Kind) -> Kind {
        self.cursor.skip(set);
        kind
    }

    #[cold]
    fn translated_string(&mut self) -> Kind {
        self.cursor.at += 2;
        Kind::String.if_closed(self.cursor.skip_quoted() && self.cursor.eat(")"))
    }

    /// In `'+ e '-'` the second quote opens the next literal, so it must not close the first.
    #[inline(never)]
    fn character(&mut self) -> Kind {
        let Cursor { text, at, .. } = self.cursor;
        let is_literal = |end: &usize| {
            let inside = &text[at + 1..end - 1];
            inside.chars().nth(1).is_none() || !inside.contains(is_space)
        };
        let end = self.cursor.quotes.end(text.as_bytes(), at).filter(is_literal);
        match end {
            Some(end) => self.cursor.at = end,
            None => self.cursor.skip_open_quote(),
        }
        Kind::Character.if_closed(end.is_some())
    }

    #[inline(never)]
    fn tag(&mut self) -> Kind {
        let start = self.cursor.at;
        if !self.cursor.skip_angle_brackets() {
            self.cursor.at = WORD.run_end(self.cursor.bytes(), start + 1);
            return Kind::Unclosed;
        }
        Kind::Tag
    }

    #[inline(never)]
    fn percent(&mut self) -> Kind {
        match self.cursor.peek(1) {
            b'{' => self.block(2, Closer::Prologue, Kind::Prologue),
            b'?' if self.cursor.rest()[2..].trim_start().starts_with('{') => {
                self.cursor.at += 2;
                self.cursor.skip_spaces();
                self.block(1, Closer::Brace, Kind::Predicate)
            }
            b'%' => {
                self.cursor.at += 2;
                Kind::Separator
            }
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                self.cursor.at += 1;
                self.run(&NAME, Kind::Keyword)
            }
            _ => self.single(Kind::Sign),
        }
    }

    #[cold]
    fn label(&mut self) -> bool {
        let inside = self.cursor.rest()[1..].trim_start_matches(is_space);
        let (name, rest) = inside.split_at(NAME.run_end(inside.as_bytes(), 0));
        let rest = rest.trim_start_matches(is_space).strip_prefix(']').filter(|_| !name.is_empty());
        rest.inspect(|rest| self.cursor.at = self.cursor.text.len() - rest.len()).is_some()
    }

    #[cold]
    fn placeholder(&mut self) -> bool {
        let end = WORD.run_end(self.cursor.bytes(), self.cursor.at + 1);
        let found = end > self.cursor.at + 1 && self.cursor.bytes().get(end) == Some(&b'@');
        if found {
            self.cursor.at = end + 1;
        }
        found
    }

    #[inline(never)]
    fn block(&mut self, opener: usize, closer: Closer, kind: Kind) -> Kind {
        let (text, inside) = (self.cursor.text, self.cursor.at + opener);
        if let Some(end) = self.code.block_end(text, inside, closer) {
            self.cursor.at = end;
            return kind;
        }
        let in_rules = self.in_rules;
        self.cursor.skip_unclosed(|offset, line| match line.as_bytes() {
            [b'%', b'%' | b'{' | b'a'..=b'z', ..] => true,
            [b'|', b'|', ..] | [] => false,
            [b'|' | b';', ..] => in_rules,
            _ => in_rules && begins_with_head(&text[offset..]),
        });
        Kind::Unclosed
    }
}

fn begins_with_head(text: &str) -> bool {
    let (name, rest) = text.split_at(NAME.run_end(text.as_bytes(), 0));
    let rest = rest.trim_start_matches(is_space);
    !matches!(name, "" | "default") && rest.starts_with(':') && !rest.starts_with("::")
}
