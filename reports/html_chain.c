/* A chain as boxes in a row, which wraps. The box that holds the wrong step shows its own steps. */
#include "reports/html.h"

typedef struct {
    page *sheet;
    const json_t *wrong;
    bool passed_it;
} chain_figure;

static void add_steps(chain_figure *self, const json_t *steps, int depth) {
    text *out = self->sheet->out;
    if (!json_array_size(steps) || depth > MAX_CHAIN_DEPTH) {
        return;
    }
    text_add(out, "<ol>");
    for (size_t i = 0;
         i < json_array_size(steps) && i < MAX_CHAIN_STEPS && page_has_room(self->sheet); i++) {
        const json_t *step = json_array_get(steps, i);
        bool is_wrong = json_equal(json_object_get(step, "name"), self->wrong);
        text_printf(out, "<li><div class=\"step%s\"><span>",
                    is_wrong          ? " fail"
                    : self->passed_it ? " later"
                                      : "");
        text_add_markup(out, page_name_at(self->sheet, step, "name"));
        text_add(out, is_wrong ? "</span><b>goes wrong</b>" : "</span>");
        if (step_holds(step, self->wrong)) {
            add_steps(self, json_object_get(step, "steps"), depth + 1);
        }
        self->passed_it |= is_wrong;
        text_add(out, "</div></li>");
    }
    text_add(out, "</ol>");
}

void html_draw_chain(page *sheet, const json_t *chain) {
    chain_figure self = {sheet, json_object_get(chain, "step"), false};
    text_add(sheet->out, "<dl><dt>chain</dt><dd class=\"chain\">");
    add_steps(&self, json_object_get(chain, "steps"), 0);
    text_add(sheet->out, "</dd></dl>\n");
}
