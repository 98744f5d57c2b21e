#include "formats/typed.h"

#include "formats/field_format.h"
#include "formats/input_file.h"

#define SPACES " \t\r\n"

static bool read_value(const char *typed, const value_reader *reader, bool first, value *item) {
    const field_format *format = &FIELD_FORMATS[reader->type];
    if (first) {
        *item = (value){.list = {0}};
    }
    if (!first || !FIELD_TYPES[reader->type].symbol || !strstr(typed, "\"hex\"")) {
        return format->read_typed(typed, reader, item);
    }
    json_t *parsed = json_parse(typed, strlen(typed), reader->error);
    bool ok = parsed && format->read_json(parsed, reader, item);
    json_decref(parsed);
    return ok;
}

static bool read_file(const char *path, text *content, error_info *error) {
    if (!input_file_read(path, content, error)) {
        return false;
    }
    if (content->size > MAX_TYPED_BYTES) {
        return FAIL(error,
                    "the file is larger than the limit of %d MiB for one value; write the "
                    "value as hex",
                    MAX_TYPED_BYTES >> 20);
    }
    if (strlen(text_string(content)) != content->size) {
        return FAIL(error, "%s holds raw bytes, not text; write it as hex first, with xxd -p",
                    path);
    }
    return strspn(text_string(content), SPACES) < content->size ||
           FAIL(error, "the file is empty; write [] in it if you mean no bits at all");
}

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
    text content = {0};
    bool ok = *typed != '@' || read_file(typed + 1, &content, error);
    value_reader reader = {fields.items[index].type, VALUES_STORED, pool, error};
    ok = ok && read_value(*typed == '@' ? text_string(&content) : typed, &reader,
                          !record_has(values, (size_t)index), &values->values[index]);
    text_free(&content);
    values->present |= (unsigned)ok << index;
    return ok || FAIL_AT(error, "%s", *typed == '@' ? word : name);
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
