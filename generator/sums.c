/* The soft values of a rate recovery's case. The row itself shows how many meet in one position,
 * and which positions can hold any. */
#include "generator/words.h"

#include "operations/call.h"

enum { MOST_TOTAL = 63 };

/* All outputs end to end, with INT8_MIN at the fillers, for `count` values of 1 and new data. */
static bool count_copies(const test_case *item, size_t count, arena *pool, soft_string *copies,
                         error_info *error) {
    const operation *op = item->op;
    record in = item->in;
    record out;
    const int previous = field_with_role(op->inputs, ROLE_PREVIOUS);
    if (previous >= 0) {
        in.values[previous].soft.count = 0;
    }
    in.values[field_with_role(op->inputs, ROLE_CODED)].soft =
        soft_view(memset(arena_alloc(pool, count), 1, count), count);
    model_call call = model_call_for(op, &in, &out, pool, error);
    if (!model_run(&call)) {
        return false;
    }
    size_t total = 0;
    for (size_t i = 0; i < op->outputs.count; i++) {
        total += out.values[i].soft.count;
    }
    int8_t *next = arena_alloc(pool, total);
    *copies = soft_view(next, total);
    for (size_t i = 0; i < op->outputs.count; next += out.values[i++].soft.count) {
        const soft_string part = out.values[i].soft;
        bytes_copy((uint8_t *)next, (const uint8_t *)part.values, part.count);
        for (size_t r = 0; r < part.filler_ranges; r++) {
            memset(next + soft_fillers(part)[r].start, INT8_MIN, soft_fillers(part)[r].count);
        }
    }
    return true;
}

/* Never 0, which would hide a value that went astray. */
static int8_t draw_value(random_stream *stream, int most) {
    const uint64_t drawn = random_next(stream);
    const int magnitude = 1 + (int)((drawn >> 32) * (uint64_t)most >> 32);
    return (int8_t)(drawn & 1 ? -magnitude : magnitude);
}

/* `reached` counts the copies of a transmission that goes all the way round the buffer. */
static soft_string draw_previous(soft_string reached, int most, random_stream *stream,
                                 arena *pool) {
    int8_t *values = arena_zeroed(pool, reached.count);
    for (size_t i = 0; i < reached.count; i++) {
        if (reached.values[i] == INT8_MIN) {
            values[i] = SOFT_SURE;
        } else if (reached.values[i]) {
            values[i] = draw_value(stream, most);
        }
    }
    return soft_view(values, reached.count);
}

making sums_make(random_stream *stream, arena *pool, test_case *item, error_info *error) {
    const int previous = field_with_role(item->op->inputs, ROLE_PREVIOUS);
    const bool goes_on = previous >= 0 && item->in.values[previous].soft.count;
    soft_string *soft = &item->in.values[field_with_role(item->op->inputs, ROLE_CODED)].soft;
    soft_string copies;
    if (!count_copies(item, soft->count, pool, &copies, error)) {
        return OUTSIDE_DOMAIN;
    }
    int64_t meeting = 1;
    for (size_t i = 0; i < copies.count; i++) {
        meeting = max_of(meeting, copies.values[i]);
    }
    const int most = (int)(MOST_TOTAL / (meeting + goes_on));
    if (!most) {
        return NO_SUCH_PAYLOAD;
    }
    if (goes_on) {
        const int64_t turns = ceil_div(copies.count, soft->count);
        if (!count_copies(item, (size_t)turns * soft->count, pool, &copies, error)) {
            return OUTSIDE_DOMAIN;
        }
        item->in.values[previous].soft = draw_previous(copies, most, stream, pool);
    }
    int8_t *values = arena_alloc(pool, soft->count);
    for (size_t i = 0; i < soft->count; i++) {
        values[i] = draw_value(stream, most);
    }
    *soft = soft_view(values, soft->count);
    return case_complete(item, pool, error) ? MADE : OUTSIDE_DOMAIN;
}
