//! Where Lrama's declarations differ from Bison's.

use gramlens_grammar::{Code, Severity, Span};

use crate::generators::bison::lexer::NAME;
use crate::generators::bison::{Reader, references};
use crate::generators::cursor::WORD;
use crate::generators::parser::{Kind, inside};

pub(super) const KEYWORDS: &[(&str, &str)] = &[
    ("%token", "Declares tokens, each with an optional number and alias."),
    ("%type", "Gives nonterminals the type of their values."),
    ("%nterm", "Declares nonterminals."),
    ("%left", "Declares left-associative tokens. Later declarations have higher precedence."),
    ("%right", "Declares right-associative tokens. Later declarations have higher precedence."),
    ("%nonassoc", "Declares nonassociative tokens: `a < b < c` is a syntax error."),
    ("%precedence", "Declares a precedence for tokens, but no associativity."),
    ("%prec", "Gives this alternative the precedence of a token."),
    ("%empty", "Marks an alternative as empty on purpose."),
    ("%start", "Names the start symbol."),
    ("%expect", "The number of shift/reduce conflicts that are expected."),
    ("%define", "Sets a variable, such as `lr.type`."),
    ("%union", "The possible types of semantic values."),
    ("%code", "Code for a chosen place in the parser."),
    ("%destructor", "Code that frees the value of a discarded symbol."),
    ("%printer", "Code that prints the value of a symbol in traces."),
    ("%initial-action", "Code that runs before the parse."),
    ("%parse-param", "An argument of the parser."),
    ("%lex-param", "An argument of the scanner."),
    ("%locations", "Tracks the location of each symbol."),
    ("%require", "The oldest version of Bison that may read this file."),
    ("%rule", "Defines a rule with parameters, or an inline rule."),
    ("%inline", "After `%rule`: each use of the rule is replaced by its alternatives."),
    ("%no-stdlib", "Leaves out `option`, `list` and the other rules of the standard library."),
    ("%error-token", "Code that makes the value of a token which error recovery inserts."),
    ("%after-shift", "Names a function to call after each shift."),
    ("%before-reduce", "Names a function to call before each reduction."),
    ("%after-reduce", "Names a function to call after each reduction."),
    ("%after-shift-error-token", "Names a function to call after `error` is shifted."),
    ("%after-pop-stack", "Names a function to call after states are popped."),
];

/// The declarations that Bison does not have.
pub(super) const ADDITIONS: [&str; 8] = [
    "%rule",
    "%no-stdlib",
    "%error-token",
    "%after-shift",
    "%before-reduce",
    "%after-reduce",
    "%after-shift-error-token",
    "%after-pop-stack",
];

/// They stand only before the first `%%`.
const OPTIONS: [&str; 9] = [
    "%expect",
    "%define",
    "%code",
    "%initial-action",
    "%parse-param",
    "%lex-param",
    "%locations",
    "%require",
    "%no-stdlib",
];

pub(in crate::generators::bison) fn is_keyword(word: &str) -> bool {
    KEYWORDS.iter().any(|(known, _)| *known == word)
}

pub(in crate::generators::bison) fn stands_among_rules(keyword: &str) -> bool {
    is_keyword(keyword) && !OPTIONS.contains(&keyword)
}

impl Reader<'_> {
    /// Reads the rest of a declaration, unless it is as in Bison.
    pub(in crate::generators::bison) fn lrama_arguments(&mut self, keyword: Span) -> bool {
        let word = self.out.slice(keyword);
        self.lrama().has_options |= word != "%require";
        match word {
            _ if !is_keyword(word) || matches!(word, "%inline" | "%prec" | "%empty") => {
                self.unknown_keyword(keyword, KEYWORDS);
                self.abandon_declaration();
            }
            "%no-stdlib" => self.lrama().has_no_library = true,
            "%error-token" | "%destructor" | "%printer" | "%initial-action" => self.code_without_items(keyword),
            "%code" if self.token.kind == Kind::Code => {
                self.missing("a qualifier such as `provides`");
                self.code_block();
            }
            "%union" if self.token.kind == Kind::Name => {
                self.unexpected("note: in Lrama a `%union` has no name");
                return false;
            }
            _ if ADDITIONS.contains(&word) => drop(self.expect(Kind::Name, "the name of a function")),
            _ => return false,
        }
        true
    }

    /// For a `%define` with this code as its value.
    pub(in crate::generators::bison) fn check_lrama_value(&mut self, code: Span) {
        let value = self.out.slice(code).trim();
        let is_name = value.bytes().all(|byte| NAME.has(byte)) && !value.starts_with(|c: char| c.is_ascii_digit());
        if !is_name && !value.starts_with('"') {
            self.out.reject(code, "Lrama takes only one name or string as the value of a variable");
        }
    }

    /// Code that belongs to no alternative, and so has only `$$` and `@$`.
    fn code_without_items(&mut self, keyword: Span) {
        if self.token.kind == Kind::Code {
            let text = &self.out.text[..self.token.span.end as usize];
            let references = references::find(text, &self.lexer.code.sigils, true);
            if let Some(other) = references.iter().find(|it| self.out.slice(it.key) != "$") {
                let (written, word) = (self.out.excerpt(other.span), self.out.slice(keyword));
                let message = format!("`{written}` cannot be used in `{word}`, which has only `$$` and `@$`");
                self.out.report(Code::BadReference, Severity::Error, other.span, message);
            }
        }
        if self.out.slice(keyword) == "%initial-action" {
            self.one_code_block()
        } else {
            self.code_for_symbols(keyword)
        }
    }

    /// Ruby's build replaces `RUBY_TOKEN(NAME)` with a number before Lrama sees it.
    pub(in crate::generators::bison) fn skip_ruby_number(&mut self) {
        if self.text() == "RUBY_TOKEN" && self.lexer.cursor.peek(0) == b'(' {
            self.advance();
            self.advance();
            self.expect(Kind::Name, "a name");
            self.expect_text(")");
        }
    }

    /// For the `%{` or `%require` here.
    pub(in crate::generators::bison) fn check_lrama_order(&mut self) {
        if self.state.lrama.as_ref().is_some_and(|lrama| lrama.has_options) {
            let opener = if self.token.kind == Kind::Prologue { "%{" } else { self.text() };
            let span = Span { end: self.token.span.start + opener.len() as u32, ..self.token.span };
            self.out.reject(span, format!("in Lrama, `{opener}` must come before the other declarations"));
        }
    }

    pub(in crate::generators::bison) fn check_lrama_type(&mut self, tag: Span) {
        let name = self.out.slice(inside(tag));
        if name.is_empty() || !name.bytes().all(|byte| WORD.has(byte)) {
            self.out.reject(tag, "in Lrama a `<type>` holds one word, the name of a member of the `%union`");
        }
    }

    pub(in crate::generators::bison) fn check_lrama_character(&mut self, span: Span) {
        const ESCAPES: [&str; 8] = [r"\\", r"\b", r"\t", r"\f", r"\r", r"\n", r"\v", r"\13"];
        let text = self.out.slice(inside(span));
        if text.len() > 1 && !ESCAPES.contains(&text) {
            let message = format!(
                "Lrama does not read `'{text}'`\nnote: it takes ASCII characters, and the escapes `{}`",
                ESCAPES.join("`, `")
            );
            self.out.reject(span, message);
        }
    }
}
