//! Vectors, axis-aligned boxes and planes, and measures that several outputs share.

use sinew::VolumeMesh;

pub type Vector = nalgebra::Vector3<f64>;

/// The unit vector against `gravity`, or +y if there is none.
pub fn up_against(gravity: Vector) -> Vector {
    (-gravity).try_normalize(0.0).unwrap_or(Vector::y())
}

/// The largest of 1, 2 or 5 times a power of ten that is no more than `value`.
pub fn round_down(value: f64) -> f64 {
    let decade = 10f64.powf(value.log10().floor());
    [5.0, 2.0].map(|digit| digit * decade).into_iter().find(|&round| round <= value).unwrap_or(decade)
}

/// The stress as one number, which is zero under an even pressure.
pub fn von_mises([xx, yy, zz, xy, yz, zx]: &[f64; 6]) -> f64 {
    let normal = (xx - yy).powi(2) + (yy - zz).powi(2) + (zz - xx).powi(2);
    (normal / 2.0 + 3.0 * (xy * xy + yz * yz + zx * zx)).sqrt()
}

/// An axis-aligned box. The default one is empty.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub min: Vector,
    pub max: Vector,
}

impl Default for Bounds {
    fn default() -> Self {
        Self { min: Vector::repeat(f64::INFINITY), max: Vector::repeat(f64::NEG_INFINITY) }
    }
}

impl Bounds {
    pub fn of(points: impl IntoIterator<Item = Vector>) -> Self {
        let mut bounds = Self::default();
        points.into_iter().for_each(|point| bounds.include(point));
        bounds
    }

    /// Of the nodes that elements use.
    pub fn of_mesh(mesh: &VolumeMesh) -> Self {
        Self::of(mesh.used_nodes().into_iter().map(|node| mesh.nodes()[node as usize].into()))
    }

    /// Grows to hold `point`, unless it is not finite.
    pub fn include(&mut self, point: Vector) {
        if point.iter().all(|coordinate| coordinate.is_finite()) {
            self.min = self.min.inf(&point);
            self.max = self.max.sup(&point);
        }
    }

    pub fn contains(&self, point: Vector) -> bool {
        self.min <= point && point <= self.max
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.min <= other.max && other.min <= self.max
    }

    pub fn grown(&self, margin: f64) -> Self {
        Self { min: self.min.add_scalar(-margin), max: self.max.add_scalar(margin) }
    }

    pub fn size(&self) -> Vector {
        self.max - self.min
    }

    pub fn centre(&self) -> Vector {
        (self.min + self.max) / 2.0
    }
}

impl std::fmt::Display for Bounds {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        // Single precision hides the round-off of a mesh generator's last digits.
        let [min, max] = [self.min, self.max].map(|corner| <[f32; 3]>::from(corner.cast()));
        write!(formatter, "{min:?} to {max:?}")
    }
}

/// The points where `normal·x = offset`. The normal has unit length and points out of the solid.
#[derive(Clone, Copy, Debug)]
pub struct Plane {
    pub normal: Vector,
    pub offset: f64,
}

impl Plane {
    pub fn height_of(&self, point: Vector) -> f64 {
        self.normal.dot(&point) - self.offset
    }
}
