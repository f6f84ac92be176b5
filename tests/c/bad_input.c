// Bad calls on a world: each names its cause, and the world goes on as one that never got them.
#include "check.h"

#define BAD_WORLD(change, refused, words)                                                                      \
    SPOILT(SinewWorldDesc, default_world, change, refused(sinew_world_create(&desc, &world), words))
#define BAD_BODY(change, refused, words)                                                                       \
    SPOILT(SinewBodyDesc, default_body, change, refused(sinew_body_add(world, asset, &desc, &body), words))
#define BAD_GRAB(change, words)                                                                                \
    SPOILT(SinewGrabDesc, default_grab, change, INVALID(sinew_grab_add(world, body, &desc, &grab), words))

static const uint32_t PINS[] = {0, 1};

static void descriptors(Scene scene) {
    SinewWorld *world = scene.world;
    SinewAsset *asset = scene.asset;
    SinewBodyId body = scene.body;
    SinewGrabId grab = {0};
    const SinewVec3 origin = {0, 0, 0};
    BAD_WORLD(step = 0, INVALID, "step = 0");
    BAD_WORLD(gravity.z = INFINITY, INVALID, "gravity");
    BAD_WORLD(max_steps = 0, INVALID, "max_steps");
    BAD_WORLD(threads = SINEW_MAX_THREADS + 1, PAST_LIMIT, "threads");
    BAD_WORLD(sleep = 2, INVALID, "sleep = 2 must be 0 or 1");
    BAD_WORLD(sleep_speed = NAN, INVALID, "sleep_speed");
    BAD_BODY(pose.rotation.w = 0, INVALID, "rotation");
    BAD_BODY(velocity.x = 2 * SINEW_MAX_SPEED, INVALID, "velocity");
    BAD_BODY(start = vectors(&origin, 1), INVALID, "1 entries for 27 nodes");
    BAD_BODY(start = vectors(&origin, UINT32_MAX), PAST_LIMIT, "start");
    BAD_BODY(pin_count = 1, INVALID, "pins is null");
    BAD_BODY(pin_count = SINEW_MAX_NODES + 1, PAST_LIMIT, "pins");
    BAD_BODY(damping.stiffness = NAN, INVALID, "damping.stiffness");
    BAD_BODY(iterations = SINEW_MAX_ITERATIONS + 1, INVALID, "iterations");
    BAD_BODY(self_collision = 2, INVALID, "self_collision");
    BAD_BODY(sleep = UINT32_MAX, INVALID, "sleep");
    BAD_BODY(integrator = 4, INVALID, "SINEW_INTEGRATOR_");
    BAD_BODY(rotation_method = -1, INVALID, "SINEW_ROTATION_");
    BAD_BODY(initial_hessian = INT32_MAX, INVALID, "SINEW_HESSIAN_");
    BAD_GRAB(reserved = 1, "reserved");
    BAD_GRAB(radius = NAN, "radius");
    BAD_GRAB(max_force = -1, "max_force");
    CHECK(world == scene.world && body.bits == scene.body.bits && grab.bits == 0);
}

static void nulls(Scene scene) {
    SinewWorldDesc world = default_world();
    SinewBodyDesc body = default_body();
    SinewGrabDesc grab = default_grab();
    SinewBodyInfo info;
    INVALID(sinew_world_desc_init(NULL, sizeof world), "desc is null");
    INVALID(sinew_world_create(&world, NULL), "world is null");
    INVALID(sinew_world_step(NULL), "world is null");
    INVALID(sinew_body_get_info(NULL, scene.body, &info, sizeof info), "world is null");
    INVALID(sinew_body_move_pins(NULL, scene.body, NULL, 0, vectors(NULL, 0)), "world is null");
    INVALID(sinew_body_get_info(scene.world, scene.body, NULL, sizeof info), "info is null");
    INVALID(sinew_world_get_threads(scene.world, NULL), "threads is null");
    INVALID(sinew_body_add(scene.world, NULL, &body, &scene.body), "asset is null");
    INVALID(sinew_body_add(scene.world, scene.asset, NULL, &scene.body), "desc is null");
    INVALID(sinew_body_add(scene.world, scene.asset, &body, NULL), "body is null");
    INVALID(sinew_grab_add(scene.world, scene.body, &grab, NULL), "grab is null");
    INVALID(sinew_body_add_pins(scene.world, scene.body, NULL, 1), "nodes is null");
    OK(sinew_body_move_pins(scene.world, scene.body, NULL, 0, vectors(NULL, 0)));
    sinew_world_destroy(NULL);
    sinew_asset_release(NULL);
    sinew_mesh_destroy(NULL);
}

// Each list begins with a good entry, which must not take effect either.
static void values_and_lists(SinewWorld *world, SinewBodyId body) {
    const SinewVec3 good[] = {{1, 1, 1}, {1, 1, 1}}, bad[] = {{1, 1, 1}, {0, NAN, 0}};
    const uint32_t outside[] = {2, NODES}, loose[] = {0, 2};
    INVALID(sinew_world_advance(world, NAN, NULL), "elapsed");
    INVALID(sinew_world_advance(world, -1, NULL), "elapsed");
    INVALID(sinew_world_set_gravity(world, bad[1]), "gravity");
    INVALID(sinew_body_apply_force(world, body, bad[1]), "force");
    INVALID(sinew_body_apply_impulse(world, body, vec3(SINEW_MAX_FORCE, 0, 0)), "impulse");
    INVALID(sinew_body_teleport(world, body, (SinewPose){bad[1], {0, 0, 0, 1}}), "position");
    INVALID(sinew_body_apply_node_forces(world, body, loose, 2, vectors(bad, 2)), "entry 1: forces");
    INVALID(sinew_body_apply_node_forces(world, body, loose, 2, vectors(good, 1)), "1 entries for 2 nodes");
    INVALID(sinew_body_apply_node_impulses(world, body, outside, 2, vectors(good, 2)), "node 27");
    INVALID(sinew_body_add_pins(world, body, outside, 2), "node 27");
    INVALID(sinew_body_move_pins(world, body, PINS, 2, vectors(bad, 2)), "entry 1: positions");
    INVALID(sinew_body_move_pins(world, body, loose, 2, vectors(good, 2)), "not pinned");
    INVALID(sinew_body_remove_pins(world, body, loose, 2), "not pinned");
    PAST_LIMIT(sinew_body_add_pins(world, body, loose, UINT32_MAX), "nodes");
    PAST_LIMIT(sinew_body_move_pins(world, body, PINS, 2, vectors(good, UINT32_MAX)), "positions");
}

static void buffers(const SinewWorld *world, SinewBodyId body) {
    SinewVec3 room[NODES] = {{0, 0, 0}};
    const SinewVec3 untouched[NODES] = {{0, 0, 0}};
    const SinewVectorBuffer no_scalar = {room, NODES, 0, 0}, overlapping = {room, NODES, SINEW_SCALAR_F64, 12},
                            backwards = {room, NODES, SINEW_SCALAR_F64, (uint64_t)-24};
    INVALID(sinew_body_get_positions(world, body, buffer(room, NODES - 1)), "capacity of 26, but 27");
    INVALID(sinew_body_get_velocities(world, body, buffer(NULL, NODES)), "velocities: data is null");
    INVALID(sinew_body_get_stresses(world, body, overlapping), "the 48 bytes of one vector");
    INVALID(sinew_body_get_positions(world, body, no_scalar), "SINEW_SCALAR_");
    INVALID(sinew_body_get_positions(world, body, overlapping), "stride = 12");
    INVALID(sinew_body_get_positions(world, body, backwards), "end of memory");
    CHECK(!memcmp(room, untouched, sizeof room));
}

static void ids(Scene scene) {
    SinewWorld *world = scene.world;
    SinewBodyDesc desc = default_body();
    SinewGrabDesc grab_desc = default_grab();
    SinewBodyId removed, successor;
    SinewGrabId grab;
    OK(sinew_body_add(world, scene.asset, &desc, &removed));
    OK(sinew_grab_add(world, removed, &grab_desc, &grab));
    OK(sinew_body_remove(world, removed));
    OK(sinew_body_add(world, scene.asset, &desc, &successor));
    STALE(sinew_body_remove(world, removed), "body id is stale");
    STALE(sinew_grab_move(world, grab, vec3(0, 0, 0)), "grab id is stale");
    STALE(sinew_body_reset(world, (SinewBodyId){UINT64_MAX}), "body id is stale");
    STALE(sinew_body_reset(world, (SinewBodyId){0}), "body id is null");
    STALE(sinew_grab_remove(world, (SinewGrabId){0}), "grab id is null");
    OK(sinew_body_remove(world, successor));
}

void test_bad_input(void) {
    SinewBodyDesc body = default_body();
    body.pins = PINS;
    body.pin_count = 2;
    Scene abused = cube_scene(default_world(), body), spared = cube_scene(default_world(), body);
    take_steps(abused, 5);
    descriptors(abused);
    nulls(abused);
    values_and_lists(abused.world, abused.body);
    buffers(abused.world, abused.body);
    ids(abused);
    take_steps(abused, 5);
    take_steps(spared, 10);
    CHECK(same_positions(abused, spared));
    end_scene(abused);
    end_scene(spared);
}
