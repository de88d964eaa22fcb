//! What Menhir demands of the names and declarations of a whole grammar.

use gramlens_grammar::source::{
    DeclarationKind, Expr, ExprKind, Name, NameId, NameKind, Role, Rule, RuleKind, TokenForm,
};
use gramlens_grammar::{Code, Lists, Severity, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Reader, ocaml};

impl Reader<'_> {
    pub(super) fn check(&mut self) {
        self.out.suppress_follow_on_errors();
        self.assume_tokens();
        self.separate_precedence_names();
        self.separate_private_names();
        self.check_reserved_words();
        let inline = self.check_inline_marks();
        self.check_sorts();
        self.check_declared_symbols(&inline);
        self.require_start();
        self.check_attributes(&inline);
        self.check_generated_names();
        self.mention_ocamlyacc();
    }

    /// A name with only a precedence is a token to ocamlyacc, if a rule uses it. If a rule has that name, they are shown
    /// apart.
    fn separate_precedence_names(&mut self) {
        let (mut merged, mut heads) = (FxHashMap::default(), FxHashSet::default());
        for (text, &name) in &self.state.precedence_levels {
            match self.out.ids.get(text).map(|&other| (other, self.out.source.name(other).kind)) {
                Some((other, NameKind::Undefined | NameKind::Terminal)) => drop(merged.insert(name, other)),
                Some((other, _)) => {
                    heads.extend(self.out.name(name).precedence.map(|_| other));
                    self.out.name(name).text = format!("%prec {text}").into();
                }
                None => {}
            }
        }
        self.out.merge_tokens(&merged);
        let mut tokens: FxHashSet<_> = merged.into_values().collect();
        for index in 0..self.out.source.mentions.len() {
            let mention = self.out.source.mentions[index];
            let text = self.out.excerpt(mention.span);
            if mention.role == Role::Use && tokens.remove(&mention.name) && !self.out.name(mention.name).builtin {
                self.out.classify(mention.name, NameKind::Terminal);
                let help = format!("help: write `%token {text}` before `%%`");
                self.reject_in_menhir(
                    mention.span,
                    format!("`{text}` has a precedence, but is not declared as a token\n{help}"),
                );
            } else if mention.role == Role::Definition && heads.remove(&mention.name) {
                self.out.reject(mention.span, format!("`{text}` has a precedence, so it cannot have a rule"));
            }
        }
    }

    /// One error stands for all the tokens of a file that declares none, since they are likely in another.
    fn assume_tokens(&mut self) {
        let source = &*self.out.source;
        let has_tokens = source.declarations.iter().any(|declaration| declaration.kind == DeclarationKind::Token);
        let is_assumed = |name: &Name| {
            name.kind == NameKind::Undefined
                && (self.state.is_incomplete || !has_tokens && !name.text.starts_with(char::is_lowercase))
        };
        let tokens: Vec<_> = source.mentions.iter().filter(|it| is_assumed(source.name(it.name))).copied().collect();
        let place = tokens.first().map(|first| first.span).or(source.own_rules().next().map(|rule| rule.head));
        tokens.iter().for_each(|mention| self.out.make_builtin(mention.name, TokenForm::Named));
        if let Some(place) = place.filter(|_| !has_tokens && !self.state.is_incomplete) {
            let help = "help: declare them, or name the file that does, as in `/* gramlens: with tokens.mly */`";
            self.reject_in_menhir(place, format!("this file declares no tokens\n{help}"));
            self.state.is_incomplete = true;
        }
    }

    fn check_reserved_words(&mut self) {
        let source = &*self.out.source;
        let mut is_unreported: Vec<bool> = source.names.iter().map(|name| ocaml::is_reserved(&name.text)).collect();
        let firsts = source.mentions.iter().filter(|it| std::mem::take(&mut is_unreported[it.name.index()]));
        for span in firsts.map(|mention| mention.span).collect::<Vec<_>>() {
            self.reject_in_menhir(
                span,
                format!("`{}` is a reserved word of OCaml, so it cannot be a name", self.out.slice(span)),
            );
        }
    }

    /// Returns the inline rules.
    fn check_inline_marks(&mut self) -> FxHashSet<NameId> {
        let mut kinds = FxHashMap::default();
        // Backwards, so that the library's rule counts.
        for index in (0..self.out.source.rules.len()).rev() {
            let Rule { name, kind, head, .. } = self.out.source.rules[index];
            if *kinds.entry(name).or_insert(kind) != kind {
                self.out.reject(head, format!("only some of the rules for `{}` are inline", self.out.excerpt(head)));
            }
        }
        kinds.into_iter().filter(|(_, kind)| *kind == RuleKind::Inline).map(|(name, _)| name).collect()
    }

    /// As Menhir prints it; `None` if it holds a parameter or an anonymous rule.
    fn spelled(&self, symbol: &Expr) -> Option<String> {
        let name = |id: &NameId| Some(self.out.source.name(*id)).filter(|name| name.kind != NameKind::Parameter);
        match &symbol.kind {
            ExprKind::Name(id) => Some(name(id)?.text.to_string()),
            ExprKind::Call { callee, arguments } => {
                let arguments: Vec<String> = arguments.iter().map(|it| self.spelled(it)).collect::<Option<_>>()?;
                Some(format!("{}({})", name(callee)?.text, arguments.join(",")))
            }
            _ => None,
        }
    }

    fn check_declared_symbols(&mut self, inline: &FxHashSet<NameId>) {
        let declared = std::mem::take(&mut self.state.declared);
        let starts: FxHashSet<Span> = declared.iter().filter(|it| it.0 == "%start").map(|it| it.1.span).collect();
        let mut seen = FxHashSet::default();
        for (keyword, symbol) in declared.iter().filter(|it| it.0 != "%attribute") {
            let (text, span) = (self.out.excerpt(symbol.span), symbol.span);
            let name = symbol.as_name().map(|id| (id, self.out.source.name(id)));
            let is_repeated = !seen.insert((*keyword, self.spelled(symbol))) && *keyword != "%start";
            match (name.map(|(_, name)| name.kind), *keyword) {
                (Some(NameKind::Undefined), _) => {}
                (Some(NameKind::Terminal), _)
                    if self.state.is_incomplete || *keyword == "%type" && starts.contains(&span) => {}
                (Some(NameKind::Terminal), "%start") => {
                    self.out.reject(span, format!("`{text}` is a token, so it cannot be a start symbol"))
                }
                (Some(NameKind::Terminal), _) => {
                    self.reject_in_menhir(span, format!("`{text}` is a token, but `{keyword}` is for nonterminals"))
                }
                _ if is_repeated => {
                    self.reject_in_menhir(span, format!("`{text}` is already in a `{keyword}` declaration"))
                }
                (_, "%start") => {
                    let fault = match name {
                        None => "cannot have arguments".to_owned(),
                        Some((id, _)) if inline.contains(&id) => "cannot be inline".to_owned(),
                        _ if text.starts_with(char::is_uppercase) => "must begin in lower case".to_owned(),
                        Some((_, name)) if name.value_type.is_some() || self.out.source.has_syntax_errors() => continue,
                        _ => format!("needs a type\nhelp: give it one, as in `%start <unit> {text}`"),
                    };
                    self.out.reject(span, format!("the start symbol `{text}` {fault}"));
                }
                _ => {}
            }
        }
        self.report_undefined(&starts);
    }

    /// Those that only declarations name. A rule's use of one is reported as in every dialect.
    fn report_undefined(&mut self, starts: &FxHashSet<Span>) {
        let source = &*self.out.source;
        let mut is_open: Vec<bool> = source.names.iter().map(|name| name.kind == NameKind::Undefined).collect();
        source
            .mentions
            .iter()
            .filter(|it| matches!(it.role, Role::Use | Role::PrecedenceMark))
            .for_each(|it| is_open[it.name.index()] = false);
        // A start symbol is reported as in every dialect too.
        source.mentions.iter().filter(|it| starts.contains(&it.span)).for_each(|it| is_open[it.name.index()] = false);
        let firsts = source.mentions.iter().filter(|it| std::mem::take(&mut is_open[it.name.index()]));
        for span in firsts.map(|mention| mention.span).collect::<Vec<_>>() {
            let text = self.out.excerpt(span);
            let is_defined = self.out.source.rules.iter().any(|rule| self.out.slice(rule.head) == text);
            let fault = if is_defined {
                "is private to several files, so no declaration can name it"
            } else {
                "has no rule and is not a token"
            };
            let severity = if self.state.is_ocamlyacc { Severity::Warning } else { Severity::Error };
            self.out.report(Code::UndefinedSymbol, severity, span, format!("`{text}` {fault}"));
        }
    }

    /// Without one, the public rules or else the first are analysed.
    fn require_start(&mut self) {
        let source = &*self.out.source;
        let is_plain = |rule: &&Rule| rule.parameters.is_empty() && rule.kind == RuleKind::Plain;
        let Some(&Rule { name, head, .. }) = source.rules.iter().find(is_plain).filter(|_| source.starts.is_empty())
        else {
            return;
        };
        let public =
            source.rules.iter().zip(&self.state.is_public).filter(|(rule, is_public)| **is_public && is_plain(rule));
        self.out.source.starts = public.map(|(rule, _)| rule.name).collect();
        if self.out.source.starts.is_empty() {
            self.out.source.starts.push(name);
        }
        if !self.state.is_incomplete && !self.out.source.is_for_tokens_only {
            let message = format!(
                "the grammar has no start symbol\nhelp: declare one, as in `%start <unit> {}`, \
                 or name the file that does, as in `/* gramlens: with parser.mly */`",
                self.out.excerpt(head)
            );
            self.out.reject(head, message);
        }
    }

    /// Menhir drops the rules that cannot be reached before it looks at this.
    fn check_attributes(&mut self, inline: &FxHashSet<NameId>) {
        self.state.attributed.retain(|(name, ..)| inline.contains(name));
        if self.state.attributed.is_empty() {
            return;
        }
        let (source, mut uses) = (&*self.out.source, Vec::new());
        for rule in &source.rules {
            rule.walk(&mut |expr| {
                if let ExprKind::Name(name) | ExprKind::Call { callee: name, .. } = expr.kind {
                    uses.push((rule.name.index(), name));
                }
            });
        }
        let uses = Lists::grouped(source.names.len(), uses.iter().copied());
        let (mut reached, mut pending) = (FxHashSet::default(), source.starts.clone());
        while let Some(name) = pending.pop() {
            if reached.insert(name) {
                pending.extend(&uses[name.index()]);
            }
        }
        for (name, span, rule) in std::mem::take(&mut self.state.attributed) {
            if self.out.source.rules.get(rule).is_some_and(|rule| reached.contains(&rule.name)) {
                let message =
                    format!("`{}` is inline, so a use of it cannot carry an attribute", self.out.name(name).text);
                self.out.reject(span, message);
            }
        }
    }

    /// In its OCaml code Menhir writes `list(x)` as `list_x_`, which must not be the name of another nonterminal.
    fn check_generated_names(&mut self) {
        let rules = &self.out.source.rules;
        let plain = rules.iter().filter(|rule| rule.parameters.is_empty()).map(|rule| self.out.source.name(rule.name));
        let mut owners: FxHashMap<String, String> = plain
            .filter(|name| name.text.ends_with('_'))
            .map(|it| (it.text.to_string(), it.text.to_string()))
            .collect();
        let mut clashes = Vec::new();
        for rule in rules {
            rule.walk(&mut |expr| {
                let Some(call) = expr.as_name().is_none().then(|| self.spelled(expr)).flatten() else { return };
                let generated = call.replace(['(', ',', ')'], "_");
                if let Some(other) = owners.insert(generated.clone(), call.clone()).filter(|other| *other != call) {
                    clashes.push((
                        expr.span,
                        format!("`{call}` and `{other}` would have the same name in the OCaml code that Menhir writes\nhelp: rename a rule"),
                    ));
                }
            });
        }
        clashes.into_iter().for_each(|(span, message)| self.out.reject(span, message));
    }

    /// Where nothing in the file is Menhir's own, it may well be for ocamlyacc.
    fn mention_ocamlyacc(&mut self) {
        let source = &mut *self.out.source;
        let is_plain = |rule: &Rule| {
            let mut items = rule.alternatives.iter().flat_map(|alternative| &alternative.items);
            rule.kind == RuleKind::Plain
                && rule.parameters.is_empty()
                && items.all(|it| it.label.is_none() && it.as_name().is_some())
        };
        let has_typed_start = source
            .declarations
            .iter()
            .any(|it| it.kind == DeclarationKind::Start && self.out.text[it.span.range()].contains('<'));
        if let Some(&first) =
            self.state.only_for_menhir.first().filter(|_| !has_typed_start && source.own_rules().all(is_plain))
            && let Some(problem) = source.problems.get_mut(first)
        {
            problem.message +=
                "\nnote: ocamlyacc allows this; if the file is for that, write `/* gramlens: dialect ocamlyacc */`";
        }
    }
}
