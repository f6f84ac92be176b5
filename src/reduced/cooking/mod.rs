//! Finding a subspace: its basis, and what gives its forces.

mod choice;
mod components;
mod elastic;
mod products;
mod training;

use std::f64::consts::TAU;

use self::elastic::Elastic;
use super::{Cloud, Forces, Part, Reduced, Source, Subspace};
use crate::error::Result;
use crate::math::Vector;
use crate::tasks::Crew;

/// How many frequencies are found, however few modes there are.
const LEAST_FREQUENCIES: usize = 6;

/// What is asked for. It has been checked.
pub struct Order<'a> {
    pub modes: usize,
    pub linear_modes: usize,
    /// How many ways the solid has to deform.
    pub freedoms: usize,
    /// In increasing order.
    pub pins: Vec<u32>,
    /// The error to train a cubature to, or `None` for a polynomial.
    pub cubature_error: Option<f64>,
    /// Every node's position in each, in any frame.
    pub poses: Vec<&'a [[f64; 3]]>,
}

pub fn cook(source: &Source<'_>, order: Order<'_>, crew: &mut Crew) -> Result<Subspace> {
    let elastic = Elastic::new(source, &order.pins)?;
    crew.reach(0.25)?;
    let freedoms = order.freedoms;
    let linear = elastic.modes(order.linear_modes.max(LEAST_FREQUENCIES).min(freedoms), freedoms, crew)?;
    let examples = choice::examples(&elastic, &order, crew)?;
    let shapes = choice::shapes(&elastic, &order, &linear, &examples, crew)?;
    let basis = super::Basis::from_fn(source.rest.len(), shapes.len(), |node, mode| {
        elastic.displacement(&shapes[mode], node)
    });
    let examples: Vec<Vec<f64>> =
        examples.iter().map(|pose| shapes.iter().map(|shape| shape.dot(pose)).collect()).collect();
    drop((elastic, shapes));

    let is_polynomial = order.cubature_error.is_none();
    let parts = products::parts(source, &basis, is_polynomial, crew)?;
    let (points, error) = match order.cubature_error {
        Some(goal) => training::train(
            source,
            &basis,
            &Part::sum(&parts, &source.elements.materials),
            &examples,
            goal,
            crew,
        )?,
        None => (Vec::new(), 0.0),
    };
    let mut subspace = Subspace { basis, pins: order.pins, frequencies: Vec::new(), parts, points, error };
    let (stiffness, cloud) =
        (Forces::new(&subspace, source)?.at_rest(order.modes), Cloud::new(source, &subspace.basis)?);
    let own = Reduced::own_frequencies(&stiffness, &cloud, source.mass, linear.len());
    subspace.frequencies =
        linear.iter().zip(own).map(|((square, _), own)| [square.max(0.0).sqrt() / TAU, own]).collect();
    Ok(subspace)
}

/// A displacement with each node's scaled by the root of its share of the mass, so that plain products are means.
type Shape = nalgebra::DVector<f64>;

fn triple(shape: &Shape, node: usize) -> Vector {
    shape.fixed_rows::<3>(3 * node).into()
}
