/* Why an operation fails, and the findings of a whole report. Causes that hold for the same answers
 * are alternatives, unless they are the two parts of one explanation. */
#include "reports/describe.h"

enum { MAX_DIAGNOSES = 200, MAX_SPELT_OUT = 3, MAX_FINDINGS = 300, MAX_FINDINGS_SHOWN = 12 };

static const char *crc_phrase(page *sheet, const json_t *crc) {
    if (!json_is_object(crc)) {
        return "";
    }
    int64_t width = count_at(crc, "width");
    return PAGE_PRINTF(sheet, "%spoly %s, init %s, xorout %s, reflect_in %s, reflect_out %s",
                       width ? PAGE_PRINTF(sheet, "width %s, ", grouped(width).text) : "",
                       page_name_at(sheet, crc, "poly"), page_name_at(sheet, crc, "init"),
                       page_name_at(sheet, crc, "xorout"),
                       json_is_true(json_object_get(crc, "reflect_in")) ? "true" : "false",
                       json_is_true(json_object_get(crc, "reflect_out")) ? "true" : "false");
}

static bool is_pattern(const json_t *diagnosis) {
    return json_object_get(diagnosis, "pattern") && !json_object_get(diagnosis, "fault");
}

static bool is_fault(const json_t *diagnosis) {
    return *json_text_at(diagnosis, "fault") != '\0';
}

static const char *label_of(const json_t *diagnosis, bool is_alternative) {
    const char *match = json_text_at(diagnosis, "match");
    if (is_pattern(diagnosis)) {
        return "observed";
    }
    if (strcmp(match, "possible") == 0 || strcmp(match, "cases") == 0) {
        return is_alternative ? "or perhaps" : match[0] == 'p' ? "perhaps" : "likely";
    }
    return is_alternative                     ? "or equally"
           : count_at(diagnosis, "part") == 2 ? "and also"
                                              : "diagnosis";
}

static bool are_alternatives(const json_t *one, const json_t *other) {
    return other && !is_pattern(one) && !is_pattern(other) && !json_object_get(one, "crc") &&
           !json_object_get(one, "limit") && count_at(one, "part") == count_at(other, "part") &&
           strcmp(json_text_at(one, "scope"), json_text_at(other, "scope")) == 0;
}

/* Empty unless a threshold has several values that fit. */
static const char *range_phrase(page *sheet, const json_t *diagnosis) {
    const json_t *range = json_object_get(diagnosis, "range");
    double least = json_number_value(json_object_get(range, "least"));
    double most = json_number_value(json_object_get(range, "most"));
    return least < most
               ? PAGE_PRINTF(sheet, "these cases fit values from %.9g to %.9g", least, most)
               : "";
}

static const char *diagnosis_phrase(page *sheet, const json_t *diagnosis) {
    const char *phrase = page_join(sheet, page_name_at(sheet, diagnosis, "fault"), ": ",
                                   page_sentence_at(sheet, diagnosis, "text"));
    if (is_fault(diagnosis) && *range_phrase(sheet, diagnosis)) {
        return page_join(sheet, phrase, " ", "(other values fit too)");
    }
    return is_pattern(diagnosis) ? page_join(sheet, phrase, " ", "(a pattern, not a cause)")
                                 : phrase;
}

static void describe_diagnosis(page *sheet, const json_t *entry, const json_t *diagnosis,
                               const char *label) {
    const char *phrase = diagnosis_phrase(sheet, diagnosis);
    const char *fault = page_name_at(sheet, diagnosis, "fault");
    const json_t *earlier = json_object_get(sheet->explained, phrase);
    if (earlier) {
        page_entry(sheet, label,
                   PAGE_PRINTF(sheet, "%s, as for %s", fault, json_string_value(earlier)));
    } else {
        page_entry(sheet, label, phrase);
        page_entry(sheet, "mend", page_sentence_at(sheet, diagnosis, "mend"));
    }
    if (*fault && !earlier) {
        json_object_set_new(sheet->explained, phrase,
                            json_string(page_name_at(sheet, entry, "name")));
    }
    page_entry(sheet, "wrong step", page_name_at(sheet, diagnosis, "step"));
    page_entry(sheet, "observed", page_sentence_at(sheet, diagnosis, "observed"));
    page_entry(sheet, "its value", range_phrase(sheet, diagnosis));
    page_entry(sheet, "its CRC", crc_phrase(sheet, json_object_get(diagnosis, "crc")));
    const json_t *equivalent = json_object_get(diagnosis, "equivalent");
    for (size_t i = 0; i < json_array_size(equivalent) && i < MAX_SPELT_OUT; i++) {
        page_entry(sheet, "or equally", crc_phrase(sheet, json_array_get(equivalent, i)));
    }
    const json_t *masks = json_object_get(diagnosis, "masks");
    for (size_t i = 0; i < json_array_size(masks) && i < 16; i++) {
        const json_t *mask = json_array_get(masks, i);
        page_entry(sheet, "its mask",
                   PAGE_PRINTF(sheet, "%s: uses %s in place of %s",
                               page_name_at(sheet, mask, "when"), page_name_at(sheet, mask, "used"),
                               page_name_at(sheet, mask, "standard")));
    }
    page_entry(sheet, "holds for", page_name_at(sheet, diagnosis, "scope"));
}

void describe_diagnoses(page *sheet, const json_t *entry) {
    const json_t *diagnoses = json_object_get(entry, "diagnosis");
    const json_t *previous = NULL;
    json_t *further = json_array();
    for (size_t i = 0; i < json_array_size(diagnoses) && i < MAX_DIAGNOSES; i++) {
        const json_t *diagnosis = json_array_get(diagnoses, i);
        bool alternative = are_alternatives(diagnosis, previous);
        if (alternative && is_fault(diagnosis) && json_array_size(diagnoses) > MAX_SPELT_OUT) {
            json_array_append(further, json_object_get(diagnosis, "fault"));
            continue;
        }
        page_entry(sheet, label_of(previous, true), page_names(sheet, further, MAX_DIAGNOSES));
        json_array_clear(further);
        describe_diagnosis(sheet, entry, diagnosis, label_of(diagnosis, alternative));
        previous = diagnosis;
    }
    page_entry(sheet, label_of(previous, true), page_names(sheet, further, MAX_DIAGNOSES));
    json_decref(further);
}

typedef struct {
    const char *phrase;
    const json_t *diagnosis;
    /* The names of its operations, as the keys of an object. */
    json_t *operations;
    /* The wrong step differs from chain to chain. */
    json_t *steps;
} finding;

typedef struct {
    finding items[MAX_FINDINGS];
    size_t count;
} finding_list;

static void gather_findings(page *sheet, const json_t *entry, finding_list *list) {
    const json_t *diagnoses = json_object_get(entry, "diagnosis");
    for (size_t i = 0; i < json_array_size(diagnoses) && i < MAX_DIAGNOSES; i++) {
        const json_t *diagnosis = json_array_get(diagnoses, i);
        const char *phrase = diagnosis_phrase(sheet, diagnosis);
        size_t at = 0;
        while (at < list->count && strcmp(list->items[at].phrase, phrase) != 0) {
            at++;
        }
        if (at == MAX_FINDINGS) {
            continue;
        }
        if (at == list->count) {
            list->items[list->count++] = (finding){phrase, diagnosis, json_object(), json_array()};
        }
        json_t *step = json_object_get(diagnosis, "step");
        if (json_is_string(step) && json_array_size(list->items[at].steps) < MAX_DIAGNOSES) {
            json_add_once(list->items[at].steps, json_incref(step));
        }
        json_object_set_new(list->items[at].operations,
                            page_join(sheet, page_name_at(sheet, entry, "name"), " in ",
                                      page_name_at(sheet, diagnosis, "scope")),
                            json_true());
    }
}

/* Whether one fault explains every operation that another does. */
static bool covers(const finding *one, const finding *other) {
    bool covered = is_fault(one->diagnosis) && is_fault(other->diagnosis);
    for (void *at = json_object_iter(other->operations); at && covered;
         at = json_object_iter_next(other->operations, at)) {
        covered = json_object_get(one->operations, json_object_iter_key(at)) != NULL;
    }
    return covered;
}

static bool is_outdone(const finding_list *list, const finding *item) {
    for (size_t i = 0; i < list->count; i++) {
        const finding *other = &list->items[i];
        if (json_object_size(other->operations) > json_object_size(item->operations) &&
            covers(other, item)) {
            return true;
        }
    }
    return false;
}

static void describe_finding(page *sheet, const finding *item, const finding *previous) {
    bool alternative = previous && covers(previous, item) &&
                       count_at(item->diagnosis, "part") == count_at(previous->diagnosis, "part");
    page_entry(sheet, label_of(item->diagnosis, alternative), item->phrase);
    page_entry(sheet, "wrong step", page_names(sheet, item->steps, 3));
    page_entry(sheet, "mend", page_sentence_at(sheet, item->diagnosis, "mend"));
    json_t *names = json_array();
    for (void *at = json_object_iter(item->operations); at;
         at = json_object_iter_next(item->operations, at)) {
        json_array_append_new(names, json_string(json_object_iter_key(at)));
    }
    page_entry(sheet, "in", page_names(sheet, names, 5));
    json_decref(names);
}

void describe_findings(page *sheet, const json_t *report) {
    const json_t *operations = json_object_get(report, "operations");
    finding_list list = {0};
    for (size_t i = 0; i < json_array_size(operations); i++) {
        gather_findings(sheet, json_array_get(operations, i), &list);
    }
    if (!list.count) {
        return;
    }
    bool unnamed = sheet->column && !sheet->depth;
    page_open(sheet, (heading){.title = "Findings",
                               .subtitle = unnamed ? title_phrase(sheet, report) : NULL});
    size_t shown = 0;
    const finding *previous = NULL;
    for (size_t i = 0; i < list.count && shown < MAX_FINDINGS_SHOWN; i++) {
        if (!is_outdone(&list, &list.items[i])) {
            describe_finding(sheet, &list.items[i], previous);
            previous = &list.items[i];
            shown++;
        }
    }
    if (shown < list.count) {
        page_entry(sheet, "others", "Further diagnoses that fit stand with their operations.");
    }
    page_close(sheet);
    for (size_t i = 0; i < list.count; i++) {
        json_decref(list.items[i].operations);
        json_decref(list.items[i].steps);
    }
}
