/* The options that say which cases a command works on. */
#ifndef CLI_CASE_OPTIONS_H
#define CLI_CASE_OPTIONS_H

#include "cli/command.h"
#include "verifier/run/selection.h"

extern const option VECTOR_OPTIONS[], SWEEP_OPTIONS[], THOROUGH_OPTIONS[], SELECTION_OPTIONS[];

typedef struct {
    case_source *source;
    selection wanted;
} chosen_cases;

/* On success, close it. */
bool cases_open(arguments *args, chosen_cases *cases, error_info *error);
/* Adds "source" and "selection" to a report. */
void cases_describe(const arguments *args, const chosen_cases *cases, json_t *report);
void cases_close(chosen_cases *cases);

/* The cases of one operation come together. None at all is an error. */
bool visit_selected_cases(arguments *args, case_visitor visit, void *context, error_info *error);

#endif
