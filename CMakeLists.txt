cmake_minimum_required(VERSION 3.20)
project(phyproof VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Conformance suite for the CRCs and segmentation of cellular basebands")

# C++ is needed only for the IT++ adapter.
include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
endif()

option(PHYPROOF_WERROR "Treat warnings as errors" OFF)
option(PHYPROOF_SANITIZE "Build with ASan and UBSan" OFF)
option(PHYPROOF_TESTS "Build the tests" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2
                    "-ffile-prefix-map=${PROJECT_SOURCE_DIR}=.")
if(PHYPROOF_WERROR)
  add_compile_options(-Werror)
endif()
if(PHYPROOF_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -g)
  add_link_options(-fsanitize=address,undefined)
endif()
# A case passes through many small functions in several folders.
include(CheckIPOSupported)
check_ipo_supported(RESULT can_inline_across_files LANGUAGES C)
if(can_inline_across_files AND NOT PHYPROOF_SANITIZE AND NOT DEFINED CMAKE_INTERPROCEDURAL_OPTIMIZATION)
  set(CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE ON)
endif()
add_compile_definitions(_GNU_SOURCE PHYPROOF_VERSION="${PROJECT_VERSION}")
include_directories("${PROJECT_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}/plugins/include")

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson>=2.13)

# A folder is a library, and may use only the folders named here.
function(phyproof_folder folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/${folder}/*.c")
  add_library(${folder} STATIC ${sources})
  target_link_libraries(${folder} PUBLIC ${ARGN})
endfunction()

phyproof_folder(base)
phyproof_folder(model base)
phyproof_folder(operations model)
phyproof_folder(formats operations PkgConfig::JANSSON ZLIB::ZLIB)
phyproof_folder(generator operations)
phyproof_folder(faults operations)
phyproof_folder(verifier operations formats faults Threads::Threads m)
phyproof_folder(audit operations formats faults m)
phyproof_folder(reports formats m)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(phyproof ${cli_sources})
target_link_libraries(phyproof PRIVATE generator verifier audit reports)

# The build folder has the shape of an install prefix, so that one rule finds the files in both.
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/share/phyproof")
foreach(folder vectors schemas audit/claims plugins/templates plugins/adapters)
  get_filename_component(name ${folder} NAME)
  file(CREATE_LINK "${PROJECT_SOURCE_DIR}/${folder}" "${PROJECT_BINARY_DIR}/share/phyproof/${name}"
       SYMBOLIC)
endforeach()
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/plugins/include" "${PROJECT_BINARY_DIR}/include" SYMBOLIC)

add_subdirectory(plugins)
include(scripts/packaging/install.cmake)

if(PHYPROOF_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
