/* What the sheltered work sent reaches its parent, however the work ends. */
#include "tests/unit/harness.h"
#include "verifier/diagnosis/shelter.h"

#include <signal.h>

typedef enum { ENDS_WELL, ENDS_KILLED, ENDS_NEVER } ending;

static void work(shelter *parent, void *context) {
    volatile ending *how = context;
    shelter_send(parent, json_pack("{si}", "first", 1));
    if (*how == ENDS_KILLED) {
        raise(SIGKILL);
    }
    while (*how == ENDS_NEVER) {
    }
    *how = ENDS_NEVER;
    shelter_send(parent, json_pack("{si}", "second", 2));
}

static void test_messages_outlast_the_work(void) {
    for (ending each = ENDS_WELL; each <= ENDS_NEVER; each++) {
        ending how = each;
        json_t *messages = shelter_run(work, &how, 1);
        EXPECT_EQUAL(json_array_size(messages), each == ENDS_WELL ? 2 : 1);
        EXPECT_EQUAL(json_count_at(json_array_get(messages, 0), "first"), 1);
        EXPECT_EQUAL(how, each);
        json_decref(messages);
    }
}

const unit_test UNIT_TESTS[] = {TEST(test_messages_outlast_the_work), {0}};
