//! Diagnostics in LSP's terms, and sending them.

use std::fmt::Write;

use gramlens_workspace::{Code, Diagnostic, Related, Severity};
use tower_lsp::lsp_types::{
    self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location, NumberOrString, Url,
};

use super::client_capabilities::Capability;
use super::positions::Text;
use super::session::Session;
use super::snapshot::Snapshot;

/// Of a conflict. Each takes a row of an editor's list of problems.
const MOST_RELATED: usize = 3;

/// Sends nothing for a snapshot that is no longer current.
pub async fn publish(session: &Session, snapshot: &Snapshot, diagnostics: &[Diagnostic]) {
    let _in_order = session.publishing.lock().await;
    if snapshot.is_current() {
        tracing::debug!(uri = %snapshot.uri, version = snapshot.version(), count = diagnostics.len(), "publishing diagnostics");
        let diagnostics = diagnostics.iter().map(|one| convert(session, &snapshot.uri, &snapshot.text, one)).collect();
        send(session, snapshot.uri.clone(), diagnostics, snapshot.version()).await;
    }
}

/// For a file that the server no longer holds.
pub async fn publish_last(session: &Session, uri: Url, last: Option<(i32, Diagnostic)>) {
    let _in_order = session.publishing.lock().await;
    let diagnostics = last.iter().map(|(_, one)| convert(session, &uri, &Text::new(""), one)).collect();
    send(session, uri, diagnostics, last.map(|(version, _)| version)).await;
}

async fn send(session: &Session, uri: Url, diagnostics: Vec<lsp::Diagnostic>, version: Option<i32>) {
    let version = version.filter(|_| session.client_capabilities().takes_diagnostic_versions());
    session.client.publish_diagnostics(uri, diagnostics, version).await;
}

pub fn convert(session: &Session, uri: &Url, text: &Text, diagnostic: &Diagnostic) -> lsp::Diagnostic {
    let link = |related: &Related| DiagnosticRelatedInformation {
        location: Location::new(uri.clone(), text.range(related.span)),
        message: related.message.clone(),
    };
    let (mut message, most_related) = match diagnostic.has_details_in_hover() {
        true => (diagnostic.title().to_owned(), MOST_RELATED),
        false => (diagnostic.text(), usize::MAX),
    };
    let (related, mut related_information) = (diagnostic.related.iter().take(most_related), None);
    if !session.can(Capability::RelatedInformation) {
        for related in related {
            let _ = write!(message, "\nline {}: {}", text.position(related.span.start).line + 1, related.message);
        }
    } else if !diagnostic.related.is_empty() {
        related_information = Some(related.map(link).collect());
    }
    let is_unnecessary = matches!(diagnostic.code, Code::Unreachable | Code::UnusedToken | Code::DuplicateAlternative)
        && session.client_capabilities().knows_tag(DiagnosticTag::UNNECESSARY);
    lsp::Diagnostic {
        range: text.range(diagnostic.span),
        severity: Some(severity(diagnostic.severity)),
        code: Some(NumberOrString::String(diagnostic.code.name().to_owned())),
        source: Some("gramlens".to_owned()),
        message,
        related_information,
        tags: is_unnecessary.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..lsp::Diagnostic::default()
    }
}

fn severity(severity: Severity) -> DiagnosticSeverity {
    match severity {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Information => DiagnosticSeverity::INFORMATION,
        Severity::Hint => DiagnosticSeverity::HINT,
    }
}
