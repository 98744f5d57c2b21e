/* Files of values as tools print and save them. The first byte picks the type and the readings. */
#include "formats/typed.h"
#include "tests/fuzz/support.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static const char *const readings[] = {
        "",      "little:",  "big:first9:", "rows:",    "columns:", "hex:",
        "bits:", "decimal:", "llr:",        "raw:lsb:", "float32:"};
    if (!size) {
        return 0;
    }
    arena pool = {0};
    error_info error = {""};
    const char *path = scratch_file("value", bytes + 1, size - 1);
    const char *typed = arena_printf(&pool, "%s@%s%s", readings[bytes[0] % 16 % COUNT_OF(readings)],
                                     path, bytes[0] & 0x80 ? ":x" : "");
    field_type type = (field_type)(((bytes[0] >> 4 & 7) + FIELD_BITS) % FIELD_TYPE_COUNT);
    value read = {.list = {0}};
    if (typed_value(typed, &(typed_context){.pool = &pool, .error = &error}, type, &read)) {
        value copy = value_clone(&pool, type, &read);
        REQUIRE(values_agree(&(field){.type = type}, &read, &copy));
    } else {
        REQUIRE(*error.text != '\0');
    }
    arena_free(&pool);
    return 0;
}
