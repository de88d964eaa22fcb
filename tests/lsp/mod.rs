//! The language server, spoken to over standard input and output.

mod actions;
mod baseline;
pub mod client;
mod clients;
mod commands;
mod effort;
mod faults;
mod features;
mod imports;
mod protocol;
mod typing;

/// One shift/reduce conflict, on line 2.
const AMBIGUOUS: &str = "%token N\n%%\ne: e '+' e | N ;\n";
const CLEAN: &str = "%token N\n%%\ne: e '+' N | N ;\n";

/// A grammar with exponentially many LR(0) states, so that its analysis is still under way when a test goes on.
fn endless_grammar() -> String {
    let all = || 0..24;
    let mut text = format!("S -> {}\n", all().map(|i| format!("A{i}")).collect::<Vec<_>>().join(" | "));
    for i in all() {
        let steps: String = all().filter(|&j| j != i).map(|j| format!("a{j} A{i} | ")).collect();
        text += &format!("A{i} -> {steps}b{i}\n");
    }
    text
}
