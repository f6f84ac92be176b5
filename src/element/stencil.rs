//! Tets and hexes in one form, corner by corner, for work that is rarer than a pass and needs no speed of its own.

use fearless_simd::prelude::*;

use super::hourglass::{MODES, pattern};
use super::rest::{RestElement, RestElements};
use crate::heap::{Heap, heap};
use crate::math::{LANES, Lanes, Mat3, Pack, Vec3, splat};

pub const MAX_CORNERS: usize = 8;

#[derive(Default)]
pub struct Corner {
    pub nodes: [u32; LANES],
    /// `b`.
    pub gradient: [Pack; 3],
}

/// The hourglass control of eight hexes.
#[derive(Default)]
pub struct Modes {
    /// The patterns applied to the rest positions.
    rest: [[Pack; 3]; 4],
    /// `K`, and its least eigenvalue.
    pub stiffness: [[Pack; 3]; 2],
    pub least_stiffness: Pack,
}

impl Modes {
    /// `γ`: the weight of a corner in each mode.
    #[inline(always)]
    pub fn weights<S: Simd>(&self, corner: usize, gradient: Vec3<S>) -> [Lanes<S>; 4] {
        let simd = gradient.x.simd;
        let mut weights = [splat(simd, 0.0); 4];
        for index in 0..4 {
            weights[index] = splat(simd, pattern(MODES[index], corner) as f32)
                - gradient.dot(Vec3::load(simd, &self.rest[index]));
        }
        weights
    }
}

/// Up to eight elements of one kind. Spare lanes repeat the last one's nodes, with no gradient and no volume.
pub struct Stencil {
    pub corners: Vec<Corner>,
    pub modes: Option<Box<Modes>>,
    /// Their places in the mesh.
    pub elements: [u32; LANES],
    pub volumes: Pack,
}

impl Heap for Stencil {
    fn heap_bytes(&self) -> usize {
        self.corners.heap_bytes() + self.modes.as_deref().map_or(0, size_of_val)
    }
}

impl Stencil {
    pub fn new<const N: usize>(elements: &[&RestElement<N>]) -> Self {
        let in_lane = |lane: usize| elements[lane.min(elements.len() - 1)];
        let corner =
            |at| Corner { nodes: std::array::from_fn(|lane| in_lane(lane).nodes[at]), ..Corner::default() };
        let mut stencil = Self {
            corners: (0..N).map(corner).collect(),
            modes: None,
            elements: std::array::from_fn(|lane| in_lane(lane).index as u32),
            volumes: Pack::default(),
        };
        for (lane, element) in elements.iter().enumerate() {
            stencil.volumes.0[lane] = element.volume as f32;
            for (corner, gradient) in stencil.corners.iter_mut().zip(&element.gradients) {
                Pack::set_lane(&mut corner.gradient, lane, gradient.as_slice());
            }
            if let Some(hourglass) = &element.hourglass {
                let (modes, k) =
                    (stencil.modes.get_or_insert_default(), hourglass.stiffness * element.stuff.young);
                let rest = hourglass.rest_modes.map(<[f64; 3]>::from);
                Pack::set_lane(modes.rest.as_flattened_mut(), lane, rest.as_flattened());
                Pack::set_lane(
                    modes.stiffness.as_flattened_mut(),
                    lane,
                    &[k.m11, k.m22, k.m33, k.m23, k.m13, k.m12],
                );
                modes.least_stiffness.0[lane] = (hourglass.range.0 * element.stuff.young) as f32;
            }
        }
        stencil
    }

    #[inline(always)]
    pub fn displacement_gradient<S: Simd>(&self, simd: S, displacement: &[[f32; 4]]) -> Mat3<S> {
        let (first, mut h) = (Vec3::gather(simd, displacement, &self.corners[0].nodes), Mat3::zero(simd));
        for corner in &self.corners[1..] {
            let edge = Vec3::gather(simd, displacement, &corner.nodes) - first;
            h = h.plus_outer(edge, Vec3::load(simd, &corner.gradient));
        }
        h
    }
}

/// One for each batch of [`Elements`](super::Elements), in the same order.
pub struct Stencils(pub Vec<Stencil>);

heap!(Stencils: each 0);

impl Stencils {
    pub fn new(rest: &RestElements) -> Self {
        fn of<const N: usize>(elements: &[RestElement<N>]) -> impl Iterator<Item = Stencil> {
            elements.chunks(LANES).map(|batch| Stencil::new(&batch.iter().collect::<Vec<_>>()))
        }
        Self(of(&rest.tets).chain(of(rest.hex_points())).collect())
    }
}
