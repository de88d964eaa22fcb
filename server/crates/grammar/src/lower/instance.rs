//! Rules that take parameters, and rules that are inlined.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::{Choices, Sequence};
use super::{Lowering, Scope, Slot};
use crate::limits::{EXPANSION_DEPTH, Limit};
use crate::source::{Alternative, Expr, ExprKind, NameId, Problem};
use crate::{Code, Severity, Span, SymbolKind, index_type};

index_type! {
    /// An argument with its parameters filled in. Equal ones have one index.
    TermId
}

pub(super) type Bindings = Rc<[(NameId, TermId)]>;

/// An operator, and each part with whether it has a label.
type Spelling<'a> = (&'a str, Vec<(bool, TermId)>);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Term {
    Applied(NameId, Vec<TermId>),
    /// The expression at this span, such as an anonymous rule.
    Written(Span, Bindings),
}

struct TermFacts<'a> {
    term: Term,
    expr: &'a Expr,
    depth: usize,
    text: String,
    slot: Option<Slot>,
}

#[derive(Default)]
pub(super) struct Instances<'a> {
    terms: Vec<TermFacts<'a>>,
    ids: FxHashMap<Term, TermId>,
    /// A stack, so that an endless expansion reaches the depth limit before it grows wide.
    pending: Vec<(Slot, NameId, Scope)>,
    /// The same for the helpers of `x+`, each with its `x`.
    pending_lists: Vec<(Slot, &'a Expr, Scope)>,
    /// By the term that they repeat.
    lists: FxHashMap<TermId, Slot>,
    /// Each written term that stands for all that are spelled like it.
    by_spelling: FxHashMap<Spelling<'a>, TermId>,
    inlining: Vec<TermId>,
    is_endless: bool,
    /// One of those in `inlining` has met itself.
    has_cycle: bool,
}

const LONGEST_TERM_TEXT: usize = 80;

fn bound(name: NameId, bindings: &Bindings) -> Option<TermId> {
    bindings.iter().find(|(parameter, _)| *parameter == name).map(|&(_, term)| term)
}

/// An anonymous rule is one rule for all calls that agree on the parameters that it uses.
fn used_in(expr: &Expr, bindings: &Bindings) -> Bindings {
    let mut names = FxHashSet::default();
    expr.walk(&mut |part| {
        if let ExprKind::Name(name) | ExprKind::Call { callee: name, .. } = part.kind {
            names.insert(name);
        }
    });
    bindings.iter().copied().filter(|(parameter, _)| names.contains(parameter)).collect()
}

impl Instances<'_> {
    pub fn are_pending(&self) -> bool {
        !self.pending.is_empty() || !self.pending_lists.is_empty()
    }

    pub fn has_met(&self, name: NameId) -> bool {
        self.ids.contains_key(&Term::Applied(name, Vec::new()))
    }

    /// The name itself, or the name that this parameter stands for.
    pub fn resolve_name(&self, name: NameId, bindings: &Bindings) -> NameId {
        match bound(name, bindings).map(|term| &self.terms[term.index()].term) {
            Some(Term::Applied(argument, arguments)) if arguments.is_empty() => *argument,
            _ => name,
        }
    }
}

impl<'a> Lowering<'a> {
    fn term(&mut self, expr: &'a Expr, bindings: &Bindings) -> TermId {
        let term = match &expr.kind {
            ExprKind::Name(name) => match bound(*name, bindings) {
                Some(term) => return term,
                None => Term::Applied(*name, Vec::new()),
            },
            ExprKind::Call { callee, arguments } => Term::Applied(
                self.instances.resolve_name(*callee, bindings),
                arguments.iter().map(|argument| self.term(argument, bindings)).collect(),
            ),
            _ if self.source.conventions.shares_by_spelling => return self.spelled_term(expr, bindings),
            _ => Term::Written(expr.span, used_in(expr, bindings)),
        };
        if let Some(&id) = self.instances.ids.get(&term) {
            return id;
        }
        let facts = |id: &TermId| &self.instances.terms[id.index()];
        let (depth, text) = match &term {
            Term::Applied(name, arguments) if arguments.is_empty() => (None, self.source.name(*name).text.to_string()),
            Term::Applied(name, arguments) => {
                let texts: Vec<&str> = arguments.iter().map(|argument| &*facts(argument).text).collect();
                let [open, close] = if self.source.conventions.shares_by_spelling { ['<', '>'] } else { ['(', ')'] };
                let text = format!("{}{open}{}{close}", self.source.name(*name).text, texts.join(", "));
                (arguments.iter().map(|argument| facts(argument).depth).max(), text)
            }
            Term::Written(span, bindings) => {
                let text = self.source.slice(*span).chars().take(LONGEST_TERM_TEXT).collect();
                (bindings.iter().map(|(_, term)| facts(term).depth).max(), text)
            }
        };
        let id = TermId::new(self.instances.terms.len());
        let text = text.chars().take(LONGEST_TERM_TEXT).collect();
        let depth = depth.map_or(0, |depth| depth + 1);
        self.instances.terms.push(TermFacts { term: term.clone(), expr, depth, text, slot: None });
        self.instances.ids.insert(term, id);
        id
    }

    /// A group or a repetition. A label counts as a part of its spelling.
    fn spelled_term(&mut self, expr: &'a Expr, bindings: &Bindings) -> TermId {
        let (operator, parts) = match &expr.kind {
            ExprKind::Group(members) => ("", &members[0].items[..]),
            ExprKind::Repeat { body, min, max } => {
                (if max.is_some() { "?" } else { ["*", "+"][usize::from(*min > 0)] }, std::slice::from_ref(&**body))
            }
            _ => (self.source.slice(expr.span), &[][..]),
        };
        let parts = Vec::from_iter(parts.iter().map(|part| (part.label.is_some(), self.term(part, bindings))));
        let Instances { terms, by_spelling, .. } = &mut self.instances;
        *by_spelling.entry((operator, parts)).or_insert_with_key(|(_, parts)| {
            let facts = || parts.iter().map(|(_, part)| &terms[part.index()]);
            let spelled = |(it, part): (&TermFacts<'_>, &(bool, TermId))| {
                if part.0 { format!("<{}>", it.text) } else { it.text.clone() }
            };
            let text = Vec::from_iter(facts().zip(parts).map(spelled)).join(" ");
            let text = if operator.is_empty() { format!("({text})") } else { text + operator };
            let (text, depth) = (text.chars().take(LONGEST_TERM_TEXT).collect(), facts().map(|it| it.depth).max());
            let (term, depth) = (Term::Written(expr.span, bindings.clone()), depth.map_or(0, |depth| depth + 1));
            terms.push(TermFacts { term, expr, depth, text, slot: None });
            TermId::new(terms.len() - 1)
        })
    }

    /// The helper of `body+`. Its productions wait, so that an inline rule may repeat itself.
    pub(super) fn list(&mut self, body: &'a Expr, span: Span, scope: &Scope) -> Sequence {
        let (id, span) = (self.term(body, &scope.bindings), scope.place(span));
        if let Some(&slot) = self.instances.lists.get(&id) {
            return Sequence::of(slot, span);
        }
        let text = self.unique_name(&format!("{}+", self.instances.terms[id.index()].text));
        let slot = self.draft.make(text, SymbolKind::Helper, None, span);
        self.instances.lists.insert(id, slot);
        self.instances.pending_lists.push((slot, body, Scope { site: Some(span), ..scope.clone() }));
        Sequence::of(slot, span)
    }

    /// Whether the parameter of a condition stands for one of its tokens.
    pub(super) fn meets(&mut self, parameter: NameId, tokens: &[NameId], span: Span, scope: &Scope) -> bool {
        let argument = self.instances.resolve_name(parameter, &scope.bindings);
        if !self.source.name(argument).text.starts_with('"') {
            let message = format!(
                "a condition tests `{}`, so that argument must be a string literal",
                self.source.name(parameter).text
            );
            let (code, severity, span) = (Code::BadDeclaration, Severity::Error, scope.place(span));
            self.problems.push((None, Problem { code, severity, span, message }));
        }
        tokens.contains(&argument)
    }

    /// A name or a call.
    pub(super) fn application(&mut self, expr: &'a Expr, scope: &Scope) -> Result<Choices, Limit> {
        let span = scope.place(expr.span);
        let id = self.term(expr, &scope.bindings);
        let (name, arguments) = match self.instances.terms[id.index()].term.clone() {
            Term::Applied(name, arguments) => (name, arguments),
            Term::Written(_, bindings) => {
                let (written, inner) = (self.instances.terms[id.index()].expr, Scope { bindings, ..scope.clone() });
                return self.inlined(id, span, scope, |lowering| lowering.expression(written, &inner));
            }
        };
        let parameters = self.first_rule(name).map_or(&[][..], |rule| &rule.parameters);
        if parameters.len() != arguments.len() {
            // The reader has reported the wrong number of arguments, or the undefined name.
            return Ok(vec![self.hole(span)]);
        }
        if arguments.is_empty() && !self.is_inlined(name) {
            return Ok(vec![Sequence::of(self.slot(name), span)]);
        }
        let bindings = parameters.iter().copied().zip(arguments).collect();
        let inner = Scope { bindings, site: Some(span), ..scope.clone() };
        if self.is_inlined(name) {
            return self.inlined(id, span, scope, |lowering| lowering.body_of(name, &inner));
        }
        let facts = &self.instances.terms[id.index()];
        if let Some(slot) = facts.slot {
            return Ok(vec![Sequence::of(slot, span)]);
        }
        if facts.depth > EXPANSION_DEPTH.most || self.instances.is_endless && scope.site.is_some() {
            return Ok(self.stop_expansion(span));
        }
        let text = self.unique_name(&facts.text.clone());
        let slot = self.draft.make(text, SymbolKind::Instance, Some(name), span);
        self.instances.terms[id.index()].slot = Some(slot);
        self.instances.pending.push((slot, name, Scope { head: slot, ..inner }));
        Ok(vec![Sequence::of(slot, span)])
    }

    fn body_of(&mut self, name: NameId, scope: &Scope) -> Result<Choices, Limit> {
        let mut choices = Vec::new();
        let (source, definitions) = (self.source, self.definitions);
        for &index in &definitions[name.index()] {
            choices.extend(self.alternatives(&source.rules[index as usize].alternatives, scope)?);
        }
        Ok(choices)
    }

    fn inlined(
        &mut self,
        id: TermId,
        span: Span,
        scope: &Scope,
        expand: impl FnOnce(&mut Self) -> Result<Choices, Limit>,
    ) -> Result<Choices, Limit> {
        let open = &self.instances.inlining;
        if open.contains(&id) {
            let name = &self.instances.terms[id.index()].text;
            let message = format!(
                "`{name}` is inlined into itself, so its expansion never ends\n\
                 help: a recursive rule cannot be inline; remove the `{}` of a rule on the way back to it",
                self.source.style.actions.and_then(|style| style.inline_mark).unwrap_or_default().trim()
            );
            self.refuse(span, message, scope);
            // The other ways round the cycle would take exponential time.
            self.instances.has_cycle = true;
            return Ok(vec![self.hole(span)]);
        }
        if self.instances.has_cycle && !open.is_empty() {
            return Ok(vec![self.hole(span)]);
        }
        if open.len() > EXPANSION_DEPTH.most || self.instances.is_endless && !open.is_empty() {
            return Ok(self.stop_expansion(span));
        }
        // Counted as size, since inlining empty rules can take exponential time and make nothing.
        self.deferred_size += 1;
        self.instances.inlining.push(id);
        let choices = expand(self);
        self.instances.inlining.pop();
        self.instances.has_cycle &= !self.instances.inlining.is_empty();
        choices
    }

    fn refuse(&mut self, span: Span, message: String, scope: &Scope) {
        let only_if_used = Some(scope.head).filter(|_| !self.source.conventions.refusals.unused_inline_cycles);
        self.problems
            .push((only_if_used, Problem { code: Code::BadDeclaration, severity: Severity::Error, span, message }));
    }

    /// `choices` are what an item of the alternative expands to.
    pub(super) fn check_inlined_precedence(
        &mut self,
        alternative: &Alternative,
        item: &'a Expr,
        choices: &Choices,
        scope: &Scope,
    ) {
        if choices.iter().all(|choice| choice.precedence_mark.is_none()) {
            return;
        }
        let fault = match alternative.items.last() {
            Some(last) if last.span != item.span => "it can only be the last symbol of an alternative",
            _ if alternative.precedence_mark.is_some() => {
                "an alternative that uses it cannot have a `%prec` of its own"
            }
            _ => return,
        };
        let term = self.term(item, &scope.bindings);
        let message = format!(
            "`{}` is inline and has a `%prec`, so {fault}\nhelp: write the `%prec` only in the alternative that uses it",
            self.instances.terms[term.index()].text
        );
        self.refuse(scope.place(item.span), message, scope);
    }

    fn stop_expansion(&mut self, span: Span) -> Choices {
        if !std::mem::replace(&mut self.instances.is_endless, true) {
            let message = format!(
                "expanding this never ends: a rule applies itself to ever larger arguments\n\
                 note: the expansion was stopped at {EXPANSION_DEPTH}"
            );
            self.problems.push((None, Problem { code: Code::LimitExceeded, severity: Severity::Error, span, message }));
        }
        vec![self.hole(span)]
    }

    pub(super) fn lower_pending_instances(&mut self) -> Result<(), Limit> {
        while let Some((slot, name, scope)) = self.instances.pending.pop() {
            let choices = self.body_of(name, &scope)?;
            let span = scope.place(Span::default());
            // Conditions may leave it no alternative, and then it derives nothing.
            let choices =
                if choices.is_empty() { vec![Sequence::of(slot, span).followed_by(&self.hole(span))] } else { choices };
            self.defer(slot, choices, span, &scope);
        }
        while let Some((slot, body, scope)) = self.instances.pending_lists.pop() {
            let (span, once) = (scope.place(body.span), self.expression(body, &scope)?);
            let again = Vec::from_iter(once.iter().map(|last| Sequence::of(slot, span).followed_by(last)));
            self.defer(slot, [once, again].concat(), span, &scope);
        }
        Ok(())
    }
}
