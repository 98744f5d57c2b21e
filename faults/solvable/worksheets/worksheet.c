#include "faults/solvable/worksheets/worksheet.h"

/* Sizes stand first, as they take the least time. */
static const worksheet *const WORKSHEETS[] = {&GRAPH_SHEET,
                                              &TBS_SHEET,
                                              &TRANSPORT_CRC_SHEET,
                                              &UPLINK_SIZES_SHEET,
                                              &LTE_SEGMENT_SHEET,
                                              &NR_SEGMENT_SHEET,
                                              &UCI_SEGMENT_SHEET,
                                              &LTE_BUFFER_SHEET,
                                              &NR_BUFFER_SHEET,
                                              &SHARE_SHEET,
                                              &POLAR_SHAPE_SHEET,
                                              &LTE_SEED_SHEET,
                                              &NR_SEED_SHEET,
                                              &LTE_DCI_SHEET,
                                              &NR_DCI_SHEET,
                                              &CUTTING_SHEET,
                                              &POLAR_FROZEN_SHEET,
                                              &LDPC_RING_SHEET,
                                              &TURBO_RING_SHEET,
                                              &CONV_RING_SHEET,
                                              &POLAR_SELECTION_SHEET,
                                              &ULSCH_MATRIX_SHEET,
                                              &CODEWORD_SHEET,
                                              &LIFTING_SHEET,
                                              &QPP_SHEET,
                                              &TURBO_SHEET,
                                              &CONV_SHEET,
                                              &SCRAMBLING_SHEET,
                                              &GOLD_SHEET,
                                              &UCI_SHEET,
                                              &POLAR_PLACING_SHEET,
                                              &POLAR_TRANSFORM_SHEET,
                                              &POLAR_INPUT_SHEET,
                                              &CRC_SHEET};

/* A formula that cannot be read stays NULL. */
static void read_sheet(const worksheet *source, sheet *made, arena *pool) {
    *made = (sheet){.source = source};
    for (; made->count < MOST_LINES && source->lines[made->count].name; made->count++) {
        const sheet_line *line = &source->lines[made->count];
        formula read;
        if (line->formula && formula_parse(line->formula, made->names, &read)) {
            made->formulas[made->count] = arena_copy(pool, &read, sizeof read);
        }
        made->names[made->count] = line->name;
    }
}

const sheet *all_sheets(size_t *count) {
    static sheet sheets[COUNT_OF(WORKSHEETS)];
    static arena pool;
    for (size_t i = 0; !sheets[COUNT_OF(sheets) - 1].source; i++) {
        read_sheet(WORKSHEETS[i], &sheets[i], &pool);
    }
    *count = COUNT_OF(sheets);
    return sheets;
}

const sheet *sheet_in_use(const workspace *work, const worksheet *source) {
    size_t count = 0;
    const sheet *standard = all_sheets(&count);
    while (standard->source != source) {
        standard++;
    }
    return workspace_step(work, standard);
}

/* a: the sheet; b: the line, or EVERY_LINE for a watcher. */
enum { EVERY_LINE = -1 };

static void alter_sheet(workspace *work) {
    const fault *own = fault_of(work);
    size_t count = 0;
    sheet *copy = workspace_copy_step(work, all_sheets(&count) + own->a, sizeof *copy);
    if (own->b == EVERY_LINE) {
        copy->watcher = own->details;
        copy->altered = UINT64_MAX;
    } else {
        copy->formulas[own->b] = own->details;
        copy->altered |= UINT64_C(1) << own->b;
    }
    copy->source->install(work);
}

static fault sheet_fault(const sheet *one, int64_t line, const void *details) {
    size_t count = 0;
    return (fault){.scope = all_rows(),
                   .steps = {.alter_steps = alter_sheet, .only_numbers = true},
                   .a = one - all_sheets(&count),
                   .b = line,
                   .details = details};
}

fault sheet_rewritten(const sheet *one, const formula *wrong, size_t line) {
    return sheet_fault(one, (int64_t)line, wrong);
}

fault sheet_watched(const sheet *one, const sheet_watcher *watcher) {
    return sheet_fault(one, EVERY_LINE, watcher);
}

bool is_sheet_fault(const fault *which) {
    return which->steps.alter_steps == alter_sheet;
}

bool fault_rewrites_line(const fault *which, const sheet *one, size_t line) {
    size_t count = 0;
    return is_sheet_fault(which) && all_sheets(&count) + which->a == one &&
           which->b == (int64_t)line;
}

figures figures_of(const sheet *in_use, const int64_t *known, size_t count) {
    figures made = {.in_use = in_use};
    for (size_t i = 0; i < count; i++) {
        figure_put(&made, i, known[i]);
    }
    return made;
}

double line_value(const sheet *in_use, size_t line, const formula *by, const figures *now) {
    double exact = formula_value(by, now->of, now->table);
    return in_use->source->lines[line].is_real ? exact : formula_whole(exact);
}

void work_out(figures *now, size_t first, size_t last) {
    const sheet *in_use = now->in_use;
    for (size_t line = first; line <= last; line++) {
        if (in_use->formulas[line]) {
            if (in_use->watcher) {
                in_use->watcher->see(in_use->watcher->context, line, now);
            }
            now->of[line] = line_value(in_use, line, in_use->formulas[line], now);
        }
    }
}
