/* A row for each case, as in RFC 4180, with no cell that a spreadsheet would alter or run. */
#include "formats/export.h"

#include <ctype.h>
#include <strings.h>

/* The columns of a string, or of a list of them. Numbers have only the first. */
typedef enum { PART_LENGTH, PART_HEX, PART_NULL, PART_COUNT } string_part;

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
static void write_part(text *out, field_type type, any_string string, string_part part) {
    if (part == PART_LENGTH) {
        text_printf(out, "%u", string.count);
    } else if (part == PART_HEX) {
        /* Without its 0x, 0012 would lose its zeros and 1e10 would become a number. */
        text_add(out, type_is_list(type) ? "\"\"0x" : "0x");
        text_add_hex(out, string_storage(FIELD_TYPES[type].symbol, string));
        text_add(out, type_is_list(type) ? "\"\"" : "");
    } else {
        text_add(out, "[");
        for (size_t i = 0; i < string.filler_ranges; i++) {
            text_printf(out, "%s[%u,%u]", i ? "," : "", string_fillers(string)[i].start,
                        string_fillers(string)[i].count);
        }
        text_add(out, "]");
    }
}

static void write_cell(text *out, const test_case *item, const field *described, const value *given,
                       string_part part) {
    field_type type = described->type;
    const char *quote = part == PART_LENGTH ? "" : "\"";
    text_add(out, type_is_list(type) ? "\"[" : quote);
    for (size_t i = 0; i < element_count(type, given); i++) {
        text_add(out, i ? "," : "");
        if (FIELD_TYPES[type].symbol) {
            write_part(out, type, element_at(type, given, i).string, part);
        } else {
            export_write_number(out, item, described, element_at(type, given, i).number);
        }
    }
    text_add(out, type_is_list(type) ? "]\"" : quote);
}

static string_part column_count(const field *described) {
    return FIELD_TYPES[described->type].symbol ? PART_COUNT : 1;
}

static void write_record(text *out, const test_case *item, field_list fields,
                         const record *values) {
    for (size_t i = 0; i < fields.count; i++) {
        for (string_part part = 0; part < column_count(&fields.items[i]); part++) {
            text_add(out, ",");
            if (record_has(values, i)) {
                write_cell(out, item, &fields.items[i], &values->values[i], part);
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
        const symbol_kind *symbol = FIELD_TYPES[described->type].symbol;
        const char *const parts[PART_COUNT] = {symbol ? symbol->key : "", "hex", "null"};
        for (string_part part = 0; part < column_count(described); part++) {
            text_printf(out, ",%s_%s%s%s", side, described->name, symbol ? "_" : "", parts[part]);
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

const export_format EXPORT_CSV = {
    .name = "csv", .write_case = write_case, .write_file = write_file};
