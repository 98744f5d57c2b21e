#include "faults/kinds.h"

#include <stdarg.h>
#include <stdio.h>

static struct {
    fault *faults;
    size_t count, capacity;
    arena pool;
} catalogue;

#define ANY_L "umts.crc.* ueid.*"
#define ANY_L_CHECK "umts.crc.check ueid.*.check"

const code_uses CODE_USES[CRC_CODE_COUNT] = {
    [CRC_24A] = {"crc24a", "crc.24a.* lte.tb.* nr.tb.attach nr.tb.check structure.[ac].*",
                 "crc.24a.check *.tb.check structure.[ac].check"},
    [CRC_24B] = {"crc24b",
                 "crc.24b.* lte.segment.blocks nr.segment.blocks lte.tb.* nr.tb.attach "
                 "nr.tb.check structure.[bc].* " ANY_L,
                 "crc.24b.check structure.[bc].check " ANY_L_CHECK},
    [CRC_24C] = {"crc24c", "crc.24c.* nr.dci.*", "crc.24c.check nr.dci.check"},
    [CRC_16] = {"crc16",
                "crc.16.* lte.*pbch.* lte.dci.* nr.tb.attach nr.tb.check umts.hsscch.* "
                "umts.eagch.* " ANY_L,
                "crc.16.check lte.*pbch.check lte.dci.check nr.tb.check umts.hsscch.check "
                "umts.eagch.check " ANY_L_CHECK},
    [CRC_12] = {"crc12", "crc.12.* " ANY_L, "crc.12.check " ANY_L_CHECK},
    [CRC_11] = {"crc11", "crc.11.* nr.uci.*", "crc.11.check nr.uci.check"},
    [CRC_8] = {"crc8", "crc.8.* lte.cqi.* " ANY_L, "crc.8.check " ANY_L_CHECK},
    [CRC_6] = {"crc6", "crc.6.* nr.uci.*", "crc.6.check nr.uci.check"},
    [CRC_WIMAX_BURST] = {"burst-crc", "wimax.burst_crc.* " WIMAX_BURSTS, "wimax.burst*.check"},
    [CRC_WIMAX_FEC] = {"fec-crc", "wimax.fec_crc.* " WIMAX_BURSTS,
                       "wimax.fec_crc.check wimax.burst.check"},
};

const char *phrase(const char *format, ...) {
    char written[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(written, sizeof written, format, arguments);
    va_end(arguments);
    return arena_copy(&catalogue.pool, written, strlen(written) + 1);
}

void catalogue_add(fault item) {
    catalogue.faults =
        memory_grow(catalogue.faults, catalogue.count, &catalogue.capacity, sizeof item);
    catalogue.faults[catalogue.count++] = item;
}

void catalogue_add_all(const fault *items, size_t count) {
    for (size_t i = 0; i < count; i++) {
        catalogue_add(items[i]);
    }
}

void add_at_every_crc(fault item) {
    static const struct {
        const char *id, *where, *scope;
        fault_site site;
    } places[] = {
        {"transport-block",
         "the CRC of the whole transport block or burst",
         TWO_LAYERS,
         {.layers = LAYER_BIT(LAYER_TRANSPORT_BLOCK)}},
        {"code-block",
         "the CRCs of the code blocks",
         TWO_LAYERS,
         {.layers = LAYER_BIT(LAYER_CODE_BLOCK)}},
        {"crc24b", "CRC24", ANY_L, {.codes = CODE_BIT(CRC_24B)}},
        {"crc16", "CRC16", ANY_L " nr.tb.attach nr.tb.check", {.codes = CODE_BIT(CRC_16)}},
        {"crc12", "CRC12", ANY_L, {.codes = CODE_BIT(CRC_12)}},
        {"crc11", "CRC11", "nr.uci.*", {.codes = CODE_BIT(CRC_11)}},
        {"crc8", "CRC8", ANY_L, {.codes = CODE_BIT(CRC_8)}},
        {"crc6", "CRC6", "nr.uci.*", {.codes = CODE_BIT(CRC_6)}},
    };
    item.scope = EVERY_CRC;
    catalogue_add(item);
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        fault placed = item;
        placed.id = phrase("%s/%s", item.id, places[i].id);
        placed.text = phrase("%s This is so for %s alone.", item.text, places[i].where);
        placed.scope = places[i].scope;
        placed.site.layers = places[i].site.layers;
        unsigned codes = places[i].site.codes;
        placed.site.codes = codes ? codes : item.site.codes;
        if (!codes || !item.site.codes || (codes & item.site.codes)) {
            catalogue_add(placed);
        }
    }
}

const fault *catalogue_faults(size_t *count) {
    if (!catalogue.count) {
        add_arithmetic_faults();
        add_length_faults();
        add_receiver_faults();
        add_identity_faults();
        add_constant_faults();
        add_size_faults();
        add_block_faults();
        add_burst_faults();
        add_field_faults();
    }
    *count = catalogue.count;
    return catalogue.faults;
}

const fault *catalogue_find(const char *id) {
    size_t count = 0;
    const fault *faults = catalogue_faults(&count);
    for (size_t i = 0; i < count; i++) {
        if (strcmp(faults[i].id, id) == 0) {
            return &faults[i];
        }
    }
    return NULL;
}
