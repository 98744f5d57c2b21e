/* The claims of an audit, by document. */
#include "reports/describe.h"

void describe_claim(page *sheet, const json_t *claim) {
    page_entry(sheet, "claim", page_sentence_at(sheet, claim, "text"));
    page_entry(sheet, "stated", page_sentence_at(sheet, claim, "stated"));
    page_entry(sheet, "computed", page_sentence_at(sheet, claim, "computed"));
    page_entry(sheet, "why", page_sentence_at(sheet, claim, "explanation"));
}

static const char *claim_anchor(page *sheet, size_t document, size_t index) {
    return PAGE_PRINTF(sheet, "claim-%zu-%zu", document + 1, index + 1);
}

/* For each document's name, its "claims" and its "entry" in the report's operations. */
static json_t *group_by_document(page *sheet, const json_t *report) {
    const json_t *claims = json_object_get(report, "claims");
    json_t *documents = json_object();
    for (size_t i = 0; i < json_array_size(claims); i++) {
        json_t *claim = json_array_get(claims, i);
        const char *name = page_name_at(sheet, claim, "document");
        name = *name ? name : "Claims";
        if (!json_object_get(documents, name)) {
            json_object_set_new(documents, name, json_object());
        }
        json_array_append(report_list(json_object_get(documents, name), "claims"), claim);
    }
    const json_t *entries = json_object_get(report, "operations");
    for (size_t i = 0; i < json_array_size(entries); i++) {
        json_t *entry = json_array_get(entries, i);
        json_t *document = json_object_get(documents, page_name_at(sheet, entry, "name"));
        if (document) {
            json_object_set(document, "entry", entry);
        }
    }
    return documents;
}

static const char *document_basis(page *sheet, const json_t *document) {
    return page_name_at(sheet, json_object_get(document, "entry"), "basis");
}

static void describe_documents(page *sheet, const json_t *report, json_t *documents) {
    size_t number = 0;
    const char *name = NULL;
    const json_t *document = NULL;
    json_object_foreach(documents, name, document) {
        if (!page_has_room(sheet)) {
            break;
        }
        const json_t *claims = json_object_get(document, "claims");
        page_open(sheet, (heading){.title = name, .subtitle = document_basis(sheet, document)});
        for (size_t i = 0; i < json_array_size(claims) && page_has_room(sheet); i++) {
            const json_t *claim = json_array_get(claims, i);
            result verdict = claim_result(report, claim);
            page_open(sheet, (heading){.title = page_name_at(sheet, claim, "id"),
                                       .tone = verdict,
                                       .badge = claim_word(claim, verdict),
                                       .subtitle = page_name_at(sheet, claim, "clause"),
                                       .anchor = claim_anchor(sheet, number, i)});
            describe_claim(sheet, claim);
            page_close(sheet);
        }
        page_close(sheet);
        number++;
    }
}

static void add_disputed(page *sheet, const json_t *report, const json_t *claims, size_t number,
                         table *grid) {
    for (size_t i = 0; i < json_array_size(claims); i++) {
        const json_t *claim = json_array_get(claims, i);
        result verdict = claim_result(report, claim);
        if (verdict == RESULT_FAIL || verdict == RESULT_ACCEPTED) {
            const char *words = page_sentence_at(sheet, claim, "text");
            table_add(grid, (cell){.content = claim_word(claim, verdict), .tone = verdict});
            table_add(grid, (cell){.content = page_name_at(sheet, claim, "id"),
                                   .link = claim_anchor(sheet, number, i),
                                   .remark = *words ? words : NULL});
        }
    }
}

static void describe_overview(page *sheet, const json_t *report, json_t *documents) {
    static const char *const document_titles[] = {"Document", "Claims"};
    static const char *const claim_titles[] = {"Verdict", "Claim"};
    table all = table_with_titles(document_titles, COUNT_OF(document_titles));
    table disputed = table_with_titles(claim_titles, COUNT_OF(claim_titles));
    size_t number = 0;
    const char *name = NULL;
    const json_t *document = NULL;
    json_object_foreach(documents, name, document) {
        const json_t *claims = json_object_get(document, "claims");
        table_add(&all, (cell){.content = name});
        table_add(&all, (cell){.content = claims_phrase(sheet, claims)});
        add_disputed(sheet, report, claims, number++, &disputed);
    }
    page_open(sheet, (heading){.title = "Summary"});
    page_table(sheet, &all);
    page_table(sheet, &disputed);
    page_close(sheet);
}

void describe_claims(page *sheet, const json_t *report) {
    json_t *documents = group_by_document(sheet, report);
    /* A terminal shows the end of a long text, and a page its start. */
    bool summary_last = sheet->style == &TERMINAL_STYLE;
    if (!summary_last) {
        describe_overview(sheet, report, documents);
    }
    if (page_draws(sheet) && has_items(report, "curves") && page_has_room(sheet)) {
        page_open(sheet, (heading){.title = "Probability of an undetected error"});
        sheet->style->draw_curves(sheet, json_object_get(report, "curves"));
        page_close(sheet);
    }
    describe_documents(sheet, report, documents);
    if (summary_last) {
        describe_overview(sheet, report, documents);
    }
    json_decref(documents);
}
