// A host that keeps its own threads and its own clock. It steps at 50 Hz, draws at about 144 Hz, and reads each
// frame's vertices between the last two steps. Eight jellies slide down a slope with no friction.
//
//     host [THREADS]
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <sinew.hpp>

#include "thread_pool.hpp"

namespace {

constexpr double STEP = 1.0 / 50; // s
constexpr double SLOPE = 0.1;     // rad
constexpr int MAX_STEPS = 4;      // In one frame. After a longer stall the game slows down.

struct Vertex {
    float position[3], normal[3];
};

struct Jelly {
    sinew::BodyId body;
    std::vector<Vertex> vertices;
    sinew::Bounds bounds;
};

void print_warning(SinewLogLevel level, const char *message) {
    if (level == SINEW_LOG_WARNING) std::fprintf(stderr, "sinew: %s\n", message);
}

// From a render mesh, as a game has it. Sinew fills it with cells, and it becomes their skin.
sinew::Asset create_cube(float side) {
    const float corners[][3] = {{0, 0, 0},    {side, 0, 0},    {0, side, 0},    {side, side, 0},
                                {0, 0, side}, {side, 0, side}, {0, side, side}, {side, side, side}};
    const uint32_t indices[] = {0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4,
                                2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5};
    const sinew::Mesh mesh = sinew::Mesh::create_surface(corners, indices).or_abort();
    sinew::AssetDesc desc;
    desc.voxels = 4;
    return sinew::Asset::create(mesh, sinew::Material::named("jelly").or_abort(), desc).or_abort();
}

std::vector<Jelly> add_jellies(sinew::World &world) {
    const sinew::Asset cube = create_cube(0.1f);
    const uint32_t vertex_count = cube.get_skin()->get_info().or_abort().position_count;
    sinew::BodyDesc desc;
    desc.friction = 0, desc.damping.stiffness = 0.01; // s
    std::vector<Jelly> jellies;
    for (int lane = 0; lane < 8; lane++) {
        desc.pose.position = {0, 0.05, 0.5 * lane};
        jellies.push_back({world.add_body(cube, desc).or_abort(), std::vector<Vertex>(vertex_count), {}});
    }
    return jellies;
}

// Takes the steps that are due, and puts reads where the frame falls in the last. `owed` is time not yet stepped.
// sinew::World::advance does the same, for a host with no fixed loop of its own.
void simulate(sinew::World &world, double &owed) {
    for (owed = std::min(owed, MAX_STEPS * STEP); owed >= STEP; owed -= STEP) {
        // A game would move its colliders and apply its forces here.
        world.step().or_abort();
    }
    world.interpolate(owed / STEP).or_abort();
}

// Reads may overlap, so the same pool fills the vertex buffers.
void draw(const sinew::World &world, ThreadPool &pool, std::vector<Jelly> &jellies) {
    sinew::SkinLayout layout;
    layout.stride = sizeof(Vertex);
    layout.position = offsetof(Vertex, position), layout.normal = offsetof(Vertex, normal);
    pool.parallel_for(static_cast<uint32_t>(jellies.size()), [&](uint32_t index) {
        Jelly &jelly = jellies[index];
        world.write_skin(jelly.body, layout, jelly.vertices, &jelly.bounds).or_abort();
    });
}

} // namespace

int main(int argc, char **argv) {
    const int width = argc > 1 ? std::atoi(argv[1]) : 4;
    if (argc > 2 || width < 1 || width > SINEW_MAX_THREADS) {
        std::fprintf(stderr, "usage: host [THREADS], from 1 to %d\n", SINEW_MAX_THREADS);
        return 2;
    }

    // The pool and the hook come first, as they must outlast the world.
    ThreadPool pool(static_cast<uint32_t>(width));
    uint32_t jobs = 0;
    const auto run_jobs = [&](uint32_t count, sinew::Job job) { jobs += count, pool.parallel_for(count, job); };
    sinew::WorldDesc desc;
    desc.step = STEP, desc.gravity = {9.81 * std::sin(SLOPE), -9.81 * std::cos(SLOPE), 0};
    desc.set_jobs(run_jobs, pool.width());
    desc.set_log(print_warning);
    sinew::World world = sinew::World::create(desc).or_abort();
    world.add_collider(sinew::shapes::plane()).or_abort();
    std::vector<Jelly> jellies = add_jellies(world);

    double clock = 0, owed = 0, last_x = 0;
    for (int frame = 1; frame <= 288; frame++) {
        const double elapsed = (frame % 2 ? 0.8 : 1.2) / 144; // Uneven, as a real clock's frames are.
        clock += elapsed, owed += elapsed;
        simulate(world, owed);
        draw(world, pool, jellies);

        // Most frames take no step, and yet each shows the jellies moving at their true speed.
        const double x = (jellies[0].bounds.min.x + jellies[0].bounds.max.x) / 2;
        if (frame > 280) std::printf("at %.4f s the drawn speed is %.4f m/s\n", clock, (x - last_x) / elapsed);
        last_x = x;
    }

    const sinew::Timings timings = world.get_timings().or_abort();
    std::printf("%u jobs ran on the host's %u threads\n", jobs, pool.width());
    std::printf("the last step took %.3f ms, with %.3f ms to solve\n", 1e3 * timings.total, 1e3 * timings.solve);
    std::printf("the world holds %.0f kB\n", static_cast<double>(world.get_memory().or_abort().total) / 1e3);
    return 0;
}
