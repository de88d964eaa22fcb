use super::{hold_against, refusals_by};

#[test]
fn lemon_refuses_the_same_grammars() {
    hold_against("lemon", "a.lemon", |cases| refusals_by(cases, "lemon", &["-q"]));
}
