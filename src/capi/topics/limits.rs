//! Limits
//!
//! A call that would pass a limit is refused before anything is read or allocated for it.

use crate::limits;

/// Most nodes in one mesh, and most entries in one list of nodes.
pub const SINEW_MAX_NODES: u32 = 2_000_000;
/// Most elements in one mesh.
pub const SINEW_MAX_ELEMENTS: u32 = 10_000_000;
/// Most vertices in one surface, and most samples in one height field.
pub const SINEW_MAX_VERTICES: u32 = 10_000_000;
/// Most triangles in one surface.
pub const SINEW_MAX_TRIANGLES: u32 = 20_000_000;
/// Most cells along the longest side of a surface that is made a solid.
pub const SINEW_MAX_VOXELS: u32 = 128;
/// Most bones in one skeleton.
pub const SINEW_MAX_BONES: u32 = 65_536;
/// Most points in the curve of a spline material.
pub const SINEW_MAX_CURVE_POINTS: u32 = 12;
/// Most bodies in one world.
pub const SINEW_MAX_BODIES: u32 = 1_000_000;
/// Most colliders in one world.
pub const SINEW_MAX_COLLIDERS: u32 = 65_536;
/// Most bones in one ragdoll.
pub const SINEW_MAX_RAGDOLL_BONES: u32 = 512;
/// Most joints in one world.
pub const SINEW_MAX_JOINTS: u32 = 262_144;
/// Most parts that a step of the rigids is cut into.
pub const SINEW_MAX_RIGID_SUBSTEPS: u32 = 256;
/// Most rigid bodies in one world.
pub const SINEW_MAX_RIGIDS: u32 = 65_536;
/// Most points that a convex hull is built from.
pub const SINEW_MAX_HULL_POINTS: u32 = 65_536;
/// Most samples in one distance field.
pub const SINEW_MAX_SAMPLES: u32 = 17_000_000;
/// Most events that wait for the host. This limit refuses no call: past it, the oldest are dropped.
pub const SINEW_MAX_EVENTS: u32 = 262_144;
/// Most threads of one world.
pub const SINEW_MAX_THREADS: u32 = 256;
/// Most files in memory that one mesh is loaded from.
pub const SINEW_MAX_FILES: u32 = 4096;
/// Largest file that is read, in bytes.
pub const SINEW_MAX_FILE_BYTES: u64 = 2_000_000_000;
/// Largest Cholesky factor that is built, in bytes.
pub const SINEW_MAX_FACTOR_BYTES: u64 = 2_000_000_000;
/// Largest size of any coordinate, in m.
pub const SINEW_MAX_COORDINATE: f64 = 1e9;
/// Largest size of any component of a velocity, in m/s.
pub const SINEW_MAX_SPEED: f64 = 1e6;
/// Largest size of any component of a force in N, or of an impulse in N s.
pub const SINEW_MAX_FORCE: f64 = 1e18;
/// Highest cap on a body's iterations in one step.
pub const SINEW_MAX_ITERATIONS: u32 = 10_000;
/// Longest history of the quasi-Newton solver.
pub const SINEW_MAX_HISTORY: u32 = 32;
/// Most parts that an adaptive step is cut into.
pub const SINEW_MAX_SUBSTEPS: u32 = 16;
/// Most pieces that one body tears into.
pub const SINEW_MAX_PIECES: u32 = 1024;
/// Most shape-matching clusters along the longest side of a surface.
pub const SINEW_MAX_CLUSTERS: u32 = 64;
/// Most modes of a reduced model.
pub const SINEW_MAX_MODES: u32 = 64;
/// Most modes of one whose forces are a polynomial.
pub const SINEW_MAX_POLYNOMIAL_MODES: u32 = 32;
/// Largest size of such a polynomial, over all the regions, in bytes.
pub const SINEW_MAX_POLYNOMIAL_BYTES: u64 = 500_000_000;
/// Most points that a cubature gets.
pub const SINEW_MAX_CUBATURE_POINTS: u32 = 1024;
/// Most poses, and most sketches, that one reduced model is made from.
pub const SINEW_MAX_POSES: u32 = 100_000;

// The header can show only literals.
const _: () = {
    assert!(SINEW_MAX_NODES as usize == limits::MAX_NODES);
    assert!(SINEW_MAX_ELEMENTS as usize == limits::MAX_ELEMENTS);
    assert!(SINEW_MAX_VERTICES as usize == limits::MAX_VERTICES);
    assert!(SINEW_MAX_TRIANGLES as usize == limits::MAX_TRIANGLES);
    assert!(SINEW_MAX_VOXELS as usize == limits::MAX_VOXELS);
    assert!(SINEW_MAX_BONES as usize == limits::MAX_BONES);
    assert!(SINEW_MAX_BODIES as usize == limits::MAX_BODIES);
    assert!(SINEW_MAX_COLLIDERS as usize == limits::MAX_COLLIDERS);
    assert!(SINEW_MAX_JOINTS as usize == limits::MAX_JOINTS);
    assert!(SINEW_MAX_RIGID_SUBSTEPS == limits::MAX_RIGID_SUBSTEPS);
    assert!(SINEW_MAX_RAGDOLL_BONES as usize == limits::MAX_RAGDOLL_BONES);
    assert!(SINEW_MAX_RIGIDS as usize == limits::MAX_RIGIDS);
    assert!(SINEW_MAX_HULL_POINTS as usize == limits::MAX_HULL_POINTS);
    assert!(SINEW_MAX_SAMPLES as usize == limits::MAX_SAMPLES);
    assert!(SINEW_MAX_EVENTS as usize == limits::MAX_EVENTS);
    assert!(SINEW_MAX_THREADS as usize == limits::MAX_THREADS);
    assert!(SINEW_MAX_FILE_BYTES as usize == limits::MAX_FILE_BYTES);
    assert!(SINEW_MAX_FACTOR_BYTES as usize == limits::MAX_FACTOR_BYTES);
    assert!(SINEW_MAX_COORDINATE == limits::MAX_COORDINATE);
    assert!(SINEW_MAX_SPEED == limits::MAX_SPEED);
    assert!(SINEW_MAX_FORCE == limits::MAX_FORCE);
    assert!(SINEW_MAX_ITERATIONS == limits::MAX_ITERATIONS);
    assert!(SINEW_MAX_CURVE_POINTS as usize == limits::MAX_CURVE_POINTS);
    assert!(SINEW_MAX_HISTORY == limits::MAX_HISTORY);
    assert!(SINEW_MAX_SUBSTEPS == limits::MAX_SUBSTEPS);
    assert!(SINEW_MAX_PIECES == limits::MAX_PIECES);
    assert!(SINEW_MAX_CLUSTERS == limits::MAX_CLUSTERS);
    assert!(SINEW_MAX_MODES as usize == limits::MAX_MODES);
    assert!(SINEW_MAX_POLYNOMIAL_MODES as usize == limits::MAX_POLYNOMIAL_MODES);
    assert!(SINEW_MAX_POLYNOMIAL_BYTES as usize == limits::MAX_POLYNOMIAL_BYTES);
    assert!(SINEW_MAX_CUBATURE_POINTS as usize == limits::MAX_CUBATURE_POINTS);
    assert!(SINEW_MAX_POSES as usize == limits::MAX_POSES);
};
