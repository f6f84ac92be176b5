// A host that was built with a header which the library does not serve. The build gives its version.
#include <sinew.h>

#undef SINEW_VERSION_MAJOR
#undef SINEW_VERSION_MINOR
#define SINEW_VERSION_MAJOR HOST_MAJOR
#define SINEW_VERSION_MINOR HOST_MINOR

#include "wrapper/check.hpp"

int main() {
    const sinew::Version loaded = sinew::version();
    char needs[40], has[40];
    std::snprintf(needs, sizeof needs, "needs Sinew %d.%d", HOST_MAJOR, HOST_MINOR);
    std::snprintf(has, sizeof has, "is %u.%u.%u", loaded.major, loaded.minor, loaded.patch);
    FAILS(sinew::check_version(), SINEW_ERROR_VERSION, needs);
    FAILS(sinew::World::create(), SINEW_ERROR_VERSION, has);
    FAILS(sinew::Mesh::create_box({}), SINEW_ERROR_VERSION, needs);
    FAILS(sinew::Mesh::load("any.obj"), SINEW_ERROR_VERSION, needs);
    FAILS(sinew::Asset::load("any.sinew"), SINEW_ERROR_VERSION, needs);
}
