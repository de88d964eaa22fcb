//! tower-lsp refuses a whole message for one field that is not as it expects, so those that we do not need are taken out.

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{ClientInfo, Url};

pub fn trim(message: &mut Value) {
    match message["method"].as_str() {
        Some("initialize") => message["params"] = of_initialize(&message["params"]),
        // They may be another server's.
        Some("textDocument/codeAction") => {
            if let Some(Value::Object(context)) = message.pointer_mut("/params/context") {
                context.insert("diagnostics".to_owned(), json!([]));
            }
        }
        _ => {}
    }
}

fn valid<T: DeserializeOwned>(value: &Value) -> Option<T> {
    T::deserialize(value).ok()
}

/// The capabilities go through unread, as `experimental`.
fn of_initialize(params: &Value) -> Value {
    let folder = |folder: &Value| Some(json!({ "uri": valid::<Url>(&folder["uri"])?, "name": "" }));
    let root_path = || Url::from_file_path(params["rootPath"].as_str()?).ok();
    json!({
        "capabilities": { "experimental": params["capabilities"] },
        "initializationOptions": params["initializationOptions"],
        "clientInfo": valid::<ClientInfo>(&params["clientInfo"]),
        "rootUri": valid::<Url>(&params["rootUri"]).or_else(root_path),
        "workspaceFolders": params["workspaceFolders"].as_array().map(|all| all.iter().filter_map(folder).collect::<Value>()),
    })
}
