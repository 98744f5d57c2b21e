/* DL-SCH, PCH and the data of UL-SCH: TS 38.212 6.2 and 7.2. */
#ifndef MODEL_NR_SHARED_CHANNEL_H
#define MODEL_NR_SHARED_CHANNEL_H

#include "model/ldpc/rate_matching.h"
#include "model/nr/segmentation.h"

/* A code block as an accelerator takes it. The F of `sent` follows from the data, and is ignored.
 */
bool nr_codeblock_encode(workspace *work, bit_string data, bool with_crc, ldpc_transmission sent,
                         bit_string *f);

typedef struct {
    int64_t bg, G, Qm, N_L, rv;
    int64_t tbs_lbrm; /* 0 for no limit */
} nr_sch_config;

typedef struct {
    nr_sch_config config;
    nr_transport_sizes sizes;
    int64_t N_cb;
} nr_sch_layout;

/* Both refuse what lies outside the channel's domain. */
bool nr_sch_layout_of(workspace *work, int64_t A, const nr_sch_config *config,
                      nr_sch_layout *layout);
/* How block r is sent. The blocks follow each other in the codeword. */
bool nr_sch_block(workspace *work, const nr_sch_layout *layout, int64_t r, ldpc_transmission *sent);

typedef struct {
    /* 5.5: puts block r, whose predecessors have `start` bits, into zeroed room for all. */
    void (*concatenate)(uint8_t *g, size_t start, bit_string f);
} nr_concatenation;

extern const nr_concatenation NR_CONCATENATION;

typedef struct {
    bool (*encode)(workspace *work, bit_string a, const nr_sch_config *config, bit_string *g);
} nr_sch_step;

extern const nr_sch_step NR_SHARED_CHANNEL;

static inline bool nr_sch_encode(workspace *work, bit_string a, const nr_sch_config *config,
                                 bit_string *g) {
    return IN_USE(work, NR_SHARED_CHANNEL)->encode(work, a, config, g);
}

#endif
