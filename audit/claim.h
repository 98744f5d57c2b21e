/* One claim while it is checked, and what the kinds of claim share. */
#ifndef AUDIT_CLAIM_H
#define AUDIT_CLAIM_H

#include "audit/distance.h"
#include "audit/figure.h"
#include "audit/undetected.h"
#include "operations/call.h"

typedef enum { CLAIM_HOLDS, CLAIM_CONTRADICTED, CLAIM_NOT_CHECKABLE } claim_verdict;

/* What the claims of one file share. */
typedef struct {
    /* A unit is about one step of a shift register. */
    int64_t work_left;
    json_t *report;
    const char *folder; /* of the file, with its slash: where its @FILE values are */
    /* The latest analyses, as neighbouring claims are mostly about one code. */
    code_weights weights;
    polynomial profiled;
    distance_profile profile;
} workbench;

typedef struct {
    const json_t *json;
    workbench *bench;
    arena *pool;
    error_info *error;

    claim_verdict verdict;
    text stated, computed, explanation;
} claim;

/* Each sets the verdict and the three texts. False, with the error, for a malformed claim. */
bool check_example(claim *item);
bool check_equation(claim *item);
bool check_probability(claim *item);
bool check_distance(claim *item);
bool check_overhead(claim *item);
bool check_arithmetic(claim *item);
bool check_formula(claim *item);
bool check_early_stop(claim *item);
bool check_detection(claim *item);
bool check_identity(claim *item);

/* Call it before the work. False when the file has asked for too much. */
bool claim_spend(claim *item, int64_t work);
/* Pays for one run of the model on these inputs. */
bool claim_spend_on_call(claim *item, const operation *op, const record *in);

void claim_decide(claim *item, bool holds);
/* Not checkable, for that reason. True, as the claim is well formed. */
bool claim_leave_open(claim *item, const char *reason);
/* Sets the verdict and the computed text, for values from `least` to `most`. */
void claim_compare(claim *item, const figure *stated, double least, double most);
/* Says whose rule judged: "by lte.tb.attach (standard; TS 36.212 5.2.2.1-2)". */
void claim_cite(claim *item, const model_call *call);

static inline bool claim_has(const claim *item, const char *key) {
    return json_object_get(item->json, key) != NULL;
}

/* Refuses a key that is in neither list. Names stand apart by ", ". */
bool keys_check(const json_t *object, const char *keys, const char *more_keys, error_info *error);

/* Readers of one member. Each refuses a missing one: ask claim_has for those that are optional. */
bool read_text(const json_t *object, const char *key, const char **string, error_info *error);
bool read_integer(const json_t *object, const char *key, int64_t min, int64_t max, int64_t *number,
                  error_info *error);
bool read_real(const json_t *object, const char *key, double min, double max, double *number,
               error_info *error);
bool read_boolean(const json_t *object, const char *key, bool *truth, error_info *error);
/* `names` ends with NULL. */
bool read_choice(const json_t *object, const char *key, const char *const *names, int *index,
                 error_info *error);
bool read_operation(const json_t *object, const operation **op, error_info *error);
bool wide_word_from_json(const json_t *json, unsigned width, uint64_t *word, error_info *error);

typedef struct {
    int64_t first, last, step;
} number_range;

/* One number, [first, last] or [first, last, step]. */
bool read_range(const json_t *object, const char *key, int64_t min, int64_t max,
                number_range *range, error_info *error);

static inline int64_t range_count(number_range range) {
    return (range.last - range.first) / range.step + 1;
}

/* "crc" */
bool claim_read_crc(claim *item, crc_definition *crc);
/* "stated" and "relation"; sets the stated text. */
bool claim_read_figure(claim *item, figure *stated);

#endif
