/* Built against the frozen headers. It uses soft strings and lists, and has one fault on purpose:
 * lte.hi.decode counts signs, where it should add values. No operation of this release gives a list
 * of soft strings or of integers, so of append_soft and append_integer only the places are held. */
#include <phyproof/model.h>
#include <phyproof/plugin.h>

#include <stddef.h>

#define AT(type, member, offset)                                                                   \
    _Static_assert(sizeof(void *) != 8 || offsetof(type, member) == (offset), #member)

AT(phyproof_call, scratch, 88);
AT(phyproof_call, get_soft, 96);
AT(phyproof_call, get_soft_item, 104);
AT(phyproof_call, get_integer_item, 112);
AT(phyproof_call, set_soft, 120);
AT(phyproof_call, append_soft, 128);
AT(phyproof_call, append_integer, 136);
AT(phyproof_call, look_ahead, 144);

static int32_t hi_decode(phyproof_call *call) {
    /* A look at the next case must leave this one as it was. */
    if (phyproof_look_ahead(call, 1)) {
        phyproof_get_soft(call, "soft", NULL)[0] = 0;
        phyproof_look_ahead(call, 0);
    }
    const int8_t *soft = phyproof_get_soft(call, "soft", NULL);
    phyproof_set_number(call, "hi", (soft[0] < 0) + (soft[1] < 0) + (soft[2] < 0) >= 2);
    return PHYPROOF_DONE;
}

/* TS 36.212 5.1.4.2, backwards. Sums are clipped to 127 either way. */
static int32_t conv_raterecover(phyproof_call *call) {
    static const uint8_t columns[32] = {1, 17, 9, 25, 5, 21, 13, 29, 3, 19, 11, 27, 7, 23, 15, 31,
                                        0, 16, 8, 24, 4, 20, 12, 28, 2, 18, 10, 26, 6, 22, 14, 30};
    static const char *const streams[3] = {"d0", "d1", "d2"};
    uint64_t E = 0;
    const int8_t *soft = phyproof_get_soft(call, "soft", &E);
    const uint64_t D = (uint64_t)phyproof_get_number(call, "D");
    const uint64_t rows = (D + 31) / 32, dummies = 32 * rows - D;
    if (D > 64) {
        return phyproof_unsupported(call, "two rows at most");
    }
    int8_t *values = (int8_t *)phyproof_scratch(call, D);
    for (uint64_t stream = 0, first = 0; stream < 3; stream++) {
        for (uint64_t k = 0; k < 32 * rows; k++) {
            const uint64_t place = columns[k / rows] + 32 * (k % rows);
            if (place >= dummies) {
                int64_t sum = 0;
                for (uint64_t i = first++; i < E; i += 3 * D) {
                    sum += soft[i];
                }
                values[place - dummies] = (int8_t)(sum > 127 ? 127 : sum < -127 ? -127 : sum);
            }
        }
        phyproof_set_soft(call, streams[stream], values, D);
    }
    return PHYPROOF_DONE;
}

/* The library decodes; the lists are what this is for. */
static int32_t dlsch_combine(phyproof_call *call) {
    static const char *const numbers[4] = {"A", "Qm", "N_L", "N_IR"};
    phyproof_model *model = call->state;
    uint64_t count = 0;
    phyproof_model_begin(model, call->operation);
    for (size_t i = 0; i < 4; i++) {
        phyproof_model_set_number(model, numbers[i], phyproof_get_number(call, numbers[i]));
    }
    for (uint64_t i = 0; i < phyproof_get_list_count(call, "transmissions"); i++) {
        const int8_t *soft = phyproof_get_soft_item(call, "transmissions", i, &count);
        phyproof_model_append_soft(model, "transmissions", soft, count);
        phyproof_model_append_integer(model, "rvs", phyproof_get_integer_item(call, "rvs", i));
    }
    if (phyproof_model_run(model) != PHYPROOF_DONE) {
        return phyproof_error(call, phyproof_model_error(model));
    }
    phyproof_set_boolean(call, "ok", phyproof_model_get_number(model, "ok"));
    if (phyproof_model_has(model, "data")) {
        const uint8_t *data = phyproof_model_get_bits(model, "data", PHYPROOF_PACKED, &count);
        phyproof_set_bits(call, "data", PHYPROOF_PACKED, data, 0, count);
    }
    return PHYPROOF_DONE;
}

static int32_t set_up(phyproof_call *call, const char *config) {
    (void)config;
    if (!phyproof_host_has_soft(call)) {
        return phyproof_error(call, "it needs soft values");
    }
    call->state = phyproof_model_new();
    return PHYPROOF_DONE;
}

static void tear_down(phyproof_call *call) {
    phyproof_model_free(call->state);
}

static const phyproof_operation operations[] = {{"lte.hi.decode", hi_decode},
                                                {"lte.conv.raterecover", conv_raterecover},
                                                {"lte.dlsch.combine", dlsch_combine}};

PHYPROOF_PLUGIN_WITH_SET_UP("frozen", "2", operations, set_up, tear_down)
