/* Built against the frozen header. It uses every function of the version 1 ABI, and has one fault
 * on purpose: it leaves out the bits of a partial byte in crc.8.compute. */
#include <phyproof/plugin.h>

#include <stddef.h>
#include <string.h>

#define AT(type, member, offset)                                                                   \
    _Static_assert(sizeof(void *) != 8 || offsetof(type, member) == (offset), #member)

AT(phyproof_call, size, 0);
AT(phyproof_call, abi_version, 4);
AT(phyproof_call, operation, 8);
AT(phyproof_call, state, 16);
AT(phyproof_call, get_number, 24);
AT(phyproof_call, get_bits, 32);
AT(phyproof_call, get_block_count, 40);
AT(phyproof_call, get_block, 48);
AT(phyproof_call, set_number, 56);
AT(phyproof_call, set_bits, 64);
AT(phyproof_call, append_block, 72);
AT(phyproof_call, set_reason, 80);
AT(phyproof_call, scratch, 88);
AT(phyproof_operation, name, 0);
AT(phyproof_operation, run, 8);
AT(phyproof_plugin, size, 0);
AT(phyproof_plugin, abi_version, 4);
AT(phyproof_plugin, name, 8);
AT(phyproof_plugin, version, 16);
AT(phyproof_plugin, operations, 24);
AT(phyproof_plugin, operation_count, 32);
AT(phyproof_plugin, set_up, 40);
AT(phyproof_plugin, tear_down, 48);
_Static_assert(sizeof(phyproof_operation) == 2 * sizeof(void *), "a list's stride never changes");
_Static_assert(PHYPROOF_DONE == 0, "status");
_Static_assert(PHYPROOF_UNSUPPORTED == 1, "status");
_Static_assert(PHYPROOF_ERROR == 2, "status");
_Static_assert(PHYPROOF_PACKED == 0, "layout");
_Static_assert(PHYPROOF_UNPACKED == 1, "layout");

static uint32_t crc(unsigned width, uint32_t polynomial, const uint8_t *bits, uint64_t count) {
    uint32_t state = 0;
    for (uint64_t i = 0; i < count; i++) {
        uint32_t feedback = state >> (width - 1) ^ bits[i];
        state = (state << 1 & ((1U << width) - 1)) ^ (feedback ? polynomial : 0);
    }
    return state;
}

static int32_t crc8(phyproof_call *call) {
    uint64_t count = 0;
    const uint8_t *data = phyproof_get_bits(call, "data", PHYPROOF_UNPACKED, &count);
    phyproof_set_number(call, "crc", crc(8, *(const uint32_t *)call->state, data, count / 8 * 8));
    return PHYPROOF_DONE;
}

static int32_t umts_blocks(phyproof_call *call) {
    uint64_t X = 0;
    const uint8_t *data = phyproof_get_bits(call, "data", PHYPROOF_PACKED, &X);
    uint64_t C = (X + 503) / 504;
    if (phyproof_get_number(call, "turbo") || (C && X % C)) {
        return phyproof_unsupported(call, "no turbo coding and no fillers");
    }
    for (uint64_t block = 0; block < C; block++) {
        phyproof_append_block(call, "blocks", PHYPROOF_PACKED, data, block * (X / C), X / C);
    }
    return PHYPROOF_DONE;
}

static int32_t uci_check(phyproof_call *call) {
    uint64_t A = (uint64_t)phyproof_get_number(call, "A");
    unsigned width = A < 20 ? 6 : 11;
    uint8_t *joined = phyproof_scratch(call, A + 1);
    uint64_t filled = 0;
    uint32_t syndromes = 0;
    for (uint64_t i = 0; i < phyproof_get_block_count(call, "blocks"); i++) {
        uint64_t count = 0;
        const uint8_t *block = phyproof_get_block(call, "blocks", i, PHYPROOF_UNPACKED, &count);
        syndromes |= crc(width, A < 20 ? 0x21 : 0x621, block, count);
        memcpy(joined + filled, block, count - width);
        filled += count - width;
    }
    phyproof_set_boolean(call, "ok", syndromes == 0);
    phyproof_set_bits(call, "data", PHYPROOF_UNPACKED, joined, filled - A, A);
    return PHYPROOF_DONE;
}

static int32_t set_up(phyproof_call *call, const char *config) {
    static uint32_t polynomial = 0x9b;
    call->state = &polynomial;
    return *config ? phyproof_error(call, "it takes no settings") : PHYPROOF_DONE;
}

static void tear_down(phyproof_call *call) {
    call->state = NULL;
}

static const phyproof_operation operations[] = {
    {"crc.8.compute", crc8}, {"umts.segment.blocks", umts_blocks}, {"nr.uci.check", uci_check}};

PHYPROOF_PLUGIN_WITH_SET_UP("frozen", "1", operations, set_up, tear_down)
