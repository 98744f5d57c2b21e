# stacks.json is the one list of the wrong stacks: each name in it becomes a value for SLIP().
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS stacks.json)
file(READ stacks.json listing)
string(REGEX MATCHALL "\"name\": \"[a-z0-9_]+\"" names "${listing}")
string(REGEX REPLACE "\"name\": \"([a-z0-9_]+)\";?" "STACK(\\1)\n" names "${names}")
file(GENERATE OUTPUT "${CMAKE_CURRENT_BINARY_DIR}/stack_names.h" CONTENT "${names}")

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(stacks MODULE ${sources})
target_include_directories(stacks PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
# Silent narrowing and live assertions are what this code is for. It stands for other people's
# code, so it takes no sanitizer.
target_compile_options(stacks PRIVATE -Wno-conversion -Wno-sign-conversion -UNDEBUG
                       -fno-sanitize=all)
target_link_options(stacks PRIVATE -fno-sanitize=all)
set_target_properties(stacks PROPERTIES PREFIX "")
