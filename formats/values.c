#include "formats/values.h"

#include "formats/field_format.h"

bool record_from_json(const json_t *object, field_list fields, value_origin origin, arena *pool,
                      record *values, error_info *error) {
    values->present = 0;
    if (!json_is_object(object)) {
        return FAIL(error, "an object is needed here, with the fields %s",
                    field_names(fields).text);
    }
    const char *name;
    const json_t *item;
    json_object_foreach((json_t *)object, name, item) {
        int index = field_search(fields, name);
        if (index < 0) {
            return FAIL(error, "there is no field \"%.60s\"; the fields are %s", name,
                        field_names(fields).text);
        }
        value_reader reader = {fields.items[index].type, origin, pool, error};
        if (!FIELD_FORMATS[reader.type].read_json(item, &reader, &values->values[index])) {
            return FAIL_AT(error, "%s", name);
        }
        values->present |= 1U << index;
    }
    return true;
}

bool case_check_outputs(const test_case *item, error_info *error) {
    const operation *op = item->op;
    for (size_t i = 0; i < op->outputs.count; i++) {
        const field *described = &op->outputs.items[i];
        unsigned width = operation_word_bits(op, described, &item->in);
        if (width && record_has(&item->out, i) &&
            (uint64_t)item->out.values[i].number > low_ones(width)) {
            return FAIL(error, "\"out\": %s does not fit in its %u bits", described->name, width);
        }
    }
    return item->out.present ||
           FAIL(error, "\"out\" is empty, so nothing could be compared; give one of %s",
                field_names(op->outputs).text);
}

bool case_values_from_json(const json_t *object, arena *pool, test_case *item, error_info *error) {
    const operation *op = item->op;
    if (!record_from_json(json_object_get(object, "in"), op->inputs, VALUES_STORED, pool, &item->in,
                          error) ||
        !operation_check_ranges(op, &item->in, error)) {
        return FAIL_AT(error, "\"in\"");
    }
    if (!record_from_json(json_object_get(object, "out"), op->outputs, VALUES_STORED, pool,
                          &item->out, error)) {
        return FAIL_AT(error, "\"out\"");
    }
    return case_check_outputs(item, error);
}

void number_write(text *out, const operation *op, const field *described, int64_t number,
                  const record *in) {
    value_form form = {FIELD_TYPES[described->type].element, operation_word_bits(op, described, in),
                       WITHOUT_FILLERS};
    FIELD_FORMATS[form.type].write_typed(out, &form, (value){.number = number});
}

void record_write(text *out, const operation *op, field_list fields, const record *values,
                  const record *in, filler_style style) {
    const char *opening = "\"";
    text_add(out, "{");
    for (size_t i = 0; i < fields.count; i++) {
        if (!record_has(values, i)) {
            continue;
        }
        const field *described = &fields.items[i];
        text_add(out, opening);
        text_add(out, described->name);
        text_add(out, "\": ");
        opening = ", \"";
        value_form form = {described->type, operation_word_bits(op, described, in), style};
        FIELD_FORMATS[form.type].write_json(out, &form, values->values[i]);
    }
    text_add(out, "}");
}

json_t *record_to_json(const operation *op, field_list fields, const record *values,
                       const record *in) {
    text written = {0};
    record_write(&written, op, fields, values, in, WITH_FILLERS);
    json_t *object = json_loadb(written.data, written.size, 0, NULL);
    text_free(&written);
    return object;
}
