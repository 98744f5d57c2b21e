/* Every kind of claim with every member damaged in turn: an answer or a message, never a crash. */
#include "tests/unit/harness.h"

#include "audit/audit.h"

#define BITS "{'bits': 16, 'hex': '1234'}"

static const char *const CLAIMS[] = {
    "{'operation': 'lte.dci.attach', 'in': {'data': " BITS ", 'rnti': 1, 'antenna': 0},"
    " 'out': {'codeword': {'bits': 32, 'hex': '12340000'}}, 'clause': '1', 'text': 'a'}",
    "{'kind': 'equation', 'name': 'a', 'data': " BITS ", 'stated': 1, 'crc': {'width': 16,"
    " 'poly': '0x1021', 'init': 1, 'xorout': 1, 'reflect_in': true, 'reflect_out': true}}",
    "{'kind': 'probability', 'crc': '8', 'channel': 'random', 'blocks': 2,"
    " 'frame_error_rate': 0.5, 'stated': '1e-3', 'relation': 'below'}",
    "{'kind': 'probability', 'crc': '8', 'channel': 'binary_symmetric', 'payload_bits': 9,"
    " 'frame_error_rate': 0.5, 'stated': '1e-3'}",
    "{'kind': 'distance', 'crc': 'D^5+D^2+1', 'payload_bits': 9, 'stated': 3}",
    "{'kind': 'distance', 'words': [1, 2], 'stated': 2}",
    "{'kind': 'overhead', 'structure': 'b', 'payload_bits': [9, 99, 2], 'block_bits': 40,"
    " 'crc_bits': 8, 'stated': '1%'}",
    "{'kind': 'formula', 'for': {'A': [1, 9]}, 'let': {'B': 'A + 1'}, 'where': 'B > 2',"
    " 'stated': 'B + 24', 'operation': 'structure.a.attach', 'in': {'data': 'B', 'C': 2},"
    " 'output': 'blocks'}",
    "{'kind': 'arithmetic', 'expression': '1 + 1', 'stated': 2}",
    "{'kind': 'early_stop', 'structure': 'c', 'payload_bits': 99, 'blocks': 3, 'stated': true}",
    "{'kind': 'detection', 'codeword_bits': 9, 'stated': '2^-8',"
    " 'receivers': [{'operation': 'umts.crc.check', 'in': {'L': 8}}]}",
    "{'kind': 'identity', 'L': 8, 'id_bits': [1, 4], 'pad_after': true, 'stated': 1}"};

static const char DAMAGE[] =
    "[null, true, 0, 1, -1, 2, 64, 65, 0.5, 1e300, 67108864, 2147483647, 9223372036854775807,"
    " -9223372036854775808, '', '0x', 'D^64', 'D^3', 'D+1', '1/0', '%s%n', 'a\\u0000b', [], {},"
    " [[]], [0, 0, 0], [1, 67108864], {'a': {}}, 'lte.tb.check', 'crc.24a.check']";

static json_t *parse(const char *quoted) {
    char *source = arena_printf(&test_pool, "%s", quoted);
    for (char *at = source; (at = strchr(at, '\''));) {
        *at = '"';
    }
    error_info error;
    return json_parse(source, strlen(source), &error);
}

static bool is_audited(const json_t *document) {
    audit_run run = audit_begin((const char *const[]){NULL});
    run.work_limit = 1 << 20;
    error_info error = {""};
    bool ok = audit_document(&run, document, "origin", &error);
    if (ok) {
        EXPECT_EQUAL(json_array_size(json_object_get(run.report, "claims")), 1);
        const json_t *report = audit_finish(&run, &error);
        EXPECT(!report || report_check(report, &error));
    } else {
        EXPECT_CONTAINS(error.text, "origin: ");
    }
    audit_free(&run);
    return ok;
}

static void replace(json_t *parent, void *member, size_t index, json_t *item) {
    if (member) {
        json_object_iter_set(parent, member, item);
    } else {
        json_array_set(parent, index, item);
    }
}

static void damage_members(const json_t *document, json_t *parent, const json_t *damage) {
    void *member = json_object_iter(parent);
    for (size_t i = 0; member || i < json_array_size(parent); i++) {
        json_t *intact =
            json_incref(member ? json_object_iter_value(member) : json_array_get(parent, i));
        for (size_t j = 0; j < json_array_size(damage); j++) {
            replace(parent, member, i, json_array_get(damage, j));
            is_audited(document);
        }
        replace(parent, member, i, intact);
        damage_members(document, intact, damage);
        json_decref(intact);
        member = json_object_iter_next(parent, member);
    }
}

static void damaged_claims_are_judged_or_refused(void) {
    json_t *damage = parse(DAMAGE);
    EXPECT(json_array_size(damage) > 0);
    for (size_t i = 0; i < json_array_size(damage); i++) {
        EXPECT(!is_audited(json_array_get(damage, i)));
    }
    for (size_t i = 0; i < COUNT_OF(CLAIMS); i++) {
        json_t *document = parse(arena_printf(
            &test_pool,
            "{'schema': 'phyproof/claims/1', 'document': 'a', 'claims': [{'id': 'a', %s]}",
            CLAIMS[i] + 1));
        EXPECT(is_audited(document));
        damage_members(document, document, damage);
        json_decref(document);
    }
    json_decref(damage);
}

const unit_test UNIT_TESTS[] = {TEST(damaged_claims_are_judged_or_refused), {0}};
