/* One wrong entry in any of LTE's tables fails a published case of each operation that uses it. */
#include "generator/generator.h"
#include "model/conv/rate_matching.h"
#include "model/lte/ulsch.h"
#include "model/turbo/rate_matching.h"
#include "operations/call.h"
#include "tests/unit/harness.h"

#include <stdlib.h>

typedef struct {
    const operation *op;
    arena pool;
    test_case *cases;
    size_t count, capacity;
    size_t last_catch; /* where the next search begins, as neighbouring entries have neighbouring
                          cases */
    bool with_advisory;
} published;

static bool keep(void *context, const test_case *item, int edition, error_info *error) {
    (void)edition;
    (void)error;
    published *set = context;
    if (set->with_advisory || !case_is_advisory(item)) {
        set->cases = memory_grow(set->cases, set->count, &set->capacity, sizeof *item);
        test_case *kept = &set->cases[set->count++];
        record_clone(&set->pool, set->op->inputs, &item->in, &kept->in);
        record_clone(&set->pool, set->op->outputs, &item->out, &kept->out);
    }
    return true;
}

static bool fails(const published *set, const test_case *item, const stand_in *stand_ins,
                  arena *pool) {
    record out;
    error_info unused;
    arena_reset(pool);
    model_call call = model_call_for(set->op, &item->in, &out, pool, &unused);
    call.work.stand_ins = stand_ins;
    bool agrees = model_run(&call);
    for (size_t i = 0; agrees && i < set->op->outputs.count; i++) {
        agrees = values_agree(&set->op->outputs.items[i], &item->out.values[i], &out.values[i]);
    }
    return !agrees;
}

static void expect_caught(published *set, alteration change) {
    workspace work = {.pool = &test_pool};
    workspace_alter(&work, &change);
    arena pool = {0};
    size_t tried = 0;
    while (tried < set->count && !fails(set, &set->cases[(set->last_catch + tried) % set->count],
                                        work.stand_ins, &pool)) {
        tried++;
    }
    arena_free(&pool);
    set->last_catch += tried;
    const char *missed = arena_printf(&test_pool, "%s misses %d at byte %u", set->op->name,
                                      (int)change.number, change.member.offset);
    EXPECT_TEXT(tried < set->count ? "" : missed, "");
}

/* Entry `index` of an array of entries `stride` bytes apart, whose first is given. */
static step_member entry(step_member first, size_t stride, size_t index) {
    first.offset += (uint32_t)(index * stride);
    return first;
}

static void expect_each_caught(published *set, step_member first, size_t stride, size_t from,
                               size_t to, int64_t flipped) {
    for (size_t i = from; i <= to; i++) {
        step_member member = entry(first, stride, i);
        expect_caught(set, (alteration){member, .number = standard_number(member) ^ flipped});
    }
}

#define FIRST(step, name) ((step_member)MEMBER(step, name))

static void interleaver_factors(published *set) {
    expect_each_caught(set, FIRST(TURBO_INTERLEAVER, table[0].f1), sizeof(turbo_qpp), 0,
                       TURBO_SIZE_COUNT - 1, 2);
    expect_each_caught(set, FIRST(TURBO_INTERLEAVER, table[0].f2), sizeof(turbo_qpp), 0,
                       TURBO_SIZE_COUNT - 1, 2);
}

static void turbo_columns(published *set) {
    expect_each_caught(set, FIRST(TURBO_RATE_MATCHING, P[0]), 1, 0, SUBBLOCK_COLUMNS - 1, 1);
}

static void tail_biting_columns(published *set) {
    expect_each_caught(set, FIRST(CONV_RATE_MATCHING, P[0]), 1, 0, SUBBLOCK_COLUMNS - 1, 1);
}

static void lines_of_32(published *set) {
    for (unsigned bit = 0; bit < 32; bit++) {
        expect_each_caught(set, FIRST(BLOCK_CODE_32, lines[0]), sizeof(uint32_t), 0, 10,
                           INT64_C(1) << bit);
    }
}

static void lines_of_20(published *set) {
    for (unsigned bit = 0; bit < 20; bit++) {
        expect_each_caught(set, FIRST(BLOCK_CODE_20, lines[0]), sizeof(uint32_t), 0, 12,
                           INT64_C(1) << bit);
    }
}

static void offsets(published *set) {
    expect_each_caught(set, FIRST(LTE_UPLINK_SIZING, beta_cqi[0]), sizeof(uint16_t), 2, 15, 1);
    expect_each_caught(set, FIRST(LTE_UPLINK_SIZING, beta_ri[0]), sizeof(uint16_t), 0, 12, 1);
    expect_each_caught(set, FIRST(LTE_UPLINK_SIZING, beta_ack[0]), sizeof(uint16_t), 0, 14, 1);
}

static void control_columns(published *set) {
    expect_each_caught(set, FIRST(LTE_CHANNEL_INTERLEAVER, ri_columns[0][0]), 1, 0, 7, 1);
    expect_each_caught(set, FIRST(LTE_CHANNEL_INTERLEAVER, ack_columns[0][0]), 1, 0, 7, 1);
}

static void each_wrong_entry_is_caught(void) {
    /* Without data, all cases with RI or HARQ-ACK are advisory. */
    static const struct {
        const char *operations[4];
        bool with_advisory;
        void (*tables[6])(published *set);
    } uses[] = {
        {{"lte.turbo.interleave", "lte.turbo.encode"}, false, {interleaver_factors}},
        {{"lte.turbo.ratematch"}, false, {turbo_columns}},
        {{"lte.codeblock.encode", "lte.dlsch.encode"}, false, {interleaver_factors, turbo_columns}},
        {{"lte.conv.ratematch", "lte.bch.encode", "lte.npbch.encode", "lte.dci.encode"},
         false,
         {tail_biting_columns}},
        {{"lte.rm32.encode", "lte.ack.encode", "lte.ri.encode"}, false, {lines_of_32}},
        {{"lte.rm20.encode"}, false, {lines_of_20}},
        {{"lte.cqi.encode"}, false, {lines_of_32, tail_biting_columns}},
        {{"lte.ulsch.sizes"}, false, {offsets}},
        {{"lte.ulsch.interleave"}, false, {control_columns}},
        {{"lte.ulsch.encode", "lte.pusch.encode"},
         false,
         {interleaver_factors, turbo_columns, tail_biting_columns, lines_of_32, offsets,
          control_columns}},
        {{"lte.uci.sizes", "lte.ulsch2.sizes"}, true, {offsets}},
        {{"lte.uci.encode"}, true, {tail_biting_columns, lines_of_32, offsets, control_columns}},
    };
    for (size_t i = 0; i < COUNT_OF(uses); i++) {
        const char *const *names = uses[i].operations;
        for (size_t n = 0; n < COUNT_OF(uses[i].operations) && names[n]; n++) {
            published set = {operation_find(names[n]), .with_advisory = uses[i].with_advisory};
            error_info error;
            EXPECT(generate_operation(
                &(generator_job){.edition = EDITION_NEWEST, .take = keep, .context = &set}, set.op,
                &error));
            for (size_t table = 0; table < COUNT_OF(uses[i].tables) && uses[i].tables[table];
                 table++) {
                uses[i].tables[table](&set);
            }
            free(set.cases);
            arena_free(&set.pool);
        }
    }
}

const unit_test UNIT_TESTS[] = {TEST(each_wrong_entry_is_caught), {0}};
