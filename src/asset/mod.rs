//! Assets: what is constant about a soft body, shared by every body made from it.

mod bytes;
mod contents;
mod cooked;
mod desc;
mod forms;
mod reduction;
mod stored_materials;
mod stored_subspace;
mod tearing;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};
use std::time::Instant;

pub use self::desc::AssetDesc;
use self::forms::{Matter, check_thin};
pub(crate) use self::reduction::ReducedModel;
use self::reduction::check_reducible;
pub use self::reduction::{Reduction, ReductionDesc, ReductionMethod, Sketch};
pub(crate) use self::tearing::{Joint, Piece, Seams, Tear, Torn};
use crate::collision::{Envelope, Shell};
use crate::element::{Formulation, RestElements, Stencils};
use crate::error::{Error, Result, check_range};
use crate::heap::{Heap, heap};
use crate::limits::MAX_COORDINATE;
use crate::linalg::Graph;
use crate::log::{Log, LogLevel};
use crate::material::Material;
use crate::mesh::{Mesh, Region, SkinWeights, SurfaceMesh, VolumeMesh};
use crate::reduced::Subspace;
use crate::skin::{Bone, Skin, Tie, tie_to_bones};
use crate::solver::{FactorCache, Factors, Method, Model, Scheme};

/// The default `bone_radius`, in node spacings: enough for a bone to hold nodes on all sides, and so to twist them.
const BONE_RADIUS: f64 = 1.25;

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
    descent: Descent,
    reduced: Option<ReducedModel>,
    /// The elements around each node, from the first tear on.
    around: OnceLock<Graph>,
}

/// What a torn asset has of the whole one.
#[derive(Clone, Default)]
struct Descent {
    nodes: Vec<u32>,
    triangles: Vec<u32>,
    /// As its model's.
    span: f64,
}

heap!(Descent: nodes, triangles);

heap!(Data: descent, around, mesh, materials, formulation, model, skin, envelope, ties, factors, reduced);

/// What is slow to find, and so is cooked or shared with a variant. The rest follows quickly.
struct Parts {
    mesh: VolumeMesh,
    materials: Vec<Material>,
    formulation: Formulation,
    skin: Option<(SurfaceMesh, Vec<SkinWeights>)>,
    /// `None` to find it anew.
    shell: Option<Shell>,
    bone_count: usize,
    ties: Vec<Tie>,
    factors: FactorCache,
    descent: Descent,
    subspace: Option<Arc<Subspace>>,
}

impl Parts {
    fn assemble(self) -> Result<Data> {
        check_thin(&self.mesh, &self.materials, &self.formulation)?;
        if let Some(subspace) = &self.subspace {
            check_reducible(&self.mesh, &self.materials, &self.formulation, subspace.points.is_empty())?;
        }
        let elements = RestElements::new(&self.mesh, &self.materials, &self.formulation);
        let mut model = Model::new(&self.mesh, &elements)?;
        model.span = model.span.max(self.descent.span);
        self.assemble_with(&elements, model)
    }

    fn assemble_with(self, elements: &RestElements, model: Model) -> Result<Data> {
        let Self { mesh, materials, formulation, skin, shell, bone_count, ties, factors, descent, subspace } =
            self;
        if formulation
            .springs
            .iter()
            .flat_map(|spring| spring.vertices)
            .any(|node| model.node_mass(node as usize) == 0.0)
        {
            return Err(Error::invalid(
                "springs",
                "use a vertex that has no mass (put it in a triangle or a segment, or give masses)",
            ));
        }
        let skin =
            skin.map(|(surface, weights)| Skin::new(surface, &weights, (&mesh, elements), model.centre));
        let shell = shell.unwrap_or_else(|| Shell::new(&mesh, model.spacing, skin.as_ref()));
        let envelope = Envelope::new(&mesh, elements, &model.rest, model.spacing, shell);
        let reduced = subspace
            .map(|subspace| ReducedModel::new(subspace, (elements, &model), skin.as_ref(), &envelope));
        Ok(Data {
            reduced: reduced.transpose()?,
            mesh,
            materials,
            formulation,
            model,
            skin,
            envelope,
            bone_count,
            ties,
            factors,
            descent,
            around: OnceLock::new(),
        })
    }
}

impl Asset {
    /// Builds an asset. A surface may be open, cross itself or be wound either way.
    ///
    /// The factors depend on a body's step, damping and pins, so they come with the first body, or with
    /// [`Self::prepare`].
    pub fn new(mesh: impl Into<Mesh>, desc: &AssetDesc) -> Result<Self> {
        check_range("bone_radius", desc.bone_radius, 0.0..=MAX_COORDINATE, "in m: 0 is about one cell")?;
        let Matter { mesh, materials, formulation, skin } = Matter::new(mesh.into(), desc)?;
        let elements = RestElements::new(&mesh, &materials, &formulation);
        let model = Model::new(&mesh, &elements)?;
        let (mut bone_count, mut ties) = (0, Vec::new());
        if let Some((surface, weights)) = &skin {
            let radius = if desc.bone_radius > 0.0 { desc.bone_radius } else { BONE_RADIUS * model.spacing };
            let bones = bones_of(surface, desc);
            (ties, bone_count) =
                (tie_to_bones(&mesh, &elements, (surface, weights), &bones, radius)?, bones.len());
        }
        let skin =
            skin.map(|(surface, weights)| surface.shaded().map(|surface| (surface, weights))).transpose()?;
        let (factors, descent, subspace) = Default::default();
        let parts = Parts {
            mesh,
            materials,
            formulation,
            skin,
            shell: None,
            bone_count,
            ties,
            factors,
            descent,
            subspace,
        };
        Ok(Self(Arc::new(parts.assemble_with(&elements, model)?)))
    }

    /// An asset with the same cells, skin, bones and modes, and other `materials`: one, or one for each region.
    ///
    /// A body can change to it as it moves: see [`World::reconfigure_body`](crate::World::reconfigure_body).
    pub fn variant(&self, materials: &[Material]) -> Result<Self> {
        Ok(Self(Arc::new(self.parts(materials)?.assemble()?)))
    }

    fn parts(&self, materials: &[Material]) -> Result<Parts> {
        let Data { mesh, envelope, bone_count, ties, factors, descent, reduced, .. } = &*self.0;
        Ok(Parts {
            subspace: reduced.as_ref().map(|own| Arc::clone(&own.reduced.subspace)),
            materials: materials_by_region(mesh, materials)?,
            mesh: mesh.clone(),
            formulation: self.0.formulation.clone(),
            skin: self.skin().map(|surface| (surface.clone(), self.skin_weights().collect())),
            shell: Some(envelope.shell.clone()),
            bone_count: *bone_count,
            ties: ties.clone(),
            factors: factors.for_other_material(),
            descent: descent.clone(),
        })
    }

    /// Of a body that has torn: the node of the whole asset that each of its own came from. Otherwise empty.
    pub fn source_nodes(&self) -> &[u32] {
        &self.0.descent.nodes
    }

    /// Of a body that has torn: the triangle of the whole asset's skin that each of its own was part of. Otherwise empty.
    ///
    /// The skin's other triangles, after these, are the faces that tears and cuts have opened.
    pub fn source_triangles(&self) -> &[u32] {
        &self.0.descent.triangles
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

    /// Whether the two differ at most in their materials and their reduced models.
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

    pub(crate) fn prepare_tables(&self, method: &Method) {
        self.model().tables.prepare(method, self.model().node_count(), || self.rest_elements());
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
        self.prepare_tables(method);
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
