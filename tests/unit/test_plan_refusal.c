/* A plan that asks the model what it refuses must not go on with a zero for the answer. */
#include "generator/families/nr_grants.h"
#include "tests/unit/harness.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static void test_a_refusal_ends_the_generator_with_its_reason(void) {
    EXPECT_EQUAL(nr_size_of(nr_grant_of(0, 1, 14, 1)), 32);
    int ends[2];
    EXPECT_EQUAL(pipe(ends), 0);
    pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        dup2(ends[1], STDERR_FILENO);
        nr_size_of(nr_grant_of(0, 1, 1, 1)); /* its one symbol is all DMRS */
        _exit(0);
    }
    close(ends[1]);
    int status = 0;
    EXPECT_EQUAL(waitpid(child, &status, 0), child);
    EXPECT(WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT);
    char said[512] = "";
    EXPECT(read(ends[0], said, sizeof said - 1) > 0);
    close(ends[0]);
    EXPECT_CONTAINS(said, "nr_tbs_size refused it: dmrs and overhead");
}

const unit_test UNIT_TESTS[] = {TEST(test_a_refusal_ends_the_generator_with_its_reason), {0}};
