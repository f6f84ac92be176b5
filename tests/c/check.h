// Assertions that end the program, and the fixtures that the C tests share.
#ifndef CHECK_H
#define CHECK_H

#include <math.h>
#include <sinew.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check((condition), #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == SINEW_OK)
#define NEAR(value, expected, tolerance) near((value), (expected), (tolerance), #value, __FILE__, __LINE__)
// The call returns `status`, with a message that holds `words`.
#define FAILS(call, status, words) CHECK((call) == (status) && strstr(sinew_last_error(), (words)))
#define INVALID(call, words) FAILS(call, SINEW_ERROR_INVALID_ARGUMENT, words)
#define PAST_LIMIT(call, words) FAILS(call, SINEW_ERROR_LIMIT_EXCEEDED, words)
#define STALE(call, words) FAILS(call, SINEW_ERROR_STALE_ID, words)
#define MALFORMED(call, words) FAILS(call, SINEW_ERROR_FORMAT, words)

// Spoils one field of a default descriptor, which the call in `expectation` then takes as `desc`.
#define SPOILT(Type, initial, change, expectation)                                                             \
    do {                                                                                                       \
        Type desc = initial();                                                                                 \
        desc.change;                                                                                           \
        expectation;                                                                                           \
    } while (0)

// Packed floats, to be read and to be written.
#define FLOATS(data, count) ((SinewVectors){(data), (count), SINEW_SCALAR_F32, 0})
#define ROOM(data, capacity) ((SinewVectorBuffer){(data), (capacity), SINEW_SCALAR_F32, 0})

static inline void check(int holds, const char *text, const char *file, int line) {
    if (holds) return;
    fprintf(stderr, "%s:%d: failed: %s\nlast error: %s\n", file, line, text, sinew_last_error());
    exit(1);
}

static inline void near(double value, double expected, double tolerance, const char *text, const char *file,
                        int line) {
    if (fabs(value - expected) <= tolerance) return;
    fprintf(stderr, "%s:%d: %s is %.9g, not within %g of %.9g\n", file, line, text, value, tolerance, expected);
    exit(1);
}

// What a test fills memory with, to see which bytes a call touches.
enum { CANARY = 0xAB };

static inline int all_bytes_are(int value, const void *start, size_t count) {
    const unsigned char *bytes = start;
    while (count > 0 && bytes[count - 1] == value) count--;
    return count == 0;
}

// The cube: 0.2 m a side, in 2 x 2 x 2 hexes of the default material.
enum { NODES = 27, MIDDLE = 13 };
#define SIDE 0.2
#define MASS 8.0
#define GRAVITY 9.81

typedef struct {
    SinewWorld *world;
    SinewAsset *asset;
    SinewBodyId body;
} Scene;

static inline SinewVec3 vec3(double x, double y, double z) {
    return (SinewVec3){x, y, z};
}

static inline SinewVectors vectors(const SinewVec3 *data, uint32_t count) {
    return (SinewVectors){data, count, SINEW_SCALAR_F64, 0};
}

static inline SinewVectorBuffer buffer(SinewVec3 *data, uint32_t capacity) {
    return (SinewVectorBuffer){data, capacity, SINEW_SCALAR_F64, 0};
}

static inline SinewMaterial default_material(void) {
    SinewMaterial material;
    OK(sinew_material_init(&material, sizeof material));
    return material;
}

static inline SinewAssetDesc made_of(const SinewMaterial *materials, uint32_t count) {
    SinewAssetDesc desc;
    OK(sinew_asset_desc_init(&desc, sizeof desc));
    desc.materials = materials;
    desc.material_count = count;
    return desc;
}

static inline SinewBoxDesc cube_box(void) {
    SinewBoxDesc box;
    OK(sinew_box_desc_init(&box, sizeof box));
    box.size = vec3(SIDE, SIDE, SIDE);
    box.cells[0] = box.cells[1] = box.cells[2] = 2;
    box.element = SINEW_ELEMENT_HEX;
    return box;
}

static inline SinewWorldDesc default_world(void) {
    SinewWorldDesc desc;
    OK(sinew_world_desc_init(&desc, sizeof desc));
    return desc;
}

static inline SinewBodyDesc default_body(void) {
    SinewBodyDesc desc;
    OK(sinew_body_desc_init(&desc, sizeof desc));
    return desc;
}

static inline SinewShapeDesc default_shape(void) {
    SinewShapeDesc shape;
    OK(sinew_shape_desc_init(&shape, sizeof shape));
    return shape;
}

static inline SinewColliderDesc default_collider(void) {
    SinewColliderDesc desc;
    OK(sinew_collider_desc_init(&desc, sizeof desc));
    return desc;
}

static inline SinewGrabDesc default_grab(void) {
    SinewGrabDesc desc;
    OK(sinew_grab_desc_init(&desc, sizeof desc));
    return desc;
}

static inline SinewMesh *cube_mesh(void) {
    SinewBoxDesc box = cube_box();
    SinewMesh *mesh;
    OK(sinew_mesh_create_box(&box, &mesh));
    return mesh;
}

static inline SinewMesh *loaded(const char *path) {
    SinewMesh *mesh;
    OK(sinew_mesh_load(path, 1, &mesh));
    return mesh;
}

// Destroys the mesh, as the asset has a copy.
static inline SinewAsset *asset_from(SinewMesh *mesh, SinewAssetDesc desc) {
    SinewAsset *asset;
    OK(sinew_asset_create(mesh, &desc, &asset));
    sinew_mesh_destroy(mesh);
    return asset;
}

static inline SinewReductionDesc default_reduction(void) {
    SinewReductionDesc desc;
    OK(sinew_reduction_desc_init(&desc, sizeof desc));
    return desc;
}

// Releases the whole asset.
static inline SinewAsset *reduced_from(SinewAsset *whole, SinewReductionDesc desc) {
    SinewAsset *reduced;
    OK(sinew_asset_create_reduced(whole, &desc, &reduced));
    sinew_asset_release(whole);
    return reduced;
}

static inline const SinewMesh *mesh_of(const SinewAsset *asset) {
    const SinewMesh *mesh;
    OK(sinew_asset_get_mesh(asset, &mesh));
    return mesh;
}

static inline const SinewMesh *skin_of(const SinewAsset *asset) {
    const SinewMesh *skin;
    OK(sinew_asset_get_skin(asset, &skin));
    return skin;
}

static inline SinewMeshInfo counts_of(const SinewMesh *mesh) {
    SinewMeshInfo info;
    OK(sinew_mesh_get_info(mesh, &info, sizeof info));
    return info;
}

static inline double volume_of(const SinewMesh *mesh) {
    double volume;
    OK(sinew_mesh_get_volume(mesh, &volume));
    return volume;
}

static inline SinewAssetInfo totals_of(const SinewAsset *asset) {
    SinewAssetInfo info;
    OK(sinew_asset_get_info(asset, &info, sizeof info));
    return info;
}

// Makes a base of the nodes up to a height. `pins` has room for `capacity`, and the mesh has no more nodes than that.
static inline SinewReductionDesc rooted(const SinewAsset *asset, double height, uint32_t *pins, uint32_t capacity) {
    SinewReductionDesc desc = default_reduction();
    SinewVec3 *nodes = calloc(capacity, sizeof *nodes);
    OK(sinew_mesh_get_positions(mesh_of(asset), buffer(nodes, capacity)));
    for (uint32_t node = 0; node < counts_of(mesh_of(asset)).position_count; node++)
        if (nodes[node].y <= height) pins[desc.pin_count++] = node;
    desc.pins = pins;
    free(nodes);
    return desc;
}

// Takes over the reference to the asset.
static inline Scene scene_of(SinewAsset *asset, SinewWorldDesc world, SinewBodyDesc body) {
    Scene scene = {NULL, asset, {0}};
    OK(sinew_world_create(&world, &scene.world));
    OK(sinew_body_add(scene.world, asset, &body, &scene.body));
    return scene;
}

static inline Scene cube_scene(SinewWorldDesc world, SinewBodyDesc body) {
    SinewMaterial material = default_material();
    return scene_of(asset_from(cube_mesh(), made_of(&material, 1)), world, body);
}

static inline void end_scene(Scene scene) {
    sinew_world_destroy(scene.world);
    sinew_asset_release(scene.asset);
}

static inline void take_steps(Scene scene, int count) {
    while (count-- > 0) OK(sinew_world_step(scene.world));
}

static inline SinewColliderId add_collider(Scene scene, SinewShapeDesc shape, SinewColliderDesc desc) {
    SinewColliderId collider;
    OK(sinew_collider_add(scene.world, &shape, &desc, &collider));
    return collider;
}

static inline SinewColliderId add_ground(Scene scene) {
    return add_collider(scene, default_shape(), default_collider());
}

static inline SinewBodyInfo info_of(Scene scene) {
    SinewBodyInfo info;
    OK(sinew_body_get_info(scene.world, scene.body, &info, sizeof info));
    return info;
}

static inline SinewVec3 position_of(Scene scene, uint32_t node) {
    SinewVec3 positions[NODES];
    OK(sinew_body_get_positions(scene.world, scene.body, buffer(positions, NODES)));
    return positions[node];
}

// Whether two cubes are in the same place to the last bit.
static inline int same_positions(Scene one, Scene other) {
    for (uint32_t node = 0; node < NODES; node++) {
        SinewVec3 a = position_of(one, node), b = position_of(other, node);
        if (memcmp(&a, &b, sizeof a)) return 0;
    }
    return 1;
}

void test_volumes(void);
void test_surfaces(void);
void test_files(void);
void test_assets(void);
void test_skins(void);
void test_cooking(const char *folder);
void test_physics(void);
void test_shapes(void);
void test_colliders(void);
void test_sleep(void);
void test_rigids(void);
void test_joints(void);
void test_ragdolls(void);
void test_attachments(void);
void test_events(void);
void test_queries(void);
void test_bad_input(void);
void test_bad_contact_input(void);
void test_settings(void);
void test_solvers(void);
void test_thin(void);
void test_reduced(void);
void test_hooks(void);
void test_host(void);

#endif
