#include "formats/types/spellings.h"

#define SET_NUMBER "phyproof_set_number(call, \"$\", value);"
#define SOFT_NOTE                                                                                  \
    "// A soft string is laid out as a bit string, but its length and ranges count values, and\n"  \
    "// each value takes 8 bits, in two's complement.\n"

// clang-format off
const field_format FIELD_FORMATS[] = {
    [FIELD_INTEGER] = {
        integer_from_json, integer_write, number_from_typed, integer_write, NULL,
        {"NUMBER", ""},
        {"number", "int64_t $", SET_NUMBER, "int"}},
    [FIELD_BOOLEAN] = {
        boolean_from_json, boolean_write, number_from_typed, boolean_write, NULL,
        {"NUMBER", ""},
        {"boolean", "int64_t $", "phyproof_set_boolean(call, \"$\", value);", "bool"}},
    [FIELD_WORD] = {
        word_from_json, word_to_json, number_from_typed, word_write, NULL,
        {"NUMBER", ""},
        {"number", "int64_t $", SET_NUMBER, "int"}},
    [FIELD_BITS] = {
        string_from_json, string_to_json, bits_from_typed, bits_to_typed, &BIT_FORMAT,
        {"BITS", ""},
        {"bits", "uint8_t *$, uint64_t $_bits",
         "phyproof_set_bits(call, \"$\", LAYOUT, bits, 0, bit_count);",
         "Bits"}},
    [FIELD_BLOCKS] = {
        list_from_json, list_to_json, list_from_typed, list_to_typed, &BIT_FORMAT,
        {"LIST", ""},
        {"blocks", "uint8_t **$, uint64_t *$_bits, uint64_t $_count",
         "phyproof_append_block(call, \"$\", LAYOUT, bits, 0, bit_count);",
         "list[Bits]"}},
    [FIELD_SOFT] = {
        string_from_json, string_to_json, soft_from_typed, soft_to_typed, &SOFT_FORMAT,
        {"SOFT", SOFT_NOTE},
        {"soft", "int8_t *$, uint64_t $_count",
         "phyproof_set_soft(call, \"$\", values, count);",
         "Soft"}},
    [FIELD_SOFT_LIST] = {
        list_from_json, list_to_json, list_from_typed, list_to_typed, &SOFT_FORMAT,
        {"SOFT_LIST", SOFT_NOTE "// A list of soft strings is their number, and then those.\n"},
        {"soft_list", "int8_t **$, uint64_t *$_lengths, uint64_t $_count",
         "phyproof_append_soft(call, \"$\", values, count);",
         "list[Soft]"}},
    [FIELD_INTEGERS] = {
        list_from_json, list_to_json, integers_from_typed, list_to_typed, NULL,
        {"INTEGERS", "// A list of integers is their number, and then a word for each.\n"},
        {"integers", "int64_t *$, uint64_t $_count",
         "phyproof_append_integer(call, \"$\", value);",
         "tuple[int, ...]"}},
};
// clang-format on
_Static_assert(COUNT_OF(FIELD_FORMATS) == FIELD_TYPE_COUNT, "every type has its spellings");
