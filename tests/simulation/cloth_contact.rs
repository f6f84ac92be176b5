//! Sheets against colliders, solids, other sheets and themselves.

use approx::assert_relative_eq;
use nalgebra::Rotation3;
use sinew::Shape;

use crate::scene::*;
use crate::stage::*;
use crate::thin::*;

#[test]
fn a_sheet_drapes_over_a_sphere() {
    let n = 40;
    let mut stage = Stage::new();
    stage.solid(Shape::Sphere { radius: 0.25 }, [0.0; 3]);
    let body =
        stage.add_with(&sheet([1.0; 2], [n; 2], cotton()), [-0.5, 0.3, -0.5], |body| body.damping.mass = 1.0);
    let mut depth = 0.0_f64;
    for _ in 0..180 {
        depth = stage.run(1).positions(body).iter().map(|point| 0.25 - point.norm()).fold(depth, f64::max);
    }
    let (end, side) = (stage.positions(body), n as usize + 1);
    assert!(depth < 0.002, "{depth}");
    assert_relative_eq!(end[side * side / 2].y, 0.25, max_relative = 0.02);
    assert!([0, side - 1, side * (side - 1), side * side - 1].iter().all(|&corner| end[corner].y < -0.1));
    assert!(stage.stretch(body) < 0.05);
}

/// A kilogram truly stretches the one triangle at each pin by about a tenth.
#[test]
fn a_sheet_of_a_gram_hangs_as_still_as_one_of_a_kilogram() {
    for mass in [0.001, 1.0] {
        let mut stage = Stage::new();
        stage.solid(Shape::Sphere { radius: 0.2 }, [0.5, -0.5, 0.2]);
        let asset = sheet([1.0; 2], [50; 2], fabric(1e7, 0.0005, |own| own.density = mass / 0.0005));
        let body =
            stage.add_with(&asset, [0.0; 3], |body| (body.pins, body.damping.mass) = (vec![0, 50 * 51], 4.0));
        stage.run(360);
        let (stretch, speed) = (stage.stretch(body), stage.top_speed(body));
        assert!(stretch < 0.03 + 0.12 * mass && speed < 0.05, "{mass} kg: {stretch}, {speed} m/s");
        assert!(stage.extent(body)[0].y < -0.7);
    }
}

/// The sheet's lines lie right on the box's edges.
#[test]
fn a_sheet_rests_on_every_kind_of_collider() {
    let capsule =
        ("capsule", Shape::Capsule { a: [-0.2, 0.0, 0.0], b: [0.2, 0.0, 0.0], radius: 0.1 }, Vector::zeros());
    let (hill, offset) = terrain(|x, z| 0.1 - 0.3 * (x * x + z * z));
    for (name, shape, offset) in
        boxes([0.3, 0.2, 0.3]).into_iter().chain([capsule, ("terrain", hill, offset)])
    {
        let mut stage = Stage::new();
        stage.solid(shape, offset.into());
        let body = stage
            .add_with(&sheet([0.8; 2], [16; 2], cotton()), [-0.4, 0.4, -0.4], |body| body.damping.mass = 2.0);
        let middle = stage.run(150).positions(body)[17 * 17 / 2];
        assert!(
            (middle - Vector::y() * 0.105).amax() < 0.02 && stage.stretch(body) < 0.05,
            "{name}: {middle} {}",
            stage.stretch(body)
        );
        assert_relative_eq!(stage.contact_force(body).y, 0.128 * G, max_relative = 0.1);
    }
}

#[test]
fn a_hammock_carries_a_solid_and_a_solid_carries_a_sheet() {
    let (mut stage, asset) = (Stage::new(), sheet([1.0; 2], [16; 2], fabric(1e7, 0.002, |_| {})));
    let hammock = stage.add_with(&asset, [0.0; 3], |body| {
        (body.pins, body.damping.mass) = (nodes_where(&asset, |[x, ..]| x == 0.0 || x == 1.0), 3.0)
    });
    let load =
        stage.add_with(&block([0.2; 3], [3; 3], 1e6), [0.4, 0.01, 0.4], |body| body.damping.mass = 8.0);
    let cover = stage
        .add_with(&sheet([0.3; 2], [8; 2], cotton()), [0.35, 0.23, 0.35], |body| body.damping.mass = 8.0);
    stage.run(240);
    assert_relative_eq!(stage.contact_force(hammock).y, -(8.0 + 0.018) * G, max_relative = 0.03);
    assert_relative_eq!(stage.positions(cover)[40].y, stage.extent(load)[1].y, epsilon = 0.01);
    assert!(
        stage.extent(load)[0].y > -0.15 && stage.top_speed(load) < 0.02,
        "{} {}",
        stage.extent(load)[0].y,
        stage.top_speed(load)
    );
}

#[test]
fn one_sheet_lies_on_another() {
    let mut stage = Stage::new();
    stage.solid(Shape::Sphere { radius: 0.2 }, [0.0; 3]);
    let sheets = [(0.25, 16), (0.35, 13)].map(|(y, cells)| {
        stage.add_with(&sheet([0.7; 2], [cells; 2], cotton()), [-0.35, y, -0.35], |body| {
            body.damping.mass = 2.0
        })
    });
    for _ in 0..6 {
        assert_eq!(stage.run(25).crossings(sheets) + stage.crossings([sheets[1], sheets[0]]), 0);
    }
    assert!((0.2..0.23).contains(&stage.extent(sheets[1])[1].y));
}

#[test]
fn a_sheet_dropped_in_folds_does_not_pass_through_itself_and_comes_to_rest() {
    let mut stage = Stage::with(|_| {});
    stage.ground();
    let body = stage.add_with(&sheet([1.2, 0.4], [30, 10], cotton()), [0.0, 0.05, 0.0], |body| {
        (body.self_collision, body.damping.mass) = (true, 1.0);
        body.pose.rotation = quaternion(Rotation3::from_euler_angles(0.05, 0.0, 1.53));
    });
    for _ in 0..60 {
        assert_eq!(stage.run(15).crossings([body; 2]), 0);
    }
    assert!(stage.world.contacts(body).unwrap().any(|contact| contact.other_body == Some(body)));
    assert!(stage.is_asleep(body) && stage.extent(body)[0].y > 0.0);
}
