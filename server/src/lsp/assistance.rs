//! The features that need only a change of terms: hover, completion, hints and folding.

use gramlens_workspace::{Completion, CompletionKind, Fold, Hint};
use tower_lsp::lsp_types::*;

use super::client_capabilities::{Capabilities, Capability};
use super::snapshot::Snapshot;

pub fn hover(snapshot: &Snapshot, position: Position, reads_markdown: bool) -> Option<Hover> {
    let published = snapshot.known_diagnostics().unwrap_or_default();
    let found = snapshot.analysis().hover(snapshot.text.offset(position), &published)?;
    let content = match reads_markdown {
        true => MarkupContent { kind: MarkupKind::Markdown, value: found.markdown },
        false => MarkupContent { kind: MarkupKind::PlainText, value: found.plain },
    };
    Some(Hover { contents: HoverContents::Markup(content), range: Some(snapshot.text.range(found.span)) })
}

pub fn completions(snapshot: &Snapshot, params: &CompletionParams, client: &Capabilities) -> CompletionResponse {
    let offset = snapshot.text.offset(params.text_document_position.position);
    let (typed, mut found) = snapshot.analysis().completions(offset);
    // Where the sign that opened the list begins nothing, it was an operator. A dot is for the `$.` of a script.
    let trigger = params.context.as_ref().and_then(|context| context.trigger_character.as_deref());
    if trigger.is_some_and(|sign| typed.is_empty() || sign == ".") && !snapshot.analysis().is_in_host_language() {
        found.clear();
    }
    let range = snapshot.text.range(typed);
    let typed = &snapshot.analysis().file().text[typed.range()];
    let token_kind = client.token_completion_kind();
    let item = |(rank, Completion { text, kind, help })| CompletionItem {
        sort_text: Some(format!("{rank:06}")),
        preselect: (text == typed && client.has(Capability::Preselection)).then_some(true),
        kind: Some(match kind {
            CompletionKind::Rule => CompletionItemKind::FUNCTION,
            CompletionKind::Token => token_kind,
            CompletionKind::Parameter => CompletionItemKind::VARIABLE,
            CompletionKind::Keyword => CompletionItemKind::KEYWORD,
        }),
        detail: Some(help),
        text_edit: Some(TextEdit::new(range, text.clone()).into()),
        label: text,
        ..CompletionItem::default()
    };
    CompletionResponse::Array(found.into_iter().enumerate().map(item).collect())
}

pub fn hints(snapshot: &Snapshot, range: Range) -> Vec<InlayHint> {
    let hint = |Hint { offset, label }| InlayHint {
        position: snapshot.text.position(offset),
        label: label.into(),
        kind: Some(InlayHintKind::TYPE),
        padding_left: Some(true),
        padding_right: None,
        text_edits: None,
        tooltip: None,
        data: None,
    };
    snapshot.analysis().hints(snapshot.text.span(range)).into_iter().map(hint).collect()
}

pub fn folds(snapshot: &Snapshot, client: &Capabilities) -> Vec<FoldingRange> {
    let range = |fold: Fold| FoldingRange {
        start_line: fold.first_line as u32 - 1,
        end_line: fold.last_line as u32 - 1,
        kind: (fold.is_comment && client.knows_comment_folds()).then_some(FoldingRangeKind::Comment),
        ..FoldingRange::default()
    };
    let analysis = snapshot.analysis();
    analysis
        .folds()
        .into_iter()
        .filter(|_| !analysis.is_in_host_language())
        .take(client.most_folds())
        .map(range)
        .collect()
}
