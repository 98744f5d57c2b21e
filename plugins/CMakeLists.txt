set(private_folder "${PROJECT_BINARY_DIR}/lib/phyproof")

add_executable(phyproof-worker worker/main.c worker/host.c worker/buffers.c worker/constants.c
               worker/fields.c)
target_link_libraries(phyproof-worker PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(phyproof-worker PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${private_folder}")
add_dependencies(phyproof phyproof-worker)

# GPL marks one that links a library under the GPL. Those are packaged apart.
function(bundled_plugin name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "GPL" "VERSION" "SOURCES;LIBRARIES")
  add_library(plugin-${name} MODULE ${arg_SOURCES})
  target_link_libraries(plugin-${name} PRIVATE ${arg_LIBRARIES})
  target_compile_definitions(plugin-${name} PRIVATE LIBRARY_VERSION="${arg_VERSION}")
  set_target_properties(plugin-${name} PROPERTIES PREFIX "" OUTPUT_NAME ${name}
                        LIBRARY_OUTPUT_DIRECTORY "${private_folder}/plugins")
  add_dependencies(phyproof plugin-${name})
  if(PHYPROOF_INSTALL AND arg_GPL)
    install(TARGETS plugin-${name} DESTINATION lib/phyproof/plugins COMPONENT gpl)
  elseif(PHYPROOF_INSTALL)
    install(TARGETS plugin-${name} DESTINATION lib/phyproof/plugins)
  endif()
endfunction()

bundled_plugin(reference SOURCES bundled/reference.c bundled/bridge.c LIBRARIES phyproof-operations)
bundled_plugin(faulty SOURCES bundled/faulty.c bundled/bridge.c LIBRARIES phyproof-faults)

# Adapters for real libraries are built where the library is found.
pkg_check_modules(ITPP QUIET IMPORTED_TARGET itpp)
if(ITPP_FOUND AND CMAKE_CXX_COMPILER)
  bundled_plugin(itpp GPL SOURCES adapters/itpp.cpp adapters/base_graphs.c
                 LIBRARIES PkgConfig::ITPP phyproof-model VERSION ${ITPP_VERSION})
  target_compile_definitions(plugin-itpp PRIVATE HAVE_BASE_GRAPHS)
endif()

pkg_check_modules(OSMOCORE QUIET IMPORTED_TARGET libosmocore)
if(OSMOCORE_FOUND)
  bundled_plugin(libosmocore GPL SOURCES adapters/libosmocore.c LIBRARIES PkgConfig::OSMOCORE
                 VERSION ${OSMOCORE_VERSION})
endif()

find_library(IPSEC_MB_LIBRARY IPSec_MB)
find_path(IPSEC_MB_INCLUDE intel-ipsec-mb.h)
if(IPSEC_MB_LIBRARY AND IPSEC_MB_INCLUDE)
  bundled_plugin(ipsec-mb SOURCES adapters/ipsec_mb.c LIBRARIES ${IPSEC_MB_LIBRARY})
  target_include_directories(plugin-ipsec-mb SYSTEM PRIVATE ${IPSEC_MB_INCLUDE})
  # It calls nothing of libc but at unloading, and so would not name it, as Debian requires.
  target_link_options(plugin-ipsec-mb PRIVATE LINKER:--no-as-needed)
endif()

if(PHYPROOF_INSTALL)
  install(TARGETS phyproof-worker DESTINATION lib/phyproof)
  install(DIRECTORY templates DESTINATION share/phyproof USE_SOURCE_PERMISSIONS)
  install(PROGRAMS adapters/crccheck_adapter.py DESTINATION share/phyproof/adapters)
endif()
