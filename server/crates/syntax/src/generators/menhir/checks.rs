//! What Menhir demands of a whole grammar: typed start symbols, and the right number of arguments.

use gramlens_grammar::Span;
use gramlens_grammar::source::{
    Alternative, DeclarationKind, Expr, ExprKind, Mention, Name, NameId, NameKind, Role, Rule, RuleKind, TokenForm,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Reader;
use crate::generators::builder::Builder;

impl Reader<'_> {
    pub(super) fn check(&mut self) {
        self.out.suppress_follow_on_errors();
        self.assume_tokens();
        self.separate_precedence_names();
        // Backwards, so that a name's first rule counts.
        let arities = self.out.source.rules.iter().rev().map(|rule| (rule.name, rule.parameters.len())).collect();
        self.check_arguments(&arities);
        self.check_starts(&arities);
    }

    fn check_arguments(&mut self, arities: &FxHashMap<NameId, usize>) {
        let mut rules = std::mem::take(&mut self.out.source.rules);
        let mut checker = Arities { out: &mut self.out, arities };
        for rule in &mut rules {
            if rule.parameters.len() != arities[&rule.name] {
                checker.out.reject(rule.head, "an earlier rule of this name has a different number of parameters");
            }
            for alternative in rule.alternatives.iter_mut().filter(|alternative| !alternative.broken) {
                alternative.broken = !checker.alternative(alternative);
            }
        }
        self.out.source.rules = rules;
    }

    /// A name with only a precedence that a rule uses is a token to ocamlyacc. If a rule has that name, they are shown
    /// apart.
    fn separate_precedence_names(&mut self) {
        let mut merged = FxHashMap::default();
        for (text, &name) in &self.state.precedence_levels {
            match self.out.ids.get(text).map(|&other| (other, self.out.source.name(other).kind)) {
                Some((other, NameKind::Undefined | NameKind::Terminal)) => drop(merged.insert(name, other)),
                Some(_) => self.out.name(name).text = format!("%prec {text}").into(),
                None => {}
            }
        }
        self.out.merge_tokens(&merged);
        let mut tokens: FxHashSet<_> = merged.into_values().collect();
        for index in 0..self.out.source.mentions.len() {
            let mention = self.out.source.mentions[index];
            if mention.role == Role::Use && tokens.remove(&mention.name) && !self.out.name(mention.name).builtin {
                self.out.classify(mention.name, NameKind::Terminal);
                let text = self.out.excerpt(mention.span);
                self.out.warn(
                    mention.span,
                    format!(
                        "`{text}` has a precedence, but is not declared as a token\n\
                         help: write `%token {text}` before `%%`"
                    ),
                );
            }
        }
    }

    /// Menhir joins files, so one with no `%token` may have its tokens in another.
    fn assume_tokens(&mut self) {
        let source = &*self.out.source;
        if source.declarations.iter().any(|declaration| declaration.kind == DeclarationKind::Token) {
            return;
        }
        let is_token = |name: &Name| name.kind == NameKind::Undefined && !name.text.starts_with(char::is_lowercase);
        let tokens: Vec<_> = source.mentions.iter().filter(|it| is_token(source.name(it.name))).copied().collect();
        tokens.iter().for_each(|mention| self.out.make_builtin(mention.name, TokenForm::Named));
        if let Some(first) = tokens.first() {
            let message = "this file has no `%token` declaration\n\
                           note: its names that begin with a capital are taken as another file's tokens";
            self.out.warn(first.span, message);
        }
    }

    fn check_starts(&mut self, arities: &FxHashMap<NameId, usize>) {
        let mut unchecked: FxHashSet<_> = self.out.source.starts.iter().copied().collect();
        if unchecked.is_empty() {
            return self.guess_starts();
        }
        let inline = self.out.source.rules.iter().filter(|rule| rule.kind == RuleKind::Inline);
        let inline: FxHashSet<_> = inline.map(|rule| rule.name).collect();
        for index in 0..self.out.source.mentions.len() {
            let Mention { name: id, span, .. } = self.out.source.mentions[index];
            let (name, text) = (self.out.source.name(id), self.out.excerpt(span));
            if !unchecked.remove(&id) || name.kind != NameKind::Nonterminal {
                continue;
            }
            if arities.get(&id) > Some(&0) || inline.contains(&id) {
                self.out.reject(span, format!("`{text}` is a start symbol, so it cannot be inline or have parameters"));
            } else if name.value_type.is_none() && !self.out.source.has_syntax_errors() {
                self.out.reject(
                    span,
                    format!("the start symbol `{text}` needs a type\nhelp: give it one, as in `%start <unit> {text}`"),
                );
            }
        }
    }

    /// Menhir joins files, so one with no `%start` may be a part of a grammar.
    fn guess_starts(&mut self) {
        let is_plain = |rule: &&Rule| rule.parameters.is_empty() && rule.kind == RuleKind::Plain;
        let Some((first, head)) = self.out.source.own_rules().find(is_plain).map(|rule| (rule.name, rule.head)) else {
            return;
        };
        self.out.source.starts = std::mem::take(&mut self.state.public);
        if self.out.source.starts.is_empty() {
            self.out.source.starts.push(first);
            let text = self.out.excerpt(head);
            self.out
                .warn(head, format!("Menhir needs a start symbol\nhelp: declare one, as in `%start <unit> {text}`"));
        }
    }
}

/// Each method says whether all within has the right number of arguments, and reports the first that has not.
struct Arities<'a, 't> {
    out: &'a mut Builder<'t>,
    arities: &'a FxHashMap<NameId, usize>,
}

impl Arities<'_, '_> {
    fn alternative(&mut self, alternative: &Alternative) -> bool {
        alternative.items.iter().all(|item| self.expr(item))
    }

    fn expr(&mut self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Name(name) => self.takes(*name, 0, expr.span),
            // An argument may be a rule that has not been given its own arguments yet.
            ExprKind::Call { callee, arguments } => {
                self.takes(*callee, arguments.len(), expr.span)
                    && arguments.iter().all(|argument| argument.as_name().is_some() || self.expr(argument))
            }
            ExprKind::Group(alternatives) => alternatives.iter().all(|alternative| self.alternative(alternative)),
            _ => true,
        }
    }

    fn takes(&mut self, id: NameId, given: usize, span: Span) -> bool {
        let name = self.out.source.name(id);
        let wanted = match name.kind {
            NameKind::Terminal => 0,
            _ => self.arities.get(&id).copied().unwrap_or(given),
        };
        if wanted != given {
            let arguments = if wanted == 1 { "argument" } else { "arguments" };
            self.out.reject(span, format!("`{}` takes {wanted} {arguments}, but is given {given}", name.text));
        }
        wanted == given
    }
}
