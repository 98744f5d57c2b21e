#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_CHUNK_BYTES = 1024, LARGEST_KEPT_CHUNK_BYTES = 4 << 20 };

struct arena_chunk {
    struct arena_chunk *older;
    size_t size;
    uint8_t bytes[];
};

static void (*exhaustion_handler)(void);

void memory_on_exhaustion(void (*handler)(void)) {
    exhaustion_handler = handler;
}

void memory_exhausted(void) {
    if (exhaustion_handler) {
        exhaustion_handler();
    }
    abort();
}

void *memory_zeroed(size_t count, size_t item_size) {
    void *items = calloc(count ? count : 1, item_size);
    if (!items) {
        memory_exhausted();
    }
    return items;
}

void *memory_resize(void *items, size_t count, size_t item_size) {
    size_t size;
    bool overflows = __builtin_mul_overflow(count, item_size, &size);
    void *resized = overflows ? NULL : realloc(items, size ? size : 1);
    if (!resized) {
        memory_exhausted();
    }
    return resized;
}

void *memory_grow(void *items, size_t count, size_t *capacity, size_t item_size) {
    if (items && count < *capacity) {
        return items;
    }
    *capacity = count < 8 ? 16 : count * 2;
    return memory_resize(items, *capacity, item_size);
}

void arena_add_chunk(arena *pool, size_t size) {
    size_t chunk_size = pool->chunks ? pool->chunks->size * 2 : FIRST_CHUNK_BYTES;
    if (chunk_size > LARGEST_KEPT_CHUNK_BYTES) {
        chunk_size = LARGEST_KEPT_CHUNK_BYTES;
    }
    if (chunk_size < size) {
        chunk_size = size;
    }
    struct arena_chunk *chunk = memory_resize(NULL, sizeof *chunk + chunk_size, 1);
    chunk->older = pool->chunks;
    chunk->size = chunk_size;
    pool->chunks = chunk;
    pool->next = chunk->bytes;
    pool->room = chunk_size;
}

void *arena_zeroed(arena *pool, size_t size) {
    return memset(arena_alloc(pool, size), 0, size);
}

void *arena_copy(arena *pool, const void *source, size_t size) {
    void *copy = arena_alloc(pool, size);
    return size ? memcpy(copy, source, size) : copy;
}

char *arena_printf(arena *pool, const char *format, ...) {
    char small[256];
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(small, sizeof small, format, arguments) + 1;
    va_end(arguments);
    if (size <= sizeof small) {
        return arena_copy(pool, small, size);
    }
    char *text = arena_alloc(pool, size);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

__attribute__((noinline)) static void free_chunks(struct arena_chunk *chunk) {
    while (chunk) {
        struct arena_chunk *older = chunk->older;
        free(chunk);
        chunk = older;
    }
}

void arena_rewind(arena *pool, const arena *earlier) {
    while (pool->chunks != earlier->chunks) {
        struct arena_chunk *newest = pool->chunks;
        pool->chunks = newest->older;
        free(newest);
    }
    *pool = *earlier;
}

void arena_reset(arena *pool) {
    struct arena_chunk *newest = pool->chunks;
    if (!newest || newest->size > LARGEST_KEPT_CHUNK_BYTES) {
        arena_free(pool);
        return;
    }
    if (newest->older) {
        free_chunks(newest->older);
        newest->older = NULL;
    }
    *pool = (arena){.chunks = newest, .next = newest->bytes, .room = newest->size};
}

void arena_free(arena *pool) {
    free_chunks(pool->chunks);
    *pool = (arena){0};
}
