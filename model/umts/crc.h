/* CRC attachment in UMTS: TS 25.212. */
#ifndef MODEL_UMTS_CRC_H
#define MODEL_UMTS_CRC_H

#include "model/crc/parity.h"

/* The polynomial for L = 24, 16, 12 or 8. */
const crc_code *umts_code(int64_t L);

#define UMTS_CRCS (CRC_BIT(CRC_24B) | CRC_BIT(CRC_16) | CRC_BIT(CRC_12) | CRC_BIT(CRC_8))

/* 4.2.1. L may also be 0. */
bit_string umts_crc_attach(workspace *work, bit_string a, int64_t L);
bool umts_crc_check(workspace *work, bit_string b, int64_t L, bool *ok);

/* HS-SCCH and E-AGCH: 4.6.4 and 4.10.2. The reversal is from memory. */
bit_string umts_control_attach(workspace *work, bit_string x, uint32_t id);
bool umts_control_check(workspace *work, bit_string y, uint32_t id, bool *ok);

#endif
