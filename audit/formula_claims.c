/* Claims written as expressions: a sum that a document works out, and a formula for a size. */
#include "audit/claim.h"
#include "audit/expression.h"

#include <math.h>

enum { WORK_PER_CHARACTER = 4 };

static bool evaluate(claim *item, const char *source, const variables *known, double *result) {
    return claim_spend(item, WORK_PER_CHARACTER * (int64_t)(strlen(source) + known->count)) &&
           expression_evaluate(source, known, result, item->error) &&
           (!isnan(*result) ||
            FAIL(item->error, "\"%s\" has no value: it divides by 0, say, or reaches 2^53",
                 source));
}

/* A string that parses with the names so far, or a whole number. */
static bool read_expression(claim *item, const json_t *object, const char *key,
                            const variables *known, const char **source) {
    int64_t whole = 0;
    double unused = 0;
    if (json_get_whole(json_object_get(object, key), &whole)) {
        *source = arena_printf(item->pool, "%lld", (long long)whole);
        return true;
    }
    return read_text(object, key, source, item->error) &&
           (expression_evaluate(*source, known, &unused, item->error) ||
            FAIL_AT(item->error, "\"%s\"", key));
}

bool check_arithmetic(claim *item) {
    const variables none = {0};
    const char *source = NULL;
    figure stated;
    double computed = 0;
    if (!read_expression(item, item->json, "expression", &none, &source) ||
        !claim_read_figure(item, &stated) || !evaluate(item, source, &none, &computed)) {
        return false;
    }
    claim_compare(item, &stated, computed, computed);
    text_printf(&item->explanation, "%s is %s.", source, item->computed.data);
    return true;
}

typedef struct {
    variables known; /* first those of "for", then those of "let" */
    size_t range_count;
    number_range ranges[MAX_VARIABLES];
    const char *definitions[MAX_VARIABLES];
    const char *where;
    const char *stated;
    /* What it is compared with: an expression, or an output of an operation. */
    const char *equals;
    const operation *op;
    const char *inputs[MAX_FIELDS];
    size_t output;
} formula;

/* Editors reorder keys, so a name of "let" waits for those that it uses. If none is ready, the
 * first that waits is given, and its error is told. */
static const char *next_name(json_t *waiting, const variables *known) {
    const char *name;
    const json_t *member;
    json_object_foreach(waiting, name, member) {
        double unused = 0;
        error_info ignored;
        if (!json_is_string(member) ||
            expression_evaluate(json_string_value(member), known, &unused, &ignored)) {
            return name;
        }
    }
    return json_object_iter_key(json_object_iter(waiting));
}

static bool read_names(claim *item, const char *key, formula *rule) {
    const json_t *object = json_object_get(item->json, key);
    if (object && !json_is_object(object)) {
        return FAIL(item->error, "\"%s\" must be an object, with a member for each name", key);
    }
    bool ranged = strcmp(key, "for") == 0;
    json_t *waiting = json_copy((json_t *)object);
    bool ok = true;
    while (ok && json_object_size(waiting)) {
        variables before = rule->known;
        const char *name = arena_printf(item->pool, "%s", next_name(waiting, &before));
        json_object_del(waiting, name);
        ok = variables_declare(&rule->known, name, item->error) &&
             (ranged
                  ? read_range(object, name, INT32_MIN, INT32_MAX,
                               &rule->ranges[rule->range_count++], item->error)
                  : read_expression(item, object, name, &before, &rule->definitions[before.count]));
    }
    json_decref(waiting);
    return ok || FAIL_AT(item->error, "\"%s\"", key);
}

static bool read_call(claim *item, formula *rule) {
    const char *output_name = NULL;
    if (!read_operation(item->json, &rule->op, item->error) ||
        !read_text(item->json, "output", &output_name, item->error)) {
        return false;
    }
    int found = field_search(rule->op->outputs, output_name);
    if (found < 0) {
        return FAIL(item->error, "\"output\" must be one of %s",
                    field_names(rule->op->outputs).text);
    }
    rule->output = (size_t)found;
    field_list inputs = rule->op->inputs;
    if (inputs.items[0].type == FIELD_BLOCKS) {
        return FAIL(item->error, "a formula cannot make the blocks that %s takes; use its .attach",
                    rule->op->name);
    }
    const json_t *in = json_object_get(item->json, "in");
    bool ok = keys_check(in, field_names(inputs).text, "", item->error);
    for (size_t i = 0; ok && i < inputs.count; i++) {
        ok = read_expression(item, in, inputs.items[i].name, &rule->known, &rule->inputs[i]);
    }
    return ok || FAIL_AT(item->error, "\"in\"");
}

static bool read_formula(claim *item, formula *rule) {
    const json_t *json = item->json;
    if (!read_names(item, "for", rule) || !read_names(item, "let", rule) ||
        !read_expression(item, json, "stated", &rule->known, &rule->stated) ||
        (claim_has(item, "where") &&
         !read_expression(item, json, "where", &rule->known, &rule->where))) {
        return false;
    }
    bool calls = claim_has(item, "operation") || claim_has(item, "in") || claim_has(item, "output");
    if (calls == claim_has(item, "equals")) {
        return FAIL(item->error, "a formula needs either \"equals\", or \"operation\" with \"in\" "
                                 "and \"output\"");
    }
    return calls ? read_call(item, rule)
                 : read_expression(item, json, "equals", &rule->known, &rule->equals);
}

/* "K_FB = 2, N_FB = 48" */
static const char *point_text(claim *item, const formula *rule) {
    const char *shown = rule->known.count ? "" : "the only point";
    for (size_t i = 0; i < rule->known.count; i++) {
        shown = arena_printf(item->pool, "%s%s%s = %s", shown, i ? ", " : "", rule->known.names[i],
                             real_text(rule->known.values[i], 15).text);
    }
    return shown;
}

static bool next_point(formula *rule) {
    for (size_t i = rule->range_count; i--;) {
        rule->known.values[i] += (double)rule->ranges[i].step;
        if (rule->known.values[i] <= (double)rule->ranges[i].last) {
            return true;
        }
        rule->known.values[i] = (double)rule->ranges[i].first;
    }
    return false;
}

typedef struct {
    int64_t agreed, differed, refused;
    const char *first_difference, *first_refusal;
    arena scratch;
    model_call cited;
} formula_tally;

/* A bit string is that many zeros. Sets `*in_domain`, and the refusal where it is false. */
static bool make_inputs(claim *item, const formula *rule, arena *pool, record *in, bool *in_domain,
                        error_info *refusal) {
    const operation *op = rule->op;
    for (size_t i = 0; i < op->inputs.count; i++) {
        double number = 0;
        if (!evaluate(item, rule->inputs[i], &rule->known, &number)) {
            return false;
        }
        if (number != floor(number) || number < 0 || number > UINT32_MAX) {
            *in_domain = FAIL(refusal, "%s cannot be %s", op->inputs.items[i].name,
                              real_text(number, 15).text);
            return true;
        }
        record_set(in, i,
                   field_is_number(&op->inputs.items[i])
                       ? (value){.number = (int64_t)number}
                       : (value){.bits = bits_view(NULL, (size_t)number)});
    }
    *in_domain = operation_check_ranges(op, in, refusal);
    if (*in_domain && !claim_spend_on_call(item, op, in)) {
        return false;
    }
    if (*in_domain && !field_is_number(&op->inputs.items[0])) {
        in->values[0].bits.bytes = bits_alloc(pool, in->values[0].bits.count);
    }
    return true;
}

/* NaN where the operation has no answer. */
static bool ask_model(claim *item, const formula *rule, formula_tally *tally, double *answer) {
    record in = {0};
    record out;
    error_info refusal;
    bool in_domain = false;
    arena_reset(&tally->scratch);
    if (!make_inputs(item, rule, &tally->scratch, &in, &in_domain, &refusal)) {
        return false;
    }
    model_call call = model_call_for(rule->op, &in, &out, &tally->scratch, &refusal);
    if (in_domain && model_run(&call) &&
        ((out.present & ~call.open_outputs) >> rule->output & 1 ||
         FAIL(&refusal, "that output is left open"))) {
        tally->cited.work.remarks |= call.work.remarks;
        *answer =
            (double)value_size(&rule->op->outputs.items[rule->output], &out.values[rule->output]);
        return true;
    }
    *answer = NAN;
    if (!tally->refused++) {
        tally->first_refusal =
            arena_printf(item->pool, "%s: %s", point_text(item, rule), refusal.text);
    }
    /* Wording a refusal costs more than an answer does. */
    return claim_spend(item, 200);
}

static bool numbers_agree(double left, double right) {
    bool whole = left == floor(left) && right == floor(right);
    return fabs(left - right) <= (whole ? 0 : 1e-14 * fabs(right));
}

static bool try_point(claim *item, formula *rule, formula_tally *tally) {
    variables *known = &rule->known;
    for (size_t i = rule->range_count; i < known->count; i++) {
        if (!evaluate(item, rule->definitions[i], known, &known->values[i])) {
            return false;
        }
    }
    double wanted = 1;
    if (rule->where && !evaluate(item, rule->where, known, &wanted)) {
        return false;
    }
    if (wanted == 0) {
        return true;
    }
    double stated = 0;
    double computed = 0;
    if (!evaluate(item, rule->stated, known, &stated) ||
        !(rule->op ? ask_model(item, rule, tally, &computed)
                   : evaluate(item, rule->equals, known, &computed))) {
        return false;
    }
    if (numbers_agree(stated, computed)) {
        tally->agreed++;
    } else if (!isnan(computed) && !tally->differed++) {
        tally->first_difference =
            arena_printf(item->pool, "At %s it gives %s, but %s is right.", point_text(item, rule),
                         real_text(stated, 15).text, real_text(computed, 15).text);
    }
    return true;
}

static void judge_formula(claim *item, const formula *rule, const formula_tally *tally) {
    int64_t points = tally->agreed + tally->differed;
    text_add(&item->stated, rule->stated);
    claim_decide(item, !tally->differed);
    text_printf(&item->explanation, "The formula %s ",
                tally->differed ? "differs from" : "agrees with");
    if (rule->op) {
        const field *described = &rule->op->outputs.items[rule->output];
        text_printf(&item->computed, "%s%s of %s", field_is_number(described) ? "" : "the bits in ",
                    described->name, rule->op->name);
        claim_cite(item, &tally->cited);
    } else {
        text_add(&item->computed, rule->equals);
        text_add(&item->explanation, rule->equals);
    }
    text_printf(&item->explanation, " at %s of %s point%s.",
                grouped(tally->differed ? tally->differed : points).text,
                grouped(points + tally->refused).text, plural(points + tally->refused));
    if (tally->differed) {
        text_printf(&item->explanation, " %s", tally->first_difference);
    } else if (tally->refused) {
        /* A wrong formula for an input may be the very cause, so this is no pass. */
        claim_leave_open(item, arena_printf(item->pool,
                                            " The others have no answer, first %s. Leave them out "
                                            "with \"where\" if the document does.",
                                            tally->first_refusal));
    }
}

bool check_formula(claim *item) {
    formula rule = {0};
    if (!read_formula(item, &rule)) {
        return false;
    }
    double points = 1;
    for (size_t i = 0; i < rule.range_count; i++) {
        rule.known.values[i] = (double)rule.ranges[i].first;
        points *= (double)range_count(rule.ranges[i]);
    }
    /* Each point costs something, so that vast ranges are refused at once. */
    if (!claim_spend(item, (int64_t)fmin(16 * points, 0x1p62))) {
        return false;
    }
    formula_tally tally = {.cited.op = rule.op};
    bool ok = true;
    do {
        ok = try_point(item, &rule, &tally);
    } while (ok && next_point(&rule));
    arena_free(&tally.scratch);
    if (!ok) {
        return FAIL_AT(item->error, "at %s", point_text(item, &rule));
    }
    if (tally.agreed + tally.differed + tally.refused == 0) {
        return FAIL(item->error, "\"where\" leaves no point to compare; widen it");
    }
    judge_formula(item, &rule, &tally);
    return true;
}
