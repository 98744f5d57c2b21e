/* What a family's file in families/ tells the generator: its plans, its sweep and its flags. */
#ifndef GENERATOR_FAMILY_H
#define GENERATOR_FAMILY_H

#include "generator/reasons.h"
#include "generator/sample.h"
#include "generator/sweep.h"

typedef struct builder builder;

/* clang-format off */
#define FOR(...) {COUNTED(const operation *const, __VA_ARGS__)}
/* clang-format on */

enum { MAX_MARKS = 4, MAX_AXES = 8 };

/* The cases of some rows. A KIND_CHECK row's come from samples of its sender, and it follows the
 * sender's plan unless it has its own. */
typedef struct {
    operation_list rows;
    int edition; /* 0 for the rows' own; a later one adds cases to them */
    void (*plan)(builder *build);

    /* The rest may be left out. It holds for planned, random and swept cases alike. */

    /* Whether networks use the case. A step of a scheduled channel is scheduled in any event. */
    bool (*scheduled)(const test_case *item);
    struct {
        const char *flag;
        bool (*holds)(const test_case *item);
    } marks[MAX_MARKS];
    /* Brings the strings into a relation that the domain asks for, such as zeros at the fillers. */
    void (*conform)(const operation *op, record *in, arena *pool);
    /* For --random, where draws from each input's own range seldom meet the domain. It gets an
     * empty sample, and is called again if it gives false or one outside the domain. */
    bool (*draw)(const operation *op, random_stream *stream, sample *wanted);
} case_plan;

/* One dimension of a sweep's part. */
typedef struct {
    const char *input; /* which it sets; NULL where only `make` reads it */
    int64_t first, last;
    const int64_t *values; /* in place of that span */
    size_t value_count;
} sweep_axis;

/* clang-format off */
#define SPAN(field, low, high) {.input = #field, .first = (low), .last = (high)}
#define VALUES(field, ...) {.input = #field, .values = COUNTED(const int64_t, __VA_ARGS__)}
#define FROM_TO(low, high) {.first = (low), .last = (high)}
#define INDEX(count) {.last = (count) - 1}
#define AXES(...) .axes = COUNTED(const sweep_axis, __VA_ARGS__)
#define FIXED(...) .fixed = COUNTED(const sample_input, __VA_ARGS__)
/* clang-format on */

typedef struct {
    const operation *op; /* the sender */
    int64_t serial;
    int64_t at[MAX_AXES]; /* the value of each axis */
    random_stream *stream;
} sweep_point;

/* What a point's random strings, taken end to end, become. The last two also send one drawn
 * payload, and add to the coverage what they settle. */
typedef enum {
    PAYLOADS_DRAWN,
    PAYLOADS_BASIS,    /* of a linear coder: each single bit, and zero */
    PAYLOADS_SPELLING, /* for a step that only moves bits: each position's number */
} sweep_payloads;

/* One sample for each point: each combination of its axes, or else each serial of a span. */
typedef struct {
    operation_list rows;
    const char *name;
    const char *coverage;
    int64_t first, last;
    /* NULL, or the input that takes the serial: as its bits, if it is a PAYLOAD_NUMBER. */
    const char *varies;
    const sweep_axis *axes;
    size_t axis_count;
    const sample_input *fixed;
    size_t fixed_count;
    /* NULL, or completes the sample. False passes the point over. */
    bool (*make)(const sweep_point *point, sample *wanted);
    bool whole_bytes; /* `make` takes only multiples of 8, so the serials between may go untried */
    bool
        skips_refused; /* else a sample outside the domain is an error, as the coverage would lie */
    /* The part is repeated for each value of this input, which is a boolean or has choices. */
    const char *for_each;
    sweep_payloads payloads;
    sweep_level level;
    int edition;          /* 0 for the rows' own */
    int64_t chunk_points; /* how many make one unit of work; 0 for the usual number */
    /* What a KIND_CHECK row gets beside the intact word. */
    enum { ONE_BIT_FLIPPED, WRONG_IDENTITY, NOTHING_MORE } second;
} sweep_part;

typedef struct {
    const char *flag, *note;
} explained_flag;

typedef struct {
    const case_plan *plans;
    size_t plan_count;
    const sweep_part *parts;
    size_t part_count;
    const explained_flag *notes; /* of its own reasons and marks */
    size_t note_count;
} case_family;

#define WITH_PLANS(array) .plans = (array), .plan_count = COUNT_OF(array)
#define WITH_SWEEP(array) .parts = (array), .part_count = COUNT_OF(array)
#define WITH_NOTES(array) .notes = (array), .note_count = COUNT_OF(array)

/* Ends with NULL. */
extern const case_family *const CASE_FAMILIES[];

/* The row whose samples make this one's cases. */
static inline const operation *sampled_row(const operation *op) {
    return op->kind == KIND_CHECK ? op->sender : op;
}

bool rows_include(operation_list rows, const operation *op);
/* The plan for the cases that an edition gives the row, or NULL. */
const case_plan *plan_find(const operation *op, int edition);

static inline bool plan_schedules(const case_plan *plan, const test_case *item) {
    return plan && plan->scheduled && plan->scheduled(item);
}

/* For a family's rules: an input of a case; of a string, its length. */
static inline int64_t case_input(const test_case *item, const char *name) {
    int index = field_find(item->op->inputs, name);
    return value_size(&item->op->inputs.items[index], &item->in.values[index]);
}

bool always_scheduled(const test_case *item);

/* For a family's `draw`. Every scale is as likely as every other. */
int64_t draw_up_to(random_stream *stream, int64_t low, int64_t high);
/* Draws each input that the sample lacks from its own range. */
bool draw_the_rest(const operation *op, random_stream *stream, sample *wanted);
void draw_input(const operation *op, const char *name, random_stream *stream, sample *wanted);
/* draw_the_rest, as a part's `make`. */
bool sweep_drawing_the_rest(const sweep_point *point, sample *wanted);

#endif
