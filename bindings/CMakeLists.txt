# libphyproof. Both kinds export phyproof_* alone, since a baseband has a crc_attach of its own.
file(GLOB sources CONFIGURE_DEPENDS library/*.c)
set(inside phyproof-operations phyproof-model phyproof-base)

add_library(phyproof-shared SHARED ${sources})
target_compile_definitions(phyproof-shared PRIVATE PHYPROOF_BUILDING_SHARED)
target_link_libraries(phyproof-shared PRIVATE ${inside})
set_target_properties(phyproof-shared PROPERTIES EXPORT_NAME model SOVERSION 1)
if(MINGW)
  target_link_options(phyproof-shared PRIVATE -static) # gcc's own runtime
endif()

# An archive has no hidden symbols, so its objects are linked into one, whose others are made local.
add_library(phyproof-entries OBJECT ${sources})
set(joined "${CMAKE_CURRENT_BINARY_DIR}/$<CONFIG>/phyproof${CMAKE_C_OUTPUT_EXTENSION}")
set(archives ${inside})
list(TRANSFORM archives REPLACE ".+" "$<TARGET_FILE:\\0>")
separate_arguments(join_flags NATIVE_COMMAND "${CMAKE_C_FLAGS}")
list(FILTER join_flags INCLUDE REGEX "^(-m|--target=)")
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
  list(APPEND join_flags -flinker-output=nolto-rel -flto=auto -fPIC)
elseif(CMAKE_INTERPROCEDURAL_OPTIMIZATION OR CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE)
  list(APPEND join_flags -flto)
endif()
if(CMAKE_C_COMPILER_TARGET)
  list(APPEND join_flags "${CMAKE_C_COMPILE_OPTIONS_TARGET}${CMAKE_C_COMPILER_TARGET}")
endif()
add_custom_command(
  OUTPUT "${joined}"
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${CMAKE_CURRENT_BINARY_DIR}/$<CONFIG>"
  COMMAND "${CMAKE_C_COMPILER}" ${join_flags} -r -nostdlib -o "${joined}.whole"
          "$<TARGET_OBJECTS:phyproof-entries>" ${archives}
  COMMAND "${CMAKE_OBJCOPY}" --wildcard "--keep-global-symbol=phyproof_*" "${joined}.whole" "${joined}"
  DEPENDS phyproof-entries "$<TARGET_OBJECTS:phyproof-entries>" ${inside}
  COMMAND_EXPAND_LISTS VERBATIM)
add_library(phyproof-static STATIC "${joined}")
set_target_properties(phyproof-static PROPERTIES EXPORT_NAME model_static LINKER_LANGUAGE C)

foreach(target phyproof-shared phyproof-static)
  target_include_directories(${target} INTERFACE "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
                             "$<INSTALL_INTERFACE:include>")
  set_target_properties(${target} PROPERTIES OUTPUT_NAME phyproof)
  if(is_top_level)
    set_target_properties(${target} PROPERTIES
                          LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib"
                          ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib"
                          RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
  endif()
endforeach()
add_library(phyproof::model ALIAS phyproof-shared)
add_library(phyproof::model_static ALIAS phyproof-static)
