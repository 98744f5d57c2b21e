#include "generator/builder.h"

#include "generator/aimed.h"
#include "generator/damage.h"
#include "generator/words.h"

#include <inttypes.h>
#include <stdio.h>

enum { RANDOM_TRIES = 100000, LARGE_TRIES = 12, LARGEST_DATA = 1 << 20 };

static const char *id_of(builder *build, const char *why, const char *label, const char *suffix) {
    return arena_printf(&build->pool, "%s/%s/%s%s%s", build->op->name, why, label,
                        *suffix ? "/" : "", suffix);
}

static bool is_fit_to_publish(const test_case *item, error_info *error) {
    for (const char *const *flag = item->flags; *flag; flag++) {
        if (!*flag_note(*flag)) {
            return FAIL(error, "no note explains the flag %s of %s", *flag, item->id_stem);
        }
    }
    return strlen(item->id_stem) <= MAX_ID_BYTES ||
           FAIL(error, "the id %s is too long", item->id_stem);
}

static void hand_over(builder *build, const char *why, bool scheduled, test_case item,
                      const char *id) {
    if (build->failed || !hash_table_add(&build->ids, hash_text(id), 0)) {
        return;
    }
    case_add_flags(&item, build->plan, why, scheduled, &build->pool);
    item.id_stem = id;
    item.serial = NO_SERIAL;
    build->failed = !is_fit_to_publish(&item, build->error) ||
                    !build->job->take(build->job->context, &item, build->edition, build->error);
}

void add_variant(builder *build, const char *why, const received_word *word, const char *suffix,
                 const record *in) {
    test_case item = {.op = build->op, .in = *in};
    error_info unused;
    if (case_complete(&item, &build->pool, &unused)) {
        hand_over(build, why, word->scheduled, item, id_of(build, why, word->label, suffix));
    }
}

void add_received(builder *build, const char *why, receiver_depth depth, sample wanted) {
    bool receives = build->op != build->sender;
    if (build->failed || (receives && depth == SENDER_ONLY)) {
        return;
    }
    arena *pool = &build->pool;
    arena_reset(pool);
    received_word word = {sample_label(&wanted, build->sender, why, pool), wanted.inputs[0].payload,
                          .sent.op = build->sender};
    const char *id = id_of(build, why, word.label, "");
    random_stream stream = random_for(build->job->seed, id);
    making result =
        case_make(&wanted, build->plan, &stream, pool, &word.sent, &word.scheduled, build->error);
    if (result == NO_SUCH_PAYLOAD) {
        return;
    }
    bool valid =
        result == MADE && (word.scheduled || strcmp(why, WHY_SCHEDULED) != 0 ||
                           FAIL(build->error, "its row's rule does not call it scheduled"));
    word.received = word.sent;
    if (valid && receives) {
        case_receive(&word.received, build->op);
        valid = case_complete(&word.received, pool, build->error);
    }
    if (!valid) {
        build->failed = true;
        error_prefix(build->error, "the plan holds %s, which makes no case", id);
        return;
    }
    hand_over(build, why, word.scheduled, word.received, id);
    test_case damaged = word.received;
    if (receives && depth == AND_DAMAGED && case_damage(&damaged, &stream, pool)) {
        hand_over(build, WHY_DAMAGED_DATA, word.scheduled, damaged,
                  id_of(build, WHY_DAMAGED_DATA, word.label, "any-bit"));
    } else if (receives && depth > AND_DAMAGED) {
        add_damage(build, &word, depth);
    }
}

void add(builder *build, const char *why, sample wanted) {
    add_received(build, why, INTACT, wanted);
}

void add_word(builder *build, word_kind word, sample wanted) {
    add(build, word_flag(word), as_word(word, wanted));
}

void add_word_or_clean(builder *build, word_kind word, sample wanted) {
    const size_t before = build->ids.count;
    add_word(build, word, wanted);
    if (build->ids.count == before) {
        add_word(build, WORD_CLEAN, wanted);
    }
}

void add_decoded_words(builder *build, sample wanted) {
    for (int word = 0; word < DECODED_WORD_KINDS; word++) {
        add_word(build, (word_kind)word, wanted);
    }
}

void add_refused_words(builder *build, sample wanted) {
    for (int word = DECODED_WORD_KINDS; word < WORD_KIND_COUNT; word++) {
        add_word(build, (word_kind)word, wanted);
    }
}

void add_patterns(builder *build, sample base) {
    /* The first two differ in their last bit alone, for those who keep the last result. */
    static const struct {
        const char *why;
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
    sample_input *string = &base.inputs[0];
    for (size_t i = 0; i < COUNT_OF(patterns) && !gives_sizes_only(build); i++) {
        string->payload = patterns[i].payload;
        string->detail = patterns[i].detail < 0 ? string->number - 1 : patterns[i].detail;
        add_received(build, patterns[i].why, patterns[i].depth, base);
    }
}

void add_positions(builder *build, sample base) {
    int64_t bits = 0;
    field_list fields = build->sender->inputs;
    for (sample_input *input = base.inputs; input < base.inputs + base.count; input++) {
        int index = field_find(fields, input->name);
        if (index >= 0 && !field_is_number(&fields.items[index]) && !input->payload) {
            input->payload = PAYLOAD_SPELLING;
            input->offset = bits;
            bits += input->number;
        }
    }
    for (int digit = 0; digit <= floor_log2(bits + 1); digit++) {
        for (sample_input *input = base.inputs; input < base.inputs + base.count; input++) {
            input->detail = input->payload == PAYLOAD_SPELLING ? digit : input->detail;
        }
        add(build, WHY_POSITIONS, base);
    }
}

void add_identities(builder *build, sample base, const char *input, unsigned width) {
    for (int bit = -1; bit < (int)width; bit++) {
        int64_t word = bit < 0 ? 0 : INT64_C(1) << bit;
        sample_set(&base, input, word);
        add_received(build, WHY_IDENTITY, bit < 0 ? DAMAGE_ENDS : INTACT, base);
        sample_set(&base, input, word ^ low_ones(width));
        add_received(build, WHY_IDENTITY,
                     bit < 1                 ? DAMAGE_ENDS
                     : bit + 1 == (int)width ? INTACT
                                             : SENDER_ONLY,
                     base);
    }
}

void add_change_of_setting(builder *build, sample base, const char *input, int64_t other) {
    sample changed = base;
    sample_set(&changed, input, other);
    add(build, WHY_SEQUENCE, base);
    add(build, WHY_SEQUENCE, changed);
    base.inputs[0].detail = 1;
    add(build, WHY_SEQUENCE, base);
}

static making draw_case(builder *build, random_stream *stream, test_case *item, bool *scheduled) {
    arena *pool = &build->pool;
    sample wanted = {0};
    if (build->op->kind == KIND_DECODER) {
        wanted.word = (word_kind)random_between(stream, 0, FIRM_WORD_KINDS - 1);
    }
    if (!(build->plan->draw ? build->plan->draw : draw_the_rest)(build->sender, stream, &wanted)) {
        return OUTSIDE_DOMAIN;
    }
    if (build->drawn_size) {
        sample_set(&wanted, build->sender->inputs.items[build->sender->size_field].name,
                   build->drawn_size);
    }
    wanted.open_end = build->edition > EDITION_FIRST;
    item->op = build->sender;
    making result = case_make(&wanted, build->plan, stream, pool, item, scheduled, build->error);
    if (result != MADE || build->op == build->sender) {
        return result;
    }
    case_receive(item, build->op);
    bool valid = random_next(stream) % 2 ? case_damage(item, stream, pool)
                                         : case_complete(item, pool, build->error);
    return valid ? MADE : OUTSIDE_DOMAIN;
}

static void add_draw(builder *build, const char *why, uint64_t seed, int64_t number) {
    char label[24];
    snprintf(label, sizeof label, "%" PRId64, number);
    random_stream stream = random_for(seed, id_of(build, WHY_RANDOM, label, ""));
    making result = OUTSIDE_DOMAIN;
    error_set(build->error, "each draw was given up");
    for (int tries = 0; tries < RANDOM_TRIES && result != MISNAMED; tries++) {
        arena_reset(&build->pool);
        test_case item;
        bool scheduled = false;
        result = draw_case(build, &stream, &item, &scheduled);
        if (result == MADE) {
            hand_over(build, why, scheduled, item, id_of(build, why, label, ""));
            return;
        }
    }
    build->failed = true;
    error_prefix(build->error, "no random input of %s is within its domain", build->op->name);
}

void add_large_draws(builder *build) {
    const field *size = &build->sender->inputs.items[build->sender->size_field];
    int64_t most = min_of(size->max, gives_sizes_only(build) ? MAX_SIZE_BITS : LARGEST_DATA);
    random_stream stream = random_for(build->job->seed, build->op->name);
    for (int64_t power = 1 << 15; power <= most; power *= 2) {
        test_case item;
        bool scheduled = false;
        for (int tries = 0, made = 0; tries < LARGE_TRIES && made < 2; tries++) {
            arena_reset(&build->pool);
            build->drawn_size = power + 8 * random_between(&stream, 1, 512);
            if (draw_case(build, &stream, &item, &scheduled) == MADE) {
                const char *label = arena_printf(&build->pool, "size-%" PRId64, build->drawn_size);
                hand_over(build, WHY_RANDOM, scheduled, item, id_of(build, WHY_RANDOM, label, ""));
                made++;
            }
        }
    }
    build->drawn_size = 0;
}

void add_random(builder *build, int64_t number) {
    add_draw(build, WHY_RANDOM, build->job->seed, number);
}

void add_aimed(builder *build) {
    for (const aimed_draw *draw = AIMED_DRAWS; draw->operation && !build->failed; draw++) {
        if (strcmp(draw->operation, build->op->name) == 0) {
            add_draw(build, WHY_AIMED, PUBLISHED_SEED, draw->number);
        }
    }
}
