/* Any CRC in place of the right one, for those who work its parameters out. */
#ifndef FAULTS_FAMILIES_ARITHMETIC_H
#define FAULTS_FAMILIES_ARITHMETIC_H

#include "faults/fault.h"

/* In the usual catalogue's sense. The procedure's own reversal is replaced; its mask stays. */
typedef struct {
    unsigned width;
    uint32_t poly, init, xorout;
    bool reflect_in, reflect_out;
} crc_parameters;

/* Borrows the parameters: one for each crc_id, with a width of 0 where the code stays. */
fault fault_of_crcs(const crc_parameters *by_code);

#endif
