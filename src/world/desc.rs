//! The descriptors of a world and of what it holds. Start from `default()`, and set what differs.

use super::Handle;
use crate::collision::check_friction;
use crate::error::{Error, Result, check_count, check_range, check_vector};
use crate::heap::heap;
use crate::limits::{
    MAX_COORDINATE, MAX_HISTORY, MAX_ITERATIONS, MAX_MODES, MAX_PIECES, MAX_SPEED, MAX_SUBSTEPS, MAX_THREADS,
};
use crate::log::Log;
use crate::math::{Frame, Rotation, RotationMethod, Vector};
use crate::solver::{Damping, InitialHessian, Integrator, Solver, VolumeTerm};
use crate::tasks::Jobs;

/// How to make a [`World`](super::World).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WorldDesc {
    /// The fixed step in s, from 1e-6 to 1. Default: 1/60.
    pub step: f64,
    /// In m/s². Default: 9.81 along −y.
    pub gravity: [f64; 3],
    /// How many threads step the bodies, the caller among them. Zero is one per core. Default: 1.
    pub threads: usize,
    /// The most steps that one [`advance`](super::World::advance) takes. Time past that is dropped. Default: 4.
    pub max_steps: u32,
    /// Whether bodies that have come to rest stop being stepped, until something disturbs them. Default: yes.
    pub sleep: bool,
    /// An island sleeps once none of its points has been faster than this for half a second. In m/s. Default: 0.005.
    pub sleep_speed: f64,
    /// How many parts the world's own rigid bodies take each step in. Each is one pass over their constraints. Default: 8.
    pub rigid_substeps: u32,
    /// The host's job system. With it, no thread is started, and `threads` is the most jobs at once. Default: none.
    pub jobs: Option<Jobs>,
    /// Hears of slow work, dropped time and events, and bodies that diverge. Default: none.
    pub log: Option<Log>,
    /// Lets the world cut each step into as many as this many parts: 1, 2, 4, 8 or 16. Default: 1.
    ///
    /// The parts double after a step that did not converge, and halve after 30 that did. Each length needs its factors.
    pub max_substeps: u32,
    /// With this, the parts are instead as many as fit in so many seconds of computing. Runs then differ. Default: none.
    pub step_budget: Option<f64>,
}

impl Default for WorldDesc {
    fn default() -> Self {
        Self {
            step: 1.0 / 60.0,
            gravity: [0.0, -9.81, 0.0],
            threads: 1,
            max_steps: 4,
            sleep: true,
            sleep_speed: 0.005,
            rigid_substeps: 8,
            jobs: None,
            log: None,
            max_substeps: 1,
            step_budget: None,
        }
    }
}

impl WorldDesc {
    pub(super) fn check(&self) -> Result<()> {
        check_step(self.step)?;
        check_gravity(self.gravity)?;
        check_count("threads", self.threads, MAX_THREADS)?;
        check_range(
            "rigid_substeps",
            self.rigid_substeps.into(),
            1.0..=crate::limits::MAX_RIGID_SUBSTEPS.into(),
            "8 is usual",
        )?;
        check_range("sleep_speed", self.sleep_speed, 0.0..=MAX_SPEED, "in m/s: 0.005 is usual")?;
        if !self.max_substeps.is_power_of_two() || self.max_substeps > MAX_SUBSTEPS {
            let problem =
                format_args!("= {} must be a power of two from 1 to {MAX_SUBSTEPS}", self.max_substeps);
            return Err(Error::invalid("max_substeps", problem));
        }
        check_range(
            "step_budget",
            self.step_budget.unwrap_or(1.0),
            1e-9..=1e3,
            "in s: 0.004 is a quarter of a frame",
        )?;
        check_range("max_steps", self.max_steps.into(), 1.0..=1e6, "4 is usual")
    }
}

pub(super) fn check_step(step: f64) -> Result<()> {
    check_range("step", step, 1e-6..=1.0, "in s: 1/60 is usual")
}

pub(super) fn check_gravity(gravity: [f64; 3]) -> Result<()> {
    check_vector("gravity", gravity, 1e6)
}

/// A placement of a mesh's own coordinates in the world: turned about their origin, then moved.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct Pose {
    /// In m.
    pub position: [f64; 3],
    /// A quaternion `[x, y, z, w]`. It is scaled to length one.
    pub rotation: [f64; 4],
}

impl Default for Pose {
    fn default() -> Self {
        Self { position: [0.0; 3], rotation: [0.0, 0.0, 0.0, 1.0] }
    }
}

impl Pose {
    /// The frame whose origin is the mesh's point `centre`.
    pub(super) fn to_frame(self, centre: Vector) -> Result<Frame> {
        check_vector("position", self.position, MAX_COORDINATE)?;
        let quaternion = nalgebra::Quaternion::from(self.rotation);
        let Some(rotation) = Rotation::try_new(quaternion, 1e-100).filter(|_| quaternion.norm().is_finite())
        else {
            return Err(Error::invalid(
                "rotation",
                format_args!("= {:?} must be finite and not zero", self.rotation),
            ));
        };
        Ok(Frame { origin: Vector::from(self.position) + rotation * centre, rotation })
    }

    pub(super) fn from_frame(frame: Frame, centre: Vector) -> Self {
        Self { position: frame.to_world(-centre).into(), rotation: frame.rotation.coords.into() }
    }
}

/// How to make a body from an asset.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BodyDesc {
    /// Where it starts.
    pub pose: Pose,
    /// In m/s, in world axes.
    pub velocity: [f64; 3],
    /// In rad/s about the centre of mass, in world axes.
    pub spin: [f64; 3],
    /// Every node's position at the start, in the mesh's coordinates. Leave it empty to start undeformed.
    pub start: Vec<[f64; 3]>,
    /// Nodes that are held where they start. They cost less than pins that are added later.
    pub pins: Vec<u32>,
    /// Default: none.
    pub damping: Damping,
    /// Coulomb's coefficient. A contact uses the geometric mean of its two sides. Default: 0.5.
    pub friction: f64,
    /// Which bodies and colliders it meets. Default: all.
    pub filter: Filter,
    /// Whether its own parts collide with each other. Default: no.
    pub self_collision: bool,
    /// Whether it may sleep, in a world that allows that. Default: yes.
    pub sleep: bool,
    /// Whether it starts in its equilibrium under gravity. It needs `pins` that hold it. Default: no.
    pub settled: bool,
    /// Default: chosen by Sinew.
    pub solver: Solver,
    /// The static solver has none. Default: BDF2.
    pub integrator: Integrator,
    /// A cap on the solver's iterations in one step. `None` leaves it to the solver. An island takes its highest.
    pub iterations: Option<u32>,
    /// The iterations end at one that is this share of the first. `None` leaves it to the solver.
    pub tolerance: Option<f64>,
    /// How many iterations the quasi-Newton solver remembers. Default: 5.
    pub history: u32,
    /// Default: chosen by the solver.
    pub volume_term: VolumeTerm,
    /// Default: spin tracking.
    pub rotation_method: RotationMethod,
    /// Default: chosen by the body's size and state.
    pub initial_hessian: InitialHessian,
    /// The coefficient of the [wind](super::World::set_wind)'s force along the flow, on a face that meets it squarely. Default: 1.
    pub drag: f64,
    /// The same across the flow. With as much as `drag`, the force is along the face's normal. Default: 1.
    pub lift: f64,
    /// Fills a closed sheet with gas, whose pressure at rest is this much above the ambient, in Pa. Default: none.
    pub pressure: Option<f64>,
    /// In Pa. The higher it is, the harder the gas is to squeeze. Default: 101,325.
    pub ambient_pressure: f64,
    /// Tearing stops before it makes more pieces than this, the body among them. Default: 64.
    pub max_pieces: u32,
    /// The most modes that it uses, if its asset is [reduced](crate::Asset::reduced). With zero it is the whole mesh, pinned
    /// at the same nodes. Default: all.
    pub modes: u32,
}

heap!(BodyDesc: start, pins);

impl Default for BodyDesc {
    fn default() -> Self {
        Self {
            pose: Pose::default(),
            velocity: [0.0; 3],
            spin: [0.0; 3],
            start: Vec::new(),
            pins: Vec::new(),
            damping: Damping::default(),
            friction: 0.5,
            filter: Filter::default(),
            self_collision: false,
            sleep: true,
            integrator: Integrator::default(),
            iterations: None,
            settled: false,
            solver: Solver::default(),
            tolerance: None,
            history: 5,
            volume_term: VolumeTerm::default(),
            rotation_method: RotationMethod::default(),
            initial_hessian: InitialHessian::default(),
            drag: 1.0,
            lift: 1.0,
            pressure: None,
            ambient_pressure: 101_325.0,
            max_pieces: 64,
            modes: MAX_MODES as u32,
        }
    }
}

impl BodyDesc {
    pub(super) fn check(&self, node_count: usize) -> Result<()> {
        check_vector("velocity", self.velocity, MAX_SPEED)?;
        check_vector("spin", self.spin, MAX_SPEED)?;
        if !self.start.is_empty() {
            check_vectors("start", &self.start, node_count, MAX_COORDINATE)?;
        }
        check_nodes("pins", &self.pins, node_count)?;
        self.damping.check()?;
        check_friction(self.friction)?;
        check_range("drag", self.drag, 0.0..=100.0, "a flat plate has about 1")?;
        check_range("lift", self.lift, 0.0..=100.0, "a flat plate has about 1")?;
        check_range("ambient_pressure", self.ambient_pressure, 0.0..=1e9, "in Pa: 101325 at sea level")?;
        check_range(
            "pressure",
            self.pressure.unwrap_or(0.0),
            -self.ambient_pressure..=1e9,
            "in Pa above the ambient: a balloon has 2000",
        )?;
        check_range("max_pieces", self.max_pieces.into(), 1.0..=MAX_PIECES.into(), "64 is usual")?;
        check_range("tolerance", self.tolerance.unwrap_or(1.0), 1e-12..=1.0, "0.05 is usual")?;
        check_range("history", self.history.into(), 0.0..=MAX_HISTORY.into(), "5 is usual")?;
        let iterations = self.iterations.unwrap_or(1).into();
        check_range(
            "iterations",
            iterations,
            1.0..=MAX_ITERATIONS.into(),
            "leave it out for the solver's own cap",
        )
    }
}

/// Which things meet: two do if each has a layer in the other's mask.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Filter {
    /// One bit for each layer that it is on. Default: the lowest.
    pub layers: u32,
    /// One bit for each layer that it meets. Default: all.
    pub mask: u32,
}

impl Default for Filter {
    fn default() -> Self {
        Self { layers: 1, mask: u32::MAX }
    }
}

impl Filter {
    pub(super) fn meets(self, other: Self) -> bool {
        self.layers & other.mask != 0 && other.layers & self.mask != 0
    }
}

/// How to grab a body: a spring from a target to the nodes around a point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GrabDesc {
    /// Where the body is grabbed, in world coordinates. The target starts here.
    pub point: [f64; 3],
    /// A point that a query found. It replaces `point`, and with no radius it is held itself, and not a node.
    pub handle: Option<Handle>,
    /// The nodes this near to the point are grabbed, or the nearest if there are none. In m. Default: 0.
    pub radius: f64,
    /// Of the whole grab, in N/m. Default: 1e4.
    pub stiffness: f64,
    /// The most force that the whole grab gives, in N. Default: no limit.
    pub max_force: f64,
}

impl Default for GrabDesc {
    fn default() -> Self {
        Self { point: [0.0; 3], handle: None, radius: 0.0, stiffness: 1e4, max_force: f64::INFINITY }
    }
}

impl GrabDesc {
    pub(super) fn check(&self) -> Result<()> {
        check_vector("point", self.point, MAX_COORDINATE)?;
        check_range("radius", self.radius, 0.0..=MAX_COORDINATE, "in m")?;
        check_range(
            "stiffness",
            self.stiffness,
            1e-9..=1e18,
            "in N/m: 1e4 holds a kilogram within a millimetre",
        )?;
        check_range("max_force", self.max_force, 0.0..=f64::INFINITY, "in N")
    }
}

pub(super) fn check_nodes(parameter: &'static str, nodes: &[u32], node_count: usize) -> Result<()> {
    match nodes.iter().position(|&node| node as usize >= node_count) {
        None => Ok(()),
        Some(at) => {
            let problem = format_args!("entry {at} is node {}, but there are {node_count} nodes", nodes[at]);
            Err(Error::invalid(parameter, problem))
        }
    }
}

pub(super) fn check_vectors(
    parameter: &'static str,
    vectors: &[[f64; 3]],
    count: usize,
    limit: f64,
) -> Result<()> {
    if vectors.len() != count {
        return Err(Error::invalid(
            parameter,
            format_args!("has {} entries for {count} nodes", vectors.len()),
        ));
    }
    let check = |(at, &vector)| {
        check_vector(parameter, vector, limit).map_err(|error| error.at(format_args!("entry {at}")))
    };
    vectors.iter().enumerate().try_for_each(check)
}
