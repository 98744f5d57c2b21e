/* What the failures mean for someone who must decide: whether a network would meet them, and
 * whether a receiver lets wrong words through. Cases are samples, so no answer here is a flat no.
 */
#include "reports/describe.h"

static bool has_failures(const json_t *owner) {
    totals counts = totals_of(owner);
    return totals_failures(&counts) > 0;
}

static int64_t failed_in(const json_t *owner, const char *class_name) {
    return count_at(json_object_get(owner, class_name), "failed");
}

static const char *with_smallest(page *sheet, const char *phrase, const json_t *class) {
    return page_join(sheet, phrase, "; the smallest is ",
                     page_name_at(sheet, json_object_get(class, "smallest"), "id"));
}

static const char *operations_phrase(page *sheet, const json_t *owner, const char *class_name) {
    const json_t *operations = json_object_get(owner, "operations");
    int64_t count = 0;
    for (size_t i = 0; i < json_array_size(operations); i++) {
        count += failed_in(json_array_get(operations, i), class_name) > 0;
    }
    return count ? PAGE_PRINTF(sheet, ", in %s operation%s", grouped(count).text, plural(count))
                 : "";
}

/* The owner is a report or one of its operations. */
static const char *failures_phrase(page *sheet, const json_t *owner, const char *class_name,
                                   const char *what) {
    const json_t *class = json_object_get(owner, class_name);
    return with_smallest(sheet,
                         PAGE_PRINTF(sheet, "%s of %s %s%s",
                                     grouped(count_at(class, "failed")).text,
                                     grouped(count_at(class, "cases")).text, what,
                                     operations_phrase(sheet, owner, class_name)),
                         class);
}

static void describe_verdicts(page *sheet, const json_t *owner) {
    if (!failed_in(owner, "false_accepts") && !failed_in(owner, "false_refusals")) {
        return;
    }
    static const char *const classes[][3] = {
        {"false_accepts", "false accepts", "words that must be refused are taken"},
        {"false_refusals", "false refusals", "words that must be taken are refused"}};
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        bool tried = count_at(json_object_get(owner, classes[i][0]), "cases") > 0;
        page_entry(sheet, classes[i][1],
                   tried ? failures_phrase(sheet, owner, classes[i][0], classes[i][2])
                         : "unknown: no case that could show one ran");
    }
}

/* Over failing operations. */
typedef struct {
    int64_t operations, without_scheduled;
    int64_t passed, untested;
} clean_record;

static void add_to_record(clean_record *sum, const json_t *entry) {
    const json_t *scheduled = json_object_get(entry, "scheduled");
    sum->operations++;
    sum->without_scheduled += !count_at(scheduled, "cases");
    sum->passed += count_at(scheduled, "cases");
    sum->untested += count_at(scheduled, "untested");
}

/* Where no scheduled case fails. */
static const char *clean_phrase(page *sheet, const clean_record *sum, const char *whose) {
    const char *gap = "";
    if (sum->without_scheduled) {
        gap = sum->passed
                  ? PAGE_PRINTF(sheet, "no scheduled case ran in %s of the %s failing operations",
                                grouped(sum->without_scheduled).text, grouped(sum->operations).text)
                  : PAGE_PRINTF(sheet, "no scheduled case%s ran", whose);
    }
    if (sum->untested) {
        gap = page_join(sheet, gap, "; ",
                        PAGE_PRINTF(sheet, "%s scheduled case%s no result",
                                    grouped(sum->untested).text,
                                    sum->untested == 1 ? " has" : "s have"));
    }
    if (*gap) {
        return page_join(sheet, PAGE_PRINTF(sheet, "unknown: %s", gap), "; ",
                         sum->passed ? PAGE_PRINTF(sheet, "none fails of the %s that ran",
                                                   grouped(sum->passed).text)
                                     : "");
    }
    return PAGE_PRINTF(sheet, "not in these cases: 0 of %s scheduled cases%s fail",
                       grouped(sum->passed).text, whose);
}

static void describe_network(page *sheet, const json_t *owner, const clean_record *sum,
                             const char *whose) {
    page_entry(sheet, "network",
               failed_in(owner, "scheduled")
                   ? PAGE_PRINTF(sheet, "yes: %s",
                                 failures_phrase(sheet, owner, "scheduled", "scheduled cases fail"))
                   : clean_phrase(sheet, sum, whose));
}

void describe_operation_impact(page *sheet, const json_t *entry) {
    if (json_object_get(entry, "scheduled") && has_failures(entry)) {
        clean_record sum = {0};
        add_to_record(&sum, entry);
        describe_network(sheet, entry, &sum, "");
        describe_verdicts(sheet, entry);
    }
}

void describe_impact(page *sheet, const json_t *report) {
    if (!json_object_get(report, "scheduled") || !has_failures(report)) {
        return;
    }
    const json_t *operations = json_object_get(report, "operations");
    clean_record sum = {0};
    for (size_t i = 0; i < json_array_size(operations); i++) {
        if (has_failures(json_array_get(operations, i))) {
            add_to_record(&sum, json_array_get(operations, i));
        }
    }
    page_open(sheet, (heading){.title = "Would a network meet it?",
                               .subtitle = "scheduled cases are those that real networks use"});
    describe_network(sheet, report, &sum,
                     sum.operations == 1 ? " of the failing operation"
                                         : " of the failing operations");
    describe_verdicts(sheet, report);
    if (failed_in(report, "crashes")) {
        page_entry(sheet, "crashes", failures_phrase(sheet, report, "crashes", "cases crash"));
    }
    page_close(sheet);
}

const char *scheduled_phrase(page *sheet, int64_t cases, int64_t failed) {
    return cases ? PAGE_PRINTF(sheet, "%s of %s fail", grouped(failed).text, grouped(cases).text)
                 : "none ran";
}

enum { URGENCY_COUNT = 5 };

static int urgency_of(const json_t *report, const json_t *entry) {
    result verdict = operation_result(report, entry);
    if (verdict != RESULT_FAIL) {
        return verdict == RESULT_ACCEPTED ? 3 : 4;
    }
    return failed_in(entry, "false_accepts") ? 0 : failed_in(entry, "scheduled") ? 1 : 2;
}

const size_t *operations_by_urgency(page *sheet, const json_t *report) {
    const json_t *operations = json_object_get(report, "operations");
    size_t count = json_array_size(operations);
    size_t *order = arena_zeroed(&sheet->pool, (count + 1) * sizeof *order);
    int *urgencies = arena_zeroed(&sheet->pool, (count + 1) * sizeof *urgencies);
    for (size_t i = 0; i < count; i++) {
        urgencies[i] = urgency_of(report, json_array_get(operations, i));
    }
    size_t placed = 0;
    for (int urgency = 0; urgency < URGENCY_COUNT; urgency++) {
        for (size_t i = 0; i < count; i++) {
            if (urgencies[i] == urgency) {
                order[placed++] = i;
            }
        }
    }
    return order;
}
