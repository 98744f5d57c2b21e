/* Sub-block interleaving, bit selection and the triangular interleaver: TS 38.212 5.4.1. */
#ifndef MODEL_POLAR_RATE_MATCHING_H
#define MODEL_POLAR_RATE_MATCHING_H

#include "model/polar/shape.h"

typedef struct polar_rate_matcher polar_rate_matcher;
struct polar_rate_matcher {
    /* 5.4.1.1 and 5.4.1.2: for each of E bits, the coded bit that it is. */
    void (*select)(const polar_shape *shape, int64_t E, uint16_t *e);
    /* 5.4.1.3, on the uplink. */
    void (*interleave)(const uint16_t *e, int64_t E, uint16_t *f);
    bool (*run)(workspace *work, const polar_rate_matcher *clause, bit_string d,
                polar_config config, bit_string *f);
};

extern const polar_rate_matcher POLAR_RATE_MATCHER;

/* Sent bit k is coded bit sources[k], for k below E. Shortening leaves out J(E) to J(N - 1), which
 * are 0. */
void polar_sent_sources(workspace *work, polar_config config, const polar_shape *shape,
                        uint16_t sources[POLAR_MAX_E]);

static inline bool polar_rate_match(workspace *work, bit_string d, polar_config config,
                                    bit_string *f) {
    const polar_rate_matcher *clause = IN_USE(work, POLAR_RATE_MATCHER);
    return clause->run(work, clause, d, config, f);
}

#endif
