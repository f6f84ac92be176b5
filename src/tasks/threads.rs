//! Threads that wait to run one borrowed job together with their caller.
//!
//! Handing a job to rayon from outside its pool allocates now and then, which a step may not do.
#![allow(unsafe_code)]

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread::JoinHandle;

use super::{Job, lock};
use crate::error::{Error, ErrorKind, Result};
use crate::math::FloatMode;

/// Dropping them joins them.
pub struct Threads {
    shared: Arc<Shared>,
    workers: Vec<JoinHandle<()>>,
}

#[derive(Default)]
struct Shared {
    board: Mutex<Board>,
    posted: Condvar,
    finished: Condvar,
}

#[derive(Default)]
struct Board {
    job: Option<Job<'static>>,
    /// Counts the jobs, so that a worker runs each at most once.
    round: u64,
    /// Workers that are starting up or are inside the job.
    busy: usize,
    panic: Option<Box<dyn Any + Send>>,
    closing: bool,
}

impl Threads {
    /// `threads` counts the caller, so a pool of one starts none.
    pub fn new(threads: usize) -> Result<Self> {
        let mut pool = Self { shared: Arc::default(), workers: Vec::new() };
        for index in 1..threads {
            let shared = Arc::clone(&pool.shared);
            lock(&shared.board).busy += 1;
            let worker =
                std::thread::Builder::new().name(format!("sinew-{index}")).spawn(move || shared.serve());
            pool.workers.push(worker.map_err(|cause| {
                Error::about(
                    ErrorKind::Io,
                    "threads",
                    format_args!("= {threads} could not be started: {cause}"),
                )
            })?);
        }
        // A thread allocates as it starts, so let that happen now and not during a step.
        pool.shared.wait_until_idle();
        Ok(pool)
    }

    /// Runs `job` on this thread, and on each worker that wakes before this thread is through.
    pub(super) fn run_on_all(&mut self, job: Job<'_>) {
        if self.workers.is_empty() {
            return job();
        }
        // SAFETY: a worker holds the reference only while it counts as busy, and can take it only from the
        // board. Below, even on a panic, it is taken off the board and every worker is waited for.
        let posted = unsafe { std::mem::transmute::<Job<'_>, Job<'static>>(job) };
        {
            let mut board = lock(&self.shared.board);
            (board.job, board.round) = (Some(posted), board.round + 1);
        }
        self.shared.posted.notify_all();
        let own_panic = catch_unwind(AssertUnwindSafe(job)).err();
        if let Some(panic) = self.shared.wait_until_idle().or(own_panic) {
            resume_unwind(panic);
        }
    }
}

impl Shared {
    /// Takes the job down, waits for the workers that are in it, and returns a panic of theirs.
    fn wait_until_idle(&self) -> Option<Box<dyn Any + Send>> {
        let mut board = lock(&self.board);
        board.job = None;
        self.finished
            .wait_while(board, |board| board.busy > 0)
            .unwrap_or_else(PoisonError::into_inner)
            .panic
            .take()
    }

    fn serve(&self) {
        let _mode = FloatMode::enter();
        let (mut served, mut panic) = (0, None);
        loop {
            let mut board = lock(&self.board);
            board.busy -= 1;
            board.panic = board.panic.take().or(panic);
            self.finished.notify_one();
            let idle = |board: &mut Board| !board.closing && (board.job.is_none() || board.round == served);
            let mut board = self.posted.wait_while(board, idle).unwrap_or_else(PoisonError::into_inner);
            let Some(job) = board.job else { return };
            (served, board.busy) = (board.round, board.busy + 1);
            drop(board);
            panic = catch_unwind(AssertUnwindSafe(job)).err();
        }
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        lock(&self.shared.board).closing = true;
        self.shared.posted.notify_all();
        for worker in self.workers.drain(..) {
            // A worker catches the panics of its jobs, so there is none to report.
            let _ = worker.join();
        }
    }
}
