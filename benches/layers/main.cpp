// Times a frame through sinew.hpp against the same frame through sinew.h.
//
// Two worlds hold the same scene and are stepped in turn, so neither finds itself in the cache. The layers swap
// worlds after each frame. The ratio is the median over pairs of frames, which a busy machine hardly moves.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <cstring>
#include <vector>

#include "frame.h"

namespace {

constexpr int WARM_UP = 200, FRAMES = 2000;

struct Scene {
    const char *name;
    sinew::Asset asset;
    uint32_t body_count, pushed_count;
};

struct Stage {
    explicit Stage(const Scene &scene) {
        world.add_collider(sinew::shapes::plane()).or_abort();
        sinew::BodyDesc desc;
        desc.damping.mass = 5;
        for (; bodies.size() < scene.body_count; desc.pose.position.z += 2)
            bodies.push_back(world.add_body(scene.asset, desc).or_abort());
        const uint32_t vertex_count = scene.asset.get_skin()->get_info().or_abort().position_count;
        vertices.resize(bodies.size() * vertex_count);
        sinew::SkinLayout layout;
        layout.stride = sizeof(Vertex), layout.normal = offsetof(Vertex, normal);
        frame = {bodies.data(), scene.body_count, scene.pushed_count, {}, vertices.data(), vertex_count, layout};
    }

    // In microseconds.
    double time_frame(bool in_cpp) {
        const double elapsed = 1.0 / 60;
        const auto start = std::chrono::steady_clock::now();
        const bool done = in_cpp ? frame_in_cpp(world, frame, elapsed) : frame_in_c(world.raw(), &frame, elapsed);
        const auto end = std::chrono::steady_clock::now();
        if (!done) std::fprintf(stderr, "%s\n", sinew_last_error()), std::exit(1);
        return std::chrono::duration<double, std::micro>(end - start).count();
    }

    sinew::World world = sinew::World::create().or_abort();
    std::vector<sinew::BodyId> bodies;
    std::vector<Vertex> vertices;
    Frame frame;
};

double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

void measure(const Scene &scene) {
    Stage stages[] = {Stage(scene), Stage(scene)};
    const double mass = scene.asset.get_info().or_abort().mass;
    std::vector<double> c, cpp, ratios;
    for (int frame = 0; frame < WARM_UP + FRAMES; frame++) {
        double times[2];
        for (int turn = 0; turn < 2; turn++) {
            const int layer = (turn + frame) % 2;
            Stage &stage = stages[turn];
            stage.frame.force = {3 * mass * std::sin(0.2 * frame), 0, 0};
            times[layer] = stage.time_frame(layer == 1);
        }
        if (frame >= WARM_UP) c.push_back(times[0]), cpp.push_back(times[1]);
    }
    for (int frame = 0; frame < FRAMES; frame += 2)
        ratios.push_back((cpp[frame] + cpp[frame + 1]) / (c[frame] + c[frame + 1]));
    const size_t vertex_count = stages[0].vertices.size();
    if (std::memcmp(stages[0].vertices.data(), stages[1].vertices.data(), vertex_count * sizeof(Vertex)) != 0)
        std::fprintf(stderr, "%s: the layers gave different vertices\n", scene.name), std::exit(1);
    std::printf("| %s | %zu | %.1f | %.1f | %.3f |\n", scene.name, vertex_count, median(c), median(cpp),
                median(ratios));
}

sinew::Asset solid(const sinew::Mesh &mesh, uint32_t voxels) {
    sinew::AssetDesc desc;
    desc.voxels = voxels;
    return sinew::Asset::create(mesh, sinew::Material::named("rubber").or_abort(), desc).or_abort();
}

} // namespace

int main() {
    const float corners[][3] = {{0, 0, 0}, {0.2f, 0, 0}, {0, 0.2f, 0}, {0, 0, 0.2f}};
    const uint32_t faces[] = {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3};
    const sinew::Asset pebble = solid(sinew::Mesh::create_surface(corners, faces).or_abort(), 1);
    const sinew::Asset creature = solid(sinew::Mesh::load(SAMPLE_ASSETS "/creature.glb").or_abort(), 8);

    std::puts("| Scene | Vertices | C, us | C++, us | Ratio |\n| --- | --- | --- | --- | --- |");
    measure({"The sample creature", creature, 1, 1});
    measure({"100 bodies of one cell", pebble, 100, 100});
    // The least work for each call, and so the worst case for a wrapper.
    measure({"1,000 of those, asleep", pebble, 1000, 0});
}
