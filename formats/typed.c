#include "formats/typed.h"

#include "formats/field_format.h"

bool typed_assignment(const char *word, field_list fields, arena *pool, record *values,
                      error_info *error) {
    const char *typed = strchr(word, '=');
    if (!typed) {
        return FAIL(error, "'%.60s' is not FIELD=VALUE; quote a value that holds spaces", word);
    }
    const char *name = arena_printf(pool, "%.*s", (int)(typed++ - word), word);
    int index = field_search(fields, name);
    if (index < 0) {
        return FAIL(error, "there is no field '%.60s'; the fields are %s", name,
                    field_names(fields).text);
    }
    if (record_has(values, (size_t)index) && !type_is_list(fields.items[index].type)) {
        return FAIL(error, "%s is given twice; give it once", name);
    }
    if (!record_has(values, (size_t)index)) {
        values->values[index] = (value){.list = {0}};
    }
    typed_context context = {.pool = pool, .error = error};
    bool ok = typed_value(typed, &context, fields.items[index].type, &values->values[index]);
    values->present |= (unsigned)ok << index;
    return ok || FAIL_AT(error, "%s", context.from_file ? word : name);
}

/* A string is a value as calc takes it, and so is a bare list of numbers for a string. */
static bool read_json_piece(const json_t *item, typed_context *context, field_type type,
                            value *result) {
    if (json_is_string(item)) {
        return (json_plain_string(item) || FAIL(context->error, "it holds a NUL")) &&
               typed_value(json_string_value(item), context, type, result);
    }
    size_t flags = JSON_COMPACT | JSON_ENCODE_ANY;
    size_t size = json_dumpb(item, NULL, 0, flags);
    char *list = arena_zeroed(context->pool, size + 1);
    json_dumpb(item, list, size, flags);
    return typed_value(
        arena_printf(context->pool, "%sarray(%s)", type_is_list(type) ? "rows:" : "", list),
        context, type, result);
}

static bool is_typed(const json_t *item, field_type type) {
    const json_t *first = json_array_get(item, 0);
    const char *string = json_plain_string(item);
    if (FIELD_TYPES[type].symbol) {
        return json_is_string(item) || (first && !json_is_object(first));
    }
    /* Digits in quotes are refused for a number, as they always were. */
    return string && strncasecmp(string, "0x", 2) != 0 && strpbrk(string, " @[(:\"'") &&
           type != FIELD_BOOLEAN;
}

json_t *typed_fields_resolve(const json_t *object, field_list fields, typed_context *context) {
    json_t *resolved = object ? json_copy((json_t *)object) : json_null();
    for (size_t i = 0; i < fields.count; i++) {
        const field *described = &fields.items[i];
        const json_t *item = json_object_get(object, described->name);
        if (!is_typed(item, described->type)) {
            continue;
        }
        bool apart = type_is_list(described->type) && json_is_string(json_array_get(item, 0));
        value read = {.list = {0}};
        for (size_t piece = 0; piece < (apart ? json_array_size(item) : 1); piece++) {
            if (!read_json_piece(apart ? json_array_get(item, piece) : item, context,
                                 described->type, &read)) {
                error_prefix(context->error, "%s", described->name);
                json_decref(resolved);
                return NULL;
            }
        }
        text written = {0};
        FIELD_FORMATS[described->type].write_json(
            &written, &(value_form){described->type, 1, WITH_FILLERS}, read);
        json_object_set_new(resolved, described->name,
                            json_loadb(written.data, written.size, JSON_DECODE_ANY, NULL));
        text_free(&written);
    }
    return resolved;
}

void typed_write_inputs(text *out, const operation *op, const record *in) {
    for (size_t i = 0; i < op->inputs.count; i++) {
        const field *described = &op->inputs.items[i];
        if (!record_has(in, i)) {
            continue;
        }
        /* The strings of a list take a word each, as a shell would take their bar for a pipe. */
        field_type type = described->type;
        bool apart = FIELD_TYPES[type].symbol != NULL;
        value_form form = {apart ? FIELD_TYPES[type].element : type,
                           operation_word_bits(op, described, in), WITHOUT_FILLERS};
        for (size_t word = 0; word < (apart ? element_count(type, &in->values[i]) : 1); word++) {
            text_printf(out, " %s=", described->name);
            FIELD_FORMATS[form.type].write_typed(
                out, &form, apart ? element_at(type, &in->values[i], word) : in->values[i]);
        }
    }
}
