/* What the files of fault families share. */
#ifndef FAULTS_KINDS_H
#define FAULTS_KINDS_H

#include "faults/catalogue.h"

#include <inttypes.h>

/* Where the id is there already, that fault gains the scope and stays as it is otherwise. */
void catalogue_add(fault item);
void catalogue_add_all(const fault *items, size_t count);
/* Both last as long as the catalogue. */
const char *phrase(const char *format, ...) PRINTF_LIKE(1);
void *catalogue_keep(const void *bytes, size_t size);

/* Edition 1 */
void add_arithmetic_faults(void);
void add_length_faults(void);
void add_receiver_faults(void);
void add_identity_faults(void);
void add_constant_faults(void);
void add_size_faults(void);
void add_block_faults(void);
void add_burst_faults(void);
void add_field_faults(void);

/* Edition 2 */
void add_lte_turbo_faults(void);
void add_lte_rate_matching_faults(void);
void add_lte_dlsch_faults(void);
void add_lte_uplink_control_faults(void);
void add_lte_ulsch_faults(void);
void add_scrambler_faults(void);
void add_nr_size_faults(void);
void add_nr_ldpc_faults(void);
void add_nr_polar_faults(void);
void add_nr_control_faults(void);
void add_nr_pusch_faults(void);
void add_soft_value_faults(void);
void add_nr_receiver_faults(void);
void add_lte_shared_receiver_faults(void);
void add_lte_control_receiver_faults(void);
void add_lte_control_faults(void);

#endif
