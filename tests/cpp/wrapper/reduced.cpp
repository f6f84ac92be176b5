// Reduced models, on a square beam along x that is clamped at x = 0.
#include "check.hpp"

using namespace sinew;

constexpr double BEAM_LENGTH = 1, BEAM_SIDE = 0.05, BEAM_YOUNG = 1e9, BEAM_DENSITY = 1000;
constexpr uint32_t BEAM_NODES = 21 * 9, BEAM_TIP = BEAM_NODES - 5, BEAM_MODES = 6;
constexpr uint32_t BEAM_ROOT[] = {0, 1, 2, 3, 4, 5, 6, 7, 8};

// E I / (rho A), which gives Euler and Bernoulli's sag under its own weight and its first frequency.
constexpr double BEAM_RIGIDITY = BEAM_YOUNG * BEAM_SIDE * BEAM_SIDE / (12 * BEAM_DENSITY);
constexpr double BEAM_SAG = GRAVITY * BEAM_LENGTH * BEAM_LENGTH * BEAM_LENGTH * BEAM_LENGTH / (8 * BEAM_RIGIDITY);
static const double BEAM_HERTZ = 0.5596 * std::sqrt(BEAM_RIGIDITY) / (BEAM_LENGTH * BEAM_LENGTH);

static Asset whole_beam() {
    BoxDesc box;
    box.size = {BEAM_LENGTH, BEAM_SIDE, BEAM_SIDE};
    box.cells[0] = 20, box.cells[1] = box.cells[2] = 2, box.element = SINEW_ELEMENT_HEX;
    Material material;
    material.model = SINEW_MODEL_STVK, material.young = BEAM_YOUNG, material.poisson = 0;
    material.density = BEAM_DENSITY;

    // The skin is one triangle, whose first vertex is the tip.
    const Vec3 corners[] = {{BEAM_LENGTH, BEAM_SIDE / 2, BEAM_SIDE / 2}, {0, 0, 0}, {0, BEAM_SIDE, 0}};
    const uint32_t triangle[] = {0, 1, 2};
    SurfaceDesc surface;
    surface.positions = Vectors<3>(corners), surface.triangles = triangle, surface.triangle_count = 1;
    const Mesh skin = OK(Mesh::create_surface(surface));
    AssetDesc desc;
    desc.skin = skin.raw();
    return OK(Asset::create(OK(Mesh::create_box(box)), material, desc));
}

static ReductionDesc clamped() {
    ReductionDesc desc;
    desc.modes = BEAM_MODES, desc.set_pins(BEAM_ROOT);
    return desc;
}

static BodyDesc without_inertia() {
    BodyDesc desc;
    desc.solver = SINEW_SOLVER_STATIC;
    return desc;
}

static double tip_drop(const World &world, BodyId body) {
    return BEAM_SIDE / 2 - position_of(world, body, BEAM_TIP).y;
}

TEST(a_reduced_beam_has_the_frequency_of_a_cantilever) {
    CHECK(OK(whole_beam().get_reduction()).modes == 0);
    const Asset beam = OK(whole_beam().create_reduced(clamped()));
    const ReductionInfo info = OK(beam.get_reduction());
    CHECK(info.modes == BEAM_MODES && info.method == SINEW_REDUCTION_POLYNOMIAL && info.pin_count == 9);
    std::vector<double> frequencies(info.frequency_count);
    OK(beam.get_frequencies(frequencies));
    NEAR(frequencies[0], BEAM_HERTZ, 0.02 * BEAM_HERTZ);
    uint32_t base[9];
    OK(beam.get_base_pins(base));
    CHECK(std::memcmp(base, BEAM_ROOT, sizeof base) == 0);

    // A cantilever's mode whose mean square is 1 moves its tip by 2.
    Vec3 shape[BEAM_NODES];
    OK(beam.get_mode_shape(0, shape));
    NEAR(std::hypot(shape[BEAM_TIP].y, shape[BEAM_TIP].z), 2, 0.02);
    INVALID(beam.get_mode_shape(BEAM_MODES, shape), "mode");
}

TEST(a_reduced_beam_sags_at_each_level_of_detail_and_follows_its_base) {
    World world = OK(World::create());
    const BodyId body = OK(world.add_body(OK(whole_beam().create_reduced(clamped())), without_inertia()));
    for (const uint32_t modes : {BEAM_MODES, 0u, 5u}) {
        OK(world.set_modes(body, modes)), take_steps(world, 30);
        CHECK(OK(world.get_info(body)).modes == modes);
        NEAR(tip_drop(world, body), BEAM_SAG, 0.03 * BEAM_SAG);
    }
    OK(world.move_base(body, at(0, -2, 0))), OK(world.step());
    NEAR(tip_drop(world, body), 2 + BEAM_SAG, 0.03 * BEAM_SAG);
}

// A load P at the tip bends it by P L^3 / (3 E I), which is 8/3 of what the same weight does when spread.
TEST(one_mode_from_a_sketch_or_a_pose_bends_as_the_example_did) {
    const double weight = BEAM_DENSITY * BEAM_LENGTH * BEAM_SIDE * BEAM_SIDE * GRAVITY, share = 0.01;
    const Sketch sketches[] = {{{0, -share * weight, 0}, BEAM_TIP, 0}};
    std::vector<Vec3> bent(BEAM_NODES);
    ReductionDesc sketched = clamped(), posed = clamped();
    sketched.set_sketches(sketches), posed.poses = Vectors<3>(bent);
    for (ReductionDesc desc : {sketched, posed}) {
        desc.modes = 1;
        World world = weightless_world();
        const BodyId body = OK(world.add_body(OK(whole_beam().create_reduced(desc)), without_inertia()));
        OK(world.apply_node_forces(body, {BEAM_TIP}, {&sketches[0].force, 1})), OK(world.step());
        NEAR(tip_drop(world, body) / (share * BEAM_SAG), 8.0 / 3, 0.06);
        OK(world.get_positions(body, bent));
    }
}

TEST(the_skin_basis_and_the_modal_state_give_the_skin) {
    const Asset beam = OK(whole_beam().create_reduced(clamped()));
    World world = OK(World::create());
    BodyDesc desc = without_inertia();
    desc.pose = at(0, 3, 0);
    const BodyId body = OK(world.add_body(beam, desc));
    OK(world.step());
    float coordinates[BEAM_MODES];
    NEAR(OK(world.get_modal_state(body, coordinates)).position.y, 3, 1e-9);
    INVALID(world.get_modal_state(body, {coordinates, 1}), "capacity");
    INVALID(World().get_modal_state(body, coordinates), "empty");

    constexpr size_t TEXEL = 4, SHAPE = 3 * TEXEL, VERTEX = SHAPE * (BEAM_MODES + 1);
    std::vector<float> basis(3 * VERTEX);
    std::vector<uint16_t> halves(basis.size());
    OK(beam.get_skin_basis(basis)), OK(beam.get_skin_basis_f16(halves));
    double rise = 0;
    for (size_t mode = 0; mode < BEAM_MODES; mode++) {
        const size_t y = SHAPE * (mode + 1) + 1;
        rise += basis[y] * coordinates[mode];
        CHECK(std::signbit(basis[y]) == (halves[y] >= 0x8000));
    }
    NEAR(rise, -BEAM_SAG, 0.03 * BEAM_SAG);
    INVALID(beam.get_skin_basis({basis.data(), basis.size() - 1}), "capacity");
    INVALID(beam.get_skin_basis_f16({halves.data(), halves.size() - 1}), "capacity");
}

static bool stop_half_way(double share) {
    return share < 0.5;
}

TEST(a_reduction_reports_to_a_function_or_an_object_and_either_can_cancel) {
    std::vector<double> shares;
    const auto record = [&](double share) { return shares.push_back(share), true; };
    uint32_t jobs = 0;
    const auto run_here = [&](uint32_t count, Job job) {
        for (uint32_t index = 0; index < count; index++) job(index), jobs++;
    };
    ReductionDesc desc = clamped();
    desc.set_progress(record), desc.set_jobs(run_here, 3);
    OK(whole_beam().create_reduced(desc));
    CHECK(jobs > 0 && shares.size() > 2 && shares.front() >= 0 && shares.back() == 1);
    for (size_t next = 1; next < shares.size(); next++) CHECK(shares[next] >= shares[next - 1]);

    desc.set_progress(stop_half_way);
    FAILS(whole_beam().create_reduced(desc), SINEW_ERROR_CANCELLED, "cancel");
    desc.modes = SINEW_MAX_MODES + 1;
    FAILS(whole_beam().create_reduced(desc), SINEW_ERROR_LIMIT_EXCEEDED, "modes = 65");
    INVALID(Asset().create_reduced(), "empty");
}
