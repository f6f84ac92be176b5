//! The skin of each piece: its share of the body's, and faces where the solid has been opened.

use std::collections::{HashMap, HashSet};

use nalgebra::{Vector2, Vector3, Vector4};

use super::clipping::{Rim, Vertex, conform, inside_parts};
use super::joints::Joint;
use super::numbering::Numbering;
use crate::asset::Asset;
use crate::collision::BoxTree;
use crate::error::Result;
use crate::math::Vector;
use crate::math::geometry::{area_vector, solid_angle};
use crate::mesh::{Aabb, SkinWeights, SurfaceMesh, facets, locate};
use crate::skin::Skin;

/// In node spacings: what counts as touching, and how far a corner on a crack looks towards its triangle for its side.
const TOLERANCE: f64 = 1e-6;
const NUDGE: f64 = 1e-3;

/// A skin with its weights, and for each of its outer triangles the one that it was part of.
type PieceSkin = ((SurfaceMesh, Vec<SkinWeights>), Vec<u32>);

#[derive(Clone, Default)]
struct Draft {
    vertices: Vec<Vertex>,
    weights: Vec<SkinWeights>,
    triangles: Vec<[u32; 3]>,
    sources: Vec<u32>,
}

/// A triangle of a facet that has opened. It faces away from the first of its elements.
struct Lip {
    corners: [Vector; 3],
    elements: Joint,
    rims: Vec<Rim>,
}

struct Splitter<'a> {
    asset: &'a Asset,
    skin: &'a Skin,
    numbering: &'a Numbering,
    drafts: Vec<Draft>,
    /// The new number of each vertex that no split node moves, once it has one.
    plain: Vec<Option<u32>>,
    /// Of the others, by vertex and element.
    copies: HashMap<[u32; 2], u32>,
    /// The element of the last triangle that was given one. A rope's caps go with the sides before them.
    last: u32,
}

pub fn split(asset: &Asset, skin: &Skin, numbering: &Numbering, opened: &[Joint]) -> Result<Vec<PieceSkin>> {
    let (drafts, plain) = (vec![Draft::default(); numbering.pieces.len()], vec![None; skin.vertex_count()]);
    let mut splitter = Splitter { asset, skin, numbering, drafts, plain, copies: HashMap::new(), last: 0 };
    let (surface, tolerance) = (&skin.surface, TOLERANCE * asset.model().spacing);
    let mut lips = if asset.mesh().is_thin() { Vec::new() } else { distinct_lips(asset, opened) };
    BoxTree::arrange(&mut lips, &|lip| lip.corners[0]);
    let mut tree = BoxTree::default();
    tree.refit(
        asset.model().centre,
        lips.iter().map(|lip| Aabb::around(lip.corners).grown(NUDGE * asset.model().spacing)),
    );
    let cone = |triangle| {
        area_vector(&surface.corners(triangle)).dot(&(surface.corners(triangle)[0] - asset.model().centre))
    };
    let winding =
        if lips.is_empty() { 1.0 } else { surface.triangles().iter().map(cone).sum::<f64>().signum() };
    let outer_count =
        if asset.source_nodes().is_empty() { usize::MAX } else { asset.source_triangles().len() };

    let mut near = Vec::new();
    for (index, triangle) in surface.triangles().iter().enumerate() {
        near.clear();
        if index < outer_count && !lips.is_empty() {
            tree.overlapping(&Aabb::around(surface.corners(triangle)), |lip| near.push(lip));
        }
        let source = (index < outer_count).then_some(index as u32);
        if near.is_empty() {
            splitter.add_whole(*triangle, source);
            continue;
        }
        let corners = surface.corners(triangle);
        for &lip in &near {
            let rim = Rim::new(&corners, area_vector(&corners) * winding, &lips[lip].corners, tolerance);
            lips[lip].rims.extend(rim);
        }
        let facets: Vec<_> = near.iter().map(|&lip| lips[lip].corners).collect();
        for part in conform(triangle.map(|vertex| splitter.vertex(vertex)), &facets, tolerance) {
            splitter.add_beside_crack(part, source);
        }
    }
    lips.into_iter().for_each(|lip| splitter.add_inner_faces(lip, winding, tolerance));
    (0..numbering.pieces.len()).map(|piece| splitter.finish(piece)).collect()
}

/// Several cells can stand in one voxel. Where their facets coincide, the fullest two get the inner faces.
fn distinct_lips(asset: &Asset, opened: &[Joint]) -> Vec<Lip> {
    let fill =
        |joint: &Joint| joint.iter().map(|&element| asset.mesh().fill(element as usize)).product::<f64>();
    let (mut joints, mut known) = (opened.to_vec(), HashSet::new());
    joints.sort_by(|a, b| fill(b).total_cmp(&fill(a)));
    let is_new = |lips: &Vec<Lip>| {
        let bounds = Aabb::around(lips.iter().flat_map(|lip| lip.corners));
        asset.mesh().fills().is_empty() || known.insert(bounds.centre().map(f64::to_bits))
    };
    joints.into_iter().map(|joint| lips(asset, joint)).filter(is_new).flatten().collect()
}

fn lips(asset: &Asset, joint: Joint) -> Vec<Lip> {
    let [own, other] = joint.map(|element| asset.mesh().element(element as usize));
    let shared = facets(own.len())
        .find(|facet| facet.iter().all(|&corner| other.contains(&own[corner])))
        .unwrap_or_default();
    let lip = |at: usize| Lip {
        corners: asset.mesh().corners(&[0, at - 1, at].map(|at| own[shared[at]])),
        elements: joint,
        rims: Vec::new(),
    };
    (2..shared.len()).map(lip).filter(|lip| area_vector(&lip.corners) != Vector::zeros()).collect()
}

impl Splitter<'_> {
    fn vertex(&self, source: u32) -> Vertex {
        let (surface, at) = (&self.skin.surface, source as usize);
        let (normal, tangent, uv) = (
            surface.normals()[at].into(),
            surface.tangents()[at].into(),
            surface.uvs().get(at).copied().unwrap_or_default().into(),
        );
        Vertex { position: surface.positions()[at].into(), normal, tangent, uv, source, is_new: false }
    }

    fn piece(&self, element: u32) -> u32 {
        self.numbering.element_pieces[element as usize]
    }

    /// Its piece, if no node that moves it is split.
    fn plain_piece(&self, vertex: u32) -> Option<u32> {
        let nodes = self.skin.nodes(vertex as usize);
        nodes
            .iter()
            .all(|&node| !self.numbering.is_split[node as usize])
            .then(|| self.numbering.heirs[nodes[0] as usize].0)
    }

    /// Of the elements that have all of a vertex's nodes, the one that has most of `others`.
    fn home(&self, vertex: u32, others: &[u32]) -> u32 {
        let (mesh, nodes) = (self.asset.mesh(), self.skin.nodes(vertex as usize));
        let count = |element: u32, nodes: &[u32]| {
            nodes.iter().filter(|node| mesh.element(element as usize).contains(node)).count()
        };
        let around = self.asset.around().list(nodes[0] as usize).iter().copied();
        around
            .max_by_key(|&element| (count(element, nodes), count(element, others), element == self.last))
            .unwrap_or(self.last)
    }

    /// Goes from neighbour to neighbour, as the nearest of all may belong to the next finger.
    fn walk(&self, mut element: u32, point: &Vector) -> u32 {
        let (mesh, inside) = (self.asset.mesh(), 1e-3 * TOLERANCE * self.asset.model().spacing);
        let mut distance = locate(mesh, element, point).1;
        while distance > inside {
            let from = element;
            for &other in
                mesh.element(from as usize).iter().flat_map(|&node| self.asset.around().list(node as usize))
            {
                let bounds = Aabb::around(
                    mesh.element(other as usize).iter().map(|&node| mesh.nodes()[node as usize].into()),
                );
                if bounds.distance(point) + inside < distance
                    && !mesh.is_flat(other as usize)
                    && let own = locate(mesh, other, point).1
                    && own + inside < distance
                {
                    (element, distance) = (other, own);
                }
            }
            if element == from {
                break;
            }
        }
        element
    }

    fn push(&mut self, piece: u32, vertex: Vertex, weights: SkinWeights) -> u32 {
        let draft = &mut self.drafts[piece as usize];
        draft.vertices.push(vertex);
        draft.weights.push(weights);
        draft.vertices.len() as u32 - 1
    }

    fn add_plain(&mut self, piece: u32, vertex: u32) -> u32 {
        self.plain[vertex as usize].unwrap_or_else(|| {
            let mut weights = self.skin.weights(vertex as usize);
            weights.nodes = weights.nodes.map(|node| self.numbering.heirs[node as usize].1);
            let number = self.push(piece, self.vertex(vertex), weights);
            *self.plain[vertex as usize].insert(number)
        })
    }

    /// Adds a vertex that moves with an element.
    fn add_in(&mut self, element: u32, vertex: Vertex) -> u32 {
        let (mesh, piece, own) =
            (self.asset.mesh(), self.piece(element), self.skin.weights(vertex.source as usize));
        let is_home =
            !vertex.is_new && own.nodes.iter().all(|node| mesh.element(element as usize).contains(node));
        if is_home && self.plain_piece(vertex.source).is_some() {
            return self.add_plain(piece, vertex.source);
        }
        let mut weights = if is_home { own } else { locate(mesh, element, &vertex.position).0 };
        weights.nodes = weights.nodes.map(|node| self.numbering.node_in(mesh, element, node));
        match self.copies.get(&[vertex.source, element]) {
            _ if vertex.is_new => self.push(piece, vertex, weights),
            Some(&known) => known,
            None => {
                let number = self.push(piece, vertex, weights);
                *self.copies.entry([vertex.source, element]).or_insert(number)
            }
        }
    }

    fn add_triangle(&mut self, piece: u32, corners: [u32; 3], source: Option<u32>) {
        self.drafts[piece as usize].triangles.push(corners);
        self.drafts[piece as usize].sources.extend(source);
    }

    fn add_whole(&mut self, triangle: [u32; 3], source: Option<u32>) {
        if let [Some(piece), second, third] = triangle.map(|vertex| self.plain_piece(vertex))
            && [second, third] == [Some(piece); 2]
        {
            let corners = triangle.map(|vertex| self.add_plain(piece, vertex));
            return self.add_triangle(piece, corners, source);
        }
        let nodes = triangle.map(|vertex| *self.skin.nodes(vertex as usize));
        let homes = triangle.map(|vertex| self.home(vertex, nodes.as_flattened()));
        self.add_on_side(homes[0], triangle.map(|vertex| self.vertex(vertex)), homes, source);
    }

    fn add_beside_crack(&mut self, part: [Vertex; 3], source: Option<u32>) {
        let middle = part.iter().map(|vertex| vertex.position).sum::<Vector>() / 3.0;
        let side = self.walk(self.home(part[0].source, &[]), &middle);
        let home = |vertex: Vertex| {
            let point = vertex.position
                + (middle - vertex.position).cap_magnitude(NUDGE * self.asset.model().spacing);
            self.walk(if vertex.is_new { side } else { self.home(vertex.source, &[]) }, &point)
        };
        self.add_on_side(side, part, part.map(home), source);
    }

    /// A corner whose home is in another piece goes with the element `side`.
    fn add_on_side(&mut self, side: u32, vertices: [Vertex; 3], homes: [u32; 3], source: Option<u32>) {
        let piece = self.piece(side);
        let corners = [0, 1, 2].map(|at| {
            self.add_in(if self.piece(homes[at]) == piece { homes[at] } else { side }, vertices[at])
        });
        self.add_triangle(piece, corners, source);
        self.last = side;
    }

    /// Their UVs are in m, seen along the axis that they face most.
    fn add_inner_faces(&mut self, Lip { corners, elements, rims }: Lip, winding: f64, tolerance: f64) {
        let (surface, middle) = (&self.skin.surface, corners.iter().sum::<Vector>() / 3.0);
        let angles =
            surface.triangles().iter().map(|triangle| solid_angle(&surface.corners(triangle), &middle));
        let is_full = elements.iter().any(|&element| self.asset.mesh().fill(element as usize) == 1.0)
            || rims.is_empty() && angles.sum::<f64>().abs() > std::f64::consts::TAU;
        let normal = area_vector(&corners).normalize();
        let [u, v] = [1, 2].map(|offset| (normal.iamax() + offset) % 3);
        let along_u = (Vector::ith(u, 1.0) - normal * normal[u]).normalize().cast::<f32>();
        for polygon in inside_parts(corners.to_vec(), rims, is_full, tolerance) {
            for (element, side) in elements.into_iter().zip([1.0, -1.0]) {
                let (normal, handedness): (Vector3<f32>, _) =
                    ((normal * side).cast(), (normal[normal.iamax()] * side).signum() as f32);
                let tangent = Vector4::new(along_u.x, along_u.y, along_u.z, handedness);
                let vertex = |&position: &Vector| Vertex {
                    position,
                    normal,
                    tangent,
                    uv: Vector2::new(position[u], position[v]).cast(),
                    source: 0,
                    is_new: true,
                };
                let numbers: Vec<u32> =
                    polygon.iter().map(|position| self.add_in(element, vertex(position))).collect();
                for pair in numbers[1..].windows(2) {
                    let corners = if side * winding > 0.0 {
                        [numbers[0], pair[0], pair[1]]
                    } else {
                        [numbers[0], pair[1], pair[0]]
                    };
                    self.add_triangle(self.piece(element), corners, None);
                }
            }
        }
    }

    /// A piece that nothing shows gets a triangle with no area, so that a host finds a skin on each.
    fn finish(&mut self, piece: usize) -> Result<PieceSkin> {
        if self.drafts[piece].triangles.is_empty() {
            let (mesh, element) = (self.asset.mesh(), self.numbering.pieces[piece][1][0]);
            let point = self.add_in(
                element,
                Vertex {
                    position: mesh.middle(mesh.element(element as usize)),
                    is_new: true,
                    ..self.vertex(0)
                },
            );
            self.add_triangle(piece as u32, [point; 3], None);
        }
        let Draft { vertices, weights, triangles, sources } = std::mem::take(&mut self.drafts[piece]);
        let uvs =
            vertices.iter().filter(|_| !self.skin.surface.uvs().is_empty()).map(|vertex| vertex.uv.into());
        let surface =
            SurfaceMesh::new(vertices.iter().map(|vertex| vertex.position.into()).collect(), triangles)?
                .with_stored_attributes(
                    vertices.iter().map(|vertex| vertex.normal.into()).collect(),
                    vertices.iter().map(|vertex| vertex.tangent.into()).collect(),
                    uvs.collect(),
                    Vec::new(),
                    Vec::new(),
                )?;
        Ok(((surface, weights), sources))
    }
}
