// Ragdolls that are animated, thrown, driven and dropped.
#include "doll.h"

static SinewRigidId rigid_of(Scene scene, SinewRagdollId doll, uint32_t bone) {
    SinewRigidId rigid;
    OK(sinew_ragdoll_get_rigid(scene.world, doll, bone, &rigid));
    return rigid;
}

static void each_bone_weighs_as_its_capsule_and_those_on_the_rod_have_no_rigid(void) {
    const double volume = acos(-1) * BONE_RADIUS * BONE_RADIUS * (BONE_LENGTH + 4 * BONE_RADIUS / 3);
    Scene scene = empty_scene(default_world());
    const SinewRagdollId doll = add_doll(scene);
    const SinewRigidInfo chest = rigid_info(scene, rigid_of(scene, doll, CHEST));
    NEAR(chest.mass, 1000 * volume, 1e-9);
    NEAR_VECTOR(chest.centre_of_mass, 0, BONE_LENGTH / 2, 0, 1e-12);
    CHECK(rigid_of(scene, doll, WAIST).bits == 0);
    SinewJointId rod, none;
    OK(sinew_ragdoll_get_joint(scene.world, doll, CHEST, &rod));
    OK(sinew_ragdoll_get_joint(scene.world, doll, WAIST, &none));
    CHECK(rod.bits != 0 && none.bits == 0);
    end_scene(scene);
}

static void a_released_doll_flies_on_with_the_speed_of_its_animation(void) {
    const double speed = 2;
    Scene scene = empty_scene(default_world());
    const SinewRagdollId doll = add_doll(scene);
    SinewPose poses[BONES];
    for (int step = 1; step <= 30; step++) {
        pose_doll(poses, speed * step * STEP, 0);
        OK(sinew_ragdoll_animate(scene.world, doll, poses, BONES));
        take_steps(scene, 1);
    }
    OK(sinew_ragdoll_release(scene.world, doll));
    take_steps(scene, 30);
    OK(sinew_ragdoll_get_poses(scene.world, doll, poses, BONES));
    const double fall = GRAVITY * 0.5 * (0.5 + STEP / default_world().rigid_substeps) / 2;
    for (int bone = 0; bone < BONES; bone++)
        NEAR_VECTOR(poses[bone].position, speed, 1 + BONE_LENGTH * bone - fall, 0, 1e-4);
    end_scene(scene);
}

static void a_driven_joint_reaches_its_angle(void) {
    const double nod = 0.6;
    Scene scene = empty_scene(weightless());
    const SinewRagdollId doll = add_doll(scene);
    SinewPose poses[BONES];
    pose_doll(poses, 0, nod);
    OK(sinew_ragdoll_drive(scene.world, doll, poses, BONES, 5));
    take_steps(scene, 60);
    OK(sinew_ragdoll_get_poses(scene.world, doll, poses, BONES));
    const SinewQuat head = poses[HEAD].rotation, chest = poses[CHEST].rotation;
    NEAR(2 * (atan2(head.z, head.w) - atan2(chest.z, chest.w)), nod, 1e-3);
    end_scene(scene);
}

static void a_toppled_doll_lies_one_radius_above_the_ground(void) {
    Scene scene = empty_scene(default_world());
    add_ground(scene);
    const SinewRagdollId doll = add_doll(scene);
    OK(sinew_rigid_apply_impulse(scene.world, rigid_of(scene, doll, CHEST), vec3(10, 0, 0), vec3(0, 1.9, 0)));
    take_steps(scene, 300);
    SinewPose poses[BONES];
    OK(sinew_ragdoll_get_poses(scene.world, doll, poses, BONES));
    for (int bone = 0; bone < BONES; bone++) NEAR(poses[bone].position.y, BONE_RADIUS, 0.005);
    end_scene(scene);
}

// Whether a ball that is shot through where the pelvis stood flies on untouched.
static int is_clear(Scene scene) {
    const SinewRigidId ball = add_solid(scene, sphere(0.1), at(0, 0, 0));
    OK(sinew_rigid_set_state(scene.world, ball, (SinewRigidState){at(-0.5, 1.1, 0), {2, 0, 0}, {0, 0, 0}}));
    take_steps(scene, 30);
    return fabs(rigid_info(scene, ball).state.velocity.x - 2) < 1e-6;
}

#define BAD_DOLL(change, words)                                                                                \
    do {                                                                                                       \
        SinewRagdollBone bones[BONES];                                                                         \
        SinewRagdollDesc desc = doll_desc(bones);                                                              \
        change;                                                                                                \
        INVALID(sinew_ragdoll_add(scene.world, &desc, &made), words);                                          \
    } while (0)

static void a_bad_skeleton_is_refused_and_leaves_nothing_behind(void) {
    Scene scene = empty_scene(weightless());
    SinewRagdollId made = {0};
    BAD_DOLL(desc.density = 0, "density");
    BAD_DOLL(desc.bone_count = 0, "at least one with a radius");
    BAD_DOLL(desc.bones = NULL, "bones is null");
    BAD_DOLL(desc.rod_base = HEAD, "one of its descendants");
    BAD_DOLL(bones[WAIST].parent = HEAD, "must come before its child");
    BAD_DOLL(bones[HEAD].radius = -1, "bone 3");
    BAD_DOLL(bones[HEAD].range_min = 2, "least first");
    BAD_DOLL(bones[HEAD].reserved = 1, "reserved");
    BAD_DOLL(bones[CHEST].pose = bones[PELVIS].pose, "no length");
    CHECK(made.bits == 0 && is_clear(scene));
    add_doll(scene);
    CHECK(!is_clear(scene));
    end_scene(scene);
}

static void bad_calls_are_refused_and_a_removed_doll_is_stale(void) {
    Scene scene = empty_scene(weightless());
    SinewWorld *world = scene.world;
    const SinewRagdollId doll = add_doll(scene);
    SinewRigidId head = rigid_of(scene, doll, HEAD), none;
    SinewPose poses[BONES];
    pose_doll(poses, 0, 0);
    INVALID(sinew_ragdoll_animate(world, doll, poses, BONES - 1), "has 4 bones");
    INVALID(sinew_ragdoll_drive(world, doll, poses, BONES, -1), "frequency");
    INVALID(sinew_ragdoll_get_poses(world, doll, poses, BONES - 1), "poses");
    INVALID(sinew_ragdoll_get_rigid(world, doll, BONES, &none), "bone");
    INVALID(sinew_rigid_remove(world, head), "part of a ragdoll");
    poses[HEAD].position.x = NAN;
    INVALID(sinew_ragdoll_animate(world, doll, poses, BONES), "bone 3");

    OK(sinew_ragdoll_remove(world, doll));
    CHECK(is_clear(scene));
    STALE(sinew_ragdoll_remove(world, doll), "stale");
    STALE(sinew_ragdoll_release(world, doll), "stale");
    STALE(sinew_rigid_remove(world, head), "stale");
    end_scene(scene);
}

void test_ragdolls(void) {
    each_bone_weighs_as_its_capsule_and_those_on_the_rod_have_no_rigid();
    a_released_doll_flies_on_with_the_speed_of_its_animation();
    a_driven_joint_reaches_its_angle();
    a_toppled_doll_lies_one_radius_above_the_ground();
    a_bad_skeleton_is_refused_and_leaves_nothing_behind();
    bad_calls_are_refused_and_a_removed_doll_is_stale();
}
