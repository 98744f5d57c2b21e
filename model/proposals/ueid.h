/* Three ways to carry a UE's identity in its CRC: a 3GPP proposal. The polynomials, the plain
 * parity order and id_first are phyproof's choices. L is 24, 16, 12 or 8. */
#ifndef MODEL_PROPOSALS_UEID_H
#define MODEL_PROPOSALS_UEID_H

#include "model/crc/parity.h"

typedef struct {
    uint32_t id;
    unsigned bits;
} ue_identity;

/* The identity, padded with zeros or cut to L bits, masks the parity. */
parity_rule ueid_xor_rule(int64_t L, ue_identity ue, bool pad_after);
/* The received parity XOR the computed one. The codeword has L bits or more. */
uint32_t ueid_xor_recover(workspace *work, bit_string codeword, int64_t L);

/* The CRC covers the identity too, which is not sent. */
bit_string ueid_concat_attach(workspace *work, bit_string data, int64_t L, ue_identity ue,
                              bool id_first);
bool ueid_concat_check(workspace *work, bit_string codeword, int64_t L, ue_identity ue,
                       bool id_first, bool *ok);

/* The register starts at the identity. */
parity_rule ueid_preset_rule(int64_t L, uint32_t id);

#endif
