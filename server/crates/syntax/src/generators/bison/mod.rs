//! Bison 3.8 and Yacc.

mod declarations;
mod lexer;
mod references;
mod rules;
mod style;
mod symbols;
mod types;

use gramlens_grammar::source::NameId;
use gramlens_grammar::{Code, Conventions, Method, Numbering, Reporting, Severity, Source, Span};
use rustc_hash::FxHashSet;

use self::lexer::{Kind, Lexer, Token};
use self::symbols::Symbols;
use super::builder::Builder;
use super::code::Language;
use super::cursor::begins_a_line;
use crate::{Dialect, Loader};

pub(super) static BISON: Dialect =
    Dialect { name: "bison", extensions: &["y", "yy", "ypp", "yxx", "y++", "yacc", "bison"], resemblance, read };

fn resemblance(text: &str) -> u8 {
    if begins_a_line(text, "%%") {
        80
    } else if text.contains("::=") {
        0
    } else if text.contains("%%") && text.contains(':') || begins_a_line(text, "%token") {
        60
    } else {
        0
    }
}

fn read(source: &mut Source, _: Loader<'_>) {
    source.conventions = Conventions {
        generator: Some("Bison"),
        reporting: Reporting::Only(Method::Lalr),
        numbering: Numbering::Bison,
        drops_useless_rules: true,
        drops_unreachable_states: true,
        ..Conventions::default()
    };
    let text = source.text.clone();
    let mut reader = Reader::new(source, &text);
    reader.advance();
    reader.declarations();
    reader.rules();
    reader.finish();
}

struct Reader<'t> {
    out: Builder<'t>,
    lexer: Lexer<'t>,
    token: Token,
    /// Where the token before this one ends.
    last_end: usize,
    /// An error was just reported, so further ones are only its echo.
    recovering: bool,
    /// The file has `#if` lines, whose branches may declare the same thing twice.
    has_branches: bool,
    has_union: bool,
    mid_rules: u32,
    symbols: Symbols,
    /// The rules that Lrama's `%rule` defines. Their uses are no further errors.
    foreign: FxHashSet<NameId>,
}

impl<'t> Reader<'t> {
    fn new(source: &'t mut Source, text: &'t str) -> Self {
        let mut out = Builder::new(source, text);
        out.reserve_ranks(symbols::BUILTIN_TOKENS);
        Self {
            out,
            lexer: Lexer::new(text),
            token: Token { kind: Kind::End, span: Span::default(), label: None, colon: Span::default() },
            last_end: 0,
            recovering: false,
            has_branches: false,
            has_union: false,
            mid_rules: 0,
            symbols: Symbols::default(),
            foreign: FxHashSet::default(),
        }
    }

    /// Moves on, past whatever may stand anywhere, and returns the token that it leaves.
    fn advance(&mut self) -> Token {
        let left = self.token;
        self.last_end = left.span.end.max(left.colon.end).max(left.label.map_or(0, |label| label.end)) as usize;
        loop {
            self.token = self.lexer.next_token();
            match self.token.kind {
                Kind::Preprocessor => self.preprocessor_line(),
                Kind::Comma if !self.recovering => {
                    let message = "Bison takes this comma for a space; write `','` for the token";
                    self.out.report(Code::LikelySlip, Severity::Warning, self.token.span, message);
                }
                Kind::Comma => {}
                _ => return left,
            }
        }
    }

    fn eat(&mut self, kind: Kind) -> Option<Token> {
        (self.token.kind == kind).then(|| self.advance())
    }

    fn text(&self) -> &'t str {
        self.out.slice(self.token.span)
    }

    fn since(&self, start: Span) -> Span {
        Span::new(start.start as usize, self.last_end)
    }

    fn preprocessor_line(&mut self) {
        let word = self.text()[1..].trim_start();
        let continues = self.has_branches && ["el", "endif"].iter().any(|prefix| word.starts_with(prefix));
        if continues || self.text().starts_with("#line ") {
            return;
        }
        self.has_branches |= word.starts_with("if");
        let message = if word.starts_with("if") {
            "Bison does not read the preprocessor's lines; the text of every branch is analysed"
        } else if word.starts_with("include") || word.starts_with("define") {
            "a line for the preprocessor belongs between `%{` and `%}`"
        } else {
            "`#` begins no comment in Bison; write `//` or `/* */`"
        };
        self.out.syntax_error(self.token.span, message);
    }

    /// Reports a syntax error, unless it follows from the last one.
    fn error(&mut self, span: Span, message: impl Into<String>) {
        if !std::mem::replace(&mut self.recovering, true) {
            self.out.syntax_error(span, message);
        }
    }

    /// Reports the current token, which is out of place, with `advice` on what belongs there.
    fn unexpected(&mut self, advice: &str) {
        if self.recovering {
            return;
        }
        let (span, text) = (self.token.span, self.out.excerpt(self.token.span));
        match self.token.kind {
            Kind::Unclosed => {
                let (span, message) = self.out.unclosed(span);
                self.error(span, message);
            }
            Kind::Placeholder => self.error(
                span,
                format!(
                    "`{text}` is a template's placeholder, which Bison cannot read; the rest is analysed without it"
                ),
            ),
            Kind::End => self.error(Span::at(self.last_end), format!("the file ends here; {advice}")),
            Kind::Code | Kind::Prologue => self.error(span, format!("unexpected code; {advice}")),
            _ => self.error(span, format!("unexpected `{text}`; {advice}")),
        }
    }

    fn finish(mut self) {
        self.out.spare_casualties();
        self.settle_symbols();
        types::check(&mut self.out, self.has_union);
        self.out.source.style = style::of(self.out.source, self.lexer.code.language == Language::Go);
        self.out.source.comments = self.lexer.cursor.comments;
    }
}
