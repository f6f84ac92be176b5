//! The first estimate of the inverse Hessian: a solve with a factor, or a number for each node.

use super::rigid_modes::RigidModes;
use super::{Factors, Holds, Problem};
use crate::element::{NodeRotations, Response, Rotations};
use crate::heap::heap;
use crate::linalg::Factor;
use crate::math::{Field, Pack, vectorize};

/// The share of rough elements past which the Laplacian does better than the warped stiffness.
const ROUGH_SHARE: f64 = 0.02;
/// How far an element may turn, in rad, before the nodes' rotations are averaged again.
const STALE_TURN: f64 = 0.03;

pub fn is_rough(response: &Response) -> bool {
    response.rough_share > ROUGH_SHARE
}

#[derive(Default)]
pub struct Estimate {
    /// How far a newton moves each node while its neighbours stand. Zero where the factor leaves the node out.
    pub compliances: Vec<Pack>,
    /// Of the true Hessian in this step, for a body that asks for it.
    exact: Option<Factor<3>>,
    rotations: NodeRotations,
    /// How far any element may have turned since `rotations` was averaged.
    turn: f64,
    warped: bool,
    /// The rigid modes of the rest shape, and the share of them to remove on each side of the factor.
    tamed_modes: Option<(RigidModes, f64)>,
    /// `H g / √(1 + g · H g)` of a gas, and room for `g`.
    gas: Option<[Field; 2]>,
    scratch: Vec<Pack>,
    /// Over the nodes of a borrowed factor.
    wide: Field,
}

heap!(Estimate: compliances, exact, rotations, gas, scratch, wide);

impl Estimate {
    pub fn fit(&mut self, problem: &Problem<'_>, holds: &Holds) {
        let Problem { model, scheme, method, factors, .. } = problem;
        self.gas = problem
            .gas
            .map(|_| self.gas.take().unwrap_or_else(|| [(); 2].map(|()| Field::zeros(model.node_count()))));
        self.wide.resize(factors.borrowed.as_ref().map_or(0, |borrowed| borrowed.node_count));
        let factors = factors.source();
        if factors.warped.is_some() {
            self.rotations.make_room(&model.elements, &model.incidence);
        }
        self.make_room(factors.scratch_length());
        self.compliances.resize(model.masses.len(), Pack::default());
        let compliances: &mut [f32] = bytemuck::cast_slice_mut(&mut self.compliances);
        for (node, compliance) in compliances[..model.node_count()].iter_mut().enumerate() {
            // To the position-based solver the elements are constraints, and only mass is left to resist.
            let stiffness = if method.sweeps() {
                scheme.inertia * model.node_mass(node)
            } else {
                model.own_stiffness(scheme, node)
            };
            *compliance = if stiffness > 0.0 { stiffness.recip() as f32 } else { 0.0 };
        }
        holds.held.iter().for_each(|pin| compliances[pin.node as usize] = 0.0);
    }

    fn make_room(&mut self, length: usize) {
        self.scratch.resize(self.scratch.len().max(length), Pack::default());
    }

    pub fn restart(&mut self) {
        (self.turn, self.tamed_modes, self.exact) = (f64::INFINITY, None, None);
    }

    pub fn has_exact(&self) -> bool {
        self.exact.is_some()
    }

    pub fn set_exact(&mut self, factor: Option<Factor<3>>) {
        self.make_room(factor.as_ref().map_or(0, Factor::scratch_length));
        self.exact = factor;
    }

    /// Picks the factor that suits the `displacement` that gave `response`.
    pub fn adapt(
        &mut self,
        problem: &Problem<'_>,
        is_free: bool,
        (displacement, response): (&Field, &Response),
        rotations: &mut Rotations,
    ) {
        let (Factors { warped, laplacian, .. }, thin) =
            (problem.factors.source(), &problem.model.elements.thin);
        self.warped = warped.is_some() && (laplacian.is_none() || !is_rough(response));
        self.turn += response.turn;
        if self.warped && self.turn > STALE_TURN {
            if is_free {
                self.tame_rigid_modes(problem);
            }
            thin.iter().for_each(|thin| thin.turn(displacement, rotations));
            self.rotations.update(&problem.model.incidence, rotations);
            self.turn = 0.0;
        }
        if let (Some([mut way, mut slope]), Some(gas), Some(thin)) = (self.gas.take(), problem.gas, thin) {
            thin.gas_stiffness(&gas, displacement, &mut slope);
            way.copy_from(&slope);
            self.solve(problem, displacement, &mut way);
            way.scale((1.0 + way.dot(&slope).max(0.0)).sqrt().recip());
            self.gas = Some([way, slope]);
        }
    }

    /// Warping leaves balanced forces with a net force, which only inertia resists in the factor of a free body.
    /// In a stiff, bent body that would swamp the step, so those modes are made as stiff as its softest bend.
    fn tame_rigid_modes(&mut self, problem: &Problem<'_>) {
        let kept = (problem.scheme.shift() / problem.model.softest_bend).sqrt();
        if self.tamed_modes.is_none() && kept < 1.0 {
            self.tamed_modes = Some((RigidModes::at_rest(problem.model), 1.0 - kept));
        }
    }

    /// No factor knows of a gas, so that comes in by Sherman and Morrison's formula.
    pub fn apply(&mut self, problem: &Problem<'_>, displacement: &Field, field: &mut Field) {
        let of_gas = self.gas.as_ref().map_or(0.0, |[way, _]| way.dot(field));
        self.solve(problem, displacement, field);
        self.gas.iter().for_each(|[way, _]| field.add_scaled(-of_gas, way));
    }

    fn solve(&mut self, problem: &Problem<'_>, displacement: &Field, field: &mut Field) {
        let (factors, stiffening) = (problem.factors.source(), problem.scheme.stiffening());
        let mut through =
            |field: &mut Field, solve: &dyn Fn(&mut Field, &mut [Pack])| match &problem.factors.borrowed {
                None => solve(field, &mut self.scratch),
                Some(borrowed) => {
                    borrowed.solve((&self.compliances, stiffening), field, &mut self.wide, |wide| {
                        solve(wide, &mut self.scratch)
                    })
                }
            };
        match (&self.exact, &factors.warped, &factors.laplacian) {
            (Some(exact), ..) => return exact.solve(field, &mut self.scratch),
            (_, Some(stiffness), _) if self.warped => {
                self.rotations.rotate::<true>(field);
                let tamed = self.tamed_modes.iter();
                tamed.clone().for_each(|(modes, share)| {
                    modes.remove_from::<true>(problem.model, displacement, *share, field)
                });
                through(field, &|field, scratch| stiffness.solve(field, scratch));
                tamed.for_each(|(modes, share)| {
                    modes.remove_from::<false>(problem.model, displacement, *share, field)
                });
                self.rotations.rotate::<false>(field);
            }
            (.., Some(laplacian)) => through(field, &|field, scratch| laplacian.solve(field, scratch)),
            _ => return self.apply_diagonal(field),
        }
        if stiffening != 1.0 {
            field.scale(stiffening.recip());
        }
    }

    fn apply_diagonal(&self, field: &mut Field) {
        vectorize!(simd => {
            for (block, compliance) in field.blocks.iter_mut().zip(&self.compliances) {
                block.store(block.load(simd) * compliance.load(simd));
            }
        });
    }
}
