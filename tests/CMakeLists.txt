set(PHYPROOF_PEER_VECTORS "$ENV{PHYPROOF_PEER_VECTORS}" CACHE PATH
    "A folder of other people's answers, in phyproof's vector format")
pkg_check_modules(CUNIT REQUIRED IMPORTED_TARGET cunit)
# The system's own Python sees the system's packages; one earlier on PATH may not.
find_program(PHYPROOF_PYTHON python3 HINTS /usr/bin REQUIRED)

if(tests_link_plain_code)
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE OFF)
  add_link_options(-fno-lto)
endif()

add_library(test_harness STATIC unit/harness.c unit/cases.c unit/error_rates.c)
target_link_libraries(test_harness PUBLIC PkgConfig::CUNIT generator verifier audit reports)
if(CMAKE_CROSSCOMPILING_EMULATOR)
  target_compile_definitions(test_harness PRIVATE EMULATED)
endif()

add_custom_target(unit-tests)
file(GLOB unit_tests CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${unit_tests})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_harness)
  add_dependencies(unit-tests ${name})
  add_test(NAME unit.${name} COMMAND ${name})
endforeach()

# Its wrappers make each allocation fail in turn.
target_link_libraries(test_library PRIVATE phyproof::model_static)
target_link_options(test_library PRIVATE "LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc")
set_target_properties(test_library PROPERTIES INTERPROCEDURAL_OPTIMIZATION_RELEASE OFF)

# The other tests start programs themselves, and so need the processor that those were built for.
if(CMAKE_CROSSCOMPILING)
  add_test(NAME cross.generate COMMAND phyproof generate --out generated)
  add_test(NAME cross.same_bytes
           COMMAND diff --recursive --brief generated "${PROJECT_SOURCE_DIR}/vectors")
  add_test(NAME cross.clean COMMAND ${CMAKE_COMMAND} -E rm -rf generated)
  set_tests_properties(cross.clean PROPERTIES FIXTURES_SETUP cleaned)
  set_tests_properties(cross.generate PROPERTIES FIXTURES_REQUIRED cleaned FIXTURES_SETUP generated)
  set_tests_properties(cross.same_bytes PROPERTIES FIXTURES_REQUIRED generated)
  add_subdirectory(syndrome)
  return()
endif()

file(GLOB cli_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(source ${cli_tests})
  get_filename_component(name ${source} NAME_WE)
  add_test(NAME cli.${name} COMMAND ${PHYPROOF_PYTHON} -B -m unittest -v ${name}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/cli")
  set_tests_properties(cli.${name} PROPERTIES TIMEOUT 1500 ENVIRONMENT
      "PHYPROOF_BUILD=${PROJECT_BINARY_DIR};PHYPROOF_PEER_VECTORS=${PHYPROOF_PEER_VECTORS};PHYPROOF_SANITIZE=${PHYPROOF_SANITIZE}")
endforeach()

# CTest starts the dearest first, so that none runs alone at the end. These are rough seconds.
foreach(entry faults=75 exec_conduct=65 sweep=60 stacks=55 libraries=50 install=45 bad_input=35
        export=35 vectors=30 diagnosis=25 docs=25 nr=25 plugin_conduct=20 causes=15 html=15
        one_verdict=15 hardware=15 lte=15 gate=15 reports=10 curve=10 editions=10 interop=10
        responses=10 init=10 gate_parts=10 nr_receivers=10)
  string(REPLACE "=" ";" entry ${entry})
  list(POP_FRONT entry name seconds)
  set_tests_properties(cli.test_${name} PROPERTIES COST ${seconds})
endforeach()

add_subdirectory(bench)
add_subdirectory(fuzz)
add_subdirectory(syndrome)
add_subdirectory(stacks)
