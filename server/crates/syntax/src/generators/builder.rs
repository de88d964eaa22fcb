//! What the readers of all generators do to a [`Source`]: naming symbols, assigning precedence, reporting.

use gramlens_grammar::source::{Declaration, DeclarationKind, Name, NameId, NameKind, Role, Spelling, TokenForm};
use gramlens_grammar::{Associativity, Code, Precedence, Severity, Source, Span};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::cursor::indentation;
use crate::build;
use crate::text::{first_line, head, is_space};

/// Random bytes must not fill the memory with messages. Half of the room is kept for errors.
const MOST_PROBLEMS: usize = 10_000;

pub(super) struct Builder<'t> {
    pub source: &'t mut Source,
    pub text: &'t str,
    pub ids: FxHashMap<&'t str, NameId>,
    next_rank: u32,
    precedence_levels: u32,
    pub excused: FxHashSet<&'t str>,
    /// An error was just reported, so further ones are only its echo.
    pub recovering: bool,
}

impl<'t> Builder<'t> {
    pub fn new(source: &'t mut Source, text: &'t str) -> Self {
        // About what large grammars have, so that nothing grows while they are read.
        let (names, mentions) = (text.len() / 300, text.len() / 32);
        source.names.reserve(names);
        source.mentions.reserve(mentions);
        Self {
            source,
            text,
            ids: FxHashMap::with_capacity_and_hasher(names, FxBuildHasher),
            next_rank: 0,
            precedence_levels: 0,
            excused: FxHashSet::default(),
            recovering: false,
        }
    }

    #[inline]
    pub fn slice(&self, span: Span) -> &'t str {
        &self.text[span.range()]
    }

    /// The text of a span, cut short for a message.
    pub fn excerpt(&self, span: Span) -> &'t str {
        first_line(head(self.slice(span), 48))
    }

    #[inline]
    pub fn name(&mut self, id: NameId) -> &mut Name {
        &mut self.source.names[id.index()]
    }

    #[inline]
    pub fn intern(&mut self, text: &'t str) -> NameId {
        self.ids.get(text).copied().unwrap_or_else(|| self.add(text))
    }

    #[inline(never)]
    fn add(&mut self, text: &'t str) -> NameId {
        let id = self.source.add_name(text, NameKind::Undefined);
        self.ids.insert(text, id);
        id
    }

    /// Gives a name its kind, and the next rank if it did not have that kind yet.
    #[inline]
    pub fn classify(&mut self, id: NameId, kind: NameKind) {
        let name = &mut self.source.names[id.index()];
        if name.kind != kind {
            (name.kind, name.rank) = (kind, self.next_rank);
            self.next_rank += 1;
        }
    }

    /// Makes a name a token that needs no declaration and no use.
    pub fn make_builtin(&mut self, id: NameId, form: TokenForm) {
        self.classify(id, NameKind::Terminal);
        let name = self.name(id);
        (name.form, name.builtin) = (form, true);
    }

    #[inline]
    pub fn mention(&mut self, name: NameId, span: Span, role: Role) {
        build::mention(self.source, name, span, role);
    }

    /// The name that stands at `span`, with its mention recorded.
    pub fn mentioned(&mut self, span: Span, role: Role) -> NameId {
        let id = self.intern(self.slice(span));
        self.mention(id, span, role);
        id
    }

    /// A nonterminal for an action that stands inside an alternative.
    pub fn add_mid_rule(&mut self, text: &str) -> NameId {
        let id = self.source.add_name(text, NameKind::Undefined);
        self.classify(id, NameKind::Nonterminal);
        id
    }

    pub fn declare(&mut self, kind: DeclarationKind, span: Span) {
        self.source.declarations.push(Declaration { kind, span });
    }

    /// Makes a name a token, unless it is a nonterminal.
    pub fn make_token(&mut self, id: NameId, span: Span) {
        if self.name(id).kind == NameKind::Nonterminal {
            self.reject(span, format!("`{}` is a nonterminal, but only a token is allowed here", self.excerpt(span)));
        } else {
            self.classify(id, NameKind::Terminal);
        }
    }

    /// Makes the head of a rule a nonterminal. A token becomes one too, so that its rule is analysed.
    pub fn make_head(&mut self, id: NameId, span: Span) {
        if self.name(id).kind == NameKind::Terminal {
            self.reject(span, format!("`{}` is a token, so it cannot have a rule", self.excerpt(span)));
            let name = self.name(id);
            (name.form, name.alias, name.precedence) = (TokenForm::Named, None, None);
            name.spelling = Spelling::Unknown;
        }
        self.classify(id, NameKind::Nonterminal);
        self.mention(id, span, Role::Definition);
    }

    pub fn next_precedence(&mut self, associativity: Associativity) -> Precedence {
        self.precedence_levels += 1;
        Precedence { level: self.precedence_levels, associativity, file: 0 }
    }

    pub fn set_precedence(&mut self, id: NameId, span: Span, precedence: Precedence) {
        if self.name(id).precedence.is_some() {
            self.reject(
                span,
                format!(
                    "`{}` already has a precedence\nhelp: keep the token in only one precedence declaration",
                    self.excerpt(span)
                ),
            );
        } else {
            self.name(id).precedence = Some(precedence);
        }
    }

    pub fn report(&mut self, code: Code, severity: Severity, span: Span, message: impl Into<String>) {
        let most = if severity == Severity::Error { MOST_PROBLEMS } else { MOST_PROBLEMS / 2 };
        if self.source.problems.len() < most {
            self.source.report(code, severity, span, message);
        }
    }

    pub fn is_flooded(&self) -> bool {
        self.source.problems.len() >= MOST_PROBLEMS
    }

    pub fn syntax_error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Code::SyntaxError, Severity::Error, span, message);
    }

    /// Notes a name in a declaration that could not be read. If nothing else defines it, it is taken as a token.
    pub fn excuse(&mut self, span: Span) {
        self.excused.insert(self.slice(span));
    }

    pub fn is_excused(&self, span: Span) -> bool {
        self.excused.contains(self.slice(span))
    }

    /// Reports what can be read, but the generator does not accept.
    pub fn reject(&mut self, span: Span, message: impl Into<String>) {
        self.report(Code::BadDeclaration, Severity::Error, span, message);
    }

    /// Reports what the generator accepts, but is of no use.
    pub fn warn(&mut self, span: Span, message: impl Into<String>) {
        self.report(Code::BadDeclaration, Severity::Warning, span, message);
    }

    /// Lets new declarations go before `offset`, above any empty lines there.
    pub fn end_declarations_before(&mut self, offset: usize) {
        let last = self.text[..offset].trim_end_matches(is_space).len();
        let gap = &self.text[last..offset];
        let next_line = gap.find('\n').or_else(|| gap.find('\r')).map(|length| last + length + 1);
        let is_first = indentation(self.text, offset).is_some();
        self.source.declarations_end = next_line.unwrap_or(if is_first { 0 } else { offset }) as u32;
    }
}
