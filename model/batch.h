/* Decoding many words side by side, through receivers that are written for one word.
 *
 * A decoder hands each block to job_submit, which as a rule decodes it at once. Under batch_run a
 * receiver is run twice on every word: the first time its blocks are only collected, then they are
 * decoded together, and the second time each gets its answer. So which blocks a receiver submits,
 * and in which order, must not depend on how earlier ones decoded. */
#ifndef MODEL_BATCH_H
#define MODEL_BATCH_H

#include "model/workspace.h"

/* A job is a struct of the decoder's own, with a block's inputs and room for its answer. */
typedef struct {
    size_t size;
    /* Whether two jobs may share a call of `decode`. */
    bool (*alike)(const void *one, const void *other);
    /* Answers an array of 1 or more jobs that are alike. */
    void (*decode)(workspace *work, void *jobs, size_t count);
} job_kind;

/* The job must come with a well-formed answer, such as zeros, which stands while it is only
 * collected. All that it points to must be constant or lie in work->pool. */
void job_submit(workspace *work, const job_kind *kind, void *job);

/* Runs a receiver on one word, and keeps its outputs. It must not rewind work->pool. */
typedef bool (*word_receiver)(workspace *work, size_t word, void *context);

/* Has the effect of calling `receive` for words 0 to count - 1, up to the first that fails. Some
 * multiple of BATCH_WORDS fills the lanes of every decoder. */
enum { BATCH_WORDS = 64 };
bool batch_run(workspace *work, size_t count, word_receiver receive, void *context);

#endif
