/* Allocation that cannot return NULL, and an arena for values that die together. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* The handler must not return. Without one, exhaustion aborts. */
void memory_on_exhaustion(void (*handler)(void));
_Noreturn void memory_exhausted(void);

void *memory_zeroed(size_t count, size_t item_size) __attribute__((returns_nonnull));
void *memory_resize(void *items, size_t count, size_t item_size) __attribute__((returns_nonnull));
/* Makes room for one item more than `count`, doubling `*capacity` as needed. */
void *memory_grow(void *items, size_t count, size_t *capacity, size_t item_size)
    __attribute__((returns_nonnull));

/* A zeroed arena is empty and ready. */
typedef struct {
    struct arena_chunk *chunks;
    uint8_t *next;
    size_t room;
    size_t used; /* by all its values */
} arena;

void arena_add_chunk(arena *pool, size_t size);

static inline size_t arena_rounded(size_t size) {
    return (size + 8) & ~(size_t)7;
}

static inline bool arena_has_room(const arena *pool, size_t size) {
    return arena_rounded(size) <= pool->room;
}

/* Not zeroed. */
static inline void *arena_alloc(arena *pool, size_t size) {
    size_t rounded = arena_rounded(size);
    if (!arena_has_room(pool, size)) {
        arena_add_chunk(pool, rounded);
    }
    void *memory = pool->next;
    pool->next += rounded;
    pool->room -= rounded;
    pool->used += rounded;
    return memory;
}

void *arena_zeroed(arena *pool, size_t size);
void *arena_copy(arena *pool, const void *source, size_t size);
char *arena_printf(arena *pool, const char *format, ...) PRINTF_LIKE(2);
/* Forgets all that came after `earlier`, a copy of the arena from then. */
void arena_rewind(arena *pool, const arena *earlier);
/* Forgets all values but keeps memory for the next ones. */
void arena_reset(arena *pool);
void arena_free(arena *pool);

#endif
