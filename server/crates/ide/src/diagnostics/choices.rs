//! The shift/shift conflicts of a generator that takes a choice of tokens for one symbol.

use gramlens_analysis::lr::LrTable;
use gramlens_grammar::source::{Alternative, Expr, ExprKind, NameId, RuleKind};
use gramlens_grammar::{Code, Family, Item, Severity};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Findings;
use crate::{CauseKey, CauseKind, Diagnostic};

/// Lowering expands the choices, so a conflict shows as a state whose token was written in two ways.
pub(super) fn report(findings: &mut Findings<'_>, table: &LrTable, severity: Severity) {
    let (source, grammar) = (&findings.document.source, table.grammar());
    let origins = &findings.document.view(Family::Lr).origins;
    let inline = source.rules.iter().filter(|rule| rule.kind == RuleKind::Inline);
    let classes: FxHashMap<_, _> = inline.map(|rule| (rule.name, &rule.alternatives[..])).collect();
    let members = |choices: &[Alternative]| choices.iter().filter_map(|it| it.items.first()?.as_name()).collect();
    let tokens = |expr: &Expr| -> Vec<NameId> {
        match &expr.kind {
            ExprKind::Group(choices) => members(choices),
            ExprKind::Name(name) => classes.get(name).map_or_else(|| vec![*name], |choices| members(choices)),
            _ => Vec::new(),
        }
    };
    let before_dot = |&item: &Item| {
        let origin = origins.production(grammar.production_of(item));
        let alternative = &source.rules[origin.rule? as usize].alternatives[origin.alternative as usize];
        alternative.items.get(grammar.dot(item).checked_sub(1)?).filter(|_| !alternative.broken)
    };
    let mut reported = FxHashSet::default();
    for state in table.states() {
        let Some(token) = table.accessing_symbol(state).filter(|&symbol| grammar.is_terminal(symbol)) else { continue };
        let mut written = table.kernel(state).iter().filter_map(before_dot);
        let Some((first, its_tokens)) = written.next().map(|first| (first, tokens(first))) else { continue };
        let Some(other) = written.find(|other| tokens(other) != its_tokens) else { continue };
        if reported.insert((first.span, other.span)) {
            let (token, generator) = (grammar.name(token), source.conventions.generator.unwrap_or_default());
            let message = format!(
                "`{token}` can be read here as `{}` and as `{}`, which {generator} takes for different symbols",
                source.slice(first.span),
                source.slice(other.span)
            );
            let productions: Vec<_> = table.kernel(state).iter().map(|&item| grammar.production_of(item)).collect();
            let cause = Some(CauseKey::new(
                CauseKind::ShiftShift,
                grammar,
                &productions,
                table.accessing_symbol(state).into_iter(),
            ));
            let diagnostic = Diagnostic { cause, ..Diagnostic::new(Code::ShiftReduce, severity, first.span, message) }
                .with_help("write the same choice of tokens in both rules, or one rule for each token");
            findings.add(diagnostic.with_related(other.span, format!("the other way to read `{token}`")));
        }
    }
}
