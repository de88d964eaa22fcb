//! The commands of `workspace/executeCommand`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gramlens_workspace::{Analysis, Budget, Export, Format, LONGEST_LISTED, OlderVersion, Request, RequestError};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::request::{ApplyWorkspaceEdit, ShowDocument};
use tower_lsp::lsp_types::{
    ApplyWorkspaceEditParams, Command, ExecuteCommandParams, Location, MessageType, Position, ShowDocumentParams, Url,
    WorkspaceEdit,
};

use super::client_capabilities::Capability;
use super::positions::Text;
use super::session::Session;
use super::snapshot::Snapshot;
use super::work::{self, refused};
use super::{analysis, settings, uris};
use crate::{files, git};

const EXPORT: &str = "gramlens.export";
const EXPORT_TO_FILE: &str = "gramlens.exportToFile";
const EXPLAIN: &str = "gramlens.explain";
const COMPARE: &str = "gramlens.compare";
const SET_METHODS: &str = "gramlens.setMethods";
const LOCATE: &str = "gramlens.locate";
const RULE_AT: &str = "gramlens.ruleAt";
const APPLY_EDIT: &str = "gramlens.applyEdit";
pub const ALL: &[&str] = &[EXPORT, EXPORT_TO_FILE, EXPLAIN, COMPARE, SET_METHODS, LOCATE, RULE_AT, APPLY_EDIT];

const NEVER_SAVED: &str = "this text was never saved, so it has no earlier version";

pub fn export_to_file_command(title: &str, argument: Value) -> Command {
    Command::new(title.to_owned(), EXPORT_TO_FILE.to_owned(), Some(vec![argument]))
}

pub fn apply_edit_command(title: String, snapshot: &Snapshot, edit: &WorkspaceEdit) -> Command {
    let argument = json!({ "uri": snapshot.uri, "version": snapshot.version(), "edit": edit });
    Command::new(title, APPLY_EDIT.to_owned(), Some(vec![argument]))
}

pub async fn execute(session: &Arc<Session>, params: ExecuteCommandParams) -> Result<Value> {
    let call = || Call::new(session, params.arguments.first().cloned().unwrap_or_default());
    tracing::info!(command = params.command, "executing");
    match params.command.as_str() {
        EXPORT => call()?.export().await,
        EXPORT_TO_FILE => call()?.export_to_file().await,
        EXPLAIN => call()?.explain().await,
        COMPARE => call()?.compare().await,
        SET_METHODS => call()?.set_methods(),
        LOCATE => call()?.locate().await,
        RULE_AT => call()?.rule_at().await,
        APPLY_EDIT => call()?.apply_edit(),
        other => Err(Error::invalid_params(format!("`{other}` is not a command; the commands are {}", ALL.join(", ")))),
    }
}

fn field<T: DeserializeOwned>(argument: &Value, key: &str) -> Result<T> {
    T::deserialize(&argument[key]).map_err(|error| Error::invalid_params(format!("the argument's `{key}`: {error}")))
}

struct Call<'a> {
    session: &'a Arc<Session>,
    snapshot: Arc<Snapshot>,
    argument: Value,
}

impl<'a> Call<'a> {
    fn new(session: &'a Arc<Session>, argument: Value) -> Result<Self> {
        let uri: Url = field(&argument, "uri")?;
        let snapshot = session.files.snapshot(&uri).ok_or_else(|| refused(format!("{uri} is not open")))?;
        Ok(Self { session, snapshot, argument })
    }

    /// Reads an optional field of the argument as the setting of the same kind is read.
    fn option<T>(&self, key: &str, read: fn(&Value) -> std::result::Result<T, String>) -> Result<Option<T>> {
        self.argument.get(key).filter(|value| !value.is_null()).map(read).transpose().map_err(Error::invalid_params)
    }

    /// Runs on the file as the command line would read it with the argument's `method`, `start` and `effort` as flags.
    async fn ask<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Analysis, &Budget) -> std::result::Result<T, RequestError> + Send + 'static,
    ) -> Result<T> {
        let (method, effort) = (self.option("method", settings::method)?, self.option("effort", settings::effort)?);
        let start: Option<String> = field(&self.argument, "start")?;
        let snapshot = self.snapshot.clone();
        let answer = work::run_for_request(self.session, move |budget| {
            if (method, effort, &start) == (None, None, &None) {
                return work(snapshot.analysis(), budget);
            }
            let analysis = snapshot.analysis().with_options(|options| {
                method.inspect(|&method| options.methods = vec![method]);
                (options.starts, options.effort) = (Vec::from_iter(start), effort);
            });
            work(&analysis, budget)
        });
        answer.await?.map_err(|error| match error {
            RequestError::Usage(message) => Error::invalid_params(message),
            RequestError::Refused(message) => refused(message),
        })
    }

    async fn exported(&self) -> Result<Export> {
        let request = Request::deserialize(&self.argument).map_err(|error| Error::invalid_params(error.to_string()))?;
        self.ask(move |analysis, budget| analysis.export_with_reading_notes(&request, budget)).await
    }

    async fn export(&self) -> Result<Value> {
        let export = self.exported().await?;
        Ok(json!({
            "content": export.content,
            "mediaType": export.format.media_type(),
            "extension": export.format.extensions()[0],
            "notes": export.notes,
            "succeeded": export.succeeded,
            "version": self.snapshot.version(),
        }))
    }

    async fn export_to_file(&self) -> Result<Value> {
        let export = self.exported().await?;
        let view = self.argument["view"].as_str().unwrap_or("automaton");
        let suffix = format!(".{view}.{}", export.format.extensions()[0]);
        let grammar = uris::local_path(&self.snapshot.uri);
        let path = work::run(move || save(grammar.as_deref(), &suffix, export.content.as_bytes())).await?;
        let path = path.map_err(|error| refused(format!("cannot write the export: {}", files::cause(&error))))?;
        let uri = Url::from_file_path(&path).map_err(|()| refused(format!("{} has no URI", path.display())))?;
        let lines: Vec<String> = [format!("wrote {}", path.display())].into_iter().chain(export.notes).collect();
        self.session.tell(MessageType::INFO, lines.join("; "));
        let show = ShowDocumentParams { uri: uri.clone(), external: Some(true), take_focus: None, selection: None };
        self.session.ask::<ShowDocument>(Capability::ShowDocument, show);
        Ok(json!({ "uri": uri }))
    }

    async fn explain(&self) -> Result<Value> {
        let (since, path) = (field::<Option<String>>(&self.argument, "since")?, uris::local_path(&self.snapshot.uri));
        let content = self.ask(move |current, budget| {
            // A copy, since the open file has the baseline of the settings.
            let new = current.with_options(|_| ());
            if let Some(name) = since {
                let old = path.ok_or(NEVER_SAVED.to_owned()).and_then(|path| git::version(&new, &path, &name));
                let old = old.map_err(RequestError::Refused)?;
                new.supply_baseline(|| old.map(|analysis| OlderVersion { name, analysis, is_stored: true }));
            }
            Ok(new.explain(1, budget)?.plain_text())
        });
        Ok(json!({ "content": content.await?, "mediaType": Format::Text.media_type() }))
    }

    async fn compare(&self) -> Result<Value> {
        let (since, path) = (field::<Option<String>>(&self.argument, "since")?, uris::local_path(&self.snapshot.uri));
        let path = path.ok_or_else(|| refused(NEVER_SAVED))?;
        let content = self.ask(move |new, budget| {
            let old = earlier_version(new, &path, since.as_deref()).map_err(RequestError::Refused)?;
            if let Some(broken) = [&old, new].into_iter().find(|it| !it.has_rules() || !it.can_be_edited()) {
                return Err(RequestError::Refused(format!(
                    "{} has errors, so it cannot be compared",
                    broken.file().path
                )));
            }
            let text = new.compare(&old, LONGEST_LISTED.into(), &[], budget)?.text();
            Ok(format!("The old grammar is {}.\n{text}", old.file().path))
        });
        Ok(json!({ "content": content.await?, "mediaType": Format::Text.media_type() }))
    }

    fn apply_edit(&self) -> Result<Value> {
        if field::<Option<i32>>(&self.argument, "version")? != self.snapshot.version() {
            return Err(Error::content_modified());
        }
        let params = ApplyWorkspaceEditParams { label: None, edit: field(&self.argument, "edit")? };
        self.session.ask::<ApplyWorkspaceEdit>(Capability::ApplyEdit, params);
        Ok(Value::Null)
    }

    fn set_methods(&self) -> Result<Value> {
        let methods = settings::methods(&self.argument["methods"]).collect::<std::result::Result<_, _>>();
        let methods = methods.map_err(Error::invalid_params)?;
        analysis::start(self.session, self.session.files.set_methods(&self.snapshot, methods));
        self.session.refresh_views();
        Ok(Value::Null)
    }

    async fn locate(self) -> Result<Value> {
        let line: String = field(&self.argument, "text")?;
        let character = field::<Option<u32>>(&self.argument, "character")?.unwrap_or(0);
        let (snapshot, cursor) = (self.snapshot, Text::new(&line).offset(Position::new(0, character)));
        let found = work::run(move || {
            let span = snapshot.analysis().locate(&line, cursor)?;
            Some(Location::new(snapshot.uri.clone(), snapshot.text.range(span)))
        });
        Ok(json!(found.await?))
    }

    async fn rule_at(self) -> Result<Value> {
        let (position, snapshot) = (field(&self.argument, "position")?, self.snapshot);
        let found = work::run(move || {
            let (name, span) = snapshot.analysis().rule_at(snapshot.text.offset(position))?;
            Some(json!({ "name": name, "range": snapshot.text.range(span) }))
        });
        Ok(found.await?.unwrap_or_default())
    }
}

/// With no revision named, it is the last commit's; or the saved file, if Git does not know it.
fn earlier_version(current: &Analysis, path: &Path, since: Option<&str>) -> std::result::Result<Analysis, String> {
    git::existing_version(current, path, since.unwrap_or("HEAD")).or_else(|failure| {
        let (text, _) = files::read_file(path).ok().filter(|_| since.is_none()).ok_or(failure)?;
        Ok(current.other_version(&format!("saved:{}", current.file().path), text.into(), &|name| {
            files::read_sibling(path, name)
        }))
    })
}

/// Beside the grammar, or in a temporary folder if it has no file or its folder cannot be written.
fn save(grammar: Option<&Path>, suffix: &str, content: &[u8]) -> std::io::Result<PathBuf> {
    let beside = grammar.filter(|grammar| grammar.is_file()).map(|grammar| grammar.with_added_extension(&suffix[1..]));
    if let Some(path) = beside.filter(|path| files::replace(path, content).is_ok()) {
        return Ok(path);
    }
    let mut file = tempfile::Builder::new().prefix("gramlens-").suffix(suffix).tempfile()?;
    file.write_all(content)?;
    Ok(file.keep()?.1)
}
