//! How reduced bodies move, against closed forms and the whole mesh.

use approx::assert_relative_eq;
use nalgebra::Rotation3;
use sinew::ElementKind::{Hex, Tet};
use sinew::MaterialModel::{StableNeoHookean, Stvk};
use sinew::{
    Asset, BodyDesc, BodyId, ElementKind, GrabDesc, Integrator, MaterialModel, Pose, ReductionDesc,
    SkinLayout, VolumeMesh,
};

use crate::scene::*;
use crate::stage::*;

/// One for the polynomial, and one for cubature.
pub const MODELS: [MaterialModel; 2] = [Stvk, StableNeoHookean];

pub fn of_model(mesh: impl Into<sinew::Mesh>, model: MaterialModel, young: f64) -> Asset {
    let mut own = material(young, 0.3);
    own.model = model;
    asset(mesh, &[own])
}

pub fn reduce(asset: &Asset, modes: u32, pins: Vec<u32>) -> Asset {
    asset.reduced(&with(|desc: &mut ReductionDesc| (desc.modes, desc.pins) = (modes, pins))).unwrap()
}

pub fn cantilever(kind: ElementKind, model: MaterialModel, young: f64) -> Asset {
    let whole = of_model(beam_mesh(kind, [15, 3, 3]), model, young);
    reduce(&whole, 16, nodes_at_x(whole.mesh(), 0.0))
}

pub fn furthest(first: &[Vector], second: &[Vector]) -> f64 {
    first.iter().zip(second).map(|(a, b)| (a - b).norm()).fold(0.0, f64::max)
}

pub fn at_rest(asset: &Asset) -> Vec<Vector> {
    asset.mesh().nodes().iter().map(|&node| node.into()).collect()
}

/// A reduced body and the whole mesh, in one place and passing through each other.
pub fn twins(stage: &mut Stage, asset: &Asset, change: impl Fn(&mut BodyDesc)) -> [BodyId; 2] {
    [64, 0].map(|modes| {
        stage.add_with(asset, [0.0; 3], |body| {
            (body.modes, body.filter.layers, body.filter.mask) = (modes, 2, 1);
            change(body)
        })
    })
}

/// The worst node's error, against the furthest that the whole mesh has gone.
pub fn error(stage: &Stage, asset: &Asset, bodies: [BodyId; 2]) -> f64 {
    let [reduced, full] = bodies.map(|body| stage.positions(body));
    furthest(&reduced, &full) / furthest(&full, &at_rest(asset))
}

#[test]
fn a_slender_bar_rings_as_euler_and_bernoulli_say_whether_fixed_or_free() {
    let bar = of_model(VolumeMesh::cuboid([1.0, 0.01, 0.015], [100, 1, 2], Hex).unwrap(), Stvk, 1e9);
    let unit = 0.01 * (1e9 / (12.0 * DENSITY)).sqrt() / std::f64::consts::TAU;
    for (pins, roots) in [(nodes_at_x(bar.mesh(), 0.0), [3.516, 22.03]), (Vec::new(), [22.373, 61.67])] {
        let reduced = reduce(&bar, 2, pins);
        let found = reduced.reduction().unwrap().frequencies;
        assert!(found.len() == 6 && found.is_sorted());
        for (found, root) in found.iter().zip([roots[0], 1.5 * roots[0], roots[1]]) {
            assert_relative_eq!(*found, root * unit, max_relative = 0.025);
        }
    }
}

#[test]
fn a_beam_swings_and_sags_as_the_whole_mesh_does() {
    for (kind, model) in [(Tet, Stvk), (Tet, StableNeoHookean), (Hex, Stvk), (Hex, MaterialModel::Corotated)]
    {
        let (beam, mut stage) = (cantilever(kind, model, 1e6), Stage::new());
        let swinging = twins(&mut stage, &beam, |_| {});
        let damped =
            twins(&mut stage, &beam, |body| (body.damping.mass, body.damping.stiffness) = (3.0, 0.05));
        let settled = twins(&mut stage, &beam, |body| body.settled = true);
        stage.run(25);
        for bodies in [swinging, damped, settled] {
            assert!(
                error(&stage, &beam, bodies) < 0.05,
                "{kind:?} {model:?} {}",
                error(&stage, &beam, bodies)
            );
        }
        let reaction: Vector = stage.world.reactions(settled[0]).unwrap().map(Vector::from).sum();
        assert_relative_eq!(reaction, Vector::y() * G * beam.mass(), epsilon = 2.0);
    }
}

#[test]
fn a_body_with_no_load_stays_at_rest() {
    for model in MODELS {
        let (beam, mut stage) = (cantilever(Tet, model, 1e6), Stage::weightless());
        let body = stage.add(&beam, [0.0; 3]);
        assert!(furthest(&stage.run(120).positions(body), &at_rest(&beam)) < 1e-7);
    }
}

#[test]
fn a_free_body_keeps_its_momentum_and_stretches_under_its_spin_as_the_whole_mesh_does() {
    for model in MODELS {
        let (bar, mut stage) =
            (reduce(&of_model(beam_mesh(Hex, [10, 2, 2]), model, 2e5), 20, Vec::new()), Stage::weightless());
        stage.world.set_step(STEP / 4.0).unwrap();
        let bodies =
            twins(&mut stage, &bar, |body| (body.velocity, body.spin) = ([1.0, 0.0, 2.0], [0.0, 0.0, 8.0]));
        bodies
            .iter()
            .for_each(|&body| stage.world.apply_node_impulses(body, &[0], &[[0.0, 0.0, 0.4]]).unwrap());
        let spins = |stage: &Stage, body| {
            let mass = |node: &[f64; 3]| {
                [1.0, 0.2, 0.2]
                    .iter()
                    .zip(node)
                    .map(|(end, at)| if *at == 0.0 || (at - end).abs() < 1e-9 { 0.5 } else { 1.0 })
                    .product::<f64>()
            };
            let (centre, velocities) = (stage.centre(body), stage.world.velocities(body).unwrap());
            let nodes = bar.mesh().nodes().iter().zip(stage.positions(body)).zip(velocities);
            nodes
                .map(|((node, position), velocity)| {
                    (position - centre).cross(&Vector::from(velocity)) * mass(node)
                })
                .sum::<Vector>()
        };
        let before = spins(stage.run(10), bodies[0]);
        stage.run(120);
        assert_relative_eq!(stage.momentum(bodies[0]), Vector::new(40.0, 0.0, 80.4), epsilon = 2e-3);
        assert!((spins(&stage, bodies[0]) - before).norm() < 0.01 * before.norm());
        assert!(furthest(&stage.positions(bodies[0]), &stage.positions(bodies[1])) < 0.03);
    }
}

#[test]
fn a_base_that_accelerates_bends_the_body_as_gravity_would_and_one_that_turns_takes_it_along() {
    let beam = cantilever(Tet, Stvk, 1e6);
    let damped = |body: &mut BodyDesc| body.damping.stiffness = 0.2;
    let (mut still, mut rising) = (Stage::new(), Stage::weightless());
    let (hanging, riders) = (still.add_with(&beam, [0.0; 3], damped), twins(&mut rising, &beam, damped));
    let height = |frame: u32| 0.5 * G * (f64::from(frame) * STEP).powi(2);
    for frame in 1..=120 {
        riders.iter().for_each(|&body| rising.world.move_base(body, &at([0.0, height(frame), 0.0])).unwrap());
        rising.run(1);
    }
    let lowered: Vec<_> =
        rising.positions(riders[0]).iter().map(|point| point - Vector::y() * height(120)).collect();
    assert!(furthest(&lowered, &still.run(120).positions(hanging)) < 0.003);
    assert!(furthest(&rising.positions(riders[0]), &rising.positions(riders[1])) < 0.015);

    let (mut stage, pins) = (Stage::weightless(), beam.reduction().unwrap().pins.to_vec());
    let (body, turn) = (stage.add_with(&beam, [0.0; 3], damped), Rotation3::new(Vector::new(0.3, 0.2, 0.9)));
    let turned: Vec<Vector> = at_rest(&beam).iter().map(|node| turn * node).collect();
    stage
        .world
        .move_pins(body, &pins, &pins.iter().map(|&pin| turned[pin as usize].into()).collect::<Vec<_>>())
        .unwrap();
    assert!(furthest(&stage.run(240).positions(body), &turned) < 1e-3);
    stage.world.teleport(body, &Pose::default()).unwrap();
    assert!(furthest(&stage.run(5).positions(body), &at_rest(&beam)) < 1e-3);
}

#[test]
fn newmark_keeps_the_energy_of_a_swing() {
    let (beam, mut stage) = (cantilever(Tet, Stvk, 3e6), Stage::new());
    let [newmark, bdf2] = [Integrator::Newmark, Integrator::Bdf2].map(|integrator| {
        stage.add_with(&beam, [0.0; 3], |body| (body.integrator, body.filter.mask) = (integrator, 0))
    });
    let mut highest = [f64::MIN; 2];
    stage.run(540);
    for _ in 0..60 {
        stage.run(1);
        highest = [highest[0].max(stage.centre(newmark).y), highest[1].max(stage.centre(bdf2).y)];
    }
    assert!((highest[0] - 0.1).abs() < 0.004 && highest[1] < 0.095, "{highest:?}");
}

#[test]
fn forces_grabs_and_wind_bend_it_as_they_do_the_whole_mesh() {
    let (beam, tip) = (cantilever(Tet, Stvk, 1e6), Vector::new(1.0, 0.2, 0.2));
    for load in ["force", "grab", "wind"] {
        let mut stage = Stage::weightless();
        let (bodies, end) =
            (twins(&mut stage, &beam, |body| body.damping.mass = 12.0), nodes_at_x(beam.mesh(), 1.0));
        for body in bodies.into_iter().filter(|_| load == "grab") {
            let grab = stage
                .world
                .add_grab(body, &with(|desc: &mut GrabDesc| (desc.point, desc.radius) = (tip.into(), 0.3)))
                .unwrap();
            stage.world.move_grab(grab, (tip + Vector::new(-0.02, 0.2, 0.0)).into()).unwrap();
        }
        stage.world.set_wind([0.0, 20.0, 10.0], if load == "wind" { 1.2 } else { 0.0 }).unwrap();
        for _ in 0..90 {
            for body in bodies.into_iter().filter(|_| load == "force") {
                stage.world.apply_node_forces(body, &end, &vec![[0.0, 0.0, 5.0]; end.len()]).unwrap();
            }
            stage.run(1);
        }
        assert!(error(&stage, &beam, bodies) < 0.06, "{load} {}", error(&stage, &beam, bodies));
    }
}

#[test]
fn a_change_of_material_goes_on_from_the_same_shape_to_that_of_the_new_one() {
    for model in MODELS {
        let (beam, mut stage) = (cantilever(Tet, model, 1e6), Stage::new());
        let mut stiffer = beam.materials()[0];
        (stiffer.young, stiffer.density) = (8e6, 2000.0);
        let (variant, desc) =
            (beam.variant(&[stiffer]).unwrap(), with(|body: &mut BodyDesc| body.damping.mass = 20.0));
        let [before, after] = [&beam, &variant].map(|asset| asset.reduction().unwrap().frequencies[0]);
        assert_relative_eq!(after, 2.0 * before, max_relative = 1e-4);
        let body = stage.world.add_body(&beam, &desc).unwrap();
        let sagged = stage.run(120).positions(body);
        stage.world.reconfigure_body(body, &variant, &desc).unwrap();
        assert!(furthest(&stage.positions(body), &sagged) < 1e-5);
        let sag = furthest(&stage.run(120).positions(body), &at_rest(&beam));
        assert_relative_eq!(sag, furthest(&sagged, &at_rest(&beam)) / 4.0, max_relative = 0.06);
    }
}

#[test]
fn no_change_of_detail_moves_a_node_or_the_skin_at_once() {
    let whole = of_model(box_surface([0.0; 3], [1.0, 0.2, 0.2], [8, 2, 2]), Stvk, 1e6);
    let beam = reduce(&whole, 12, crate::thin::nodes_where(&whole, |[x, ..]| x < 0.01));
    let mut stage = Stage::new();
    let body = stage.add_with(&beam, [0.0; 3], |body| (body.settled, body.damping.mass) = (true, 12.0));
    let shown = |stage: &Stage| {
        let mut skin = vec![[0.0_f32; 3]; beam.skin().unwrap().positions().len()];
        stage.world.write_skin(body, &SkinLayout::default(), bytemuck::cast_slice_mut(&mut skin)).unwrap();
        skin.iter()
            .map(|point| Vector::from(point.map(f64::from)))
            .chain(stage.positions(body))
            .collect::<Vec<_>>()
    };
    for modes in [0, 12, 3, 1, 0, 2, 12] {
        let mut last = shown(&stage);
        stage.world.set_modes(body, modes).unwrap();
        assert!(
            furthest(&shown(&stage), &last) < 1e-5 && stage.world.body_info(body).unwrap().modes == modes
        );
        // The beam sags by 0.3 m. No frame is further than a fiftieth of that from where the two before it lead.
        let mut expected = last.clone();
        for _ in 0..120 {
            let now = shown(stage.run(1));
            assert!(furthest(&now, &expected) < 0.006, "{modes} {}", furthest(&now, &expected));
            (expected, last) = (now.iter().zip(&last).map(|(now, last)| 2.0 * now - last).collect(), now);
        }
        let mut q = [1.0; 12];
        assert_eq!(stage.world.modal_state(body, &mut q).is_ok(), modes > 0);
        assert!(modes == 0 || q[0] != 0.0 && q[modes as usize..].iter().all(|&amount| amount == 0.0));
    }
}

#[test]
fn the_skin_is_that_of_the_whole_mesh_in_the_same_shape_and_the_exported_basis_gives_it_too() {
    let (creature, mut stage) =
        (reduce(&of_model(creature(), Stvk, 3e4), 9, Vec::new()), Stage::weightless());
    let body = stage.add_with(&creature, [1.0, 2.0, 3.0], |body| body.spin = [3.0, 1.0, 5.0]);
    let layout = with(|layout: &mut SkinLayout| (layout.stride, layout.normal) = (24, Some(12)));
    let skin = |stage: &Stage| {
        let mut skin = vec![[[0.0_f32; 3]; 2]; creature.skin().unwrap().positions().len()];
        stage.world.write_skin(body, &layout, bytemuck::cast_slice_mut(&mut skin)).unwrap();
        [0, 1].map(|part| {
            skin.iter().map(|vertex| Vector::from(vertex[part].map(f64::from))).collect::<Vec<_>>()
        })
    };
    let ([positions, normals], mut q) = (skin(stage.run(20)), [0.0; 9]);
    let pose = stage.world.modal_state(body, &mut q).unwrap();
    assert!(q.iter().any(|amount| amount.abs() > 0.003));
    let turn = nalgebra::UnitQuaternion::from_quaternion(pose.rotation.into());
    let texels: Vec<Vector> = creature
        .skin_basis()
        .unwrap()
        .map(|[x, y, z, _]| Vector::new(x.into(), y.into(), z.into()))
        .collect();
    for (vertex, own) in texels.chunks(30).enumerate() {
        let part = |at: usize| {
            own[at] + (0..9).map(|mode| own[3 + 3 * mode + at] * f64::from(q[mode])).sum::<Vector>()
        };
        let position = turn * (part(0) + Vector::from(creature.skin().unwrap().positions()[vertex]))
            + Vector::from(pose.position);
        assert!(
            (position - positions[vertex]).norm() < 1e-5
                && (turn * part(1).cross(&part(2)).normalize() - normals[vertex]).norm() < 1e-4
        );
    }
    stage.world.set_modes(body, 0).unwrap();
    let [full_positions, full_normals] = skin(&stage);
    assert!(furthest(&positions, &full_positions) < 1e-5 && furthest(&normals, &full_normals) < 1e-3);
}

#[test]
fn a_body_holds_the_same_few_kilobytes_whatever_its_mesh() {
    let [coarse, fine] = [[10, 2, 2], [40, 8, 8]].map(|cells| {
        let whole = of_model(beam_mesh(Hex, cells), Stvk, 1e6);
        let (beam, mut stage) = (reduce(&whole, 10, nodes_at_x(whole.mesh(), 0.0)), Stage::new());
        (0..64).for_each(|index| _ = stage.add(&beam, [0.0, 0.0, 2.0 * f64::from(index)]));
        stage.run(3).world.memory().bodies / 64
    });
    assert!(fine < 16_000 && fine.abs_diff(coarse) < 2_000, "{coarse} {fine}");
}
