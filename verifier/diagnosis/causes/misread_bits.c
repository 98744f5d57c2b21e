/* A linear sender's answer to a single bit shows where it takes that bit to be: nowhere, in its own
 * place, in another, or in both. */
#include "base/hash_table.h"
#include "verifier/diagnosis/affine.h"
#include "verifier/diagnosis/causes/causes.h"
#include "verifier/diagnosis/live.h"

enum { MOST_BITS = 600, LEAST_WEIGHT = 8, MOST_RUNS = 4, NOWHERE = -1, CASES_TRIED = 2 };

/* From `first` on, `count` bits are read `distance` places on, or nowhere. */
typedef struct {
    int64_t first, count, distance;
    bool lost, also_in_place;
} misreading;

typedef struct {
    search *hunt;
    const exhibit *wrong;
    size_t payload;
    /* Linear digests of the answers to each single bit, less that to none. */
    uint64_t right[MOST_BITS + 1], given[MOST_BITS + 1];
    misreading runs[MOST_RUNS];
    size_t run_count;
} reader;

static bool probe_bits(reader *self, size_t count) {
    arena pool = {0};
    bool answered = true;
    for (size_t bit = 0; answered && bit <= count; bit++, arena_reset(&pool)) {
        record in = self->wrong->item.in;
        test_case item;
        answer result;
        uint8_t *bytes = bits_alloc(&pool, count + 1);
        bit_flip(bytes, bit); /* the last lies beyond the string */
        bytes[count / 8] &= count % 8 ? last_byte_mask(count) : 0;
        in.values[self->payload].bits = bits_view(bytes, count);
        answered = ask(self->hunt->whole, self->wrong->item.op, &in, &pool, &item, &result);
        if (answered) {
            self->right[bit] = linear_digest(self->wrong, &item.out, &pool);
            self->given[bit] = linear_digest(self->wrong, &result.out, &pool);
        }
    }
    arena_free(&pool);
    for (size_t bit = 0; answered && bit < count; bit++) {
        self->right[bit] ^= self->right[count];
        self->given[bit] ^= self->given[count];
    }
    return answered && self->right[count] == self->given[count];
}

static bool add_misreading(reader *self, misreading one) {
    misreading *last = self->run_count ? &self->runs[self->run_count - 1] : NULL;
    if (last && last->first + last->count == one.first && last->distance == one.distance &&
        last->lost == one.lost && last->also_in_place == one.also_in_place) {
        last->count++;
    } else if (self->run_count < MOST_RUNS) {
        self->runs[self->run_count++] = one;
    } else {
        return false;
    }
    return true;
}

static bool sort_bits(reader *self, size_t count) {
    hash_table places = {0};
    bool sorted = true;
    for (size_t bit = 0; sorted && bit < count; bit++) {
        sorted = self->right[bit] && hash_table_add(&places, self->right[bit], (uint32_t)bit);
    }
    for (int64_t bit = 0; sorted && bit < (int64_t)count; bit++) {
        uint64_t given = self->given[bit];
        int64_t alone = hash_table_find(&places, given);
        int64_t place = alone >= 0 ? alone : hash_table_find(&places, given ^ self->right[bit]);
        if (!given) {
            sorted = add_misreading(self, (misreading){bit, 1, .lost = true});
        } else if (alone != bit) {
            sorted = place != NOWHERE &&
                     add_misreading(self, (misreading){bit, 1, place - bit, false, alone < 0});
        }
    }
    hash_table_free(&places);
    return sorted && self->run_count;
}

static void add_bits(text *said, int64_t first, int64_t count) {
    text_printf(said, "bit%s %s", plural(count), grouped(first).text);
    if (count > 1) {
        text_printf(said, " to %s", grouped(first + count - 1).text);
    }
}

static json_t *misreading_finding(const reader *self, size_t count) {
    text said = {0};
    text_printf(&said, "It reads its data wrongly. Of %s bits, counted from 0,",
                grouped((int64_t)count).text);
    for (const misreading *one = self->runs; one < self->runs + self->run_count; one++) {
        text_add(&said, one == self->runs ? " it " : "; it ");
        text_add(&said, one->lost ? "never reads " : "reads ");
        add_bits(&said, one->first, one->count);
        if (!one->lost) {
            text_add(&said, one->also_in_place ? " again, in the place of " : " in the place of ");
            add_bits(&said, one->first + one->distance, one->count);
        }
    }
    text_add(&said, ".");
    json_t *finding = json_pack(
        "{ss ss so}", "account", "misread-bits", "text", said.data, "scope",
        json_printf("single bits with the settings of %s", case_id_of(&self->wrong->item).text));
    text_free(&said);
    return finding;
}

json_t *find_misread_bits(search *self) {
    const evidence *facts = self->facts;
    int payload = field_with_role(facts->op->inputs, ROLE_PAYLOAD);
    if (facts->op->sender || payload < 0 || facts->op->inputs.items[payload].type != FIELD_BITS) {
        return NULL;
    }
    for (size_t i = 0, tried = 0; i < facts->count && tried < CASES_TRIED; i++) {
        reader one = {self, facts->by_cost[i], (size_t)payload, .run_count = 0};
        size_t count = one.wrong->item.in.values[payload].bits.count;
        if (one.wrong->got && one.wrong->weight >= LEAST_WEIGHT && count <= MOST_BITS) {
            tried++;
            if (probe_bits(&one, count) && sort_bits(&one, count)) {
                return misreading_finding(&one, count);
            }
        }
    }
    return NULL;
}
