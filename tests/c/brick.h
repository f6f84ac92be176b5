// The brick: a closed surface of 0.4 x 0.2 x 0.15 m with every attribute, and a bone for each end.
#ifndef BRICK_H
#define BRICK_H

#include "check.h"

// At 4 voxels it gets 4 x 2 x 2 cells, each three quarters full.
enum { CORNERS = 8, FACES = 12, BRICK_CELLS = 16, BRICK_NODES = 45 };
#define BRICK_VOLUME 0.012

typedef struct {
    float position[3], normal[3], tangent[4], uv[2], paint, previous_position[3];
} Vertex;

#define CORNER(i, j, k)                                                                                        \
    {{0.4f * i, 0.2f * j, 0.15f * k}, {0.6f, 0.8f, 0}, {-0.8f, 0.6f, 0, 2 * k - 1}, {i, j}, 0.125f * k, {0}}
static const Vertex BRICK[CORNERS] = {
    CORNER(0, 0, 0), CORNER(0, 0, 1), CORNER(0, 1, 0), CORNER(0, 1, 1),
    CORNER(1, 0, 0), CORNER(1, 0, 1), CORNER(1, 1, 0), CORNER(1, 1, 1),
};
static const uint32_t BRICK_TRIANGLES[FACES * 3] = {0, 1, 3, 0, 3, 2, 4, 6, 7, 4, 7, 5, 0, 4, 5, 0, 5, 1,
                                                    2, 3, 7, 2, 7, 6, 0, 2, 6, 0, 6, 4, 1, 5, 7, 1, 7, 3};
static const SinewBoneWeights BRICK_WEIGHTS[CORNERS] = {
    {{0}, {1}}, {{0}, {1}}, {{0}, {1}}, {{0}, {1}}, {{1}, {1}}, {{1}, {1}}, {{1}, {1}}, {{1}, {1}},
};
static const SinewBone BRICK_BONES[] = {{{0, 0.1, 0.075}, SINEW_NO_PARENT, 0}, {{0.2, 0.1, 0.075}, 0, 0}};

static inline SinewVectors interleaved(const float *first) {
    return (SinewVectors){first, CORNERS, SINEW_SCALAR_F32, sizeof(Vertex)};
}

static inline SinewSurfaceDesc brick_surface(void) {
    SinewSurfaceDesc desc;
    OK(sinew_surface_desc_init(&desc, sizeof desc));
    desc.triangles = BRICK_TRIANGLES;
    desc.triangle_count = FACES;
    desc.positions = interleaved(BRICK->position);
    desc.normals = interleaved(BRICK->normal);
    desc.tangents = interleaved(BRICK->tangent);
    desc.uvs = interleaved(BRICK->uv);
    desc.paint = interleaved(&BRICK->paint);
    desc.bone_weights = BRICK_WEIGHTS;
    return desc;
}

static inline SinewMesh *surface_mesh(SinewSurfaceDesc desc) {
    SinewMesh *mesh;
    OK(sinew_mesh_create_surface(&desc, &mesh));
    return mesh;
}

static inline SinewAssetDesc brick_desc(void) {
    static SinewMaterial material;
    material = default_material();
    SinewAssetDesc desc = made_of(&material, 1);
    desc.voxels = 4;
    desc.bones = BRICK_BONES;
    desc.bone_count = 2;
    return desc;
}

static inline SinewAsset *brick_asset(void) {
    return asset_from(surface_mesh(brick_surface()), brick_desc());
}

// Of jelly, with 8 modes and no bones. Its base, if it has one, is its bottom.
static inline SinewAsset *reduced_brick(SinewReductionMethod method, int has_base) {
    SinewMaterial jelly = default_material();
    jelly.model = SINEW_MODEL_STVK, jelly.young = 5e4;
    SinewAssetDesc boneless = made_of(&jelly, 1);
    boneless.voxels = 4;
    SinewSurfaceDesc surface = brick_surface();
    surface.bone_weights = NULL;
    SinewAsset *whole = asset_from(surface_mesh(surface), boneless);
    uint32_t bottom[BRICK_NODES];
    SinewReductionDesc desc = has_base ? rooted(whole, 0.05, bottom, BRICK_NODES) : default_reduction();
    desc.modes = 8, desc.method = method;
    return reduced_from(whole, desc);
}

static inline SinewSkinLayout vertex_layout(void) {
    SinewSkinLayout layout;
    OK(sinew_skin_layout_init(&layout, sizeof layout));
    layout.stride = sizeof(Vertex);
    layout.normal = offsetof(Vertex, normal);
    layout.tangent = offsetof(Vertex, tangent);
    layout.previous_position = offsetof(Vertex, previous_position);
    return layout;
}

// Leaves the canary in whatever the layout does not name.
static inline SinewBounds write_vertices(Scene scene, SinewSkinLayout layout, Vertex *vertices) {
    SinewBounds bounds;
    memset(vertices, CANARY, sizeof BRICK);
    OK(sinew_body_write_skin(scene.world, scene.body, &layout, vertices, sizeof BRICK, &bounds));
    return bounds;
}

static inline double distance(const float *point, double x, double y, double z) {
    return hypot(hypot(point[0] - x, point[1] - y), point[2] - z);
}

#endif
