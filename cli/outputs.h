/* The report options of every command that judges. */
#ifndef CLI_OUTPUTS_H
#define CLI_OUTPUTS_H

#include "cli/command.h"
#include "formats/report.h"

extern const option REPORT_OPTIONS[];
extern const option JSON_OPTIONS[]; /* --json alone */

/* Before the work: that each output can be written, and is no other output and no input. Inputs
 * that come to light later, such as the files in a folder, are checked as they do. */
bool outputs_check(const arguments *args, error_info *error);
/* Writes the files and the terminal's report, and gives the report's exit status. */
exit_status outputs_write(const arguments *args, const json_t *report, error_info *error);

typedef struct {
    const char *option;
    void (*render)(const json_t *report, text *out);
} output_format;

typedef void (*terminal_renderer)(const json_t *report, bool colour, text *out);

/* The same for a document of another kind that has a verdict. The formats end with a zeroed one. */
exit_status outputs_write_as(const arguments *args, const json_t *report,
                             const output_format *formats, terminal_renderer for_people,
                             error_info *error);

/* For commands with --json alone. Takes both; standard output gets the text unless it is "-". */
exit_status outputs_write_result(const arguments *args, json_t *document, text *for_people,
                                 exit_status status, error_info *error);

#endif
