#include "verifier/process.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { MAX_LISTED_CHILDREN = 512, ABOVE_STANDARD_DESCRIPTORS = 16, MAX_SWEEPS = 100 };

static _Atomic pid_t live_groups[PROCESS_MAX_LIVE];
static atomic_bool ending;

/* Set before the first child starts. */
static char children_path[64];
static pid_t inherited[MAX_LISTED_CHILDREN]; /* a shell's process substitutions are not ours */
static size_t inherited_count;

double clock_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static size_t list_children(pid_t *children) {
    char listing[MAX_LISTED_CHILDREN * 2];
    int descriptor = open(children_path, O_RDONLY | O_CLOEXEC);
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

static void adopt_orphans(void) {
    snprintf(children_path, sizeof children_path, "/proc/self/task/%d/children", (int)getpid());
    inherited_count = list_children(inherited);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
}

static _Noreturn void become(const char *const *argv, const int *descriptors, int count,
                             pid_t parent) {
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != parent) {
        _exit(127);
    }
    for (int number = 1; number < NSIG; number++) {
        signal(number, SIG_DFL);
    }
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    /* Hundreds of crashes are an ordinary result, and must not fill the disk. */
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    int moved[PROCESS_MAX_DESCRIPTORS];
    for (int i = 0; i < count; i++) {
        int source = descriptors[i] < 0 ? open("/dev/null", O_RDWR | O_CLOEXEC) : descriptors[i];
        moved[i] = fcntl(source, F_DUPFD_CLOEXEC, ABOVE_STANDARD_DESCRIPTORS);
    }
    for (int i = 0; i < count; i++) {
        dup2(moved[i], i);
    }
    execv(argv[0], (char *const *)argv);
    _exit(127);
}

static void replace_group(pid_t old, pid_t successor) {
    for (size_t i = 0; i < PROCESS_MAX_LIVE; i++) {
        pid_t expected = old;
        if (atomic_compare_exchange_strong(&live_groups[i], &expected, successor)) {
            return;
        }
    }
}

pid_t process_start(const char *const *argv, const int *descriptors, int count, error_info *error) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, adopt_orphans);
    /* No handler may run between the fork and our note of it. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    pid_t parent = getpid();
    pid_t pid = ending ? -1 : fork();
    if (pid == 0) {
        become(argv, descriptors, count, parent);
    }
    if (pid > 0) {
        setpgid(pid, pid);
        replace_group(0, pid);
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

process_ending process_end(pid_t pid) {
    kill(-pid, SIGKILL);
    kill(pid, SIGKILL);
    replace_group(pid, 0);
    int status = SIGKILL;
    while (waitpid(pid, &status, 0) < 0 && errno == EINTR) {
    }
    while (waitpid(-pid, NULL, 0) > 0) {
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

static bool is_inherited(pid_t pid) {
    for (size_t i = 0; i < inherited_count; i++) {
        if (inherited[i] == pid) {
            return true;
        }
    }
    return false;
}

void process_end_all(void) {
    ending = true;
    for (size_t i = 0; i < PROCESS_MAX_LIVE; i++) {
        pid_t group = live_groups[i];
        if (group) {
            kill(-group, SIGKILL);
            waitpid(group, NULL, 0);
        }
    }
    /* Each death hands us the next generation. */
    bool found = children_path[0];
    for (int sweep = 0; found && sweep < MAX_SWEEPS; sweep++) {
        pid_t children[MAX_LISTED_CHILDREN];
        found = false;
        for (size_t i = list_children(children); i-- > 0;) {
            if (!is_inherited(children[i]) && kill(children[i], SIGKILL) == 0) {
                waitpid(children[i], NULL, 0);
                found = true;
            }
        }
    }
}
