/* For data d of n bits with parity c, let r = d x^L + c. Then r = init x^n + xorout, modulo g.
 * Two observations of one length cancel both unknowns, as do any three:
 *
 *     (r1 + r2)(x^n1 + x^n3) + (r1 + r3)(x^n1 + x^n2) = 0, modulo g.
 *
 * So g divides the greatest common divisor of such sums. With g known, init is a linear system. */
#include "verifier/diagnosis/causes/crc_solver.h"

#include "base/linear.h"

#include <stdlib.h>

enum {
    LONGEST_USED_BITS = 8448,
    POLYNOMIAL_WORDS = (2 * LONGEST_USED_BITS + 256) / 64,
    MOST_COFACTOR_DEGREE = 16,
    SPARE_EVIDENCE_BITS = 24,
};

typedef struct {
    uint64_t words[POLYNOMIAL_WORDS];
    int degree; /* -1 for zero */
} polynomial;

/* target += source * x^shift */
static void add_shifted(polynomial *target, const polynomial *source, size_t shift) {
    for (int i = 0; 64 * i <= source->degree; i++) {
        uint64_t *word = &target->words[(size_t)i + shift / 64];
        word[0] ^= source->words[i] << shift % 64;
        word[1] ^= shift % 64 ? source->words[i] >> (64 - shift % 64) : 0;
    }
    int reach = source->degree + (int)shift;
    int top = (reach > target->degree ? reach : target->degree) / 64;
    while (top >= 0 && !target->words[top]) {
        top--;
    }
    target->degree = top < 0 ? -1 : 64 * top + 63 - __builtin_clzll(target->words[top]);
}

static void add_word(polynomial *target, uint64_t word, size_t shift) {
    static _Thread_local polynomial small;
    small.words[0] = word;
    small.degree = word ? 63 - __builtin_clzll(word) : -1;
    add_shifted(target, &small, shift);
}

/* Leaves the result in `divisor`, and uses `other` up. */
static void take_common_divisor(polynomial *divisor, polynomial *other) {
    polynomial *large = other;
    polynomial *small = divisor;
    while (small->degree >= 0) {
        while (large->degree >= small->degree) {
            add_shifted(large, small, (size_t)(large->degree - small->degree));
        }
        polynomial *rest = large;
        large = small;
        small = rest;
    }
    *divisor = *large;
}

typedef struct {
    crc_parameters tried;
    const observation *seen;
    size_t count;
    arena pool;
} attempt;

static bit_string data_of(attempt *self, size_t index) {
    bit_string covered = self->seen[index].covered;
    return self->tried.reflect_in ? bits_reflect_bytes(&self->pool, covered) : covered;
}

static uint32_t as_register(const attempt *self, uint32_t sent) {
    return self->tried.reflect_out ? word_reverse(sent, self->tried.width) : sent;
}

static void add_observation(attempt *self, polynomial *target, size_t index) {
    bit_string data = data_of(self, index);
    for (size_t done = 0; done < data.count; done += 32) {
        unsigned width = data.count - done < 32 ? (unsigned)(data.count - done) : 32;
        add_word(target, bits_get_word(data.bytes, done, width),
                 data.count - done - width + self->tried.width);
    }
    add_word(target, self->seen[index].preset, data.count);
    add_word(target, as_register(self, self->seen[index].parity), 0);
}

/* target += (r0 + r[index]) (x^n0 + x^n[other]) */
static void add_cross_term(attempt *self, polynomial *target, size_t index, size_t other) {
    polynomial sum = {.degree = -1};
    add_observation(self, &sum, 0);
    add_observation(self, &sum, index);
    add_shifted(target, &sum, self->seen[0].covered.count);
    add_shifted(target, &sum, self->seen[other].covered.count);
}

static void find_multiple(attempt *self, polynomial *multiple) {
    size_t second = 0; /* the first of another length */
    int width = (int)self->tried.width;
    for (size_t i = 1; i < self->count && (multiple->degree < 0 || multiple->degree > width); i++) {
        polynomial sum = {.degree = -1};
        if (self->seen[i].covered.count == self->seen[i - 1].covered.count) {
            add_observation(self, &sum, i - 1);
            add_observation(self, &sum, i);
        } else if (second) {
            add_cross_term(self, &sum, second, i);
            add_cross_term(self, &sum, i, second);
        } else {
            second = i;
        }
        take_common_divisor(multiple, &sum);
    }
}

static int plainness(const crc_parameters *one) {
    uint32_t ones = low_ones(one->width);
    return (one->init == 0      ? 3
            : one->init == ones ? 2
                                : 0) +
           (one->xorout == 0      ? 3
            : one->xorout == ones ? 2
                                  : 0);
}

static int plainest_first(const void *left_one, const void *right_one) {
    const crc_parameters *left = left_one;
    const crc_parameters *right = right_one;
    int order = plainness(right) - plainness(left);
    return order ? order : left->init < right->init ? -1 : 1;
}

/* What init and xorout must account for in one observation. */
static uint32_t residue_of(attempt *self, const crc_engine *engine, size_t index) {
    bit_string data = data_of(self, index);
    return as_register(self, self->seen[index].parity) ^
           crc_engine_run(engine, self->seen[index].preset, data.bytes, data.count);
}

static uint32_t preset_effect(const crc_engine *engine, uint32_t preset, size_t bit_count) {
    static const uint8_t zeros[LONGEST_USED_BITS / 8];
    return crc_engine_run(engine, preset, zeros, bit_count);
}

static bool learn_preset(attempt *self, const crc_engine *engine, linear_map *known) {
    unsigned width = self->tried.width;
    uint32_t first = residue_of(self, engine, 0);
    for (size_t i = 1; i < self->count; i++) {
        uint32_t effects[32];
        for (unsigned bit = 0; bit < width; bit++) {
            effects[bit] = preset_effect(engine, 1U << bit, self->seen[0].covered.count) ^
                           preset_effect(engine, 1U << bit, self->seen[i].covered.count);
        }
        uint32_t change = first ^ residue_of(self, engine, i);
        for (unsigned out = 0; out < width; out++) {
            uint64_t row = 0;
            for (unsigned bit = 0; bit < width; bit++) {
                row |= (uint64_t)(effects[bit] >> out & 1) << bit;
            }
            if (!linear_learn(known, row, change >> out & 1)) {
                return false;
            }
        }
    }
    return true;
}

/* The bits that nothing decides are taken from `choices`. */
static uint32_t choose_preset(linear_map known, unsigned width, uint32_t choices,
                              unsigned *freedom) {
    uint32_t preset = 0;
    *freedom = 0;
    for (unsigned bit = 0; bit < width; bit++) {
        uint64_t chosen = 0;
        if (!linear_apply(&known, UINT64_C(1) << bit, &chosen)) {
            chosen = choices >> (*freedom)++ & 1;
            linear_learn(&known, UINT64_C(1) << bit, chosen);
        }
        preset |= (uint32_t)chosen << bit;
    }
    return preset;
}

static bool solve_with(attempt *self, uint32_t poly, crc_solution *solution) {
    unsigned width = self->tried.width;
    crc_engine *engine = arena_alloc(&self->pool, sizeof *engine + 64);
    engine = (crc_engine *)((char *)engine + (-(uintptr_t)engine & 63));
    crc_engine_init(engine, width, poly);
    linear_map known = {0};
    if (!learn_preset(self, engine, &known)) {
        return false;
    }
    unsigned freedom = 0;
    choose_preset(known, width, 0, &freedom);
    solution->preset_open = UINT64_C(1) << freedom > MOST_EQUIVALENTS;
    solution->count = solution->preset_open ? 2 : 1U << freedom;
    for (uint32_t i = 0; i < solution->count; i++) {
        crc_parameters *one = &solution->found[i];
        *one = self->tried;
        one->poly = poly;
        one->init = choose_preset(known, width, solution->preset_open ? -i : i, &freedom);
        one->xorout =
            as_register(self, residue_of(self, engine, 0) ^
                                  preset_effect(engine, one->init, self->seen[0].covered.count));
    }
    qsort(solution->found, solution->count, sizeof solution->found[0], plainest_first);
    return true;
}

/* 0 unless it divides. */
static uint64_t exact_quotient(uint64_t dividend, uint64_t divisor) {
    uint64_t quotient = 0;
    while (dividend && __builtin_clzll(dividend) <= __builtin_clzll(divisor)) {
        int shift = __builtin_clzll(divisor) - __builtin_clzll(dividend);
        dividend ^= divisor << shift;
        quotient |= UINT64_C(1) << shift;
    }
    return dividend ? 0 : quotient;
}

static bool solve_reflection(attempt *self, crc_solution *solution) {
    int width = (int)self->tried.width;
    polynomial multiple = {.degree = -1};
    find_multiple(self, &multiple);
    if (multiple.degree < width) {
        return false;
    }
    /* The sums of three bring factors of their own: powers of x, and x^d + 1. */
    int lowest = 0;
    while (multiple.degree - lowest > width && !(multiple.words[lowest / 64] >> lowest % 64 & 1)) {
        lowest++;
    }
    int spare = multiple.degree - lowest - width;
    if (spare > MOST_COFACTOR_DEGREE) {
        return false;
    }
    const uint64_t *word = &multiple.words[lowest / 64];
    uint64_t rest = word[0] >> lowest % 64 | (lowest % 64 ? word[1] << (64 - lowest % 64) : 0);
    for (uint64_t cofactor = UINT64_C(1) << spare; cofactor >> spare == 1; cofactor++) {
        uint64_t poly = exact_quotient(rest, cofactor);
        if (poly && solve_with(self, (uint32_t)poly & low_ones((unsigned)width), solution)) {
            return true;
        }
    }
    return false;
}

static int compare_observations(const void *left_one, const void *right_one) {
    const observation *left = left_one;
    const observation *right = right_one;
    if (left->covered.count != right->covered.count) {
        return left->covered.count < right->covered.count ? -1 : 1;
    }
    if (left->preset != right->preset) {
        return left->preset < right->preset ? -1 : 1;
    }
    int64_t bit =
        bits_first_difference(bits_view(left->covered.bytes, left->covered.count), right->covered);
    return bit < 0 ? 0 : bit_at(left->covered.bytes, (size_t)bit) ? 1 : -1;
}

bool solve_crc(unsigned width, observation *seen, size_t count, crc_solution *solution) {
    qsort(seen, count, sizeof *seen, compare_observations);
    size_t distinct = 0;
    for (size_t i = 0; i < count && seen[i].covered.count <= LONGEST_USED_BITS; i++) {
        if (!distinct || compare_observations(&seen[distinct - 1], &seen[i])) {
            seen[distinct++] = seen[i];
        }
    }
    /* Three words go into the three unknowns; the rest must confirm them. */
    bool enough = distinct * width >= 3 * width + SPARE_EVIDENCE_BITS;
    bool solved = false;
    for (int way = 0; enough && !solved && way < 4; way++) {
        attempt self = {
            {.width = width, .reflect_in = way & 1, .reflect_out = way >> 1}, seen, distinct, {0}};
        solved = solve_reflection(&self, solution);
        arena_free(&self.pool);
    }
    return solved;
}
