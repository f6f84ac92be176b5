// Solvers, material models, muscles, guides, and what an engineer reads from a body.
#include "check.h"

enum { CELLS = 8, FACE = 9 };
static const uint32_t WALL[FACE] = {0, 1, 2, 3, 4, 5, 6, 7, 8};
static const uint32_t FAR_END[FACE] = {18, 19, 20, 21, 22, 23, 24, 25, 26};

static SinewBodyDesc on_the_wall(SinewSolver solver) {
    SinewBodyDesc body = default_body();
    body.pins = WALL, body.pin_count = FACE, body.solver = solver, body.damping.mass = 50;
    return body;
}

static SinewVec3 total_reaction(Scene scene, const uint32_t *nodes) {
    SinewVec3 forces[NODES], total = {0, 0, 0};
    OK(sinew_body_get_reactions(scene.world, scene.body, buffer(forces, NODES)));
    for (int at = 0; at < FACE; at++) total.x += forces[nodes[at]].x, total.y += forces[nodes[at]].y;
    return total;
}

static void the_wall_bears_the_weight_under_every_solver(void) {
    for (SinewSolver solver = SINEW_SOLVER_AUTO; solver <= SINEW_SOLVER_STATIC; solver++) {
        SinewWorldDesc world = default_world();
        world.step = 0.002, world.sleep = 0;
        Scene scene = cube_scene(world, on_the_wall(solver));
        take_steps(scene, 200);
        NEAR(total_reaction(scene, WALL).y, MASS * GRAVITY, 1);
        CHECK(info_of(scene).converged == 1);
        end_scene(scene);
    }
    SinewBodyDesc settled = on_the_wall(SINEW_SOLVER_AUTO);
    settled.settled = 1;
    Scene scene = cube_scene(default_world(), settled);
    NEAR(total_reaction(scene, WALL).y, MASS * GRAVITY, 0.1);
    end_scene(scene);
}

static Scene weightless_cube(SinewAssetDesc desc) {
    SinewWorldDesc world = default_world();
    world.gravity = vec3(0, 0, 0);
    return scene_of(asset_from(cube_mesh(), desc), world, on_the_wall(SINEW_SOLVER_STATIC));
}

static void a_driven_end_meets_the_stress_of_the_curve(void) {
    SinewMaterial material = default_material();
    material.model = SINEW_MODEL_SPLINE, material.poisson = 0, material.curve_count = 1;
    material.curve[0][0] = 1.5, material.curve[0][1] = 0.8;
    SinewAssetDesc desc = made_of(&material, 1);
    desc.gauss_points = 1;
    Scene scene = weightless_cube(desc);
    SinewGuideDesc guide;
    OK(sinew_guide_desc_init(&guide, sizeof guide));
    guide.axis = vec3(1, 0, 0), guide.velocity = vec3(0.2, 0, 0);
    OK(sinew_body_add_guides(scene.world, scene.body, FAR_END, FACE, &guide));
    take_steps(scene, 30);

    float strains[CELLS][6], stresses[CELLS][6];
    OK(sinew_body_get_strains(scene.world, scene.body, ROOM(strains, CELLS)));
    OK(sinew_body_get_stresses(scene.world, scene.body, ROOM(stresses, CELLS)));
    NEAR(strains[5][0], 0.5, 1e-3);
    NEAR(stresses[5][0], 8e5, 3e3);
    NEAR(total_reaction(scene, FAR_END).x, 8e5 * SIDE * SIDE, 100);
    OK(sinew_body_remove_guides(scene.world, scene.body, FAR_END, FACE));
    take_steps(scene, 1);
    NEAR(position_of(scene, 26).x, SIDE, 1e-5);

    guide.freedom = 7;
    INVALID(sinew_body_add_guides(scene.world, scene.body, FAR_END, FACE, &guide), "freedom");
    INVALID(sinew_body_get_strains(scene.world, scene.body, ROOM(strains, 1)), "strains");
    end_scene(scene);
}

// Fibres as stiff as the flesh get half of their way, and each of the two then stores E e^2 / 2.
static void a_muscle_contracts(void) {
    SinewMaterial material = default_material();
    material.poisson = 0, material.fibre_young = material.young, material.fibre_direction = vec3(0, 1, 0);
    SinewVec3 along_x[CELLS];
    for (int cell = 0; cell < CELLS; cell++) along_x[cell] = vec3(2, 0, 0);
    SinewAssetDesc desc = made_of(&material, 1);
    desc.fibres = vectors(along_x, CELLS);
    Scene scene = weightless_cube(desc);
    const double full = 1, too_much = 2;
    OK(sinew_body_set_activation(scene.world, scene.body, &full, 1));
    INVALID(sinew_body_set_activation(scene.world, scene.body, &too_much, 1), "activation");
    take_steps(scene, 1);
    NEAR(position_of(scene, 26).x, 0.85 * SIDE, 1e-4);
    SinewEnergy energy;
    OK(sinew_body_get_energy(scene.world, scene.body, &energy, sizeof energy));
    NEAR(energy.elastic, 1e6 * 0.15 * 0.15 * SIDE * SIDE * SIDE, 0.1);
    NEAR(energy.kinetic, 0, 0);
    end_scene(scene);
}

static void what_cannot_work_is_refused(void) {
    Scene scene = cube_scene(default_world(), default_body());
    SinewBodyId body;
    SinewAsset *variant;
    SinewWorld *world;
    SPOILT(SinewBodyDesc, default_body, solver = 6, INVALID(sinew_body_add(scene.world, scene.asset, &desc, &body), "solver"));
    SPOILT(SinewBodyDesc, default_body, solver = SINEW_SOLVER_STATIC,
           INVALID(sinew_body_add(scene.world, scene.asset, &desc, &body), "pin it"));
    SPOILT(SinewMaterial, default_material, model = -1,
           INVALID(sinew_asset_create_variant(scene.asset, &desc, 1, &variant), "model"));
    SPOILT(SinewMaterial, default_material, curve_count = 2,
           INVALID(sinew_asset_create_variant(scene.asset, &desc, 1, &variant), "does not increase"));
    SPOILT(SinewMaterial, default_material, curve_count = SINEW_MAX_CURVE_POINTS + 1,
           PAST_LIMIT(sinew_asset_create_variant(scene.asset, &desc, 1, &variant), "curve"));
    SPOILT(SinewWorldDesc, default_world, max_substeps = 3, INVALID(sinew_world_create(&desc, &world), "max_substeps"));
    end_scene(scene);
}

void test_solvers(void) {
    the_wall_bears_the_weight_under_every_solver();
    a_driven_end_meets_the_stress_of_the_curve();
    a_muscle_contracts();
    what_cannot_work_is_refused();
}
