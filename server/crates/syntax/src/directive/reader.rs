//! Puts what the directives say into the source.

use gramlens_grammar::source::{
    Allow, Declaration, DeclarationKind, NameId, NameKind, Role, Sample, Spell, Spelling, TokenForm,
};
use gramlens_grammar::{Code, Method, Severity, Source, Span};
use rustc_hash::FxHashMap;

use super::scope::Scopes;
use super::{DIRECTIVES, Written, bare, in_comments, is_first_word, samples, token_words};
use crate::lexers::regex::{Flavour, Regexes};
use crate::text::{cited, head, is_space, run_length, span_of};
use crate::{DIALECTS, Dialect, Loader, build, generators};

/// The most words in the name of a start rule.
const LONGEST_NAME: usize = 8;

pub(crate) fn apply(source: &mut Source, loader: Loader<'_>) {
    let text = source.text.clone();
    let directives = in_comments(&text, &source.comments);
    if directives.is_empty() {
        return;
    }
    let mut reader = Reader::new(source, &text);
    for (written, comment) in directives {
        reader.directive(&written, comment);
    }
    samples::load(source, loader);
}

struct Reader<'a> {
    source: &'a mut Source,
    text: &'a str,
    names: FxHashMap<String, NameId>,
    scopes: Scopes,
}

impl<'a> Reader<'a> {
    fn new(source: &'a mut Source, text: &'a str) -> Self {
        let names = source.name_ids().filter(|&id| source.name(id).kind != NameKind::Parameter);
        let names = names.map(|id| (key(source, &source.name(id).text), id)).collect();
        Self { scopes: Scopes::new(source), source, text, names }
    }

    fn warn(&mut self, part: &str, message: impl Into<String>) {
        self.source.report(Code::BadDirective, Severity::Warning, span_of(part, self.text), message);
    }

    fn directive(&mut self, written: &Written<'a>, comment: Span) {
        let Some(&(keyword, help)) = DIRECTIVES.iter().find(|known| known.0 == written.keyword) else {
            let known = DIRECTIVES.iter().map(|known| known.0).collect::<Vec<_>>().join(", ");
            let message = format!("{} is not a directive\nnote: the directives are {known}", cited(written.keyword));
            return self.warn(written.whole, message);
        };
        self.source.directives.written.push((keyword, span_of(written.whole, self.text)));
        match keyword {
            "accept" | "reject" => {
                let input = span_of(written.arguments, self.text);
                self.source.directives.samples.push(Sample { accept: keyword == "accept", input });
            }
            _ if written.arguments.is_empty() => {
                self.warn(written.whole, format!("`{keyword}` needs an argument\nhelp: {help}"))
            }
            "method" => written.list().for_each(|word| self.method(word)),
            "dialect" => self.dialect(written),
            "with" => self.with(written),
            "lexer" => self.require_own_line(written),
            "spell" => self.spell(written),
            "accept-files" | "reject-files" | "grammar" | "task" | "levels" => {}
            "start" => self.starts(written),
            "allow" => self.allow(written, comment),
            _ => self.tokens(written),
        }
    }

    fn method(&mut self, word: &'a str) {
        match word.parse::<Method>() {
            Ok(method) if self.source.directives.methods.contains(&method) => {}
            Ok(method) => self.source.directives.methods.push(method),
            Err(message) => self.warn(word, message),
        }
    }

    fn dialect(&mut self, written: &Written<'a>) {
        let word = written.arguments;
        if Dialect::named(word).is_none() {
            let known = DIALECTS.iter().map(|dialect| dialect.name).collect::<Vec<_>>().join(", ");
            self.warn(word, format!("{} is not a dialect\nnote: the dialects are {known}", cited(word)));
        } else {
            self.require_own_line(written);
        }
    }

    fn with(&mut self, written: &Written<'a>) {
        if self.source.dialect == generators::MENHIR.name {
            self.require_own_line(written);
        } else {
            self.warn(
                written.whole,
                "`with` has no effect here, since only Menhir joins several files into one grammar",
            );
        }
    }

    fn require_own_line(&mut self, written: &Written<'a>) {
        if !is_first_word(self.text, 0, span_of(written.whole, self.text).start as usize) {
            let message =
                format!("`{}` has no effect here\nhelp: move this comment to a line of its own", written.keyword);
            self.warn(written.whole, message);
        }
    }

    fn find(&self, word: &str) -> Option<NameId> {
        [word, bare(word)].iter().find_map(|word| self.names.get(&key(self.source, word)).copied())
    }

    fn spell(&mut self, written: &Written<'a>) {
        let (word, text) = written.arguments.split_at(run_length(written.arguments, |c| !is_space(c)));
        let text = text.trim_start_matches(is_space);
        let Some(token) = self.find(word).filter(|&name| self.source.name(name).kind == NameKind::Terminal) else {
            return self.warn(word, format!("{} is not a token of this grammar", cited(word)));
        };
        build::mention(self.source, token, span_of(word, self.text), Role::Other);
        let mut regexes = Regexes::new(Flavour::Plain);
        let pattern = match text.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')).filter(|it| !it.is_empty()) {
            _ if text.is_empty() => {
                return self
                    .warn(word, format!("the text of {} is missing\nhelp: write it after the name", cited(word)));
            }
            Some(expression) => match regexes.whole(expression) {
                Ok(pattern) => Some(pattern),
                Err((rest, message)) => return self.warn(if rest.is_empty() { text } else { rest }, message),
            },
            None => None,
        };
        let is_quoted = text.len() > 2 && ["\"", "'"].iter().any(|it| text.starts_with(it) && text.ends_with(it));
        let text = span_of(if is_quoted { &text[1..text.len() - 1] } else { text }, self.text);
        self.source.directives.spells.push(Spell { token, text, pattern });
    }

    fn starts(&mut self, written: &Written<'a>) {
        // A name may hold spaces, so the longest run of words that is one wins.
        let words: Vec<&str> = written.list().collect();
        let mut rest = &words[..];
        while let Some(first) = rest.first() {
            let run = |length: usize| span_of(first, self.text).join(span_of(rest[length - 1], self.text));
            let rule = |length: usize| {
                let name = self.find(&self.text[run(length).range()])?;
                (self.source.name(name).kind == NameKind::Nonterminal).then_some((name, length))
            };
            let found = (1..=rest.len().min(LONGEST_NAME)).rev().find_map(rule);
            match found {
                Some((name, length)) => {
                    let span = run(length);
                    build::mention(self.source, name, span, Role::Other);
                    if !self.source.directives.starts.contains(&name) {
                        self.source.directives.starts.push(name);
                    }
                }
                None => self.warn(first, format!("{} has no rule, so it cannot be the start symbol", cited(first))),
            }
            rest = &rest[found.map_or(1, |(_, length)| length)..];
        }
    }

    fn allow(&mut self, written: &Written<'a>, comment: Span) {
        let within = self.scopes.of(self.source, comment);
        for word in written.list() {
            match Code::from_name(word) {
                Some(code) => self.source.directives.allows.push(Allow { code, within }),
                None => {
                    let distance = |name: &&str| strsim::osa_distance(name, head(word, 60));
                    let nearest = Code::ALL.iter().map(|code| code.name()).min_by_key(distance).unwrap_or_default();
                    self.warn(
                        word,
                        format!("{} is not a diagnostic code\nhelp: did you mean `{nearest}`?", cited(word)),
                    );
                }
            }
        }
    }

    fn tokens(&mut self, written: &Written<'a>) {
        if let Some(generator) = self.source.conventions.generator {
            let names = token_words(written.arguments).collect::<Vec<_>>();
            let advice = match self.source.style.declarations {
                Some(style) => format!("write {} instead", cited(&style.token.fill(&names.join(style.separator)))),
                None => "declare them in the grammar itself".to_owned(),
            };
            let message = format!("{generator} does not read the `tokens` directive\nhelp: {advice}");
            return self.warn(written.whole, message);
        }
        let span = span_of(written.whole, self.text);
        self.source.declarations.push(Declaration { kind: DeclarationKind::Token, span });
        for word in token_words(written.arguments).filter(|word| *word != "$") {
            let is_token = |name: &NameId| self.source.name(*name).kind != NameKind::Nonterminal;
            let quoted = || self.find(&format!("\"{}\"", bare(word))).filter(is_token);
            let name = match (self.find(word), quoted()) {
                (Some(name), _) if is_token(&name) => name,
                (_, Some(name)) => name,
                (Some(_), None) => {
                    self.warn(word, format!("{} has a rule, so it cannot be a token", cited(word)));
                    continue;
                }
                (None, None) => {
                    let name = build::add_terminal(self.source, word, TokenForm::Named, Spelling::Unknown);
                    self.names.insert(key(self.source, word), name);
                    name
                }
            };
            self.source.names[name.index()].kind = NameKind::Terminal;
            build::mention(self.source, name, span_of(word, self.text), Role::Declaration);
        }
    }
}

/// One spelling for all that mean the same name.
fn key(source: &Source, name: &str) -> String {
    let name = name.replace(['’', '′'], "'");
    if source.conventions.ignores_case { name.to_ascii_lowercase() } else { name }
}
