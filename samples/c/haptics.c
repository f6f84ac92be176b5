// A probe presses on a reduced beam. One thread owns the world, steps it at 1 kHz and gives the force to the device.
// Another draws at 60 Hz from the latest modal state. It needs POSIX threads.
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <pthread.h>
#include <string.h>
#include <time.h>

#include "support.h"

// The beam is 200 x 10 x 20 mm, and held at x = 0. The probe comes down on it at x = 180 mm, and ends 5 mm deep.
enum { MODES = 12, STEPS = 2000, LONG = 40, ACROSS = 4, WALL = (ACROSS + 1) * (ACROSS + 1), NODES = (LONG + 1) * WALL };
#define STEP 0.001
#define TOP 0.01
#define RADIUS 0.01

typedef struct {
    SinewPose pose;
    float coordinates[MODES];
    int is_last;
} State;

// All that the two threads share.
static State latest = {.pose.rotation.w = 1};
static pthread_mutex_t latest_lock = PTHREAD_MUTEX_INITIALIZER;

// What a renderer would upload once. The skin's vertices are the beam's nodes.
static float rest[NODES][3], basis[NODES][MODES + 1][3][4];

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

static void sleep_for(double seconds) {
    if (seconds > 0) nanosleep(&(struct timespec){0, (long)(1e9 * seconds)}, NULL);
}

static SinewMesh *create_skin(const SinewMesh *cells) {
    SinewMeshInfo info;
    check(sinew_mesh_get_info(cells, &info, sizeof info));
    uint32_t *triangles = allocate(info.triangle_count, sizeof(uint32_t[3]));
    check(sinew_mesh_get_triangles(cells, triangles, info.triangle_count));
    check(sinew_mesh_get_positions(cells, (SinewVectorBuffer){rest, NODES, SINEW_SCALAR_F32, 0}));
    SinewSurfaceDesc desc;
    sinew_surface_desc_init(&desc, sizeof desc);
    desc.triangles = triangles, desc.triangle_count = info.triangle_count;
    desc.positions = (SinewVectors){rest, NODES, SINEW_SCALAR_F32, 0};
    SinewMesh *skin;
    check(sinew_mesh_create_surface(&desc, &skin));
    free(triangles);
    return skin;
}

static SinewAsset *create_beam(void) {
    SinewBoxDesc box;
    sinew_box_desc_init(&box, sizeof box);
    box.size = (SinewVec3){0.2, TOP, 0.02}, box.element = SINEW_ELEMENT_HEX;
    box.cells[0] = LONG, box.cells[1] = box.cells[2] = ACROSS;
    SinewMesh *cells;
    check(sinew_mesh_create_box(&box, &cells));
    SinewMesh *skin = create_skin(cells);

    SinewMaterial plastic;
    sinew_material_init(&plastic, sizeof plastic);
    plastic.model = SINEW_MODEL_STVK, plastic.young = 2e8, plastic.poisson = 0;
    SinewAssetDesc desc;
    sinew_asset_desc_init(&desc, sizeof desc);
    desc.materials = &plastic, desc.material_count = 1, desc.skin = skin;
    SinewAsset *whole, *beam;
    check(sinew_asset_create(cells, &desc, &whole));

    uint32_t wall[WALL];
    for (uint32_t node = 0; node < WALL; node++) wall[node] = node;
    SinewReductionDesc reduction;
    sinew_reduction_desc_init(&reduction, sizeof reduction);
    reduction.modes = MODES, reduction.pins = wall, reduction.pin_count = WALL;
    check(sinew_asset_create_reduced(whole, &reduction, &beam));
    sinew_asset_release(whole), sinew_mesh_destroy(skin), sinew_mesh_destroy(cells);
    return beam;
}

// Stands in for the device's position. The hand moves for 1 s, and then holds still.
static SinewPose read_device(double time) {
    const double depth = 0.007 * fmin(time, 1) - 0.002;
    return (SinewPose){{0.18, TOP + RADIUS - depth, 0.01}, {0, 0, 0, 1}};
}

static SinewColliderId add_probe(SinewWorld *world) {
    SinewShapeDesc ball;
    sinew_shape_desc_init(&ball, sizeof ball);
    ball.kind = SINEW_SHAPE_SPHERE, ball.radius = RADIUS;
    SinewColliderDesc desc;
    sinew_collider_desc_init(&desc, sizeof desc);
    desc.pose = read_device(0), desc.friction = 0;
    SinewColliderId probe;
    check(sinew_collider_add(world, &ball, &desc, &probe));
    return probe;
}

// The fast thread does not wait for the slow one. If the lock is taken, the next step's state will do.
static void hand_over(const SinewWorld *world, SinewBodyId beam, int is_last) {
    State state = {.is_last = is_last};
    check(sinew_body_get_modal_state(world, beam, &state.pose, state.coordinates, MODES));
    if (is_last ? pthread_mutex_lock(&latest_lock) : pthread_mutex_trylock(&latest_lock)) return;
    latest = state;
    pthread_mutex_unlock(&latest_lock);
}

typedef struct {
    const SinewAsset *asset;
    int is_paced;
} Task;

static void *feel(void *context) {
    const Task *task = context;
    SinewWorldDesc world_desc;
    sinew_world_desc_init(&world_desc, sizeof world_desc);
    world_desc.step = STEP, world_desc.gravity.y = 0, world_desc.sleep = 0;
    SinewWorld *world;
    check(sinew_world_create(&world_desc, &world));
    SinewBodyDesc body_desc;
    sinew_body_desc_init(&body_desc, sizeof body_desc);
    body_desc.damping.stiffness = 0.002;
    SinewBodyId beam;
    check(sinew_body_add(world, task->asset, &body_desc, &beam));
    const SinewColliderId probe = add_probe(world);

    const double start = now();
    double worst = 0, force = 0;
    for (int step = 1; step <= STEPS; step++) {
        const double before = now();
        SinewBodyInfo info;
        check(sinew_collider_move(world, probe, read_device(step * STEP)));
        check(sinew_world_step(world));
        check(sinew_body_get_info(world, beam, &info, sizeof info));
        force = -info.contact_force.y; // The probe is all that touches the beam. This goes to the device.
        hand_over(world, beam, step == STEPS);
        worst = fmax(worst, now() - before);
        if (task->is_paced) sleep_for(start + step * STEP - now());
    }
    printf("rate: %.0f Hz\nworst step: %.0f us\nsteady force: %.4f N\n", STEPS / (now() - start), 1e6 * worst, force);
    sinew_world_destroy(world);
    return NULL;
}

// The positions of bindings/shaders, on the CPU. Returns the height of the lowest vertex.
static double draw(const State *state) {
    const SinewQuat turn = state->pose.rotation;
    const double up[3] = {2 * (turn.x * turn.y + turn.z * turn.w), 1 - 2 * (turn.x * turn.x + turn.z * turn.z),
                          2 * (turn.y * turn.z - turn.x * turn.w)}; // The world's y, in the mesh's axes.
    double lowest = INFINITY;
    for (int vertex = 0; vertex < NODES; vertex++) {
        double height = state->pose.position.y;
        for (int axis = 0; axis < 3; axis++) {
            double at = rest[vertex][axis] + basis[vertex][0][0][axis];
            for (int mode = 0; mode < MODES; mode++) at += state->coordinates[mode] * basis[vertex][mode + 1][0][axis];
            height += up[axis] * at;
        }
        lowest = fmin(lowest, height);
    }
    return lowest;
}

int main(int argc, char **argv) {
    if (argc > 2 || (argc == 2 && strcmp(argv[1], "--unpaced"))) fail("usage: haptics [--unpaced]");
    SinewAsset *asset = create_beam();
    check(sinew_asset_get_skin_basis(asset, (float *)basis, NODES * (MODES + 1) * 3));
    Task task = {asset, argc == 1};
    pthread_t thread;
    if (pthread_create(&thread, NULL, feel, &task)) fail("cannot start a thread");

    State state = {.is_last = 0};
    double lowest = 0;
    int frames = 0;
    for (; !state.is_last; frames++) {
        sleep_for(1.0 / 60);
        pthread_mutex_lock(&latest_lock);
        state = latest;
        pthread_mutex_unlock(&latest_lock);
        lowest = draw(&state);
    }
    pthread_join(thread, NULL);
    printf("frames drawn: %d\nin the last, the tip is down by %.3f mm\n", frames, -1e3 * lowest);
    sinew_asset_release(asset);
}
