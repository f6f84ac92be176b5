//! Factors that are built beside the steps. A body takes them over at a step that is fixed in advance, so the motion
//! never depends on when they were built, or by whom.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock, Weak, mpsc};
use std::thread::JoinHandle;

use super::plan::{Plan, Surroundings};
use super::{BodyDesc, World};
use crate::asset::Asset;
use crate::math::FloatMode;

/// A plan to make. That leaves its factors with its asset, where the body's own plan then finds them.
pub(super) struct Order {
    pub asset: Asset,
    pub desc: BodyDesc,
    pub held: Vec<u32>,
    pub world: Surroundings<'static>,
    /// It keeps the asset from dropping them.
    pub plan: OnceLock<Option<Plan>>,
}

/// Slow work for a body that has torn: see [`World::take_background_work`].
#[derive(Debug)]
pub struct BackgroundWork(Weak<Order>);

impl BackgroundWork {
    /// Does it, on any thread and during any other call. It returns at once if it is no longer needed.
    pub fn run(self) {
        if let Some(order) = self.0.upgrade() {
            let _mode = FloatMode::enter();
            order.plan.get_or_init(|| Plan::new(&order.asset, &order.desc, &order.held, &order.world).ok());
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
    pub fn post(&mut self, order: &Arc<Order>) {
        let work = BackgroundWork(Arc::downgrade(order));
        match self {
            Self::Host(queue) => {
                queue.retain(|work| work.0.strong_count() > 0);
                queue.push_back(work);
            }
            Self::Own(worker) => {
                *worker = worker.take().or_else(|| {
                    let (sender, receiver) = mpsc::channel();
                    let serve = move || receiver.into_iter().for_each(BackgroundWork::run);
                    Some((
                        sender,
                        std::thread::Builder::new().name("sinew-factors".into()).spawn(serve).ok()?,
                    ))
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
    /// There is some a few steps after a body has torn. If it is not done in time, a later step does it, and takes that
    /// much longer. The motion is the same either way. A world with no `jobs` has a thread for it, and gives none.
    pub fn take_background_work(&mut self) -> Option<BackgroundWork> {
        let Background::Host(queue) = &mut self.background else { return None };
        std::iter::from_fn(|| queue.pop_front()).find(|work| work.0.strong_count() > 0)
    }
}
