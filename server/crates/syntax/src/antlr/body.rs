//! Reads the alternatives of an ANTLR rule.

use gramlens_grammar::source::Problem;
use gramlens_grammar::{Code, Severity, Span, limits};

use super::lexer::{Kind, Token};
use super::refusal::{refusal, syntax_error};
use super::tree::{Alt, Atom, Command, Element, Head, Label};
use super::{lists, unexpected};
use crate::text::cited;

/// Only the first error is returned, since the others may follow from it.
pub fn read<'a>(head: &Head<'a>, tokens: &[Token<'a>], is_terminated: bool) -> (Vec<Alt<'a>>, Option<Problem>) {
    let is_lexical = head.name.names_token();
    let mut parser = Parser { tokens, last: head.colon, is_lexical, depth: 0, errors: 0, first_error: None };
    let mut alternatives = parser.alternatives();
    if !is_terminated {
        parser.error(parser.last, format!("a `;` is missing at the end of {}", cited(head.name.text)));
        alternatives.last_mut().into_iter().for_each(|last| last.is_broken = true);
    }
    (alternatives, parser.first_error)
}

struct Parser<'p, 'a> {
    /// Those not yet read.
    tokens: &'p [Token<'a>],
    last: Span,
    is_lexical: bool,
    depth: usize,
    errors: usize,
    first_error: Option<Problem>,
}

impl<'a> Parser<'_, 'a> {
    fn skip(&mut self, count: usize) -> Span {
        let (skipped, rest) = self.tokens.split_at(count);
        (self.tokens, self.last) = (rest, skipped[count - 1].span);
        skipped[0].span.join(self.last)
    }

    fn next_if(&mut self, is_wanted: impl Fn(&Token<'a>) -> bool) -> Option<Token<'a>> {
        let first = *self.tokens.first().filter(|first| is_wanted(first))?;
        self.skip(1);
        Some(first)
    }

    fn eat(&mut self, text: &str) -> bool {
        self.next_if(|token| token.is(text)).is_some()
    }

    fn report(&mut self, problem: Problem) -> Option<Atom<'a>> {
        self.first_error.get_or_insert(problem);
        self.errors += 1;
        None
    }

    fn error(&mut self, span: Span, message: impl AsRef<str>) -> Option<Atom<'a>> {
        self.report(syntax_error(span, message))
    }

    fn ends_alternative(&self, ahead: usize) -> bool {
        self.tokens.get(ahead).is_none_or(|next| next.is("|") || next.is(")") && self.depth > 0)
    }

    fn alternatives(&mut self) -> Vec<Alt<'a>> {
        let mut alternatives = vec![self.alternative()];
        while self.eat("|") {
            alternatives.push(self.alternative());
        }
        alternatives
    }

    fn alternative(&mut self) -> Alt<'a> {
        let (opening, errors) = (Span::at(self.last.end as usize), self.errors);
        let first = (!self.ends_alternative(0)).then(|| self.tokens[0].span);
        let mut alternative = Alt { options: if self.is_lexical { None } else { self.options() }, ..Alt::default() };
        let takes_label = !self.is_lexical && self.depth == 0;
        while !self.ends_alternative(0) {
            match *self.tokens {
                [sign, label, ..]
                    if sign.is("#") && label.kind == Kind::Word && takes_label && self.ends_alternative(2) =>
                {
                    (alternative.label, alternative.annotation) = (Some(label), Some(self.skip(2)));
                }
                [arrow, ..] if arrow.is("->") && self.is_lexical => self.commands(&mut alternative),
                _ => alternative.elements.extend(self.element()),
            }
        }
        alternative.span = first.map_or(opening, |first| first.join(self.last));
        alternative.is_broken = self.errors > errors;
        alternative
    }

    /// `-> type(NAME), popMode`.
    fn commands(&mut self, alternative: &mut Alt<'a>) {
        let arrow = self.skip(1);
        while let Some(name) = self.next_if(|name| name.kind == Kind::Word) {
            let argument = match *self.tokens {
                [open, argument, close, ..] if open.is("(") && argument.kind == Kind::Word && close.is(")") => {
                    self.skip(3);
                    Some(argument)
                }
                _ => None,
            };
            alternative.commands.push(Command { name, argument });
            alternative.annotation = Some(arrow.join(self.last));
            if self.ends_alternative(0) {
                return;
            } else if !self.eat(",") {
                let message = match self.tokens[0].text {
                    "(" => "the argument of a lexer command is one name or number in parentheses",
                    _ => "the commands after `->` must end their rule, and have commas between them",
                };
                self.error(self.tokens[0].span, message);
                // The rest would be read as names of rules.
                while self.next_if(|token| !token.is("|")).is_some() {}
                return;
            }
        }
        self.error(self.last, "expected a lexer command after this, such as `skip`");
    }

    fn element(&mut self) -> Option<Element<'a>> {
        let label = match *self.tokens {
            [name, sign, ..]
                if name.kind == Kind::Word && matches!(sign.text, "=" | "+=") && !self.ends_alternative(2) =>
            {
                Some(Label { name, span: self.skip(2), is_list: sign.is("+=") })
            }
            _ => None,
        };
        if let Some(label) = label.filter(|_| self.is_lexical) {
            self.error(label.span, "a lexer rule cannot have labels\nhelp: its code can call `getText()`");
        }
        let mut element = self.bare_element()?;
        if element.is_code() {
            label.into_iter().for_each(|label| _ = self.error(label.span, "code cannot have a label"));
        } else if let Some(suffix) = self.next_if(|token| matches!(token.text, "?" | "*" | "+")) {
            element.is_non_greedy = self.eat("?");
            (element.suffix, element.span) = (suffix.text.chars().next(), element.span.join(self.last));
        }
        Some(Element { label, ..element })
    }

    fn bare_element(&mut self) -> Option<Element<'a>> {
        let token = self.next_if(|_| true)?;
        let atom = self.atom(token)?;
        let takes_options = !matches!(atom, Atom::Block(_) | Atom::Not(_) | Atom::Range(..) | Atom::Characters(_));
        let has_options = takes_options && self.options().is_some();
        let span = token.span.join(self.last);
        Some(Element { span, label: None, atom, atom_span: span, has_options, suffix: None, is_non_greedy: false })
    }

    fn atom(&mut self, token: Token<'a>) -> Option<Atom<'a>> {
        let precedes_braces = self.tokens.first().is_some_and(|next| next.kind == Kind::Braces);
        match (token.kind, token.text) {
            (Kind::Word, _) if token.opens_block() && precedes_braces => {
                self.skip(1);
                self.error(token.span, format!("`{}` before `{{` is a keyword, and is not allowed here", token.text))
            }
            (Kind::Word, _) if token.names_token() => Some(Atom::Token(token)),
            (Kind::Word, _) if self.is_lexical && !token.is_name() => {
                self.error(token.span, format!("{} is not allowed within a lexer rule", cited(token.text)))
            }
            (Kind::Word, _) if self.is_lexical => {
                let message = "a lexer rule can use only lexer rules, whose names begin with a capital";
                self.report(refusal(Code::SyntaxError, 160, token.span, message))
            }
            (Kind::Word, _) => Some(Atom::Call(token, self.next_if(|arguments| arguments.kind == Kind::Brackets))),
            (Kind::Literal, _) if self.eat("..") => self.range(token),
            (Kind::Literal, _) => Some(Atom::Literal(token)),
            (Kind::Brackets, _) if self.is_lexical => Some(Atom::Characters(token)),
            (Kind::Brackets, _) => self.error(
                token.span,
                "a set of characters is allowed only in a lexer rule\nhelp: to make `x` optional, write `x?`",
            ),
            (Kind::Braces, _) => match self.next_if(|mark| mark.is("?")) {
                Some(mark) if mark.span.start > token.span.end => {
                    self.error(mark.span, "the `?` of a predicate must follow its `}` with no space between")
                }
                Some(_) => Some(Atom::Predicate(token)),
                None => Some(Atom::Action(token)),
            },
            (_, ".") => Some(Atom::Wildcard),
            (_, "~" | "(") if limits::NESTING.check(self.depth + 1).is_err() => {
                self.tokens = &[];
                let message = format!("this rule exceeds {}", limits::NESTING);
                self.report(Problem { code: Code::LimitExceeded, severity: Severity::Error, span: token.span, message })
            }
            (_, "~") => self.complement(token.span),
            (_, "(") => Some(self.block(token.span)),
            _ => self.report(unexpected::error(&token)),
        }
    }

    fn range(&mut self, low: Token<'a>) -> Option<Atom<'a>> {
        let dots = self.last;
        match self.next_if(|high| high.kind == Kind::Literal) {
            _ if !self.is_lexical => {
                let message = "a range of characters is allowed only in a lexer rule";
                self.report(refusal(Code::SyntaxError, 181, dots, message))
            }
            Some(high) => Some(Atom::Range(low, high)),
            None => self.error(dots, "expected the last character of the range after `..`"),
        }
    }

    /// `<assoc=right>` and the like.
    fn options(&mut self) -> Option<Span> {
        const LONGEST: usize = 64;
        self.tokens.first().filter(|token| token.is("<"))?;
        let end = self.tokens.iter().take(LONGEST).position(|token| token.is(">"))?;
        let are_valid = lists::are_element_options(&self.tokens[1..end]);
        let span = self.skip(end + 1);
        if !are_valid {
            self.error(span, "options in `< >` have the form `name=value`, with commas between them");
        }
        Some(span)
    }

    fn complement(&mut self, tilde: Span) -> Option<Atom<'a>> {
        if self.ends_alternative(0) || self.tokens[0].is("~") {
            return self.error(tilde, "expected the tokens to exclude after `~`");
        }
        let excluded = self.bare_element()?;
        let is_member =
            |atom: &Atom<'_>| matches!(atom, Atom::Token(_) | Atom::Literal(_) | Atom::Range(..) | Atom::Characters(_));
        let is_set = match &excluded.atom {
            Atom::Block(members) => members.iter().all(|it| it.sole_atom().is_some_and(is_member)),
            atom => is_member(atom),
        };
        if !is_set {
            let members = if self.is_lexical { "characters, ranges and sets" } else { "tokens" };
            self.error(excluded.span, format!("`~` can exclude only single {members}, with `|` between them"));
        }
        Some(Atom::Not(Box::new(excluded)))
    }

    fn block(&mut self, opening: Span) -> Atom<'a> {
        let mut length = 0;
        if let [keyword, block, _, ..] = self.tokens
            && keyword.is("options")
            && block.kind == Kind::Braces
        {
            lists::options_error(&block.inside().tokens).into_iter().for_each(|error| _ = self.report(error));
            length = 2;
        }
        while matches!(&self.tokens[length..], [sign, _, code, ..] if sign.is("@") && code.kind == Kind::Braces) {
            length += 3;
        }
        if self.tokens.get(length).is_some_and(|colon| colon.is(":")) && (!self.is_lexical || length == 2) {
            self.skip(length + 1);
        }
        self.depth += 1;
        let alternatives = self.alternatives();
        self.depth -= 1;
        if !self.eat(")") {
            self.error(opening, "this `(` is never closed with `)`");
        }
        Atom::Block(alternatives)
    }
}
