//! Reduced bodies among everything else.

use approx::assert_relative_eq;
use sinew::ElementKind::{Hex, Tet};
use sinew::MaterialModel::Stvk;
use sinew::{Asset, AttachmentDesc, EventKind, RigidDesc, Shape, VolumeMesh};

use crate::reduced::*;
use crate::scene::*;
use crate::stage::*;
use crate::thin::{cotton, sheet};

/// 0.3 m on a side, and 27 kg.
fn reduced_cube(model: sinew::MaterialModel, young: f64) -> Asset {
    reduce(&of_model(VolumeMesh::cuboid([0.3; 3], [4; 3], Tet).unwrap(), model, young), 15, Vec::new())
}

#[test]
fn a_spinning_cube_lands_on_every_kind_of_ground_and_sleeps_with_its_weight_borne() {
    let grounds =
        boxes([4.0, 0.4, 4.0]).into_iter().map(|(name, shape, offset)| (name, Some((shape, offset))));
    let cubes =
        [(Stvk, 1e6), (MODELS[1], 1e6), (Stvk, 2e11)].map(|(model, young)| reduced_cube(model, young));
    for (name, ground) in grounds.chain([("plane", None)]) {
        for cube in &cubes {
            let mut stage = Stage::with(|_| {});
            match ground.clone() {
                Some((shape, offset)) => stage.solid(shape, (offset - Vector::y() * 0.2).into()),
                None => stage.ground(),
            };
            let body = stage.add_with(cube, [0.0, 0.6, 0.0], |body| {
                (body.spin, body.damping.stiffness) = ([0.0, 0.0, 2.0], 0.01)
            });
            let lowest = (0..300).map(|_| stage.run(1).extent(body)[0].y).fold(0.0, f64::min);
            assert!(lowest > -0.005 && stage.is_asleep(body), "{name} {lowest}");
            assert_relative_eq!(stage.centre(body).y, 0.15, max_relative = 0.02);
            assert_relative_eq!(stage.contact_force(body).y, 27.0 * G, max_relative = 0.02);
        }
    }
}

#[test]
fn friction_holds_it_on_a_gentle_slope_and_lets_it_slide_by_coulombs_law_on_a_steep_one() {
    let cube = reduced_cube(Stvk, 1e7);
    for (pull, expected) in [(0.4, 0.0), (0.7, 0.2 * G)] {
        let mut stage = Stage::with(|world| (world.sleep, world.gravity) = (false, [pull * G, -G, 0.0]));
        stage.ground();
        let body = stage.add(&cube, [0.0; 3]);
        let before = stage.run(30).velocity(body).x;
        assert_relative_eq!(stage.run(60).velocity(body).x - before, expected, epsilon = 0.05);
    }
}

#[test]
fn reduced_and_whole_cubes_stack_in_any_order_under_a_sheet() {
    let (cube, mut stage) = (reduced_cube(Stvk, 1e6), Stage::new());
    stage.ground();
    let stack = [(0.0, 15), (1.0, 15), (2.0, 0), (3.0, 15)].map(|(level, modes)| {
        stage.add_with(&cube, [0.01 * level, 0.31 * level, 0.0], |body| {
            (body.modes, body.damping.stiffness) = (modes, 0.02)
        })
    });
    let cloth = stage
        .add_with(&sheet([0.4; 2], [8; 2], cotton()), [-0.02, 1.3, -0.05], |body| body.damping.mass = 2.0);
    stage.run(180);
    for (level, body) in stack.into_iter().enumerate() {
        assert_relative_eq!(stage.centre(body).y, 0.15 + 0.3 * level as f64, epsilon = 0.012);
        assert!(stage.velocity(body).norm() < 0.01);
    }
    assert!((1.17..1.21).contains(&stage.centre(cloth).y));
}

#[test]
fn a_collision_keeps_the_momentum_of_both() {
    let cube = reduced_cube(Stvk, 1e6);
    for modes in [0, 15] {
        let mut stage = Stage::weightless();
        let first = stage.add_with(&cube, [-0.5, 0.05, 0.0], |body| body.velocity = [4.0, 0.0, 0.0]);
        let second = stage.add_with(&cube, [0.0; 3], |body| body.modes = modes);
        stage.run(40);
        assert_relative_eq!(
            stage.velocity(first) + stage.velocity(second),
            Vector::x() * 4.0,
            epsilon = 1e-3
        );
        assert!(stage.velocity(second).x >= 1.95);
    }
}

#[test]
fn a_beam_bends_under_a_probe_or_an_attached_weight_as_the_whole_mesh_does() {
    let beam = cantilever(Hex, Stvk, 1e6);
    let [reduced, full] = [16, 0].map(|modes| {
        let mut stage = Stage::weightless();
        let body = stage.add_with(&beam, [0.0; 3], |body| (body.modes, body.damping.mass) = (modes, 12.0));
        let probe = stage.solid(Shape::Sphere { radius: 0.2 }, [0.85, 0.4, 0.1]);
        for frame in 1..=90 {
            stage
                .world
                .move_collider(probe, &at([0.85, 0.4 - 0.003 * f64::from(frame.min(40)), 0.1]))
                .unwrap();
            stage.run(1);
        }
        let force = stage.contact_force(body).norm();
        stage.world.remove_collider(probe).unwrap();
        let weight = with(|desc: &mut RigidDesc| (desc.mass, desc.state.pose) = (5.0, at([1.0, 0.1, 0.1])));
        let weight = stage.run(90).world.add_rigid(&weight).unwrap();
        let joint = with(|desc: &mut AttachmentDesc| (desc.point, desc.radius) = ([1.0, 0.1, 0.1], 0.12));
        stage.world.attach_to_rigid(body, weight, &joint).unwrap();
        stage.world.set_gravity([0.0, -4.0, 0.0]).unwrap();
        [force, 0.1 - stage.run(180).world.rigid_state(weight).unwrap().pose.position[1]]
    });
    assert_relative_eq!(reduced[0], full[0], max_relative = 0.1);
    assert_relative_eq!(reduced[1], full[1], max_relative = 0.05);
}

#[test]
fn rays_and_triggers_meet_it_where_it_has_bent_to() {
    let (beam, mut stage) = (cantilever(Tet, Stvk, 1e6), Stage::new());
    let body = stage.add_with(&beam, [0.0; 3], |body| body.damping.mass = 12.0);
    stage.solid_with(Shape::Sphere { radius: 0.05 }, [0.9, -0.15, 0.1], |collider| collider.trigger = true);
    assert!(stage.run(1).events().is_empty());
    assert!(stage.run(120).events().iter().any(|event| event.kind == EventKind::TriggerEnter));
    let top = stage.positions(body)[13 * 16 + 3 * 4 + 1];
    let hit = stage.world.cast_ray([top.x, 1.0, top.z], [0.0, -1.0, 0.0], 5.0, u32::MAX).unwrap().unwrap();
    assert_relative_eq!(Vector::from(hit.point), top, epsilon = 1e-5);
    assert_relative_eq!(
        Vector::from(stage.world.handle_position(body, hit.handle).unwrap()),
        top,
        epsilon = 1e-5
    );
}

#[test]
fn it_stays_finite_and_comes_back_from_a_crush_and_from_a_yank_of_its_base() {
    for model in MODELS {
        let (beam, mut stage) = (cantilever(Tet, model, 1e6), Stage::weightless());
        let body = stage.add_with(&beam, [0.0; 3], |body| body.damping.stiffness = 0.05);
        let ram = stage.solid(Shape::Box { size: [1.0; 3] }, [1.6, 0.1, 0.1]);
        for frame in 1..=30 {
            stage.world.move_collider(ram, &at([1.6 - 0.03 * f64::from(frame), 0.1, 0.1])).unwrap();
            assert!(furthest(&stage.run(1).positions(body), &at_rest(&beam)) < 3.0);
        }
        stage.world.remove_collider(ram).unwrap();
        assert!(furthest(&stage.run(300).positions(body), &at_rest(&beam)) < 0.01, "{model:?}");
        stage.world.move_base(body, &at([0.0, 100.0, 0.0])).unwrap();
        let moved: Vec<_> = at_rest(&beam).iter().map(|node| node + Vector::y() * 100.0).collect();
        assert!(furthest(&stage.run(400).positions(body), &moved) < 0.01, "{model:?}");
    }
}
