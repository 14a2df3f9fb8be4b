//! A count of the files done, shown on a terminal once a run is long enough to wonder about.

use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

const FIRST_DELAY: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(100);

/// `None` where standard error is no terminal.
pub struct Progress(Option<Mutex<Count>>);

struct Count {
    done: usize,
    total: usize,
    due: Instant,
    /// The length of the line on the screen.
    shown: usize,
}

impl Progress {
    pub fn new(total: usize) -> Self {
        let count = Count { done: 0, total, due: Instant::now() + FIRST_DELAY, shown: 0 };
        Self(io::stderr().is_terminal().then(|| Mutex::new(count)))
    }

    pub fn advance(&self) {
        let Some(Ok(mut count)) = self.0.as_ref().map(Mutex::lock) else { return };
        count.done += 1;
        if Instant::now() >= count.due {
            let line = format!("Checking: {} of {} files", count.done, count.total);
            (count.due, count.shown) = (Instant::now() + INTERVAL, line.len());
            overwrite(&line);
        }
    }

    pub fn finish(self) {
        if let Some(Ok(count @ Count { shown: 1.., .. })) = self.0.map(Mutex::into_inner) {
            overwrite(&" ".repeat(count.shown));
        }
    }
}

fn overwrite(line: &str) {
    // Progress that cannot be shown is not worth stopping for.
    let _ = write!(io::stderr(), "{line}\r");
}
