#include "verifier/diagnosis/shrink.h"

#include "formats/typed.h"
#include "formats/vector_writer.h"
#include "operations/loopback.h"
#include "operations/probe.h"
#include "verifier/diagnosis/simpler.h"
#include "verifier/diagnosis/soft_total.h"
#include "verifier/reach/process.h"
#include "verifier/run/failure_json.h"
#include "verifier/run/run_report.h"

enum { SIZES_SCANNED = 160, MOST_PROBES = 700, INLINE_BYTES = 2000, MOST_CRASHES = 40 };

#define SECONDS_FOR_ALL 0.6
#define SECONDS_FOR_AN_ANSWER 0.6

/* What is shrunk is a sender's input; a receiver then gets that word with the same damage. */
typedef struct {
    implementation *tested;
    double deadline;
    const kept_failure *original;
    const operation *sender;
    uint32_t parity_damage;
    bool block_damage;
    int most_soft_total;
    record best_input;
    test_case best;
    answer best_answer;
    int probes, crashes;
    arena kept, scratch;
} shrinker;

static bool make_case(shrinker *self, const record *input, test_case *item) {
    const operation *op = self->original->item.op;
    arena *pool = &self->scratch;
    error_info unused;
    *item = (test_case){self->sender, arena_printf(pool, "%s/minimal", op->name), NO_SERIAL,
                        .in = *input};
    if (!case_complete(item, pool, &unused)) {
        return false;
    }
    if (op != self->sender) {
        loopback_inputs(self->sender, input, &item->out, op, &item->in);
        item->op = op;
        size_t size = (size_t)case_size(item);
        for (unsigned bit = 0; bit < 32; bit++) {
            if (self->parity_damage >> bit & 1) {
                loopback_flip(op, &item->in, size - 1 - bit, pool);
            }
        }
        for (size_t bit = 0;
             self->block_damage && bit < size && !loopback_flip(op, &item->in, bit, pool);) {
            bit++;
        }
        if (!case_complete(item, pool, &unused)) {
            return false;
        }
    }
    return (case_is_advisory(&self->original->item) || !case_is_advisory(item)) &&
           largest_soft_total(op, &item->in, pool) <= self->most_soft_total;
}

static bool fails_alike(shrinker *self, const test_case *item, answer *result) {
    implementation_ask(self->tested, item, 1, &self->scratch, result);
    judge(item, result, &self->scratch);
    self->crashes += result->outcome == OUTCOME_CRASHED;
    return result->outcome == self->original->result.outcome;
}

static void keep_best(shrinker *self, const test_case *item, const answer *result) {
    case_clone(&self->kept, item, &self->best);
    answer_clone(&self->kept, item->op, result, &self->best_answer);
}

static bool may_go_on(const shrinker *self) {
    return self->probes < MOST_PROBES && self->crashes < MOST_CRASHES &&
           clock_now() < self->deadline;
}

/* Keeps the input if it fails as the original did. */
static bool try_input(shrinker *self, const record *input) {
    test_case item;
    answer result;
    bool fails = may_go_on(self) && make_case(self, input, &item) && ++self->probes &&
                 fails_alike(self, &item, &result);
    if (fails) {
        arena earlier = self->kept;
        self->kept = (arena){0};
        record copy;
        record_clone(&self->kept, self->sender->inputs, input, &copy);
        self->best_input = copy;
        keep_best(self, &item, &result);
        arena_free(&earlier);
    }
    arena_reset(&self->scratch);
    return fails;
}

static int64_t best_extent(const shrinker *self, size_t index) {
    return value_extent(self->sender->inputs.items[index].type, &self->best_input.values[index]);
}

static bool is_one_string(field_type type) {
    return FIELD_TYPES[type].symbol && !type_is_list(type);
}

/* Strings of one length, such as a coder's three streams, may have to stay so. */
static bool try_shortened(shrinker *self, size_t index, int64_t extent, shortening how,
                          bool with_equals) {
    field_list fields = self->sender->inputs;
    record input = self->best_input;
    size_t changed = 0;
    for (size_t i = 0; i < fields.count; i++) {
        bool equal = fields.items[i].type == fields.items[index].type &&
                     best_extent(self, i) == best_extent(self, index);
        if (i == index || (with_equals && equal)) {
            input.values[i] = value_shortened(&self->scratch, fields.items[i].type,
                                              &input.values[i], extent, how);
            changed++;
        }
    }
    return (changed > 1) == with_equals && try_input(self, &input);
}

static bool try_extent(shrinker *self, size_t index, int64_t extent) {
    if (!is_one_string(self->sender->inputs.items[index].type)) {
        return try_shortened(self, index, extent, KEEP_START, false);
    }
    /* The end of the data, and then ones: a fault mostly shows on one of the two. Where an input
     * counts fillers, they must stay as they stand. */
    int fillers = field_with_role(self->sender->inputs, ROLE_FILLER_COUNT);
    bool has_fillers = fillers >= 0 && self->best_input.values[fillers].number;
    for (int with_equals = 1; with_equals >= 0; with_equals--) {
        if (try_shortened(self, index, extent, has_fillers ? KEEP_START : KEEP_END, with_equals) ||
            (!has_fillers && try_shortened(self, index, extent, ALL_ONES, with_equals))) {
            return true;
        }
    }
    return false;
}

static void shrink_extent(shrinker *self, size_t index) {
    for (int64_t size = 0; size < best_extent(self, index) && size < SIZES_SCANNED; size++) {
        if (try_extent(self, index, size)) {
            return;
        }
    }
    for (int64_t step = MAX_SIZE_BITS; step; step /= 2) {
        while (best_extent(self, index) - step >= SIZES_SCANNED &&
               try_extent(self, index, best_extent(self, index) - step)) {
        }
    }
}

static void shrink_sizes(shrinker *self) {
    const operation *op = self->sender;
    shrink_extent(self, op->size_field);
    for (size_t i = 0; i < op->inputs.count; i++) {
        const field *described = &op->inputs.items[i];
        if (i == op->size_field) {
            continue;
        }
        if (op->kind == KIND_CODER && described->role == ROLE_CODED_SIZE) {
            shrink_extent(self, i);
        } else if (is_one_string(described->type) && best_extent(self, i)) {
            try_shortened(self, i, 0, KEEP_START, false);
        }
    }
}

static void shrink_words(shrinker *self) {
    for (size_t i = 0; i < self->sender->inputs.count; i++) {
        for (int bit = 32; self->sender->inputs.items[i].type == FIELD_WORD && bit >= 0; bit--) {
            record input = self->best_input;
            input.values[i].number &= bit == 32 ? 0 : ~(INT64_C(1) << bit);
            if (input.values[i].number != self->best_input.values[i].number) {
                try_input(self, &input);
            }
        }
    }
}

/* Clears ever shorter spans of one string. */
static void clear_string(shrinker *self, size_t index, size_t element) {
    field_type type = self->sender->inputs.items[index].type;
    uint32_t count = element_at(type, &self->best_input.values[index], element).string.count;
    for (uint32_t span = count; span && may_go_on(self); span = span == 1 ? 0 : (span + 1) / 2) {
        for (uint32_t start = 0; start < count && may_go_on(self); start += span) {
            bit_range range = {start, (uint32_t)min_of(count - start, span)};
            record input = self->best_input;
            arena_reset(&self->scratch);
            if (value_clear(&self->scratch, type, &input.values[index], element, range)) {
                try_input(self, &input);
            }
        }
    }
}

static void clear_strings(shrinker *self) {
    for (size_t i = 0; i < self->sender->inputs.count; i++) {
        field_type type = self->sender->inputs.items[i].type;
        size_t count =
            FIELD_TYPES[type].symbol ? element_count(type, &self->best_input.values[i]) : 0;
        for (size_t element = 0; element < count; element++) {
            clear_string(self, i, element);
        }
    }
}

/* The sender's inputs that are behind a receiver's case. */
static void trace_back(shrinker *self, const probe *received, record *input) {
    const test_case *item = &self->original->item;
    const block_layout *layout = received->call.work.layout;
    *input = (record){.present = low_ones((unsigned)self->sender->inputs.count)};
    for (size_t i = 1; i < self->sender->inputs.count; i++) {
        const field *described = &self->sender->inputs.items[i];
        int told = field_find(item->op->inputs, described->name);
        int64_t count = layout ? layout->count : 1;
        input->values[i].number =
            told >= 0 ? item->in.values[told].number
            : !layout ? received->out.values[0].number + !loopback_accepted(&received->out)
            : described->role == ROLE_CODED_SIZE && count > 1 ? described->max
                                                              : count;
    }
    if (layout) {
        reception contents;
        model_call call = received->call;
        blocks_examine(&call.work, layout, item->in.values[0].blocks, &contents);
        input->values[0].bits = contents.data;
        self->block_damage = !loopback_accepted(&received->out);
        return;
    }
    unsigned width = received->use_count ? received->uses[0].rule.code->width : 0;
    split_codeword word = parity_split(item->in.values[0].bits, width);
    input->values[0].bits = word.data;
    probe sent;
    if (probe_run(&sent, self->sender, input, received->call.work.pool) && sent.use_count) {
        self->parity_damage = word.parity ^ sent.uses[0].parity;
    }
}

/* The model stands in for the vectors here, so it must first agree with them. */
static bool find_start(shrinker *self) {
    const test_case *item = &self->original->item;
    arena pool = {0};
    probe model;
    difference found;
    bool usable = probe_run(&model, item->op, &item->in, &pool) &&
                  !first_difference(item, &model.out, &found);
    record input = item->in;
    if (usable && self->sender != item->op) {
        trace_back(self, &model, &input);
    }
    self->most_soft_total =
        (int)max_of(UNCLIPPED_SOFT_TOTAL, largest_soft_total(item->op, &item->in, &pool));
    usable = usable && try_input(self, &input);
    arena_free(&pool);
    return usable;
}

/* What a new process makes of one case. An answer that was not waited for shows nothing. */
typedef enum { ALONE_FAILS, ALONE_DIFFERS, ALONE_UNANSWERED } lone_result;

static lone_result run_alone(shrinker *self, const test_case *item) {
    answer result;
    implementation_stop(self->tested);
    self->tested->op = NULL;
    if (fails_alike(self, item, &result)) {
        return ALONE_FAILS;
    }
    bool unanswered = result.outcome == OUTCOME_TIMED_OUT || result.outcome == OUTCOME_NOT_RUN;
    return unanswered ? ALONE_UNANSWERED : ALONE_DIFFERS;
}

static lone_result shrink(shrinker *self) {
    /* A decoder's word stays whole: a sound decoder need not get a changed one right. */
    if (self->sender->kind != KIND_DECODER && find_start(self)) {
        shrink_sizes(self);
        shrink_words(self);
        clear_strings(self);
        if (run_alone(self, &self->best) == ALONE_FAILS) {
            return ALONE_FAILS;
        }
    }
    keep_best(self, &self->original->item, &self->original->result);
    return run_alone(self, &self->best);
}

static bool describe_minimal(const shrinker *self, const shrink_options *options,
                             output_folder *folder, json_t *entry, error_info *error) {
    const test_case *item = &self->best;
    json_t *minimal =
        json_pack("{so}", "failure", failure_to_json(item, &self->best_answer, INLINE_BYTES / 2));
    json_object_set_new(entry, "minimal", minimal);
    text content = {0};
    text_add_shell_word(&content, options->program);
    text_printf(&content, " calc %s", item->op->name);
    typed_write_inputs(&content, item->op, &item->in);
    if (content.size < 2 * INLINE_BYTES) {
        json_object_set_new(minimal, "calc", json_string(content.data));
    }
    text_truncate(&content, 0);
    vector_file_of_case(item, &content);
    if (content.size < 4 * INLINE_BYTES) {
        json_object_set_new(minimal, "vectors", json_loadb(content.data, content.size, 0, NULL));
    }
    bool ok = true;
    if (folder) {
        json_t *name = json_printf("%s.minimal.json", item->op->name);
        ok = folder_add(folder, json_string_value(name), &content, error);
        json_object_set_new(minimal, "file",
                            json_printf("%s/%s", options->folder, json_string_value(name)));
        json_decref(name);
    }
    text_free(&content);
    return ok;
}

static const kept_failure *failure_to_shrink(const tally *sum) {
    const failure_shelf *smallest = &sum->shelves[SHELF_SMALLEST];
    return smallest->count && smallest->items[0]->result.outcome != OUTCOME_TIMED_OUT
               ? smallest->items[0]
               : NULL;
}

static bool shrink_each(const run *result, implementation *tested, const shrink_options *options,
                        output_folder *folder, json_t *report, error_info *error) {
    double deadline = clock_now() + (folder ? 1e9 : SECONDS_FOR_ALL);
    bool ok = true;
    for (size_t i = 0; ok && i < operation_count(); i++) {
        const operation *op = operation_at(i);
        shrinker self = {tested, deadline, failure_to_shrink(&result->tallies[i]),
                         .sender = op->kind == KIND_CHECK ? op->sender : op};
        if (!self.original) {
            continue;
        }
        json_t *entry = report_operation(report, op->name);
        lone_result alone =
            clock_now() > deadline || tested->broken ? ALONE_UNANSWERED : shrink(&self);
        if (alone == ALONE_FAILS) {
            ok = describe_minimal(&self, options, folder, entry, error);
        } else if (alone == ALONE_UNANSWERED) {
            json_add_once(report_list(report, "notes"),
                          json_printf("Not every failure was shrunk in the time allowed; %s.",
                                      folder ? "a longer --timeout waits longer"
                                             : "--repro DIR takes as long as that needs"));
        } else {
            json_array_append_new(
                report_list(entry, "notes"),
                json_printf("Its smallest failure does not show when run alone: it "
                            "needs earlier cases, or comes and goes. Repeat it "
                            "with --only %s.",
                            op->name));
        }
        arena_free(&self.kept);
        arena_free(&self.scratch);
    }
    return ok;
}

bool shrink_failures(const run *result, const shrink_options *options, json_t *report,
                     error_info *error) {
    bool wanted = false;
    for (size_t i = 0; i < operation_count(); i++) {
        wanted |= failure_to_shrink(&result->tallies[i]) != NULL;
    }
    implementation_spec spec = result->plan.spec;
    if (!wanted || spec.way == VIA_RESPONSES) {
        return true;
    }
    if (!options->folder && spec.timeout > SECONDS_FOR_AN_ANSWER) {
        spec.timeout = SECONDS_FOR_AN_ANSWER;
    }
    error_info unused;
    implementation *tested = implementation_open(&spec, result->plan.source, &unused);
    if (!tested) {
        json_array_append_new(report_list(report, "notes"),
                              json_string("No failure was shrunk, as it did not start again in the "
                                          "time allowed; --repro DIR waits for it."));
        return true;
    }
    output_folder *folder = options->folder ? folder_open(options->folder, error) : NULL;
    bool ok =
        (folder || !options->folder) && shrink_each(result, tested, options, folder, report, error);
    implementation_free(tested);
    if (folder && !ok) {
        folder_abandon(folder);
    }
    return ok && (!folder || folder_commit(folder, error));
}
