/* Three ways to carry a UE's identity in its CRC: a 3GPP proposal. The polynomials, the plain
 * parity order and id_first are phyproof's choices. */
#ifndef MODEL_UEID_H
#define MODEL_UEID_H

#include "operations/operation.h"

bool ueid_xor_attach(model_call *call);
bool ueid_xor_check(model_call *call);
bool ueid_concat_attach(model_call *call);
bool ueid_concat_check(model_call *call);
bool ueid_preset_attach(model_call *call);
bool ueid_preset_check(model_call *call);

#endif
