//! `gramlens check`, and what every command shares.

mod bytes;
mod effort;
mod examples;
mod findings;
mod folders;
mod formats;
mod limits;
mod manual;
mod prefixes;
mod quiet;
mod released;
mod shipping;
mod snapshots;
mod structure;
mod writing;
