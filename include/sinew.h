// Sinew: real-time soft bodies with real materials. This header is the reference for its C API.
// It is generated from src/capi, so change it there. SPDX-License-Identifier: MIT OR Apache-2.0
//
// A MESH is a shape, from a file or from arrays. An ASSET is a mesh made into a solid, with its materials and
// the SKIN to draw. A BODY is one moving instance of an asset. A WORLD holds bodies and colliders, and steps
// them. Create a mesh, an asset and a world, add a body, and then each frame advance the world and read the
// body's positions or its skin. samples/c/hello.c does all that.
//
// A COLLIDER is a SHAPE that bodies cannot enter. It stands still, or the host moves it, or it is a part of a
// RIGID: a rigid body that the world moves, or the mirror of one in the host's own engine.
//
// UNITS are SI: m, kg, s, N, Pa, rad. No axis is up, except in the defaults for gravity and for a plane,
// and in a height field's own coordinates. Indices count from 0.
//
// ERRORS. A call that can fail returns a SinewStatus, and sinew_last_error then gives the cause. A null
// pointer, a NaN, a stale id, an index or a value out of range and a count past its limit are all refused. A
// refused call changes nothing, and writes to none of its outputs.
//
// POINTERS. None may be null unless its comment says so, or it is an array whose count is 0. Sinew cannot
// check that a pointer is alive, or that an array is as long as its count says. It copies what it needs during
// a call, and keeps no pointer of the host's but its hooks. Strings are UTF-8 with a terminating zero, paths too.
//
// OWNERSHIP. The host owns each world and mesh that it creates or loads until it destroys it, and each
// reference to an asset until it releases it. A world owns its bodies, colliders, rigids, attachments and
// grabs, which the host names by ids. An id of zero is null. Once an object is removed its id is stale, and
// using it is an error. An id belongs to the world that gave it: in another world it may name something else.
//
// STRUCTS THAT GROW begin with `struct_size`. Fill a descriptor with its init function, then set what differs:
//
//     SinewWorldDesc desc;
//     sinew_world_desc_init(&desc, sizeof desc);
//     desc.threads = 4;
//
// Sinew reads and writes no byte past that size. Fields that an older host lacks get their defaults. Fields
// that an older library lacks are filled with zeros, and a descriptor that sets one is refused.
//
// THREADS. Each function has one of three rules. No call is tied to the thread that created its object, and
// Sinew calls the host only through the hooks that a world is given.
//
//     any                 Any thread may call it at any time.
//     reads the world     It may overlap with other calls that only read that world.
//     changes the world   It may overlap with no other call on that world. Other worlds are independent.
//
// MEMORY. Stepping, advancing, interpolating, applying forces and impulses, moving pins, grabs, bones,
// colliders and rigids, polling events, casting rays, and reading a body's nodes, contacts or skin allocate
// nothing once their buffers have grown to fit the scene. If the heap runs out, the process may abort.
//
// FLOATING POINT. A call works in any rounding mode and with traps unmasked, and on x86-64 and AArch64 it
// gives the calling thread's mode and flags back as it found them.

#ifndef SINEW_H
#define SINEW_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// =============================================================================================================
// Errors
// =============================================================================================================

/// What a call that can fail returns: SINEW_OK or a SINEW_ERROR_* constant. Later versions may add errors.
typedef int32_t SinewStatus;

/// The call succeeded.
#define SINEW_OK 0

/// A pointer is null, a buffer is too small, or a value is not finite, is out of range or indexes nothing.
#define SINEW_ERROR_INVALID_ARGUMENT 1

/// An id is null, or what it named was removed.
#define SINEW_ERROR_STALE_ID 2

/// A count or a size in bytes is past its SINEW_MAX_* limit.
#define SINEW_ERROR_LIMIT_EXCEEDED 3

/// A file could not be read, or the system refused a resource such as a thread.
#define SINEW_ERROR_IO 4

/// A file's content is cut, damaged or of an unsupported kind.
#define SINEW_ERROR_FORMAT 5

/// Sinew met a bug of its own. If the call was on a world, every later call on that world returns this too.
/// The world can still be destroyed, and other worlds and all assets stay usable.
#define SINEW_ERROR_PANIC 6

/// The library is not one that the host's header was made for.
#define SINEW_ERROR_VERSION 7

/// The host's progress hook stopped the work.
#define SINEW_ERROR_CANCELLED 8

/// Why this thread's last failed call failed, in UTF-8, for people to read. It is empty before the first
/// failure and never null, and a call that succeeds leaves it alone. The string is the library's: copy it
/// before this thread fails again or ends.
///
/// Threads: any. Each has its own message.
const char *sinew_last_error(void);

// =============================================================================================================
// Version
// =============================================================================================================

/// The major version of this header.
#define SINEW_VERSION_MAJOR 0

/// The minor version of this header.
#define SINEW_VERSION_MINOR 1

/// The patch version of this header.
#define SINEW_VERSION_PATCH 0

/// A semantic version.
typedef struct {
    /// Rises with a change that can break a host.
    uint32_t major;
    /// Rises with an addition.
    uint32_t minor;
    /// Rises with a fix.
    uint32_t patch;
} SinewVersion;

/// The version of the library that is loaded, which may differ from that of this header.
///
/// Threads: any.
SinewVersion sinew_version(void);

/// Succeeds if the library serves a host that was built with this version of the header: the major versions
/// are the same, and the library's minor version is no lower. Pass SINEW_VERSION_MAJOR and SINEW_VERSION_MINOR,
/// before any other call to a shared library.
///
/// Threads: any.
SinewStatus sinew_check_version(uint32_t major, uint32_t minor);

/// The instruction set that Sinew uses on this CPU: "avx512", "avx2", "sse4.2", "sse2", "neon" or "scalar".
/// The string is the library's, and lasts while that is loaded.
///
/// Threads: any.
const char *sinew_instruction_set(void);

// =============================================================================================================
// Limits
//
// A call that would pass a limit is refused before anything is read or allocated for it.
// =============================================================================================================

/// Most nodes in one mesh, and most entries in one list of nodes.
#define SINEW_MAX_NODES 2000000

/// Most elements in one mesh.
#define SINEW_MAX_ELEMENTS 10000000

/// Most vertices in one surface, and most samples in one height field.
#define SINEW_MAX_VERTICES 10000000

/// Most triangles in one surface.
#define SINEW_MAX_TRIANGLES 20000000

/// Most cells along the longest side of a surface that is made a solid.
#define SINEW_MAX_VOXELS 128

/// Most bones in one skeleton.
#define SINEW_MAX_BONES 65536

/// Most points in the curve of a spline material.
#define SINEW_MAX_CURVE_POINTS 12

/// Most bodies in one world.
#define SINEW_MAX_BODIES 1000000

/// Most colliders in one world.
#define SINEW_MAX_COLLIDERS 65536

/// Most bones in one ragdoll.
#define SINEW_MAX_RAGDOLL_BONES 512

/// Most joints in one world.
#define SINEW_MAX_JOINTS 262144

/// Most parts that a step of the rigids is cut into.
#define SINEW_MAX_RIGID_SUBSTEPS 256

/// Most rigid bodies in one world.
#define SINEW_MAX_RIGIDS 65536

/// Most points that a convex hull is built from.
#define SINEW_MAX_HULL_POINTS 65536

/// Most samples in one distance field.
#define SINEW_MAX_SAMPLES 17000000

/// Most events that wait for the host. This limit refuses no call: past it, the oldest are dropped.
#define SINEW_MAX_EVENTS 262144

/// Most threads of one world.
#define SINEW_MAX_THREADS 256

/// Most files in memory that one mesh is loaded from.
#define SINEW_MAX_FILES 4096

/// Largest file that is read, in bytes.
#define SINEW_MAX_FILE_BYTES 2000000000

/// Largest Cholesky factor that is built, in bytes.
#define SINEW_MAX_FACTOR_BYTES 2000000000

/// Largest size of any coordinate, in m.
#define SINEW_MAX_COORDINATE 1e9

/// Largest size of any component of a velocity, in m/s.
#define SINEW_MAX_SPEED 1e6

/// Largest size of any component of a force in N, or of an impulse in N s.
#define SINEW_MAX_FORCE 1e18

/// Highest cap on a body's iterations in one step.
#define SINEW_MAX_ITERATIONS 10000

/// Longest history of the quasi-Newton solver.
#define SINEW_MAX_HISTORY 32

/// Most parts that an adaptive step is cut into.
#define SINEW_MAX_SUBSTEPS 16

/// Most pieces that one body tears into.
#define SINEW_MAX_PIECES 1024

/// Most shape-matching clusters along the longest side of a surface.
#define SINEW_MAX_CLUSTERS 64

/// Most modes of a reduced model.
#define SINEW_MAX_MODES 64

/// Most modes of one whose forces are a polynomial.
#define SINEW_MAX_POLYNOMIAL_MODES 32

/// Largest size of such a polynomial, over all the regions, in bytes.
#define SINEW_MAX_POLYNOMIAL_BYTES 500000000

/// Most points that a cubature gets.
#define SINEW_MAX_CUBATURE_POINTS 1024

/// Most poses, and most sketches, that one reduced model is made from.
#define SINEW_MAX_POSES 100000

// =============================================================================================================
// Geometry
// =============================================================================================================

/// A point or a vector. Its unit is given where it is used.
typedef struct {
    double x;
    double y;
    double z;
} SinewVec3;

/// A rotation by an angle about a unit axis: x, y, z are the axis times sin(angle / 2), and w is
/// cos(angle / 2). Sinew scales it to length one, and refuses zero.
typedef struct {
    double x;
    double y;
    double z;
    double w;
} SinewQuat;

/// A placement of a mesh's or a shape's own coordinates: turned about their origin, then moved.
typedef struct {
    /// In m.
    SinewVec3 position;
    /// No rotation is {0, 0, 0, 1}.
    SinewQuat rotation;
} SinewPose;

// =============================================================================================================
// Arrays of vectors
//
// Positions, velocities and forces go in and out through the host's own memory, in the host's own layout.
// A vector is adjacent numbers at any alignment: three, unless another count is given where it is used.
// To write straight into a vertex buffer:
//
// SinewVectorBuffer buffer = {&vertices[0].position, vertex_count, SINEW_SCALAR_F32, sizeof(Vertex)};
// sinew_body_get_positions(world, body, buffer);
//
// A TRANSFORM is a vector of 12 numbers: the three rows of the matrix that takes (x, y, z, 1) to a point.
// Row-major 4 x 4 matrices for column vectors have that layout, with a stride of 16 numbers. So have
// column-major ones for row vectors.
// =============================================================================================================

/// The type of a vector's numbers: a SINEW_SCALAR_* constant. Zero is none, so it cannot be forgotten.
typedef int32_t SinewScalar;

/// Floats. They resolve a millimetre up to about 8 km from the origin.
#define SINEW_SCALAR_F32 1

/// Doubles, as in a SinewVec3.
#define SINEW_SCALAR_F64 2

/// The host's vectors, for Sinew to read during one call.
typedef struct {
    /// The first number of the first vector.
    const void *data;
    /// How many vectors there are. If it is zero, the other fields are ignored.
    uint32_t count;
    /// The type of each number.
    SinewScalar scalar;
    /// Bytes from the start of one vector to the start of the next. Zero means packed.
    uint64_t stride;
} SinewVectors;

/// The host's memory, for Sinew to write vectors to during one call. No byte between or after them is touched.
typedef struct {
    /// Where the first number of the first vector goes.
    void *data;
    /// How many vectors there is room for. A call that has more to write is refused.
    uint32_t capacity;
    /// The type of each number.
    SinewScalar scalar;
    /// Bytes from the start of one vector to the start of the next. Zero means packed.
    uint64_t stride;
} SinewVectorBuffer;

// =============================================================================================================
// Materials
// =============================================================================================================

/// How stress grows with strain: a SINEW_MODEL_* constant. All but ARAP agree at small strain.
typedef int32_t SinewModel;

/// Hooke's law in each element's turned frame. The fastest that can bend.
#define SINEW_MODEL_COROTATED 0

/// Hooke's law in the body's frame. It swells where the body bends far.
#define SINEW_MODEL_LINEAR 1

/// As rigid as possible: corotated with a Poisson's ratio of zero, whatever `poisson` says.
#define SINEW_MODEL_ARAP 2

/// St. Venant-Kirchhoff. It stiffens when pulled, and softens when pressed.
#define SINEW_MODEL_STVK 3

/// Rubber and flesh. It softens when pulled, and stiffens when pressed.
#define SINEW_MODEL_NEO_HOOKEAN 4

/// Neo-Hookean with no logarithm, which is gentler when crushed.
#define SINEW_MODEL_STABLE_NEO_HOOKEAN 5

/// Rubber, with `second_invariant`.
#define SINEW_MODEL_MOONEY_RIVLIN 6

/// Stiffens both ways, by `stiffening`.
#define SINEW_MODEL_POLYNOMIAL 7

/// Follows `curve`.
#define SINEW_MODEL_SPLINE 8

/// What a body is made of.
typedef struct {
    /// Set by sinew_material_init.
    uint32_t struct_size;
    /// Default: SINEW_MODEL_COROTATED.
    SinewModel model;
    /// Young's modulus in Pa, from 1 to 1e13. Rubber is about 1e6, steel 2e11. Default: 1e6.
    double young;
    /// Poisson's ratio, from -0.99 to 0.4999, or 0.5 for the position-based solver. Rubber is about 0.49, steel
    /// 0.3. Default: 0.3.
    double poisson;
    /// In kg/m^3, from 0.001 to 1e6. Default: 1000.
    double density;
    /// Of Mooney-Rivlin: the share C01 / (C10 + C01) of the shear modulus, from 0 to 0.9. Default: 0.2.
    double second_invariant;
    /// Of the polynomial: a strain e meets `1 + stiffening * e^2` times Hooke's stress. Default: 10.
    double stiffening;
    /// Stretched past `1 + strain_limit`, or pressed past its inverse, it is 50 times as stiff. Default: 0, for
    /// no limit.
    double strain_limit;
    /// What fibres add to Young's modulus along them, in Pa. They pull and do not push. Default: 0, for none.
    double fibre_young;
    /// The share of their length that fibres lose at full activation, from 0 to 0.9. Default: 0.3.
    double fibre_contraction;
    /// In the mesh's axes, unless the SinewAssetDesc gives each element's. Default: 1, 0, 0.
    SinewVec3 fibre_direction;
    /// How many points of `curve` are used, up to SINEW_MAX_CURVE_POINTS. Default: 0, for a straight line.
    uint32_t curve_count;
    /// Must be zero.
    uint32_t reserved;
    /// Of the spline: pairs of a stretch and a stress over `young`, both rising. The curve also passes through
    /// 1, 0 with a slope of one.
    double curve[12][2];
    /// Of a sheet, in m. Default: 0.001.
    double thickness;
    /// A sheet's stiffness along its weft, against `young` along its warp. The warp runs the way that u grows,
    /// or with no texture coordinates along `fibre_direction`. Default: 1.
    double weft;
    /// A sheet's stiffness in shear, against that of a plate. Woven cloth has 0.01 to 0.1. Default: 1.
    double shear;
    /// A sheet's or a rope's stiffness in bending, against that of a plate or a rod. Default: 1.
    double bending;
    /// Past this strain it flows, and does not spring back. Steel has 0.002. Default: 0, for never.
    double yield_strain;
    /// How fast the strain past that flows, in 1/s. Default: infinite.
    double creep;
    /// The most strain that can flow. Past it, the material is elastic again. Default: 1.
    double max_plastic_strain;
    /// It tears where it is stretched by more than this share. Default: 0, for never.
    double tear_strain;
} SinewMaterial;

/// Fills `material` with the defaults. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_material_init(SinewMaterial *material, uint32_t size);

/// Fills `material` with the values of "jelly", "fat", "muscle", "foam", "rubber", "wood" or "steel".
/// `size` is its sizeof. docs/materials.md gives the values and their sources.
///
/// Threads: any.
SinewStatus sinew_material_init_named(SinewMaterial *material, uint32_t size, const char *name);

/// Lists the names that sinew_material_init_named knows: gives the one at `index`, or null past the last.
/// The string is the library's, and lasts while that is loaded.
///
/// Threads: any.
const char *sinew_material_name(uint32_t index);

// =============================================================================================================
// Meshes
//
// A mesh is a volume of elements, or a surface of triangles. It comes from a file or from the host's
// arrays, is checked once, and never changes. It has no physics, so a host can look at its regions and its
// skeleton before it builds an asset. An asset lends its own solid and skin as meshes too.
//
// A SinewMeshInfo gives the count of each array. A call for one kind of mesh refuses the other.
// =============================================================================================================

/// A mesh, which its creator owns or an asset lends.
typedef struct SinewMesh SinewMesh;

/// What a mesh is made of: a SINEW_MESH_* constant.
typedef int32_t SinewMeshKind;

/// Nodes, and the elements that join them: tets and hexes, or segments, or the triangles of an asset's sheet.
#define SINEW_MESH_VOLUME 0

/// Vertices and triangles.
#define SINEW_MESH_SURFACE 1

/// A mesh's counts. Those of the other kind are zero.
typedef struct {
    /// Set by sinew_mesh_get_info.
    uint32_t struct_size;
    /// Whether it is a volume or a surface.
    SinewMeshKind kind;
    /// How many nodes a volume has, or vertices a surface, used or not.
    uint32_t position_count;
    /// How many triangles a surface has, or the outside of a volume.
    uint32_t triangle_count;
    /// How many regions it has, at least 1. A surface has one.
    uint32_t region_count;
    /// How many of a volume's nodes some element uses.
    uint32_t used_node_count;
    /// How many tets a volume has.
    uint32_t tet_count;
    /// How many hexes a volume has.
    uint32_t hex_count;
    /// 1 if a surface's vertices have normals, else 0.
    uint32_t has_normals;
    /// The same for tangents.
    uint32_t has_tangents;
    /// The same for texture coordinates.
    uint32_t has_uvs;
    /// The same for bone weights.
    uint32_t has_bone_weights;
    /// The same for paint.
    uint32_t has_paint;
    /// How many bones a surface's file has.
    uint32_t bone_count;
    /// How many animations of them it has.
    uint32_t animation_count;
    /// How many segments a volume has.
    uint32_t segment_count;
} SinewMeshInfo;

/// Destroys a mesh. Null is ignored, and so is a mesh that an asset lends.
///
/// Threads: any, once no other call uses the mesh.
void sinew_mesh_destroy(SinewMesh *mesh);

/// Fills `info`. `size` is its sizeof. This goes through the whole of a volume, so it is not for every frame.
///
/// Threads: any.
SinewStatus sinew_mesh_get_info(const SinewMesh *mesh, SinewMeshInfo *info, uint32_t size);

/// Writes the position at rest of each node or vertex, in m and in the mesh's coordinates.
///
/// Threads: any.
SinewStatus sinew_mesh_get_positions(const SinewMesh *mesh, SinewVectorBuffer positions);

/// Writes three indices of positions for each triangle of a surface, as it was given. For a volume they are
/// the triangles of its outside, counter-clockwise from there in right-handed axes.
/// `capacity` counts triangles.
///
/// Threads: any.
SinewStatus sinew_mesh_get_triangles(const SinewMesh *mesh, uint32_t *triangles, uint32_t capacity);

/// Gives the room that a mesh takes at rest, in m^3: the filled share of a volume's elements, or the inside of
/// a surface. It is 0 for a surface that is open or inconsistently wound.
///
/// Threads: any.
SinewStatus sinew_mesh_get_volume(const SinewMesh *mesh, double *volume);

// =============================================================================================================
// Mesh files
//
// The extension of a file's name gives its format. Volumes are Vega .veg, TetGen .node or .ele, Gmsh .msh,
// Medit .mesh, legacy .vtk and Abaqus .inp. Surfaces are .obj, .stl, .ply, .gltf and .glb. docs/formats.md
// says what is read from each. A mesh has all its file's nodes or vertices, used or not.
// =============================================================================================================

/// A file in the host's memory.
typedef struct {
    /// Its name or path, with the extension.
    const char *name;
    /// Its content, at any alignment.
    const void *data;
    /// In bytes.
    uint64_t size;
} SinewFile;

/// Loads a mesh file, and the files that it refers to. `scale` is the file's unit of length in m, from 1e-9 to
/// 1e9: 1 for metres, 0.001 for millimetres. It applies to a skeleton too, but not to materials.
/// The caller owns `*mesh` and must destroy it.
///
/// Threads: any.
SinewStatus sinew_mesh_load(const char *path, double scale, SinewMesh **mesh);

/// As sinew_mesh_load, but nothing is read from the disk. The first of `files` is the mesh. The others are
/// those that it refers to, such as a glTF's .bin or a .node's .ele, named as it names them.
///
/// Threads: any.
SinewStatus sinew_mesh_load_from_memory(const SinewFile *files,
                                        uint32_t file_count,
                                        double scale,
                                        SinewMesh **mesh);

// =============================================================================================================
// Volumes
//
// A volume is nodes, and the tetrahedra (tets) and hexahedra (hexes) that join them. Elements are numbered
// tets first, then hexes. Each belongs to a region, and a region has one material.
// =============================================================================================================

/// A volume in the host's arrays. It needs at least one element. Elements may have either orientation, and
/// nodes that no element uses are allowed.
typedef struct {
    /// Set by sinew_volume_desc_init.
    uint32_t struct_size;
    /// Must be zero.
    uint32_t reserved;
    /// The nodes' positions at rest, in m.
    SinewVectors nodes;
    /// Four node indices for each tet.
    const uint32_t *tets;
    /// Eight node indices for each hex: four around one face, then the four across from them in that order.
    const uint32_t *hexes;
    /// How many tets there are. Default: 0.
    uint32_t tet_count;
    /// How many hexes there are. Default: 0.
    uint32_t hex_count;
    /// A region index for each element. Default: null, which puts them all in region 0.
    const uint32_t *element_regions;
} SinewVolumeDesc;

/// What fills each cell of a generated mesh: a SINEW_ELEMENT_* constant.
typedef int32_t SinewElementKind;

/// Six linear tets around the cell's diagonal. A coarse mesh of them bends too little.
#define SINEW_ELEMENT_TET 0

/// One hex, integrated at one point with hourglass control.
#define SINEW_ELEMENT_HEX 1

/// A box from the origin to `size`, cut into a grid of cells, in one region.
/// Node (i, j, k) of the grid has the index `(i * (cells[1] + 1) + j) * (cells[2] + 1) + k`.
typedef struct {
    /// Set by sinew_box_desc_init.
    uint32_t struct_size;
    /// How many cells there are along x, y and z, each at least 1. Default: 1, 1, 1.
    uint32_t cells[3];
    /// In m, each side from 1e-6 to 1e6. Default: 1, 1, 1.
    SinewVec3 size;
    /// Default: SINEW_ELEMENT_TET.
    SinewElementKind element;
    /// Must be zero.
    uint32_t reserved;
} SinewBoxDesc;

/// Fills `desc` with the defaults, an empty volume. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_volume_desc_init(SinewVolumeDesc *desc, uint32_t size);

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_box_desc_init(SinewBoxDesc *desc, uint32_t size);

/// Creates a mesh from a volume in the host's arrays. The caller owns `*mesh` and must destroy it.
///
/// Threads: any.
SinewStatus sinew_mesh_create_volume(const SinewVolumeDesc *desc, SinewMesh **mesh);

/// Creates a volume in the shape of a box. The caller owns `*mesh` and must destroy it.
///
/// Threads: any.
SinewStatus sinew_mesh_create_box(const SinewBoxDesc *desc, SinewMesh **mesh);

// =============================================================================================================
// Reading a volume
// =============================================================================================================

/// How well a volume's elements are shaped, and what Sinew does about the bad ones.
typedef struct {
    /// Set by sinew_mesh_get_quality.
    uint32_t struct_size;
    /// How many were given inside out, and are turned round.
    uint32_t reversed_count;
    /// How many have no volume, or in a sheet have no area or repeat another. They are left out.
    uint32_t flat_count;
    /// How many are so thin that they are softened.
    uint32_t sliver_count;
    /// The shape of the worst, from 0 for flat to 1 for regular.
    double worst;
    /// The median of the shapes.
    double median;
    /// How many vertices of a sheet's surface were joined to another at the same place.
    uint32_t welded_count;
    /// How many edges of a sheet are shared by more than two triangles. Each is hinged to the next.
    uint32_t non_manifold_count;
} SinewMeshQuality;

/// Writes the indices of the nodes that some element uses, in increasing order. `capacity` counts indices.
///
/// Threads: any.
SinewStatus sinew_mesh_get_used_nodes(const SinewMesh *mesh, uint32_t *nodes, uint32_t capacity);

/// Writes four node indices for each tet, ordered so that its volume is positive. `capacity` counts tets.
///
/// Threads: any.
SinewStatus sinew_mesh_get_tets(const SinewMesh *mesh, uint32_t *tets, uint32_t capacity);

/// Writes eight node indices for each hex, ordered so that its volume is positive. `capacity` counts hexes.
///
/// Threads: any.
SinewStatus sinew_mesh_get_hexes(const SinewMesh *mesh, uint32_t *hexes, uint32_t capacity);

/// Writes one number for each element: the share of it that is filled. That is below 1 only in the cells that
/// an asset made from a surface.
///
/// Threads: any.
SinewStatus sinew_mesh_get_fills(const SinewMesh *mesh, SinewVectorBuffer fills);

/// Fills `quality`. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_mesh_get_quality(const SinewMesh *mesh, SinewMeshQuality *quality, uint32_t size);

/// Writes each element's region index. `capacity` counts elements.
///
/// Threads: any.
SinewStatus sinew_mesh_get_element_regions(const SinewMesh *mesh, uint32_t *regions, uint32_t capacity);

/// Gives the name or tag that the mesh's file has for a region, or "" if it has none, as for a surface.
/// The string is the mesh's, and lasts as long as that does.
///
/// Threads: any.
SinewStatus sinew_mesh_get_region_name(const SinewMesh *mesh, uint32_t region, const char **name);

/// Fills `material` with the one that the mesh's file has for a region. `size` is its sizeof. It is an invalid
/// argument if the file has none.
///
/// Threads: any.
SinewStatus sinew_mesh_get_region_material(const SinewMesh *mesh,
                                           uint32_t region,
                                           SinewMaterial *material,
                                           uint32_t size);

// =============================================================================================================
// Surfaces
//
// A surface is vertices and triangles as an artist made them. It may be open, cross itself, or be wound
// either way. A seam is several vertices at one position. Asking for an attribute that it lacks is refused.
// =============================================================================================================

/// The bones that move a vertex.
typedef struct {
    /// Indices of bones. One whose weight is zero is ignored.
    uint16_t bones[4];
    /// Each bone's share, not negative. Sinew scales them to sum to 1, unless all are zero.
    float weights[4];
} SinewBoneWeights;

/// A surface in the host's arrays. Each attribute has one entry for each position, or by default none at all.
typedef struct {
    /// Set by sinew_surface_desc_init.
    uint32_t struct_size;
    /// How many triangles there are, at least 1.
    uint32_t triangle_count;
    /// Three vertex indices for each triangle, counter-clockwise from its front in right-handed axes.
    const uint32_t *triangles;
    /// The vertices' positions at rest, in m.
    SinewVectors positions;
    /// Sinew scales them to length one. A skin without them gets them from its triangles.
    SinewVectors normals;
    /// 4 numbers each: a direction, then the sign w in `bitangent = w * cross(normal, tangent)`. A skin
    /// without them gets some.
    SinewVectors tangents;
    /// 2 numbers each: texture coordinates.
    SinewVectors uvs;
    /// Null, or an entry for each position. They index the bones of the SinewAssetDesc.
    const SinewBoneWeights *bone_weights;
    /// 1 number each: how softly the vertex follows its bones, from 0 for stiffly to 1.
    SinewVectors paint;
} SinewSurfaceDesc;

/// Fills `desc` with the defaults, an empty surface. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_surface_desc_init(SinewSurfaceDesc *desc, uint32_t size);

/// Creates a mesh from a surface in the host's arrays. The caller owns `*mesh` and must destroy it.
///
/// Threads: any.
SinewStatus sinew_mesh_create_surface(const SinewSurfaceDesc *desc, SinewMesh **mesh);

/// Writes each vertex's unit normal at rest.
///
/// Threads: any.
SinewStatus sinew_mesh_get_normals(const SinewMesh *mesh, SinewVectorBuffer normals);

/// Writes each vertex's tangent at rest, as 4 numbers.
///
/// Threads: any.
SinewStatus sinew_mesh_get_tangents(const SinewMesh *mesh, SinewVectorBuffer tangents);

/// Writes each vertex's texture coordinates, as 2 numbers.
///
/// Threads: any.
SinewStatus sinew_mesh_get_uvs(const SinewMesh *mesh, SinewVectorBuffer uvs);

/// Writes each vertex's bones. `capacity` counts vertices.
///
/// Threads: any.
SinewStatus sinew_mesh_get_bone_weights(const SinewMesh *mesh, SinewBoneWeights *weights, uint32_t capacity);

/// Writes each vertex's paint, as 1 number.
///
/// Threads: any.
SinewStatus sinew_mesh_get_paint(const SinewMesh *mesh, SinewVectorBuffer paint);

// =============================================================================================================
// Sheets and ropes
//
// Any surface becomes cloth or a shell in an asset of the form SINEW_FORM_SHEET. Its vertices at one place are
// joined into one node, and the nodes are in the order of their first vertices. Ropes and nets are volumes of
// segments. docs/thin.md has the rest.
// =============================================================================================================

/// What kind of body a mesh makes: a SINEW_FORM_* constant.
typedef int32_t SinewForm;

/// A surface is filled with cells. Any other mesh is used as it is.
#define SINEW_FORM_SOLID 0

/// A surface is cloth or a shell, of its material's thickness.
#define SINEW_FORM_SHEET 1

/// Only the asset's springs are stiff. A surface or lines give mass and contact.
#define SINEW_FORM_SPRINGS 2

/// Overlapping clusters of a surface's vertices each keep their shape. It needs no cells, and keeps no volume.
#define SINEW_FORM_CLUSTERS 3

/// A spring between two vertices of a mesh.
typedef struct {
    /// They must be at different places.
    uint32_t vertices[2];
    /// In N/m.
    double stiffness;
    /// With no tension, in m. A negative one stands for its length in the mesh.
    double length;
} SinewSpring;

/// Ropes or a net in the host's arrays: round segments between nodes.
typedef struct {
    /// Set by sinew_lines_desc_init.
    uint32_t struct_size;
    /// How many segments there are, at least 1.
    uint32_t segment_count;
    /// Two node indices for each segment. A rope bends where just two meet.
    const uint32_t *segments;
    /// The nodes' positions at rest, in m.
    SinewVectors nodes;
    /// In m. Default: 0.005.
    double radius;
} SinewLinesDesc;

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_lines_desc_init(SinewLinesDesc *desc, uint32_t size);

/// Creates a volume of segments. The caller owns `*mesh` and must destroy it.
///
/// Threads: any.
SinewStatus sinew_mesh_create_lines(const SinewLinesDesc *desc, SinewMesh **mesh);

/// Creates a straight rope along +x from the origin, in m. Its nodes are numbered along it. The caller owns
/// `*mesh` and must destroy it.
///
/// Threads: any.
SinewStatus sinew_mesh_create_rope(double length, uint32_t segments, double radius, SinewMesh **mesh);

/// Creates a surface that spans x and z from the origin, in m, faces +y, and has texture coordinates from 0 to 1.
/// Vertex (i, k) has the index `i * (cells_z + 1) + k`. The caller owns `*mesh` and must destroy it.
///
/// Threads: any.
SinewStatus sinew_mesh_create_rectangle(double size_x,
                                        double size_z,
                                        uint32_t cells_x,
                                        uint32_t cells_z,
                                        SinewMesh **mesh);

/// Writes two node indices for each segment of a volume. `capacity` counts segments.
///
/// Threads: any.
SinewStatus sinew_mesh_get_segments(const SinewMesh *mesh, uint32_t *segments, uint32_t capacity);

// =============================================================================================================
// Skeletons
//
// A surface from a glTF file keeps the file's bones and animations, for a host with no animation system of
// its own. A mesh without them refuses these calls. So does the skin of a cooked asset, though bones can still
// drive that asset.
// =============================================================================================================

/// The parent of a root bone.
#define SINEW_NO_PARENT UINT32_MAX

/// A bone at rest.
typedef struct {
    /// Its joint, in m and in the mesh's coordinates.
    SinewVec3 origin;
    /// The index of its parent, which may come later in the list, or SINEW_NO_PARENT.
    uint32_t parent;
    /// Must be zero.
    uint32_t reserved;
} SinewBone;

/// Writes the bones, in the order that bone weights index. `capacity` counts bones.
///
/// Threads: any.
SinewStatus sinew_mesh_get_bones(const SinewMesh *mesh, SinewBone *bones, uint32_t capacity);

/// Gives a bone's name, which may be "". The string is the mesh's, and lasts as long as that does.
///
/// Threads: any.
SinewStatus sinew_mesh_get_bone_name(const SinewMesh *mesh, uint32_t bone, const char **name);

/// Gives an animation's name, which may be "". The string is the mesh's, and lasts as long as that does.
///
/// Threads: any.
SinewStatus sinew_mesh_get_animation_name(const SinewMesh *mesh, uint32_t animation, const char **name);

/// Gives the time of an animation's last keyframe, in s.
///
/// Threads: any.
SinewStatus sinew_mesh_get_animation_duration(const SinewMesh *mesh, uint32_t animation, double *duration);

/// Writes a transform for each bone, from the mesh at rest to its place at `time` in s, as
/// sinew_body_set_bones takes them. An animation holds still before its first keyframe and after its last.
/// This allocates.
///
/// Threads: any.
SinewStatus sinew_mesh_sample_animation(const SinewMesh *mesh,
                                        uint32_t animation,
                                        double time,
                                        SinewVectorBuffer transforms);

// =============================================================================================================
// Assets
//
// An asset is a mesh with its materials, its skin and all that is computed from them. It never changes, and
// any number of bodies, worlds and threads may use it at once. Creating one takes long, so do it while
// loading, or cook it beforehand.
// =============================================================================================================

/// An asset, with a count of the host's references to it.
typedef struct SinewAsset SinewAsset;

/// How to build an asset from a mesh.
typedef struct {
    /// Set by sinew_asset_desc_init.
    uint32_t struct_size;
    /// 0 to use the materials of the mesh's file, 1 for one material throughout, or the count of the mesh's
    /// regions for one each. Default: 0.
    uint32_t material_count;
    /// An array of materials, each filled by sinew_material_init or sinew_material_init_named.
    const SinewMaterial *materials;
    /// A surface to draw, in the mesh's coordinates, which then moves with the solid. Default: null, with
    /// which a surface is its own skin, segments get tubes, and another volume has none.
    const SinewMesh *skin;
    /// How many cells a surface gets along its longest side, from 1 to SINEW_MAX_VOXELS. A volume ignores
    /// it. Default: 16.
    uint32_t voxels;
    /// How many `bones` there are. Default: 0, which takes those of the skin's file.
    uint32_t bone_count;
    /// The bones that the skin's bone weights index.
    const SinewBone *bones;
    /// Nodes this near a bone follow it, in m. Default: 0, for about one cell.
    double bone_radius;
    /// 1 if each hex has eight Gauss points, or 0 for one. They cost more, and lock near a Poisson's ratio of
    /// 0.5. Default: 0.
    uint32_t gauss_points;
    /// 1 if the tets' volume term is averaged at the nodes, so that they do not lock, else 0. Default: 0.
    uint32_t nodal_volume;
    /// Scales the stiffness that keeps hexes with one point from hourglassing, from 0 to 100. Default: 1.
    double hourglass;
    /// The direction of each element's fibres, or zero for none. Default: none, to use the materials' own.
    SinewVectors fibres;
    /// Default: SINEW_FORM_SOLID.
    SinewForm form;
    /// For clusters: how many lie along the longest side, up to SINEW_MAX_CLUSTERS. More make it suppler.
    /// Default: 3.
    uint32_t clusters;
    /// For the form springs.
    const SinewSpring *springs;
    /// How many `springs` there are. Default: 0.
    uint32_t spring_count;
    /// Must be zero.
    uint32_t reserved;
    /// For the form springs, 1 number each: every vertex's mass in kg. Default: none, to use the material's density.
    SinewVectors masses;
    /// How far from its skinned place a thin body's vertex may go if it is painted 1, in m. Default: 1.
    double max_distance;
} SinewAssetDesc;

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_asset_desc_init(SinewAssetDesc *desc, uint32_t size);

/// Creates an asset. A volume keeps its nodes and elements in their order. A solid surface is filled with
/// hexes, and one that is partly inside gets that share of mass and stiffness.
///
/// The caller owns one reference to `*asset`. The meshes are copied, so they may be destroyed at once.
///
/// Threads: any.
SinewStatus sinew_asset_create(const SinewMesh *mesh, const SinewAssetDesc *desc, SinewAsset **asset);

/// Creates a variant: an asset with the same cells, skin and bones, and other materials. `material_count` is as
/// in a SinewAssetDesc. A body can change to it as it moves, by sinew_body_reconfigure. The caller owns one
/// reference to `*variant`.
///
/// Threads: any.
SinewStatus sinew_asset_create_variant(const SinewAsset *asset,
                                       const SinewMaterial *materials,
                                       uint32_t material_count,
                                       SinewAsset **variant);

/// Adds a reference, which the caller owns and must release.
///
/// Threads: any.
SinewStatus sinew_asset_retain(SinewAsset *asset);

/// Gives up a reference. After the last one the pointer is invalid, but bodies keep what they need of the
/// asset, so it may be released as soon as they are added. Null is ignored.
///
/// Threads: any.
void sinew_asset_release(SinewAsset *asset);

// =============================================================================================================
// Reading an asset
//
// To draw a body with no skin, read the triangles of its asset's mesh once as an index buffer, and the body's
// positions each frame as the vertex buffer.
// =============================================================================================================

/// An asset as a whole.
typedef struct {
    /// Set by sinew_asset_get_info.
    uint32_t struct_size;
    /// How many bones drive it.
    uint32_t bone_count;
    /// Of one body, in kg.
    double mass;
    /// The memory that the asset holds, with the factors built so far.
    uint64_t memory_bytes;
    /// How many indices sinew_asset_get_source_nodes writes. It is 0 unless the asset is of a body that has torn.
    uint32_t source_node_count;
    /// The same for sinew_asset_get_source_triangles.
    uint32_t source_triangle_count;
} SinewAssetInfo;

/// Fills `info`. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_asset_get_info(const SinewAsset *asset, SinewAssetInfo *info, uint32_t size);

/// Lends the volume that is simulated: the one that was given, the cells that fill a surface, or a sheet.
/// It is the asset's, and lasts until the last reference to that is released.
///
/// Threads: any.
SinewStatus sinew_asset_get_mesh(const SinewAsset *asset, const SinewMesh **mesh);

/// Lends the skin at rest, or gives null if there is none. It keeps the order of its vertices, and always has
/// normals and tangents. It is the asset's, and lasts until the last reference to that is released.
///
/// Threads: any.
SinewStatus sinew_asset_get_skin(const SinewAsset *asset, const SinewMesh **skin);

/// Fills `material` with the one that the asset uses for a region of its mesh. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_asset_get_material(const SinewAsset *asset,
                                     uint32_t region,
                                     SinewMaterial *material,
                                     uint32_t size);

// =============================================================================================================
// Hooks
//
// These are the only ways in which Sinew calls the host. Those in a SinewWorldDesc and their
// contexts must last until that world is destroyed. A hook is called on the thread that is changing the world,
// in that thread's own floating-point mode. It must not call into that world, throw or jump out.
// =============================================================================================================

/// A share of a world's work. It may run on any thread, and never waits for another job.
typedef void (*SinewJob)(void *data, uint32_t index);

/// The host's job system. It must call `job(data, index)` once for each index below `count`, on any threads
/// and in any order, and return only when all those calls have. A plain loop is correct too. The motion has the
/// same bits either way.
typedef void (*SinewRunJobs)(void *context, uint32_t count, SinewJob job, void *data);

/// How much a message matters: a SINEW_LOG_* constant. Later versions may add levels.
typedef int32_t SinewLogLevel;

/// Slow work was done, such as building a factor.
#define SINEW_LOG_INFO 0

/// Time or events were dropped, a body diverged or stopped tearing, or a static or uncapped Newton solve did not converge.
/// Each of these is told at most once in 300 steps.
#define SINEW_LOG_WARNING 1

/// Hears what no status can carry. `message` is one line for people to read, and lasts during the call.
typedef void (*SinewLog)(void *context, SinewLogLevel level, const char *message);

/// Hears how far long work has come, as a share that grows from 0 to 1. It returns 1 to go on, or 0 to cancel. It
/// is called on the thread that started the work.
typedef uint32_t (*SinewProgress)(void *context, double share);

// =============================================================================================================
// Worlds
//
// A world holds bodies and all that acts on them, and steps them together by one fixed step.
// =============================================================================================================

/// A world, which its creator owns.
typedef struct SinewWorld SinewWorld;

/// How to create a world.
typedef struct {
    /// Set by sinew_world_desc_init.
    uint32_t struct_size;
    /// How many threads step the bodies, the caller among them. Zero is one per core. Default: 1.
    uint32_t threads;
    /// The fixed step in s, from 1e-6 to 1. Default: 1/60.
    double step;
    /// In m/s^2, each component within 1e6 of zero. Default: 0, -9.81, 0.
    SinewVec3 gravity;
    /// The most steps that one sinew_world_advance takes, from 1 to 1e6. Time past that is dropped. Default: 4.
    uint32_t max_steps;
    /// 1 if bodies that have come to rest stop being stepped until something disturbs them, else 0. Default: 1.
    uint32_t sleep;
    /// Bodies that touch sleep once none of their points has been faster than this for half a second. In m/s.
    /// Default: 0.005.
    double sleep_speed;
    /// The host's job system. With it, no thread is started, and `threads` is the most jobs at once.
    /// Default: null.
    SinewRunJobs run_jobs;
    /// Handed to `run_jobs`. It may be null.
    void *jobs_context;
    /// Default: null, with which nothing is logged.
    SinewLog log;
    /// Handed to `log`. It may be null.
    void *log_context;
    /// Lets the world cut each step into as many as this many parts: 1, 2, 4, 8 or 16. They double after a step
    /// that did not converge, and halve after 30 that did. Each length needs its factors. Default: 1.
    uint32_t max_substeps;
    /// How many parts the world's own rigids take each step in. Each is one pass over their constraints. Default: 8.
    uint32_t rigid_substeps;
    /// With this, the parts are instead as many as fit in so many seconds of computing, so that runs differ.
    /// Default: 0, for none.
    double step_budget;
} SinewWorldDesc;

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_world_desc_init(SinewWorldDesc *desc, uint32_t size);

/// Creates an empty world and starts its threads. The caller owns `*world` and must destroy it.
///
/// Threads: any.
SinewStatus sinew_world_create(const SinewWorldDesc *desc, SinewWorld **world);

/// Destroys a world with all that is in it, and joins its threads. Null is ignored.
///
/// Threads: changes the world.
void sinew_world_destroy(SinewWorld *world);

/// Takes exactly one step. Reads then give the state at its end.
///
/// Threads: changes the world.
SinewStatus sinew_world_step(SinewWorld *world);

/// Lets `elapsed` seconds pass, takes the steps that fall due, and writes how many to `steps` unless that is
/// null. Positions are then read between the last two steps, one step behind the host's time, so that motion
/// is smooth at any frame rate. Zero seconds take no step, which is how to pause.
///
/// Threads: changes the world.
SinewStatus sinew_world_advance(SinewWorld *world, double elapsed, uint32_t *steps);

/// Puts reads `fraction` of the way through the last step, from 0 to 1. It is for a host that calls
/// sinew_world_step from its own fixed loop, once for each frame that it draws. From then on, and until a
/// sinew_world_advance, a skin's previous_position is that of the call before.
///
/// Threads: changes the world.
SinewStatus sinew_world_interpolate(SinewWorld *world, double fraction);

/// Changes the fixed step, in s. Bodies keep their shape and speed, and wake. Each needs a factor for the new
/// step, and this call builds those that sinew_asset_prepare has not, so it is not for every frame.
///
/// Threads: changes the world.
SinewStatus sinew_world_set_step(SinewWorld *world, double step);

/// Sets gravity, in m/s^2.
///
/// Threads: changes the world.
SinewStatus sinew_world_set_gravity(SinewWorld *world, SinewVec3 gravity);

/// Fills the world with air that moves at `velocity`, in m/s. `density` is in kg/m^3, and air has 1.2. A new
/// world has none, and so no drag. A change wakes every body.
///
/// Threads: changes the world.
SinewStatus sinew_world_set_wind(SinewWorld *world, SinewVec3 velocity, double density);

/// Gives how many threads step the bodies, the caller among them.
///
/// Threads: reads the world.
SinewStatus sinew_world_get_threads(const SinewWorld *world, uint32_t *threads);

// =============================================================================================================
// Time and memory
// =============================================================================================================

/// The wall time of the last sinew_world_step or sinew_world_advance, in s and summed over its steps.
typedef struct {
    /// Set by sinew_world_get_timings.
    uint32_t struct_size;
    /// How many steps it took.
    uint32_t steps;
    /// Taking in forces, and moving pins and colliders.
    double input;
    /// The first guess at each body's motion, with one pass over its elements.
    double predict;
    /// Finding what is near what, and forming islands.
    double meet;
    /// Finding contacts and iterating.
    double solve;
    /// Events, impulses on rigids, and sleep.
    double report;
    /// The skins' transforms.
    double skin;
    /// The sum of the stages.
    double total;
    /// How many parts the steps were cut into, in all: see `max_substeps`.
    uint32_t substeps;
    /// Zero.
    uint32_t reserved;
} SinewTimings;

/// The memory that a world holds, in bytes, with the room that it keeps to grow into.
typedef struct {
    /// Set by sinew_world_get_memory.
    uint32_t struct_size;
    /// Zero.
    uint32_t reserved;
    /// Each asset that its bodies use, once. Other worlds may share them.
    uint64_t assets;
    /// The bodies' state, and what they step in.
    uint64_t bodies;
    /// The colliders and their shapes.
    uint64_t colliders;
    /// The broad phase, the contacts, and what each thread solves them in.
    uint64_t contacts;
    /// Rigids, attachments, grabs and events.
    uint64_t other;
    /// The sum of all these.
    uint64_t total;
} SinewMemory;

/// Fills `timings`. `size` is its sizeof.
///
/// Threads: reads the world.
SinewStatus sinew_world_get_timings(const SinewWorld *world, SinewTimings *timings, uint32_t size);

/// Fills `memory`. `size` is its sizeof. This goes through the whole world, and allocates.
///
/// Threads: reads the world.
SinewStatus sinew_world_get_memory(const SinewWorld *world, SinewMemory *memory, uint32_t size);

// =============================================================================================================
// Solver choices
//
// These go in a SinewBodyDesc. The defaults suit most bodies.
// =============================================================================================================

/// What finds a body's next shape: a SINEW_SOLVER_* constant. docs/choosing.md says which suits what.
typedef int32_t SinewSolver;

/// The fastest that is accurate. Today that is quasi-Newton.
#define SINEW_SOLVER_AUTO 0

/// L-BFGS over a constant factor, with a line search. It takes every material.
#define SINEW_SOLVER_QUASI_NEWTON 1

/// Local projections and global solves in turn. It takes corotated and ARAP materials.
#define SINEW_SOLVER_PROJECTIVE 2

/// Assembles the Hessian in every iteration. It takes every material.
#define SINEW_SOLVER_NEWTON 3

/// A fixed number of sweeps over the elements. It needs no factor, and takes a Poisson's ratio of 0.5. It is
/// too soft unless sound crosses no more than about one cell in a step.
#define SINEW_SOLVER_POSITION_BASED 4

/// No inertia: each step ends in equilibrium with the loads. The body needs pins that hold it.
#define SINEW_SOLVER_STATIC 5

/// How a body moves from one step to the next: a SINEW_INTEGRATOR_* constant.
typedef int32_t SinewIntegrator;

/// Second-order backward differences. It keeps the motion that the step can resolve.
#define SINEW_INTEGRATOR_BDF2 0

/// Backward Euler. It loses energy quickly, and more at longer steps.
#define SINEW_INTEGRATOR_EULER 1

/// Implicit midpoint. It keeps energy and angular momentum. A body takes BDF2 steps while it touches
/// something, or if its energy has grown from nothing.
#define SINEW_INTEGRATOR_MIDPOINT 2

/// Newmark's average acceleration. It keeps energy, and gives way to BDF2 as midpoint does.
#define SINEW_INTEGRATOR_NEWMARK 3

/// How each element's rotation is found: a SINEW_ROTATION_* constant. All but the last give the same motion.
typedef int32_t SinewRotationMethod;

/// Tracks the rotation from its last value. The fastest.
#define SINEW_ROTATION_SPIN 0

/// Polar decomposition.
#define SINEW_ROTATION_POLAR 1

/// Singular value decomposition.
#define SINEW_ROTATION_SVD 2

/// A frame built on three edges. It errs where the shear is large.
#define SINEW_ROTATION_EDGES 3

/// The matrix that a solver's estimate of the Hessian starts from: a SINEW_HESSIAN_* constant. It changes the
/// cost, not the motion. Newton's method and statics use it as their preconditioner.
typedef int32_t SinewInitialHessian;

/// The warped stiffness, but the Laplacian for a body that is very soft, very large or crushed.
#define SINEW_HESSIAN_AUTO 0

/// The stiffness at rest, turned node by node. It needs few iterations at any stiffness.
#define SINEW_HESSIAN_WARPED 1

/// The Laplacian. It is about a tenth of the size, but a stiff or thin body needs many iterations.
#define SINEW_HESSIAN_LAPLACIAN 2

/// One number for each node. It needs no factor, and very many iterations unless the body is soft.
#define SINEW_HESSIAN_DIAGONAL 3

/// The true Hessian, factorised in every step, or by Newton's method in every iteration. It is slow, and
/// allocates.
#define SINEW_HESSIAN_EXACT 4

/// How a corotated material measures its change of volume: a SINEW_VOLUME_* constant.
typedef int32_t SinewVolumeTerm;

/// Exact for the position-based solver, and the trace for the others.
#define SINEW_VOLUME_AUTO 0

/// The sum of the strains. It is faster, but a body that is stretched far loses volume.
#define SINEW_VOLUME_TRACE 1

/// The determinant.
#define SINEW_VOLUME_EXACT 2

// =============================================================================================================
// Filters
//
// There are 32 layers, and the host gives them their meaning.
// =============================================================================================================

/// A mask with every layer in it.
#define SINEW_ALL_LAYERS 4294967295

/// Which things meet: two do if each has a layer in the other's mask.
typedef struct {
    /// One bit for each layer that it is on.
    uint32_t layers;
    /// One bit for each layer that it meets.
    uint32_t mask;
} SinewFilter;

// =============================================================================================================
// Bodies
//
// A body is one instance of an asset in a world. It has the nodes of the asset's mesh, in the same order.
// =============================================================================================================

/// Names a body of one world.
typedef struct {
    /// Opaque. Zero is null.
    uint64_t bits;
} SinewBodyId;

/// Rayleigh damping. A vibration of w rad/s gets the damping ratio `(mass / w + stiffness * w) / 2`.
typedef struct {
    /// In 1/s, from 0 to 1e9. Like air, it slows all motion, a fall too. 1 is gentle.
    double mass;
    /// In s, from 0 to 1000. It slows only deformation. 0.01 is strong.
    double stiffness;
} SinewDamping;

/// How to make a body from an asset.
typedef struct {
    /// Set by sinew_body_desc_init.
    uint32_t struct_size;
    /// How many `pins` there are. Default: 0.
    uint32_t pin_count;
    /// The indices of nodes that are held where they start. They cost less than pins that are added later.
    const uint32_t *pins;
    /// Where the body starts. Default: the mesh's coordinates are the world's.
    SinewPose pose;
    /// In m/s, in world axes. Default: zero.
    SinewVec3 velocity;
    /// In rad/s about the centre of mass, in world axes. Default: zero.
    SinewVec3 spin;
    /// Every node's position at the start, in m and in the mesh's coordinates. Default: none, for undeformed.
    SinewVectors start;
    /// Default: none.
    SinewDamping damping;
    /// Coulomb's coefficient, from 0 to 100. A contact uses the geometric mean of its two sides. Default: 0.5.
    double friction;
    /// Which bodies and colliders it meets. Default: on the lowest layer, and it meets all.
    SinewFilter filter;
    /// 1 if its own parts collide with each other, else 0. Default: 0.
    uint32_t self_collision;
    /// 1 if it may sleep, in a world that allows that, else 0. Default: 1.
    uint32_t sleep;
    /// Default: SINEW_INTEGRATOR_BDF2.
    SinewIntegrator integrator;
    /// A cap on the solver's iterations in one step. Default: 0, which leaves it to the solver.
    uint32_t iterations;
    /// Default: SINEW_ROTATION_SPIN.
    SinewRotationMethod rotation_method;
    /// Default: SINEW_HESSIAN_AUTO.
    SinewInitialHessian initial_hessian;
    /// Default: SINEW_SOLVER_AUTO.
    SinewSolver solver;
    /// Default: SINEW_VOLUME_AUTO.
    SinewVolumeTerm volume_term;
    /// 1 if it starts in its equilibrium under gravity, else 0. That needs `pins` that hold it. Default: 0.
    uint32_t settled;
    /// How many iterations the quasi-Newton solver remembers, up to SINEW_MAX_HISTORY. Default: 5.
    uint32_t history;
    /// The iterations end at one that is this share of the first. Default: 0, which leaves it to the solver.
    double tolerance;
    /// The coefficient of the wind's force along the flow, on a face that meets it squarely. Default: 1.
    double drag;
    /// The same across the flow. With as much as `drag`, the force is along the face's normal. Default: 1.
    double lift;
    /// 1 if it is a closed sheet that holds a gas, else 0. Default: 0.
    uint32_t has_gas;
    /// Tearing stops before it makes more pieces than this, the body among them. Up to SINEW_MAX_PIECES.
    /// Default: 64.
    uint32_t max_pieces;
    /// Of the gas at rest, in Pa above the ambient. Default: 0.
    double pressure;
    /// In Pa. The higher it is, the harder the gas is to squeeze. Default: 101325.
    double ambient_pressure;
    /// The most modes that it uses, if its asset is reduced. With 0 it is the whole mesh, pinned at the same nodes.
    /// Default: SINEW_MAX_MODES.
    uint32_t modes;
    /// Must be zero.
    uint32_t reserved;
} SinewBodyDesc;

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_body_desc_init(SinewBodyDesc *desc, uint32_t size);

/// Adds a body, which the world owns. The caller's reference to the asset stays the caller's.
///
/// The first body of an asset with a given step, integrator, damping and set of pins factorises a matrix,
/// which takes as long as some hundred steps. Later ones share that factor, and it can be cooked.
///
/// Threads: changes the world.
SinewStatus sinew_body_add(SinewWorld *world,
                           const SinewAsset *asset,
                           const SinewBodyDesc *desc,
                           SinewBodyId *body);

/// Removes a body with its grabs and attachments. Their ids become stale. What rested on it wakes, and its
/// contacts end with events. Pieces that have come off it stay.
///
/// Threads: changes the world.
SinewStatus sinew_body_remove(SinewWorld *world, SinewBodyId body);

/// Gives a body another material or other settings. It keeps its id, shape, speed, pins, grabs, bones and
/// attachments. `asset` is its own or the one that it was added with, or a variant or a reduction of either.
/// The pose, velocity, spin, start and pins of `desc`
/// are what sinew_body_reset goes back to. This call builds a factor if sinew_asset_prepare has not.
///
/// Threads: changes the world.
SinewStatus sinew_body_reconfigure(SinewWorld *world,
                                   SinewBodyId body,
                                   const SinewAsset *asset,
                                   const SinewBodyDesc *desc);

/// Changes which bodies and colliders a body meets.
///
/// Threads: changes the world.
SinewStatus sinew_body_set_filter(SinewWorld *world, SinewBodyId body, SinewFilter filter);

// =============================================================================================================
// Reading a body
// =============================================================================================================

/// A body as a whole, at the end of the last step.
typedef struct {
    /// Set by sinew_body_get_info.
    uint32_t struct_size;
    /// How many nodes its mesh has.
    uint32_t node_count;
    /// The rigid part of its motion. It follows the mass of a free body, and the pins of one that they hold.
    SinewPose pose;
    /// In m, in world coordinates.
    SinewVec3 centre_of_mass;
    /// Of the centre of mass, in m/s.
    SinewVec3 velocity;
    /// In kg.
    double mass;
    /// How many iterations the last step took.
    uint32_t iterations;
    /// 1 if it is at rest and steps pass it by, else 0.
    uint32_t asleep;
    /// The total that other bodies and colliders put on it, in N. A body that sleeps keeps its last.
    SinewVec3 contact_force;
    /// 1 if the last step's iterations ended before their cap. If 0, the shape is the best that they found.
    uint32_t converged;
    /// How many pieces a body that the host added has become, itself among them. A piece has 1.
    uint32_t pieces;
    /// Of a piece that has come off: the body that the host added. Otherwise null.
    SinewBodyId source;
    /// How many modes it uses. It is 0 unless the body is reduced.
    uint32_t modes;
    /// Zero.
    uint32_t reserved;
} SinewBodyInfo;

/// Writes the position of every node, in m and in world coordinates. After sinew_world_advance they are
/// interpolated. A node that no element uses moves with the body's pose.
///
/// Threads: reads the world.
SinewStatus sinew_body_get_positions(const SinewWorld *world, SinewBodyId body, SinewVectorBuffer positions);

/// Writes the velocity of every node at the end of the last step, in m/s and in world axes.
///
/// Threads: reads the world.
SinewStatus sinew_body_get_velocities(const SinewWorld *world, SinewBodyId body, SinewVectorBuffer velocities);

/// Fills `info`. `size` is its sizeof.
///
/// Threads: reads the world.
SinewStatus sinew_body_get_info(const SinewWorld *world, SinewBodyId body, SinewBodyInfo *info, uint32_t size);

// =============================================================================================================
// Strain, stress, energy and reactions
//
// All are of the end of the last step. These calls allocate, and all but the last cost about a step.
// =============================================================================================================

/// A body's energy.
typedef struct {
    /// Set by sinew_body_get_energy.
    uint32_t struct_size;
    /// Zero.
    uint32_t reserved;
    /// What its strain stores, in J.
    double elastic;
    /// Of all its motion, in J.
    double kinetic;
} SinewEnergy;

/// Writes the stress in every element, as 6 numbers in Pa and in world axes: xx, yy, zz, xy, yz, zx. Tension
/// is positive. It is force per area at rest, in the material, however little of the element is filled.
///
/// Threads: reads the world.
SinewStatus sinew_body_get_stresses(const SinewWorld *world, SinewBodyId body, SinewVectorBuffer stresses);

/// Writes the strain in every element, as 6 numbers in the order of the stresses. A bar of twice its length
/// has a strain of 1.
///
/// Threads: reads the world.
SinewStatus sinew_body_get_strains(const SinewWorld *world, SinewBodyId body, SinewVectorBuffer strains);

/// Fills `energy`. `size` is its sizeof.
///
/// Threads: reads the world.
SinewStatus sinew_body_get_energy(const SinewWorld *world,
                                  SinewBodyId body,
                                  SinewEnergy *energy,
                                  uint32_t size);

/// Writes the force that pins and guides put on every node, in N and in world axes.
///
/// Threads: reads the world.
SinewStatus sinew_body_get_reactions(const SinewWorld *world, SinewBodyId body, SinewVectorBuffer forces);

// =============================================================================================================
// Pushing and placing a body
//
// Vectors are in world axes. Forces add up, and act during the next sinew_world_step or sinew_world_advance
// only, so apply a steady force every frame. Impulses act at once. Both wake a body that sleeps.
// =============================================================================================================

/// Adds a force in N, spread over the body by mass.
///
/// Threads: changes the world.
SinewStatus sinew_body_apply_force(SinewWorld *world, SinewBodyId body, SinewVec3 force);

/// Adds a force in N to each of `nodes`. `forces` has one for each entry of `nodes`.
///
/// Threads: changes the world.
SinewStatus sinew_body_apply_node_forces(SinewWorld *world,
                                         SinewBodyId body,
                                         const uint32_t *nodes,
                                         uint32_t node_count,
                                         SinewVectors forces);

/// Changes the body's momentum by `impulse` in N s, spread by mass.
///
/// Threads: changes the world.
SinewStatus sinew_body_apply_impulse(SinewWorld *world, SinewBodyId body, SinewVec3 impulse);

/// Changes the momentum of each of `nodes`, in N s. `impulses` has one for each entry of `nodes`.
///
/// Threads: changes the world.
SinewStatus sinew_body_apply_node_impulses(SinewWorld *world,
                                           SinewBodyId body,
                                           const uint32_t *nodes,
                                           uint32_t node_count,
                                           SinewVectors impulses);

/// Moves a body rigidly, with its pins, guides, grabs and bones, so that the pose in its SinewBodyInfo becomes
/// `pose`. It keeps its deformation and the velocity of its centre. Its motion about the centre turns with it.
///
/// Threads: changes the world.
SinewStatus sinew_body_teleport(SinewWorld *world, SinewBodyId body, SinewPose pose);

/// Contracts the body's fibres, from 0 for relaxed to 1. `activation_count` is 1, or the count of its mesh's
/// regions for one each.
///
/// Threads: changes the world.
SinewStatus sinew_body_set_activation(SinewWorld *world,
                                      SinewBodyId body,
                                      const double *activations,
                                      uint32_t activation_count);

/// Wakes a body, and in the next step all that it touches.
///
/// Threads: changes the world.
SinewStatus sinew_body_wake(SinewWorld *world, SinewBodyId body);

/// Puts a body back as it was added, with the pins and the filter that it had then. Its guides, grabs and
/// attachments are removed, its bones are released, its fibres relax, and its id stays. It loses its dents. If it
/// has torn, it is whole again, with a SINEW_EVENT_TORN, and its pieces are removed. A piece cannot be reset.
///
/// Threads: changes the world.
SinewStatus sinew_body_reset(SinewWorld *world,
                             SinewBodyId body);

// =============================================================================================================
// Skins
//
// Read the triangles and texture coordinates of an asset's skin once. Then each frame, either let
// sinew_body_write_skin fill the vertex buffer, or skin on the GPU from the weights and the transforms.
// An asset or a body with no skin refuses these calls.
// =============================================================================================================

/// The offset of an attribute that is not to be written.
#define SINEW_NO_OFFSET UINT32_MAX

/// Where the attributes lie in the host's vertex buffer. Each is floats, at an offset in bytes from the start
/// of its vertex, or SINEW_NO_OFFSET. For attributes in separate buffers, make a call for each.
typedef struct {
    /// Set by sinew_skin_layout_init.
    uint32_t struct_size;
    /// Bytes from the start of one vertex to the start of the next. Default: 12.
    uint32_t stride;
    /// 3 floats, in m, in world axes and from `origin`. Default: 0.
    uint32_t position;
    /// 3 floats of length one, in world axes. Default: SINEW_NO_OFFSET.
    uint32_t normal;
    /// 4 floats: a direction in world axes, then the bitangent's sign. Default: SINEW_NO_OFFSET.
    uint32_t tangent;
    /// 3 floats: the position before the last sinew_world_step or sinew_world_advance, for motion vectors.
    /// Default: SINEW_NO_OFFSET.
    uint32_t previous_position;
    /// In m, in world coordinates. One near the body keeps floats exact in a large world. Default: zero.
    SinewVec3 origin;
} SinewSkinLayout;

/// A box along the world's axes, in m and in world coordinates.
typedef struct {
    SinewVec3 min;
    SinewVec3 max;
} SinewBounds;

/// The nodes that move a vertex of a skin.
typedef struct {
    /// Indices of nodes.
    uint32_t nodes[8];
    /// Each node's share. They sum to 1.
    float weights[8];
} SinewSkinWeights;

/// Fills `layout` with the defaults, packed positions. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_skin_layout_init(SinewSkinLayout *layout, uint32_t size);

/// Writes a body's skin to the `size` bytes at `vertices`, which may have any alignment, and the box around it
/// to `bounds` unless that is null. Bytes that the layout does not name are left alone. The skin is as the last
/// sinew_world_step left it, or interpolated after sinew_world_advance.
///
/// Threads: reads the world.
SinewStatus sinew_body_write_skin(const SinewWorld *world,
                                  SinewBodyId body,
                                  const SinewSkinLayout *layout,
                                  void *vertices,
                                  uint64_t size,
                                  SinewBounds *bounds);

/// Writes the weights of each vertex of the skin, for skinning on the GPU. `capacity` counts vertices.
///
/// Threads: any.
SinewStatus sinew_asset_get_skin_weights(const SinewAsset *asset, SinewSkinWeights *weights, uint32_t capacity);

/// Writes a transform for each node, for skinning on the GPU. Blend them by a vertex's SinewSkinWeights, as in
/// linear blend skinning. The blend takes its position at rest to the one that sinew_body_write_skin gives for
/// this `origin`. Its tangent goes by the blend and its normal by the blend's inverse transpose, and both are
/// then scaled to length one.
///
/// Threads: reads the world.
SinewStatus sinew_body_get_skin_transforms(const SinewWorld *world,
                                           SinewBodyId body,
                                           SinewVec3 origin,
                                           SinewVectorBuffer transforms);

// =============================================================================================================
// Driving a body by bones
//
// The nodes near an asset's bones follow them, stiffly or softly as its skin is painted, and the flesh around
// them jiggles.
// =============================================================================================================

/// Sets where the bones go in the next step or advance. They stay there until they are set again or released.
/// `transforms` has one for each of the asset's bones, from the mesh's coordinates at rest to the world's. That
/// is the matrix that a renderer skins with: the bone's world matrix times its inverse bind matrix.
///
/// Threads: changes the world.
SinewStatus sinew_body_set_bones(SinewWorld *world, SinewBodyId body, SinewVectors transforms);

/// Lets the bones go, so that the body is limp until they are set again.
///
/// Threads: changes the world.
SinewStatus sinew_body_release_bones(SinewWorld *world, SinewBodyId body);

// =============================================================================================================
// Pins
//
// A pinned node is exactly where the host puts it, whatever force that takes.
// =============================================================================================================

/// Holds `nodes` where they are. A node that is pinned already stays as it is.
///
/// Threads: changes the world.
SinewStatus sinew_body_add_pins(SinewWorld *world,
                                SinewBodyId body,
                                const uint32_t *nodes,
                                uint32_t node_count);

/// Puts pinned `nodes` at `positions`, which has one for each entry of `nodes`, in m and in world coordinates.
/// They are read there at once, and drag the body along during the next step or advance. A pin that has gone with a
/// piece of the body is still moved, and removed, by its old number.
///
/// Threads: changes the world.
SinewStatus sinew_body_move_pins(SinewWorld *world,
                                 SinewBodyId body,
                                 const uint32_t *nodes,
                                 uint32_t node_count,
                                 SinewVectors positions);

/// Moves all the pins that a body was made with, to where they would be if it were at rest at `pose`. The body
/// follows during the next step or advance, and feels the acceleration. For a reduced body the cost is constant.
///
/// Threads: changes the world.
SinewStatus sinew_body_move_base(SinewWorld *world,
                                 SinewBodyId body,
                                 SinewPose pose);

/// Lets pinned `nodes` go. Removing a pin of the SinewBodyDesc moves the body to its asset's factor for no
/// pins, which this call builds if no body has needed it yet.
///
/// Threads: changes the world.
SinewStatus sinew_body_remove_pins(SinewWorld *world,
                                   SinewBodyId body,
                                   const uint32_t *nodes,
                                   uint32_t node_count);

/// Reads a Vega .bou file, which numbers nodes from 1. Writes their indices from 0 to the caller's `nodes`,
/// in the file's order, and how many there are to `count`. With null `nodes` and a `capacity` of 0, it only
/// counts them.
///
/// Threads: any.
SinewStatus sinew_read_pins(const char *path, uint32_t *nodes, uint32_t capacity, uint32_t *count);

// =============================================================================================================
// Guides
//
// A guide sets the velocity of nodes in one direction, two or all: a roller, a rail or a drive. It has no
// friction.
// =============================================================================================================

/// Where a guided node may still move as it likes: a SINEW_FREEDOM_* constant.
typedef int32_t SinewFreedom;

/// In the plane across the axis.
#define SINEW_FREEDOM_PLANE 0

/// Along the axis.
#define SINEW_FREEDOM_LINE 1

/// Nowhere.
#define SINEW_FREEDOM_NONE 2

/// How to guide nodes.
typedef struct {
    /// Set by sinew_guide_desc_init.
    uint32_t struct_size;
    /// Default: SINEW_FREEDOM_PLANE.
    SinewFreedom freedom;
    /// In world axes. Default: 0, 1, 0.
    SinewVec3 axis;
    /// What the nodes keep in the directions that are not free, in m/s and in world axes. Default: zero.
    SinewVec3 velocity;
} SinewGuideDesc;

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_guide_desc_init(SinewGuideDesc *desc, uint32_t size);

/// Guides `nodes` from where they are, in place of any guide that they had. A pin wins over a guide.
///
/// Threads: changes the world.
SinewStatus sinew_body_add_guides(SinewWorld *world,
                                  SinewBodyId body,
                                  const uint32_t *nodes,
                                  uint32_t node_count,
                                  const SinewGuideDesc *desc);

/// Lets `nodes` go from their guides. A node that has none stays as it is.
///
/// Threads: changes the world.
SinewStatus sinew_body_remove_guides(SinewWorld *world,
                                     SinewBodyId body,
                                     const uint32_t *nodes,
                                     uint32_t node_count);

// =============================================================================================================
// Shapes
//
// Colliders and overlap queries take a shape, in its own coordinates and in m, and place it by a pose. A
// radius, a side or a spacing is at least 1e-6 m.
// =============================================================================================================

/// What a shape is: a SINEW_SHAPE_* constant. Each names the fields of SinewShapeDesc that it reads.
typedef int32_t SinewShapeKind;

/// The half-space that is solid where `dot(normal, x) < offset`.
#define SINEW_SHAPE_PLANE 0

/// A ball of `radius` about the origin.
#define SINEW_SHAPE_SPHERE 1

/// All that is within `radius` of the segment from `a` to `b`.
#define SINEW_SHAPE_CAPSULE 2

/// A box of `size`, with its centre at the origin.
#define SINEW_SHAPE_BOX 3

/// The least convex solid that holds `points`.
#define SINEW_SHAPE_CONVEX_HULL 4

/// `triangles` between `positions`. They stop bodies from both sides, need not be closed, and have no inside.
#define SINEW_SHAPE_TRIANGLE_MESH 5

/// Ground that is solid below `heights` along y, on a grid of `counts` and `spacing` in x and z. Each cell is
/// two triangles, which share the diagonal from sample (i, k) to (i + 1, k + 1).
#define SINEW_SHAPE_HEIGHT_FIELD 6

/// The solid in which `distances` are negative, on a grid of `counts` and `spacing`.
#define SINEW_SHAPE_DISTANCE_FIELD 7

/// A shape. Only the fields of its kind are read. By default it is the ground below y = 0, and all other
/// fields are zero or empty.
typedef struct {
    /// Set by sinew_shape_desc_init.
    uint32_t struct_size;
    /// Default: SINEW_SHAPE_PLANE.
    SinewShapeKind kind;
    /// Points out of a plane's solid. It is scaled to length one, and `offset` is not. Default: 0, 1, 0.
    SinewVec3 normal;
    /// A plane's distance from the origin along its normal.
    double offset;
    /// Of a sphere or a capsule.
    double radius;
    /// One end of a capsule's segment.
    SinewVec3 a;
    /// The other end.
    SinewVec3 b;
    /// The whole length of each side of a box.
    SinewVec3 size;
    /// Of a convex hull: up to SINEW_MAX_HULL_POINTS, not all in one plane.
    SinewVectors points;
    /// The vertices of a triangle mesh. Those at the same place are joined.
    SinewVectors positions;
    /// Three indices into `positions` for each triangle. A triangle with no area is left out.
    const uint32_t *triangles;
    /// How many triangles there are.
    uint32_t triangle_count;
    /// How many samples a grid has along x, y and z, each at least 2. A height field ignores y.
    uint32_t counts[3];
    /// Sample (i, j, k) of a grid stands at `(i * spacing.x, j * spacing.y, k * spacing.z)`. A height field
    /// ignores y, and a distance field needs all three equal.
    SinewVec3 spacing;
    /// 1 number each, kept as floats. Sample (i, k) has the index `i * counts[2] + k`.
    SinewVectors heights;
    /// 1 number each, kept as floats. Sample (i, j, k) has the index `(i * counts[1] + j) * counts[2] + k`.
    SinewVectors distances;
} SinewShapeDesc;

/// Fills `shape` with the defaults. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_shape_desc_init(SinewShapeDesc *shape, uint32_t size);

// =============================================================================================================
// Rigid bodies
//
// A rigid's shapes are colliders that name it. Sinew moves a dynamic one, and the host poses a kinematic one.
//
// By default a rigid mirrors a body of the host's own engine. Sinew
// solves contacts and attachments against its mass, and gives back the impulse. In each fixed step:
//
// 1. sinew_rigid_set_state, with the host's state
// 2. sinew_world_step
// 3. sinew_rigid_get_info, and the host applies the two impulses to its body
// 4. the host takes its own step, of the same length and with the same gravity
//
// Mirror what the body stands on too: those contacts stay the host's, but they tell how hard the body is to
// push. samples/cpp/bullet_mirror.hpp does all this for Bullet.
// =============================================================================================================

/// Names a rigid of one world.
typedef struct {
    /// Opaque. Zero is null.
    uint64_t bits;
} SinewRigidId;

/// What moves a rigid: one of SINEW_RIGID_* below.
typedef int32_t SinewRigidMotion;

/// The host's engine, which is told what the world's own bodies did to it.
#define SINEW_RIGID_MIRRORED 0

/// The world: gravity, contacts and joints.
#define SINEW_RIGID_DYNAMIC 1

/// The host, by sinew_rigid_move. Nothing can push it.
#define SINEW_RIGID_KINEMATIC 2

/// Where a rigid body is and how it moves.
typedef struct {
    /// Places the body's own coordinates, in which its colliders and its centre of mass are given.
    SinewPose pose;
    /// Of the centre of mass, in m/s and in world axes.
    SinewVec3 velocity;
    /// In rad/s, in world axes.
    SinewVec3 spin;
} SinewRigidState;

/// How to make a rigid.
typedef struct {
    /// Set by sinew_rigid_desc_init.
    uint32_t struct_size;
    /// Default: SINEW_RIGID_MIRRORED.
    SinewRigidMotion motion;
    /// Default: at rest at the origin.
    SinewRigidState state;
    /// In kg, from 1e-9 to 1e15. Colliders with a density replace this and the next two. Default: 1.
    double mass;
    /// In m, in the body's own coordinates. Default: their origin.
    SinewVec3 centre_of_mass;
    /// The tensor about the centre of mass, in kg m^2 and in the body's own axes. It must be symmetric, with
    /// positive principal moments. Default: 1 on the diagonal.
    double inertia[3][3];
    /// How much of the world's gravity it gets, from -1000 to 1000. Default: 1.
    double gravity_scale;
    /// How fast a dynamic one loses its velocity, in 1/s. Default: 0.
    double damping;
    /// The same for its spin. Without it a ball rolls for ever. Default: 0.
    double spin_damping;
} SinewRigidDesc;

/// What the last sinew_world_step or sinew_world_advance did to a rigid.
typedef struct {
    /// Set by sinew_rigid_get_info.
    uint32_t struct_size;
    /// 1 if it rests among bodies that sleep, and the impulses only keep it there, else 0.
    uint32_t asleep;
    /// What the soft bodies gave it by contacts and attachments, at its centre of mass. In N s, in world axes.
    /// A force is spread over steps, so the impulse fades over a few of them after a contact ends.
    SinewVec3 linear_impulse;
    /// The same about its centre of mass. In N m s, in world axes.
    SinewVec3 angular_impulse;
    /// Where the step left it. The host's own body ends there too, if nothing else acts on it.
    SinewRigidState state;
    /// Where to draw it: at the time that sinew_body_get_positions has the soft bodies at.
    SinewPose pose;
    /// In kg, from its colliders' densities or else from its descriptor.
    double mass;
    /// In m, in its own coordinates.
    SinewVec3 centre_of_mass;
    /// About that, in kg m^2 and in its own axes.
    double inertia[3][3];
} SinewRigidInfo;

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_rigid_desc_init(SinewRigidDesc *desc, uint32_t size);

/// Adds a rigid with no shape yet, which the world owns.
///
/// Threads: changes the world.
SinewStatus sinew_rigid_add(SinewWorld *world, const SinewRigidDesc *desc, SinewRigidId *rigid);

/// Removes a rigid with its colliders, attachments and joints. Their ids become stale, and an event tells of each
/// joint. A part of a ragdoll is refused.
///
/// Threads: changes the world.
SinewStatus sinew_rigid_remove(SinewWorld *world,
                               SinewRigidId rigid);

/// Tells where the host has a mirror and how it moves, or teleports any other rigid.
///
/// Threads: changes the world.
SinewStatus sinew_rigid_set_state(SinewWorld *world, SinewRigidId rigid, SinewRigidState state);

/// Changes what moves it. It keeps its velocity, and a kinematic one then stops unless it is moved.
///
/// Threads: changes the world.
SinewStatus sinew_rigid_set_motion(SinewWorld *world, SinewRigidId rigid, SinewRigidMotion motion);

/// Moves a kinematic rigid to `pose` over the next sinew_world_step or sinew_world_advance.
///
/// Threads: changes the world.
SinewStatus sinew_rigid_move(SinewWorld *world, SinewRigidId rigid, SinewPose pose);

/// Gives a dynamic rigid an impulse in N s, at a point in world coordinates.
///
/// Threads: changes the world.
SinewStatus sinew_rigid_apply_impulse(SinewWorld *world,
                                      SinewRigidId rigid,
                                      SinewVec3 impulse,
                                      SinewVec3 point);

/// Fills `info`. `size` is its sizeof.
///
/// Threads: reads the world.
SinewStatus sinew_rigid_get_info(const SinewWorld *world,
                                 SinewRigidId rigid,
                                 SinewRigidInfo *info,
                                 uint32_t size);

// =============================================================================================================
// Colliders
//
// A collider is a solid that bodies cannot enter, or a trigger that only notices them.
// =============================================================================================================

/// Names a collider of one world.
typedef struct {
    /// Opaque. Zero is null.
    uint64_t bits;
} SinewColliderId;

/// How to make a collider from a shape.
typedef struct {
    /// Set by sinew_collider_desc_init.
    uint32_t struct_size;
    /// 1 if bodies pass through it and the host hears of that by events, else 0. Default: 0.
    uint32_t trigger;
    /// Places the shape in the world, or on its rigid. Default: neither turned nor moved.
    SinewPose pose;
    /// Coulomb's coefficient, from 0 to 100. A contact uses the geometric mean of its two sides. Default: 0.5.
    double friction;
    /// Which bodies it meets. Default: on the lowest layer, and it meets all.
    SinewFilter filter;
    /// The rigid that it is a part of, which a plane or a height field cannot be. Default: null, with which
    /// only the host moves it.
    SinewRigidId rigid;
    /// The share of its speed that a rigid bounces off with, from 0 to 1. A contact uses the greater of its two sides.
    /// Default: 0.
    double restitution;
    /// In kg/m^3. A rigid has the mass of its colliders that have one, if any do. Default: 0.
    double density;
} SinewColliderDesc;

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_collider_desc_init(SinewColliderDesc *desc, uint32_t size);

/// Adds a collider, which the world owns. The shape's arrays are copied. It wakes the bodies that it touches.
///
/// Threads: changes the world.
SinewStatus sinew_collider_add(SinewWorld *world,
                               const SinewShapeDesc *shape,
                               const SinewColliderDesc *desc,
                               SinewColliderId *collider);

/// Removes a collider. The id becomes stale. What rested on it wakes, and its contacts end with events.
///
/// Threads: changes the world.
SinewStatus sinew_collider_remove(SinewWorld *world, SinewColliderId collider);

/// Moves a collider to `pose` over the next sinew_world_step or sinew_world_advance. Bodies feel the speed of
/// that, in friction too. A part of a rigid is refused.
///
/// Threads: changes the world.
SinewStatus sinew_collider_move(SinewWorld *world, SinewColliderId collider, SinewPose pose);

/// Puts a collider at `pose` at once, with no speed. Bodies that it lands in come out gently. A part of a
/// rigid is refused.
///
/// Threads: changes the world.
SinewStatus sinew_collider_teleport(SinewWorld *world, SinewColliderId collider, SinewPose pose);

/// Changes which bodies a collider meets.
///
/// Threads: changes the world.
SinewStatus sinew_collider_set_filter(SinewWorld *world, SinewColliderId collider, SinewFilter filter);

// =============================================================================================================
// Attachments
//
// An attachment joins a patch of a body to another body or to a rigid, and both feel it. The patch's nodes
// keep the places that they have in the other when it is added.
// =============================================================================================================

/// Names an attachment of one world.
typedef struct {
    /// Opaque. Zero is null.
    uint64_t bits;
} SinewAttachmentId;

/// How to attach a body. Set exactly one of `other_body` and `rigid`.
typedef struct {
    /// Set by sinew_attachment_desc_init.
    uint32_t struct_size;
    /// 1 if the two still collide, else 0. Default: 0.
    uint32_t collide;
    /// The body to attach to. Default: null.
    SinewBodyId other_body;
    /// The rigid to attach to, in the state that was last set. Default: null.
    SinewRigidId rigid;
    /// Where the two are joined, in m and in world coordinates. Default: the origin.
    SinewVec3 point;
    /// The nodes this near to the point are attached, or the nearest if there are none. In m. Default: 0.
    double radius;
    /// Of the whole attachment, in N/m, from 1e-9 up. Default: infinity.
    double stiffness;
    /// The most force that the whole attachment gives, in N. Default: infinity.
    double max_force;
} SinewAttachmentDesc;

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_attachment_desc_init(SinewAttachmentDesc *desc, uint32_t size);

/// Attaches a patch of `body`. The world owns the attachment, and removes it when either side is removed or
/// reset.
///
/// Threads: changes the world.
SinewStatus sinew_attachment_add(SinewWorld *world,
                                 SinewBodyId body,
                                 const SinewAttachmentDesc *desc,
                                 SinewAttachmentId *attachment);

/// Lets go. The id becomes stale.
///
/// Threads: changes the world.
SinewStatus sinew_attachment_remove(SinewWorld *world, SinewAttachmentId attachment);

// =============================================================================================================
// Joints
//
// A joint holds the rigid `a` to `b`, or to the world, as they stand when it is added. The world must own one of
// them. docs/rigid.md describes each kind.
// =============================================================================================================

/// Names a joint of one world.
typedef struct {
    /// Opaque. Zero is null.
    uint64_t bits;
} SinewJointId;

/// What a joint leaves free: one of SINEW_JOINT_* below.
typedef int32_t SinewJointKind;

/// Any turn about the anchor.
#define SINEW_JOINT_BALL 0

/// A turn about the axis.
#define SINEW_JOINT_HINGE 1

/// A shift along the axis.
#define SINEW_JOINT_SLIDER 2

/// Nothing.
#define SINEW_JOINT_FIXED 3

/// All but the distance between the two anchors.
#define SINEW_JOINT_DISTANCE 4

/// The bend and the twist of a circular arc between the two anchors. It starts with the default drive.
#define SINEW_JOINT_ROD 5

/// How to join two rigids. All is in world coordinates.
typedef struct {
    /// Set by sinew_joint_desc_init.
    uint32_t struct_size;
    /// Default: SINEW_JOINT_BALL.
    SinewJointKind kind;
    /// It must be set.
    SinewRigidId a;
    /// Default: null, for the world.
    SinewRigidId b;
    /// Where it holds `a`. Default: the origin.
    SinewVec3 anchor;
    /// Where it holds `b`, with `has_anchor_b`.
    SinewVec3 anchor_b;
    /// What `a` twists about or slides along, or the way in which a rod goes into it. Default: zero, for x or a
    /// rod's chord.
    SinewVec3 axis;
    /// The middle of a ball's swing, on `b`. Default: zero, for the axis.
    SinewVec3 axis_b;
    /// With `has_range`: the least of the twist in rad, or of a slider's shift in m, counted from how they stand.
    /// For a distance joint it is a length.
    double range_min;
    /// The most of the same.
    double range_max;
    /// The most that the axis of a ball swings or that a rod bends, in rad. Default: 0, for no limit, or 2.6 for
    /// a rod.
    double swing;
    /// It breaks after a step whose mean force is greater, in N. Default: infinity.
    double break_force;
    /// The same for the torque about the anchor, in N m. Default: infinity.
    double break_torque;
    /// 1 if `anchor_b` is set, which a rod needs. With 0 it is the same place as `anchor`. Default: 0.
    uint32_t has_anchor_b;
    /// 1 if the range is set. With 0 there is no limit, and a distance joint keeps its length. Default: 0.
    uint32_t has_range;
    /// 1 if the two still collide, else 0. Default: 0.
    uint32_t collide;
    /// Must be zero.
    uint32_t reserved;
} SinewJointDesc;

/// A spring and a damper on what a joint leaves free. For a shift, read m for rad and N for N m. The defaults are
/// like a human spine.
typedef struct {
    /// Set by sinew_drive_desc_init.
    uint32_t struct_size;
    /// 1 if `position` is set, else 0. Default: 0.
    uint32_t has_position;
    /// In N m/rad. Default: 400.
    double stiffness;
    /// In N m s/rad. Default: 20.
    double damping;
    /// The twist of a ball or a rod has this many times both. Default: 1.
    double twist_share;
    /// In N m, about each axis. Default: infinity.
    double max_force;
    /// The target of a ball, a rod or a hinge: the rotation of `a` in the coordinates of `b`. Default: all zero,
    /// for as it was made.
    SinewQuat rotation;
    /// The target of a hinge, a slider or a distance joint, in the terms of its range. It wins over `rotation`.
    double position;
    /// The rate of that which the damper pulls towards. With no stiffness it makes a motor. Default: 0.
    double speed;
} SinewDriveDesc;

/// A joint at the end of the last step.
typedef struct {
    /// Set by sinew_joint_get_info.
    uint32_t struct_size;
    /// Zero.
    uint32_t reserved;
    /// The mean that it put on `a` over that step, in N and in world axes.
    SinewVec3 force;
    /// The same about the anchor, in N m.
    SinewVec3 torque;
    /// What its range limits: the twist, the shift or the distance.
    double position;
    /// In rad.
    double swing;
    /// How far the anchor on `a` is from where the joint lets it be, in m.
    double separation;
} SinewJointInfo;

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_joint_desc_init(SinewJointDesc *desc, uint32_t size);

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_drive_desc_init(SinewDriveDesc *desc, uint32_t size);

/// Adds a joint, which the world owns.
///
/// Threads: changes the world.
SinewStatus sinew_joint_add(SinewWorld *world, const SinewJointDesc *desc, SinewJointId *joint);

/// Removes a joint, and wakes its rigids.
///
/// Threads: changes the world.
SinewStatus sinew_joint_remove(SinewWorld *world, SinewJointId joint);

/// Gives a joint another drive. One with no stiffness and no damping is none.
///
/// Threads: changes the world.
SinewStatus sinew_joint_set_drive(SinewWorld *world, SinewJointId joint, const SinewDriveDesc *desc);

/// Fills `info`. `size` is its sizeof.
///
/// Threads: reads the world.
SinewStatus sinew_joint_get_info(const SinewWorld *world,
                                 SinewJointId joint,
                                 SinewJointInfo *info,
                                 uint32_t size);

/// Gives the frame of a rod at `share` of its way from `b` to `a`, for drawing. Its x is the tangent.
///
/// Threads: reads the world.
SinewStatus sinew_joint_get_rod_pose(const SinewWorld *world,
                                     SinewJointId joint,
                                     double share,
                                     SinewPose *pose);

// =============================================================================================================
// Ragdolls
//
// A ragdoll is a skeleton's rigids and joints. It is animated, limp or driven, as the host last
// asked. All poses are in world coordinates, and in the order of its bones.
// =============================================================================================================

/// Names a ragdoll of one world.
typedef struct {
    /// Opaque. Zero is null.
    uint64_t bits;
} SinewRagdollId;

/// One bone of a ragdoll's skeleton, at rest.
typedef struct {
    /// An earlier bone, or negative for none.
    int32_t parent;
    /// Must be zero.
    uint32_t reserved;
    /// In the world. Its origin is its joint.
    SinewPose pose;
    /// The other end of its capsule, in its own coordinates.
    SinewVec3 tip;
    /// Of its capsule, in m. With zero it has no rigid, and follows its parent.
    double radius;
    /// The axis of a hinge, in its own coordinates. Zero makes a ball, which twists about the way to its tip.
    SinewVec3 hinge;
    /// The least of that turn from rest, in rad.
    double range_min;
    /// The most of the same.
    double range_max;
    /// The most that a ball swings from rest, or that the rod which ends here bends, in rad. Zero is 0.8.
    double swing;
} SinewRagdollBone;

/// How to make a ragdoll.
typedef struct {
    /// Set by sinew_ragdoll_desc_init.
    uint32_t struct_size;
    /// Up to SINEW_MAX_RAGDOLL_BONES.
    uint32_t bone_count;
    /// At least one must have a radius.
    const SinewRagdollBone *bones;
    /// The bone at whose origin the spine's rod starts.
    uint32_t rod_base;
    /// The descendant at whose origin it ends. Those between get no rigid. Default: 0, for a jointed spine.
    uint32_t rod_top;
    /// Of each capsule, in kg/m^3. Default: 1000.
    double density;
    /// Default: 0.5.
    double friction;
    /// Default: on the lowest layer, and it meets all.
    SinewFilter filter;
    /// How fast a limp joint loses its speed, in 1/s. Default: 1.
    double damping;
} SinewRagdollDesc;

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_ragdoll_desc_init(SinewRagdollDesc *desc, uint32_t size);

/// Adds a limp ragdoll at rest, which the world owns.
///
/// Threads: changes the world.
SinewStatus sinew_ragdoll_add(SinewWorld *world, const SinewRagdollDesc *desc, SinewRagdollId *ragdoll);

/// Removes a ragdoll, with the joints and attachments on its rigids.
///
/// Threads: changes the world.
SinewStatus sinew_ragdoll_remove(SinewWorld *world, SinewRagdollId ragdoll);

/// Takes each bone to its pose over the next sinew_world_step or sinew_world_advance, whatever is in its way. One
/// that was limp or driven jumps there, so blend the animation in from sinew_ragdoll_get_poses.
///
/// Threads: changes the world.
SinewStatus sinew_ragdoll_animate(SinewWorld *world,
                                  SinewRagdollId ragdoll,
                                  const SinewPose *poses,
                                  uint32_t pose_count);

/// Lets it go limp, from the pose and with the speed that the last step left it.
///
/// Threads: changes the world.
SinewStatus sinew_ragdoll_release(SinewWorld *world, SinewRagdollId ragdoll);

/// Drives each joint towards the angle that it has in `poses`, as a critically damped spring of `frequency` in Hz.
/// Nothing holds the root up, and bones with no rigid take their places from `poses` too.
/// About 3 is soft, and 10 is firm.
///
/// Threads: changes the world.
SinewStatus sinew_ragdoll_drive(SinewWorld *world,
                                SinewRagdollId ragdoll,
                                const SinewPose *poses,
                                uint32_t pose_count,
                                double frequency);

/// Writes each bone's pose, at the time that sinew_body_get_positions has the soft bodies at.
///
/// Threads: reads the world.
SinewStatus sinew_ragdoll_get_poses(const SinewWorld *world,
                                    SinewRagdollId ragdoll,
                                    SinewPose *poses,
                                    uint32_t capacity);

/// Gives a bone's rigid, for impulses, joints, further colliders and flesh. It is null if the bone has none.
///
/// Threads: reads the world.
SinewStatus sinew_ragdoll_get_rigid(const SinewWorld *world,
                                    SinewRagdollId ragdoll,
                                    uint32_t bone,
                                    SinewRigidId *rigid);

/// Gives the joint that holds a bone, to read it. It is null if the bone has none. The rod gets a new id whenever
/// the ragdoll leaves an animation.
///
/// Threads: reads the world.
SinewStatus sinew_ragdoll_get_joint(const SinewWorld *world,
                                    SinewRagdollId ragdoll,
                                    uint32_t bone,
                                    SinewJointId *joint);

// =============================================================================================================
// Contacts
// =============================================================================================================

/// A point at which something pressed on a body in its last step. Its vectors are in world coordinates.
typedef struct {
    /// Set by sinew_body_get_contacts.
    uint32_t struct_size;
    /// Zero.
    uint32_t reserved;
    /// The other side if that is a body, else null. It is the body itself where two of its parts meet.
    SinewBodyId other_body;
    /// The other side if that is a collider, else null.
    SinewColliderId collider;
    /// In m.
    SinewVec3 point;
    /// From the other side into the body, of length one.
    SinewVec3 normal;
    /// On the body, with friction, in N. The forces add up to the contact_force of its SinewBodyInfo.
    SinewVec3 force;
} SinewContact;

/// Writes as many of a body's contacts as fit, and how many it wrote to `count`. Unless `total` is null, it gets
/// how many there are. `size` is the sizeof one contact, and `capacity` counts contacts. A body that sleeps
/// keeps its last. This looks at every pair of things that are near each other.
///
/// Threads: reads the world.
SinewStatus sinew_body_get_contacts(const SinewWorld *world,
                                    SinewBodyId body,
                                    SinewContact *contacts,
                                    uint32_t size,
                                    uint32_t capacity,
                                    uint32_t *count,
                                    uint32_t *total);

// =============================================================================================================
// Events
//
// Steps, cuts and removals queue events, which wait until the host takes them. To take them all:
//
// SinewEvent events[64];
// uint32_t count;
// while (sinew_world_poll_events(world, events, sizeof *events, 64, &count, NULL) == SINEW_OK && count > 0)
//     for (uint32_t index = 0; index < count; index++) react_to(&events[index]);
// =============================================================================================================

/// What happened: a SINEW_EVENT_* constant. Later versions may add kinds, so skip those that are unknown.
typedef int32_t SinewEventKind;

/// The two began to press on each other.
#define SINEW_EVENT_CONTACT_BEGIN 0

/// They have parted, or one of them was removed.
#define SINEW_EVENT_CONTACT_END 1

/// The body came into a trigger.
#define SINEW_EVENT_TRIGGER_ENTER 2

/// It has left the trigger, or one of them was removed.
#define SINEW_EVENT_TRIGGER_EXIT 3

/// It was torn or cut, or reset after that, and has a new asset with another mesh and skin. Its nodes keep
/// their numbers.
#define SINEW_EVENT_TORN 4

/// It is a new body: a piece that has come off `other_body`.
#define SINEW_EVENT_SPLIT 5

/// It tears no further, and nor do its pieces, as there would be more than its `max_pieces`.
#define SINEW_EVENT_TEARING_STOPPED 6

/// The joint bore more than it could, and is gone.
#define SINEW_EVENT_JOINT_BROKEN 7

/// The joint is gone, as one of its rigids was removed.
#define SINEW_EVENT_JOINT_REMOVED 8

/// A change between a body and another body or a collider. An id may be stale by the time that it is read.
typedef struct {
    /// Set by sinew_world_poll_events.
    uint32_t struct_size;
    /// What happened.
    SinewEventKind kind;
    /// The soft body that it happened to, or null if it was `rigid`.
    SinewBodyId body;
    /// The other side if that is a body, else null. Two bodies get one event between them.
    SinewBodyId other_body;
    /// The other side if that is a collider, else null.
    SinewColliderId collider;
    /// The centre of pressure, in m and in world coordinates. An end repeats the last, a trigger gives the
    /// body's origin, and a tear its middle.
    SinewVec3 point;
    /// From the other side into the body, of length one. It is zero for a trigger and a tear.
    SinewVec3 normal;
    /// What the body got from the contact in the step that it began, in N s. It is zero for the other kinds.
    SinewVec3 impulse;
    /// If `body` is null: the rigid that it happened to, which for a joint is its `a`.
    SinewRigidId rigid;
    /// The joint that is gone, or null.
    SinewJointId joint;
} SinewEvent;

/// Takes the oldest events that wait, as many as fit, and writes how many it took to `count`. The rest go on
/// waiting, up to SINEW_MAX_EVENTS of them. Unless `total` is null, it gets how many waited before the call,
/// so a capacity of 0 only counts them. `size` is the sizeof one event, and `capacity` counts events.
///
/// Threads: changes the world.
SinewStatus sinew_world_poll_events(SinewWorld *world,
                                    SinewEvent *events,
                                    uint32_t size,
                                    uint32_t capacity,
                                    uint32_t *count,
                                    uint32_t *total);

// =============================================================================================================
// Queries
//
// Queries see the bodies' deformed surfaces where the host reads them, so interpolated after
// sinew_world_advance. They see only bodies that have a layer in `mask`, and no colliders. Points and
// distances are in m, in world coordinates. `max_distance` may be infinity.
// =============================================================================================================

/// A point of a body's surface that stays on the same material however the body moves. It holds for every
/// body of the same asset, but not from one version of the library to the next.
typedef struct {
    /// A triangle of the surface that the body collides with, which is Sinew's own.
    uint32_t triangle;
    /// Of its corners. They sum to 1.
    float weights[3];
} SinewHandle;

/// A point that a query found. If it found none, `body` is null and the fields after it are zero.
typedef struct {
    /// Set by the query.
    uint32_t struct_size;
    /// Zero.
    uint32_t reserved;
    /// The body that it is on.
    SinewBodyId body;
    /// For SinewGrabDesc and sinew_body_get_handle_position.
    SinewHandle handle;
    /// Where it is.
    SinewVec3 point;
    /// Out of the body, of length one.
    SinewVec3 normal;
    /// From the query's origin or point.
    double distance;
} SinewHit;

/// Finds the first point that a ray meets within `max_distance`. `direction` is scaled to length one. A ray
/// that starts inside a body meets its surface on the way out. `size` is the sizeof `hit`.
///
/// Threads: reads the world.
SinewStatus sinew_world_cast_ray(const SinewWorld *world,
                                 SinewVec3 origin,
                                 SinewVec3 direction,
                                 double max_distance,
                                 uint32_t mask,
                                 SinewHit *hit,
                                 uint32_t size);

/// Finds the point of any surface that is closest to `point`, within `max_distance`. `size` is the sizeof
/// `hit`.
///
/// Threads: reads the world.
SinewStatus sinew_world_find_closest_point(const SinewWorld *world,
                                           SinewVec3 point,
                                           double max_distance,
                                           uint32_t mask,
                                           SinewHit *hit,
                                           uint32_t size);

/// Finds the bodies that share any space with `shape` at `pose`. It writes as many as fit to `bodies`, and how
/// many it wrote to `count`. Unless `total` is null, it gets how many there are: if that is more than
/// `capacity`, call again with room for them. It builds the shape on each call, which allocates.
///
/// Threads: reads the world.
SinewStatus sinew_world_find_overlaps(const SinewWorld *world,
                                      const SinewShapeDesc *shape,
                                      SinewPose pose,
                                      uint32_t mask,
                                      SinewBodyId *bodies,
                                      uint32_t capacity,
                                      uint32_t *count,
                                      uint32_t *total);

/// Gives where a handle is now.
///
/// Threads: reads the world.
SinewStatus sinew_body_get_handle_position(const SinewWorld *world,
                                           SinewBodyId body,
                                           SinewHandle handle,
                                           SinewVec3 *position);

// =============================================================================================================
// Grabs
//
// A grab is for a hand or a cursor: a spring from a target to a point of a body, or to the nodes around it.
// =============================================================================================================

/// Names a grab of one world.
typedef struct {
    /// Opaque. Zero is null.
    uint64_t bits;
} SinewGrabId;

/// How to grab a body.
typedef struct {
    /// Set by sinew_grab_desc_init.
    uint32_t struct_size;
    /// Must be zero.
    uint32_t reserved;
    /// Where the body is grabbed, in m and in world coordinates. The target starts here. Default: the origin.
    SinewVec3 point;
    /// A point that a query found. It replaces `point`, and with no radius it is held itself, and not the
    /// nearest node. Default: null.
    const SinewHandle *handle;
    /// The nodes this near to the point are grabbed, or the nearest if there are none. In m. Default: 0.
    double radius;
    /// Of the whole grab, in N/m, from 1e-9 to 1e18. Default: 1e4.
    double stiffness;
    /// The most force that the whole grab gives, in N. Default: infinity.
    double max_force;
} SinewGrabDesc;

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_grab_desc_init(SinewGrabDesc *desc, uint32_t size);

/// Grabs a body. Each grabbed node is pulled towards the place that it had relative to the target.
/// The world owns the grab, and removes it when the body is removed or reset.
///
/// Threads: changes the world.
SinewStatus sinew_grab_add(SinewWorld *world, SinewBodyId body, const SinewGrabDesc *desc, SinewGrabId *grab);

/// Moves a grab's target, in m and in world coordinates.
///
/// Threads: changes the world.
SinewStatus sinew_grab_move(SinewWorld *world, SinewGrabId grab, SinewVec3 target);

/// Lets go. The id becomes stale.
///
/// Threads: changes the world.
SinewStatus sinew_grab_remove(SinewWorld *world, SinewGrabId grab);

// =============================================================================================================
// Tears and cuts
//
// A body tears where it is stretched past its material's `tear_strain`, and any solid, sheet or rope can be cut.
// It then has a new asset, and what comes off it is a new body with an asset of its own. On SINEW_EVENT_TORN and
// SINEW_EVENT_SPLIT, get that asset and build the body's render mesh anew. docs/tearing.md has the rest.
// =============================================================================================================

/// A straight edge, in m and in world coordinates.
typedef struct {
    /// One end.
    SinewVec3 hilt;
    /// The other.
    SinewVec3 tip;
} SinewBlade;

/// Slow work for a body that has torn.
typedef struct SinewWork SinewWork;

/// Cuts right through a body, along a plane in world coordinates. The cut runs between the elements, so it is as
/// fine as they are. Unless `opened` is null, it gets 1 if the body has a new asset, else 0. A cut into more than
/// the body's `max_pieces` is refused.
///
/// Threads: changes the world.
SinewStatus sinew_body_cut_along_plane(SinewWorld *world,
                                       SinewBodyId body,
                                       SinewVec3 point,
                                       SinewVec3 normal,
                                       uint32_t *opened);

/// Cuts where a blade passes on its way `from` one place `to` another, as sinew_body_cut_along_plane does. The
/// strokes of successive frames join into one cut.
///
/// Threads: changes the world.
SinewStatus sinew_body_cut_with_blade(SinewWorld *world,
                                      SinewBodyId body,
                                      SinewBlade from,
                                      SinewBlade to,
                                      uint32_t *opened);

/// Gives the asset that a body has now. The caller owns one reference to `*asset`.
///
/// Threads: reads the world.
SinewStatus sinew_body_get_asset(const SinewWorld *world, SinewBodyId body, SinewAsset **asset);

/// For the asset of a body that has torn, writes the node of the whole asset that each of its own came from.
/// `capacity` counts indices, and a SinewAssetInfo has the count.
///
/// Threads: any.
SinewStatus sinew_asset_get_source_nodes(const SinewAsset *asset, uint32_t *nodes, uint32_t capacity);

/// The same for the triangles of its skin, so that a host can give each its old material. The skin's other
/// triangles, after these, are the faces that tears and cuts have opened.
///
/// Threads: any.
SinewStatus sinew_asset_get_source_triangles(const SinewAsset *asset, uint32_t *sources, uint32_t capacity);

/// Takes slow work that a host with `run_jobs` should run beside the steps, or gives null. There is some when a
/// solid is about to tear, and after a tear. If it is not done in time, a step does it, and takes that much longer. The
/// motion is the same either way. A world with no `run_jobs` has a thread for it, and gives none.
///
/// The caller owns `*work`, and must hand it to sinew_work_run.
///
/// Threads: changes the world.
SinewStatus sinew_world_take_background_work(SinewWorld *world,
                                             SinewWork **work);

/// Does the work, and destroys it. It returns at once if the work is no longer needed, as when its world has been
/// destroyed. Null is ignored.
///
/// Threads: any, during any other call.
void sinew_work_run(SinewWork *work);

// =============================================================================================================
// Reduced models
//
// A reduced asset's bodies mix a few shapes, its modes, and their step costs the same whatever the size of the
// mesh. They take the same calls as any body, but cannot tear, dent, be cut or follow bones. docs/reduced.md has
// the rest.
// =============================================================================================================

/// What gives a reduced body's forces: a SINEW_REDUCTION_* constant.
typedef int32_t SinewReductionMethod;

/// The polynomial where it can be had, and otherwise cubature.
#define SINEW_REDUCTION_AUTO 0

/// Exact cubic polynomials. The model must be St. Venant-Kirchhoff, and the cost grows with the fourth power of the modes.
#define SINEW_REDUCTION_POLYNOMIAL 1

/// A few weighted elements stand in for all. It takes every model.
#define SINEW_REDUCTION_CUBATURE 2

/// A force that the reduced body must bend under as the whole mesh would.
typedef struct {
    /// In N, in the mesh's axes.
    SinewVec3 force;
    /// Where it acts.
    uint32_t node;
    /// Must be zero.
    uint32_t reserved;
} SinewSketch;

/// How to reduce an asset.
typedef struct {
    /// Set by sinew_reduction_desc_init.
    uint32_t struct_size;
    /// How many shapes the body can mix, up to SINEW_MAX_MODES. Default: 15.
    uint32_t modes;
    /// Default: SINEW_REDUCTION_AUTO.
    SinewReductionMethod method;
    /// How many `pins` there are. Default: 0, for a free body.
    uint32_t pin_count;
    /// The nodes of the body's base, not all on one line.
    const uint32_t *pins;
    /// How many of the modes are those of vibration. The rest let it bend far. Default: 0, for half.
    uint32_t linear_modes;
    /// Must be zero.
    uint32_t reserved;
    /// Shapes to take the modes from, as recorded from a full body, end to end. Each has every node's position, in
    /// any frame. Default: none.
    SinewVectors poses;
    /// Loads to take the modes from. Each is solved on the whole mesh, so there must be `pins`.
    const SinewSketch *sketches;
    /// How many `sketches` there are. Default: 0.
    uint32_t sketch_count;
    /// How many threads do the work, the caller among them. Default: 0, for one per core.
    uint32_t threads;
    /// The error of the forces that a cubature is trained to. Less takes more points. Default: 0.03.
    double cubature_error;
    /// The host's job system, in place of those threads. Default: null.
    SinewRunJobs run_jobs;
    /// Is handed to `run_jobs`.
    void *jobs_context;
    /// Default: null.
    SinewProgress progress;
    /// Is handed to `progress`.
    void *progress_context;
} SinewReductionDesc;

/// What an asset's reduced model is like. All of it is 0 if the asset has none.
typedef struct {
    /// Set by sinew_asset_get_reduction.
    uint32_t struct_size;
    /// How many it has.
    uint32_t modes;
    /// The polynomial or cubature.
    SinewReductionMethod method;
    /// How many nodes its base has.
    uint32_t pin_count;
    /// One for each linear mode, and at least six if the mesh has so many.
    uint32_t frequency_count;
    /// How many points a cubature has.
    uint32_t cubature_points;
    /// The RMS share by which a cubature's forces err on poses that it was not trained on.
    double cubature_error;
} SinewReductionInfo;

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_reduction_desc_init(SinewReductionDesc *desc, uint32_t size);

/// Creates an asset with the same cells, materials and skin, and a reduced model. That takes as long as some
/// thousand steps of the whole mesh, so cook the result. If `progress` cancels it, the status is
/// SINEW_ERROR_CANCELLED. The caller owns one reference to `*reduced`.
///
/// Threads: any.
SinewStatus sinew_asset_create_reduced(const SinewAsset *asset,
                                       const SinewReductionDesc *desc,
                                       SinewAsset **reduced);

/// Fills `info`. `size` is its sizeof.
///
/// Threads: any.
SinewStatus sinew_asset_get_reduction(const SinewAsset *asset, SinewReductionInfo *info, uint32_t size);

/// Writes the frequencies of a reduced asset's slowest vibrations, in Hz and the lowest first.
///
/// Threads: any.
SinewStatus sinew_asset_get_frequencies(const SinewAsset *asset, double *frequencies, uint32_t capacity);

/// Writes the nodes of a reduced asset's base, in increasing order.
///
/// Threads: any.
SinewStatus sinew_asset_get_base_pins(const SinewAsset *asset, uint32_t *nodes, uint32_t capacity);

/// Writes how far each node moves in one mode, for a coordinate of 1. The mean square over the mass is 1.
///
/// Threads: any.
SinewStatus sinew_asset_get_mode_shape(const SinewAsset *asset, uint32_t mode, SinewVectorBuffer shape);

/// Writes the texels from which a shader deforms the skin: see bindings/shaders. A texel is four floats, and
/// `capacity` counts texels. Each vertex has `3 * (modes + 1)`: three for its rest and then three for each mode,
/// which are how it moves, its tangent and its bitangent.
///
/// Threads: any.
SinewStatus sinew_asset_get_skin_basis(const SinewAsset *asset,
                                       float *texels,
                                       uint32_t capacity);

/// The same as the bits of half floats, which place a vertex to a thousandth of how far it has moved.
///
/// Threads: any.
SinewStatus sinew_asset_get_skin_basis_f16(const SinewAsset *asset, uint16_t *texels, uint32_t capacity);

/// Changes the most modes that a body of a reduced asset uses. With 0 it is the whole mesh. Nothing jumps. A change
/// between two counts is quick. One to or from 0 passes over the mesh, and may build a factor.
///
/// Threads: changes the world.
SinewStatus sinew_body_set_modes(SinewWorld *world,
                                 SinewBodyId body,
                                 uint32_t modes);

/// Writes a reduced body's pose and one coordinate for each of its asset's modes, in m. They are interpolated as
/// positions are. With the skin's basis, they are all that a shader needs.
///
/// Threads: reads the world.
SinewStatus sinew_body_get_modal_state(const SinewWorld *world,
                                       SinewBodyId body,
                                       SinewPose *pose,
                                       float *coordinates,
                                       uint32_t capacity);

// =============================================================================================================
// Cooking
//
// A cooked asset is its cells, its skin and its factors as bytes, which load far faster than they build. They
// have a version, a checksum and one byte order on every machine. Their file's extension is .sinew.
// =============================================================================================================

/// Builds the factors that such a body would need in such a world, so that they are cooked too. It also lets a
/// loading thread do the slow part of the first sinew_body_add.
///
/// Threads: any.
SinewStatus sinew_asset_prepare(const SinewAsset *asset,
                                const SinewWorldDesc *world,
                                const SinewBodyDesc *body);

/// Writes the cooked asset to the `capacity` bytes at `data`, and how many it takes to `size`. With null `data`
/// and a `capacity` of 0, it only measures. The size can change whenever the asset is prepared or gets a body.
///
/// Threads: any.
SinewStatus sinew_asset_cook(const SinewAsset *asset, void *data, uint64_t capacity, uint64_t *size);

/// Writes the cooked asset to a file. If that fails, a file that was there stays as it was.
///
/// Threads: any.
SinewStatus sinew_asset_save(const SinewAsset *asset, const char *path);

/// Loads a cooked file. `material_count` is 0 to keep its materials, 1 for one material throughout, or the
/// count of its regions for one each. Other materials, like another step, rebuild only what depends on them.
/// The caller owns one reference to `*asset`.
///
/// A file that is cut, damaged or from a newer Sinew gives SINEW_ERROR_FORMAT.
///
/// Threads: any.
SinewStatus sinew_asset_load(const char *path,
                             const SinewMaterial *materials,
                             uint32_t material_count,
                             SinewAsset **asset);

/// As sinew_asset_load, from the `size` bytes at `data`, which may have any alignment.
///
/// Threads: any.
SinewStatus sinew_asset_load_from_memory(const void *data,
                                         uint64_t size,
                                         const SinewMaterial *materials,
                                         uint32_t material_count,
                                         SinewAsset **asset);

#ifdef __cplusplus
}
#endif

#endif
