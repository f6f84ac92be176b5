//! Contacts between rigid bodies, and with colliders: predictive, with Coulomb's cone and restitution (Lewin 6.6).

use fearless_simd::prelude::*;

use super::batches::Batches;
use super::bodies::{Bodies, GROUND};
use super::rows::{ENDLESS, Ends, Row};
use super::{Assembly, Pace};
use crate::collision::Spot;
use crate::math::{Frame, LANES, Pack, Vec3, Vector, splat, vectorize};
use crate::solver::{Link, RigidMotion, Side, twist};

/// The overlap that is left alone, and how fast a deeper one is undone in each second, in radii of the smaller body.
const SLOP: f32 = 3e-3;
const PARTING_SPEED: f32 = 6.0;
/// The share of an overlap that one substep undoes.
const RELAXATION: f32 = 0.1;

/// A face that bears `n` times the weight of the lighter body gets `n²` over this many more passes, up to the most.
const WEIGHTS_PER_PASS: f64 = 4.0;
const MOST_PASSES: f64 = 15.0;

#[derive(Default)]
pub struct ContactBatch {
    /// The anchors of a sphere or a capsule are on its core, so that it rolls.
    ends: Ends,
    radii: [Pack; 2],
    /// The normal, and two tangents.
    axes: [[Pack; 3]; 3],
    friction: Pack,
    restitution: Pack,
    size: Pack,
    /// Zero after an impact, whose impulse says nothing of the next substep's. Otherwise one.
    is_steady: Pack,
    rows: [Row; 3],
    /// The link, and the contact in its manifold.
    sources: [[u32; 2]; LANES],
}

/// The contacts between faces, which come last. A tower of those sways unless they get more passes.
pub struct Stacks {
    pub first: usize,
    pub passes: u32,
}

pub fn gather(
    assembly: &Assembly<'_, '_>,
    bodies: &mut Bodies,
    batches: &mut Batches<ContactBatch>,
    pace: Pace,
) -> Stacks {
    batches.all.clear();
    gather_kind(assembly, bodies, batches, pace, false);
    let first = batches.all.len();
    let weights = gather_kind(assembly, bodies, batches, pace, true) / pace.gravity.norm().max(1.0);
    Stacks { first, passes: 1 + (weights * weights / WEIGHTS_PER_PASS).min(MOST_PASSES) as u32 }
}

/// Those between faces, or the others. Returns the greatest force between two bodies, over the lighter one's mass.
fn gather_kind(
    assembly: &Assembly<'_, '_>,
    bodies: &mut Bodies,
    batches: &mut Batches<ContactBatch>,
    pace: Pace,
    of_faces: bool,
) -> f64 {
    let mut load = 0.0_f64;
    batches.begin(assembly.rigids.len() + 1);
    for (index, link) in assembly.links.iter().enumerate() {
        let Link::Contact { sides: sides @ [Side::Rigid(..), _], friction, restitution, manifold } = link
        else {
            continue;
        };
        if manifold.contacts.is_empty() || (manifold.contacts.len() > 2) != of_faces {
            continue;
        }
        let mut size = f64::INFINITY;
        let placed = sides.map(|side| match side {
            Side::Rigid(member, solid, offset) => {
                let rigid = &assembly.rigids[(member - assembly.first) as usize];
                size = size.min(rigid.radius);
                (member - assembly.first + 1, rigid.start.after(*offset), solid.radius())
            }
            Side::Fixed(solid, [start, end]) if start == end => (GROUND, *start, solid.radius()),
            Side::Fixed(solid, [start, end]) => {
                (bodies.add_driven(start.origin, &(start.travel_to(end) / pace.step)), *start, solid.radius())
            }
            Side::Soft(_) => (GROUND, Frame::default(), 0.0),
        });
        let lightest = placed.map(|(slot, ..)| f64::from(bodies.inverse_masses[slot as usize]));
        load = load.max(
            manifold.contacts.iter().map(|own| own.rigid_force).sum::<Vector>().norm()
                * lightest[0].max(lightest[1]),
        );
        let velocity = |(slot, ..): (u32, Frame, f64)| bodies.velocities[0].get(slot as usize);
        let closing = (velocity(placed[1]) - velocity(placed[0])).dot(&manifold.contacts[0].touch.normal);
        // One pass would leave a fast body the speed to go through.
        if closing * pace.step > size {
            load = f64::INFINITY;
        }
        for (within, contact) in manifold.contacts.iter().enumerate() {
            let ([Spot::Point(first), Spot::Point(second)], normal) =
                (contact.touch.spots, contact.touch.normal)
            else {
                continue;
            };
            let (batch, lane) = batches.add(placed.map(|(slot, ..)| bodies.movable(slot)));
            let ends = [(placed[0], first, normal), (placed[1], second, -normal)].map(
                |((slot, frame, radius), point, inwards)| {
                    let core = frame.to_world(point) + inwards * radius;
                    (slot, if slot == GROUND { core } else { bodies.centres[slot as usize] }, core)
                },
            );
            batch.ends.set(lane, bodies, ends);
            let across = normal.cross(&Vector::ith(normal.iamin(), 1.0)).normalize();
            for ((packs, row), axis) in
                batch.axes.iter_mut().zip(&mut batch.rows).zip([normal, across, normal.cross(&across)])
            {
                Pack::set_lane(packs, lane, axis.as_slice());
                row.impulse.0[lane] =
                    (contact.rigid_force.dot(&axis) * pace.step / f64::from(pace.substeps)) as f32;
            }
            Pack::set_lane(&mut batch.radii, lane, &placed.map(|(.., radius)| radius));
            (batch.friction.0[lane], batch.restitution.0[lane]) = (*friction as f32, *restitution as f32);
            (batch.size.0[lane], batch.is_steady.0[lane]) = (size as f32, 1.0);
            batch.sources[lane] = [index as u32, within as u32];
        }
    }
    load
}

/// A contact that would close faster than `least_impact` in this substep bounces.
pub fn prepare(batches: &mut [ContactBatch], bodies: &mut Bodies, length: f32, least_impact: f32) {
    vectorize!(simd => {
            for own in batches {
                let (ends, normal) = (&own.ends, Vec3::load(simd, &own.axes[0]));
                let first = bodies.turn(simd, &ends.slots[0]).rotate(Vec3::load(simd, &ends.anchors[0])) - normal * own.radii[0].load(simd);
                let second = bodies.turn(simd, &ends.slots[1]).rotate(Vec3::load(simd, &ends.anchors[1])) + normal * own.radii[1].load(simd);
                let gap = normal.dot(ends.between(simd, bodies) + first - second);
                for (row, axis) in own.rows.iter_mut().zip(&own.axes) {
                    let axis = Vec3::load(simd, axis);
                    row.store_jacobian([axis, first.cross(axis), axis.cross(second)]);
                    row.impulse.store(row.impulse.load(simd) * own.is_steady.load(simd));
                }
                let (rate, size) = (own.rows[0].rate(simd, ends.read(simd, &bodies.velocities)), own.size.load(simd));
                let (reaching, endless) = (gap.max(0.0) * -length.recip(), splat(simd, ENDLESS));
                let is_impact = rate.simd_lt(reaching.min(-least_impact));
                let rebound = -rate * own.restitution.load(simd);
                let least = (is_impact & rebound.simd_gt(0.0)).select(rebound, reaching);
                let depth = -gap - size * SLOP;
                let parting = depth.min(depth * RELAXATION).min(size * (PARTING_SPEED * length));
                own.rows[0].bound([least, endless], [parting, endless]);

    own.is_steady.store(is_impact.select(splat(simd, 0.0), splat(simd, 1.0)));
                ends.weigh(simd, &mut own.rows, 0, bodies);
            }
        });
}

/// A pass for the motion alone.
pub fn steady(batches: &mut [ContactBatch], bodies: &mut Bodies) {
    vectorize!(simd => {
        for own in batches {
            own.ends.solve(simd, &mut own.rows, Some(&own.friction), bodies);
        }
    });
}

pub fn solve(batches: &mut [ContactBatch], bodies: &mut Bodies) {
    steady(batches, bodies);
    vectorize!(simd => {
        for own in batches {
            own.ends.add_to_totals(simd, &own.rows);
            own.ends.correct(simd, &own.rows[..1], bodies);
        }
    });
}

/// Hands the forces back to the manifolds, and tells each mirror what the world's own bodies gave it.
pub fn report(assembly: &mut Assembly<'_, '_>, batches: &[ContactBatch], pace: Pace, is_sound: bool) {
    for (own, lane) in batches.iter().flat_map(|own| (0..own.ends.count).map(move |lane| (own, lane))) {
        let [link, within] = own.sources[lane].map(|index| index as usize);
        let Link::Contact { sides, manifold, .. } = &mut assembly.links[link] else { continue };
        let (contact, [impulse, first, second]) = (&mut manifold.contacts[within], own.ends.totals(lane));
        (contact.force, contact.rigid_force, contact.impulse) = Default::default();
        contact.gap = contact.touch.start_gap;
        if !is_sound || impulse == Vector::zeros() {
            continue;
        }
        let vector = |packs: &[Pack; 3]| Vector::from_fn(|axis, _| packs[axis].0[lane].into());
        let last: Vector = own
            .axes
            .iter()
            .zip(&own.rows)
            .map(|(axis, row)| vector(axis) * f64::from(row.impulse.0[lane]))
            .sum();
        contact.force = last * (f64::from(own.is_steady.0[lane]) * f64::from(pace.substeps) / pace.step);
        contact.rigid_force = contact.force;
        let members = sides.map(|side| side.member().map(|member| (member - assembly.first) as usize));
        let [Some(member), other] = members else { continue };
        let arm = vector(&own.ends.anchors[0]) - contact.touch.normal * f64::from(own.radii[0].0[lane]);
        (contact.impulse, contact.point) = (impulse, assembly.rigids[member].start.origin + arm);
        let is_mirror = |member: usize| assembly.rigids[member].motion == RigidMotion::Mirrored;
        match other.map(|other| (other, is_mirror(member), is_mirror(other))) {
            Some((_, true, false)) => assembly.rigids[member].receive(&twist(impulse, first)),
            Some((other, false, true)) => assembly.rigids[other].receive(&twist(-impulse, second)),
            _ => {}
        }
    }
}
