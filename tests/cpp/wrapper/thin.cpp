// Sheets, ropes, springs, wind and cuts.
#include "check.hpp"

using namespace sinew;

TEST(a_spring_stretches_by_its_load) {
    const Vec3 ends[] = {{0, 0, 0}, {0, -1, 0}};
    uint32_t segment[] = {0, 1}, top[] = {0};
    LinesDesc lines;
    lines.nodes = Vectors<3>(ends), lines.segments = segment, lines.segment_count = 1;
    const Spring springs[] = {{{0, 1}, 400, -1}};
    const float masses[] = {1, 2};
    AssetDesc desc;
    desc.form = SINEW_FORM_SPRINGS, desc.masses = Vectors<1>(masses), desc.set_springs(springs);
    BodyDesc hanging;
    hanging.set_pins(top), hanging.damping.mass = 20;
    World world = OK(World::create());
    const BodyId body = OK(world.add_body(OK(Asset::create(OK(Mesh::create_lines(lines)), Material(), desc)), hanging));
    take_steps(world, 120);
    NEAR(position_of(world, body, 1).y, -1 - 2 * GRAVITY / 400, 1e-3);

    const Mesh rope = OK(Mesh::create_rope(1, 1, 0.01));
    segment[1] = 7;
    OK(rope.get_segments(segment));
    CHECK(segment[1] == 1);
}

TEST(a_sheet_in_the_wind_is_cut_and_its_new_factors_are_the_hosts_to_build) {
    auto in_turn = [](uint32_t count, Job job) {
        for (uint32_t index = 0; index < count; index++) job(index);
    };
    WorldDesc settings;
    settings.set_jobs(in_turn, 1);
    World world = OK(World::create(settings));
    OK(world.set_wind({0, 1, 0}, 2 * GRAVITY));
    AssetDesc desc;
    desc.form = SINEW_FORM_SHEET;
    const BodyId body = OK(world.add_body(OK(Asset::create(OK(Mesh::create_rectangle(1, 1, 10, 10)), Material(), desc))));
    take_steps(world, 60);
    NEAR(OK(world.get_info(body)).velocity.y, 0, 0.02);

    CHECK(!OK(world.cut_with_blade(body, {{0, 5, 0}, {0, 5, 1}}, {{1, 5, 0}, {1, 5, 1}})));
    CHECK(OK(world.cut_along_plane(body, {0.7, 0, 0}, {1, 0, 0})));
    const Asset torn = OK(world.get_asset(body));
    uint32_t sources[200];
    OK(torn.get_source_nodes(sources));
    CHECK(sources[120] == 120);
    OK(torn.get_source_triangles(sources));
    CHECK(OK(torn.get_info()).source_triangle_count == 140 && sources[139] == 139);

    take_steps(world, 3);
    Work work = OK(world.take_background_work());
    CHECK(work);
    work.run();
    CHECK(!work);
}
