//! What surrounds every call from C: the floating-point mode, the catch for panics, and the last error.

use std::any::Any;
use std::cell::RefCell;
use std::ffi::c_char;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;

use super::topics::status::{SINEW_ERROR_PANIC, SINEW_OK, SinewStatus, status_of};
use crate::Result;
use crate::math::FloatMode;

const MESSAGE_BYTES: usize = 2048;

thread_local! {
    // Not a `String`: a thread-local with a destructor keeps the library loaded until its thread ends.
    static LAST_ERROR: RefCell<[u8; MESSAGE_BYTES]> = const { RefCell::new([0; MESSAGE_BYTES]) };
}

/// Runs the body of an exported function. All its floating-point work must be inside `call`.
pub fn entry(call: impl FnOnce() -> Result<()>) -> SinewStatus {
    PanicLatch::default().entry(call)
}

/// Remembers the first panic of the calls on one object, which may have left it half changed.
#[derive(Default)]
pub struct PanicLatch(OnceLock<String>);

impl PanicLatch {
    /// As [`entry`], but after a panic it runs nothing more.
    pub fn entry(&self, call: impl FnOnce() -> Result<()>) -> SinewStatus {
        let _mode = FloatMode::enter();
        if let Some(cause) = self.0.get() {
            let message = format!("the world can only be destroyed, as an earlier call panicked: {cause}");
            return fail(SINEW_ERROR_PANIC, &message);
        }
        match catch_unwind(AssertUnwindSafe(|| out_of_line(call))) {
            Ok(Ok(())) => SINEW_OK,
            Ok(Err(error)) => fail(status_of(error.kind()), &error.to_string()),
            Err(panic) => {
                let cause = self.0.get_or_init(|| describe(&*panic).to_owned());
                fail(SINEW_ERROR_PANIC, &format!("Sinew panicked, which is a bug in it: {cause}"))
            }
        }
    }
}

/// The compiler is free to move inlined arithmetic across a change of mode, to where the host's traps are live.
#[inline(never)]
fn out_of_line(call: impl FnOnce() -> Result<()>) -> Result<()> {
    call()
}

fn describe(panic: &(dyn Any + Send)) -> &str {
    let formatted = || panic.downcast_ref::<String>().map(String::as_str);
    panic.downcast_ref::<&str>().copied().or_else(formatted).unwrap_or("no message")
}

/// A message that is too long loses its start, as the cause comes after the path.
pub fn fail(status: SinewStatus, message: &str) -> SinewStatus {
    let excess = message.len().saturating_sub(MESSAGE_BYTES - 1);
    let kept = (excess..).find_map(|start| message.get(start..)).unwrap_or_default();
    LAST_ERROR.with_borrow_mut(|buffer| {
        buffer[..kept.len()].copy_from_slice(kept.as_bytes());
        buffer[kept.len()] = 0;
    });
    status
}

/// This thread's last message, valid for as long as the thread runs.
pub fn last_error() -> *const c_char {
    LAST_ERROR.with(|buffer| buffer.as_ptr().cast_const().cast())
}

#[cfg(test)]
pub fn last_message() -> String {
    LAST_ERROR.with_borrow(|buffer| {
        std::ffi::CStr::from_bytes_until_nul(buffer).unwrap().to_str().unwrap().to_owned()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;

    #[test]
    fn a_panic_becomes_a_status_and_the_next_call_runs() {
        assert_eq!(entry(|| panic!("no such node")), SINEW_ERROR_PANIC);
        assert!(last_message().ends_with("no such node"));
        assert_eq!(entry(|| Ok(())), SINEW_OK);
    }

    #[test]
    fn a_long_message_keeps_its_cause_and_whole_characters() {
        for cause in ["is cut", "is cut."] {
            entry(|| Err(Error::invalid("file", cause).at("é".repeat(MESSAGE_BYTES))));
            assert!(last_message().starts_with('é') && last_message().ends_with(cause));
        }
    }

    #[test]
    fn each_thread_has_its_own_message() {
        entry(|| Err(Error::invalid("step", "is wrong")));
        assert_eq!(std::thread::spawn(last_message).join().unwrap(), "");
        assert_eq!(last_message(), "step is wrong");
    }
}
