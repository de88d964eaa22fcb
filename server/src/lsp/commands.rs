//! The commands of `workspace/executeCommand`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gramlens_analysis::Budget;
use gramlens_grammar::Method;
use gramlens_ide::{Document, Options, explain, navigate};
use gramlens_render::{Export, ExportError, Format, Request};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::request::ShowDocument;
use tower_lsp::lsp_types::{Command, ExecuteCommandParams, Location, MessageType, Position, ShowDocumentParams, Url};

use super::client_capabilities::Capability;
use super::positions::Text;
use super::session::Session;
use super::snapshot::Snapshot;
use super::work::{self, refused};
use super::{settings, workspace};
use crate::files;

const EXPORT: &str = "gramlens.export";
const EXPORT_TO_FILE: &str = "gramlens.exportToFile";
const EXPLAIN: &str = "gramlens.explain";
const SET_METHODS: &str = "gramlens.setMethods";
const LOCATE: &str = "gramlens.locate";
const RULE_AT: &str = "gramlens.ruleAt";
pub const ALL: &[&str] = &[EXPORT, EXPORT_TO_FILE, EXPLAIN, SET_METHODS, LOCATE, RULE_AT];

pub fn export_to_file_command(title: &str, argument: Value) -> Command {
    Command::new(title.to_owned(), EXPORT_TO_FILE.to_owned(), Some(vec![argument]))
}

pub async fn execute(session: &Arc<Session>, params: ExecuteCommandParams) -> Result<Value> {
    let call = || Call::new(session, params.arguments.first().cloned().unwrap_or_default());
    match params.command.as_str() {
        EXPORT => call()?.export().await,
        EXPORT_TO_FILE => call()?.export_to_file().await,
        EXPLAIN => call()?.explain().await,
        SET_METHODS => call()?.set_methods(),
        LOCATE => call()?.locate().await,
        RULE_AT => call()?.rule_at().await,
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
        let snapshot = session.workspace.snapshot(&uri).ok_or_else(|| refused(format!("{uri} is not open")))?;
        Ok(Self { session, snapshot, argument })
    }

    /// Runs on the document as the command line would read it with the argument's `method` and `start` as flags.
    async fn with_document<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Document, &Budget) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let method = self.argument.get("method").filter(|method| !method.is_null()).map(settings::method);
        let method: Option<Method> = method.transpose().map_err(Error::invalid_params)?;
        let start: Option<String> = field(&self.argument, "start")?;
        let snapshot = self.snapshot.clone();
        let work = work::run_for_request(self.session, move |budget| {
            let document = snapshot.document();
            if method.is_none() && start.is_none() {
                return work(document, budget);
            }
            let methods = method.map_or_else(|| document.options.methods.clone(), |method| vec![method]);
            let options = Options { methods, starts: Vec::from_iter(start), ..document.options.clone() };
            work(&document.with_options(options), budget)
        });
        work.await?
    }

    async fn exported(&self) -> Result<Export> {
        let request = Request::deserialize(&self.argument).map_err(|error| Error::invalid_params(error.to_string()))?;
        let export = self.with_document(move |document, budget| {
            gramlens_render::export(document, &request, budget).map_err(|error| match error {
                ExportError::Usage(message) => Error::invalid_params(message),
                ExportError::Refused(message) => refused(message),
            })
        });
        export.await
    }

    async fn export(&self) -> Result<Value> {
        let export = self.exported().await?;
        Ok(json!({
            "content": export.content,
            "mediaType": export.format.media_type(),
            "extension": export.format.extensions()[0],
            "notes": export.notes,
            "succeeded": export.succeeded,
            "version": self.snapshot.version,
        }))
    }

    async fn export_to_file(&self) -> Result<Value> {
        let export = self.exported().await?;
        let view = self.argument["view"].as_str().unwrap_or("automaton");
        let suffix = format!(".{view}.{}", export.format.extensions()[0]);
        let grammar = workspace::local_path(&self.snapshot.uri);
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
        let content =
            self.with_document(|document, budget| explain::report::plain_text(document, budget).map_err(refused));
        Ok(json!({ "content": content.await?, "mediaType": Format::Text.media_type() }))
    }

    fn set_methods(&self) -> Result<Value> {
        let methods = settings::methods(&self.argument["methods"]).collect::<std::result::Result<_, _>>();
        let methods = methods.map_err(Error::invalid_params)?;
        self.session.analyse(self.session.workspace.set_methods(&self.snapshot.uri, methods));
        self.session.refresh_views();
        Ok(Value::Null)
    }

    async fn locate(self) -> Result<Value> {
        let line: String = field(&self.argument, "text")?;
        let character = field::<Option<u32>>(&self.argument, "character")?.unwrap_or(0);
        let (snapshot, cursor) = (self.snapshot, Text::new(&line).offset(Position::new(0, character)));
        let found = work::run(move || {
            let span = navigate::locate(snapshot.document(), &line, cursor)?;
            Some(Location::new(snapshot.uri.clone(), snapshot.text.range(span)))
        });
        Ok(json!(found.await?))
    }

    async fn rule_at(self) -> Result<Value> {
        let (position, snapshot) = (field(&self.argument, "position")?, self.snapshot);
        let found = work::run(move || {
            let document = snapshot.document();
            let rule = navigate::rule_at(document, snapshot.text.offset(position))?;
            Some(json!({ "name": document.source.name(rule.name).text, "range": snapshot.text.range(rule.span) }))
        });
        Ok(found.await?.unwrap_or_default())
    }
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
