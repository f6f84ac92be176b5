//! Rays, nearest points and overlaps against deformed surfaces, and grabs by what they find.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use sinew::{BodyId, Filter, GrabDesc, Handle, Shape};

use crate::scene::*;
use crate::stage::*;

const ALL: u32 = u32::MAX;
const FAR: f64 = f64::INFINITY;

/// A cube that starts twice as tall as it is at rest, and one on another layer behind it.
fn two_cubes(origin: Vector) -> (Stage, [BodyId; 2]) {
    let (mut stage, asset) = (Stage::weightless(), cube(1e6));
    let tall = asset.mesh().nodes().iter().map(|&[x, y, z]| [x, 2.0 * y, z]).collect();
    let first = stage.add_with(&asset, origin.into(), |body| body.start = tall);
    let second = stage.add_with(&asset, (origin - Vector::y()).into(), |body| {
        body.filter = Filter { layers: 2, mask: ALL }
    });
    (stage, [first, second])
}

#[test]
fn ray_and_nearest_point_find_the_deformed_surface_anywhere_in_the_world() {
    for origin in [Vector::zeros(), Vector::repeat(1e6)] {
        let (stage, [tall, behind]) = two_cubes(origin);
        let (eye, down) = ((origin + Vector::new(0.1, 2.0, 0.17)).into(), [0.0, -3.0, 0.0]);
        for hit in [stage.world.cast_ray(eye, down, FAR, ALL), stage.world.closest_point(eye, FAR, ALL)] {
            let hit = hit.unwrap().unwrap();
            assert_eq!(hit.body, tall);
            assert_relative_eq!(hit.distance, 1.4, epsilon = 1e-6);
            assert_relative_eq!(Vector::from(hit.normal), Vector::y(), epsilon = 1e-5);
            assert_relative_eq!(
                Vector::from(hit.point) - origin,
                Vector::new(0.1, 0.6, 0.17),
                epsilon = 1e-6
            );
            assert_relative_eq!(
                Vector::from(stage.world.handle_position(tall, hit.handle).unwrap()),
                hit.point.into(),
                epsilon = 1e-6
            );
        }
        assert_eq!(stage.world.cast_ray(eye, down, FAR, 2).unwrap().map(|hit| hit.body), Some(behind));
        assert_eq!(stage.world.cast_ray(eye, down, 1.39, ALL).unwrap(), None);
        assert_eq!(stage.world.cast_ray(eye, [0.0, 1.0, 0.0], FAR, ALL).unwrap(), None);
        assert_eq!(stage.world.closest_point(eye, 1.39, ALL).unwrap(), None);
    }
}

#[test]
fn queries_see_what_the_host_reads_between_steps_and_after_a_teleport() {
    let mut stage = Stage::weightless();
    let body = stage.add_with(&cube(1e6), [0.0; 3], |body| body.velocity = [6.0, 0.0, 0.0]);
    for frame in 0..9 {
        stage.world.advance(0.011).unwrap();
        if frame == 5 {
            stage.world.teleport(body, &at([3.0, 0.0, 0.0])).unwrap();
        }
        let hit = stage.world.cast_ray([-1.0, 0.1, 0.1], [1.0, 0.0, 0.0], FAR, ALL).unwrap().unwrap();
        assert_relative_eq!(hit.point[0], stage.extent(body)[0].x, epsilon = 1e-5);
    }
}

#[test]
fn overlap_finds_shapes_that_cut_hold_or_lie_inside_a_body() {
    let (stage, [tall, behind]) = two_cubes(Vector::zeros());
    let found = |shape: &Shape, position: Vector, mask| {
        stage.world.overlapping_bodies(shape, &at(position), mask).unwrap()
    };
    let rod = Shape::Capsule { a: [0.0, 0.0, -1.0], b: [0.0, 0.0, 1.0], radius: 0.005 };
    for (name, shape, offset) in
        boxes([0.02, 0.02, 1.0]).into_iter().chain(boxes([0.02; 3])).chain([("rod", rod, Vector::zeros())])
    {
        assert_eq!(found(&shape, offset + Vector::new(0.11, 0.52, 0.11), ALL), [tall], "{name}");
        assert_eq!(found(&shape, offset + Vector::new(0.11, 0.62, 0.11), ALL), [], "{name}");
    }
    assert_eq!(found(&Shape::Sphere { radius: 5.0 }, Vector::zeros(), ALL), [tall, behind]);
    assert_eq!(found(&Shape::Box { size: [9.0; 3] }, Vector::zeros(), 2), [behind]);
    assert_eq!(
        found(&Shape::Plane { normal: [0.0, 1.0, 0.0], offset: -0.1 }, Vector::zeros(), ALL),
        [behind]
    );
}

#[test]
fn body_hangs_from_the_very_point_that_a_ray_found() {
    let mut stage = Stage::new();
    let body = stage.add_with(&block([0.3; 3], [1; 3], 1e8), [0.0; 3], |body| body.damping.mass = 8.0);
    let hit = stage.world.cast_ray([0.1, 1.0, 0.17], [0.0, -1.0, 0.0], FAR, ALL).unwrap().unwrap();
    let grab =
        stage.world.add_grab(body, &with(|grab: &mut GrabDesc| grab.handle = Some(hit.handle))).unwrap();
    stage.world.move_grab(grab, [1.0, 1.0, 0.0]).unwrap();
    let held = Vector::from(stage.run(300).world.handle_position(body, hit.handle).unwrap());
    assert_relative_eq!(held, Vector::new(1.0, 1.0 - 27.0 * G / 1e4, 0.0), epsilon = 1e-3);
    assert_relative_eq!(stage.centre(body).xz(), held.xz(), epsilon = 1e-3);
}

#[test]
fn bad_queries_are_refused_by_name() {
    let (mut stage, [body, _]) = two_cubes(Vector::zeros());
    let forged = Handle { triangle: 9999, weights: [1.0, 0.0, 0.0] };
    let errors = [
        ("direction", stage.world.cast_ray([0.0; 3], [0.0; 3], FAR, ALL).map(drop)),
        ("origin", stage.world.cast_ray([f64::NAN; 3], [1.0; 3], FAR, ALL).map(drop)),
        ("max_distance", stage.world.closest_point([0.0; 3], -1.0, ALL).map(drop)),
        (
            "radius",
            stage.world.overlapping_bodies(&Shape::Sphere { radius: -1.0 }, &at([0.0; 3]), ALL).map(drop),
        ),
        (
            "handle",
            stage.world.handle_position(body, Handle { triangle: 0, weights: [f32::NAN; 3] }).map(drop),
        ),
        (
            "handle",
            stage.world.add_grab(body, &with(|grab: &mut GrabDesc| grab.handle = Some(forged))).map(drop),
        ),
    ];
    errors
        .into_iter()
        .for_each(|(parameter, result)| assert_eq!(result.unwrap_err().parameter(), Some(parameter)));
}

#[test]
fn contacts_lie_where_a_stack_touches_and_carry_the_weight_above() {
    let mut stage = Stage::with(|_| {});
    let (ground, asset) = (stage.ground(), cube(1e6));
    let [low, high] = [0.0, 0.3].map(|height| stage.add(&asset, [0.0, height, 0.0]));
    assert!(stage.run(180).is_asleep(low));
    let weight = asset.mass() * crate::scene::G;
    for (body, other, height, lift) in
        [(high, Some(low), 0.3, weight), (low, Some(high), 0.3, -weight), (low, None, 0.0, 2.0 * weight)]
    {
        let contacts = stage.world.contacts(body).unwrap().filter(|contact| contact.other_body == other);
        for contact in contacts.clone() {
            assert_eq!(contact.collider, other.is_none().then_some(ground));
            assert!((contact.point[1] - height).abs() < 5e-3, "{contact:?}");
            assert!(Vector::from(contact.normal).dot(&Vector::from(contact.force)) > 0.0, "{contact:?}");
        }
        assert_abs_diff_eq!(
            contacts.map(|contact| contact.force[1]).sum::<f64>(),
            lift,
            epsilon = 0.01 * weight
        );
    }
    stage.world.teleport(high, &at([0.0, 5.0, 0.0])).unwrap();
    assert_eq!(stage.run(1).world.contacts(high).unwrap().count(), 0);
}
