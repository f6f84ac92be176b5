//! What the solver knows of an asset: its rest shape, masses and elements.

use fearless_simd::prelude::*;

use super::Scheme;
use super::tables::Tables;
use crate::element::{Elements, Incidence, RestElements};
use crate::error::{Error, Result};
use crate::heap::heap;
use crate::math::{Field, LANES, Pack, Vector, splat, sum, vectorize};
use crate::mesh::VolumeMesh;
use crate::reduced::Reduced;

/// The square of the phase by which the slowest bend of a floppy body moves on in a step, at most.
const FLOPPY: f64 = 4e-4;
/// How many times the speed of sleep one node of a sheet may have.
const FIDGET: f64 = 6.0;

pub struct Model {
    /// The centre of mass at rest, in the mesh's coordinates. It is the origin of the body's frame.
    pub centre: Vector,
    /// `X`, about the centre.
    pub rest: Vec<Vector>,
    /// `X` again, for the sweeps.
    pub rest_field: Field,
    pub masses: Vec<Pack>,
    /// About the force per metre that moves each node while its neighbours are held.
    pub stiffnesses: Vec<f64>,
    pub mass: f64,
    /// The RMS distance of the mass from its centre.
    pub radius: f64,
    /// The same of the whole that it was torn from, so that a scrap of cloth is stepped as the rest is.
    pub span: f64,
    /// The typical distance between nodes.
    pub spacing: f64,
    /// A rough guess at the square of the lowest frequency of the free body, in 1/s².
    pub softest_bend: f64,
    /// Of a sheet or a rope: the square of the speed of sound along it. Otherwise zero.
    pub stretch_rate: f64,
    pub elements: Elements,
    pub incidence: Incidence,
    pub tables: Tables,
}

heap!(Model: rest, rest_field, masses, stiffnesses, elements, incidence, tables);

impl Model {
    pub fn new(mesh: &VolumeMesh, elements: &RestElements) -> Result<Self> {
        let sums = elements.node_sums();
        let mass: f64 = sums.masses.iter().sum();
        let weighted = || mesh.nodes().iter().map(|&node| Vector::from(node)).zip(&sums.masses);
        let centre: Vector = weighted().map(|(node, share)| node * (share / mass)).sum();
        let radius =
            weighted().map(|(node, share)| (node - centre).norm_squared() * share / mass).sum::<f64>().sqrt();
        if mass == 0.0 || mass.is_nan() {
            return Err(Error::invalid("mesh", "has no element with a volume"));
        } else if !(1e-5..=1e6).contains(&radius) {
            let problem =
                format_args!("has a radius of {radius:.1e} m, outside 1e-5..=1e6 (is it in metres?)");
            return Err(Error::invalid("mesh", problem));
        }
        let rest: Vec<Vector> = weighted().map(|(node, _)| node - centre).collect();
        let mut masses = vec![Pack::default(); rest.len().div_ceil(LANES)];
        bytemuck::cast_slice_mut(&mut masses)
            .iter_mut()
            .zip(&sums.masses)
            .for_each(|(to, &from)| *to = from as f32);
        let used_count = sums.masses.iter().filter(|&&mass| mass > 0.0).count();
        let spacing = (elements.volume() / used_count as f64).cbrt();
        let softest_bend = 0.05 * sums.stiffnesses.iter().sum::<f64>() / mass * (spacing / radius).powi(2);
        let (spacing, softest_bend, stretch_rate) = match &elements.thin {
            None => (spacing, softest_bend, 0.0),
            Some(thin) => {
                (thin.spacing, (0.3 * thin.bend_rate / radius.powi(4)).max(1e-9), thin.stretch_rate)
            }
        };
        Ok(Self {
            stretch_rate,
            centre,
            rest_field: Field::from_fn(rest.len(), |node| rest[node]),
            rest,
            masses,
            stiffnesses: sums.stiffnesses,
            mass,
            radius,
            span: radius,
            spacing,
            softest_bend,
            elements: Elements::new(elements, mesh.element_regions()),
            incidence: Incidence::new(elements),
            tables: Tables::default(),
        })
    }

    /// The points that stand for it in a reduced model. They have its frame, and no elements.
    pub fn of_cloud(&self, reduced: &Reduced) -> Self {
        let (rest, none) = (reduced.cloud.rest.clone(), RestElements::of_tets(Vec::new(), 0, &[]));
        let mut masses = vec![Pack::default(); rest.len().div_ceil(LANES)];
        bytemuck::cast_slice_mut(&mut masses)[..rest.len()].fill((self.mass / rest.len() as f64) as f32);
        Self {
            rest_field: Field::from_fn(rest.len(), |point| rest[point]),
            stiffnesses: vec![0.0; rest.len()],
            rest,
            masses,
            // However fine the mesh is, the modes are no finer.
            spacing: self.spacing.max(0.1 * self.radius),
            softest_bend: (std::f64::consts::TAU * reduced.frequencies[0]).powi(2).max(1e-9),
            elements: Elements::new(&none, &[]),
            incidence: Incidence::new(&none),
            tables: Tables::default(),
            ..*self
        }
    }

    /// Whether holding `nodes` leaves no rigid motion: those with mass are not all on one line.
    pub fn is_held_by(&self, nodes: &[u32]) -> bool {
        let points = || {
            nodes
                .iter()
                .filter(|&&node| self.node_mass(node as usize) > 0.0)
                .map(|&node| self.rest[node as usize])
        };
        let Some(first) = points().next() else { return false };
        let furthest = points().map(|point| point - first).max_by(|a, b| a.norm().total_cmp(&b.norm()));
        let Some(axis) = furthest.and_then(|way| way.try_normalize(0.0)) else { return false };
        points().any(|point| (point - first).cross(&axis).norm() > 0.1 * self.spacing)
    }

    /// Whether it is thin, and bends too easily for its stiffness at rest to be a guide in a step with this `shift`.
    pub fn is_floppy(&self, shift: f64) -> bool {
        self.elements.thin.is_some() && self.softest_bend * (self.radius / self.span).powi(4) < FLOPPY * shift
    }

    pub fn is_sheet(&self) -> bool {
        self.elements.thin.as_ref().is_some_and(|thin| thin.is_sheet())
    }

    pub fn node_count(&self) -> usize {
        self.rest.len()
    }

    #[inline]
    pub fn node_mass(&self, node: usize) -> f64 {
        self.masses[node / LANES].0[node % LANES].into()
    }

    /// The force per metre that moves a node in one step, while its neighbours are held.
    pub fn own_stiffness(&self, scheme: &Scheme, node: usize) -> f64 {
        scheme.inertia * self.node_mass(node) + 0.5 * scheme.stiffening() * self.stiffnesses[node]
    }

    /// The greatest length in a field, over the nodes that have mass.
    pub fn longest(&self, field: &Field) -> f64 {
        vectorize!(simd => {
            let mut most = splat(simd, 0.0);
            for (block, mass) in field.blocks.iter().zip(&self.masses) {
                let vector = block.load(simd);
                most = mass.load(simd).simd_gt(0.0).select(most.max(vector.dot(vector)), most);
            }
            f64::from(most.reduce_max()).sqrt()
        })
    }

    /// What keeps a body awake of a step's `travel`. In a heap of cloth some node is always changing its contacts.
    pub fn restlessness(&self, travel: &Field) -> f64 {
        let longest = self.longest(travel);
        if self.is_sheet() { self.mean_square(travel).sqrt().max(longest / FIDGET) } else { longest }
    }

    /// The mean of a field, weighted by mass.
    pub fn mean(&self, field: &Field) -> Vector {
        (0..self.node_count()).map(|node| field.get(node) * self.node_mass(node)).sum::<Vector>() / self.mass
    }

    /// The mean of a field's squared length, weighted by mass.
    pub fn mean_square(&self, field: &Field) -> f64 {
        vectorize!(simd => {
            let (mut total, per_mass) = (splat(simd, 0.0), self.mass.recip() as f32);
            for (block, mass) in field.blocks.iter().zip(&self.masses) {
                let vector = block.load(simd);
                total = vector.dot(vector).mul_add(mass.load(simd) * per_mass, total);
            }
            sum(total)
        })
    }

    /// `field ← factor · M field`.
    pub fn weigh(&self, field: &mut Field, factor: f64) {
        vectorize!(simd => {
            for (block, mass) in field.blocks.iter_mut().zip(&self.masses) {
                block.store(block.load(simd) * (mass.load(simd) * factor as f32));
            }
        });
    }
}
