// Sheets, ropes, springs, wind and cuts.
#include "check.h"

static const uint32_t FIRST[1] = {0};

static Scene hanging(SinewMesh *mesh, SinewAssetDesc desc) {
    SinewWorldDesc world = default_world();
    world.gravity = vec3(GRAVITY, 0, 0), world.sleep = 0;
    SinewBodyDesc body = default_body();
    body.pins = FIRST, body.pin_count = 1, body.damping.mass = 20;
    return scene_of(asset_from(mesh, desc), world, body);
}

static void a_rope_and_a_spring_stretch_by_their_loads(void) {
    SinewMaterial material = default_material();
    SinewMesh *mesh;
    OK(sinew_mesh_create_rope(1, 10, 0.01, &mesh));
    Scene scene = hanging(mesh, made_of(&material, 1));
    take_steps(scene, 120);
    NEAR(position_of(scene, 10).x - 1, material.density * GRAVITY / (2 * material.young), 1e-4);
    end_scene(scene);
    INVALID(sinew_mesh_create_rope(1, 10, 0, &mesh), "radius");

    const SinewVec3 ends[2] = {{0, 0, 0}, {1, 0, 0}};
    const float masses[2] = {1, 2};
    uint32_t segment[2] = {0, 1};
    SinewLinesDesc lines;
    OK(sinew_lines_desc_init(&lines, sizeof lines));
    lines.nodes = vectors(ends, 2), lines.segments = segment, lines.segment_count = 1;
    OK(sinew_mesh_create_lines(&lines, &mesh));
    segment[1] = 7;
    OK(sinew_mesh_get_segments(mesh, segment, 1));
    CHECK(counts_of(mesh).segment_count == 1 && segment[1] == 1);
    const SinewSpring spring = {{0, 1}, 400, -1};
    SinewAssetDesc desc = made_of(&material, 1);
    desc.form = SINEW_FORM_SPRINGS, desc.springs = &spring, desc.spring_count = 1, desc.masses = FLOATS(masses, 2);
    scene = hanging(mesh, desc);
    take_steps(scene, 120);
    NEAR(position_of(scene, 1).x - 1, 2 * GRAVITY / 400, 1e-4);
    end_scene(scene);
}

static void run_in_turn(void *context, uint32_t count, SinewJob job, void *data) {
    (void)context;
    for (uint32_t index = 0; index < count; index++) job(data, index);
}

static void a_sheet_falls_at_the_speed_of_its_drag_and_is_cut_into_pieces(void) {
    SinewMaterial material = default_material();
    SinewAssetDesc desc = made_of(&material, 1);
    desc.form = SINEW_FORM_SHEET;
    SinewMesh *mesh;
    OK(sinew_mesh_create_rectangle(1, 1, 10, 10, &mesh));
    SinewWorldDesc world = default_world();
    world.run_jobs = run_in_turn;
    Scene scene = scene_of(asset_from(mesh, desc), world, default_body());
    INVALID(sinew_world_set_wind(scene.world, vec3(0, 0, 0), -1), "density");
    OK(sinew_world_set_wind(scene.world, vec3(0, 0, 0), 2 * GRAVITY));
    take_steps(scene, 60);
    NEAR(info_of(scene).velocity.y, -1, 0.01);

    uint32_t opened, sources[200];
    const SinewBlade above = {{0, 5, 0}, {0, 5, 1}}, beside = {{1, 5, 0}, {1, 5, 1}};
    OK(sinew_body_cut_with_blade(scene.world, scene.body, above, beside, &opened));
    CHECK(!opened);
    OK(sinew_body_cut_along_plane(scene.world, scene.body, vec3(0.7, 0, 0), vec3(1, 0, 0), &opened));
    CHECK(opened && info_of(scene).pieces == 2);
    NEAR(info_of(scene).mass, 0.7, 1e-6);
    SinewAsset *torn;
    OK(sinew_body_get_asset(scene.world, scene.body, &torn));
    OK(sinew_asset_get_source_nodes(torn, sources, 200));
    CHECK(totals_of(torn).source_node_count >= 121 && sources[120] == 120);
    OK(sinew_asset_get_source_triangles(torn, sources, 200));
    CHECK(totals_of(torn).source_triangle_count == 140 && sources[139] == 139);
    sinew_asset_release(torn);

    SinewWork *work;
    take_steps(scene, 3);
    OK(sinew_world_take_background_work(scene.world, &work));
    CHECK(work != NULL);
    sinew_work_run(work);
    sinew_work_run(NULL);
    end_scene(scene);
}

void test_thin(void) {
    a_rope_and_a_spring_stretch_by_their_loads();
    a_sheet_falls_at_the_speed_of_its_drag_and_is_cut_into_pieces();
}
