#include "generator/family.h"

/* What draws keep to where a range is wider. The largest size is NR's largest transport block. */
enum { LONGEST_DATA = 20000, LARGEST_SIZE = 1277992, LARGEST_OTHER = 4096, MOST_BLOCKS = 32 };

bool rows_include(operation_list rows, const operation *op) {
    for (size_t i = 0; i < rows.count; i++) {
        if (rows.items[i] == op) {
            return true;
        }
    }
    return false;
}

const case_plan *plan_find(const operation *op, int edition) {
    const case_plan *of_sender = NULL;
    for (const case_family *const *family = CASE_FAMILIES; *family; family++) {
        for (size_t i = 0; i < (*family)->plan_count; i++) {
            const case_plan *plan = &(*family)->plans[i];
            if ((plan->edition ? plan->edition : op->edition) != edition) {
                continue;
            }
            if (rows_include(plan->rows, op)) {
                return plan;
            }
            of_sender = rows_include(plan->rows, sampled_row(op)) ? plan : of_sender;
        }
    }
    return of_sender;
}

bool always_scheduled(const test_case *item) {
    (void)item;
    return true;
}

int64_t draw_up_to(random_stream *stream, int64_t low, int64_t high) {
    int64_t span = high - low;
    int64_t scale = INT64_C(1) << random_between(stream, 4, floor_log2(span | 16) + 1);
    return low + random_between(stream, 0, min_of(span, scale));
}

static int64_t draw_number(random_stream *stream, const field *described, bool is_size) {
    if (described->choices) {
        return described->choices[random_between(stream, 0, (int64_t)described->choice_count - 1)];
    }
    if (described->type == FIELD_WORD) {
        /* Where the width is another input, a word that is too wide is drawn again. */
        int64_t word = (int64_t)(random_next(stream) >> 32);
        return word & low_ones(described->word_bits ? described->word_bits
                                                    : (unsigned)random_between(stream, 1, 32));
    }
    int64_t most = described->max == MAX_BLOCKS ? MOST_BLOCKS
                   : !is_size                   ? LARGEST_OTHER
                   : field_is_number(described) ? LARGEST_SIZE
                                                : LONGEST_DATA;
    int64_t drawn = draw_up_to(stream, described->min, min_of(described->max, most));
    return described->step ? drawn / described->step * described->step : drawn;
}

void draw_input(const operation *op, const char *name, random_stream *stream, sample *wanted) {
    size_t index = (size_t)field_find(op->inputs, name);
    const field *described = &op->inputs.items[index];
    if (described->type == FIELD_BLOCKS) {
        int64_t parts = draw_up_to(stream, 1, MOST_BLOCKS);
        sample_at(wanted, described->name)->parts = parts;
        sample_set(wanted, described->name, draw_up_to(stream, parts, LONGEST_DATA));
    } else if (described->role == ROLE_SEED && op->edition > EDITION_FIRST && described->max) {
        sample_set(wanted, described->name, random_between(stream, described->min, described->max));
    } else {
        sample_set(wanted, described->name,
                   draw_number(stream, described, index == op->size_field));
    }
}

bool draw_the_rest(const operation *op, random_stream *stream, sample *wanted) {
    bound_sample bound;
    error_info unused;
    bool fits = sample_bind(wanted, op, &bound, &unused);
    for (size_t i = 0; fits && i < op->inputs.count; i++) {
        if (!bound.of[i]) {
            draw_input(op, op->inputs.items[i].name, stream, wanted);
        }
    }
    return true;
}

bool sweep_drawing_the_rest(const sweep_point *point, sample *wanted) {
    return draw_the_rest(point->op, point->stream, wanted);
}
