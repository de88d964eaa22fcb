//! The log, which `GRAMLENS_LOG` turns on. It goes to standard error, where editors collect it.

use tracing_subscriber::filter::Targets;
use tracing_subscriber::fmt::format::FmtSpan;
use tracing_subscriber::prelude::*;

const SWITCH: &str = "GRAMLENS_LOG";

/// The error says what is wrong with the switch.
pub fn start() -> Result<(), String> {
    let Some(value) = std::env::var(SWITCH).ok().filter(|value| !value.is_empty()) else { return Ok(()) };
    let level: tracing::level_filters::LevelFilter = value.parse().map_err(|_| {
        format!("{SWITCH} is `{value}`, so nothing is logged; use off, error, warn, info, debug or trace")
    })?;
    // At `trace`, the protocol's library logs every message too.
    let targets = Targets::new().with_target("gramlens", level).with_target("tower_lsp", level);
    let lines = tracing_subscriber::fmt::layer().with_writer(std::io::stderr).with_span_events(FmtSpan::CLOSE);
    tracing_subscriber::registry().with(lines).with(targets).init();
    Ok(())
}
