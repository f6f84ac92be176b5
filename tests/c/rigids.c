// Rigids that fall, rest on the cube and strike it, and those that the world itself moves.
#include "contact.h"

static void a_free_rigid_falls_by_its_share_of_gravity_and_turns_about_its_centre(void) {
    const double half_turn = acos(-1);
    Scene scene = cube_scene(default_world(), default_body());
    SinewRigidDesc desc = default_rigid();
    desc.centre_of_mass.x = 1;
    desc.gravity_scale = 0.5;
    SinewRigidId rigid;
    OK(sinew_rigid_add(scene.world, &desc, &rigid));
    OK(sinew_rigid_set_state(scene.world, rigid, (SinewRigidState){at(5, 0, 0), {0, 0, 3}, {0, half_turn, 0}}));
    take_steps(scene, 60);
    const SinewRigidInfo info = rigid_info(scene, rigid);
    NEAR_VECTOR(info.state.velocity, 0, -0.5 * GRAVITY, 3, 1e-6);
    NEAR_VECTOR(info.state.pose.position, 5 + 2, -0.25 * GRAVITY, 3, 0.05);
    NEAR_VECTOR(info.linear_impulse, 0, 0, 0, 0);
    end_scene(scene);
}

static void a_block_on_the_cube_is_held_up_by_its_weight_times_the_step(void) {
    const double mass = 40, impulse = mass * GRAVITY * STEP;
    SinewMaterial material = default_material();
    material.poisson = 0;
    Scene scene = scene_of(asset_from(cube_mesh(), made_of(&material, 1)), default_world(), damped_at(0, 0, 0));
    add_ground(scene);
    SinewRigidId rigid = add_block(scene, block(mass, SIDE / 2, SIDE + 0.05, SIDE / 2));
    take_steps(scene, 120);
    const SinewRigidInfo info = rigid_info(scene, rigid);
    const double squeeze = (mass + MASS / 2) * GRAVITY / (YOUNG * SIDE);
    CHECK(info.asleep == 1);
    NEAR_VECTOR(info.linear_impulse, 0, impulse, 0, 0.01 * impulse);
    NEAR_VECTOR(info.angular_impulse, 0, 0, 0, 0.01 * impulse * SIDE);
    NEAR(position_of(scene, 16).y - position_of(scene, 10).y, SIDE - squeeze, 0.03 * squeeze);

    OK(sinew_rigid_remove(scene.world, rigid));
    take_steps(scene, 60);
    NEAR(position_of(scene, 16).y - position_of(scene, 10).y, SIDE - MASS / 2 * GRAVITY / (YOUNG * SIDE), 2e-5);
    end_scene(scene);
}

// The block's edge comes down on the cube, which tips the block about z.
static void a_blow_off_centre_conserves_momentum_and_spins_the_block(void) {
    const double mass = 4, speed = 2;
    Scene scene = cube_scene(weightless(), default_body());
    SinewRigidDesc desc = block(mass, 0.3, 0.4, SIDE / 2);
    desc.state.velocity.y = -speed;
    SinewRigidId rigid = add_block(scene, desc);
    double linear = 0, angular = 0;
    for (int step = 0; step < 30; step++) {
        take_steps(scene, 1);
        linear += rigid_info(scene, rigid).linear_impulse.y;
        angular += rigid_info(scene, rigid).angular_impulse.z;
    }
    const SinewRigidState state = rigid_info(scene, rigid).state;
    CHECK(linear > 0.1 * mass * speed && angular < 0);
    NEAR(mass * (state.velocity.y + speed), linear, 1e-3 * linear);
    NEAR(desc.inertia[2][2] * state.spin.z, angular, -0.01 * angular);
    NEAR(MASS * info_of(scene).velocity.y, -linear, 0.01 * linear);
    end_scene(scene);
}

static void a_box_has_the_mass_of_its_density_and_answers_a_blow_by_newton_and_euler(void) {
    const double mass = 1000 * 0.3 * 0.1 * 0.2, inertia = mass * (0.3 * 0.3 + 0.1 * 0.1) / 12;
    Scene scene = empty_scene(weightless());
    SinewRigidId rigid = add_solid(scene, box(0.3, 0.1, 0.2), at(1, 0, 0));
    OK(sinew_rigid_apply_impulse(scene.world, rigid, vec3(0, 3, 0), vec3(1.05, 0, 0)));
    take_steps(scene, 60);
    const SinewRigidInfo info = rigid_info(scene, rigid);
    NEAR(info.mass, mass, 1e-9);
    NEAR(info.inertia[2][2], inertia, 1e-9);
    NEAR_VECTOR(info.centre_of_mass, 0, 0, 0, 1e-12);
    NEAR_VECTOR(info.pose.position, 1, 3 / mass, 0, 1e-6);
    NEAR_VECTOR(info.state.spin, 0, 0, 3 * 0.05 / inertia, 1e-3);
    INVALID(sinew_rigid_apply_impulse(scene.world, rigid, vec3(NAN, 0, 0), vec3(0, 0, 0)), "impulse");
    end_scene(scene);
}

static void damping_slows_a_rigid_exponentially(void) {
    Scene scene = empty_scene(weightless());
    SinewRigidDesc desc = default_rigid();
    desc.motion = SINEW_RIGID_DYNAMIC, desc.damping = 1, desc.spin_damping = 2;
    desc.state.velocity.x = desc.state.spin.y = 5;
    SinewRigidId rigid;
    OK(sinew_rigid_add(scene.world, &desc, &rigid));
    take_steps(scene, 60);
    NEAR(rigid_info(scene, rigid).state.velocity.x, 5 * exp(-1), 0.01);
    NEAR(rigid_info(scene, rigid).state.spin.y, 5 * exp(-2), 0.01);
    end_scene(scene);
}

static void a_ball_bounces_to_the_square_of_its_restitution(void) {
    const double radius = 0.1, drop = 1, restitution = 0.8;
    Scene scene = empty_scene(default_world());
    SinewColliderDesc ground = default_collider();
    ground.restitution = restitution;
    add_collider(scene, default_shape(), ground);
    SinewRigidId ball = add_solid(scene, sphere(radius), at(0, radius + drop, 0));
    take_steps(scene, 30);
    double highest = 0;
    for (int step = 0; step < 40; step++) {
        take_steps(scene, 1);
        highest = fmax(highest, rigid_info(scene, ball).pose.position.y - radius);
    }
    NEAR(highest, restitution * restitution * drop, 0.03);
    end_scene(scene);
}

static void a_kinematic_rigid_goes_where_it_is_told_and_is_thrown_when_it_turns_dynamic(void) {
    const double speed = 2;
    Scene scene = empty_scene(default_world());
    SinewRigidId ball = add_solid(scene, sphere(0.1), at(0, 0, 0));
    OK(sinew_rigid_set_motion(scene.world, ball, SINEW_RIGID_KINEMATIC));
    for (int step = 1; step <= 30; step++) {
        OK(sinew_rigid_move(scene.world, ball, at(speed * step * STEP, 0, 0)));
        take_steps(scene, 1);
    }
    NEAR_VECTOR(rigid_info(scene, ball).pose.position, speed / 2, 0, 0, 1e-9);
    OK(sinew_rigid_set_motion(scene.world, ball, SINEW_RIGID_DYNAMIC));
    take_steps(scene, 60);
    NEAR_VECTOR(rigid_info(scene, ball).state.velocity, speed, -GRAVITY, 0, 1e-4);
    end_scene(scene);
}

// Symplectic Euler falls by g t (t + h) / 2 with parts of length h. The velocities are summed in single precision.
static void more_substeps_bring_a_fall_nearer_to_the_parabola(void) {
    SinewWorldDesc world = default_world();
    for (world.rigid_substeps = 1; world.rigid_substeps <= 64; world.rigid_substeps *= 8) {
        Scene scene = empty_scene(world);
        SinewRigidId ball = add_solid(scene, sphere(0.1), at(0, 0, 0));
        take_steps(scene, 60);
        NEAR(rigid_info(scene, ball).pose.position.y, -GRAVITY * (1 + STEP / world.rigid_substeps) / 2, 5e-4);
        end_scene(scene);
    }
    SinewWorld *made;
    world.rigid_substeps = SINEW_MAX_RIGID_SUBSTEPS + 1;
    INVALID(sinew_world_create(&world, &made), "rigid_substeps");
}

void test_rigids(void) {
    a_free_rigid_falls_by_its_share_of_gravity_and_turns_about_its_centre();
    a_block_on_the_cube_is_held_up_by_its_weight_times_the_step();
    a_blow_off_centre_conserves_momentum_and_spins_the_block();
    a_box_has_the_mass_of_its_density_and_answers_a_blow_by_newton_and_euler();
    damping_slows_a_rigid_exponentially();
    a_ball_bounces_to_the_square_of_its_restitution();
    a_kinematic_rigid_goes_where_it_is_told_and_is_thrown_when_it_turns_dynamic();
    more_substeps_bring_a_fall_nearer_to_the_parabola();
}
