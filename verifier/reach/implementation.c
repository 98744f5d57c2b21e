#include "verifier/reach/implementation.h"

#include "operations/series.h"

#include <stdlib.h>

enum { MOST_REMARKS = 10, LONGEST_NAME = 200 };

static const char *const WAY_NAMES[] = {
    [VIA_PLUGIN] = "plugin", [VIA_EXEC] = "exec", [VIA_RESPONSES] = "responses"};

static void add_remark(json_t *list, json_t *sentence) {
    json_add_once(list, sentence);
    json_array_remove(list, MOST_REMARKS);
}

void implementation_problem(implementation *self, json_t *sentence) {
    add_remark(self->problems, sentence);
}

static json_t *shortened(const json_t *item) {
    text plain = {0};
    if (json_is_string(item)) {
        text_add_bytes(&plain, json_string_value(item), json_string_length(item));
    } else if (json_is_number(item)) {
        json_add_to_text(item, &plain);
    }
    text shown = {0};
    text_add_printable(&shown, plain.data, plain.size < LONGEST_NAME ? plain.size : LONGEST_NAME);
    json_t *result = json_string(shown.data);
    text_free(&plain);
    text_free(&shown);
    return result;
}

bool implementation_greeted(implementation *self, const json_t *greeting, error_info *error) {
    if (!protocol_check_greeting(greeting, error)) {
        return false;
    }
    if (self->identity) {
        return true;
    }
    self->identity =
        json_pack("{so so ss so}", "name", shortened(json_object_get(greeting, "name")), "version",
                  shortened(json_object_get(greeting, "version")), "via", WAY_NAMES[self->spec.way],
                  "source", json_printf("%.2000s", self->spec.typed));
    if (self->spec.config) {
        json_object_set_new(self->identity, "config", json_printf("%.2000s", self->spec.config));
    }
    const json_t *operations = json_object_get(greeting, "operations");
    for (size_t i = 0; i < json_array_size(operations); i++) {
        const char *name = json_string_value(json_array_get(operations, i));
        const operation *op = operation_find(name);
        error_info unknown;
        if (op) {
            self->offers[operation_index(op)] = true;
        } else if (json_array_size(self->notes) < MOST_REMARKS &&
                   !operation_require(name, &unknown)) {
            add_remark(self->notes, json_printf("Offered but not tested: %s.", unknown.text));
        }
    }
    return true;
}

implementation *implementation_open(const implementation_spec *spec, case_source *source,
                                    error_info *error) {
    implementation *self = spec->way == VIA_PLUGIN ? plugin_implementation()
                           : spec->way == VIA_EXEC ? exec_implementation()
                                                   : responses_implementation(source);
    self->spec = *spec;
    self->offers = memory_zeroed(operation_count(), sizeof *self->offers);
    self->problems = json_array();
    self->notes = json_array();
    self->running = self->methods->start(self, error);
    if (self->running) {
        return self;
    }
    if (spec->way != VIA_RESPONSES) {
        log_explain(&self->log, error);
        error_prefix(error, "the %s '%.300s' did not start",
                     spec->way == VIA_PLUGIN ? "plugin" : "command", spec->typed);
    }
    implementation_free(self);
    return NULL;
}

static bool goes_on(const implementation *self) {
    if (self->stops_at_first_loss && (self->timeouts || self->crashes_in_a_row)) {
        return false;
    }
    return !self->broken && self->timeouts < MOST_TIMEOUTS &&
           self->crashes_in_a_row < MOST_CRASHES_IN_A_ROW;
}

static bool get_ready_for(implementation *self, const operation *op) {
    if (self->op != op) {
        self->op = op;
        self->timeouts = self->crashes_in_a_row = 0;
    }
    error_info error;
    if (!self->running && goes_on(self)) {
        self->running = self->methods->start(self, &error);
        self->broken = !self->running;
        if (self->broken) {
            implementation_problem(self, json_printf("It did not start again: %s.", error.text));
        }
    }
    return goes_on(self);
}

void implementation_send(implementation *self, const test_case *cases, size_t count) {
    if (get_ready_for(self, cases->op)) {
        self->methods->send(self, cases, count);
    }
}

void implementation_send_series(implementation *self, const case_series *series) {
    if (get_ready_for(self, series->first.op)) {
        self->methods->send_series(self, series);
    }
}

bool implementation_passes_series(implementation *self, const case_series *series) {
    bool passes = goes_on(self) && self->methods->passes_series(self, series);
    self->crashes_in_a_row = passes ? 0 : self->crashes_in_a_row;
    return passes;
}

void implementation_collect(implementation *self, const test_case *cases, size_t count, arena *pool,
                            answer *answers) {
    size_t done = 0;
    while (done < count && goes_on(self)) {
        size_t settled =
            self->methods->receive(self, cases + done, count - done, pool, answers + done);
        done += settled;
        bool crashed = answers[done - 1].outcome == OUTCOME_CRASHED;
        bool late = answers[done - 1].outcome == OUTCOME_TIMED_OUT;
        if (crashed || late) {
            /* The log is marked as cases are sent, so only the first of them has it to itself. */
            answers[done - 1].words_are_shared = settled > 1;
            answers[done - 1].last_words = log_last_words(&self->log, settled == 1, pool);
        }
        self->timeouts += late;
        self->crashes_in_a_row = (crashed && settled == 1 ? self->crashes_in_a_row : 0) + crashed;
        if (done < count) {
            implementation_send(self, cases + done, count - done);
        }
    }
    for (; done < count; done++) {
        answer_without_outputs(&answers[done], OUTCOME_NOT_RUN, NULL);
    }
}

void implementation_ask(implementation *self, const test_case *cases, size_t count, arena *pool,
                        answer *answers) {
    implementation_send(self, cases, count);
    implementation_collect(self, cases, count, pool, answers);
}

void implementation_stop(implementation *self) {
    if (self->running) {
        self->methods->stop(self);
        self->running = false;
    }
}

static void add_remarks(json_t *report, const char *key, const json_t *sentences) {
    for (size_t i = 0; i < json_array_size(sentences); i++) {
        add_remark(report_list(report, key), json_incref(json_array_get(sentences, i)));
    }
}

void implementation_describe(const implementation *self, json_t *report) {
    add_remarks(report, "problems", self->problems);
    add_remarks(report, "notes", self->notes);
    if (self->log.all.head.size && !json_object_get(report, "log")) {
        log_to_json(&self->log, report_list(report, "log"));
    }
}

void implementation_free(implementation *self) {
    if (!self) {
        return;
    }
    self->methods->destroy(self);
    json_decref(self->identity);
    json_decref(self->problems);
    json_decref(self->notes);
    log_free(&self->log);
    free(self->offers);
    free(self);
}

size_t case_bytes(const test_case *item) {
    return record_bytes(item->op->inputs, &item->in) + record_bytes(item->op->outputs, &item->out);
}
