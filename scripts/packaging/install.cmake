# Folder names are fixed, not GNUInstallDirs': the program finds its files by them (cli/locations.h),
# from its own path, so that a prefix may be moved.
set(packaging "${CMAKE_CURRENT_LIST_DIR}")

install(TARGETS phyproof-shared phyproof-static EXPORT phyproof-targets
        LIBRARY DESTINATION lib ARCHIVE DESTINATION lib RUNTIME DESTINATION bin)
install(EXPORT phyproof-targets NAMESPACE phyproof:: DESTINATION share/cmake/phyproof)
install(DIRECTORY bindings/include/phyproof plugins/include/phyproof DESTINATION include)
install(DIRECTORY bindings/systemverilog bindings/matlab DESTINATION share/phyproof)
install(DIRECTORY bindings/python/phyproof DESTINATION share/phyproof/python
        PATTERN __pycache__ EXCLUDE)

include(CMakePackageConfigHelpers)
write_basic_package_version_file("${PROJECT_BINARY_DIR}/phyproof-config-version.cmake"
                                 COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES "${packaging}/phyproof-config.cmake" "${packaging}/phyproof-gate.cmake"
              "${PROJECT_BINARY_DIR}/phyproof-config-version.cmake"
        DESTINATION share/cmake/phyproof)
foreach(package phyproof phyproof-model)
  configure_file("${packaging}/${package}.pc.in" share/pkgconfig/${package}.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/share/pkgconfig/${package}.pc" DESTINATION share/pkgconfig)
endforeach()

if(NOT PHYPROOF_PROGRAM)
  return()
endif()

# Building the program is enough to install, as after scripts/quickstart.
add_dependencies(phyproof phyproof-shared phyproof-static)
install(TARGETS phyproof DESTINATION bin)
install(DIRECTORY vectors schemas audit/claims DESTINATION share/phyproof)
install(FILES README.md DESTINATION share/doc/phyproof)
install(DIRECTORY docs DESTINATION share/doc/phyproof)
install(FILES "${packaging}/phyproof.1" DESTINATION share/man/man1)
install(FILES "${packaging}/phyproof.bash" DESTINATION share/bash-completion/completions
        RENAME phyproof)

if(is_top_level)
  include("${packaging}/debian/packages.cmake")
endif()
