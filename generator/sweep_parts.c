#include "generator/sweep_parts.h"

#include "generator/schedule.h"

#define MAKER(name)                                                                                \
    static bool name(__attribute__((unused)) const operation *sender, int64_t serial,              \
                     __attribute__((unused)) random_stream *stream, sample *wanted)

static int64_t *other_named(const operation *sender, sample *wanted, const char *name) {
    int index = field_find(sender->inputs, name);
    return index < 1 ? NULL : &wanted->others[index - 1];
}

static int64_t *identity_of(const operation *sender, sample *wanted) {
    int64_t *rnti = other_named(sender, wanted, "rnti");
    return rnti ? rnti : other_named(sender, wanted, "id");
}

static void draw_identity(const operation *sender, random_stream *stream, sample *wanted) {
    int64_t *identity = identity_of(sender, wanted);
    const int64_t *width = other_named(sender, wanted, "id_bits");
    width = width ? width : other_named(sender, wanted, "L");
    if (identity) {
        *identity = (int64_t)(random_next(stream) & low_ones(width ? (unsigned)*width : 16));
    }
}

MAKER(by_size) {
    wanted->size = serial;
    return true;
}

MAKER(by_size_with_identity) {
    wanted->size = serial;
    draw_identity(sender, stream, wanted);
    return true;
}

MAKER(by_bytes) {
    wanted->size = 8 * serial;
    return true;
}

MAKER(by_nr_size) {
    wanted->size = serial;
    bool takes_a = strncmp(sender->name, "nr.tb.", 6) == 0;
    return nr_has_answer(serial + (takes_a ? nr_crc_bits(serial) : 0), wanted->others[0]);
}

MAKER(by_schedule) {
    wanted->size = serial;
    return serial % 8 == 0 && sample_is_scheduled(wanted, sender);
}

MAKER(by_position) {
    wanted->payload = PAYLOAD_ONE_BIT;
    wanted->detail = serial;
    return true;
}

MAKER(by_payload) {
    wanted->payload = PAYLOAD_NUMBER;
    wanted->detail = serial;
    return true;
}

MAKER(by_payload_with_identity) {
    draw_identity(sender, stream, wanted);
    return by_payload(sender, serial, stream, wanted);
}

MAKER(by_payload_and_identity) {
    wanted->others[0] = serial & 0xffff;
    return by_payload(sender, serial >> 16, stream, wanted);
}

MAKER(by_draw) {
    (void)wanted;
    return serial >= 0;
}

MAKER(by_identity) {
    *identity_of(sender, wanted) = serial;
    return true;
}

MAKER(by_identity_width) {
    wanted->others[2] = serial / 2;
    wanted->others[3] = serial % 2;
    draw_identity(sender, stream, wanted);
    return true;
}

/* The serial is A times 1,000, plus C. */
MAKER(by_parts) {
    wanted->size = serial / 1000;
    wanted->others[0] = serial % 1000;
    return wanted->others[0] >= 1 && wanted->others[0] <= wanted->size;
}

MAKER(by_second) {
    wanted->others[0] = serial;
    return true;
}

MAKER(by_third) {
    wanted->others[1] = serial;
    return true;
}

/* The serial is K_FB times 1,000, plus N_FB in bytes. */
MAKER(by_burst) {
    int64_t K_FB = serial / 1000;
    int64_t N_FB = serial % 1000 * 8;
    bool sizes_only = field_is_number(&sender->inputs.items[0]);
    wanted->size = sizes_only ? K_FB : burst_payload_bits(K_FB, N_FB);
    wanted->others[0] = sizes_only ? N_FB : K_FB;
    return N_FB <= 4800 && wanted->size > 0;
}

/* clang-format off */
#define PLAIN "crc.* wimax.*_crc.*"
#define LTE_BLOCKS "lte.segment.blocks lte.tb.attach"
#define NR_BLOCKS "nr.segment.blocks nr.tb.attach"
#define BURSTS "wimax.burst.attach wimax.burst_d3.attach"
#define SINGLE_BITS(senders, bits, each) \
    {senders, "single-bit-of-" #bits, "each single bit set in " #bits " bits", 0, (bits) - 1, by_position, \
     {.size = (bits)}, each, .second = NOTHING_MORE}
#define COMMON_LENGTHS(senders, each) \
    SINGLE_BITS(senders, 24, each), SINGLE_BITS(senders, 32, each), SINGLE_BITS(senders, 40, each), \
    SINGLE_BITS(senders, 164, each), SINGLE_BITS(senders, 1024, each), SINGLE_BITS(senders, 3824, each), \
    SINGLE_BITS(senders, 6120, each), SINGLE_BITS(senders, 6144, each), SINGLE_BITS(senders, 8424, each), \
    SINGLE_BITS(senders, 8448, each)
#define IDENTITIES(senders, each, ...) \
    {senders, "identity", "all 65,536 identities", 0, 0xffff, by_identity, {__VA_ARGS__}, each, .second = WRONG_IDENTITY}
#define RATES_AT(A) \
    {"nr.graph.select", "rate-at-" #A, "every rate n/2048 at A = " #A, 1, 2047, by_second, .base = {.size = (A), .others = {0, 2048}}}
#define SIZES_AT(n) \
    {"nr.graph.select", "size-at-" #n, "every A to 8,448 at the rate " #n "/2048", 1, 8448, by_size, .base = {.others = {n, 2048}}}

const sweep_part SWEEP_PARTS[] = {
    {PLAIN, "length", "every length to 8,448", 0, 8448, .make = by_size},
    COMMON_LENGTHS(PLAIN, NULL),
    {"crc.24a.*", "scheduled", "every scheduled size of LTE, and of NR's base graph 1", 1, NR_LARGEST_A, .make = by_schedule},
    {"umts.crc.*", "length", "every length to 8,448", 0, 8448, by_size, .for_each = "L"},
    SINGLE_BITS("umts.crc.*", 244, "L"), SINGLE_BITS("umts.crc.*", 336, "L"), SINGLE_BITS("umts.crc.*", 5114, "L"),
    {"lte.cqi.*", "length", "every length to 8,448", 1, 8448, .make = by_size},

    SINGLE_BITS("lte.pbch.*", 24, "ports"),
    SINGLE_BITS("lte.npbch.*", 34, "ports"),
    {"lte.pbch.*", "draw", "4,096 drawn payloads", 1, 4096, by_draw, {.size = 24}, .for_each = "ports"},
    {"lte.npbch.*", "draw", "4,096 drawn payloads", 1, 4096, by_draw, {.size = 34}, .for_each = "ports"},
    {"lte.pbch.*", "payload", "all 2^24 payloads", 0, (1 << 24) - 1, by_payload, {.size = 24}, "ports", SWEEP_EXHAUSTIVE, NOTHING_MORE},

    {"lte.dci.*", "length", "every length to 8,448", 1, 8448, by_size_with_identity, .for_each = "antenna"},
    {"nr.dci.*", "length", "every length", 12, 140, .make = by_size_with_identity},
    SINGLE_BITS("nr.dci.*", 140, NULL),
    IDENTITIES("lte.dci.*", "antenna", .size = 27),
    IDENTITIES("nr.dci.*", NULL, .size = 39),
    IDENTITIES("umts.hsscch.*", NULL, .size = 21),
    IDENTITIES("umts.eagch.*", NULL, .size = 6),
    {"umts.hsscch.*", "payload", "all 2^21 payloads, each with a drawn identity", 0, (1 << 21) - 1, by_payload_with_identity, {.size = 21}, .level = SWEEP_EXHAUSTIVE},
    {"umts.eagch.*", "payload", "all 64 payloads with all 65,536 identities", 0, (1 << 22) - 1, by_payload_and_identity, {.size = 6}, NULL, SWEEP_EXHAUSTIVE, NOTHING_MORE},
    IDENTITIES("ueid.xor.*", "pad_after", .size = 21, .others = {24, 0, 16}),
    IDENTITIES("ueid.concat.*", "id_first", .size = 21, .others = {16, 0, 16}),
    IDENTITIES("ueid.preset.*", NULL, .size = 21, .others = {16}),
    {"ueid.xor.* ueid.concat.*", "width", "every id_bits, both ways", 2, 65, by_identity_width, {.size = 21}, .for_each = "L"},
    {"ueid.*", "length", "every length to 8,448", 0, 8448, by_size_with_identity, {.others = {0, 0, 16}}, .for_each = "L"},

    {"lte.segment.sizes", "size", "every B to 400,000", 1, 400000, .make = by_size},
    {LTE_BLOCKS, "size", "real blocks for every size to 20,000", 1, 20000, .make = by_size},
    {LTE_BLOCKS, "scheduled", "real blocks for every scheduled size", 1, LTE_LARGEST_A + 24, .make = by_schedule},
    {"lte.segment.blocks", "large-size", "real blocks for every B from 20,001 to 400,000", 20001, 400000, by_size, .level = SWEEP_EXHAUSTIVE},

    RATES_AT(292), RATES_AT(293), RATES_AT(3824), RATES_AT(3825),
    SIZES_AT(512), SIZES_AT(513), SIZES_AT(1372), SIZES_AT(1373),
    {"nr.segment.sizes", "size", "every B with an answer to 1,278,016", 1, NR_LARGEST_A + 24, by_nr_size, .for_each = "bg"},
    {"nr.tb.sizes", "size", "every A with an answer to 1,277,992", 1, NR_LARGEST_A, by_nr_size, .for_each = "bg"},
    {NR_BLOCKS, "size", "real blocks for every size with an answer to 20,000", 1, 20000, by_nr_size, .for_each = "bg"},
    {NR_BLOCKS, "scheduled", "real blocks for every scheduled size", 1, NR_LARGEST_A + 24, by_schedule, .for_each = "bg"},
    {"nr.uci.*", "size-at-1087", "every A at E = 1087", 1, 1706, by_size, .base = {.others = {1087}}},
    {"nr.uci.*", "size-at-1088", "every A at E = 1088", 1, 1706, by_size, .base = {.others = {1088}}},
    {"nr.uci.*", "e-at-361", "every E to 16,384 at A = 361", 1, 16384, by_second, .base = {.size = 361}},

    {"umts.segment.sizes", "size", "every X to 100,000", 0, 100000, by_size, .for_each = "turbo"},
    {"umts.segment.blocks", "size", "real blocks for every X to 20,000", 0, 20000, by_size, .for_each = "turbo"},
    {"structure.*", "parts", "every A to 128 with every C", 1001, 128128, .make = by_parts},
    {"structure.*", "size", "every A to 20,000 with C = 3", 3, 20000, by_size, .base = {.others = {3}}},

    {"wimax.burst.payload " BURSTS, "burst", "every K_FB with every N_FB", 1003, 24600, .make = by_burst},
    {"wimax.burst.sizes", "bytes", "every N_PL with an answer", 1, 14350, .make = by_bytes},
    {BURSTS, "start", "every start of the randomizer, with two blocks", 0, 0x7fff, by_third, .base = {.size = 48, .others = {2}}},
};
/* clang-format on */

const size_t SWEEP_PART_COUNT = COUNT_OF(SWEEP_PARTS);
