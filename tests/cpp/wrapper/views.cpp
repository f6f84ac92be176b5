// The host's own vector types and containers, as arguments.
#include <array>
#if __cplusplus >= 202002L
#include <span>
#endif

#include "check.hpp"

using namespace sinew;

namespace {

struct Lower {
    float x, y, z;
};

struct Upper {
    double X, Y, Z;
};

// As a SIMD library has it: padded, with methods for its parts.
class alignas(16) Padded {
public:
    float x() const { return lanes_[0]; }
    const float &operator[](int lane) const { return lanes_[lane]; }

private:
    float lanes_[4] = {7, 7, 7, 7};
};

struct Vertex {
    uint32_t colour = 7;
    Lower position{};
};

} // namespace

// A descriptor would outlive these.
static_assert(!std::is_convertible_v<std::vector<Lower>, Vectors<3>>);
static_assert(!std::is_convertible_v<const std::vector<Lower>, Vectors<3>>);
static_assert(!std::is_convertible_v<std::array<Lower, 2>, Vectors<3>>);
static_assert(!std::is_convertible_v<std::vector<uint32_t>, detail::Kept<uint32_t>>);
// These are not the indices that Sinew reads or writes.
static_assert(!std::is_convertible_v<std::vector<uint16_t> &, Span<const uint32_t>>);
static_assert(!std::is_convertible_v<const std::vector<uint32_t> &, Span<uint32_t>>);

TEST(positions_go_into_any_layout) {
    const Mesh mesh = cube_mesh();
    const uint32_t node = 5; // At (0, SIDE / 2, SIDE).

    std::vector<Lower> lower(NODES);
    OK(mesh.get_positions(lower));
    CHECK(lower[node].x == 0 && lower[node].y == 0.1f && lower[node].z == 0.2f);

    Upper upper[NODES];
    OK(mesh.get_positions({upper, int{NODES}}));
    NEAR(upper[node].Z, SIDE, 1e-15);

    std::array<Padded, NODES> padded;
    OK(mesh.get_positions(padded));
    CHECK(padded[node].x() == 0 && padded[node][2] == 0.2f && padded[node][3] == 7);

    float rows[NODES][3];
    OK(mesh.get_positions(rows));
    CHECK(rows[node][1] == 0.1f);

    std::vector<double> flat(3 * NODES);
    OK(mesh.get_positions(flat));
    NEAR(flat[3 * node + 2], SIDE, 1e-15);

    std::vector<Vertex> vertices(NODES);
    OK(mesh.get_positions({vertices, &Vertex::position}));
    CHECK(vertices[node].position.z == 0.2f && vertices[node].colour == 7 && vertices[node + 1].colour == 7);

#if __cplusplus >= 202002L
    lower.assign(NODES + 1, {});
    OK(mesh.get_positions(std::span(lower).subspan(1)));
    CHECK(lower[node + 1].y == 0.1f && lower[node + 1].z == 0.2f);
#endif
}

TEST(too_little_room_is_refused_and_left_alone) {
    const Mesh mesh = cube_mesh();
    std::vector<float> flat(3 * NODES - 1, 7);
    INVALID(mesh.get_positions(flat), "27");
    INVALID(mesh.get_positions({flat.data(), -1}), "27");
    CHECK(flat[0] == 7);
    std::vector<Vertex> none;
    INVALID(mesh.get_positions({none, &Vertex::position}), "27");
    std::vector<uint32_t> indices(3 * 48 - 1);
    INVALID(mesh.get_triangles(indices), "48");
}

TEST(a_count_past_32_bits_does_not_wrap_round) {
    World world = OK(World::create());
    const BodyId body = OK(world.add_body(cube_asset()));
    FAILS(world.add_pins(body, {TOP, (uint64_t{1} << 32) + 1}), SINEW_ERROR_LIMIT_EXCEEDED, "");
}
