/* Renders a finished report of any kind. Each takes one that passed report_check, and treats all
 * its text as foreign. */
#ifndef REPORTS_RENDER_H
#define REPORTS_RENDER_H

#include "formats/report.h"

void render_terminal(const json_t *report, bool colour, text *out);
void render_junit(const json_t *report, text *out);
void render_tap(const json_t *report, text *out);
void render_markdown(const json_t *report, text *out);
void render_html(const json_t *report, text *out);

/* These take the result of `curve`. One of --noise has no plot. */
void render_curve_terminal(const json_t *curve, bool colour, text *out);
void render_curve_junit(const json_t *curve, text *out);
void render_curve_html(const json_t *curve, text *out);
void render_curve_svg(const json_t *curve, text *out);

#endif
