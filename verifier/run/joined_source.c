#include "verifier/run/joined_source.h"

#include "base/integer.h"
#include "base/random.h"

#include <stdlib.h>

typedef struct {
    case_source *source;
    size_t unit;
} origin;

typedef struct {
    case_source source;
    case_source *parts[2];
    case_unit *units;
    origin *origins;
} joined_source;

typedef struct {
    case_source *source;
    void *inner;
} joined_cursor;

static void *open_cursor(case_source *source, size_t unit, error_info *error) {
    origin from = ((joined_source *)source)->origins[unit];
    void *inner = from.source->open(from.source, from.unit, error);
    if (!inner) {
        return NULL;
    }
    joined_cursor *cursor = memory_zeroed(1, sizeof *cursor);
    *cursor = (joined_cursor){from.source, inner};
    return cursor;
}

static pull_result pull_case(void *opened, arena *pool, test_case *item, error_info *error) {
    joined_cursor *cursor = opened;
    return cursor->source->pull(cursor->inner, pool, item, error);
}

static void extend_series(void *opened, case_series *series) {
    joined_cursor *cursor = opened;
    if (cursor->source->extend) {
        cursor->source->extend(cursor->inner, series);
    }
}

static void close_cursor(void *opened) {
    joined_cursor *cursor = opened;
    cursor->source->close(cursor->inner);
    free(cursor);
}

static void destroy(case_source *source) {
    joined_source *self = (joined_source *)source;
    self->parts[0]->destroy(self->parts[0]);
    self->parts[1]->destroy(self->parts[1]);
    free(self->units);
    free(self->origins);
    free(self);
}

static bool stands_before(const case_unit *one, const case_unit *other) {
    return one->op == other->op ? one->edition < other->edition
                                : operation_index(one->op) < operation_index(other->op);
}

case_source *sources_join(case_source *first, case_source *second) {
    size_t count = first->unit_count + second->unit_count;
    joined_source *self = memory_zeroed(1, sizeof *self);
    *self = (joined_source){.parts = {first, second},
                            .units = memory_zeroed(count, sizeof *self->units),
                            .origins = memory_zeroed(count, sizeof *self->origins)};
    self->source = (case_source){.units = self->units,
                                 .unit_count = count,
                                 .edition = (int)max_of(first->edition, second->edition),
                                 .has_seed = second->has_seed,
                                 .seed = second->seed,
                                 .remarks = first->remarks,
                                 .open = open_cursor,
                                 .pull = pull_case,
                                 .extend = extend_series,
                                 .close = close_cursor,
                                 .destroy = destroy};
    for (int edition = EDITION_FIRST; edition <= EDITION_NEWEST; edition++) {
        self->source.digests[edition] =
            hash_mix(first->digests[edition]) + second->digests[edition];
    }
    size_t taken[2] = {0, 0};
    for (size_t unit = 0; unit < count; unit++) {
        bool from_second = taken[0] == first->unit_count ||
                           (taken[1] < second->unit_count &&
                            stands_before(&second->units[taken[1]], &first->units[taken[0]]));
        origin from = {self->parts[from_second], taken[from_second]++};
        self->origins[unit] = from;
        self->units[unit] = from.source->units[from.unit];
    }
    return &self->source;
}
