// Assertions that end the program, and the fixtures that the wrapper's tests share.
#ifndef CHECK_HPP
#define CHECK_HPP

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <sinew.hpp>
#include <vector>

#define CHECK(...) expect(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, "", __FILE__, __LINE__)
#define NEAR(value, expected, tolerance) expect_near((value), (expected), (tolerance), #value, __FILE__, __LINE__)
// Gives the value of a call that must succeed.
#define OK(...) value_of((__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
// The call gives `status`, with a message that holds `words`.
#define FAILS(call, status, words) expect_error((call), (status), (words), #call, __FILE__, __LINE__)
#define INVALID(call, words) FAILS(call, SINEW_ERROR_INVALID_ARGUMENT, words)
#define STALE(call) FAILS(call, SINEW_ERROR_STALE_ID, "")

// A test runs before main, in the order of its file.
#define TEST(name)                                                                                             \
    static void name();                                                                                        \
    [[maybe_unused]] static const bool name##_has_run = (std::puts(#name), name(), true);                      \
    static void name()

inline void expect(bool holds, const char *text, const char *detail, const char *file, int line) {
    if (holds) return;
    std::fprintf(stderr, "%s:%d: failed: %s\n%s\n", file, line, text, detail);
    std::exit(1);
}

inline void expect_near(double value, double expected, double tolerance, const char *text, const char *file,
                        int line) {
    char detail[100];
    std::snprintf(detail, sizeof detail, "%.9g is not within %g of %.9g", value, tolerance, expected);
    expect(std::fabs(value - expected) <= tolerance, text, detail, file, line);
}

inline void expect_error(const sinew::Result<> &result, SinewStatus status, const char *words, const char *text,
                         const char *file, int line) {
    const sinew::Error &error = result.error();
    const bool holds = !result && error.status() == status && std::strstr(error.message(), words);
    expect(holds, text, error.message(), file, line);
}

template <class T> T value_of(sinew::Result<T> result, const char *text, const char *file, int line) {
    expect(static_cast<bool>(result), text, result.error().message(), file, line);
    return std::move(result).or_abort();
}

// The cube: 2 x 2 x 2 hexes of the default material, from the origin up.
constexpr double SIDE = 0.2, MASS = 8, GRAVITY = 9.81, DEFAULT_STEP = 1.0 / 60;
constexpr uint32_t NODES = 27, MIDDLE = 13;
constexpr uint32_t TOP[] = {6, 7, 8, 15, 16, 17, 24, 25, 26};

inline sinew::Mesh cube_mesh() {
    sinew::BoxDesc box;
    box.size = {SIDE, SIDE, SIDE};
    box.cells[0] = box.cells[1] = box.cells[2] = 2, box.element = SINEW_ELEMENT_HEX;
    return OK(sinew::Mesh::create_box(box));
}

inline sinew::Asset cube_asset() {
    return OK(sinew::Asset::create(cube_mesh(), sinew::Material()));
}

inline sinew::World weightless_world() {
    sinew::World world = OK(sinew::World::create());
    OK(world.set_gravity({0, 0, 0}));
    return world;
}

inline sinew::Pose at(double x, double y, double z) {
    return {{x, y, z}, {0, 0, 0, 1}};
}

inline void take_steps(sinew::World &world, int count) {
    while (count-- > 0) OK(world.step());
}

inline sinew::Vec3 position_of(const sinew::World &world, sinew::BodyId body, uint32_t node) {
    std::vector<sinew::Vec3> positions(OK(world.get_info(body)).node_count);
    OK(world.get_positions(body, positions));
    return positions[node];
}

#endif
