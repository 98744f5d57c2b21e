/* Modulation and coding schemes: TS 38.214 Tables 5.1.3.1-1 to -3. */
#ifndef MODEL_NR_MCS_H
#define MODEL_NR_MCS_H

#include <stdint.h>

enum { NR_MCS_TABLE_COUNT = 3, NR_MCS_RATE_DEN = 2048 };

typedef struct {
    int16_t Qm, rate_num;
} nr_mcs;

/* The indices from `count` to 31 are for retransmissions, and have no rate. */
typedef struct {
    int count;
    nr_mcs lines[29];
} nr_mcs_table;

/* Up to 64QAM; up to 256QAM; for low spectral efficiency. */
extern const nr_mcs_table NR_MCS_TABLES[NR_MCS_TABLE_COUNT];

#endif
