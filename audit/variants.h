/* Which nearby CRC gives a parity that the defined one does not. */
#ifndef AUDIT_VARIANTS_H
#define AUDIT_VARIANTS_H

#include "audit/claim.h"

/* Adds sentences to the claim's explanation. False when the file's work is used up. */
bool explain_parity(claim *item, const crc_definition *defined, bit_string data, uint64_t parity);

#endif
