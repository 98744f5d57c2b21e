#include "model/polar/shape.h"

#include <inttypes.h>

static polar_shape compute_shape(const polar_sizing *clause, polar_config config) {
    int64_t K = config.K;
    int64_t E = config.E;
    unsigned e = (unsigned)ceil_log2(E);
    bool halve = 16 * E <= clause->halve_up_to_length << e && 16 * K < clause->halve_below_rate * E;
    int64_t n1 = halve ? e - 1 : e;
    int64_t n2 = ceil_log2(K * clause->lowest_rate_den);
    int64_t n_max = config.uplink ? clause->n_max_uplink : clause->n_max_downlink;
    int64_t N = INT64_C(1) << max_of(min_of(min_of(n1, n2), n_max), clause->n_min);
    return (polar_shape){.N = N,
                         .n_PC = K <= clause->longest_with_pc ? 3 : 0,
                         .mode = E >= N                                      ? POLAR_REPETITION
                                 : 16 * K <= clause->puncture_up_to_rate * E ? POLAR_PUNCTURING
                                                                             : POLAR_SHORTENING};
}

const polar_sizing POLAR_SIZING = {.longest_with_pc = 25,
                                   .halve_up_to_length = 9,
                                   .halve_below_rate = 9,
                                   .lowest_rate_den = 8,
                                   .n_min = 5,
                                   .n_max_downlink = 9,
                                   .n_max_uplink = 10,
                                   .puncture_up_to_rate = 7,
                                   .shape = compute_shape};

bool polar_shape_of(workspace *work, polar_config config, polar_shape *shape) {
    int64_t K = config.K;
    const polar_sizing *clause = IN_USE(work, POLAR_SIZING);
    bool is_unused = config.uplink ? K < 18 || (K > 25 && K < 31) : K < 36;
    if (K < 1 || K > (config.uplink ? 1023 : 164) || (is_unused && !clause->takes_any_K)) {
        return FAIL(work->error, "the polar code has K = %" PRId64 " bits with the CRC, but %s", K,
                    config.uplink ? "the uplink has 18 to 25 or 31 to 1023"
                                  : "the downlink has 36 to 164");
    }
    int64_t least = K + (K <= POLAR_SIZING.longest_with_pc ? 3 : 0);
    if (config.E < least || config.E > POLAR_MAX_E) {
        return FAIL(work->error,
                    "a polar code of K = %" PRId64 " bits with the CRC is sent in %" PRId64
                    " to 8192 bits, not in %" PRId64,
                    K, least, config.E);
    }
    *shape = clause->shape(clause, config);
    shape->P = IN_USE(work, POLAR_SUBBLOCK_PATTERN);
    return (shape->N >= POLAR_SUBBLOCKS && shape->N <= POLAR_MAX_N) ||
           FAIL(work->error, "no polar code has N = %" PRId64, shape->N);
}
