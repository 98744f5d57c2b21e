#include "cli/calc_rate.h"

#include "formats/typed.h"
#include "generator/families/schedule.h"
#include "model/nr/graph_choice.h"
#include "model/nr/mcs.h"

#include <ctype.h>
#include <inttypes.h>
#include <strings.h>

#define TABLES "1 or qam64, 2 or qam256, 3 or qam64LowSE"

static const char **slot_of(held_rate *held, const char *word) {
    return strncmp(word, "R=", 2) == 0            ? &held->rate
           : strncmp(word, "mcs=", 4) == 0        ? &held->mcs
           : strncmp(word, "mcs_table=", 10) == 0 ? &held->table
                                                  : NULL;
}

static bool has_input(const operation *op, field_role role) {
    return field_with_role(op->inputs, role) >= 0;
}

bool rate_word_fits(const operation *op, const char *word) {
    return slot_of(&(held_rate){0}, word) &&
           (has_input(op, ROLE_RATE_NUM) || has_input(op, ROLE_BASE_GRAPH) ||
            has_input(op, ROLE_MCS_MODULATION));
}

bool rate_take_word(held_rate *held, const char *word, error_info *error) {
    const char **slot = slot_of(held, word);
    int name_length = (int)strcspn(word, "=");
    if (*slot) {
        return FAIL(error, "%.*s is given twice; give it once", name_length, word);
    }
    *slot = word + name_length + 1;
    return true;
}

/* A decimal of up to 9 digits, as an exact fraction. NULL for anything else. */
static const char *read_decimal(const char *next, code_rate *number) {
    *number = (code_rate){0, 1};
    int digits = 0;
    for (bool behind_point = false; digits <= 9; next++) {
        if (*next == '.' && !behind_point) {
            behind_point = true;
        } else if (isdigit((unsigned char)*next)) {
            *number =
                (code_rate){10 * number->num + *next - '0', number->den * (behind_point ? 10 : 1)};
            digits++;
        } else {
            break;
        }
    }
    for (int64_t factor = 2; factor <= 5; factor += 3) {
        while (number->num % factor == 0 && number->den % factor == 0) {
            *number = (code_rate){number->num / factor, number->den / factor};
        }
    }
    return digits >= 1 && digits <= 9 ? next : NULL;
}

static bool read_rate(const char *typed, code_rate *R, error_info *error) {
    code_rate top;
    code_rate bottom = {1, 1};
    const char *rest = read_decimal(typed, &top);
    rest = rest && *rest == '/' ? read_decimal(rest + 1, &bottom) : rest;
    if (!rest || *rest) {
        return FAIL(error,
                    "R: '%.60s' is no rate; write it like 308/1024, 682.5/1024 or 0.3, with up to "
                    "9 digits to a number",
                    typed);
    }
    *R = (code_rate){top.num * bottom.den, top.den * bottom.num};
    if (R->num < 1 || R->num >= R->den) {
        return FAIL(error, "R is %.60s, but must lie between 0 and 1%s", typed,
                    R->num >= 1 && !strchr(typed, '/')
                        ? "; the MCS tables' figures are over 1024, as in R=308/1024"
                        : "");
    }
    return R->den <= INT32_MAX || FAIL(error, "R is %.60s, which has too many digits", typed);
}

static bool read_line(const held_rate *held, nr_mcs *line, int *table_number, error_info *error) {
    if (!held->mcs || !held->table) {
        return FAIL(error,
                    "mcs and mcs_table go together; the tables of TS 38.214 5.1.3.1 are " TABLES);
    }
    static const char *const names[NR_MCS_TABLE_COUNT][2] = {
        {"1", "qam64"}, {"2", "qam256"}, {"3", "qam64LowSE"}};
    const nr_mcs_table *table = NULL;
    for (int i = 0; i < NR_MCS_TABLE_COUNT; i++) {
        if (strcmp(held->table, names[i][0]) == 0 || strcasecmp(held->table, names[i][1]) == 0) {
            table = &NR_MCS_TABLES[i];
            *table_number = i + 1;
        }
    }
    if (!table) {
        return FAIL(error,
                    "mcs_table is '%.60s', but must be " TABLES "; for another table give R and Qm",
                    held->table);
    }
    int64_t index = 0;
    if (!typed_number(held->mcs, FIELD_INTEGER, &index, error)) {
        return FAIL_AT(error, "mcs");
    }
    if (index < 0 || index >= table->count) {
        return FAIL(error, "mcs is %" PRId64 ", but table %d has rates from 0 to %d%s", index,
                    *table_number, table->count - 1,
                    index >= 0 && index <= 31 ? "; this one is for a retransmission, so give its "
                                                "Qm and the first transmission's R"
                                              : "");
    }
    *line = table->lines[index];
    return true;
}

typedef struct {
    held_rate *held;
    const operation *op;
    record *in;
    arena *pool;
    error_info *error;
} derivation;

/* An operation without such an input is left as it is. */
static bool derive(const derivation *self, field_role role, int64_t number, const char *from) {
    int index = field_with_role(self->op->inputs, role);
    if (index < 0) {
        return true;
    }
    const char *name = self->op->inputs.items[index].name;
    if (record_has(self->in, (size_t)index)) {
        return FAIL(self->error, "%s is given, but also follows from %s; give one of them", name,
                    from);
    }
    record_set(self->in, (size_t)index, (value){.number = number});
    size_t place = self->held->derived_count++;
    self->held->derived[place].field = name;
    self->held->derived[place].from = from;
    self->held->derived[place].number = number;
    return true;
}

static bool derive_graph(const derivation *self, code_rate R, const char *from) {
    const operation *op = self->op;
    size_t index = operation_payload_size_field(op);
    const field *size = &op->inputs.items[index];
    if (!record_has(self->in, index)) {
        return FAIL(self->error, "%s is missing; the graph follows from it and the rate",
                    size->name);
    }
    int64_t given = value_size(size, &self->in->values[index]);
    int64_t A = op->graph_choice == GRAPH_BY_PAYLOAD ? given : nr_payload_bits(given);
    if (A < 1) {
        return FAIL(self->error,
                    "no transport block has %" PRId64 " bits%s, so no graph follows from the rate",
                    given, op->graph_choice == GRAPH_BY_PAYLOAD ? "" : " with its CRC");
    }
    int64_t bg = 0;
    return nr_graph_select(&(workspace){.error = self->error}, A, R, &bg) &&
           derive(self, ROLE_BASE_GRAPH, bg,
                  arena_printf(self->pool, "A = %" PRId64 " and %s", A, from));
}

bool rate_derive(held_rate *held, const operation *op, arena *pool, record *in, error_info *error) {
    const derivation self = {held, op, in, pool, error};
    bool has_line = held->mcs || held->table;
    if (held->rate && has_line) {
        return FAIL(error, "R is given, but also follows from mcs; give one of them");
    }
    if (!held->rate && !has_line) {
        return true;
    }
    code_rate R = {0};
    const char *from = NULL;
    bool chooses_graph = op->graph_choice != GRAPH_GIVEN;
    if (has_line) {
        nr_mcs line = {0};
        int table = 0;
        if (!read_line(held, &line, &table, error)) {
            return false;
        }
        R = (code_rate){line.rate_num, NR_MCS_RATE_DEN};
        from = arena_printf(pool, "MCS %s of table %d (R = %d%s/1024)", held->mcs, table,
                            line.rate_num / 2, line.rate_num % 2 ? ".5" : "");
        if (!derive(&self, ROLE_MCS_MODULATION, line.Qm, from)) {
            return false;
        }
        /* A retransmission keeps its graph at any MCS. */
        chooses_graph =
            chooses_graph && !record_has(in, (size_t)field_with_role(op->inputs, ROLE_BASE_GRAPH));
    } else if (read_rate(held->rate, &R, error)) {
        from = arena_printf(pool, "R = %s", held->rate);
    } else {
        return false;
    }
    if (!derive(&self, ROLE_RATE_NUM, R.num, from) || !derive(&self, ROLE_RATE_DEN, R.den, from) ||
        (chooses_graph && !derive_graph(&self, R, from))) {
        return false;
    }
    return held->derived_count ||
           FAIL(error, "no input of %s follows from %s%s", op->name, from,
                has_input(op, ROLE_BASE_GRAPH) && op->graph_choice == GRAPH_GIVEN
                    ? ": the graph also turns on the size of the transport block, so take it from "
                      "nr.graph.select"
                    : "");
}

void rate_describe(text *out, const held_rate *held) {
    for (size_t i = 0; i < held->derived_count; i++) {
        text_printf(out, "%s  %-10s %" PRId64 ", from %s\n", i ? "" : "derived\n",
                    held->derived[i].field, held->derived[i].number, held->derived[i].from);
    }
}

void rate_add_to_json(json_t *document, const held_rate *held) {
    if (!document || !held->derived_count) {
        return;
    }
    json_t *derived = json_object();
    for (size_t i = 0; i < held->derived_count; i++) {
        json_object_set_new(derived, held->derived[i].field, json_string(held->derived[i].from));
    }
    json_object_set_new(document, "derived", derived);
}
