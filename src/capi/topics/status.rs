//! Errors

use std::ffi::c_char;

use crate::ErrorKind;
use crate::capi::entry::last_error;

/// What a call that can fail returns: SINEW_OK or a SINEW_ERROR_* constant. Later versions may add errors.
pub type SinewStatus = i32;

/// The call succeeded.
pub const SINEW_OK: SinewStatus = 0;
/// A pointer is null, a buffer is too small, or a value is not finite, is out of range or indexes nothing.
pub const SINEW_ERROR_INVALID_ARGUMENT: SinewStatus = 1;
/// An id is null, or what it named was removed.
pub const SINEW_ERROR_STALE_ID: SinewStatus = 2;
/// A count or a size in bytes is past its SINEW_MAX_* limit.
pub const SINEW_ERROR_LIMIT_EXCEEDED: SinewStatus = 3;
/// A file could not be read, or the system refused a resource such as a thread.
pub const SINEW_ERROR_IO: SinewStatus = 4;
/// A file's content is cut, damaged or of an unsupported kind.
pub const SINEW_ERROR_FORMAT: SinewStatus = 5;
/// Sinew met a bug of its own. If the call was on a world, every later call on that world returns this too.
/// The world can still be destroyed, and other worlds and all assets stay usable.
pub const SINEW_ERROR_PANIC: SinewStatus = 6;
/// The library is not one that the host's header was made for.
pub const SINEW_ERROR_VERSION: SinewStatus = 7;
/// The host's progress hook stopped the work.
pub const SINEW_ERROR_CANCELLED: SinewStatus = 8;

/// Why this thread's last failed call failed, in UTF-8, for people to read. It is empty before the first
/// failure and never null, and a call that succeeds leaves it alone. The string is the library's: copy it
/// before this thread fails again or ends.
///
/// Threads: any. Each has its own message.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_last_error() -> *const c_char {
    last_error()
}

pub(in crate::capi) fn status_of(kind: ErrorKind) -> SinewStatus {
    match kind {
        ErrorKind::InvalidArgument => SINEW_ERROR_INVALID_ARGUMENT,
        ErrorKind::StaleId => SINEW_ERROR_STALE_ID,
        ErrorKind::LimitExceeded => SINEW_ERROR_LIMIT_EXCEEDED,
        ErrorKind::Io => SINEW_ERROR_IO,
        ErrorKind::Format => SINEW_ERROR_FORMAT,
        ErrorKind::Cancelled => SINEW_ERROR_CANCELLED,
    }
}
