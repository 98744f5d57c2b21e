#include "faults/solvable/tails.h"

#include "base/bit_words.h"

tail_wiring right_tail_wiring(void) {
    tail_wiring wiring;
    for (size_t t = 0; t < TURBO_TAIL_BITS; t++) {
        wiring.of[t] = (tail_source){(uint8_t)t, false};
    }
    return wiring;
}

static bool encode(workspace *work, const turbo_encoder *code, bit_string c, int64_t F,
                   coded_streams *streams) {
    (void)code;
    const tail_wiring *wiring = fault_of(work)->details;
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

fault rewired_tail(const tail_wiring *wiring) {
    return (fault){
        .scope = all_rows(), .changes = {WRAP(TURBO_ENCODER, run, encode)}, .details = wiring};
}
