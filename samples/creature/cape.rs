//! A cape on the creature's skeleton. It is sewn to the chest at its collar, and is painted freer towards its hem.

use crate::hop::Animation;
use crate::mesher::Surface;
use crate::paint::Paint;
use crate::scene;
use crate::skeleton::Bone;
use crate::unwrap::{Unwrapped, Vertex};
use crate::vector::{Vector, vector};

/// Along the back, and across it.
const CELLS: [usize; 2] = [14, 16];

pub fn encode(hop: &Animation) -> Vec<u8> {
    let grid = |[rows, columns]: [usize; 2]| (0..rows).flat_map(move |i| (0..columns).map(move |k| [i, k]));
    let shares: Vec<_> = grid(CELLS.map(|count| count + 1))
        .map(|at| [0, 1].map(|axis| at[axis] as f64 / CELLS[axis] as f64))
        .collect();
    let normal =
        |&[_, across]: &[f64; 2]| vector((2.0 * across - 1.0).sin(), (2.0 * across - 1.0).cos(), 0.0);
    let position = |share: &[f64; 2]| {
        vector(0.0, 0.195, 0.07 - 0.3 * share[0]) + normal(share) * (0.13 + 0.06 * share[0].sqrt())
    };
    let triangles = grid(CELLS).flat_map(|[i, k]| {
        let [a, b, c, d] =
            [[i, k], [i, k + 1], [i + 1, k + 1], [i + 1, k]].map(|[i, k]| i * (CELLS[1] + 1) + k);
        if (i + k) % 2 == 0 { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] }
    });
    let surface = Surface {
        positions: shares.iter().map(position).collect(),
        normals: shares.iter().map(normal).collect(),
        triangles: triangles.collect(),
    };
    let paint = |&[along, _]: &[f64; 2]| Paint {
        joints: [Bone::Chest as u8, 0, 0, 0],
        weights: [255, 0, 0, 0],
        softness: along,
        colour: Vector::from([0.6, 0.05, 0.05]),
    };
    let vertex = |(source, &uv)| Vertex { source, uv, tangent: [0.0, 0.0, -1.0, 1.0] };
    let unwrapped = Unwrapped {
        vertices: shares.iter().enumerate().map(vertex).collect(),
        triangles: surface.triangles.clone(),
    };
    scene::encode(&surface, &shares.iter().map(paint).collect::<Vec<_>>(), &unwrapped, hop)
}
