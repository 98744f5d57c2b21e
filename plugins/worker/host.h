/* The host's side of the ABI: reads a case from the channel and writes its answer there. */
#ifndef PLUGINS_WORKER_HOST_H
#define PLUGINS_WORKER_HOST_H

#include "plugins/worker/channel.h"

#include <phyproof/plugin.h>

phyproof_call *host_call(void);
/* What the plugin last gave as its reason, or "". */
const char *host_reason(void);

/* `op` is NULL where the plugin does not list the batch's operation. */
void host_answer_batch(const phyproof_operation *op, const channel_batch *batch,
                       channel_answers *answers);

#endif
