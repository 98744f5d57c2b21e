/* With A_w codewords of weight w in the code of n bits, and B_j of weight j in its dual,
 *
 *     P(p) = sum over w > 0 of A_w p^w (1 - p)^(n - w)                  (1)
 *          = 2^-L (sum over j of B_j (1 - 2p)^j) - (1 - p)^n            (2)
 *
 * by the MacWilliams identity. The dual has only 2^L words, so B is counted outright. At low p the
 * two sides of (2) agree in every digit that a double has. There (1) serves, whose terms are all
 * positive and fall fast; its first A_w come from B in exact integers. */
#include "audit/undetected.h"

#include "audit/residue_set.h"

#include <math.h>
#include <stdlib.h>

/* 2^L w! A_w is below 2^24 * (2^21)^32. */
enum { LIMBS = 22, STEPS_PER_DECADE = 20, REFINEMENTS = 40 };

/* An integer modulo 2^(32 LIMBS), lowest limb first. */
typedef struct {
    uint32_t limbs[LIMBS];
} wide_integer;

static void wide_add_multiple(wide_integer *sum, const wide_integer *term, int64_t factor) {
    /* Factors stay below 2^27, so that nothing here overflows. */
    int64_t carry = 0;
    for (size_t i = 0; i < LIMBS; i++) {
        carry += sum->limbs[i] + factor * term->limbs[i];
        sum->limbs[i] = (uint32_t)carry;
        carry = (carry - sum->limbs[i]) / (INT64_C(1) << 32);
    }
}

static void wide_divide(wide_integer *number, uint32_t divisor) {
    uint64_t rest = 0;
    for (size_t i = LIMBS; i--;) {
        rest = rest << 32 | number->limbs[i];
        number->limbs[i] = (uint32_t)(rest / divisor);
        rest %= divisor;
    }
}

static double wide_to_double(const wide_integer *number) {
    double result = 0;
    for (size_t i = LIMBS; i--;) {
        result = result * 0x1p32 + number->limbs[i];
    }
    return result;
}

/* A dual word is what the free-running register puts out from some state. The states fall into
 * cycles, and the words of one cycle are the windows of one periodic sequence. */
static void count_cycle(polynomial generator, uint64_t start, uint64_t length, uint8_t *seen,
                        uint32_t *words_by_weight) {
    unsigned top = generator.width - 1;
    uint64_t period = 0;
    uint64_t ones = 0;
    uint64_t head = start;
    do {
        residue_set_add(seen, head);
        ones += head >> top;
        head = polynomial_step(generator, head);
        period++;
    } while (head != start);

    uint64_t weight = length / period * ones;
    for (uint64_t i = length % period; i; i--) {
        weight += head >> top;
        head = polynomial_step(generator, head);
    }
    for (uint64_t tail = start; period; period--) {
        words_by_weight[weight]++;
        weight = weight + (head >> top) - (tail >> top);
        head = polynomial_step(generator, head);
        tail = polynomial_step(generator, tail);
    }
}

static void count_dual(code_weights *code, polynomial generator, size_t length) {
    uint32_t *words_by_weight = memory_zeroed(length + 1, sizeof *words_by_weight);
    uint8_t *seen = residue_set_new(generator);
    for (uint64_t state = 0; state <= wide_ones(generator.width); state++) {
        if (!residue_set_has(seen, state)) {
            count_cycle(generator, state, length, seen, words_by_weight);
        }
    }
    size_t capacity = 0;
    for (uint32_t weight = 0; weight <= length; weight++) {
        if (words_by_weight[weight]) {
            code->dual = memory_grow(code->dual, code->dual_count, &capacity, sizeof *code->dual);
            code->dual[code->dual_count++] = (dual_weight){weight, words_by_weight[weight]};
        }
    }
    free(seen);
    free(words_by_weight);
}

/* 2^L A_w is the sum of B_j K_w(j), with the Krawtchouk polynomials K. T_w = w! K_w needs no
 * division: T_(w+1) = (n - 2j) T_w - w (n - w + 1) T_(w-1). */
static void count_patterns(code_weights *code, unsigned width, int64_t length) {
    wide_integer sums[COUNTED_WEIGHTS + 1] = {0};
    for (size_t i = 0; i < code->dual_count; i++) {
        wide_integer before = {{0}};
        wide_integer now = {{code->dual[i].words}};
        for (int64_t w = 0; w < COUNTED_WEIGHTS; w++) {
            wide_integer next = {{0}};
            wide_add_multiple(&next, &now, length - 2 * (int64_t)code->dual[i].weight);
            wide_add_multiple(&next, &before, -w * (length - w + 1));
            wide_add_multiple(&sums[w + 1], &next, 1);
            before = now;
            now = next;
        }
    }
    for (uint32_t w = 1; w <= COUNTED_WEIGHTS; w++) {
        for (uint32_t factor = 2; factor <= w; factor++) {
            wide_divide(&sums[w], factor);
        }
        code->patterns[w] = ldexp(wide_to_double(&sums[w]), -(int)width);
    }
}

code_weights code_weights_of(polynomial generator, int64_t payload_bits) {
    code_weights code = {.generator = generator, .payload_bits = payload_bits};
    polynomial core = polynomial_without_shift(generator);
    count_dual(&code, core, (size_t)payload_bits + core.width);
    count_patterns(&code, core.width, payload_bits + core.width);
    return code;
}

void code_weights_free(code_weights *code) {
    free(code->dual);
    *code = (code_weights){0};
}

/* Form (1). False where the weights that were not counted could matter. */
static bool sum_light_patterns(const code_weights *code, double length, double rate, double *sum) {
    *sum = 0;
    double heavier = length * rate; /* C(n, w + 1) p^(w + 1) bounds all the rest */
    for (int w = 1; w <= COUNTED_WEIGHTS && w <= length; w++) {
        if (code->patterns[w] > 0) {
            *sum += exp(log(code->patterns[w]) + w * log(rate) + (length - w) * log1p(-rate));
        }
        heavier *= (length - w) * rate / (w + 1);
    }
    return heavier <= 1e-13 * *sum;
}

/* Form (2). */
static double sum_dual(const code_weights *code, unsigned width, double length, double rate) {
    double sum = 0;
    double log_bias = rate < 0.5 ? log1p(-2 * rate) : -1e6;
    for (size_t i = code->dual_count; i--;) {
        double exponent = code->dual[i].weight * log_bias;
        sum += exponent > -100 ? code->dual[i].words * exp(exponent) : 0;
    }
    return ldexp(sum, -(int)width) - exp(length * log1p(-rate));
}

double undetected_probability(const code_weights *code, double bit_error_rate) {
    unsigned width = polynomial_without_shift(code->generator).width;
    double length = (double)code->payload_bits + width;
    double probability = 0;
    if (!sum_light_patterns(code, length, bit_error_rate, &probability)) {
        probability = sum_dual(code, width, length, bit_error_rate);
    }
    /* The parity bits that are always 0 must arrive intact. */
    return probability * pow(1 - bit_error_rate, code->generator.width - width);
}

static channel_point point_at(const code_weights *code, double step) {
    double rate = MAX_BIT_ERROR_RATE * pow(10, -fmax(step, 0) / STEPS_PER_DECADE);
    return (channel_point){rate, undetected_probability(code, rate)};
}

/* Down to a hundredth of an error in a codeword; every term of (1) still rises there. */
static int step_count(const code_weights *code) {
    double length = (double)code->payload_bits + code->generator.width;
    return (int)ceil(STEPS_PER_DECADE * log10(MAX_BIT_ERROR_RATE * 100 * length));
}

channel_point undetected_worst(const code_weights *code) {
    /* So that rounding makes no peak on a flat curve. */
    const double margin = 1 + 1e-11;
    channel_point worst = point_at(code, 0);
    double worst_step = 0;
    for (int step = 1, last = step_count(code); step <= last; step++) {
        channel_point point = point_at(code, step);
        if (point.probability > worst.probability * margin) {
            worst = point;
            worst_step = step;
        }
    }
    for (int round = 0; round < REFINEMENTS; round++) {
        double step = worst_step + ldexp(round % 2 ? 1 : -1, -1 - round / 2);
        channel_point point = point_at(code, step);
        if (point.probability > worst.probability * margin) {
            worst = point;
            worst_step = step;
        }
    }
    return worst;
}

json_t *undetected_curve(const code_weights *code) {
    json_t *points = json_array();
    for (int step = step_count(code); step >= 0; step--) {
        channel_point point = point_at(code, step);
        json_array_append_new(points, json_pack("[ff]", point.bit_error_rate, point.probability));
    }
    return points;
}
