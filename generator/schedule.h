/* The transport block sizes that real networks use. */
#ifndef GENERATOR_SCHEDULE_H
#define GENERATOR_SCHEDULE_H

#include "generator/sample.h"

enum { LTE_LARGEST_A = 299856, NR_LARGEST_A = 1277992 };

/* Ascending. */
typedef struct {
    const int32_t *sizes;
    size_t count;
} size_list;

size_list lte_scheduled_sizes(void);
size_list nr_scheduled_sizes(int64_t bg);

/* The bits of NR's transport block CRC. */
int64_t nr_crc_bits(int64_t A);
/* The A that gives this B; below 1 where none does. */
int64_t nr_payload_bits(int64_t B);
/* Whether the standard can cut B bits into equal blocks. */
bool nr_has_answer(int64_t B, int64_t bg);

/* N_PL of an 802.16m burst. */
int64_t burst_payload_bits(int64_t K_FB, int64_t N_FB);

bool sample_is_scheduled(const sample *wanted, const operation *sender);

#endif
