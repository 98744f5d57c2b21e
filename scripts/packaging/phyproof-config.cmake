# find_package(phyproof) gives phyproof_add_gate, and these targets:
#   phyproof::model, phyproof::model_static   libphyproof
#   phyproof::plugin                          the plugin header
#   phyproof::phyproof                        the program, unless the library was built alone

if(NOT TARGET phyproof::plugin)
  include("${CMAKE_CURRENT_LIST_DIR}/phyproof-targets.cmake")
  get_filename_component(_phyproof_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
  add_library(phyproof::plugin INTERFACE IMPORTED)
  set_target_properties(phyproof::plugin PROPERTIES
                        INTERFACE_INCLUDE_DIRECTORIES "${_phyproof_prefix}/include")
  if(EXISTS "${_phyproof_prefix}/bin/phyproof")
    add_executable(phyproof::phyproof IMPORTED)
    set_target_properties(phyproof::phyproof PROPERTIES
                          IMPORTED_LOCATION "${_phyproof_prefix}/bin/phyproof")
  endif()
  unset(_phyproof_prefix)
endif()

include("${CMAKE_CURRENT_LIST_DIR}/phyproof-gate.cmake")
