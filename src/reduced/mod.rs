//! Reduced models: a body whose displacement is `u = U q`, with a few coordinates `q` (Barbič and James).
//!
//! The modes `U` are scaled to a mean square of one, so `q` is in metres. A [`Subspace`] is what is slow to find, and is
//! cooked. A [`Reduced`] follows from that and the materials.

mod basis;
mod cloud;
pub mod cooking;
mod hull;
mod polynomial;
mod sails;
mod surface;

use std::collections::HashMap;
use std::sync::Arc;

pub use self::basis::{Basis, Column, Coordinates, ModalPose};
pub use self::cloud::{Cloud, MAX_POINTS};
use self::hull::Hull;
pub use self::polynomial::{Modulus, Part, Polynomial};
use self::sails::Sails;
pub use self::surface::Surface;
use crate::collision::Envelope;
use crate::element::{Cubature, RestElements, Rotations};
use crate::error::{Error, Result};
use crate::heap::{Heap, heap};
use crate::linalg::dense;
use crate::math::Vector;

const PROBES: usize = 32;

/// The solid that is reduced.
pub struct Source<'a> {
    pub elements: &'a RestElements,
    /// Of each node, about the centre of mass.
    pub rest: &'a [Vector],
    /// Of each node. They sum to one.
    pub shares: Vec<f64>,
    pub mass: f64,
    pub radius: f64,
    /// A rough guess at the square of the lowest frequency.
    pub softest_bend: f64,
}

/// The nodes that a body's frame follows, with their weights: its pins, or else all of its mass.
pub fn anchors(pins: &[u32], node_count: usize, mass: impl Fn(usize) -> f64) -> Vec<(usize, f64)> {
    let pinned = pins.iter().map(|&pin| (pin as usize, f64::from(mass(pin as usize) > 0.0)));
    if pins.is_empty() { (0..node_count).map(|node| (node, mass(node))).collect() } else { pinned.collect() }
}

pub struct Subspace {
    /// Over the nodes.
    pub basis: Basis,
    /// The nodes that no mode moves, in increasing order. A free body has none.
    pub pins: Vec<u32>,
    /// The mesh's lowest in Hz, each with the [like one](Reduced::own_frequencies) of the subspace, for the materials of the cook.
    pub frequencies: Vec<[f64; 2]>,
    /// All of the polynomial's energy, or the hourglass control that goes with the cubature.
    pub parts: Vec<Part>,
    /// The cubature's, by their ids and with their weights. A polynomial has none.
    pub points: Vec<(u32, f64)>,
    /// Of the cubature's forces on poses that it was not trained on.
    pub error: f64,
}

heap!(Subspace: basis, pins, frequencies, points; each parts);

pub enum Forces {
    /// With a few points that show if it has turned inside out.
    Polynomial(Polynomial, Box<Cubature>),
    /// With the stiffness of the hourglass control, which is taken as constant. It is empty for tets.
    Cubature(Box<Cubature>, Vec<f64>),
}

impl Heap for Forces {
    fn heap_bytes(&self) -> usize {
        match self {
            Self::Polynomial(polynomial, probes) => polynomial.heap_bytes() + probes.heap_bytes(),
            Self::Cubature(cubature, hourglass) => cubature.heap_bytes() + hourglass.heap_bytes(),
        }
    }
}

pub struct Reduced {
    pub subspace: Arc<Subspace>,
    pub cloud: Cloud,
    pub forces: Forces,
    /// At rest.
    pub stiffness: Vec<f64>,
    /// The mesh's lowest, in Hz.
    pub frequencies: Vec<f64>,
    pub hull: Hull,
    pub sails: Sails,
}

impl Heap for Reduced {
    fn heap_bytes(&self) -> usize {
        let own: [&dyn Heap; 7] = [
            &*self.subspace,
            &self.cloud,
            &self.forces,
            &self.stiffness,
            &self.frequencies,
            &self.hull,
            &self.sails,
        ];
        own.iter().map(|part| part.heap_bytes()).sum()
    }
}

impl Reduced {
    pub fn new(subspace: Arc<Subspace>, source: &Source<'_>, envelope: &Envelope) -> Result<Self> {
        let (cloud, forces) = (Cloud::new(source, &subspace.basis)?, Forces::new(&subspace, source)?);
        let stiffness = forces.at_rest(subspace.basis.count);
        // Other materials move the mesh's frequencies as they move the subspace's own.
        let own = Self::own_frequencies(&stiffness, &cloud, source.mass, subspace.frequencies.len());
        let scaled = subspace.frequencies.iter().zip(own).map(|([cooked, like], own)| cooked * own / like);
        let mut frequencies: Vec<f64> = scaled.collect();
        frequencies.sort_by(f64::total_cmp);
        let hull = Hull::new(envelope, &subspace.basis);
        let sails = Sails::new(envelope, (source.rest, &subspace.basis), &hull, &cloud);
        Ok(Self { subspace, cloud, forces, stiffness, frequencies, hull, sails })
    }

    /// The lowest `count` of the subspace, in Hz. Past its last, that one is repeated.
    fn own_frequencies(stiffness: &[f64], cloud: &Cloud, mass: f64, count: usize) -> Vec<f64> {
        let size = cloud.shapes.len();
        let mut factor = cloud.mass.clone();
        dense::factorize(&mut factor, 0..size, 0.0);
        let column = |index: usize| {
            let (mut unit, mut product) = (vec![0.0; size], vec![0.0; size]);
            unit[index] = 1.0;
            dense::backward(&factor, &mut unit);
            dense::add_product(&mut product, mass.recip(), stiffness, &unit);
            dense::forward(&factor, &mut product);
            product.into_iter().take(index + 1)
        };
        let pairs = dense::eigenpairs(&(0..size).flat_map(column).collect::<Vec<_>>(), size);
        let square = |index: usize| pairs.get(size.saturating_sub(index + 1)).map_or(0.0, |pair| pair.0);
        (0..count).map(|index| square(index).max(1e-20).sqrt() / std::f64::consts::TAU).collect()
    }

    /// What a body keeps of its forces from step to step.
    pub fn unturned(&self) -> Rotations {
        if let Forces::Cubature(cubature, _) = &self.forces {
            cubature.elements.unturned()
        } else {
            Rotations::default()
        }
    }

    pub fn basis(&self) -> &Basis {
        &self.subspace.basis
    }

    pub fn mode_count(&self) -> usize {
        self.subspace.basis.count
    }

    pub fn pins(&self) -> &[u32] {
        &self.subspace.pins
    }
}

impl Forces {
    fn new(Subspace { basis, parts, points, .. }: &Subspace, source: &Source<'_>) -> Result<Self> {
        let energy = Part::sum(parts, &source.elements.materials);
        let all = source.elements.points();
        let cubature = |points: &[_]| {
            Box::new(Cubature::new(points, &source.elements.materials, basis.count, |node, mode| {
                basis.get(node, mode)
            }))
        };
        if points.is_empty() {
            let sound = all.into_iter().filter(|point| !point.is_sliver).map(|point| (point, 1.0));
            let probes = fastrand::Rng::with_seed(0).choose_multiple(sound, PROBES);
            return Ok(Self::Polynomial(Polynomial::new(energy, basis.count), cubature(&probes)));
        }
        let weights: HashMap<u32, f64> = points.iter().copied().collect();
        let found: Vec<_> =
            all.into_iter().filter_map(|point| Some((point, *weights.get(&point.id)?))).collect();
        if found.len() != points.len() {
            return Err(Error::invalid("reduced", "names a point of cubature that is in no element"));
        }
        Ok(Self::Cubature(cubature(&found), energy))
    }

    fn at_rest(&self, modes: usize) -> Vec<f64> {
        let mut stiffness = vec![0.0; dense::length(modes)];
        match self {
            Self::Polynomial(polynomial, _) => polynomial.stretching(&vec![0.0; modes], &mut stiffness),
            Self::Cubature(cubature, hourglass) => {
                cubature.add_stiffness(&cubature.elements.unturned(), modes, 1.0, &mut stiffness);
                dense::add_scaled(&mut stiffness, 1.0, hourglass);
            }
        }
        stiffness
    }
}
