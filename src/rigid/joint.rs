//! What a joint is, and what it keeps from step to step.

use crate::math::{Frame, Rotation, Vector};

/// What a joint leaves free.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum JointKind {
    /// Any turn about the anchor.
    #[default]
    Ball,
    /// A turn about the axis.
    Hinge,
    /// A shift along the axis.
    Slider,
    /// Nothing.
    Fixed,
    /// All but the distance between the two anchors.
    Distance,
    /// The bend and the twist of a circular arc between the two anchors, which keeps its length.
    Rod,
}

impl JointKind {
    pub(super) const ALL: [Self; 6] =
        [Self::Ball, Self::Hinge, Self::Slider, Self::Fixed, Self::Distance, Self::Rod];
}

/// A spring and a damper on what a joint leaves free. The units are those of a turn, and of a shift have m for rad and N for N·m.
///
/// The default is like a human spine.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Drive {
    /// In N·m/rad. Default: 400.
    pub stiffness: f64,
    /// In N·m·s/rad. Default: 20.
    pub damping: f64,
    /// The twist of a ball or a rod has this many times both. Default: 1.
    pub twist_share: f64,
    /// In N·m, about each axis. Default: no limit.
    pub max_force: f64,
    /// The target of a ball, a rod or a hinge: the rotation of `a` in the coordinates of `b`. `None` is as it was made.
    pub rotation: Option<[f64; 4]>,
    /// The target of a hinge, a slider or a distance joint, in the terms of its range. It wins over `rotation`.
    pub position: Option<f64>,
    /// The rate of that which the damper pulls towards, in rad/s. With no stiffness it makes a motor.
    pub speed: f64,
}

impl Default for Drive {
    fn default() -> Self {
        Self {
            stiffness: 400.0,
            damping: 20.0,
            twist_share: 1.0,
            max_force: f64::INFINITY,
            rotation: None,
            position: None,
            speed: 0.0,
        }
    }
}

/// Of any kind.
pub const MOST_ROWS: usize = 8;

pub struct Joint {
    pub kind: JointKind,
    /// In each body's frame, or the second in the world's. Their x is the axis.
    pub frames: [Frame; 2],
    /// Of a rod's arc, or between a distance joint's anchors as it was made.
    pub length: f64,
    /// Of the twist, the shift or the distance.
    pub range: Option<[f64; 2]>,
    pub swing: Option<f64>,
    pub drive: Option<Drive>,
    /// The first frame's rotation in the second: as it was made, and that which the drive wants.
    pub made: Rotation,
    pub target: Rotation,
    /// Of each row, in the last substep.
    pub forces: [f32; MOST_ROWS],
    /// The mean force on the first body over the last step, and the torque about its anchor.
    pub load: [Vector; 2],
}

/// A joint in an island, with its members. The second is `None` for the world.
pub struct Joined<'a> {
    pub members: [Option<u32>; 2],
    pub joint: &'a mut Joint,
}

impl Joint {
    /// For a drive that names none.
    pub(super) fn resting_position(&self) -> f64 {
        let turn = self.target.coords * self.target.w.signum();
        if self.kind == JointKind::Hinge { 2.0 * turn.x.atan2(turn.w) } else { self.length }
    }
}
