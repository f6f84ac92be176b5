//! Real-time soft bodies with real materials.
//!
//! An [`Asset`] is a mesh with its materials. A [`World`] steps bodies made from assets. All units are SI, and
//! no axis is special.
//!
//! ```
//! use sinew::{Asset, AssetDesc, BodyDesc, ColliderDesc, ElementKind, Material, VolumeMesh, World, WorldDesc};
//!
//! let mut rubber = AssetDesc::default();
//! rubber.materials.push(Material::new(1e6, 0.45, 1100.0)?);
//! let cube = Asset::new(VolumeMesh::cuboid([0.2; 3], [4; 3], ElementKind::Hex)?, &rubber)?;
//!
//! let mut world = World::new(&WorldDesc::default())?;
//! world.add_collider(&ColliderDesc::default())?;
//! let mut raised = BodyDesc::default();
//! raised.pose.position = [0.0, 1.0, 0.0];
//! let body = world.add_body(&cube, &raised)?;
//!
//! for _ in 0..300 {
//!     world.advance(1.0 / 144.0)?;
//! }
//! assert!(world.positions(body)?.all(|[_, y, _]| (-0.001..0.4).contains(&y)));
//! # Ok::<(), sinew::Error>(())
//! ```

mod asset;
mod capi;
mod collision;
mod element;
mod error;
mod formats;
mod heap;
pub mod limits;
mod linalg;
mod log;
mod material;
mod math;
mod mesh;
mod reduced;
mod rigid;
mod skin;
mod solver;
mod tasks;
mod world;

pub use asset::{Asset, AssetDesc, Reduction, ReductionDesc, ReductionMethod, Sketch};
pub use collision::Shape;
pub use element::{Form, Spring};
pub use error::{Error, ErrorKind, Result};
pub use formats::read_pins;
pub use log::{Log, LogLevel};
pub use material::{Curve, Fibre, Material, MaterialModel};
pub use math::{RotationMethod, instruction_set};
pub use mesh::{
    BoneWeights, ElementKind, Mesh, Quality, Region, Skeleton, SkinWeights, SurfaceMesh, VolumeMesh,
};
pub use rigid::{Drive, JointKind};
pub use skin::{Bone, Bounds, SkinLayout};
pub use solver::{Damping, InitialHessian, Integrator, RigidMotion, Solver, VolumeTerm};
pub use tasks::{Jobs, Progress};
pub use world::{
    AttachmentDesc, AttachmentId, BackgroundWork, BodyDesc, BodyId, BodyInfo, ColliderDesc, ColliderId,
    Contact, Energy, Event, EventKind, Filter, Freedom, GrabDesc, GrabId, GuideDesc, Handle, Hit, JointDesc,
    JointId, JointInfo, Memory, Pose, RagdollBone, RagdollDesc, RagdollId, RigidDesc, RigidId, RigidImpulse,
    RigidMass, RigidState, Timings, World, WorldDesc,
};
