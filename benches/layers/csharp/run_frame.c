// Lets Frames.cs run the whole of a frame in C by one call.
#include <stddef.h>

#include "../frame.h"

int run_frame(SinewWorld *world, const SinewBodyId *bodies, uint32_t body_count, uint32_t pushed_count,
              const SinewVec3 *force, Vertex *vertices, uint32_t vertex_count, double elapsed) {
    Frame frame = {bodies, body_count, pushed_count, *force, vertices, vertex_count, {0}};
    sinew_skin_layout_init(&frame.layout, sizeof frame.layout);
    frame.layout.stride = sizeof(Vertex), frame.layout.normal = offsetof(Vertex, normal);
    return frame_in_c(world, &frame, elapsed);
}
