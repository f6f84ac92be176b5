//! A reduced model's forces against those of the whole mesh.

use super::{Asset, AssetDesc, ReductionDesc};
use crate::element::{History, Memory, Settings};
use crate::linalg::dense;
use crate::material::{Material, MaterialModel};
use crate::math::{Field, RotationMethod};
use crate::mesh::{ElementKind, VolumeMesh};
use crate::reduced::Forces;

const MODES: usize = 7;

/// Of skewed bricks in two regions, with other materials than it was reduced with.
fn bar(kind: ElementKind, gauss_points: bool) -> Asset {
    let plain = VolumeMesh::cuboid([1.0, 0.2, 0.3], [5, 2, 2], kind).unwrap();
    let nodes = plain.nodes().iter().map(|&[x, y, z]| [x, y * (1.0 + 0.3 * x), z + 0.2 * y]).collect();
    let regions = (0..plain.element_count() as u32).map(|element| element % 2).collect();
    let mesh = VolumeMesh::new(nodes, plain.tets().to_vec(), plain.hexes().to_vec())
        .unwrap()
        .with_regions(regions)
        .unwrap();
    let stvk = |young, poisson, density| Material {
        model: MaterialModel::Stvk,
        ..Material::corotated(young, poisson, density)
    };
    let asset = Asset::new(
        mesh,
        &AssetDesc { materials: vec![stvk(1e6, 0.3, 1000.0)], gauss_points, ..AssetDesc::default() },
    );
    let desc = ReductionDesc { modes: MODES as u32, pins: (0..9).collect(), ..ReductionDesc::default() };
    asset.unwrap().reduced(&desc).unwrap().variant(&[stvk(3e5, 0.45, 700.0), stvk(2e6, 0.1, 1500.0)]).unwrap()
}

#[test]
fn polynomial_is_the_projected_energy_with_its_gradient_and_its_stiffness() {
    let mut random = fastrand::Rng::with_seed(4);
    for asset in [bar(ElementKind::Tet, false), bar(ElementKind::Hex, false), bar(ElementKind::Hex, true)] {
        let (reduced, model) = (&asset.reduced_model().unwrap().reduced, asset.model());
        let Forces::Polynomial(polynomial, _) = &reduced.forces else { panic!("stvk gets a polynomial") };
        for modes in [3, MODES] {
            let mut q: Vec<f64> = (0..modes).map(|_| 0.02 * (random.f64() - 0.5)).collect();
            q[0] = 0.1;
            let shape = |node| (0..modes).map(|mode| reduced.basis().get(node, mode) * q[mode]).sum();
            let (shape, mut gradient) =
                (Field::from_fn(model.node_count(), shape), Field::zeros(model.node_count()));
            let (history, state) =
                (History::default(), (&mut Memory::default(), &mut model.elements.unturned()));
            let full = model.elements.evaluate(
                &Settings::plain(RotationMethod::Svd, &history),
                state,
                &shape,
                &mut gradient,
            );
            let mut stiffness = [0.0; dense::length(MODES)];
            let (energy, forces) = polynomial.evaluate(&q, &mut stiffness);
            assert!((energy / full.energy - 1.0).abs() < 1e-4);
            for mode in 0..modes {
                let projected: f64 = (0..model.node_count())
                    .map(|node| gradient.get(node).dot(&reduced.basis().get(node, mode)))
                    .sum();
                assert!((projected - forces[mode]).abs() < 1e-4 * dense::dot(&forces, &forces).sqrt());
                let [less, more] = [-1e-6, 1e-6].map(|change| {
                    let mut q = q.clone();
                    q[mode] += change;
                    polynomial.evaluate(&q, &mut [0.0; dense::length(MODES)]).1
                });
                let miss =
                    |other: usize| (more[other] - less[other]) / 2e-6 - stiffness[dense::place(mode, other)];
                assert!(
                    (0..modes)
                        .all(|other| miss(other).abs() < 1e-5 * stiffness[dense::place(mode, mode)].abs())
                );
            }
        }
    }
}

#[test]
fn cloud_has_the_mass_momentum_and_energy_of_the_mesh_in_any_turned_and_bent_motion() {
    let asset = bar(ElementKind::Tet, false);
    let (own, full, mut random) =
        (asset.reduced_model().unwrap(), asset.model(), fastrand::Rng::with_seed(5));
    let mut matrix = || crate::math::Matrix::from_fn(|_, _| random.f64() - 0.5);
    let (turn, bend, basis, cloud) = (matrix(), matrix(), own.reduced.basis(), &own.reduced.cloud);
    let on_mesh =
        Field::from_fn(full.node_count(), |node| turn * full.rest[node] + bend * basis.get(node, 4));
    let on_cloud = Field::from_fn(cloud.rest.len(), |point| {
        turn * cloud.rest[point] + bend * cloud.shapes[4].get(point)
    });
    assert!((own.model.mean_square(&on_cloud) / full.mean_square(&on_mesh) - 1.0).abs() < 1e-5);
    assert!((own.model.mean(&on_cloud) - full.mean(&on_mesh)).norm() < 1e-6);
    let back = cloud.on_nodes((&full.rest, basis), |point| on_cloud.get(point));
    assert!((0..full.node_count()).all(|node| (back.get(node) - on_mesh.get(node)).norm() < 1e-3));
}
