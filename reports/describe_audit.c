/* The claims of an audit, by document. */
#include "reports/describe.h"

void describe_claim(page *sheet, const json_t *claim) {
    page_entry(sheet, "claim", page_sentence_at(sheet, claim, "text"));
    page_entry(sheet, "stated", page_sentence_at(sheet, claim, "stated"));
    page_entry(sheet, "computed", page_sentence_at(sheet, claim, "computed"));
    page_entry(sheet, "why", page_sentence_at(sheet, claim, "explanation"));
}

static void describe_document(page *sheet, const json_t *report, const char *title,
                              const json_t *claims) {
    page_open(sheet, (heading){.title = *title ? title : "Claims"});
    for (size_t i = 0; i < json_array_size(claims) && page_has_room(sheet); i++) {
        const json_t *claim = json_array_get(claims, i);
        result verdict = claim_result(report, claim);
        page_open(sheet, (heading){.title = page_name_at(sheet, claim, "id"),
                                   .tone = verdict,
                                   .badge = page_join(sheet, claim_word(claim), ", ",
                                                      verdict == RESULT_ACCEPTED ? "accepted" : ""),
                                   .subtitle = page_name_at(sheet, claim, "clause")});
        describe_claim(sheet, claim);
        page_close(sheet);
    }
    page_close(sheet);
}

void describe_claims(page *sheet, const json_t *report) {
    const json_t *claims = json_object_get(report, "claims");
    json_t *documents = json_object();
    for (size_t i = 0; i < json_array_size(claims); i++) {
        json_t *claim = json_array_get(claims, i);
        json_array_append(report_list(documents, page_name_at(sheet, claim, "document")), claim);
    }
    const char *title = NULL;
    const json_t *own = NULL;
    json_object_foreach(documents, title, own) {
        if (page_has_room(sheet)) {
            describe_document(sheet, report, title, own);
        }
    }
    json_decref(documents);
    if (page_draws(sheet) && has_items(report, "curves") && page_has_room(sheet)) {
        page_open(sheet, (heading){.title = "Probability of an undetected error"});
        sheet->style->draw_curves(sheet, json_object_get(report, "curves"));
        page_close(sheet);
    }
}
