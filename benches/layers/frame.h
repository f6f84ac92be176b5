// One frame of a game, written once in each layer: push the bodies, advance, and read back every vertex.
#ifndef FRAME_H
#define FRAME_H

#include <sinew.h>

typedef struct {
    float position[3], normal[3];
} Vertex;

typedef struct {
    const SinewBodyId *bodies;
    uint32_t body_count;
    // The first this many bodies get `force`, in N.
    uint32_t pushed_count;
    SinewVec3 force;
    // `vertex_count` for each body.
    Vertex *vertices;
    uint32_t vertex_count;
    SinewSkinLayout layout;
} Frame;

#ifdef __cplusplus
#include <sinew.hpp>

bool frame_in_cpp(sinew::World &world, const Frame &frame, double elapsed);

extern "C"
#endif
int frame_in_c(SinewWorld *world, const Frame *frame, double elapsed);

#endif
