// Reduced models, against the theory of a slender beam.
#include "brick.h"
#include "contact.h"

// The beam: 1 x 0.04 x 0.08 m in 40 x 2 x 2 hexes. Its first nodes are those at x = 0.
enum { WALL = 9, BEAM_NODES = 41 * WALL, HALFWAY = 20 * WALL + 4, TIP = 40 * WALL + 4, MODES = 8 };
static const uint32_t WALL_NODES[WALL] = {8, 7, 6, 5, 4, 3, 2, 1, 0};
#define PI 3.14159265358979
#define BEAM_YOUNG 1e9
#define LINE_DENSITY (1000 * 0.04 * 0.08)
#define RIGIDITY (BEAM_YOUNG * 0.08 * 0.04 * 0.04 * 0.04 / 12)
#define SAG (LINE_DENSITY * GRAVITY / (8 * RIGIDITY))

static SinewAsset *whole_beam(SinewModel model) {
    SinewBoxDesc box = cube_box();
    box.size = vec3(1, 0.04, 0.08), box.cells[0] = 40;
    SinewMesh *mesh;
    OK(sinew_mesh_create_box(&box, &mesh));
    SinewMaterial material = default_material();
    material.model = model, material.young = BEAM_YOUNG, material.poisson = 0;
    return asset_from(mesh, made_of(&material, 1));
}

static SinewReductionDesc clamped(void) {
    SinewReductionDesc desc = default_reduction();
    desc.modes = MODES, desc.pins = WALL_NODES, desc.pin_count = WALL;
    return desc;
}

static SinewAsset *reduced_beam(SinewReductionDesc desc) {
    return reduced_from(whole_beam(SINEW_MODEL_STVK), desc);
}

static SinewReductionInfo reduction_of(const SinewAsset *asset) {
    SinewReductionInfo info;
    OK(sinew_asset_get_reduction(asset, &info, sizeof info));
    return info;
}

// Near critical damping for the first mode.
static SinewBodyDesc calm(void) {
    SinewBodyDesc desc = default_body();
    desc.damping.stiffness = 0.04, desc.sleep = 0;
    return desc;
}

static SinewVec3 tip_of(Scene scene) {
    SinewVec3 positions[BEAM_NODES];
    OK(sinew_body_get_positions(scene.world, scene.body, buffer(positions, BEAM_NODES)));
    return positions[TIP];
}

static double settled_sag(Scene scene) {
    take_steps(scene, 90);
    return 0.02 - tip_of(scene).y;
}

// In rad/s, for a root of the beam's frequency equation.
static double pulsatance(double root) {
    return root * root * sqrt(RIGIDITY / LINE_DENSITY);
}

static void cantilever_has_the_modes_of_euler_and_bernoulli(void) {
    const SinewReductionDesc defaults = default_reduction();
    CHECK(defaults.modes == 15 && defaults.method == SINEW_REDUCTION_AUTO && defaults.cubature_error == 0.03);
    SinewAsset *asset = reduced_beam(clamped());
    const SinewReductionInfo info = reduction_of(asset);
    CHECK(info.struct_size == sizeof info && info.modes == MODES && info.method == SINEW_REDUCTION_POLYNOMIAL);
    CHECK(info.pin_count == WALL && info.frequency_count == 6 && !info.cubature_points && !info.cubature_error);

    uint32_t pins[WALL + 1] = {[WALL] = CANARY};
    OK(sinew_asset_get_base_pins(asset, pins, WALL + 1));
    for (uint32_t pin = 0; pin < WALL; pin++) CHECK(pins[pin] == pin);
    CHECK(pins[WALL] == CANARY);

    // It is twice as wide as it is high, and so swings sideways twice as fast.
    double hertz[6];
    OK(sinew_asset_get_frequencies(asset, hertz, 6));
    NEAR(2 * PI * hertz[0] / pulsatance(1.87510), 1, 0.01);
    NEAR(2 * PI * hertz[1] / pulsatance(1.87510), 2, 0.02);
    NEAR(2 * PI * hertz[2] / pulsatance(4.69409), 1, 0.02);

    SinewVec3 shape[BEAM_NODES];
    OK(sinew_asset_get_mode_shape(asset, 0, buffer(shape, BEAM_NODES)));
    NEAR_VECTOR(shape[0], 0, 0, 0, 0);
    NEAR_VECTOR(shape[TIP], 0, copysign(2, shape[TIP].y), 0, 0.01);
    NEAR(shape[HALFWAY].y / shape[TIP].y, 0.3395, 0.003);
    sinew_asset_release(asset);
}

static void free_beam_rings_and_falls(void) {
    SinewReductionDesc desc = clamped();
    desc.pin_count = 0;
    Scene scene = scene_of(reduced_beam(desc), default_world(), default_body());
    double hertz[6];
    OK(sinew_asset_get_frequencies(scene.asset, hertz, 6));
    NEAR(2 * PI * hertz[0] / pulsatance(4.73004), 1, 0.02);
    OK(sinew_asset_get_base_pins(scene.asset, NULL, 0));
    take_steps(scene, 60);
    NEAR_VECTOR(info_of(scene).velocity, 0, -GRAVITY, 0, 1e-3);
    INVALID(sinew_body_move_base(scene.world, scene.body, at(0, 0, 0)), "has no base");
    end_scene(scene);
}

static void both_methods_sag_as_a_cantilever(void) {
    Scene exact = scene_of(reduced_beam(clamped()), default_world(), calm());
    NEAR(settled_sag(exact), SAG, 0.01 * SAG);

    // An even load moves the first mode by the mean of its shape, 0.783, times g over its pulsatance squared.
    SinewPose pose;
    float coordinates[MODES + 1] = {[MODES] = CANARY};
    OK(sinew_body_get_modal_state(exact.world, exact.body, &pose, coordinates, MODES + 1));
    NEAR(fabs(coordinates[0]) * pow(pulsatance(1.87510), 2) / GRAVITY, 0.783, 0.01);
    NEAR_VECTOR(pose.position, 0, 0, 0, 1e-9);
    CHECK(coordinates[MODES] == CANARY);
    end_scene(exact);

    Scene sampled = scene_of(reduced_from(whole_beam(SINEW_MODEL_COROTATED), clamped()), default_world(), calm());
    const SinewReductionInfo info = reduction_of(sampled.asset);
    CHECK(info.method == SINEW_REDUCTION_CUBATURE && info.cubature_points > 0 && info.cubature_points <= 24 * MODES);
    NEAR(settled_sag(sampled), SAG, 0.02 * SAG);
    end_scene(sampled);

    SinewReductionDesc desc = clamped();
    desc.cubature_error = 0.003;
    SinewAsset *finer = reduced_from(whole_beam(SINEW_MODEL_COROTATED), desc);
    const SinewReductionInfo fine = reduction_of(finer);
    CHECK(fine.cubature_points > info.cubature_points);
    CHECK(fine.cubature_error > 0 && fine.cubature_error < info.cubature_error / 2);
    sinew_asset_release(finer);
}

static void base_that_accelerates_is_as_gravity(void) {
    Scene scene = scene_of(reduced_beam(clamped()), weightless(), calm());
    double height = 0;
    for (int step = 1; step <= 60; step++) {
        height = 0.5 * GRAVITY * pow(step * STEP, 2);
        OK(sinew_body_move_base(scene.world, scene.body, at(0, height, 0)));
        take_steps(scene, 1);
    }
    NEAR(height + 0.02 - tip_of(scene).y, SAG, 0.01 * SAG);
    NEAR_VECTOR(info_of(scene).pose.position, 0, height, 0, 1e-6);
    end_scene(scene);
}

// The first mode bends the beam along y, so that alone it cannot sag along z.
static void levels_of_detail_limit_the_motion(void) {
    SinewWorldDesc world = weightless();
    world.gravity.z = -GRAVITY;
    SinewBodyDesc body = calm();
    CHECK(body.modes == SINEW_MAX_MODES);
    body.modes = 1;
    Scene scene = scene_of(reduced_beam(clamped()), world, body);
    const struct { uint32_t asked, used; double sag; } levels[] = {
        {SINEW_MAX_MODES, MODES, SAG / 4}, {0, 0, SAG / 4}, {1, 1, 0}};
    CHECK(info_of(scene).modes == 1);
    for (int level = 0; level < 3; level++) {
        const double before = tip_of(scene).z;
        OK(sinew_body_set_modes(scene.world, scene.body, levels[level].asked));
        NEAR(tip_of(scene).z, before, 0.01 * SAG / 4);
        take_steps(scene, 90);
        CHECK(info_of(scene).modes == levels[level].used);
        NEAR(0.04 - tip_of(scene).z, levels[level].sag, 0.02 * SAG / 4);
    }
    end_scene(scene);
}

// The two slowest vibrations are both bends, so a stretch can come only from what the host gives.
static void poses_and_sketches_let_it_stretch_by_hookes_law(void) {
    SinewAsset *whole = whole_beam(SINEW_MODEL_STVK);
    SinewVec3 stretched[BEAM_NODES];
    OK(sinew_mesh_get_positions(mesh_of(whole), buffer(stretched, BEAM_NODES)));
    sinew_asset_release(whole);
    for (int node = 0; node < BEAM_NODES; node++) stretched[node].x *= 1.01;
    const SinewSketch pull = {{1000, 0, 0}, TIP, 0};
    SinewReductionDesc descs[2] = {clamped(), clamped()};
    descs[0].poses = vectors(stretched, BEAM_NODES);
    descs[1].sketches = &pull, descs[1].sketch_count = 1;

    SinewWorldDesc world = weightless();
    world.gravity.x = 1000;
    const double stretch = 1000 * world.gravity.x / (2 * BEAM_YOUNG);
    for (int index = 0; index < 2; index++) {
        descs[index].modes = 2;
        Scene scene = scene_of(reduced_beam(descs[index]), world, calm());
        take_steps(scene, 60);
        NEAR(tip_of(scene).x - 1, stretch, 0.03 * stretch);
        end_scene(scene);
    }
}

static double from_half(uint16_t bits) {
    const int exponent = bits >> 10 & 31, fraction = bits & 1023;
    return (bits >> 15 ? -1 : 1) * (exponent ? ldexp(1024 + fraction, exponent - 25) : ldexp(fraction, -24));
}

static void skin_basis_sums_to_the_skin(void) {
    enum { TEXELS = CORNERS * 3 * (MODES + 1) };
    SinewWorldDesc world = weightless();
    world.gravity.z = 30;
    Scene scene = scene_of(reduced_brick(SINEW_REDUCTION_AUTO, 1), world, damped_at(1, 2, 3));
    take_steps(scene, 10);

    float basis[CORNERS][MODES + 1][3][4], coordinates[MODES];
    uint16_t halves[TEXELS * 4];
    float *const floats = (float *)basis;
    memset(basis, CANARY, sizeof basis), memset(halves, CANARY, sizeof halves);
    INVALID(sinew_asset_get_skin_basis(scene.asset, floats, TEXELS - 1), "texels");
    INVALID(sinew_asset_get_skin_basis_f16(scene.asset, halves, TEXELS - 1), "texels");
    CHECK(all_bytes_are(CANARY, basis, sizeof basis) && all_bytes_are(CANARY, halves, sizeof halves));
    INVALID(sinew_asset_get_skin_basis(scene.asset, NULL, TEXELS), "texels");
    INVALID(sinew_asset_get_skin_basis_f16(scene.asset, NULL, TEXELS), "texels");
    OK(sinew_asset_get_skin_basis(scene.asset, floats, TEXELS));
    OK(sinew_asset_get_skin_basis_f16(scene.asset, halves, TEXELS));
    for (int index = 0; index < TEXELS * 4; index++)
        NEAR(from_half(halves[index]), floats[index], fmax(ldexp(fabs(floats[index]), -11), ldexp(1, -25)));

    SinewPose pose;
    Vertex vertices[CORNERS];
    OK(sinew_body_get_modal_state(scene.world, scene.body, &pose, coordinates, MODES));
    NEAR_VECTOR(pose.position, 1, 2, 3, 1e-9);
    write_vertices(scene, vertex_layout(), vertices);
    CHECK(vertices[2].position[2] > 3 + 0.02);
    for (int corner = 0; corner < CORNERS; corner++) {
        NEAR(distance(basis[corner][0][0], 0, 0, 0), 0, 0);
        NEAR(distance(basis[corner][0][1], -0.8, 0.6, 0), 0, 1e-6);
        NEAR(distance(basis[corner][0][2], 0, 0, 1), 0, 1e-6);
        for (int axis = 0; axis < 3; axis++) {
            double sum = BRICK[corner].position[axis] + 1 + axis;
            for (int mode = 0; mode < MODES; mode++) sum += coordinates[mode] * basis[corner][mode + 1][0][axis];
            NEAR(vertices[corner].position[axis], sum, 1e-6);
        }
    }
    end_scene(scene);
}

typedef struct {
    double share;
    int calls, cancel_at;
} Watcher;

static uint32_t watch(void *context, double share) {
    Watcher *watcher = context;
    CHECK(share >= watcher->share && share <= 1);
    watcher->share = share;
    return ++watcher->calls != watcher->cancel_at;
}

static void progress_grows_to_one_and_can_cancel(void) {
    SinewAsset *whole = whole_beam(SINEW_MODEL_STVK), *reduced;
    Watcher watcher = {0, 0, 0};
    SinewReductionDesc desc = clamped();
    desc.progress = watch, desc.progress_context = &watcher;
    OK(sinew_asset_create_reduced(whole, &desc, &reduced));
    CHECK(watcher.share == 1 && watcher.calls > 2);
    sinew_asset_release(reduced);

    const int moments[] = {1, watcher.calls / 2, watcher.calls};
    for (int moment = 0; moment < 3; moment++) {
        watcher = (Watcher){0, 0, moments[moment]};
        reduced = NULL;
        FAILS(sinew_asset_create_reduced(whole, &desc, &reduced), SINEW_ERROR_CANCELLED, "cancel");
        CHECK(reduced == NULL && watcher.calls == moments[moment]);
    }
    sinew_asset_release(whole);
}

#define REFUSED(change, KIND, words)                                                                           \
    SPOILT(SinewReductionDesc, clamped, change, KIND(sinew_asset_create_reduced(whole, &desc, &reduced), words))
#define SKETCHED(x, node, reserved) sketch_count = 1; desc.sketches = (&(SinewSketch){{x, 0, 0}, node, reserved})

static void bad_descriptors_are_refused(void) {
    SinewAsset *whole = whole_beam(SINEW_MODEL_COROTATED), *reduced;
    SinewReductionDesc good = clamped();
    INVALID(sinew_reduction_desc_init(NULL, sizeof good), "desc");
    INVALID(sinew_asset_create_reduced(NULL, &good, &reduced), "asset");
    INVALID(sinew_asset_create_reduced(whole, NULL, &reduced), "desc");
    INVALID(sinew_asset_create_reduced(whole, &good, NULL), "reduced");
    REFUSED(struct_size = 0, INVALID, "struct_size");
    REFUSED(reserved = 1, INVALID, "reserved");
    REFUSED(modes = 0, INVALID, "modes");
    REFUSED(modes = SINEW_MAX_MODES + 1, PAST_LIMIT, "modes");
    REFUSED(linear_modes = MODES + 1, INVALID, "linear_modes");
    REFUSED(method = 3, INVALID, "method");
    REFUSED(method = SINEW_REDUCTION_POLYNOMIAL, INVALID, "stvk");
    REFUSED(cubature_error = 0, INVALID, "cubature_error");
    REFUSED(cubature_error = NAN, INVALID, "cubature_error");
    REFUSED(threads = UINT32_MAX, PAST_LIMIT, "threads");
    REFUSED(pins = NULL, INVALID, "pins");
    REFUSED(pin_count = 3, INVALID, "one line");
    REFUSED(pin_count = UINT32_MAX, PAST_LIMIT, "pins");
    REFUSED(pins = ((uint32_t[WALL]){0, 1, 3, BEAM_NODES}), INVALID, "pins");

    static const SinewVec3 spoilt[BEAM_NODES] = {{NAN, 0, 0}};
    REFUSED(poses = vectors(spoilt, BEAM_NODES - 1), INVALID, "no multiple");
    REFUSED(poses = vectors(spoilt, BEAM_NODES), INVALID, "poses");
    REFUSED(poses = vectors(NULL, BEAM_NODES), INVALID, "poses");
    REFUSED(poses = vectors(spoilt, BEAM_NODES * (SINEW_MAX_POSES + 1)), PAST_LIMIT, "poses");
    REFUSED(sketch_count = 1, INVALID, "sketches");
    REFUSED(SKETCHED(1, TIP, 1), INVALID, "reserved");
    REFUSED(SKETCHED(1, BEAM_NODES, 0), INVALID, "sketch");
    REFUSED(SKETCHED(NAN, TIP, 0), INVALID, "sketch");
    REFUSED(SKETCHED(1, TIP, 0); desc.pin_count = 0, INVALID, "pins");
    REFUSED(SKETCHED(1, TIP, 0); desc.sketch_count = SINEW_MAX_POSES + 1, PAST_LIMIT, "sketches");
    sinew_asset_release(whole);

    whole = whole_beam(SINEW_MODEL_STVK);
    REFUSED(method = SINEW_REDUCTION_POLYNOMIAL; desc.modes = SINEW_MAX_POLYNOMIAL_MODES + 1, PAST_LIMIT, "modes");
    sinew_asset_release(whole);
}

static void bad_reads_of_an_asset_are_refused(void) {
    SinewAsset *whole = whole_beam(SINEW_MODEL_STVK), *asset = reduced_beam(clamped());
    SinewReductionInfo info = reduction_of(whole);
    CHECK(all_bytes_are(0, &info.modes, sizeof info - offsetof(SinewReductionInfo, modes)));
    INVALID(sinew_asset_get_reduction(NULL, &info, sizeof info), "asset");
    INVALID(sinew_asset_get_reduction(asset, NULL, sizeof info), "info");
    INVALID(sinew_asset_get_reduction(asset, &info, 0), "size");

    struct { double hertz[6]; SinewVec3 shape[BEAM_NODES]; uint32_t pins[WALL]; float texel[4]; uint16_t half[4]; } out;
    memset(&out, CANARY, sizeof out);
    for (int has_asset = 0; has_asset < 2; has_asset++) {
        const SinewAsset *wrong = has_asset ? whole : NULL;
        const char *words = has_asset ? "has no reduced model" : "asset";
        INVALID(sinew_asset_get_frequencies(wrong, out.hertz, 6), words);
        INVALID(sinew_asset_get_base_pins(wrong, out.pins, WALL), words);
        INVALID(sinew_asset_get_mode_shape(wrong, 0, buffer(out.shape, BEAM_NODES)), words);
        INVALID(sinew_asset_get_skin_basis(wrong, out.texel, 1), words);
        INVALID(sinew_asset_get_skin_basis_f16(wrong, out.half, 1), words);
    }
    INVALID(sinew_asset_get_frequencies(asset, NULL, 6), "frequencies");
    INVALID(sinew_asset_get_frequencies(asset, out.hertz, 5), "frequencies");
    INVALID(sinew_asset_get_base_pins(asset, NULL, WALL), "nodes");
    INVALID(sinew_asset_get_base_pins(asset, out.pins, WALL - 1), "nodes");
    INVALID(sinew_asset_get_mode_shape(asset, MODES, buffer(out.shape, BEAM_NODES)), "mode");
    INVALID(sinew_asset_get_mode_shape(asset, 0, buffer(NULL, BEAM_NODES)), "shape");
    INVALID(sinew_asset_get_mode_shape(asset, 0, buffer(out.shape, BEAM_NODES - 1)), "shape");
    INVALID(sinew_asset_get_skin_basis(asset, out.texel, 1), "has no skin");
    INVALID(sinew_asset_get_skin_basis_f16(asset, out.half, 1), "has no skin");
    CHECK(all_bytes_are(CANARY, &out, sizeof out));
    sinew_asset_release(whole), sinew_asset_release(asset);
}

static void bad_calls_on_a_body_are_refused(void) {
    Scene scene = scene_of(reduced_beam(clamped()), default_world(), default_body());
    SinewWorld *world = scene.world;
    SinewBodyId body = scene.body, other;
    SinewPose pose;
    float coordinates[MODES];
    memset(coordinates, CANARY, sizeof coordinates);
    SPOILT(SinewBodyDesc, default_body, reserved = 1,
           INVALID(sinew_body_add(world, scene.asset, &desc, &other), "reserved"));
    INVALID(sinew_body_set_modes(NULL, body, 1), "world");
    INVALID(sinew_body_move_base(NULL, body, at(0, 0, 0)), "world");
    INVALID(sinew_body_move_base(world, body, at(NAN, 0, 0)), "position");
    INVALID(sinew_body_move_base(world, body, (SinewPose){{0, 0, 0}, {0, 0, 0, 0}}), "rotation");
    INVALID(sinew_body_get_modal_state(NULL, body, &pose, coordinates, MODES), "world");
    INVALID(sinew_body_get_modal_state(world, body, NULL, coordinates, MODES), "pose");
    INVALID(sinew_body_get_modal_state(world, body, &pose, NULL, MODES), "coordinates");
    INVALID(sinew_body_get_modal_state(world, body, &pose, coordinates, MODES - 1), "coordinates");
    OK(sinew_body_set_modes(world, body, 0));
    INVALID(sinew_body_get_modal_state(world, body, &pose, coordinates, MODES), "is not reduced");

    OK(sinew_body_remove(world, body));
    STALE(sinew_body_set_modes(world, body, 1), "body");
    STALE(sinew_body_move_base(world, body, at(0, 0, 0)), "body");
    STALE(sinew_body_get_modal_state(world, body, &pose, coordinates, MODES), "body");
    end_scene(scene);

    Scene cube = cube_scene(default_world(), default_body());
    CHECK(info_of(cube).modes == 0);
    INVALID(sinew_body_set_modes(cube.world, cube.body, 1), "has no reduced model");
    INVALID(sinew_body_get_modal_state(cube.world, cube.body, &pose, coordinates, MODES), "is not reduced");
    CHECK(all_bytes_are(CANARY, coordinates, sizeof coordinates));
    end_scene(cube);
}

void test_reduced(void) {
    cantilever_has_the_modes_of_euler_and_bernoulli();
    free_beam_rings_and_falls();
    both_methods_sag_as_a_cantilever();
    base_that_accelerates_is_as_gravity();
    levels_of_detail_limit_the_motion();
    poses_and_sketches_let_it_stretch_by_hookes_law();
    skin_basis_sums_to_the_skin();
    progress_grows_to_one_and_can_cancel();
    bad_descriptors_are_refused();
    bad_reads_of_an_asset_are_refused();
    bad_calls_on_a_body_are_refused();
}
