/* The parts of the HTML page that stand in files of their own. */
#ifndef REPORTS_HTML_H
#define REPORTS_HTML_H

#include "reports/describe.h"

extern const page_style HTML_STYLE;

/* All before the page's content, with the verdict in its banner, and all after it. */
void html_begin_document(page *sheet, const heading *verdict);
void html_end_document(page *sheet);

void html_add_style_sheet(text *out);
/* The hatchings that the figures refer to; once in a page. */
void html_add_patterns(text *out);

void html_draw_layouts(page *sheet, const json_t *failure);
void html_draw_sizes(page *sheet, const json_t *bands);
void html_draw_chain(page *sheet, const json_t *chain);
void html_draw_curves(page *sheet, const json_t *curves);

#endif
