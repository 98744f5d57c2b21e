#include "formats/types/spellings.h"

#define GET_NUMBER "    int64_t $ = phyproof_get_number(call, \"$\");\n    (void)$;\n"
#define SET_NUMBER "phyproof_set_number(call, \"$\", value);"
#define SOFT_NOTE                                                                                  \
    "// A soft string is laid out as a bit string, but its length and ranges count values, and\n"  \
    "// each value takes 8 bits, in two's complement.\n"

// clang-format off
const field_format FIELD_FORMATS[] = {
    [FIELD_INTEGER] = {
        integer_from_json, integer_write, number_from_typed, integer_write, NULL,
        {"NUMBER", ""},
        {GET_NUMBER, SET_NUMBER, "int"}},
    [FIELD_BOOLEAN] = {
        boolean_from_json, boolean_write, number_from_typed, boolean_write, NULL,
        {"NUMBER", ""},
        {GET_NUMBER, "phyproof_set_boolean(call, \"$\", value);", "bool"}},
    [FIELD_WORD] = {
        word_from_json, word_to_json, number_from_typed, word_write, NULL,
        {"NUMBER", ""},
        {GET_NUMBER, SET_NUMBER, "int"}},
    [FIELD_BITS] = {
        string_from_json, string_to_json, bits_from_typed, bits_to_typed, &BIT_FORMAT,
        {"BITS", ""},
        {"    uint64_t $_bits = 0;\n"
         "    uint8_t *$ = phyproof_get_bits(call, \"$\", LAYOUT, &$_bits);\n"
         "    (void)$;\n",
         "phyproof_set_bits(call, \"$\", LAYOUT, bits, 0, bit_count);",
         "Bits"}},
    [FIELD_BLOCKS] = {
        list_from_json, list_to_json, list_from_typed, list_to_typed, &BIT_FORMAT,
        {"LIST", ""},
        {"    uint64_t block_count = phyproof_get_block_count(call, \"$\");\n"
         "    for (uint64_t i = 0; i < block_count; i++) {\n"
         "        uint64_t block_bits = 0;\n"
         "        uint8_t *block = phyproof_get_block(call, \"$\", i, LAYOUT, &block_bits);\n"
         "        (void)block;\n"
         "    }\n",
         "phyproof_append_block(call, \"$\", LAYOUT, bits, 0, bit_count);",
         "list[Bits]"}},
    [FIELD_SOFT] = {
        string_from_json, string_to_json, soft_from_typed, soft_to_typed, &SOFT_FORMAT,
        {"SOFT", SOFT_NOTE},
        {"    uint64_t $_count = 0;\n"
         "    int8_t *$ = phyproof_get_soft(call, \"$\", &$_count);\n"
         "    (void)$;\n",
         "phyproof_set_soft(call, \"$\", values, count);",
         "Soft"}},
    [FIELD_SOFT_LIST] = {
        list_from_json, list_to_json, list_from_typed, list_to_typed, &SOFT_FORMAT,
        {"SOFT_LIST", SOFT_NOTE "// A list of soft strings is their number, and then those.\n"},
        {"    for (uint64_t i = 0; i < phyproof_get_list_count(call, \"$\"); i++) {\n"
         "        uint64_t count = 0;\n"
         "        int8_t *values = phyproof_get_soft_item(call, \"$\", i, &count);\n"
         "        (void)values;\n"
         "    }\n",
         "phyproof_append_soft(call, \"$\", values, count);",
         "list[Soft]"}},
    [FIELD_INTEGERS] = {
        list_from_json, list_to_json, integers_from_typed, list_to_typed, NULL,
        {"INTEGERS", "// A list of integers is their number, and then a word for each.\n"},
        {"    for (uint64_t i = 0; i < phyproof_get_list_count(call, \"$\"); i++) {\n"
         "        int64_t item = phyproof_get_integer_item(call, \"$\", i);\n"
         "        (void)item;\n"
         "    }\n",
         "phyproof_append_integer(call, \"$\", value);",
         "list[int]"}},
};
// clang-format on
_Static_assert(COUNT_OF(FIELD_FORMATS) == FIELD_TYPE_COUNT, "every type has its spellings");
