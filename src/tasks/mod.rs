//! Parallel loops that allocate nothing.

mod crew;
mod jobs;
mod threads;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use self::crew::{Crew, Progress};
pub use self::jobs::Jobs;
use self::threads::Threads;
use crate::error::Result;
use crate::limits::MAX_THREADS;

/// Each call works until nothing is left, so one call is enough and more do no harm.
type Job<'a> = &'a (dyn Fn() + Sync);

/// Where a world's loops run.
pub enum Pool {
    Own(Threads),
    Host(Jobs),
}

impl Pool {
    /// `threads` counts the caller. With the host's `jobs`, none is started.
    pub fn new(threads: usize, jobs: Option<&Jobs>) -> Result<Self> {
        jobs.map_or_else(|| Threads::new(threads).map(Self::Own), |jobs| Ok(Self::Host(jobs.clone())))
    }

    /// Calls `job` on every item, each thread with a scratch of its own. There must be one per thread.
    pub fn for_each<T, W: Send>(
        &mut self,
        items: impl ExactSizeIterator<Item = T> + Send,
        scratches: &mut [W],
        job: impl Fn(T, &mut W) + Sync,
    ) {
        let width = items.len().min(scratches.len());
        let (items, scratches) = (Mutex::new(items), Mutex::new(scratches.iter_mut()));
        let next_item = || lock(&items).next();
        let work = || {
            let Some(scratch) = lock(&scratches).next() else { return };
            while let Some(item) = next_item() {
                job(item, scratch);
            }
        };
        match self {
            _ if width < 2 => work(),
            Self::Own(threads) => threads.run_on_all(&work),
            Self::Host(jobs) => jobs.run(width, &work),
        }
    }
}

/// Zero stands for one per core.
pub fn thread_count(asked: usize) -> usize {
    if asked > 0 {
        asked
    } else {
        std::thread::available_parallelism().map_or(1, |cores| cores.get().min(MAX_THREADS))
    }
}

/// Locks a mutex whose content stays valid when its holder panics.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind};

    use super::*;

    /// Sinew's own, and a host's that is parallel, serial, idle or too eager.
    fn pools(threads: usize) -> [Pool; 5] {
        let parallel = Jobs::new(|count, job| {
            std::thread::scope(|scope| (0..count).for_each(|index| drop(scope.spawn(move || job(index)))));
        });
        let repeating = |times| Some(Jobs::new(move |count, job| (0..count * times).for_each(job)));
        [None, Some(parallel), repeating(1), repeating(0), repeating(2)]
            .map(|jobs| Pool::new(threads, jobs.as_ref()).unwrap())
    }

    #[test]
    fn every_item_is_visited_once_in_every_loop() {
        for mut pool in pools(4) {
            let (mut visits, mut counts) = ([0; 100], [0; 4]);
            for _ in 0..200 {
                pool.for_each(visits.iter_mut(), &mut counts, |visit, count| {
                    (*visit, *count) = (*visit + 1, *count + 1)
                });
            }
            assert_eq!((visits, counts.iter().sum()), ([200; 100], 20_000));
        }
    }

    #[test]
    fn a_panic_on_any_thread_reaches_the_caller_and_the_pool_goes_on() {
        for mut pool in pools(3) {
            let failing = || pool.for_each(0..64, &mut [(); 3], |item, ()| assert!(item < 40));
            assert!(catch_unwind(AssertUnwindSafe(failing)).is_err());
            let mut sums = [0; 3];
            pool.for_each(0..64, &mut sums, |item, sum| *sum += item);
            assert_eq!(sums.iter().sum::<i32>(), 63 * 32);
        }
    }
}
