//! Which shapes a basis gets, and in what order. Any first few of them are a basis too.

use super::components::{INDEPENDENT, extend, principal, remove};
use super::elastic::Elastic;
use super::{Order, Shape};
use crate::error::{Error, Result};
use crate::linalg::dense;
use crate::math::{Vector, best_fit};
use crate::reduced::anchors;
use crate::tasks::Crew;

/// Of more poses than this, only those that are spread evenly along the motion are used.
const MOST_EXAMPLES: usize = 256;
/// A pose that deforms the body by less than this share of its radius is rest, and rounding.
const AT_REST: f64 = 1e-6;
/// For each place that is left for them.
const DERIVATIVES_PER_MODE: usize = 5;
/// The first component of the derivatives, against the first linear mode.
const DERIVATIVES_WEIGHT: f64 = 0.5;

/// The deformation in the poses, with the motion of the pins, or of the mass, taken out.
pub fn examples(elastic: &Elastic<'_>, order: &Order<'_>, crew: &mut Crew) -> Result<Vec<Shape>> {
    let source = elastic.source;
    let anchors = anchors(&order.pins, source.rest.len(), |node| source.shares[node]);
    let deformation = |index: usize| {
        let at = |node: usize| Vector::from(order.poses[index][node]);
        let frame = best_fit(anchors.iter().map(|&(node, weight)| (source.rest[node], at(node), weight)));
        elastic.shape(|node| frame.to_local(at(node)) - source.rest[node])
    };
    let mut chosen: Vec<usize> = (0..order.poses.len()).collect();
    if chosen.len() > MOST_EXAMPLES {
        let (mut last, mut travelled) = (deformation(0), Vec::new());
        crew.for_each(chosen.len(), deformation, |shape| {
            travelled.push(travelled.last().unwrap_or(&0.0) + shape.metric_distance(&last));
            last = shape;
        })?;
        let stride = travelled[chosen.len() - 1] / (MOST_EXAMPLES - 1) as f64;
        chosen.dedup_by_key(|index| (travelled[*index] / stride) as usize);
    }
    let mut shapes = crew.map(chosen.len(), |index| deformation(chosen[index]))?;
    shapes.retain(|shape| shape.norm() > AT_REST * source.radius);
    Ok(shapes)
}

/// The components of the examples come first. The linear modes and their derivatives fill the rest.
pub fn shapes(
    elastic: &Elastic<'_>,
    order: &Order<'_>,
    linear: &[(f64, Shape)],
    examples: &[Shape],
    crew: &mut Crew,
) -> Result<Vec<Shape>> {
    let mut shapes = Vec::new();
    principal(examples, order.modes, crew)?
        .into_iter()
        .for_each(|(_, shape)| extend(&mut shapes, shape, INDEPENDENT));
    let (kept, spare) = linear.split_at(order.linear_modes.min(linear.len()));
    let modal = if shapes.len() < order.modes {
        with_derivatives(elastic, kept, order.modes - kept.len(), crew)?
    } else {
        Vec::new()
    };
    // Only a mesh with hardly more freedoms than modes comes to the last of these.
    let random = (0..4 * order.modes).map(|seed| elastic.random_shape(seed));
    let mut more = modal.into_iter().chain(spare.iter().map(|(_, shape)| shape.clone())).chain(random);
    while shapes.len() < order.modes {
        let next =
            more.next().ok_or_else(|| Error::invalid("modes", "are more than the mesh has (use fewer)"))?;
        extend(&mut shapes, next, 100.0 * INDEPENDENT);
    }
    crew.reach(0.65).map(|()| shapes)
}

/// The linear modes and `count` components of their derivatives, by their weights (Barbič and James, equation 16).
///
/// The linear modes are kept whole, so that the body rings at the mesh's own frequencies.
fn with_derivatives(
    elastic: &Elastic<'_>,
    linear: &[(f64, Shape)],
    count: usize,
    crew: &mut Crew,
) -> Result<Vec<Shape>> {
    // A hinge in the mesh has a frequency of zero, and would leave the others no weight.
    let least = 1e-4 * linear.last().map_or(0.0, |last| last.0).max(f64::MIN_POSITIVE);
    let weight = |mode: usize| linear[0].0.max(least) / linear[mode].0.max(least);
    let mut pairs: Vec<_> =
        dense::places(linear.len()).map(|(a, b)| (weight(a) * weight(b), [a, b])).collect();
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    let derivatives =
        crew.towards(0.63, 1.0).map(pairs.len().min(DERIVATIVES_PER_MODE * count), |index| {
            let mut shape = elastic.derivative(pairs[index].1.map(|mode| &linear[mode].1));
            shape *= pairs[index].0 / shape.norm().max(f64::MIN_POSITIVE);
            remove(linear.iter().map(|(_, mode)| mode), &mut shape);
            shape
        })?;
    let mut all: Vec<_> =
        linear.iter().enumerate().map(|(mode, (_, shape))| (weight(mode).sqrt(), shape.clone())).collect();
    all.extend(
        principal(&derivatives, count, crew)?
            .into_iter()
            .map(|(length, shape)| (DERIVATIVES_WEIGHT * length.sqrt(), shape)),
    );
    all.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ok(all.into_iter().map(|(_, shape)| shape).collect())
}
