#include "model/turbo/decoder.h"

#include "model/batch.h"
#include "model/turbo/rate_matching.h"
#include "model/turbo/trellis.h"

/* A longer word fills the lanes with its own windows, and would only wait for the slowest of its
 * batch. */
enum { LONGEST_BATCHED_K = 4096 };

static bool alike(const void *one, const void *other) {
    const turbo_job *a = one, *b = other;
    return a->K == b->K && a->f1 == b->f1 && a->f2 == b->f2 && a->iterations == b->iterations &&
           a->crc == b->crc && a->level == b->level;
}

static void decode_jobs(workspace *work, void *all, size_t count) {
    turbo_job *jobs = all;
#ifdef __x86_64__
    if (jobs->level != CPU_PORTABLE) {
        (jobs->level == CPU_AVX512 ? turbo_decode_avx512 : turbo_decode_avx2)(work->pool, jobs,
                                                                              count);
        return;
    }
#endif
    turbo_decode_plain(work->pool, jobs, count);
}

static bool decode(workspace *work, const turbo_decoder *decoder, const turbo_block *block,
                   turbo_guess *guess) {
    static const job_kind KIND = {sizeof(turbo_job), alike, decode_jobs};
    const soft_string *d = block->streams.d;
    const int64_t K = (int64_t)d[0].count - TURBO_STREAM_TAIL;
    turbo_qpp qpp;
    if (!soft_streams_alike(work, &block->streams)) {
        return false;
    }
    if (!turbo_qpp_for(work, K, &qpp)) {
        return FAIL_AT(work->error, "each stream has K + 4 = %u values", d[0].count);
    }
    if (!turbo_selection_fits(work, K, (turbo_selection){.F = block->F, .N_cb = turbo_K_w(K)})) {
        return false;
    }
    /* An altered table may give no permutation, which the fast paths need. */
    bool is_standard = IN_USE(work, TURBO_INTERLEAVER) == &TURBO_INTERLEAVER;
    turbo_job job = {.d = {d[0].values, d[1].values, d[2].values},
                     .K = (uint32_t)K,
                     .F = (uint32_t)block->F,
                     .f1 = qpp.f1,
                     .f2 = qpp.f2,
                     .iterations = (unsigned)decoder->iterations,
                     .crc = block->crc,
                     .level = is_standard
                                  ? (cpu_level)min_of(decoder->highest_level, cpu_best_level())
                                  : CPU_PORTABLE,
                     .c = bits_alloc(work->pool, (size_t)K)};
    if (K <= LONGEST_BATCHED_K) {
        job_submit(work, &KIND, &job);
    } else {
        decode_jobs(work, &job, 1);
    }
    *guess = (turbo_guess){bits_view(job.c, (size_t)K), job.accepted};
    return true;
}

const turbo_decoder TURBO_DECODER = {.iterations = 8, .highest_level = CPU_AVX512, .run = decode};
