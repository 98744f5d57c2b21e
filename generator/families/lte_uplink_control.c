/* The codes of LTE's uplink control information. */
#include "operations/families/lte_uplink_control.h"

#include "generator/families/lte_uplink.h"

#define WHY_CODE_LINE "code-line"

static const explained_flag NOTES[] = {
    {WHY_CODE_LINE, "A single 1, which lays bare one line of the block code's table."},
    {WHY_CONTROL_SIZE, "A count of control bits at which the code changes, with one modulation."},
    {WHY_SYMBOL_COUNT,
     "Very few control symbols, or the most: hunts patterns that are cut short or not repeated."},
    {WHY_BUNDLING, "TDD bundling, over enough symbols to show all of its sequence w."},
};

/* Each line, as the last bit of its data and within the longest. */
static void add_lines(builder *build, sample base, int64_t shortest, int64_t longest) {
    for (int64_t n = 0; n < longest; n++) {
        add(build, WHY_CODE_LINE,
            WITH(base, IN(data, max_of(n + 1, shortest), PAYLOAD_ONE_BIT, n)));
        add(build, WHY_CODE_LINE, WITH(base, IN(data, longest, PAYLOAD_ONE_BIT, n)));
    }
    for (int64_t O = shortest; O <= longest; O++) {
        add(build, WHY_LENGTH, WITH(base, IN(data, O)));
        add(build, WHY_ONES, WITH(base, IN(data, O, PAYLOAD_ONES)));
        add(build, WHY_ZEROS, WITH(base, IN(data, O, PAYLOAD_ZEROS)));
    }
}

static void plan_code_20(builder *build) {
    add_lines(build, SAMPLE(IN(data, 1)), 1, 13);
}

static void plan_code_32(builder *build) {
    add_lines(build, SAMPLE(IN(data, 1), IN(E, 32)), 1, 11);
    add_lines(build, SAMPLE(IN(data, 1), IN(E, 48)), 1, 11);
    for (int64_t E = 1; E <= 72; E++) {
        add(build, WHY_LENGTH, SAMPLE(IN(data, 4 + E % 8), IN(E, E)));
    }
    add(build, WHY_SCHEDULED, uplink_step(12, 2, (lte_control_bits){.O_cqi = 4}));
    add(build, WHY_LARGE, SAMPLE(IN(data, 11), IN(E, 1400)));
    add(build, WHY_LARGE, SAMPLE(IN(data, 11), IN(E, 65536 + 40)));
}

static void plan_cqi(builder *build) {
    plan_code_32(build);
    add(build, WHY_SCHEDULED, uplink_step(12, 4, (lte_control_bits){.O_cqi = 30}));
    for (int64_t O = 12; O <= 136; O++) {
        add(build, O == 12 || O == 56 || O == 57 ? WHY_THRESHOLD : WHY_LENGTH,
            SAMPLE(IN(data, O), IN(E, 3 * (O + 8) + O % 3 - 1)));
    }
    static const int64_t lengths[] = {1, 20, 32, 200, 1280, 1282, 65536 + 40};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        add(build, lengths[i] > 1000 ? WHY_LARGE : WHY_LENGTH,
            SAMPLE(IN(data, 22), IN(E, lengths[i])));
    }
    add_patterns(build, SAMPLE(IN(data, 12), IN(E, 64)));
    add_patterns(build, SAMPLE(IN(data, 32), IN(E, 128)));
    for (int64_t O = 256; O <= 65536; O *= 4) {
        add(build, WHY_LARGE, SAMPLE(IN(data, O + 9, PAYLOAD_PERIODIC), IN(E, O + 40)));
    }
    add_change_of_setting(build, SAMPLE(IN(data, 20), IN(E, 96)), "data", 8);
}

static void plan_ack(builder *build) {
    for (int64_t O = 1; O <= 3; O++) {
        add(build, WHY_SCHEDULED, uplink_step(12, 2 * O, (lte_control_bits){0, O, O}));
    }
    for (int64_t Qm = 2; Qm <= 8; Qm += 2) {
        /* Every payload of 1 and 2 bits. */
        for (int64_t word = 2; word < 8; word++) {
            int64_t O = floor_log2(word);
            sample base = SAMPLE(IN(data, O, PAYLOAD_NUMBER, word - (1 << O)), IN(Qm, Qm));
            for (int64_t Q_prime = 1; Q_prime <= 7; Q_prime++) {
                add(build, WHY_SYMBOL_COUNT, WITH(base, IN(Q_prime, Q_prime)));
            }
            for (int64_t N = 1; N <= 9 && build->op == &OP_LTE_ACK_ENCODE; N += Qm == 2 ? 1 : 3) {
                add(build, WHY_BUNDLING, WITH(base, IN(Q_prime, 13), IN(N_bundled, N)));
            }
        }
        for (int64_t O = 3; O <= LTE_MOST_ACK_BITS; O++) {
            add(build, WHY_CONTROL_SIZE,
                SAMPLE(IN(data, O), IN(Qm, Qm), IN(Q_prime, 72 / Qm * (O > 11 ? 2 : 1) + O % 2)));
            add(build, WHY_SYMBOL_COUNT,
                SAMPLE(IN(data, O), IN(Qm, Qm), IN(Q_prime, (O + Qm / 2) % 4 + (O > 11 ? 2 : 1))));
        }
    }
    add_lines(build, SAMPLE(IN(data, 3), IN(Qm, 2), IN(Q_prime, 16)), 3, 11);
    static const int64_t sizes[] = {1, 2, 11, 22};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        add(build, WHY_LARGE,
            SAMPLE(IN(data, sizes[i]), IN(Qm, sizes[i] > 2 ? 8 : 6),
                   IN(Q_prime, LTE_MOST_CONTROL_SYMBOLS)));
    }
}

static bool draw_ack(const operation *op, random_stream *stream, sample *wanted) {
    if (op == &OP_LTE_ACK_ENCODE && random_between(stream, 0, 3)) {
        sample_set(wanted, "N_bundled", 0);
    }
    sample_set(wanted, "data",
               random_between(stream, 1, random_between(stream, 0, 1) ? 2 : LTE_MOST_ACK_BITS));
    return draw_the_rest(op, stream, wanted);
}

/* The first axis spells the payload behind a leading 1. */
static bool with_payload(const sweep_point *point, sample *wanted) {
    int64_t O = floor_log2(point->at[0]);
    *sample_at(wanted, "data") = (sample_input)IN(data, O, PAYLOAD_NUMBER, point->at[0] - (1 << O));
    return true;
}

static bool has_enough_symbols(const sweep_point *point, sample *wanted) {
    (void)wanted;
    return point->at[0] <= 11 || point->at[2] > 1;
}

/* clang-format off */
#define PAYLOADS_TO(bits) FROM_TO(2, (2 << (bits)) - 1)
#define BOTH FOR(&OP_LTE_ACK_ENCODE, &OP_LTE_RI_ENCODE)

static const case_plan PLANS[] = {
    {FOR(&OP_LTE_RM20_ENCODE), .plan = plan_code_20, .scheduled = always_scheduled},
    {FOR(&OP_LTE_RM32_ENCODE), .plan = plan_code_32},
    {FOR(&OP_LTE_CQI_ENCODE), .plan = plan_cqi},
    {BOTH, .plan = plan_ack, .draw = draw_ack},
};

static const sweep_part PARTS[] = {
    {FOR(&OP_LTE_RM20_ENCODE), "payload", "every payload", AXES(PAYLOADS_TO(13)), .make = with_payload},
    {FOR(&OP_LTE_RM32_ENCODE, &OP_LTE_CQI_ENCODE), "payload", "every payload of up to 11 bits, with E of 32 and 48",
     AXES(PAYLOADS_TO(11), VALUES(E, 32, 48)), .make = with_payload},
    {FOR(&OP_LTE_RM32_ENCODE), "length", "every size with every E to 256", AXES(SPAN(data, 1, 11), SPAN(E, 1, 256))},
    {FOR(&OP_LTE_CQI_ENCODE), "length", "every size to 72 with every E to 256", AXES(SPAN(data, 1, 72), SPAN(E, 1, 256))},
    {FOR(&OP_LTE_CQI_ENCODE), "size", "every size to 600, with E of 1,900", AXES(SPAN(data, 1, 600), VALUES(E, 1900))},
    {BOTH, "payload", "every payload of up to 11 bits", AXES(PAYLOADS_TO(11), VALUES(Q_prime, 19)), .make = with_payload},
    {BOTH, "length", "every size and Qm, with every Q_prime to 96",
     AXES(SPAN(data, 1, LTE_MOST_ACK_BITS), VALUES(Qm, 2, 4, 6, 8), SPAN(Q_prime, 1, 96)), .make = has_enough_symbols},
    {FOR(&OP_LTE_ACK_ENCODE), "bundling", "every payload of 1 and 2 bits, with every Qm, N_bundled and Q_prime to 24",
     AXES(PAYLOADS_TO(2), VALUES(Qm, 2, 4, 6, 8), SPAN(N_bundled, 0, 9), SPAN(Q_prime, 1, 24)), .make = with_payload},
};
/* clang-format on */

const case_family LTE_UPLINK_CONTROL_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS),
                                              WITH_NOTES(NOTES)};
