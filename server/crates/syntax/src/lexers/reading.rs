//! What the readers of all lexers fill in, and what they know of the grammar.

use std::sync::Arc;

use gramlens_grammar::lexer::{Expr, Lexer, Mode, Patterns, Rule, Statement, Trigger};
use gramlens_grammar::source::{Mention, NameId, NameKind, Problem, Role, TokenForm};
use gramlens_grammar::{Code, Severity, Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::text::{first_line, head, is_space, run_length, span_of};

/// Words in a lexer's code which show that it ignores the case of keywords.
const CASE_FOLDING: [&str; 8] =
    ["casecmp", "stricmp", "downcase", "tolower", "toupper", "lowercase", "uppercase", "ignorecase"];

pub(super) struct Reading<'a> {
    pub text: &'a str,
    /// What is added to an offset in the text to make a span.
    base: u32,
    grammar: &'a Source,
    tokens: FxHashMap<&'a str, NameId>,
    pub lexer: Lexer,
    pub patterns: Patterns,
    modes: FxHashMap<Box<str>, usize>,
    variables: FxHashMap<String, usize>,
    pub problems: Vec<Problem>,
}

pub(super) struct Read {
    pub lexer: Lexer,
    pub problems: Vec<Problem>,
}

impl<'a> Reading<'a> {
    pub fn new(text: &'a str, base: u32, grammar: &'a Source) -> Self {
        let is_token = |&id: &NameId| {
            grammar.name(id).kind == NameKind::Terminal
                && !matches!(grammar.name(id).form, TokenForm::Error | TokenForm::Class)
        };
        let tokens = grammar.name_ids().filter(is_token).map(|id| (&*grammar.name(id).text, id)).collect();
        let (lexer, patterns, modes, variables, problems) = Default::default();
        Self { text, base, grammar, tokens, lexer, patterns, modes, variables, problems }
    }

    /// `part` is a slice of the text.
    pub fn span(&self, part: &str) -> Span {
        let Span { start, end } = span_of(part, self.text);
        Span { start: start + self.base, end: end + self.base }
    }

    /// A rule is lost at the place that `rest` begins with.
    pub fn fault(&mut self, rest: &str, message: impl AsRef<str>) {
        let line = head(first_line(rest), 40);
        let span = self.span(&line[..run_length(line, |c| !is_space(c))]);
        let message = format!("{}\nnote: the lexer is run without this rule", message.as_ref());
        self.lexer.is_incomplete = true;
        if self.problems.last().is_none_or(|last| last.span != span) {
            self.problems.push(Problem { code: Code::UnfollowedRule, severity: Severity::Warning, span, message });
        }
    }

    pub fn add_mode(&mut self, name: &str, is_exclusive: bool) -> usize {
        *self.modes.entry(name.into()).or_insert_with(|| {
            self.patterns.modes.push(Mode { name: name.into(), is_exclusive, takes_shortest_match: false });
            self.patterns.modes.len() - 1
        })
    }

    pub fn add_unnamed_mode(&mut self) -> usize {
        self.patterns.modes.push(Mode::default());
        self.patterns.modes.len() - 1
    }

    pub fn mode(&self, name: &str) -> Option<usize> {
        self.modes.get(name).copied()
    }

    /// Those of a rule that names none.
    pub fn inclusive_modes(&self) -> Vec<usize> {
        (0..self.patterns.modes.len()).filter(|&mode| !self.patterns.modes[mode].is_exclusive).collect()
    }

    pub fn add_rule(&mut self, trigger: Trigger, span: Span, action: Arc<[Statement]>, is_conditional: bool) {
        self.patterns.triggers.push(trigger);
        self.lexer.rules.push(Rule { span, action, is_conditional });
    }

    /// The token that host code means by a word: its name after the grammar's prefix, or a C++ constructor for it.
    pub fn token(&self, word: &str) -> Option<NameId> {
        let named = |prefix: &str| self.tokens.get(word.strip_prefix(prefix)?).copied();
        named(&self.grammar.token_prefix).or_else(|| named("make_"))
    }

    /// The same, and records the mention. `span` is the word, or the part of it that a macro did not paste on.
    pub fn mention(&mut self, word: &str, span: Span) -> Option<NameId> {
        let token = self.token(word)?;
        let name = &*self.grammar.name(token).text;
        if self.text[(span.start - self.base) as usize..(span.end - self.base) as usize].ends_with(name) {
            let span = Span { start: span.end - name.len() as u32, ..span };
            self.lexer.mentions.push(Mention { name: token, span, role: Role::Other, by_alias: false });
        }
        Some(token)
    }

    pub fn unused_tokens(&self) -> FxHashSet<&'a str> {
        let used =
            FxHashSet::from_iter(self.grammar.mentions.iter().filter(|it| it.role == Role::Use).map(|it| it.name));
        self.tokens.iter().filter(|(_, token)| !used.contains(token)).map(|(&name, _)| name).collect()
    }

    /// Bison's name for the end of the input, in which `api.prefix` takes the place of `YY`.
    pub fn is_end(&self, word: &str) -> bool {
        let text = &*self.grammar.text;
        word.strip_suffix("EOF").filter(|prefix| !prefix.is_empty()).is_some_and(|prefix| {
            let value = text.split_once("api.prefix").and_then(|(_, rest)| rest.split_whitespace().next());
            prefix.ends_with("YY")
                || value.is_some_and(|it| it.trim_matches(['{', '}', '"']).eq_ignore_ascii_case(prefix))
        })
    }

    /// Until it is given a first value, that is not known.
    pub fn variable(&mut self, name: &str) -> usize {
        *self.variables.entry(name.to_owned()).or_insert_with(|| {
            self.lexer.variables.push(Expr::Unknown);
            self.lexer.variables.len() - 1
        })
    }

    pub fn has_variable(&self, name: &str) -> bool {
        self.variables.contains_key(name)
    }

    /// The grammar's code has this word too, so the parser may set a variable of that name.
    pub fn is_shared(&self, word: &str) -> bool {
        let (text, is_word_part) = (&*self.grammar.text, |c: char| c.is_alphanumeric() || c == '_');
        memchr::memmem::find_iter(text.as_bytes(), word).any(|at| {
            let span = Span::new(at, at + word.len());
            !text[..at].ends_with(is_word_part)
                && !text[at + word.len()..].starts_with(is_word_part)
                && self.grammar.mention_at(at).is_none_or(|mention| mention.span != span)
        })
    }

    pub fn finish(mut self) -> Read {
        let text = self.text.to_ascii_lowercase();
        self.lexer.folds_case |= CASE_FOLDING.iter().any(|word| text.contains(word));
        self.lexer.patterns = Arc::new(self.patterns);
        self.lexer.mentions.sort_by_key(|mention| mention.span);
        self.lexer.mentions.dedup();
        Read { lexer: self.lexer, problems: self.problems }
    }
}
