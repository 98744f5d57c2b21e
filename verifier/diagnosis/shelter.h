/* Diagnosis plays wrong code on purpose, in millions of variants. It does so in a child process, so
 * that a variant which crashes or hangs cannot cost the run its report. */
#ifndef VERIFIER_DIAGNOSIS_SHELTER_H
#define VERIFIER_DIAGNOSIS_SHELTER_H

#include "formats/json.h"

typedef struct shelter shelter;

/* For the work. Takes the message. */
void shelter_send(shelter *self, json_t *message);

/* Runs `work` on a copy of this process, which must have one thread and no children, for at most so
 * much processor time. Gives the list of messages that it sent before it ended, in whatever way. */
json_t *shelter_run(void (*work)(shelter *self, void *context), void *context, double seconds);

#endif
