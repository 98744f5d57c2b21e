/* What the renderings of a curve share. */
#ifndef REPORTS_CURVE_H
#define REPORTS_CURVE_H

#include "reports/page.h"

/* A member that is a number; else NAN. */
double real_at(const json_t *object, const char *key);
/* "acme-phy 2.1" */
const char *curve_subject_name(page *sheet, const json_t *curve);
/* "lte.turbo.decode K=1024 F=0" */
const char *curve_configuration(page *sheet, const json_t *curve);

/* Its tone is RESULT_SKIPPED where there was no limit to judge by. */
heading curve_verdict(page *sheet, const json_t *curve);
/* Both decoders' points, and for a failure the notes, problems and log. */
void describe_curve_results(page *sheet, const json_t *curve);

/* One svg element, which needs no style sheet. */
void curve_draw(page *sheet, const json_t *curve);

#endif
