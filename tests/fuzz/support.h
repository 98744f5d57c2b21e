/* What the fuzzing harnesses share. */
#ifndef TESTS_FUZZ_SUPPORT_H
#define TESTS_FUZZ_SUPPORT_H

#include "formats/protocol.h"

/* Each harness defines it. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* Aborts, which the fuzzer counts as a finding. */
#define REQUIRE(condition) require(condition, #condition)
void require(bool holds, const char *source);

/* A folder of this process's own, removed at its exit. */
const char *scratch_folder(void);
/* Writes a file there. The path is valid until the next call. */
const char *scratch_file(const char *name, const void *bytes, size_t size);

/* Reads every case of a file or folder, or sees it refused with a message. */
void read_vector_set(const char *path);
/* A case of the operation, from the generator. */
const test_case *sample_case(const operation *op);
/* All that the verifier does with one answer. */
void judge_and_describe(const test_case *item, answer *result, arena *pool);
void render_every_way(const json_t *report);

#endif
