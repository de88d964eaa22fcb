//! The ways in which one grammar can be written and saved, and `gramlens fmt`.

mod dialects;
mod fmt;
mod saving;
