// Calls every function of the C API. Run it in samples/assets, with an empty folder to write to.
#include "check.h"

int main(int argc, char **argv) {
    CHECK(argc == 2);
    SinewVersion version = sinew_version();
    CHECK(version.major == SINEW_VERSION_MAJOR && version.minor == SINEW_VERSION_MINOR);
    CHECK(version.patch == SINEW_VERSION_PATCH);
    CHECK(strlen(sinew_instruction_set()) > 0);
    CHECK(strlen(sinew_last_error()) == 0);

    test_volumes();
    test_surfaces();
    test_files();
    test_assets();
    test_skins();
    test_cooking(argv[1]);
    test_physics();
    test_shapes();
    test_colliders();
    test_sleep();
    test_rigids();
    test_joints();
    test_ragdolls();
    test_attachments();
    test_events();
    test_queries();
    test_bad_input();
    test_bad_contact_input();
    test_settings();
    test_solvers();
    test_thin();
    test_reduced();
    test_hooks();
    test_host();
    return 0;
}
