/* Offers the model's operations through the same ABI as any other plugin. */
#ifndef PLUGINS_BUNDLED_BRIDGE_H
#define PLUGINS_BUNDLED_BRIDGE_H

#include "operations/call.h"

#include <phyproof/plugin.h>

/* A plugin that lists every operation, each with this function. */
phyproof_plugin *bridge_plugin(const char *name, int32_t (*run)(phyproof_call *call));

/* Reads the inputs. The result is valid until the next case. */
model_call *bridge_read(phyproof_call *call);
/* As model_run on that call, but checks no ranges where all sizes are those of the last. */
bool bridge_run(void);
/* The same into a record, whose strings are the host's. */
void bridge_read_inputs(phyproof_call *call, const operation *op, arena *pool, record *in);
/* Writes the outputs, or the error unless `answered`. */
int32_t bridge_write(phyproof_call *call, const model_call *model, bool answered);

#endif
