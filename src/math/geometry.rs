//! Nearest points of segments and triangles, and rays against triangles.

use super::Vector;

/// Twice the area, along the normal.
#[inline]
pub fn area_vector([a, b, c]: &[Vector; 3]) -> Vector {
    (b - a).cross(&(c - a))
}

#[inline]
pub fn blend<const N: usize>(corners: &[Vector; N], weights: &[f64; N]) -> Vector {
    // From the first corner, so that weights which miss one by rounding do no harm far from the origin.
    (1..N).fold(corners[0], |sum, corner| sum + (corners[corner] - corners[0]) * weights[corner])
}

/// How far along the segment it comes nearest to `point`.
#[inline]
pub fn nearest_on_segment(point: Vector, [a, b]: [Vector; 2]) -> f64 {
    ((point - a).dot(&(b - a)) / (b - a).norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
}

/// How far along each segment their lines come nearest, unless they are parallel.
#[inline]
pub fn crossing([a, b]: [Vector; 2], [c, d]: [Vector; 2]) -> Option<[f64; 2]> {
    let (first, second, apart) = (b - a, d - c, c - a);
    let across = first.cross(&second);
    let square = across.norm_squared();
    (square > 1e-12 * first.norm_squared() * second.norm_squared())
        .then(|| [second, first].map(|other| apart.cross(&other).dot(&across) / square))
}

/// How far along `first` it comes nearest to `second`.
pub fn nearest_between_segments(first: [Vector; 2], second: [Vector; 2]) -> f64 {
    let along = crossing(first, second).map_or(0.5, |[along, _]| along.clamp(0.0, 1.0));
    let other = nearest_on_segment(first[0].lerp(&first[1], along), second);
    nearest_on_segment(second[0].lerp(&second[1], other), first)
}

/// The weights of the corners at the foot of `point` in their plane. They are not finite if there is no area.
#[inline]
pub fn barycentric(point: Vector, corners: &[Vector; 3]) -> [f64; 3] {
    let ([a, b, c], area) = (corners, area_vector(corners));
    let across = area.cross(&(point - a)) / area.norm_squared();
    let (of_b, of_c) = (across.dot(&(c - a)), -across.dot(&(b - a)));
    [1.0 - of_b - of_c, of_b, of_c]
}

/// The weights of the triangle's point that is nearest to `point`.
pub fn nearest_on_triangle(point: Vector, corners: &[Vector; 3]) -> [f64; 3] {
    let inside = barycentric(point, corners);
    if inside.iter().all(|weight| *weight >= 0.0 && weight.is_finite()) {
        return inside;
    }
    let mut best = (f64::INFINITY, [1.0, 0.0, 0.0]);
    // Only an edge that the point is beyond can be the nearest. With no area, any can.
    for opposite in (0..3).filter(|&corner| inside[corner] < 0.0 || !inside[corner].is_finite()) {
        let (from, to) = ((opposite + 1) % 3, (opposite + 2) % 3);
        let along = nearest_on_segment(point, [corners[from], corners[to]]);
        let square = (corners[from] + (corners[to] - corners[from]) * along - point).norm_squared();
        if square < best.0 {
            best = (square, [0.0; 3]);
            (best.1[from], best.1[to]) = (1.0 - along, along);
        }
    }
    best.1
}

/// How many times `way` a ray goes before it meets the triangle from either side, and the weights there.
pub fn ray_triangle(origin: Vector, way: Vector, corners: &[Vector; 3]) -> Option<(f64, [f64; 3])> {
    let area = area_vector(corners);
    let length = (corners[0] - origin).dot(&area) / way.dot(&area);
    let weights = barycentric(origin + way * length, corners);
    // The slack keeps a ray from slipping between two triangles.
    (length >= 0.0 && weights.iter().all(|&weight| weight >= -1e-7)).then_some((length, weights))
}

/// What a triangle spans from a point. It is positive from behind.
pub fn solid_angle(corners: &[Vector; 3], point: &Vector) -> f64 {
    let [a, b, c] = corners.map(|corner| corner - point);
    let [la, lb, lc] = [a, b, c].map(|arm| arm.norm());
    2.0 * a.dot(&b.cross(&c)).atan2(la * lb * lc + a.dot(&b) * lc + b.dot(&c) * la + c.dot(&a) * lb)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nearest_points_beat_every_sampled_point() {
        let mut random = fastrand::Rng::with_seed(5);
        for _ in 0..200 {
            let [a, b, c, d] = [(); 4].map(|()| Vector::from_fn(|_, _| random.f64()));
            let to_triangle = (blend(&[a, b, c], &nearest_on_triangle(d, &[a, b, c])) - d).norm();
            let to_segment = |point: Vector| (c.lerp(&d, nearest_on_segment(point, [c, d])) - point).norm();
            let between = to_segment(a.lerp(&b, nearest_between_segments([a, b], [c, d])));
            for _ in 0..100 {
                let (s, t) = (random.f64(), random.f64());
                assert!(to_triangle <= (a.lerp(&b, s).lerp(&c, t) - d).norm() + 1e-12);
                assert!(between <= (a.lerp(&b, s) - c.lerp(&d, t)).norm() + 1e-12);
            }
        }
    }
}
