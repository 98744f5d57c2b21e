#ifndef TESTS_BENCH_ITPP_TURBO_H
#define TESTS_BENCH_ITPP_TURBO_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Encodes one block of random bits. */
void itpp_turbo_encode_6144(void);
/* By LOGMAX, from d0[k] d1[k] d2[k] in turn. The first call fixes the iterations. */
void itpp_turbo_decode_6144(const int8_t *soft, int iterations);

#ifdef __cplusplus
}
#endif

#endif
