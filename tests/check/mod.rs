//! `gramlens check`, and what every command shares.

mod examples;
mod findings;
mod folders;
mod formats;
mod limits;
mod manual;
mod prefixes;
mod released;
mod writing;
