/* libosmocore's generic engine, on unpacked bits of any length. The parameters are ours to give. */
#include "plugins/adapters/libosmocore_decoder.h"
#include "plugins/adapters/libosmocore_encoder.h"

#include <osmocom/core/crc32gen.h>
#include <string.h>

static const struct {
    const char *stem;
    struct osmo_crc32gen_code code;
} CODES[] = {
    {"crc.24a.", {24, 0x864cfb, 0, 0}},
    {"crc.24b.", {24, 0x800063, 0, 0}},
    {"crc.24c.", {24, 0xb2b117, 0, 0}},
    {"crc.16.", {16, 0x1021, 0, 0}},
    {"crc.12.", {12, 0x80f, 0, 0}},
    {"crc.11.", {11, 0x621, 0, 0}},
    {"crc.8.", {8, 0x9b, 0, 0}},
    {"crc.6.", {6, 0x21, 0, 0}},
    {"wimax.burst_crc.", {16, 0x1021, 0xffff, 0xffff}},
    {"wimax.fec_crc.", {16, 0x8005, 0, 0}},
};

static const struct osmo_crc32gen_code *code_of(const phyproof_call *call) {
    size_t i = 0;
    while (strncmp(call->operation, CODES[i].stem, strlen(CODES[i].stem)) != 0) {
        i++;
    }
    return &CODES[i].code;
}

static int32_t compute(phyproof_call *call) {
    uint64_t count = 0;
    const ubit_t *data = phyproof_get_bits(call, "data", PHYPROOF_UNPACKED, &count);
    phyproof_set_number(call, "crc", osmo_crc32gen_compute_bits(code_of(call), data, (int)count));
    return PHYPROOF_DONE;
}

static int32_t attach(phyproof_call *call) {
    const struct osmo_crc32gen_code *code = code_of(call);
    uint64_t count = 0;
    const ubit_t *data = phyproof_get_bits(call, "data", PHYPROOF_UNPACKED, &count);
    uint64_t total = count + (uint64_t)code->bits;
    ubit_t *codeword = memcpy(phyproof_scratch(call, total), data, count);
    osmo_crc32gen_set_bits(code, data, (int)count, codeword + count);
    phyproof_set_bits(call, "codeword", PHYPROOF_UNPACKED, codeword, 0, total);
    return PHYPROOF_DONE;
}

static int32_t check(phyproof_call *call) {
    const struct osmo_crc32gen_code *code = code_of(call);
    uint64_t count = 0;
    const ubit_t *word = phyproof_get_bits(call, "codeword", PHYPROOF_UNPACKED, &count);
    int data_bits = (int)count - code->bits;
    int differs = osmo_crc32gen_check_bits(code, word, data_bits, word + data_bits);
    phyproof_set_boolean(call, "ok", differs == 0);
    return PHYPROOF_DONE;
}

/* clang-format off */
#define ALL_THREE(stem) {stem ".compute", compute}, {stem ".attach", attach}, {stem ".check", check}
/* clang-format on */

static const phyproof_operation operations[] = {
    ALL_THREE("crc.24a"),
    ALL_THREE("crc.24b"),
    ALL_THREE("crc.24c"),
    ALL_THREE("crc.16"),
    ALL_THREE("crc.12"),
    ALL_THREE("crc.11"),
    ALL_THREE("crc.8"),
    ALL_THREE("crc.6"),
    ALL_THREE("wimax.burst_crc"),
    ALL_THREE("wimax.fec_crc"),
    {"lte.conv.encode", tail_biting_encode},
    {"lte.conv.decode", tail_biting_decode},
};

PHYPROOF_PLUGIN("libosmocore", LIBRARY_VERSION, operations)
