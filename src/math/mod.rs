//! SIMD lanes, the small algebra on them, rotations, and fields of one vector per node.
//!
//! A kernel is written once over [`Lanes`] and compiled for each instruction set. Everything that it
//! calls must be `#[inline(always)]` and free of closures, or that part is built for the baseline CPU.

mod cpu;
mod eigen;
mod field;
mod float_mode;
mod frame;
pub(crate) mod geometry;
mod indices;
mod lanes;
mod logarithm;
mod matrix;
mod planar;
mod quaternion;
pub(crate) mod rotation;
mod vector;

pub use cpu::instruction_set;
#[cfg(test)]
pub(crate) use cpu::on_every_instruction_set;
pub(crate) use cpu::{instruction_set_for_c, level, staged, vectorize};
pub(crate) use eigen::eigen;
pub(crate) use field::{Block, Field};
pub(crate) use float_mode::FloatMode;
pub(crate) use frame::{Frame, best_fit, best_rotation};
pub(crate) use indices::pick;
pub(crate) use lanes::{LANES, Lanes, Pack, splat, sum, sum_each};
pub(crate) use logarithm::excess_over_log;
pub(crate) use matrix::{Mat3, Sym3};
pub(crate) use planar::Sym2;
pub(crate) use quaternion::Quat;
pub use rotation::RotationMethod;
pub(crate) use vector::Vec3;

pub(crate) type Vector = nalgebra::Vector3<f64>;
pub(crate) type Matrix = nalgebra::Matrix3<f64>;
pub(crate) type Rotation = nalgebra::UnitQuaternion<f64>;
