//! The surface with which a body touches the world: the boundary of its cells, or the skin that they were made from.

use super::topology::{Triangle, connect};
use super::{Site, wrap};
use crate::element::RestElements;
use crate::heap::heap;
use crate::linalg::Graph;
use crate::math::geometry::area_vector;
use crate::math::{Field, Frame, Vector};
use crate::mesh::{SkinWeights, VolumeMesh};
use crate::skin::Skin;

/// An edge is sharp past this fold, in rad. Two bodies' edges meet only if both are.
const FOLD: f64 = 0.6;

/// The distances by which contacts are found, in m.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    /// The depth that is tolerated.
    pub slop: f64,
    /// What ends a step nearer than this is given to the solver as a possible contact.
    pub margin: f64,
    /// What starts further than this behind a face does not belong in front of it.
    pub depth: f64,
}

impl Reach {
    /// For a surface whose vertices are about `spacing` apart.
    pub fn new(spacing: f64) -> Self {
        Self { slop: 0.005 * spacing, margin: 0.1 * spacing, depth: 0.25 * spacing }
    }

    /// A sheet needs more room for error, as it has no inside to take a point back from.
    fn of_thin(spacing: f64) -> Self {
        Self { slop: 0.02 * spacing, margin: 0.25 * spacing, depth: 0.5 * spacing }
    }

    pub fn with(self, other: Self) -> Self {
        Self {
            slop: self.slop.min(other.slop),
            margin: self.margin.min(other.margin),
            depth: self.depth.min(other.depth),
        }
    }

    /// Two bodies that overlap by more than this are tangled.
    pub fn tangle_depth(&self) -> f64 {
        0.6 * self.depth
    }

    /// How near to a sharp edge a point counts as on it.
    pub fn rim(&self) -> f64 {
        4.0 * self.slop
    }
}

/// The part of an envelope that is slow to find, and so is cooked.
#[derive(Clone, PartialEq)]
pub struct Shell {
    /// A segment is a triangle with its second corner twice.
    pub triangles: Vec<[u32; 3]>,
    /// The nodes that carry each vertex. It is empty if the vertices are the nodes.
    pub carriers: Vec<SkinWeights>,
}

heap!(Shell: triangles, carriers);

pub struct Envelope {
    /// The vertices at rest, about the body's centre.
    pub rest: Vec<Vector>,
    pub shell: Shell,
    pub(super) triangles: Vec<Triangle>,
    /// The vertices that are in use. Some are on no triangle, and only colliders stop them: the nodes inside a
    /// volume, so that a crushed body stays outside, or the bulges of a skin.
    pub(super) points: Vec<u32>,
    /// For each vertex, itself and those that it shares a triangle with.
    pub(super) neighbours: Graph,
    /// The tets with two nodes on the surface, and their volumes at rest.
    pub(super) outer_tets: Vec<([u32; 4], f64)>,
    pub reach: Reach,
    /// How far a sheet or a rope stands off its nodes. It is zero for a solid.
    pub radius: f64,
    pub(super) longest_edge: f64,
}

heap!(Envelope: rest, shell, triangles, points, neighbours, outer_tets);

impl Shell {
    /// `spacing` is the typical distance between nodes.
    pub fn new(mesh: &VolumeMesh, spacing: f64, skin: Option<&Skin>) -> Self {
        let mut shell = Self { triangles: mesh.boundary_triangles(), carriers: Vec::new() };
        shell.triangles.extend(mesh.segments().iter().filter(|[a, b]| a != b).map(|&[a, b]| [a, b, b]));
        if let Some(skin) = skin.filter(|_| !mesh.fills().is_empty()) {
            let mut triangles = shell.triangles.clone();
            let carriers = wrap::onto_skin(mesh, skin, spacing, &mut triangles);
            // A crumb's skin may be too small to hold a surface open.
            if triangles.is_empty() {
                return shell;
            }
            shell = Self { triangles, carriers };
            let vertices = shell.carried(|node| mesh.nodes()[node].into());
            shell.carriers.extend(wrap::bulges(skin, &vertices, &shell.triangles, spacing));
        }
        shell
    }

    fn carried(&self, node: impl Fn(usize) -> Vector) -> Vec<Vector> {
        let position = |carrier: &SkinWeights| {
            (0..8).map(|at| node(carrier.nodes[at] as usize) * f64::from(carrier.weights[at])).sum()
        };
        self.carriers.iter().map(position).collect()
    }
}

impl Envelope {
    /// `nodes` are the mesh's own about the body's centre.
    pub fn new(
        mesh: &VolumeMesh,
        elements: &RestElements,
        nodes: &[Vector],
        spacing: f64,
        shell: Shell,
    ) -> Self {
        let radius = elements.thin.as_ref().map(|thin| thin.radius);
        let Shell { triangles: corners, carriers } = &shell;
        let (rest, points) = if carriers.is_empty() {
            (nodes.to_vec(), mesh.used_nodes())
        } else {
            (shell.carried(|node| nodes[node]), (0..carriers.len() as u32).collect())
        };
        let neighbours = Graph::new(rest.len(), || {
            corners.iter().flat_map(|&all| all.into_iter().flat_map(move |a| all.map(|b| (a, b))))
        });
        let area =
            |vertices: &[u32; 3]| area_vector(&vertices.map(|vertex| rest[vertex as usize])).norm() / 2.0;
        let half_thickness = mesh.volume() / corners.iter().map(area).sum::<f64>();
        let is_outer = |tet: &[u32; 4]| {
            tet.iter().filter(|&&node| !neighbours.list(node as usize).is_empty()).count() >= 2
        };
        let mut sound: Vec<_> = (elements.tets.iter())
            .filter(|tet| !tet.is_sliver && carriers.is_empty() && is_outer(&tet.nodes))
            .collect();
        sound.sort_unstable_by_key(|tet| tet.index);
        let outer_tets = sound.into_iter().map(|tet| (tet.nodes, tet.volume)).collect();
        let mut reach = Reach::new(spacing);
        reach.depth = reach.depth.min(half_thickness).max(2.0 * reach.rim());
        if radius.is_some() {
            reach = Reach::of_thin(spacing);
        }
        let edges = corners.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        Self {
            radius: radius.map_or(0.0, |radius| radius.max(2.0 * reach.slop)),
            longest_edge: edges
                .map(|[a, b]| (rest[a as usize] - rest[b as usize]).norm_squared())
                .fold(0.0, f64::max)
                .sqrt(),
            triangles: connect(&rest, corners.clone(), FOLD),
            rest,
            shell,
            points,
            neighbours,
            outer_tets,
            reach,
        }
    }

    pub fn is_thin(&self) -> bool {
        self.radius > 0.0
    }

    /// Writes each vertex's position in the world.
    pub fn place(&self, frame: &Frame, displacement: &Field, positions: &mut Vec<Vector>) {
        let turn = frame.matrix();
        let position = |(vertex, rest): (usize, &Vector)| {
            let mut local = *rest;
            self.for_each_node(vertex as u32, |node, weight| {
                local += displacement.get(node as usize) * f64::from(weight)
            });
            frame.origin + turn * local
        };
        positions.clear();
        positions.extend(self.rest.iter().enumerate().map(position));
    }

    #[inline]
    fn for_each_node(&self, vertex: u32, mut visit: impl FnMut(u32, f32)) {
        match self.shell.carriers.get(vertex as usize) {
            None => visit(vertex, 1.0),
            Some(carrier) => (0..8).for_each(|at| visit(carrier.nodes[at], carrier.weights[at])),
        }
    }

    /// Visits the nodes that carry a site, with their weights. A node may come more than once.
    #[inline]
    pub fn for_each_carrier(&self, site: &Site, mut visit: impl FnMut(u32, f32)) {
        for (vertex, share) in site.vertices.into_iter().zip(site.weights).filter(|&(_, share)| share != 0.0)
        {
            self.for_each_node(vertex, |node, weight| {
                if weight != 0.0 {
                    visit(node, share * weight);
                }
            });
        }
    }

    pub fn triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        self.triangles.iter().map(|triangle| triangle.vertices)
    }

    pub fn triangle(&self, index: u32) -> Option<[u32; 3]> {
        Some(self.triangles.get(index as usize)?.vertices)
    }
}
