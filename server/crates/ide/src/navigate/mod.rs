//! The everyday features of an editor.
