/* The baseline for whole runs: a request and an answer through pipes for each case, with no
 * parsing and no work. Prints the cases a second. */
#include "tests/bench/clock.h"

#include <stdbool.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { CASES = 50000, MESSAGE_BYTES = 64 };

static bool send_message(int descriptor) {
    static const char message[MESSAGE_BYTES];
    return write(descriptor, message, sizeof message) == MESSAGE_BYTES;
}

static bool receive_message(int descriptor) {
    char message[MESSAGE_BYTES];
    return read(descriptor, message, sizeof message) == MESSAGE_BYTES;
}

int main(void) {
    int requests[2];
    int answers[2];
    pid_t child = pipe(requests) == 0 && pipe(answers) == 0 ? fork() : -1;
    if (child < 0) {
        perror("bench_pipe");
        return 1;
    }
    if (child == 0) {
        close(requests[1]);
        while (receive_message(requests[0]) && send_message(answers[1])) {
        }
        return 0;
    }
    close(answers[1]);
    double start = now_ns();
    int done = 0;
    while (done < CASES && send_message(requests[1]) && receive_message(answers[0])) {
        done++;
    }
    printf("%.0f\n", done * 1e9 / (now_ns() - start));
    close(requests[1]);
    waitpid(child, NULL, 0);
    return done == CASES ? 0 : 1;
}
