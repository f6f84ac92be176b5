//! The host's job system, in place of Sinew's own threads.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, Mutex};

use super::{Job, lock};
use crate::math::FloatMode;

type Hook = dyn Fn(usize, &(dyn Fn(usize) + Sync)) + Send + Sync;

/// A host's way to run a world's work in parallel. Two are equal if one is a clone of the other.
///
/// ```
/// let mut desc = sinew::WorldDesc::default();
/// desc.threads = 4;
/// desc.jobs = Some(sinew::Jobs::new(|count, job| {
///     std::thread::scope(|scope| (0..count).for_each(|index| drop(scope.spawn(move || job(index)))));
/// }));
/// ```
#[derive(Clone)]
pub struct Jobs(Arc<Hook>);

impl Jobs {
    /// `run(count, job)` must call `job` once with each index below `count`, on any threads and in any order.
    ///
    /// Jobs never wait for each other, so a plain loop is correct too. `run` is called on the thread that is
    /// changing the world, and never from within a job.
    pub fn new(run: impl Fn(usize, &(dyn Fn(usize) + Sync)) + Send + Sync + 'static) -> Self {
        Self(Arc::new(run))
    }

    /// A job's panic must not unwind through the host's code, so it is carried round that.
    pub(super) fn run(&self, count: usize, job: Job<'_>) {
        let first_panic = Mutex::new(None);
        let guarded = |_| {
            let _mode = FloatMode::enter();
            if let Err(panic) = catch_unwind(AssertUnwindSafe(job)) {
                lock(&first_panic).get_or_insert(panic);
            }
        };
        FloatMode::as_host(|| self.0(count, &guarded));
        if let Some(panic) = lock(&first_panic).take() {
            resume_unwind(panic);
        }
        // A job system that is shutting down may have run none.
        job();
    }
}

impl PartialEq for Jobs {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Jobs {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Jobs").finish_non_exhaustive()
    }
}
