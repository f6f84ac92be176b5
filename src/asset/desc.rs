//! The descriptor of an asset.

use crate::element::{Form, Formulation, Spring};
use crate::material::Material;
use crate::mesh::SurfaceMesh;
use crate::skin::Bone;

/// How to build an [`Asset`](super::Asset) from a mesh.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AssetDesc {
    /// One material for the whole mesh, or one for each of its regions. Leave it empty to use the mesh's own.
    pub materials: Vec<Material>,
    /// How many cells a surface gets along its longest side. A volume mesh keeps its own. Default: 16.
    pub voxels: u32,
    /// A render mesh for the cells to carry. With `None`, a surface is its own skin, lines get a tube, and a volume
    /// has none.
    pub skin: Option<SurfaceMesh>,
    /// The bones that the skin's weights name. Leave it empty to use the skin's own skeleton.
    pub bones: Vec<Bone>,
    /// Nodes this near to a bone follow it, in m. Zero, the default, is about one cell.
    pub bone_radius: f64,
    /// Whether each hex has eight Gauss points, and not one. They cost more, and lock near a Poisson's ratio of 0.5.
    pub gauss_points: bool,
    /// Scales the stiffness that keeps hexes with one point from hourglassing. Default: 1.
    pub hourglass: f64,
    /// Whether the tets' volume term is averaged at the nodes, so that they do not lock near a Poisson's ratio of 0.5.
    pub nodal_volume: bool,
    /// The direction of each element's fibres, or zero for none. Leave it empty to use the materials' own.
    pub fibres: Vec<[f64; 3]>,
    /// Default: solid.
    pub form: Form,
    /// For the form springs.
    pub springs: Vec<Spring>,
    /// For the form springs: each vertex's mass in kg. Leave it empty to use the material's density.
    pub masses: Vec<f64>,
    /// For the form clusters: how many lie along the longest side. More make it suppler. Default: 3.
    pub clusters: u32,
    /// How far from its skinned place a thin body's vertex may go if it is painted 1, in m. Default: 1.
    pub max_distance: f64,
}

impl Default for AssetDesc {
    fn default() -> Self {
        let Formulation {
            gauss_points,
            hourglass,
            nodal_volume,
            fibres,
            form,
            springs,
            masses,
            max_distance,
            ..
        } = Formulation::default();
        let (materials, bones) = (Vec::new(), Vec::new());
        Self {
            materials,
            voxels: 16,
            skin: None,
            bones,
            bone_radius: 0.0,
            gauss_points,
            hourglass,
            nodal_volume,
            fibres,
            form,
            springs,
            masses,
            clusters: 3,
            max_distance,
        }
    }
}
