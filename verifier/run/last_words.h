/* Tells a crashed case's last words from the chatter of the cases before it. */
#ifndef VERIFIER_RUN_LAST_WORDS_H
#define VERIFIER_RUN_LAST_WORDS_H

#include "verifier/run/run.h"

/* Cases cross in batches, and a mark in the log for each would slow every run. So the crashes that
 * the report shows are asked again alone. One that then ends otherwise keeps its shared words. */
void single_out_last_words(run *result);

#endif
