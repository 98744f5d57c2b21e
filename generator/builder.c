#include "generator/builder.h"

#include <inttypes.h>
#include <stdio.h>

enum { RANDOM_TRIES = 100000 };

static const char *label_of(builder *build, const sample *wanted) {
    static const char *const payloads[] = {[PAYLOAD_RANDOM] = "",
                                           [PAYLOAD_ZEROS] = "",
                                           [PAYLOAD_ONES] = "",
                                           [PAYLOAD_ONE_BIT] = "-bit",
                                           [PAYLOAD_NUMBER] = "",
                                           [PAYLOAD_DIGITS] = "",
                                           [PAYLOAD_ZERO_PARITY] = "-crc",
                                           [PAYLOAD_ONES_PARITY] = "-ones-crc",
                                           [PAYLOAD_ZERO_CRC] = "-unmasked-crc",
                                           [PAYLOAD_ZERO_CORE] = "-core",
                                           [PAYLOAD_ZERO_FRINGES] = "-fringes"};
    arena *pool = &build->pool;
    const char *label =
        arena_printf(pool, "%" PRId64 "%s", wanted->size, payloads[wanted->payload]);
    if (wanted->payload == PAYLOAD_NUMBER) {
        label = arena_printf(pool, "%0*" PRIx64, (int)(wanted->size + 3) / 4, wanted->detail);
    } else if (wanted->payload == PAYLOAD_DIGITS) {
        label = "ascii-123456789";
    } else if (wanted->detail || *payloads[wanted->payload]) {
        label = arena_printf(pool, "%s%s%" PRId64, label, *payloads[wanted->payload] ? "" : "-draw",
                             wanted->detail);
    }
    for (size_t i = 1; i < build->sender->inputs.count; i++) {
        const field *described = &build->sender->inputs.items[i];
        label = arena_printf(pool,
                             described->type == FIELD_WORD ? "%s,%s=0x%" PRIx64 : "%s,%s=%" PRId64,
                             label, described->name, wanted->others[i - 1]);
    }
    return label;
}

static const char *id_of(builder *build, reason why, const char *label, const char *suffix) {
    return arena_printf(&build->pool, "%s/%s/%s%s%s", build->op->name, reason_flag(why), label,
                        *suffix ? "/" : "", suffix);
}

static void hand_over(builder *build, reason why, const sample *wanted, test_case item,
                      const char *id) {
    if (build->failed || !hash_table_add(&build->ids, hash_text(id), 0)) {
        return;
    }
    const char *flags[5] = {reason_flag(why)};
    size_t count = 1;
    if (why != WHY_SCHEDULED && sample_is_scheduled(wanted, build->sender)) {
        flags[count++] = FLAG_SCHEDULED;
    }
    for (const char *const *remark = item.flags; *remark; remark++) {
        flags[count++] = *remark;
    }
    item.flags = flags;
    item.id_stem = id;
    item.serial = NO_SERIAL;
    build->failed = !build->visit(build->context, &item, build->error);
}

void add_variant(builder *build, reason why, const received_word *word, const char *suffix,
                 const record *in) {
    test_case item = {.op = build->op, .in = *in};
    error_info unused;
    if (case_complete(&item, &build->pool, &unused)) {
        hand_over(build, why, word->wanted, item, id_of(build, why, word->label, suffix));
    }
}

void add(builder *build, reason why, receiver_depth depth, sample wanted) {
    bool receives = build->op != build->sender;
    if (build->failed || (receives && depth == SENDER_ONLY)) {
        return;
    }
    arena_reset(&build->pool);
    received_word word = {&wanted, label_of(build, &wanted), .sent.op = build->sender};
    const char *id = id_of(build, why, word.label, "");
    random_stream stream = random_for(build->seed, id);
    if (!sample_inputs(&wanted, build->sender, &stream, &build->pool, &word.sent.in)) {
        return;
    }
    bool valid = case_complete(&word.sent, &build->pool, build->error);
    word.received = word.sent;
    if (valid && receives) {
        sample_receive(&word.received, build->op);
        valid = case_complete(&word.received, &build->pool, build->error);
    }
    if (!valid) {
        build->failed = true;
        error_prefix(build->error, "the plan holds %s, which is outside the domain", id);
        return;
    }
    hand_over(build, why, &wanted, word.received, id);
    test_case damaged = word.received;
    if (receives && depth == AND_DAMAGED && sample_damage(&damaged, &stream, &build->pool)) {
        hand_over(build, WHY_DAMAGED_DATA, &wanted, damaged,
                  id_of(build, WHY_DAMAGED_DATA, word.label, "any-bit"));
    } else if (receives && depth > AND_DAMAGED) {
        add_damage(build, &word, depth);
    }
}

void add_patterns(builder *build, sample base) {
    /* The first two differ in their last bit alone, for those who keep the last result. */
    static const struct {
        reason why;
        receiver_depth depth;
        payload_kind payload;
        int64_t detail;
    } patterns[] = {{WHY_SINGLE_BIT, INTACT, PAYLOAD_ONE_BIT, -1},
                    {WHY_ZEROS, DAMAGE_ENDS, PAYLOAD_ZEROS, 0},
                    {WHY_SINGLE_BIT, INTACT, PAYLOAD_ONE_BIT, 0},
                    {WHY_ONES, INTACT, PAYLOAD_ONES, 0},
                    {WHY_ZERO_PARITY, DAMAGE_ENDS, PAYLOAD_ZERO_PARITY, 0},
                    {WHY_ZERO_PARITY, INTACT, PAYLOAD_ZERO_PARITY, 1},
                    {WHY_ZERO_PARITY, INTACT, PAYLOAD_ZERO_CRC, 0},
                    {WHY_PATTERN, INTACT, PAYLOAD_ONES_PARITY, 0},
                    {WHY_PATTERN, INTACT, PAYLOAD_ONES_PARITY, 1},
                    {WHY_PATTERN, INTACT, PAYLOAD_ZERO_FRINGES, 0}};
    for (size_t i = 0; i < COUNT_OF(patterns) && !gives_sizes_only(build); i++) {
        base.payload = patterns[i].payload;
        base.detail = patterns[i].detail < 0 ? base.size - 1 : patterns[i].detail;
        add(build, patterns[i].why, patterns[i].depth, base);
    }
}

void add_identities(builder *build, sample base, size_t index, unsigned width) {
    for (int bit = -1; bit < (int)width; bit++) {
        base.others[index] = bit < 0 ? 0 : INT64_C(1) << bit;
        add(build, WHY_IDENTITY, bit < 0 ? DAMAGE_ENDS : INTACT, base);
        base.others[index] ^= low_ones(width);
        add(build, WHY_IDENTITY,
            bit < 1                 ? DAMAGE_ENDS
            : bit + 1 == (int)width ? INTACT
                                    : SENDER_ONLY,
            base);
    }
}

void add_change_of_setting(builder *build, sample base, size_t index, int64_t other) {
    sample changed = base;
    changed.others[index] = other;
    add(build, WHY_SEQUENCE, INTACT, base);
    add(build, WHY_SEQUENCE, INTACT, changed);
    base.detail = 1;
    add(build, WHY_SEQUENCE, INTACT, base);
}

/* Every scale is as likely as every other. */
static int64_t draw_up_to(random_stream *stream, int64_t low, int64_t high) {
    int64_t span = high - low;
    int64_t scale =
        INT64_C(1) << random_between(stream, 4, 64 - __builtin_clzll((uint64_t)span | 16));
    return low + random_between(stream, 0, span < scale ? span : scale);
}

static int64_t draw_input(random_stream *stream, const operation *op, const field *described) {
    enum { LONGEST_DATA = 20000, LARGEST_OTHER = 4096 };
    if (described->choices) {
        return described->choices[random_between(stream, 0, (int64_t)described->choice_count - 1)];
    }
    if (described->type == FIELD_WORD) {
        /* Where the width is another input, a word that is too wide is drawn again. */
        return (int64_t)(random_next(stream) >> 32) &
               low_ones(described->word_bits ? described->word_bits
                                             : (unsigned)random_between(stream, 1, 32));
    }
    int64_t most = described != op->inputs.items   ? LARGEST_OTHER
                   : described->type == FIELD_BITS ? LONGEST_DATA
                                                   : NR_LARGEST_A;
    most = described->max == MAX_BLOCKS ? 32 : most;
    int64_t drawn =
        draw_up_to(stream, described->min, described->max < most ? described->max : most);
    return described->step ? drawn / described->step * described->step : drawn;
}

static bool draw_case(builder *build, random_stream *stream, sample *wanted, test_case *item) {
    const operation *sender = build->sender;
    wanted->size = draw_input(stream, sender, &sender->inputs.items[0]);
    for (size_t i = 1; i < sender->inputs.count; i++) {
        const field *described = &sender->inputs.items[i];
        /* A non-zero start would make every such case advisory. */
        bool zero = strcmp(described->name, "start") == 0 && random_next(stream) % 4;
        wanted->others[i - 1] = zero ? 0 : draw_input(stream, sender, described);
    }
    item->op = sender;
    error_info unused;
    if (!sample_inputs(wanted, sender, stream, &build->pool, &item->in) ||
        !case_complete(item, &build->pool, &unused)) {
        return false;
    }
    if (build->op == sender) {
        return true;
    }
    sample_receive(item, build->op);
    return random_next(stream) % 2 ? sample_damage(item, stream, &build->pool)
                                   : case_complete(item, &build->pool, &unused);
}

void add_random(builder *build, int64_t number) {
    char label[24];
    snprintf(label, sizeof label, "%" PRId64, number);
    random_stream stream = random_for(build->seed, id_of(build, WHY_RANDOM, label, ""));
    for (int tries = 0; tries < RANDOM_TRIES; tries++) {
        arena_reset(&build->pool);
        sample wanted = {0};
        test_case item;
        if (draw_case(build, &stream, &wanted, &item)) {
            hand_over(build, WHY_RANDOM, &wanted, item, id_of(build, WHY_RANDOM, label, ""));
            return;
        }
    }
    build->failed = true;
    error_set(build->error, "no random input of %s is within its domain", build->op->name);
}
