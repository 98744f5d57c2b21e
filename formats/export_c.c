/* Constant tables in C99, which need no library and no start-up code. */
#include "formats/export.h"
#include "formats/field_format.h"

#define HEADER_NAME "phyproof_vectors.h"

enum {
    BYTES_PER_LINE = 16,
    LONGEST_LITERAL = 4095, /* that a C99 compiler must take */
    LITERAL_PIECE = 512,    /* keeps a line within that limit too */
};

static const char HEADER_START[] =
    "/* Test vectors, exported by phyproof " PHYPROOF_VERSION ". All of it is constant data. */\n"
    "#ifndef PHYPROOF_VECTORS_H\n"
    "#define PHYPROOF_VECTORS_H\n\n"
    "#include <stddef.h>\n"
    "#include <stdint.h>\n\n"
    "#ifdef __cplusplus\n"
    "extern \"C\" {\n"
    "#endif\n\n"
    "typedef struct {\n"
    "    uint32_t start, count;\n"
    "} phyproof_vector_range;\n\n"
    "/* The first bit is the top bit of bytes[0]. Spare bits and fillers are 0. A soft string\n"
    " * has a byte for each of its bit_count bits: see phyproof_vector_soft. */\n"
    "typedef struct {\n"
    "    uint32_t bit_count;\n"
    "    const uint8_t *bytes; /* never NULL */\n"
    "    uint32_t filler_count;\n"
    "    const phyproof_vector_range *fillers; /* NULL fillers: do not compare these bits */\n"
    "} phyproof_vector_bits;\n\n"
    "typedef enum {\n"
    "    PHYPROOF_VECTOR_ABSENT, /* an output that this case does not compare */\n"
    "    PHYPROOF_VECTOR_NUMBER, /* an integer, a boolean or a word */\n"
    "    PHYPROOF_VECTOR_BITS,   /* strings[0] */\n"
    "    PHYPROOF_VECTOR_LIST,   /* strings[0] to strings[number - 1] */\n"
    "    PHYPROOF_VECTOR_SOFT,      /* as BITS */\n"
    "    PHYPROOF_VECTOR_SOFT_LIST, /* as LIST */\n"
    "    PHYPROOF_VECTOR_INTEGERS   /* `number` of them: see phyproof_vector_integer */\n"
    "} phyproof_vector_kind;\n\n"
    "typedef struct {\n"
    "    phyproof_vector_kind kind;\n"
    "    uint32_t number; /* the value, or how many strings there are */\n"
    "    const phyproof_vector_bits *strings;\n"
    "} phyproof_vector_value;\n\n"
    "/* From -128 to 127. Positive means 0, and zero means that nothing is known. */\n"
    "static inline int phyproof_vector_soft(const phyproof_vector_bits *soft, uint32_t index) {\n"
    "    return (soft->bytes[index] ^ 128) - 128;\n"
    "}\n\n"
    "static inline uint32_t phyproof_vector_integer(const phyproof_vector_value *list,\n"
    "                                               uint32_t index) {\n"
    "    const uint8_t *at = list->strings->bytes + 4 * index;\n"
    "    return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];\n"
    "}\n\n"
    "typedef struct {\n"
    "    const char *id;\n"
    "    const char *const *flags; /* ends with NULL */\n"
    "    const phyproof_vector_value *in, *out; /* indexed by the constants below */\n"
    "} phyproof_vector_case;\n\n"
    "typedef struct {\n"
    "    const char *operation;\n"
    "    const char *basis; /* \"standard\", \"proposal\" or \"unconfirmed\" */\n"
    "    const char *clause;\n"
    "    const char *const *inputs, *const *outputs; /* the fields' names, and then NULL */\n"
    "    uint32_t case_count;\n"
    "    const phyproof_vector_case *cases;\n"
    "} phyproof_vector_table;\n\n"
    "/* Every table below, and then NULL. Defined in phyproof_vectors.c. */\n"
    "extern const phyproof_vector_table *const phyproof_vector_tables[];\n";

static const char HEADER_END[] = "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n";

static void write_string(text *out, const char *string) {
    if (strlen(string) > LONGEST_LITERAL) {
        text_add(out, "(const char[]){");
        for (size_t i = 0; string[i]; i++) {
            text_printf(out, "%s'\\%03o',", i % BYTES_PER_LINE ? "" : "\n", (uint8_t)string[i]);
        }
        text_add(out, "0}");
        return;
    }
    text_add(out, "\"");
    for (size_t i = 0; string[i]; i++) {
        uint8_t byte = (uint8_t)string[i];
        text_add(out, i && i % LITERAL_PIECE == 0 ? "\"\n     \"" : "");
        /* A question mark could start a trigraph. */
        bool plain = byte >= ' ' && byte <= '~' && !strchr("\"\\?", byte);
        text_printf(out, plain ? "%c" : "\\%03o", byte);
    }
    text_add(out, "\"");
}

static void write_bytes(text *out, bit_string bits) {
    text hex = {0};
    text_add_hex(&hex, bits);
    size_t size = bytes_for(bits.count);
    /* An array may not be empty. */
    text_add(out, size ? "(const uint8_t[]){" : "(const uint8_t[]){0");
    for (size_t i = 0; i < size; i++) {
        text_add(out, i ? "," : "");
        text_add(out, size > 4 && i % BYTES_PER_LINE == 0 ? "\n        0x" : "0x");
        text_add_bytes(out, hex.data + 2 * i, 2);
    }
    text_add(out, "}");
    text_free(&hex);
}

static void write_symbols(text *out, const symbol_kind *symbol, any_string string) {
    text_printf(out, "\n       {%u, ", string.count);
    write_bytes(out, string_storage(symbol, string));
    text_printf(out, ", %u, %s", string.filler_ranges,
                string.filler_ranges ? "(const phyproof_vector_range[]){" : "NULL");
    for (size_t i = 0; i < string.filler_ranges; i++) {
        text_printf(out, "\n        {%u, %u}%s", string_fillers(string)[i].start,
                    string_fillers(string)[i].count, i + 1 < string.filler_ranges ? "," : "}");
    }
    text_add(out, "},");
}

static void write_strings(text *out, field_type type, const value *given) {
    size_t count = element_count(type, given);
    text_printf(out, "%zu, %s", count, count ? "(const phyproof_vector_bits[]){" : "NULL");
    for (size_t i = 0; i < count; i++) {
        write_symbols(out, FIELD_TYPES[type].symbol, element_at(type, given, i).string);
    }
    text_add(out, count ? "}" : "");
}

/* As the words of one bit string, so that no other value needs a member for them. */
static void write_numbers(text *out, field_type type, const value *given) {
    size_t count = given->list.count;
    arena pool = {0};
    uint8_t *bytes = bits_alloc(&pool, 32 * count);
    for (size_t i = 0; i < count; i++) {
        bits_put_word(bytes, 32 * i, 32, (uint32_t)element_at(type, given, i).number);
    }
    text_printf(out, "%zu, (const phyproof_vector_bits[]){", count);
    write_symbols(out, FIELD_TYPES[FIELD_BITS].symbol,
                  (any_string){bytes, (uint32_t)(32 * count), 0});
    text_add(out, "}");
    arena_free(&pool);
}

static void write_record(text *out, const test_case *item, field_list fields,
                         const record *values) {
    text_add(out, ",\n     (const phyproof_vector_value[]){");
    for (size_t i = 0; i < fields.count; i++) {
        const field *described = &fields.items[i];
        const value *given = &values->values[i];
        text_printf(out, "\n      /* %s */ {PHYPROOF_VECTOR_%s, ", described->name,
                    record_has(values, i) ? FIELD_FORMATS[described->type].exported.c_kind
                                          : "ABSENT");
        if (!record_has(values, i)) {
            text_add(out, "0, NULL");
        } else if (FIELD_TYPES[described->type].symbol) {
            write_strings(out, described->type, given);
        } else if (type_is_list(described->type)) {
            write_numbers(out, described->type, given);
        } else {
            export_write_number(out, item, described, given->number);
            text_add(out, ", NULL");
        }
        text_add(out, "},");
    }
    text_add(out, "}");
}

static void write_case(text *out, export_table *table, const test_case *item) {
    text_add(out, "    {");
    write_string(out, case_id_of(item).text);
    text_add(out, ",\n     (const char *const[]){");
    for (const char *const *flag = item->flags; *flag; flag++) {
        write_string(out, *flag);
        text_add(out, ",\n      ");
    }
    text_add(out, "NULL}");
    write_record(out, item, table->op->inputs, &item->in);
    write_record(out, item, table->op->outputs, &item->out);
    text_add(out, "},\n");
}

static void write_names(text *out, field_list fields) {
    text_add(out, ",\n    (const char *const[]){");
    for (size_t i = 0; i < fields.count; i++) {
        text_printf(out, "\"%s\", ", fields.items[i].name);
    }
    text_add(out, "NULL}");
}

static void write_file(text *out, const export_table *table, const text *cases) {
    const operation *op = table->op;
    export_write_heading(out, "//", table);
    text_add(out, "#include \"" HEADER_NAME "\"\n\n"
                  "static const phyproof_vector_case cases[] = {\n");
    text_add_bytes(out, cases->data, cases->size);
    text_printf(out, "};\n\nconst phyproof_vector_table phyproof_%s = {\n    \"%s\", \"%s\", ",
                table->symbol, op->name, basis_name(op->basis));
    write_string(out, op->clause);
    write_names(out, op->inputs);
    write_names(out, op->outputs);
    text_printf(out, ",\n    %zu, cases};\n", table->case_count);
}

/* Names keep their case, which tells fields apart in the standards. */
static void write_indexes(text *out, const export_table *table, const char *side,
                          field_list fields) {
    for (size_t i = 0; i < fields.count; i++) {
        text_printf(out, "%s\n    phyproof_%s_%s_%s", i ? "," : "enum {", table->symbol, side,
                    fields.items[i].name);
    }
    text_add(out, "\n};\n");
}

static bool add_index(output_folder *folder, const export_table *tables, size_t count,
                      error_info *error) {
    text header = {0};
    text list = {0};
    text_add(&header, HEADER_START);
    text_add(&list, "#include \"" HEADER_NAME "\"\n\n"
                    "const phyproof_vector_table *const phyproof_vector_tables[] = {\n");
    for (const export_table *table = tables; table < tables + count; table++) {
        text_add(&header, "\n");
        export_write_heading(&header, "//", table);
        text_printf(&header, "extern const phyproof_vector_table phyproof_%s;\n", table->symbol);
        write_indexes(&header, table, "in", table->op->inputs);
        write_indexes(&header, table, "out", table->op->outputs);
        text_printf(&list, "    &phyproof_%s,\n", table->symbol);
    }
    text_add(&header, HEADER_END);
    text_add(&list, "    NULL};\n");
    bool added = folder_add(folder, HEADER_NAME, &header, error) &&
                 folder_add(folder, "phyproof_vectors.c", &list, error);
    text_free(&header);
    text_free(&list);
    return added;
}

const export_format EXPORT_C = {
    .name = "c", .write_case = write_case, .write_file = write_file, .add_index = add_index};
