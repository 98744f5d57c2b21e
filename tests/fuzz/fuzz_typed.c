/* Typed-in values, inline and from a file, as every type of field. */
#include "formats/field_format.h"
#include "formats/typed.h"
#include "tests/fuzz/support.h"

static const field FIELDS[] = {
    {.name = "bits", .type = FIELD_BITS},       {.name = "blocks", .type = FIELD_BLOCKS},
    {.name = "word", .type = FIELD_WORD},       {.name = "integer", .type = FIELD_INTEGER},
    {.name = "boolean", .type = FIELD_BOOLEAN}, {.name = "soft", .type = FIELD_SOFT},
    {.name = "softs", .type = FIELD_SOFT_LIST}, {.name = "integers", .type = FIELD_INTEGERS}};
_Static_assert(COUNT_OF(FIELDS) == FIELD_TYPE_COUNT, "every type is tried");

static void read_back(const field *described, const value *item, arena *pool) {
    value_form form = {described->type, 0, WITHOUT_FILLERS};
    text written = {0};
    FIELD_FORMATS[form.type].write_typed(&written, &form, *item);
    error_info error;
    typed_context context = {.pool = pool, .error = &error};
    value again = {.list = {0}};
    REQUIRE(typed_value(text_string(&written), &context, form.type, &again) &&
            values_agree(described, item, &again));
    text_free(&written);
}

static void assign(size_t index, const char *typed, arena *pool) {
    record values = {0};
    error_info error = {""};
    const char *word = arena_printf(pool, "%s=%s", FIELDS[index].name, typed);
    if (!typed_assignment(word, (field_list){FIELDS, COUNT_OF(FIELDS)}, pool, &values, &error)) {
        REQUIRE(strstr(error.text, FIELDS[index].name) != NULL);
    } else if (field_is_number(&FIELDS[index])) {
        REQUIRE(values.values[index].number >= 0);
    } else if (element_count(FIELDS[index].type, &values.values[index])) {
        read_back(&FIELDS[index], &values.values[index], pool);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    arena pool = {0};
    /* The space keeps an "@" from naming a file. */
    text typed = {0};
    text_add(&typed, " ");
    text_add_bytes(&typed, bytes, size);
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++) {
        assign(i, typed.data, &pool);
    }
    assign(0, arena_printf(&pool, "@%s", scratch_file("value", bytes, size)), &pool);
    text_free(&typed);
    arena_free(&pool);
    return 0;
}
