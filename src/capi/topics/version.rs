//! Version

use std::ffi::c_char;

use super::status::{SINEW_ERROR_VERSION, SINEW_OK, SinewStatus};
use crate::capi::entry::fail;
use crate::math::instruction_set_for_c;

/// The major version of this header.
pub const SINEW_VERSION_MAJOR: u32 = 0;
/// The minor version of this header.
pub const SINEW_VERSION_MINOR: u32 = 1;
/// The patch version of this header.
pub const SINEW_VERSION_PATCH: u32 = 0;

/// A semantic version.
#[repr(C)]
pub struct SinewVersion {
    /// Rises with a change that can break a host.
    pub major: u32,
    /// Rises with an addition.
    pub minor: u32,
    /// Rises with a fix.
    pub patch: u32,
}

/// The version of the library that is loaded, which may differ from that of this header.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_version() -> SinewVersion {
    SinewVersion { major: SINEW_VERSION_MAJOR, minor: SINEW_VERSION_MINOR, patch: SINEW_VERSION_PATCH }
}

/// Succeeds if the library serves a host that was built with this version of the header: the major versions
/// are the same, and the library's minor version is no lower. Pass SINEW_VERSION_MAJOR and SINEW_VERSION_MINOR,
/// before any other call to a shared library.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_check_version(major: u32, minor: u32) -> SinewStatus {
    if major == SINEW_VERSION_MAJOR && minor <= SINEW_VERSION_MINOR {
        return SINEW_OK;
    }
    let message = format!(
        "this program needs Sinew {major}.{minor} or a later {major}.x, but the library that it loaded is {}",
        env!("CARGO_PKG_VERSION")
    );
    fail(SINEW_ERROR_VERSION, &message)
}

/// The instruction set that Sinew uses on this CPU: "avx512", "avx2", "sse4.2", "sse2", "neon" or "scalar".
/// The string is the library's, and lasts while that is loaded.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_instruction_set() -> *const c_char {
    instruction_set_for_c().as_ptr()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_version_is_that_of_the_crate() {
        let SinewVersion { major, minor, patch } = sinew_version();
        assert_eq!(format!("{major}.{minor}.{patch}"), env!("CARGO_PKG_VERSION"));
    }
}
