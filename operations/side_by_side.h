/* Many calls of one operation at once, so that its decoders can fill their lanes. */
#ifndef OPERATIONS_SIDE_BY_SIDE_H
#define OPERATIONS_SIDE_BY_SIDE_H

#include "model/batch.h"
#include "operations/call.h"

/* As model_run for each of `count` inputs, with the pool, error and stand-ins of `work`. A multiple
 * of BATCH_WORDS inputs of one configuration is fastest. */
bool model_run_side_by_side(workspace *work, const operation *op, const record *ins, record *outs,
                            size_t count);

#endif
