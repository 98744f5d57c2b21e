/* Which vector paths this processor can run. */
#ifndef BASE_CPU_H
#define BASE_CPU_H

/* Each includes those before it. AVX2 comes with BMI2 and PCLMUL, and AVX-512 is F, BW, DQ and VL.
 */
typedef enum { CPU_PORTABLE, CPU_AVX2, CPU_AVX512 } cpu_level;

#define TARGET_AVX2 __attribute__((target("avx2,bmi,bmi2,pclmul")))
#define TARGET_AVX512                                                                              \
    __attribute__((target("avx2,bmi,bmi2,pclmul,avx512f,avx512bw,avx512dq,avx512vl")))

cpu_level cpu_best_level(void);

#endif
