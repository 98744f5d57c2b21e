/* Words of 32 bits for $readmemh, which a test bench reads from first to last. */
#include "formats/export.h"
#include "formats/field_format.h"

enum { WORDS_PER_LINE = 8 };

static const char LAYOUT[] =
    "//\n"
    "// Words of 32 bits: the number of cases, then the cases. A case is a mask of the outputs to\n"
    "// compare (bit 0 for the first), then each input, then each output; one that is not\n"
    "// compared is a single 0. An integer, boolean or word takes one word. A bit string is its\n"
    "// length, the number of its NULL filler ranges, the start and count of each, and then its\n"
    "// bits, left-aligned. A list is the number of its bit strings, and then those.\n";

static void write_word(text *out, export_table *table, size_t word, const char *after) {
    text_printf(out, "%08zx%s", word, after);
    table->word_count++;
}

static void write_string(text *out, export_table *table, const symbol_kind *symbol,
                         any_string string) {
    write_word(out, table, string.count, " ");
    write_word(out, table, string.filler_ranges, "\n");
    for (size_t i = 0; i < string.filler_ranges; i++) {
        write_word(out, table, string_fillers(string)[i].start, " ");
        write_word(out, table, string_fillers(string)[i].count, "\n");
    }
    bit_string bits = string_storage(symbol, string);
    for (size_t start = 0; start < bits.count; start += 32) {
        unsigned width = bits.count - start < 32 ? (unsigned)(bits.count - start) : 32;
        bool ends_line = start + width == bits.count || (start / 32 + 1) % WORDS_PER_LINE == 0;
        write_word(out, table, bits_get_word(bits.bytes, start, width) << (32 - width),
                   ends_line ? "\n" : " ");
    }
}

static void write_value(text *out, export_table *table, field_type type, const value *given) {
    if (type_is_list(type)) {
        write_word(out, table, given->list.count, "\n");
    }
    for (size_t i = 0; i < element_count(type, given); i++) {
        value element = element_at(type, given, i);
        if (FIELD_TYPES[type].symbol) {
            write_string(out, table, FIELD_TYPES[type].symbol, element.string);
        } else {
            write_word(out, table, (size_t)element.number, "\n");
        }
    }
}

static void write_record(text *out, export_table *table, field_list fields, const record *values) {
    for (size_t i = 0; i < fields.count; i++) {
        if (record_has(values, i)) {
            write_value(out, table, fields.items[i].type, &values->values[i]);
        } else {
            write_word(out, table, 0, "\n");
        }
    }
}

static void write_case(text *out, export_table *table, const test_case *item) {
    case_id id = case_id_of(item);
    text_printf(out, "\n// case %zu: ", table->case_count);
    text_add_printable(out, id.text, strlen(id.text));
    for (const char *const *flag = item->flags; *flag; flag++) {
        text_add(out, flag == item->flags ? "\n// flags: " : " ");
        text_add_printable(out, *flag, strlen(*flag));
    }
    text_add(out, "\n");
    write_word(out, table, item->out.present, "\n");
    write_record(out, table, table->op->inputs, &item->in);
    write_record(out, table, table->op->outputs, &item->out);
}

static void write_fields(text *out, const char *title, field_list fields) {
    text_printf(out, "// %s:", title);
    for (size_t i = 0; i < fields.count; i++) {
        text_printf(out, " %s (%s)%s", fields.items[i].name, field_type_name(fields.items[i].type),
                    i + 1 < fields.count ? "," : ".\n");
    }
}

static void write_notes(text *out, field_list fields) {
    for (size_t i = 0; i < fields.count; i++) {
        const char *note = FIELD_FORMATS[fields.items[i].type].exported.memh_note;
        text_add(out, strstr(text_string(out), note) ? "" : note);
    }
}

static void write_file(text *out, const export_table *table, const text *cases) {
    export_write_heading(out, "//", table);
    write_fields(out, "Inputs", table->op->inputs);
    write_fields(out, "Outputs", table->op->outputs);
    text_add(out, LAYOUT);
    write_notes(out, table->op->inputs);
    write_notes(out, table->op->outputs);
    text_printf(out, "%08zx\n", table->case_count);
    text_add_bytes(out, cases->data, cases->size);
}

static bool add_index(output_folder *folder, const export_table *tables, size_t count,
                      error_info *error) {
    text sizes = {0};
    text_add(&sizes, "// The sizes of the .memh files. Include this inside a module.\n");
    for (const export_table *table = tables; table < tables + count; table++) {
        text_add(&sizes, "\n");
        export_write_heading(&sizes, "//", table);
        text_printf(&sizes, "localparam phyproof_%s_cases = %zu;\n", table->symbol,
                    table->case_count);
        text_printf(&sizes, "localparam phyproof_%s_words = %zu;\n", table->symbol,
                    1 + table->word_count);
    }
    bool added = folder_add(folder, "phyproof_vectors.vh", &sizes, error);
    text_free(&sizes);
    return added;
}

const export_format EXPORT_MEMH = {
    .name = "memh", .write_case = write_case, .write_file = write_file, .add_index = add_index};
