/* The other procedures that make blocks: UMTS, the CRC structures and the 802.16m burst. */
#include "generator/builder.h"

#include "model/wimax/burst.h"

static void plan_umts_coding(builder *build, int64_t turbo, int64_t Z) {
    sample base = {.others = {turbo}};
    for (base.size = 0; base.size <= 48; base.size++) {
        add(build,
            base.size == 0            ? WHY_EMPTY
            : turbo && base.size < 40 ? WHY_FILLERS
                                      : WHY_LENGTH,
            INTACT, base);
    }
    for (int64_t C = 1; C <= (gives_sizes_only(build) ? 24 : turbo ? 3 : 9); C++) {
        /* Beyond the edge, every count of fillers that the next block count can have. */
        for (int64_t beyond = -1; beyond <= (C < 5 ? C + 1 : 1); beyond++) {
            base.size = C * Z + beyond;
            add(build,
                beyond > 1 ? WHY_FILLERS
                : C == 1   ? WHY_THRESHOLD
                           : WHY_BLOCK_COUNT,
                INTACT, base);
        }
        base.size = (C * Z / 8 + 1) * 8;
        add(build, WHY_ROUNDING, INTACT, base);
    }
    base.size = turbo ? 33 : Z + 1;
    add_patterns(build, base);
    for (int64_t X = 1 << 15; X <= (gives_sizes_only(build) ? MAX_SIZE_BITS / 2 : 1 << 17);
         X *= 2) {
        base.size = (X / Z + 1) * Z / 8 * 8 + 8;
        add(build, WHY_LARGE, INTACT, base);
    }
}

void plan_umts_segmentation(builder *build) {
    plan_umts_coding(build, false, 504);
    plan_umts_coding(build, true, 5114);
    add_change_of_setting(build, (sample){.size = 512}, 0, true);
    add(build, WHY_LARGE, INTACT, (sample){.size = 65536 + 8, .others = {true}});
}

void plan_structure(builder *build) {
    for (int64_t C = 1; C <= 5; C++) {
        for (int64_t A = C; A <= 3 * C; A++) {
            add(build, A % C ? WHY_TWO_SIZES : WHY_EXACT_FIT, AND_DAMAGED,
                (sample){.size = A, .others = {C}});
        }
        for (int64_t rest = 0; rest < C; rest++) {
            add(build, rest ? WHY_TWO_SIZES : WHY_EXACT_FIT,
                C == 1                    ? DAMAGE_EVERYWHERE
                : rest + 1 == C && C <= 4 ? DAMAGE_BLOCKS
                                          : INTACT,
                (sample){.size = 104 * C + rest, .others = {C}});
        }
    }
    for (int64_t A = 16; A <= 48; A++) {
        add(build, WHY_LENGTH, INTACT, (sample){.size = A, .others = {2}});
    }
    add_patterns(build, (sample){.size = 40, .others = {1}});
    /* Parts of whole bytes, so that code that takes no others meets the damage too. */
    add(build, WHY_EXACT_FIT, DAMAGE_EVERYWHERE, (sample){.size = 48, .others = {3}});
    add_patterns(build, (sample){.size = 192, .others = {3}});
    add(build, WHY_PATTERN, INTACT, (sample){272, {2}, PAYLOAD_ZERO_CORE, 0});
    add(build, WHY_LARGE, INTACT, (sample){.size = 1024, .others = {2}});
    add(build, WHY_LARGE, INTACT, (sample){.size = 2 * 1029, .others = {2}});
    add_change_of_setting(build, (sample){.size = 96, .others = {2}}, 0, 3);
    add(build, WHY_BLOCK_COUNT, DAMAGE_ENDS, (sample){.size = 8 * 67, .others = {67}});
    add(build, WHY_BLOCK_COUNT, DAMAGE_ENDS, (sample){.size = 17 * 9 + 16, .others = {17}});
    add(build, WHY_BLOCK_COUNT, AND_DAMAGED, (sample){.size = 257 * 3 + 256, .others = {257}});
    /* The source's own example. */
    add(build, WHY_LARGE, AND_DAMAGED, (sample){.size = 150000, .others = {25}});
}

typedef struct {
    int64_t K_FB, N_FB, N_PL;
} burst_row;

/* False behind the last. */
static bool table_row(size_t index, burst_row *row) {
    const size_table *table = &WIMAX_BURST.N_DB;
    if (index < table->count) {
        int64_t K_FB = wimax_block_count(table->entries[index]);
        int64_t N_FB = table->entries[index] / K_FB;
        *row = (burst_row){K_FB, N_FB, burst_payload_bits(K_FB, N_FB)};
    }
    return index < table->count;
}

void plan_wimax_payload(builder *build) {
    burst_row row;
    for (size_t i = 0; table_row(i, &row); i++) {
        add(build, WHY_TABLE_ENTRY, INTACT, (sample){.size = row.K_FB, .others = {row.N_FB}});
    }
}

void plan_wimax_sizes(builder *build) {
    add(build, WHY_THRESHOLD, INTACT, (sample){.size = 8});
    add(build, WHY_THRESHOLD, INTACT, (sample){.size = 295 * 8});
    burst_row row;
    burst_row next;
    for (size_t i = 0; table_row(i, &row); i++) {
        add(build, WHY_TABLE_ENTRY, INTACT, (sample){.size = row.N_PL});
        add(build, WHY_TABLE_ENTRY, INTACT, (sample){.size = row.N_PL - 8});
        /* The rows behind that of 128 bytes are in doubt. */
        if (table_row(i + 1, &next) && row.N_FB != 128 * 8) {
            add(build, WHY_TABLE_ENTRY, INTACT, (sample){.size = row.N_PL + 8});
        }
    }
}

void plan_wimax_burst(builder *build) {
    burst_row row;
    for (size_t i = 0; table_row(i, &row); i++) {
        bool first_of_count =
            row.N_FB == 328 * 8 ? row.K_FB == 2 : row.N_FB == 472 * 8 && row.K_FB == 3;
        bool shortest_with_room = row.N_FB == 17 * 8;
        sample base = {.size = row.N_PL, .others = {row.K_FB, 0}};
        receiver_depth depth = shortest_with_room || (first_of_count && row.K_FB == 2)
                                   ? DAMAGE_EVERYWHERE
                               : first_of_count               ? DAMAGE_BLOCKS
                               : row.K_FB == WIMAX_MAX_BLOCKS ? DAMAGE_ENDS
                               : row.K_FB <= 2                ? AND_DAMAGED
                                                              : INTACT;
        /* From five blocks on, the rows differ only in their count. */
        if (row.K_FB <= 5 || row.K_FB == 9 || row.K_FB == 16 || row.K_FB == WIMAX_MAX_BLOCKS) {
            add(build, WHY_TABLE_ENTRY, depth, base);
        }
        if (!shortest_with_room && !first_of_count) {
            continue;
        }
        if (row.K_FB <= 2) {
            add_patterns(build, base);
        }
        base.others[1] = 0x3715;
        add(build, WHY_RANDOMIZER, shortest_with_room ? DAMAGE_BLOCKS : AND_DAMAGED, base);
        if (shortest_with_room) {
            add_identities(build, base, 1, 15);
        }
    }
    /* A small burst after the largest. */
    add(build, WHY_SEQUENCE, INTACT, (sample){.size = burst_payload_bits(1, 48), .others = {1, 0}});
}
