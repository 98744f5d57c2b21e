/* NR: the base graph, segmentation and UCI. */
#include "generator/builder.h"

#include "model/nr/segmentation.h"

void plan_nr_graph(builder *build) {
    static const int64_t sizes[] = {
        1,    24,   291,  292,  293,  304,        308,          309,          1000,          3823,
        3824, 3825, 3840, 3841, 8448, 65536 + 24, 1048576 + 24, NR_LARGEST_A, (1 << 24) + 24};
    static const int64_t rates[][2] = {
        /* As networks signal them. */
        {1, 2048},
        {511, 2048},
        {512, 2048},
        {513, 2048},
        {1024, 2048},
        {1365, 2048},
        {1366, 2048},
        {1372, 2048},
        {1373, 2048},
        {1896, 2048},
        {2047, 2048},
        {256, 1024},
        {257, 1024},
        {684, 1024},
        {686, 1024},
        {687, 1024},
        /* The bounds themselves, and closer to them than any such rate. */
        {1, 5},
        {1, 4},
        {1, 3},
        {2, 3},
        {67, 100},
        {68, 100},
        {250000, 1000000},
        {250001, 1000000},
        {670000, 1000000},
        {670001, 1000000}};
    for (size_t size = 0; size < COUNT_OF(sizes); size++) {
        for (size_t rate = 0; rate < COUNT_OF(rates); rate++) {
            add(build, WHY_THRESHOLD, INTACT,
                (sample){.size = sizes[size], .others = {rates[rate][0], rates[rate][1]}});
        }
    }
    /* Products beyond 32 bits, and quotients beyond single precision. */
    static const int64_t wide[][2] = {{1340000000, 2000000000}, {1340000001, 2000000000},
                                      {500000000, 2000000000},  {500000001, 2000000000},
                                      {1600000000, 2000000000}, {21474837, 30000000},
                                      {778660136, 985208163}};
    for (size_t rate = 0; rate < COUNT_OF(wide); rate++) {
        add(build, WHY_LARGE, INTACT,
            (sample){.size = 3824, .others = {wide[rate][0], wide[rate][1]}});
        add(build, WHY_LARGE, INTACT,
            (sample){.size = 3840, .others = {wide[rate][0], wide[rate][1]}});
    }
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
static void add_b(const nr_plan *plan, reason why, receiver_depth depth, int64_t B, int64_t step) {
    while (B > 24 && (size_for(plan, B) < 1 || !nr_has_answer(B, plan->bg))) {
        B += step;
    }
    if (size_for(plan, B) >= 1) {
        add(plan->build, why, depth, (sample){.size = size_for(plan, B), .others = {plan->bg}});
    }
}

static void add_edge(const nr_plan *plan, reason why, int64_t B) {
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
    int64_t most = !gives_sizes_only(plan->build) ? 3 : plan->bg == 1 ? 152 : 24;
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
    add_patterns(plan->build, (sample){.size = 56, .others = {plan->bg}});
    add_patterns(plan->build, (sample){.size = 3848, .others = {plan->bg}});
    if (plan->bg == 1) {
        add_patterns(plan->build, (sample){.size = 8456, .others = {plan->bg}});
    }
    add_block_lengths(plan);
    add_b(plan, WHY_LARGE, INTACT, 65536 + 24, 1);
    for (int64_t B = 1 << 15; B <= MAX_SIZE_BITS / 2 && gives_sizes_only(plan->build); B *= 2) {
        add_edge(plan, WHY_LARGE, B - 1);
    }
}

void plan_nr_segmentation(builder *build) {
    bool from_a = operation_matches(build->op, "nr.tb.*");
    plan_base_graph(&(nr_plan){build, 1, from_a, 8448});
    plan_base_graph(&(nr_plan){build, 2, from_a, 3840});
    add_change_of_setting(build, (sample){.size = 304, .others = {1}}, 0, 2);
}

void plan_nr_uci(builder *build) {
    enum { SHORT_E = 1087, LONG_E = 1088 };
    for (int64_t A = 1; A <= 64; A++) {
        bool edge = A == 11 || A == 12 || A == 19 || A == 20;
        receiver_depth depth = A < 12               ? SENDER_ONLY
                               : A == 16 || A == 24 ? DAMAGE_EVERYWHERE
                               : edge               ? DAMAGE_BLOCKS
                                                    : AND_DAMAGED;
        add(build, edge ? WHY_THRESHOLD : WHY_LENGTH, depth,
            (sample){.size = A, .others = {A % 2 ? 216 : LONG_E}});
    }
    static const int64_t sizes[] = {358, 359, 360, 361, 362, 1011, 1012, 1013, 1014, 1705, 1706};
    static const int64_t lengths[] = {1, SHORT_E, LONG_E, LONG_E + 1, 2048, 8192, 32768, 65536};
    for (size_t size = 0; size < COUNT_OF(sizes); size++) {
        for (size_t i = 0; i < COUNT_OF(lengths); i++) {
            bool near = lengths[i] == SHORT_E || lengths[i] == LONG_E;
            add(build, WHY_THRESHOLD, near ? AND_DAMAGED : SENDER_ONLY,
                (sample){.size = sizes[size], .others = {lengths[i]}});
        }
    }
    for (int64_t A = 363; A <= 378; A++) {
        add(build, A % 2 ? WHY_FILLERS : WHY_LENGTH,
            A == 368   ? DAMAGE_EVERYWHERE
            : A == 363 ? DAMAGE_BLOCKS
                       : INTACT,
            (sample){.size = A, .others = {LONG_E}});
    }
    static const int64_t patterned[] = {16, 19, 24, 361, 368};
    add_change_of_setting(build, (sample){.size = 400, .others = {SHORT_E}}, 0, LONG_E);
    for (size_t i = 0; i < COUNT_OF(patterned); i++) {
        add_patterns(build, (sample){.size = patterned[i], .others = {LONG_E}});
    }
}
