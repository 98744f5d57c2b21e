#ifndef TESTS_BENCH_ITPP_LDPC_BASELINE_H
#define TESTS_BENCH_ITPP_LDPC_BASELINE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Builds the code, and converts the N soft values, so that neither is timed. */
void itpp_ldpc_prepare(int bg, int Zc, int iterations, const int8_t *soft);
void itpp_ldpc_decode(void);

#ifdef __cplusplus
}
#endif

#endif
