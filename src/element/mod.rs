//! A mesh's elements in SIMD batches, and the one pass over them that gives rotations, energy and gradient.

mod continuum;
mod cubature;
mod denting;
mod formulation;
mod gauss;
mod hex;
mod history;
mod hourglass;
mod nodal_volume;
mod node_rotations;
mod overstrain;
mod point;
pub mod probe;
mod rest;
mod stencil;
mod tangent;
#[cfg(test)]
mod tests;
mod tet;
pub mod thin;
mod viscosity;

use fearless_simd::prelude::*;

pub use self::continuum::Response;
use self::continuum::{Laws, Pass};
pub use self::cubature::Cubature;
pub use self::formulation::{Form, Formulation, Spring, check_length};
use self::hex::HexBatch;
pub use self::history::History;
use self::history::{Lanes, padded};
use self::nodal_volume::{Dilations, NodalVolume};
pub use self::node_rotations::{Incidence, NodeRotations};
pub use self::overstrain::{Overstrain, RUNNING};
pub use self::point::Point;
pub use self::rest::{RestElement, RestElements};
pub use self::stencil::{MAX_CORNERS, Modes, Stencil, Stencils};
pub use self::tangent::corner_pairs;
use self::tet::TetBatch;
use self::thin::{Gas, Thin};
use self::viscosity::Viscosity;
use crate::heap::heap;
use crate::material::corotated::{Dilation, Lame};
use crate::material::law::{Conditions, Law, Splines};
use crate::material::{Material, MaterialModel};
use crate::math::{Field, LANES, Mat3, Pack, RotationMethod, vectorize};

/// Under the other models a knot of elements can be a minimum. So a body that has been inverted for this many steps, or
/// has been scrambled, is corotated until it has had no inverted element for as long.
const KNOTTED_STEPS: u32 = 30;
/// The share of inverted elements at which a body is scrambled.
const SCRAMBLED: f64 = 0.3;

/// What is constant about the elements.
pub struct Elements {
    tets: Vec<TetBatch>,
    hexes: Vec<HexBatch>,
    count: usize,
    /// One per batch, or a single one for all if they are plain.
    laws: Vec<Law>,
    is_plain: bool,
    pub has_linear: bool,
    splines: Splines,
    nodal_volume: Option<NodalVolume>,
    pub thin: Option<Thin>,
    /// The mesh's element in each lane.
    ids: Vec<u32>,
    pub yields: bool,
    /// For each batch, or empty if nothing tears.
    tear_strains: Vec<Pack>,
}

heap!(Elements: tets, laws, splines, nodal_volume, thin, ids, tear_strains; each hexes);

/// What a body chooses of a pass.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub rotation: RotationMethod,
    pub dilation: Dilation,
    /// Of each region's fibres, or empty.
    pub activation: &'a [f32],
    pub history: &'a History,
    /// In s.
    pub step: f32,
    /// The share of its stiffness that a slack body is solved with.
    pub softening: f32,
    pub gas: Option<Gas>,
    /// Of an explicit stride: the part of a thin body's energy that the pass is for.
    pub striding: Option<thin::Part>,
}

impl<'a> Settings<'a> {
    /// Of a solid that is relaxed, outside any step.
    pub fn plain(rotation: RotationMethod, history: &'a History) -> Self {
        let (dilation, gas, striding) = Default::default();
        Self { rotation, dilation, activation: &[], history, step: 1.0, softening: 1.0, gas, striding }
    }
}

/// What a step has done to a body's material.
pub struct Aftermath {
    /// The RMS strain in tension of a thin body, with its preload.
    pub tension: f64,
    /// The most plastic strain that any element has gained.
    pub flow: f32,
}

/// What a body's passes work in.
#[derive(Default)]
pub struct Memory {
    pub viscosity: Viscosity,
    dilations: Dilations,
    /// Whether the last pass found an element inside out, and for how many steps that has been so.
    has_inverted: bool,
    inverted_steps: u32,
    /// In any pass of this step.
    was_scrambled: bool,
    /// For how many more steps it is taken for knotted.
    knotted_steps: u32,
}

impl Memory {
    pub fn is_knotted(&self) -> bool {
        self.knotted_steps > 0
    }

    pub fn count_step(&mut self) {
        self.inverted_steps = if self.has_inverted { self.inverted_steps.saturating_add(1) } else { 0 };
        let is_knot = std::mem::take(&mut self.was_scrambled)
            || self.inverted_steps > KNOTTED_STEPS
            || self.has_inverted && self.knotted_steps > 0;
        self.knotted_steps = if is_knot { KNOTTED_STEPS } else { self.knotted_steps.saturating_sub(1) };
    }
}

heap!(Memory: viscosity, dilations);

/// Each element's rotation in its body's frame: the tet batches, then the hex batches.
#[derive(Clone, Default)]
pub struct Rotations(pub Vec<[Pack; 4]>);

heap!(Rotations: 0);

impl Rotations {
    const NONE: [Pack; 4] = [Pack([0.0; LANES]), Pack([0.0; LANES]), Pack([0.0; LANES]), Pack([1.0; LANES])];

    pub fn resize(&mut self, batch_count: usize) {
        self.0.resize(batch_count, Self::NONE);
    }

    pub fn reset(&mut self) {
        self.0.fill(Self::NONE);
    }
}

impl Elements {
    /// `regions` are those of the mesh's elements.
    pub fn new(rest: &RestElements, regions: &[u32]) -> Self {
        let nodal_volume = NodalVolume::new(&rest.tets, rest.node_count);
        let is_plain = nodal_volume.is_none() && rest.materials.iter().all(Material::is_plain);
        let mut ids = padded(rest.tets.iter().map(|tet| tet.index));
        ids.extend(padded(
            rest.hex_points()
                .iter()
                .map(|hex| hex.index)
                .chain(rest.thin.iter().flat_map(|thin| thin.indices())),
        ));
        let tear_strain = |id: u32| {
            let material = regions.get(id as usize).map(|&region| &rest.materials[region as usize]);
            material.and_then(|material| material.tear_strain).map_or(f32::INFINITY, |strain| strain as f32)
        };
        let tearing = ids
            .as_chunks()
            .0
            .iter()
            .filter(|_| rest.materials.iter().any(|material| material.tear_strain.is_some()));
        Self {
            tear_strains: tearing.map(|ids| Pack(ids.map(tear_strain))).collect(),
            ids,
            yields: rest.materials.iter().any(|material| material.yield_strain.is_some()),
            thin: rest.thin.as_ref().map(|thin| Thin::new(thin, &rest.materials)),
            tets: rest.tets.chunks(LANES).map(TetBatch::new).collect(),
            hexes: rest.hex_points().chunks(LANES).map(HexBatch::new).collect(),
            count: rest.tets.len() + rest.hex_points().len(),
            laws: if is_plain || rest.thin.is_some() { vec![Law::default()] } else { rest.laws() },
            is_plain,
            has_linear: rest.materials.iter().any(|material| material.model == MaterialModel::Linear),
            splines: Splines::new(&rest.materials),
            nodal_volume,
        }
    }

    /// `is_damped` says that the body has stiffness damping.
    pub fn make_room(&self, memory: &mut Memory, is_damped: bool) {
        self.nodal_volume.iter().for_each(|term| term.make_room(&mut memory.dilations));
        self.thin.iter().for_each(|thin| thin.make_room(&mut memory.viscosity.thin));
        if is_damped {
            memory.viscosity.make_room(self);
        }
    }

    fn conditions<'a>(&'a self, settings: &Settings<'a>, memory: &Memory) -> Conditions<'a> {
        Conditions {
            splines: &self.splines,
            dilation: settings.dilation,
            activation: settings.activation,
            is_knotted: memory.is_knotted(),
        }
    }

    fn is_plain_under(&self, settings: &Settings<'_>) -> bool {
        self.is_plain && settings.dilation == Dilation::Trace && settings.history.cells.is_empty()
    }

    fn material(&self, batch: usize) -> (&Law, &Lame) {
        let fabric = self
            .tets
            .get(batch)
            .map_or_else(|| &self.hexes[batch - self.tets.len()].fabric, |tet| &tet.fabric);
        (&self.laws[batch.min(self.laws.len() - 1)], &fabric.lame)
    }

    fn batch_count(&self) -> usize {
        self.tets.len()
            + self.hexes.len()
            + self.thin.as_ref().map_or(0, |thin| thin.membranes.len() + thin.links.len())
    }

    pub fn unturned(&self) -> Rotations {
        Rotations(vec![Rotations::NONE; self.batch_count()])
    }

    pub fn tears(&self) -> bool {
        !self.tear_strains.is_empty()
    }

    /// Whether [`Self::finish_step`] has anything to do.
    pub fn has_history(&self) -> bool {
        self.yields || self.thin.is_some()
    }

    /// Brings `history` up to the end of a step, in which stiffness damping had the weight `viscosity`.
    pub fn finish_step(
        &self,
        (method, [softening, viscosity, step]): (RotationMethod, [f32; 3]),
        (history, rotations): (&mut History, &Rotations),
        displacement: &Field,
    ) -> Aftermath {
        match &self.thin {
            Some(thin) => thin.finish_step([softening, viscosity, step], history, displacement),
            None => {
                Aftermath { tension: 0.0, flow: self.dent((method, step), history, rotations, displacement) }
            }
        }
    }

    /// Those of a `piece`, whose element `e` was this one's `origins[e]`.
    pub fn rotations_of_piece(&self, rotations: &Rotations, piece: &Self, origins: &[u32]) -> Rotations {
        let mut own = Rotations(
            Lanes::new(&self.ids, &piece.ids, |id| origins[id as usize]).carry(&rotations.0, [0; 2]),
        );
        for [x, y, z, w] in &mut own.0 {
            (0..LANES).for_each(|lane| {
                w.0[lane] += f32::from([x.0, y.0, z.0, w.0].iter().all(|part| part[lane] == 0.0))
            });
        }
        own
    }

    /// Of a batch of tets or hexes.
    #[inline(always)]
    fn displacement_gradient<S: Simd>(&self, simd: S, batch: usize, nodes: &[[f32; 4]]) -> Mat3<S> {
        match self.tets.get(batch) {
            Some(tet) => tet.displacement_gradient(simd, nodes),
            None => self.hexes[batch - self.tets.len()].deformation(simd, nodes).0,
        }
    }

    /// Updates `rotations` to `displacement`, and writes the gradient of the elastic and damping energy.
    pub fn evaluate(
        &self,
        settings: &Settings<'_>,
        (memory, rotations): (&mut Memory, &mut Rotations),
        displacement: &Field,
        gradient: &mut Field,
    ) -> Response {
        gradient.clear();
        let conditions = self.conditions(settings, memory);
        let Memory { viscosity, dilations, has_inverted, was_scrambled, .. } = memory;
        if let Some(thin) = &self.thin {
            let energy = thin.evaluate(settings, (&viscosity.thin, viscosity.weight), displacement, gradient);
            return Response { energy, rough_share: 0.0, turn: f64::INFINITY };
        }
        let (tet_rotations, hex_rotations) = rotations.0.split_at_mut(self.tets.len());
        let is_plain = self.is_plain_under(settings);
        let (history, step) = (settings.history, settings.step);
        let mut general =
            Laws { laws: &self.laws, conditions, dilations, history, step, inverted: 0.0, batch: 0 };
        let laws = (!is_plain).then_some(&mut general);
        let (displacement, forces) = (displacement.nodes(), gradient.nodes_mut());
        let mut response = vectorize!(simd => {
            let mut pass = Pass::new(simd, settings.rotation, viscosity.weight, laws);
            self.evaluate_tets(&mut pass, viscosity, displacement, tet_rotations, forces);
            self.evaluate_hexes(&mut pass, viscosity, displacement, hex_rotations, forces);
            pass.finish(self.count)
        });
        *has_inverted = general.inverted > 0.0;
        *was_scrambled |= general.inverted > SCRAMBLED * self.count as f64;
        if let Some(term) = &self.nodal_volume {
            response.energy += term.evaluate(&self.tets, dilations, gradient);
        }
        response
    }

    /// Adds to `product` what [`Self::assemble`] leaves out of the Hessian, times `way`.
    pub fn multiply_averaged(&self, memory: &mut Memory, way: &Field, product: &mut Field) {
        self.nodal_volume
            .iter()
            .for_each(|term| term.multiply(&self.tets, &mut memory.dilations, way, product));
    }

    #[inline(always)]
    fn evaluate_tets<S: Simd>(
        &self,
        pass: &mut Pass<'_, '_, S>,
        viscosity: &Viscosity,
        displacement: &[[f32; 4]],
        rotations: &mut [[Pack; 4]],
        gradient: &mut [[f32; 4]],
    ) {
        for (index, (batch, rotation)) in self.tets.iter().zip(rotations).enumerate() {
            let reference = if viscosity.weight > 0.0 { Some(&viscosity.strains[index]) } else { None };
            batch.evaluate(pass, displacement, reference, rotation, gradient);
        }
    }

    #[inline(always)]
    fn evaluate_hexes<S: Simd>(
        &self,
        pass: &mut Pass<'_, '_, S>,
        viscosity: &Viscosity,
        displacement: &[[f32; 4]],
        rotations: &mut [[Pack; 4]],
        gradient: &mut [[f32; 4]],
    ) {
        for (index, (batch, rotation)) in self.hexes.iter().zip(rotations).enumerate() {
            let reference = if viscosity.weight > 0.0 {
                Some((&viscosity.strains[self.tets.len() + index], &viscosity.hourglass_modes[index]))
            } else {
                None
            };
            batch.evaluate(pass, displacement, reference, rotation, gradient);
        }
    }
}
