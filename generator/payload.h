/* The values that a sample stands for. */
#ifndef GENERATOR_PAYLOAD_H
#define GENERATOR_PAYLOAD_H

#include "generator/sample.h"

/* False when no payload has the parity that was asked for. */
bool payload_fill(const operation *op, const bound_sample *wanted, bool open_end,
                  random_stream *stream, arena *pool, record *in);

#endif
