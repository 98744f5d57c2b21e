/* What the files of fault kinds share. */
#ifndef FAULTS_KINDS_H
#define FAULTS_KINDS_H

#include "faults/catalogue.h"

#include <inttypes.h>

void catalogue_add(fault item);
void catalogue_add_all(const fault *items, size_t count);
/* Text that lasts as long as the catalogue. */
const char *phrase(const char *format, ...) PRINTF_LIKE(1);

void add_arithmetic_faults(void);
void add_length_faults(void);
void add_receiver_faults(void);
void add_identity_faults(void);
void add_constant_faults(void);
void add_size_faults(void);
void add_block_faults(void);
void add_burst_faults(void);
void add_field_faults(void);

#define LTE_SEGMENTATION "lte.segment.* lte.tb.*"
#define NR_SEGMENTATION "nr.segment.* nr.tb.*"
#define WIMAX_BURSTS "wimax.burst.attach wimax.burst.check wimax.burst_d3.*"
#define TWO_LAYERS "lte.tb.* nr.tb.attach nr.tb.check structure.c.* " WIMAX_BURSTS
#define EVERY_CRC "*.compute *.attach *.check lte.segment.blocks nr.segment.blocks"

#define CODE_BIT(id) (1U << (id))
#define LAYER_BIT(layer) (1U << (layer))
#define CODE_BLOCKS(which)                                                                         \
    { .layers = LAYER_BIT(LAYER_CODE_BLOCK), .blocks = (which) }

/* Where a code is used; and where it is checked so that the verdict always shows it. */
typedef struct {
    const char *id; /* as in a fault's id */
    const char *everywhere;
    const char *receivers;
} code_uses;

extern const code_uses CODE_USES[CRC_CODE_COUNT];

/* Adds the fault for every CRC, and again for each single CRC of the operations that have several.
 */
void add_at_every_crc(fault item);

#endif
