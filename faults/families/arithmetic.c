/* Another CRC than the standard's: its polynomial, preset, inversion or bit order. */
#include "faults/families/arithmetic.h"

#include "faults/crc_sites.h"
#include "faults/families/crc_scopes.h"

enum { REFLECT_IN = 1, REFLECT_OUT = 2, SWAP_BYTES = 4, OTHER_PRESET = 8, OTHER_XOR = 16 };

#define NOT_BURST (low_ones(CRC_CODE_COUNT) & ~CRC_BIT(CRC_WIMAX_BURST))
#define SEVERAL_WHOLE_BYTES                                                                        \
    (CRC_BIT(CRC_24A) | CRC_BIT(CRC_24B) | CRC_BIT(CRC_24C) | CRC_BIT(CRC_16) |                    \
     CRC_BIT(CRC_WIMAX_BURST) | CRC_BIT(CRC_WIMAX_FEC))

/* a: the conventions that differ. */
static uint32_t other_convention(workspace *work, const parity_rule *rule, bit_string covered) {
    int64_t differs = fault_of(work)->a;
    uint32_t ones = low_ones(rule->code->width);
    parity_rule other = *rule;
    other.mask = 0;
    other.reversed ^= (differs & REFLECT_OUT) != 0;
    other.preset ^= differs & OTHER_PRESET ? ones : 0;
    covered = differs & REFLECT_IN ? bits_reflect_bytes(work->pool, covered) : covered;
    uint32_t parity = parity_compute(work, &other, covered) ^ (differs & OTHER_XOR ? ones : 0);
    return (differs & SWAP_BYTES ? word_swap_bytes(parity, rule->code->width) : parity) ^
           rule->mask;
}

static void add_conventions(void) {
    static const char plain[] = "Start at zero, take each byte top bit first, and do not invert.";
    const struct {
        const char *id;
        int differs;
        unsigned codes;
        const char *text, *mend;
    } kinds[] = {
        {"reflected-input", REFLECT_IN, 0, "Each byte is taken least significant bit first.",
         "Take the top bit of each byte first."},
        {"reflected", REFLECT_IN | REFLECT_OUT, NOT_BURST,
         "The CRC is the reflected form: bytes go in, and the result comes out, least significant "
         "bit first.",
         "Use the unreflected form."},
        {"reflected-low-byte-first", REFLECT_IN | REFLECT_OUT | SWAP_BYTES, SEVERAL_WHOLE_BYTES,
         "Bytes are taken least significant bit first, in and out, so the reflected result is sent "
         "low byte first.",
         "Use the unreflected form, and send its top byte first."},
        {"parity-bytes-swapped", SWAP_BYTES, SEVERAL_WHOLE_BYTES,
         "The parity is stored low byte first.", "Store its top byte first, on any processor."},
        {"preset-ones", OTHER_PRESET, NOT_BURST, "The register starts at all ones.", plain},
        {"result-inverted", OTHER_XOR, NOT_BURST, "The result is inverted.", plain},
        {"preset-ones-and-inverted", OTHER_PRESET | OTHER_XOR, NOT_BURST,
         "The register starts at all ones, and the result is inverted.", plain},
        {"x25-conventions", REFLECT_IN | REFLECT_OUT | OTHER_PRESET | OTHER_XOR, NOT_BURST,
         "The CRC is reflected, preset to ones and inverted, as in X.25 and HDLC.", plain},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        add_at_every_crc((fault){.id = kinds[i].id,
                                 .text = kinds[i].text,
                                 .mend = kinds[i].mend,
                                 .steps.parity = other_convention,
                                 .site.codes = kinds[i].codes,
                                 .a = kinds[i].differs});
    }
    catalogue_add((fault){.id = "parity-reversed",
                          .text = "The parity is sent in reverse order, as UMTS does.",
                          .mend = "Send the highest coefficient first.",
                          .scope = set_without(every_crc(), rows_in(UMTS_ROWS)),
                          .steps.parity = other_convention,
                          .a = REFLECT_OUT});
    fault unreversed = {.id = "umts-parity-not-reversed",
                        .text = "The parity is sent highest coefficient first, as LTE does.",
                        .mend = "Append it in reverse order (TS 25.212 4.2.1.2).",
                        .scope = ANY_OF(umts_crcs(), umts_controls()),
                        .steps.parity = other_convention,
                        .a = REFLECT_OUT};
    catalogue_add(unreversed);
    static const crc_id umts_codes[] = {CRC_24B, CRC_16, CRC_12, CRC_8};
    for (size_t i = 0; i < COUNT_OF(umts_codes); i++) {
        fault one = unreversed;
        one.id = phrase("%s/%s", unreversed.id, crc_label(umts_codes[i]));
        one.text =
            phrase("%s This is so for L = %u alone.", one.text, CRC_CODES[umts_codes[i]].width);
        one.scope = umts_crcs();
        one.site.codes = CRC_BIT(umts_codes[i]);
        catalogue_add(one);
    }
}

static void add_burst_readings(void) {
    static const struct {
        const char *id;
        int differs;
        const char *text;
    } readings[] = {
        {"burst-crc-as-equation-275", OTHER_PRESET | OTHER_XOR,
         "The burst CRC is the plain one of equation 275, with no preset and no inversion."},
        {"burst-crc-as-x25", REFLECT_IN | REFLECT_OUT,
         "The burst CRC is the reflected X.25 reading of the source."},
        {"burst-crc-not-inverted", OTHER_XOR, "The burst CRC is preset to ones but not inverted."},
        {"burst-crc-not-preset", OTHER_PRESET, "The burst CRC is inverted but starts at zero."},
    };
    for (size_t i = 0; i < COUNT_OF(readings); i++) {
        catalogue_add((fault){.id = readings[i].id,
                              .text = readings[i].text,
                              .mend = "To match the source's worked example, preset to 0xFFFF, "
                                      "reflect nothing, and invert the result.",
                              .scope = rows_with_crcs(CRC_BIT(CRC_WIMAX_BURST)),
                              .steps.parity = other_convention,
                              .site.codes = CRC_BIT(CRC_WIMAX_BURST),
                              .a = readings[i].differs});
    }
}

/* a: the polynomial. */
static uint32_t other_polynomial(workspace *work, const parity_rule *rule, bit_string covered) {
    crc_code code = code_with_polynomial(work, rule->code, (uint32_t)fault_of(work)->a);
    parity_rule other = *rule;
    other.code = &code;
    return parity_compute(work, &other, covered);
}

static void add_polynomial(crc_id id, uint32_t polynomial, const char *origin) {
    const crc_code *code = &CRC_CODES[id];
    catalogue_add((fault){
        .id = phrase("polynomial/%s/%x", crc_label(id), polynomial),
        .text = phrase("The polynomial of %s is 0x%X: %s.", code->title, polynomial, origin),
        .mend = phrase("Use 0x%X, with the top term left out.", code->polynomial),
        .scope = rows_with_crcs(CRC_BIT(id)),
        .steps.parity = other_polynomial,
        .site.codes = CRC_BIT(id),
        .a = polynomial});
}

static void add_polynomials(void) {
    for (crc_id id = 0; id < CRC_CODE_COUNT; id++) {
        const crc_code *code = &CRC_CODES[id];
        add_polynomial(id, code->polynomial ^ 2, "its last digit is mistyped");
        add_polynomial(id, code->polynomial >> 1 | 1U << (code->width - 1),
                       "Koopman's notation, which leaves out the lowest term instead");
        uint32_t reversed = word_reverse(code->polynomial, code->width);
        if (reversed != code->polynomial) {
            add_polynomial(id, reversed, "the constant of the reflected form");
        }
        for (crc_id other = 0; other < CRC_CODE_COUNT; other++) {
            const crc_code *sibling = &CRC_CODES[other];
            if (sibling->width == code->width && sibling->polynomial != code->polynomial &&
                other != CRC_WIMAX_BURST) {
                add_polynomial(id, sibling->polynomial, phrase("that of %s", sibling->title));
            }
        }
    }
    add_polynomial(CRC_8, 0x07, "that of another common CRC-8");
}

static uint32_t not_augmented(workspace *work, const parity_rule *rule, bit_string covered) {
    unsigned width = covered.count < rule->code->width ? covered.count : rule->code->width;
    split_codeword word = parity_split(covered, width);
    uint32_t tail = rule->reversed ? word_reverse(word.parity, rule->code->width) : word.parity;
    return parity_compute(work, rule, word.data) ^ tail;
}

static uint32_t augmented_twice(workspace *work, const parity_rule *rule, bit_string covered) {
    return parity_compute(work, rule, bits_append_word(work->pool, covered, rule->code->width, 0));
}

/* The register keeps what the last CRC left in it; a: only within one list of blocks. */
static uint32_t not_reset(workspace *work, const parity_rule *rule, bit_string covered) {
    fault_player *player = player_of(work);
    parity_rule other = *rule;
    if (!fault_of(work)->a || rule->block > 0) {
        other.preset ^= player->memory & low_ones(rule->code->width);
    }
    uint32_t parity = parity_compute(work, &other, covered);
    player->memory = parity ^ rule->mask;
    return parity;
}

uint32_t parity_by_wrong_table(workspace *work, const parity_rule *rule, bit_string covered,
                               int64_t entry, uint32_t slip) {
    const crc_code *code = rule->code;
    uint32_t state = code->preset ^ rule->preset;
    size_t whole = covered.count / 8;
    for (size_t i = 0; i < whole; i++) {
        uint32_t index = state << (32 - code->width) >> 24 ^ covered.bytes[i];
        state = crc_engine_run(code->engine, state, covered.bytes + i, 8) ^
                (index == entry || entry == EVERY_ENTRY ? slip : 0);
    }
    parity_rule rest = *rule;
    rest.preset = state ^ code->preset;
    return parity_compute(work, &rest, bits_view(covered.bytes + whole, covered.count % 8));
}

/* a: the entry that is wrong: in its lowest bit, or with b altogether. */
static uint32_t wrong_table_entry(workspace *work, const parity_rule *rule, bit_string covered) {
    const fault *own = fault_of(work);
    return parity_by_wrong_table(work, rule, covered, own->a,
                                 own->b ? byte_table_entry(rule->code, (size_t)own->a) : 1);
}

static void add_register_faults(void) {
    add_at_every_crc((fault){.id = "not-augmented",
                             .text = "The data is divided without its factor D^L.",
                             .mend = "Shift in L zeros after the data, or feed data in at the top.",
                             .steps.parity = not_augmented});
    add_at_every_crc((fault){.id = "augmented-twice",
                             .text = "The CRC also covers the L zeros where the parity will stand: "
                                     "in a code block, K bits and not K - 24.",
                             .mend = "Cover the data alone.",
                             .steps.parity = augmented_twice});
    catalogue_add((fault){.id = "register-not-reset",
                          .text = "The register keeps the last call's result.",
                          .mend = "Load the preset at the start of every CRC.",
                          .scope = every_crc(),
                          .steps = {.parity = not_reset, .remembers = true}});
    catalogue_add((fault){.id = "register-not-reset/between-blocks",
                          .text = "Each code block's CRC starts from the one before.",
                          .mend = "Load the preset for each block.",
                          .scope = ANY_OF(two_layers(), with_receiver(&OP_NR_UCI_ATTACH),
                                          structure(STRUCTURE_B),
                                          THESE(&OP_LTE_SEGMENT_BLOCKS, &OP_NR_SEGMENT_BLOCKS)),
                          .steps.parity = not_reset,
                          .site.layers = LAYER_BIT(LAYER_CODE_BLOCK),
                          .a = true});
    catalogue_add((fault){.id = "byte-table-one-short",
                          .text = "The last entry of the CRC's byte table, 0xFF, is left at zero.",
                          .mend = "Fill all 256 entries.",
                          .scope = every_crc(),
                          .steps.parity = wrong_table_entry,
                          .a = 0xff,
                          .b = true});
    static const int entries[] = {0x00, 0x01, 0x7f, 0x80, 0xfe, 0xff};
    for (size_t i = 0; i < COUNT_OF(entries); i++) {
        catalogue_add(
            (fault){.id = phrase("byte-table-entry/%02x", entries[i]),
                    .text = phrase("Entry 0x%02X of the CRC's byte table has a wrong last bit.",
                                   entries[i]),
                    .mend = "Compute the table from the polynomial.",
                    .scope = plain_crcs(),
                    .steps.parity = wrong_table_entry,
                    .a = entries[i]});
    }
}

void add_arithmetic_faults(void) {
    add_conventions();
    add_burst_readings();
    add_polynomials();
    add_register_faults();
}

static uint32_t given_crc(workspace *work, const parity_rule *rule, bit_string covered) {
    const crc_parameters *by_code = fault_of(work)->details;
    const crc_parameters *given = &by_code[rule->code - CRC_CODES];
    if (!given->width) {
        return parity_compute(work, rule, covered);
    }
    crc_code code = code_with_polynomial(work, rule->code, given->poly);
    code.preset = given->init;
    code.final_xor = 0;
    parity_rule other = *rule;
    other.code = &code;
    other.reversed = given->reflect_out;
    covered = given->reflect_in ? bits_reflect_bytes(work->pool, covered) : covered;
    return parity_compute(work, &other, covered) ^ given->xorout;
}

fault fault_of_crcs(const crc_parameters *by_code) {
    return (fault){.scope = all_rows(), .steps.parity = given_crc, .details = by_code};
}
