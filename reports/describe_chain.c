/* The steps of an operation, with the first that goes wrong. */
#include "reports/describe.h"

static bool holds_within(const json_t *step, const json_t *wrong, int depth) {
    const json_t *steps = json_object_get(step, "steps");
    bool found = false;
    for (size_t i = 0; i < json_array_size(steps) && i < MAX_CHAIN_STEPS && !found; i++) {
        const json_t *own = json_array_get(steps, i);
        found = json_equal(json_object_get(own, "name"), wrong) ||
                (depth < MAX_CHAIN_DEPTH && holds_within(own, wrong, depth + 1));
    }
    return found;
}

bool step_holds(const json_t *step, const json_t *wrong) {
    return holds_within(step, wrong, 0);
}

static void add_steps(page *sheet, const json_t *steps, const json_t *wrong, text *out) {
    for (size_t i = 0; i < json_array_size(steps) && i < MAX_CHAIN_STEPS; i++) {
        const json_t *step = json_array_get(steps, i);
        bool is_wrong = json_equal(json_object_get(step, "name"), wrong);
        text_printf(out, "%s%s%s%s", i ? " > " : "", is_wrong ? "[" : "",
                    page_name_at(sheet, step, "name"), is_wrong ? "]" : "");
        if (out->size < MAX_SENTENCE_BYTES && step_holds(step, wrong)) {
            text_add(out, " (");
            add_steps(sheet, json_object_get(step, "steps"), wrong, out);
            text_add(out, ")");
        }
    }
}

/* Its inputs, and then the rest, are each shown as a failure of their own. */
static void describe_step(page *sheet, const json_t *chain) {
    json_t *failure = json_object_get(chain, "failure");
    if (!json_is_object(failure)) {
        return;
    }
    json_t *before = json_pack("{sO* sO*}", "in", json_object_get(failure, "in"), "abridged",
                               json_object_get(failure, "abridged"));
    json_t *after = json_copy(failure);
    json_object_del(after, "in");
    page_entry(sheet, "before it",
               page_join(sheet, "its inputs", ", in ", page_name_at(sheet, chain, "case")));
    describe_values(sheet, before, false);
    page_entry(sheet, "after it",
               json_object_get(failure, "got")
                   ? "the right result, and the one that the diagnosed cause gives"
                   : page_join(sheet, "the right result", "; ",
                               page_sentence_at(sheet, failure, "reason")));
    describe_values(sheet, after, false);
    json_decref(before);
    json_decref(after);
}

void describe_chain(page *sheet, const json_t *chain) {
    if (!has_items(chain, "steps") || !page_has_room(sheet)) {
        return;
    }
    if (page_draws(sheet)) {
        sheet->style->draw_chain(sheet, chain);
        describe_step(sheet, chain);
        return;
    }
    text line = {0};
    add_steps(sheet, json_object_get(chain, "steps"), json_object_get(chain, "step"), &line);
    /* As a command does, it stays on one line. */
    sheet->style->command(sheet, "chain", text_string(&line));
    text_free(&line);
}
