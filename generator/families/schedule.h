/* The transport block sizes that real networks use. */
#ifndef GENERATOR_FAMILIES_SCHEDULE_H
#define GENERATOR_FAMILIES_SCHEDULE_H

#include "base/memory.h"

enum { LTE_LARGEST_A = 299856, NR_LARGEST_A = 1277992 };

/* Ascending. */
typedef struct {
    const int32_t *sizes;
    size_t count;
} size_list;

/* Those that the first edition knew, and those that the second added. */
size_list lte_scheduled_sizes(void);
size_list lte_later_sizes(void);
size_list nr_scheduled_sizes(int64_t bg);

/* The first goes by the first edition's list alone, as its flags are fixed. */
bool lte_was_first_scheduled(int64_t A);
bool lte_size_is_scheduled(int64_t A);
bool nr_size_is_scheduled(int64_t A, int64_t bg);

/* The bits of NR's transport block CRC. */
int64_t nr_crc_bits(int64_t A);
/* The A that gives this B; below 1 where none does. */
int64_t nr_payload_bits(int64_t B);

#endif
