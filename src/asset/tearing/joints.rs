//! Which joints break: along a crack through the elements that are overstrained, or where a blade passes.

use std::collections::{BTreeMap, BTreeSet};

use crate::asset::Asset;
use crate::element::{Overstrain, RUNNING};
use crate::heap::Heap;
use crate::linalg::Graph;
use crate::math::Vector;
use crate::mesh::VolumeMesh;

/// An element whose middle is this near to a plane, in node spacings, lies behind it. Rounding then frays no cut.
const ON_PLANE: f64 = 1e-3;
/// A crack's direction comes from the elements within so many node spacings of its start.
const NEIGHBOURHOOD: f64 = 5.0;

/// Two elements, the lower first.
pub type Joint = [u32; 2];

/// A body's broken joints, and whether each has opened.
#[derive(Clone, Default)]
pub struct Seams(BTreeMap<Joint, bool>);

impl Heap for Seams {
    fn heap_bytes(&self) -> usize {
        2 * self.0.len() * size_of::<(Joint, bool)>()
    }
}

impl Seams {
    pub(super) fn has(&self, joint: Joint) -> bool {
        self.0.contains_key(&joint)
    }

    pub(super) fn with(&self, joints: &[Joint]) -> Self {
        Self(joints.iter().map(|&joint| (joint, false)).chain(self.0.clone()).collect())
    }

    /// Returns those that open now.
    pub(super) fn open(&mut self, are_apart: impl Fn(Joint) -> bool) -> Vec<Joint> {
        let opening = self.0.iter_mut().filter(|(joint, is_open)| !**is_open && are_apart(**joint));
        opening.map(|(&joint, is_open)| (*is_open = true, joint).1).collect()
    }

    /// Renumbered to the places in the sorted `elements`.
    pub(super) fn among(&self, elements: &[u32]) -> Self {
        let place = |element: u32| elements.binary_search(&element).ok().map(|at| at as u32);
        Self(
            self.0.iter().filter_map(|(&[a, b], &is_open)| Some(([place(a)?, place(b)?], is_open))).collect(),
        )
    }
}

pub(super) fn shared_nodes(mesh: &VolumeMesh, [a, b]: Joint) -> impl Iterator<Item = u32> {
    mesh.element(a as usize).iter().copied().filter(move |node| mesh.element(b as usize).contains(node))
}

impl Asset {
    /// The elements around each node.
    pub(super) fn around(&self) -> &Graph {
        let (mesh, corners) = (self.mesh(), || self.mesh().elements().zip(0..));
        self.0.around.get_or_init(|| {
            Graph::new(mesh.nodes().len(), || {
                corners().flat_map(|(nodes, element)| nodes.iter().map(move |&node| (node, element)))
            })
        })
    }

    /// The whole joints at a node whose elements are `wanted`.
    pub(super) fn joints_at(
        &self,
        node: u32,
        seams: &Seams,
        wanted: impl Fn(Joint) -> bool,
    ) -> impl Iterator<Item = Joint> {
        let (mesh, around) = (self.mesh(), self.around().list(node as usize));
        let pairs = around
            .iter()
            .enumerate()
            .flat_map(move |(at, &first)| around[at + 1..].iter().map(move |&second| [first, second]));
        pairs.filter(move |&joint| {
            let needed = (mesh.element(joint[0] as usize).len() - 1).min(3);
            wanted(joint) && shared_nodes(mesh, joint).count() >= needed && !seams.has(joint)
        })
    }

    /// One crack for each patch of `tense` elements that has one past its tear strain. It is a plane across the worst
    /// strain, through a node, and runs as far as the strain across it allows.
    pub(crate) fn cracks(&self, seams: &Seams, tense: &[Overstrain]) -> Vec<Joint> {
        let mut starts: Vec<_> = tense.iter().filter(|own| own.ratio > 1.0).collect();
        starts.sort_unstable_by(|a, b| b.ratio.total_cmp(&a.ratio).then(a.element.cmp(&b.element)));
        let (mesh, mut joints) = (self.mesh(), BTreeSet::new());
        let mut strains = vec![None; mesh.element_count()];
        tense.iter().for_each(|own| strains[own.element as usize] = Some(own));
        for start @ &Overstrain { element, .. } in starts {
            if strains[element as usize].is_none() {
                continue;
            }
            let direction = self.mean_direction(start, &strains);
            let is_tense = |element: u32| {
                strains[element as usize].is_some_and(|own| {
                    own.ratio > 1.0 || own.ratio * own.direction.dot(&direction).powi(2) as f32 > RUNNING
                })
            };
            let is_ahead = |node: u32, element: u32| {
                let way =
                    mesh.middle(mesh.element(element as usize)) - Vector::from(mesh.nodes()[node as usize]);
                way.dot(&direction) > ON_PLANE * self.model().spacing
            };
            let across = |plane: u32, node: u32| {
                self.joints_at(node, seams, move |[a, b]| is_ahead(plane, a) != is_ahead(plane, b))
            };
            let tension = |joint: Joint| joint.iter().filter(|&&element| is_tense(element)).count();
            let worth = |&node: &u32| (across(node, node).map(tension).sum::<usize>(), node);
            let Some((1.., first)) = mesh.element(element as usize).iter().map(worth).max() else { continue };
            let (mut reached, mut front) = (BTreeSet::from([first]), vec![first]);
            while let Some(node) = front.pop() {
                for joint in across(first, node).filter(|&joint| node == first || tension(joint) > 0) {
                    joints.insert(joint);
                    front.extend(shared_nodes(mesh, joint).filter(|&node| reached.insert(node)));
                }
            }
            self.relieve(element, &mut strains);
        }
        joints.into_iter().collect()
    }

    /// Of the strain around an element. Its own is too rough a guide, most of all in a tet beside a pin.
    fn mean_direction(&self, start: &Overstrain, strains: &[Option<&Overstrain>]) -> Vector {
        let middle = |own: &Overstrain| self.mesh().middle(self.mesh().element(own.element as usize));
        let (centre, reach) = (middle(start), NEIGHBOURHOOD * self.model().spacing);
        let near = strains.iter().flatten().filter(|own| (middle(own) - centre).norm() < reach);
        let pulls =
            near.map(|own| own.direction * (own.direction.dot(&start.direction) * f64::from(own.ratio)));
        pulls.sum::<Vector>().try_normalize(0.0).unwrap_or(start.direction)
    }

    /// Clears the patch around an element.
    fn relieve(&self, element: u32, strains: &mut [Option<&Overstrain>]) {
        let mut front = vec![element];
        while let Some(element) = front.pop() {
            let beside = self
                .mesh()
                .element(element as usize)
                .iter()
                .flat_map(|&node| self.around().list(node as usize));
            front.extend(beside.filter(|&&other| strains[other as usize].take().is_some()));
        }
    }

    /// The joints that cross a plane at a point where it is `sharp`, with the nodes at `positions`.
    pub(crate) fn joints_across(
        &self,
        seams: &Seams,
        positions: &[Vector],
        [origin, normal]: [Vector; 2],
        is_sharp: impl Fn(Vector) -> bool,
    ) -> Vec<Joint> {
        let middle = |nodes: &[u32]| {
            nodes.iter().map(|&node| positions[node as usize]).sum::<Vector>() / nodes.len() as f64
        };
        let middles: Vec<Vector> = self.mesh().elements().map(middle).collect();
        let height = |element: u32| {
            (middles[element as usize] - origin).dot(&normal) - ON_PLANE * self.model().spacing
        };
        let is_cut = |[a, b]: Joint| {
            (height(a) > 0.0) != (height(b) > 0.0)
                && is_sharp(
                    middles[a as usize].lerp(&middles[b as usize], height(a) / (height(a) - height(b))),
                )
        };
        let is_near = |&node: &u32| {
            [true, false]
                .iter()
                .all(|&side| self.around().list(node as usize).iter().any(|&it| (height(it) > 0.0) == side))
        };
        let joints =
            (0..positions.len() as u32).filter(is_near).flat_map(|node| self.joints_at(node, seams, is_cut));
        joints.collect::<BTreeSet<_>>().into_iter().collect()
    }
}
