//! The corotated, volume and hourglass constraints of eight elements (Lewin, section 5.3), with compliance.
//!
//! Each constraint `C` has a force `t` that starts a step at zero, and is corrected until `C = α t`. A stress `P`
//! moves corner `i` by `−wᵢ P bᵢ`, where `wᵢ` is its compliance, and so `F` by `−P B` with `B = Σ wᵢ bᵢ bᵢᵀ`.

use fearless_simd::prelude::*;

use super::colours::Batch;
use crate::element::{MAX_CORNERS, Modes};
use crate::material::corotated::Dilation;
use crate::math::{Lanes, Mat3, Pack, Quat, RotationMethod, Sym3, Vec3, rotation, splat, staged};

/// Added to the square of the volume's slope, which is zero in an element that is crushed to a line.
const LEAST_SLOPE: f32 = 0.01;

/// A strain and a change of volume, or the forces of those, in the elements' turned axes.
#[derive(Clone, Copy, Default)]
pub struct Strains {
    pub shape: [[Pack; 3]; 2],
    pub volume: Pack,
}

/// The same for the hourglass modes.
pub type ModeStrains = [[Pack; 3]; 4];

/// What one batch keeps over a step. The references are those of stiffness damping.
pub struct Element<'a> {
    pub rotation: &'a mut [Pack; 4],
    pub forces: &'a mut Strains,
    pub mode_forces: Option<&'a mut ModeStrains>,
    pub reference: &'a Strains,
    pub mode_references: &'a ModeStrains,
}

#[derive(Clone, Copy)]
pub struct Sweep {
    pub rotation: RotationMethod,
    pub dilation: Dilation,
    /// One and the weight of stiffness damping.
    pub stiffening: f32,
}

/// The corners of eight elements.
struct Corners<S: Simd> {
    /// From the first.
    displacements: [Vec3<S>; MAX_CORNERS],
    compliances: [Lanes<S>; MAX_CORNERS],
    /// The corrections of the elastic gradient so far.
    forces: [Vec3<S>; MAX_CORNERS],
}

/// The change of volume, and its derivative by `F`.
#[inline(always)]
pub fn dilation<S: Simd>(kind: Dilation, h: Mat3<S>, turn: Mat3<S>) -> (Lanes<S>, Mat3<S>) {
    staged!(h.x.x.simd => {
        if kind == Dilation::Trace {
            return (turn.plus_identity().dot(h - turn), turn.plus_identity());
        }
        let (f, own) = (h.plus_identity(), h.cofactors());
        (h.x.x + h.y.y + h.z.z + (own.x.x + own.y.y + own.z.z) + h.x.dot(own.x), f.cofactors())
    })
}

impl Sweep {
    /// Corrects `nodes`, whose fourth number is their compliance. The forces on held nodes are added to `gradient`.
    #[inline(always)]
    pub fn project<S: Simd, const N: usize>(
        self,
        simd: S,
        batch: &Batch,
        element: Element<'_>,
        nodes: &mut [[f32; 4]],
        gradient: &mut [[f32; 4]],
    ) {
        let (stencil, zero) = (&batch.stencil.corners[..N], Vec3::zero(simd));
        let mut corners = Corners {
            displacements: [zero; MAX_CORNERS],
            compliances: [zero.x; MAX_CORNERS],
            forces: [zero; MAX_CORNERS],
        };
        let (mut h, mut mobility, mut first) = (Mat3::zero(simd), Sym3 { diagonal: zero, off: zero }, zero);
        for (index, corner) in stencil.iter().enumerate() {
            let (Quat { v: own, w }, b) =
                (Quat::gather(simd, nodes, &corner.nodes), Vec3::load(simd, &corner.gradient));
            if index == 0 {
                first = own;
            }
            (corners.displacements[index], corners.compliances[index]) = (own - first, w);
            h = h.plus_outer(own - first, b);
            mobility = Sym3 { diagonal: b.times(b), off: b.products() }.mul_add(w, mobility);
        }
        let rotation = rotation::find(self.rotation, h, Quat::load(simd, element.rotation));
        rotation.store(element.rotation);
        let turn = rotation.matrix_less_identity();

        let mut stress = self.correct_shape(batch, (h, turn), mobility, element.reference, element.forces);
        let h = h - stress * mobility.full();
        stress = stress + self.correct_volume(batch, (h, turn), mobility, element.reference, element.forces);
        for (force, corner) in corners.forces.iter_mut().zip(stencil) {
            *force = stress * Vec3::load(simd, &corner.gradient);
        }
        if N == MAX_CORNERS
            && let (Some(modes), Some(forces)) = (&batch.stencil.modes, element.mode_forces)
        {
            self.correct_modes(
                batch,
                modes,
                turn.plus_identity(),
                (element.mode_references, forces),
                &mut corners,
            );
        }
        for (index, corner) in stencil.iter().enumerate() {
            let (force, compliance) = (corners.forces[index], corners.compliances[index]);
            (force * -compliance).scatter_add(nodes, &corner.nodes);
            let is_held = compliance.simd_eq(0.0);
            if is_held.any_true() {
                Vec3::select(is_held, force, zero).scatter_add(gradient, &corner.nodes);
            }
        }
    }

    /// Solves the six strains together: `sym(Δt (α + B)) = ε − α t`, for a symmetric `Δt`. Returns `R Δt`.
    #[inline(always)]
    fn correct_shape<S: Simd>(
        self,
        batch: &Batch,
        (h, turn): (Mat3<S>, Mat3<S>),
        mobility: Sym3<S>,
        reference: &Strains,
        forces: &mut Strains,
    ) -> Mat3<S> {
        staged!(h.x.x.simd => {
            let simd = h.x.x.simd;
            let (compliance, force) = (batch.compliance.load(simd) / self.stiffening, Sym3::load(simd, &forces.shape));
            let strain = rotation::unrotate(h, turn).symmetric_part() - Sym3::load(simd, &reference.shape);
            let whole = mobility.shifted(compliance);
            let scale = whole.trace().recip();
            let (whole, error) = (whole.scaled(scale), force.mul_add(-compliance, strain).scaled(scale).full());
            let (adjugate, determinant) = whole.scaled(splat(simd, -1.0)).shifted(splat(simd, 1.0)).adjugate();
            let spin = adjugate.full() * (error * whole.full()).axial() * determinant.max(1e-9).recip();
            let skew = Mat3::new(
                Vec3::new(splat(simd, 0.0), spin.z, -spin.y),
                Vec3::new(-spin.z, splat(simd, 0.0), spin.x),
                Vec3::new(spin.y, -spin.x, splat(simd, 0.0)),
            );
            let (adjugate, determinant) = whole.shifted(splat(simd, 1e-3)).adjugate();
            let change = ((error + skew) * adjugate.full()).symmetric_part().scaled(determinant.recip());
            change.mul_add(splat(simd, 1.0), force).store(&mut forces.shape);
            turn.plus_identity() * change.full()
        })
    }

    /// Returns the change of stress.
    #[inline(always)]
    fn correct_volume<S: Simd>(
        self,
        batch: &Batch,
        (h, turn): (Mat3<S>, Mat3<S>),
        mobility: Sym3<S>,
        reference: &Strains,
        forces: &mut Strains,
    ) -> Mat3<S> {
        staged!(h.x.x.simd => {
            let simd = h.x.x.simd;
            let (compliance, force) = (batch.volume_compliance.load(simd) / self.stiffening, forces.volume.load(simd));
            let (change_of_volume, slope) = dilation(self.dilation, h, turn);
            let whole = mobility.trace().mul_add(LEAST_SLOPE, (slope * mobility.full()).dot(slope) + compliance);
            let error = change_of_volume - force.mul_add(compliance, reference.volume.load(simd));
            let change = whole.simd_gt(0.0).select(error / whole * batch.keeps_volume.load(simd), whole);
            forces.volume.store(force + change);
            slope.scaled(change)
        })
    }

    /// One mode after another: `(1 + w K) Δt = K Rᵀq − t`.
    #[inline(always)]
    fn correct_modes<S: Simd>(
        self,
        batch: &Batch,
        modes: &Modes,
        rotation: Mat3<S>,
        (references, forces): (&ModeStrains, &mut ModeStrains),
        corners: &mut Corners<S>,
    ) {
        staged!(rotation.x.x.simd => {
            let (simd, zero) = (rotation.x.x.simd, splat(rotation.x.x.simd, 0.0));
            let (mut weights, mut mobilities) = ([[zero; 4]; MAX_CORNERS], [zero; 4]);
            for (index, corner) in batch.stencil.corners[..MAX_CORNERS].iter().enumerate() {
                weights[index] = modes.weights(index, Vec3::load(simd, &corner.gradient));
                for (mobility, weight) in mobilities.iter_mut().zip(weights[index]) {
                    *mobility = (weight * weight).mul_add(corners.compliances[index], *mobility);
                }
            }
            let stiffness = Sym3::load(simd, &modes.stiffness).scaled(splat(simd, self.stiffening));
            let most = mobilities[0].max(mobilities[1]).max(mobilities[2].max(mobilities[3]));
            let whole = stiffness.scaled(most).shifted(splat(simd, 1.0));
            let scale = whole.trace().recip();
            let (adjugate, determinant) = whole.scaled(scale).adjugate();
            let inverse = adjugate.scaled(scale / determinant.max(1e-9)).full();
            for (mode, (reference, total)) in references.iter().zip(forces).enumerate() {
                let mut amount = Vec3::zero(simd);
                for (index, weights) in weights.iter().enumerate() {
                    let moved = corners.forces[index].mul_add(-corners.compliances[index], corners.displacements[index]);
                    amount = moved.mul_add(weights[mode], amount);
                }
                let (strain, force) = (rotation.transpose() * amount - Vec3::load(simd, reference), Vec3::load(simd, total));
                let change = inverse * (stiffness.full() * strain - force);
                (force + change).store(total);
                let change = rotation * change;
                for (force, weights) in corners.forces.iter_mut().zip(&weights) {
                    *force = change.mul_add(weights[mode], *force);
                }
            }
        })
    }
}
