//! The LR(1) grammars that a lane table cannot be built for.

use gramlens_analysis::lr::lanes;
use gramlens_analysis::{Budget, Stop};
use gramlens_grammar::{Code, Family, Method, Severity};

use super::Findings;
use crate::{Diagnostic, words};

pub(super) fn report(findings: &mut Findings<'_>, budget: &Budget) -> Result<(), Stop> {
    let (source, view) = (&findings.document.source, findings.document.view(Family::Lr));
    let is_lr1 = view.facts.ready_lr_table(Method::Lr1).is_some_and(|table| table.conflicts().is_empty());
    if !is_lr1 || !source.conventions.refusals.lane_table || !findings.document.methods().contains(&Method::Lr1) {
        return Ok(());
    }
    let Some(state) = lanes::unsplit_state(&view.facts, budget)? else { return Ok(()) };
    let table = view.facts.lr_table(Method::Lalr, budget)?;
    let (grammar, conflict) = (table.grammar(), table.conflicts().iter().find(|it| it.state == state));
    let Some((token, &[one, other, ..])) = conflict.map(|it| (it.token, &it.reductions[..])) else { return Ok(()) };
    let message = format!(
        "{} cannot choose between `{}` and `{}` before {}, although the grammar is LR(1)\n\
         note: its lane-table construction fails to split the state that holds both\n\
         help: inline these rules, or build with `LALRPOP_LANE_TABLE=disabled`",
        source.conventions.generator.unwrap_or_default(),
        words::production(grammar, one),
        words::production(grammar, other),
        words::quoted(grammar, token)
    );
    let [span, rival] = [one, other].map(|production| view.origins.production(production).span);
    findings
        .add(Diagnostic::new(Code::ReduceReduce, Severity::Error, span, message).with_related(rival, "the other rule"));
    Ok(())
}
