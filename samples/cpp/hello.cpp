// A rubber beam, pinned at one end, sags under its own weight.
#include <cstdio>
#include <sinew.hpp>
#include <vector>

int main() {
    sinew::BoxDesc box;
    box.size = {1.0, 0.1, 0.1}; // m
    box.cells[0] = 20, box.cells[1] = 2, box.cells[2] = 2, box.element = SINEW_ELEMENT_HEX;
    const sinew::Mesh mesh = sinew::Mesh::create_box(box).or_abort(); // Or Mesh::load, for a file.

    sinew::Material rubber;
    rubber.young = 2e7; // Pa
    const sinew::Asset asset = sinew::Asset::create(mesh, rubber).or_abort();

    sinew::World world = sinew::World::create().or_abort();
    const uint32_t wall[] = {0, 1, 2, 3, 4, 5, 6, 7, 8}; // The nodes at x = 0.
    sinew::BodyDesc desc;
    desc.set_pins(wall);
    desc.damping.mass = 10; // 1/s
    const sinew::BodyId beam = world.add_body(asset, desc).or_abort();
    for (int frame = 0; frame < 120; frame++) world.step().or_abort();

    std::vector<sinew::Vec3> positions(mesh.get_info()->position_count);
    world.get_positions(beam, positions).or_abort();
    const sinew::Vec3 tip = positions[positions.size() - 5]; // The middle of the free end.
    std::printf("The tip sags by %.4f m\n", 0.05 - tip.y);
}
