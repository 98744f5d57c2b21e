/* Sends a decoder the words of one point, and counts its errors. */
#ifndef VERIFIER_CURVE_MONITOR_H
#define VERIFIER_CURVE_MONITOR_H

#include "verifier/curve/crossing.h"
#include "verifier/curve/source.h"
#include "verifier/reach/implementation.h"

typedef enum { DECODER_REFERENCE, DECODER_SUBJECT, DECODER_COUNT } decoder_role;

/* The level of words with no signal. There an error is a word that is accepted. */
#define NOISE_ALONE INT64_MIN

/* A point ends at the first of the two. */
typedef struct {
    int64_t words, errors;
} point_limits;

/* Called from any thread, one at a time. `share` is of the point, from 0 to 1. */
typedef void (*point_progress)(decoder_role decoder, int64_t level, double share);

typedef struct error_monitor error_monitor;

/* Starts `jobs` processes of the subject. NULL if they do not start, or lack the operation. */
error_monitor *monitor_open(const word_source *source, const implementation_spec *subject,
                            size_t jobs, point_progress progress, error_info *error);

/* Which words are sent, and which are counted, does not depend on the number of jobs. False, with
 * a sentence, when a word gets no proper answer; nothing more may then be measured. */
bool monitor_measure(error_monitor *self, decoder_role decoder, int64_t level, point_limits limits,
                     curve_point *point, error_info *trouble);

/* Ends the subject, and adds its "implementation", "problems", "notes" and "log" to the result. */
void monitor_close(error_monitor *self, json_t *result);

#endif
