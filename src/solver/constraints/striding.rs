//! The rows of an island that takes [strides](crate::solver::strides): each is met in turn after every stride.

use std::ops::Range;

use nalgebra::Vector3;

use super::Constraints;
use super::rows::{Patch, Row, Source};
use crate::math::{Field, Vector};
use crate::solver::strides::Strides;
use crate::solver::{Island, Soft};

type Single = Vector3<f32>;

/// The passes that part what the strides left too deep.
const PASSES: usize = 8;

/// A row, in the form that a stride needs.
#[derive(Clone, Default)]
pub struct Tether {
    row: u32,
    members: [u32; 2],
    taps: [Range<u32>; 2],
    normal: Single,
    /// The offset with no travel, at the end of the step, and what is added to that at its start.
    offset: Single,
    ease: Single,
    /// Of a second end that is on no member.
    velocity: Single,
    /// How far an impulse parts the ends in a second, and how far a newton stretches a spring.
    mobility: f32,
    give: f32,
    /// Of a contact. A hold has a limit instead.
    friction: Option<f32>,
    limit: f32,
    impulse: Single,
}

impl Constraints {
    /// Takes all the strides of a step, from its start.
    pub fn stride(&mut self, island: &mut Island<'_, '_>, count: u32) {
        island.softs.iter_mut().for_each(Soft::begin_strides);
        self.tether(island);
        let length = (island.step_length() / f64::from(count)) as f32;
        for index in 0..count {
            island.softs.iter_mut().for_each(|soft| soft.stride(index, count));
            let left = 1.0 - (index + 1) as f32 / count as f32;
            self.tethers
                .iter_mut()
                .for_each(|tether| tether.meet(island.softs, &self.rows.taps, left, length));
        }
        island.softs.iter_mut().for_each(Soft::follow_strides);
        self.rows.rows.iter_mut().for_each(|row| row.force = Vector::zeros());
        self.book(island);
    }

    /// How far the strides have left the deepest contact from being met, in margins.
    pub fn depth_after_strides(&mut self, island: &Island<'_, '_>) -> f64 {
        self.rows.measure(island, |_| false);
        let contacts = self.rows.patches.iter().filter(|patch| patch.source != Source::Holds);
        let rows =
            contacts.flat_map(|patch| &self.rows.rows[patch.rows.clone()]).filter(|row| row.stiffness > 0.0);
        rows.map(|row| -row.offset.dot(&row.normal)).fold(0.0, f64::max) / island.reach().margin
    }

    /// Meets contacts that the strides did not know of, as if over the whole step.
    pub fn part_after_strides(&mut self, island: &mut Island<'_, '_>) {
        self.tether(island);
        self.tethers.retain(|tether| tether.friction.is_some());
        let step = island.step_length() as f32;
        for _ in 0..PASSES {
            self.tethers.iter_mut().for_each(|tether| tether.meet(island.softs, &self.rows.taps, 0.0, step));
        }
        island.softs.iter_mut().for_each(Soft::follow_strides);
        self.book(island);
    }

    /// Adds the tethers' impulses to the rows' forces. A pin has its force from the strides.
    fn book(&mut self, island: &Island<'_, '_>) {
        for tether in &self.tethers {
            let row = &mut self.rows.rows[tether.row as usize];
            (row.force, row.is_slipping) = (row.force + tether.impulse.cast() / island.step_length(), true);
        }
        for patch in self.rows.patches.iter().filter(|patch| patch.source == Source::Holds) {
            let rows = self.rows.rows[patch.rows.clone()].iter_mut();
            rows.zip(&island.softs[patch.first].holds.pins).for_each(|(row, pin)| row.force = pin.force);
        }
        self.rows.measure(island, |_| false);
    }

    fn tether(&mut self, island: &Island<'_, '_>) {
        self.rows.measure(island, |_| false);
        self.tethers.clear();
        for patch in &self.rows.patches {
            let tether =
                |index: usize| Tether::new(island, (patch, index, &self.rows.rows[index]), &self.rows.taps);
            self.tethers.extend(patch.rows.clone().filter_map(tether));
        }
    }
}

impl Tether {
    /// `None` if the row can move nothing.
    fn new(
        island: &Island<'_, '_>,
        (patch, index, row): (&Patch, usize, &Row),
        all: &[(u32, f32)],
    ) -> Option<Self> {
        let (mut offset, mut mobility) = (row.offset, 0.0);
        for (side, member, sign) in patch.sides() {
            let (soft, taps) = (&island.softs[member], row.ends[side].taps(all));
            offset -= soft.travel_of(taps) * sign;
            mobility += taps
                .iter()
                .map(|&(node, weight)| weight * weight * soft.work.strides.inverse_mass(node))
                .sum::<f32>();
        }
        let (give, moved) = ((1.0 - row.memory) / row.stiffness, row.fixed_velocity * island.step_length());
        // What is not met at the start is met bit by bit, and a spring pulls at once.
        let ease = if give > 0.0 {
            Vector::zeros()
        } else if row.normal == Vector::zeros() {
            -offset
        } else {
            moved - row.normal * (offset + moved).dot(&row.normal).min(0.0)
        };
        (row.stiffness > 0.0 && mobility > 0.0).then(|| Self {
            row: index as u32,
            members: [patch.first, patch.second.unwrap_or(patch.first)].map(|member| member as u32),
            taps: row.ends.each_ref().map(|end| end.taps.clone()),
            normal: row.normal.cast(),
            offset: offset.cast(),
            ease: ease.cast(),
            velocity: row.fixed_velocity.cast(),
            mobility,
            give: give as f32,
            friction: (patch.source != Source::Holds).then_some(if row.has_friction {
                patch.friction as f32
            } else {
                0.0
            }),
            limit: row.limit as f32,
            impulse: Single::zeros(),
        })
    }

    /// After a stride of `length` seconds, with the share `left` of the step to go.
    #[inline]
    fn meet(&mut self, softs: &mut [Soft<'_>], all: &[(u32, f32)], left: f32, length: f32) {
        let offset = self.offset + self.ease * left + self.relative(softs, all, |own| &own.travel);
        let depth = -offset.dot(&self.normal);
        if depth <= 0.0 && self.limit == 0.0 {
            return;
        }
        let push = depth.max(0.0) / (self.mobility * length);
        let (wanted, most) = match self.friction {
            Some(friction) => (
                (self.velocity - self.relative(softs, all, |own| &own.velocity)) / self.mobility,
                friction * push,
            ),
            None => (-offset / (self.mobility * length + self.give / length), self.limit * length),
        };
        let across = wanted - self.normal * self.normal.dot(&wanted);
        let impulse = self.normal * push + across * (most / across.norm().max(f32::MIN_POSITIVE)).min(1.0);
        self.impulse += impulse;
        for (side, sign) in [(0, 1.0), (1, -1.0)] {
            let own = &mut softs[self.members[side] as usize].work.strides;
            for &(node, weight) in self.taps(side, all) {
                let change = impulse * (sign * weight * own.inverse_mass(node));
                for (field, scale) in [(&mut own.velocity, 1.0), (&mut own.travel, length)] {
                    let value = &mut field.nodes_mut()[node as usize];
                    (0..3).for_each(|axis| value[axis] += change[axis] * scale);
                }
            }
        }
    }

    #[inline]
    fn taps<'a>(&self, side: usize, all: &'a [(u32, f32)]) -> &'a [(u32, f32)] {
        &all[self.taps[side].start as usize..self.taps[side].end as usize]
    }

    /// A field at the first end, less the same at the second.
    #[inline]
    fn relative(&self, softs: &[Soft<'_>], all: &[(u32, f32)], field: impl Fn(&Strides) -> &Field) -> Single {
        let mut sum = [0.0; 4];
        for (side, sign) in [(0, 1.0), (1, -1.0)] {
            let nodes = field(&softs[self.members[side] as usize].work.strides).nodes();
            for &(node, weight) in self.taps(side, all) {
                sum = std::array::from_fn(|axis| sum[axis] + nodes[node as usize][axis] * (sign * weight));
            }
        }
        Single::new(sum[0], sum[1], sum[2])
    }
}
