//! Hooks
//!
//! These are the only ways in which Sinew calls the host. Those in a SinewWorldDesc and their
//! contexts must last until that world is destroyed. A hook is called on the thread that is changing the world,
//! in that thread's own floating-point mode. It must not call into that world, throw or jump out.

use std::ffi::{c_char, c_void};

use crate::log::MESSAGE_BYTES;
use crate::{Jobs, Log, LogLevel, Progress};

/// A share of a world's work. It may run on any thread, and never waits for another job.
pub type SinewJob = Option<unsafe extern "C" fn(data: *mut c_void, index: u32)>;

/// The host's job system. It must call `job(data, index)` once for each index below `count`, on any threads
/// and in any order, and return only when all those calls have. A plain loop is correct too. The motion has the
/// same bits either way.
pub type SinewRunJobs =
    Option<unsafe extern "C" fn(context: *mut c_void, count: u32, job: SinewJob, data: *mut c_void)>;

/// How much a message matters: a SINEW_LOG_* constant. Later versions may add levels.
pub type SinewLogLevel = i32;

/// Slow work was done, such as building a factor.
pub const SINEW_LOG_INFO: SinewLogLevel = 0;
/// Time or events were dropped, a body diverged or stopped tearing, or a static or uncapped Newton solve did not converge.
/// Each of these is told at most once in 300 steps.
pub const SINEW_LOG_WARNING: SinewLogLevel = 1;

/// Hears what no status can carry. `message` is one line for people to read, and lasts during the call.
pub type SinewLog =
    Option<unsafe extern "C" fn(context: *mut c_void, level: SinewLogLevel, message: *const c_char)>;

/// Hears how far long work has come, as a share that grows from 0 to 1. It returns 1 to go on, or 0 to cancel. It
/// is called on the thread that started the work.
pub type SinewProgress = Option<unsafe extern "C" fn(context: *mut c_void, share: f64) -> u32>;

/// A pointer of the host's, which Sinew only hands back.
#[derive(Clone, Copy)]
struct Context(*mut c_void);

// SAFETY: Sinew never reads through it, and the header says which threads it is handed back on.
unsafe impl Send for Context {}
// SAFETY: as above.
unsafe impl Sync for Context {}

impl Context {
    fn get(self) -> *mut c_void {
        self.0
    }
}

type Job<'a> = &'a (dyn Fn(usize) + Sync);

/// # Safety
///
/// `run` must keep the contract of [`SinewRunJobs`] with `context`, for as long as the result is used.
pub(super) unsafe fn jobs(run: SinewRunJobs, context: *mut c_void) -> Option<Jobs> {
    unsafe extern "C" fn call(data: *mut c_void, index: u32) {
        // SAFETY: `data` is the job below, which lives until the host returns.
        unsafe { (*data.cast::<Job<'_>>())(index as usize) }
    }
    let (run, context) = (run?, Context(context));
    // SAFETY: passed on to the caller.
    Some(Jobs::new(move |count, mut job| unsafe {
        run(context.get(), count as u32, Some(call), (&raw mut job).cast())
    }))
}

/// # Safety
///
/// `hook` must be callable with `context` for as long as the result is used.
pub(super) unsafe fn log(hook: SinewLog, context: *mut c_void) -> Option<Log> {
    let (hook, context) = (hook?, Context(context));
    Some(Log::new(move |level, message| {
        let mut terminated = [0_u8; MESSAGE_BYTES + 1];
        terminated[..message.len()].copy_from_slice(message.as_bytes());
        let level = match level {
            LogLevel::Info => SINEW_LOG_INFO,
            LogLevel::Warning => SINEW_LOG_WARNING,
        };
        // SAFETY: passed on to the caller.
        unsafe { hook(context.get(), level, terminated.as_ptr().cast()) }
    }))
}

/// # Safety
///
/// As [`log`].
pub(super) unsafe fn progress(hook: SinewProgress, context: *mut c_void) -> Option<Progress> {
    let (hook, context) = (hook?, Context(context));
    // SAFETY: passed on to the caller.
    Some(Progress::new(move |share| unsafe { hook(context.get(), share) } != 0))
}
