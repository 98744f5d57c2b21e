/* A vector file, in any encoding and perhaps gzipped. */
#include "tests/fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    read_vector_set(scratch_file("cases.json", bytes, size));
    return 0;
}
