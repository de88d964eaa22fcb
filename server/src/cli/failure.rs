//! Why a command did not succeed, and the exit status that says so.

use gramlens_workspace::RequestError;

use super::terminal;

#[derive(Debug)]
pub enum Failure {
    /// Status 1; the output has said why.
    Reported,
    /// Status 1.
    Refused(String),
    /// Status 2: wrong usage, or a file that cannot be read or written.
    Usage(String),
}

pub type CommandResult = Result<(), Failure>;

impl From<RequestError> for Failure {
    fn from(error: RequestError) -> Self {
        match error {
            RequestError::Usage(message) => Self::Usage(message),
            RequestError::Refused(message) => Self::Refused(message),
        }
    }
}

impl Failure {
    /// Announces all but the one that gives the exit status, which it returns.
    pub fn worst_of(mut failures: Vec<Self>) -> CommandResult {
        failures.sort_by_key(|failure| matches!(failure, Self::Usage(_)));
        let worst = failures.pop();
        failures.into_iter().for_each(|failure| _ = failure.announce());
        worst.map_or(Ok(()), Err)
    }

    /// Says what went wrong, and gives the exit status.
    pub fn announce(self) -> u8 {
        if let Self::Refused(message) | Self::Usage(message) = &self {
            terminal::error(message);
        }
        if matches!(self, Self::Usage(_)) { 2 } else { 1 }
    }
}
