/* A CRC that is right at some lengths only: partial bytes, strides and narrow counters. */
#include "faults/families/crc_scopes.h"

static uint32_t over_first(workspace *work, const parity_rule *rule, bit_string covered,
                           size_t count) {
    return parity_compute(work, rule, bits_view(covered.bytes, count));
}

static uint32_t drops_partial_byte(workspace *work, const parity_rule *rule, bit_string covered) {
    return over_first(work, rule, covered, covered.count & ~7U);
}

static uint32_t pads_partial_byte(workspace *work, const parity_rule *rule, bit_string covered) {
    return parity_compute(work, rule, bits_append_word(work->pool, covered, -covered.count & 7, 0));
}

static uint32_t takes_low_bits(workspace *work, const parity_rule *rule, bit_string covered) {
    unsigned leftover = covered.count % 8;
    uint8_t *bytes = bits_duplicate(work->pool, covered, 0);
    if (leftover) {
        bytes[covered.count / 8] = (uint8_t)(bytes[covered.count / 8] << (8 - leftover));
    }
    return parity_compute(work, rule, bits_view(bytes, covered.count));
}

static uint32_t borrows_crc8_table(workspace *work, const parity_rule *rule, bit_string covered) {
    const crc_code *code = rule->code;
    unsigned leftover = covered.count % 8;
    uint32_t state = crc_engine_run(code->engine, code->preset ^ rule->preset, covered.bytes,
                                    covered.count & ~7U);
    if (leftover) {
        uint32_t aligned = state << (32 - code->width);
        uint8_t index =
            (uint8_t)((aligned >> 24 ^ covered.bytes[covered.count / 8]) >> (8 - leftover));
        uint32_t entry = crc_compute(&CRC_CODES[CRC_8], bits_view(&index, 8));
        state = (aligned << leftover ^ entry << 24) >> (32 - code->width);
    }
    parity_rule rest = *rule;
    rest.preset = state ^ code->preset;
    return over_first(work, &rest, covered, 0);
}

static uint32_t keeps_whole_bytes(workspace *work, const parity_rule *rule, bit_string covered) {
    unsigned width = rule->code->width;
    return parity_compute(work, rule, covered) << width % 8 & low_ones(width);
}

static uint32_t skips_last_bit(workspace *work, const parity_rule *rule, bit_string covered) {
    return over_first(work, rule, covered, covered.count ? covered.count - 1 : 0);
}

static uint32_t skips_first_bit(workspace *work, const parity_rule *rule, bit_string covered) {
    return parity_compute(work, rule,
                          covered.count ? bits_slice(work->pool, covered, 1, covered.count - 1)
                                        : covered);
}

static void add_partial_byte_faults(void) {
    static const char by_bits[] = "Run the bits after the last whole byte through the register "
                                  "one at a time, top bit first.";
    add_at_every_crc((fault){.id = "drops-partial-byte",
                             .text = "The bits after the last whole byte are left out of the CRC.",
                             .mend = by_bits,
                             .steps.parity = drops_partial_byte});
    add_at_every_crc(
        (fault){.id = "pads-partial-byte",
                .text = "The data is padded with zeros to a whole byte before the CRC.",
                .mend = by_bits,
                .steps.parity = pads_partial_byte});
    add_at_every_crc(
        (fault){.id = "partial-byte-from-low-bits",
                .text = "The leftover bits are taken from the bottom of the last byte.",
                .mend = by_bits,
                .steps.parity = takes_low_bits});
    add_at_every_crc((fault){.id = "partial-byte-in-crc8-table",
                             .text = "The leftover bits are looked up in CRC8's table.",
                             .mend = "Use the table of the CRC at hand.",
                             .steps.parity = borrows_crc8_table,
                             .site.codes = low_ones(CRC_CODE_COUNT) & ~CRC_BIT(CRC_8)});
    add_at_every_crc((fault){.id = "skips-last-bit",
                             .text = "The last bit is left out of the CRC.",
                             .mend = "Check the loop's end.",
                             .steps.parity = skips_last_bit});
    add_at_every_crc((fault){.id = "skips-first-bit",
                             .text = "The first bit is left out of the CRC.",
                             .mend = "Check the loop's start.",
                             .steps.parity = skips_first_bit});
    catalogue_add((fault){
        .id = "parity-stored-as-whole-bytes",
        .text = "The parity is stored as if L were whole bytes, so only its low byte is sent.",
        .mend = "Write all L bits, top bit first.",
        .scope = THESE(&OP_CRC[CRC_11].attach, &OP_CRC[CRC_12].attach, &OP_NR_UCI_ATTACH,
                       &OP_UMTS_CRC_ATTACH),
        .steps.parity = keeps_whole_bytes,
        .site.codes = CRC_BIT(CRC_11) | CRC_BIT(CRC_12)});
}

/* a: the stride in bytes. */
static uint32_t drops_tail(workspace *work, const parity_rule *rule, bit_string covered) {
    size_t stride = 8 * (size_t)fault_of(work)->a;
    return over_first(work, rule, covered,
                      covered.count - (covered.count < stride ? 0 : covered.count % stride));
}

static uint32_t drops_exact_stride(workspace *work, const parity_rule *rule, bit_string covered) {
    size_t stride = 8 * (size_t)fault_of(work)->a;
    bool exact = covered.count > stride && covered.count % stride == 0;
    return over_first(work, rule, covered, covered.count - (exact ? stride : 0));
}

/* b: the one remainder at which the last byte is lost, from four strides on. */
static uint32_t misses_remainder(workspace *work, const parity_rule *rule, bit_string covered) {
    const fault *own = fault_of(work);
    int64_t bytes = covered.count / 8;
    bool hit = covered.count % 8 == 0 && bytes >= 4 * own->a && bytes % own->a == own->b;
    return over_first(work, rule, covered, covered.count - (hit ? 8 : 0));
}

static uint32_t loads_little_endian(workspace *work, const parity_rule *rule, bit_string covered) {
    size_t stride = (size_t)fault_of(work)->a;
    uint8_t *bytes = bits_duplicate(work->pool, covered, 0);
    for (size_t i = 0; i < covered.count / 8 / stride * stride; i++) {
        bytes[i] = covered.bytes[i ^ (stride - 1)];
    }
    return parity_compute(work, rule, bits_view(bytes, covered.count));
}

static void add_stride_faults(void) {
    static const char mend[] = "Test the fast loop against a bit-serial CRC at every length.";
    for (int stride = 2; stride <= 256; stride *= 2) {
        catalogue_add((fault){
            .id = phrase("drops-tail-of-stride/%d", stride),
            .text = phrase("The loop over %d bytes at a time leaves out what remains.", stride),
            .mend = mend,
            .scope = ANY_OF(plain_crcs(), umts_crcs()),
            .steps.parity = drops_tail,
            .a = stride});
        catalogue_add((fault){
            .id = phrase("drops-exact-stride/%d", stride),
            .text = phrase("The loop over %d bytes at a time stops one round early when nothing "
                           "remains.",
                           stride),
            .mend = mend,
            .scope = ANY_OF(plain_crcs(), umts_crcs()),
            .steps.parity = drops_exact_stride,
            .a = stride});
    }
    for (int stride = 16; stride <= 64; stride *= 4) {
        for (int remainder = 0; remainder < stride; remainder++) {
            catalogue_add((fault){
                .id = phrase("stride-remainder/%d/%d", stride, remainder),
                .text = phrase("The vector loop over %d bytes loses the last byte when %d remain.",
                               stride, remainder),
                .mend = mend,
                .scope = plain_crcs(),
                .steps.parity = misses_remainder,
                .a = stride,
                .b = remainder});
        }
    }
    for (int stride = 2; stride <= 16; stride *= 2) {
        catalogue_add(
            (fault){.id = phrase("little-endian-loads/%d", stride),
                    .text = phrase("Data is loaded %d bytes at a time, low byte first.", stride),
                    .mend = "Swap the bytes of each load.",
                    .scope = every_crc(),
                    .steps.parity = loads_little_endian,
                    .a = stride});
    }
}

/* a: the counter's width; b: the bits in its unit. */
static uint32_t narrow_counter(workspace *work, const parity_rule *rule, bit_string covered) {
    const fault *own = fault_of(work);
    return over_first(work, rule, covered, covered.count % ((size_t)own->b << own->a));
}

static void add_counter_faults(void) {
    static const int counters[][2] = {{8, 1},  {12, 1}, {13, 1}, {15, 1}, {16, 1},
                                      {17, 1}, {20, 1}, {8, 8},  {15, 8}, {16, 8}};
    for (size_t i = 0; i < COUNT_OF(counters); i++) {
        const char *unit = counters[i][1] == 1 ? "bit" : "byte";
        catalogue_add((fault){
            .id = phrase("%s-count-cut/%d", unit, counters[i][0]),
            .text = phrase("The CRC's length in %ss is cut to %d bits.", unit, counters[i][0]),
            .mend = "Keep lengths in 32 bits or more.",
            .scope = every_crc(),
            .steps.parity = narrow_counter,
            .a = counters[i][0],
            .b = counters[i][1]});
    }
}

/* From a to b bytes, a partial one counted. */
static uint32_t crashes_between(workspace *work, const parity_rule *rule, bit_string covered) {
    int64_t bytes = (int64_t)bytes_for(covered.count);
    if (bytes >= fault_of(work)->a && bytes <= fault_of(work)->b) {
        player_of(work)->result = PLAY_CRASHED;
    }
    return parity_compute(work, rule, covered);
}

static uint32_t ones_when_empty(workspace *work, const parity_rule *rule, bit_string covered) {
    return parity_compute(work, rule, covered) ^ (covered.count ? 0 : low_ones(rule->code->width));
}

void add_length_faults(void) {
    add_partial_byte_faults();
    add_stride_faults();
    add_counter_faults();
    const fault others[] = {
        {"aborts-on-13-to-15-bytes",
         "It aborts on 13 to 15 bytes of data, as vector code may that lacks a path for them.",
         "Give every tail length a path.",
         ANY_OF(plain_crcs(), umts_crcs()),
         {.parity = crashes_between},
         .a = 13,
         .b = 15},
        {"reads-past-short-buffers",
         "It crashes on data of 1 to 32 bytes, as vector code does that reads past short data and "
         "meets a guard page. Real code shows that only with --strict-memory.",
         "Copy short data to a padded buffer first.",
         ANY_OF(plain_crcs(), umts_crcs()),
         {.parity = crashes_between},
         .a = 1,
         .b = 32},
        {"aborts-on-empty-data",
         "It aborts on empty data.",
         "Empty data is valid: its CRC comes from the preset alone.",
         ANY_OF(plain_crcs(), umts_crcs(), rows_in(UEID_ROWS)),
         {.parity = crashes_between},
         .a = 0,
         .b = 0},
        {"empty-data-gives-error-code",
         "Empty data gives -1, which passes for its parity.",
         "Empty data is valid: its CRC comes from the preset alone.",
         ANY_OF(plain_crcs(), umts_crcs(), rows_in(UEID_ROWS)),
         {.parity = ones_when_empty},
         .a = 0},
    };
    catalogue_add_all(others, COUNT_OF(others));
}
