use super::{hold_against, refusals_by};

/// CUP keeps its state in static fields and ends the JVM itself, so each case has a JVM of its own.
#[test]
fn cup_refuses_the_same_grammars() {
    // The number of conflicts to expect is not in the file, so conflicts are no refusal.
    hold_against("cup", "a.cup", |cases| refusals_by(cases, "cup", &["-expect", "1000", "-nosummary"]));
}
