# Installs the headers, the static library, the shared one if it is built, and the files for find_package and
# pkg-config. None of them names the prefix, so an installation can be moved.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/sinew")

install(DIRECTORY include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(FILES "${archive}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
install(FILES LICENSE-APACHE LICENSE-MIT DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/sinew")
if(SINEW_SHARED)
    install(TARGETS sinew EXPORT sinew-shared INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
    install(EXPORT sinew-shared NAMESPACE sinew:: DESTINATION "${package_dir}")
endif()

configure_package_config_file(cmake/sinew-config.cmake.in package/sinew-config.cmake
                              INSTALL_DESTINATION "${package_dir}" NO_SET_AND_CHECK_MACRO
                              PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR)
# The rule of sinew_check_version.
write_basic_package_version_file(package/sinew-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/package/sinew-config.cmake"
              "${PROJECT_BINARY_DIR}/package/sinew-config-version.cmake" DESTINATION "${package_dir}")

function(_sinew_install_pkg_config name libraries private_libraries)
    file(RELATIVE_PATH to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
    configure_file(cmake/sinew.pc.in "package/${name}.pc" @ONLY)
    install(FILES "${PROJECT_BINARY_DIR}/package/${name}.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endfunction()

# With both libraries in one folder, -lsinew is the shared one. So the static one has a module of its own.
list(JOIN system_libraries " " system_flags)
_sinew_install_pkg_config(sinew-static "\${libdir}/${archive_name} ${system_flags}" "")
if(NOT SINEW_SHARED)
    _sinew_install_pkg_config(sinew "-L\${libdir} -lsinew ${system_flags}" "")
elseif(MSVC)
    _sinew_install_pkg_config(sinew "-L\${libdir} -lsinew.dll" "${system_flags}")
else()
    _sinew_install_pkg_config(sinew "-L\${libdir} -lsinew" "${system_flags}")
endif()
