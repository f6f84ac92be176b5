//! The elements of a thin body at rest, in f64: the source of its batches, masses and matrices.

use std::f64::consts::PI;

use nalgebra::Matrix1;

use super::Rates;
use crate::element::rest::NodeSums;
use crate::element::{Form, Formulation};
use crate::heap::heap;
use crate::linalg::{BlockMatrix, Graph};
use crate::material::{Material, MaterialModel, strain_limit};
use crate::math::{Matrix, Vector};
use crate::mesh::{Aabb, VolumeMesh, sides};

/// A sheet that is thinner than this against its triangles bends too easily to matter in the Laplacian.
const THICK: f64 = 0.1;
/// Hinges find ways to bend that have from 0.75 to 1 of a plate's stiffness, by the mesh. This centres that range.
const HINGE_FACTOR: f64 = 1.15;
/// The mass of a cluster's centre, against that of a typical member.
const CENTRE_MASS: f64 = 1e-3;

pub struct Membrane {
    pub index: usize,
    pub nodes: [u32; 3],
    pub region: u32,
    /// The first from the middle of the mesh, and the others from the first.
    pub corners: [Vector; 3],
    /// The warp and the weft, and each corner's shape gradient along those.
    pub axes: [Vector; 2],
    pub gradients: [[f64; 2]; 3],
    pub volume: f64,
    /// As those of a batch.
    pub young: f64,
    pub moduli: [f64; 4],
}

pub struct Hinge {
    pub id: usize,
    pub nodes: [u32; 4],
    pub region: u32,
    pub arms: [Vector; 3],
    /// The mean height of its triangles.
    pub width: f64,
    pub stiffness: f64,
}

pub struct Link {
    /// Of its segment, or none for a spring.
    pub index: Option<usize>,
    pub nodes: [u32; 2],
    pub region: u32,
    pub rest: Vector,
    /// With no tension.
    pub length: f64,
    pub stiffness: f64,
    pub volume: f64,
}

#[derive(Clone)]
pub struct Bend {
    pub nodes: [u32; 3],
    pub rest: [Vector; 2],
    pub stiffness: f64,
}

#[derive(Clone)]
pub struct Cluster {
    pub centre: u32,
    /// Each with its weight and its arm from the centre.
    pub members: Vec<(u32, f64, Vector)>,
}

heap!(Cluster: members);

#[derive(Default)]
pub struct RestThin {
    pub membranes: Vec<Membrane>,
    pub hinges: Vec<Hinge>,
    pub links: Vec<Link>,
    pub bends: Vec<Bend>,
    pub clusters: Vec<Cluster>,
    pub masses: Vec<f64>,
    /// The mean length of an edge.
    pub spacing: f64,
    /// Half the thickness, or a rope's radius.
    pub radius: f64,
    pub enclosed: Option<f64>,
    /// The square of the speed of sound along it, and its bending stiffness over its mass in m⁴/s². Both are zero
    /// for springs and clusters.
    pub stretch_rate: f64,
    pub bend_rate: f64,
    /// The edges of a mesh whose own elements have no stiffness.
    bare: Vec<[u32; 2]>,
}

impl Hinge {
    pub fn normals(&self) -> [Vector; 2] {
        let [edge, a, b] = self.arms;
        [edge.cross(&a).normalize(), b.cross(&edge).normalize()]
    }

    /// The derivative of the angle by each node, if the two triangles had these normals.
    fn slopes<T>(&self, normals: [T; 2]) -> [T; 4]
    where
        T: Copy + std::ops::Mul<f64, Output = T> + std::ops::Add<Output = T>,
    {
        let edge = self.arms[0];
        let [a, b] =
            [0, 1].map(|side| normals[side] * (edge.norm() / edge.cross(&self.arms[side + 1]).norm()));
        let [s, t] = [1, 2].map(|side| self.arms[side].dot(&edge) / edge.norm_squared());
        [a * (s - 1.0) + b * (t - 1.0), a * -s + b * -t, a, b]
    }
}

impl Bend {
    fn slopes(&self) -> [f64; 3] {
        let [first, second] = self.rest.map(|way| way.norm().recip());
        [first, -first - second, second]
    }
}

impl RestThin {
    pub fn new(mesh: &VolumeMesh, materials: &[Material], formulation: &Formulation) -> Self {
        let mut thin = Self { masses: vec![0.0; mesh.nodes().len()], ..Self::default() };
        let (soundness, material) =
            (mesh.soundness(), |element: usize| &materials[mesh.element_regions()[element] as usize]);
        let sound = || (0..mesh.element_count()).filter(|&element| soundness[element] > 0.0);
        let (mut lengths, mut count) = (0.0, 0.0);
        for element in sound() {
            let (nodes, own) = (mesh.element(element), material(element));
            let [a, b, c] =
                [0, 1, nodes.len() - 1].map(|corner| Vector::from(mesh.nodes()[nodes[corner] as usize]));
            let (radius, volume) = match nodes.len() {
                3 => (
                    own.thickness / 2.0,
                    own.thickness.max(formulation.depth) * (b - a).cross(&(c - a)).norm() / 2.0,
                ),
                _ => (mesh.radius(), PI * mesh.radius().powi(2) * (b - a).norm()),
            };
            nodes
                .iter()
                .for_each(|&node| thin.masses[node as usize] += own.density * volume / nodes.len() as f64);
            (lengths, count) =
                (lengths + (b - a).norm() + (c - b).norm() + (a - c).norm(), count + nodes.len() as f64);
            thin.radius = thin.radius.max(radius);
            if !formulation.form.has_elements() {
                thin.bare.extend((0..nodes.len()).map(|at| [nodes[at], nodes[(at + 1) % nodes.len()]]));
                continue;
            }
            let gyration = radius * radius / if nodes.len() == 3 { 3.0 } else { 4.0 };
            thin.stretch_rate = thin.stretch_rate.max(own.young * own.weft.max(1.0) / own.density);
            thin.bend_rate = thin.bend_rate.max(own.bending * own.young * gyration / own.density);
            let (region, young) = (mesh.element_regions()[element], own.young * volume * soundness[element]);
            match *nodes {
                [i, j, k] => {
                    let warp = formulation.fibre(element, own.fibre.direction);
                    thin.membranes.push(membrane(
                        (element, [i, j, k], region),
                        [a, b, c],
                        warp,
                        own,
                        [volume, young],
                    ))
                }
                _ => {
                    let (rest, length) = (b - a, (b - a).norm());
                    let (index, nodes, stiffness) =
                        (Some(element), [nodes[0], nodes[1]], young / (length * length));
                    thin.links.push(Link { index, nodes, region, rest, length, stiffness, volume })
                }
            }
        }
        thin.spacing = lengths / count;
        match formulation.form {
            Form::Springs => thin.add_springs(mesh, formulation),
            Form::Clusters => thin.add_clusters(mesh, &materials[0], formulation),
            _ if mesh.triangles().is_empty() => thin.add_bends(mesh, materials),
            _ => thin.add_hinges(mesh, materials, &soundness),
        }
        thin
    }

    /// Where more than two triangles share an edge, each is hinged to the next.
    fn add_hinges(&mut self, mesh: &VolumeMesh, materials: &[Material], soundness: &[f64]) {
        let (triangles, mut is_closed) = (mesh.triangles(), true);
        for shared in sides(triangles).chunk_by(|a, b| a.0 == b.0) {
            let corner =
                |side: u32, offset: u32| triangles[side as usize / 3][((side + offset) % 3) as usize];
            is_closed &= matches!(shared, [a, b] if corner(a.1, 1) == corner(b.1, 2));
            for [side, other] in shared.windows(2).map(|pair| [pair[0].1, pair[1].1]) {
                let (nodes, region) = (
                    [corner(side, 1), corner(side, 2), corner(side, 0), corner(other, 0)],
                    mesh.element_regions()[side as usize / 3],
                );
                let ([first, rest @ ..], own) = (mesh.corners(&nodes), &materials[region as usize]);
                let arms = rest.map(|corner| corner - first);
                let width = (arms[0].cross(&arms[1]).norm() + arms[0].cross(&arms[2]).norm())
                    / (2.0 * arms[0].norm());
                let kept = soundness[side as usize / 3].min(soundness[other as usize / 3]).powi(2);
                let plate =
                    own.bending * own.young * own.thickness.powi(3) / (12.0 * (1.0 - poisson(own).powi(2)));
                if kept * plate > 0.0 {
                    self.hinges.push(Hinge {
                        id: side as usize,
                        nodes,
                        region,
                        arms,
                        width,
                        stiffness: HINGE_FACTOR * kept * plate * arms[0].norm() / width,
                    });
                }
            }
        }
        let middle = Aabb::around(self.membranes.iter().map(|own| own.corners[0])).centre();
        self.membranes.iter_mut().for_each(|own| own.corners[0] -= middle);
        let volume: f64 = self
            .membranes
            .iter()
            .map(|own| own.corners[0].dot(&own.corners[1].cross(&own.corners[2])) / 6.0)
            .sum();
        self.enclosed = (is_closed && volume.abs() > 1e-6 * self.spacing.powi(3)).then_some(volume);
    }

    /// Only where two segments meet, and no third.
    fn add_bends(&mut self, mesh: &VolumeMesh, materials: &[Material]) {
        let around = Graph::new(self.masses.len(), || {
            self.links.iter().zip(0..).flat_map(|(link, at)| link.nodes.map(|node| (node, at)))
        });
        for node in 0..around.len() as u32 {
            let &[first, second] = around.list(node as usize) else { continue };
            let links = [first, second].map(|at| &self.links[at as usize]);
            let [from, to] = links.map(|link| link.nodes[0] + link.nodes[1] - node);
            let ([a, b, c], own) = (mesh.corners(&[from, node, to]), &materials[links[0].region as usize]);
            let stiffness = own.bending * own.young * PI * mesh.radius().powi(4)
                / (2.0 * (links[0].length + links[1].length));
            if from != to && stiffness > 0.0 {
                self.bends.push(Bend { nodes: [from, node, to], rest: [b - a, c - b], stiffness });
            }
        }
    }

    fn add_springs(&mut self, mesh: &VolumeMesh, formulation: &Formulation) {
        if !formulation.masses.is_empty() {
            self.masses.clone_from(&formulation.masses);
        }
        self.links.extend(formulation.springs.iter().map(|spring| {
            let [from, to] = mesh.corners(&spring.vertices);
            let (rest, nodes, stiffness) = (to - from, spring.vertices, spring.stiffness);
            Link {
                index: None,
                nodes,
                region: 0,
                rest,
                length: spring.length.unwrap_or(rest.norm()),
                stiffness,
                volume: 0.0,
            }
        }));
    }

    /// A uniform strain gets the energy that it would have in the material, with a Poisson's ratio of zero.
    fn add_clusters(&mut self, mesh: &VolumeMesh, material: &Material, formulation: &Formulation) {
        let mut memberships = vec![0.0; self.masses.len()];
        formulation.springs.iter().for_each(|spoke| memberships[spoke.vertices[1] as usize] += 1.0);
        for spokes in formulation.springs.chunk_by(|a, b| a.vertices[0] == b.vertices[0]) {
            let member = |[centre, node]: [u32; 2]| {
                let [from, to] = mesh.corners(&[centre, node]);
                (node, self.masses[node as usize] / memberships[node as usize], to - from)
            };
            let mut members: Vec<_> = spokes.iter().map(|spoke| member(spoke.vertices)).collect();
            let mass: f64 = members.iter().map(|member| member.1).sum();
            let square = members.iter().map(|member| member.1 * member.2.norm_squared()).sum::<f64>() / mass;
            members
                .iter_mut()
                .for_each(|member| member.1 *= 3.0 * material.young / (material.density * square));
            self.clusters.push(Cluster { centre: spokes[0].vertices[0], members });
            self.masses[spokes[0].vertices[0] as usize] = CENTRE_MASS * mass / spokes.len() as f64;
        }
    }

    /// Visits terms `k (Σ cᵢ xᵢ)² / 2` whose sum is the Laplacian. `extra` adds to a region's moduli, by Young's.
    fn for_each_scalar_term(&self, extra: impl Fn(u32) -> f64, mut visit: impl FnMut(f64, &[u32], &[f64])) {
        for own in &self.membranes {
            for axis in 0..2 {
                let modulus = own.moduli[axis].max(own.moduli[3]) + extra(own.region) * own.young;
                visit(modulus, &own.nodes, &own.gradients.map(|gradient| gradient[axis]));
            }
        }
        self.hinges
            .iter()
            .filter(|_| self.is_thick())
            .for_each(|own| visit(own.stiffness, &own.nodes, &own.slopes([1.0; 2])));
        self.links
            .iter()
            .for_each(|own| visit(own.stiffness * (1.0 + extra(own.region)), &own.nodes, &[-1.0, 1.0]));
        self.bends.iter().for_each(|own| visit(own.stiffness, &own.nodes, &own.slopes()));
        for own in &self.clusters {
            own.members
                .iter()
                .for_each(|&(node, weight, _)| visit(weight, &[own.centre, node], &[-1.0, 1.0]));
        }
    }

    fn is_thick(&self) -> bool {
        12.0 * self.bend_rate > self.stretch_rate * (THICK * self.spacing).powi(2)
    }

    /// Each is such that twice it bounds the square of a frequency. They are zero for springs and clusters.
    pub fn rates(&self, materials: &[Material]) -> Rates {
        let mut sums = vec![[0.0; 2]; self.masses.len()];
        for own in &self.membranes {
            for (&node, [u, v]) in own.nodes.iter().zip(own.gradients) {
                sums[node as usize][0] +=
                    own.moduli[0].max(own.moduli[3]) * u * u + own.moduli[1].max(own.moduli[3]) * v * v;
            }
        }
        for own in self.links.iter().filter(|own| own.index.is_some()) {
            own.nodes.iter().for_each(|&node| sums[node as usize][0] += own.stiffness);
        }
        let mut add_bend = |stiffness: f64, nodes: &[u32], slopes: &[f64]| {
            let half: f64 = slopes.iter().map(|slope| slope.abs() / 2.0).sum();
            nodes
                .iter()
                .zip(slopes)
                .for_each(|(&node, slope)| sums[node as usize][1] += stiffness * slope.abs() * half);
        };
        self.hinges.iter().for_each(|own| add_bend(own.stiffness, &own.nodes, &own.slopes([1.0; 2])));
        self.bends.iter().for_each(|own| add_bend(own.stiffness, &own.nodes, &own.slopes()));
        let [stretch, bend] = [0, 1].map(|part| {
            sums.iter().zip(&self.masses).map(|(sum, mass)| sum[part] / mass).fold(0.0, f64::max)
        });
        let past_limit = materials.iter().map(strain_limit::stiffness).fold(0.0, f64::max);
        Rates { stretch, limited: stretch * (1.0 + past_limit), bend }
    }

    pub fn node_sums(&self) -> NodeSums {
        let mut stiffnesses = vec![0.0; self.masses.len()];
        self.for_each_scalar_term(
            |_| 0.0,
            |stiffness, nodes, slopes| {
                nodes
                    .iter()
                    .zip(slopes)
                    .for_each(|(&node, slope)| stiffnesses[node as usize] += stiffness * slope * slope)
            },
        );
        NodeSums { masses: self.masses.clone(), stiffnesses }
    }

    /// The nodes that the Laplacian joins, or with `of_stiffness` those that the stiffness does.
    pub fn neighbours(&self, of_stiffness: bool) -> Graph {
        let mut pairs: Vec<_> = (0..self.masses.len() as u32).map(|node| (node, node)).collect();
        let mut join =
            |nodes: &[u32]| pairs.extend(nodes.iter().flat_map(|&i| nodes.iter().map(move |&j| (i, j))));
        self.for_each_scalar_term(|_| 0.0, |_, nodes, _| join(nodes));
        self.hinges.iter().filter(|_| of_stiffness).for_each(|own| join(&own.nodes));
        self.bare.iter().for_each(|edge| join(edge));
        Graph::new(self.masses.len(), || pairs.iter().copied())
    }

    pub fn add_laplacian(&self, materials: Option<&[Material]>, matrix: &mut BlockMatrix<'_, 1>) {
        let extra = |region: u32| materials.map_or(0.0, |all| strain_limit::stiffness(&all[region as usize]));
        self.for_each_scalar_term(extra, |stiffness, nodes, slopes| {
            for_each_pair(nodes, |[i, j]| {
                matrix.add(nodes[i], nodes[j], || Matrix1::new(stiffness * slopes[i] * slopes[j]))
            })
        });
    }

    pub fn add_stiffness(&self, matrix: &mut BlockMatrix<'_, 3>) {
        let mut add = |nodes: &[u32], block: &dyn Fn(usize, usize) -> Matrix| {
            for_each_pair(nodes, |[i, j]| matrix.add(nodes[i], nodes[j], || block(i, j)))
        };
        for Membrane { nodes, axes: [u, v], gradients, moduli: [warp, weft, between, shear], .. } in
            &self.membranes
        {
            let slopes = gradients.map(|[s, t]| [u * s, v * t, u * t + v * s]);
            add(nodes, &|i, j| {
                let ([a, b, c], [d, e, f]) = (slopes[i], slopes[j].map(|slope| slope.transpose()));
                a * (d * *warp + e * *between) + b * (e * *weft + d * *between) + c * f * *shear
            });
        }
        for own in &self.hinges {
            let slopes = own.slopes(own.normals());
            add(&own.nodes, &|i, j| slopes[i] * slopes[j].transpose() * own.stiffness);
        }
        let along = |way: Vector| way * way.transpose() / way.norm_squared();
        for own in &self.links {
            add(&own.nodes, &|i, j| along(own.rest) * if i == j { own.stiffness } else { -own.stiffness });
        }
        for own in &self.bends {
            let (slopes, across) = (own.slopes(), Matrix::identity() - along(own.rest[0]));
            add(&own.nodes, &|i, j| across * (own.stiffness * slopes[i] * slopes[j]));
        }
    }

    /// The corners of each lane that has a rotation.
    pub fn corners(&self) -> impl Iterator<Item = (u32, u32)> {
        let triangles =
            self.membranes.iter().zip(0..).flat_map(|(own, lane)| own.nodes.map(|node| (node, lane)));
        triangles.chain(self.links.iter().zip(0..).flat_map(|(own, lane)| own.nodes.map(|node| (node, lane))))
    }

    /// The mesh's element in each lane.
    pub fn indices(&self) -> impl Iterator<Item = usize> {
        self.membranes.iter().map(|own| own.index).chain(self.links.iter().filter_map(|own| own.index))
    }
}

fn for_each_pair(nodes: &[u32], visit: impl FnMut([usize; 2])) {
    (0..nodes.len()).flat_map(|i| (0..nodes.len()).map(move |j| [i, j])).for_each(visit);
}

fn poisson(material: &Material) -> f64 {
    if material.model == MaterialModel::Arap { 0.0 } else { material.poisson }
}

fn membrane(
    (index, nodes, region): (usize, [u32; 3], u32),
    [a, b, c]: [Vector; 3],
    warp: Vector,
    material: &Material,
    [volume, young]: [f64; 2],
) -> Membrane {
    let area = (b - a).cross(&(c - a));
    let weft = area
        .cross(&warp)
        .try_normalize(1e-6 * area.norm())
        .unwrap_or_else(|| area.cross(&(b - a)).normalize());
    let axes = [weft.cross(&area).normalize(), weft];
    let gradients =
        [c - b, a - c, b - a].map(|edge| axes.map(|axis| area.cross(&edge).dot(&axis) / area.norm_squared()));
    let (ratio, mean) = (poisson(material), material.weft.sqrt());
    let plane = young / (1.0 - ratio * ratio);
    let moduli = [
        plane,
        plane * material.weft,
        plane * mean * ratio,
        material.shear * mean * young / (2.0 * (1.0 + ratio)),
    ];
    Membrane { index, nodes, region, corners: [a, b - a, c - a], axes, gradients, volume, young, moduli }
}
