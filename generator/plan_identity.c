/* Masks and identities. The fixed ones are no palindromes, in bits or in bytes. */
#include "generator/builder.h"

enum { SOME_IDENTITY = 0xc4a7 };
#define LONG_IDENTITY INT64_C(0xd2b7c4a7)

static void add_single_bits(builder *build, sample base) {
    base.payload = PAYLOAD_ONE_BIT;
    for (base.detail = 0; base.detail < base.size; base.detail++) {
        add(build, WHY_SINGLE_BIT, INTACT, base);
    }
}

static void add_draws(builder *build, reason why, sample base) {
    add(build, why, DAMAGE_EVERYWHERE, base);
    for (base.detail = 1; base.detail < 8; base.detail++) {
        add(build, why, AND_DAMAGED, base);
    }
}

void plan_broadcast(builder *build) {
    for (int64_t ports = 1; ports <= build->op->variant; ports *= 2) {
        sample base = {build->sender->inputs.items[0].max, {ports}, PAYLOAD_RANDOM, 0};
        add_draws(build, WHY_MASK, base);
        add_patterns(build, base);
        add_single_bits(build, base);
    }
}

static void add_dci(builder *build, sample base, int64_t shortest, int64_t longest) {
    static const int64_t special[] = {0, 0xffff, 0xfffe, SOME_IDENTITY, SOME_IDENTITY ^ 1};
    /* Whole bytes, so that code that takes no others meets these too. */
    base.size = 40;
    add_identities(build, base, 0, 16);
    for (size_t i = 0; i < COUNT_OF(special); i++) {
        base.others[0] = special[i];
        if (special[i] == 0 || special[i] == 0xffff || special[i] == SOME_IDENTITY) {
            add_patterns(build, base);
        }
        add(build, WHY_IDENTITY, special[i] == SOME_IDENTITY ? DAMAGE_EVERYWHERE : DAMAGE_ENDS,
            base);
    }
    add(build, WHY_PATTERN, INTACT,
        (sample){136, {SOME_IDENTITY, base.others[1]}, PAYLOAD_ZERO_CORE, 0});
    base.size = 43;
    add(build, WHY_LENGTH, DAMAGE_BLOCKS, base);
    for (base.size = shortest; base.size <= longest; base.size++) {
        base.others[0] = (SOME_IDENTITY * base.size) & 0xffff;
        add(build, WHY_LENGTH, base.size <= 48 || base.size == longest ? AND_DAMAGED : INTACT,
            base);
    }
}

void plan_lte_dci(builder *build) {
    add_dci(build, (sample){.others = {0, 0}}, 1, 136);
    add_dci(build, (sample){.others = {0, 1}}, 1, 32);
    add_change_of_setting(build, (sample){.size = 24, .others = {SOME_IDENTITY, 0}}, 1, 1);
    add(build, WHY_LARGE, AND_DAMAGED, (sample){.size = 2057, .others = {SOME_IDENTITY, 1}});
}

void plan_nr_dci(builder *build) {
    add_patterns(build, (sample){.size = 12});
    add_dci(build, (sample){0}, 12, 140);
}

void plan_umts_control(builder *build) {
    sample base = {build->sender->inputs.items[0].max, {SOME_IDENTITY}, PAYLOAD_RANDOM, 0};
    add_draws(build, WHY_IDENTITY, base);
    add_patterns(build, base);
    add_single_bits(build, base);
    add_identities(build, base, 0, 16);
    /* Six bits cannot steer a parity; the reversed polynomial, as the id, cancels that of 1. */
    add(build, WHY_ZERO_PARITY, INTACT, (sample){base.size, {0x8408}, PAYLOAD_NUMBER, 1});
}

static void add_ueid_lengths(builder *build, sample base) {
    for (base.size = 0; base.size <= 17; base.size++) {
        add(build, base.size ? WHY_LENGTH : WHY_EMPTY,
            !base.size           ? DAMAGE_BLOCKS
            : base.size % 8 == 1 ? AND_DAMAGED
                                 : INTACT,
            base);
    }
    for (base.size = 512; base.size <= (base.others[0] == 24 ? 632 : 512); base.size += 8) {
        add(build, WHY_STRIDE, base.size == 512 ? INTACT : SENDER_ONLY, base);
    }
    for (base.size = 6144; base.size <= 6153; base.size += 9) {
        add(build, WHY_LARGE, INTACT, base);
    }
    base.size = 40;
    add_patterns(build, base);
    add(build, WHY_IDENTITY, DAMAGE_EVERYWHERE, base);
    base.size = 136;
    base.payload = PAYLOAD_ZERO_CORE;
    add(build, WHY_PATTERN, INTACT, base);
}

/* The inputs are L, id, id_bits, and pad_after or id_first. Identities are probed on whole bytes of
 * data, so that code that takes no others meets them too. */
void plan_ueid(builder *build) {
    const field *lengths = &build->sender->inputs.items[1];
    for (size_t i = 0; i < lengths->choice_count; i++) {
        int64_t L = lengths->choices[i];
        for (int64_t way = 0; way <= 1; way++) {
            for (int64_t id_bits = 1; id_bits <= 32; id_bits++) {
                int64_t id = LONG_IDENTITY >> (32 - id_bits) | 1;
                bool edge = id_bits == 1 || id_bits == 32 || (id_bits >= L - 1 && id_bits <= L + 1);
                receiver_depth depth = id_bits == L - 1 || id_bits == L + 1 ? DAMAGE_ENDS
                                       : edge || (id_bits + way) % 4 == 0   ? INTACT
                                                                            : SENDER_ONLY;
                add(build, edge ? WHY_THRESHOLD : WHY_IDENTITY, depth,
                    (sample){.size = edge || id_bits % 3 ? 24 : 21,
                             .others = {L, id, id_bits, way}});
            }
        }
        sample base = {.size = 24, .others = {L, LONG_IDENTITY >> (32 - L) | 1, L, (int64_t)i % 2}};
        add_ueid_lengths(build, base);
        add_identities(build, base, 1, (unsigned)L);
    }
    sample shorter = {.size = 24, .others = {16, 0x2d7, 10, 1}};
    add(build, WHY_IDENTITY, DAMAGE_EVERYWHERE, shorter);
    add_change_of_setting(build, shorter, 0, 24);
    add_change_of_setting(build, shorter, 3, 0);
    sample longest = {.size = 24, .others = {24, LONG_IDENTITY, 32, 1}};
    add(build, WHY_IDENTITY, DAMAGE_EVERYWHERE, longest);
    add_identities(build, longest, 1, 32);
}

void plan_ueid_preset(builder *build) {
    const field *lengths = &build->sender->inputs.items[1];
    for (size_t i = 0; i < lengths->choice_count; i++) {
        int64_t L = lengths->choices[i];
        sample base = {.size = 24, .others = {L, LONG_IDENTITY >> (32 - L) | 1}};
        add_ueid_lengths(build, base);
        add_identities(build, base, 1, (unsigned)L);
    }
    add_change_of_setting(build, (sample){.size = 24, .others = {16, 0xa7}}, 0, 24);
}
