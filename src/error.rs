//! The one error type of the library, and the checks that most arguments go through.

use std::fmt::Display;
use std::ops::RangeInclusive;

/// The result of a call that can be refused.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call was refused. A refused call changes nothing.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    parameter: Option<&'static str>,
    message: String,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value is not finite, is outside its range, or indexes nothing.
    InvalidArgument,
    /// An id is null, or what it named was removed.
    StaleId,
    /// A count is past one of the stated [limits](crate::limits).
    LimitExceeded,
    /// A file could not be read, or the system refused a thread or memory.
    Io,
    /// A file's content is cut, damaged or of an unsupported kind.
    Format,
    /// The host stopped the work, through its [`Progress`](crate::Progress).
    Cancelled,
}

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The name of the argument or descriptor field at fault, where a single one is.
    pub fn parameter(&self) -> Option<&'static str> {
        self.parameter
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, parameter: None, message: message.into() }
    }

    /// An error whose message is the parameter's name followed by `problem`.
    pub(crate) fn about(kind: ErrorKind, parameter: &'static str, problem: impl Display) -> Self {
        Self { kind, parameter: Some(parameter), message: format!("{parameter} {problem}") }
    }

    pub(crate) fn invalid(parameter: &'static str, problem: impl Display) -> Self {
        Self::about(ErrorKind::InvalidArgument, parameter, problem)
    }

    /// Puts `place` (a file, a line, an index) in front of the message.
    pub(crate) fn at(self, place: impl Display) -> Self {
        Self { message: format!("{place}: {}", self.message), ..self }
    }
}

/// Refuses a value that is NaN or outside `range`. `hint` gives the unit and a typical value.
pub(crate) fn check_range(
    parameter: &'static str,
    value: f64,
    range: RangeInclusive<f64>,
    hint: &str,
) -> Result<()> {
    if range.contains(&value) {
        return Ok(());
    }
    let [value, low, high] = [value, *range.start(), *range.end()].map(short);
    Err(Error::invalid(parameter, format_args!("= {value} is outside {low}..={high} ({hint})")))
}

/// Refuses a vector with a component that is NaN or larger in size than `limit`.
pub(crate) fn check_vector(parameter: &'static str, vector: [f64; 3], limit: f64) -> Result<()> {
    if vector.iter().all(|component| component.abs() <= limit) {
        return Ok(());
    }
    let ([x, y, z], limit) = (vector.map(short), short(limit));
    let problem = format_args!("= [{x}, {y}, {z}] must be finite and within {limit} of zero");
    Err(Error::invalid(parameter, problem))
}

/// Refuses a count past its stated limit. Call it before allocating for the count.
pub(crate) fn check_count(parameter: &'static str, count: usize, limit: usize) -> Result<()> {
    if count <= limit {
        return Ok(());
    }
    let problem = format_args!("count {count} is past the limit of {limit}");
    Err(Error::about(ErrorKind::LimitExceeded, parameter, problem))
}

fn short(value: f64) -> String {
    if value == 0.0 || (1e-3..1e5).contains(&value.abs()) { format!("{value}") } else { format!("{value:e}") }
}
