#include "formats/export.h"

#include "base/random.h"
#include "formats/values.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

const export_format *export_format_find(const char *name) {
    static const export_format *const formats[] = {&EXPORT_C, &EXPORT_MEMH, &EXPORT_CSV,
                                                   &EXPORT_BBDEV};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        if (strcmp(formats[i]->name, name) == 0) {
            return formats[i];
        }
    }
    return NULL;
}

void export_write_heading(text *out, const char *line_start, const export_table *table) {
    const operation *op = table->op;
    text_printf(out, "%s %s: %s.\n", line_start, op->name, op->summary);
    text_printf(out, "%s Basis: %s. Clause: %s.\n", line_start, basis_name(op->basis), op->clause);
    text_printf(out, "%s %zu case%s, exported by phyproof " PHYPROOF_VERSION ".\n", line_start,
                table->case_count, plural((int64_t)table->case_count));
}

void export_write_number(text *out, const test_case *item, const field *described, int64_t number) {
    if (described->type == FIELD_BOOLEAN) {
        text_add(out, number ? "1" : "0");
    } else {
        number_write(out, item->op, described, number, &item->in);
    }
}

/* Inputs and words were checked when they were read, but a file may expect any integer. */
static bool check_numbers(const test_case *item, error_info *error) {
    for (size_t i = 0; i < item->op->outputs.count; i++) {
        const field *described = &item->op->outputs.items[i];
        const value *given = &item->out.values[i];
        bool has_numbers = record_has(&item->out, i) && !FIELD_TYPES[described->type].symbol;
        for (size_t k = 0; has_numbers && k < element_count(described->type, given); k++) {
            int64_t number = element_at(described->type, given, k).number;
            if ((uint64_t)number > UINT32_MAX) {
                return FAIL(error,
                            "case %s expects %s = %" PRId64
                            ", but an export holds 0 to 2^32 - 1; mend the case or leave it out",
                            case_id_of(item).text, described->name, number);
            }
        }
    }
    return true;
}

static bool finish_table(exporter *target, error_info *error) {
    if (!target->folder) {
        target->folder = folder_open(target->path, error);
    }
    const export_table *table = &target->tables[target->table_count - 1];
    const char *name = arena_printf(&target->pool, "%s.%s", table->op->name, target->format->name);
    text content = {0};
    target->format->write_file(&content, table, &target->cases);
    bool added = target->folder && folder_add(target->folder, name, &content, error);
    text_free(&content);
    text_free(&target->cases);
    return added;
}

static void start_table(exporter *target, const operation *op) {
    char *symbol = arena_printf(&target->pool, "%s", op->name);
    for (char *dot = strchr(symbol, '.'); dot; dot = strchr(dot, '.')) {
        *dot = '_';
    }
    target->tables = memory_grow(target->tables, target->table_count, &target->table_capacity,
                                 sizeof *target->tables);
    target->tables[target->table_count++] = (export_table){.op = op, .symbol = symbol};
}

/* From the id, with a number where that alone would not tell files apart on every file system. */
static const char *name_alone(exporter *target, const test_case *item, arena *pool) {
    char *stem = arena_printf(pool, "%.200s", case_id_of(item).text);
    for (char *letter = stem; *letter; letter++) {
        bool plain = isalnum((unsigned char)*letter) || (letter > stem && strchr(".-", *letter));
        *letter = (char)(plain ? tolower((unsigned char)*letter) : '_');
    }
    return hash_table_add(&target->names, hash_text(stem), 0)
               ? arena_printf(pool, "%s.%s", stem, target->format->extension)
               : arena_printf(pool, "%s+%zu.%s", stem, target->case_count,
                              target->format->extension);
}

static bool add_alone(exporter *target, const test_case *item, error_info *error) {
    arena pool = {0};
    text content = {0};
    const char *obstacle = target->format->write_alone(&content, item, &pool);
    bool ok = true;
    if (obstacle) {
        size_t i = 0;
        while (i + 1 < COUNT_OF(target->left_out) && target->left_out[i].count &&
               target->left_out[i].reason != obstacle) {
            i++;
        }
        target->left_out[i].reason = obstacle;
        target->left_out[i].count++;
    } else {
        if (target->table_count == 0 || target->tables[target->table_count - 1].op != item->op) {
            start_table(target, item->op);
        }
        target->folder = target->folder ? target->folder : folder_open(target->path, error);
        ok = target->folder &&
             folder_add(target->folder, name_alone(target, item, &pool), &content, error);
        target->case_count++;
    }
    text_free(&content);
    arena_free(&pool);
    return ok;
}

bool exporter_add(exporter *target, const test_case *item, error_info *error) {
    if (target->format->write_alone) {
        return add_alone(target, item, error);
    }
    if (!check_numbers(item, error)) {
        return false;
    }
    if (target->table_count == 0 || target->tables[target->table_count - 1].op != item->op) {
        if (target->table_count && !finish_table(target, error)) {
            return false;
        }
        start_table(target, item->op);
    }
    export_table *table = &target->tables[target->table_count - 1];
    target->format->write_case(&target->cases, table, item);
    table->case_count++;
    target->case_count++;
    return true;
}

bool exporter_commit(exporter *target, error_info *error) {
    if (target->case_count == 0) {
        const char *reason = target->left_out[0].reason;
        return FAIL(error, "there is no case to export%s%s; widen the selection",
                    reason ? ", as " : "", reason ? reason : "");
    }
    if ((!target->format->write_alone && !finish_table(target, error)) ||
        (target->format->add_index &&
         !target->format->add_index(target->folder, target->tables, target->table_count, error))) {
        return false;
    }
    output_folder *folder = target->folder;
    target->folder = NULL;
    return folder_commit(folder, error);
}

void exporter_free(exporter *target) {
    if (target->folder) {
        folder_abandon(target->folder);
    }
    free(target->tables);
    hash_table_free(&target->names);
    text_free(&target->cases);
    arena_free(&target->pool);
}
