#include "verifier/reach/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { MAX_LISTED_CHILDREN = 512, MAX_SWEEPS = 100 };

enum { CANNOT_START = 127, END_SIGNAL = SIGTERM };

static _Atomic pid_t live_keepers[PROCESS_MAX_LIVE];
static atomic_bool ending;

double clock_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

countdown countdown_from(double seconds) {
    return (countdown){seconds, clock_now()};
}

bool countdown_is_over(countdown *timeout) {
    static const double longest_step = 0.2;
    double step = clock_now() - timeout->last_asked;
    timeout->last_asked += step;
    timeout->seconds_left -= step < longest_step ? step : longest_step;
    return timeout->seconds_left < 0;
}

/* From here to keep(), all runs in a fork of a threaded process: no allocation, and no stdio. */

static size_t list_children(pid_t *children) {
    char listing[MAX_LISTED_CHILDREN * 2];
    int descriptor = open("/proc/thread-self/children", O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return 0;
    }
    ssize_t size = read(descriptor, listing, sizeof listing);
    close(descriptor);
    size_t count = 0;
    pid_t pid = 0;
    for (ssize_t i = 0; i < size; i++) {
        if (listing[i] != ' ') {
            pid = pid * 10 + (listing[i] - '0');
        } else if (pid) {
            children[count++] = pid;
            pid = 0;
        }
    }
    return count;
}

/* Each death hands the keeper the next generation, whatever group or session that is in. */
static void end_descendants(void) {
    bool found = true;
    for (int sweep = 0; found && sweep < MAX_SWEEPS; sweep++) {
        pid_t children[MAX_LISTED_CHILDREN];
        found = false;
        for (size_t i = list_children(children); i-- > 0;) {
            if (kill(children[i], SIGKILL) == 0) {
                waitpid(children[i], NULL, 0);
                found = true;
            }
        }
    }
}

static void leave_group_and_follow(pid_t parent, int signal_at_its_death) {
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, signal_at_its_death);
    if (getppid() != parent) {
        _exit(CANNOT_START);
    }
}

static void unblock_signals(void) {
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
}

static bool take_descriptors(const int *descriptors, int count) {
    int moved[PROCESS_MAX_DESCRIPTORS];
    for (int i = 0; i < count; i++) {
        int source = descriptors[i] < 0 ? open("/dev/null", O_RDWR | O_CLOEXEC) : descriptors[i];
        moved[i] = source < count ? fcntl(source, F_DUPFD_CLOEXEC, count) : source;
    }
    bool taken = true;
    for (int i = 0; i < count; i++) {
        taken &= dup2(moved[i], i) == i;
    }
    return taken;
}

/* A pipe that the keeper held open would never show its end. */
static void close_every_descriptor(void) {
#ifdef SYS_close_range
    if (syscall(SYS_close_range, 0U, ~0U, 0U) == 0) {
        return;
    }
#endif
    enum { MORE_THAN_ALL_JOBS_TAKE = 4096 };
    for (int descriptor = 0; descriptor < MORE_THAN_ALL_JOBS_TAKE; descriptor++) {
        close(descriptor);
    }
}

/* Reaps orphans meanwhile, but not the child: its number must stay that of its group. */
static void await_exit_or_order(pid_t child) {
    sigset_t awaited;
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGCHLD);
    sigaddset(&awaited, END_SIGNAL);
    for (;;) {
        siginfo_t info = {0};
        waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT);
        if (info.si_pid && info.si_pid != child) {
            waitpid(info.si_pid, NULL, 0);
        } else if (info.si_pid || sigwaitinfo(&awaited, NULL) == END_SIGNAL) {
            return;
        }
    }
}

static _Noreturn void end_as(int status) {
    if (WIFSIGNALED(status)) {
        prctl(PR_SET_DUMPABLE, 0);
        signal(END_SIGNAL, SIG_IGN); /* drops an order that is still pending */
        signal(WTERMSIG(status), SIG_DFL);
        unblock_signals();
        kill(getpid(), WTERMSIG(status));
    }
    _exit(WIFEXITED(status) ? WEXITSTATUS(status) : CANNOT_START);
}

/* Starts with all signals blocked. */
static _Noreturn void keep(const char *const *argv, const int *descriptors, int count,
                           pid_t verifier) {
    leave_group_and_follow(verifier, END_SIGNAL);
    prctl(PR_SET_NAME, "phyproof-keeper");
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    /* Hundreds of crashes are an ordinary result, and must not fill the disk. */
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    for (int number = 1; number < NSIG; number++) {
        signal(number, SIG_DFL);
    }
    pid_t keeper = getpid();
    pid_t child = take_descriptors(descriptors, count) ? fork() : -1;
    if (child == 0) {
        leave_group_and_follow(keeper, SIGKILL);
        unblock_signals();
        execv(argv[0], (char *const *)argv);
    }
    if (child <= 0) {
        static const char complaint[] = "cannot start a process; check the limits in `ulimit -a`\n";
        (void)!write(STDERR_FILENO, complaint, sizeof complaint - 1);
        _exit(CANNOT_START);
    }
    setpgid(child, child);
    close_every_descriptor();
    await_exit_or_order(child);
    kill(-child, SIGKILL);
    /* One that has become another user's cannot be killed, and is not waited for. */
    int status = SIGKILL;
    waitpid(child, &status, kill(child, SIGKILL) == 0 ? 0 : WNOHANG);
    end_descendants();
    end_as(status);
}

static void replace_keeper(pid_t old, pid_t successor) {
    for (size_t i = 0; i < PROCESS_MAX_LIVE; i++) {
        pid_t expected = old;
        if (atomic_compare_exchange_strong(&live_keepers[i], &expected, successor)) {
            return;
        }
    }
}

pid_t process_start(const char *const *argv, const int *descriptors, int count, error_info *error) {
    /* No handler may run between the fork and our note of it. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    pid_t parent = getpid();
    pid_t pid = ending ? -1 : fork();
    if (pid == 0) {
        keep(argv, descriptors, count, parent);
    }
    if (pid > 0) {
        replace_keeper(0, pid);
    } else {
        error_set(error, "cannot make a process (%s)", strerror(errno));
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return pid > 0 ? pid : 0;
}

bool process_has_exited(pid_t pid) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

static void order_end(pid_t keeper) {
    kill(keeper, END_SIGNAL);
    kill(keeper, SIGCONT);
}

process_ending process_end(pid_t pid) {
    order_end(pid);
    replace_keeper(pid, 0);
    int status = SIGKILL;
    while (waitpid(pid, &status, 0) < 0 && errno == EINTR) {
    }
    process_ending result = {.clean = WIFEXITED(status) && WEXITSTATUS(status) == 0};
    if (WIFEXITED(status)) {
        snprintf(result.how.text, sizeof result.how.text, "exited with status %d",
                 WEXITSTATUS(status));
    } else {
        snprintf(result.how.text, sizeof result.how.text, "was ended by signal %d (%s)",
                 WTERMSIG(status), strsignal(WTERMSIG(status)));
    }
    return result;
}

void process_end_all(void) {
    ending = true;
    for (size_t i = 0; i < PROCESS_MAX_LIVE; i++) {
        pid_t keeper = live_keepers[i];
        if (keeper) {
            order_end(keeper);
            waitpid(keeper, NULL, 0);
        }
    }
}
