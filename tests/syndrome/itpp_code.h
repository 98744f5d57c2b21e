/* IT++'s LDPC_Code, for C. IT++ lifts the base matrix itself. */
#ifndef TESTS_SYNDROME_ITPP_CODE_H
#define TESTS_SYNDROME_ITPP_CODE_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct itpp_code itpp_code;

/* `shifts` goes row by row, with -1 where there is no entry. */
itpp_code *itpp_code_new(const int *shifts, int rows, int columns, int Zc);
/* For the packed bits of all columns. */
bool itpp_syndrome_is_zero(const itpp_code *code, const uint8_t *word);
void itpp_code_free(itpp_code *code);

#ifdef __cplusplus
}
#endif

#endif
