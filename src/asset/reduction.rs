//! An asset's reduced model: what asks for one, what refuses it, and what a host reads of it.

use std::sync::Arc;

use super::{Asset, Parts};
use crate::element::{Formulation, RestElements};
use crate::error::{Error, ErrorKind, Result, check_count, check_range};
use crate::heap::heap;
use crate::limits::{MAX_MODES, MAX_POLYNOMIAL_BYTES, MAX_POLYNOMIAL_MODES};
use crate::linalg::{Sets, dense};
use crate::material::{Material, MaterialModel};
use crate::mesh::VolumeMesh;
use crate::reduced::cooking::{self, Order};
use crate::reduced::{Part, Reduced, Source, Subspace};
use crate::skin::{Skin, SkinModes};
use crate::solver::Model;
use crate::tasks::{Crew, Jobs, Progress};

/// What gives a reduced body's forces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReductionMethod {
    /// The polynomial where it can be had, and otherwise cubature.
    #[default]
    Auto,
    /// Exact cubic polynomials. The model must be [`MaterialModel::Stvk`], and the cost grows with the fourth power of the modes.
    Polynomial,
    /// A few weighted elements stand in for all. It takes every model.
    Cubature,
}

/// A force that the reduced body must bend under as the whole mesh would.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sketch {
    /// Where it acts.
    pub node: u32,
    /// In N, in the mesh's axes.
    pub force: [f64; 3],
}

/// How to [reduce](Asset::reduced) an asset.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReductionDesc {
    /// How many shapes the body can mix. Default: 15.
    pub modes: u32,
    /// Default: chosen by the materials.
    pub method: ReductionMethod,
    /// The nodes of the body's base, not all on one line. Leave it empty for a free body.
    pub pins: Vec<u32>,
    /// How many of the modes are those of vibration. The rest let it bend far. `None` is half.
    pub linear_modes: Option<u32>,
    /// Shapes to take the modes from, as recorded from a full body: each has every node's position, in any frame.
    pub poses: Vec<Vec<[f64; 3]>>,
    /// Loads to take the modes from. Each is solved on the whole mesh, so there must be `pins`.
    pub sketches: Vec<Sketch>,
    /// The error of the forces that a cubature is trained to. Less takes more points. Default: 0.03.
    pub cubature_error: f64,
    /// How many threads do the work, the caller among them. Zero, the default, is one per core.
    pub threads: usize,
    /// The host's job system, in place of those threads. Default: none.
    pub jobs: Option<Jobs>,
    /// Default: none.
    pub progress: Option<Progress>,
}

impl Default for ReductionDesc {
    fn default() -> Self {
        let (method, pins, linear_modes, poses, sketches, threads, jobs, progress) = Default::default();
        Self {
            modes: 15,
            method,
            pins,
            linear_modes,
            poses,
            sketches,
            cubature_error: 0.03,
            threads,
            jobs,
            progress,
        }
    }
}

/// What an asset's reduced model is like.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reduction<'a> {
    /// Never [`ReductionMethod::Auto`].
    pub method: ReductionMethod,
    /// How many it has.
    pub modes: u32,
    /// The nodes of its base, in increasing order.
    pub pins: &'a [u32],
    /// Of the mesh's slowest vibrations, in Hz and the lowest first: one for each linear mode, and at least six if it has so many.
    pub frequencies: &'a [f64],
    /// How many points a cubature has. Otherwise zero.
    pub cubature_points: u32,
    /// The RMS share by which a cubature's forces err on poses that it was not trained on. Otherwise zero.
    pub cubature_error: f64,
}

/// All that an asset keeps of it.
pub struct ReducedModel {
    pub reduced: Reduced,
    /// Of its cloud.
    pub model: Model,
    pub skin: Option<SkinModes>,
}

heap!(ReducedModel: reduced, model, skin);

impl ReducedModel {
    pub(super) fn new(
        subspace: Arc<Subspace>,
        (elements, full): (&RestElements, &Model),
        skin: Option<&Skin>,
        envelope: &crate::collision::Envelope,
    ) -> Result<Self> {
        let reduced = Reduced::new(subspace, &source(elements, full), envelope)?;
        let (basis, nodes) = (reduced.basis(), (&full.rest_field, full.node_count()));
        let skin =
            skin.map(|skin| SkinModes::new(skin, nodes, basis.count, |node, mode| basis.get(node, mode)));
        Ok(Self { model: full.of_cloud(&reduced), reduced, skin })
    }
}

fn source<'a>(elements: &'a RestElements, model: &'a Model) -> Source<'a> {
    let masses: Vec<f64> = (0..model.node_count()).map(|node| model.node_mass(node)).collect();
    let (total, &Model { mass, radius, softest_bend, .. }): (f64, _) = (masses.iter().sum(), model);
    let shares = masses.into_iter().map(|own| own / total).collect();
    Source { elements, rest: &model.rest, shares, mass, radius, softest_bend }
}

/// Refuses what no reduced model, or no polynomial, can express.
pub(super) fn check_reducible(
    mesh: &VolumeMesh,
    materials: &[Material],
    formulation: &Formulation,
    is_polynomial: bool,
) -> Result<()> {
    let any = |has: fn(&Material) -> bool| materials.iter().any(has);
    let (parameter, problem) = if mesh.is_thin() {
        ("reduced", "is for solids (cloth and ropes fold in more ways than a few modes can)")
    } else if any(|material| material.tear_strain.is_some()) {
        ("tear_strain", "cannot be had by a reduced body (leave it out, or do not reduce the asset)")
    } else if any(|material| material.yield_strain.is_some()) {
        ("yield_strain", "cannot be had by a reduced body (leave it out, or do not reduce the asset)")
    } else if any(Material::is_incompressible) {
        ("poisson", "= 0.5 cannot be had by a reduced body (use a ratio up to 0.4999)")
    } else if formulation.nodal_volume && !mesh.tets().is_empty() {
        ("nodal_volume", "cannot be had by a reduced body (leave it out, or use hexes, which do not lock)")
    } else if is_polynomial && !materials.iter().all(is_stvk) {
        (
            "method",
            "= polynomial needs the stvk model, with no fibres or strain limit (use that, or the method cubature)",
        )
    } else {
        return Ok(());
    };
    Err(Error::invalid(parameter, problem))
}

fn is_stvk(material: &Material) -> bool {
    material.model == MaterialModel::Stvk && material.strain_limit.is_none() && material.fibre.young == 0.0
}

impl Asset {
    /// Its reduced model, if it has one.
    pub fn reduction(&self) -> Option<Reduction<'_>> {
        let reduced = &self.reduced_model()?.reduced;
        let Subspace { points, error, pins, .. } = &*reduced.subspace;
        Some(Reduction {
            method: if points.is_empty() { ReductionMethod::Polynomial } else { ReductionMethod::Cubature },
            modes: reduced.mode_count() as u32,
            pins,
            frequencies: &reduced.frequencies,
            cubature_points: points.len() as u32,
            cubature_error: *error,
        })
    }

    /// How far each node moves in one of its modes, for a coordinate of one. The mean square over the mass is one.
    pub fn mode_shape(&self, mode: u32) -> Result<impl ExactSizeIterator<Item = [f64; 3]>> {
        let basis = self.required_reduced_model()?.reduced.basis();
        check_range("mode", mode.into(), 0.0..=(basis.count - 1) as f64, "they count from 0")?;
        Ok((0..self.model().node_count()).map(move |node| basis.get(node, mode as usize).into()))
    }

    /// The texels from which a shader deforms the skin: see `bindings/shaders`.
    ///
    /// Each vertex has three for its rest and then three for each mode: how it moves, and its tangent and bitangent. The
    /// fourth number of each is zero.
    pub fn skin_basis(&self) -> Result<impl ExactSizeIterator<Item = [f32; 4]>> {
        let own = self.required_reduced_model()?;
        let (modes, skin) =
            own.skin.as_ref().zip(self.skin_data()).ok_or_else(|| Error::invalid("asset", "has no skin"))?;
        let width = 3 * (own.reduced.mode_count() + 1);
        Ok((0..skin.vertex_count() * width).map(move |texel| match (texel / width, texel % width) {
            (_, 0) => [0.0; 4],
            (vertex, within) => {
                let [x, y, z] = modes.get(vertex, within / 3)[within % 3];
                [x, y, z, 0.0]
            }
        }))
    }

    /// The same as the bits of half floats, which place a vertex to a thousandth of how far it has moved.
    pub fn skin_basis_f16(&self) -> Result<impl ExactSizeIterator<Item = [u16; 4]>> {
        let most = half::f16::MAX.to_f32();
        Ok(self
            .skin_basis()?
            .map(move |texel| texel.map(|value| half::f16::from_f32(value.clamp(-most, most)).to_bits())))
    }

    pub(crate) fn reduced_model(&self) -> Option<&ReducedModel> {
        self.0.reduced.as_ref()
    }

    pub(crate) fn required_reduced_model(&self) -> Result<&ReducedModel> {
        self.reduced_model().ok_or_else(|| Error::invalid("asset", "has no reduced model (reduce it first)"))
    }

    /// What `desc` asks for, once all that can be refused quickly has been. Its nodes and poses are known to exist.
    pub(crate) fn order<'a>(&self, desc: &'a ReductionDesc) -> Result<Order<'a>> {
        let (modes, model) = (desc.modes as usize, self.model());
        if modes > MAX_MODES {
            let problem =
                format_args!("= {modes} is past the limit of {MAX_MODES} (use fewer: 15 to 30 are usual)");
            return Err(Error::about(ErrorKind::LimitExceeded, "modes", problem));
        }
        check_range("modes", modes as f64, 1.0..=MAX_MODES as f64, "15 is usual")?;
        let linear_modes = desc.linear_modes.unwrap_or(desc.modes.div_ceil(2));
        check_range("linear_modes", linear_modes.into(), 1.0..=modes as f64, "half of the modes is usual")?;
        check_range("cubature_error", desc.cubature_error, 1e-3..=0.5, "0.03 is usual")?;
        check_count("threads", desc.threads, crate::limits::MAX_THREADS)?;
        let is_polynomial = match desc.method {
            ReductionMethod::Auto => {
                self.materials().iter().all(is_stvk) && self.check_polynomial_size(modes).is_ok()
            }
            method => method == ReductionMethod::Polynomial,
        };
        check_reducible(self.mesh(), self.materials(), self.formulation(), is_polynomial)?;
        if is_polynomial {
            self.check_polynomial_size(modes)?;
        }
        let mut pins = desc.pins.clone();
        pins.sort_unstable();
        pins.dedup();
        let moving = (0..model.node_count() as u32)
            .filter(|node| model.node_mass(*node as usize) > 0.0 && pins.binary_search(node).is_err());
        let freedoms = (3 * moving.count()).saturating_sub(if pins.is_empty() { 6 } else { 0 });
        if modes > freedoms {
            let problem = format_args!(
                "= {modes} is more than the {freedoms} that the mesh has (use fewer, or a finer mesh)"
            );
            return Err(Error::invalid("modes", problem));
        }
        self.check_parts(&pins)?;
        let (cubature_error, poses) =
            ((!is_polynomial).then_some(desc.cubature_error), desc.poses.iter().map(Vec::as_slice).collect());
        Ok(Order { modes, linear_modes: linear_modes as usize, freedoms, pins, cubature_error, poses })
    }

    fn check_polynomial_size(&self, modes: usize) -> Result<()> {
        let (regions, refuse) = (self.materials().len(), |problem: String| {
            Error::about(ErrorKind::LimitExceeded, "modes", problem)
        });
        let bytes = 3 * regions * dense::length(Part::term_count(modes)) * size_of::<f64>();
        if modes > MAX_POLYNOMIAL_MODES {
            Err(refuse(format!(
                "= {modes} is past the polynomial's limit of {MAX_POLYNOMIAL_MODES}, as its cost grows with their fourth power (use fewer, or the method cubature)"
            )))
        } else if bytes > MAX_POLYNOMIAL_BYTES {
            let [needed, limit] = [bytes, MAX_POLYNOMIAL_BYTES].map(|bytes| bytes / 1_000_000);
            Err(refuse(format!(
                "= {modes} needs a polynomial of {needed} MB for {regions} regions, past the limit of {limit} MB (use fewer, or the method cubature)"
            )))
        } else {
            Ok(())
        }
    }

    /// Modes can only bend the body, so none of it may be loose.
    fn check_parts(&self, pins: &[u32]) -> Result<()> {
        let (mesh, model) = (self.mesh(), self.model());
        let mut sets = Sets::new(model.node_count());
        for (_, nodes) in mesh.elements().enumerate().filter(|&(element, _)| !mesh.is_flat(element)) {
            nodes[1..].iter().for_each(|&node| sets.join(nodes[0], node));
        }
        let count = (0..model.node_count() as u32)
            .filter(|&node| model.node_mass(node as usize) > 0.0 && sets.find(node) == node)
            .count();
        let mut by_part: Vec<(u32, u32)> = pins.iter().map(|&pin| (sets.find(pin), pin)).collect();
        by_part.sort_unstable();
        let holds =
            |part: &&[(u32, u32)]| model.is_held_by(&part.iter().map(|&(_, pin)| pin).collect::<Vec<_>>());
        if pins.is_empty() && count > 1 {
            Err(Error::invalid(
                "reduced",
                format_args!(
                    "needs a mesh in one piece, and this has {count} (pin them all, or make an asset of each)"
                ),
            ))
        } else if !pins.is_empty() && by_part.chunk_by(|a, b| a.0 == b.0).filter(holds).count() < count {
            Err(Error::invalid(
                "pins",
                "of a reduced body must hold each piece of its mesh, and not all on one line (pin more nodes, or none)",
            ))
        } else {
            Ok(())
        }
    }

    pub(crate) fn with_subspace(&self, order: Order<'_>, crew: &mut Crew) -> Result<Self> {
        let subspace = cooking::cook(&source(&self.rest_elements(), self.model()), order, crew)?;
        let parts = Parts { subspace: Some(Arc::new(subspace)), ..self.parts(self.materials())? };
        let asset = Self(Arc::new(parts.assemble()?));
        crew.reach(1.0).map(|()| asset)
    }

    /// The same with no reduced model, and with factors of its own.
    pub(crate) fn unreduced(&self) -> Result<Self> {
        Ok(Self(Arc::new(Parts { subspace: None, ..self.parts(self.materials())? }.assemble()?)))
    }
}
