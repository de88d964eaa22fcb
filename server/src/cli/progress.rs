//! Progress of long work, on standard error and only on a terminal.

use std::io::IsTerminal;
use std::time::Duration;

use gramlens_workspace::{Budget, Progress};
use indicatif::ProgressBar;

/// Work that ends sooner shows nothing.
const QUIET_START: Duration = Duration::from_millis(200);

pub struct Spinner(Option<ProgressBar>);

impl Spinner {
    pub fn new() -> Self {
        Self(std::io::stderr().is_terminal().then(ProgressBar::new_spinner))
    }

    fn show_on(bar: &ProgressBar, message: String) {
        if bar.elapsed() > QUIET_START {
            bar.set_message(message);
            bar.tick();
        }
    }

    pub fn show(&self, message: String) {
        self.0.iter().for_each(|bar| Self::show_on(bar, message.clone()));
    }

    /// An unlimited budget that reports here.
    pub fn budget(&self) -> Budget {
        let Some(bar) = self.0.clone() else { return Budget::unlimited() };
        Budget::unlimited()
            .with_listener(move |progress: Progress| Self::show_on(&bar, gramlens_workspace::words::progress(progress)))
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}

pub fn with_budget<T>(work: impl FnOnce(&Budget) -> T) -> T {
    work(&Spinner::new().budget())
}
