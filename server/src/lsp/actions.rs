//! Code actions. Editors ask for them at every move of the cursor, so most requests must cost next to nothing.

use std::sync::Arc;

use gramlens_workspace::{ActionKind, CodeAction, Diagnostic, Span};
use serde_json::json;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    self as lsp, CodeActionContext, CodeActionKind, CodeActionParams, CodeActionTriggerKind, Command, MessageType,
};

use super::client_capabilities::{Capability, OPEN_WORKBENCH, SHOW_FIXES};
use super::session::Session;
use super::snapshot::Snapshot;
use super::{commands, diagnostics, edits, lenses, work};

pub const KINDS: [CodeActionKind; 3] =
    [CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE, CodeActionKind::SOURCE];

pub async fn code_actions(
    session: &Session,
    snapshot: &Arc<Snapshot>,
    params: CodeActionParams,
) -> Result<Vec<lsp::CodeAction>> {
    let request = Request { session, snapshot, range: snapshot.text.span(params.range), context: params.context };
    let mut found = Vec::new();
    if request.wants(&CodeActionKind::QUICKFIX) {
        found.extend(request.quick_fixes().await?);
    }
    if request.wants(&CodeActionKind::REFACTOR_REWRITE) {
        found.extend(request.rewrites().await?);
    }
    if request.wants(&CodeActionKind::SOURCE) && !request.is_automatic() && !snapshot.analysis().is_lexer() {
        let argument = json!({ "uri": snapshot.uri, "view": "automaton", "format": "svg" });
        let export = commands::export_to_file_command("Export the state diagram", argument);
        found.push(running(export, CodeActionKind::SOURCE));
        found.extend(request.formatting_of_changes().await?);
    }
    Ok(found)
}

/// A client that knows only commands gets an edit as a command that sends it, if it takes edits from the server.
pub fn for_client(session: &Session, snapshot: &Snapshot, action: lsp::CodeAction) -> Option<lsp::CodeActionOrCommand> {
    if session.can(Capability::ActionLiterals) {
        return Some(action.into());
    }
    let edit = action.edit.filter(|_| session.can(Capability::ApplyEdit));
    let applying = edit.map(|edit| commands::apply_edit_command(action.title, snapshot, &edit));
    action.command.or(applying).map(Into::into)
}

fn running(command: Command, kind: CodeActionKind) -> lsp::CodeAction {
    lsp::CodeAction { title: command.title.clone(), kind: Some(kind), command: Some(command), ..Default::default() }
}

struct Request<'a> {
    session: &'a Session,
    snapshot: &'a Arc<Snapshot>,
    range: Span,
    context: CodeActionContext,
}

impl Request<'_> {
    /// The editor asks because the cursor has moved.
    fn is_automatic(&self) -> bool {
        self.context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC)
    }

    fn wants(&self, kind: &CodeActionKind) -> bool {
        let covers = |wanted: &CodeActionKind| {
            let rest = kind.as_str().strip_prefix(wanted.as_str());
            wanted.as_str().is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        self.context.only.as_ref().is_none_or(|only| only.is_empty() || only.iter().any(covers))
    }

    async fn quick_fixes(&self) -> Result<Vec<lsp::CodeAction>> {
        let all = self.snapshot.diagnostics().await?;
        let is_touched = |span: Span| span.start <= self.range.end && self.range.start <= span.end;
        let touched: Vec<&Diagnostic> = all.iter().filter(|diagnostic| is_touched(diagnostic.span)).collect();
        if touched.is_empty() {
            return Ok(Vec::new());
        }
        let mut found: Vec<lsp::CodeAction> = match self.fixes(touched.iter().map(|one| one.span).collect()).await? {
            Some(fixes) => fixes.iter().map(|fix| self.convert(fix, &all)).collect(),
            None => self.offer_to_search().into_iter().collect(),
        };
        if let Some(&conflict) = touched.iter().find(|diagnostic| diagnostic.conflicts > 0) {
            found.extend(self.open_workbench(conflict.clone()).await?);
        }
        Ok(found)
    }

    /// `None` where the search is long and the user did not ask for it.
    async fn fixes(&self, diagnosed: Vec<Span>) -> Result<Option<Vec<CodeAction>>> {
        let (snapshot, range) = (self.snapshot.clone(), self.range);
        let is_unasked = self.is_automatic();
        let search = work::run_for_request(self.session, move |budget| {
            let analysis = snapshot.analysis();
            if is_unasked && !analysis.has_quick_fixes_at_hand(&diagnosed) {
                return Ok(None);
            }
            analysis.quick_fixes(range, diagnosed, budget).map(Some).ok_or_else(Error::request_cancelled)
        });
        let Some(found) = search.await?? else { return Ok(None) };
        if let Some(skipped) = found.skipped.filter(|_| !is_unasked) {
            self.session.tell(MessageType::INFO, skipped.reason);
        }
        Ok(Some(found.actions))
    }

    fn offer_to_search(&self) -> Option<lsp::CodeAction> {
        let argument = json!({ "uri": self.snapshot.uri, "position": self.snapshot.text.position(self.range.start) });
        let command = self.session.client_capabilities().command("Search for fixes…", SHOW_FIXES, argument)?;
        Some(running(command, CodeActionKind::QUICKFIX))
    }

    async fn open_workbench(&self, conflict: Diagnostic) -> Result<Option<lsp::CodeAction>> {
        let snapshot = self.snapshot.clone();
        let argument =
            work::run(move || lenses::conflict_argument(&snapshot, &conflict, &snapshot.analysis().cause_numbers()));
        let command = self.session.client_capabilities().command(
            "Show this conflict in the workbench",
            OPEN_WORKBENCH,
            argument.await?,
        );
        Ok(command.map(|command| running(command, CodeActionKind::QUICKFIX)))
    }

    async fn rewrites(&self) -> Result<Vec<lsp::CodeAction>> {
        let (snapshot, range) = (self.snapshot.clone(), self.range);
        let rewrites = work::run(move || snapshot.analysis().rewrites(range)).await?;
        Ok(rewrites.iter().map(|rewrite| self.convert(rewrite, &[])).collect())
    }

    async fn formatting_of_changes(&self) -> Result<Option<lsp::CodeAction>> {
        let snapshot = self.snapshot.clone();
        let found = work::run(move || snapshot.analysis().format_changed_rules().unwrap_or_default()).await?;
        Ok((!found.is_empty()).then(|| lsp::CodeAction {
            title: "Format the changed rules".to_owned(),
            kind: Some(CodeActionKind::SOURCE),
            edit: Some(edits::workspace_edit(self.session, [edits::of_file(self.snapshot, &found)])),
            ..lsp::CodeAction::default()
        }))
    }

    fn convert(&self, action: &CodeAction, all: &[Diagnostic]) -> lsp::CodeAction {
        let Snapshot { uri, text, .. } = &**self.snapshot;
        let is_fixed = |one: &&Diagnostic| match action.kind {
            // The conflicts of one edit may have several codes.
            ActionKind::QuickFix(code, span) => one.span == span && (one.code == code || one.is_blame),
            ActionKind::Rewrite => false,
        };
        let fixed = all.iter().find(is_fixed);
        lsp::CodeAction {
            title: action.title.clone(),
            kind: Some(match action.kind {
                ActionKind::QuickFix(..) => CodeActionKind::QUICKFIX,
                ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
            }),
            diagnostics: fixed.map(|fixed| vec![diagnostics::convert(self.session, uri, text, fixed)]),
            edit: Some(edits::workspace_edit(self.session, [edits::of_file(self.snapshot, &action.edits)])),
            is_preferred: (action.is_preferred && self.session.can(Capability::PreferredActions)).then_some(true),
            ..lsp::CodeAction::default()
        }
    }
}
