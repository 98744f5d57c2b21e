cmake_minimum_required(VERSION 3.20)
project(phyproof VERSION 2.0.0 LANGUAGES C
        DESCRIPTION "Conformance suite for the bit-level procedures of cellular basebands")

# Inside another project, by add_subdirectory or FetchContent, nothing of that one's is changed.
string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" is_top_level)

# The library needs libc alone. The program needs Linux, jansson and zlib.
set(can_build_program OFF)
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND is_top_level)
  set(can_build_program ON)
elseif(CMAKE_SYSTEM_NAME STREQUAL Linux)
  find_package(PkgConfig QUIET)
  find_package(ZLIB QUIET)
  if(PKG_CONFIG_FOUND AND ZLIB_FOUND)
    pkg_check_modules(PHYPROOF_JANSSON QUIET jansson>=2.13)
    set(can_build_program ${PHYPROOF_JANSSON_FOUND})
  endif()
endif()

option(PHYPROOF_PROGRAM "Build the program and its plugins beside the library" ${can_build_program})
option(PHYPROOF_INSTALL "Add the rules that install phyproof" ${is_top_level})
option(PHYPROOF_WERROR "Treat warnings as errors" OFF)
option(PHYPROOF_SANITIZE "Build with ASan and UBSan" OFF)
option(PHYPROOF_TESTS "Build the tests" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  if(is_top_level)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  else()
    add_compile_options(-O2)
  endif()
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
if(is_top_level)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2
                    "-ffile-prefix-map=${PROJECT_SOURCE_DIR}=.")
if(PHYPROOF_WERROR)
  add_compile_options(-Werror)
endif()
if(MINGW AND CMAKE_C_COMPILER_ID STREQUAL GNU)
  # There gcc keeps AVX values on a stack that it does not align for them.
  add_compile_options(-Wa,-muse-unaligned-vector-move)
endif()
set(unrolled_kernels model/turbo/x86/windows_avx2.c model/turbo/x86/windows_avx512.c
                     model/conv/x86/viterbi_avx2.c model/conv/x86/viterbi_avx512.c)
if(PHYPROOF_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -g)
  add_link_options(-fsanitize=address,undefined)
  # With every check these take minutes to compile. They keep ASan's bounds checks.
  set_source_files_properties(${unrolled_kernels} PROPERTIES COMPILE_OPTIONS
                              "-fno-sanitize=undefined;-fno-sanitize-address-use-after-scope;-g1")
else()
  # Else every program and plugin that holds the model would compile them anew.
  set_source_files_properties(${unrolled_kernels} PROPERTIES COMPILE_OPTIONS -fno-lto)
endif()
# A case passes through many small functions in several folders.
include(CheckIPOSupported)
check_ipo_supported(RESULT can_inline_across_files LANGUAGES C)
if(can_inline_across_files AND NOT PHYPROOF_SANITIZE AND NOT MINGW
   AND NOT DEFINED CMAKE_INTERPROCEDURAL_OPTIMIZATION)
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE ON)
  # Optimising each of the many test programs as a whole would take most of the build's time.
  if(PHYPROOF_TESTS AND CMAKE_C_COMPILER_ID STREQUAL GNU)
    set(tests_link_plain_code ON)
    add_compile_options(-ffat-lto-objects)
  endif()
endif()
add_compile_definitions(_GNU_SOURCE PHYPROOF_VERSION="${PROJECT_VERSION}")
include_directories(BEFORE "${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/plugins/include"
                    "${PROJECT_SOURCE_DIR}/bindings/include")

# A folder is the library phyproof-FOLDER, and may use only what is named here.
function(phyproof_folder folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" LIBRARIES)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/${folder}/*.c")
  add_library(phyproof-${folder} STATIC ${sources})
  list(TRANSFORM arg_UNPARSED_ARGUMENTS PREPEND phyproof-)
  target_link_libraries(phyproof-${folder} PUBLIC ${arg_UNPARSED_ARGUMENTS} ${arg_LIBRARIES})
  if(PHYPROOF_TESTS)
    add_library(${folder} ALIAS phyproof-${folder})
  endif()
endfunction()

phyproof_folder(base)
phyproof_folder(model base)
phyproof_folder(operations model)
file(GLOB row_sources CONFIGURE_DEPENDS operations/table.c operations/families/*.c)
add_custom_command(OUTPUT rows.checked DEPENDS ${row_sources} COMMENT "Checking the table's rows" VERBATIM
                   COMMAND ${CMAKE_COMMAND} "-DFOLDER=${PROJECT_SOURCE_DIR}/operations"
                           -P "${PROJECT_SOURCE_DIR}/operations/check_rows.cmake"
                   COMMAND ${CMAKE_COMMAND} -E touch rows.checked)
target_sources(phyproof-operations PRIVATE rows.checked)
add_subdirectory(bindings)

add_library(phyproof-plugin INTERFACE)
target_include_directories(phyproof-plugin INTERFACE "${PROJECT_SOURCE_DIR}/plugins/include")
add_library(phyproof::plugin ALIAS phyproof-plugin)
include(scripts/packaging/phyproof-gate.cmake)

# The build folder has the shape of an install prefix, so that one rule finds the files in both.
function(phyproof_show_in place)
  # An older build folder may have a link here, which would lead the new ones into the sources.
  foreach(folder include ${place})
    if(IS_SYMLINK "${PROJECT_BINARY_DIR}/${folder}")
      file(REMOVE "${PROJECT_BINARY_DIR}/${folder}")
    endif()
  endforeach()
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/${place}")
  foreach(path ${ARGN})
    get_filename_component(name ${path} NAME)
    file(CREATE_LINK "${PROJECT_SOURCE_DIR}/${path}" "${PROJECT_BINARY_DIR}/${place}/${name}" SYMBOLIC)
  endforeach()
endfunction()

if(PHYPROOF_PROGRAM)
  # C++ is needed only for the IT++ adapter.
  include(CheckLanguage)
  check_language(CXX)
  if(CMAKE_CXX_COMPILER)
    enable_language(CXX)
  endif()

  find_package(PkgConfig REQUIRED)
  find_package(Threads REQUIRED)
  find_package(ZLIB REQUIRED)
  pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson>=2.13)

  phyproof_folder(formats operations LIBRARIES PkgConfig::JANSSON ZLIB::ZLIB m ${CMAKE_DL_LIBS})
  include(formats/held/matio.cmake)
  phyproof_folder(generator operations)
  phyproof_folder(faults operations)
  phyproof_folder(verifier operations formats faults LIBRARIES Threads::Threads m)
  phyproof_folder(audit formats LIBRARIES m)
  phyproof_folder(reports formats LIBRARIES m)

  file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
  add_executable(phyproof ${cli_sources})
  add_executable(phyproof::phyproof ALIAS phyproof)
  target_link_libraries(phyproof PRIVATE phyproof-generator phyproof-verifier phyproof-audit
                        phyproof-reports)
  set_target_properties(phyproof PROPERTIES RUNTIME_OUTPUT_DIRECTORY "$<1:${PROJECT_BINARY_DIR}>")
  add_subdirectory(plugins)

  phyproof_show_in(include/phyproof plugins/include/phyproof/plugin.h bindings/include/phyproof/model.h)
  phyproof_show_in(share/phyproof vectors schemas audit/claims plugins/templates plugins/adapters
                   bindings/python bindings/systemverilog)
  # File by file, since Octave follows a folder's link and then misses the prefix.
  file(GLOB matlab_files RELATIVE "${PROJECT_SOURCE_DIR}" bindings/matlab/*)
  phyproof_show_in(share/phyproof/matlab ${matlab_files})
endif()

if(PHYPROOF_INSTALL)
  include(scripts/packaging/install.cmake)
endif()

if(PHYPROOF_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
