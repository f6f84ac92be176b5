//! A body's surface and the edges of its outer cells, as vertices and indices.

use std::rc::Rc;

use bytemuck::{Pod, Zeroable};
use sinew::SkinWeights;

use crate::geometry::Vector;
use crate::render::scenery::Prop;
use crate::render::surface::Surface;
use crate::scene::Mesh;
use crate::shell::Shell;
use crate::simulation::Piece;

#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Vertex {
    pub position: [f32; 3],
    pub normal: [f32; 3],
    pub value: f32,
}

pub struct Geometry {
    pub vertices: Vec<Vertex>,
    pub indices: Rc<[u32]>,
}

/// What is constant in the look of a mesh.
pub struct Figure {
    /// It keeps that mesh's address from being used again.
    _mesh: Rc<Mesh>,
    /// Its skin, or else the boundary of its cells.
    surface: Surface,
    /// Empty without a skin.
    skin_weights: Vec<SkinWeights>,
    indices: Rc<[u32]>,
    /// The boundary of its cells, and the ends of the cells' edges among the vertices of that.
    cage: Surface,
    edges: Rc<[u32]>,
}

impl Geometry {
    pub fn of_prop(prop: &Prop) -> Self {
        let mut surface = Surface::default();
        surface.add_prop(prop);
        Self { vertices: vertices(&surface, &prop.shape.vertices, &[], |_| 0.0), indices: indices(&surface) }
    }
}

impl Figure {
    pub fn of(mesh: &Rc<Mesh>) -> Self {
        let (surface, mut cage) = (Surface::of([(0, &**mesh)].into_iter()), Surface::default());
        cage.add_body(Shell::of_cells(mesh), mesh, 0);
        let sides = cage.triangles.iter().flat_map(|face| {
            let ends = |side: usize| [1, 2].map(|corner| face.vertices[(side + corner) % 3] as u32);
            (0..3).filter(|&side| face.outlined[side]).map(ends)
        });
        let mut edges: Vec<_> = sides.map(|[a, b]| [a.min(b), a.max(b)]).collect();
        edges.sort_unstable();
        edges.dedup();
        let (skin_weights, edges) = (mesh.asset.skin_weights().collect(), edges.as_flattened().into());
        Self { _mesh: mesh.clone(), indices: indices(&surface), surface, skin_weights, cage, edges }
    }

    /// `values` has one for each node.
    pub fn surface(&self, body: &Piece, origin: Vector, values: Option<&[f32]>) -> Geometry {
        let shell = &self.surface.shells[0];
        let value = |vertex: usize| match (values, &shell.points) {
            (None, _) => 0.0,
            (Some(values), Some(points)) => values[body.mesh.used_nodes[points[vertex]] as usize],
            (Some(values), None) => {
                let SkinWeights { nodes, weights } = self.skin_weights[vertex];
                nodes.iter().zip(weights).map(|(&node, weight)| values[node as usize] * weight).sum()
            }
        };
        let positions: Vec<_> = shell.positions(body).iter().map(|point| point - origin).collect();
        let normals: Vec<_> = body.skin_normals().collect();
        Geometry {
            vertices: vertices(&self.surface, &positions, &normals, value),
            indices: self.indices.clone(),
        }
    }

    pub fn cage(&self, body: &Piece, origin: Vector) -> Geometry {
        let points = self.cage.shells[0].positions(body).into_iter();
        let vertices =
            points.map(|point| Vertex { position: (point - origin).cast().into(), ..Vertex::default() });
        Geometry { vertices: vertices.collect(), indices: self.edges.clone() }
    }
}

/// One for each of the surface's normals, so that a hard edge has a vertex for each side.
fn vertices(
    surface: &Surface,
    positions: &[Vector],
    skin_normals: &[Vector],
    value: impl Fn(usize) -> f32,
) -> Vec<Vertex> {
    let mut places = vec![0; surface.normal_count];
    for face in &surface.triangles {
        (0..3).for_each(|corner| places[face.normals[corner]] = face.vertices[corner]);
    }
    let vertex = |(place, normal): (usize, Vector)| Vertex {
        position: positions[place].cast().into(),
        normal: normal.cast().into(),
        value: value(place),
    };
    places.into_iter().zip(surface.normals(positions, skin_normals)).map(vertex).collect()
}

fn indices(surface: &Surface) -> Rc<[u32]> {
    surface.triangles.iter().flat_map(|face| face.normals.map(|index| index as u32)).collect()
}
