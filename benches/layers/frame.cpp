#include "frame.h"

bool frame_in_cpp(sinew::World &world, const Frame &frame, double elapsed) {
    for (uint32_t index = 0; index < frame.pushed_count; index++)
        if (!world.apply_force(frame.bodies[index], frame.force)) return false;
    if (!world.advance(elapsed)) return false;
    for (uint32_t index = 0; index < frame.body_count; index++) {
        const sinew::ByteBuffer vertices(frame.vertices + index * frame.vertex_count,
                                         frame.vertex_count * sizeof(Vertex));
        sinew::Bounds bounds;
        if (!world.write_skin(frame.bodies[index], frame.layout, vertices, &bounds)) return false;
    }
    return true;
}
