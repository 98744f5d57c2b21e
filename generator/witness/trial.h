/* How the witness of one code takes part in a run of a receiver: it stands in for the decoder.
 *
 * Its function first runs the reference. The whole run counts only if it ends in what was sent, so
 * the reference's answer is the block that was sent, and the witness is judged against that. */
#ifndef GENERATOR_WITNESS_TRIAL_H
#define GENERATOR_WITNESS_TRIAL_H

#include "generator/witness/witness.h"
#include "model/workspace.h"

typedef struct {
    const void *standard;             /* the decoder's step */
    const void *(*copy)(arena *pool); /* of that step, with the witness's function */
} code_witness;

extern const code_witness TURBO_WITNESS, TAIL_BITING_WITNESS, BLOCK_WITNESS, ULSCH_WITNESS,
    LDPC_WITNESS, POLAR_WITNESS;

/* Shows the trial values that reach the decoder, rate recovery done; never the known ones. */
void trial_hear(workspace *work, soft_string values);
/* Tells it a block's bits, fillers aside, and the WORDS_ limits of its code. */
void trial_note_block(workspace *work, int64_t bits, unsigned limits);

/* Of a word that carries several codes: which part each cell of `cell_values` values belongs to. */
typedef struct {
    unsigned count;
    const uint8_t *owners;
    size_t cell_values;
} word_parts;

void trial_note_parts(workspace *work, word_parts parts);

/* 0 when no verdict is wanted: the trial only counts copies, or another block has failed. */
int trial_amplitude(const workspace *work);
/* Gives this block's verdict. */
void trial_judge(workspace *work, bool decoded);

#endif
