/* A row for each case, as in RFC 4180, with no cell that a spreadsheet would alter or run. */
#include "formats/export.h"

#include <ctype.h>
#include <strings.h>

/* The columns of a bit string, or of a list of them. */
typedef enum { PART_BITS, PART_HEX, PART_NULL, PART_COUNT } string_part;
static const char *const PART_NAMES[PART_COUNT] = {"bits", "hex", "null"};

/* Whether a spreadsheet could take it for a formula, a number, a truth value or a date. */
static bool needs_text_mark(const char *cell) {
    static const char *const starts[] = {"true", "false", "jan", "feb", "mar", "apr", "may",
                                         "jun",  "jul",   "aug", "sep", "oct", "nov", "dec"};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        if (strncasecmp(cell, starts[i], strlen(starts[i])) == 0) {
            return true;
        }
    }
    return *cell && !isalpha((uint8_t)*cell);
}

static void write_text(text *out, const char *raw) {
    text cell = {0};
    text_add_printable(&cell, raw, strlen(raw));
    text_add(out, needs_text_mark(cell.data) ? "\"'" : "\"");
    for (const char *letter = cell.data; *letter; letter++) {
        text_add_bytes(out, *letter == '"' ? "\"\"" : letter, *letter == '"' ? 2 : 1);
    }
    text_add(out, "\"");
    text_free(&cell);
}

/* Inside a quoted cell. In a list, hex is a JSON string. */
static void write_part(text *out, bit_string bits, string_part part, bool in_list) {
    if (part == PART_BITS) {
        text_printf(out, "%u", bits.count);
    } else if (part == PART_HEX) {
        /* Without its 0x, 0012 would lose its zeros and 1e10 would become a number. */
        text_add(out, in_list ? "\"\"0x" : "0x");
        text_add_hex(out, bits);
        text_add(out, in_list ? "\"\"" : "");
    } else {
        text_add(out, "[");
        for (size_t i = 0; i < bits.filler_ranges; i++) {
            text_printf(out, "%s[%u,%u]", i ? "," : "", bits_fillers(bits)[i].start,
                        bits_fillers(bits)[i].count);
        }
        text_add(out, "]");
    }
}

static void write_strings(text *out, field_type type, const value *given, string_part part) {
    if (type == FIELD_BITS) {
        const char *quote = part == PART_BITS ? "" : "\"";
        text_add(out, quote);
        write_part(out, given->bits, part, false);
        text_add(out, quote);
        return;
    }
    text_add(out, "\"[");
    for (size_t i = 0; i < given->blocks.count; i++) {
        text_add(out, i ? "," : "");
        write_part(out, given->blocks.items[i], part, true);
    }
    text_add(out, "]\"");
}

static string_part column_count(const field *described) {
    return field_is_number(described) ? 1 : PART_COUNT;
}

static void write_record(text *out, const test_case *item, field_list fields,
                         const record *values) {
    for (size_t i = 0; i < fields.count; i++) {
        const field *described = &fields.items[i];
        for (string_part part = 0; part < column_count(described); part++) {
            text_add(out, ",");
            if (record_has(values, i) && field_is_number(described)) {
                export_write_number(out, item, described, values->values[i].number);
            } else if (record_has(values, i)) {
                write_strings(out, described->type, &values->values[i], part);
            }
        }
    }
}

static void write_case(text *out, export_table *table, const test_case *item) {
    text flags = {0};
    for (const char *const *flag = item->flags; *flag; flag++) {
        text_printf(&flags, "%s%s", flag == item->flags ? "" : " ", *flag);
    }
    write_text(out, case_id_of(item).text);
    text_add(out, ",");
    write_text(out, text_string(&flags));
    text_printf(out, ",%s,\"%s\"", basis_name(table->op->basis), table->op->clause);
    write_record(out, item, table->op->inputs, &item->in);
    write_record(out, item, table->op->outputs, &item->out);
    text_add(out, "\r\n");
    text_free(&flags);
}

static void write_titles(text *out, const char *side, field_list fields) {
    for (size_t i = 0; i < fields.count; i++) {
        const field *described = &fields.items[i];
        for (string_part part = 0; part < column_count(described); part++) {
            text_printf(out, ",%s_%s", side, described->name);
            if (!field_is_number(described)) {
                text_printf(out, "_%s", PART_NAMES[part]);
            }
        }
    }
}

static void write_file(text *out, const export_table *table, const text *cases) {
    text_add(out, "id,flags,basis,clause");
    write_titles(out, "in", table->op->inputs);
    write_titles(out, "out", table->op->outputs);
    text_add(out, "\r\n");
    text_add_bytes(out, cases->data, cases->size);
}

const export_format EXPORT_CSV = {"csv", write_case, write_file, NULL};
