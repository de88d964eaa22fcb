//! The fuzz targets, chosen by `GRAMLENS_FUZZ_TARGET`: see scripts/fuzz.
#![no_main]

mod invariants;
mod readers;

use std::sync::LazyLock;

static TARGET: LazyLock<String> =
    LazyLock::new(|| std::env::var("GRAMLENS_FUZZ_TARGET").expect("scripts/fuzz sets it"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok((text, _)) = gramlens_syntax::encoding::decode(bytes.to_vec()) else { return };
    if readers::check(&TARGET, &text) {
        return;
    }
    let document = invariants::document(&TARGET, &text);
    if *TARGET == "pipeline" {
        invariants::of_everything(&document);
    } else {
        invariants::of_reading(&document.source);
    }
});
