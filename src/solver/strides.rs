//! A floppy body's step as many explicit *strides*, by symplectic Euler.
//!
//! Cloth folds at a scale that no constant factor knows of, and lies on a contact at every node. Strides need no factor,
//! and meet each contact where it is. They are as short as sound needs to cross one element.

use fearless_simd::prelude::*;

use super::rigid_modes::follow_frame;
use super::{Model, Placement, Problem, Scheme, Soft};
use crate::element::Settings;
use crate::element::thin::Part;
use crate::heap::heap;
use crate::math::{Field, Mat3, Pack, Vec3, Vector, splat, vectorize};

/// Past this many, the iterations are cheaper.
const MOST_STRIDES: f64 = 200.0;
const LEAST_STRIDES: f64 = 8.0;
/// The least weight of stiffness damping. It takes out what is too fast for the step, as an implicit rule would.
const SETTLING: f64 = 0.5;
/// Bending costs more than stretch and is softer, so it may be found in only one of this many strides.
const LONGEST_BEND_PERIOD: u32 = 3;

/// Forces are those at this share of a stride ahead. That damps the vibrations which take only a few strides.
const LOOK_AHEAD: f64 = 0.2;

/// How many strides a step needs, and in how many of them bending must be found.
#[derive(Clone, Copy, Default)]
pub struct Pace {
    pub count: u32,
    bend_count: u32,
}

impl Pace {
    /// The share of its stiffness in stretch at which a body still takes well under the most strides.
    pub fn affordable_softening(model: &Model, step: f64) -> f64 {
        let rate = model.elements.thin.as_ref().map_or(0.0, |thin| thin.rates.stretch);
        (MOST_STRIDES / (2.0 * step)).powi(2) / rate
    }

    /// `None` for a body that is better stepped by iterations.
    fn of(model: &Model, scheme: &Scheme) -> Option<Self> {
        let rates = &model.elements.thin.as_ref().filter(|_| model.is_floppy(scheme.inertia))?.rates;
        let damping = 1.0 + scheme.viscosity.max(SETTLING);
        let stretch =
            if scheme.softening < 1.0 { rates.stretch * scheme.softening } else { rates.limited * damping };
        // The square of the highest frequency is at most twice the rate, and a stride may be two over that frequency.
        let [stretch, bend] =
            [stretch, rates.bend * damping].map(|rate| scheme.step * (rate * (0.5 + LOOK_AHEAD)).sqrt());
        let count = stretch.max(bend).max(LEAST_STRIDES).ceil();
        (stretch > 0.0 && count <= MOST_STRIDES)
            .then_some(Self { count: count as u32, bend_count: bend.max(LEAST_STRIDES).ceil() as u32 })
    }
}

/// All but `start` are in world axes.
#[derive(Default)]
pub struct Strides {
    /// `None` if the body takes none.
    pub pace: Option<Pace>,
    /// The displacement at the start of the step, in the trial's frame.
    start: Field,
    pub travel: Field,
    pub velocity: Field,
    /// Of gravity, loads and air.
    acceleration: Field,
    /// Zero for a pinned node.
    inverse_masses: Vec<Pack>,
}

heap!(Strides: start, travel, velocity, acceleration, inverse_masses);

impl Strides {
    pub fn fit(&mut self, problem: &Problem<'_>, is_pinned: &[bool]) {
        let Problem { model, scheme, method, lossless, gas, .. } = problem;
        self.pace =
            Pace::of(model, scheme).filter(|_| method.may_stride && lossless.is_none() && gas.is_none());
        if self.pace.is_none() {
            return;
        }
        for field in [&mut self.start, &mut self.travel, &mut self.velocity, &mut self.acceleration] {
            field.resize(model.node_count());
        }
        self.inverse_masses.resize(model.masses.len(), Pack::default());
        for (node, inverse) in bytemuck::cast_slice_mut::<_, f32>(&mut self.inverse_masses)[..is_pinned.len()]
            .iter_mut()
            .enumerate()
        {
            *inverse = if is_pinned[node] || model.node_mass(node) == 0.0 {
                0.0
            } else {
                model.node_mass(node).recip() as f32
            };
        }
    }

    /// Puts `trial` where the body will be in `lead` seconds.
    fn place(&self, trial: &mut Placement, lead: f64) {
        vectorize!(simd => {
            let (to_local, lead) = (Mat3::splat(simd, &trial.frame.matrix().transpose()), splat(simd, lead as f32));
            for (block, now) in trial.displacement.blocks.iter_mut().enumerate() {
                let travel = self.velocity.blocks[block].load(simd).mul_add(lead, self.travel.blocks[block].load(simd));
                now.store(to_local.mul_add(travel, self.start.blocks[block].load(simd)));
            }
        });
    }

    #[inline]
    pub fn inverse_mass(&self, node: u32) -> f32 {
        bytemuck::cast_slice::<_, f32>(&self.inverse_masses)[node as usize]
    }
}

impl Soft<'_> {
    /// Takes the body back to the start of the step. Its trial's frame stays where the guess put it.
    pub(super) fn begin_strides(&mut self) {
        let (Problem { model, scheme, .. }, now, work) = (&self.problem, &self.motion.now, &mut *self.work);
        let own = &mut work.strides;
        own.start.copy_from(&now.displacement);
        follow_frame(model, &now.frame.inverse().after(work.trial.frame), &mut own.start);
        work.trial.displacement.copy_from(&own.start);
        work.memory.viscosity.prepare(
            &model.elements,
            scheme.viscosity.max(SETTLING),
            0.0,
            &own.start,
            &own.start,
        );
        own.travel.clear();
        own.velocity.copy_from(&self.motion.velocity);
        own.acceleration.clear();
        own.acceleration.shift(self.problem.gravity + self.problem.force / model.mass);
        for (node, force) in self.problem.loads().filter(|&(node, _)| model.node_mass(node) > 0.0) {
            own.acceleration.add(node, force / model.node_mass(node));
        }
        for pin in self.holds.held.iter_mut().chain(&mut self.holds.pins) {
            let node = pin.node as usize;
            let velocity = (pin.anchor - now.position(model, node)) / scheme.step;
            pin.force = ((velocity - own.velocity.get(node)) / scheme.step - own.acceleration.get(node))
                * model.node_mass(node);
            own.velocity.set(node, velocity);
        }
    }

    /// Takes the stride `index` of `count`, free of constraints.
    pub(super) fn stride(&mut self, index: u32, count: u32) {
        let (Problem { model, scheme, .. }, work) = (&self.problem, &mut *self.work);
        let period = work.strides.pace.map_or(1, |pace| (count / pace.bend_count).min(LONGEST_BEND_PERIOD));
        let length = scheme.step / f64::from(count);
        // Bending keeps its force for a few strides, so it is found at their middle.
        let held = f64::from(period.min(count - index));
        let passes = [
            (Part::Bend, (held - 1.0) / 2.0 + LOOK_AHEAD * held, &mut work.last_gradient),
            (Part::Stretch, LOOK_AHEAD, &mut work.gradient),
        ];
        for (part, lead, gradient) in passes.into_iter().skip(usize::from(!index.is_multiple_of(period))) {
            work.strides.place(&mut work.trial, lead * length);
            let settings = Settings { striding: Some(part), ..self.problem.settings() };
            let state = (&mut work.memory, &mut self.motion.rotations);
            work.response = model.elements.evaluate(&settings, state, &work.trial.displacement, gradient);
        }
        work.gradient.add_scaled(1.0, &work.last_gradient);
        let (to_world, own) = (work.trial.frame.matrix(), &mut work.strides);
        for pin in self.holds.held.iter_mut().chain(&mut self.holds.pins) {
            pin.force += to_world * work.gradient.get(pin.node as usize) / f64::from(count);
        }
        let kept = (1.0 + length * scheme.mass_damping()).recip() as f32;
        vectorize!(simd => {
            let (to_world, length) = (Mat3::splat(simd, &to_world), splat(simd, length as f32));
            for (block, inverse_mass) in own.inverse_masses.iter().enumerate() {
                let (inverse_mass, before) = (inverse_mass.load(simd), own.velocity.blocks[block].load(simd));
                let force = to_world * work.gradient.blocks[block].load(simd);
                let acceleration = force.mul_add(-inverse_mass, own.acceleration.blocks[block].load(simd));
                let velocity = Vec3::select(inverse_mass.simd_gt(0.0), acceleration.mul_add(length, before) * splat(simd, kept), before);
                own.velocity.blocks[block].store(velocity);
                let travel = &mut own.travel.blocks[block];
                travel.store(velocity.mul_add(length, travel.load(simd)));
            }
        });
    }

    /// Brings the trial to where the strides have gone.
    pub(super) fn follow_strides(&mut self) {
        self.work.strides.place(&mut self.work.trial, 0.0);
    }

    /// Ends the step at the trial, with the strides' velocity.
    pub(super) fn arrive_by_strides(&mut self, is_supported: bool) {
        self.motion.arrive_with(
            self.problem.model,
            self.problem.scheme,
            &self.work.trial,
            &mut self.work.strides.velocity,
        );
        self.work.forget_forces();
        self.work.is_loaded = is_supported;
    }

    /// How far a weighted sum of nodes has travelled.
    pub(super) fn travel_of(&self, taps: &[(u32, f32)]) -> Vector {
        taps.iter()
            .map(|&(node, weight)| self.work.strides.travel.get(node as usize) * f64::from(weight))
            .sum()
    }
}
