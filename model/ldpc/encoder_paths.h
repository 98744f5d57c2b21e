/* encoder_kernel.h, as it is compiled for each vector width. */
#ifndef MODEL_LDPC_ENCODER_PATHS_H
#define MODEL_LDPC_ENCODER_PATHS_H

#include "model/ldpc/graph.h"

/* How far beyond the bits that it needs a kernel may read or write. */
enum { LDPC_SLACK_BYTES = 80 };

/* `c` holds K bits, with zeros for the fillers. `d` holds the sent ones already, and gets the
 * parity. */
void ldpc_parity_portable(const ldpc_code *code, const uint8_t *c, uint8_t *d);
void ldpc_parity_avx2(const ldpc_code *code, const uint8_t *c, uint8_t *d);
void ldpc_parity_avx512(const ldpc_code *code, const uint8_t *c, uint8_t *d);

#endif
