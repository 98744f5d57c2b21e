/* NR's small blocks and its broadcast channel. */
#include "operations/families/nr_control.h"
#include "generator/builder.h"
#include "model/nr/broadcast.h"

static void plan_small(builder *build) {
    add(build, WHY_EXAMPLE, SAMPLE(IN(data, 4, PAYLOAD_NUMBER, 0xb), IN(Qm, 2), IN(E, 32)));
    for (int64_t Qm = 1; Qm <= 8; Qm += Qm == 1 ? 1 : 2) {
        /* The number's top one marks its length: 0b10 and 0b11 are the inputs of one bit. */
        for (int64_t marked = 2; marked < 8; marked++) {
            int64_t A = floor_log2(marked);
            static const int64_t symbols[] = {1, 2, 3, 4, 6, 13};
            for (size_t i = 0; i < COUNT_OF(symbols); i++) {
                add(build, WHY_TABLE_ENTRY,
                    SAMPLE(IN(data, A, PAYLOAD_NUMBER, marked - (1 << A)), IN(Qm, Qm),
                           IN(E, symbols[i] * Qm)));
            }
        }
        for (int64_t A = 3; A <= 11; A++) {
            static const int64_t lengths[] = {16, 31, 32, 33, 100};
            for (size_t i = 0; i < COUNT_OF(lengths); i++) {
                add(build, WHY_LENGTH,
                    SAMPLE(IN(data, A), IN(Qm, Qm), IN(E, ceil_div(lengths[i], Qm) * Qm)));
            }
        }
    }
    for (int64_t bit = 0; bit < 11; bit++) {
        add(build, WHY_SINGLE_BIT,
            SAMPLE(IN(data, 11, PAYLOAD_ONE_BIT, bit), IN(Qm, 2), IN(E, 32)));
    }
    add_patterns(build, SAMPLE(IN(data, 11), IN(Qm, 2), IN(E, 64)));
    add_change_of_setting(build, SAMPLE(IN(data, 2), IN(Qm, 2), IN(E, 24)), "Qm", 4);
    add(build, WHY_LARGE, SAMPLE(IN(data, 2), IN(Qm, 6), IN(E, 65604)));
    add(build, WHY_LARGE, SAMPLE(IN(data, 11), IN(Qm, 2), IN(E, 65600)));
}

static bool small_is_scheduled(const test_case *item) {
    int64_t E = case_input(item, "E");
    return E % 2 == 0 && 5 * case_input(item, "data") <= 4 * E;
}

static bool at_message(const sweep_point *point, sample *wanted) {
    int64_t A = floor_log2(point->at[0]);
    *wanted = WITH(*wanted, IN(data, A, PAYLOAD_NUMBER, point->at[0] - (1 << A)));
    return true;
}

static bool at_symbols(const sweep_point *point, sample *wanted) {
    sample_set(wanted, "E", point->at[1] * point->at[2]);
    return true;
}

static void add_each_bit_alone(builder *build) {
    const sample zeros = SAMPLE(IN(data, NR_BCH_DATA_BITS, PAYLOAD_ZEROS), IN(L_max, 8));
    add(build, WHY_ZEROS, zeros);
    for (int64_t bit = 0; bit < NR_BCH_DATA_BITS; bit++) {
        add(build, WHY_SINGLE_BIT,
            WITH(zeros, IN(data, NR_BCH_DATA_BITS, PAYLOAD_ONE_BIT, bit),
                 IN(sfn, bit >= 1 && bit <= 6 ? 1024 >> bit : 0)));
    }
    for (int64_t bit = 0; bit < 6; bit++) {
        add(build, WHY_SINGLE_BIT, WITH(zeros, IN(sfn, 1 << bit % 4)));
        add(build, WHY_SINGLE_BIT, WITH(zeros, IN(L_max, 64), IN(ssb_index, 1 << bit)));
    }
    add(build, WHY_SINGLE_BIT, WITH(zeros, IN(half_frame, 1)));
    add(build, WHY_SINGLE_BIT, WITH(zeros, IN(k_ssb_msb, 1)));
    add(build, WHY_SINGLE_BIT, WITH(zeros, IN(k_ssb_msb, 1), IN(L_max, 64)));
}

static void plan_broadcast(builder *build) {
    sample worked = SAMPLE(IN(data, NR_BCH_DATA_BITS, PAYLOAD_NUMBER, 0x123456), IN(sfn, 150),
                           IN(half_frame, 1), IN(L_max, 8), IN(k_ssb_msb, 1), IN(cell_id, 500));
    add(build, WHY_EXAMPLE, worked);
    add(build, WHY_EXAMPLE, WITH(worked, IN(L_max, 64), IN(ssb_index, 43)));
    add_each_bit_alone(build);
    static const int64_t bursts[] = {4, 8, 64};
    static const int64_t cells[] = {0, 1, 255, 256, 503, 504, 512, 1007};
    for (int64_t i = 0; i < 12 * (int64_t)COUNT_OF(cells); i++) {
        int64_t L_max = bursts[i / 4 % 3];
        add(build, WHY_IDENTITY,
            SAMPLE(IN(data, NR_BCH_DATA_BITS), IN(sfn, i * 104 % 1024 + i % 4 * 2 + i / 12 % 2),
                   IN(half_frame, i / 3 % 2), IN(L_max, L_max), IN(ssb_index, i * 13 % L_max),
                   IN(k_ssb_msb, i / 5 % 2), IN(cell_id, cells[i / 12])));
    }
    add(build, WHY_ONES,
        WITH(worked, IN(data, NR_BCH_DATA_BITS, PAYLOAD_ONES), IN(sfn, 1023), IN(L_max, 64),
             IN(ssb_index, 63), IN(cell_id, 1007)));
    add_change_of_setting(build, WITH(worked, IN(data, NR_BCH_DATA_BITS)), "cell_id", 501);
}

/* The message holds the top of the frame number. */
static void agree_on_frame(const operation *op, record *in, arena *pool) {
    uint8_t *bytes = bits_duplicate(pool, in->values[0].bits, 8);
    bits_put_word(bytes, 1, 6, (uint32_t)in->values[field_find(op->inputs, "sfn")].number / 16);
    in->values[0].bits = bits_view(bytes, in->values[0].bits.count);
}

static bool is_mib(const test_case *item) {
    return !bit_at(item->in.values[0].bits.bytes, 0);
}

static bool in_any_burst(const sweep_point *point, sample *wanted) {
    int64_t L_max = sample_number(wanted, "L_max");
    sample_set(wanted, "ssb_index", random_between(point->stream, 0, L_max - 1));
    return draw_the_rest(point->op, point->stream, wanted);
}

/* clang-format off */
#define SMALL FOR(&OP_NR_SMALL_ENCODE)
#define BCH FOR(&OP_NR_BCH_ENCODE)
#define EVERY_QM VALUES(Qm, 1, 2, 4, 6, 8)
#define EVERY_BURST VALUES(L_max, 4, 8, 64)

static const case_plan PLANS[] = {
    {SMALL, .plan = plan_small, .scheduled = small_is_scheduled},
    {BCH, .plan = plan_broadcast, .scheduled = is_mib, .conform = agree_on_frame},
};

static const sweep_part PARTS[] = {
    {SMALL, "message", "every message of 1 to 11 bits at every Qm",
     AXES(FROM_TO(2, 4095), EVERY_QM), FIXED(IN(E, 48)), .make = at_message},
    {SMALL, "length", "every size at every Qm, in 1 to 100 symbols",
     AXES(SPAN(data, 1, 11), EVERY_QM, FROM_TO(1, 100)), .make = at_symbols},
    {BCH, "cell", "every cell_id at every L_max and phase of the scrambling",
     AXES(SPAN(cell_id, 0, 1007), EVERY_BURST, VALUES(sfn, 65, 266, 525, 1014)), .make = in_any_burst},
    {BCH, "frame", "every half frame at every L_max",
     AXES(SPAN(sfn, 0, 1023), SPAN(half_frame, 0, 1), EVERY_BURST), .make = in_any_burst},
};
/* clang-format on */

const case_family NR_CONTROL_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
