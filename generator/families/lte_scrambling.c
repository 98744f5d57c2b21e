/* The Gold sequence, LTE's scramblers, and the randomizer of 802.16e. */
#include "operations/families/lte_scrambling.h"

#include "generator/families/lte_uplink.h"
#include "operations/families/wimax_burst.h"

#define WHY_PLACEHOLDER "x-and-y"

static const explained_flag NOTES[] = {
    {WHY_PLACEHOLDER, "An x or a y, over both values of the sequence: hunts what is sent, and "
                      "whether the sequence moves on."},
};

static const int64_t LONG_LENGTHS[] = {127, 128,  129,  255,       256,
                                       257, 1600, 4097, 32768 + 9, 65536 + 9};

static void plan_sequence(builder *build) {
    for (int64_t length = 1; length <= 65; length++) {
        add(build, WHY_LENGTH, SAMPLE(IN(c_init, 0x11804607 + length), IN(length, length)));
    }
    add(build, WHY_EXAMPLE, SAMPLE(IN(c_init, 1), IN(length, 12)));
    add_identities(build, SAMPLE(IN(c_init, 0), IN(length, 64)), "c_init", 31);
    for (size_t i = 0; i < COUNT_OF(LONG_LENGTHS); i++) {
        add(build, WHY_LARGE, SAMPLE(IN(c_init, 0x11804607), IN(length, LONG_LENGTHS[i])));
    }
    add(build, WHY_SCHEDULED, uplink_step(12, 2, (lte_control_bits){0}));
    add(build, WHY_SEQUENCE, SAMPLE(IN(c_init, 7), IN(length, 40)));
    add(build, WHY_SEQUENCE, SAMPLE(IN(c_init, 8), IN(length, 40)));
    add(build, WHY_SEQUENCE, SAMPLE(IN(c_init, 8), IN(length, 80)));
}

static void set_length(const operation *op, sample *wanted, sample_input data) {
    *sample_at(wanted, "data") = data;
    if (has_input(op, "x_mask")) {
        sample_set(wanted, "x_mask", data.number);
        sample_set(wanted, "y_mask", data.number);
    }
}

/* With the identities of the worked values. */
static sample scrambled(const operation *op, sample_input data) {
    static const sample_input identity[] = {IN(rnti, 0x4601), IN(subframe, 3), IN(cell_id, 7)};
    sample wanted = {0};
    set_length(op, &wanted, data);
    for (size_t i = 0; i < COUNT_OF(identity); i++) {
        wanted = has_input(op, identity[i].name) ? sample_with(wanted, &identity[i], 1) : wanted;
    }
    return wanted;
}

static void add_seeds(builder *build, sample base) {
    for (int bit = -1; bit <= 9; bit++) {
        add(build, WHY_IDENTITY, WITH(base, IN(cell_id, bit < 0 ? 0 : min_of(1 << bit, 503))));
    }
    for (int64_t subframe = 0; subframe <= 9 && has_input(build->op, "subframe"); subframe++) {
        add(build, WHY_IDENTITY,
            WITH(base, IN(subframe, subframe), IN(cell_id, subframe % 2 ? 503 : 150)));
    }
    if (has_input(build->op, "rnti")) {
        add_identities(build, base, "rnti", 16);
        add(build, WHY_IDENTITY,
            WITH(base, IN(rnti, UINT16_MAX), IN(subframe, 9), IN(cell_id, 503)));
    }
    if (has_input(build->op, "q")) {
        add(build, WHY_IDENTITY, WITH(base, IN(q, 1)));
        add(build, WHY_IDENTITY,
            WITH(base, IN(rnti, UINT16_MAX), IN(q, 1), IN(subframe, 9), IN(cell_id, 503)));
    }
    add_change_of_setting(build, base, "cell_id", 8);
}

static void add_placeholders(builder *build) {
    sample base = scrambled(build->op, (sample_input)IN(data, 72));
    for (int64_t at = 0; at < 72; at += at < 17 ? 1 : at == 17 ? 15 : 32) {
        add(build, WHY_PLACEHOLDER,
            WITH(base, IN(x_mask, 72, PAYLOAD_ONE_BIT, at), IN(y_mask, 72, PAYLOAD_ZEROS)));
        add(build, WHY_PLACEHOLDER,
            WITH(base, IN(x_mask, 72, PAYLOAD_ZEROS),
                 IN(y_mask, 72, PAYLOAD_ONE_BIT, max_of(at, 1))));
    }
    add(build, WHY_PLACEHOLDER,
        WITH(base, IN(x_mask, 72, PAYLOAD_ZEROS), IN(y_mask, 72, PAYLOAD_ZEROS)));
    for (int64_t Qm = 2; Qm <= 6; Qm += 2) {
        add(build, WHY_SCHEDULED, uplink_step(12, Qm, (lte_control_bits){0, 1, 1}));
    }
}

static void plan_scrambler(builder *build) {
    const operation *op = build->op;
    const field *data = &op->inputs.items[0];
    bool is_free = data->max == MAX_SIZE_BITS;
    for (size_t i = 0; i < (data->choices ? data->choice_count : 1); i++) {
        int64_t length = data->choices ? data->choices[i] : is_free ? 72 : data->min;
        add(build, WHY_ZEROS, scrambled(op, (sample_input)IN(data, length, PAYLOAD_ZEROS)));
        add(build, WHY_ONES, scrambled(op, (sample_input)IN(data, length, PAYLOAD_ONES)));
        add_seeds(build, scrambled(op, (sample_input)IN(data, length)));
    }
    for (int64_t length = 1; length <= 65 && is_free; length++) {
        add(build, WHY_LENGTH,
            WITH(scrambled(op, (sample_input)IN(data, length)), IN(cell_id, 7 * length)));
    }
    for (size_t i = 0; i < COUNT_OF(LONG_LENGTHS) && is_free; i++) {
        sample wanted = scrambled(op, (sample_input)IN(data, LONG_LENGTHS[i], PAYLOAD_PERIODIC));
        if (has_input(op, "x_mask")) {
            sample_at(&wanted, "x_mask")->payload = sample_at(&wanted, "y_mask")->payload =
                PAYLOAD_PERIODIC;
        }
        add(build, WHY_LARGE, wanted);
    }
    if (has_input(op, "x_mask")) {
        add_placeholders(build);
    } else if (is_free) {
        /* 20 control channel elements, or 6 PRBs of 120 QPSK symbols. */
        sample wanted = scrambled(op, (sample_input)IN(data, 1440));
        wanted.scheduled = true;
        add(build, WHY_SCHEDULED, wanted);
    }
}

/* Where the masks meet, the bit is data. So half of the bits of drawn masks are placeholders. */
static void part_masks(const operation *op, record *in, arena *pool) {
    (void)op;
    size_t count = in->values[0].bits.count;
    if (!count || in->values[1].bits.count != count || in->values[2].bits.count != count) {
        return;
    }
    uint8_t *data = bits_duplicate(pool, in->values[0].bits, 0),
            *x = bits_duplicate(pool, in->values[1].bits, 0),
            *y = bits_duplicate(pool, in->values[2].bits, 0);
    bits_fill(y, 0, 1, false);
    for (size_t i = 0; i < bytes_for(count); i++) {
        uint8_t both = x[i] & y[i];
        x[i] ^= both;
        y[i] ^= both;
        data[i] &= (uint8_t) ~(x[i] | y[i]);
    }
    in->values[0].bits = bits_view(data, count);
    in->values[1].bits = bits_view(x, count);
    in->values[2].bits = bits_view(y, count);
}

static bool draw(const operation *op, random_stream *stream, sample *wanted) {
    draw_input(op, "data", stream, wanted);
    set_length(op, wanted, *sample_at(wanted, "data"));
    return draw_the_rest(op, stream, wanted);
}

static bool with_drawn_rest(const sweep_point *point, sample *wanted) {
    bool is_free = point->op->inputs.items[0].max == MAX_SIZE_BITS;
    if (!sample_number(wanted, "data")) {
        draw_input(point->op, "data", point->stream, wanted);
        sample_set(wanted, "data", is_free ? 72 : sample_number(wanted, "data"));
    }
    set_length(point->op, wanted, *sample_at(wanted, "data"));
    return draw_the_rest(point->op, point->stream, wanted);
}

static void plan_randomizer(builder *build) {
    static const uint8_t example[] = {0xac, 0xbc, 0xd2, 0x11, 0x4d, 0xae,
                                      0x15, 0x77, 0xc6, 0xdb, 0xf4, 0xc9};
    const value given = {.bits = bits_view(example, 8 * sizeof example)};
    sample base = SAMPLE(IN(data, 48), IN(start, 0x3715));
    add(build, WHY_EXAMPLE, WITH(base, IN(data, 0, .given = &given)));
    for (int64_t length = 1; length <= 65; length++) {
        add(build, WHY_LENGTH, WITH(base, IN(data, length)));
    }
    add_patterns(build, base);
    add_identities(build, base, "start", 15);
    add_change_of_setting(build, base, "start", 0x4a80);
    for (size_t i = 0; i < COUNT_OF(LONG_LENGTHS); i++) {
        add(build, WHY_LARGE, WITH(base, IN(data, LONG_LENGTHS[i], PAYLOAD_PERIODIC)));
    }
}

/* clang-format off */
#define ANY_LENGTH &OP_LTE_PDCCH_SCRAMBLE, &OP_LTE_PDSCH_SCRAMBLE, &OP_LTE_PUSCH_SCRAMBLE

static const case_plan PLANS[] = {
    {FOR(&OP_GOLD_SEQUENCE), .plan = plan_sequence},
    {FOR(&OP_LTE_PBCH_SCRAMBLE, &OP_LTE_PCFICH_SCRAMBLE, &OP_LTE_PUCCH_SCRAMBLE), .plan = plan_scrambler, .scheduled = always_scheduled},
    {FOR(&OP_LTE_PDCCH_SCRAMBLE, &OP_LTE_PDSCH_SCRAMBLE), .plan = plan_scrambler},
    {FOR(&OP_LTE_PUSCH_SCRAMBLE), .plan = plan_scrambler, .conform = part_masks, .draw = draw},
    {FOR(&OP_WIMAX_RANDOMIZER_APPLY), .plan = plan_randomizer},
};

static const sweep_part PARTS[] = {
    {FOR(&OP_GOLD_SEQUENCE), "length", "every length to 4,096, with drawn seeds", AXES(SPAN(length, 1, 4096)), .make = sweep_drawing_the_rest},
    {FOR(&OP_LTE_PBCH_SCRAMBLE), "cell", "every cell_id at each length", AXES(VALUES(data, 1600, 1728, 1920), SPAN(cell_id, 0, 503))},
    {FOR(ANY_LENGTH, &OP_LTE_PCFICH_SCRAMBLE, &OP_LTE_PUCCH_SCRAMBLE), "cell", "every cell_id in every subframe",
     AXES(SPAN(cell_id, 0, 503), SPAN(subframe, 0, 9)), .make = with_drawn_rest},
    {FOR(ANY_LENGTH), "length", "every length to 4,096", AXES(SPAN(data, 1, 4096)), .make = with_drawn_rest},
    {FOR(&OP_LTE_PDSCH_SCRAMBLE, &OP_LTE_PUSCH_SCRAMBLE, &OP_LTE_PUCCH_SCRAMBLE), "rnti", "every rnti",
     AXES(SPAN(rnti, 0, UINT16_MAX)), .make = with_drawn_rest, .chunk_points = 1 << 14},
    {FOR(&OP_WIMAX_RANDOMIZER_APPLY), "start", "every start", AXES(SPAN(start, 0, INT16_MAX), VALUES(data, 48)), .chunk_points = 1 << 14},
    {FOR(&OP_WIMAX_RANDOMIZER_APPLY), "length", "every length to 4,800", AXES(SPAN(data, 1, 4800)), .make = sweep_drawing_the_rest},
};
/* clang-format on */

const case_family LTE_SCRAMBLING_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS), WITH_NOTES(NOTES)};
