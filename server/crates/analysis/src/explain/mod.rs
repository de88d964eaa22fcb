//! The causes of LR conflicts, with proof.

/// What was found out about one grammar's conflicts. It lives as long as the grammar does not change.
#[derive(Debug, Default)]
pub struct Cache {}
