/* The answers in the worker's shared memory. The first byte chooses the operation. */
#include "tests/fuzz/support.h"
#include "verifier/reach/batch_codec.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    if (!size) {
        return 0;
    }
    const test_case *item = sample_case(operation_at(bytes[0] % operation_count()));
    arena pool = {0};
    answer answers[3];
    batch_decode(item->op, bytes + 1, size - 1, 0, COUNT_OF(answers), &pool, answers);
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        judge_and_describe(item, &answers[i], &pool);
    }
    arena_free(&pool);
    return 0;
}
