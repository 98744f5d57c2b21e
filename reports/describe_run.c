/* The frame of every report: what changed, what was tested, and what was not. */
#include "reports/describe.h"

const char CUT_NOTICE[] = "Some parts are left out to keep this small; the JSON report has them.";

void describe_change(page *sheet, const json_t *change) {
    static const struct {
        const char *kind;
        const char *words;
    } kinds[] = {{"newly_failing", "newly failing"},
                 {"newly_passing", "newly passing"},
                 {"no_longer_supported", "no longer supported"},
                 {"no_longer_run", "no longer run"},
                 {"failing_new_case", "failing in new cases"},
                 {"changed_answer", "another wrong answer"},
                 {"newly_supported", "newly supported"},
                 {"output_withdrawn", "output withdrawn"},
                 {"output_added", "output added"},
                 {"not_run", "not run"}};
    const char *words = "changed";
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        words = text_at_is(change, "kind", kinds[i].kind) ? kinds[i].words : words;
    }
    const char *said = page_sentence_at(sheet, change, "text");
    size_t size = strlen(words);
    if (strncmp(said, words, size) == 0 && (!said[size] || said[size] == ';')) {
        said += size + strspn(said + size, "; ");
    }
    int64_t count = count_at(change, "count");
    const json_t *ids = json_object_get(change, "ids");
    const char *cases =
        count ? PAGE_PRINTF(sheet, "%s case%s", grouped(count).text, plural(count)) : "";
    cases = page_join(sheet, cases, count > (int64_t)json_array_size(ids) ? ", among them " : ": ",
                      page_names(sheet, ids, 10));
    page_entry(sheet, words,
               page_join(sheet,
                         page_join(sheet, page_name_at(sheet, change, "operation"), ", ", cases),
                         "; ", said));
}

void describe_changes(page *sheet, const json_t *report) {
    const json_t *baseline = json_object_get(report, "baseline");
    const json_t *changes = baseline_changes(report);
    if (!json_is_object(baseline)) {
        return;
    }
    page_open(sheet, (heading){.title = json_array_size(changes) ? "Changes from the baseline"
                                                                 : "No change from the baseline",
                               .subtitle = page_name_at(sheet, baseline, "file")});
    for (size_t i = 0; i < json_array_size(changes) && page_has_room_for_details(sheet); i++) {
        describe_change(sheet, json_array_get(changes, i));
    }
    page_close(sheet);
}

const char *access_phrase(page *sheet, const json_t *implementation) {
    const char *via = text_at_is(implementation, "via", "exec")
                          ? "command"
                          : page_name_at(sheet, implementation, "via");
    return page_join(sheet, via, " ",
                     page_text(sheet, json_object_get(implementation, "source"), 1000));
}

static const char *add_detail(page *sheet, const char *phrase, const char *name,
                              const char *value) {
    return *value ? page_join(sheet, phrase, ", ", page_join(sheet, name, " ", value)) : phrase;
}

static const char *integer_at(page *sheet, const json_t *object, const char *key) {
    int64_t number = 0;
    return json_get_whole(json_object_get(object, key), &number)
               ? PAGE_PRINTF(sheet, "%lld", (long long)number)
               : "";
}

static const char *source_phrase(page *sheet, const json_t *source) {
    const char *phrase = page_sentence_at(sheet, source, "path");
    if (text_at_is(source, "kind", "sweep")) {
        phrase = page_join(sheet, page_name_at(sheet, source, "level"), " ", "sweep");
    } else if (text_at_is(source, "kind", "thorough")) {
        phrase =
            PAGE_PRINTF(sheet, "%s and the %s sweep", *phrase ? phrase : "the published vectors",
                        page_name_at(sheet, source, "level"));
    } else if (!*phrase && text_at_is(source, "kind", "vectors")) {
        phrase = "the published vectors";
    } else if (!*phrase && text_at_is(source, "kind", "claims")) {
        phrase = "the bundled claims";
    }
    phrase = add_detail(sheet, phrase, "seed", integer_at(sheet, source, "seed"));
    return add_detail(sheet, phrase, "digest", page_name_at(sheet, source, "digest"));
}

static const char *selection_phrase(page *sheet, const json_t *selection) {
    static const char *const lists[][2] = {
        {"only", "only"}, {"flags", "flagged"}, {"skip_flags", "not flagged"}};
    static const char *const switches[][2] = {{"advisory", "--advisory"},
                                              {"require_all", "--require-all"},
                                              {"strict_memory", "--strict-memory"}};
    const char *phrase = "";
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        phrase = add_detail(sheet, phrase, lists[i][1],
                            page_names(sheet, json_object_get(selection, lists[i][0]), 20));
    }
    phrase = add_detail(sheet, phrase, "--max-bits", integer_at(sheet, selection, "max_bits"));
    phrase = add_detail(sheet, phrase, "--edition", integer_at(sheet, selection, "edition"));
    for (size_t i = 0; i < COUNT_OF(switches); i++) {
        if (json_is_true(json_object_get(selection, switches[i][0]))) {
            phrase = page_join(sheet, phrase, ", ", switches[i][1]);
        }
    }
    return phrase;
}

void describe_source(page *sheet, const json_t *report) {
    page_entry(sheet, report_is(report, "audit") ? "claims" : "cases",
               source_phrase(sheet, json_object_get(report, "source")));
    page_entries(sheet, "imported", json_object_get(json_object_get(report, "source"), "remarks"));
    page_entry(sheet, "selection", selection_phrase(sheet, json_object_get(report, "selection")));
    const json_t *shard = json_object_get(report, "shard");
    if (count_at(shard, "count")) {
        page_entry(sheet, "shard",
                   PAGE_PRINTF(sheet, "%s of %s", grouped(count_at(shard, "index")).text,
                               grouped(count_at(shard, "count")).text));
    }
    if (count_at(report, "merged_shards")) {
        page_entry(
            sheet, "shards",
            PAGE_PRINTF(sheet, "%s merged", grouped(count_at(report, "merged_shards")).text));
    }
    const json_t *suite = json_object_get(report, "suite");
    page_entry(sheet, "suite",
               page_join(sheet, page_name_at(sheet, suite, "name"), " ",
                         page_name_at(sheet, suite, "version")));
}

static void describe_subject(page *sheet, const json_t *report) {
    const json_t *implementation = json_object_get(report, "implementation");
    page_open(sheet, (heading){.title = "What was tested"});
    if (json_is_object(implementation) && !report_is(report, "audit")) {
        page_entry(sheet, "subject", implementation_phrase(sheet, implementation));
        page_entry(sheet, "through", access_phrase(sheet, implementation));
    }
    const json_t *parties = json_object_get(report, "implementations");
    for (size_t i = 0; i < json_array_size(parties) && page_has_room(sheet); i++) {
        const json_t *party = json_array_get(parties, i);
        page_entry(sheet, PAGE_PRINTF(sheet, "[%zu]", i + 1),
                   page_join(sheet, implementation_phrase(sheet, party), ", ",
                             access_phrase(sheet, party)));
    }
    describe_source(sheet, report);
    page_close(sheet);
}

static void describe_list(page *sheet, const char *title, const char *label, const json_t *list) {
    if (json_array_size(list)) {
        page_open(sheet, (heading){.title = title});
        page_entries(sheet, label, list);
        page_close(sheet);
    }
}

static void describe_log(page *sheet, const json_t *log) {
    size_t count = json_array_size(log);
    size_t most = page_draws(sheet) ? 40 : 12;
    if (!count) {
        return;
    }
    listing block = {0};
    for (size_t i = count > most ? count - most : 0; i < count; i++) {
        listing_add(&block, "|", page_text(sheet, json_array_get(log, i), 400), NULL);
    }
    page_open(sheet, (heading){.title = count > most ? "End of the implementation's log"
                                                     : "The implementation's log"});
    page_listing(sheet, &block);
    page_close(sheet);
}

void describe_remarks(page *sheet, const json_t *report) {
    describe_list(sheet, "Notes", "note", json_object_get(report, "notes"));
    describe_list(sheet, "Problems that fail the run", "problem",
                  json_object_get(report, "problems"));
    if (!report_passed(report)) {
        describe_log(sheet, json_object_get(report, "log"));
    }
}

static bool any_operation_has(const json_t *report, const char *key) {
    const json_t *operations = json_object_get(report, "operations");
    for (size_t i = 0; i < json_array_size(operations); i++) {
        if (has_items(json_array_get(operations, i), key)) {
            return true;
        }
    }
    return false;
}

static void describe_gaps(page *sheet, const json_t *report) {
    const json_t *absent = json_object_get(report, "not_offered");
    int64_t absent_count = (int64_t)json_array_size(absent);
    int64_t advisory = count_at(report, "advisory_left_out");
    if (!absent_count && !advisory && !any_operation_has(report, "optional_never_given")) {
        return;
    }
    page_open(sheet, (heading){.title = "Not covered"});
    int64_t lacking = lacking_operation_count(report);
    const char *demanded = lacking == absent_count ? ", which --require-all asks for"
                           : lacking ? PAGE_PRINTF(sheet, ", of which --require-all asks for %s",
                                                   grouped(lacking).text)
                                     : "";
    if (absent_count) {
        page_entry(sheet, "not offered",
                   PAGE_PRINTF(sheet, "%s operation%s%s: %s", grouped(absent_count).text,
                               plural(absent_count), demanded, page_compact_names(sheet, absent)));
    }
    if (advisory) {
        page_entry(sheet, "advisory",
                   PAGE_PRINTF(sheet,
                               "%s case%s left out, where a correct implementation may differ; "
                               "--advisory runs them",
                               grouped(advisory).text, plural(advisory)));
    }
    const json_t *operations = json_object_get(report, "operations");
    for (size_t i = 0; i < json_array_size(operations) && page_has_room(sheet); i++) {
        const json_t *entry = json_array_get(operations, i);
        const char *outputs = page_names(sheet, json_object_get(entry, "optional_never_given"), 20);
        if (*outputs) {
            page_entry(sheet, "optional",
                       PAGE_PRINTF(sheet, "%s never gave %s", page_name_at(sheet, entry, "name"),
                                   outputs));
        }
    }
    page_close(sheet);
}

void describe_verify(page *sheet, const json_t *report) {
    enum { FEW_DETAILS = 5 };
    describe_changes(sheet, report);
    describe_impact(sheet, report);
    bool is_long = !page_draws(sheet) && detailed_operation_count(sheet, report) > FEW_DETAILS;
    if (is_long || (page_draws(sheet) && !sheet->column &&
                    json_array_size(json_object_get(report, "operations")) > 1)) {
        describe_findings(sheet, report);
    }
    describe_subject(sheet, report);
    describe_operations(sheet, report);
    describe_failing_operations(sheet, report);
    describe_remarks(sheet, report);
    describe_gaps(sheet, report);
    /* By now the start has left the screen. */
    if (is_long && sheet->style == &TERMINAL_STYLE) {
        describe_impact(sheet, report);
        describe_findings(sheet, report);
    }
}

void describe_report(page *sheet, const json_t *report) {
    if (report_is(report, "matrix")) {
        describe_matrix(sheet, report);
    } else if (report_is(report, "audit")) {
        describe_changes(sheet, report);
        describe_subject(sheet, report);
        describe_claims(sheet, report);
    } else if (report_is(report, "interop")) {
        describe_subject(sheet, report);
        describe_pairs(sheet, report);
        describe_operations(sheet, report);
    } else {
        describe_verify(sheet, report);
        return;
    }
    describe_remarks(sheet, report);
    describe_gaps(sheet, report);
}
