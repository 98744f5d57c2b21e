/* Wrong turbo interleavers and encoders. */
#include "base/bit_words.h"
#include "faults/kinds.h"
#include "model/turbo/encoder.h"
#include "operations/families/lte_shared_channel.h"

static int64_t in_unsigned_32_bits(turbo_qpp qpp, int64_t i) {
    return (uint32_t)(qpp.f1 * i + qpp.f2 * i * i) % qpp.K;
}

static int64_t in_signed_32_bits(turbo_qpp qpp, int64_t i) {
    int64_t sum = (uint32_t)(qpp.f1 * i + qpp.f2 * i * i);
    sum -= sum > INT32_MAX ? INT64_C(1) << 32 : 0;
    return (sum % qpp.K + qpp.K) % qpp.K;
}

static int64_t square_in_16_bits(turbo_qpp qpp, int64_t i) {
    return (qpp.f1 * i + (int64_t)qpp.f2 * (uint16_t)(i * i)) % qpp.K;
}

static int64_t factors_exchanged(turbo_qpp qpp, int64_t i) {
    return TURBO_INTERLEAVER.position((turbo_qpp){qpp.K, qpp.f2, qpp.f1}, i);
}

static int64_t counted_from_one(turbo_qpp qpp, int64_t i) {
    return TURBO_INTERLEAVER.position(qpp, i + 1);
}

static int64_t unmoved(turbo_qpp qpp, int64_t i) {
    (void)qpp;
    return i;
}

static bool scatter(workspace *work, const turbo_interleaver *code, bit_string c,
                    bit_string *c_prime) {
    turbo_qpp qpp;
    if (!turbo_qpp_for(work, c.count, &qpp)) {
        return false;
    }
    uint8_t *bytes = bits_alloc(work->pool, c.count);
    for (size_t i = 0; i < c.count; i++) {
        bit_add(bytes, (size_t)code->position(qpp, (int64_t)i), bit_at(c.bytes, i));
    }
    *c_prime = bits_view(bytes, c.count);
    return true;
}

static void add_interleaver_faults(void) {
    operation_set interleaver = THESE(&OP_LTE_TURBO_INTERLEAVE);
    const char *wide = "Compute f1 i + f2 i^2 in 64 bits, or reduce mod K after each product.";
    const char *rule = "Output bit i, from 0, is input bit (f1 i + f2 i^2) mod K.";
    const fault faults[] = {
        {"qpp-overflow/unsigned", "The turbo interleaver's f1 i + f2 i^2 wraps at 2^32.", wide,
         interleaver, .changes = {WRAP(TURBO_INTERLEAVER, position, in_unsigned_32_bits)}},
        {"qpp-overflow/signed",
         "The turbo interleaver's f1 i + f2 i^2 wraps as a signed number of 32 bits.", wide,
         interleaver, .changes = {WRAP(TURBO_INTERLEAVER, position, in_signed_32_bits)}},
        {"qpp-overflow/square", "The turbo interleaver's i^2 wraps at 2^16.", wide, interleaver,
         .changes = {WRAP(TURBO_INTERLEAVER, position, square_in_16_bits)}},
        {"qpp-factors-exchanged", "The turbo interleaver's f1 and f2 are exchanged.", rule,
         interleaver, .changes = {WRAP(TURBO_INTERLEAVER, position, factors_exchanged)}},
        {"qpp-counted-from-one", "The turbo interleaver counts i from 1.", rule, interleaver,
         .changes = {WRAP(TURBO_INTERLEAVER, position, counted_from_one)}},
        {"qpp-left-out", "The turbo interleaver leaves the bits in their order.", rule, interleaver,
         .changes = {WRAP(TURBO_INTERLEAVER, position, unmoved)}},
        {"qpp-inverted", "The turbo interleaver applies the inverse permutation.", rule,
         interleaver, .changes = {WRAP(TURBO_INTERLEAVER, run, scatter)}},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
}

/* Which bits end each stream: the 12 of the tail by their numbers, or these. */
enum { LAST_DATA_BIT = TURBO_TAIL_BITS, ZERO, END };
typedef struct {
    uint8_t of[STREAM_COUNT][8];
} tail_layout;

static void tail_rearranged(model_call *call) {
    const tail_layout *layout = fault_of(&call->work)->details;
    value *d = call->out->values;
    size_t K = d[0].bits.count - TURBO_STREAM_TAIL;
    unsigned bits[END] = {[LAST_DATA_BIT] = bit_at(d[0].bits.bytes, K - 1)};
    for (size_t t = 0; t < TURBO_TAIL_BITS; t++) {
        bits[t] = bit_at(d[t % STREAM_COUNT].bits.bytes, K + t / STREAM_COUNT);
    }
    for (size_t i = 0; i < STREAM_COUNT; i++) {
        uint8_t *bytes =
            bits_duplicate(call->work.pool, bits_view(d[i].bits.bytes, K), sizeof layout->of[i]);
        size_t count = 0;
        for (; layout->of[i][count] != END; count++) {
            bit_add(bytes, K + count, bits[layout->of[i][count]]);
        }
        d[i].bits = bits_view(bytes, K + count);
    }
}

static unsigned closed_with_zeros(const turbo_encoder *code, unsigned state) {
    unsigned tail = 0;
    for (int step = 0; step < 3; step++) {
        tail = tail << 2 | turbo_step(code, &state, 0);
    }
    return tail;
}

static void add_tail_faults(operation_set encoder) {
    /* clang-format off */
    static const struct {
        const char *id, *text;
        tail_layout layout;
    } tails[] = {
        {"by-kind", "d0 ends with the first encoder's three closing inputs, d1 with their parities and the second's inputs, and d2 with the second's parities.",
         {{{0, 2, 4, END}, {1, 3, 5, 6, 8, 10, END}, {7, 9, 11, END}}}},
        {"by-kind-in-fours", "The turbo tail is ordered as inputs, then parities, of each encoder, and each stream takes the next four bits.",
         {{{0, 2, 4, 1, END}, {3, 5, 6, 8, END}, {10, 7, 9, 11, END}}}},
        {"in-fours", "Each stream takes four tail bits of the turbo code in a row.",
         {{{0, 1, 2, 3, END}, {4, 5, 6, 7, END}, {8, 9, 10, 11, END}}}},
        {"one-step-early", "The first encoder's closing inputs are taken one step early, so they open with the last data bit.",
         {{{LAST_DATA_BIT, 3, 6, 9, END}, {1, 2, 7, 10, END}, {0, 5, 8, 11, END}}}},
        {"second-first", "The second encoder's tail comes before the first's.",
         {{{6, 9, 0, 3, END}, {7, 10, 1, 4, END}, {8, 11, 2, 5, END}}}},
        {"second-zero", "The second encoder's tail is zeros.",
         {{{0, 3, ZERO, ZERO, END}, {1, 4, ZERO, ZERO, END}, {2, 5, ZERO, ZERO, END}}}},
        {"zero", "The turbo code's tail is zeros.",
         {{{ZERO, ZERO, ZERO, ZERO, END}, {ZERO, ZERO, ZERO, ZERO, END}, {ZERO, ZERO, ZERO, ZERO, END}}}},
    };
    /* clang-format on */
    const char *mend = "Close each encoder in three steps that each give the feedback and its "
                       "parity; deal the 12 bits out to d0, d1 and d2 in turn.";
    for (size_t i = 0; i < COUNT_OF(tails); i++) {
        catalogue_add((fault){phrase("turbo-tail/%s", tails[i].id), tails[i].text, mend, encoder,
                              .steps.alter_outputs = tail_rearranged, .details = &tails[i].layout});
    }
    catalogue_add((fault){"turbo-tail/zero-input",
                          "The turbo code's closing steps take an input of 0, not the feedback.",
                          mend, encoder,
                          .changes = {WRAP(TURBO_ENCODER, close, closed_with_zeros)}});
}

/* a and b: the states of the two encoders. */
static bool stale_at_first(workspace *work, const turbo_encoder *code, bit_string c, int64_t F,
                           coded_streams *d) {
    turbo_encoder own = *code;
    if (!player_of(work)->has_memory) {
        own.first_state[0] = (unsigned)fault_of(work)->a;
        own.first_state[1] = (unsigned)fault_of(work)->b;
    }
    player_of(work)->has_memory = true;
    return TURBO_ENCODER.run(work, &own, c, F, d);
}

static bool fillers_as_ones(workspace *work, const turbo_encoder *code, bit_string c, int64_t F,
                            coded_streams *d) {
    uint8_t *bytes = bits_duplicate(work->pool, c, 0);
    bits_fill(bytes, 0, (size_t)min_of(F, c.count), true);
    if (!TURBO_ENCODER.run(work, code, bits_view(bytes, c.count), 0, d)) {
        return false;
    }
    for (size_t i = 0; i < 2; i++) {
        bytes = bits_duplicate(work->pool, d->d[i], 0);
        bits_fill(bytes, 0, (size_t)min_of(F, c.count), false);
        d->d[i] = bits_view(bytes, d->d[i].count);
    }
    return true;
}

static bool parities_exchanged(workspace *work, const turbo_encoder *code, bit_string c, int64_t F,
                               coded_streams *d) {
    if (!TURBO_ENCODER.run(work, code, c, F, d)) {
        return false;
    }
    uint8_t *second = bits_duplicate(work->pool, d->d[2], 0);
    bits_fill(second, 0, (size_t)F, false);
    d->d[2] = bits_view(d->d[1].bytes, d->d[1].count);
    d->d[1] = bits_view(second, d->d[2].count);
    return true;
}

void add_lte_turbo_faults(void) {
    add_interleaver_faults();
    operation_set encoder = THESE(&OP_LTE_TURBO_ENCODE);
    add_tail_faults(encoder);
    const char *taps = "Feed back 1 + D^2 + D^3, and send the parity 1 + D + D^3.";
    const fault faults[] = {
        {"turbo-polynomials-exchanged",
         "The turbo code feeds back 1 + D + D^3, and sends the parity 1 + D^2 + D^3.", taps,
         encoder, .changes = {SET(TURBO_ENCODER, feedback, 015), SET(TURBO_ENCODER, parity, 013)}},
        {"turbo-without-feedback", "The turbo code's encoders have no feedback.", taps, encoder,
         .changes = {SET(TURBO_ENCODER, feedback, 010)}},
        {"turbo-parities-exchanged", "The turbo code's d1 and d2 are exchanged.",
         "d1 is the parity of the data, and d2 that of the interleaved data.", encoder,
         .changes = {WRAP(TURBO_ENCODER, run, parities_exchanged)}},
        {"turbo-fillers-as-ones", "Fillers enter the turbo encoder as ones.",
         "Code each filler as 0.", encoder, .changes = {WRAP(TURBO_ENCODER, run, fillers_as_ones)}},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    /* The d1 of the stack that had this fits either state of the second encoder. */
    for (int second = 1; second <= 7; second += 6) {
        catalogue_add(
            (fault){phrase("turbo-first-block-stale/%d", second),
                    "In the first block of a process, the turbo encoders do not start from zero.",
                    "Clear both registers before each block.", encoder, .steps.remembers = true,
                    .changes = {WRAP(TURBO_ENCODER, run, stale_at_first)}, .a = 2, .b = second});
    }
}
