//! The outer triangles of all bodies and props, with what shading needs to know of the meshes beneath them.

use std::collections::{HashMap, HashSet};

use sinew::VolumeMesh;

use super::scenery::Prop;
use crate::geometry::Vector;
use crate::scene::Mesh;
use crate::shell::Shell;

/// Faces at rest whose normals differ by more than this meet in a hard edge. It is the cosine of 40°.
const CREASE_COSINE: f64 = 0.766;

#[derive(Default)]
pub struct Surface {
    /// One for each body or piece. Their vertices are numbered in this order, and the props' after them.
    pub shells: Vec<Shell>,
    pub vertex_count: usize,
    /// For each vertex of a skin, the index of its normal.
    pub skin_normals: Vec<usize>,
    pub triangles: Vec<Triangle>,
    pub normal_count: usize,
}

pub struct Triangle {
    pub vertices: [usize; 3],
    /// A vertex on a hard edge has one normal for each side.
    pub normals: [usize; 3],
    /// Whether the side across from each corner is an element's edge, and not a diagonal of a hex's face.
    pub outlined: [bool; 3],
    pub owner: Owner,
}

#[derive(Clone, Copy)]
pub enum Owner {
    Body(u32),
    Prop { can_move: bool, is_vast: bool },
}

/// For each vertex, its normals so far: the facing of the first face to use each, and its index.
type Sides = HashMap<usize, Vec<(Vector, usize)>>;

impl Triangle {
    pub fn is_vast(&self) -> bool {
        matches!(self.owner, Owner::Prop { is_vast: true, .. })
    }
}

impl Surface {
    /// Each mesh comes with the index of its body.
    pub fn of<'a>(meshes: impl Iterator<Item = (usize, &'a Mesh)>) -> Self {
        let mut surface = Self::default();
        meshes.for_each(|(body, mesh)| surface.add_body(Shell::of(mesh), mesh, body));
        surface
    }

    pub fn add_body(&mut self, shell: Shell, mesh: &Mesh, body: usize) {
        let owner = Owner::Body(body as u32);
        match &shell.points {
            Some(points) => self.add_boundary(&shell.triangles, points, mesh, owner),
            None => self.add_skin(&shell, owner),
        }
        self.vertex_count += shell.vertex_count;
        self.shells.push(shell);
    }

    pub fn add_prop(&mut self, prop: &Prop) {
        let (owner, mut sides) =
            (Owner::Prop { can_move: prop.can_move, is_vast: prop.is_vast }, Sides::new());
        for corners in &prop.shape.triangles {
            let at_rest = corners.map(|vertex| prop.shape.vertices[vertex as usize]);
            self.add_face(*corners, at_rest, [false; 3], owner, &mut sides);
        }
        self.vertex_count += prop.shape.vertices.len();
    }

    /// The normals that [`Triangle::normals`] index, of unit length. Those of a boundary are weighted by area.
    pub fn normals(&self, vertices: &[Vector], skin_normals: &[Vector]) -> Vec<Vector> {
        let mut normals = vec![Vector::zeros(); self.normal_count];
        for triangle in &self.triangles {
            let normal = area_normal(triangle.vertices.map(|vertex| vertices[vertex]));
            triangle.normals.iter().for_each(|&index| normals[index] += normal);
        }
        self.skin_normals.iter().zip(skin_normals).for_each(|(&index, &normal)| normals[index] = normal);
        normals.iter().map(|normal| normal.try_normalize(0.0).unwrap_or_default()).collect()
    }

    fn add_skin(&mut self, shell: &Shell, owner: Owner) {
        let (first_vertex, first_normal) = (self.vertex_count, self.normal_count);
        self.triangles.extend(shell.triangles.iter().map(|corners| Triangle {
            vertices: corners.map(|vertex| first_vertex + vertex as usize),
            normals: corners.map(|vertex| first_normal + vertex as usize),
            outlined: [false; 3],
            owner,
        }));
        self.normal_count += shell.vertex_count;
        self.skin_normals.extend(first_normal..self.normal_count);
    }

    fn add_boundary(&mut self, triangles: &[[u32; 3]], points: &[usize], mesh: &Mesh, owner: Owner) {
        let diagonals = hex_diagonals(mesh.cells());
        let mut sides = Sides::new();
        for corners in triangles {
            let nodes = corners.map(|vertex| mesh.used_nodes[points[vertex as usize]]);
            let outlined =
                [(1, 2), (2, 0), (0, 1)].map(|(a, b)| !diagonals.contains(&pair(nodes[a], nodes[b])));
            self.add_face(*corners, nodes.map(|node| mesh.rest_position(node)), outlined, owner, &mut sides);
        }
    }

    /// Shares a normal with each neighbour that it does not meet in a hard edge.
    fn add_face(
        &mut self,
        corners: [u32; 3],
        at_rest: [Vector; 3],
        outlined: [bool; 3],
        owner: Owner,
        sides: &mut Sides,
    ) {
        let facing = area_normal(at_rest).normalize();
        let vertices = corners.map(|vertex| self.vertex_count + vertex as usize);
        let normals = vertices.map(|vertex| {
            let sides = sides.entry(vertex).or_default();
            let smooth = sides.iter().find(|side| side.0.dot(&facing) > CREASE_COSINE).map(|side| side.1);
            smooth.unwrap_or_else(|| {
                sides.push((facing, self.normal_count));
                self.normal_count += 1;
                self.normal_count - 1
            })
        });
        self.triangles.push(Triangle { vertices, normals, outlined, owner });
    }
}

fn hex_diagonals(mesh: &VolumeMesh) -> HashSet<(u32, u32)> {
    // The corners of a hex make two tets, whose twelve edges are the diagonals of its faces.
    const INSCRIBED: [[usize; 4]; 2] = [[0, 2, 5, 7], [1, 3, 4, 6]];
    let tets = mesh.hexes().iter().flat_map(|hex| INSCRIBED.map(|tet| tet.map(|corner| hex[corner])));
    tets.flat_map(|[a, b, c, d]| [pair(a, b), pair(a, c), pair(a, d), pair(b, c), pair(b, d), pair(c, d)])
        .collect()
}

fn pair(a: u32, b: u32) -> (u32, u32) {
    (a.min(b), a.max(b))
}

fn area_normal([a, b, c]: [Vector; 3]) -> Vector {
    (b - a).cross(&(c - a))
}

#[cfg(test)]
mod tests {
    use sinew::{Asset, AssetDesc, ElementKind, Material};

    use super::*;

    #[test]
    fn box_keeps_its_hard_edges_and_hides_its_hexes_diagonals() {
        let mut desc = AssetDesc::default();
        desc.materials.push(Material::default());
        let cells = VolumeMesh::cuboid([1.0; 3], [2; 3], ElementKind::Hex).unwrap();
        let mesh = Mesh::new(Asset::new(cells, &desc).unwrap());
        let surface = Surface::of([(0, &mesh)].into_iter());
        let vertices: Vec<_> = surface.shells[0]
            .points
            .iter()
            .flatten()
            .map(|&point| mesh.rest_position(point as u32))
            .collect();
        let normals = surface.normals(&vertices, &[]);
        assert_eq!((vertices.len(), normals.len()), (27 - 1, 6 * 9));
        assert!(normals.iter().all(|normal| normal.amax() == 1.0));
        assert!(surface.triangles.iter().all(|face| face.outlined.iter().filter(|&&side| side).count() == 2));
    }
}
