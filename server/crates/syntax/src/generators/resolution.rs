//! What can be decided about names only when the whole file is read.

use gramlens_grammar::source::{Alternative, Expr, ExprKind, Mention, Name, NameId, NameKind, Role, TokenForm};
use gramlens_grammar::{Code, Severity, Source};
use rustc_hash::FxHashMap;

use super::builder::Builder;

impl Builder<'_> {
    /// Replaces each key by its value throughout, where two spellings turned out to be one token.
    pub fn merge_tokens(&mut self, tokens: &FxHashMap<NameId, NameId>) {
        if tokens.is_empty() {
            return;
        }
        for (&old, &token) in tokens {
            let old = std::mem::replace(self.name(old), Name { kind: NameKind::Auxiliary, ..Name::default() });
            let token = self.name(token);
            token.precedence = token.precedence.or(old.precedence);
            token.value_type = token.value_type.or(old.value_type);
        }
        for mention in &mut self.source.mentions {
            if let Some(&token) = tokens.get(&mention.name) {
                (mention.name, mention.by_alias) = (token, self.text[mention.span.range()].ends_with(['"', ')']));
            }
        }
        for alternative in self.source.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            rename_in(alternative, tokens);
        }
    }

    /// Keeps the names that syntax errors left undefined from being reported as well.
    pub fn suppress_follow_on_errors(&mut self) {
        let mut excused: Vec<_> = self.excused.iter().filter_map(|text| self.ids.get(text).copied()).collect();
        excused.sort_unstable();
        for id in excused {
            if self.name(id).kind == NameKind::Undefined {
                self.make_builtin(id, TokenForm::Named);
            }
        }
        self.drop_spurious_names();
    }

    /// A name that is only declared or given a type is no error, and no symbol either. Only some generators warn of it.
    pub fn drop_names_without_rules(&mut self, severity: Severity) {
        let source = &*self.source;
        let can_have_rule = |name: &Name| matches!(name.kind, NameKind::Undefined | NameKind::Nonterminal);
        let mut is_idle: Vec<bool> = source.names.iter().map(can_have_rule).collect();
        source.rules.iter().map(|rule| &rule.name).chain(&source.starts).for_each(|id| is_idle[id.index()] = false);
        if !is_idle.contains(&true) {
            return;
        }
        for mention in source.mentions.iter().filter(|mention| mention.role == Role::Use) {
            is_idle[mention.name.index()] = false;
        }
        for index in 0..source.mentions.len() {
            let Mention { name: id, span, .. } = self.source.mentions[index];
            if std::mem::take(&mut is_idle[id.index()]) {
                self.name(id).kind = NameKind::Auxiliary;
                if !self.name(id).builtin {
                    let text = self.excerpt(span);
                    let message = format!("`{text}` is declared, but it is not a token and has no rule");
                    self.report(Code::BadDeclaration, severity, span, message);
                }
            }
        }
    }

    /// What looks like an undefined name in a broken alternative is more likely a piece of the mistake.
    fn drop_spurious_names(&mut self) {
        let Source { names, rules, mentions, starts, .. } = &mut *self.source;
        let is_broken = |alternative: &Alternative| alternative.broken;
        if !rules.iter().flat_map(|rule| &rule.alternatives).any(is_broken) {
            return;
        }
        let mut is_spurious = vec![false; names.len()];
        // The sound alternatives come last, since a name that one of them uses is really undefined.
        for broken in [true, false] {
            for alternative in rules.iter().flat_map(|rule| &rule.alternatives).filter(|it| it.broken == broken) {
                alternative.walk(&mut |expr| {
                    if let Some(id) = name_used_by(expr) {
                        is_spurious[id.index()] = broken && names[id.index()].kind == NameKind::Undefined;
                    }
                });
            }
        }
        starts.iter().for_each(|start| is_spurious[start.index()] = false);
        let holds_spurious_name = |item: &Expr| {
            let mut found = false;
            item.walk(&mut |expr| found |= name_used_by(expr).is_some_and(|id| is_spurious[id.index()]));
            found
        };
        for alternative in rules.iter_mut().flat_map(|rule| &mut rule.alternatives).filter(|it| it.broken) {
            alternative.items.retain(|item| !holds_spurious_name(item));
        }
        mentions.retain(|mention| !is_spurious[mention.name.index()]);
        for (name, _) in names.iter_mut().zip(is_spurious).filter(|&(_, is_spurious)| is_spurious) {
            name.kind = NameKind::Auxiliary;
        }
    }
}

fn name_used_by(expr: &Expr) -> Option<NameId> {
    match expr.kind {
        ExprKind::Name(id) | ExprKind::Call { callee: id, .. } => Some(id),
        _ => None,
    }
}

fn rename_in(alternative: &mut Alternative, names: &FxHashMap<NameId, NameId>) {
    fn rename(expr: &mut Expr, names: &FxHashMap<NameId, NameId>) {
        match &mut expr.kind {
            ExprKind::Name(id) => *id = names.get(id).copied().unwrap_or(*id),
            ExprKind::Call { arguments, .. } => arguments.iter_mut().for_each(|argument| rename(argument, names)),
            ExprKind::Group(alternatives) => alternatives.iter_mut().for_each(|it| rename_in(it, names)),
            _ => {}
        }
    }
    if let Some(mark) = &mut alternative.precedence_mark {
        mark.token = names.get(&mark.token).copied().unwrap_or(mark.token);
    }
    alternative.items.iter_mut().for_each(|item| rename(item, names));
}
