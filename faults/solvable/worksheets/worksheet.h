/* A step's arithmetic, written out as a list of named formulas, with the code that runs the step by
 * them. With any one formula changed it is a fault. Left as it is, it gives the model's answers.
 *
 * Its code takes tables from the model's step, and must bear any value of any formula. */
#ifndef FAULTS_SOLVABLE_WORKSHEETS_WORKSHEET_H
#define FAULTS_SOLVABLE_WORKSHEETS_WORKSHEET_H

#include "base/bit_words.h"
#include "faults/fault.h"
#include "faults/solvable/formulas/formula.h"

enum { MOST_LINES = 40, MOST_SHEET_BITS = 1 << 24 };

/* A formula may use the lines before it. */
typedef struct {
    const char *name;
    const char *meaning; /* NULL where the standard's name says enough */
    const char *formula; /* NULL for what the code puts in */
    bool is_real;        /* else its value is cut to an integer */
} sheet_line;

/* A misreading that no small rewrite of the line gives. */
typedef struct {
    size_t line;
    const char *formula, *gloss;
} sheet_slip;

typedef struct {
    const char *name;
    const char *title; /* "the turbo code's rate matching" */
    void (*install)(workspace *work);
    const sheet_slip *slips; /* NULL, or it ends with a zeroed one */
    /* NULL, or tests that end with NULL. Code often has a branch or a copy for each of them, and
     * the slip in that one alone. */
    const char *const *occasions;
    size_t first_per_bit; /* this line and those after it are worked out for each bit; or 0 */
    sheet_line lines[MOST_LINES];
} worksheet;

/* clang-format off */
#define KNOWN(its_name, its_meaning) {.name = (its_name), .meaning = (its_meaning)}
#define LINE(its_name, its_meaning, spelt) {.name = (its_name), .meaning = (its_meaning), .formula = (spelt)}
#define OCCASIONS(...) (const char *const[]){__VA_ARGS__, NULL}
#define SLIPS(...) (const sheet_slip[]){__VA_ARGS__, {0}}
/* clang-format on */

typedef struct figures figures;

typedef struct {
    /* Sees the figures with which each line is worked out. */
    void (*see)(void *context, size_t line, const figures *now);
    void *context;
} sheet_watcher;

/* A worksheet with its formulas read. A workspace may hold an altered copy, as of a step. */
typedef struct {
    const worksheet *source;
    size_t count;
    const char *names[MOST_LINES + 1];
    const formula *formulas[MOST_LINES];
    uint64_t altered; /* bits by line */
    const sheet_watcher *watcher;
} sheet;

const sheet *all_sheets(size_t *count);

/* These faults have no id and no text, reach every operation, and can be played with any other.
 * They borrow their second argument. */
fault sheet_rewritten(const sheet *one, const formula *wrong, size_t line);
/* It changes nothing, and takes no shortcut. */
fault sheet_watched(const sheet *one, const sheet_watcher *watcher);
bool is_sheet_fault(const fault *which);
bool fault_rewrites_line(const fault *which, const sheet *one, size_t line);

/* For the worksheets' code. */

struct figures {
    const sheet *in_use;
    const size_table *table; /* that its formulas search, or NULL */
    bool broken;             /* a figure was taken that makes no sense */
    double of[MOST_LINES];
};

const sheet *sheet_in_use(const workspace *work, const worksheet *source);
/* `known` are the values of the first lines. */
figures figures_of(const sheet *in_use, const int64_t *known, size_t count);
#define FIGURES(work, source, ...)                                                                 \
    figures_of(sheet_in_use(work, &(source)), (const int64_t[]){__VA_ARGS__},                      \
               COUNT_OF(((const int64_t[]){__VA_ARGS__})))

double line_value(const sheet *in_use, size_t line, const formula *by, const figures *now);
void work_out(figures *now, size_t first, size_t last);

static inline void figure_put(figures *now, size_t line, int64_t number) {
    now->of[line] = (double)number;
}

/* Beyond those bounds it gives `least`, and the figures are broken. */
static inline int64_t figure_within(figures *now, size_t line, int64_t least, int64_t most) {
    bool within = now->of[line] >= (double)least && now->of[line] <= (double)most;
    now->broken |= !within;
    return within ? (int64_t)now->of[line] : least;
}

static inline int64_t figure(figures *now, size_t line) {
    return figure_within(now, line, INT32_MIN, UINT32_MAX);
}

static inline bool line_is_altered(const figures *now, size_t line) {
    return now->in_use->altered >> line & 1;
}

/* Spares the work where the code knows the line's right value. */
static inline int64_t line_or(figures *now, size_t line, int64_t right) {
    if (!line_is_altered(now, line)) {
        return right;
    }
    work_out(now, line, line);
    return figure(now, line);
}

/* Whether all altered lines lie among these, so that the model's fast code can do the rest. */
static inline bool alters_only(const figures *now, size_t first, size_t last) {
    return !(now->in_use->altered & ~((UINT64_C(2) << last) - (UINT64_C(1) << first)));
}

/* A wrong place may be written twice, and the later bit stays. */
static inline void bit_put(uint8_t *bytes, size_t position, unsigned bit) {
    bit_add(bytes, position, bit ^ bit_at(bytes, position));
}

static inline bool figures_hold(workspace *work, const figures *now) {
    return !now->broken || FAIL(work->error, "its sizes make no sense");
}

#define INSTALL(work, step, member, function)                                                      \
    workspace_alter(work, &(alteration)WRAP(step, member, function))

/* The model's rate matching refuses a buffer of a wrong size, and too many fillers. Another fault's
 * stays in place. */
void install_lenient_ring(workspace *work);

extern const worksheet CRC_SHEET, LTE_SEGMENT_SHEET, NR_SEGMENT_SHEET, UCI_SEGMENT_SHEET,
    CUTTING_SHEET, GRAPH_SHEET, TBS_SHEET, LTE_BUFFER_SHEET, NR_BUFFER_SHEET, SHARE_SHEET,
    CODEWORD_SHEET, QPP_SHEET, LIFTING_SHEET, TURBO_RING_SHEET, CONV_RING_SHEET, LDPC_RING_SHEET,
    POLAR_SHAPE_SHEET, POLAR_FROZEN_SHEET, POLAR_SELECTION_SHEET, ULSCH_MATRIX_SHEET, TURBO_SHEET,
    POLAR_PLACING_SHEET, POLAR_TRANSFORM_SHEET, POLAR_INPUT_SHEET, UCI_SHEET, LTE_SEED_SHEET,
    NR_SEED_SHEET, GOLD_SHEET, SCRAMBLING_SHEET, CONV_SHEET, LTE_DCI_SHEET, NR_DCI_SHEET,
    TRANSPORT_CRC_SHEET, UPLINK_SIZES_SHEET;

#endif
