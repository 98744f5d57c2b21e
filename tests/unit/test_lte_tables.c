/* One wrong entry in any of LTE's tables fails a published case of each operation that uses it. */
#include "model/conv/rate_matching.h"
#include "model/lte/ulsch.h"
#include "model/turbo/rate_matching.h"
#include "operations/alteration.h"
#include "tests/unit/published_cases.h"

/* The search goes on from the last failure. */
static bool is_caught(case_list *set, const stand_in *stand_ins) {
    for (size_t tried = 0; tried < set->count; tried++) {
        size_t at = (set->last_failure + tried) % set->count;
        if (!passes_with(&set->items[at], stand_ins)) {
            set->last_failure = at;
            return true;
        }
    }
    return false;
}

static void expect_caught(case_list *set, alteration change) {
    workspace work = {.pool = &test_pool};
    workspace_alter(&work, &change);
    const char *missed = arena_printf(&test_pool, "%s misses %d at byte %u", set->items->op->name,
                                      (int)change.number, change.member.offset);
    EXPECT_TEXT(is_caught(set, work.stand_ins) ? "" : missed, "");
}

/* Entry `index` of an array of entries `stride` bytes apart, whose first is given. */
static step_member entry(step_member first, size_t stride, size_t index) {
    first.offset += (uint32_t)(index * stride);
    return first;
}

static void expect_each_caught(case_list *set, step_member first, size_t stride, size_t from,
                               size_t to, int64_t flipped) {
    for (size_t i = from; i <= to; i++) {
        step_member member = entry(first, stride, i);
        expect_caught(set, (alteration){member, .number = standard_number(member) ^ flipped});
    }
}

#define FIRST(step, name) ((step_member)MEMBER(step, name))

static void interleaver_factors(case_list *set) {
    expect_each_caught(set, FIRST(TURBO_INTERLEAVER, table[0].f1), sizeof(turbo_qpp), 0,
                       TURBO_SIZE_COUNT - 1, 2);
    expect_each_caught(set, FIRST(TURBO_INTERLEAVER, table[0].f2), sizeof(turbo_qpp), 0,
                       TURBO_SIZE_COUNT - 1, 2);
}

static void turbo_columns(case_list *set) {
    expect_each_caught(set, FIRST(TURBO_RATE_MATCHING, P[0]), 1, 0, SUBBLOCK_COLUMNS - 1, 1);
}

static void tail_biting_columns(case_list *set) {
    expect_each_caught(set, FIRST(CONV_RATE_MATCHING, P[0]), 1, 0, SUBBLOCK_COLUMNS - 1, 1);
}

static void lines_of_32(case_list *set) {
    for (unsigned bit = 0; bit < 32; bit++) {
        expect_each_caught(set, FIRST(BLOCK_CODE_32, lines[0]), sizeof(uint32_t), 0, 10,
                           INT64_C(1) << bit);
    }
}

static void lines_of_20(case_list *set) {
    for (unsigned bit = 0; bit < 20; bit++) {
        expect_each_caught(set, FIRST(BLOCK_CODE_20, lines[0]), sizeof(uint32_t), 0, 12,
                           INT64_C(1) << bit);
    }
}

static void offsets(case_list *set) {
    expect_each_caught(set, FIRST(LTE_UPLINK_SIZING, beta_cqi[0]), sizeof(uint16_t), 2, 15, 1);
    expect_each_caught(set, FIRST(LTE_UPLINK_SIZING, beta_ri[0]), sizeof(uint16_t), 0, 12, 1);
    expect_each_caught(set, FIRST(LTE_UPLINK_SIZING, beta_ack[0]), sizeof(uint16_t), 0, 14, 1);
}

static void control_columns(case_list *set) {
    expect_each_caught(set, FIRST(LTE_CHANNEL_INTERLEAVER, ri_columns[0][0]), 1, 0, 7, 1);
    expect_each_caught(set, FIRST(LTE_CHANNEL_INTERLEAVER, ack_columns[0][0]), 1, 0, 7, 1);
}

static void each_wrong_entry_is_caught(void) {
    /* Without data, all cases with RI or HARQ-ACK are advisory. */
    static const struct {
        const char *operations[4];
        bool with_advisory;
        void (*tables[6])(case_list *set);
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
            case_list set = published_cases(names[n], uses[i].with_advisory);
            if (!EXPECT(set.count > 0 && !is_caught(&set, NULL))) {
                continue;
            }
            for (size_t table = 0; table < COUNT_OF(uses[i].tables) && uses[i].tables[table];
                 table++) {
                uses[i].tables[table](&set);
            }
        }
    }
}

const unit_test UNIT_TESTS[] = {TEST(each_wrong_entry_is_caught), {0}};
