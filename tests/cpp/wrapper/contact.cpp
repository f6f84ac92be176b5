// Colliders, rigids, attachments, events and queries.
#include "check.hpp"

using namespace sinew;

static BodyDesc calm() {
    BodyDesc desc;
    desc.damping.mass = 10;
    return desc;
}

TEST(each_shape_bears_a_cubes_weight_at_its_own_height) {
    // The top of each is at y = -0.05 under the cube. The round ones are large enough to be flat there.
    const double top = -0.05;
    const Vec3 slab[] = {{-9, top, -9}, {-9, top, 9}, {9, top, 9}, {9, top, -9}, {0, -1, 0}};
    const uint32_t triangles[] = {0, 1, 2, 0, 2, 3};
    const std::vector<double> heights(2 * 3, top);
    std::vector<double> distances; // On a grid of 2 x 3 x 4, from y = -1.
    for (int sample = 0; sample < 24; sample++) distances.push_back(sample / 4 % 3 - 1 - top);
    const std::pair<ShapeDesc, Pose> grounds[] = {
        {shapes::plane({0, 1, 0}, top), at(0, 0, 0)},
        {shapes::sphere(100), at(0.1, top - 100, 0.1)},
        {shapes::capsule({-1, 0, 0}, {1, 0, 0}, 100), at(0, top - 100, 0.1)},
        {shapes::box({2, 1, 2}), at(0, top - 0.5, 0)},
        {shapes::convex_hull(slab), at(0, 0, 0)},
        {shapes::triangle_mesh(slab, triangles, 2), at(0, 0, 0)},
        {shapes::height_field(heights, 2, 3, {1, 0, 1}), at(-0.4, 0, -1.4)},
        {shapes::distance_field(distances, {2, 3, 4}, 1), at(-0.4, -1, -2.4)},
    };
    const Asset asset = cube_asset();
    for (const auto &[shape, pose] : grounds) {
        World world = OK(World::create());
        ColliderDesc desc;
        desc.pose = pose;
        const ColliderId ground = OK(world.add_collider(shape, desc));
        const BodyId body = OK(world.add_body(asset, calm()));
        take_steps(world, 90);
        NEAR(position_of(world, body, 0).y, top, 2e-3);

        std::vector<Contact> contacts(OK(world.get_contacts(body, {})).total);
        CHECK(OK(world.get_contacts(body, contacts)).count == contacts.size());
        double force = 0;
        for (const Contact &contact : contacts) CHECK(contact.collider == ground), force += contact.force.y;
        NEAR(force, MASS * GRAVITY, 0.02 * MASS * GRAVITY);
    }
}

TEST(a_lift_carries_a_body_until_a_filter_parts_them) {
    World world = OK(World::create());
    const ColliderId lift = OK(world.add_collider(shapes::plane()));
    const BodyId body = OK(world.add_body(cube_asset(), calm()));
    take_steps(world, 120);
    CHECK(OK(world.get_info(body)).asleep);
    OK(world.wake(body));
    CHECK(!OK(world.get_info(body)).asleep);
    for (int step = 1; step <= 60; step++) OK(world.move(lift, at(0, 0.5 * step * DEFAULT_STEP, 0))), OK(world.step());
    NEAR(OK(world.get_info(body)).velocity.y, 0.5, 0.01);

    OK(world.set_filter(body, {2, SINEW_ALL_LAYERS})), OK(world.set_filter(lift, {1, 1}));
    take_steps(world, 60);
    CHECK(position_of(world, body, 0).y < 0);
    Event events[8];
    const Counts counts = OK(world.poll_events(events));
    CHECK(counts.count == 2 && counts.total == 2 && events[0].body == body && events[1].collider == lift);
    CHECK(events[0].kind == SINEW_EVENT_CONTACT_BEGIN && events[1].kind == SINEW_EVENT_CONTACT_END);
    OK(world.remove(lift));
    STALE(world.teleport(lift, at(0, 0, 0)));
}

TEST(an_attached_rigid_shares_its_momentum) {
    World world = weightless_world();
    const BodyId body = OK(world.add_body(cube_asset()));
    RigidDesc desc;
    desc.mass = 3 * MASS, desc.state.pose = at(0.1, 0.1, 0.1);
    const RigidId rigid = OK(world.add_rigid(desc));
    AttachmentDesc joint;
    joint.rigid = rigid, joint.point = {0.1, 0.1, 0.1}, joint.radius = 1;
    const AttachmentId attachment = OK(world.add_attachment(body, joint));
    OK(world.set_state(rigid, {desc.state.pose, {1, 0, 0}, {}}));
    take_steps(world, 60);
    NEAR(OK(world.get_info(body)).velocity.x, 0.75, 0.01);
    NEAR(OK(world.get_info(rigid)).state.velocity.x, 0.75, 0.01);
    OK(world.remove(attachment)), OK(world.remove(rigid));
    STALE(world.remove(attachment)), STALE(world.get_info(rigid));
}

TEST(queries_find_the_cubes_faces) {
    World world = OK(World::create());
    const BodyId body = OK(world.add_body(cube_asset()));
    const Hit hit = OK(world.cast_ray({0.05, 1, 0.07}, {0, -1, 0}));
    CHECK(hit.body == body);
    NEAR(hit.distance, 1 - SIDE, 1e-6);
    NEAR(OK(world.get_handle_position(body, hit.handle)).z, 0.07, 1e-6);
    CHECK(OK(world.cast_ray({0.05, 1, 0.07}, {0, -1, 0}, 0.5)).body == BodyId{});
    NEAR(OK(world.find_closest_point({-3, 0.1, 0.1})).distance, 3, 1e-6);
    CHECK(OK(world.find_closest_point({-3, 0.1, 0.1}, 9, 2)).body == BodyId{});

    BodyId found[2];
    CHECK(OK(world.find_overlaps(shapes::sphere(1.05), at(-1, 0.1, 0.1), found)).count == 1 && found[0] == body);
    CHECK(OK(world.find_overlaps(shapes::sphere(0.95), at(-1, 0.1, 0.1), found)).total == 0);
}
