//! The library, and what Lrama asks of names once the whole file is read.

use gramlens_grammar::source::{DeclarationKind, ExprKind, NameId, NameKind, Role, Rule, RuleKind, TokenForm};
use gramlens_grammar::{Code, Lists, Severity, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{LIBRARY, library};
use crate::generators::bison::Reader;
use crate::generators::bison::lexer::BisonLexer;
use crate::generators::parser::Lexer;
use crate::text::span_of;

fn is_template(rule: &Rule) -> bool {
    rule.kind == RuleKind::Inline || !rule.parameters.is_empty()
}

impl Reader<'_> {
    /// Reads those rules of the library, which lies at `base`, that the file does not define itself.
    pub(super) fn read_library(&mut self, base: usize) {
        if self.lrama().has_no_library {
            return;
        }
        for (name, line) in library() {
            let key = (name, line[..line.find(')').unwrap_or(0)].split(',').count());
            if self.lrama().callees.get(&key).copied().is_none_or(|id| self.out.name(id).kind == NameKind::Undefined) {
                let span = span_of(line, LIBRARY);
                self.lexer = BisonLexer::new(&self.out.text[..base + span.end as usize], true);
                (self.lexer.cursor.at, self.out.recovering) = (base + span.start as usize, false);
                self.token = self.lexer.next_token(&mut self.out);
                self.parameterized_rule();
                let id = self.lrama().callees[&key];
                self.out.name(id).builtin = true;
            }
        }
    }

    /// Returns, by name, whether Lrama expands it. It does not look into any other `%rule`.
    pub(super) fn check_lrama_names(&mut self) -> Vec<bool> {
        self.keep_last_definitions();
        let (is_applied, first_uses) = self.applied();
        self.check_callees(&first_uses);
        self.check_typed_names();
        self.check_marks();
        for (id, first_use) in self.out.source.name_ids().zip(first_uses) {
            let name = self.out.source.name(id);
            match (first_use, name.kind) {
                (Some(span), NameKind::Terminal) if name.text.starts_with('"') => {
                    let message = format!(
                        "in Lrama a string must be the alias of a token\nhelp: write `%token NAME {}`",
                        name.text
                    );
                    self.out.report(Code::UndefinedSymbol, Severity::Error, span, message);
                }
                (None, NameKind::Undefined) if !self.out.source.starts.contains(&id) => {
                    self.out.name(id).kind = NameKind::Auxiliary
                }
                _ => {}
            }
        }
        let source = &mut *self.out.source;
        if source.starts.is_empty() && source.rules.iter().find(|it| it.parameters.is_empty()).is_some_and(is_template)
        {
            source.starts.extend(source.rules.iter().find(|rule| !is_template(rule)).map(|rule| rule.name));
        }
        is_applied
    }

    /// A later `%rule` replaces an earlier one.
    fn keep_last_definitions(&mut self) {
        let mut seen = FxHashSet::default();
        for index in (0..self.out.source.rules.len()).rev() {
            let rule = &self.out.source.rules[index];
            if is_template(rule) && !seen.insert(rule.name) {
                let (head, text) = (rule.head, self.out.slice(rule.head));
                self.out
                    .warn(head, format!("this definition of `{text}` has no effect, since a later one replaces it"));
                self.out.source.rules[index].name = self.out.source.add_name(text, NameKind::Auxiliary);
            }
        }
    }

    /// By name: whether its rules are expanded, and its first use in such a rule.
    fn applied(&self) -> (Vec<bool>, Vec<Option<Span>>) {
        let source = &*self.out.source;
        let indices = source.rules.iter().enumerate().map(|(index, rule)| (rule.name.index(), index as u32));
        let definitions = Lists::grouped(source.names.len(), indices);
        let (mut is_applied, mut first_uses) = (vec![false; source.names.len()], vec![None; source.names.len()]);
        let mut pending: Vec<NameId> =
            source.rules.iter().rev().filter(|it| !is_template(it)).map(|it| it.name).collect();
        while let Some(name) = pending.pop() {
            if std::mem::replace(&mut is_applied[name.index()], true) {
                continue;
            }
            for rule in definitions[name.index()].iter().map(|&index| &source.rules[index as usize]) {
                rule.walk(&mut |expr| {
                    if let ExprKind::Name(id) | ExprKind::Call { callee: id, .. } = expr.kind {
                        first_uses[id.index()].get_or_insert(expr.span);
                        pending.push(id);
                    }
                });
            }
        }
        (is_applied, first_uses)
    }

    fn check_callees(&mut self, first_uses: &[Option<Span>]) {
        let mut callees: Vec<_> = self.lrama().callees.iter().map(|(&key, &id)| (key, id)).collect();
        callees.sort_unstable();
        let is_defined = |&&(_, id): &&(_, NameId)| self.out.source.name(id).kind == NameKind::Nonterminal;
        let wanted: FxHashMap<&str, usize> = callees.iter().filter(is_defined).map(|&(key, _)| key).collect();
        let is_sound = !self.out.source.has_syntax_errors();
        for ((text, given), id) in callees {
            if self.out.name(id).kind == NameKind::Nonterminal {
                // No two symbols may be shown by one name.
                if self.out.ids.contains_key(text) || wanted[text] != given {
                    self.out.name(id).text = format!("{text}/{given}").into();
                }
                continue;
            }
            self.out.name(id).kind = NameKind::Auxiliary;
            let Some(span) = first_uses[id.index()].filter(|_| is_sound) else { continue };
            let (code, message) = match wanted.get(text) {
                Some(1) => (Code::BadDeclaration, format!("`{text}` takes 1 argument, but is given {given}")),
                Some(count) => {
                    (Code::BadDeclaration, format!("`{text}` takes {count} arguments, but is given {given}"))
                }
                None if library().any(|(name, _)| name == text) => (
                    Code::UndefinedSymbol,
                    format!("this needs the rule `{text}` of the library, which `%no-stdlib` leaves out"),
                ),
                None => (Code::UndefinedSymbol, format!("no `%rule` defines `{text}` with parameters")),
            };
            self.out.report(code, Severity::Error, span, message);
        }
    }

    /// `%type` and `%nterm` are only for names with a rule.
    fn check_typed_names(&mut self) {
        let source = &*self.out.source;
        let mut has_rule = vec![false; source.names.len()];
        source.rules.iter().filter(|rule| !is_template(rule)).for_each(|rule| has_rule[rule.name.index()] = true);
        let callees: FxHashMap<&str, NameId> =
            self.state.lrama.iter().flat_map(|it| &it.callees).map(|(&(text, _), &id)| (text, id)).collect();
        let lists: Vec<Span> =
            source.declarations.iter().filter(|it| it.kind == DeclarationKind::Type).map(|it| it.span).collect();
        let is_listed =
            |span: Span| lists.get(lists.partition_point(|it| it.end < span.end)).is_some_and(|it| it.contains(span));
        let listed: Vec<_> =
            source.mentions.iter().filter(|it| !has_rule[it.name.index()] && is_listed(it.span)).copied().collect();
        let is_sound = !source.has_syntax_errors();
        for mention in listed {
            let text = self.out.excerpt(mention.span);
            // Lrama calls the nonterminal for `list(X)` `list_X`, and that can be given a type.
            let callee = text.match_indices('_').filter_map(|(at, _)| callees.get(&text[..at])).next_back();
            let name = self.out.name(mention.name);
            if name.kind == NameKind::Terminal {
                if mention.role != Role::Declaration {
                    let message =
                        format!("Lrama's `%type` is only for nonterminals\nhelp: write `%token <type> {text}`");
                    self.out.reject(mention.span, message);
                }
                continue;
            }
            let value_type = name.value_type;
            self.out.make_builtin(mention.name, TokenForm::Named);
            match callee {
                Some(&callee) => self.out.name(callee).value_type = value_type,
                None if is_sound => {
                    self.out.report(
                        Code::UndefinedSymbol,
                        Severity::Error,
                        mention.span,
                        format!("`{text}` is declared as a nonterminal, but has no rule"),
                    );
                }
                None => {}
            }
        }
    }

    fn check_marks(&mut self) {
        let mut declared_at = FxHashMap::default();
        for mention in
            self.out.source.mentions.iter().filter(|it| matches!(it.role, Role::Declaration | Role::Precedence))
        {
            declared_at.entry(mention.name).or_insert(mention.span);
        }
        for (id, span) in std::mem::take(&mut self.lrama().unknown_marks) {
            if !self.out.name(id).builtin && declared_at.get(&id).is_none_or(|&declaration| declaration > span) {
                let text = self.out.excerpt(span);
                let message =
                    format!("`{text}` must be declared before this `%prec`\nhelp: write `%precedence {text}` above it");
                self.out.reject(span, message);
            }
        }
    }
}
