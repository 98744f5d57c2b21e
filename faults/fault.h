/* A wrong implementation: the model, with a constant, a table or a step exchanged. */
#ifndef FAULTS_FAULT_H
#define FAULTS_FAULT_H

#include "operations/call.h"

typedef enum {
    PLAY_ANSWERED,
    PLAY_REFUSED,
    PLAY_CRASHED,
    PLAY_BROKE_DOWN, /* its sizes make no sense: real code may crash or report an error */
} play_result;

/* Each step stands in for the one in `rules`; the two for parity only at the fault's site. */
typedef struct {
    void (*alter_inputs)(model_call *call, record *in);
    int64_t (*divide)(model_call *call, division place, int64_t dividend, int64_t divisor);
    uint32_t (*parity)(model_call *call, const parity_rule *rule, bit_string covered);
    bool (*accepts)(model_call *call, const parity_rule *rule, bit_string covered,
                    uint32_t received);
    void (*alter_layout)(model_call *call, block_layout *layout);
    nr_sizes (*nr_sizes)(model_call *call, int64_t B, int64_t bg);
    void (*randomize)(model_call *call, uint8_t *bytes, size_t bit_count, size_t block);
    void (*alter_outputs)(model_call *call);
    bool remembers; /* its answer depends on earlier cases */
} fault_steps;

typedef enum {
    EVERY_BLOCK,
    FIRST_BLOCK,
    LAST_BLOCK,
    INNER_BLOCKS,
    ALL_BUT_LAST_BLOCK
} block_choice;

/* Which uses of a CRC are affected. A zeroed site is all of them. */
typedef struct {
    unsigned codes;  /* bits by crc_id */
    unsigned layers; /* bits by parity_layer */
    block_choice blocks;
} fault_site;

enum { MAX_CHANGES = 4 };

typedef struct {
    const char *id;
    const char *text; /* what the code does wrong */
    const char *mend;
    const char *scope; /* the operations, as operation_matches takes them */
    fault_steps steps;
    fault_site site;

    /* The kind's parameters. */
    int64_t a, b;
    const char *field, *other_field;
    const void *details;

    struct {
        constant_id which;
        int64_t value;
    } changes[MAX_CHANGES];
    size_t change_count;

    /* The entry is replaced, or dropped where the replacement is 0. */
    struct {
        table_id which;
        int32_t entry, replacement;
    } table;
} fault;

/* A fault in one process. */
typedef struct {
    rules rules; /* first, so that a step finds its player from the call */
    const fault *fault;
    const operation *op; /* of the last case */
    bool in_scope;
    play_result result; /* a step may set it */
    bool has_memory;    /* these two last while the operation is the same */
    uint32_t memory;
    crc_engine *engine;
    uint32_t engine_polynomial;
} fault_player;

void fault_change_constants(const fault *which, rules *own);

fault_player *fault_player_new(const fault *which);
void fault_player_free(fault_player *player);

/* As model_run, but with the fault where the operation is in its scope. */
play_result fault_play(fault_player *player, model_call *call);

/* For steps. */

static inline fault_player *player_of(const model_call *call) {
    return (fault_player *)call->rules;
}

static inline const fault *fault_of(const model_call *call) {
    return player_of(call)->fault;
}

/* The code with another polynomial; valid until the next call of this. */
crc_code code_with_polynomial(model_call *call, const crc_code *code, uint32_t polynomial);
/* NULL where the operation has no such output, or gave none. */
value *output_given(model_call *call, const char *name);

#endif
