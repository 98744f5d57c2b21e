/* A wrong formula may hold a number that the right one lacks. The rewrites offer only a few likely
 * ones, so the answers must say which others fit as well. */
#include "faults/solvable/worksheets/worksheet.h"
#include "verifier/diagnosis/causes/causes.h"

#include <math.h>

enum { LEAST_TUNED = 16 /* smaller numbers are all among the rewrites */ };

typedef struct {
    search *hunt;
    const sheet *own;
    suspicion tried;
    formula wrong;
    term *number; /* within `wrong` */
} tuner;

static bool has_number(const formula *one, double number) {
    bool has = false;
    for (size_t i = 0; i < one->count; i++) {
        has |= one->terms[i].kind == TERM_NUMBER && one->terms[i].number == number;
    }
    return has;
}

/* False if the cause has no such number. */
static bool tuner_open(tuner *self, search *hunt, const suspicion *cause) {
    size_t count = 0;
    if (!is_sheet_fault(&cause->fault) || cause->in_sender || cause->when || cause->mentions) {
        return false;
    }
    *self = (tuner){hunt, all_sheets(&count) + cause->fault.a, *cause,
                    *(const formula *)cause->fault.details, NULL};
    self->tried.fault.details = &self->wrong;
    for (term *one = self->wrong.terms; one < self->wrong.terms + self->wrong.count; one++) {
        if (one->kind == TERM_NUMBER && one->number >= LEAST_TUNED &&
            one->number == floor(one->number) &&
            !has_number(self->own->formulas[cause->fault.b], one->number)) {
            self->number = one;
        }
    }
    search_set_base(hunt, cause->base);
    return self->number;
}

static bool fits_with(tuner *self, double number) {
    self->number->number = number;
    fit measured = search_measure(self->hunt, &self->tried, FIT_EXACT);
    return !measured.stopped && measured.checked == self->hunt->facts->count;
}

static int64_t power_below(double number) {
    return (INT64_C(1) << ceil_log2((int64_t)number)) / 2;
}

/* The last value that fits, on the way from one that does. */
static double last_fit(tuner *self, double from, double way) {
    if (!fits_with(self, from + way)) {
        return from;
    }
    for (int64_t step = power_below(from); step; step /= 2) {
        from += fits_with(self, from + way * (double)step) ? way * (double)step : 0;
    }
    return from;
}

void qualify_numbers(search *hunt) {
    for (size_t i = 0; i < hunt->found.count; i++) {
        tuner self;
        if (hunt->found.items[i]->refuted || !tuner_open(&self, hunt, hunt->found.items[i])) {
            continue;
        }
        const double named = self.number->number;
        const double least = last_fit(&self, named, -1);
        const double most = last_fit(&self, named, 1);
        json_t *finding = json_array_get(self.tried.findings, 0);
        if (least < most || !search_goes_on(hunt)) {
            json_object_set_new(
                finding, "text",
                search_goes_on(hunt)
                    ? json_printf("%s In the place of %.0f, any number from %.0f to %.0f fits.",
                                  json_text_at(finding, "text"), named, least, most)
                    : json_printf("%s Other numbers may fit in the place of %.0f.",
                                  json_text_at(finding, "text"), named));
        }
    }
    search_set_base(hunt, NULL);
}
