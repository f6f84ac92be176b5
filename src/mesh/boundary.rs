//! The outer surface of a volume mesh: the faces that belong to one element only.

use super::VolumeMesh;

/// Corners of each face, counter-clockwise from outside.
const TET_FACES: [[usize; 3]; 4] = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]];
const HEX_FACES: [[usize; 4]; 6] =
    [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]];

/// The corners of each facet of an element with so many corners: where it meets another of its kind.
pub fn facets(corner_count: usize) -> impl Iterator<Item = &'static [usize]> {
    let (corners, width): (&[usize], _) = match corner_count {
        2 => (&[0, 1], 1),
        3 => (&[1, 2, 2, 0, 0, 1], 2),
        4 => (TET_FACES.as_flattened(), 3),
        _ => (HEX_FACES.as_flattened(), 4),
    };
    corners.chunks(width)
}

impl VolumeMesh {
    /// The outer surface as triangles of node indices, counter-clockwise from outside. A sheet is its own.
    pub fn boundary_triangles(&self) -> Vec<[u32; 3]> {
        if self.is_thin() {
            return self.triangles().to_vec();
        }
        let mut triangles = unshared(faces(self.tets(), &TET_FACES));
        let mut keys: Vec<_> = triangles.iter().map(|&triangle| sorted(triangle)).collect();
        keys.sort_unstable();
        for [a, b, c, d] in unshared(faces(self.hexes(), &HEX_FACES)) {
            // Where a hex meets two tets, cut its face as they do, so that the halves cancel below.
            let cut_across = [[a, b, d], [b, c, d]];
            let met = cut_across.iter().any(|&half| keys.binary_search(&sorted(half)).is_ok());
            triangles.extend(if met { cut_across } else { [[a, b, c], [a, c, d]] });
        }
        triangles.retain(|&[a, b, c]| a != b && b != c && c != a);
        unshared(triangles)
    }
}

fn faces<const N: usize, const M: usize>(elements: &[[u32; N]], table: &[[usize; M]]) -> Vec<[u32; M]> {
    elements.iter().flat_map(|element| table.iter().map(|face| face.map(|corner| element[corner]))).collect()
}

/// In the order of their sorted corners. Counting by the lowest corner first leaves only short runs to sort.
fn unshared<const N: usize>(faces: Vec<[u32; N]>) -> Vec<[u32; N]> {
    let lowest = |face: &[u32; N]| face.iter().fold(u32::MAX, |low, &node| low.min(node)) as usize;
    let mut ends = vec![0; faces.iter().map(lowest).max().unwrap_or(0) + 2];
    faces.iter().for_each(|face| ends[lowest(face) + 1] += 1);
    (1..ends.len()).for_each(|node| ends[node] += ends[node - 1]);
    // Each has its other corners, and then its place, in one number.
    let mut keys = vec![0_u128; faces.len()];
    for (place, face) in faces.iter().enumerate() {
        let (corners, end) = (sorted(*face), &mut ends[lowest(face)]);
        keys[*end] =
            corners[1..].iter().fold(0, |key, &node| key << 32 | u128::from(node)) << 32 | place as u128;
        *end += 1;
    }
    let (mut alone, mut start) = (Vec::new(), 0);
    for end in ends {
        let run = &mut keys[std::mem::replace(&mut start, end)..end];
        run.sort_unstable();
        let groups = run.chunk_by(|a, b| a >> 32 == b >> 32).filter(|group| group.len() == 1);
        alone.extend(groups.map(|group| faces[group[0] as u32 as usize]));
    }
    alone
}

fn sorted<const N: usize>(mut face: [u32; N]) -> [u32; N] {
    face.sort_unstable();
    face
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::mesh::ElementKind;

    #[test]
    fn boundary_of_a_mixed_box_has_its_area_and_encloses_its_volume() {
        let [tets, hexes] = [ElementKind::Tet, ElementKind::Hex]
            .map(|kind| VolumeMesh::cuboid([2.0, 3.0, 4.0], [2, 2, 2], kind).unwrap());
        let mesh =
            VolumeMesh::new(tets.nodes().to_vec(), tets.tets()[..18].to_vec(), hexes.hexes()[3..].to_vec())
                .unwrap();
        let (mut area, mut volume) = (0.0, 0.0);
        for triangle in mesh.boundary_triangles() {
            let [a, b, c] = mesh.corners(&triangle);
            area += (b - a).cross(&(c - a)).norm() / 2.0;
            volume += a.dot(&b.cross(&c)) / 6.0;
        }
        assert_relative_eq!(area, 2.0 * (6.0 + 8.0 + 12.0), epsilon = 1e-12);
        assert_relative_eq!(volume, 24.0, epsilon = 1e-12);
        assert_relative_eq!(mesh.volume(), 24.0, epsilon = 1e-12);
    }
}
