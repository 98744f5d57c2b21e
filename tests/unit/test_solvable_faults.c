/* Diagnosis plays these faults inside the verifier, so the model must bear every one of them. Under
 * the sanitizers, this is the test of that. */
#include "base/random.h"
#include "faults/catalogue.h"
#include "faults/solvable/accounts.h"
#include "faults/solvable/dials.h"
#include "faults/solvable/formulas/rewrites.h"
#include "faults/solvable/worksheets/worksheet.h"
#include "generator/sweep.h"
#include "operations/trace.h"
#include "tests/unit/cases.h"
#include "verifier/reach/implementation.h"
#include "verifier/run/judge.h"

enum { CASES_SOUGHT = 30, CASES_KEPT = 3, MOST_BYTES = 700, PAIRS = 40, ACCOUNTS_OF_A_PAIR = 8 };
enum { ONE_REWRITE_IN = 60, ENOUGH_FAILURES = 300 };

typedef struct {
    test_case items[CASES_KEPT];
    size_t count;
} few_cases;

/* The small ones, or failing those the first. */
static bool keep_case(void *context, const test_case *item, error_info *error) {
    few_cases *kept = context;
    (void)error;
    if (!kept->count || case_bytes(item) < MOST_BYTES) {
        case_clone(&test_pool, item, &kept->items[kept->count++ % CASES_KEPT]);
    }
    return true;
}

static few_cases cases_of(const operation *op) {
    static case_source *sweep;
    few_cases kept = {.count = 0};
    error_info error;
    sweep = sweep ? sweep : sweep_open(SWEEP_STANDARD, 1);
    EXPECT(sweep_visit_some(sweep, op, CASES_SOUGHT, keep_case, &kept, &error));
    kept.count = kept.count < CASES_KEPT ? kept.count : CASES_KEPT;
    return kept;
}

static bool fails_with(fault_player *player, const test_case *item) {
    arena pool = {0};
    answer played = {.outcome = OUTCOME_PASSED};
    error_info unused;
    model_call call = model_call_for(item->op, &item->in, &played.out, &pool, &unused);
    bool answered = fault_play(player, &call) == PLAY_ANSWERED;
    if (answered) {
        judge(item, &played, &pool);
    }
    arena_free(&pool);
    return !answered || played.outcome != OUTCOME_PASSED;
}

static bool fails(fault played, const test_case *item) {
    fault_player *player = fault_player_new(&played);
    bool failed = fails_with(player, item);
    fault_player_free(player);
    return failed;
}

static bool is_step_of(const operation *step, const operation *op) {
    operation_set own = THESE(step);
    return step != op && set_reaches(&own, op);
}

static void test_a_trace_has_declared_steps_and_changes_no_answer(void) {
    for (size_t i = 0; i < operation_count(); i++) {
        few_cases kept = cases_of(operation_at(i));
        for (const test_case *item = kept.items; item < kept.items + kept.count; item++) {
            answer traced = {.outcome = OUTCOME_PASSED};
            error_info error;
            const traced_step *step = NULL;
            model_call call = model_call_for(item->op, &item->in, &traced.out, &test_pool, &error);
            EXPECT(model_trace(&call, &step));
            judge(item, &traced, &test_pool);
            EXPECT_TEXT(traced.outcome == OUTCOME_PASSED ? "" : item->op->name, "");
            for (; step; step = step->next) {
                EXPECT(is_step_of(step->op, item->op));
            }
        }
    }
}

static bool turn_about(const dial *one, const test_case *item, random_stream *stream) {
    bool shows = fails(dial_shaken(one), item) || fails(dial_turned(one, 0, one->least), item);
    for (size_t round = 0; shows && round < 12; round++) {
        size_t entry = (size_t)random_between(stream, 0, (int64_t)one->count - 1);
        int64_t typed = round % 3 == 0   ? one->least
                        : round % 3 == 1 ? one->most
                                         : random_between(stream, one->least, one->most);
        fails(dial_turned(one, entry, typed), item);
        if (!one->byte_table) {
            fails(dial_swapped(one, entry, (entry + 1) % one->count), item);
        }
    }
    EXPECT(!shows ||
           !fails(dial_turned(one, one->count - 1, dial_value(one, one->count - 1)), item));
    return shows;
}

static void test_the_model_bears_every_dial(void) {
    size_t count = 0;
    const dial *dials = all_dials(&count);
    bool *showed = arena_zeroed(&test_pool, count);
    random_stream stream = random_for(1, "dials");
    for (size_t i = 0; i < operation_count(); i++) {
        few_cases kept = cases_of(operation_at(i));
        for (size_t d = 0; d < count; d++) {
            for (size_t k = 0; k < kept.count; k++) {
                showed[d] |= turn_about(&dials[d], &kept.items[k], &stream);
            }
        }
    }
    test_case with_parity_checks = case_from("nr.uci.encode", "data=9d35 E=96");
    for (size_t d = 0; d < count; d++) {
        showed[d] |= turn_about(&dials[d], &with_parity_checks, &stream);
        EXPECT_TEXT(showed[d] ? "" : dials[d].name, "");
        const step_member first = dials[d].first;
        size_t columns = dials[d].columns ? dials[d].columns : dials[d].count;
        size_t last = dials[d].count - 1;
        EXPECT(first.offset + last / columns * dials[d].row_bytes +
                   (last % columns + 1) * first.size <=
               first.step_size);
    }
}

static size_t bend_field(field_site at, const test_case *item, random_stream *stream) {
    size_t count = 0;
    size_t shown = 0;
    const distortion *all = all_distortions(&count);
    for (const distortion *how = all; how < all + count; how++) {
        int64_t amount = how->amounts[random_between(stream, 0, MOST_AMOUNTS - 1)];
        if (distortion_suits(how, field_at(at)->type)) {
            shown += fails(distorted_field(at, how, amount ? amount : how->amounts[0]), item);
        }
    }
    for (int64_t number = 0; field_is_number(field_at(at)) && number < 4000;
         number = 7 * number + 1) {
        shown += fails(fixed_number(at, number), item);
    }
    field_list fields = fields_on(at.op, at.side);
    for (size_t other = 0; other < fields.count; other++) {
        if (fields.items[other].type == field_at(at)->type) {
            shown +=
                fails(copied_field(at, other), item) + fails(exchanged_fields(at, other), item);
        }
    }
    return shown;
}

static void bend_site(const operation *site, const test_case *item, random_stream *stream) {
    size_t shown = 0;
    for (field_side side = SIDE_INPUT; side <= SIDE_OUTPUT; side++) {
        for (size_t i = 0; i < fields_on(site, side).count; i++) {
            shown += bend_field((field_site){site, side, i}, item, stream);
        }
    }
    for (step_mishap how = 0; is_filter(site) && how < STEP_MISHAP_COUNT; how++) {
        fails(mishandled_step(site, how), item);
    }
    for (size_t i = 0; i < operation_count(); i++) {
        if (can_stand_in(operation_at(i), site)) {
            fails(other_operation(site, operation_at(i)), item);
        }
    }
    EXPECT_TEXT(shown || site != item->op ? "" : site->name, "");
}

static void test_the_model_bears_every_account(void) {
    random_stream stream = random_for(1, "accounts");
    for (size_t i = 0; i < operation_count(); i++) {
        const operation *op = operation_at(i);
        few_cases kept = cases_of(op);
        for (size_t k = 0; kept.count && k < operation_count(); k++) {
            if (k == i || is_step_of(operation_at(k), op)) {
                bend_site(operation_at(k), &kept.items[k % kept.count], &stream);
            }
        }
    }
}

static const fault *draw_fault(const operation *op, random_stream *stream) {
    size_t count = 0;
    const fault *faults = catalogue_faults(&count);
    size_t index = (size_t)random_between(stream, 0, (int64_t)count - 1);
    for (size_t tried = 0; tried < count && !fault_reaches(&faults[index], op); tried++) {
        index = (index + 37) % count;
    }
    return &faults[index];
}

static size_t draw_below(random_stream *stream, size_t count) {
    return (size_t)random_between(stream, 0, (int64_t)count - 1);
}

static fault draw_account(const test_case *item, random_stream *stream) {
    const operation *site = item->op;
    while (site->steps.count && draw_below(stream, 2)) {
        site = site->steps.items[draw_below(stream, site->steps.count)];
    }
    field_side side = (field_side)draw_below(stream, 2);
    field_site at = {site, side, draw_below(stream, fields_on(site, side).count)};
    size_t count = 0;
    const distortion *all = all_distortions(&count);
    const distortion *how = &all[draw_below(stream, count)];
    while (field_at(at)->type != FIELD_BOOLEAN && !distortion_suits(how, field_at(at)->type)) {
        how = &all[draw_below(stream, count)];
    }
    return field_at(at)->type == FIELD_BOOLEAN ? fixed_number(at, 1)
                                               : distorted_field(at, how, how->amounts[0]);
}

static fault draw_dial(random_stream *stream) {
    size_t count = 0;
    const dial *one = all_dials(&count);
    one += draw_below(stream, count);
    return dial_turned(one, draw_below(stream, one->count),
                       random_between(stream, one->least, one->most));
}

/* A partner that changes nothing leaves each fault as it is, on either side. */
static void test_two_faults_play_together(void) {
    random_stream stream = random_for(1, "pairs");
    const fault idle = {.scope = all_rows()};
    for (size_t i = 0; i < operation_count(); i++) {
        few_cases kept = cases_of(operation_at(i));
        for (size_t round = 0; kept.count && round < PAIRS; round++) {
            const test_case *item = &kept.items[round % kept.count];
            const fault *one = draw_fault(item->op, &stream);
            fault_player *player = fault_player_new(&idle);
            fault_player_pair(player, one);
            EXPECT_TEXT(fails_with(player, item) == fails(*one, item) ? "" : one->id, "");
            fault_player_switch(player, draw_fault(item->op, &stream));
            fails_with(player, item);
            for (size_t k = 0; k < ACCOUNTS_OF_A_PAIR; k++) {
                fault other = k % 4 ? draw_account(item, &stream) : draw_dial(&stream);
                fault_player_switch(player, &other);
                fails_with(player, item);
            }
            fault_player_free(player);
        }
    }
}

static void test_a_pair_gives_both_faults(void) {
    test_case item = case_from("nr.dci.attach", "data=123 rnti=0x4601");
    test_case plain = case_from("crc.24c.attach", "data=123");
    fault no_identity = fixed_number((field_site){item.op, SIDE_INPUT, 1}, 0);
    size_t count = 0;
    const dial *ones = all_dials(&count);
    while (strcmp(ones->name, "nr-leading-ones") != 0) {
        ones++;
    }
    fault no_ones = dial_turned(ones, 0, 0);
    fault_player *player = fault_player_new(&no_identity);
    item.out = plain.out;
    EXPECT(fails_with(player, &item));
    fault_player_pair(player, &no_ones);
    EXPECT(!fails_with(player, &item));
    fault_player_free(player);
}

static void test_formulas_are_read_shown_and_worked_out(void) {
    static const char *const NAMES[] = {"a", "b", NULL};
    static const struct {
        const char *spelt;
        double value;
    } EXAMPLES[] = {{"a - (b - 1) * 2", 5},
                    {"a - b - 1", 4},
                    {"ceil(a / b) + floor(a / b) + round(a / b)", 11},
                    {"a < b ? 1 : a >= 7 && b != 3 ? 0.25 : 3", 0.25},
                    {"(1 << (a + 1)) + int8(255)", 255},
                    {"min(a % b, xor(a, b))", 1},
                    {"b > a ? a / 0 : ceil_log2(a) - floor_log2(a)", 1}};
    for (size_t i = 0; i < COUNT_OF(EXAMPLES); i++) {
        formula read;
        EXPECT(formula_parse(EXAMPLES[i].spelt, NAMES, &read));
        EXPECT_TEXT(formula_text(&read, NAMES, &test_pool), EXAMPLES[i].spelt);
        EXPECT(formula_value(&read, (const double[]){7, 2}, NULL) == EXAMPLES[i].value);
    }
    formula unread;
    EXPECT(!formula_parse("a + c", NAMES, &unread) && !formula_parse("(a", NAMES, &unread));
}

static void test_every_formula_of_a_worksheet_can_be_read(void) {
    size_t count = 0;
    const sheet *sheets = all_sheets(&count);
    for (const sheet *one = sheets; one < sheets + count; one++) {
        for (size_t line = 0; line < one->count; line++) {
            const char *spelt = one->source->lines[line].formula;
            EXPECT_TEXT(spelt && !one->formulas[line] ? spelt : "", "");
        }
        for (const char *const *test = one->source->occasions; test && *test; test++) {
            formula read;
            EXPECT_TEXT(formula_parse(*test, one->names, &read) ? "" : *test, "");
        }
        for (const sheet_slip *slip = one->source->slips; slip && slip->formula; slip++) {
            const char *earlier[MOST_LINES + 1] = {0};
            formula read;
            memcpy((void *)earlier, (const void *)one->names, slip->line * sizeof *earlier);
            bool fits = one->formulas[slip->line] && formula_parse(slip->formula, earlier, &read);
            EXPECT_TEXT(fits ? "" : slip->formula, "");
        }
    }
}

typedef struct {
    const sheet *own;
    const test_case *item;
    random_stream stream;
    size_t line, failures;
    uint64_t lines_met;
} sheet_trial;

static void note_line(void *context, size_t line, const figures *now) {
    (void)now;
    ((sheet_trial *)context)->lines_met |= UINT64_C(1) << line;
}

static bool play_some(void *context, const formula *wrong) {
    sheet_trial *self = context;
    if (random_between(&self->stream, 0, ONE_REWRITE_IN - 1) == 0) {
        self->failures += fails(sheet_rewritten(self->own, wrong, self->line), self->item);
    }
    return true;
}

static void play_known_slips(sheet_trial *self) {
    for (const sheet_slip *slip = self->own->source->slips; slip && slip->formula; slip++) {
        formula wrong;
        if (slip->line == self->line && formula_parse(slip->formula, self->own->names, &wrong)) {
            self->failures += fails(sheet_rewritten(self->own, &wrong, self->line), self->item);
        }
    }
}

static void test_worksheets_equal_the_model_and_bear_their_rewrites(void) {
    size_t count = 0;
    const sheet *sheets = all_sheets(&count);
    sheet_trial *trials = arena_zeroed(&test_pool, count * sizeof *trials);
    for (size_t i = 0; i < operation_count(); i++) {
        few_cases kept = cases_of(operation_at(i));
        for (size_t k = 0; !operation_at(i)->sender && k < count * kept.count; k++) {
            sheet_trial *self = &trials[k % count];
            *self = (sheet_trial){&sheets[k % count], &kept.items[k / count],
                                  random_for(i + k, "rewrites"), .failures = self->failures};
            const sheet_watcher watcher = {note_line, self};
            bool differs = fails(sheet_watched(self->own, &watcher), self->item);
            EXPECT_TEXT(differs ? self->own->source->name : "", "");
            for (; k < count && self->failures < ENOUGH_FAILURES && self->line < self->own->count;
                 self->line++) {
                if (self->lines_met >> self->line & 1) {
                    play_known_slips(self);
                }
                for (slip_rank rank = 0;
                     self->lines_met >> self->line & 1 && rank < SLIP_FAR_FETCHED; rank++) {
                    visit_rewrites(self->own->formulas[self->line], self->line, rank, play_some,
                                   self);
                }
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        EXPECT_TEXT(trials[i].failures ? "" : sheets[i].source->name, "");
    }
}

const unit_test UNIT_TESTS[] = {TEST(test_formulas_are_read_shown_and_worked_out),
                                TEST(test_every_formula_of_a_worksheet_can_be_read),
                                TEST(test_worksheets_equal_the_model_and_bear_their_rewrites),
                                TEST(test_a_trace_has_declared_steps_and_changes_no_answer),
                                TEST(test_the_model_bears_every_dial),
                                TEST(test_the_model_bears_every_account),
                                TEST(test_two_faults_play_together),
                                TEST(test_a_pair_gives_both_faults),
                                {0}};
