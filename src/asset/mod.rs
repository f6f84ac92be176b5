//! Assets: what is constant about a soft body, shared by every body made from it.

mod bytes;
mod contents;
mod cooked;
mod stored_materials;

use std::sync::Arc;
use std::time::Instant;

use crate::collision::{Envelope, Shell};
use crate::element::{Formulation, RestElements, Stencils};
use crate::error::{Error, Result, check_range};
use crate::heap::{Heap, heap};
use crate::limits::MAX_COORDINATE;
use crate::log::{Log, LogLevel};
use crate::material::Material;
use crate::mesh::{Mesh, Region, SkinWeights, SurfaceMesh, VolumeMesh, embed, voxelize};
use crate::skin::{Bone, Skin, Tie, tie_to_bones};
use crate::solver::{FactorCache, Factors, Method, Model, Scheme};

/// The default `bone_radius`, in node spacings: enough for a bone to hold nodes on all sides, and so to twist them.
const BONE_RADIUS: f64 = 1.25;

/// How to build an [`Asset`] from a mesh.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AssetDesc {
    /// One material for the whole mesh, or one for each of its regions. Leave it empty to use the mesh's own.
    pub materials: Vec<Material>,
    /// How many cells a surface gets along its longest side. A volume mesh keeps its own. Default: 16.
    pub voxels: u32,
    /// A render mesh for the cells to carry. With `None`, a surface is its own skin and a volume has none.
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
}

impl Default for AssetDesc {
    fn default() -> Self {
        let Formulation { gauss_points, hourglass, nodal_volume, fibres } = Formulation::default();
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
        }
    }
}

/// A mesh, its materials and all that is computed from them. It never changes.
///
/// A clone is another handle to the same asset. Any number of worlds and threads may use it at once.
#[derive(Clone)]
pub struct Asset(Arc<Data>);

struct Data {
    mesh: VolumeMesh,
    /// One per region.
    materials: Vec<Material>,
    formulation: Formulation,
    model: Model,
    skin: Option<Skin>,
    envelope: Envelope,
    bone_count: usize,
    ties: Vec<Tie>,
    factors: FactorCache,
}

heap!(Data: mesh, materials, formulation, model, skin, envelope, ties, factors);

/// What is slow to find, and so is cooked or shared with a variant. The rest follows quickly.
struct Parts {
    mesh: VolumeMesh,
    materials: Vec<Material>,
    formulation: Formulation,
    skin: Option<(SurfaceMesh, Vec<SkinWeights>)>,
    shell: Shell,
    bone_count: usize,
    ties: Vec<Tie>,
    factors: FactorCache,
}

impl Parts {
    fn assemble(self) -> Result<Data> {
        let Self { mesh, materials, formulation, skin, shell, bone_count, ties, factors } = self;
        let elements = RestElements::new(&mesh, &materials, &formulation);
        let model = Model::new(&mesh, &elements)?;
        let skin = skin.map(|(surface, weights)| Skin::new(surface, &weights, &elements, model.centre));
        let envelope = Envelope::new(&mesh, &model.rest, model.spacing, shell);
        Ok(Data { mesh, materials, formulation, model, skin, envelope, bone_count, ties, factors })
    }
}

impl Asset {
    /// Builds an asset. A surface is voxelised, and may be open, cross itself or be wound either way.
    ///
    /// The factors depend on a body's step, damping and pins, so they come with the first body, or with
    /// [`Self::prepare`].
    pub fn new(mesh: impl Into<Mesh>, desc: &AssetDesc) -> Result<Self> {
        check_range("bone_radius", desc.bone_radius, 0.0..=MAX_COORDINATE, "in m: 0 is about one cell")?;
        let (mesh, surface, homes) = match mesh.into() {
            Mesh::Volume(mesh) => (mesh, desc.skin.clone(), Vec::new()),
            Mesh::Surface(surface) => {
                let (cells, homes) = voxelize(&surface, desc.voxels)?;
                if desc.skin.is_some() {
                    (cells, desc.skin.clone(), Vec::new())
                } else {
                    (cells, Some(surface), homes)
                }
            }
        };
        let materials = materials_by_region(&mesh, &desc.materials)?;
        let AssetDesc { gauss_points, hourglass, nodal_volume, .. } = *desc;
        let formulation = Formulation { gauss_points, hourglass, nodal_volume, fibres: desc.fibres.clone() };
        formulation.check(mesh.element_count())?;
        let elements = RestElements::new(&mesh, &materials, &formulation);
        let model = Model::new(&mesh, &elements)?;
        let (mut skin, mut bone_count, mut ties) = (None, 0, Vec::new());
        if let Some(surface) = surface {
            let (weights, bones) = (embed(&mesh, surface.positions(), &homes), bones_of(&surface, desc));
            let radius = if desc.bone_radius > 0.0 { desc.bone_radius } else { BONE_RADIUS * model.spacing };
            ties = tie_to_bones(&mesh, &elements, (&surface, &weights), &bones, radius)?;
            (skin, bone_count) =
                (Some(Skin::new(surface.shaded()?, &weights, &elements, model.centre)), bones.len());
        }
        let (envelope, factors) = (
            Envelope::new(&mesh, &model.rest, model.spacing, Shell::new(&mesh, model.spacing, skin.as_ref())),
            FactorCache::default(),
        );
        Ok(Self(Arc::new(Data {
            mesh,
            materials,
            formulation,
            model,
            skin,
            envelope,
            bone_count,
            ties,
            factors,
        })))
    }

    /// An asset with the same cells, skin and bones, and other `materials`: one, or one for each region.
    ///
    /// A body can change to it as it moves: see [`World::reconfigure_body`](crate::World::reconfigure_body).
    pub fn variant(&self, materials: &[Material]) -> Result<Self> {
        let Data { mesh, envelope, bone_count, ties, factors, .. } = &*self.0;
        let parts = Parts {
            materials: materials_by_region(mesh, materials)?,
            mesh: mesh.clone(),
            formulation: self.0.formulation.clone(),
            skin: self.skin().map(|surface| (surface.clone(), self.skin_weights().collect())),
            shell: envelope.shell.clone(),
            bone_count: *bone_count,
            ties: ties.clone(),
            factors: factors.for_other_material(),
        };
        Ok(Self(Arc::new(parts.assemble()?)))
    }

    /// The cells at rest.
    pub fn mesh(&self) -> &VolumeMesh {
        &self.0.mesh
    }

    /// The material of each of the mesh's regions.
    pub fn materials(&self) -> &[Material] {
        &self.0.materials
    }

    /// The render mesh at rest, with its vertices in their own order. Normals and tangents are made if it had none.
    pub fn skin(&self) -> Option<&SurfaceMesh> {
        Some(&self.skin_data()?.surface)
    }

    /// The nodes that move each vertex of the skin: see [`World::skin_transforms`](crate::World::skin_transforms).
    pub fn skin_weights(&self) -> impl ExactSizeIterator<Item = SkinWeights> {
        let skin = self.skin_data();
        (0..skin.map_or(0, Skin::vertex_count))
            .map(move |vertex| skin.map(|skin| skin.weights(vertex)).unwrap_or_default())
    }

    /// How many bones [`World::set_bones`](crate::World::set_bones) takes.
    pub fn bone_count(&self) -> usize {
        self.0.bone_count
    }

    /// The mass of one body, in kg.
    pub fn mass(&self) -> f64 {
        self.0.model.mass
    }

    /// The memory that the asset holds, with the factors built so far.
    pub fn memory_bytes(&self) -> usize {
        size_of::<Data>() + self.0.heap_bytes()
    }

    /// The same for every handle to one asset.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// Whether the two differ at most in their materials.
    pub(crate) fn is_variant_of(&self, other: &Self) -> bool {
        self.address() == other.address()
            || self.mesh() == other.mesh()
                && self.formulation() == other.formulation()
                && self.skin().map(SurfaceMesh::positions) == other.skin().map(SurfaceMesh::positions)
                && self.envelope().shell == other.envelope().shell
                && (self.bone_count(), self.ties()) == (other.bone_count(), other.ties())
    }

    pub(crate) fn formulation(&self) -> &Formulation {
        &self.0.formulation
    }

    pub(crate) fn stencils(&self) -> &Stencils {
        self.model().tables.stencils(|| self.rest_elements())
    }

    pub(crate) fn model(&self) -> &Model {
        &self.0.model
    }

    pub(crate) fn envelope(&self) -> &Envelope {
        &self.0.envelope
    }

    pub(crate) fn skin_data(&self) -> Option<&Skin> {
        self.0.skin.as_ref()
    }

    pub(crate) fn ties(&self) -> &[Tie] {
        &self.0.ties
    }

    /// These are large and seldom needed, so they are computed each time.
    fn rest_elements(&self) -> RestElements {
        RestElements::new(&self.0.mesh, &self.0.materials, &self.0.formulation)
    }

    /// The factors for a body whose nodes `held`, in increasing order, are left out of its system. Any tables
    /// that its solver needs are built too.
    pub(crate) fn factors(
        &self,
        scheme: &Scheme,
        held: &[u32],
        method: &Method,
        log: Option<&Log>,
    ) -> Result<Arc<Factors>> {
        self.model().tables.prepare(method, self.model().node_count(), || self.rest_elements());
        let mut started = None;
        let elements = || {
            started = Some(Instant::now());
            self.rest_elements()
        };
        let factors = self.0.factors.get(self.model(), elements, scheme.shift(), held, method.factor)?;
        if let Some((log, started)) = log.zip(started) {
            let (nodes, megabytes) = (self.model().node_count(), factors.heap_bytes() as f64 / 1e6);
            log.write(
                LogLevel::Info,
                format_args!(
                    "built a factor of {megabytes:.1} MB for {nodes} nodes in {:.1?} (prepare the asset to do that beforehand)",
                    started.elapsed()
                ),
            );
        }
        Ok(factors)
    }
}

impl std::fmt::Debug for Asset {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (nodes, elements) = (self.mesh().nodes().len(), self.mesh().element_count());
        formatter
            .debug_struct("Asset")
            .field("nodes", &nodes)
            .field("elements", &elements)
            .finish_non_exhaustive()
    }
}

fn bones_of(surface: &SurfaceMesh, desc: &AssetDesc) -> Vec<Bone> {
    let Some(skeleton) = surface.skeleton().filter(|_| desc.bones.is_empty()) else {
        return desc.bones.clone();
    };
    skeleton
        .bone_origins()
        .iter()
        .zip(skeleton.bone_parents())
        .map(|(&origin, &parent)| Bone { origin, parent })
        .collect()
}

fn materials_by_region(mesh: &VolumeMesh, given: &[Material]) -> Result<Vec<Material>> {
    given.iter().try_for_each(Material::check)?;
    let regions = mesh.regions();
    match given {
        [] => {
            let bare =
                mesh.element_regions().iter().find(|&&region| regions[region as usize].material.is_none());
            if let Some(region) = bare {
                let problem = format_args!("is needed, as the mesh has none of its own for region {region}");
                return Err(Error::invalid("material", problem));
            }
            let checked = |(index, region): (usize, &Region)| {
                let material = region.material.unwrap_or_default();
                material
                    .check()
                    .map(|()| material)
                    .map_err(|error| error.at(format_args!("the mesh's region {index}")))
            };
            regions.iter().enumerate().map(checked).collect()
        }
        [material] => Ok(vec![*material; regions.len()]),
        _ if given.len() == regions.len() => Ok(given.to_vec()),
        _ => {
            let problem = format_args!(
                "has {} entries: give one, or one for each of {} regions",
                given.len(),
                regions.len()
            );
            Err(Error::invalid("materials", problem))
        }
    }
}
