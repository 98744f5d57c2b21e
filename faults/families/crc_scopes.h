/* The places where the faults of CRCs and segmentation can occur. */
#ifndef FAULTS_FAMILIES_CRC_SCOPES_H
#define FAULTS_FAMILIES_CRC_SCOPES_H

#include "faults/kinds.h"
#include "operations/families/crc.h"
#include "operations/families/lte_control_crc.h"
#include "operations/families/lte_segmentation.h"
#include "operations/families/nr_control_crc.h"
#include "operations/families/nr_segmentation.h"
#include "operations/families/structure.h"
#include "operations/families/ueid.h"
#include "operations/families/umts.h"
#include "operations/families/wimax_burst.h"

#define LAYER_BIT(layer) (1U << (layer))
#define CODE_BLOCKS(which)                                                                         \
    { .layers = LAYER_BIT(LAYER_CODE_BLOCK), .blocks = (which) }

/* As in a fault's id. */
const char *crc_label(crc_id id);

operation_set checks_among(operation_set set);
operation_set structure(crc_structure which);
operation_set every_crc(void);
operation_set plain_crcs(void);
operation_set lte_broadcasts(void);
operation_set dcis(void);
operation_set nr_transport_blocks(void);
operation_set nr_segmentations(void);
operation_set umts_crcs(void);
operation_set umts_controls(void);
operation_set umts_segmentations(void);
operation_set wimax_bursts(void);
/* With a CRC on the whole and others on its blocks. */
operation_set two_layers(void);

/* Adds the fault for every CRC, and again for each single CRC of the operations with several. */
void add_at_every_crc(fault item);

#endif
