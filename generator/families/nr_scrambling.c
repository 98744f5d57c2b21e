/* The scrambling of NR's physical channels. */
#include "operations/families/nr_scrambling.h"
#include "generator/builder.h"
#include "model/nr/broadcast.h"

#define WHY_PLACEHOLDERS "placeholders"

/* With no placeholders. */
static sample of_length(const operation *op, int64_t bits) {
    sample made = SAMPLE(IN(data, bits), IN(rnti, 0x4601), IN(n_id, 500));
    return op == &OP_NR_PUSCH_SCRAMBLE
               ? WITH(made, IN(x_mask, bits, PAYLOAD_ZEROS), IN(y_mask, bits, PAYLOAD_ZEROS))
               : made;
}

static int64_t largest_identity(const operation *op) {
    return op->inputs.items[field_find(op->inputs, "n_id")].max;
}

static void add_placeholders(builder *build) {
    sample base = of_length(build->op, 72);
    for (int64_t bit = 0; bit <= 65; bit++) {
        add(build, WHY_PLACEHOLDERS, WITH(base, IN(x_mask, 72, PAYLOAD_ONE_BIT, bit)));
        add(build, WHY_PLACEHOLDERS, WITH(base, IN(y_mask, 72, PAYLOAD_ONE_BIT, bit + 1)));
    }
    /* As one bit and two bits of HARQ-ACK leave them, in every second symbol. */
    for (int64_t Qm = 2; Qm <= 8; Qm += 2) {
        int64_t x = 0;
        int64_t y = 0;
        for (int64_t start = 0; start < 48; start += 2 * Qm) {
            x |= (int64_t)low_ones((unsigned)Qm - 2) << start;
            y |= INT64_C(1) << (start + Qm - 2);
        }
        base = WITH(of_length(build->op, 48), IN(x_mask, 48, PAYLOAD_NUMBER, x));
        add(build, WHY_PLACEHOLDERS, base);
        add_patterns(build, WITH(base, IN(y_mask, 48, PAYLOAD_NUMBER, y)));
    }
    for (int64_t bits = 61; bits <= 300; bits += 17) {
        add(build, WHY_PLACEHOLDERS,
            WITH(of_length(build->op, bits), IN(x_mask, bits), IN(y_mask, bits)));
    }
}

static void plan_channel(builder *build) {
    const operation *op = build->op;
    for (int64_t bits = 1; bits <= 136; bits++) {
        /* Both values of the last bit, whatever the sequence holds there. */
        add(build, WHY_LENGTH, of_length(op, bits));
        add(build, WHY_LENGTH, WITH(of_length(op, bits), IN(rnti, 0x8000 + bits), IN(n_id, bits)));
    }
    sample base = of_length(op, 108);
    add_patterns(build, base);
    add_identities(build, base, "rnti", 16);
    add_identities(build, base, "n_id", (unsigned)floor_log2(largest_identity(op)) + 1);
    add(build, WHY_IDENTITY, WITH(base, IN(rnti, 0), IN(n_id, 0)));
    add(build, WHY_IDENTITY, WITH(base, IN(rnti, 0x8000), IN(n_id, 0)));
    add(build, WHY_IDENTITY, WITH(base, IN(rnti, 0xffff), IN(n_id, largest_identity(op))));
    add_change_of_setting(build, base, "rnti", 0x4602);
    add_change_of_setting(build, of_length(op, 216), "n_id", 501);
    for (int64_t bits = 216; bits <= 1728; bits *= 2) {
        add(build, WHY_SCHEDULED, of_length(op, bits));
    }
    for (int64_t bits = 256; bits <= 4096; bits *= 2) {
        add(build, WHY_STRIDE, of_length(op, bits - 1));
        add(build, WHY_STRIDE, of_length(op, bits + 10));
    }
    add(build, WHY_LARGE, WITH(of_length(op, 65602), IN(data, 65602, PAYLOAD_PERIODIC)));
    if (op == &OP_NR_PDSCH_SCRAMBLE) {
        add_identities(build, WITH(base, IN(q, 1)), "rnti", 16);
        add(build, WHY_IDENTITY, WITH(base, IN(rnti, 0xffff), IN(q, 1), IN(n_id, 1023)));
        add_change_of_setting(build, of_length(op, 96), "q", 1);
    } else if (op == &OP_NR_PUSCH_SCRAMBLE) {
        add_placeholders(build);
    }
}

static void plan_broadcast(builder *build) {
    sample base =
        SAMPLE(IN(data, NR_BCH_CODED_BITS), IN(L_max, 8), IN(ssb_index, 5), IN(cell_id, 500));
    add_patterns(build, base);
    for (int64_t L_max = 4; L_max <= 64; L_max *= L_max == 4 ? 2 : 8) {
        for (int64_t index = 0; index < L_max; index++) {
            add(build, WHY_SCHEDULED, WITH(base, IN(L_max, L_max), IN(ssb_index, index)));
        }
    }
    for (int64_t cell_id = 1; cell_id <= 512; cell_id *= 2) {
        add(build, WHY_IDENTITY, WITH(base, IN(cell_id, cell_id)));
        add(build, WHY_IDENTITY, WITH(base, IN(cell_id, cell_id == 1 ? 0 : 1009 - cell_id)));
    }
    add_change_of_setting(build, base, "ssb_index", 6);
}

/* An x goes before a y, and both before the data. */
static void keep_marks_apart(const operation *op, record *in, arena *pool) {
    (void)op;
    bit_string *data = &in->values[0].bits;
    bit_string x = in->values[1].bits;
    bit_string *y = &in->values[2].bits;
    uint8_t *kept_data = bits_duplicate(pool, *data, 0);
    uint8_t *kept_y = bits_duplicate(pool, *y, 0);
    kept_y[0] &= 0x7f;
    for (size_t i = 0; i < bytes_for(data->count); i++) {
        kept_y[i] &= (uint8_t)~x.bytes[i];
        kept_data[i] &= (uint8_t) ~(x.bytes[i] | kept_y[i]);
    }
    *data = bits_view(kept_data, data->count);
    *y = bits_view(kept_y, y->count);
}

static bool is_even(const test_case *item) {
    return case_input(item, "data") % 2 == 0;
}

static bool fills_a_level(const test_case *item) {
    int64_t bits = case_input(item, "data");
    return bits == 108 || bits == 216 || bits == 432 || bits == 864 || bits == 1728;
}

/* A small block leaves pairs of bits: two of data, one and a y, or two x. */
static bool marks_occur(const test_case *item) {
    bit_string x = item->in.values[1].bits;
    bit_string y = item->in.values[2].bits;
    unsigned stray = 0;
    for (size_t i = 0; i < bytes_for(x.count); i++) {
        unsigned used = i < x.count / 8 ? 0xff : last_byte_mask(x.count);
        stray |= (((x.bytes[i] ^ x.bytes[i] >> 1) & 0x55U) | (y.bytes[i] & 0xaaU)) & used;
    }
    return is_even(item) && !stray;
}

static bool with_drawn_rest(const operation *op, random_stream *stream, sample *wanted) {
    if (op == &OP_NR_PUSCH_SCRAMBLE) {
        int64_t bits = sample_number(wanted, "data");
        payload_kind marks = random_next(stream) % 2 ? PAYLOAD_RANDOM : PAYLOAD_ZEROS;
        *wanted = WITH(*wanted, IN(x_mask, bits, marks), IN(y_mask, bits, marks));
    }
    return draw_the_rest(op, stream, wanted);
}

static bool draw_marked(const operation *op, random_stream *stream, sample *wanted) {
    draw_input(op, "data", stream, wanted);
    return with_drawn_rest(op, stream, wanted);
}

static bool at_point(const sweep_point *point, sample *wanted) {
    return with_drawn_rest(point->op, point->stream, wanted);
}

/* clang-format off */
#define PBCH &OP_NR_PBCH_SCRAMBLE
#define PDCCH &OP_NR_PDCCH_SCRAMBLE
#define PDSCH &OP_NR_PDSCH_SCRAMBLE
#define PUCCH &OP_NR_PUCCH_SCRAMBLE
#define PUSCH &OP_NR_PUSCH_SCRAMBLE
#define SHORT FIXED(IN(data, 108)), .make = at_point, .chunk_points = 16384

static const case_plan PLANS[] = {
    {FOR(PBCH), .plan = plan_broadcast, .scheduled = always_scheduled},
    {FOR(PDCCH), .plan = plan_channel, .scheduled = fills_a_level},
    {FOR(PDSCH, PUCCH), .plan = plan_channel, .scheduled = is_even},
    {FOR(PUSCH), .plan = plan_channel, .scheduled = marks_occur, .conform = keep_marks_apart, .draw = draw_marked},
};

static const sweep_part PARTS[] = {
    {FOR(PBCH), "cell", "every cell_id at every stretch of its sequence",
     AXES(SPAN(cell_id, 0, 1007), SPAN(ssb_index, 0, 7)), FIXED(IN(L_max, 8))},
    {FOR(PDCCH, PDSCH, PUCCH, PUSCH), "length", "every length to 2,048", 1, 2048, .varies = "data", .make = at_point},
    {FOR(PDCCH, PDSCH, PUCCH, PUSCH), "rnti", "every rnti", 0, 65535, .varies = "rnti", SHORT},
    {FOR(PDCCH), "identity", "every n_id", 0, 65535, .varies = "n_id", SHORT},
    {FOR(PDSCH, PUCCH, PUSCH), "identity", "every n_id", 0, 1023, .varies = "n_id", SHORT},
    {FOR(PDSCH, PUSCH), "large", "the widest carrier at 256QAM, on 1 to 4 layers",
     AXES(VALUES(data, 340704, 681408, 1022112, 1362816)), .make = at_point},
};

static const explained_flag NOTES[] = {
    {WHY_PLACEHOLDERS, "Holds an x or a y: hunts what is sent for it, and its bit of the sequence."},
};
/* clang-format on */

const case_family NR_SCRAMBLING_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS), WITH_NOTES(NOTES)};
