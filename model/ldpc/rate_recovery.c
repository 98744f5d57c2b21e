#include "model/ldpc/rate_recovery.h"

#include "model/soft_sums.h"

#include <inttypes.h>

/* With a constant Qm the compiler can use vectors. */
static inline void unweave(const int8_t *restrict f, const size_t Qm, size_t symbols,
                           int8_t *restrict e) {
    for (size_t i = 0; i < Qm; i++) {
        for (size_t j = 0; j < symbols; j++) {
            e[i * symbols + j] = f[j * Qm + i];
        }
    }
}

/* 5.4.2.2 */
static soft_string deinterleaved(arena *pool, soft_string f, size_t Qm) {
    if (Qm == 1) {
        return f;
    }
    int8_t *e = arena_alloc(pool, f.count);
    if (Qm == 2) {
        unweave(f.values, 2, f.count / 2, e);
    } else if (Qm == 4) {
        unweave(f.values, 4, f.count / 4, e);
    } else {
        unweave(f.values, Qm, f.count / Qm, e);
    }
    return soft_view(e, f.count);
}

/* 5.4.2.1. A ring has five positions or more, so the longest input cannot overflow a total. */
static void add(ldpc_ring ring, soft_string e, int32_t *totals) {
    for (size_t k = 0; k < e.count;) {
        bit_range run = ldpc_ring_take(&ring, (int64_t)(e.count - k));
        int32_t *restrict to = totals + run.start;
        const int8_t *restrict from = e.values + k;
        for (size_t i = 0; i < run.count; i++) {
            to[i] += from[i];
        }
        k += run.count;
    }
}

static bool recover(workspace *work, const ldpc_recovery *step, soft_string f, soft_string previous,
                    const ldpc_transmission *sent, soft_string *d) {
    ldpc_code code;
    ldpc_ring ring;
    if (!ldpc_ring_of(work, sent, &code, &ring)) {
        return false;
    }
    if (previous.count && previous.count != code.N) {
        return FAIL(work->error,
                    "there are %" PRIu32 " previous values, but there must be N = %" PRId64
                    ", or none",
                    previous.count, code.N);
    }
    const size_t N = (size_t)code.N;
    bit_range *fillers = arena_alloc(work->pool, sizeof *fillers + N);
    int8_t *values = (int8_t *)(fillers + 1);
    const arena before = *work->pool;
    int32_t *totals = sums_start(work->pool, previous, N);
    step->add(ring, deinterleaved(work->pool, f, (size_t)sent->Qm), totals);
    sums_finish(work, totals, N, values);
    arena_rewind(work->pool, &before);
    *fillers = ldpc_fillers(&code, sent->F);
    memset(values + fillers->start, SOFT_SURE, fillers->count);
    *d = (soft_string){values, (uint32_t)N, sent->F > 0};
    return true;
}

const ldpc_recovery LDPC_RECOVERY = {.add = add, .run = recover};
