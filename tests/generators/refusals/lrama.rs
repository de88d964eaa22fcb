//! Lrama is in none of the registries that the tests install from, so its verdicts are recorded in the cases.

use super::{hold_against, refusals_by};

#[test]
fn lramas_recorded_verdicts() {
    hold_against("lrama", "a.y", |cases| cases.iter().map(|case| case.is_refused.then(String::new)).collect());
}

#[test]
#[ignore = "needs Lrama 0.8.0 on the path"]
fn lrama_refuses_the_same_grammars() {
    hold_against("lrama", "a.y", |cases| refusals_by(cases, "lrama", &["-o", "a.c"]));
}
