/* The options of the regression gate, for verify, report and audit. */
#ifndef CLI_BASELINE_OPTIONS_H
#define CLI_BASELINE_OPTIONS_H

#include "cli/command.h"
#include "verifier/gate/gate.h"

extern const option BASELINE_OPTIONS[];

bool baseline_wanted(const arguments *args);
/* As gate_open. */
bool baseline_begin(arguments *args, gate *regression, const json_t *report, error_info *error);
/* When the gate has seen every case: settles the verdicts, and writes the reports and baseline. */
exit_status baseline_finish(const arguments *args, gate *regression, json_t *report,
                            error_info *error);

#endif
