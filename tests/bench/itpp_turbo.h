#ifndef TESTS_BENCH_ITPP_TURBO_H
#define TESTS_BENCH_ITPP_TURBO_H

#ifdef __cplusplus
extern "C"
#endif
    /* Encodes one block of random bits. */
    void
    itpp_turbo_encode_6144(void);

#endif
