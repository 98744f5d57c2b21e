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

static inline uint32_t byte_table_entry(const crc_code *code, size_t entry) {
    const uint8_t byte = (uint8_t)entry;
    return crc_engine_run(code->engine, 0, &byte, 8);
}

enum { EVERY_ENTRY = -1 };

/* By bytes, through a table in which that entry is XORed with `slip`. */
uint32_t parity_by_wrong_table(workspace *work, const parity_rule *rule, bit_string covered,
                               int64_t entry, uint32_t slip);

#endif
