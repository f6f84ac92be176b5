//! Plasticity.

use approx::assert_relative_eq;
use sinew::ElementKind::{Hex, Tet};
use sinew::{Asset, Material, Pose, Shape, Solver};

use crate::scene::*;
use crate::stage::*;
use crate::thin::*;

fn clay(change: impl FnOnce(&mut Material)) -> Material {
    fabric(1e6, 0.01, |own| {
        own.yield_strain = Some(0.05);
        change(own);
    })
}

fn bars(material: Material) -> [Asset; 3] {
    [
        asset(beam_mesh(Tet, [10, 2, 2]), &[material]),
        asset(beam_mesh(Hex, [10, 2, 2]), &[material]),
        sheet([1.0, 0.2], [10, 2], material),
    ]
}

/// The length that a bar comes to after its ends have been held apart for so many steps.
fn released(bar: &Asset, stretch: f64, held_steps: usize, rate: f64, solver: Solver) -> f64 {
    let mut stage = Stage::with(|world| (world.gravity, world.step) = ([0.0; 3], 1.0 / rate));
    let ends = [0.0, 1.0].map(|x| nodes_at_x(bar.mesh(), x));
    let body = stage.add_with(bar, [0.0; 3], |body| {
        (body.start, body.solver, body.damping.mass, body.damping.stiffness) =
            (scaled(bar, [stretch, 1.0, 1.0]), solver, 100.0, 0.01);
    });
    let rollers = with(|desc: &mut sinew::GuideDesc| desc.axis = [1.0, 0.0, 0.0]);
    stage.world.add_guides(body, &ends.concat(), &rollers).unwrap();
    stage.run(held_steps).world.remove_guides(body, &ends.concat()).unwrap();
    stage.run(2 * rate as usize);
    (stage.mean(body, &ends[1]) - stage.mean(body, &ends[0])).norm()
}

#[test]
fn a_bar_keeps_all_of_its_stretch_but_the_yield_strain() {
    for bar in bars(clay(|_| {})) {
        assert_relative_eq!(released(&bar, 1.03, 0, 60.0, Solver::Auto), 1.0, epsilon = 1e-3);
        assert_relative_eq!(released(&bar, 1.3, 0, 60.0, Solver::Auto), 1.17, max_relative = 0.1);
        assert_relative_eq!(released(&bar, 1.15, 60, 60.0, Solver::Auto), 1.1, epsilon = 0.007);
    }
    assert_relative_eq!(
        released(&bars(clay(|_| {}))[0], 1.15, 60, 60.0, Solver::Newton),
        1.1,
        epsilon = 0.007
    );
}

#[test]
fn the_cap_limits_what_is_kept() {
    for bar in bars(clay(|own| own.max_plastic_strain = 0.04)) {
        assert_relative_eq!(released(&bar, 1.2, 60, 60.0, Solver::Auto), 1.04, epsilon = 0.006);
    }
}

/// The excess over the yield strain dies away as `exp(−creep · t)`.
#[test]
fn creep_takes_its_time_at_any_step() {
    let [.., strip] = bars(clay(|own| own.creep = 1.0));
    for rate in [30.0, 240.0] {
        assert_relative_eq!(
            released(&strip, 1.15, rate as usize, rate, Solver::Auto) - 1.0,
            0.1 * (1.0 - (-1.0_f64).exp()),
            max_relative = 0.05
        );
    }
}

/// A ball is pushed 3 cm into a steel box whose edges are held, and drawn back.
#[test]
fn a_cabinet_dents_as_deep_at_30_steps_a_second_as_at_240_and_reset_mends_it() {
    let steel = |yield_strain| {
        fabric(2e11, 0.001, |own| (own.density, own.yield_strain, own.creep) = (7850.0, yield_strain, 20.0))
    };
    let dent = |material, rate: f64| {
        let cabinet = shell(box_surface([0.0; 3], [0.4; 3], [10; 3]), material);
        let mut stage = Stage::with(|world| (world.gravity, world.step) = ([0.0; 3], 1.0 / rate));
        let body = stage.add_with(&cabinet, [0.0; 3], |body| {
            (body.pins, body.damping.mass) = (
                nodes_where(&cabinet, |node| node.iter().filter(|it| (*it - 0.2).abs() > 0.199).count() >= 2),
                20.0,
            )
        });
        let ball = stage.solid(Shape::Sphere { radius: 0.08 }, [0.2, 0.485, 0.2]);
        for frame in 0..=rate as u32 {
            let depth = 0.035 * (std::f64::consts::PI * f64::from(frame) / rate).sin();
            stage
                .world
                .move_collider(ball, &Pose { position: [0.2, 0.485 - depth, 0.2], ..Pose::default() })
                .unwrap();
            stage.run(1);
        }
        let middle = nodes_where(&cabinet, |[x, y, z]| {
            (Vector::new(x, y, z) - Vector::new(0.2, 0.4, 0.2)).norm() < 1e-6
        });
        let depth = 0.4 - stage.run(rate as usize).mean(body, &middle).y;
        stage.world.reset(body).unwrap();
        assert_relative_eq!(stage.run(5).mean(body, &middle).y, 0.4, epsilon = 1e-5);
        depth
    };
    let [elastic, slow, fast] = [(None, 60.0), (Some(0.002), 30.0), (Some(0.002), 240.0)]
        .map(|(yield_strain, rate)| dent(steel(yield_strain), rate));
    assert!(elastic.abs() < 1e-3 && slow > 0.01, "{elastic} {slow} {fast}");
    assert_relative_eq!(slow, fast, max_relative = 0.1);
}

/// All the energy of the landing goes into flow: `m v² / 2 = σ A d`, less what the stress waves and the bulge take.
#[test]
fn a_block_that_lands_is_squashed_alike_at_30_and_240_steps_a_second() {
    let block = asset(
        cube_mesh(Hex, 4),
        &[fabric(1e6, 0.01, |own| (own.poisson, own.yield_strain) = (0.3, Some(0.002)))],
    );
    let [slow, fast] = [30.0, 240.0].map(|rate| {
        let mut stage = Stage::with(|world| (world.step, world.gravity) = (1.0 / rate, [0.0; 3]));
        stage.ground();
        let body =
            stage.add_with(&block, [0.0; 3], |body| (body.velocity, body.friction) = ([0.0, -0.6, 0.0], 0.0));
        let [low, high] = stage.run(rate as usize).extent(body);
        1.0 - (high.y - low.y)
    });
    assert!((0.5..1.0).contains(&(fast / (DENSITY * 0.36 / (2.0 * 2000.0)))), "{fast}");
    assert_relative_eq!(slow, fast, max_relative = 0.1);
}
