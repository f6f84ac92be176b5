// Stepping, pushing and holding a body, and the host's hooks.
#include <string>

#include "check.hpp"

using namespace sinew;

TEST(a_hanging_cube_stretches_by_hookes_law) {
    Material soft;
    soft.young = 1e5, soft.poisson = 0;
    BodyDesc desc;
    desc.set_pins(TOP), desc.damping.mass = 50;
    World world = OK(World::create());
    const BodyId body = OK(world.add_body(OK(Asset::create(cube_mesh(), soft)), desc));
    take_steps(world, 60);
    const double weight = soft.density * GRAVITY, stretch = weight * SIDE * SIDE / (2 * soft.young);
    NEAR(position_of(world, body, 0).y, -stretch, 0.01 * stretch);
    double stresses[8][6], mean = 0;
    OK(world.get_stresses(body, stresses));
    for (const double *stress : stresses) mean += stress[1] / 8;
    NEAR(mean, weight * SIDE / 2, 0.01 * weight * SIDE / 2);
}

TEST(impulses_and_forces_change_momentum) {
    World world = weightless_world();
    const BodyId body = OK(world.add_body(cube_asset()));
    OK(world.apply_impulse(body, {MASS, 0, 0}));
    Vec3 velocities[NODES];
    OK(world.step()), OK(world.get_velocities(body, velocities));
    NEAR(velocities[NODES - 1].x, 1, 1e-5);

    const Vec3 up[] = {{0, MASS, 0}}, along[] = {{0, 0, 3 * MASS}};
    OK(world.apply_node_impulses(body, {MIDDLE}, up));
    for (int step = 0; step < 60; step++) {
        OK(world.apply_force(body, {MASS, 0, 0})), OK(world.apply_node_forces(body, {MIDDLE}, along));
        OK(world.step());
    }
    const Vec3 velocity = OK(world.get_info(body)).velocity;
    NEAR(velocity.x, 2, DEFAULT_STEP), NEAR(velocity.y, 1, 1e-3), NEAR(velocity.z, 3, 3 * DEFAULT_STEP);
}

TEST(reads_lie_between_the_last_two_steps) {
    World world = weightless_world();
    BodyDesc desc;
    desc.velocity = {1, 0, 0};
    const BodyId body = OK(world.add_body(cube_asset(), desc));
    OK(world.set_step(0.1));
    CHECK(OK(world.advance(0.25)) == 2 && OK(world.get_timings()).steps == 2);
    NEAR(position_of(world, body, 0).x, 0.15, 1e-5);
    OK(world.step()), OK(world.interpolate(0.25));
    NEAR(position_of(world, body, 0).x, 0.225, 1e-5);
    INVALID(world.interpolate(2), "fraction");
}

TEST(a_body_goes_where_it_is_put) {
    World world = OK(World::create());
    const BodyId body = OK(world.add_body(cube_asset()));
    OK(world.teleport(body, at(5, 0, 0)));
    NEAR(position_of(world, body, 0).x, 5, 1e-6);
    OK(world.reset(body));
    NEAR(position_of(world, body, 0).x, 0, 1e-6);

    const Vec3 hook[] = {{0.1, 0.15, 0.1}};
    OK(world.add_pins(body, {MIDDLE})), OK(world.move_pins(body, {MIDDLE}, hook));
    take_steps(world, 30);
    NEAR(position_of(world, body, MIDDLE).y, 0.15, 1e-6);
    OK(world.remove_pins(body, {MIDDLE}));
    take_steps(world, 60);
    NEAR(OK(world.get_info(body)).velocity.y, -GRAVITY, GRAVITY * DEFAULT_STEP);
}

TEST(a_grab_stretches_by_weight_over_stiffness) {
    World world = OK(World::create());
    BodyDesc damped;
    damped.damping.mass = 20;
    const BodyId body = OK(world.add_body(cube_asset(), damped));
    GrabDesc desc;
    desc.point = {0.1, 0.1, 0.1}, desc.stiffness = 2000;
    const GrabId grab = OK(world.add_grab(body, desc));
    OK(world.move(grab, {0.1, 1, 0.1}));
    take_steps(world, 120);
    NEAR(position_of(world, body, MIDDLE).y, 1 - MASS * GRAVITY / desc.stiffness, 1e-3);
    OK(world.remove(grab));
    STALE(world.move(grab, {}));
}

static uint32_t jobs_run = 0;

static void run_backwards(uint32_t count, Job job) {
    CHECK(count <= 3);
    while (count-- > 0) job(count), jobs_run++;
}

TEST(hooks_are_functions_or_objects) {
    std::string heard;
    const auto listen = [&](SinewLogLevel level, const char *message) {
        if (level == SINEW_LOG_WARNING) heard += message;
    };
    WorldDesc hosted;
    hosted.set_jobs(run_backwards, 3), hosted.set_log(listen);
    World worlds[] = {OK(World::create()), OK(World::create(hosted))};
    const Asset asset = cube_asset();
    double heights[2];
    for (int index = 0; index < 2; index++) {
        BodyDesc desc;
        BodyId last{};
        for (; desc.pose.position.x < 4; desc.pose.position.x++) last = OK(worlds[index].add_body(asset, desc));
        OK(worlds[index].advance(1));
        heights[index] = position_of(worlds[index], last, 0).y;
    }
    CHECK(heights[0] < 0 && heights[0] == heights[1] && jobs_run >= 3);
    CHECK(OK(worlds[1].get_threads()) == 3 && heard.find("max_steps") != heard.npos);
    CHECK(OK(worlds[1].get_memory()).assets == OK(asset.get_info()).memory_bytes);
}
