// A library from a later Sinew, which no longer serves this header.
#include <sinew.h>

SinewVersion sinew_version(void) {
    return (SinewVersion){SINEW_VERSION_MAJOR + 7, 2, 1};
}

SinewStatus sinew_check_version(uint32_t major, uint32_t minor) {
    return major == sinew_version().major && minor <= sinew_version().minor ? SINEW_OK : SINEW_ERROR_VERSION;
}
