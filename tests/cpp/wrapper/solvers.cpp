// Solvers, material models, muscles, guides, and what an engineer reads from a body.
#include "check.hpp"

using namespace sinew;

// The cube's faces at the least and the greatest x.
constexpr uint32_t WALL[] = {0, 1, 2, 3, 4, 5, 6, 7, 8}, FAR_END[] = {18, 19, 20, 21, 22, 23, 24, 25, 26};

static BodyDesc on_the_wall(SinewSolver solver) {
    BodyDesc desc;
    desc.set_pins(WALL), desc.solver = solver;
    return desc;
}

static Vec3 total_reaction(const World &world, BodyId body, const uint32_t (&nodes)[9]) {
    Vec3 forces[NODES], total{};
    OK(world.get_reactions(body, forces));
    for (const uint32_t node : nodes) total.x += forces[node].x, total.y += forces[node].y;
    return total;
}

TEST(the_wall_bears_the_weight_of_a_body_that_starts_settled) {
    BodyDesc desc = on_the_wall(SINEW_SOLVER_NEWTON);
    desc.settled = 1;
    World world = OK(World::create());
    NEAR(total_reaction(world, OK(world.add_body(cube_asset(), desc)), WALL).y, MASS * GRAVITY, 0.1);
}

TEST(a_driven_end_meets_the_stress_of_the_curve) {
    Material material;
    material.model = SINEW_MODEL_SPLINE, material.poisson = 0;
    material.set_curve({{1.5, 0.8}, {2, 3}});
    World world = weightless_world();
    const BodyId body = OK(world.add_body(OK(Asset::create(cube_mesh(), material)), on_the_wall(SINEW_SOLVER_STATIC)));
    GuideDesc drive;
    drive.axis = {1, 0, 0}, drive.velocity = {SIDE, 0, 0};
    OK(world.add_guides(body, FAR_END, drive));
    take_steps(world, 30);
    float strains[8][6];
    OK(world.get_strains(body, strains));
    NEAR(strains[5][0], 0.5, 1e-3);
    NEAR(total_reaction(world, body, FAR_END).x, 0.8 * material.young * SIDE * SIDE, 100);
    OK(world.remove_guides(body, FAR_END)), OK(world.step());
    NEAR(position_of(world, body, 26).x, SIDE, 1e-5);

    const std::vector<CurvePoint> too_many(SINEW_MAX_CURVE_POINTS + 1, CurvePoint{2, 3});
    material.set_curve(too_many);
    CHECK(std::strstr(Asset::create(cube_mesh(), material).error().message(), "curve"));
}

// Fibres as stiff as the flesh get half of their way, and each of the two then stores E e^2 / 2.
TEST(a_muscle_contracts) {
    Material muscle;
    muscle.poisson = 0, muscle.fibre_young = muscle.young;
    World world = weightless_world();
    const BodyId body = OK(world.add_body(OK(Asset::create(cube_mesh(), muscle)), on_the_wall(SINEW_SOLVER_STATIC)));
    OK(world.set_activation(body, 1)), OK(world.step());
    NEAR(position_of(world, body, 26).x, 0.85 * SIDE, 1e-4);
    NEAR(OK(world.get_energy(body)).elastic, muscle.young * 0.15 * 0.15 * SIDE * SIDE * SIDE, 0.1);
    OK(world.set_activations(body, {0})), OK(world.step());
    NEAR(position_of(world, body, 26).x, SIDE, 1e-4);
    INVALID(world.set_activations(body, {0.5, 0.5}), "activation");
}
