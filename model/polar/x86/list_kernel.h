/* List decoding with the eight paths side by side: an __m128i holds one position of them all, and a
 * `vector` several positions. The including file gives TARGET, `vector` and its functions.
 *
 * No path is ever copied. A node returns an order, the shuffle that brings what was kept before it
 * into the places that the paths have after it. A sum of 1 is held as all ones.
 *
 * Two short cuts are exact. Frozen positions cost, in all, what is negative in their node's values.
 * No position of a node without frozen ones is less sure than the node's least value, so if that is
 * too dear to go against, every path just follows its values. */
#ifndef MODEL_POLAR_X86_LIST_KERNEL_H
#define MODEL_POLAR_X86_LIST_KERNEL_H

#include "model/polar/list.h"

#define INLINED TARGET static inline __attribute__((always_inline))
/* Called through a pointer, where gcc -Og cannot inline by force; decode_8 is flattened for it. */
#ifdef __clang__
#define CHILD INLINED
#else
#define CHILD TARGET static inline
#endif
#define UNROLLED _Pragma("GCC unroll 8")
enum { POSITIONS = sizeof(vector) / sizeof(__m128i) };

typedef struct {
    __m128i metrics; /* all ones in an empty place */
    const uint64_t *used;
    __m128i *values; /* a node of `size` positions has them from values[size] on */
    __m128i *sums;
} search;

INLINED __m128i same_order(void) {
    return _mm_set_epi64x(0x0f0e0d0c0b0a0908, 0x0706050403020100);
}

INLINED __m128i charged(__m128i metrics, __m128i cost) {
    return _mm_adds_epi16(metrics, cost) | _mm_srai_epi16(metrics, 15);
}

INLINED __m128i cost_of_zero(__m128i values) {
    return _mm_max_epi16(_mm_sub_epi16(_mm_setzero_si128(), values), _mm_setzero_si128());
}

/* The best offer's metric, plus 0xffff less the worst path's. */
INLINED unsigned margin(__m128i best, __m128i worst) {
    return (unsigned)(uint16_t)_mm_cvtsi128_si32(best) + (uint16_t)_mm_cvtsi128_si32(worst);
}

INLINED __m128i decode_data(__m128i *metrics, const __m128i *value, __m128i *sum) {
    const __m128i places = _mm_set_epi64x(0x0707060605050404, 0x0303020201010000);
    const __m128i its_place = _mm_set1_epi8(2);
    __m128i offers = charged(*metrics, _mm_abs_epi16(*value));
    __m128i threats = ~*metrics;
    __m128i best = _mm_minpos_epu16(offers);
    __m128i worst = _mm_minpos_epu16(threats);
    *sum = _mm_srai_epi16(*value, 15);
    if (margin(best, worst) >= UINT16_MAX) {
        return same_order();
    }
    __m128i parents = places;
    __m128i copies = _mm_setzero_si128();
    do {
        __m128i parent = _mm_shuffle_epi8(best, its_place);
        __m128i copy = _mm_cmpeq_epi16(_mm_shuffle_epi8(worst, its_place), places);
        *metrics = _mm_blendv_epi8(*metrics, _mm_broadcastw_epi16(best), copy);
        parents = _mm_blendv_epi8(parents, parent, copy);
        copies |= copy;
        offers |= _mm_cmpeq_epi16(parent, places);
        best = _mm_minpos_epu16(offers);
        worst = _mm_minpos_epu16(threats | copies);
    } while (margin(best, worst) < UINT16_MAX);
    __m128i order = _mm_add_epi8(parents, parents) | _mm_set1_epi16(0x0100);
    *sum = _mm_shuffle_epi8(*sum, order) ^ copies;
    return order;
}

INLINED bool all_follow(__m128i metrics, __m128i least) {
    return margin(_mm_minpos_epu16(charged(metrics, least)), _mm_minpos_epu16(~metrics)) >
           UINT16_MAX;
}

/* Nodes of up to 8 positions stay in registers. Bit i of `used` is for position i. */
typedef __m128i small_node(__m128i *metrics, unsigned used, const __m128i *values, __m128i *sums);

INLINED __m128i decode_small(const size_t size, small_node *child, __m128i *metrics, unsigned used,
                             const __m128i *values, __m128i *sums) {
    const size_t half = size / 2;
    if (!used) {
        __m128i cost = _mm_setzero_si128();
        UNROLLED for (size_t i = 0; i < size; i++) {
            cost = _mm_adds_epi16(cost, cost_of_zero(values[i]));
            sums[i] = _mm_setzero_si128();
        }
        *metrics = charged(*metrics, cost);
        return same_order();
    }
    if (size > 2 && used == low_ones((unsigned)size)) {
        __m128i least = _mm_set1_epi16(INT16_MAX);
        UNROLLED for (size_t i = 0; i < size; i++) {
            least = _mm_min_epi16(least, _mm_abs_epi16(values[i]));
            sums[i] = _mm_srai_epi16(values[i], 15);
        }
        if (all_follow(*metrics, least)) {
            return same_order();
        }
    }
    __m128i next[4];
    UNROLLED for (size_t i = 0; i < half; i++) {
        __m128i larger = _mm_max_epi16(values[i], values[half + i]);
        next[i] = _mm_max_epi16(_mm_min_epi16(values[i], values[half + i]),
                                _mm_sub_epi16(_mm_setzero_si128(), larger));
    }
    const unsigned left_used = used & low_ones((unsigned)half);
    __m128i left = child(metrics, left_used, next, sums);
    UNROLLED for (size_t i = 0; i < half; i++) {
        __m128i a = left_used ? _mm_shuffle_epi8(values[i], left) : values[i];
        __m128i b = left_used ? _mm_shuffle_epi8(values[half + i], left) : values[half + i];
        next[i] = _mm_adds_epi16(b, left_used ? _mm_sub_epi16(a ^ sums[i], sums[i]) : a);
        /* Only the sum of over 256 values can saturate. */
        next[i] = size <= 4 ? _mm_max_epi16(next[i], _mm_set1_epi16(-INT16_MAX)) : next[i];
    }
    __m128i right = child(metrics, used >> half, next, sums + half);
    UNROLLED for (size_t i = 0; i < half; i++) {
        sums[i] = (left_used ? _mm_shuffle_epi8(sums[i], right) : sums[i]) ^ sums[half + i];
    }
    return left_used ? _mm_shuffle_epi8(left, right) : right;
}

CHILD __m128i decode_1(__m128i *metrics, unsigned used, const __m128i *values, __m128i *sums) {
    if (used) {
        return decode_data(metrics, values, sums);
    }
    *metrics = charged(*metrics, cost_of_zero(*values));
    *sums = _mm_setzero_si128();
    return same_order();
}

CHILD __m128i decode_2(__m128i *metrics, unsigned used, const __m128i *values, __m128i *sums) {
    return decode_small(2, decode_1, metrics, used, values, sums);
}

CHILD __m128i decode_4(__m128i *metrics, unsigned used, const __m128i *values, __m128i *sums) {
    return decode_small(4, decode_2, metrics, used, values, sums);
}

INLINED __m128i decode_pattern(search *state, size_t first, unsigned used) {
    __m128i metrics = state->metrics;
    __m128i sums[8];
    __m128i order = decode_small(8, decode_4, &metrics, used, state->values + 8, sums);
    UNROLLED for (size_t i = 0; i < 8; i += POSITIONS) {
        *(vector *)(state->sums + first + i) = vector_join(sums + i);
    }
    state->metrics = metrics;
    return order;
}

#define PATTERN(used)                                                                              \
    case used:                                                                                     \
        return decode_pattern(state, first, used)

__attribute__((flatten)) TARGET static __m128i decode_8(search *state, size_t first) {
    unsigned used = state->used[first / 64] >> first % 64 & 0xff;
    switch (used) { /* those that the order of reliability leads to get code of their own */
        PATTERN(0x00);
        PATTERN(0x80);
        PATTERN(0xc0);
        PATTERN(0xe0);
        PATTERN(0xe8);
        PATTERN(0xf8);
        PATTERN(0xfc);
        PATTERN(0xfe);
        PATTERN(0xff);
    default:
        return decode_pattern(state, first, used);
    }
}

/* Whether the node's positions are all used (pattern all ones) or all frozen (zero). */
INLINED bool node_is(const search *state, size_t first, const size_t size, uint64_t pattern) {
    uint64_t others = 0;
    for (size_t i = 0; i < size; i += 64) {
        others |= state->used[(first + i) / 64] ^ pattern;
    }
    return !(size < 64 ? others >> first % 64 & low_ones((unsigned)size) : others);
}

INLINED vector of_sum(vector a, vector b) {
    return vector_max(vector_min(a, b), vector_subtract(vector_zero(), vector_max(a, b)));
}

INLINED void charge_zeros(search *state, vector negative_parts) {
    __m128i sum = vector_fold(negative_parts, _mm_adds_epi16);
    state->metrics = charged(state->metrics, _mm_subs_epi16(_mm_setzero_si128(), sum));
}

INLINED bool follow_values(search *state, const vector *values, size_t count, vector *sums) {
    vector least = vector_magnitude(values[0]);
    UNROLLED for (size_t i = 0; i < count; i++) {
        least = vector_min(least, vector_magnitude(values[i]));
        sums[i] = vector_shift_right(values[i], 15);
    }
    return all_follow(state->metrics, vector_fold(least, _mm_min_epi16));
}

typedef __m128i large_node(search *state, size_t first);

INLINED __m128i decode_large(const size_t size, large_node *child, search *state, size_t first) {
    const size_t half = size / 2 / POSITIONS;
    const vector *a = (const vector *)(state->values + size);
    const vector *b = a + half;
    vector *next = (vector *)(state->values + size / 2);
    vector *sums = (vector *)(state->sums + first);
    if (node_is(state, first, size / 2, 0)) {
        vector negative_parts = vector_zero();
        UNROLLED for (size_t i = 0; i < half; i++) {
            vector part = vector_min(of_sum(a[i], b[i]), vector_zero());
            negative_parts = vector_add_saturated(negative_parts, part);
            next[i] = vector_add(a[i], b[i]);
        }
        charge_zeros(state, negative_parts);
        __m128i right = child(state, first + size / 2);
        UNROLLED for (size_t i = 0; i < half; i++) {
            sums[i] = sums[half + i];
        }
        return right;
    }
    if (node_is(state, first, size, UINT64_MAX) && follow_values(state, a, 2 * half, sums)) {
        return same_order();
    }
    UNROLLED for (size_t i = 0; i < half; i++) {
        next[i] = of_sum(a[i], b[i]);
    }
    __m128i left = child(state, first);
    vector order = vector_repeat(left);
    UNROLLED for (size_t i = 0; i < half; i++) {
        vector signed_a = vector_subtract(vector_shuffle(a[i], order) ^ sums[i], sums[i]);
        next[i] = vector_add(vector_shuffle(b[i], order), signed_a);
    }
    __m128i right = child(state, first + size / 2);
    order = vector_repeat(right);
    UNROLLED for (size_t i = 0; i < half; i++) {
        sums[i] = vector_shuffle(sums[i], order) ^ sums[half + i];
    }
    return _mm_shuffle_epi8(left, right);
}

#define LARGE_NODE(size, half)                                                                     \
    TARGET static __m128i decode_##size(search *state, size_t first) {                             \
        return decode_large(size, decode_##half, state, first);                                    \
    }

LARGE_NODE(16, 8)
LARGE_NODE(32, 16)
LARGE_NODE(64, 32)
LARGE_NODE(128, 64)
LARGE_NODE(256, 128)
LARGE_NODE(512, 256)
LARGE_NODE(1024, 512)

/* The transform, which is its own inverse, on a byte for each position. */
INLINED void undo_transform(uint8_t *bytes, size_t N) {
    for (size_t i = 0; i < N; i += 32) {
        __m256i bits = _mm256_loadu_si256((const void *)(bytes + i));
        bits ^= _mm256_srli_epi16(bits, 8);
        bits ^= _mm256_srli_epi32(bits, 16);
        bits ^= _mm256_srli_epi64(bits, 32);
        bits ^= _mm256_srli_si256(bits, 8);
        bits ^= _mm256_permute2x128_si256(bits, bits, 0x81);
        _mm256_storeu_si256((void *)(bytes + i), bits);
    }
    for (size_t half = 32; half < N; half *= 2) {
        for (size_t i = 0; i < N; i = (i + half + 32) & ~half) {
            _mm256_storeu_si256((void *)(bytes + i),
                                _mm256_loadu_si256((const void *)(bytes + i)) ^
                                    _mm256_loadu_si256((const void *)(bytes + i + half)));
        }
    }
}

INLINED void search_list(arena *pool, const list_problem *problem, list_survivors *survivors) {
    static large_node *const ROOTS[] = {decode_32,  decode_64,  decode_128,
                                        decode_256, decode_512, decode_1024};
    const size_t N = problem->N;
    uint8_t *room = arena_alloc(pool, 3 * N * sizeof(__m128i) + sizeof(vector));
    __m128i *values = (void *)(room + -(uintptr_t)room % sizeof(vector));
    search state = {_mm_setr_epi16(0, -1, -1, -1, -1, -1, -1, -1), problem->used, values,
                    values + 2 * N};
    for (size_t i = 0; i < N; i += 8) {
        __m128i soft = _mm_cvtepi8_epi16(_mm_loadl_epi64((const void *)(problem->soft + i)));
        vector eight = vector_repeat(_mm_max_epi16(soft, _mm_set1_epi16(-INT8_MAX)));
        UNROLLED for (size_t k = 0; k < 8; k += POSITIONS) {
            *(vector *)(values + N + i + k) = vector_shuffle(eight, vector_spreading((short)k));
        }
    }
    ROOTS[__builtin_ctzll(N / 32)](&state, 0);
    UNROLLED for (size_t i = 0; i < N; i += 4) {
        uint32_t signs = vector_signs_of_four(state.sums + i);
        memcpy(survivors->bits[0] + i, &signs, sizeof signs);
    }
    undo_transform(survivors->bits[0], N);
    _mm_storeu_si128((void *)survivors->metrics, state.metrics);
    unsigned empty = (unsigned)_mm_movemask_epi8(_mm_srai_epi16(state.metrics, 15));
    survivors->count = LIST_VECTOR_PATHS - (size_t)__builtin_popcount(empty) / 2;
}

#endif
