// Meshes and assets. The tests run in a folder that they may write to.
#include <string>

#include "check.hpp"

using namespace sinew;

// A tet with three unit edges along the axes.
static const Vec3 CORNERS[] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
static const uint32_t FACES[] = {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3};

TEST(a_box_has_its_cells_and_their_volume) {
    const Mesh mesh = cube_mesh();
    const MeshInfo info = OK(mesh.get_info());
    CHECK(info.position_count == NODES && info.hex_count == 8 && info.triangle_count == 6 * 4 * 2);
    NEAR(OK(mesh.get_volume()), SIDE * SIDE * SIDE, 1e-12);
    NEAR(OK(mesh.get_quality()).worst, 1, 1e-6);

    uint32_t hexes[8 * 8], triangles[3 * 48], used[NODES], uses_of_middle = 0;
    float fills[8];
    OK(mesh.get_hexes(hexes)), OK(mesh.get_triangles(triangles));
    OK(mesh.get_used_nodes(used)), OK(mesh.get_fills(fills));
    for (uint32_t node : hexes) uses_of_middle += node == MIDDLE;
    for (uint32_t node : triangles) CHECK(node < NODES && node != MIDDLE);
    CHECK(uses_of_middle == 8 && used[NODES - 1] == NODES - 1 && fills[7] == 1);
}

TEST(a_volume_comes_from_arrays) {
    const uint32_t tet[] = {0, 1, 2, 3};
    VolumeDesc desc;
    desc.nodes = Vectors<>(CORNERS), desc.tets = tet, desc.tet_count = 1;
    const Mesh mesh = OK(Mesh::create_volume(desc));
    NEAR(OK(mesh.get_volume()), 1.0 / 6, 1e-12);
    uint32_t read[4], region[] = {7};
    OK(mesh.get_tets(read)), OK(mesh.get_element_regions(region));
    CHECK(std::memcmp(read, tet, sizeof tet) == 0 && region[0] == 0);
}

TEST(a_file_in_memory_gives_its_region_and_material) {
    const std::string text = "*VERTICES\n4 3 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n*ELEMENTS\nTET\n1 4 0\n"
                             "1 1 2 3 4\n*MATERIAL gum\nENU, 600, 5e5, 0.25\n*SET core\n1\n*REGION\ncore, gum\n";
    const Mesh mesh = OK(Mesh::load_from_memory({{"tet.veg", text.data(), text.size()}}, 2));
    CHECK(std::strcmp(OK(mesh.get_region_name(0)), "core") == 0 && OK(mesh.get_region_material(0)).young == 5e5);
    const Asset asset = OK(Asset::create(mesh));
    NEAR(OK(asset.get_info()).mass, 600 * 8.0 / 6, 1e-3);
    CHECK(OK(asset.get_mesh()).get_info()->tet_count == 1 && !OK(asset.get_skin()));
    INVALID(asset.get_skin()->get_info(), "a skin that an asset lacks");
    FAILS(Mesh::load_from_memory({{"cut.veg", text.data(), 30}}), SINEW_ERROR_FORMAT, "cut.veg");
}

TEST(a_surface_keeps_its_attributes) {
    const float normals[4][3] = {{0, 0, 2}, {0, 0, 2}, {0, 0, 2}, {0, 0, 2}};
    const float tangents[4][4] = {{1, 0, 0, 1}, {1, 0, 0, 1}, {1, 0, 0, 1}, {1, 0, 0, -1}};
    const float uvs[4][2] = {{0, 0}, {1, 0}, {0, 1}, {0.5f, 0.25f}}, paint[] = {0, 0, 0, 0.75f};
    const std::vector<BoneWeights> weights(4, {{1, 0, 0, 0}, {3, 1, 0, 0}});
    SurfaceDesc desc;
    desc.normals = Vectors<3>(normals), desc.tangents = Vectors<4>(tangents), desc.uvs = Vectors<2>(uvs);
    desc.paint = Vectors<1>(paint), desc.bone_weights = weights.data();
    const Mesh mesh = OK(Mesh::create_surface(CORNERS, FACES, desc));
    NEAR(OK(mesh.get_volume()), 1.0 / 6, 1e-12);

    double read[4][4];
    OK(mesh.get_normals(read)), NEAR(read[3][2], 1, 1e-6);
    OK(mesh.get_tangents(read)), NEAR(read[3][3], -1, 0);
    OK(mesh.get_uvs(read)), NEAR(read[3][1], 0.25, 0);
    OK(mesh.get_paint(read)), NEAR(read[3][0], 0.75, 0);
    BoneWeights read_weights[4];
    OK(mesh.get_bone_weights(read_weights));
    CHECK(read_weights[3].bones[0] == 1 && read_weights[3].weights[0] == 0.75f);
    INVALID(Mesh::create_surface(CORNERS, {0, 1, 2, 3}), "three for each triangle");
}

TEST(an_animation_moves_its_bones_rigidly) {
    const Mesh mesh = OK(Mesh::load(SAMPLE_ASSETS "/creature.glb"));
    std::vector<Bone> bones(OK(mesh.get_info()).bone_count);
    OK(mesh.get_bones(bones));
    CHECK(bones.at(0).parent == SINEW_NO_PARENT && *OK(mesh.get_bone_name(0)));
    CHECK(std::strcmp(OK(mesh.get_animation_name(0)), "hop") == 0);
    const double duration = OK(mesh.get_animation_duration(0));
    std::vector<double> transforms(12 * bones.size());
    OK(mesh.sample_animation(0, duration / 2, transforms));
    CHECK(duration > 0);
    for (size_t row = 0; row < transforms.size(); row += 4)
        NEAR(std::hypot(transforms[row], transforms[row + 1], transforms[row + 2]), 1, 1e-5);
}

TEST(a_skin_follows_its_bone_on_the_cpu_and_by_weights) {
    const std::vector<BoneWeights> all_on_one(4, {{0, 0, 0, 0}, {1, 0, 0, 0}});
    const Bone bones[] = {{{0.25, 0.25, 0.25}, SINEW_NO_PARENT, 0}};
    SurfaceDesc surface;
    surface.bone_weights = all_on_one.data();
    AssetDesc desc;
    desc.set_bones(bones), desc.voxels = 2, desc.bone_radius = 2;
    const Asset asset = OK(Asset::create(OK(Mesh::create_surface(CORNERS, FACES, surface)), Material(), desc));
    World world = weightless_world();
    const BodyId body = OK(world.add_body(asset));
    const float lifted[1][4][4] = {{{1, 0, 0, 0}, {0, 1, 0, 0.5f}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
    OK(world.set_bones(body, lifted));
    take_steps(world, 120);

    float vertices[4][3];
    Bounds bounds;
    OK(world.write_skin(body, {}, vertices, &bounds));
    NEAR(vertices[2][1], 1.5, 1e-3), NEAR(bounds.min.y, 0.5, 1e-3);

    SkinWeights weights[4];
    std::vector<float> transforms(12 * OK(world.get_info(body)).node_count);
    OK(asset.get_skin_weights(weights)), OK(world.get_skin_transforms(body, {0, 1, 0}, transforms));
    float height = 0; // Of the vertex that rests at the origin.
    for (int k = 0; k < 8; k++) height += weights[0].weights[k] * transforms[12 * weights[0].nodes[k] + 7];
    NEAR(height, -0.5, 1e-3);

    OK(world.release_bones(body)), OK(world.set_gravity({0, -GRAVITY, 0}));
    take_steps(world, 60);
    NEAR(OK(world.get_info(body)).velocity.y, -GRAVITY, GRAVITY * DEFAULT_STEP);
}

TEST(a_variant_has_the_mass_of_its_material) {
    CHECK(std::strcmp(material_name(0), "jelly") == 0 && !material_name(1000));
    INVALID(Material::named("cheese"), "cheese");
    const Material steel = OK(Material::named("steel"));
    const Asset asset = cube_asset(), variant = OK(asset.create_variant({steel}));
    NEAR(OK(variant.get_material(0)).young, 2e11, 2e10);

    World world = OK(World::create());
    const BodyId body = OK(world.add_body(asset));
    OK(world.reconfigure(body, variant, {}));
    NEAR(OK(world.get_info(body)).mass, steel.density * SIDE * SIDE * SIDE, 1e-3);
}

TEST(a_cooked_asset_loads_from_memory_and_from_a_file) {
    const Asset asset = cube_asset();
    const uint64_t bare = OK(asset.cook());
    OK(asset.prepare({}));
    std::vector<char> cooked(static_cast<size_t>(OK(asset.cook())));
    CHECK(OK(asset.cook(cooked)) == cooked.size() && cooked.size() > bare);
    NEAR(OK(Asset::load_from_memory(cooked)).get_info()->mass, MASS, 1e-5);
    FAILS(Asset::load_from_memory({cooked.data(), cooked.size() / 2}), SINEW_ERROR_FORMAT, "");

    std::vector<Material> light(1);
    light[0].density = 500;
    OK(asset.save("cube.sinew"));
    NEAR(OK(Asset::load("cube.sinew", light)).get_info()->mass, MASS / 2, 1e-5);
}

TEST(a_pin_file_counts_from_one) {
    std::FILE *file = std::fopen("pins.bou", "w");
    CHECK(file && std::fputs("3, 1, 8,\n", file) >= 0 && std::fclose(file) == 0);
    std::vector<uint32_t> pins(OK(read_pins("pins.bou")));
    OK(read_pins("pins.bou", pins));
    CHECK(pins == std::vector<uint32_t>{2, 0, 7});
}
