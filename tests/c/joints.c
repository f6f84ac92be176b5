// Joints that swing, slide, drive, bend and break. Each holds the bob: a cube of 0.1 m and 1 kg.
#include "contact.h"

#define BOB_INERTIA (0.1 * 0.1 / 6)

static SinewRigidId add_bob(Scene scene, double x, double y) {
    return add_solid(scene, box(0.1, 0.1, 0.1), at(x, y, 0));
}

static SinewJointDesc joint_of(SinewJointKind kind, SinewRigidId a) {
    SinewJointDesc desc;
    OK(sinew_joint_desc_init(&desc, sizeof desc));
    desc.kind = kind, desc.a = a;
    return desc;
}

static SinewJointId add_joint(Scene scene, SinewJointDesc desc) {
    SinewJointId joint;
    OK(sinew_joint_add(scene.world, &desc, &joint));
    return joint;
}

static SinewDriveDesc spring(double stiffness, double damping) {
    SinewDriveDesc desc;
    OK(sinew_drive_desc_init(&desc, sizeof desc));
    desc.stiffness = stiffness, desc.damping = damping;
    return desc;
}

static void drive(Scene scene, SinewJointId joint, SinewDriveDesc desc) {
    OK(sinew_joint_set_drive(scene.world, joint, &desc));
}

static SinewJointInfo joint_info(Scene scene, SinewJointId joint) {
    SinewJointInfo info;
    OK(sinew_joint_get_info(scene.world, joint, &info, sizeof info));
    return info;
}

// How many events of this kind wait. The last goes to `last`.
static int count_events(Scene scene, SinewEventKind kind, SinewEvent *last) {
    SinewEvent events[16];
    uint32_t count;
    int found = 0;
    OK(sinew_world_poll_events(scene.world, events, sizeof *events, 16, &count, NULL));
    for (uint32_t index = 0; index < count; index++)
        if (events[index].kind == kind) *last = events[index], found++;
    return found;
}

// The period has its first correction for the amplitude.
static void a_pendulum_keeps_its_period(SinewJointKind kind) {
    const double angle = 0.3, period = 2 * acos(-1) * sqrt((1 + BOB_INERTIA) / GRAVITY) * (1 + angle * angle / 16);
    Scene scene = empty_scene(default_world());
    SinewJointDesc desc = joint_of(kind, add_bob(scene, sin(angle), -cos(angle)));
    desc.axis.z = 1;
    const SinewJointId joint = add_joint(scene, desc);
    double crossed = 0, before = sin(angle);
    for (int step = 1; step <= 180; step++) {
        take_steps(scene, 1);
        const double x = rigid_info(scene, desc.a).pose.position.x;
        if (before > 0 && x <= 0) crossed = (step - x / (x - before)) * STEP;
        before = x;
    }
    NEAR(crossed, 1.25 * period, 0.003 * period);
    NEAR(joint_info(scene, joint).separation, 0, 1e-4);
    end_scene(scene);
}

static void a_fixed_joint_bears_the_weight_and_its_moment_until_it_is_removed(void) {
    const double arm = 0.2;
    Scene scene = empty_scene(default_world());
    const SinewRigidId bob = add_bob(scene, arm, 0);
    const SinewJointId joint = add_joint(scene, joint_of(SINEW_JOINT_FIXED, bob));
    take_steps(scene, 120);
    NEAR_VECTOR(joint_info(scene, joint).force, 0, GRAVITY, 0, 0.01);
    NEAR_VECTOR(joint_info(scene, joint).torque, 0, 0, GRAVITY * arm, 0.01);
    OK(sinew_joint_remove(scene.world, joint));
    take_steps(scene, 60);
    NEAR_VECTOR(rigid_info(scene, bob).state.velocity, 0, -GRAVITY, 0, 1e-3);
    STALE(sinew_joint_remove(scene.world, joint), "stale");
    end_scene(scene);
}

static void a_slider_sags_by_hookes_law_and_without_its_spring_stops_at_its_limit(void) {
    Scene scene = empty_scene(default_world());
    SinewJointDesc desc = joint_of(SINEW_JOINT_SLIDER, add_bob(scene, 0, 0));
    desc.axis.y = 1, desc.has_range = 1, desc.range_min = -0.5;
    const SinewJointId joint = add_joint(scene, desc);
    drive(scene, joint, spring(100, 20));
    take_steps(scene, 120);
    NEAR(joint_info(scene, joint).position, -GRAVITY / 100, 5e-4);
    drive(scene, joint, spring(0, 0));
    take_steps(scene, 60);
    NEAR(joint_info(scene, joint).position, -0.5, 1e-3);
    end_scene(scene);
}

static void a_motor_speeds_up_by_its_torque_and_then_holds_its_speed(void) {
    Scene scene = empty_scene(weightless());
    const SinewRigidId bob = add_bob(scene, 0, 0);
    SinewDriveDesc motor = spring(0, 100);
    motor.speed = 10, motor.max_force = 0.01;
    drive(scene, add_joint(scene, joint_of(SINEW_JOINT_HINGE, bob)), motor);
    take_steps(scene, 60);
    NEAR_VECTOR(rigid_info(scene, bob).state.spin, motor.max_force / BOB_INERTIA, 0, 0, 0.01);
    take_steps(scene, 60);
    NEAR_VECTOR(rigid_info(scene, bob).state.spin, motor.speed, 0, 0, 0.01);
    end_scene(scene);
}

static void a_slack_rope_catches_the_bob_at_its_length(void) {
    Scene scene = empty_scene(default_world());
    SinewJointDesc desc = joint_of(SINEW_JOINT_DISTANCE, add_bob(scene, 0, -0.5));
    desc.anchor.y = -0.5, desc.has_anchor_b = desc.has_range = 1, desc.range_max = 1;
    const SinewJointId rope = add_joint(scene, desc);
    take_steps(scene, 10);
    NEAR(joint_info(scene, rope).force.y, 0, 0);
    take_steps(scene, 60);
    NEAR(joint_info(scene, rope).position, 1, 1e-3);
    NEAR(joint_info(scene, rope).force.y, GRAVITY, 0.01);
    end_scene(scene);
}

// The rod is 1 m long, so its radius is one over its bend.
static void a_driven_rod_bends_into_a_circular_arc(void) {
    const double bend = 1;
    Scene scene = empty_scene(weightless());
    SinewJointDesc desc = joint_of(SINEW_JOINT_ROD, add_bob(scene, 1, 0));
    desc.anchor.x = 1, desc.has_anchor_b = 1;
    const SinewJointId rod = add_joint(scene, desc);
    SinewDriveDesc muscle = spring(40, 6);
    muscle.rotation = (SinewQuat){0, 0, sin(bend / 2), cos(bend / 2)};
    drive(scene, rod, muscle);
    take_steps(scene, 180);
    NEAR(joint_info(scene, rod).swing, bend, 2e-3);
    SinewPose pose;
    for (double share = 0; share <= 1; share += 0.25) {
        OK(sinew_joint_get_rod_pose(scene.world, rod, share, &pose));
        NEAR_VECTOR(pose.position, sin(share * bend) / bend, (1 - cos(share * bend)) / bend, 0, 2e-3);
        NEAR(pose.rotation.z, sin(share * bend / 2), 2e-3);
    }
    INVALID(sinew_joint_get_rod_pose(scene.world, rod, 1.5, &pose), "share");
    end_scene(scene);
}

static void only_the_joint_that_is_weaker_than_its_load_breaks(void) {
    Scene scene = empty_scene(default_world());
    SinewJointDesc weak = joint_of(SINEW_JOINT_BALL, add_bob(scene, 0, -1));
    SinewJointDesc strong = joint_of(SINEW_JOINT_BALL, add_bob(scene, 0, -2));
    weak.break_force = 0.8 * GRAVITY, strong.break_force = 1.2 * GRAVITY;
    const SinewJointId broken = add_joint(scene, weak), whole = add_joint(scene, strong);
    take_steps(scene, 10);
    SinewEvent event;
    CHECK(count_events(scene, SINEW_EVENT_JOINT_BROKEN, &event) == 1);
    CHECK(event.joint.bits == broken.bits && event.rigid.bits == weak.a.bits && event.body.bits == 0);
    STALE(sinew_joint_remove(scene.world, broken), "stale");
    NEAR(joint_info(scene, whole).force.y, GRAVITY, 0.05);
    end_scene(scene);
}

static void removing_a_rigid_tells_of_each_of_its_joints(void) {
    Scene scene = empty_scene(default_world());
    const SinewRigidId upper = add_bob(scene, 0, -1);
    SinewJointDesc link = joint_of(SINEW_JOINT_BALL, add_bob(scene, 0, -2));
    link.b = upper;
    const SinewJointId joints[] = {add_joint(scene, joint_of(SINEW_JOINT_BALL, upper)), add_joint(scene, link)};
    OK(sinew_rigid_remove(scene.world, upper));
    SinewEvent event;
    SinewJointInfo info;
    CHECK(count_events(scene, SINEW_EVENT_JOINT_REMOVED, &event) == 2);
    CHECK(event.joint.bits == joints[0].bits || event.joint.bits == joints[1].bits);
    for (int index = 0; index < 2; index++)
        STALE(sinew_joint_get_info(scene.world, joints[index], &info, sizeof info), "stale");
    STALE(sinew_joint_add(scene.world, &link, &event.joint), "stale");
    end_scene(scene);
}

#define BAD_JOINT(change, words)                                                                               \
    do {                                                                                                       \
        SinewJointDesc desc = joint_of(SINEW_JOINT_BALL, bob);                                                 \
        desc.change;                                                                                           \
        INVALID(sinew_joint_add(scene.world, &desc, &made), words);                                            \
    } while (0)

static void bad_joints_and_drives_are_refused(void) {
    Scene scene = empty_scene(default_world());
    const SinewRigidId bob = add_bob(scene, 0, 0), mirror = add_block(scene, block(1, 1, 0, 0));
    SinewJointId made = {0};
    BAD_JOINT(kind = 6, "kind");
    BAD_JOINT(reserved = 1, "reserved");
    BAD_JOINT(b = bob, "same rigid body");
    BAD_JOINT(a = mirror, "is the host's");
    BAD_JOINT(anchor.x = NAN, "anchor");
    BAD_JOINT(has_range = 1; desc.range_min = 0.5, "least first");
    BAD_JOINT(kind = SINEW_JOINT_ROD, "no length");
    BAD_JOINT(kind = SINEW_JOINT_HINGE; desc.swing = 1, "only for a ball or a rod");
    BAD_JOINT(break_force = -1, "break_force");
    BAD_JOINT(collide = 2, "collide");
    INVALID(sinew_joint_add(scene.world, NULL, &made), "desc is null");
    CHECK(made.bits == 0);

    const SinewJointId ball = add_joint(scene, joint_of(SINEW_JOINT_BALL, bob));
    const SinewJointId fixed = add_joint(scene, joint_of(SINEW_JOINT_FIXED, bob));
    const SinewDriveDesc good = spring(1, 1), negative = spring(-1, 1);
    SinewPose pose;
    INVALID(sinew_joint_set_drive(scene.world, ball, &negative), "stiffness");
    INVALID(sinew_joint_set_drive(scene.world, fixed, &good), "a joint that can move");
    INVALID(sinew_joint_get_rod_pose(scene.world, ball, 0.5, &pose), "another kind");
    STALE(sinew_joint_set_drive(scene.world, made, &good), "joint");
    end_scene(scene);
}

void test_joints(void) {
    a_pendulum_keeps_its_period(SINEW_JOINT_BALL);
    a_pendulum_keeps_its_period(SINEW_JOINT_HINGE);
    a_fixed_joint_bears_the_weight_and_its_moment_until_it_is_removed();
    a_slider_sags_by_hookes_law_and_without_its_spring_stops_at_its_limit();
    a_motor_speeds_up_by_its_torque_and_then_holds_its_speed();
    a_slack_rope_catches_the_bob_at_its_length();
    a_driven_rod_bends_into_a_circular_arc();
    only_the_joint_that_is_weaker_than_its_load_breaks();
    removing_a_rigid_tells_of_each_of_its_joints();
    bad_joints_and_drives_are_refused();
}
