// Counts the static library's allocations, which the linker's --wrap sends here, over frames of a busy scene.
#include "brick.h"
#include "contact.h"
#include "doll.h"

static int allocations;

#define COUNTED(Result, name, parameters, arguments)                                                           \
    Result __real_##name parameters;                                                                           \
    Result __wrap_##name parameters {                                                                          \
        __atomic_add_fetch(&allocations, 1, __ATOMIC_RELAXED);                                                 \
        return __real_##name arguments;                                                                        \
    }
COUNTED(void *, malloc, (size_t size), (size))
COUNTED(void *, calloc, (size_t count, size_t size), (count, size))
COUNTED(void *, realloc, (void *memory, size_t size), (memory, size))
COUNTED(int, posix_memalign, (void **memory, size_t alignment, size_t size), (memory, alignment, size))

static const uint32_t PIN = 26, PUSHED[] = {7, 16};

static void frame(Scene scene, SinewGrabId grab, int number) {
    SinewWorld *world = scene.world;
    const SinewVec3 pin = {SIDE + 0.01 * sin(number), SIDE, SIDE}, pushes[] = {{0, -0.01, 0}, {0.01, 0, 0}};
    SinewVec3 velocities[NODES];
    OK(sinew_body_move_pins(world, scene.body, &PIN, 1, vectors(&pin, 1)));
    OK(sinew_grab_move(world, grab, vec3(0, 0.001 * (number % 5), 0)));
    OK(sinew_body_apply_force(world, scene.body, pushes[0]));
    OK(sinew_body_apply_impulse(world, scene.body, pushes[1]));
    OK(sinew_body_apply_node_forces(world, scene.body, PUSHED, 2, vectors(pushes, 2)));
    OK(sinew_body_apply_node_impulses(world, scene.body, PUSHED, 2, vectors(pushes, 2)));
    OK(number % 4 ? sinew_world_advance(world, 0.011 * (number % 4), NULL) : sinew_world_step(world));
    OK(sinew_body_get_velocities(world, scene.body, buffer(velocities, NODES)));
    CHECK(isfinite(position_of(scene, 0).x + info_of(scene).velocity.x));
}

static void skinned_frame(Scene scene, int number) {
    const float lift = 0.001f * (number % 5);
    const float bones[2][12] = {{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0}, {1, 0, 0, 0, 0, 1, 0, lift, 0, 0, 1, 0}};
    float transforms[BRICK_NODES][12];
    Vertex vertices[CORNERS];
    OK(sinew_body_set_bones(scene.world, scene.body, FLOATS(bones, 2)));
    OK(sinew_world_advance(scene.world, 0.02, NULL));
    write_vertices(scene, vertex_layout(), vertices);
    OK(sinew_body_get_skin_transforms(scene.world, scene.body, vec3(0, 0, 0), ROOM(transforms, BRICK_NODES)));
    if (number % 10 == 9) OK(sinew_body_release_bones(scene.world, scene.body));
}

// The cube rides on a tray that sways, and carries a rigid lid.
static void contact_frame(Scene scene, SinewColliderId tray, SinewRigidId lid, int number) {
    SinewEvent events[4];
    uint32_t count;
    OK(sinew_collider_move(scene.world, tray, at(0.01 * sin(0.2 * number), -0.05, 0)));
    OK(sinew_rigid_set_state(scene.world, lid, rigid_info(scene, lid).state));
    take_steps(scene, 1);
    OK(sinew_world_poll_events(scene.world, events, sizeof *events, 4, &count, NULL));
    CHECK(cast_down(scene, 0.1, 0.1).body.bits == scene.body.bits);
}

static void contacts_allocate_nothing(SinewWorldDesc world) {
    Scene scene = cube_scene(world, default_body());
    SinewColliderId tray = add_collider(scene, box(1, 0.1, 1), placed(0, -0.05, 0));
    SinewRigidId lid = add_block(scene, block(1, 0.1, 0.25, 0.1));
    for (int number = 0; number < 100; number++) contact_frame(scene, tray, lid, number);
    const int before = allocations;
    for (int number = 100; number < 200; number++) contact_frame(scene, tray, lid, number);
    NEAR(allocations, before, 0);
    end_scene(scene);
}

// A brick on a swaying base and a free one on the ground stand in a gusting wind. A ball presses on the first.
static void reduced_frame(const Scene *bricks, SinewColliderId ball, int number, int changes_detail) {
    SinewWorld *world = bricks->world;
    OK(sinew_world_set_wind(world, vec3(10 + 3 * sin(0.3 * number), 0, 2), 1.2));
    OK(sinew_body_move_base(world, bricks->body, at(0.005 * sin(0.2 * number), 1, 0)));
    OK(sinew_collider_move(world, ball, at(0.2, 1.3 - fmin(0.001 * number, 0.01), 0.075)));
    OK(number % 4 ? sinew_world_advance(world, 0.011 * (number % 4), NULL) : sinew_world_step(world));
    for (const Scene *brick = bricks; brick < bricks + 2; brick++) {
        SinewPose pose;
        float coordinates[SINEW_MAX_MODES];
        Vertex vertices[CORNERS];
        if (changes_detail) OK(sinew_body_set_modes(world, brick->body, number / 25 % 2 ? 5 : 8));
        OK(sinew_body_get_modal_state(world, brick->body, &pose, coordinates, SINEW_MAX_MODES));
        write_vertices(*brick, vertex_layout(), vertices);
    }
}

// The first change of detail comes among the frames that are counted.
static void reduced_bodies_allocate_nothing(SinewWorldDesc world, SinewReductionMethod method) {
    const SinewBodyDesc on_ground = damped_at(1, 0, 0);
    Scene bricks[2] = {scene_of(reduced_brick(method, 1), world, damped_at(0, 1, 0))};
    bricks[1] = (Scene){bricks->world, reduced_brick(method, 0), {0}};
    OK(sinew_body_add(bricks->world, bricks[1].asset, &on_ground, &bricks[1].body));
    add_ground(*bricks);
    const SinewColliderId ball = add_collider(*bricks, sphere(0.1), placed(0.2, 1.3, 0.075));
    for (int number = 0; number < 100; number++) reduced_frame(bricks, ball, number, 0);
    const int before = allocations;
    for (int number = 100; number < 225; number++) reduced_frame(bricks, ball, number, 1);
    NEAR(allocations, before, 0);
    CHECK(info_of(bricks[0]).contact_force.y < 0 && info_of(bricks[1]).contact_force.y > 0);
    sinew_asset_release(bricks[1].asset);
    end_scene(*bricks);
}

// Two dolls, one animated and one driven, and two boxes that are kicked so that they stay awake.
static void rigid_frame(Scene scene, const SinewRagdollId *dolls, const SinewRigidId *boxes, int number) {
    SinewPose poses[BONES];
    SinewEvent events[64];
    uint32_t count;
    pose_doll(poses, 2, 0.3 * sin(0.2 * number));
    OK(sinew_ragdoll_animate(scene.world, dolls[0], poses, BONES));
    OK(sinew_ragdoll_drive(scene.world, dolls[1], poses, BONES, 5));
    const SinewVec3 kick = {number % 20 < 10 ? 1 : -1, 0, 0};
    OK(sinew_rigid_apply_impulse(scene.world, boxes[0], kick, rigid_info(scene, boxes[0]).pose.position));
    take_steps(scene, 1);
    OK(sinew_ragdoll_get_poses(scene.world, dolls[1], poses, BONES));
    OK(sinew_world_poll_events(scene.world, events, sizeof *events, 64, &count, NULL));
}

static void ragdolls_and_boxes_allocate_nothing(SinewWorldDesc world) {
    Scene scene = empty_scene(world);
    add_ground(scene);
    const SinewRagdollId dolls[] = {add_doll(scene), add_doll(scene)};
    const SinewRigidId boxes[] = {add_solid(scene, box(0.2, 0.2, 0.2), at(-3, 0.1, 0)),
                                  add_solid(scene, box(0.2, 0.2, 0.2), at(-3, 0.3, 0))};
    for (int number = 0; number < 300; number++) rigid_frame(scene, dolls, boxes, number);
    const int before = allocations;
    for (int number = 300; number < 400; number++) rigid_frame(scene, dolls, boxes, number);
    NEAR(allocations, before, 0);
    CHECK(!rigid_info(scene, boxes[1]).asleep);
    end_scene(scene);
}

int main(void) {
    SinewWorldDesc world = default_world();
    world.threads = 2;
    SinewBodyDesc body = default_body();
    Scene scene = cube_scene(world, body);
    SinewGrabDesc hand = default_grab();
    SinewBodyId second;
    SinewGrabId grab;
    OK(sinew_body_add(scene.world, scene.asset, &body, &second));
    add_ground(scene);
    OK(sinew_grab_add(scene.world, scene.body, &hand, &grab));
    OK(sinew_body_add_pins(scene.world, scene.body, &PIN, 1));
    Scene skinned = scene_of(brick_asset(), world, body);
    frame(scene, grab, 0);
    skinned_frame(skinned, 0);

    const int before = allocations;
    CHECK(before > 0);
    for (int number = 1; number < 100; number++) {
        frame(scene, grab, number);
        skinned_frame(skinned, number);
    }
    NEAR(allocations, before, 0);
    end_scene(scene);
    end_scene(skinned);
    contacts_allocate_nothing(world);
    ragdolls_and_boxes_allocate_nothing(world);
    reduced_bodies_allocate_nothing(world, SINEW_REDUCTION_POLYNOMIAL);
    reduced_bodies_allocate_nothing(world, SINEW_REDUCTION_CUBATURE);
    return 0;
}
