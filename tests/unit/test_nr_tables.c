/* A wrong entry anywhere in one of NR's tables fails a published case, unless it changes no answer.
 */
#include "model/block/code.h"
#include "model/ldpc/graph.h"
#include "model/nr/broadcast.h"
#include "model/nr/transport_size.h"
#include "model/polar/construction.h"
#include "operations/row.h"
#include "tests/unit/published_cases.h"

static case_list published(const char *name) {
    return published_cases(name, false);
}

static bool passes(const test_case *item, const void *table, const void *altered) {
    return passes_with(item, &(stand_in){table, altered, NULL});
}

/* The search goes outwards from the last failure. */
static bool fails(case_list *cases, const void *table, const void *altered) {
    for (size_t i = 1; i <= cases->count; i++) {
        size_t at = (cases->last_failure + (i % 2 ? cases->count - i / 2 : i / 2)) % cases->count;
        if (!passes(&cases->items[at], table, altered)) {
            cases->last_failure = at;
            return true;
        }
    }
    return false;
}

static int64_t input_of(const test_case *item, const char *name) {
    return item->in.values[field_find(item->op->inputs, name)].number;
}

static unsigned coded_bit(const test_case *item, int64_t Zc, int column, int64_t i) {
    bool is_sent = column >= LDPC_UNSENT_COLUMNS;
    return bit_at((is_sent ? &item->out : &item->in)->values[0].bits.bytes,
                  (size_t)((column - (is_sent ? LDPC_UNSENT_COLUMNS : 0)) * Zc + i % Zc));
}

static bool some_case_tells_apart(const test_case **cases, int64_t Zc, int column, int other,
                                  int64_t shift) {
    for (; *cases; cases++) {
        for (int64_t i = 0; i < Zc; i++) {
            if (coded_bit(*cases, Zc, column, i) != coded_bit(*cases, Zc, other, i + shift)) {
                return true;
            }
        }
    }
    return false;
}

/* So a published codeword breaks the checks of any graph in which one entry has another shift, is
 * missing or is surplus, also where that is so for one Zc alone. */
static void no_column_of_any_code_always_equals_a_rotation_of_itself(void) {
    case_list all = published("nr.ldpc.encode");
    const test_case **own = arena_alloc(&test_pool, (all.count + 1) * sizeof(test_case *));
    int64_t alike = 0;
    for (int64_t code = 0; code < 2 * (int64_t)LDPC_MAX_ZC; code++) {
        int64_t bg = 1 + code / LDPC_MAX_ZC;
        int64_t Zc = 1 + code % LDPC_MAX_ZC;
        size_t count = 0;
        for (const test_case *item = all.items; item < all.items + all.count; item++) {
            own[count] = item;
            count += input_of(item, "bg") == bg && input_of(item, "Zc") == Zc;
        }
        own[count] = NULL;
        for (int column = 0; ldpc_lifting_set(Zc) >= 0 && column < (bg == 1 ? 68 : 52); column++) {
            for (int64_t shift = 1; shift < Zc; shift++) {
                alike += !some_case_tells_apart(own, Zc, column, column, shift);
            }
            for (int other = 0; other < column; other++) {
                alike += !some_case_tells_apart(own, Zc, column, other, 0);
            }
        }
    }
    EXPECT_EQUAL(alike, 0);
}

static void check_shifts(case_list *cases, const ldpc_graph *right) {
    ldpc_graph wrong = *right;
    EXPECT(!fails(cases, right, &wrong));
    for (int set = 0; set < LDPC_LIFTING_SETS; set++) {
        for (ldpc_entry *entry = wrong.entries; entry < wrong.entries + wrong.entry_count;
             entry++) {
            /* Elsewhere the graph would no longer have the form that an encoder solves. */
            if (entry->column < wrong.kb ||
                (entry->row >= LDPC_CORE_ROWS && entry->column < wrong.kb + LDPC_CORE_ROWS)) {
                entry->V[set]++;
                EXPECT(fails(cases, right, &wrong));
                entry->V[set]--;
            }
        }
    }
}

static void each_shift_of_the_base_graphs(void) {
    static const char *const names[] = {"nr.ldpc.encode", "nr.codeblock.encode", "nr.sch.encode"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        case_list cases = published(names[i]);
        check_shifts(&cases, &LDPC_GRAPH_1);
        check_shifts(&cases, &LDPC_GRAPH_2);
    }
}

static void exchange(uint16_t *entries, size_t i) {
    uint16_t first = entries[i];
    entries[i] = entries[i + 1];
    entries[i + 1] = first;
}

/* Only a code that has both positions can tell, and only where its line between frozen and used
 * positions, or its parity checks, can fall so high. Beyond E = 1153 no code is new. */
static bool exchange_changes_a_code(const polar_reliability *wrong, size_t rank) {
    error_info unused;
    workspace work = {.pool = &test_pool, .error = &unused};
    for (int64_t K = 18; K <= max_of(25, POLAR_MAX_N - 1 - (int64_t)rank); K++) {
        for (int64_t i = 2 * K; i < 2 * (int64_t)1154; i++) {
            polar_shape shape;
            if (K + 3 * (K <= 25) > i / 2 || (K > 25 && K < (i % 2 ? 31 : 36)) ||
                (K <= 25 && i % 2 == 0) ||
                !polar_shape_of(&work, (polar_config){K, i / 2, i % 2}, &shape) ||
                shape.N <= max_of(wrong->entries[rank], wrong->entries[rank + 1])) {
                continue;
            }
            test_case item = {.op = operation_find("nr.polar.construct"),
                              .in = *GIVEN({.number = K}, {.number = i / 2}, {.number = i % 2})};
            if (!case_complete(&item, &test_pool, &unused) ||
                !passes(&item, &POLAR_RELIABILITY, wrong)) {
                return true;
            }
        }
    }
    return false;
}

static void each_rank_of_the_reliability_order(void) {
    static const char *const names[] = {"nr.polar.construct", "nr.polar.encode", "nr.uci.encode"};
    polar_reliability wrong = POLAR_RELIABILITY;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        case_list cases = published(names[i]);
        EXPECT(!fails(&cases, &POLAR_RELIABILITY, &wrong));
        for (size_t rank = 0; rank < POLAR_MAX_N; rank++) {
            for (unsigned bit = 1; bit < POLAR_MAX_N; bit *= 2) {
                wrong.entries[rank] ^= (uint16_t)bit;
                EXPECT(fails(&cases, &POLAR_RELIABILITY, &wrong));
                wrong.entries[rank] ^= (uint16_t)bit;
            }
        }
        for (size_t rank = 0; rank + 1 < POLAR_MAX_N; rank++) {
            exchange(wrong.entries, rank);
            bool harmless = rank >= POLAR_MAX_N - 65 && !exchange_changes_a_code(&wrong, rank);
            EXPECT(harmless || fails(&cases, &POLAR_RELIABILITY, &wrong));
            exchange(wrong.entries, rank);
        }
    }
}

/* Each entry as each other number, and each pair of neighbours exchanged. */
static void check_permutation(const char *name, const void *right, void *wrong, uint16_t *entries,
                              uint16_t count) {
    case_list cases = published(name);
    EXPECT(!fails(&cases, right, wrong));
    for (size_t i = 0; i < count; i++) {
        uint16_t own = entries[i];
        for (entries[i] = 0; entries[i] < count; entries[i]++) {
            EXPECT(entries[i] == own || fails(&cases, right, wrong));
        }
        entries[i] = own;
        if (i + 1 < count) {
            exchange(entries, i);
            EXPECT(fails(&cases, right, wrong));
            exchange(entries, i);
        }
    }
}

static void each_entry_of_the_interleavers(void) {
    polar_input_pattern input = POLAR_INPUT_PATTERN;
    check_permutation("nr.polar.interleave", &POLAR_INPUT_PATTERN, &input, input.entries,
                      POLAR_MAX_INTERLEAVED);
    check_permutation("nr.polar.encode", &POLAR_INPUT_PATTERN, &input, input.entries,
                      POLAR_MAX_INTERLEAVED);
    check_permutation("nr.dci.encode", &POLAR_INPUT_PATTERN, &input, input.entries,
                      POLAR_MAX_INTERLEAVED);
    static const char *const names[] = {"nr.polar.ratematch", "nr.dci.encode", "nr.uci.encode",
                                        "nr.bch.encode"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        polar_subblock_pattern P = POLAR_SUBBLOCK_PATTERN;
        check_permutation(names[i], &POLAR_SUBBLOCK_PATTERN, &P, P.entries, POLAR_SUBBLOCKS);
    }
    nr_broadcast broadcast = NR_BROADCAST;
    check_permutation("nr.bch.encode", &NR_BROADCAST, &broadcast, broadcast.G, NR_BCH_PAYLOAD_BITS);
}

/* An entry is the answer itself, so the nearest wrong values are the hardest to see. */
static void check_sizes(const char *name, const void *right, void *wrong, size_table *table) {
    case_list cases = published(name);
    EXPECT(!fails(&cases, right, wrong));
    for (size_t i = 0; i < 2 * table->count; i++) {
        int32_t slip = i % 2 ? 1 : -1;
        table->entries[i / 2] += slip;
        /* The widest limit is the same for 272 to 274 PRBs. */
        bool harmless = table->entries[i / 2] - slip == 273;
        EXPECT(fails(&cases, right, wrong) || harmless);
        table->entries[i / 2] -= slip;
    }
}

static void each_entry_of_the_size_tables(void) {
    nr_size_rule sizes = NR_SIZE_RULE;
    check_sizes("nr.tbs.size", &NR_SIZE_RULE, &sizes, &sizes.table);
    nr_lbrm_rule limits = NR_LBRM_RULE;
    check_sizes("nr.lbrm.size", &NR_LBRM_RULE, &limits, &limits.N_prb);
}

static void each_bit_of_the_small_block_basis(void) {
    static const char *const names[] = {"nr.small.encode", "nr.uci.encode"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        case_list cases = published(names[i]);
        block_code wrong = BLOCK_CODE_32;
        EXPECT(!fails(&cases, &BLOCK_CODE_32, &wrong));
        for (unsigned bit = 0; bit < 11 * 32; bit++) {
            wrong.lines[bit / 32] ^= 1U << bit % 32;
            EXPECT(fails(&cases, &BLOCK_CODE_32, &wrong));
            wrong.lines[bit / 32] ^= 1U << bit % 32;
        }
    }
}

const unit_test UNIT_TESTS[] = {TEST(no_column_of_any_code_always_equals_a_rotation_of_itself),
                                TEST(each_shift_of_the_base_graphs),
                                TEST(each_rank_of_the_reliability_order),
                                TEST(each_entry_of_the_interleavers),
                                TEST(each_entry_of_the_size_tables),
                                TEST(each_bit_of_the_small_block_basis),
                                {0}};
