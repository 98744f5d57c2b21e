/* Memory between two pages that may not be touched, so that a stray access ends the test. */
#ifndef TESTS_UNIT_GUARD_PAGES_H
#define TESTS_UNIT_GUARD_PAGES_H

#include "base/random.h"

#include <sys/mman.h>
#include <unistd.h>

typedef struct {
    uint8_t *start;
    uint8_t *end;
} guarded_memory;

/* At least `size` bytes, random by the label. */
static inline guarded_memory guarded_open(size_t size, const char *label) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size = (size + page - 1) / page * page;
    uint8_t *all = mmap(NULL, size + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (all == MAP_FAILED || mprotect(all + page, size, PROT_READ | PROT_WRITE) != 0) {
        memory_exhausted();
    }
    random_stream stream = random_for(1, label);
    for (size_t i = 0; i < size; i++) {
        all[page + i] = (uint8_t)random_next(&stream);
    }
    return (guarded_memory){all + page, all + page + size};
}

static inline void guarded_close(guarded_memory memory) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    munmap(memory.start - page, (size_t)(memory.end - memory.start) + 2 * page);
}

/* Room for this many bits, hard against the guard behind, or else the one in front. */
static inline uint8_t *guarded_place(guarded_memory memory, size_t bit_count, bool at_end) {
    return at_end ? memory.end - bytes_for(bit_count) : memory.start;
}

#endif
