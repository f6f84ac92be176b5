//! Changing the step, the material and the solver while things move.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use sinew::ElementKind::{Hex, Tet};
use sinew::{BodyDesc, ErrorKind, InitialHessian, Integrator, Material, VolumeMesh, WorldDesc};

use crate::scene::{G, STEP, Scene, Vector, asset, box_surface, material, nodes_at_x, with};
use crate::stage::{Stage, cube};

#[test]
fn free_fall_stays_exact_across_changes_of_step() {
    let (mut scene, mut time) = (Scene::cube(Hex, 2, material(1e6, 0.3), |_| {}), 0.0);
    for step in [STEP, STEP / 4.0, STEP / 2.0, STEP, 2.0 * STEP, STEP / 8.0] {
        scene.world.set_step(step).unwrap();
        scene.run(5);
        time += 5.0 * step;
        assert_relative_eq!(scene.velocity().y, -G * time, max_relative = 1e-5);
        assert_relative_eq!(0.5 - scene.centre().y, 0.5 * G * time * time, max_relative = 1e-5);
    }
}

#[test]
fn a_resting_stack_stays_put_however_far_the_step_jumps() {
    let mut stage = Stage::new();
    stage.ground();
    let asset = cube(1e6);
    let [_, top] = [0.0, 0.3].map(|height| stage.add(&asset, [0.0, height, 0.0]));
    let resting = stage.run(90).centre(top);
    for step in [1e-4, 0.05, STEP] {
        stage.world.set_step(step).unwrap();
        (0..10).for_each(|_| assert_abs_diff_eq!(stage.run(1).centre(top), resting, epsilon = 2e-3));
    }
}

#[test]
fn a_beam_sags_in_inverse_proportion_to_each_new_modulus() {
    let mut scene = Scene::beam(Hex, [10, 2, 2], material(2e7, 0.3), |body| body.damping.mass = 20.0);
    let first = scene.run(90).tip().y;
    let mut desc = with(|body: &mut BodyDesc| body.damping.mass = 20.0);
    for (young, integrator, hessian) in
        [(1e7, Integrator::Euler, InitialHessian::Warped), (8e7, Integrator::Bdf2, InitialHessian::Auto)]
    {
        (desc.integrator, desc.initial_hessian) = (integrator, hessian);
        let (before, variant) = (scene.positions(), scene.asset.variant(&[material(young, 0.3)]).unwrap());
        scene.world.reconfigure_body(scene.body, &variant, &desc).unwrap();
        scene
            .positions()
            .iter()
            .zip(before)
            .for_each(|(now, before)| assert_abs_diff_eq!(*now, before, epsilon = 1e-9));
        assert_relative_eq!(scene.run(90).tip().y, first * 2e7 / young, max_relative = 0.01);
    }
    // The new descriptor has no pins, and that shows only now.
    scene.world.reset(scene.body).unwrap();
    assert!(scene.run(10).positions()[0].y < -0.01);
}

#[test]
fn a_new_density_in_one_region_moves_the_centre_and_nothing_that_is_drawn() {
    let mesh = VolumeMesh::cuboid([1.0, 0.5, 0.5], [2, 1, 1], Hex).unwrap().with_regions(vec![0, 1]).unwrap();
    let desc = with(|desc: &mut sinew::AssetDesc| {
        (desc.materials, desc.skin) =
            (vec![material(1e6, 0.3)], Some(box_surface([0.0; 3], [1.0, 0.5, 0.5], [3, 2, 2])));
    });
    let flying = with(|body: &mut BodyDesc| {
        (body.velocity, body.pose.rotation) = ([1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 1.0])
    });
    let mut scene = Scene::new(sinew::Asset::new(mesh, &desc).unwrap(), &WorldDesc::default(), &flying);
    let (skin, centre) = (scene.weightless().run(3).skin(), scene.centre());

    let variant =
        scene.asset.variant(&[material(1e6, 0.3), Material::new(1e6, 0.3, 3000.0).unwrap()]).unwrap();
    scene.world.reconfigure_body(scene.body, &variant, &flying).unwrap();
    assert_abs_diff_eq!(scene.centre() - centre, Vector::y() * 0.125, epsilon = 1e-6);
    assert_relative_eq!(scene.world.body_info(scene.body).unwrap().mass, 500.0, max_relative = 1e-6);
    for steps in [0.0, 1.0] {
        for (now, before) in scene.skin().iter().zip(&skin) {
            assert_abs_diff_eq!(now.position, before.position + Vector::x() * steps * STEP, epsilon = 1e-5);
            assert_abs_diff_eq!(now.previous, now.position - Vector::x() * STEP, epsilon = 1e-5);
        }
        scene.run(1);
    }
}

#[test]
fn a_cooked_copy_is_a_variant_and_a_refused_change_leaves_no_trace() {
    let [mut scene, mut control] = [(); 2].map(|()| Scene::beam(Tet, [5, 1, 1], material(1e6, 0.3), |_| {}));
    let desc = with(|body: &mut BodyDesc| body.pins = nodes_at_x(scene.asset.mesh(), 0.0));
    let stranger = asset(VolumeMesh::cuboid([1.0, 0.2, 0.3], [5, 1, 1], Tet).unwrap(), &[material(1e6, 0.3)]);
    let (own, mut unturnable) = (scene.run(5).asset.clone(), desc.clone());
    unturnable.pose.rotation = [0.0; 4];
    for (refused, words) in [
        (scene.world.reconfigure_body(scene.body, &stranger, &desc), "variant"),
        (scene.world.reconfigure_body(scene.body, &own, &unturnable), "rotation"),
        (
            scene.world.reconfigure_body(scene.body, &own, &with(|body: &mut BodyDesc| body.pins = vec![99])),
            "pins",
        ),
        (scene.world.set_step(f64::NAN), "step"),
        (own.variant(&[material(1e6, 0.3); 2]).map(drop), "materials"),
    ] {
        let error = refused.unwrap_err();
        assert!(error.kind() == ErrorKind::InvalidArgument && error.to_string().contains(words), "{error}");
    }
    let copy = sinew::Asset::from_cooked(&own.cook(), &[]).unwrap();
    scene.world.reconfigure_body(scene.body, &copy, &desc).unwrap();
    assert_eq!(scene.run(5).positions(), control.run(10).positions());
}
