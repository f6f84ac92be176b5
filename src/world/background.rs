//! Work that is done beside the steps. A body takes the result over at a step that is fixed in advance, so the motion
//! never depends on when it was done, or by whom.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock, Weak, mpsc};
use std::thread::JoinHandle;

use super::World;
use crate::math::FloatMode;

/// A result that is found once, by whichever thread asks first.
pub(super) struct Order<T> {
    find: Box<dyn Fn() -> T + Send + Sync>,
    result: OnceLock<T>,
}

impl<T> Order<T> {
    pub fn new(find: impl Fn() -> T + Send + Sync + 'static) -> Arc<Self> {
        Arc::new(Self { find: Box::new(find), result: OnceLock::new() })
    }

    pub fn result(&self) -> &T {
        self.result.get_or_init(&self.find)
    }
}

trait Chore: Send + Sync {
    fn run(&self);
}

impl<T: Send + Sync> Chore for Order<T> {
    fn run(&self) {
        self.result();
    }
}

/// Slow work for a body that tears: see [`World::take_background_work`].
#[derive(Debug)]
pub struct BackgroundWork(Weak<dyn Chore>);

impl BackgroundWork {
    /// Does it, on any thread and during any other call. It returns at once if it is no longer needed.
    pub fn run(self) {
        if let Some(order) = self.0.upgrade() {
            let _mode = FloatMode::enter();
            order.run();
        }
    }
}

pub(super) enum Background {
    /// It waits for the host, which has a job system.
    Host(VecDeque<BackgroundWork>),
    /// The thread starts with the first work.
    Own(Option<(mpsc::Sender<BackgroundWork>, JoinHandle<()>)>),
}

impl Background {
    /// Work that nobody does is done by the step that needs it.
    pub fn post<T: Send + Sync + 'static>(&mut self, order: &Arc<Order<T>>) {
        let work = BackgroundWork(Arc::<Order<T>>::downgrade(order));
        match self {
            Self::Host(queue) => {
                queue.retain(|work| work.0.strong_count() > 0);
                queue.push_back(work);
            }
            Self::Own(worker) => {
                *worker = worker.take().or_else(|| {
                    let (sender, receiver) = mpsc::channel();
                    let serve = move || receiver.into_iter().for_each(BackgroundWork::run);
                    Some((sender, std::thread::Builder::new().name("sinew-tears".into()).spawn(serve).ok()?))
                });
                worker.iter().zip([work]).for_each(|((sender, _), work)| drop(sender.send(work)));
            }
        }
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        if let Self::Own(worker) = self
            && let Some((sender, thread)) = worker.take()
        {
            drop(sender);
            // The step that needed the work has met the same panic, or will never come.
            let _ = thread.join();
        }
    }
}

impl World {
    /// Takes slow work that a host with [`jobs`](super::WorldDesc::jobs) should run beside the steps.
    ///
    /// There is some when a solid is about to tear, and after a tear. If it is not done in time, a step does it, and takes that
    /// much longer. The motion is the same either way. A world with no `jobs` has a thread for it, and gives none.
    pub fn take_background_work(&mut self) -> Option<BackgroundWork> {
        let Background::Host(queue) = &mut self.background else { return None };
        std::iter::from_fn(|| queue.pop_front()).find(|work| work.0.strong_count() > 0)
    }
}
