/* The model as a plugin. */
#include "plugins/bundled/bridge.h"

static int32_t answer(phyproof_call *call) {
    model_call *model = bridge_read(call);
    return bridge_write(call, model, model_run(model));
}

const phyproof_plugin *phyproof_plugin_entry(void) {
    return bridge_plugin("reference", answer);
}
