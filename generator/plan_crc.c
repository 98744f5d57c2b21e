/* A CRC alone: short lengths find partial bytes, longer ones the strides of fast code. */
#include "generator/builder.h"

#include "model/crc/crc.h"

static void add_lengths(builder *build, sample base, int64_t first, int64_t last, int64_t step,
                        receiver_depth depth) {
    for (base.size = first; base.size <= last; base.size += step) {
        add(build, base.size == 0 ? WHY_EMPTY : step == 1 ? WHY_LENGTH : WHY_STRIDE, depth, base);
    }
}

static void add_examples(builder *build, sample base) {
    base.size = 32;
    base.payload = PAYLOAD_NUMBER;
    base.detail = 0x1234abcd;
    add(build, WHY_EXAMPLE, INTACT, base);
    base.size = 72;
    base.payload = PAYLOAD_DIGITS;
    base.detail = 0;
    add(build, WHY_EXAMPLE, INTACT, base);
}

static void add_contents(builder *build, sample base) {
    static const int64_t sizes[] = {1, 45, 128};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        base.size = sizes[i];
        add_patterns(build, base);
    }
    base.size = 64;
    add(build, WHY_LENGTH, DAMAGE_EVERYWHERE, base);
    base.size = 61;
    /* A short parity is too often its own reverse for one word to do. */
    bool is_short = operation_matches(build->op, "crc.[68].*");
    add(build, WHY_LENGTH, is_short ? DAMAGE_EVERYWHERE : DAMAGE_BLOCKS, base);
    base.size = 0;
    add(build, WHY_EMPTY, DAMAGE_BLOCKS, base);
}

/* A power of two, and a byte and a bit beyond it. */
static void add_large(builder *build, sample base, int64_t largest) {
    for (int64_t power = 1024; power + 9 <= largest && power <= 1 << 16; power *= 2) {
        base.size = power;
        add(build, WHY_LARGE, INTACT, base);
        base.size = power + 9;
        add(build, WHY_LARGE, INTACT, base);
    }
    base.size = largest;
    add(build, WHY_LARGE, AND_DAMAGED, base);
}

void plan_plain_crc(builder *build) {
    /* NR's largest block is the least for all, as one routine often serves every CRC. */
    crc_id code = (crc_id)build->op->variant;
    int64_t largest = code == CRC_24A ? NR_LARGEST_A : code == CRC_WIMAX_BURST ? 114800 : 8448;
    bool computes = build->op->outputs.items[0].type == FIELD_WORD;
    bool on_data_channels = code == CRC_24A || code == CRC_24B;
    sample base = {0};
    add_examples(build, base);
    add_lengths(build, base, 0, 40, 1, AND_DAMAGED);
    add_lengths(build, base, 41, computes ? 200 : 136, 1, INTACT);
    add_lengths(build, base, computes ? 208 : 144,
                !computes         ? 512
                : code == CRC_24A ? 2040
                                  : 1024,
                8, INTACT);
    /* From 256 bytes on, every remainder against the widest stride that is likely there. */
    int64_t stride_bytes = on_data_channels ? (!computes         ? 64
                                               : code == CRC_24A ? 256
                                                                 : 128)
                                            : (computes ? 64 : 16);
    add_lengths(build, base, 2048, 2048 + 8 * stride_bytes, 8, INTACT);
    add_lengths(build, base, 1025, 1025 + 6 * 73, 73, AND_DAMAGED);
    add_contents(build, base);
    for (int64_t bit = 0; computes && bit < 16; bit++) {
        add(build, WHY_SINGLE_BIT, SENDER_ONLY, (sample){16, {0}, PAYLOAD_ONE_BIT, bit});
    }
    add_large(build, base, largest);
    if (code == CRC_24B) {
        add(build, WHY_LARGE, INTACT, (sample){.size = 6120});
        add(build, WHY_LARGE, INTACT, (sample){.size = 8424});
    }
}

void plan_umts_crc(builder *build) {
    const field *lengths = &build->sender->inputs.items[1];
    for (size_t i = 0; i < lengths->choice_count; i++) {
        sample base = {.others = {lengths->choices[i]}};
        add_examples(build, base);
        add_lengths(build, base, 0, 16, 1, AND_DAMAGED);
        if (base.others[0] == 0) {
            continue;
        }
        add_lengths(build, base, 17, 72, 1, INTACT);
        add_lengths(build, base, 80, 264, 8, INTACT);
        add_lengths(build, base, 512, 632, 8, base.others[0] == 24 ? INTACT : SENDER_ONLY);
        add_change_of_setting(build, (sample){.size = 48, .others = {base.others[0]}}, 0,
                              base.others[0] == 24 ? 16 : 24);
        add_contents(build, base);
        /* High-speed channels put CRC24 on far larger blocks than the others take. */
        add_large(build, base, base.others[0] == 24 ? 42192 : 8448);
    }
}

void plan_cqi(builder *build) {
    for (int64_t size = 1; size <= 136; size++) {
        add(build, size == 11 || size == 12 ? WHY_THRESHOLD : WHY_LENGTH, INTACT,
            (sample){.size = size});
    }
    add_patterns(build, (sample){.size = 11});
    add_patterns(build, (sample){.size = 12});
    add_patterns(build, (sample){.size = 64});
    add(build, WHY_PATTERN, INTACT, (sample){.size = 136, .payload = PAYLOAD_ZERO_CORE});
    add_lengths(build, (sample){0}, 512, 632, 8, INTACT);
    add_large(build, (sample){0}, 4105);
}
