// A thousand plants of one reduced asset bend in a gusting wind. Those far from the camera use fewer modes.
#include <math.h>
#include <time.h>

#include "support.h"

enum { COLUMNS = 40, ROWS = 25, PLANTS = COLUMNS * ROWS, MODES = 12 };
#define STEP (1.0 / 60)
#define SPACING 0.6 // m

static SinewMeshInfo counts_of(const SinewMesh *mesh) {
    SinewMeshInfo info;
    check(sinew_mesh_get_info(mesh, &info, sizeof info));
    return info;
}

static SinewAsset *create_whole_plant(const char *path) {
    SinewMesh *mesh;
    check(sinew_mesh_load(path, 1, &mesh));
    SinewMaterial wood;
    sinew_material_init(&wood, sizeof wood);
    wood.model = SINEW_MODEL_STVK, wood.young = 5e7, wood.density = 700;
    SinewAssetDesc desc;
    sinew_asset_desc_init(&desc, sizeof desc);
    desc.materials = &wood, desc.material_count = 1, desc.voxels = 40;
    SinewAsset *whole;
    check(sinew_asset_create(mesh, &desc, &whole));
    sinew_mesh_destroy(mesh);
    return whole;
}

// This is the slow part, which a game does in its build and cooks. The base is the nodes in the lowest 3 cm.
static SinewAsset *reduce(const SinewAsset *whole) {
    const SinewMesh *cells;
    check(sinew_asset_get_mesh(whole, &cells));
    const uint32_t count = counts_of(cells).position_count;
    SinewVec3 *nodes = allocate(count, sizeof *nodes);
    uint32_t *roots = allocate(count, sizeof *roots);
    check(sinew_mesh_get_positions(cells, (SinewVectorBuffer){nodes, count, SINEW_SCALAR_F64, 0}));

    SinewReductionDesc desc;
    sinew_reduction_desc_init(&desc, sizeof desc);
    desc.modes = MODES, desc.pins = roots;
    for (uint32_t node = 0; node < count; node++)
        if (nodes[node].y <= 0.03) roots[desc.pin_count++] = node;
    SinewAsset *plant;
    check(sinew_asset_create_reduced(whole, &desc, &plant));
    free(roots), free(nodes);
    return plant;
}

// Each plant is turned by the golden angle from the last, and stands a little off the grid.
static SinewPose place_of(int plant) {
    const double angle = 2.39996 * plant, column = plant % COLUMNS - 0.5 * COLUMNS, row = plant / COLUMNS;
    return (SinewPose){{SPACING * (column + 0.3 * cos(7 * angle)), 0, -SPACING * (row + 0.3 * sin(5 * angle))},
                       {0, sin(angle / 2), 0, cos(angle / 2)}};
}

static void add_plants(SinewWorld *world, const SinewAsset *asset, SinewBodyId *plants) {
    SinewBodyDesc desc;
    sinew_body_desc_init(&desc, sizeof desc);
    desc.damping = (SinewDamping){0.5, 0.002};
    desc.filter.mask = 0; // They meet nothing.
    for (int plant = 0; plant < PLANTS; plant++) {
        desc.pose = place_of(plant);
        check(sinew_body_add(world, asset, &desc, &plants[plant]));
    }
}

// Nothing jumps when a count changes, and the call is cheap enough for every frame.
static void choose_detail(SinewWorld *world, const SinewBodyId *plants, SinewVec3 camera) {
    for (int plant = 0; plant < PLANTS; plant++) {
        const SinewVec3 at = place_of(plant).position;
        const double distance = hypot(at.x - camera.x, at.z - camera.z);
        check(sinew_body_set_modes(world, plants[plant], distance < 5 ? MODES : distance < 10 ? 6 : 3));
    }
}

// Returns the seconds that its steps took. A game would draw from sinew_body_get_modal_state: see bindings/shaders.
static double blow(SinewWorld *world, const SinewBodyId *plants, int steps) {
    clock_t ticks = 0;
    for (int step = 0; step < steps; step++) {
        const double time = step * STEP, gust = 1 + 0.3 * sin(0.8 * time) + 0.1 * sin(3.7 * time);
        check(sinew_world_set_wind(world, (SinewVec3){11 * gust, 0, 3 * gust}, 1.2));
        choose_detail(world, plants, (SinewVec3){time - 2, 1.7, 2}); // It walks along the front row.
        const clock_t start = clock();
        check(sinew_world_step(world));
        ticks += clock() - start;
    }
    return (double)ticks / CLOCKS_PER_SEC;
}

static void print_levels(const SinewWorld *world, const SinewBodyId *plants) {
    int counts[MODES + 1] = {0};
    double leans[MODES + 1] = {0};
    for (int plant = 0; plant < PLANTS; plant++) {
        SinewBodyInfo info;
        check(sinew_body_get_info(world, plants[plant], &info, sizeof info));
        counts[info.modes]++, leans[info.modes] += info.centre_of_mass.x - info.pose.position.x;
    }
    for (int modes = MODES; modes > 0; modes--)
        if (counts[modes])
            printf("with %d modes: %d plants, whose centres lean by %.3f m\n", modes, counts[modes],
                   leans[modes] / counts[modes]);
}

static void write_obj(const char *path, const SinewWorld *world, const SinewAsset *asset, const SinewBodyId *plants) {
    const SinewMesh *skin;
    check(sinew_asset_get_skin(asset, &skin));
    const SinewMeshInfo info = counts_of(skin);
    float(*vertices)[3] = allocate(info.position_count, sizeof *vertices);
    uint32_t(*triangles)[3] = allocate(info.triangle_count, sizeof *triangles);
    check(sinew_mesh_get_triangles(skin, triangles[0], info.triangle_count));
    SinewSkinLayout layout;
    sinew_skin_layout_init(&layout, sizeof layout);
    const size_t size = info.position_count * sizeof *vertices;
    FILE *file = fopen(path, "w");
    if (!file) perror(path), exit(1);
    for (unsigned plant = 0, first = 1; plant < PLANTS; plant++, first += info.position_count) {
        check(sinew_body_write_skin(world, plants[plant], &layout, vertices, size, NULL));
        for (float(*at)[3] = vertices; at < vertices + info.position_count; at++)
            fprintf(file, "v %.4f %.4f %.4f\n", (*at)[0], (*at)[1], (*at)[2]);
        for (uint32_t(*at)[3] = triangles; at < triangles + info.triangle_count; at++)
            fprintf(file, "f %u %u %u\n", first + (*at)[0], first + (*at)[1], first + (*at)[2]);
    }
    if (fclose(file)) perror(path), exit(1);
    free(triangles), free(vertices);
}

int main(int argc, char **argv) {
    const int steps = argc > 2 ? atoi(argv[2]) : 600;
    if (argc < 2 || argc > 4 || steps < 1) fail("usage: forest samples/assets/plant.obj [STEPS [LAST_FRAME.obj]]");
    SinewAsset *whole = create_whole_plant(argv[1]), *asset = reduce(whole);
    sinew_asset_release(whole);

    SinewWorldDesc desc;
    sinew_world_desc_init(&desc, sizeof desc);
    desc.step = STEP; // It has one thread. With more, they share the plants.
    SinewWorld *world;
    check(sinew_world_create(&desc, &world));
    static SinewBodyId plants[PLANTS];
    add_plants(world, asset, plants);
    const double seconds = blow(world, plants, steps);

    SinewMemory memory;
    check(sinew_world_get_memory(world, &memory, sizeof memory));
    print_levels(world, plants);
    printf("time per plant and step: %.2f us\n", 1e6 * seconds / steps / PLANTS);
    printf("memory per plant: %.1f kB\n", 1e-3 * (memory.total - memory.assets) / PLANTS);
    printf("memory of the asset that they share: %.0f kB\n", 1e-3 * memory.assets);
    if (argc == 4) write_obj(argv[3], world, asset, plants);
    sinew_world_destroy(world), sinew_asset_release(asset);
}
