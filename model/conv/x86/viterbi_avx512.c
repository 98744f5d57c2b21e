#include "model/conv/viterbi.h"

#ifdef __x86_64__
#define LANES 32
#include "model/conv/x86/butterflies.h"

void viterbi_avx512(arena *pool, viterbi_job *jobs, size_t count) {
    decode_in_lanes(pool, jobs, count);
}
#endif
