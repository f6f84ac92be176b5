use std::f64::consts::{PI, TAU};

use approx::assert_relative_eq;

use super::*;
use crate::linalg::Sets;
use crate::math::{Rotation, Vector};
use crate::mesh::ElementKind;

type Triangles = Vec<[Vector; 3]>;

fn block(low: [f64; 3], size: [f64; 3]) -> Triangles {
    let solid = VolumeMesh::cuboid(size, [1; 3], ElementKind::Hex).unwrap();
    solid
        .boundary_triangles()
        .iter()
        .map(|triangle| solid.corners(triangle).map(|corner| corner + Vector::from(low)))
        .collect()
}

/// Rings of quads from the north pole to the south.
fn sphere(radius: f64) -> Triangles {
    let point = |ring: i32, sector: i32| {
        let (down, round) = (PI * f64::from(ring) / 40.0, TAU * f64::from(sector % 80) / 80.0);
        Vector::new(down.sin() * round.cos(), down.sin() * round.sin(), down.cos()) * radius
    };
    let quad = |(i, j)| {
        [
            [point(i, j), point(i + 1, j), point(i + 1, j + 1)],
            [point(i, j), point(i + 1, j + 1), point(i, j + 1)],
        ]
    };
    (0..40).flat_map(|ring| (0..80).map(move |sector| (ring, sector))).flat_map(quad).collect()
}

fn tilted(triangles: Triangles) -> Triangles {
    triangles
        .into_iter()
        .map(|corners| corners.map(|corner| Rotation::new(Vector::new(0.3, 0.5, 0.7)) * corner))
        .collect()
}

fn inside_out(triangles: Triangles) -> Triangles {
    triangles.into_iter().map(|[a, b, c]| [a, c, b]).collect()
}

/// Voxelises, and checks that every vertex is in or beside the cell that it was given.
fn cells(triangles: &Triangles, voxels: u32) -> VolumeMesh {
    let positions: Vec<[f64; 3]> = triangles.as_flattened().iter().map(|&corner| corner.into()).collect();
    let indices =
        (0..triangles.len() as u32).map(|triangle| [0, 1, 2].map(|corner| 3 * triangle + corner)).collect();
    let (mesh, homes) = voxelize(&SurfaceMesh::new(positions, indices).unwrap(), voxels).unwrap();
    assert!(homes.iter().any(Option::is_some));
    for (point, home) in
        triangles.as_flattened().iter().zip(homes).filter_map(|(point, home)| Some((point, home?)))
    {
        let corners = mesh.corners(&mesh.hexes()[home as usize]);
        assert!((point - (corners[0] + corners[6]) / 2.0).amax() <= 0.601 * (corners[6].x - corners[0].x));
    }
    mesh
}

fn parts(mesh: &VolumeMesh) -> usize {
    let mut sets = Sets::new(mesh.nodes().len());
    mesh.hexes().iter().for_each(|hex| hex.iter().for_each(|&node| sets.join(hex[0], node)));
    (0..mesh.nodes().len() as u32).filter(|&node| sets.find(node) == node).count()
}

#[test]
fn box_on_the_grid_gets_exactly_its_cells() {
    let mesh = cells(&block([1.0, 2.0, 3.0], [1.0, 0.5, 0.25]), 8);
    assert_eq!((mesh.hexes().len(), mesh.nodes().len()), (8 * 4 * 2, 9 * 5 * 3));
    assert_relative_eq!(mesh.volume(), 0.125, max_relative = 1e-5);
}

#[test]
fn faces_on_the_planes_of_the_grid_get_no_empty_cells() {
    for corner in [[0.0, 1.0, 0.0], [1.0, 1.0, 0.0]] {
        let mesh = cells(&[block([0.0; 3], [2.0, 1.0, 1.0]), block(corner, [1.0; 3])].concat(), 4);
        assert_eq!((mesh.hexes().len(), parts(&mesh)), (24, 1));
    }
}

#[test]
fn slab_of_any_thickness_keeps_its_volume() {
    for thickness in [0.003, 0.03, 0.11, 0.16, 0.37] {
        assert_relative_eq!(
            cells(&block([0.0; 3], [1.0, thickness, 1.0]), 10).volume(),
            thickness,
            max_relative = 0.02
        );
    }
}

#[test]
fn sphere_keeps_its_volume_at_any_resolution() {
    for voxels in [2, 5, 16] {
        let mesh = cells(&tilted(sphere(1.0)), voxels);
        assert_relative_eq!(mesh.volume(), 4.0 / 3.0 * PI, max_relative = 0.003 + 0.05 / f64::from(voxels));
        assert_eq!(parts(&mesh), 1);
    }
}

#[test]
fn holes_and_bad_winding_and_repeats_leave_the_sphere_solid() {
    let mut random = fastrand::Rng::with_seed(4);
    let shuffled =
        sphere(1.0).into_iter().map(|[a, b, c]| if random.bool() { [a, b, c] } else { [a, c, b] }).collect();
    let riddled = sphere(1.0).into_iter().filter(|_| random.u8(..10) > 0).collect();
    let loose = sphere(1.0)
        .into_iter()
        .map(|[a, b, c]| [a, b, c].map(|corner| corner.lerp(&((a + b + c) / 3.0), 0.01)))
        .collect();
    let topless = sphere(1.0)[800..].to_vec();
    let (twice, two_sided) =
        ([sphere(1.0), sphere(1.0)].concat(), [sphere(1.0), inside_out(sphere(1.0))].concat());
    for (index, triangles) in
        [inside_out(sphere(1.0)), shuffled, riddled, loose, topless, twice, two_sided].iter().enumerate()
    {
        let mesh = cells(triangles, 10);
        assert!((mesh.volume() / (4.0 / 3.0 * PI) - 1.0).abs() < 0.03, "case {index}: {}", mesh.volume());
        assert_eq!(parts(&mesh), 1, "case {index}");
    }
}

#[test]
fn overlapping_parts_count_once_and_a_cavity_is_empty() {
    let overlapping = cells(&tilted([block([0.0; 3], [1.0; 3]), block([0.5; 3], [1.0; 3])].concat()), 12);
    assert_relative_eq!(overlapping.volume(), 2.0 - 0.125, max_relative = 0.01);
    let hollow = cells(&[sphere(1.0), inside_out(sphere(0.98))].concat(), 12);
    assert_relative_eq!(hollow.volume(), 4.0 / 3.0 * PI * (1.0 - 0.98f64.powi(3)), max_relative = 0.03);
    assert_eq!((parts(&overlapping), parts(&hollow)), (1, 1));
}

#[test]
fn parts_with_any_gap_stay_apart_and_parts_that_touch_do_not() {
    for (gap, expected) in [(0.1, 2), (0.001, 2), (0.0, 1), (-0.01, 1)] {
        let pair = [block([0.0; 3], [0.4, 1.0, 1.0]), block([0.4 + gap, 0.1, 0.0], [0.5, 0.8, 1.0])].concat();
        for voxels in [1, 3, 8] {
            assert_eq!(
                [&pair, &tilted(pair.clone())].map(|pair| parts(&cells(pair, voxels))),
                [expected; 2],
                "{gap}, {voxels}"
            );
        }
    }
}

#[test]
fn flat_sheet_gets_one_layer_of_full_cells() {
    let corner = |x, z| Vector::new(x, 5.0, z);
    let sheet = vec![
        [corner(0.0, 0.0), corner(1.0, 0.0), corner(1.0, 0.5)],
        [corner(0.0, 0.0), corner(1.0, 0.5), corner(0.0, 0.5)],
    ];
    let mesh = cells(&sheet, 10);
    assert_eq!((mesh.hexes().len(), mesh.nodes().len()), (50, 11 * 6 * 2));
    assert_relative_eq!(mesh.volume(), 0.5 * 0.1, max_relative = 1e-4);
    assert_eq!(parts(&cells(&tilted(sheet), 10)), 1);
}

#[test]
fn wire_thinner_than_the_samples_holds_its_ends_together() {
    let dumbbell = [
        block([0.0; 3], [1.0; 3]),
        block([0.9, 0.501, 0.501], [3.2, 0.002, 0.002]),
        block([4.0, 0.0, 0.0], [1.0; 3]),
    ];
    for triangles in [dumbbell.concat(), tilted(dumbbell.concat())] {
        assert_eq!(parts(&cells(&triangles, 12)), 1);
    }
}

#[test]
fn random_triangles_always_give_a_mesh() {
    let mut random = fastrand::Rng::with_seed(6);
    for count in 1..40 {
        // Whole numbers put many corners and edges exactly on the grid.
        let mut corner = || Vector::from_fn(|_, _| f64::from(random.u8(..5)));
        let triangles =
            (0..count).map(|_| [corner(), corner(), corner()]).filter(|[a, b, c]| a != b && b != c && c != a);
        assert!(cells(&triangles.collect(), 4).volume() > 0.0);
    }
}

#[test]
fn voxel_counts_outside_the_limit_are_refused() {
    let surface =
        SurfaceMesh::new(vec![[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]], vec![[0, 1, 2]]).unwrap();
    let kinds = [0, u32::MAX].map(|voxels| voxelize(&surface, voxels).unwrap_err().kind());
    assert_eq!(kinds, [ErrorKind::InvalidArgument, ErrorKind::LimitExceeded]);
}

#[test]
fn a_surface_that_grazes_the_corners_of_cells_leaves_no_hole_in_the_boundary() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/assets/creature.glb");
    let Ok(crate::Mesh::Surface(creature)) = crate::Mesh::read(path) else { panic!("it is a surface") };
    for mesh in [voxelize(&creature, 12).unwrap().0, cells(&tilted(sphere(1.0)), 9)] {
        let shared = |a: &[u32; 8], b: &[u32; 8]| a.iter().filter(|node| b.contains(node)).count();
        assert!(mesh.hexes().windows(2).all(|pair| shared(&pair[0], &pair[1]) < 7));
    }
}
