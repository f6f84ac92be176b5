// A library that has a version, and nothing else.
#include <sinew.h>

SinewVersion sinew_version() { return {MAJOR, SINEW_VERSION_MINOR, 0}; }

SinewStatus sinew_check_version(uint32_t Major, uint32_t) { return Major == MAJOR ? SINEW_OK : SINEW_ERROR_VERSION; }
