/* The parts of the HTML page that stand in files of their own. */
#ifndef REPORTS_HTML_H
#define REPORTS_HTML_H

#include "reports/describe.h"

void html_add_style_sheet(text *out);
/* The hatchings that the figures refer to; once in a page. */
void html_add_patterns(text *out);

void html_draw_layouts(page *sheet, const json_t *failure);
void html_draw_sizes(page *sheet, const json_t *bands);
void html_draw_curves(page *sheet, const json_t *curves);

#endif
