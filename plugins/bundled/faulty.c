/* Plays the catalogued fault that --config names. */
#include "faults/catalogue.h"
#include "plugins/bundled/bridge.h"

#include <stdio.h>
#include <stdlib.h>

static phyproof_plugin *plugin;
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
    static char name[200];
    const fault *chosen = catalogue_find(config);
    if (!chosen) {
        snprintf(name, sizeof name,
                 "there is no fault '%.80s'; give --config an id that `phyproof score` lists",
                 config);
        return phyproof_error(call, name);
    }
    snprintf(name, sizeof name, "faulty (%s)", chosen->id);
    plugin->name = name;
    player = fault_player_new(chosen);
    return PHYPROOF_DONE;
}

const phyproof_plugin *phyproof_plugin_entry(void) {
    plugin = bridge_plugin("faulty", answer);
    plugin->set_up = set_up;
    return plugin;
}
