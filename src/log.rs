//! Messages for the host about what no error can carry.

use std::fmt::{self, Arguments};
use std::io::Write;
use std::sync::Arc;

use crate::math::FloatMode;

/// The longest message, in bytes.
pub(crate) const MESSAGE_BYTES: usize = 255;

/// How much a message matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LogLevel {
    /// Slow work was done, such as building a factor.
    Info,
    /// The motion is not what was asked for, or something was lost.
    Warning,
}

type Hook = dyn Fn(LogLevel, &str) + Send + Sync;

/// Where a world sends its messages. Two are equal if one is a clone of the other.
#[derive(Clone)]
pub struct Log(Arc<Hook>);

impl Log {
    /// `hook` is called on the thread that is changing the world, with one line for people to read.
    pub fn new(hook: impl Fn(LogLevel, &str) + Send + Sync + 'static) -> Self {
        Self(Arc::new(hook))
    }

    /// It allocates nothing, so a step may call it.
    pub(crate) fn write(&self, level: LogLevel, message: Arguments<'_>) {
        let mut buffer = [0; MESSAGE_BYTES];
        let mut room = &mut buffer[..];
        // The only failure is a message that does not fit, and its start is still worth having.
        let _ = room.write_fmt(message);
        let length = MESSAGE_BYTES - room.len();
        let text = buffer[..length].utf8_chunks().next().map_or("", |chunk| chunk.valid());
        FloatMode::as_host(|| self.0(level, text));
    }
}

impl PartialEq for Log {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Log {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Log").finish_non_exhaustive()
    }
}
