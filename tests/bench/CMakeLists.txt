# The programs behind scripts/bench. They are built with the tests, but are no tests.
add_executable(bench_pipe bench_pipe.c)
add_executable(bench_crc bench_crc.c)
target_link_libraries(bench_crc PRIVATE model)

find_library(IPSEC_MB_LIBRARY IPSec_MB)
find_path(IPSEC_MB_INCLUDE_DIR intel-ipsec-mb.h)
if(IPSEC_MB_LIBRARY AND IPSEC_MB_INCLUDE_DIR)
  target_compile_definitions(bench_crc PRIVATE HAVE_IPSEC_MB)
  target_include_directories(bench_crc SYSTEM PRIVATE "${IPSEC_MB_INCLUDE_DIR}")
  target_link_libraries(bench_crc PRIVATE "${IPSEC_MB_LIBRARY}")
endif()
