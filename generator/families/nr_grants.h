/* What NR's schedulers hand out: lines of the MCS tables, limits of the buffer, and whole grants.
 */
#ifndef GENERATOR_FAMILIES_NR_GRANTS_H
#define GENERATOR_FAMILIES_NR_GRANTS_H

#include "generator/family.h"
#include "model/nr/mcs.h"
#include "model/nr/shared_channel.h"
#include "model/nr/transport_size.h"

enum { NR_MCS_LINES = 29 + 28 + 29, NR_WIDEST_CARRIER = 273, NR_LIFTING_SIZES = 51 };

extern const int64_t NR_MODULATIONS[6];

/* The lines of all tables, one after another. */
nr_mcs nr_mcs_line(int64_t line);
/* Whether the case's Qm and rate are such a line. */
bool nr_case_has_mcs(const test_case *item);

/* From 0, in rising order. */
int64_t nr_lifting_size(int64_t index);

/* The bits that an LDPC code takes, and those that it gives. */
static inline int64_t nr_code_K(int64_t bg, int64_t Zc) {
    return (bg == 1 ? 22 : 10) * Zc;
}

static inline int64_t nr_code_N(int64_t bg, int64_t Zc) {
    return (bg == 1 ? 66 : 50) * Zc;
}

/* With one symbol of DMRS. */
nr_grant nr_grant_of(int64_t line, int64_t N_prb, int64_t N_symb, int64_t N_L);
int64_t nr_size_of(nr_grant grant);
/* For a grant or a size that has one. */
nr_transport_sizes nr_blocks_of(int64_t A, int64_t bg);
int64_t nr_limit_of(int64_t N_prb, int64_t Qm, int64_t N_L);

/* A sample of nr.sch.encode that fills the grant. */
sample nr_channel_of(nr_grant grant, int64_t rv, int64_t tbs_lbrm);
/* One of a spread of such samples, of up to 11 blocks. */
enum { NR_USUAL_CHANNELS = 43 };
sample nr_usual_channel(int64_t index);

bool nr_channel_is_scheduled(const test_case *item);
/* Whether a scheduled channel has such a code block. An E of 0 asks for the code alone. */
bool nr_block_is_scheduled(ldpc_transmission sent, bool has_block_crc);

#endif
