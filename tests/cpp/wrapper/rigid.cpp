// The world's own rigids, with joints, rods and ragdolls.
#include "check.hpp"

using namespace sinew;

static RigidId add_dynamic(World &world, const Pose &pose) {
    RigidDesc desc;
    desc.motion = SINEW_RIGID_DYNAMIC, desc.mass = MASS, desc.state.pose = pose;
    return OK(world.add_rigid(desc));
}

static JointDesc joint_of(SinewJointKind kind, RigidId a) {
    JointDesc desc;
    desc.kind = kind, desc.a = a;
    return desc;
}

TEST(an_impulse_off_centre_moves_and_spins_a_box_by_its_density) {
    World world = weightless_world();
    ColliderDesc part;
    part.rigid = add_dynamic(world, at(0, 0, 0)), part.density = 500;
    OK(world.add_collider(shapes::box({SIDE, SIDE, SIDE}), part));
    const double mass = 500 * SIDE * SIDE * SIDE, inertia = mass * SIDE * SIDE / 6;
    OK(world.apply_impulse(part.rigid, {2, 0, 0}, {0, 0.01, 0})), OK(world.step());
    const RigidInfo info = OK(world.get_info(part.rigid));
    NEAR(info.mass, mass, 1e-6);
    NEAR(info.inertia[2][2], inertia, 1e-6);
    NEAR(info.state.velocity.x, 2 / mass, 1e-5);
    NEAR(info.state.spin.z, -2 * 0.01 / inertia, 1e-3);
}

TEST(a_kinematic_rigid_keeps_its_speed_when_it_turns_dynamic) {
    World world = weightless_world();
    const RigidId rigid = add_dynamic(world, at(0, 0, 0));
    OK(world.set_motion(rigid, SINEW_RIGID_KINEMATIC));
    OK(world.move(rigid, at(3 * DEFAULT_STEP, 0, 0))), OK(world.step());
    OK(world.set_motion(rigid, SINEW_RIGID_DYNAMIC));
    take_steps(world, 59);
    NEAR(OK(world.get_info(rigid)).state.pose.position.x, 3, 1e-4);
    INVALID(world.set_motion(rigid, 99), "99");
}

TEST(a_weight_on_a_sliders_spring_sinks_as_hookes_law_predicts) {
    World world = OK(World::create());
    JointDesc desc = joint_of(SINEW_JOINT_SLIDER, add_dynamic(world, at(0, 0, 0)));
    desc.axis = {0, 1, 0};
    const JointId joint = OK(world.add_joint(desc));
    DriveDesc spring;
    spring.stiffness = 800, spring.damping = 120;
    OK(world.set_drive(joint, spring));
    take_steps(world, 120);
    const JointInfo info = OK(world.get_info(joint));
    NEAR(info.position, -MASS * GRAVITY / 800, 1e-3);
    NEAR(info.force.y, MASS * GRAVITY, 0.01 * MASS * GRAVITY);
    OK(world.remove(joint));
    STALE(world.get_info(joint));
}

TEST(only_a_joint_weaker_than_its_load_breaks) {
    for (const double strength : {0.9, 1.1}) {
        World world = OK(World::create());
        JointDesc desc = joint_of(SINEW_JOINT_BALL, add_dynamic(world, at(0, -1, 0)));
        desc.break_force = strength * MASS * GRAVITY;
        const JointId joint = OK(world.add_joint(desc));
        take_steps(world, 30);
        Event events[2];
        CHECK(OK(world.poll_events(events)).total == (strength < 1 ? 1u : 0u));
        if (strength > 1) continue;
        CHECK(events[0].kind == SINEW_EVENT_JOINT_BROKEN && events[0].joint == joint);
        CHECK(events[0].body == BodyId{} && events[0].rigid == desc.a);
    }
}

TEST(a_rod_at_rest_runs_straight_between_its_anchors) {
    World world = weightless_world();
    JointDesc desc = joint_of(SINEW_JOINT_ROD, add_dynamic(world, at(0, 2, 0)));
    desc.anchor = {0, 2, 0}, desc.anchor_b = {0, 1, 0}, desc.has_anchor_b = 1;
    const JointId rod = OK(world.add_joint(desc));
    OK(world.step());
    NEAR(OK(world.get_rod_pose(rod, 0.25)).position.y, 1.25, 1e-6);
}

TEST(a_ragdoll_follows_its_animation_and_then_its_drive) {
    // An arm along x, with a hinge for an elbow and a hand that has no rigid.
    RagdollBone bones[3] = {};
    for (int bone = 0; bone < 3; bone++) bones[bone].parent = bone - 1, bones[bone].pose = at(0.3 * bone, 0, 0);
    for (int bone = 0; bone < 2; bone++) bones[bone].tip = {0.3, 0, 0}, bones[bone].radius = 0.04;
    bones[1].hinge = {0, 0, 1}, bones[1].range_min = -2, bones[1].range_max = 2;
    RagdollDesc desc;
    desc.set_bones(bones);
    World world = weightless_world();
    const RagdollId arm = OK(world.add_ragdoll(desc));
    const RigidId forearm = OK(world.get_rigid(arm, 1));
    CHECK(forearm != RigidId{} && OK(world.get_rigid(arm, 2)) == RigidId{});
    CHECK(OK(world.get_joint(arm, 1)) != JointId{});
    INVALID(world.remove(forearm), "ragdoll");

    std::vector<Pose> wanted = {at(0, 1, 0), at(0.3, 1, 0), at(0.6, 1, 0)}, poses(3);
    for (int step = 0; step < 2; step++) OK(world.animate(arm, wanted)), OK(world.step());
    OK(world.get_poses(arm, poses));
    NEAR(poses[2].position.y, 1, 1e-6);

    // With the elbow at 1 rad, the hand is a chord from the shoulder.
    wanted[1].rotation = {0, 0, std::sin(0.5), std::cos(0.5)};
    wanted[2] = {{0.3 + 0.3 * std::cos(1.0), 1 + 0.3 * std::sin(1.0), 0}, wanted[1].rotation};
    OK(world.drive(arm, wanted, 5));
    take_steps(world, 120);
    OK(world.get_poses(arm, poses));
    const Vec3 shoulder = poses[0].position, hand = poses[2].position;
    NEAR(std::hypot(hand.x - shoulder.x, hand.y - shoulder.y), 0.6 * std::cos(0.5), 2e-3);

    OK(world.release(arm)), OK(world.set_gravity({0, -GRAVITY, 0}));
    take_steps(world, 60);
    NEAR(OK(world.get_info(forearm)).state.velocity.y, -GRAVITY, 0.01 * GRAVITY);
    OK(world.remove(arm));
    STALE(world.get_poses(arm, poses)), STALE(world.get_info(forearm));
}
