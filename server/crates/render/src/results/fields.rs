//! The JSON fields that several results have.

use gramlens_ide::Skipped;
use serde_json::{Value, json};

pub fn skipped(skipped: &[Skipped]) -> Value {
    skipped.iter().map(|one| json!({ "analysis": one.analysis.name(), "reason": one.reason })).collect()
}
