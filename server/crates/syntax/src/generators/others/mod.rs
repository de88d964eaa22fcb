//! Happy, Racc and Jison. Their rules and precedence are read where that can be done, and nothing is checked.

mod code;
mod declarations;
mod lexer;
mod rules;

use gramlens_grammar::source::{NameId, NameKind, Role, Spelling, Template, TokenForm};
use gramlens_grammar::{Code, Conventions, Method, Reporting, RulePrecedence, Severity, Source, Span};
use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::cursor::begins_a_line;
use super::parser::{Kind, Token, inside};
use crate::text::{head, newline_of, span_of, trimmed_lines};
use crate::{Dialect, escapes};

pub(crate) static HAPPY: Dialect =
    Dialect { name: "happy", extensions: &["y"], resemblance: |_| 0, read: |source, _| read(source, Tool::Happy) };
pub(crate) static RACC: Dialect = Dialect {
    name: "racc",
    extensions: &["ry", "racc"],
    resemblance: |_| 0,
    read: |source, _| read(source, Tool::Racc),
};
pub(crate) static JISON: Dialect =
    Dialect { name: "jison", extensions: &["jison"], resemblance: |_| 0, read: |source, _| read(source, Tool::Jison) };

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tool {
    Happy,
    Racc,
    Jison,
}

/// The rules that Racc and Jison make for `x?`, `x*`, `x+` and a group.
const RACC_LIBRARY: &str =
    "zero_or_one(X): | X; zero_or_more(X): | X zero_or_more(X); one_or_more(X): X | X one_or_more(X); one_of(X): X;";
const JISON_LIBRARY: &str =
    "zero_or_one(X): | X; zero_or_more(X): | zero_or_more(X) X; one_or_more(X): X | one_or_more(X) X; one_of(X): X;";

/// For a file that could not be read otherwise.
pub(super) fn recognise(source: &Source) -> Option<&'static Dialect> {
    let text = &*source.text;
    let has_line = |is_sign: &dyn Fn(&str) -> bool| trimmed_lines(head(text, 1 << 18)).any(is_sign);
    let opens = |line: &str, words: &[&str]| words.contains(&line.split([' ', '\t', '{']).next().unwrap_or_default());
    if has_line(&|line| opens(line.trim_start_matches(['>', ' ', '\t']), &["%tokentype", "%monad"])) {
        Some(&HAPPY)
    } else if (has_line(&|line| opens(line, &["%lex", "%ebnf"])) || has_arrow_action(source))
        && !begins_a_line(text, "%union")
    {
        Some(&JISON)
    } else {
        let is_racc = has_line(&|line| opens(line, &["rule"])) && lexer::begins_with_class(text);
        is_racc.then_some(&RACC)
    }
}

/// `flips flip -> $1.concat($2)`. In grmtools an arrow follows the name of a rule instead.
fn has_arrow_action(source: &Source) -> bool {
    let is_action = |(line, at): (&str, usize)| {
        let before = line[..at].trim();
        line[at..].starts_with("->")
            && (before.starts_with(['|', ':']) || before.contains(" :") || before.contains(": "))
    };
    source.dialect == super::BISON.name && super::relatives::unread_lines(source).any(is_action)
}

fn read(source: &mut Source, tool: Tool) {
    let (name, comment, rule_precedence, library) = match tool {
        Tool::Happy => ("Happy", "-- {}", RulePrecedence::LastToken, ""),
        Tool::Racc => ("Racc", "# {}", RulePrecedence::LastToken, RACC_LIBRARY),
        Tool::Jison => ("Jison", "/* {} */", RulePrecedence::FirstTokenWithPrecedence, JISON_LIBRARY),
    };
    let reporting = Reporting::Only(Method::Lalr);
    source.conventions =
        Conventions { generator: Some(name), reporting, rule_precedence, is_unchecked: true, ..Conventions::default() };
    source.style.comment = Template(comment);
    source.style.nonterminal = Template("{}");
    (source.style.arrow, source.style.bar, source.style.separator) = (":".to_owned(), Some("|".to_owned()), " ");
    let unread = source.clone();

    // The library is laid after the file, where its offsets are those of its spans.
    let own = if tool == Tool::Happy { lexer::without_prose(&source.text) } else { source.text.to_string() };
    let base = source.add_import(None, Span::default(), Some(library.into())) as usize;
    let text = format!("{own}{}{library}", "\n".repeat(base - own.len()));
    let mut reader = Reader {
        out: Builder::new(source, &text),
        tool,
        tokens: Vec::new(),
        at: 0,
        parameters: FxHashMap::default(),
        lowest: None,
    };
    let outcome = match reader.file(own.len(), base) {
        Ok(()) => "its rules are analysed, but the generator's own checks are not repeated".to_owned(),
        Err(span) => {
            *source = unread;
            let line = 1 + own[..own.len().min(span.start as usize)].matches(newline_of(&own)).count();
            format!("its rules were not analysed, because gramlens cannot read them at line {line}")
        }
    };
    let first = trimmed_lines(&source.text).next().map_or(Span::at(0), |line| span_of(line, &source.text));
    source.report(Code::OtherGenerator, Severity::Information, first, format!("this is a {name} grammar: {outcome}"));
}

/// The error is the place that cannot be read.
type Reading<T = ()> = Result<T, Span>;

struct Reader<'t> {
    out: Builder<'t>,
    tool: Tool,
    /// The last is the end of the rules.
    tokens: Vec<Token>,
    at: usize,
    /// Those of the rule being read.
    parameters: FxHashMap<&'t str, NameId>,
    /// The token that stands for Happy's `%shift`.
    lowest: Option<NameId>,
}

impl<'t> Reader<'t> {
    fn file(&mut self, length: usize, library: usize) -> Reading {
        self.tokens = lexer::tokens(self.out.source, &self.out.text[..length], 0, self.tool)?;
        self.declarations()?;
        self.rules()?;
        if self.tool != Tool::Happy {
            (self.tokens, self.at) = (lexer::tokens(self.out.source, self.out.text, library, self.tool)?, 0);
            // The library has Happy's parameters.
            let tool = std::mem::replace(&mut self.tool, Tool::Happy);
            self.rules()?;
            self.tool = tool;
        }
        self.classify()
    }

    fn peek(&self, ahead: usize) -> Token {
        self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    fn text(&self) -> &'t str {
        self.out.slice(self.peek(0).span)
    }

    fn advance(&mut self) -> Token {
        let token = self.peek(0);
        self.at += usize::from(token.kind != Kind::End);
        token
    }

    fn eat(&mut self, text: &str) -> bool {
        (self.text() == text).then(|| self.advance()).is_some()
    }

    fn expect(&mut self, kind: Kind) -> Reading<Token> {
        Some(self.advance()).filter(|token| token.kind == kind).ok_or(self.peek(0).span)
    }

    fn since(&self, first: Span) -> Span {
        first.join(self.tokens[self.at.saturating_sub(1)].span)
    }

    fn is_at_symbol(&self) -> bool {
        matches!(self.peek(0).kind, Kind::Name | Kind::String)
    }

    /// Takes the symbol here.
    fn symbol(&mut self, role: Role) -> Reading<NameId> {
        if !self.is_at_symbol() {
            return Err(self.peek(0).span);
        }
        let (text, token) = (self.text(), self.advance());
        let key = match (token.kind, self.tool) {
            // For Jison quotes make no difference, and for Racc their kind makes none.
            (Kind::String, Tool::Jison) => self.out.slice(inside(token.span)),
            _ => text,
        };
        let other_quotes =
            || self.out.ids.get(&*text.replace(&text[..1], if text.starts_with('"') { "'" } else { "\"" }));
        let known = self.parameters.get(key).or_else(|| self.out.ids.get(key));
        let known = known.or_else(|| (token.kind == Kind::String && self.tool == Tool::Racc).then(other_quotes)?);
        let id = known.copied().unwrap_or_else(|| {
            let id = self.out.source.add_name(text, NameKind::Undefined);
            self.out.ids.insert(key, id);
            if token.kind == Kind::String {
                let spelled = escapes::unescape(self.out.slice(inside(token.span)), escapes::common_or_verbatim);
                (self.out.name(id).form, self.out.name(id).spelling) =
                    (TokenForm::Literal, Spelling::exactly(&spelled));
            }
            id
        });
        self.out.mention(id, token.span, role);
        Ok(id)
    }

    /// A name without a rule is a token, though for Happy only if it is declared.
    fn classify(&mut self) -> Reading {
        for id in self.out.source.name_ids() {
            let name = self.out.name(id);
            match (name.kind, &*name.text) {
                (NameKind::Undefined, "error") => self.out.make_builtin(id, TokenForm::Error),
                (NameKind::Undefined, "catch") if self.tool == Tool::Happy => {
                    self.out.make_builtin(id, TokenForm::Error)
                }
                (NameKind::Undefined, _) if self.tool != Tool::Happy || name.precedence.is_some() => {
                    self.out.classify(id, NameKind::Terminal);
                }
                (NameKind::Nonterminal, _) => (name.form, name.spelling, name.precedence) = Default::default(),
                _ => {}
            }
        }
        let has_start = self.out.source.own_rules().any(|rule| rule.parameters.is_empty());
        if has_start { Ok(()) } else { Err(Span::at(self.out.source.text.len())) }
    }
}
