/* Stands in for libFuzzer: runs a harness on each file that is named. */
#include "tests/fuzz/support.h"

#include <stdlib.h>

int main(int argc, char **argv) {
    REQUIRE(argc > 1);
    for (int i = 1; i < argc; i++) {
        static uint8_t bytes[1 << 16];
        FILE *file = fopen(argv[i], "rb");
        REQUIRE(file != NULL);
        size_t size = fread(bytes, 1, sizeof bytes, file);
        REQUIRE(feof(file) && fclose(file) == 0);
        fprintf(stderr, "%s\n", argv[i]);
        /* In memory of just its size, so that ASan sees a read behind it. */
        uint8_t *input = memcpy(memory_zeroed(size, 1), bytes, size);
        LLVMFuzzerTestOneInput(input, size);
        free(input);
    }
    return 0;
}
