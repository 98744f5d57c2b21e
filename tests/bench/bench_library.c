/* What a call through libphyproof adds to the model's own time. Prints "OPERATION WAY NS" lines.
 *
 * The library gets its inputs by name, one bit a byte, and gives its output in the same way. */
#include "base/random.h"
#include "operations/call.h"
#include "tests/bench/clock.h"

#include <phyproof/model.h>

#include <stdio.h>
#include <stdlib.h>

enum { DATA_BITS = 73776, SENT_BITS = 120000, ROUNDS = 40 };

static uint8_t data[DATA_BITS], packed_data[DATA_BITS / 8];
static int8_t soft[SENT_BITS];

static int64_t setting(const char *name) {
    static const struct {
        const char *name;
        int64_t number;
    } settings[] = {{"A", DATA_BITS}, {"G", SENT_BITS}, {"bg", 1}, {"Qm", 6}, {"N_L", 1}};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        if (strcmp(settings[i].name, name) == 0) {
            return settings[i].number;
        }
    }
    return 0;
}

static const uint8_t *through_the_library(phyproof_model *model, const operation *op) {
    phyproof_model_begin(model, op->name);
    for (size_t i = 0; i < op->inputs.count; i++) {
        const field *input = &op->inputs.items[i];
        if (input->type == FIELD_BITS) {
            phyproof_model_set_bits(model, input->name, PHYPROOF_UNPACKED, data, 0, DATA_BITS);
        } else if (input->type == FIELD_SOFT) {
            phyproof_model_set_soft(model, input->name, soft, SENT_BITS);
        } else {
            phyproof_model_set_number(model, input->name, setting(input->name));
        }
    }
    phyproof_model_run(model);
    const char *last = op->outputs.items[op->outputs.count - 1].name;
    return phyproof_model_get_bits(model, last, PHYPROOF_UNPACKED, NULL);
}

static const uint8_t *time_both(phyproof_model *model, const operation *op) {
    record in = {0};
    for (size_t i = 0; i < op->inputs.count; i++) {
        const field *input = &op->inputs.items[i];
        record_set(&in, i,
                   input->type == FIELD_BITS   ? (value){.bits = bits_view(packed_data, DATA_BITS)}
                   : input->type == FIELD_SOFT ? (value){.soft = soft_view(soft, SENT_BITS)}
                                               : (value){.number = setting(input->name)});
    }
    arena pool = {0};
    const uint8_t *bits = NULL;
    double best[2] = {1e18, 1e18};
    for (int round = 0; round < 2 * ROUNDS; round++) {
        record out;
        error_info error;
        model_call call = model_call_for(op, &in, &out, &pool, &error);
        double start = cpu_ns();
        if (round % 2) {
            bits = through_the_library(model, op);
        } else {
            arena_reset(&pool);
            if (!model_run(&call)) {
                fprintf(stderr, "%s\n", error.text);
                exit(1);
            }
        }
        double taken = cpu_ns() - start;
        best[round % 2] = taken < best[round % 2] ? taken : best[round % 2];
    }
    arena_free(&pool);
    if (phyproof_model_status(model) != PHYPROOF_DONE) {
        fprintf(stderr, "%s\n", phyproof_model_error(model));
        exit(1);
    }
    printf("%s model %.0f\n%s library %.0f\n", op->name, best[0], op->name, best[1]);
    return bits;
}

int main(void) {
    for (size_t i = 0; i < DATA_BITS; i++) {
        data[i] = hash_mix(i) & 1;
        bits_put_word(packed_data, i, 1, data[i]);
    }
    phyproof_model *model = phyproof_model_new();
    static const char *const decoders[] = {"lte.dlsch.decode", "nr.sch.decode"};
    bool right = true;
    for (size_t which = 0; which < COUNT_OF(decoders); which++) {
        const operation *decoder = operation_find(decoders[which]);
        const uint8_t *sent = time_both(model, decoder->sender);
        for (size_t i = 0; i < SENT_BITS; i++) {
            soft[i] = sent[i] ? -24 : 24;
        }
        right &= memcmp(time_both(model, decoder), data, DATA_BITS) == 0;
    }
    phyproof_model_free(model);
    return !right;
}
