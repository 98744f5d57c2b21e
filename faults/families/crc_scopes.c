#include "faults/families/crc_scopes.h"

const char *crc_label(crc_id id) {
    const char *name = CRC_CODES[id].name;
    return *name >= '0' && *name <= '9' ? phrase("crc%s", name) : phrase("%s-crc", name);
}

operation_set checks_among(operation_set set) {
    return set_both(set, rows_of_kind(KIND_CHECK));
}

operation_set structure(crc_structure which) {
    return with_receiver(&OP_STRUCTURE[which].attach);
}

operation_set every_crc(void) {
    return rows_with_crcs(low_ones(CRC_CODE_COUNT));
}

operation_set plain_crcs(void) {
    return ANY_OF(rows_in(CRC_ROWS), rows_in(WIMAX_CRC_ROWS));
}

operation_set lte_broadcasts(void) {
    return ANY_OF(with_receiver(&OP_LTE_PBCH_ATTACH), with_receiver(&OP_LTE_NPBCH_ATTACH));
}

operation_set dcis(void) {
    return ANY_OF(with_receiver(&OP_LTE_DCI_ATTACH), with_receiver(&OP_NR_DCI_ATTACH));
}

operation_set nr_transport_blocks(void) {
    return THESE(&OP_NR_TB_SIZES, &OP_NR_TB_ATTACH, &OP_NR_TB_CHECK);
}

operation_set nr_segmentations(void) {
    return ANY_OF(THESE(&OP_NR_SEGMENT_SIZES, &OP_NR_SEGMENT_BLOCKS), nr_transport_blocks());
}

operation_set umts_crcs(void) {
    return with_receiver(&OP_UMTS_CRC_ATTACH);
}

operation_set umts_controls(void) {
    return ANY_OF(with_receiver(&OP_UMTS_HSSCCH_ATTACH), with_receiver(&OP_UMTS_EAGCH_ATTACH));
}

operation_set umts_segmentations(void) {
    return THESE(&OP_UMTS_SEGMENT_SIZES, &OP_UMTS_SEGMENT_BLOCKS);
}

operation_set wimax_bursts(void) {
    return ANY_OF(with_receiver(&OP_WIMAX_BURST_ATTACH), with_receiver(&OP_WIMAX_BURST_D3_ATTACH));
}

operation_set two_layers(void) {
    return ANY_OF(with_receiver(&OP_LTE_TB_ATTACH), with_receiver(&OP_NR_TB_ATTACH),
                  structure(STRUCTURE_C), wimax_bursts());
}

void add_at_every_crc(fault item) {
    operation_set any_l = ANY_OF(umts_crcs(), rows_in(UEID_ROWS));
    const struct {
        const char *id, *where;
        operation_set scope;
        fault_site site;
    } places[] = {
        {"transport-block",
         "the CRC of the whole transport block or burst",
         two_layers(),
         {.layers = LAYER_BIT(LAYER_TRANSPORT_BLOCK)}},
        {"code-block",
         "the CRCs of the code blocks",
         two_layers(),
         {.layers = LAYER_BIT(LAYER_CODE_BLOCK)}},
        {"crc24b", "CRC24", any_l, {.codes = CRC_BIT(CRC_24B)}},
        {"crc16",
         "CRC16",
         ANY_OF(any_l, with_receiver(&OP_NR_TB_ATTACH)),
         {.codes = CRC_BIT(CRC_16)}},
        {"crc12", "CRC12", any_l, {.codes = CRC_BIT(CRC_12)}},
        {"crc11", "CRC11", with_receiver(&OP_NR_UCI_ATTACH), {.codes = CRC_BIT(CRC_11)}},
        {"crc8", "CRC8", any_l, {.codes = CRC_BIT(CRC_8)}},
        {"crc6", "CRC6", with_receiver(&OP_NR_UCI_ATTACH), {.codes = CRC_BIT(CRC_6)}},
    };
    item.scope = every_crc();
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
