//! What a ragdoll is made from.

use std::f64::consts::PI;

use crate::error::{Error, Result, check_count, check_range, check_vector};
use crate::limits::{MAX_COORDINATE, MAX_RAGDOLL_BONES};
use crate::math::{Frame, Vector};
use crate::world::{Filter, Pose};

/// One bone of a ragdoll's skeleton, at rest.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RagdollBone {
    /// It must come earlier in the list.
    pub parent: Option<u32>,
    /// In the world. Its origin is its joint.
    pub pose: Pose,
    /// The other end of its capsule, in its own coordinates.
    pub tip: [f64; 3],
    /// Of its capsule, in m. With zero it has no body, and follows its parent.
    pub radius: f64,
    /// The axis of a hinge, in its own coordinates. `None` is a ball, which twists about the way to its tip.
    pub hinge: Option<[f64; 3]>,
    /// The least and the most of that turn from rest, in rad. Default: 0.5 each way.
    pub range: [f64; 2],
    /// The most that a ball swings from rest, or that the rod which ends here bends, in rad. Default: 0.8.
    pub swing: f64,
}

impl Default for RagdollBone {
    fn default() -> Self {
        Self {
            parent: None,
            pose: Pose::default(),
            tip: [0.0; 3],
            radius: 0.0,
            hinge: None,
            range: [-0.5, 0.5],
            swing: 0.8,
        }
    }
}

/// How to make a ragdoll.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RagdollDesc {
    /// At least one must have a radius.
    pub bones: Vec<RagdollBone>,
    /// A bone and one of its descendants, whose origins a rod joins. Those between get no body. With `None` the spine is jointed.
    pub rod: Option<[u32; 2]>,
    /// Of each capsule, in kg/m³. Default: 1000.
    pub density: f64,
    /// Default: 0.5.
    pub friction: f64,
    /// Default: it meets all.
    pub filter: Filter,
    /// How fast a limp joint loses its speed, in 1/s. Default: 1.
    pub damping: f64,
}

impl Default for RagdollDesc {
    fn default() -> Self {
        Self {
            bones: Vec::new(),
            rod: None,
            density: 1000.0,
            friction: 0.5,
            filter: Filter::default(),
            damping: 1.0,
        }
    }
}

impl RagdollBone {
    fn check(&self, index: usize) -> Result<Frame> {
        if self.parent.is_some_and(|parent| parent as usize >= index) {
            return Err(Error::invalid("parent", "must come before its child"));
        }
        check_vector("tip", self.tip, MAX_COORDINATE)?;
        check_range("radius", self.radius, 0.0..=1e3, "in m")?;
        check_range("swing", self.swing, 0.01..=2.6, "in rad")?;
        check_range("range", self.range[0], -PI..=PI, "in rad")?;
        check_range("range", self.range[1], self.range[0]..=PI, "in rad, with the least first")?;
        self.pose.to_frame(Vector::zeros())
    }
}

impl RagdollDesc {
    /// Returns each bone's frame, and those between the rod's ends from its base up.
    pub(super) fn check(&self) -> Result<(Vec<Frame>, Vec<usize>)> {
        check_count("bones", self.bones.len(), MAX_RAGDOLL_BONES)?;
        check_range("density", self.density, 1e-3..=1e6, "in kg/m³: flesh has about 1000")?;
        check_range("damping", self.damping, 0.0..=1e3, "in 1/s")?;
        let frames =
            self.bones.iter().enumerate().map(|(index, bone)| {
                bone.check(index).map_err(|error| error.at(format_args!("bone {index}")))
            });
        let frames: Vec<Frame> = frames.collect::<Result<_>>()?;
        if self.bones.iter().all(|bone| bone.radius == 0.0) {
            return Err(Error::invalid("bones", "need at least one with a radius"));
        }
        let Some([base, top]) = self.rod.map(|ends| ends.map(|end| end as usize)) else {
            return Ok((frames, Vec::new()));
        };
        let has_body = |bone: usize| self.bones.get(bone).is_some_and(|bone| bone.radius > 0.0);
        if !(has_body(base) && has_body(top) && self.ancestors(top).any(|bone| bone == base)) {
            return Err(Error::invalid(
                "rod",
                format_args!(
                    "= [{base}, {top}] must be a bone and one of its descendants, both with a radius"
                ),
            ));
        }
        if (frames[top].origin - frames[base].origin).norm() < 1e-6 {
            return Err(Error::invalid(
                "rod",
                format_args!("= [{base}, {top}] has no length, as both bones start at one place"),
            ));
        }
        let mut between: Vec<_> = self.ancestors(top).take_while(|&bone| bone != base).collect();
        between.reverse();
        Ok((frames, between))
    }

    /// From its parent up.
    pub(super) fn ancestors(&self, bone: usize) -> impl Iterator<Item = usize> {
        let parent = |&bone: &usize| self.bones[bone].parent.map(|parent| parent as usize);
        std::iter::successors(parent(&bone), parent)
    }
}
