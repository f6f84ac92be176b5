// Bad shapes, colliders, rigids, attachments and queries: each names its cause, and the world goes on as one
// that never got them.
#include "contact.h"

// Both calls that take a shape refuse it.
#define BAD_SHAPE(initial, change, refused, words)                                                             \
    SPOILT(SinewShapeDesc, initial, change, refused(sinew_collider_add(world, &desc, &plain, &made), words);   \
           refused(sinew_world_find_overlaps(world, &desc, plain.pose, 1, NULL, 0, &count, NULL), words))
#define BAD_COLLIDER(change, refused, words)                                                                   \
    SPOILT(SinewColliderDesc, default_collider, change,                                                        \
           refused(sinew_collider_add(world, &plane, &desc, &made), words))
#define BAD_RIGID(change, words)                                                                               \
    SPOILT(SinewRigidDesc, default_rigid, change, INVALID(sinew_rigid_add(world, &desc, &made), words))
#define BAD_ATTACHMENT(change, words)                                                                          \
    do {                                                                                                       \
        SinewAttachmentDesc desc = good;                                                                       \
        desc.change;                                                                                           \
        INVALID(sinew_attachment_add(scene.world, scene.body, &desc, &made), words);                           \
    } while (0)

static const float TET[4][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
static const float FLAT[4][3] = {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {0, 0, 1}};
static const float ZEROS[8] = {0}, ONES[8] = {1, 1, 1, 1, 1, 1, 1, 1}, HOLED[8] = {0, 0, NAN};
static const uint32_t TRIANGLE[] = {0, 1, 2}, STRAY[] = {0, 1, 4};

// A sound shape of every kind at once, so that the kind alone can be chosen.
static SinewShapeDesc sound(SinewShapeKind kind) {
    SinewShapeDesc shape = shape_of(kind);
    shape.radius = 1;
    shape.size = shape.spacing = vec3(1, 1, 1);
    shape.points = shape.positions = FLOATS(TET, 4);
    shape.triangles = TRIANGLE, shape.triangle_count = 1;
    shape.counts[0] = shape.counts[1] = shape.counts[2] = 2;
    shape.heights = FLOATS(ZEROS, 4), shape.distances = FLOATS(ZEROS, 8);
    return shape;
}

#define BALL() sound(SINEW_SHAPE_SPHERE)
#define CAPSULE() sound(SINEW_SHAPE_CAPSULE)
#define BOX() sound(SINEW_SHAPE_BOX)
#define HULL() sound(SINEW_SHAPE_CONVEX_HULL)
#define MESH() sound(SINEW_SHAPE_TRIANGLE_MESH)
#define TERRAIN() sound(SINEW_SHAPE_HEIGHT_FIELD)
#define FIELD() sound(SINEW_SHAPE_DISTANCE_FIELD)

static void shapes(SinewWorld *world) {
    const SinewColliderDesc plain = default_collider();
    SinewColliderId made = {0};
    uint32_t count = 99;
    BAD_SHAPE(default_shape, struct_size = 0, INVALID, "shape has a struct_size");
    BAD_SHAPE(default_shape, kind = 99, INVALID, "SINEW_SHAPE_");
    BAD_SHAPE(default_shape, normal.y = 0, INVALID, "normal is zero");
    BAD_SHAPE(default_shape, offset = NAN, INVALID, "offset");
    BAD_SHAPE(BALL, radius = 0, INVALID, "radius = 0");
    BAD_SHAPE(CAPSULE, b.x = INFINITY, INVALID, "b = [inf");
    BAD_SHAPE(BOX, size.z = -1, INVALID, "size = -1");
    BAD_SHAPE(HULL, points.data = FLAT, INVALID, "points enclose no volume");
    BAD_SHAPE(HULL, points.count = 0, INVALID, "points enclose no volume");
    BAD_SHAPE(HULL, points.data = NULL, INVALID, "points: data is null");
    BAD_SHAPE(HULL, points.count = SINEW_MAX_HULL_POINTS + 1, PAST_LIMIT, "points");
    BAD_SHAPE(MESH, positions.data = FLAT, INVALID, "triangles has none with an area");
    BAD_SHAPE(MESH, triangles = STRAY, INVALID, "triangles");
    BAD_SHAPE(MESH, triangles = NULL, INVALID, "triangles is null");
    BAD_SHAPE(MESH, triangle_count = SINEW_MAX_TRIANGLES + 1, PAST_LIMIT, "triangles");
    BAD_SHAPE(MESH, positions.count = SINEW_MAX_VERTICES + 1, PAST_LIMIT, "positions");
    BAD_SHAPE(TERRAIN, counts[2] = 1, INVALID, "counts");
    BAD_SHAPE(TERRAIN, spacing.z = 0, INVALID, "spacing");
    BAD_SHAPE(TERRAIN, heights.count = 3, INVALID, "heights has 3 entries");
    BAD_SHAPE(TERRAIN, heights.data = HOLED, INVALID, "heights entry 2");
    BAD_SHAPE(TERRAIN, heights.count = SINEW_MAX_VERTICES + 1, PAST_LIMIT, "heights");
    BAD_SHAPE(FIELD, spacing.y = 2, INVALID, "spacing");
    BAD_SHAPE(FIELD, distances.data = ONES, INVALID, "nothing is solid");
    BAD_SHAPE(FIELD, counts[1] = UINT32_MAX, PAST_LIMIT, "distances");
    BAD_SHAPE(FIELD, distances.count = SINEW_MAX_SAMPLES + 1, PAST_LIMIT, "distances");
    CHECK(made.bits == 0 && count == 99);
}

static void colliders(SinewWorld *world, SinewColliderId ground, SinewRigidId rigid) {
    const SinewShapeDesc plane = default_shape();
    const SinewColliderDesc raised = placed(0, 0.1, 0);
    SinewColliderId made = {0};
    BAD_COLLIDER(pose.position.x = NAN, INVALID, "position");
    BAD_COLLIDER(pose.rotation.w = 0, INVALID, "rotation");
    BAD_COLLIDER(friction = -1, INVALID, "friction");
    BAD_COLLIDER(trigger = 2, INVALID, "trigger");
    BAD_COLLIDER(restitution = 1.5, INVALID, "restitution");
    BAD_COLLIDER(density = -1, INVALID, "density");
    BAD_COLLIDER(rigid = rigid, INVALID, "shape has no end");
    BAD_COLLIDER(rigid.bits = UINT64_MAX, STALE, "rigid body id is stale");
    INVALID(sinew_collider_add(world, NULL, &raised, &made), "shape is null");
    INVALID(sinew_collider_add(world, &plane, NULL, &made), "desc is null");
    INVALID(sinew_collider_add(world, &plane, &raised, NULL), "collider is null");
    INVALID(sinew_collider_move(world, ground, at(0, 1, NAN)), "position");
    INVALID(sinew_collider_teleport(world, ground, (SinewPose){{0, 1, 0}, {NAN, 0, 0, 1}}), "rotation");
    CHECK(made.bits == 0);
}

static void rigids(SinewWorld *world, SinewRigidId rigid) {
    const SinewRigidState lost = {at(NAN, 0, 0), {0, 1, 0}, {0, 0, 0}};
    const SinewRigidState wild = {at(0, 1, 0), {0, 0, 0}, {INFINITY, 0, 0}};
    SinewRigidId made = {0};
    BAD_RIGID(motion = 3, "motion");
    BAD_RIGID(damping = -1, "damping");
    BAD_RIGID(spin_damping = NAN, "spin_damping");
    BAD_RIGID(mass = -1, "mass = -1");
    BAD_RIGID(mass = 0, "mass = 0");
    BAD_RIGID(state = lost, "position");
    BAD_RIGID(centre_of_mass.y = NAN, "centre_of_mass");
    BAD_RIGID(inertia[1][1] = 0, "inertia has the principal moments");
    BAD_RIGID(inertia[2][2] = -1, "must all be positive");
    BAD_RIGID(inertia[0][1] = desc.inertia[1][0] = 2, "must all be positive");
    BAD_RIGID(inertia[0][1] = 0.5, "symmetric");
    BAD_RIGID(inertia[0][0] = NAN, "inertia");
    BAD_RIGID(gravity_scale = NAN, "gravity_scale");
    INVALID(sinew_rigid_set_state(world, rigid, lost), "position");
    INVALID(sinew_rigid_set_state(world, rigid, wild), "spin");
    INVALID(sinew_rigid_set_motion(world, rigid, -1), "motion");
    INVALID(sinew_rigid_move(world, rigid, at(0, 1, 0)), "is not kinematic");
    INVALID(sinew_rigid_apply_impulse(world, rigid, vec3(1, 0, 0), vec3(0, 0, 0)), "is not dynamic");
    INVALID(sinew_rigid_get_info(world, rigid, NULL, sizeof(SinewRigidInfo)), "info is null");
    CHECK(made.bits == 0);
}

static void attachments(Scene scene, SinewRigidId rigid) {
    SinewAttachmentDesc good = default_attachment();
    good.rigid = rigid;
    SinewAttachmentId made = {0};
    BAD_ATTACHMENT(rigid.bits = 0, "exactly one of other_body and rigid");
    BAD_ATTACHMENT(other_body = scene.body, "exactly one of other_body and rigid");
    BAD_ATTACHMENT(point.z = NAN, "point");
    BAD_ATTACHMENT(radius = -1, "radius");
    BAD_ATTACHMENT(stiffness = 0, "stiffness");
    BAD_ATTACHMENT(max_force = NAN, "max_force");
    BAD_ATTACHMENT(collide = 2, "collide");
    INVALID(sinew_attachment_add(scene.world, scene.body, &good, NULL), "attachment is null");
    good.rigid.bits = 0;
    BAD_ATTACHMENT(other_body = scene.body, "is the body itself");
    CHECK(made.bits == 0);
}

static void queries(Scene scene) {
    const SinewWorld *world = scene.world;
    const SinewVec3 zero = {0, 0, 0}, up = {0, 1, 0}, lost = {NAN, 0, 0};
    const SinewShapeDesc ball = sphere(1);
    SinewHit hit;
    uint32_t count;
    memset(&hit, CANARY, sizeof hit);
    INVALID(sinew_world_cast_ray(world, lost, up, 1, 1, &hit, sizeof hit), "origin");
    INVALID(sinew_world_cast_ray(world, up, zero, 1, 1, &hit, sizeof hit), "direction is zero");
    INVALID(sinew_world_cast_ray(world, zero, up, -1, 1, &hit, sizeof hit), "max_distance");
    INVALID(sinew_world_cast_ray(world, zero, up, 1, 1, NULL, sizeof hit), "hit is null");
    INVALID(sinew_world_find_closest_point(world, lost, 1, 1, &hit, sizeof hit), "point");
    INVALID(sinew_world_find_closest_point(world, zero, 1, 1, &hit, sizeof &hit), "struct_size");
    INVALID(sinew_world_find_overlaps(world, &ball, at(0, NAN, 0), 1, NULL, 0, &count, NULL), "position");
    INVALID(sinew_world_find_overlaps(world, &ball, at(9, 9, 9), 1, NULL, 1, &count, NULL), "bodies is null");
    INVALID(sinew_world_find_overlaps(world, &ball, at(0, 0, 0), 1, NULL, 0, NULL, NULL), "count is null");

    const SinewHandle handles[] = {{UINT32_MAX, {1, 0, 0}}, {0, {0, 0, 0}}, {0, {2, -1, 0}}, {0, {NAN, 0, 1}}};
    for (int index = 0; index < 4; index++) {
        SinewGrabId grab;
        INVALID(sinew_body_get_handle_position(world, scene.body, handles[index], &hit.point), "handle");
        SPOILT(SinewGrabDesc, default_grab, handle = &handles[index],
               INVALID(sinew_grab_add(scene.world, scene.body, &desc, &grab), "handle"));
    }
    CHECK(all_bytes_are(CANARY, &hit, sizeof hit));
}

static void ids(void) {
    Scene scene = cube_scene(default_world(), default_body());
    SinewWorld *world = scene.world;
    SinewColliderDesc mounted = default_collider();
    SinewAttachmentDesc joint = default_attachment();
    SinewRigidId rigid = mounted.rigid = joint.rigid = add_block(scene, block(1, 0, 1, 0));
    SinewColliderId part = add_collider(scene, sphere(1), mounted);
    SinewAttachmentId attachment;
    SinewRigidInfo info = rigid_info(scene, rigid);
    const SinewFilter filter = {1, 1};
    OK(sinew_attachment_add(world, scene.body, &joint, &attachment));
    INVALID(sinew_collider_move(world, part, at(0, 0, 0)), "is a part of a rigid body");
    INVALID(sinew_collider_teleport(world, part, at(0, 0, 0)), "is a part of a rigid body");
    take_steps(scene, 2);

    OK(sinew_rigid_remove(world, rigid));
    add_block(scene, block(1, 0, 1, 0));
    STALE(sinew_rigid_remove(world, rigid), "rigid body id is stale");
    STALE(sinew_rigid_set_state(world, rigid, info.state), "rigid body id is stale");
    STALE(sinew_rigid_get_info(world, rigid, &info, sizeof info), "rigid body id is stale");
    STALE(sinew_attachment_add(world, scene.body, &joint, &attachment), "rigid body id is stale");
    STALE(sinew_attachment_remove(world, attachment), "attachment id is stale");
    STALE(sinew_collider_move(world, part, at(0, 0, 0)), "collider id is stale");
    STALE(sinew_collider_teleport(world, part, at(0, 0, 0)), "collider id is stale");
    STALE(sinew_collider_set_filter(world, part, filter), "collider id is stale");
    STALE(sinew_collider_remove(world, (SinewColliderId){0}), "collider id is null");
    STALE(sinew_rigid_remove(world, (SinewRigidId){0}), "rigid body id is null");
    STALE(sinew_attachment_remove(world, (SinewAttachmentId){0}), "attachment id is null");

    SinewVec3 position;
    OK(sinew_body_remove(world, scene.body));
    STALE(sinew_body_wake(world, scene.body), "body id is stale");
    STALE(sinew_body_set_filter(world, scene.body, filter), "body id is stale");
    STALE(sinew_body_get_handle_position(world, scene.body, (SinewHandle){0, {1}}, &position), "body id");
    take_steps(scene, 2);
    end_scene(scene);
}

void test_bad_contact_input(void) {
    Scene abused = cube_scene(default_world(), default_body());
    Scene spared = cube_scene(default_world(), default_body());
    const SinewRigidDesc falling = block(1, 0.12, 0.35, 0.1);
    SinewColliderId ground = add_ground(abused);
    SinewRigidId rigid = add_block(abused, falling);
    add_ground(spared);
    add_block(spared, falling);
    take_steps(abused, 5);
    shapes(abused.world);
    colliders(abused.world, ground, rigid);
    rigids(abused.world, rigid);
    attachments(abused, rigid);
    queries(abused);
    take_steps(abused, 15);
    take_steps(spared, 20);
    CHECK(same_positions(abused, spared));
    end_scene(abused);
    end_scene(spared);
    ids();
}
