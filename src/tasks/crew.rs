//! Long work in parallel, with progress and cancellation.

use std::fmt;
use std::sync::Arc;

use super::{Jobs, Pool};
use crate::error::{Error, ErrorKind, Result};

/// How many items each thread gets between two reports.
const ROUND: usize = 2;

/// Hears how far long work has come, and may cancel it. Two are equal if one is a clone of the other.
#[derive(Clone)]
pub struct Progress(Arc<dyn Fn(f64) -> bool + Send + Sync>);

impl Progress {
    /// `hook` is called on the thread that started the work, with a share that grows from 0 to 1. It returns whether to go on.
    pub fn new(hook: impl Fn(f64) -> bool + Send + Sync + 'static) -> Self {
        Self(Arc::new(hook))
    }
}

impl PartialEq for Progress {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Progress").finish_non_exhaustive()
    }
}

pub struct Crew {
    pool: Pool,
    threads: usize,
    progress: Option<Progress>,
    /// The share that is done, and the share at the end of the next loop.
    done: f64,
    goal: f64,
}

impl Crew {
    /// As [`Pool::new`].
    pub fn new(threads: usize, jobs: Option<&Jobs>, progress: Option<Progress>) -> Result<Self> {
        Ok(Self { pool: Pool::new(threads, jobs)?, threads, progress, done: 0.0, goal: 0.0 })
    }

    /// Makes the next loop take the progress `share` of the way from where it is to `goal`.
    pub fn towards(&mut self, goal: f64, share: f64) -> &mut Self {
        self.goal = self.done + share * (goal - self.done).max(0.0);
        self
    }

    pub fn reach(&mut self, done: f64) -> Result<()> {
        self.done = self.done.max(done);
        match &self.progress {
            Some(Progress(hook)) if !hook(self.done) => {
                Err(Error::new(ErrorKind::Cancelled, "the work was cancelled"))
            }
            _ => Ok(()),
        }
    }

    /// `take` gets the results in order, so that nothing depends on the count of threads.
    pub fn for_each<T: Send>(
        &mut self,
        count: usize,
        job: impl Fn(usize) -> T + Sync,
        mut take: impl FnMut(T),
    ) -> Result<()> {
        let (start, round) = (self.done, ROUND * self.threads);
        for first in (0..count).step_by(round) {
            let mut results: Vec<_> = (first..count.min(first + round)).map(|index| (index, None)).collect();
            self.pool.for_each(results.iter_mut(), &mut vec![(); self.threads], |(index, result), ()| {
                *result = Some(job(*index))
            });
            results.into_iter().filter_map(|(_, result)| result).for_each(&mut take);
            self.reach(start + (self.goal - start) * count.min(first + round) as f64 / count as f64)?;
        }
        Ok(())
    }

    pub fn map<T: Send>(&mut self, count: usize, job: impl Fn(usize) -> T + Sync) -> Result<Vec<T>> {
        let mut results = Vec::with_capacity(count);
        self.for_each(count, job, |result| results.push(result)).map(|()| results)
    }
}
