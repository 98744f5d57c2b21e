/* Typed-in values, inline and from a file, as every type of field. */
#include "formats/typed.h"
#include "tests/fuzz/support.h"
#include "verifier/run/judge.h"

static const field FIELDS[] = {{.name = "bits", .type = FIELD_BITS},
                               {.name = "blocks", .type = FIELD_BLOCKS},
                               {.name = "word", .type = FIELD_WORD},
                               {.name = "integer", .type = FIELD_INTEGER},
                               {.name = "boolean", .type = FIELD_BOOLEAN}};

static void read_back(bit_string bits, arena *pool) {
    text written = {0};
    typed_write_bits(&written, bits);
    bit_string again;
    error_info error;
    REQUIRE(typed_bits(written.data, pool, &again, &error) && bits_agree(bits, again));
    text_free(&written);
}

static void assign(size_t index, const char *typed, arena *pool) {
    record values = {0};
    error_info error = {""};
    const char *word = arena_printf(pool, "%s=%s", FIELDS[index].name, typed);
    if (!typed_assignment(word, (field_list){FIELDS, COUNT_OF(FIELDS)}, pool, &values, &error)) {
        REQUIRE(strstr(error.text, FIELDS[index].name) != NULL);
    } else if (FIELDS[index].type == FIELD_BITS) {
        read_back(values.values[index].bits, pool);
    } else if (field_is_number(&FIELDS[index])) {
        REQUIRE(values.values[index].number >= 0);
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
