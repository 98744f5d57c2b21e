/* Several words of one code are decoded as one word of a larger code: with W words interleaved
 * value by value, a rotation by s of each is a rotation by s W of the whole. */
#include "model/ldpc/decoder.h"

#include "model/batch.h"
#include "model/ldpc/layers.h"
#include "model/soft_sums.h"

#include <inttypes.h>

/* A longer word fills the lanes well enough, and would only wait for the slowest of its batch. */
enum { LONGEST_BATCHED_ZC = 32, BATCH_LANES = 256 };

typedef struct {
    ldpc_decoder decoder;
    ldpc_code code;
    ldpc_block block;
    uint8_t *bits;
    bool sure, finished;
} ldpc_job;

static int8_t *interleaved_channel(arena *pool, const ldpc_job *jobs, size_t words) {
    const ldpc_code *code = &jobs->code;
    const size_t N = (size_t)code->N;
    const size_t unsent = LDPC_UNSENT_COLUMNS * (size_t)code->Zc * words;
    const size_t K_prime = (size_t)jobs->block.K_prime;
    int8_t *channel = arena_alloc(pool, unsent + N * words + LAYERS_PADDING);
    memset(channel, 0, unsent);
    memset(channel + unsent + N * words, 0, LAYERS_PADDING);
    if (words == 1) {
        memcpy(channel + unsent, jobs->block.soft.values, N);
    }
    for (size_t word = 0; words > 1 && word < words; word++) {
        const int8_t *soft = jobs[word].block.soft.values;
        for (size_t i = 0; i < N; i++) {
            channel[unsent + i * words + word] = soft[i];
        }
    }
    memset(channel + K_prime * words, jobs->decoder.filler_value,
           ((size_t)code->K - K_prime) * words);
    return channel;
}

/* A row whose own column was not sent would answer every other bit with 0, and is left out. Gives
 * whether the rows have the shapes that the fast paths know, which an altered graph may not. */
static bool lift_rows(const ldpc_code *code, size_t words, layered_code *lifted) {
    const ldpc_entry *entry = code->graph->entries;
    const ldpc_entry *end = entry + code->graph->entry_count;
    const uint32_t Zc = (uint32_t)code->Zc;
    bool usual = true;
    while (entry < end && lifted->row_count < LDPC_MAX_ROWS) {
        layer row = {0};
        layer_edge *edges = lifted->edges + lifted->edge_count;
        for (int number = entry->row; entry < end && entry->row == number; entry++) {
            uint32_t V = entry->V[code->set];
            if (entry->column >= lifted->shared_columns && V == 0) {
                row.own = entry->column;
            } else if (row.degree < LAYERS_MAX_DEGREE) {
                uint32_t shift = V < Zc ? V : V % Zc;
                edges[row.degree++] = (layer_edge){entry->column, (uint16_t)(shift * words)};
                usual &= entry->column < lifted->shared_columns;
            }
        }
        if (!row.own ||
            !soft_all_zero(soft_view(lifted->channel + row.own * lifted->Z, lifted->Z))) {
            lifted->rows[lifted->row_count++] = row;
            lifted->edge_count += row.degree;
            usual &= LAYERS_USUAL_DEGREES >> row.degree & 1;
        }
    }
    return usual;
}

static const layers_path *path_up_to(cpu_level highest) {
#ifdef __x86_64__
    static const layers_path *const PATHS[] = {&LAYERS_PLAIN, &LAYERS_AVX2, &LAYERS_AVX512};
    return PATHS[min_of(highest, cpu_best_level())];
#else
    (void)highest;
    return &LAYERS_PLAIN;
#endif
}

/* Takes the job's bits from the beliefs, and gives whether it may stop. */
static bool settle(const layers_path *path, const int8_t *beliefs, ldpc_job *job) {
    const size_t K_prime = (size_t)job->block.K_prime;
    job->sure = path->decide(beliefs, K_prime, job->bits);
    return job->sure && job->block.crc &&
           !crc_compute(job->block.crc, bits_view(job->bits, K_prime));
}

static void decode_together(arena *pool, ldpc_job *jobs, size_t words) {
    const arena before = *pool;
    const ldpc_code *code = &jobs->code;
    const size_t kb = (size_t)code->graph->kb;
    const size_t K_prime = (size_t)jobs->block.K_prime;
    layered_code lifted = {.Z = (size_t)code->Zc * words,
                           .columns = kb + (size_t)code->graph->rows,
                           .shared_columns = kb + LDPC_CORE_ROWS,
                           .offset = jobs->decoder.offset,
                           .channel = interleaved_channel(pool, jobs, words)};
    bool usual = lift_rows(code, words, &lifted);
    const layers_path *path = path_up_to(usual ? jobs->decoder.highest_level : CPU_PORTABLE);
    int8_t *beliefs = arena_alloc(pool, kb * lifted.Z + LAYERS_PADDING);
    int8_t *of_one = words > 1 ? arena_zeroed(pool, K_prime + LAYERS_PADDING) : beliefs;
    void *state = path->start(pool, &lifted);
    size_t unfinished = words;
    for (int64_t left = jobs->decoder.iterations; left > 0 && unfinished; left--) {
        path->iterate(state);
        if (!jobs->block.crc && left > 1) {
            continue;
        }
        path->read(state, kb, beliefs);
        for (size_t word = 0; word < words; word++) {
            if (jobs[word].finished) {
                continue;
            }
            for (size_t i = 0; words > 1 && i < K_prime; i++) {
                of_one[i] = beliefs[i * words + word];
            }
            jobs[word].finished = settle(path, of_one, &jobs[word]);
            unfinished -= jobs[word].finished;
        }
    }
    arena_rewind(pool, &before);
}

static void decode_jobs(workspace *work, void *all, size_t count) {
    ldpc_job *jobs = all;
    const int64_t most = max_of(1, BATCH_LANES / jobs->code.Zc);
    const size_t words = (size_t)ceil_div((int64_t)count, ceil_div((int64_t)count, most));
    for (size_t first = 0; first < count; first += words) {
        decode_together(work->pool, jobs + first, count - first < words ? count - first : words);
    }
}

static bool alike(const void *one, const void *other) {
    const ldpc_job *a = one;
    const ldpc_job *b = other;
    return a->code.graph == b->code.graph && a->code.Zc == b->code.Zc &&
           a->block.K_prime == b->block.K_prime && a->block.crc == b->block.crc &&
           a->decoder.iterations == b->decoder.iterations &&
           a->decoder.offset == b->decoder.offset &&
           a->decoder.filler_value == b->decoder.filler_value &&
           a->decoder.highest_level == b->decoder.highest_level;
}

bool ldpc_block_code(workspace *work, const ldpc_block *block, ldpc_code *code) {
    return ldpc_code_of(work, block->bg, block->Zc, code) &&
           ldpc_check_data_bits(work, code, block->K_prime) &&
           (block->soft.count == code->N ||
            FAIL(work->error, "there are %" PRIu32 " soft values, but this code has N = %" PRId64,
                 block->soft.count, code->N));
}

static bool decode(workspace *work, const ldpc_decoder *decoder, const ldpc_block *block,
                   ldpc_guess *guess) {
    static const job_kind KIND = {sizeof(ldpc_job), alike, decode_jobs};
    ldpc_job job = {.decoder = *decoder, .block = *block};
    if (!ldpc_block_code(work, block, &job.code)) {
        return false;
    }
    job.bits = bits_alloc(work->pool, (size_t)block->K_prime + LAYERS_PADDING);
    if (block->Zc <= LONGEST_BATCHED_ZC) {
        job_submit(work, &KIND, &job);
    } else {
        decode_together(work->pool, &job, 1);
    }
    *guess = (ldpc_guess){bits_view(job.bits, (size_t)block->K_prime), job.sure};
    return true;
}

const ldpc_decoder LDPC_DECODER = {.iterations = 20,
                                   .offset = 2,
                                   .filler_value = SOFT_SURE,
                                   .highest_level = CPU_AVX512,
                                   .run = decode};
