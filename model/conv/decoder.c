#include "model/conv/decoder.h"

#include "model/batch.h"
#include "model/conv/viterbi.h"

static bool alike(const void *one, const void *other) {
    const viterbi_job *a = one, *b = other;
    return a->K == b->K && a->overlap == b->overlap && a->level == b->level;
}

static void decode_jobs(workspace *work, void *all, size_t count) {
    viterbi_job *jobs = all;
#ifdef __x86_64__
    cpu_level level = (cpu_level)min_of(jobs->level, cpu_best_level());
    if (level != CPU_PORTABLE) {
        (level == CPU_AVX512 ? viterbi_avx512 : viterbi_avx2)(work->pool, jobs, count);
        return;
    }
#endif
    viterbi_plain(work->pool, jobs, count);
}

static bool decode(workspace *work, const conv_decoder *decoder, const soft_streams *streams,
                   bit_string *c) {
    static const job_kind KIND = {sizeof(viterbi_job), alike, decode_jobs};
    const soft_string *d = streams->d;
    if (!soft_streams_alike(work, streams)) {
        return false;
    }
    if (d[0].count < CONV_MEMORY) {
        return FAIL(work->error, "each stream must have %d values or more", CONV_MEMORY);
    }
    viterbi_job job = {.d = {d[0].values, d[1].values, d[2].values},
                       .K = d[0].count,
                       .overlap = (uint32_t)decoder->overlap,
                       .level = decoder->highest_level,
                       .c = bits_alloc(work->pool, d[0].count)};
    job_submit(work, &KIND, &job);
    *c = bits_view(job.c, job.K);
    return true;
}

const conv_decoder CONV_DECODER = {.overlap = 96, .highest_level = CPU_AVX512, .run = decode};
