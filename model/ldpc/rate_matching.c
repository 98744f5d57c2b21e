#include "model/ldpc/rate_matching.h"

#include "model/ldpc/buffer.h"

#include <inttypes.h>

bool ldpc_ring_of(workspace *work, const ldpc_transmission *sent, ldpc_code *code,
                  ldpc_ring *ring) {
    if (!ldpc_code_of(work, sent->bg, sent->Zc, code)) {
        return false;
    }
    int64_t systematic = code->K - LDPC_UNSENT_COLUMNS * code->Zc;
    if (sent->F < 0 || sent->F >= systematic) {
        return FAIL(work->error, "F is %" PRId64 ", but must be below K - 2 * Zc = %" PRId64,
                    sent->F, systematic);
    }
    if (sent->N_cb < code->K || sent->N_cb > code->N) {
        return FAIL(work->error,
                    "N_cb is %" PRId64 ", but must be from K = %" PRId64 " to N = %" PRId64,
                    sent->N_cb, code->K, code->N);
    }
    if (sent->rv < 0 || sent->rv > 3 || sent->Qm < 1 || sent->Qm > LDPC_MAX_QM) {
        return FAIL(work->error, "rv must be 0 to 3, and Qm 1 to 10");
    }
    if (sent->E < 1 || sent->E % sent->Qm) {
        return FAIL(work->error,
                    "E is %" PRId64 ", but must be a positive multiple of Qm = %" PRId64, sent->E,
                    sent->Qm);
    }
    *ring = (ldpc_ring){.N_cb = sent->N_cb,
                        .fillers_start = systematic - sent->F,
                        .fillers_end = systematic,
                        .position = ldpc_start(work, code, sent->N_cb, sent->rv)};
    return true;
}

bit_string ldpc_select_plain(arena *pool, bit_string d, ldpc_ring ring, int64_t Qm, int64_t E) {
    uint8_t *f = bits_alloc(pool, (size_t)E);
    for (int64_t k = 0, j = 0; k < E; j++) {
        int64_t at = (ring.position + j) % ring.N_cb;
        if (at < ring.fillers_start || at >= ring.fillers_end) {
            if (bit_at(d.bytes, (size_t)at)) {
                bit_flip(f, (size_t)ldpc_interleaved_position(k, Qm, E));
            }
            k++;
        }
    }
    return bits_view(f, (size_t)E);
}

static bool rate_match(workspace *work, const ldpc_rate_matcher *clause, bit_string d,
                       const ldpc_transmission *sent, bit_string *f) {
    ldpc_code code;
    ldpc_ring ring;
    if (!ldpc_ring_of(work, sent, &code, &ring)) {
        return false;
    }
    if (d.count != code.N) {
        return FAIL(work->error,
                    "there are %" PRIu32 " coded bits, but base graph %" PRId64 " at Zc = %" PRId64
                    " gives N = %" PRId64,
                    d.count, code.bg, code.Zc, code.N);
    }
    *f = clause->select(work->pool, d, ring, sent->Qm, sent->E);
    return true;
}

const ldpc_rate_matcher LDPC_RATE_MATCHER = {.select = ldpc_select_fast, .run = rate_match};
