#include "cli/calc_text.h"

#include "formats/field_format.h"
#include "formats/typed.h"

enum { PICTURE_WIDTH = 48 };

static void add_symbols(text *out, const symbol_format *format, any_string string) {
    if (!string.count || string.count > format->most_spelled) {
        return;
    }
    for (size_t i = 0; i < string.count; i++) {
        if (i % format->per_line == 0) {
            text_printf(out, "%s%13s", i ? "\n" : "", "");
        } else if (i % format->per_group == 0) {
            text_add(out, " ");
        }
        format->write(out, string, i, string_is_filler(string, i));
    }
    text_add(out, "\n");
}

static void add_line(text *out, const char *name, const value_form *form, value item,
                     const char *remark) {
    const symbol_kind *symbol = FIELD_TYPES[form->type].symbol;
    text_printf(out, "  %-10s ", name);
    FIELD_FORMATS[form->type].write_typed(out, form, item);
    if (symbol) {
        text_printf(out, "  (%s %s%s)", grouped(item.string.count).text, symbol->unit,
                    plural(item.string.count));
    }
    text_printf(out, "%s\n", remark);
    if (symbol) {
        add_symbols(out, FIELD_FORMATS[form->type].symbol, item.string);
    } else if (form->word_bits) {
        uint8_t bytes[4] = {0};
        bits_put_word(bytes, 0, form->word_bits, (uint32_t)item.number);
        add_symbols(out, FIELD_FORMATS[FIELD_BITS].symbol, (any_string){bytes, form->word_bits, 0});
    }
}

static void add_fields(text *out, const model_call *call, field_list fields, const record *values) {
    for (size_t i = 0; i < fields.count; i++) {
        const field *described = &fields.items[i];
        const type_descriptor *type = &FIELD_TYPES[described->type];
        const value *item = &values->values[i];
        if (!record_has(values, i)) {
            continue;
        }
        value_form form = {described->type, operation_word_bits(call->op, described, call->in),
                           WITH_FILLERS};
        if (!type->item_name || !type->symbol) {
            bool open = values == call->out && call->open_outputs >> i & 1;
            add_line(out, described->name, &form, *item,
                     open ? "  (the standard leaves it open)" : "");
            continue;
        }
        text_printf(out, "  %-10s %zu\n", described->name, item->list.count);
        form.type = type->element;
        for (size_t index = 0; index < item->list.count; index++) {
            add_line(out, arena_printf(call->work.pool, "%s %zu", type->item_name, index), &form,
                     element_at(described->type, item, index), "");
        }
    }
}

static void draw_block(text *out, block_shape shape, int64_t longest) {
    const struct {
        int64_t bits;
        char mark;
        const char *name;
    } parts[] = {{shape.front_fill, '.', "filler"},
                 {shape.data, '=', "data"},
                 {shape.crc, '#', "CRC"},
                 {shape.back_fill, '.', "filler"}};
    text legend = {0};
    size_t start = out->size;
    text_add(out, "[");
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (parts[i].bits) {
            size_t width = 1 + (size_t)(parts[i].bits * (PICTURE_WIDTH - 4) / longest);
            memset(text_extend(out, width), parts[i].mark, width);
            text_printf(&legend, "%s%s %s", legend.size ? " + " : "", grouped(parts[i].bits).text,
                        parts[i].name);
        }
    }
    text_printf(out, "]%*s%s = %s\n", (int)(PICTURE_WIDTH + 1 - (out->size - start)), "",
                text_string(&legend), grouped(shape_bits(shape)).text);
    text_free(&legend);
}

static void draw_layout(text *out, const block_layout *layout, arena *pool) {
    int64_t longest = 1;
    for (int64_t block = 0; block < layout->count; block++) {
        int64_t bits = shape_bits(layout_shape(layout, block));
        longest = bits > longest ? bits : longest;
    }
    for (int64_t first = 0, end = 0; first < layout->count; first = end) {
        block_shape shape = layout_shape(layout, first);
        for (block_shape next = shape;
             end < layout->count && memcmp(&next, &shape, sizeof next) == 0;) {
            next = layout_shape(layout, ++end);
        }
        text_printf(out, "%s  %-12s ", first ? "" : "layout\n",
                    end - first == 1
                        ? arena_printf(pool, "block %d", (int)first)
                        : arena_printf(pool, "blocks %d-%d", (int)first, (int)end - 1));
        draw_block(out, shape, longest);
    }
    if (layout->transport_crc) {
        text_printf(out, "  The last %u data bits are %s, over the whole payload.\n",
                    layout->transport_crc->width, layout->transport_crc->title);
    }
}

record step_settings(const traced_step *step) {
    record settings = step->in;
    for (size_t i = 0; i < step->op->inputs.count; i++) {
        if (!field_is_number(&step->op->inputs.items[i])) {
            settings.present &= ~(1U << i);
        }
    }
    return settings;
}

static void add_steps(text *out, const model_call *whole, const traced_step *step) {
    for (int number = 1; step; step = step->next, number++) {
        record settings = step_settings(step);
        record given = step->out;
        model_call call = model_call_for(step->op, &step->in, &given, whole->work.pool, NULL);
        text_printf(out, "step %d: %s", number, step->op->name);
        typed_write_inputs(out, step->op, &settings);
        const traced_step *outer = step->depth ? step->next : NULL;
        while (outer && outer->depth >= step->depth) {
            outer = outer->next;
        }
        text_printf(out, "%s%s\n", outer ? ", within " : "", outer ? outer->op->name : "");
        add_fields(out, &call, step->op->outputs, &given);
    }
}

typedef struct {
    text *out;
    unsigned count;
} failed_checks;

static bool note_failed_check(workspace *work, const parity_rule *rule, bit_string covered,
                              uint32_t received) {
    enum { MOST_SHOWN = 8 };
    failed_checks *failed = work->context;
    bool holds = parity_accepts(work, rule, covered, received);
    if (!holds && failed->count++ < MOST_SHOWN) {
        int digits = (int)(rule->code->width + 3) / 4;
        text_add(failed->out, rule->code->title);
        if (rule->layer == LAYER_CODE_BLOCK) {
            text_printf(failed->out, " of block %u", rule->block);
        }
        if (rule->mask) {
            text_printf(failed->out, " under mask 0x%0*x", digits, rule->mask);
        }
        text_printf(failed->out, ": the word has 0x%0*x, where 0x%0*x was due.\n", digits, received,
                    digits, parity_compute(work, rule, covered));
    }
    return holds;
}

/* For a word that a check refuses. */
static void add_due_parities(text *out, const model_call *refused) {
    static const parity_step noting = {parity_compute, note_failed_check};
    failed_checks failed = {out, 0};
    record again;
    error_info unused;
    model_call call = model_call_for(refused->op, refused->in, &again, refused->work.pool, &unused);
    call.work.stand_ins = &(stand_in){&PARITY, &noting, NULL};
    call.work.context = &failed;
    model_run(&call);
}

void calc_describe(text *out, const model_call *call, const traced_step *steps) {
    const operation *op = call->op;
    text_printf(out, "%s (%s, %s)\nin\n", op->name, basis_name(op->basis), op->clause);
    add_fields(out, call, op->inputs, call->in);
    add_steps(out, call, steps);
    text_add(out, "out\n");
    add_fields(out, call, op->outputs, call->out);
    if (op->kind == KIND_CHECK && operation_has_verdict(op) && !call->out->values[0].number) {
        add_due_parities(out, call);
    }
    if (call->work.layout) {
        draw_layout(out, call->work.layout, call->work.pool);
    }
    static const char *const remarks[] = {
        "The payload is all zeros: some receivers drop such a word on purpose.\n",
        "Unconfirmed: this rests on a rule from memory, with no source at hand.\n",
        "The transport block's CRC holds but a code block's fails: receivers may differ.\n"};
    for (size_t i = 0; i < COUNT_OF(remarks); i++) {
        text_add(out, call->work.remarks >> i & 1 ? remarks[i] : "");
    }
}
