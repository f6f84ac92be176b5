//! A mesh of triangles as an artist made it: open or closed, with whatever its vertices carry.

use std::collections::HashMap;

use nalgebra::Vector3;

use super::skeleton::Skeleton;
use super::volume::{check_indices, check_positions};
use crate::error::{Error, Result, check_count, check_range};
use crate::heap::heap;
use crate::limits::{MAX_TRIANGLES, MAX_VERTICES};

/// The bones that move a vertex.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct BoneWeights {
    /// Indices of bones. In a mesh, one whose weight is zero is 0.
    pub bones: [u16; 4],
    /// Each bone's share. In a mesh they sum to 1, or are all zero where no bone moves the vertex.
    pub weights: [f32; 4],
}

/// A surface as vertices and triangles. It may be open, cross itself, or be wound either way.
///
/// A seam is several vertices at one position. Each attribute has one entry per vertex, or none at all.
#[derive(Clone, Debug, PartialEq)]
pub struct SurfaceMesh {
    positions: Vec<[f64; 3]>,
    triangles: Vec<[u32; 3]>,
    normals: Vec<[f32; 3]>,
    tangents: Vec<[f32; 4]>,
    uvs: Vec<[f32; 2]>,
    bone_weights: Vec<BoneWeights>,
    paint: Vec<f32>,
    skeleton: Option<Box<Skeleton>>,
}

heap!(SurfaceMesh: positions, triangles, normals, tangents, uvs, bone_weights, paint);

impl SurfaceMesh {
    /// A mesh from vertex positions in metres and 0-based vertex indices.
    ///
    /// Triangles without area, and vertices that no triangle uses, are allowed and kept.
    pub fn new(positions: Vec<[f64; 3]>, triangles: Vec<[u32; 3]>) -> Result<Self> {
        check_count("positions", positions.len(), MAX_VERTICES)?;
        check_count("triangles", triangles.len(), MAX_TRIANGLES)?;
        if triangles.is_empty() {
            return Err(Error::invalid("triangles", "are missing: a surface needs at least one"));
        }
        check_positions("vertex", &positions)?;
        check_indices("triangles", &triangles, positions.len(), ["vertex", "vertices"])?;
        Ok(Self {
            positions,
            triangles,
            normals: Vec::new(),
            tangents: Vec::new(),
            uvs: Vec::new(),
            bone_weights: Vec::new(),
            paint: Vec::new(),
            skeleton: None,
        })
    }

    /// Sets the normals, and scales them to unit length.
    ///
    /// A zero normal becomes the area-weighted mean of the vertex's triangles, or +z if they have none.
    pub fn with_normals(self, mut normals: Vec<[f32; 3]>) -> Result<Self> {
        self.check_each("normals", &normals, |normal| check_finite("normals", normal))?;
        let areas = if normals.contains(&[0.0; 3]) { self.vertex_areas() } else { Vec::new() };
        for (vertex, normal) in normals.iter_mut().enumerate() {
            let unit = Vector3::from(*normal).cast::<f64>().try_normalize(0.0);
            let unit = unit.or_else(|| areas[vertex].try_normalize(0.0)).unwrap_or(Vector3::z());
            *normal = unit.cast().into();
        }
        Ok(Self { normals, ..self })
    }

    /// Sets the tangents: a direction, then the sign `w` in `bitangent = w · normal × tangent`.
    pub fn with_tangents(self, tangents: Vec<[f32; 4]>) -> Result<Self> {
        self.check_each("tangents", &tangents, |tangent| check_finite("tangents", tangent))?;
        Ok(Self { tangents, ..self })
    }

    /// Sets the texture coordinates.
    pub fn with_uvs(self, uvs: Vec<[f32; 2]>) -> Result<Self> {
        self.check_each("uvs", &uvs, |uv| check_finite("uvs", uv))?;
        Ok(Self { uvs, ..self })
    }

    /// Sets the bones of each vertex, and scales its weights to sum to 1. No weight may be negative.
    ///
    /// If the mesh has a [skeleton](Self::skeleton), the bones must be among its own.
    pub fn with_bone_weights(self, mut bone_weights: Vec<BoneWeights>) -> Result<Self> {
        let bone_count = self.skeleton().map_or(usize::MAX, |skeleton| skeleton.bone_names().len());
        self.check_each("bone_weights", &bone_weights, |entry| entry.check(bone_count))?;
        bone_weights.iter_mut().for_each(BoneWeights::normalise);
        Ok(Self { bone_weights, ..self })
    }

    /// Sets how softly each vertex follows its bones, from 0 (stiffly) to 1.
    pub fn with_paint(self, paint: Vec<f32>) -> Result<Self> {
        let hint = "0 follows the bones stiffly, 1 softly";
        self.check_each("paint", &paint, |&value| check_range("paint", value.into(), 0.0..=1.0, hint))?;
        Ok(Self { paint, ..self })
    }

    /// Sets what an earlier mesh had. It is checked but not normalised again, which would change its last bits.
    pub(crate) fn with_stored_attributes(
        self,
        normals: Vec<[f32; 3]>,
        tangents: Vec<[f32; 4]>,
        uvs: Vec<[f32; 2]>,
        paint: Vec<f32>,
        bone_weights: Vec<BoneWeights>,
    ) -> Result<Self> {
        self.check_each("normals", &normals, |normal| check_finite("normals", normal))?;
        if !bone_weights.is_empty() {
            self.check_each("bone_weights", &bone_weights, |entry| entry.check(usize::MAX))?;
        }
        let mesh = Self { normals, bone_weights, ..self }.with_tangents(tangents)?;
        let mesh = if uvs.is_empty() { mesh } else { mesh.with_uvs(uvs)? };
        if paint.is_empty() { Ok(mesh) } else { mesh.with_paint(paint) }
    }

    /// Call it before [`Self::with_bone_weights`], which checks the bones against it.
    pub(crate) fn with_skeleton(self, skeleton: Skeleton) -> Self {
        Self { skeleton: Some(Box::new(skeleton)), ..self }
    }

    /// Vertex positions, in m.
    pub fn positions(&self) -> &[[f64; 3]] {
        &self.positions
    }

    /// Each triangle's vertices. Seen from the front they run counter-clockwise.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// Unit normals. Empty if the mesh has none.
    pub fn normals(&self) -> &[[f32; 3]] {
        &self.normals
    }

    /// Tangents with the sign of their bitangents. Empty if the mesh has none.
    pub fn tangents(&self) -> &[[f32; 4]] {
        &self.tangents
    }

    /// Texture coordinates. Empty if the mesh has none.
    pub fn uvs(&self) -> &[[f32; 2]] {
        &self.uvs
    }

    /// The bones of each vertex. Empty if the mesh has none.
    pub fn bone_weights(&self) -> &[BoneWeights] {
        &self.bone_weights
    }

    /// How softly each vertex follows its bones, from 0 to 1. Empty if the mesh is not painted.
    pub fn paint(&self) -> &[f32] {
        &self.paint
    }

    /// The bones and animations of the mesh's file, if it has any.
    pub fn skeleton(&self) -> Option<&Skeleton> {
        self.skeleton.as_deref()
    }

    /// The enclosed volume in m³, if the surface is closed and consistently wound.
    ///
    /// Equal positions count as one vertex, and triangles that this collapses are left out. Then each edge
    /// must be run once in each direction.
    pub fn volume(&self) -> Option<f64> {
        let welded = self.welded_vertices();
        let triangles = self.triangles.iter().map(|triangle| triangle.map(|vertex| welded[vertex as usize]));
        let triangles: Vec<_> = triangles.filter(|[a, b, c]| a != b && b != c && c != a).collect();

        let edges = triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]);
        let mut edges: Vec<_> = edges.map(|(from, to)| (from.min(to), from.max(to), from > to)).collect();
        edges.sort_unstable();
        let is_paired = |pair: &[_]| matches!(*pair, [(a, b, false), (c, d, true)] if (a, b) == (c, d));
        if !edges.chunks(2).all(is_paired) {
            return None;
        }

        // An apex on the surface keeps the digits that one at a distant origin would cancel.
        let [apex, ..] = self.corners(triangles.first()?);
        let cone = |[a, b, c]: [Vector3<f64>; 3]| (a - apex).dot(&(b - a).cross(&(c - a))) / 6.0;
        Some(triangles.iter().map(|triangle| cone(self.corners(triangle))).sum::<f64>().abs())
    }

    /// For each vertex, the first one that has the same position.
    pub(crate) fn welded_vertices(&self) -> Vec<u32> {
        let mut first = HashMap::with_capacity(self.positions.len());
        // Adding zero takes the sign off a negative zero.
        let keys = self.positions.iter().map(|position| position.map(|value| (value + 0.0).to_bits()));
        keys.zip(0..).map(|(key, vertex)| *first.entry(key).or_insert(vertex)).collect()
    }

    pub(crate) fn corners(&self, triangle: &[u32; 3]) -> [Vector3<f64>; 3] {
        triangle.map(|vertex| self.positions[vertex as usize].into())
    }

    /// `scale` is positive.
    pub(super) fn scaled(mut self, scale: f64) -> Result<Self> {
        self.positions.as_flattened_mut().iter_mut().for_each(|coordinate| *coordinate *= scale);
        self.skeleton.iter_mut().for_each(|skeleton| skeleton.scale_by(scale));
        check_positions("vertex", &self.positions).map(|()| self)
    }

    /// For each vertex, twice the sum of its triangles' area vectors.
    pub(super) fn vertex_areas(&self) -> Vec<Vector3<f64>> {
        let mut sums = vec![Vector3::zeros(); self.positions.len()];
        for triangle in &self.triangles {
            let [a, b, c] = self.corners(triangle);
            let area = (b - a).cross(&(c - a));
            triangle.iter().for_each(|&vertex| sums[vertex as usize] += area);
        }
        sums
    }

    fn check_each<Entry>(
        &self,
        parameter: &'static str,
        entries: &[Entry],
        check: impl Fn(&Entry) -> Result<()>,
    ) -> Result<()> {
        let (given, needed) = (entries.len(), self.positions.len());
        if given != needed {
            return Err(Error::invalid(parameter, format_args!("has {given} entries for {needed} vertices")));
        }
        let mut entries = entries.iter().enumerate();
        entries
            .try_for_each(|(at, entry)| check(entry).map_err(|error| error.at(format_args!("vertex {at}"))))
    }
}

impl BoneWeights {
    fn check(&self, bone_count: usize) -> Result<()> {
        for (bone, weight) in self.bones.into_iter().zip(self.weights) {
            check_range(
                "bone_weights",
                weight.into(),
                0.0..=f32::MAX.into(),
                "a bone's share of the vertex",
            )?;
            if weight > 0.0 && usize::from(bone) >= bone_count {
                let problem = format_args!("uses bone {bone}, but the skeleton has {bone_count} bones");
                return Err(Error::invalid("bone_weights", problem));
            }
        }
        Ok(())
    }

    fn normalise(&mut self) {
        let sum: f64 = self.weights.into_iter().map(f64::from).sum();
        for (bone, weight) in self.bones.iter_mut().zip(&mut self.weights) {
            (*bone, *weight) =
                if *weight > 0.0 { (*bone, (f64::from(*weight) / sum) as f32) } else { (0, 0.0) };
        }
    }
}

fn check_finite(parameter: &'static str, values: &[f32]) -> Result<()> {
    if values.iter().all(|value| value.is_finite()) {
        return Ok(());
    }
    Err(Error::invalid(parameter, format_args!("= {values:?} must be finite")))
}
