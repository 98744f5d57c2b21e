/* The LDPC witness: flooding min-sum with messages times 3/4, for four iterations. */
#include "generator/witness/trial.h"

#include "model/ldpc/decoder.h"
#include "model/soft_sums.h"

enum {
    ITERATIONS = 4,
    SCALE = 256,     /* 4 to the power of the iterations, so that nothing is rounded */
    KNOWN = 1 << 28, /* beyond any sum of messages */
    GROUP = 8,       /* loops go over whole groups, which compilers turn into vectors */
    LONGEST = LDPC_MAX_ZC,
};

/* A column's values twice in a row, so that each rotation is a window. */
typedef int32_t ring[2 * LONGEST + GROUP];

/* What a row's checks were told, side by side. */
typedef struct {
    int32_t least[LONGEST], second[LONGEST], signs[LONGEST];
} checks;

typedef struct {
    const ldpc_code *code;
    size_t Zc, groups, shared_columns;
    const int8_t *soft;
    ring *beliefs, *arrivals; /* of the columns that several rows share */
    int32_t *messages;
} flooding;

static int32_t magnitude_of(int32_t belief) {
    return belief < 0 ? -belief : belief;
}

/* Turns each message into what its bit tells the check. */
static void listen(checks *restrict row, const int32_t *restrict beliefs,
                   int32_t *restrict messages, size_t groups) {
    for (size_t i = 0; i < groups * GROUP; i++) {
        int32_t told = messages[i] = beliefs[i] - messages[i];
        int32_t magnitude = magnitude_of(told);
        int32_t larger = magnitude > row->least[i] ? magnitude : row->least[i];
        row->second[i] = larger < row->second[i] ? larger : row->second[i];
        row->least[i] = magnitude < row->least[i] ? magnitude : row->least[i];
        row->signs[i] ^= told;
    }
}

static void answer(const checks *restrict row, int32_t *restrict messages,
                   int32_t *restrict arrivals, size_t groups) {
    for (size_t i = 0; i < groups * GROUP; i++) {
        int32_t least = row->least[i];
        int32_t second = row->second[i];
        int32_t others = magnitude_of(messages[i]) == least ? second : least;
        int32_t magnitude = (others >> 2) * 3;
        messages[i] = (row->signs[i] ^ messages[i]) < 0 ? -magnitude : magnitude;
        arrivals[i] += messages[i];
    }
}

/* A column of one row alone tells it what the channel said; if that is nothing, so are its answers.
 * The checks beyond Zc hear a 0 too, and so stay silent. */
static void update_row(flooding *state, const ldpc_entry *first, const ldpc_entry *end) {
    const size_t width = state->groups * GROUP;
    const int8_t *own = NULL;
    if (end[-1].column >= state->shared_columns) {
        own = state->soft + (size_t)((--end)->column - LDPC_UNSENT_COLUMNS) * state->Zc;
        if (soft_all_zero(soft_view(own, state->Zc))) {
            return;
        }
    }
    checks row;
    for (size_t i = 0; i < width; i++) {
        row.signs[i] = i >= state->Zc ? 0 : own ? own[i] * SCALE : KNOWN;
        row.least[i] = magnitude_of(row.signs[i]);
        row.second[i] = i < state->Zc ? KNOWN : 0;
    }
    int32_t *messages = state->messages + (size_t)(first - state->code->graph->entries) * width;
    for (const ldpc_entry *entry = first; entry < end; entry++) {
        listen(&row, state->beliefs[entry->column] + ldpc_shift(state->code, entry),
               messages + (size_t)(entry - first) * width, state->groups);
    }
    for (const ldpc_entry *entry = first; entry < end; entry++) {
        answer(&row, messages + (size_t)(entry - first) * width,
               state->arrivals[entry->column] + ldpc_shift(state->code, entry), state->groups);
    }
}

/* Adds what has arrived to what the channel said, and gives whether that makes the block. */
static bool believe(flooding *state, bit_string sent) {
    const size_t Zc = state->Zc;
    const size_t unsent = LDPC_UNSENT_COLUMNS * Zc;
    bool right = true;
    for (size_t column = 0, at = 0; column < state->shared_columns; column++) {
        int32_t *arrivals = state->arrivals[column];
        for (size_t i = 0; i < Zc; i++, at++) {
            int32_t belief = arrivals[i] + arrivals[Zc + i] +
                             (at < unsent ? 0 : state->soft[at - unsent] * SCALE);
            if (at < sent.count) {
                right &= belief != 0 && (belief < 0) == bit_at(sent.bytes, at);
            } else if (at < (size_t)state->code->K) {
                belief = 2 * KNOWN;
            }
            state->beliefs[column][i] = state->beliefs[column][Zc + i] = belief;
        }
        memset(arrivals, 0, 2 * Zc * sizeof *arrivals);
    }
    return right;
}

static bool witness_finds(arena *pool, const ldpc_code *code, soft_string soft, bit_string sent) {
    const arena before = *pool;
    const ldpc_entry *end = code->graph->entries + code->graph->entry_count;
    flooding state = {.code = code,
                      .Zc = (size_t)code->Zc,
                      .groups = (size_t)ceil_div(code->Zc, GROUP),
                      .shared_columns = (size_t)code->graph->kb + LDPC_CORE_ROWS,
                      .soft = soft.values};
    state.beliefs = arena_zeroed(pool, state.shared_columns * sizeof(ring));
    state.arrivals = arena_zeroed(pool, state.shared_columns * sizeof(ring));
    state.messages = arena_zeroed(pool, (size_t)code->graph->entry_count * state.groups * GROUP *
                                            sizeof(int32_t));
    bool right = believe(&state, sent);
    for (int iteration = 0; iteration < ITERATIONS && !right; iteration++) {
        const ldpc_entry *first = code->graph->entries;
        for (const ldpc_entry *entry = first + 1; entry <= end; entry++) {
            if (entry == end || entry->row != first->row) {
                update_row(&state, first, entry);
                first = entry;
            }
        }
        right = believe(&state, sent);
    }
    arena_rewind(pool, &before);
    return right;
}

static bool run(workspace *work, const ldpc_decoder *decoder, const ldpc_block *block,
                ldpc_guess *guess) {
    ldpc_code code;
    if (!LDPC_DECODER.run(work, decoder, block, guess) || !ldpc_block_code(work, block, &code)) {
        return false;
    }
    bit_range fillers = ldpc_fillers(&code, code.K - block->K_prime);
    size_t after = fillers.start + fillers.count;
    trial_hear(work, soft_view(block->soft.values, fillers.start));
    trial_hear(work, soft_view(block->soft.values + after, block->soft.count - after));
    trial_note_block(work, block->K_prime, 0);
    if (trial_amplitude(work)) {
        trial_judge(work,
                    guess->sure && witness_finds(work->pool, &code, block->soft, guess->data));
    }
    return true;
}

static const void *copy(arena *pool) {
    ldpc_decoder *decoder = arena_copy(pool, &LDPC_DECODER, sizeof *decoder);
    decoder->run = run;
    return decoder;
}

const code_witness LDPC_WITNESS = {&LDPC_DECODER, copy};
