/* Worked examples: against an operation of the model, or against a defining equation. */
#include "audit/variants.h"
#include "formats/field_format.h"
#include "formats/typed.h"
#include "operations/probe.h"

enum { SHOWN_BITS = 256, SHOWN_BLOCKS = 4, SHOWN_VALUES = 16 };

static void show_bits(text *out, bit_string bits) {
    text_add_hex(out, bits_view(bits.bytes, bits.count < SHOWN_BITS ? bits.count : SHOWN_BITS));
    text_printf(out, "%s (%u bits)", bits.count > SHOWN_BITS ? "..." : "", bits.count);
}

static void show_string(text *out, field_type type, value shown) {
    if (type == FIELD_BITS) {
        show_bits(out, shown.bits);
        return;
    }
    uint32_t count = shown.soft.count;
    shown.soft.count = count < SHOWN_VALUES ? count : SHOWN_VALUES;
    FIELD_FORMATS[type].write_typed(out, &(value_form){type, 0, WITH_FILLERS}, shown);
    text_printf(out, "%s (%u values)", count > SHOWN_VALUES ? ",..." : "", count);
}

static void show_value(text *out, const model_call *call, const field *described,
                       const value *shown) {
    if (described->type == FIELD_WORD) {
        unsigned width = operation_word_bits(call->op, described, call->in);
        text_add(out, wide_word_text((uint64_t)shown->number, width).text);
    } else if (field_is_number(described)) {
        number_write(out, call->op, described, shown->number, call->in);
    } else if (!type_is_list(described->type)) {
        show_string(out, described->type, *shown);
    } else {
        const type_descriptor *type = &FIELD_TYPES[described->type];
        size_t count = shown->list.count;
        text_printf(out, "%zu %s%s", count, type->item_name, plural((int64_t)count));
        for (size_t i = 0; i < count && i < SHOWN_BLOCKS; i++) {
            value item = element_at(described->type, shown, i);
            text_add(out, i ? "; " : ": ");
            if (type->symbol) {
                show_string(out, type->element, item);
            } else {
                number_write(out, call->op, described, item.number, call->in);
            }
        }
        text_add(out, count > SHOWN_BLOCKS ? "; ..." : "");
    }
}

static void show_outputs(text *out, const model_call *call, const record *values, unsigned wanted) {
    for (size_t i = 0; i < call->op->outputs.count; i++) {
        const field *described = &call->op->outputs.items[i];
        if (wanted >> i & 1) {
            text_printf(out, "%s%s = ", out->size ? ", " : "", described->name);
            if (record_has(values, i)) {
                show_value(out, call, described, &values->values[i]);
            } else {
                text_add(out, "none");
            }
        }
    }
}

/* The next run of fillers, however its ranges are split. Empty at the end. */
static bit_range next_fillers(bit_string bits, size_t *index) {
    bit_range run = {0};
    for (; *index < bits.filler_ranges; ++*index) {
        bit_range range = bits_fillers(bits)[*index];
        if (range.count && run.count && range.start != run.start + run.count) {
            break;
        }
        run.start = run.count || !range.count ? run.start : range.start;
        run.count += range.count;
    }
    return run;
}

/* A claim need not mark its fillers; where it does, they must be the model's. */
static bool fillers_agree(bit_string stated, bit_string computed) {
    size_t stated_index = 0;
    size_t computed_index = 0;
    for (bool more = stated.filler_ranges > 0; more;) {
        bit_range marked = next_fillers(stated, &stated_index);
        bit_range real = next_fillers(computed, &computed_index);
        if (marked.start != real.start || marked.count != real.count) {
            return false;
        }
        more = marked.count > 0;
    }
    return true;
}

/* The three below give how the stated value differs, or NULL. */

static const char *element_difference(arena *pool, field_type type, value stated, value computed) {
    const symbol_kind *symbol = FIELD_TYPES[type].symbol;
    if (!symbol) {
        return stated.number == computed.number ? NULL : "differs";
    }
    if (stated.string.count != computed.string.count) {
        return arena_printf(pool, "has %u %ss, not %u", computed.string.count, symbol->unit,
                            stated.string.count);
    }
    /* A filler among bits is stated as 0; among soft values, stacks hold what they like. */
    value plain = computed;
    plain.string.filler_ranges = type == FIELD_BITS ? 0 : plain.string.filler_ranges;
    int64_t position = symbol->first_difference(plain, stated);
    if (position >= 0) {
        return arena_printf(pool, "first differs at %s %d", symbol->unit, (int)position);
    }
    return fillers_agree(stated.bits, computed.bits) ? NULL : "has other NULL fillers";
}

static const char *list_difference(arena *pool, field_type type, const value *stated,
                                   const value *computed) {
    if (stated->list.count != computed->list.count) {
        return arena_printf(pool, "holds %zu, not %zu", computed->list.count, stated->list.count);
    }
    for (size_t i = 0; i < stated->list.count; i++) {
        const char *difference =
            element_difference(pool, FIELD_TYPES[type].element, element_at(type, stated, i),
                               element_at(type, computed, i));
        if (difference) {
            return arena_printf(pool, "differ: %s %zu %s", FIELD_TYPES[type].item_name, i,
                                difference);
        }
    }
    return NULL;
}

static const char *output_difference(const model_call *call, size_t index, const value *stated) {
    const field *described = &call->op->outputs.items[index];
    const value *computed = &call->out->values[index];
    if (!record_has(call->out, index)) {
        return "is not given for this input";
    }
    return type_is_list(described->type)
               ? list_difference(call->work.pool, described->type, stated, computed)
               : element_difference(call->work.pool, described->type, *stated, *computed);
}

static crc_definition definition_of_rule(const parity_rule *rule) {
    crc_definition crc = crc_definition_of(rule->code);
    crc.preset ^= rule->preset;
    crc.final_xor ^= rule->mask;
    crc.reflect_out = rule->reversed;
    return crc;
}

/* The parity that the example holds to be right, where that is all that sets it apart. */
static bool stated_parity(const model_call *call, const record *stated, unsigned width,
                          uint32_t *parity) {
    const operation *op = call->op;
    const value *first = &stated->values[0];
    if (!record_has(stated, 0)) {
        return false;
    }
    if (op->kind == KIND_PARITY) {
        *parity = (uint32_t)first->number;
        return true;
    }
    if (op->kind == KIND_CHECK && op->outputs.items[0].type == FIELD_BOOLEAN && first->number &&
        op->inputs.items[0].type == FIELD_BITS) {
        *parity = parity_split(call->in->values[0].bits, width).parity;
        return true;
    }
    if (op->kind != KIND_ATTACHMENT || first->bits.count != call->out->values[0].bits.count) {
        return false;
    }
    split_codeword own = parity_split(call->out->values[0].bits, width);
    split_codeword word = parity_split(first->bits, width);
    *parity = word.parity;
    return word.parity != own.parity && bits_first_difference(own.data, word.data) < 0;
}

static bool explain_example(claim *item, const probe *model, const record *stated) {
    if (model->use_count != 1) {
        return true;
    }
    const parity_use *use = &model->uses[0];
    unsigned width = use->rule.code->width;
    uint32_t parity = 0;
    if (!stated_parity(&model->call, stated, width, &parity)) {
        return true;
    }
    text_printf(&item->explanation, " Its parity is %s; the example says %s.",
                wide_word_text(use->parity, width).text, wide_word_text(parity, width).text);
    crc_definition crc = definition_of_rule(&use->rule);
    return claim_spend(item, use->covered.count) &&
           explain_parity(item, &crc, use->covered, parity);
}

static void judge_example(claim *item, const model_call *call, const record *stated) {
    unsigned compared = stated->present & ~call->open_outputs;
    show_outputs(&item->computed, call, call->out, compared);
    text_add(&item->explanation, "By ");
    claim_cite(item, call);
    claim_decide(item, true);
    for (size_t i = 0; i < call->op->outputs.count; i++) {
        const char *difference =
            compared >> i & 1 ? output_difference(call, i, &stated->values[i]) : NULL;
        if (difference) {
            text_printf(&item->explanation, ", %s %s", call->op->outputs.items[i].name, difference);
            claim_decide(item, false);
        }
    }
    text_add(&item->explanation,
             item->verdict == CLAIM_HOLDS ? ", the outputs are as stated." : ".");
    if (item->verdict == CLAIM_HOLDS && compared != stated->present) {
        claim_leave_open(item, " But it states an output that the standard leaves open here.");
    }
}

/* A claim may give a value in any way that calc takes. Reading it is work too. */
static json_t *resolve_fields(claim *item, const json_t *object, field_list fields) {
    typed_context context = {
        .pool = item->pool, .error = item->error, .folder = item->bench->folder};
    json_t *resolved = typed_fields_resolve(object, fields, &context);
    if (resolved && !claim_spend(item, context.file_bytes)) {
        json_decref(resolved);
        return NULL;
    }
    return resolved;
}

static bool read_example(claim *item, test_case *example) {
    const operation *op = example->op;
    json_t *in = resolve_fields(item, json_object_get(item->json, "in"), op->inputs);
    json_t *out = in ? resolve_fields(item, json_object_get(item->json, "out"), op->outputs) : NULL;
    if (!out) {
        error_prefix(item->error, "\"%s\"", in ? "out" : "in");
        json_decref(in);
        return false;
    }
    json_t *both = json_pack("{so so}", "in", in, "out", out);
    bool ok = case_values_from_json(both, item->pool, example, item->error);
    json_decref(both);
    return ok;
}

bool check_example(claim *item) {
    test_case example = {0};
    if (!read_operation(item->json, &example.op, item->error) || !read_example(item, &example) ||
        !claim_spend_on_call(item, example.op, &example.in)) {
        return false;
    }
    probe model;
    bool answered = probe_run(&model, example.op, &example.in, item->pool);
    show_outputs(&item->stated, &model.call, &example.out, example.out.present);
    if (!answered) {
        return claim_leave_open(item, arena_printf(item->pool, "%s has no answer: %s.",
                                                   example.op->name, model.error.text));
    }
    if (model.call.work.remarks & REMARK_EITHER_WAY) {
        return claim_leave_open(item, "The transport block's CRC holds while a code block's "
                                      "fails, so a receiver may rightly answer either way.");
    }
    judge_example(item, &model.call, &example.out);
    return item->verdict != CLAIM_CONTRADICTED || explain_example(item, &model, &example.out);
}

static bool read_data(claim *item, bit_string *data) {
    static const field described = {.name = "data", .type = FIELD_BITS};
    json_t *wrapped = json_object();
    json_object_set(wrapped, "data",
                    claim_has(item, "data") ? json_object_get(item->json, "data") : json_null());
    record values;
    json_t *resolved = resolve_fields(item, wrapped, (field_list){&described, 1});
    bool ok = resolved && record_from_json(resolved, (field_list){&described, 1}, VALUES_STORED,
                                           item->pool, &values, item->error);
    json_decref(resolved);
    json_decref(wrapped);
    *data = ok ? values.values[0].bits : (bit_string){0};
    return ok;
}

bool check_equation(claim *item) {
    crc_definition crc;
    bit_string data;
    uint64_t stated = 0;
    const char *name = "The equation";
    if (!claim_read_crc(item, &crc) || !read_data(item, &data) || !claim_spend(item, data.count) ||
        (claim_has(item, "name") && !read_text(item->json, "name", &name, item->error))) {
        return false;
    }
    unsigned width = crc.generator.width;
    if (!wide_word_from_json(json_object_get(item->json, "stated"), width, &stated, item->error)) {
        return FAIL_AT(item->error, "\"stated\"");
    }
    if (crc.reflect_in && data.count % 8) {
        return FAIL(item->error, "\"reflect_in\" needs whole bytes, but \"data\" has %u bits",
                    data.count);
    }
    uint64_t computed = crc_definition_compute(&crc, data);
    text_add(&item->stated, wide_word_text(stated, width).text);
    text_add(&item->computed, wide_word_text(computed, width).text);
    claim_decide(item, computed == stated);
    text_printf(&item->explanation, "%s gives %s", name, item->computed.data);
    if (computed == stated) {
        text_add(&item->explanation, ", as the example says.");
        return true;
    }
    text_printf(&item->explanation, "; the example says %s.", item->stated.data);
    return explain_parity(item, &crc, data, stated);
}
