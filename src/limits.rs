//! Limits on size. A call that would pass one is refused before anything is allocated.

/// Most nodes in one mesh.
pub const MAX_NODES: usize = 2_000_000;
/// Most elements in one mesh.
pub const MAX_ELEMENTS: usize = 10_000_000;
/// Most vertices in one surface mesh.
pub const MAX_VERTICES: usize = 10_000_000;
/// Most triangles in one surface mesh.
pub const MAX_TRIANGLES: usize = 20_000_000;
/// Most cells along the longest side of a voxelised surface.
pub const MAX_VOXELS: usize = 128;
/// Most bones in one skeleton.
pub const MAX_BONES: usize = 65_536;
/// Most points in the curve of a spline material.
pub const MAX_CURVE_POINTS: usize = 12;
/// Most bodies in one world.
pub const MAX_BODIES: usize = 1_000_000;
/// Most colliders in one world.
pub const MAX_COLLIDERS: usize = 65_536;
/// Most bones in one ragdoll.
pub const MAX_RAGDOLL_BONES: usize = 512;
/// Most joints in one world.
pub const MAX_JOINTS: usize = 262_144;
/// Most parts that a step of the rigid bodies is cut into.
pub const MAX_RIGID_SUBSTEPS: u32 = 256;
/// Most rigid bodies in one world.
pub const MAX_RIGIDS: usize = 65_536;
/// Most points that a convex hull is built from.
pub const MAX_HULL_POINTS: usize = 65_536;
/// Most samples in one height field or distance field.
pub const MAX_SAMPLES: usize = 17_000_000;
/// Most events that wait for the host. Past that, the oldest are dropped.
pub const MAX_EVENTS: usize = 262_144;
/// Most threads of one world.
pub const MAX_THREADS: usize = 256;
/// Largest file that is read, in bytes.
pub const MAX_FILE_BYTES: usize = 2_000_000_000;
/// Largest Cholesky factor that is built, in bytes.
pub const MAX_FACTOR_BYTES: usize = 2_000_000_000;
/// Largest size of any coordinate, in m.
pub const MAX_COORDINATE: f64 = 1e9;
/// Largest size of any component of a velocity, in m/s.
pub const MAX_SPEED: f64 = 1e6;
/// Largest size of any component of a force in N, or of an impulse in N·s.
pub const MAX_FORCE: f64 = 1e18;
/// Highest cap on a body's iterations in one step.
pub const MAX_ITERATIONS: u32 = 10_000;
/// Longest history of the quasi-Newton solver.
pub const MAX_HISTORY: u32 = 32;
/// Most parts that an adaptive step is cut into.
pub const MAX_SUBSTEPS: u32 = 16;
/// Most pieces that one body tears into.
pub const MAX_PIECES: u32 = 1024;
/// Most shape-matching clusters along the longest side of a surface.
pub const MAX_CLUSTERS: u32 = 64;

/// Most modes of a reduced model.
pub const MAX_MODES: usize = 64;

/// Most modes of one whose forces are a polynomial.
pub const MAX_POLYNOMIAL_MODES: usize = 32;

/// Largest size of such a polynomial, over all the regions, in bytes.
pub const MAX_POLYNOMIAL_BYTES: usize = 500_000_000;

/// Most points that a cubature gets.
pub const MAX_CUBATURE_POINTS: usize = 1024;

/// Most poses, and most sketches, that one reduced model is made from.
pub const MAX_POSES: usize = 100_000;
