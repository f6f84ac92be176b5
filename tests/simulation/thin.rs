//! Sheets and ropes to test with, and ways to measure them.

use sinew::{Asset, AssetDesc, BodyId, Form, Material, SurfaceMesh};

use crate::scene::*;
use crate::stage::Stage;

pub fn fabric(young: f64, thickness: f64, change: impl FnOnce(&mut Material)) -> Material {
    let mut own = material(young, 0.0);
    own.thickness = thickness;
    change(&mut own);
    own
}

/// 200 g/m².
pub fn cotton() -> Material {
    fabric(1e7, 0.0005, |own| (own.poisson, own.density) = (0.3, 400.0))
}

pub fn shell(surface: SurfaceMesh, material: Material) -> Asset {
    Asset::new(
        surface,
        &with(|desc: &mut AssetDesc| (desc.form, desc.materials) = (Form::Sheet, vec![material])),
    )
    .unwrap()
}

pub fn sheet(size: [f64; 2], cells: [u32; 2], material: Material) -> Asset {
    shell(SurfaceMesh::rectangle(size, cells).unwrap(), material)
}

/// A cube's surface, blown up to a sphere about the origin.
pub fn ball(radius: f64, cells: u32) -> SurfaceMesh {
    let cube = box_surface([-1.0; 3], [2.0; 3], [cells; 3]);
    let round = |point: &[f64; 3]| {
        (Vector::from(*point)
            .map(|it| (it * std::f64::consts::FRAC_PI_4).tan())
            .try_normalize(0.0)
            .unwrap_or_default()
            * radius)
            .into()
    };
    SurfaceMesh::new(cube.positions().iter().map(round).collect(), cube.triangles().to_vec()).unwrap()
}

pub fn nodes_where(asset: &Asset, is_chosen: impl Fn([f64; 3]) -> bool) -> Vec<u32> {
    (0..).zip(asset.mesh().nodes()).filter(|&(_, &node)| is_chosen(node)).map(|(index, _)| index).collect()
}

pub fn scaled(asset: &Asset, scale: [f64; 3]) -> Vec<[f64; 3]> {
    asset.mesh().nodes().iter().map(|node| [0, 1, 2].map(|axis| node[axis] * scale[axis])).collect()
}

impl Stage {
    /// The mean position of some nodes.
    pub fn mean(&self, body: BodyId, nodes: &[u32]) -> Vector {
        let positions = self.positions(body);
        nodes.iter().map(|&node| positions[node as usize]).sum::<Vector>() / nodes.len() as f64
    }

    pub fn top_speed(&self, body: BodyId) -> f64 {
        self.world.velocities(body).unwrap().map(|velocity| Vector::from(velocity).norm()).fold(0.0, f64::max)
    }

    /// The most that an edge of a sheet has grown, as a share of its length.
    pub fn stretch(&self, body: BodyId) -> f64 {
        let (mesh, now) = (self.world.asset(body).unwrap().mesh(), self.positions(body));
        let edges = mesh
            .triangles()
            .iter()
            .flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]].map(|edge| edge.map(|node| node as usize)));
        edges
            .map(|[a, b]| {
                (now[a] - now[b]).norm()
                    / (Vector::from(mesh.nodes()[a]) - Vector::from(mesh.nodes()[b])).norm()
                    - 1.0
            })
            .fold(0.0, f64::max)
    }

    /// How many edges of one sheet pass through triangles of another, or of itself.
    pub fn crossings(&self, [first, second]: [BodyId; 2]) -> usize {
        let [(edges, own), (faces, other)] = [first, second]
            .map(|body| (self.world.asset(body).unwrap().mesh().triangles(), self.positions(body)));
        let edges = edges.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let crosses = |edge: [u32; 2], face: &[u32; 3]| {
            let ([p, q], [a, b, c]) =
                (edge.map(|node| own[node as usize]), face.map(|node| other[node as usize]));
            let turn =
                |a: Vector, b: Vector, c: Vector, d: Vector| (b - a).cross(&(c - a)).dot(&(d - a)) > 0.0;
            (p - a).amax() < 0.2
                && (first != second || !edge.iter().any(|node| face.contains(node)))
                && turn(a, b, c, p) != turn(a, b, c, q)
                && [turn(p, q, b, c), turn(p, q, c, a)] == [turn(p, q, a, b); 2]
        };
        edges.filter(|&edge| faces.iter().any(|face| crosses(edge, face))).count()
    }
}
