//! An ANTLR rule as it is written, with the details that the checks need and a `Source` does not keep.

use gramlens_grammar::Span;

use super::lexer::Token;

pub struct RawRule<'a> {
    pub head: Head<'a>,
    pub alternatives: Vec<Alt<'a>>,
    /// The code of `catch` and `finally`.
    pub handlers: Vec<Token<'a>>,
    pub span: Span,
    /// The last `mode` statement before it.
    pub mode: Option<&'a str>,
}

pub struct Head<'a> {
    pub name: Token<'a>,
    pub is_fragment: bool,
    pub parameters: Option<Token<'a>>,
    pub returns: Option<Token<'a>>,
    pub locals: Option<Token<'a>>,
    pub options: Vec<Token<'a>>,
    pub actions: Vec<NamedAction<'a>>,
    pub colon: Span,
}

/// `@parser::members { }` or `@init { }`.
pub struct NamedAction<'a> {
    pub scope: Option<&'a str>,
    pub name: Token<'a>,
    pub code: Token<'a>,
}

#[derive(Default)]
pub struct Alt<'a> {
    pub span: Span,
    /// `<assoc=right>`.
    pub options: Option<Span>,
    pub elements: Vec<Element<'a>>,
    pub label: Option<Token<'a>>,
    pub commands: Vec<Command<'a>>,
    /// The label with its `#`, or the commands with their `->`.
    pub annotation: Option<Span>,
    pub is_broken: bool,
}

pub struct Command<'a> {
    pub name: Token<'a>,
    pub argument: Option<Token<'a>>,
}

pub struct Element<'a> {
    /// With its suffix, without its label.
    pub span: Span,
    pub label: Option<Label<'a>>,
    pub atom: Atom<'a>,
    pub atom_span: Span,
    pub has_options: bool,
    /// `?`, `*` or `+`.
    pub suffix: Option<char>,
    /// A second `?` follows the suffix.
    pub is_non_greedy: bool,
}

#[derive(Clone, Copy)]
pub struct Label<'a> {
    pub name: Token<'a>,
    /// With its `=` or `+=`.
    pub span: Span,
    pub is_list: bool,
}

pub enum Atom<'a> {
    /// A parser rule, and the arguments for it.
    Call(Token<'a>, Option<Token<'a>>),
    Token(Token<'a>),
    Literal(Token<'a>),
    Range(Token<'a>, Token<'a>),
    Characters(Token<'a>),
    Wildcard,
    Not(Box<Element<'a>>),
    Block(Vec<Alt<'a>>),
    Action(Token<'a>),
    Predicate(Token<'a>),
}

impl<'a> Element<'a> {
    /// Visits this element, then all inside it.
    pub fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Self)) {
        visit(self);
        match &self.atom {
            Atom::Not(excluded) => excluded.walk(visit),
            Atom::Block(alternatives) => alternatives.iter().for_each(|alternative| alternative.walk(visit)),
            _ => {}
        }
    }

    pub fn is_code(&self) -> bool {
        matches!(self.atom, Atom::Action(_) | Atom::Predicate(_))
    }

    /// Its text in the target language.
    pub fn code(&self) -> Option<Token<'a>> {
        match self.atom {
            Atom::Action(code) | Atom::Predicate(code) | Atom::Call(_, Some(code)) => Some(code),
            _ => None,
        }
    }

    pub fn calls(&self, rule: &str) -> bool {
        matches!(self.atom, Atom::Call(name, _) if name.is(rule))
    }
}

impl<'a> Alt<'a> {
    pub fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Element<'a>)) {
        self.elements.iter().for_each(|element| element.walk(visit));
    }

    /// Its atom, if it has just one, with no label and no suffix.
    pub fn sole_atom(&self) -> Option<&Atom<'a>> {
        match &self.elements[..] {
            [Element { atom, label: None, suffix: None, .. }] => Some(atom),
            _ => None,
        }
    }
}

/// Whether ANTLR takes these alternatives of a parser rule for one set of tokens.
pub fn is_token_set(alternatives: &[Alt<'_>]) -> bool {
    alternatives.len() > 1
        && alternatives.iter().all(|it| matches!(it.sole_atom(), Some(Atom::Token(_) | Atom::Literal(_))))
}

impl<'a> RawRule<'a> {
    pub fn name(&self) -> &'a str {
        self.head.name.text
    }

    pub fn is_lexical(&self) -> bool {
        self.head.name.names_token()
    }

    pub fn is_broken(&self) -> bool {
        self.alternatives.iter().any(|alternative| alternative.is_broken)
    }

    pub fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Element<'a>)) {
        self.alternatives.iter().for_each(|alternative| alternative.walk(visit));
    }

    /// The code of `@init` and `@after`.
    pub fn named_code(&self) -> impl Iterator<Item = Token<'a>> {
        self.head.actions.iter().map(|action| action.code)
    }

    pub fn has_command(&self, names: &[&str]) -> bool {
        self.alternatives.iter().flat_map(|it| &it.commands).any(|command| names.contains(&command.name.text))
    }

    /// Whether the alternative has the form of direct left recursion that ANTLR rewrites as a loop.
    pub fn is_operator(&self, alternative: &Alt<'a>) -> bool {
        match &alternative.elements[..] {
            [Element { atom: Atom::Call(name, None), has_options: false, suffix: None, .. }, _, ..] => {
                name.is(self.name())
            }
            _ => false,
        }
    }

    pub fn is_rewritten(&self) -> bool {
        self.alternatives.iter().any(|alternative| self.is_operator(alternative))
    }

    /// The `'+'` of `PLUS : '+' ;`, which may also have code or commands.
    pub fn sole_literal(&self) -> Option<&'a str> {
        let [alternative] = &self.alternatives[..] else { return None };
        match &alternative.elements[..] {
            [Element { atom: Atom::Literal(literal), suffix: None, .. }, rest @ ..] if self.is_lexical() => {
                (!self.head.is_fragment && rest.iter().all(Element::is_code)).then_some(literal.text)
            }
            _ => None,
        }
    }

    /// The sole literal, if parser rules may write it for this token. ANTLR knows only these few forms.
    pub fn alias(&self) -> Option<&'a str> {
        let (literal, Alt { elements, commands, .. }) = (self.sole_literal()?, &self.alternatives[0]);
        let has_options = !self.head.options.is_empty() || elements.iter().any(|element| element.has_options);
        let calls = commands.iter().filter(|command| command.argument.is_some()).count();
        let is_known = matches!((elements.len(), commands.len(), calls), (2, 0, _) | (1, 0..=2, 0..=1));
        (is_known && !has_options).then_some(literal)
    }
}
