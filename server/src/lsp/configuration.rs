//! Asking for the editor's settings, and applying them.

use std::sync::Arc;

use gramlens_workspace::lock;
use serde_json::Value;
use tower_lsp::lsp_types::{ConfigurationItem, MessageType};

use super::analysis;
use super::client_capabilities::Capability;
use super::session::Session;
use super::settings::{self, Settings};

/// Lays these settings over the initial ones.
pub fn apply(session: &Arc<Session>, given: &Value) {
    let (settings, complaints) = Settings::default().with(session.initial_options()).0.with(given);
    let earlier = std::mem::replace(&mut *lock(&session.settings), settings.clone());
    if earlier != settings {
        tracing::info!(?settings, "configured");
        analysis::start(session, session.files.configure(settings.analysis));
        analysis::start(session, session.files.forget_baselines(|_| earlier.baseline != settings.baseline));
        session.refresh_views();
    }
    complaints.into_iter().for_each(|complaint| session.tell(MessageType::WARNING, complaint));
}

pub fn fetch(session: &Arc<Session>) {
    if !session.can(Capability::Configuration) {
        return;
    }
    let session = session.clone();
    tokio::spawn(async move {
        let item = ConfigurationItem { scope_uri: None, section: Some(settings::SECTION.to_owned()) };
        let sections = session.client.configuration(vec![item]).await.unwrap_or_default();
        sections.iter().for_each(|section| apply(&session, section));
    });
}
