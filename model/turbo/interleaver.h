/* The turbo code's quadratic permutation polynomial interleaver: TS 36.212 5.1.3.2.3. */
#ifndef MODEL_TURBO_INTERLEAVER_H
#define MODEL_TURBO_INTERLEAVER_H

#include "model/workspace.h"

enum { TURBO_SIZE_COUNT = 188, TURBO_LARGEST_K = 6144 };

typedef struct {
    uint16_t K, f1, f2;
} turbo_qpp;

typedef struct turbo_interleaver turbo_interleaver;
struct turbo_interleaver {
    turbo_qpp table[TURBO_SIZE_COUNT];
    int64_t (*position)(turbo_qpp qpp, int64_t i); /* the input bit that becomes output bit i */
    bool (*run)(workspace *work, const turbo_interleaver *code, bit_string c, bit_string *c_prime);
};

extern const turbo_interleaver TURBO_INTERLEAVER;

/* Refuses a K that is no block size. */
bool turbo_qpp_for(workspace *work, int64_t K, turbo_qpp *qpp);

static inline bool turbo_interleave(workspace *work, bit_string c, bit_string *c_prime) {
    const turbo_interleaver *code = IN_USE(work, TURBO_INTERLEAVER);
    return code->run(work, code, c, c_prime);
}

#endif
