/* UMTS: TS 25.212. */
#ifndef MODEL_UMTS_H
#define MODEL_UMTS_H

#include "model/parity.h"

/* The polynomial for L = 24, 16, 12 or 8. */
const crc_code *umts_code(int64_t L);

bool umts_crc_attach(model_call *call);
bool umts_crc_check(model_call *call);
bool umts_segment_sizes(model_call *call);
bool umts_segment_blocks(model_call *call);
/* For HS-SCCH and E-AGCH. */
bool umts_control_attach(model_call *call);
bool umts_control_check(model_call *call);

#endif
