/* An answer of the model, for the terminal. */
#ifndef CLI_CALC_TEXT_H
#define CLI_CALC_TEXT_H

#include "formats/text.h"
#include "operations/trace.h"

/* `steps` may be NULL. */
void calc_describe(text *out, const model_call *call, const traced_step *steps);

/* A step's inputs that are numbers. Its strings are the outputs of the steps before it. */
record step_settings(const traced_step *step);

#endif
