/* Plays the catalogued fault that --config names. */
#include "faults/catalogue.h"
#include "plugins/bundled/bridge.h"

#include <stdio.h>
#include <stdlib.h>

static fault_player *player;

static int32_t answer(phyproof_call *call) {
    model_call *model = bridge_read(call);
    play_result result = fault_play(player, model);
    if (result == PLAY_CRASHED) {
        abort();
    }
    return bridge_write(call, model, result == PLAY_ANSWERED);
}

static int32_t set_up(phyproof_call *call, const char *config) {
    const fault *chosen = catalogue_find(config);
    if (!chosen) {
        char reason[200];
        snprintf(reason, sizeof reason,
                 "there is no fault '%.80s'; give --config an id that `phyproof score` lists",
                 config);
        return phyproof_error(call, reason);
    }
    player = fault_player_new(chosen);
    return PHYPROOF_DONE;
}

const phyproof_plugin *phyproof_plugin_entry(void) {
    phyproof_plugin *plugin = bridge_plugin("faulty", answer);
    plugin->set_up = set_up;
    return plugin;
}
