//! The points at which a solid's energy is taken, one at a time and in f64: each tet, and each hex or its Gauss points.

use super::hourglass::{Hourglass, MODES, pattern};
use super::{RestElement, RestElements};
use crate::material::law::Stuff;
use crate::math::{Matrix, Vector};

#[derive(Clone, Copy)]
pub struct Point<'a> {
    /// Eight times its element's place in the mesh, plus its own among the Gauss points. Files name it by this.
    pub id: u32,
    pub nodes: &'a [u32],
    pub gradients: &'a [Vector],
    pub volume: f64,
    pub stuff: &'a Stuff,
    pub is_sliver: bool,
    hourglass: Option<&'a Hourglass>,
}

impl<'a> Point<'a> {
    fn new<const N: usize>(element: &'a RestElement<N>, within: usize) -> Self {
        let RestElement { index, is_sliver, nodes, gradients, volume, stuff, hourglass, .. } = element;
        let (id, hourglass) = ((8 * index + within) as u32, hourglass.as_deref());
        Self { id, nodes, gradients, volume: *volume, stuff, is_sliver: *is_sliver, hourglass }
    }

    /// `H` of a displacement.
    pub fn slope(&self, displacement: impl Fn(usize) -> Vector) -> Matrix {
        let corners = self.nodes.iter().zip(self.gradients);
        corners.map(|(&node, gradient)| displacement(node as usize) * gradient.transpose()).sum()
    }

    /// Its hourglass stiffness for a Young's modulus of one: the part that is the same every way, and the rest if there is any.
    pub fn hourglass_stiffness(&self) -> Option<(f64, Option<Matrix>)> {
        let &Hourglass { stiffness, range: (least, most), .. } = self.hourglass?;
        Some((least, (most - least > 1e-7 * most).then(|| stiffness - Matrix::from_diagonal_element(least))))
    }

    pub fn hourglass_modes(&self, displacement: impl Fn(usize) -> Vector) -> [Vector; 4] {
        std::array::from_fn(|index| {
            let rest = self.hourglass.map_or(Vector::zeros(), |own| own.rest_modes[index]);
            let weight = |corner: usize| pattern(MODES[index], corner) - self.gradients[corner].dot(&rest);
            self.nodes
                .iter()
                .enumerate()
                .map(|(corner, &node)| displacement(node as usize) * weight(corner))
                .sum()
        })
    }

    /// The stress of a small strain, times the volume.
    pub fn hooke(&self, strain: &Matrix) -> Matrix {
        (strain * (2.0 * self.stuff.mu) + Matrix::from_diagonal_element(self.stuff.lambda * strain.trace()))
            * self.volume
    }
}

impl RestElements {
    /// Those that are close in the list are close in space.
    pub fn points(&self) -> Vec<Point<'_>> {
        let each = self.hex_points().len() / self.hexes.len().max(1);
        let hexes = self.hex_points().iter().enumerate().map(|(index, hex)| Point::new(hex, index % each));
        self.tets.iter().map(|tet| Point::new(tet, 0)).chain(hexes).collect()
    }
}
