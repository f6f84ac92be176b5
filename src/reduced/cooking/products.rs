//! The products of the terms of the strain, summed over the elements: see [`Polynomial`](crate::reduced::Polynomial).
//!
//! Each element gives a few rows with a number for each term, and the products are the sum of the rows' outer products.

use std::f64::consts::SQRT_2;

use crate::element::Point;
use crate::error::Result;
use crate::linalg::dense;
use crate::math::{Matrix, Vector};
use crate::reduced::{Basis, Modulus, Part, Source};
use crate::tasks::Crew;

const POINTS_AT_ONCE: usize = 256;

/// Unless it `is_polynomial`, only the hourglass control is wanted, and that as it is at rest.
pub fn parts(source: &Source<'_>, basis: &Basis, is_polynomial: bool, crew: &mut Crew) -> Result<Vec<Part>> {
    let mut points = source.elements.points();
    points.retain(|point| is_polynomial || point.hourglass_stiffness().is_some());
    points.sort_by_key(|point| point.stuff.region);
    let regions = points.chunk_by(|a, b| a.stuff.region == b.stuff.region);
    let chunks: Vec<_> = regions.flat_map(|region| region.chunks(POINTS_AT_ONCE)).collect();
    let sum_up = |index: usize| {
        let (region, mut rows) = (chunks[index][0].stuff.region, Rows::default());
        for point in chunks[index] {
            rows.add(
                point,
                point.stuff.young / source.elements.materials[region as usize].young,
                basis,
                is_polynomial,
            );
        }
        let terms = if is_polynomial { Part::term_count(basis.count) } else { basis.count };
        let all = [
            (Modulus::Mu, rows.shape, terms),
            (Modulus::Lambda, rows.volume, terms),
            (Modulus::Young, rows.hourglass, basis.count),
            (Modulus::Young, rows.turning_hourglass, terms),
        ];
        let given = all.into_iter().filter(|(_, rows, _)| !rows.is_empty());
        given
            .map(|(modulus, rows, size)| Part {
                region,
                modulus,
                products: dense::sum_of_outers(&rows, size),
            })
            .collect()
    };
    let mut parts: Vec<Part> = Vec::new();
    crew.towards(if is_polynomial { 0.97 } else { 0.67 }, 1.0).for_each(
        chunks.len(),
        sum_up,
        |found: Vec<Part>| {
            for part in found {
                let mut same = parts.iter_mut().rev().take_while(|known| known.region == part.region);
                match same.find(|known| known.modulus == part.modulus) {
                    None => parts.push(part),
                    Some(Part { products, .. }) => {
                        products.resize(products.len().max(part.products.len()), 0.0);
                        dense::add_scaled(products, 1.0, &part.products);
                    }
                }
            }
        },
    )?;
    Ok(parts)
}

#[derive(Default)]
struct Rows {
    shape: Vec<f64>,
    volume: Vec<f64>,
    /// What is isotropic has only linear terms. The rest acts on `Fᵀ` times the mode.
    hourglass: Vec<f64>,
    turning_hourglass: Vec<f64>,
}

impl Rows {
    /// The point has `share` of its material's stiffness.
    fn add(&mut self, point: &Point<'_>, share: f64, basis: &Basis, is_polynomial: bool) {
        let slopes: Vec<Matrix> =
            (0..basis.count).map(|mode| point.slope(|node| basis.get(node, mode))).collect();
        let pairs = dense::places(if is_polynomial { basis.count } else { 0 });
        if is_polynomial {
            let terms =
                slopes.iter().copied().chain(pairs.clone().map(|(a, b)| slopes[a].tr_mul(&slopes[b])));
            let (terms, root): (Vec<_>, _) = (terms.collect(), (point.volume * share).sqrt());
            for (i, j) in dense::places(3) {
                let scale = if i == j { root / SQRT_2 } else { root };
                self.shape.extend(terms.iter().map(|term| (term[(i, j)] + term[(j, i)]) * scale));
            }
            self.volume.extend(terms.iter().map(|term| term.trace() * root));
        }
        let Some((isotropic, rest)) = point.hourglass_stiffness() else { return };
        let modes: Vec<[Vector; 4]> =
            (0..basis.count).map(|mode| point.hourglass_modes(|node| basis.get(node, mode))).collect();
        let rest = rest.and_then(|rest| rest.try_symmetric_eigen(f64::EPSILON, 100));
        for (index, axis) in (0..12).map(|at| (at / 3, at % 3)) {
            self.hourglass.extend(modes.iter().map(|own| own[index][axis] * (isotropic * share).sqrt()));
            if let Some(rest) = &rest {
                let way = rest.eigenvectors.column(axis) * (rest.eigenvalues[axis].max(0.0) * share).sqrt();
                let turned = |(a, b): (usize, usize)| {
                    slopes[a].tr_mul(&modes[b][index]) + slopes[b].tr_mul(&modes[a][index])
                };
                let terms = modes.iter().map(|own| own[index]).chain(pairs.clone().map(turned));
                self.turning_hourglass.extend(terms.map(|term| way.dot(&term)));
            }
        }
    }
}
