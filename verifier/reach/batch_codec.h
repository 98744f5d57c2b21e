/* Cases into the worker's shared memory, and answers out of it. */
#ifndef VERIFIER_REACH_BATCH_CODEC_H
#define VERIFIER_REACH_BATCH_CODEC_H

#include "formats/protocol.h"
#include "plugins/worker/channel.h"

/* Returns how many bytes the answers may take. */
size_t batch_encode(const test_case *cases, size_t count, uint32_t first_stamp,
                    channel_batch *batch);
size_t batch_encode_series(const case_series *series, uint32_t first_stamp, channel_batch *batch);

/* The fast path: whether each answer is every output in turn, right and with no shift or marks. */
bool batch_matches_series(const case_series *series, const uint8_t *bytes, uint32_t first_stamp);

/* Trusts nothing in the `size` bytes, which may even change meanwhile, and copies what it keeps.
 * An answer that makes no sense is errored, and so are those behind it. */
void batch_decode(const operation *op, const uint8_t *bytes, size_t size, uint32_t first_stamp,
                  size_t count, arena *pool, answer *answers);

#endif
