// Fixtures for the tests of contact: shapes, rigids and queries around the cube.
#ifndef CONTACT_H
#define CONTACT_H

#include "check.h"

#define STEP (1.0 / 60)
#define YOUNG 1e6

#define NEAR_VECTOR(value, along_x, along_y, along_z, tolerance)                                               \
    (NEAR((value).x, along_x, tolerance), NEAR((value).y, along_y, tolerance),                                 \
     NEAR((value).z, along_z, tolerance))

static inline SinewPose at(double x, double y, double z) {
    return (SinewPose){{x, y, z}, {0, 0, 0, 1}};
}

static inline SinewWorldDesc weightless(void) {
    SinewWorldDesc desc = default_world();
    desc.gravity.y = 0;
    return desc;
}

static inline SinewBodyDesc damped_at(double x, double y, double z) {
    SinewBodyDesc desc = default_body();
    desc.pose = at(x, y, z);
    desc.damping.stiffness = 0.01;
    return desc;
}

// The same world, seen from one more cube.
static inline Scene add_cube(Scene scene, SinewBodyDesc desc) {
    OK(sinew_body_add(scene.world, scene.asset, &desc, &scene.body));
    return scene;
}

static inline SinewShapeDesc shape_of(SinewShapeKind kind) {
    SinewShapeDesc shape = default_shape();
    shape.kind = kind;
    return shape;
}

static inline SinewShapeDesc box(double x, double y, double z) {
    SinewShapeDesc shape = shape_of(SINEW_SHAPE_BOX);
    shape.size = vec3(x, y, z);
    return shape;
}

static inline SinewShapeDesc sphere(double radius) {
    SinewShapeDesc shape = shape_of(SINEW_SHAPE_SPHERE);
    shape.radius = radius;
    return shape;
}

static inline SinewColliderDesc placed(double x, double y, double z) {
    SinewColliderDesc desc = default_collider();
    desc.pose = at(x, y, z);
    return desc;
}

static inline SinewRigidDesc default_rigid(void) {
    SinewRigidDesc desc;
    OK(sinew_rigid_desc_init(&desc, sizeof desc));
    return desc;
}

static inline SinewAttachmentDesc default_attachment(void) {
    SinewAttachmentDesc desc;
    OK(sinew_attachment_desc_init(&desc, sizeof desc));
    return desc;
}

// The block: a rigid of 0.3 x 0.1 x 0.3 m, with its centre at x, y, z.
static inline SinewRigidDesc block(double mass, double x, double y, double z) {
    SinewRigidDesc desc = default_rigid();
    desc.state.pose = at(x, y, z);
    desc.mass = mass;
    desc.inertia[0][0] = desc.inertia[2][2] = mass * (0.3 * 0.3 + 0.1 * 0.1) / 12;
    desc.inertia[1][1] = mass * (0.3 * 0.3 + 0.3 * 0.3) / 12;
    return desc;
}

static inline SinewRigidId add_block(Scene scene, SinewRigidDesc desc) {
    SinewColliderDesc part = default_collider();
    OK(sinew_rigid_add(scene.world, &desc, &part.rigid));
    add_collider(scene, box(0.3, 0.1, 0.3), part);
    return part.rigid;
}

// A world with no soft body.
static inline Scene empty_scene(SinewWorldDesc world) {
    Scene scene = {NULL, NULL, {0}};
    OK(sinew_world_create(&world, &scene.world));
    return scene;
}

// A dynamic rigid of one shape and 1000 kg/m^3.
static inline SinewRigidId add_solid(Scene scene, SinewShapeDesc shape, SinewPose pose) {
    SinewRigidDesc desc = default_rigid();
    desc.motion = SINEW_RIGID_DYNAMIC, desc.state.pose = pose;
    SinewColliderDesc part = default_collider();
    part.density = 1000;
    OK(sinew_rigid_add(scene.world, &desc, &part.rigid));
    add_collider(scene, shape, part);
    return part.rigid;
}

static inline SinewRigidInfo rigid_info(Scene scene, SinewRigidId rigid) {
    SinewRigidInfo info;
    OK(sinew_rigid_get_info(scene.world, rigid, &info, sizeof info));
    return info;
}

// Casts a ray down from a height of 1 m.
static inline SinewHit cast_down(Scene scene, double x, double z) {
    SinewHit hit;
    const SinewVec3 origin = {x, 1, z}, down = {0, -2, 0};
    OK(sinew_world_cast_ray(scene.world, origin, down, INFINITY, SINEW_ALL_LAYERS, &hit, sizeof hit));
    return hit;
}

static inline uint32_t count_overlaps(Scene scene, SinewShapeDesc shape, SinewPose pose, uint32_t mask) {
    uint32_t count, total;
    OK(sinew_world_find_overlaps(scene.world, &shape, pose, mask, NULL, 0, &count, &total));
    CHECK(count == 0);
    return total;
}

#endif
