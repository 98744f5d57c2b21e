/* The turbo decoder in lanes. A word is cut into P windows of W steps, P a power of two, and takes
 * P lanes; other words take the rest. Row t holds step t of every window.
 *
 * The interleaver keeps rows together: position t + jW comes from row Pi(t) mod W, and from window
 * (Pi(t) / W + (f1 + 2 f2 t) j + f2 W j^2) mod P. */
#ifndef MODEL_TURBO_X86_WINDOWS_H
#define MODEL_TURBO_X86_WINDOWS_H

#include "base/integer.h"
#include "model/turbo/x86/recursions.h"

/* Longer windows spend less on second runs, but must fit the second cache. */
enum { MOST_ROWS = 768 };

typedef struct {
    constituent codes[2];
    size_t windows, rows;
    lanes lane, window; /* the number of each lane, and of its window */
} lane_decoder;

/* P, for that many words. */
static size_t windows_for(size_t K, size_t words) {
    size_t windows = 1;
    while (2 * windows <= LANES && K % (2 * windows) == 0 &&
           K / (2 * windows) >= LANES_LEAST_ROWS &&
           (K / windows > MOST_ROWS || 2 * windows * words <= LANES)) {
        windows *= 2;
    }
    return windows;
}

/* A permutation by a polynomial modulo P has an order that divides P. */
LANES_INLINE lanes inverse_of(const lane_decoder *decoder, lanes permutation) {
    lanes inverse = decoder->lane, power = permutation;
    for (size_t exponent = 1; exponent < decoder->windows; exponent *= 2) {
        inverse = lanes_permute(inverse, lanes_control(power));
        power = lanes_permute(power, lanes_control(power));
    }
    return inverse;
}

/* A position, as row + W window. Sums modulo K in this form need no division. */
typedef struct {
    uint32_t row, window;
} place;

static place place_of(uint32_t position, uint32_t W) {
    return (place){position % W, position / W};
}

static inline place place_sum(place one, place other, uint32_t W, uint32_t P) {
    uint32_t row = one.row + other.row, carry = row >= W;
    return (place){row - (W & -carry), (one.window + other.window + carry) & (P - 1)};
}

/* Rows whose lanes move alike share a control. */
LANES_TARGET static void find_routes(lane_decoder *decoder, const turbo_job *job) {
    uint32_t W = (uint32_t)decoder->rows, P = (uint32_t)decoder->windows;
    uint16_t known[LANES * LANES], controls = 0; /* the number of a control, plus 1 */
    memset(known, 0, P * P * sizeof *known);
    lanes j = decoder->window, first_lane = lanes_sub(decoder->lane, j);
    lanes squares = lanes_mul(lanes_mul(j, j), lanes_of(job->f2 * W % P));
    place position = {0, 0}, gap = place_of(job->f1 + job->f2, W),
          growth = place_of(2 * job->f2, W);
    for (uint32_t t = 0; t < W; t++) {
        uint32_t window = position.window, row = position.row;
        uint32_t slope = (job->f1 + 2 * job->f2 * t) & (P - 1);
        uint16_t *number = &known[window * P + slope];
        if (!*number) {
            lanes from =
                lanes_add(lanes_add(lanes_of(window), lanes_mul(lanes_of(slope), j)), squares);
            from = first_lane | (from & lanes_of(P - 1));
            decoder->codes[0].controls[controls] = lanes_control(from);
            decoder->codes[1].controls[controls] = lanes_control(inverse_of(decoder, from));
            *number = ++controls;
        }
        decoder->codes[0].routes[row] = (route){(uint16_t)t, (uint16_t)(*number - 1)};
        decoder->codes[1].routes[t] = (route){(uint16_t)row, (uint16_t)(*number - 1)};
        position = place_sum(position, gap, W, P);
        gap = place_sum(gap, growth, W, P);
    }
}

/* To the windows after, for a direction of 1, or before, for -1. */
LANES_TARGET static void link_windows(const lane_decoder *decoder, int direction, hand_over *link) {
    lane_array from, inner;
    int P = (int)decoder->windows;
    for (int lane = 0; lane < LANES; lane++) {
        int neighbour = (lane & (P - 1)) - direction;
        inner.at[lane] = neighbour >= 0 && neighbour < P ? -1 : 0;
        from.at[lane] = (int16_t)(inner.at[lane] ? lane - direction : lane);
    }
    link->from = lanes_control(from.all);
    link->inner = inner.all;
}

LANES_TARGET static lane_decoder *lay_out(arena *pool, const turbo_job *job, size_t windows) {
    size_t rows = job->K / windows, marks = (spans_in(rows) + 1) * sizeof(lane_metrics);
    size_t controls = (size_t)min_of((int64_t)rows, (int64_t)(windows * windows));
    /* One piece, which the allocator keeps for the next call. */
    size_t vectors = 7 * rows + 2 * controls + 3 * marks / sizeof(lanes);
    lane_decoder *decoder =
        lanes_alloc(pool, sizeof *decoder + vectors * sizeof(lanes) + 2 * rows * sizeof(route));
    lanes *next = (lanes *)(decoder + 1);
    route *routes = (route *)(next + vectors);
    lane_array numbers;
    for (int16_t lane = 0; lane < LANES; lane++) {
        numbers.at[lane] = lane;
    }
    decoder->windows = windows;
    decoder->rows = rows;
    decoder->lane = numbers.all;
    decoder->window = numbers.all & lanes_of(windows - 1);
    lanes *posteriors = next;
    lane_metrics *alpha_marks = (lane_metrics *)(posteriors + rows);
    next += rows + marks / sizeof(lanes);
    for (unsigned encoder = 0; encoder < 2; encoder++) {
        constituent *code = &decoder->codes[encoder];
        code->rows = rows;
        code->systematic = next;
        code->parity = next + rows;
        code->input = decoder->codes[!encoder].other_input = next + 2 * rows;
        code->controls = next + 3 * rows;
        code->beta_marks = (lane_metrics *)(code->controls + controls);
        next = code->controls + controls + marks / sizeof(lanes);
        code->alpha_marks = alpha_marks;
        code->posteriors = encoder ? posteriors : NULL;
        code->routes = routes + encoder * rows;
        link_windows(decoder, 1, &code->forward);
        link_windows(decoder, -1, &code->backward);
    }
    find_routes(decoder, job);
    return decoder;
}

/* Spare lanes repeat the last word, so that they need no more second runs than it does. */
LANES_TARGET static void load_words(lane_decoder *decoder, const turbo_job *jobs, size_t count) {
    size_t W = decoder->rows, P = decoder->windows;
    constituent *first = &decoder->codes[0], *second = &decoder->codes[1];
    lanes *const streams[3] = {first->systematic, first->parity, second->parity};
    const int8_t *sources[3][LANES];
    lane_array tails[2][TURBO_STATES] = {0};
    for (size_t lane = 0, word = 0; lane < LANES; lane += P, word += word + 1 < count) {
        for (size_t window = 0; window < P; window++) {
            for (unsigned stream = 0; stream < 3; stream++) {
                sources[stream][lane + window] = jobs[word].d[stream] + window * W;
            }
        }
        for (unsigned encoder = 0; encoder < 2; encoder++) {
            turbo_metrics tail = turbo_tail_metrics(&jobs[word], encoder);
            for (unsigned state = 0; state < TURBO_STATES; state++) {
                tails[encoder][state].at[lane + P - 1] = (int16_t)(tail.of[state] - tail.of[0]);
            }
        }
    }
    for (unsigned stream = 0; stream < 3; stream++) {
        lanes_transpose(sources[stream], W, TURBO_FRACTION_BITS, streams[stream]);
    }
    for (size_t word = 0; word < count; word++) {
        for (size_t k = 0; k < jobs[word].F; k++) {
            for (unsigned stream = 0; stream < 2; stream++) {
                lane_array row = {streams[stream][k % W]};
                row.at[word * P + k / W] = SOFT_SURE << TURBO_FRACTION_BITS;
                streams[stream][k % W] = row.all;
            }
        }
    }
    for (size_t row = 0; row < W; row++) {
        route to = first->routes[row];
        first->input[row] = first->systematic[row];
        second->systematic[to.row] =
            lanes_permute(first->systematic[row], first->controls[to.control]);
    }
    for (unsigned encoder = 0; encoder < 2; encoder++) {
        constituent *code = &decoder->codes[encoder];
        for (unsigned state = 0; state < TURBO_STATES; state++) {
            code->forward.outer.of[state] = lanes_of(TURBO_UNLIKELY) & ~code->forward.inner;
            code->backward.outer.of[state] = tails[encoder][state].all;
        }
        code->forward.latest = code->forward.outer;
        code->backward.latest = code->backward.outer;
        if (W >= WARM * SPAN) {
            code->beta_marks[WARM] = (lane_metrics){0};
        }
    }
}

/* The signs of each lane's posteriors, 16 rows to a vector, from the top bit down. Gives each
 * lane's least magnitude. */
LANES_TARGET static lanes pack_signs(const lanes *posteriors, size_t rows, lane_array *signs) {
    lanes least = lanes_of(INT16_MAX);
    for (size_t first = 0; first < rows; first += 16) {
        lanes packed = lanes_of(0);
        for (size_t row = first + 16 < rows ? first + 16 : rows; row-- > first;) {
            packed = ON_LANES(srli_epi16)(packed, 1) | (posteriors[row] & lanes_of(INT16_MIN));
            least = lanes_min(least, ON_LANES(abs_epi16)(posteriors[row]));
        }
        signs[first / 16].all = packed;
    }
    return least;
}

static void join_windows(const lane_array *signs, size_t first_lane, size_t windows, size_t rows,
                         uint8_t *c) {
    uint32_t held = 0; /* from the top bit down */
    size_t held_bits = 0;
    for (size_t lane = first_lane; lane < first_lane + windows; lane++) {
        for (size_t row = 0; row < rows; row += 16) {
            held |= (uint32_t)(uint16_t)signs[row / 16].at[lane] << (16 - held_bits);
            held_bits += rows - row < 16 ? rows - row : 16;
            if (held_bits >= 16) {
                uint16_t bytes = __builtin_bswap16((uint16_t)(held >> 16));
                memcpy(c, &bytes, sizeof bytes);
                c += sizeof bytes;
                held <<= 16;
                held_bits -= 16;
            }
        }
    }
    if (held_bits) {
        *c = (uint8_t)(held >> 24);
    }
}

/* Gives true when all are accepted. A word that was keeps its answer while the others go on. */
LANES_TARGET static bool settle_words(const lane_decoder *decoder, turbo_job *jobs, size_t count) {
    size_t P = decoder->windows;
    /* The forward marks are free between iterations. */
    lane_array *signs = (lane_array *)decoder->codes[0].alpha_marks;
    lanes least = pack_signs(decoder->codes[1].posteriors, decoder->rows, signs);
    uint32_t ties = lanes_greater(lanes_of(1), least);
    bool all = true;
    for (size_t word = 0; word < count; word++) {
        if (!jobs[word].accepted) {
            join_windows(signs, word * P, P, decoder->rows, jobs[word].c);
            turbo_settle(&jobs[word], ties >> word * P * LANE_MASK_STRIDE &
                                          low_ones((unsigned)P * LANE_MASK_STRIDE));
            all &= jobs[word].accepted;
        }
    }
    return all;
}

LANES_TARGET static void decode_side_by_side(lane_decoder *decoder, turbo_job *jobs, size_t count) {
    lanes *posteriors = decoder->codes[1].posteriors;
    load_words(decoder, jobs, count);
    bool done = false;
    for (unsigned left = jobs->iterations; left && !done; left--) {
        bool decide = jobs->crc || left == 1;
        decoder->codes[1].posteriors = decide ? posteriors : NULL;
        run_constituent(&decoder->codes[0]);
        run_constituent(&decoder->codes[1]);
        done = decide && settle_words(decoder, jobs, count);
    }
    decoder->codes[1].posteriors = posteriors;
}

LANES_TARGET static void decode_in_lanes(arena *pool, turbo_job *jobs, size_t count) {
    while (count) {
        arena before = *pool;
        size_t windows = windows_for(jobs->K, count), room = LANES / windows;
        lane_decoder *decoder = lay_out(pool, jobs, windows);
        do {
            size_t words = count < room ? count : room;
            decode_side_by_side(decoder, jobs, words);
            jobs += words;
            count -= words;
        } while (count >= room);
        arena_rewind(pool, &before);
    }
}

#endif
