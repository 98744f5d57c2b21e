/* Glances, of a few words each, find roughly where a curve crosses; they are not reported. Whole
 * points then grow from there, both ways, until the intervals have left the rate. */
#include "verifier/curve/search.h"

#include <math.h>

/* Below this, every soft value rounds to 0. */
enum { LOWEST_DB = -50 };
enum { LEAST_ERRORS = 200, GLANCE_ERRORS = 4 };

typedef struct {
    const curve_plan *plan;
    error_monitor *monitor;
    decoder_role decoder;
    error_curve *curve;
    int64_t step;
    error_info *trouble;
    bool troubled; /* from then on nothing is measured */
} search;

int64_t search_step(const word_source *source) {
    return source->data_bits < 500 ? 500 : source->data_bits <= 3000 ? 200 : 100;
}

static curve_point measure(search *self, int64_t level, point_limits limits) {
    curve_point point = {.level = level, .words = 1};
    self->troubled = self->troubled || !monitor_measure(self->monitor, self->decoder, level, limits,
                                                        &point, self->trouble);
    return self->troubled ? (curve_point){.level = level, .words = 1} : point;
}

static point_limits whole_limits(const search *self) {
    const int64_t words = self->plan->words;
    /* The product is often a whole number, but for the rounding of the rate. */
    const double errors = fmax(LEAST_ERRORS, ceil(2 * self->plan->bler * (double)words - 1e-6));
    return (point_limits){words, (int64_t)errors};
}

static curve_point whole_point(search *self, int64_t level) {
    const curve_point *known = curve_point_at(self->curve, level);
    if (known) {
        return *known;
    }
    const curve_point point = measure(self, level, whole_limits(self));
    if (!self->troubled) {
        curve_add(self->curve, point);
    }
    return point;
}

static int64_t glance_errors(search *self, int64_t level) {
    const point_limits limits = {(int64_t)ceil(GLANCE_ERRORS / self->plan->bler), GLANCE_ERRORS};
    return measure(self, level, limits).errors;
}

static bool seems_below(search *self, int64_t level) {
    return glance_errors(self, level) < GLANCE_ERRORS;
}

/* Adds no point, which would stand apart from the run. */
static bool stays_below(search *self, int64_t level) {
    const curve_point *known = curve_point_at(self->curve, level);
    if (!known && !glance_errors(self, level)) {
        return true;
    }
    const curve_point point = known ? *known : measure(self, level, whole_limits(self));
    return point_is_below(&point, self->plan->bler);
}

/* An end that is still near the rate gets one point more, so that a plot shows the slope. */
static void grow_run(search *self, int64_t start, int64_t highest) {
    const double rate = self->plan->bler;
    int spare = 1;
    for (int64_t level = start; !self->troubled && level >= (int64_t)LOWEST_DB * LEVELS_PER_DB;
         level -= self->step) {
        const curve_point point = whole_point(self, level);
        if (point_is_above(&point, rate) &&
            (point_rate(&point, ESTIMATE) > 3 * rate || spare-- <= 0)) {
            break;
        }
    }
    spare = 1;
    for (int64_t level = start; !self->troubled && level <= highest; level += self->step) {
        const curve_point point = whole_point(self, level);
        if (point_is_below(&point, rate) &&
            (point_rate(&point, ESTIMATE) < rate / 4 || spare-- <= 0)) {
            break;
        }
    }
}

static void search_reference(search *self) {
    const int64_t highest = (int64_t)HIGHEST_DB * LEVELS_PER_DB;
    int64_t low = (int64_t)LOWEST_DB * LEVELS_PER_DB, high = highest;
    while (high - low > self->step) {
        const int64_t middle = low + (high - low) / self->step / 2 * self->step;
        *(seems_below(self, middle) ? &high : &low) = middle;
    }
    grow_run(self, high, highest);
}

static int64_t level_from(const search *self, double db) {
    return (int64_t)ceil(db * LEVELS_PER_DB / (double)self->step) * self->step;
}

/* Upward, not by halves, since a faulty decoder may get worse again as its inputs grow. */
static void search_subject(search *self, double reference_db) {
    const int64_t first = level_from(self, reference_db);
    const int64_t highest = level_from(self, reference_db + FLOOR_DB);
    int64_t start = first;
    while (start < highest && !seems_below(self, start)) {
        start += self->step;
    }
    grow_run(self, start, highest);
    if (!stays_below(self, highest)) {
        whole_point(self, highest);
        for (int64_t level = first; level < highest; level += LEVELS_PER_DB) {
            whole_point(self, level);
        }
    }
}

search_result search_points(const curve_plan *plan, error_monitor *monitor,
                            error_curve curves[DECODER_COUNT], error_info *trouble) {
    search self = {
        .plan = plan, .monitor = monitor, .step = search_step(&plan->source), .trouble = trouble};
    const error_curve *reference = &curves[DECODER_REFERENCE];
    for (self.decoder = 0; self.decoder < DECODER_COUNT && !self.troubled; self.decoder++) {
        self.curve = &curves[self.decoder];
        if (plan->levels.step) {
            for (int64_t at = plan->levels.from; at <= plan->levels.to; at += plan->levels.step) {
                whole_point(&self, at);
            }
        } else if (self.decoder == DECODER_REFERENCE) {
            search_reference(&self);
        } else if (isnan(curve_crossing(reference, UPPER_BOUND, plan->bler).at) ||
                   isnan(curve_crossing(reference, ESTIMATE, plan->bler).at)) {
            return SEARCH_NO_REFERENCE;
        } else {
            search_subject(&self, curve_crossing(reference, ESTIMATE, plan->bler).at);
        }
    }
    return self.troubled ? SEARCH_TROUBLE : SEARCH_DONE;
}
