use super::{hold_against, refusals_by};

#[test]
fn bison_refuses_the_same_grammars() {
    hold_against("bison", "a.y", |cases| refusals_by(cases, "bison", &["-Wnone"]));
}
