#include <stddef.h>

#include "frame.h"

int frame_in_c(SinewWorld *world, const Frame *frame, double elapsed) {
    for (uint32_t index = 0; index < frame->pushed_count; index++)
        if (sinew_body_apply_force(world, frame->bodies[index], frame->force) != SINEW_OK) return 0;
    if (sinew_world_advance(world, elapsed, NULL) != SINEW_OK) return 0;
    for (uint32_t index = 0; index < frame->body_count; index++) {
        Vertex *vertices = frame->vertices + index * frame->vertex_count;
        const uint64_t size = frame->vertex_count * sizeof *vertices;
        SinewBounds bounds;
        if (sinew_body_write_skin(world, frame->bodies[index], &frame->layout, vertices, size, &bounds) != SINEW_OK)
            return 0;
    }
    return 1;
}
