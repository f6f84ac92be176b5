use approx::assert_relative_eq;

use super::*;
use crate::linalg::{Analysis, EdgeMatrix, Edges, Pattern};
use crate::material::tests::samples;
use crate::math::{Matrix, Rotation, Vector, on_every_instruction_set};
use crate::mesh::{ElementKind, VolumeMesh};

fn noise(random: &mut fastrand::Rng, size: f64) -> Vector {
    Vector::from_fn(|_, _| size * (2.0 * random.f64() - 1.0))
}

/// Unit cubes of tets, of cubic hexes, of bricks, and of warped hexes mixed with tets.
fn meshes() -> [VolumeMesh; 4] {
    let cuboid = |cells, kind| VolumeMesh::cuboid([1.0; 3], cells, kind).unwrap();
    let (tets, hexes) = (cuboid([3; 3], ElementKind::Tet), cuboid([3; 3], ElementKind::Hex));
    let mut random = fastrand::Rng::with_seed(5);
    let warped = hexes.nodes().iter().map(|&node| (Vector::from(node) + noise(&mut random, 0.06)).into());
    let mixed =
        VolumeMesh::new(warped.collect(), tets.tets()[..54].to_vec(), hexes.hexes()[9..].to_vec()).unwrap();
    [tets, hexes, cuboid([2, 3, 5], ElementKind::Hex), mixed]
}

/// A body's elements, with what they remember.
struct Solid {
    rest: RestElements,
    elements: Elements,
    memory: Memory,
    rotations: Rotations,
    dilation: Dilation,
    history: History,
}

impl Solid {
    fn new(mesh: &VolumeMesh, material: Material, formulation: &Formulation) -> Self {
        let rest = RestElements::new(mesh, &[material], formulation);
        let (elements, mut memory) = (Elements::new(&rest, mesh.element_regions()), Memory::default());
        elements.make_room(&mut memory, true);
        let mut history = History::default();
        history.fit(&elements);
        Self { history, rotations: elements.unturned(), rest, elements, memory, dilation: Dilation::Trace }
    }

    fn plain(mesh: &VolumeMesh) -> Self {
        Self::new(mesh, Material::default(), &Formulation::default())
    }

    /// Every material on plain elements, and two on each other kind.
    fn all(mesh: &VolumeMesh) -> impl Iterator<Item = Self> {
        let other = Formulation { gauss_points: true, nodal_volume: true, ..Formulation::default() };
        let rubber = Material { model: MaterialModel::NeoHookean, ..Material::default() };
        let on_plain =
            samples().into_iter().map(|material| Self::new(mesh, material, &Formulation::default()));
        on_plain
            .chain([Material::default(), rubber].map(|material| Self::new(mesh, material, &other)))
            .chain([Self { dilation: Dilation::Determinant, ..Self::plain(mesh) }])
    }

    fn evaluate(&mut self, displacement: &Field) -> (f64, Field) {
        let (settings, mut gradient) = (settings(self.dilation, &self.history), displacement.clone());
        let response = self.elements.evaluate(
            &settings,
            (&mut self.memory, &mut self.rotations),
            displacement,
            &mut gradient,
        );
        (response.energy, gradient)
    }

    /// A step of `way` ahead of `displacement`, and behind it.
    fn around(&mut self, displacement: &Field, way: &Field) -> [(f64, Field); 2] {
        [1.0, -1.0].map(|sign| {
            let mut moved = displacement.clone();
            moved.add_scaled(sign, way);
            self.evaluate(&moved)
        })
    }

    /// The assembled Hessian times `way`, and the same by finite differences.
    fn curvatures(&mut self, displacement: &Field, way: &Field) -> [Field; 2] {
        let [(_, mut change), (_, behind)] = self.around(displacement, way);
        change.blend(0.5, -0.5, &behind);
        self.evaluate(displacement);
        let (stencils, mut matrix) = (Stencils::new(&self.rest), EdgeMatrix::default());
        let edges = Edges::new(self.rest.node_count, || corner_pairs(&stencils));
        matrix.make_room(&edges);
        self.elements.assemble(
            (&stencils, &edges),
            &settings(self.dilation, &self.history),
            (&self.memory, &self.rotations),
            displacement,
            &mut matrix,
        );
        let mut product = Field::zeros(self.rest.node_count);
        matrix.multiply(&edges, way, &mut product);
        self.elements.multiply_averaged(&mut self.memory, way, &mut product);
        [product, change]
    }
}

fn settings(dilation: Dilation, history: &History) -> Settings<'_> {
    Settings {
        rotation: RotationMethod::Svd,
        dilation,
        activation: &[0.5],
        history,
        step: 0.01,
        softening: 1.0,
        striding: None,
        gas: None,
    }
}

fn affine(mesh: &VolumeMesh, f: Matrix) -> Field {
    Field::from_fn(mesh.nodes().len(), |node| (f - Matrix::identity()) * Vector::from(mesh.nodes()[node]))
}

fn turn() -> Matrix {
    Rotation::new(Vector::new(1.0, -2.0, 0.5)).to_rotation_matrix().into_inner()
}

#[test]
fn turned_uniaxial_stretch_stores_the_energy_of_hookes_law() {
    let (strain, Material { young, poisson, .. }) = (0.1, Material::default());
    let stretch = Matrix::from_diagonal(&(Vector::new(1.0, -poisson, -poisson) * strain).add_scalar(1.0));
    on_every_instruction_set(|| {
        for mesh in meshes() {
            let (energy, _) = Solid::plain(&mesh).evaluate(&affine(&mesh, turn() * stretch));
            assert_relative_eq!(energy, young * strain * strain / 2.0 * mesh.volume(), max_relative = 1e-4);
        }
    });
}

#[test]
fn gradient_matches_finite_differences_with_and_without_damping() {
    let mut random = fastrand::Rng::with_seed(7);
    for (mesh, weight) in meshes().iter().flat_map(|mesh| [(mesh, 0.0), (mesh, 2.0)]) {
        for mut solid in Solid::all(mesh) {
            let mut bumps = |size| Field::from_fn(mesh.nodes().len(), |_| noise(&mut random, size));
            solid.memory.viscosity.prepare(&solid.elements, weight, 1.0 / 3.0, &bumps(0.03), &bumps(0.03));
            let mut displacement = affine(mesh, turn());
            displacement.add_scaled(1.0, &bumps(0.05));
            let (energy, gradient) = solid.evaluate(&displacement);
            for direction in [(); 4].map(|()| bumps(1e-3)) {
                let [(ahead, _), (behind, _)] = solid.around(&displacement, &direction);
                let scale = (gradient.dot(&gradient) * direction.dot(&direction)).sqrt();
                let error = (ahead - behind) / 2.0 - gradient.dot(&direction);
                assert!(
                    error.abs() < 2e-4 * scale,
                    "{error} of {scale} at {energy}: {:?}",
                    solid.rest.materials
                );
            }
        }
    }
}

/// In mild tension no eigenvalue is negative, so none is dropped.
#[test]
fn hessian_matches_finite_differences_in_tension() {
    let mut random = fastrand::Rng::with_seed(8);
    let stretch = Matrix::from_diagonal(&Vector::new(1.08, 1.03, 1.02));
    for mesh in meshes() {
        for mut solid in Solid::all(&mesh) {
            let is_linear = solid.rest.materials[0].model == MaterialModel::Linear;
            let displacement = affine(&mesh, if is_linear { stretch } else { turn() * stretch });
            let way = Field::from_fn(mesh.nodes().len(), |_| noise(&mut random, 5e-4));
            let [mut error, expected] = solid.curvatures(&displacement, &way);
            error.add_scaled(-1.0, &expected);
            let share = (error.dot(&error) / expected.dot(&expected)).sqrt();
            assert!(share < 5e-3, "{share}: {:?}", solid.rest.materials);
        }
    }
}

#[test]
fn hessian_of_a_crushed_body_is_positive_and_no_less_than_the_true_one() {
    let (mut random, mesh) = (fastrand::Rng::with_seed(10), &meshes()[0]);
    for mut solid in Solid::all(mesh) {
        let displacement = Field::from_fn(mesh.nodes().len(), |_| noise(&mut random, 0.3));
        for way in [(); 4].map(|()| Field::from_fn(mesh.nodes().len(), |_| noise(&mut random, 2e-4))) {
            let [assembled, exact] = solid.curvatures(&displacement, &way).map(|product| product.dot(&way));
            assert!(
                assembled > exact.max(0.0) * 0.98,
                "{assembled} against {exact}: {:?}",
                solid.rest.materials
            );
        }
    }
}

#[test]
fn rest_stiffness_is_the_derivative_of_the_gradient() {
    let mut random = fastrand::Rng::with_seed(9);
    for mesh in meshes() {
        for mut solid in Solid::all(&mesh).filter(|solid| solid.rest.materials[0].fibre.young == 0.0) {
            let (rest, held) = (&solid.rest, mesh.nodes().len() as u32 / 3);
            let graph = rest.far_neighbours().unwrap_or_else(|| rest.neighbours());
            let pattern = Pattern::new(&graph, &(held..mesh.nodes().len() as u32).collect::<Vec<_>>(), None);
            let factor =
                Analysis::new(pattern).unwrap().factorize(|matrix| rest.add_stiffness(matrix)).unwrap();
            let tiny = Field::from_fn(mesh.nodes().len(), |node| {
                noise(&mut random, 1e-7) * f64::from(node as u32 >= held)
            });
            let (_, mut recovered) = solid.evaluate(&tiny);
            factor.solve(&mut recovered, &mut vec![Pack::default(); factor.scratch_length()]);
            recovered.add_scaled(-1.0, &tiny);
            assert!(recovered.dot(&recovered) < 1e-6 * tiny.dot(&tiny), "{:?}", solid.rest.materials);
        }
    }
}

/// Each has flowed a little before, and flows again.
#[test]
fn gradient_of_dented_cells_sheets_ropes_and_gas_matches_finite_differences() {
    let mut random = fastrand::Rng::with_seed(12);
    let clay = Material { yield_strain: Some(0.02), creep: 100.0, ..Material::default() };
    let cloth =
        Material { thickness: 0.2, weft: 0.3, shear: 0.1, strain_limit: Some(0.05), ..Material::default() };
    let cube = VolumeMesh::cuboid([1.0; 3], [3; 3], ElementKind::Hex).unwrap();
    let bag = VolumeMesh::of_triangles(cube.nodes().to_vec(), cube.boundary_triangles()).unwrap();
    let rope = VolumeMesh::rope(3.0, 10, 0.2).unwrap();
    let thin = [(bag.clone(), cloth), (bag, Material { thickness: 0.2, ..clay }), (rope, cloth)];
    for (mesh, material) in meshes().map(|mesh| (mesh, clay)).into_iter().chain(thin) {
        let mut bumps = |size| Field::from_fn(mesh.nodes().len(), |_| noise(&mut random, size));
        let Solid { elements, mut memory, mut rotations, mut history, .. } =
            Solid::new(&mesh, material, &Formulation::default());
        elements.finish_step(
            (RotationMethod::Svd, [1.0, 0.0, 0.01]),
            (&mut history, &rotations),
            &bumps(0.02),
        );
        memory.viscosity.prepare(&elements, 0.5, 1.0 / 3.0, &bumps(0.03), &bumps(0.03));
        let settings = Settings {
            gas: Some(Gas { pressure: 1e4, ambient: 1e5 }),
            ..settings(Dilation::Trace, &history)
        };
        let mut evaluate = |displacement: &Field| {
            let mut gradient = displacement.clone();
            (
                elements
                    .evaluate(&settings, (&mut memory, &mut rotations), displacement, &mut gradient)
                    .energy,
                gradient,
            )
        };
        let mut displacement = affine(&mesh, turn());
        displacement.add_scaled(1.0, &bumps(0.04));
        let gradient = evaluate(&displacement).1;
        for way in [(); 4].map(|()| bumps(1e-3)) {
            let [ahead, behind] = [1.0, -1.0].map(|sign| {
                let mut moved = displacement.clone();
                moved.add_scaled(sign, &way);
                evaluate(&moved).0
            });
            let share = ((ahead - behind) / 2.0 - gradient.dot(&way))
                / (gradient.dot(&gradient) * way.dot(&way)).sqrt();
            assert!(share.abs() < 5e-4, "{share}: {material:?}");
        }
    }
}

#[test]
fn rigid_turn_is_not_damped() {
    let mut random = fastrand::Rng::with_seed(11);
    for mesh in meshes() {
        let bent = Field::from_fn(mesh.nodes().len(), |_| noise(&mut random, 0.05));
        let mut turned = affine(&mesh, turn());
        (0..mesh.nodes().len()).for_each(|node| turned.add(node, turn() * bent.get(node)));
        let mut solid = Solid::plain(&mesh);
        let undamped = solid.evaluate(&bent).0;
        solid.memory.viscosity.prepare(&solid.elements, 10.0, 0.0, &bent, &bent);
        assert_relative_eq!(solid.evaluate(&turned).0, undamped, max_relative = 1e-4);
    }
}
