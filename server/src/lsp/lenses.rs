//! Code lenses, and the commands that a click on a rule or a conflict runs.

use gramlens_workspace::{CauseNumbers, Diagnostic, Method};
use serde_json::{Value, json};
use tower_lsp::lsp_types::{CodeLens, Command};

use super::client_capabilities::{OPEN_WORKBENCH, SHOW_REFERENCES};
use super::session::Session;
use super::snapshot::Snapshot;

pub fn lenses(session: &Session, snapshot: &Snapshot, diagnostics: &[Diagnostic]) -> Vec<CodeLens> {
    let (mut lenses, numbers) = (Vec::new(), snapshot.analysis().cause_numbers());
    for lens in snapshot.analysis().lenses(diagnostics) {
        let range = snapshot.text.range(lens.head);
        let uses = (lens.title(), SHOW_REFERENCES, json!({ "uri": snapshot.uri, "position": range.start }));
        let conflicts = lens.conflicts.iter().map(|conflicts| {
            (
                conflicts.title(),
                OPEN_WORKBENCH,
                conflict_argument(snapshot, &diagnostics[conflicts.diagnostic], &numbers),
            )
        });
        for (title, name, argument) in [uses].into_iter().chain(conflicts) {
            // Editors show a command with no name as plain text.
            let command = session.client_capabilities().command(&title, name, argument);
            let command = command.unwrap_or_else(|| Command::new(title, String::new(), None));
            lenses.push(CodeLens { range, command: Some(command), data: None });
        }
    }
    lenses
}

/// What the workbench needs to open at a diagnostic's conflicts.
pub fn conflict_argument(snapshot: &Snapshot, diagnostic: &Diagnostic, numbers: &CauseNumbers) -> Value {
    let rule = snapshot.analysis().rule_at(diagnostic.span.start as usize);
    let mut argument = json!({
        "uri": snapshot.uri,
        "position": snapshot.text.position(diagnostic.span.start),
        "method": diagnostic.method.map(Method::name),
        "rule": rule.map(|(name, _)| name),
    });
    if let Some(number) = numbers.of(diagnostic) {
        argument["conflict"] = json!(number);
    }
    argument
}
