//! A grammar file as it was written.

mod declaration;
mod directive;
mod disambiguation;
mod name;
mod rule;
mod spans;
mod style;

use std::sync::Arc;

pub use declaration::{Declaration, DeclarationKind, Expectation};
pub use directive::{Allow, AnswerTo, Directives, Sample, Spell};
pub use disambiguation::{
    DeclaredConflict, Disambiguation, Level, ListEnd, Metadata, PrecedenceCall, PrecedenceList, Ranked, WrittenCall,
};
pub use name::{Example, Mention, Name, NameId, NameKind, Role, Spelling, TokenForm};
pub use rule::{
    Action, Alternative, Attributes, Expr, ExprKind, Frame, PrecedenceMark, Reference, Rule, RuleKind, Target, Tier,
};
pub use style::{ActionStyle, CallStyle, DeclarationStyle, FreshNames, Repetition, Style, Template, Typesetting};

use crate::lexer::Lexer;
use crate::{Code, Conventions, Severity, Span};

/// What a reader has to say about the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    pub message: String,
}

/// Another text whose rules or tokens the file uses: a file beside it, or a dialect's library.
#[derive(Clone, Debug)]
pub struct Import {
    /// The file's name within the importer's folder; `None` for a library.
    pub file: Option<String>,
    /// Where the file's own text asks for it, directly or not.
    pub requested_at: Span,
    /// What is added to the offsets of this text to make its spans.
    pub base: u32,
    /// `None` where the file could not be read.
    pub text: Option<Arc<str>>,
    /// It is as much a part of the grammar as the importer is.
    pub is_part: bool,
    /// It was only looked at, as a sample or in the search for a lexer, and shares no name with the importer.
    pub is_unrelated: bool,
    /// It cannot be checked by itself, so the importer reports all that is found in it.
    pub is_module: bool,
}

/// What changes the order in which a parser tries alternatives.
#[derive(Clone, Debug, Default)]
pub struct OrderedChoice {
    /// The options and repetitions that match as little as they can.
    pub non_greedy: Vec<Span>,
    /// The alternatives whose operator is right-associative.
    pub right_associative: Vec<Span>,
    /// Each terminal that stands for any token but these.
    pub complements: Vec<(NameId, Vec<NameId>)>,
}

/// What came of running a file that is a program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Evaluation {
    /// Also for a file that is no program.
    #[default]
    Done,
    /// It has an error, and so no rules.
    Failed,
    /// It has an error, and its rules are those of the last version that ran.
    Outdated,
    /// It needs something that gramlens does not give a script.
    Unsupported,
    /// It is some other program that has the same file name.
    NoGrammar,
}

#[derive(Clone, Debug, Default)]
pub struct Source {
    pub text: Arc<str>,
    pub imports: Vec<Import>,
    /// The dialect's public name.
    pub dialect: &'static str,
    pub conventions: Conventions,
    pub style: Style,
    pub names: Vec<Name>,
    /// In file order, imported ones last. A name may have several.
    pub rules: Vec<Rule>,
    pub declarations: Vec<Declaration>,
    /// The start of the line where a new declaration goes, after those that exist.
    pub declarations_end: u32,
    /// The start symbols that the dialect's own syntax names.
    pub starts: Vec<NameId>,
    /// The token that the parser takes any other for, where that has no action of its own.
    pub wildcard: Option<NameId>,
    /// The generator is asked for the tokens alone, so the file needs no rule.
    pub is_for_tokens_only: bool,
    /// What the generator writes before the name of each token, and so a lexer does too.
    pub token_prefix: Box<str>,
    pub lexer: Option<Arc<Lexer>>,
    /// The file is a lexer's. Its names are those of the grammar that it serves, and it has no rules.
    pub is_lexer: bool,
    /// Present if the file is an answer to an exercise. It has rules only if it is a rewritten grammar.
    pub answer_to: Option<AnswerTo>,
    /// Present if the generator's parser takes the first alternative that fits.
    pub ordered_choice: Option<OrderedChoice>,
    /// Present if precedence is written around the parts of rules, and conflicts are declared by their rules.
    pub disambiguation: Option<Box<Disambiguation>>,
    /// By name, where the tokens are known but no [`Lexer`] can be run.
    pub examples: Vec<Option<Example>>,
    pub evaluation: Evaluation,
    pub expectation: Expectation,
    pub directives: Directives,
    /// Every place where a name is written, in text order.
    pub mentions: Vec<Mention>,
    /// Comments outside code, with their delimiters, in text order.
    pub comments: Vec<Span>,
    /// Code outside the rules: prologue, epilogue and the blocks of declarations.
    pub code_blocks: Vec<Span>,
    pub problems: Vec<Problem>,
}

impl Source {
    #[inline]
    pub fn name(&self, id: NameId) -> &Name {
        &self.names[id.index()]
    }

    pub fn name_ids(&self) -> impl Iterator<Item = NameId> + use<> {
        (0..self.names.len()).map(NameId::new)
    }

    /// The nonterminal that a person means by `text`, with or without angle brackets.
    pub fn nonterminal_named(&self, text: &str) -> Option<NameId> {
        let bare = text.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(text);
        self.name_ids().find(|&id| {
            let name = self.name(id);
            name.kind == NameKind::Nonterminal
                && (*name.text == *bare || self.conventions.ignores_case && name.text.eq_ignore_ascii_case(bare))
        })
    }

    pub fn rules_of(&self, name: NameId) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(move |rule| rule.name == name)
    }

    /// The syntax rules that stand in the file's own text.
    pub fn own_rules(&self) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(|rule| rule.kind != RuleKind::Lexical && self.is_local(rule.head))
    }

    /// The mention under a cursor; between two, the one that begins there.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let after = self.mentions.partition_point(|mention| mention.span.start as usize <= offset);
        self.mentions[..after].last().filter(|mention| mention.span.touches(offset))
    }

    pub fn is_local(&self, span: Span) -> bool {
        span.end as usize <= self.text.len()
    }

    /// The import that holds a span, if any, and the span within that text.
    pub fn locate(&self, span: Span) -> (Option<&Import>, Span) {
        match self.imports.iter().rfind(|import| import.text.is_some() && import.base <= span.start) {
            Some(import) => (Some(import), Span { start: span.start - import.base, end: span.end - import.base }),
            None => (None, span),
        }
    }

    /// The other files of a grammar that is split over several.
    pub fn parts(&self) -> Vec<String> {
        self.imports.iter().filter(|import| import.is_part).filter_map(|import| import.file.clone()).collect()
    }

    pub fn slice(&self, span: Span) -> &str {
        let (import, span) = self.locate(span);
        &import.and_then(|import| import.text.as_ref()).unwrap_or(&self.text)[span.range()]
    }

    /// Registers another text, and returns the base of its spans.
    pub fn add_import(&mut self, file: Option<String>, requested_at: Span, text: Option<Arc<str>>) -> u32 {
        let end = |import: &Import| import.base + import.text.as_ref().map_or(0, |text| text.len() as u32);
        let base = self.imports.last().map_or(self.text.len() as u32, end) + 1;
        self.imports.push(Import {
            file,
            requested_at,
            base,
            text,
            is_part: false,
            is_unrelated: false,
            is_module: false,
        });
        base
    }

    /// The same for a text that shares no name with this one. Returns its span.
    pub fn add_unrelated(&mut self, file: &str, requested_at: Span, text: Option<Arc<str>>) -> Span {
        let length = text.as_ref().map_or(0, |text| text.len() as u32);
        let start = self.add_import(Some(file.to_owned()), requested_at, text);
        self.imports.last_mut().expect("it was just added").is_unrelated = true;
        Span { start, end: start + length }
    }

    /// The text of a file that it imports, as it was when this one was read.
    pub fn imported_text(&self, file: &str) -> Option<Arc<str>> {
        self.imports.iter().find(|import| import.file.as_deref() == Some(file))?.text.clone()
    }

    /// Where the file of its lexer names its tokens.
    pub fn lexer_mentions(&self) -> &[Mention] {
        self.lexer.as_ref().map_or(&[], |lexer| &lexer.mentions)
    }

    /// The span lies in the file of its lexer, which is another than its own.
    pub fn is_in_lexer(&self, span: Span) -> bool {
        let file = self.lexer.as_ref().and_then(|lexer| lexer.file.as_ref());
        file.is_some() && self.locate(span).0.is_some_and(|import| import.file.as_ref() == file)
    }

    pub fn add_name(&mut self, text: &str, kind: NameKind) -> NameId {
        let id = NameId::new(self.names.len());
        self.names.push(Name { text: text.into(), kind, rank: id.0, ..Name::default() });
        id
    }

    pub fn report(&mut self, code: Code, severity: Severity, span: Span, message: impl Into<String>) {
        self.problems.push(Problem { code, severity, span, message: message.into() });
    }

    /// The error says why no edit is made to this file.
    pub fn check_editable(&self) -> Result<(), &'static str> {
        if self.conventions.is_unchecked { Err("gramlens does not edit the files of this generator") } else { Ok(()) }
    }

    /// The same for an edit that prints whole rules.
    pub fn check_printable(&self) -> Result<(), &'static str> {
        self.check_editable()?;
        self.style.calls.map_or(Ok(()), |_| Err("gramlens does not rewrite the rules of a script or of JSON"))
    }

    /// Some parser takes one action in a conflict: the file's own, or one that `%expect` would let the generator write.
    pub fn has_default_action(&self) -> bool {
        !self.conventions.generalized && (!self.conventions.refusals.conflicts || self.style.declarations.is_some())
    }

    pub fn has_syntax_errors(&self) -> bool {
        self.problems.iter().any(|problem| {
            problem.severity == Severity::Error && matches!(problem.code, Code::SyntaxError | Code::LimitExceeded)
        })
    }
}
