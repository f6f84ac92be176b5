// Results, owning types and empty objects. The sanitizers tell whether each object is freed once.
#include <map>
#include <thread>

#include "check.hpp"

using namespace sinew;

static_assert(!std::is_copy_constructible_v<World> && !std::is_copy_assignable_v<World>);
static_assert(!std::is_copy_constructible_v<Mesh> && !std::is_copy_assignable_v<Mesh>);
static_assert(std::is_nothrow_move_constructible_v<World> && std::is_nothrow_move_constructible_v<Mesh> &&
              std::is_nothrow_move_constructible_v<Asset>);
static_assert(sizeof(BodyDesc) == sizeof(SinewBodyDesc) && sizeof(Material) == sizeof(SinewMaterial));

TEST(the_library_is_the_headers) {
    OK(check_version());
    CHECK(version().major == SINEW_VERSION_MAJOR && version().minor == SINEW_VERSION_MINOR);
    CHECK(std::strstr("avx512 avx2 sse4.2 sse2 neon scalar", instruction_set()) && *instruction_set());
}

TEST(an_error_keeps_its_message_past_later_errors_and_its_thread) {
    Error kept;
    CHECK(kept.status() == SINEW_OK && !*kept.message());
    std::thread([&] {
        const Result<Mesh> first = Mesh::load("first.obj");
        FAILS(Mesh::load("second.obj"), SINEW_ERROR_IO, "second.obj");
        kept = first.error();
    }).join();
    const Result<BodyId> passed_on = kept;
    FAILS(passed_on, SINEW_ERROR_IO, "first.obj");
    CHECK(*passed_on == BodyId{});
}

TEST(the_value_of_a_failed_call_is_empty_and_safe_to_use) {
    WorldDesc desc;
    desc.step = -1;
    Result<World> world = World::create(desc);
    INVALID(world, "step");
    CHECK(!*world);
    INVALID(world->step(), "the world is empty");
    CHECK(world->get_info(BodyId{})->node_count == 0);
}

TEST(a_moved_from_object_says_so_and_its_heir_works) {
    Mesh mesh = cube_mesh();
    const Mesh new_mesh = std::move(mesh);
    INVALID(mesh.get_info(), "the mesh is empty: it was moved from");
    INVALID(Asset::create(mesh, Material()), "the mesh is empty");

    Asset asset = OK(Asset::create(new_mesh, Material())), new_asset = cube_asset();
    new_asset = std::move(asset);
    INVALID(asset.get_info(), "the asset is empty: it was moved from");
    INVALID(asset.create_variant({Material()}), "the asset is empty");

    World world = OK(World::create()), new_world = OK(World::create());
    const BodyId body = OK(world.add_body(new_asset));
    INVALID(world.add_body(asset), "the asset is empty");
    INVALID(world.reconfigure(body, asset, {}), "the asset is empty");
    new_world = std::move(world);
    INVALID(world.step(), "the world is empty: it was moved from");
    INVALID(world.advance(1), "the world is empty");
    INVALID(world.poll_events({}), "the world is empty");
    NEAR(OK(new_world.get_info(body)).mass, MASS, 1e-5);

    world = OK(World::create());
    OK(world.step());
}

TEST(an_object_survives_being_moved_onto_itself) {
    std::vector<World> worlds;
    for (int count = 0; count < 5; count++) worlds.push_back(OK(World::create()));
    World &same = worlds[0];
    worlds[0] = std::move(same);
    for (World &world : worlds) OK(world.step());
}

TEST(a_copy_of_an_asset_outlives_the_original) {
    Asset copy;
    {
        const Asset original = cube_asset();
        copy = original;
        CHECK(copy.raw() == original.raw());
    }
    NEAR(OK(copy.get_info()).mass, MASS, 1e-5);
    CHECK(!Asset(static_cast<const Asset &>(Asset())));
}

TEST(ids_compare_and_serve_as_keys) {
    World world = OK(World::create());
    const Asset asset = cube_asset();
    const BodyId a = OK(world.add_body(asset)), b = OK(world.add_body(asset));
    const std::map<BodyId, int> numbers = {{a, 1}, {b, 2}};
    CHECK(a != b && numbers.at(a) == 1 && numbers.at(b) == 2);
    OK(world.remove(a));
    STALE(world.remove(a));
}

int main() {}
