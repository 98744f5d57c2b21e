/* A wrong implementation: the model, with a step altered or wrapped, or a field changed. */
#ifndef FAULTS_FAULT_H
#define FAULTS_FAULT_H

#include "operations/call.h"
#include "operations/operation_set.h"

typedef enum {
    PLAY_ANSWERED,
    PLAY_REFUSED,
    PLAY_CRASHED,
    PLAY_BROKE_DOWN, /* its sizes make no sense: real code may crash or report an error */
} play_result;

typedef struct {
    /* Once: changes copies of steps (COPY_OF) in ways that `changes` cannot. */
    void (*alter_steps)(workspace *work);
    /* Around each call of an operation in the scope. */
    void (*alter_inputs)(model_call *call, record *in);
    void (*alter_outputs)(model_call *call);
    /* These stand in for the steps that every CRC and segmentation shares; the first two only at
     * the fault's site. */
    uint32_t (*parity)(workspace *work, const parity_rule *rule, bit_string covered);
    bool (*accepts)(workspace *work, const parity_rule *rule, bit_string covered,
                    uint32_t received);
    void (*alter_layout)(workspace *work, block_layout *layout);
    bool remembers;    /* its answer depends on earlier cases */
    bool any_outputs;  /* alter_outputs bears them even where they do not go with the inputs */
    bool only_numbers; /* alter_steps puts no function into a step */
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
    /* The operations whose own code has it. It also occurs wherever one of them is a step. */
    operation_set scope;
    fault_steps steps;
    fault_site site;
    alteration changes[MAX_CHANGES];

    /* The kind's parameters. */
    int64_t a, b;
    const char *field, *other_field;
    const void *details;

    const struct threshold *threshold; /* that it gets wrong, or NULL */
    bool beyond_witness;               /* it costs a decoder decibels, but no word that is a case */
    int edition;                       /* set by the catalogue */
} fault;

static inline bool fault_reaches(const fault *which, const operation *op) {
    return set_reaches(&which->scope, op);
}

/* Such functions find their fault in the workspace, which has room for one. */
bool fault_puts_functions_in(const fault *which);

/* A fault in one process. */
typedef struct fault_player fault_player;
struct fault_player {
    step_watcher watcher; /* first, so that it finds its player */
    const fault *fault;
    workspace altered; /* holds the stand-ins */
    arena pool;
    const operation *op; /* of the last case */
    play_result result;  /* a step may set it */
    /* For a fault that remembers. All three last while the operation is the same. */
    bool has_memory;
    uint32_t memory;
    void *kept; /* NULL, or from memory_zeroed or memory_resize */
    crc_engine *engine;
    uint32_t engine_polynomial;

    /* A second fault in the same code; NULL where there is none. */
    fault_player *partner;
    workspace together; /* the stand-ins of both */
    unsigned active;    /* 1 within its own scope, 2 within the partner's */
    /* In the last case they got in each other's way, so the answer means nothing. */
    bool clashed;

    /* May be NULL. Sees each step as it ends, and then the whole. */
    void (*observe)(void *observer, const model_call *call, bool answered);
    void *observer;
};

/* Borrows the fault. */
fault_player *fault_player_new(const fault *which);
/* Goes on with another fault, or with the same one after it was changed. */
void fault_player_switch(fault_player *player, const fault *which);
/* From now on it plays this fault too, which it borrows; NULL ends that. */
void fault_player_pair(fault_player *player, const fault *second);
void fault_player_free(fault_player *player);

/* As model_run, but with the fault wherever it reaches. */
play_result fault_play(fault_player *player, model_call *call);

/* For steps. */

static inline fault_player *player_of(const workspace *work) {
    return work->context;
}

static inline const fault *fault_of(const workspace *work) {
    return player_of(work)->fault;
}

/* NULL where the operation has no such output, or gave none. */
value *output_given(model_call *call, const char *name);

#endif
