//! What the engines simulate, in terms that belong to none of their solvers.

use nalgebra::{Matrix3, Vector3};
use sinew::{Asset, AssetDesc, ElementKind, Form, Material, SurfaceMesh, VolumeMesh};

use crate::Result;

const GRAVITY: [f64; 3] = [0.0, -9.81, 0.0];
const STEP: f64 = 1.0 / 60.0;

/// Equal corotated bodies of tets, or a sheet, released from their rest shape under gravity.
pub struct Scene {
    pub name: String,
    pub mesh: VolumeMesh,
    pub material: Material,
    /// Where each body has the mesh's origin at the start, in m.
    pub places: Vec<[f64; 3]>,
    /// Coulomb's coefficient of the bodies and of the ground at y = 0. With `None` there is no ground, and
    /// nothing touches.
    pub friction: Option<f64>,
    /// The nodes that stay where they start.
    pub pins: Vec<u32>,
    /// The nodes whose mean height is compared with the truth, if the scene has one.
    pub tip: Vec<u32>,
    /// In m/s².
    pub gravity: [f64; 3],
    /// The length of a frame, in s.
    pub step: f64,
    pub frames: usize,
    pub sheet: Option<Sheet>,
}

/// A square metre of cloth, with a sphere about the origin in place of the ground.
#[derive(Clone, Copy)]
pub struct Sheet {
    /// Along each side.
    pub cells: u32,
    /// In m.
    pub sphere_radius: f64,
    /// Of all motion, in 1/s.
    pub damping: f64,
}

impl Scene {
    /// A cantilever of 1 × 0.2 × 0.2 m, fixed at x = 0, with Young's modulus `young` in Pa.
    pub fn beam(young: f64) -> Result<Self> {
        let mesh = VolumeMesh::cuboid([1.0, 0.2, 0.2], [30, 6, 6], ElementKind::Tet)?;
        Ok(Self {
            name: format!("Beam, E = {young:e} Pa"),
            material: Material::new(young, 0.3, 1000.0)?,
            places: vec![[0.0; 3]],
            friction: None,
            pins: nodes_at_x(&mesh, 0.0),
            tip: nodes_at_x(&mesh, 1.0),
            mesh,
            gravity: GRAVITY,
            step: STEP,
            frames: 120,
            sheet: None,
        })
    }

    /// A cube of 1 m at 1e6 Pa that falls 5 m to the ground.
    pub fn drop() -> Result<Self> {
        let mesh = VolumeMesh::cuboid([1.0; 3], [12; 3], ElementKind::Tet)?;
        Self::over_ground("Drop", mesh, 1e6, vec![[0.0, 5.0, 0.0]], 240)
    }

    /// 4 × 4 × 4 cubes of 0.3 m at 1e5 Pa, with gaps of 0.1 m. Odd layers are shifted by 0.1 m along x and z.
    pub fn pile() -> Result<Self> {
        let mesh = VolumeMesh::cuboid([0.3; 3], [4; 3], ElementKind::Tet)?;
        let places = (0..64).map(|index| {
            let [i, j, k] = [index / 16, index / 4 % 4, index % 4].map(f64::from);
            let shift = 0.1 * (j % 2.0);
            [0.4 * i + shift, 0.1 + 0.4 * j, 0.4 * k + shift]
        });
        Self::over_ground("Pile of 64 cubes", mesh, 1e5, places.collect(), 300)
    }

    /// Cloth of 200 g/m² that falls 5 cm on to a sphere.
    pub fn drape(cells: u32) -> Result<Self> {
        let (mut material, mut desc) = (Material::new(1e7, 0.3, 400.0)?, AssetDesc::default());
        material.thickness = 0.0005;
        (desc.form, desc.materials) = (Form::Sheet, vec![material]);
        let mesh = Asset::new(SurfaceMesh::rectangle([1.0; 2], [cells; 2])?, &desc)?.mesh().clone();
        let sheet = Some(Sheet { cells, sphere_radius: 0.25, damping: 1.0 });
        Ok(Self {
            material,
            sheet,
            ..Self::over_ground("Drape", mesh, material.young, vec![[-0.5, 0.3, -0.5]], 180)?
        })
    }

    fn over_ground(
        name: &str,
        mesh: VolumeMesh,
        young: f64,
        places: Vec<[f64; 3]>,
        frames: usize,
    ) -> Result<Self> {
        Ok(Self {
            name: format!("{name}, E = {young:e} Pa"),
            mesh,
            material: Material::new(young, 0.3, 1000.0)?,
            places,
            friction: Some(0.5),
            pins: Vec::new(),
            tip: Vec::new(),
            gravity: GRAVITY,
            step: STEP,
            frames,
            sheet: None,
        })
    }

    /// Of all bodies together.
    pub fn element_count(&self) -> usize {
        self.places.len() * self.mesh.element_regions().len()
    }

    /// Each node's mass in kg: a quarter of that of every tet that it belongs to.
    pub fn lumped_masses(&self) -> Vec<f64> {
        let mut masses = vec![0.0; self.mesh.nodes().len()];
        for tet in self.mesh.tets() {
            let mass = self.material.density * self.rest_edges(tet).determinant() / 6.0;
            for &node in tet {
                masses[node as usize] += mass / 4.0;
            }
        }
        masses
    }

    /// The edges from a tet's first corner at rest, as columns.
    pub fn rest_edges(&self, tet: &[u32; 4]) -> Matrix3<f64> {
        let [origin, others @ ..] = tet.map(|node| Vector3::from(self.mesh.nodes()[node as usize]));
        Matrix3::from_columns(&others.map(|corner| corner - origin))
    }

    /// The tip's mean displacement along y, in m, when the nodes are at `positions`.
    pub fn tip_displacement(&self, positions: &[[f64; 3]]) -> f64 {
        let rise = |&node: &u32| positions[node as usize][1] - self.mesh.nodes()[node as usize][1];
        self.tip.iter().map(rise).sum::<f64>() / self.tip.len() as f64
    }
}

fn nodes_at_x(mesh: &VolumeMesh, x: f64) -> Vec<u32> {
    (0..).zip(mesh.nodes()).filter(|(_, node)| (node[0] - x).abs() < 1e-9).map(|(index, _)| index).collect()
}
