//! One body in a world of its own, and ways to measure it.

use std::time::Instant;

use nalgebra::Matrix3;
use sinew::{
    Asset, AssetDesc, BodyDesc, BodyId, ElementKind, Material, Result, VolumeMesh, World, WorldDesc,
};

pub type Vector = nalgebra::Vector3<f64>;

pub const FRAME: f64 = 1.0 / 60.0;
pub const GRAVITY: [f64; 3] = [0.0, -9.81, 0.0];

/// A default, changed.
pub fn with<T: Default>(change: impl FnOnce(&mut T)) -> T {
    let mut value = T::default();
    change(&mut value);
    value
}

pub fn made_of(young: f64, poisson: f64) -> AssetDesc {
    with(|desc: &mut AssetDesc| {
        desc.materials = vec![with(|it: &mut Material| (it.young, it.poisson) = (young, poisson))]
    })
}

pub fn nodes_at_x(mesh: &VolumeMesh, x: f64) -> Vec<u32> {
    (0..).zip(mesh.nodes()).filter(|(_, node)| (node[0] - x).abs() < 1e-9).map(|(index, _)| index).collect()
}

pub fn rms_distance(a: &[Vector], b: &[Vector]) -> f64 {
    (a.iter().zip(b).map(|(a, b)| (a - b).norm_squared()).sum::<f64>() / a.len() as f64).sqrt()
}

pub struct Specimen {
    pub world: World,
    pub body: BodyId,
    pub asset: Asset,
}

impl Specimen {
    pub fn new(asset: &Asset, body: &BodyDesc, step: f64, gravity: [f64; 3]) -> Result<Self> {
        let mut world =
            World::new(&with(|it: &mut WorldDesc| (it.step, it.gravity, it.sleep) = (step, gravity, false)))?;
        Ok(Self { body: world.add_body(asset, body)?, world, asset: asset.clone() })
    }

    /// 1 × 0.2 × 0.2 m in 30 × 6 × 6 cells, pinned at x = 0.
    pub fn beam(
        kind: ElementKind,
        desc: &AssetDesc,
        step: f64,
        change: impl FnOnce(&mut BodyDesc),
    ) -> Result<Self> {
        let mesh = VolumeMesh::cuboid([1.0, 0.2, 0.2], [30, 6, 6], kind)?;
        let mut body = with(|body: &mut BodyDesc| body.pins = nodes_at_x(&mesh, 0.0));
        change(&mut body);
        Self::new(&Asset::new(mesh, desc)?, &body, step, GRAVITY)
    }

    /// Returns the time that it took, in ms.
    pub fn run(&mut self, steps: u32) -> f64 {
        let started = Instant::now();
        (0..steps).for_each(|_| self.world.step());
        started.elapsed().as_secs_f64() * 1e3
    }

    pub fn positions(&self) -> Vec<Vector> {
        self.world.positions(self.body).expect("the body is never removed").map(Vector::from).collect()
    }

    /// How far the nodes at x = 1 have dropped.
    pub fn sag(&self) -> f64 {
        let (mesh, positions) = (self.asset.mesh(), self.positions());
        let tip = nodes_at_x(mesh, 1.0);
        tip.iter().map(|&node| mesh.nodes()[node as usize][1] - positions[node as usize].y).sum::<f64>()
            / tip.len() as f64
    }

    /// The RMS distance from the rest shape, after the best rigid fit.
    pub fn shape_error(&self) -> f64 {
        let [rest, now] =
            [self.asset.mesh().nodes().iter().map(|&node| node.into()).collect(), self.positions()].map(
                |points: Vec<Vector>| {
                    let centre = points.iter().sum::<Vector>() / points.len() as f64;
                    points.iter().map(|point| point - centre).collect::<Vec<_>>()
                },
            );
        let svd = rest.iter().zip(&now).map(|(a, b)| b * a.transpose()).sum::<Matrix3<f64>>().svd(true, true);
        let (u, v_t) = svd.u.zip(svd.v_t).expect("both were asked for");
        let fit = u * Matrix3::from_diagonal(&Vector::new(1.0, 1.0, (u * v_t).determinant().signum())) * v_t;
        rms_distance(&rest.iter().map(|point| fit * point).collect::<Vec<_>>(), &now)
    }

    /// The lines of a box's grid in its layer `k`, seen along z.
    pub fn grid_lines(&self, [long, high, wide]: [u32; 3], k: u32) -> Vec<Vec<(f64, f64)>> {
        let positions = self.positions();
        let at = |i: u32, j: u32| {
            let point = positions[((i * (high + 1) + j) * (wide + 1) + k) as usize];
            (point.x, point.y)
        };
        let rows = (0..=high).map(|j| (0..=long).map(|i| at(i, j)).collect());
        rows.chain((0..=long).map(|i| (0..=high).map(|j| at(i, j)).collect())).collect()
    }
}
