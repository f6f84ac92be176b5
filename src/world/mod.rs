//! The world: its bodies and colliders, what the host does to them, and the step.

mod analysis;
mod attachments;
mod background;
mod body;
mod clock;
mod colliders;
mod desc;
mod detail;
mod events;
mod grabs;
mod guides;
mod ids;
mod input;
mod joints;
mod lasting;
mod loads;
mod output;
mod pacing;
mod pieces;
mod pins;
mod plan;
mod queries;
mod ragdolls;
mod rigids;
mod settings;
mod sketches;
mod skins;
mod statistics;
mod stepping;
mod tearing;
mod warnings;

pub use self::analysis::Energy;
use self::attachments::Attachment;
pub use self::attachments::AttachmentDesc;
use self::background::Background;
pub use self::background::BackgroundWork;
use self::body::Body;
use self::clock::{Pace, View};
use self::colliders::Collider;
pub use self::colliders::ColliderDesc;
pub use self::desc::{BodyDesc, Filter, GrabDesc, Pose, WorldDesc};
use self::events::Events;
pub use self::events::{Event, EventKind};
use self::grabs::Grab;
pub use self::guides::{Freedom, GuideDesc};
use self::ids::Registry;
pub use self::ids::{AttachmentId, BodyId, ColliderId, GrabId, JointId, RagdollId, RigidId};
use self::joints::Coupling;
pub use self::joints::{JointDesc, JointInfo};
pub use self::output::BodyInfo;
use self::pacing::Pacing;
pub use self::queries::{Handle, Hit};
use self::ragdolls::Ragdoll;
pub use self::ragdolls::{RagdollBone, RagdollDesc};
use self::rigids::RigidBody;
pub use self::rigids::{RigidDesc, RigidImpulse, RigidMass, RigidState};
use self::statistics::Stopwatch;
pub use self::statistics::{Memory, Timings};
pub use self::stepping::Contact;
use self::stepping::{Party, Scratch, Stepper};
use self::warnings::Warnings;
use crate::asset::Asset;
use crate::error::{Result, check_count, check_range, check_vector};
use crate::limits::{MAX_BODIES, MAX_SPEED};
use crate::math::Vector;

use crate::tasks::{Pool, thread_count};

/// Bodies and colliders that step together. A call that returns an error has changed nothing.
///
/// Dropping a world joins its threads.
pub struct World {
    /// One part of the host's step, in s.
    step: f64,
    pacing: Pacing,
    max_steps: u32,
    gravity: Vector,
    /// The air's velocity and its density, which is zero in a vacuum.
    wind: (Vector, f64),
    /// `None` if nothing sleeps.
    sleep_speed: Option<f64>,
    /// The host's time that no step has covered yet, in s.
    pending: f64,
    pace: Pace,
    view: View,
    bodies: Registry<BodyId, Body>,
    grabs: Registry<GrabId, Grab>,
    colliders: Registry<ColliderId, Collider>,
    rigids: Registry<RigidId, RigidBody>,
    joints: Registry<JointId, Coupling>,
    ragdolls: Registry<RagdollId, Ragdoll>,
    rigid_substeps: u32,
    attachments: Registry<AttachmentId, Attachment>,
    events: Events,
    warnings: Warnings,
    stopwatch: Stopwatch,
    stepper: Stepper,
    pool: Pool,
    /// One per thread.
    scratches: Vec<Scratch>,
    /// It comes after the bodies, so that dropping them cancels the work that waits.
    background: Background,
}

impl World {
    /// An empty world.
    pub fn new(desc: &WorldDesc) -> Result<Self> {
        desc.check()?;

        let threads = thread_count(desc.threads);
        Ok(Self {
            step: desc.step,
            pacing: Pacing::new(desc),
            max_steps: desc.max_steps,
            gravity: desc.gravity.into(),
            sleep_speed: desc.sleep.then_some(desc.sleep_speed),
            wind: (Vector::zeros(), 0.0),
            background: if desc.jobs.is_some() {
                Background::Host(Default::default())
            } else {
                Background::Own(None)
            },
            pending: 0.0,
            pace: Pace::Steps,
            view: View::default(),
            bodies: Registry::default(),
            grabs: Registry::default(),
            colliders: Registry::default(),
            rigids: Registry::default(),
            joints: Registry::default(),
            ragdolls: Registry::default(),
            rigid_substeps: desc.rigid_substeps,
            attachments: Registry::default(),
            events: Events::default(),
            warnings: Warnings::new(desc.log.clone()),
            stopwatch: Stopwatch::start(),
            stepper: Stepper::default(),
            pool: Pool::new(threads, desc.jobs.as_ref())?,
            scratches: (0..threads).map(|_| Scratch::default()).collect(),
        })
    }

    /// How many threads step the bodies, the caller among them.
    pub fn threads(&self) -> usize {
        self.scratches.len()
    }

    /// Sets gravity, in m/s². A change wakes every body.
    pub fn set_gravity(&mut self, gravity: [f64; 3]) -> Result<()> {
        desc::check_gravity(gravity)?;
        if std::mem::replace(&mut self.gravity, gravity.into()) != self.gravity {
            self.bodies.values_mut().for_each(|body| body.rest.stir());
            self.rigids.values_mut().for_each(|rigid| rigid.rest.stir());
        }
        Ok(())
    }

    /// Fills the world with air that moves at `velocity` in m/s. A change wakes every body.
    ///
    /// `density` is in kg/m³, and air has 1.2. A new world has none, and so no [drag](BodyDesc::drag).
    pub fn set_wind(&mut self, velocity: [f64; 3], density: f64) -> Result<()> {
        check_vector("velocity", velocity, MAX_SPEED)?;
        check_range("density", density, 0.0..=1e5, "in kg/m³: air has 1.2, and water 1000")?;
        if std::mem::replace(&mut self.wind, (velocity.into(), density)) != self.wind {
            self.bodies.values_mut().for_each(|body| body.rest.stir());
        }
        Ok(())
    }

    /// Adds a body.
    ///
    /// The first body of an asset with a given step, integrator, damping and set of pins factorises a matrix,
    /// which takes as long as some hundred steps. Later ones share that factor.
    pub fn add_body(&mut self, asset: &Asset, desc: &BodyDesc) -> Result<BodyId> {
        check_count("bodies", self.bodies.len() + 1, MAX_BODIES)?;
        let body = Body::new(asset, desc, &self.surroundings().with_log(self.warnings.log.as_ref()))?;
        let id = self.bodies.insert(body);
        self.stepper.forget_layout(Party::Body(id));
        Ok(id)
    }

    /// Removes a body, with its grabs and attachments. What touched it wakes, and its contacts end with events.
    ///
    /// Pieces that have come off it stay.
    pub fn remove_body(&mut self, body: BodyId) -> Result<()> {
        self.bodies.get(body)?;
        self.let_go_of(body)?;
        self.drop_pairs_of(Party::Body(body));
        self.bodies.remove(body).map(drop)
    }
}

impl std::fmt::Debug for World {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (bodies, colliders) = (self.bodies.len(), self.colliders.len());
        formatter
            .debug_struct("World")
            .field("bodies", &bodies)
            .field("colliders", &colliders)
            .finish_non_exhaustive()
    }
}
