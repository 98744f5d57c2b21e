/* libphyproof: the golden model, for any operation by its name. Valid as C99 and C++.
 *
 *     phyproof_model *model = phyproof_model_new();
 *     phyproof_model_begin(model, "nr.ldpc.encode");
 *     phyproof_model_set_bits(model, "data", PHYPROOF_UNPACKED, data, 0, 6);
 *     phyproof_model_set_number(model, "bg", 2);
 *     phyproof_model_set_number(model, "Zc", 2);
 *     if (phyproof_model_run(model) == PHYPROOF_DONE) {
 *         uint64_t count;
 *         const uint8_t *bits = phyproof_model_get_bits(model, "codeword", PHYPROOF_PACKED,
 * &count);
 *         ...
 *     } else {
 *         puts(phyproof_model_error(model));
 *     }
 *     phyproof_model_free(model);
 *
 * Errors: the first one stays until the next `begin`, and the calls between do nothing, so it is
 * enough to check `run`, and `status` after reading. The library never prints or exits.
 * Memory: inputs are copied. All that a model hands out is its own, until its next `begin`.
 * Threads: any number may work at once, each with a model of its own.
 * Versions: functions and constants are only ever added. */
#ifndef PHYPROOF_MODEL_H
#define PHYPROOF_MODEL_H

#include <stdint.h>

#if !defined(PHYPROOF_BUILDING_SHARED)
#define PHYPROOF_API
#elif defined(_WIN32)
#define PHYPROOF_API __declspec(dllexport)
#else
#define PHYPROOF_API __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* A status. */
#define PHYPROOF_DONE 0
#define PHYPROOF_BAD_CALL 3  /* a wrong name or type, a missing input, or calls out of order */
#define PHYPROOF_BAD_INPUT 4 /* a value outside the operation's domain */
#define PHYPROOF_NO_MEMORY 5

/* How bits lie in memory, as in plugin.h. Either way, the first in memory is the first sent. */
#define PHYPROOF_PACKED 0U   /* eight to a byte, top bit first */
#define PHYPROOF_UNPACKED 1U /* one to a byte, 0 or 1 */
/* An unpacked input may hold this for a NULL filler. It counts as 0. */
#define PHYPROOF_NULL_FILLER 0xff

typedef struct phyproof_model phyproof_model;

/* NULL when memory runs out. Every function takes that too, and gives PHYPROOF_NO_MEMORY. */
PHYPROOF_API phyproof_model *phyproof_model_new(void);
PHYPROOF_API void phyproof_model_free(phyproof_model *model);

PHYPROOF_API int32_t phyproof_model_status(const phyproof_model *model);
/* A sentence; "" while the status is PHYPROOF_DONE. */
PHYPROOF_API const char *phyproof_model_error(const phyproof_model *model);

/* Starts a call of the operation, and forgets the last one's inputs, outputs and error. */
PHYPROOF_API int32_t phyproof_model_begin(phyproof_model *model, const char *name);

/* Inputs. Each function gives the status. */

/* An integer, a right-aligned word, or a boolean as 0 or 1. */
PHYPROOF_API int32_t phyproof_model_set_number(phyproof_model *model, const char *name,
                                               int64_t number);
/* `bit_count` bits, from bit number `first_bit` of `bits`. */
PHYPROOF_API int32_t phyproof_model_set_bits(phyproof_model *model, const char *name,
                                             uint32_t layout, const uint8_t *bits,
                                             uint64_t first_bit, uint64_t bit_count);
/* A signed byte for each bit. Positive means 0, zero means that nothing is known, and the unit is a
 * quarter of ln(P(0) / P(1)). */
PHYPROOF_API int32_t phyproof_model_set_soft(phyproof_model *model, const char *name,
                                             const int8_t *values, uint64_t count);
/* These three give the next item of a list. A list starts empty. */
PHYPROOF_API int32_t phyproof_model_append_block(phyproof_model *model, const char *name,
                                                 uint32_t layout, const uint8_t *bits,
                                                 uint64_t first_bit, uint64_t bit_count);
PHYPROOF_API int32_t phyproof_model_append_soft(phyproof_model *model, const char *name,
                                                const int8_t *values, uint64_t count);
PHYPROOF_API int32_t phyproof_model_append_integer(phyproof_model *model, const char *name,
                                                   int64_t number);

/* Once for each `begin`. A receiver that refuses its word is no error: its verdict is 0. */
PHYPROOF_API int32_t phyproof_model_run(phyproof_model *model);

/* Outputs. On an error a number is 0, and a string is empty but not NULL. A count may be NULL. */

/* 0 where the answer has no such value, as for the data of a refused word. To read one is an error.
 */
PHYPROOF_API int32_t phyproof_model_has(phyproof_model *model, const char *name);
PHYPROOF_API int64_t phyproof_model_get_number(phyproof_model *model, const char *name);
/* NULL fillers, and the spare bits of a packed string's last byte, are 0. */
PHYPROOF_API const uint8_t *phyproof_model_get_bits(phyproof_model *model, const char *name,
                                                    uint32_t layout, uint64_t *bit_count);
/* NULL fillers are 127. */
PHYPROOF_API const int8_t *phyproof_model_get_soft(phyproof_model *model, const char *name,
                                                   uint64_t *count);
PHYPROOF_API uint64_t phyproof_model_get_list_count(phyproof_model *model, const char *name);
PHYPROOF_API const uint8_t *phyproof_model_get_block(phyproof_model *model, const char *name,
                                                     uint64_t index, uint32_t layout,
                                                     uint64_t *bit_count);
PHYPROOF_API const int8_t *phyproof_model_get_soft_item(phyproof_model *model, const char *name,
                                                        uint64_t index, uint64_t *count);
PHYPROOF_API int64_t phyproof_model_get_integer_item(phyproof_model *model, const char *name,
                                                     uint64_t index);

typedef struct {
    uint32_t start, count;
} phyproof_range;

/* Where a string has NULL fillers, in order. Other code may rightly hold anything there, so do not
 * compare those positions. `index` picks a string of a list, and is otherwise 0. */
PHYPROOF_API const phyproof_range *phyproof_model_get_fillers(phyproof_model *model,
                                                              const char *name, uint64_t index,
                                                              uint64_t *range_count);

/* Why right code may give another answer than this one: a sum of these, mostly 0. */
#define PHYPROOF_ALL_ZERO 1U    /* an all-zero word, which receivers may take or drop */
#define PHYPROOF_UNCONFIRMED 2U /* it rests on a rule that no document confirms */
#define PHYPROOF_EITHER_WAY 4U  /* the standard lets a receiver answer either way */
PHYPROOF_API uint32_t phyproof_model_remarks(const phyproof_model *model);

/* The operations, as `phyproof list` shows them. These strings last for ever. */

PHYPROOF_API const char *phyproof_version(void);
/* NULL behind the last one. */
PHYPROOF_API const char *phyproof_operation_name(uint64_t index);

/* The rest tell of the operation that was begun, and give NULL where there is none. */

/* "standard", "proposal" or "unconfirmed". */
PHYPROOF_API const char *phyproof_model_basis(const phyproof_model *model);
PHYPROOF_API const char *phyproof_model_clause(const phyproof_model *model);
PHYPROOF_API const char *phyproof_model_summary(const phyproof_model *model);

#define PHYPROOF_INPUTS 0U
#define PHYPROOF_OUTPUTS 1U

/* A field's type is one of these, with PHYPROOF_LIST added for a list of them. */
#define PHYPROOF_INTEGER 1U
#define PHYPROOF_BOOLEAN 2U
#define PHYPROOF_WORD 3U
#define PHYPROOF_BITS 4U
#define PHYPROOF_SOFT 5U
#define PHYPROOF_LIST 0x100U

/* The name of an input or output; NULL behind the last one. `type` may be NULL. */
PHYPROOF_API const char *phyproof_model_field(const phyproof_model *model, uint32_t side,
                                              uint64_t index, uint32_t *type);

#ifdef __cplusplus
}
#endif

#endif
