//! Volume and surface meshes: their checks and repairs, the voxeliser and embedding.

mod any;
mod boundary;
mod cuboid;
mod embed;
mod quality;
mod shading;
pub(crate) mod shape;
pub(crate) mod skeleton;
mod surface;
mod thin;
mod tree;
mod volume;
mod voxelize;

pub use any::Mesh;
pub(crate) use boundary::facets;
pub use cuboid::ElementKind;
pub use embed::SkinWeights;
pub(crate) use embed::{embed, locate};
pub use quality::Quality;
pub use skeleton::Skeleton;
pub use surface::{BoneWeights, SurfaceMesh};
pub(crate) use thin::{Welded, sides};
pub(crate) use tree::{Aabb, Tree};
pub(crate) use volume::Repairs;
pub use volume::{Region, VolumeMesh};
pub(crate) use voxelize::voxelize;
