//! What the readers of all generators do to a [`Source`]: naming symbols, giving levels, reporting.

use gramlens_grammar::source::{
    Alternative, Declaration, DeclarationKind, ExprKind, Mention, Name, NameId, NameKind, Role, TokenForm,
};
use gramlens_grammar::{Associativity, Code, Precedence, Severity, Source, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor::{indentation, is_space};

/// Random bytes must not fill the memory with messages.
const MOST_PROBLEMS: usize = 10_000;

pub(super) struct Builder<'t> {
    pub source: &'t mut Source,
    pub text: &'t str,
    pub ids: FxHashMap<&'t str, NameId>,
    next_rank: u32,
    levels: u32,
    excused: Vec<NameId>,
}

impl<'t> Builder<'t> {
    pub fn new(source: &'t mut Source, text: &'t str) -> Self {
        Self { source, text, ids: FxHashMap::default(), next_rank: 0, levels: 0, excused: Vec::new() }
    }

    #[inline]
    pub fn slice(&self, span: Span) -> &'t str {
        &self.text[span.range()]
    }

    /// The text of a span, cut short for a message.
    pub fn excerpt(&self, span: Span) -> &'t str {
        let text = self.slice(span);
        let end =
            text.char_indices().enumerate().find(|&(count, (_, next))| count == 40 || matches!(next, '\n' | '\r'));
        &text[..end.map_or(text.len(), |(_, (offset, _))| offset)]
    }

    #[inline]
    pub fn name(&mut self, id: NameId) -> &mut Name {
        &mut self.source.names[id.index()]
    }

    #[inline]
    pub fn intern(&mut self, text: &'t str) -> NameId {
        *self.ids.entry(text).or_insert_with(|| self.source.add_name(text, NameKind::Undefined))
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

    /// Makes a name one of the dialect's own tokens, which come before all others.
    pub fn make_builtin(&mut self, id: NameId, form: TokenForm) {
        self.classify(id, NameKind::Terminal);
        let name = self.name(id);
        (name.form, name.builtin) = (form, true);
    }

    /// Keeps the first ranks free.
    pub fn reserve_ranks(&mut self, count: u32) {
        self.next_rank += count;
    }

    #[inline]
    pub fn mention(&mut self, name: NameId, span: Span, role: Role) {
        self.source.mentions.push(Mention { name, span, role, by_alias: false });
    }

    pub fn declare(&mut self, kind: DeclarationKind, span: Span) {
        self.source.declarations.push(Declaration { kind, span });
    }

    /// Makes a name a token, unless it is a nonterminal.
    pub fn make_token(&mut self, id: NameId, span: Span) {
        if self.name(id).kind == NameKind::Nonterminal {
            self.refuse(span, format!("`{}` is a nonterminal, but only a token can stand here", self.excerpt(span)));
        } else {
            self.classify(id, NameKind::Terminal);
        }
    }

    /// Makes the head of a rule a nonterminal. A token becomes one too, so that its rule is analysed.
    pub fn make_head(&mut self, id: NameId, span: Span) {
        if self.name(id).kind == NameKind::Terminal {
            self.refuse(span, format!("`{}` is a token, so it cannot have a rule", self.excerpt(span)));
            let name = self.name(id);
            (name.form, name.alias, name.precedence) = (TokenForm::Named, None, None);
        }
        self.classify(id, NameKind::Nonterminal);
        self.mention(id, span, Role::Definition);
    }

    pub fn next_level(&mut self, associativity: Associativity) -> Precedence {
        self.levels += 1;
        Precedence { level: self.levels, associativity }
    }

    pub fn give_level(&mut self, id: NameId, span: Span, precedence: Precedence) {
        if self.name(id).precedence.is_some() {
            self.refuse(span, format!("`{}` already has a precedence; a token has one level only", self.excerpt(span)));
        } else {
            self.name(id).precedence = Some(precedence);
        }
    }

    pub fn report(&mut self, code: Code, severity: Severity, span: Span, message: impl Into<String>) {
        if self.source.problems.len() < MOST_PROBLEMS {
            self.source.report(code, severity, span, message);
        }
    }

    pub fn syntax_error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Code::SyntaxError, Severity::Error, span, message);
    }

    /// The opener with which `span` begins, and the message that it is never closed.
    pub fn unclosed(&self, span: Span) -> (Span, String) {
        let pairs =
            [("%{", "%}"), ("%?{", "}"), ("{:", ":}"), ("{", "}"), ("/*", "*/"), ("(*", "*)"), ("<", ">"), ("[@", "]")];
        match pairs.into_iter().find(|(opener, _)| self.slice(span).starts_with(opener)) {
            Some((opener, closer)) => (
                Span { end: span.start + opener.len() as u32, ..span },
                format!("this `{opener}` is never closed; a `{closer}` is missing"),
            ),
            None => (span, "this quote is not closed on its line".to_owned()),
        }
    }

    /// The last word that ends at `end`, as the place for a message on what should follow it.
    pub fn word_before(&self, end: usize) -> Span {
        let length: usize =
            self.text[..end].chars().rev().take_while(|&it| !is_space(it)).take(40).map(char::len_utf8).sum();
        Span::new(end - length, end)
    }

    pub fn unknown_keyword(&self, span: Span, keywords: &[(&str, &str)]) -> String {
        let (text, generator) = (self.excerpt(span), self.source.conventions.generator.unwrap_or_default());
        let distances = keywords.iter().map(|(keyword, _)| (strsim::osa_distance(text, keyword), keyword));
        match distances.min_by_key(|(distance, _)| *distance) {
            Some((0, _)) => format!("`{text}` cannot stand here"),
            Some((1..=2, keyword)) => format!("{generator} has no `{text}`; did you mean `{keyword}`?"),
            _ => format!("{generator} has no `{text}`"),
        }
    }

    /// Notes a name in a declaration that could not be read. If nothing else defines it, it is taken as a token.
    pub fn excuse(&mut self, id: NameId) {
        self.excused.push(id);
    }

    /// Reports what can be read, but the generator does not accept.
    pub fn refuse(&mut self, span: Span, message: impl Into<String>) {
        self.report(Code::BadDeclaration, Severity::Error, span, message);
    }

    /// Lets new declarations go before `offset`, above any empty lines there.
    pub fn end_declarations_before(&mut self, offset: usize) {
        let last = self.text[..offset].trim_end_matches(is_space).len();
        let gap = &self.text[last..offset];
        let next_line = gap.find('\n').or_else(|| gap.find('\r')).map(|length| last + length + 1);
        let is_first = indentation(self.text, offset).is_some();
        self.source.declarations_end = next_line.unwrap_or(if is_first { 0 } else { offset }) as u32;
    }

    /// Keeps the names that syntax errors left undefined from being reported as well.
    pub fn spare_casualties(&mut self) {
        let excused: FxHashSet<_> = std::mem::take(&mut self.excused).into_iter().collect();
        for index in 0..if excused.is_empty() { 0 } else { self.source.mentions.len() } {
            let id = self.source.mentions[index].name;
            if excused.contains(&id) && self.name(id).kind == NameKind::Undefined {
                self.make_builtin(id, TokenForm::Named);
            }
        }
        self.forget_debris();
        for id in excused {
            let name = self.name(id);
            if name.kind == NameKind::Undefined {
                name.kind = NameKind::Auxiliary;
            }
        }
    }

    /// What looks like an undefined name in a broken alternative is more likely a piece of the mistake.
    fn forget_debris(&mut self) {
        let Source { names, rules, mentions, starts, .. } = &mut *self.source;
        let is_broken = |alternative: &Alternative| alternative.broken;
        if !rules.iter().flat_map(|rule| &rule.alternatives).any(is_broken) {
            return;
        }
        let mut debris = vec![false; names.len()];
        for broken in [true, false] {
            for alternative in rules.iter().flat_map(|rule| &rule.alternatives).filter(|it| it.broken == broken) {
                alternative.walk(&mut |expr| {
                    if let ExprKind::Name(id) | ExprKind::Call { callee: id, .. } = expr.kind {
                        debris[id.index()] = broken && names[id.index()].kind == NameKind::Undefined;
                    }
                });
            }
        }
        starts.iter().for_each(|start| debris[start.index()] = false);
        for alternative in rules.iter_mut().flat_map(|rule| &mut rule.alternatives).filter(|it| it.broken) {
            alternative.items.retain(|item| {
                let mut is_sound = true;
                item.walk(&mut |expr| {
                    if let ExprKind::Name(id) | ExprKind::Call { callee: id, .. } = expr.kind {
                        is_sound &= !debris[id.index()];
                    }
                });
                is_sound
            });
        }
        mentions.retain(|mention| !debris[mention.name.index()]);
        names
            .iter_mut()
            .zip(debris)
            .filter(|(_, debris)| *debris)
            .for_each(|(name, _)| name.kind = NameKind::Auxiliary);
    }
}
