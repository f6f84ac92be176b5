//! Which nodes follow a skeleton, and how.
//!
//! The skin's bone weights and paint are spread through the cells, not through space, so that one leg's nodes
//! never take the other's bones. A node is then tied if it is near one of its own bones.

use crate::element::RestElements;
use crate::error::{Error, Result, check_count, check_vector};
use crate::limits::{MAX_BONES, MAX_COORDINATE};
use crate::math::Vector;
use crate::mesh::{BoneWeights, SkinWeights, SurfaceMesh, VolumeMesh};

/// A node that is painted softer than this is not tied.
const FREE: f32 = 0.98;
/// A bone with less than this share of a node does not tie it.
const LEAST_SHARE: f32 = 0.1;
/// How far a bone reaches, against the way to the middle of its skin. Two would be the far end of a limb.
const REACH: f64 = 1.6;

/// A bone as the mesh was modelled. It reaches to its children, and through the middle of the skin that it moves.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bone {
    /// In the mesh's coordinates, in m.
    pub origin: [f64; 3],
    /// The index of the bone that it hangs from.
    pub parent: Option<u16>,
}

/// A node that follows bones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tie {
    pub node: u32,
    pub bones: BoneWeights,
    /// From 0, which follows stiffly, to 1. Only a thin body's reach that.
    pub softness: f32,
}

/// Sums of what reaches a node, each weighted by how much does.
#[derive(Clone, Default)]
struct Influence {
    bones: Vec<(u16, f32)>,
    softness: f32,
}

impl Influence {
    fn add(&mut self, bones: &BoneWeights, softness: f32, share: f32) {
        for (bone, weight) in
            bones.bones.into_iter().zip(bones.weights).filter(|&(_, weight)| weight * share > 0.0)
        {
            match self.bones.iter_mut().find(|entry| entry.0 == bone) {
                Some(entry) => entry.1 += weight * share,
                None => self.bones.push((bone, weight * share)),
            }
            self.softness += softness * weight * share;
        }
    }

    /// The four strongest bones, unless nothing has reached the node.
    fn into_tie(mut self, node: u32) -> Option<Tie> {
        let total = |entries: &[(u16, f32)]| entries.iter().map(|entry| entry.1).sum::<f32>();
        let softness = (self.softness / total(&self.bones)).min(1.0);
        self.bones.sort_by(|a, b| b.1.total_cmp(&a.1));
        self.bones.resize(4, (0, 0.0));
        let (kept, entry) = (total(&self.bones), |place: usize| self.bones[place]);
        let bones = BoneWeights {
            bones: [0, 1, 2, 3].map(|place| entry(place).0),
            weights: [0, 1, 2, 3].map(|place| entry(place).1 / kept),
        };
        (kept > 0.0).then_some(Tie { node, bones, softness })
    }
}

/// The ties of the nodes within `radius` of their bones, in the order of the nodes. A thin body has all tied.
pub fn tie_to_bones(
    mesh: &VolumeMesh,
    elements: &RestElements,
    (surface, weights): (&SurfaceMesh, &[SkinWeights]),
    bones: &[Bone],
    radius: f64,
) -> Result<Vec<Tie>> {
    if bones.is_empty() {
        return Ok(Vec::new());
    }
    check(bones, surface)?;
    let tips = tips(bones, surface);
    let used = mesh.used_nodes();
    let mesh_has = |node: u32| used.binary_search(&node).is_ok();
    let is_near = |tie: &Tie| {
        let point = Vector::from(mesh.nodes()[tie.node as usize]);
        let mut own =
            tie.bones.bones.into_iter().zip(tie.bones.weights).filter(|&(_, weight)| weight >= LEAST_SHARE);
        own.any(|(bone, _)| {
            let origin = Vector::from(bones[usize::from(bone)].origin);
            tips[usize::from(bone)]
                .iter()
                .any(|tip| distance_to_segment(point - origin, tip - origin) <= radius)
        })
    };
    Ok(spread(elements, surface, weights)
        .into_iter()
        .flatten()
        .filter(|tie| if mesh.is_thin() { mesh_has(tie.node) } else { tie.softness < FREE && is_near(tie) })
        .collect())
}

fn check(bones: &[Bone], surface: &SurfaceMesh) -> Result<()> {
    check_count("bones", bones.len(), MAX_BONES)?;
    bones.iter().try_for_each(|bone| check_vector("bones", bone.origin, MAX_COORDINATE))?;
    let weighted = surface.bone_weights().iter().flat_map(|vertex| vertex.bones);
    match weighted
        .chain(bones.iter().filter_map(|bone| bone.parent))
        .find(|&bone| usize::from(bone) >= bones.len())
    {
        None => Ok(()),
        Some(bone) => Err(Error::invalid(
            "bones",
            format_args!("has {} entries, but a weight or a parent names bone {bone}", bones.len()),
        )),
    }
}

/// For each bone, the points that it reaches to.
fn tips(bones: &[Bone], surface: &SurfaceMesh) -> Vec<Vec<Vector>> {
    let (mut tips, mut moved) = (vec![Vec::new(); bones.len()], vec![(Vector::zeros(), 0.0); bones.len()]);
    bones.iter().for_each(|bone| {
        bone.parent.into_iter().for_each(|parent| tips[usize::from(parent)].push(bone.origin.into()))
    });
    for (vertex, &position) in surface.bone_weights().iter().zip(surface.positions()) {
        for (bone, weight) in vertex.bones.into_iter().zip(vertex.weights.map(f64::from)) {
            let (sum, total) = &mut moved[usize::from(bone)];
            (*sum, *total) = (*sum + Vector::from(position) * weight, *total + weight);
        }
    }
    for ((tips, (sum, total)), bone) in
        tips.iter_mut().zip(moved).zip(bones).filter(|((_, moved), _)| moved.1 > 0.0)
    {
        tips.push(Vector::from(bone.origin).lerp(&(sum / total), REACH));
    }
    tips
}

/// Gives each node the bones of the vertices around it, and then the nodes further in those of their neighbours.
fn spread(elements: &RestElements, surface: &SurfaceMesh, weights: &[SkinWeights]) -> Vec<Option<Tie>> {
    let mut influences = vec![Influence::default(); elements.node_count];
    for (vertex, (bones, embedded)) in surface.bone_weights().iter().zip(weights).enumerate() {
        let softness = surface.paint().get(vertex).copied().unwrap_or(0.0);
        embedded
            .nodes
            .iter()
            .zip(embedded.weights)
            .for_each(|(&node, share)| influences[node as usize].add(bones, softness, share));
    }
    let mut ties: Vec<_> = (0..).zip(influences).map(|(node, influence)| influence.into_tie(node)).collect();
    let (neighbours, mut front) =
        (elements.neighbours(), ties.iter().flatten().map(|tie| tie.node).collect::<Vec<_>>());
    while !front.is_empty() {
        let beside = front.iter().flat_map(|&node| neighbours.list(node as usize));
        front = beside.copied().filter(|&node| ties[node as usize].is_none()).collect();
        front.sort_unstable();
        front.dedup();
        let from_neighbours = |&node: &u32| {
            let mut influence = Influence::default();
            let known = neighbours.list(node as usize).iter().filter_map(|&other| ties[other as usize]);
            known.for_each(|tie| influence.add(&tie.bones, tie.softness, 1.0));
            influence.into_tie(node)
        };
        let layer: Vec<Tie> = front.iter().filter_map(from_neighbours).collect();
        layer.into_iter().for_each(|tie| ties[tie.node as usize] = Some(tie));
    }
    ties
}

/// Of `point` from the segment between the origin and `end`.
fn distance_to_segment(point: Vector, end: Vector) -> f64 {
    (point - end * (point.dot(&end) / end.norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)).norm()
}
