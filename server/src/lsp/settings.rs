//! The editor's settings. A wrong value costs only itself.

use gramlens_workspace::{Code, Effort, Method, Severity, words};
use serde_json::{Map, Value};

pub const SECTION: &str = "gramlens";
pub const LAST_COMMIT: &str = "HEAD";

/// What a file is compared with.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Baseline {
    /// Or as [`Self::Opened`], for a file that the revision lacks.
    Revision(String),
    Opened,
    Off,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub baseline: Baseline,
    pub analysis: gramlens_workspace::Settings,
    pub inlay_hints: bool,
    pub code_lens: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            baseline: Baseline::Revision(LAST_COMMIT.to_owned()),
            analysis: Default::default(),
            inlay_hints: false,
            code_lens: true,
        }
    }
}

impl Settings {
    /// These settings with those that the client gave laid over them, and a message for each wrong value.
    pub fn with(mut self, given: &Value) -> (Self, Vec<String>) {
        let mut complaints = Vec::new();
        let section = given.get(SECTION).unwrap_or(given).as_object();
        for (key, value) in section.into_iter().flatten().filter(|(_, value)| !value.is_null()) {
            let mut complain = |cause: String| complaints.push(format!("the setting {SECTION}.{key}: {cause}"));
            match key.as_str() {
                "methods" | "method" => self.analysis.methods = valid(methods(value), &mut complain),
                "inlayHints" => self.inlay_hints = switch(value).map_err(complain).unwrap_or(self.inlay_hints),
                "codeLens" => self.code_lens = switch(value).map_err(complain).unwrap_or(self.code_lens),
                "effort" => self.analysis.effort = effort(value).map_err(complain).unwrap_or(self.analysis.effort),
                "baseline" => self.baseline = baseline(value).map_err(complain).unwrap_or(self.baseline),
                "severity" => self.analysis.severities = severities(value, &mut complain),
                // The plug-ins keep settings of their own in the same section.
                _ => {}
            }
        }
        (self, complaints)
    }
}

fn valid<T>(results: impl Iterator<Item = Result<T, String>>, complain: &mut impl FnMut(String)) -> Vec<T> {
    results.filter_map(|result| result.map_err(&mut *complain).ok()).collect()
}

/// Lua cannot tell an empty list from an empty map.
fn is_empty(value: &Value) -> bool {
    value.as_array().is_some_and(Vec::is_empty) || value.as_object().is_some_and(Map::is_empty)
}

/// A list, or one method alone.
pub fn methods(value: &Value) -> impl Iterator<Item = Result<Method, String>> {
    let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    items.iter().filter(|item| !is_empty(item)).map(method)
}

pub fn method(value: &Value) -> Result<Method, String> {
    value.as_str().map_or_else(|| value.to_string().parse(), str::parse)
}

pub fn effort(value: &Value) -> Result<Effort, String> {
    let known = || words::list(Effort::ALL.map(|effort| effort.name().to_owned()), "or", usize::MAX);
    value.as_str().and_then(Effort::from_name).ok_or_else(|| format!("{value} is not an effort; use {}", known()))
}

fn baseline(value: &Value) -> Result<Baseline, String> {
    match value.as_str().map(str::trim) {
        Some("off") => Ok(Baseline::Off),
        Some("opened") => Ok(Baseline::Opened),
        Some(revision) if !revision.is_empty() => Ok(Baseline::Revision(revision.to_owned())),
        _ => Err(format!("{value} is not a baseline; use a Git revision such as \"HEAD\", \"opened\" or \"off\"")),
    }
}

fn switch(value: &Value) -> Result<bool, String> {
    value.as_bool().ok_or_else(|| format!("{value} is neither true nor false"))
}

fn severities(value: &Value, complain: &mut impl FnMut(String)) -> Vec<(Code, Option<Severity>)> {
    if !value.is_object() && !is_empty(value) {
        complain(format!("{value} is not a map from diagnostic codes to severities"));
    }
    let entries = value.as_object().into_iter().flatten().filter(|(_, severity)| *severity != "default");
    valid(entries.map(|(name, value)| Ok((code(name)?, severity(value)?))), complain)
}

fn code(name: &str) -> Result<Code, String> {
    Code::from_name(name).ok_or_else(|| match words::nearest(name, Code::ALL.iter().map(|code| code.name())) {
        Some(near) => format!("`{name}` is not a diagnostic code; did you mean `{near}`?"),
        None => format!("`{name}` is not a diagnostic code"),
    })
}

fn severity(value: &Value) -> Result<Option<Severity>, String> {
    let named = value.as_str().and_then(Severity::from_name);
    if named.is_some() || value == "off" {
        return Ok(named);
    }
    Err(format!("{value} is not a severity; use {} or off", Severity::ALL.map(Severity::name).join(", ")))
}

/// Some clients send no settings with the news that they changed, and wait to be asked.
pub fn are_given(value: &Value) -> bool {
    [SECTION, "methods", "method", "inlayHints", "codeLens", "severity", "effort", "baseline"]
        .iter()
        .any(|key| value.get(key).is_some())
}
