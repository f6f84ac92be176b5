//! The options of `run` and `view` that say how a world is stepped, and how much of its log is shown.

use std::io::Write;

use sinew::LogLevel;

#[derive(clap::Args, Clone, Copy)]
pub struct Stepping {
    /// Threads to step on [default: one per core]
    #[arg(long, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u32).range(..=sinew::limits::MAX_THREADS as i64))]
    threads: Option<u32>,
    /// Tell of slow work on stderr, as well as of warnings
    #[arg(short, long)]
    verbose: bool,
}

impl Stepping {
    /// Zero is one per core.
    pub fn threads(self) -> usize {
        self.threads.unwrap_or(0) as usize
    }

    /// Writes a line of the library's log to stderr, if it is wanted.
    pub fn tell(self, level: LogLevel, message: &str) {
        let label = match level {
            LogLevel::Warning => "warning",
            _ if self.verbose => "info",
            _ => return,
        };
        // A closed stderr is no reason to stop.
        let _ = writeln!(std::io::stderr(), "{label}: {message}");
    }
}
