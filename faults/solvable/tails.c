#include "faults/solvable/tails.h"

#include "base/bit_words.h"

tail_wiring right_tail_wiring(void) {
    tail_wiring wiring;
    for (size_t t = 0; t < TURBO_TAIL_BITS; t++) {
        wiring.of[t] = (tail_source){(uint8_t)t, false};
    }
    return wiring;
}

/* The copy carries the wiring behind it, as the workspace may be another fault's. */
typedef struct {
    turbo_encoder clause;
    const tail_wiring *wiring;
} rewired_encoder;

static bool encode(workspace *work, const turbo_encoder *code, bit_string c, int64_t F,
                   coded_streams *streams) {
    const tail_wiring *wiring = ((const rewired_encoder *)code)->wiring;
    if (!TURBO_ENCODER.run(work, &TURBO_ENCODER, c, F, streams)) {
        return false;
    }
    unsigned right[TURBO_TAIL_BITS + 1] = {0};
    for (size_t t = 0; t < TURBO_TAIL_BITS; t++) {
        right[t] = bit_at(streams->d[t % STREAM_COUNT].bytes, c.count + t / STREAM_COUNT);
    }
    for (size_t t = 0; t < TURBO_TAIL_BITS; t++) {
        /* The streams were made by this call. */
        bit_add((uint8_t *)streams->d[t % STREAM_COUNT].bytes, c.count + t / STREAM_COUNT,
                right[t] ^ right[wiring->of[t].place] ^ wiring->of[t].inverted);
    }
    return true;
}

static void rewire(workspace *work) {
    rewired_encoder copy = {TURBO_ENCODER, fault_of(work)->details};
    copy.clause.run = encode;
    stand_in made = {&TURBO_ENCODER, arena_copy(work->pool, &copy, sizeof copy), work->stand_ins};
    work->stand_ins = arena_copy(work->pool, &made, sizeof made);
}

fault rewired_tail(const tail_wiring *wiring) {
    return (fault){.scope = all_rows(), .steps.alter_steps = rewire, .details = wiring};
}
