/* What can happen to a word on its way to the receiver. The model gives each verdict. */
#include "generator/damage.h"

#include "operations/loopback.h"
#include "operations/probe.h"

enum { LONGEST_DAMAGED_TWICE = 200000 };

typedef struct {
    builder *build;
    const received_word *word;
    arena *pool;
    bool every_bit;
    probe sender;
} damage_plan;

static void add_flips(damage_plan *plan, const char *why, const char *suffix,
                      const size_t *positions, size_t count) {
    record in = plan->word->received.in;
    for (size_t i = 0; i < count; i++) {
        if (!loopback_flip(plan->build->op, &in, positions[i], plan->pool)) {
            return;
        }
    }
    add_variant(plan->build, why, plan->word, suffix, &in);
}

/* XORs in a pattern of `width` bits. */
static void add_pattern(damage_plan *plan, const char *why, const char *suffix, size_t start,
                        unsigned width, uint64_t pattern) {
    size_t positions[64];
    size_t count = 0;
    for (unsigned bit = 0; bit < width; bit++) {
        if (pattern >> (width - 1 - bit) & 1) {
            positions[count++] = start + bit;
        }
    }
    if (count) {
        add_flips(plan, why, suffix, positions, count);
    }
}

static void damage_data(damage_plan *plan, const char *part, size_t start, size_t count) {
    const size_t offsets[] = {0, count - 1, count / 2};
    for (size_t i = 0; count && i < (plan->every_bit ? 3U : 2U); i++) {
        add_pattern(plan, WHY_DAMAGED_DATA, arena_printf(plan->pool, "%sbit%zu", part, offsets[i]),
                    start + offsets[i], 1, 1);
    }
}

static bool bit_wanted(const damage_plan *plan, unsigned bit, unsigned width) {
    return plan->every_bit || bit == 0 || bit + 1 == width;
}

static uint32_t parity_at(const damage_plan *plan, size_t start, unsigned width) {
    const value *word = &plan->word->received.in.values[0];
    if (plan->build->op->inputs.items[0].type == FIELD_BITS) {
        return bits_get_word(word->bits.bytes, start, width);
    }
    const bit_string *block = word->blocks.items;
    for (; start >= block->count; block++) {
        start -= block->count;
    }
    return bits_get_word(block->bytes, start, width);
}

/* A parity may happen to be its own reverse. The case must exist all the same, under every seed. */
static uint32_t some_change(uint32_t pattern) {
    return pattern ? pattern : 1;
}

static void damage_parity(damage_plan *plan, const char *part, size_t start, unsigned width) {
    for (unsigned bit = 0; bit < width; bit++) {
        if (bit_wanted(plan, bit, width)) {
            add_pattern(plan, WHY_DAMAGED_PARITY, arena_printf(plan->pool, "%sbit%u", part, bit),
                        start + bit, 1, 1);
        }
    }
    if (!width || !plan->every_bit) {
        return;
    }
    uint32_t parity = parity_at(plan, start, width);
    const struct {
        const char *name;
        uint32_t pattern;
    } changes[] = {{"inverted", UINT32_MAX},
                   {"zeroed", some_change(parity)},
                   {"reversed", some_change(parity ^ word_reverse(parity, width))},
                   {"bytes-swapped", width % 8 || width == 8
                                         ? 0
                                         : some_change(parity ^ word_swap_bytes(parity, width))},
                   {"unmasked", plan->sender.uses[0].rule.mask},
                   {"xor-0101", 0x55555555},
                   {"xor-1010", 0xaaaaaaaa},
                   {"all-ones", some_change(parity ^ low_ones(width))},
                   {"two-bits", 3},
                   {"a-byte-apart", width > 8 ? 0x101 : 0}};
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        add_pattern(plan, WHY_DAMAGED_PARITY,
                    arena_printf(plan->pool, "%s%s", part, changes[i].name), start, width,
                    changes[i].pattern);
    }
}

/* The product of the polynomials is a multiple of each. */
static void damage_unseen(damage_plan *plan, size_t start, size_t room) {
    uint64_t product = 1;
    unsigned width = 1;
    const probe *sender = &plan->sender;
    for (size_t i = 0; i < sender->use_count && i < COUNT_OF(sender->uses); i++) {
        const crc_code *code = sender->uses[i].rule.code;
        if (i && code == sender->uses[0].rule.code) {
            continue;
        }
        uint64_t factor = product;
        product <<= code->width;
        for (unsigned bit = 0; bit < code->width; bit++) {
            product ^= code->polynomial >> bit & 1 ? factor << bit : 0;
        }
        width += code->width;
    }
    if (width <= room) {
        add_pattern(plan, WHY_UNDETECTABLE, "in-data", start + (room - width) / 2, width, product);
    }
}

static void damage_codeword(damage_plan *plan) {
    size_t data_bits = (size_t)case_size(&plan->word->sent);
    unsigned width = (unsigned)((size_t)case_size(&plan->word->received) - data_bits);
    damage_data(plan, "", 0, data_bits);
    damage_parity(plan, "", data_bits, width);
    damage_unseen(plan, 0, data_bits);
    if (data_bits && width) {
        add_pattern(plan, WHY_DAMAGED_DATA, "across-the-end", data_bits - 1, 2, 3);
        /* The polynomial itself, from the last data bit into the parity. */
        const parity_rule *rule = &plan->sender.uses[0].rule;
        uint32_t low = rule->code->polynomial;
        add_pattern(plan, WHY_UNDETECTABLE, "into-parity", data_bits - 1, width + 1,
                    UINT64_C(1) << width | (rule->reversed ? word_reverse(low, width) : low));
    }
}

/* The blocks get good CRCs for a transport block that is `whole` with the pattern XORed in. */
static void damage_inside(damage_plan *plan, const char *suffix, bit_string whole, size_t start,
                          unsigned width, uint32_t pattern) {
    uint8_t *bytes = bits_duplicate(plan->pool, whole, 0);
    bits_put_word(bytes, start, width, bits_get_word(bytes, start, width) ^ pattern);
    record in = plan->word->received.in;
    workspace *work = &plan->sender.call.work;
    blocks_cut(work, work->layout, bits_view(bytes, whole.count), &in.values[0].blocks);
    add_variant(plan->build, WHY_BAD_TRANSPORT_CRC, plan->word, suffix, &in);
}

static void damage_transport_block(damage_plan *plan) {
    const parity_use *use = &plan->sender.uses[0];
    unsigned width = use->rule.code->width;
    size_t A = use->covered.count;
    bit_string whole = bits_append_word(plan->pool, use->covered, width, use->parity);
    damage_inside(plan, "first-data-bit", whole, 0, 1, 1);
    damage_inside(plan, "last-data-bit", whole, A - 1, 1, 1);
    for (unsigned bit = 0; bit < width; bit++) {
        if (bit_wanted(plan, bit, width)) {
            damage_inside(plan, arena_printf(plan->pool, "parity-bit%u", bit), whole, A + bit, 1,
                          1);
        }
    }
    if (plan->every_bit) {
        damage_inside(plan, "zeroed", whole, A, width, some_change(use->parity));
        damage_inside(plan, "inverted", whole, A, width, low_ones(width));
        damage_inside(plan, "all-ones", whole, A, width,
                      some_change(use->parity ^ low_ones(width)));
        damage_inside(plan, "a-byte-apart", whole, A, width, 0x101);
        damage_inside(plan, "bytes-swapped", whole, A, width,
                      some_change(use->parity ^ word_swap_bytes(use->parity, width)));
        damage_inside(plan, "reversed", whole, A, width,
                      some_change(use->parity ^ word_reverse(use->parity, width)));
    }
}

static void exchange_last_blocks(damage_plan *plan) {
    record in = plan->word->received.in;
    block_list *blocks = &in.values[0].blocks;
    bit_string *items = arena_copy(plan->pool, blocks->items, blocks->count * sizeof *items);
    items[blocks->count - 1] = blocks->items[blocks->count - 2];
    items[blocks->count - 2] = blocks->items[blocks->count - 1];
    blocks->items = items;
    add_variant(plan->build, WHY_DAMAGED_DATA, plan->word, "blocks-exchanged", &in);
}

static void damage_blocks(damage_plan *plan) {
    enum { BLOCKS_AT_EACH_END = 3 };
    const block_layout *layout = plan->sender.call.work.layout;
    size_t start = 0;
    size_t part_ends[2] = {0};
    for (int64_t block = 0; block < layout->count; block++) {
        block_shape shape = layout_shape(layout, block);
        const char *part = arena_printf(plan->pool, "block%d-", (int)block);
        size_t part_bits = (size_t)(shape.front_fill + shape.data);
        /* Fillers that are real zeros can be damaged; NULL ones are never sent. */
        size_t skipped = layout->fill_is_null ? (size_t)shape.front_fill : 0;
        if (block < BLOCKS_AT_EACH_END || block + BLOCKS_AT_EACH_END >= layout->count) {
            damage_data(plan, part, start + skipped, part_bits - skipped);
            damage_parity(plan, part, start + part_bits, (unsigned)shape.crc);
        }
        if (block == 0) {
            damage_unseen(plan, (size_t)shape.front_fill, (size_t)shape.data / 2);
        }
        part_ends[block > 0] = start + part_bits - 1;
        start += (size_t)shape_bits(shape);
    }
    if (layout->count > 1) {
        /* The same syndrome twice, for those who XOR the blocks' results. */
        add_flips(plan, WHY_DAMAGED_DATA, "first-and-last-block", part_ends, 2);
        exchange_last_blocks(plan);
    }
    if (layout->transport_crc) {
        damage_transport_block(plan);
    }
}

/* Where nothing but zeros arrives, and that is no valid word. */
static void damage_to_silence(damage_plan *plan) {
    test_case item = plan->word->received;
    value *word = &item.in.values[0];
    const uint8_t *zeros = bits_alloc(plan->pool, (size_t)case_size(&item));
    if (plan->sender.call.work.layout) {
        bit_string *items = arena_alloc(plan->pool, word->blocks.count * sizeof *items);
        for (size_t i = 0; i < word->blocks.count; i++) {
            items[i] = bits_view(zeros, word->blocks.items[i].count);
        }
        word->blocks.items = items;
    } else {
        word->bits = bits_view(zeros, word->bits.count);
    }
    error_info unused;
    if (case_complete(&item, plan->pool, &unused) && !case_has_flag(&item, FLAG_ALL_ZERO)) {
        add_variant(plan->build, WHY_DAMAGED_DATA, plan->word, "all-zeroed", &item.in);
    }
}

static void damage_ends(damage_plan *plan) {
    const block_layout *layout = plan->sender.call.work.layout;
    size_t end = (size_t)case_size(&plan->word->received);
    if (layout && layout->transport_crc) {
        const parity_use *use = &plan->sender.uses[0];
        bit_string whole =
            bits_append_word(plan->pool, use->covered, use->rule.code->width, use->parity);
        damage_inside(plan, "last-bit", whole, whole.count - 1, 1, 1);
    } else if (plan->sender.use_count) {
        add_pattern(plan, WHY_DAMAGED_PARITY, "last-bit", end - 1, 1, 1);
    }
    if (layout && layout->count > 2 && case_size(&plan->word->sent) < LONGEST_DAMAGED_TWICE) {
        size_t last_block = (size_t)shape_bits(layout_shape(layout, layout->count - 1));
        size_t before = (size_t)shape_bits(layout_shape(layout, layout->count - 2));
        add_pattern(plan, WHY_DAMAGED_DATA, "last-block-but-one", end - last_block - before, 1, 1);
    }
}

static void add_changed_input(damage_plan *plan, const record *base, size_t index, int64_t number,
                              const char *suffix) {
    record in = *base;
    in.values[index].number = number;
    add_variant(
        plan->build, WHY_WRONG_IDENTITY, plan->word,
        arena_printf(plan->pool, "%s-%s", plan->build->op->inputs.items[index].name, suffix), &in);
}

static void mistake_identity(damage_plan *plan) {
    const operation *op = plan->build->op;
    record in = plan->word->received.in;
    for (size_t i = 1; i < op->inputs.count; i++) {
        const field *described = &op->inputs.items[i];
        if (described->role == ROLE_GROUP) {
            /* The word is for both identities, and then for the group alone. */
            int64_t sent = in.values[i - 1].number;
            add_changed_input(plan, &in, i, sent, "too");
            in.values[i - 1].number = in.values[i].number;
            in.values[i].number = sent;
            add_changed_input(plan, &in, i, sent, "alone");
        }
        int64_t own = in.values[i].number;
        if (described->type == FIELD_BOOLEAN || described->role == ROLE_MASK_SWITCH) {
            add_changed_input(plan, &plan->word->received.in, i, !own, "other");
        }
        unsigned width =
            described->type == FIELD_WORD ? operation_word_bits(op, described, &in) : 0;
        if (width && plan->every_bit) {
            /* Values that code may take for "any" or "none". */
            add_changed_input(plan, &in, i, 0, "zero");
            add_changed_input(plan, &in, i, low_ones(width), "all-ones");
            add_changed_input(plan, &in, i, low_ones(width) - 1, "all-ones-less-one");
        }
        for (unsigned bit = 0; bit < width; bit++) {
            if (bit_wanted(plan, bit, width)) {
                add_changed_input(plan, &in, i, own ^ INT64_C(1) << bit,
                                  arena_printf(plan->pool, "bit%u", bit));
            }
        }
    }
}

static void add_sequence(damage_plan *plan) {
    const record *good = &plan->word->received.in;
    add_variant(plan->build, WHY_SEQUENCE, plan->word, "1-good", good);
    const block_layout *layout = plan->sender.call.work.layout;
    add_pattern(plan, WHY_SEQUENCE, "2-bad", layout ? (size_t)layout->front_fill : 0, 1, 1);
    add_variant(plan->build, WHY_SEQUENCE, plan->word, "3-good", good);
}

void add_damage(builder *build, const received_word *word, receiver_depth depth) {
    damage_plan plan = {build, word, &build->pool, .every_bit = depth == DAMAGE_EVERYWHERE};
    probe_run(&plan.sender, build->sender, &word->sent.in, plan.pool);
    if (plan.every_bit) {
        add_sequence(&plan);
    }
    if (depth == DAMAGE_ENDS) {
        damage_ends(&plan);
    } else if (plan.sender.call.work.layout) {
        damage_blocks(&plan);
    } else {
        damage_codeword(&plan);
    }
    payload_kind payload = word->payload;
    if (payload == PAYLOAD_ZEROS || depth > DAMAGE_ENDS) {
        damage_to_silence(&plan);
    }
    if (payload == PAYLOAD_RANDOM) {
        mistake_identity(&plan);
    }
}
