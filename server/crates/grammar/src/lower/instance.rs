//! Rules that take parameters, and rules that are inlined.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::expression::{Choices, Sequence};
use super::{Lowering, Scope, Slot};
use crate::limits::{EXPANSION_DEPTH, Limit};
use crate::source::{Expr, ExprKind, NameId, Problem};
use crate::{Code, Severity, Span, SymbolKind, index_type};

index_type! {
    /// An argument with its parameters filled in. Equal ones have one index.
    TermId
}

pub(super) type Bindings = Rc<[(NameId, TermId)]>;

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
    inlining: Vec<TermId>,
    is_endless: bool,
}

const LONGEST_TERM_TEXT: usize = 80;

fn bound(name: NameId, bindings: &Bindings) -> Option<TermId> {
    bindings.iter().find(|(parameter, _)| *parameter == name).map(|&(_, term)| term)
}

impl Instances<'_> {
    pub fn are_pending(&self) -> bool {
        !self.pending.is_empty()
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
            _ => Term::Written(expr.span, bindings.clone()),
        };
        if let Some(&id) = self.instances.ids.get(&term) {
            return id;
        }
        let facts = |id: &TermId| &self.instances.terms[id.index()];
        let (depth, text) = match &term {
            Term::Applied(name, arguments) if arguments.is_empty() => (None, self.source.name(*name).text.to_string()),
            Term::Applied(name, arguments) => {
                let texts: Vec<&str> = arguments.iter().map(|argument| &*facts(argument).text).collect();
                let text = format!("{}({})", self.source.name(*name).text, texts.join(", "));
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

    /// A name or a call.
    pub(super) fn application(&mut self, expr: &'a Expr, scope: &Scope) -> Result<Choices, Limit> {
        let span = scope.place(expr.span);
        let id = self.term(expr, &scope.bindings);
        let (name, arguments) = match self.instances.terms[id.index()].term.clone() {
            Term::Applied(name, arguments) => (name, arguments),
            Term::Written(_, bindings) => {
                let (written, inner) = (self.instances.terms[id.index()].expr, Scope { bindings, ..scope.clone() });
                return self.inlined(id, span, |lowering| lowering.expression(written, &inner));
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
        let inner = Scope { bindings, site: Some(span), origin: scope.origin };
        if self.is_inlined(name) {
            return self.inlined(id, span, |lowering| lowering.body_of(name, &inner));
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
        self.instances.pending.push((slot, name, inner));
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
        expand: impl FnOnce(&mut Self) -> Result<Choices, Limit>,
    ) -> Result<Choices, Limit> {
        let open = &self.instances.inlining;
        if open.contains(&id) || open.len() > EXPANSION_DEPTH.most || self.instances.is_endless && !open.is_empty() {
            return Ok(self.stop_expansion(span));
        }
        // Counted as size, since inlining empty rules can take exponential time and make nothing.
        self.deferred_size += 1;
        self.instances.inlining.push(id);
        let choices = expand(self);
        self.instances.inlining.pop();
        choices
    }

    fn stop_expansion(&mut self, span: Span) -> Choices {
        if !std::mem::replace(&mut self.instances.is_endless, true) {
            let message = format!(
                "expanding this never ends: a rule inlines itself, or applies itself to ever larger arguments\n\
                 note: the expansion was stopped at {EXPANSION_DEPTH}"
            );
            self.problems.push(Problem { code: Code::LimitExceeded, severity: Severity::Error, span, message });
        }
        vec![self.hole(span)]
    }

    pub(super) fn lower_pending_instances(&mut self) -> Result<(), Limit> {
        while let Some((slot, name, scope)) = self.instances.pending.pop() {
            let choices = self.body_of(name, &scope)?;
            self.defer(slot, choices, scope.place(Span::default()), &scope);
        }
        Ok(())
    }
}
