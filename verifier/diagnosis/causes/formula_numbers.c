/* A wrong formula may hold a number that the right one lacks. The rewrites offer only a few likely
 * ones, so the answers must settle it: which value fits them, and which others do as well. */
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

static size_t misses_with(tuner *self, double number) {
    self->number->number = number;
    fit measured = search_measure(self->hunt, &self->tried, FIT_ANY);
    size_t misses = self->hunt->facts->count - measured.checked;
    for (outcome_group group = 0; group < GROUP_COUNT; group++) {
        bool is_told = group == self->hunt->group || group == GROUP_PASSED;
        misses += is_told ? measured.of[group][FORESEES_PASS] +
                                measured.of[group][FORESEES_OTHER_ANSWER] +
                                measured.of[group][FORESEES_NO_ANSWER]
                          : 0;
    }
    return misses;
}

static bool fits_with(tuner *self, double number) {
    self->number->number = number;
    fit measured = search_measure(self->hunt, &self->tried, FIT_EXACT);
    return !measured.stopped && measured.checked == self->hunt->facts->count;
}

static int64_t power_below(double number) {
    return INT64_C(1) << (ceil_log2((int64_t)number) - 1);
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

static double roundest(double least, double most) {
    int64_t unit = 1;
    while (floor(most / (double)(10 * unit)) * (double)(10 * unit) >= fmax(least, 1)) {
        unit *= 10;
    }
    return floor(most / (double)unit) * (double)unit;
}

static json_t *respelt_finding(tuner *self) {
    json_t *finding = json_deep_copy(json_array_get(self->tried.findings, 0));
    json_t *spelling = json_object_get(finding, "formula");
    const char *used = formula_text(&self->wrong, self->own->names, &self->hunt->pool);
    const char *said = json_text_at(finding, "text");
    const char *start = strchr(said, '`') + 1;
    json_object_set_new(
        finding, "text",
        json_printf("%.*s%s%s", (int)(start - said), said, used, strchr(start, '`')));
    json_object_set_new(spelling, "used", json_string(used));
    return finding;
}

void retune_number(search *hunt, const suspicion *refuted) {
    tuner self;
    if (!tuner_open(&self, hunt, refuted)) {
        return;
    }
    double best = self.number->number;
    size_t fewest = misses_with(&self, best);
    for (int64_t step = power_below(best); step && fewest && search_goes_on(hunt);) {
        size_t above = misses_with(&self, best + (double)step);
        size_t below = misses_with(&self, best - (double)step);
        if (above < fewest || below < fewest) {
            best += (double)(above < below ? step : -step);
            fewest = above < below ? above : below;
        } else {
            step /= 2;
        }
    }
    if (!fewest && best >= LEAST_TUNED) {
        double least = last_fit(&self, best, -1);
        self.number->number = roundest(least, last_fit(&self, best, 1));
        suspicion tuned = {self.tried.fault, SOURCE_SOLVED, respelt_finding(&self),
                           .tries = refuted->tries};
        tuned.fault.details = arena_copy(&hunt->whole->pool, &self.wrong, sizeof self.wrong);
        search_offer(hunt, tuned);
    }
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
