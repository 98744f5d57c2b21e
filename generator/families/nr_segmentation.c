/* NR's code blocks and transport blocks. */
#include "operations/families/nr_segmentation.h"

#include "generator/builder.h"
#include "generator/families/ranges.h"
#include "generator/families/schedule.h"
#include "model/nr/segmentation.h"

/* Of the largest scheduled size with each base graph. */
enum { MOST_BLOCKS = 152, MOST_BLOCKS_OF_GRAPH_2 = 23 };

static bool takes_a(const operation *sender) {
    return sender == &OP_NR_TB_SIZES || sender == &OP_NR_TB_ATTACH;
}

typedef struct {
    builder *build;
    int64_t bg;
    bool from_a; /* the operation takes A, not B */
    int64_t Kcb;
} nr_plan;

/* The operation's size for B; below 1 where no A gives that B. */
static int64_t size_for(const nr_plan *plan, int64_t B) {
    return plan->from_a ? nr_payload_bits(B) : B;
}

/* The nearest B that has an answer, from this one on by steps of `step`. */
static void add_b(const nr_plan *plan, const char *why, receiver_depth depth, int64_t B,
                  int64_t step) {
    while (B > 24 && (size_for(plan, B) < 1 || !nr_has_answer(B, plan->bg))) {
        B += step;
    }
    if (size_for(plan, B) >= 1) {
        add_received(plan->build, why, depth, SAMPLE(OF_SIZE(size_for(plan, B)), IN(bg, plan->bg)));
    }
}

static void add_edge(const nr_plan *plan, const char *why, int64_t B) {
    add_b(plan, why, INTACT, B, -1);
    add_b(plan, why, INTACT, B + 1, 1);
}

static void add_lifting_sizes(const nr_plan *plan) {
    /* Kb, and the span of B in which it holds. */
    static const int64_t spans[][3] = {
        {22, 1, 8448}, {6, 1, 192}, {8, 193, 560}, {9, 561, 640}, {10, 641, 3840}};
    const size_table *table = &NR_SEGMENTATION.Z;
    for (size_t i = 0; i < table->count; i++) {
        for (size_t span = plan->bg == 2; span < (plan->bg == 1 ? 1 : COUNT_OF(spans)); span++) {
            int64_t K_prime = spans[span][0] * table->entries[i];
            if (K_prime >= spans[span][1] && K_prime <= spans[span][2]) {
                add_edge(plan, WHY_TABLE_ENTRY, K_prime);
            }
            /* The same edge with two blocks; where real blocks are given, one entry will do. */
            if (2 * (K_prime - 24) > plan->Kcb && K_prime <= spans[span][2] &&
                (gives_sizes_only(plan->build) || table->entries[i] == 208)) {
                add_edge(plan, WHY_EXACT_FIT, 2 * (K_prime - 24));
            }
        }
    }
}

static void add_block_counts(const nr_plan *plan) {
    int64_t payload = plan->Kcb - 24;
    int64_t most = !gives_sizes_only(plan->build) ? 3 : plan->bg == 1 ? MOST_BLOCKS : 24;
    for (int64_t C = 2; C <= most; C++) {
        add_edge(plan, WHY_BLOCK_COUNT, C * payload);
    }
    add_b(plan, WHY_BLOCK_COUNT, DAMAGE_BLOCKS, 2 * payload + 24, 24);
    add_b(plan, WHY_BLOCK_COUNT, plan->bg == 2 ? DAMAGE_EVERYWHERE : DAMAGE_BLOCKS, plan->Kcb + 32,
          8);
}

/* A block's CRC sees each remainder of a byte, and whole words. Code that takes whole bytes only
 * meets a size just beyond a lifting size, with one block and with two. */
static void add_block_lengths(const nr_plan *plan) {
    int64_t whole_words = plan->bg == 1 ? 4608 : 2048;
    for (int64_t beyond = 0; beyond < 8; beyond++) {
        add_b(plan, WHY_LENGTH, INTACT, 2 * (whole_words + beyond), 1);
    }
    int64_t K_prime = (plan->bg == 1 ? 22 : 10) * 208 + 8;
    add_b(plan, WHY_ROUNDING, INTACT, K_prime, 1);
    add_b(plan, WHY_ROUNDING, INTACT, 2 * (K_prime - 24), 1);
    add_b(plan, WHY_ROUNDING, INTACT, (plan->bg == 1 ? 22 : 10) * 80 + 8, 1);
}

static void add_scheduled(const nr_plan *plan) {
    size_list scheduled = nr_scheduled_sizes(plan->bg);
    for (size_t i = 0; i < scheduled.count; i++) {
        int64_t A = scheduled.sizes[i];
        if (gives_sizes_only(plan->build) || i == 0 || i + 1 == scheduled.count) {
            add_b(plan, WHY_SCHEDULED, DAMAGE_ENDS, A + nr_crc_bits(A), 1);
        }
    }
}

static void plan_base_graph(const nr_plan *plan) {
    for (int64_t B = 1; B <= 56; B++) {
        add_b(plan, WHY_FILLERS, AND_DAMAGED, B, 1);
    }
    add_lifting_sizes(plan);
    /* 648 is the last size at which Kb = 9 and Kb = 10 agree. */
    static const int64_t thresholds[] = {191, 192,  208,  559,  560,  576,  639,  640,  648,
                                         656, 3815, 3816, 3823, 3824, 3839, 3840, 3849, 3856};
    for (size_t i = 0; i < COUNT_OF(thresholds); i++) {
        if (plan->bg == 2 || gives_sizes_only(plan->build) || thresholds[i] == 3840) {
            add_edge(plan, WHY_THRESHOLD, thresholds[i]);
        }
    }
    add_edge(plan, WHY_THRESHOLD, plan->Kcb - 24);
    add_edge(plan, WHY_THRESHOLD, plan->Kcb - 1);
    add_edge(plan, WHY_THRESHOLD, plan->Kcb);
    add_b(plan, WHY_THRESHOLD, INTACT, plan->Kcb + 8, 8);
    add_block_counts(plan);
    add_scheduled(plan);
    add_b(plan, WHY_FILLERS, DAMAGE_EVERYWHERE, 136, 1);
    add_b(plan, WHY_THRESHOLD, plan->bg == 1 ? DAMAGE_EVERYWHERE : INTACT, 3840 + 24, 1);
    add_patterns(plan->build, SAMPLE(OF_SIZE(56), IN(bg, plan->bg)));
    add_patterns(plan->build, SAMPLE(OF_SIZE(3848), IN(bg, plan->bg)));
    if (plan->bg == 1) {
        add_patterns(plan->build, SAMPLE(OF_SIZE(8456), IN(bg, plan->bg)));
    }
    add_block_lengths(plan);
    add_b(plan, WHY_LARGE, INTACT, 65536 + 24, 1);
    for (int64_t B = 1 << 15; B <= MAX_SIZE_BITS / 2 && gives_sizes_only(plan->build); B *= 2) {
        add_edge(plan, WHY_LARGE, B - 1);
    }
}

static void plan_segmentation(builder *build) {
    bool from_a = takes_a(build->sender);
    plan_base_graph(&(nr_plan){build, 1, from_a, 8448});
    plan_base_graph(&(nr_plan){build, 2, from_a, 3840});
    add_change_of_setting(build, SAMPLE(OF_SIZE(304), IN(bg, 1)), "bg", 2);
}

/* The least scheduled B with so many blocks, or 0. */
static int64_t scheduled_with_blocks(const nr_plan *plan, int64_t C) {
    size_list scheduled = nr_scheduled_sizes(plan->bg);
    for (size_t i = 0; i < scheduled.count; i++) {
        int64_t B = scheduled.sizes[i] + nr_crc_bits(scheduled.sizes[i]);
        if (B > plan->Kcb && ceil_div(B, plan->Kcb - 24) == C) {
            return B;
        }
    }
    return 0;
}

static void add_long(const nr_plan *plan, const char *why, receiver_depth depth, int64_t B) {
    add_received(plan->build, why, depth,
                 sized(plan->build, SAMPLE(IN(bg, plan->bg)), size_for(plan, B)));
}

/* Above 64 blocks, networks leave out up to three counts in a row; those are the sweep's. */
static void add_every_block_count(const nr_plan *plan) {
    int64_t payload = plan->Kcb - 24;
    int64_t taken = 0;
    for (int64_t C = 2; C <= (plan->bg == 1 ? MOST_BLOCKS : MOST_BLOCKS_OF_GRAPH_2); C++) {
        int64_t B = scheduled_with_blocks(plan, C);
        if (B || C <= 64) {
            add_long(plan, WHY_BLOCK_COUNT, taken++ % 4 ? INTACT : AND_DAMAGED,
                     B ? B : C * payload);
        }
        /* Few counts have a size with an answer that only just needs them. */
        if (C >= 3 && C <= 8) {
            add_long(plan, WHY_ROUNDING, INTACT, ((C - 1) * payload / C + 1) * C);
        }
    }
}

static void plan_ranges(builder *build) {
    for (int64_t bg = 1; bg <= 2; bg++) {
        nr_plan plan = {build, bg, takes_a(build->sender), bg == 1 ? 8448 : 3840};
        add_every_block_count(&plan);
        /* Every count to 8 divides 840, so these sizes have an answer. */
        for (int64_t B = plan.Kcb + 840; B < 8 * (plan.Kcb - 24); B += B / 8) {
            add_long(&plan, WHY_RANGE, AND_DAMAGED, B / 840 * 840);
        }
        if (build->op != build->sender) {
            /* The first edition damaged few words of one long block. */
            add_ladder(build, SAMPLE(IN(bg, bg)), 64, plan.Kcb - 24);
        }
    }
}

static bool size_is_scheduled(const operation *sender, int64_t size, int64_t bg) {
    return nr_size_is_scheduled(takes_a(sender) ? size : nr_payload_bits(size), bg);
}

static bool is_scheduled(const test_case *item) {
    return size_is_scheduled(item->op, case_size(item), case_input(item, "bg"));
}

static bool if_scheduled(const sweep_point *point, sample *wanted) {
    return point->serial % 8 == 0 &&
           size_is_scheduled(point->op, point->serial, sample_number(wanted, "bg"));
}

static bool if_answered(const sweep_point *point, sample *wanted) {
    int64_t B = point->serial + (takes_a(point->op) ? nr_crc_bits(point->serial) : 0);
    return nr_has_answer(B, sample_number(wanted, "bg"));
}

static bool with_full_blocks(const sweep_point *point, sample *wanted) {
    int64_t B = point->serial * (sample_number(wanted, "bg") == 1 ? 8424 : 3816);
    sample_set(wanted, SIZE_INPUT, takes_a(point->op) ? B - 24 : B);
    return true;
}

/* clang-format off */
#define BLOCKS FOR(&OP_NR_SEGMENT_BLOCKS, &OP_NR_TB_ATTACH)
#define BY_SIZE(maker) .varies = SIZE_INPUT, .make = (maker), .for_each = "bg"

static const case_plan PLANS[] = {
    {FOR(&OP_NR_SEGMENT_SIZES, &OP_NR_SEGMENT_BLOCKS, &OP_NR_TB_SIZES, &OP_NR_TB_ATTACH),
     .plan = plan_segmentation, .scheduled = is_scheduled},
    {BLOCKS, .edition = 2, .plan = plan_ranges, .scheduled = is_scheduled},
};

static const sweep_part PARTS[] = {
    {FOR(&OP_NR_SEGMENT_SIZES), "size", "every B with an answer to 1,278,016", 1, NR_LARGEST_A + 24, BY_SIZE(if_answered)},
    {FOR(&OP_NR_TB_SIZES), "size", "every A with an answer to 1,277,992", 1, NR_LARGEST_A, BY_SIZE(if_answered)},
    {BLOCKS, "size", "real blocks for every size with an answer to 20,000", 1, 20000, BY_SIZE(if_answered)},
    {BLOCKS, "scheduled", "real blocks for every scheduled size", 1, NR_LARGEST_A + 24,
     BY_SIZE(if_scheduled), .whole_bytes = true},
    {BLOCKS, "block-count", "every count of full blocks to 152", 2, MOST_BLOCKS, .make = with_full_blocks,
     .for_each = "bg", .edition = 2},
};
/* clang-format on */

const case_family NR_SEGMENTATION_CASES = {WITH_PLANS(PLANS), WITH_SWEEP(PARTS)};
