#include "plugins/worker/buffers.h"

#include <phyproof/plugin.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { ALIGNMENT = 64, FENCE_BYTES = 64, FENCE_BYTE = 0xa5, SHARED_REGION_BYTES = 1 << 20 };

/* Each takes two of the 65,530 mappings that Linux allows a process, and the plugin needs some. */
enum { MOST_GUARDED_BUFFERS = 8192 };

/* Mapped memory between two guard pages. */
typedef struct {
    uint8_t *start;
    size_t size;
} region;

static struct {
    bool guarded;
    region *regions;
    size_t region_count, regions_used;
    size_t bytes_used; /* of the newest region in use */
    uint8_t **fences;
    size_t fence_count, fence_capacity;
    const uint8_t *standing_fence; /* the last case's first, if it was found whole */
} lent;

static _Noreturn void give_up(void) {
    fputs("phyproof-worker: out of memory\n", stderr);
    _exit(EXIT_FAILURE);
}

void *worker_resize(void *items, size_t count, size_t item_size) {
    void *resized = reallocarray(items, count, item_size);
    if (!resized) {
        give_up();
    }
    return resized;
}

void buffers_use_guard_pages(void) {
    lent.guarded = true;
}

bool buffers_are_guarded(void) {
    return lent.guarded;
}

static region *next_region(size_t size) {
    if (lent.regions_used == lent.region_count) {
        lent.regions = worker_resize(lent.regions, ++lent.region_count, sizeof *lent.regions);
        lent.regions[lent.regions_used] = (region){0};
    }
    region *next = &lent.regions[lent.regions_used++];
    if (next->start && next->size >= size) {
        return next;
    }
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    if (next->start) {
        munmap(next->start - page, next->size + 2 * page);
    }
    next->size = (size / page + 1) * page;
    uint8_t *mapped =
        mmap(NULL, next->size + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED || mprotect(mapped + page, next->size, PROT_READ | PROT_WRITE) != 0) {
        give_up();
    }
    next->start = mapped + page;
    return next;
}

uint8_t *buffers_lend(size_t size) {
    if (lent.guarded && lent.regions_used < MOST_GUARDED_BUFFERS) {
        const region *own = next_region(size);
        lent.bytes_used = own->size;
        return own->start + own->size - size;
    }
    size_t spare = lent.guarded ? 0 : PHYPROOF_SPARE_BYTES;
    size_t span = (size + spare + FENCE_BYTES + ALIGNMENT - 1) & -(size_t)ALIGNMENT;
    if (!lent.regions_used || lent.bytes_used + span > lent.regions[lent.regions_used - 1].size) {
        next_region(span > SHARED_REGION_BYTES ? span : SHARED_REGION_BYTES);
        lent.bytes_used = 0;
    }
    uint8_t *buffer = lent.regions[lent.regions_used - 1].start + lent.bytes_used;
    lent.bytes_used += span;
    if (spare) {
        memset(buffer + size, 0, PHYPROOF_SPARE_BYTES);
    }
    if (lent.fence_count == lent.fence_capacity) {
        lent.fence_capacity = 2 * lent.fence_capacity + 16;
        lent.fences = worker_resize(lent.fences, lent.fence_capacity, sizeof *lent.fences);
    }
    lent.fences[lent.fence_count++] = memset(buffer + size + spare, FENCE_BYTE, FENCE_BYTES);
    return buffer;
}

uint8_t *buffers_lend_word(uint64_t word, size_t size) {
    enum { SPAN = ALIGNMENT + PHYPROOF_SPARE_BYTES + FENCE_BYTES };
    if (lent.guarded || lent.regions_used != 1 || lent.bytes_used + SPAN > SHARED_REGION_BYTES ||
        lent.fence_count == lent.fence_capacity) {
        return NULL;
    }
    uint8_t *buffer = lent.regions[0].start + lent.bytes_used;
    lent.bytes_used += SPAN;
    /* Stores that are not aligned would take a tenth of a short case's time. */
    _Static_assert(PHYPROOF_SPARE_BYTES == ALIGNMENT, "the spare bytes end in the second line");
    uint8_t *fence = buffer + size + PHYPROOF_SPARE_BYTES;
    memset(buffer, 0, ALIGNMENT);
    memcpy(buffer, &word, sizeof word);
    memset(fence - sizeof word, 0, sizeof word);
    if (lent.fence_count || fence != lent.standing_fence) {
        memset(fence, FENCE_BYTE, FENCE_BYTES);
    }
    lent.fences[lent.fence_count++] = fence;
    return buffer;
}

bool buffers_take_back(void) {
    typedef uint64_t word_pair __attribute__((vector_size(16)));
    word_pair changed = {0};
    for (size_t i = 0; i < lent.fence_count; i++) {
        for (size_t byte = 0; byte < FENCE_BYTES; byte += sizeof changed) {
            word_pair words;
            memcpy(&words, lent.fences[i] + byte, sizeof words);
            changed |= words ^ UINT64_MAX / 0xff * FENCE_BYTE;
        }
    }
    bool intact = !(changed[0] | changed[1]);
    lent.standing_fence = intact && lent.fence_count ? lent.fences[0] : NULL;
    lent.fence_count = 0;
    /* The first region stays in use, which spares most cases the search for one. */
    lent.regions_used = !lent.guarded && lent.regions_used;
    lent.bytes_used = 0;
    return intact;
}
