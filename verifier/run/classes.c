#include "verifier/run/classes.h"

const char *const CLASS_NAMES[CLASS_COUNT] = {"scheduled", "false_accepts", "false_refusals",
                                              "crashes"};

unsigned classes_open_to(const test_case *item) {
    unsigned classes = 1U << CLASS_CRASHES;
    classes |= (unsigned)case_has_flag(item, FLAG_SCHEDULED) << CLASS_SCHEDULED;
    if (operation_has_verdict(item->op) && record_has(&item->out, 0)) {
        classes |= 1U << (case_is_refusal(item) ? CLASS_FALSE_ACCEPTS : CLASS_FALSE_REFUSALS);
    }
    return classes;
}

unsigned classes_of_failure(const test_case *item, const answer *result) {
    unsigned classes = 1U << CLASS_SCHEDULED;
    classes |= (unsigned)(result->outcome == OUTCOME_CRASHED) << CLASS_CRASHES;
    if (result->outcome == OUTCOME_FAILED && operation_has_verdict(item->op) &&
        record_has(&result->out, 0)) {
        classes |=
            1U << (result->out.values[0].number ? CLASS_FALSE_ACCEPTS : CLASS_FALSE_REFUSALS);
    }
    return classes & classes_open_to(item);
}

bool failure_comes_before(const json_t *failure, const json_t *other) {
    const char *key =
        json_count_at(failure, "size") == json_count_at(other, "size") ? "order" : "size";
    return json_count_at(failure, key) < json_count_at(other, key);
}

/* True where the smallest of `more` is the smallest of both. */
static bool add_class(json_t *owner, const char *name, const json_t *more) {
    static const char *const counts[] = {"cases", "failed", "untested"};
    if (!json_is_object(more)) {
        return false;
    }
    if (!json_object_get(owner, name)) {
        json_object_set_new(owner, name, json_object());
    }
    json_t *sum = json_object_get(owner, name);
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        json_object_set_new(
            sum, counts[i],
            json_integer(report_count(sum, counts[i]) + report_count(more, counts[i])));
    }
    const json_t *smallest = json_object_get(more, "smallest");
    const json_t *so_far = json_object_get(sum, "smallest");
    return json_is_object(smallest) && (!so_far || failure_comes_before(smallest, so_far));
}

void classes_merge(json_t *sum, const json_t *entry) {
    for (size_t which = 0; which < CLASS_COUNT; which++) {
        const json_t *more = json_object_get(entry, CLASS_NAMES[which]);
        if (add_class(sum, CLASS_NAMES[which], more)) {
            json_object_set(json_object_get(sum, CLASS_NAMES[which]), "smallest",
                            json_object_get(more, "smallest"));
        }
    }
}

void classes_sum_up(json_t *report) {
    const json_t *operations = json_object_get(report, "operations");
    for (size_t which = 0; which < CLASS_COUNT; which++) {
        const char *name = CLASS_NAMES[which];
        json_object_del(report, name);
        for (size_t i = 0; i < json_array_size(operations); i++) {
            const json_t *entry = json_array_get(operations, i);
            const json_t *own = json_object_get(entry, name);
            const json_t *smallest = json_object_get(own, "smallest");
            if (add_class(report, name, own)) {
                json_object_set_new(json_object_get(report, name), "smallest",
                                    json_pack("{ss ss sI}", "operation",
                                              json_text_at(entry, "name"), "id",
                                              json_text_at(smallest, "id"), "size",
                                              (json_int_t)report_count(smallest, "size")));
            }
        }
    }
}
