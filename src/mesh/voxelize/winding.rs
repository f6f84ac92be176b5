//! The generalised winding number: the solid angle of the surface over 4π.
//!
//! It is one inside a closed surface and zero outside, and goes smoothly from one to the other across a hole.
//! A group of triangles that is far away counts as a single dipole.

use super::soup::Soup;
use crate::math::Vector;
use crate::math::geometry::solid_angle;
use crate::mesh::tree::{Aabb, Tree};

/// A group is far at this many of its own radii.
const FAR: f64 = 2.0;

pub struct Winding<'a> {
    soup: &'a Soup,
    tree: Tree,
    /// One per branch of the tree.
    dipoles: Vec<Dipole>,
}

struct Dipole {
    centre: Vector,
    /// The sum of the area vectors.
    moment: Vector,
    far_squared: f64,
}

impl<'a> Winding<'a> {
    pub fn new(soup: &'a Soup) -> Self {
        let tree = Tree::new(
            soup.solid_triangles().map(|triangle| (triangle, Aabb::around(soup.corners(triangle)))).collect(),
        );
        let dipoles = tree.branches.iter().map(|branch| {
            let (mut moment, mut weighted, mut area) = (Vector::zeros(), Vector::zeros(), 0.0);
            for [a, b, c] in tree.items[branch.items.clone()].iter().map(|&triangle| soup.corners(triangle)) {
                let own = (b - a).cross(&(c - a)) / 2.0;
                (moment, weighted, area) =
                    (moment + own, weighted + (a + b + c) * (own.norm() / 3.0), area + own.norm());
            }
            let centre = if area > 0.0 { weighted / area } else { branch.bounds.centre() };
            let reach = (centre - branch.bounds.low).sup(&(branch.bounds.high - centre));
            Dipole { centre, moment, far_squared: FAR * FAR * reach.norm_squared() }
        });
        Self { soup, dipoles: dipoles.collect(), tree }
    }

    pub fn at(&self, point: &Vector) -> f64 {
        self.solid_angle(0, point) / (4.0 * std::f64::consts::PI)
    }

    fn solid_angle(&self, index: usize, point: &Vector) -> f64 {
        let (branch, dipole) = (&self.tree.branches[index], &self.dipoles[index]);
        let (arm, square) = (dipole.centre - point, (dipole.centre - point).norm_squared());
        if square > dipole.far_squared {
            return dipole.moment.dot(&arm) / (square * square.sqrt());
        }
        if let Some([first, second]) = branch.children {
            return self.solid_angle(first, point) + self.solid_angle(second, point);
        }
        let of_triangle = |&triangle: &u32| solid_angle(&self.soup.corners(triangle), point);
        self.tree.items[branch.items.clone()].iter().map(of_triangle).sum()
    }
}
