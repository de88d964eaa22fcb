//! The JSON fields that several results have.

use gramlens_ide::Skipped;
use gramlens_repair::Balance;
use serde_json::{Value, json};

pub fn skipped(skipped: &[Skipped]) -> Value {
    skipped.iter().map(|one| json!({ "analysis": one.analysis.name(), "reason": one.reason })).collect()
}

pub fn balance(Balance { since, added, resolved }: &Balance) -> Value {
    json!({ "name": since, "new_conflicts": added, "resolved_conflicts": resolved })
}
