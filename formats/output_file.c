#include "formats/output_file.h"

#include "formats/file_roles.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

struct output_file {
    arena pool;
    const char *path;
    const char *target;    /* the path with links followed */
    const char *temporary; /* NULL when written directly */
    int descriptor;
    bool in_memory; /* the temporary is, as its folder takes no new file */
    int failure;    /* an errno */
    output_file *next_pending;
};

struct output_folder {
    arena pool;
    const char *path;
    output_file **files;
    size_t file_count, file_capacity;
    const char **retired;
    size_t retired_count, retired_capacity;
};

static output_file *volatile pending;

void output_discard_pending(void) {
    for (const output_file *file = pending; file; file = file->next_pending) {
        unlink(file->temporary);
    }
}

static void release(output_file *file) {
    for (output_file *volatile *link = &pending; *link; link = &(*link)->next_pending) {
        if (*link == file) {
            *link = file->next_pending;
            break;
        }
    }
    if (file->descriptor >= 0) {
        close(file->descriptor);
    }
    arena_free(&file->pool);
    free(file);
}

/* Returns the mask to restore. */
static sigset_t block_signals(void) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    return before;
}

static void open_temporary(output_file *file, const struct stat *replaced) {
    static unsigned serial;
    const char *slash = strrchr(file->target, '/');
    int folder_length = slash ? (int)(slash - file->target) + 1 : 0;
    sigset_t before = block_signals(); /* until the file is known to be pending */
    do {
        file->temporary = arena_printf(&file->pool, "%.*s.phyproof-%d-%u.tmp", folder_length,
                                       file->target, (int)getpid(), serial++);
        file->descriptor = open(file->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (file->descriptor < 0 && errno == EEXIST);
    if (file->descriptor >= 0) {
        file->next_pending = pending;
        pending = file;
        if (replaced) {
            fchmod(file->descriptor, replaced->st_mode & 0777);
        }
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
}

static void open_replacement(output_file *file, const struct stat *replaced) {
    open_temporary(file, replaced);
    if (file->descriptor < 0 && replaced && (errno == EACCES || errno == EROFS)) {
        file->descriptor = memfd_create("phyproof", MFD_CLOEXEC);
        file->in_memory = true;
    }
}

/* Renaming would get past the file's mode, and so would root. */
static bool is_read_only(const char *path, const struct stat *status) {
    return !(status->st_mode & 0222) || faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) != 0;
}

static int share_descriptor(int descriptor) {
    fflush(stdout);
    if ((fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY) {
        errno = EBADF;
        return -1;
    }
    return fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
}

output_file *output_open(const char *path, error_info *error) {
    output_file *file = memory_zeroed(1, sizeof *file);
    file->path = arena_printf(&file->pool, "%s", path);
    file->descriptor = -1;
    write_target target = file_target(file->path, &file->pool);
    file->target = target.path;
    const char *advice = "name a file in a folder that you may write to";
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (target.descriptor >= 0) {
        file->path = target.descriptor == STDOUT_FILENO ? "standard output" : file->path;
        file->descriptor = share_descriptor(target.descriptor);
        advice = "it must be open for writing";
    } else if (!*path || target.foreign || (exists ? !S_ISREG(status.st_mode) : errno == ELOOP)) {
        file->descriptor = open(path, O_WRONLY | O_APPEND | O_CLOEXEC);
    } else if (exists && is_read_only(path, &status)) {
        errno = EACCES;
        advice = "the file is read-only, so make it writable or name another";
    } else {
        open_replacement(file, exists ? &status : NULL);
    }
    if (file->descriptor < 0) {
        error_set(error, "%s: cannot write it (%s); %s", file->path, strerror(errno), advice);
        release(file);
        return NULL;
    }
    return file;
}

void output_write(output_file *file, const void *bytes, size_t size) {
    for (size_t done = 0; done < size && !file->failure;) {
        ssize_t written = write(file->descriptor, (const char *)bytes + done, size - done);
        if (written >= 0) {
            done += (size_t)written;
        } else if (errno == EAGAIN) { /* whoever shares the pipe has made it non-blocking */
            poll(&(struct pollfd){file->descriptor, POLLOUT, 0}, 1, -1);
        } else if (errno != EINTR) {
            file->failure = errno;
        }
    }
}

static bool write_failed(const output_file *file, int cause, error_info *error) {
    return FAIL(error, "%s: cannot write it (%s)%s", file->path, strerror(cause),
                file->temporary ? "; nothing was replaced, so mend that and run again" : "");
}

/* A full disk may show only at the close. */
static bool finish(output_file *file, error_info *error) {
    if (!file->in_memory) {
        if (close(file->descriptor) != 0 && !file->failure) {
            file->failure = errno;
        }
        file->descriptor = -1;
    }
    return !file->failure || write_failed(file, file->failure, error);
}

/* Returns an errno, or 0. The room is taken first, so that a full disk leaves the old content. */
static int copy_over(int source, const char *path) {
    off_t size = lseek(source, 0, SEEK_END);
    int target = size < 0 ? -1 : open(path, O_WRONLY | O_CLOEXEC);
    if (target < 0) {
        return errno;
    }
    bool ok = !size || fallocate(target, FALLOC_FL_KEEP_SIZE, 0, size) == 0 || errno == EOPNOTSUPP;
    for (off_t done = 0; ok && done < size;) {
        ok = sendfile(target, source, &done, (size_t)(size - done)) > 0;
    }
    int cause = ok && ftruncate(target, size) == 0 ? 0 : errno;
    return close(target) == 0 || cause ? cause : errno;
}

/* Returns an errno, or 0. Safe in a fork. A file that is a mount point, or another user's in a
 * sticky folder, can be written but not replaced. */
static int put_in_place(const output_file *file) {
    if (file->in_memory) {
        return copy_over(file->descriptor, file->target);
    }
    if (!file->temporary || rename(file->temporary, file->target) == 0) {
        return 0;
    }
    if (errno != EBUSY && errno != EXDEV && errno != EPERM) {
        return errno;
    }
    int source = open(file->temporary, O_RDONLY | O_CLOEXEC);
    if (source < 0) {
        return errno;
    }
    int cause = copy_over(source, file->target);
    close(source);
    unlink(file->temporary);
    return cause;
}

bool output_commit(output_file *file, error_info *error) {
    if (!finish(file, error)) {
        output_abandon(file);
        return false;
    }
    sigset_t before = block_signals();
    int cause = put_in_place(file);
    sigprocmask(SIG_SETMASK, &before, NULL);
    if (cause) {
        error_set(error, "%s: cannot put the new file in its place (%s)", file->path,
                  strerror(cause));
        output_abandon(file);
        return false;
    }
    release(file);
    return true;
}

void output_abandon(output_file *file) {
    if (file->temporary && !file->in_memory) {
        unlink(file->temporary);
    }
    release(file);
}

bool output_save(const char *path, const text *content, error_info *error) {
    output_file *file = output_open(path, error);
    if (!file) {
        return false;
    }
    output_write(file, content->data, content->size);
    return output_commit(file, error);
}

bool output_check_writable(const char *path, error_info *error) {
    struct stat status;
    if (stat(path, &status) == 0 && S_ISFIFO(status.st_mode)) {
        return true; /* opening and closing would end its reader */
    }
    output_file *file = output_open(path, error);
    if (file) {
        output_abandon(file);
    }
    return file != NULL;
}

output_folder *folder_open(const char *path, error_info *error) {
    output_folder *folder = memory_zeroed(1, sizeof *folder);
    char *own = arena_printf(&folder->pool, "%s", path);
    folder->path = own;
    for (char *slash = *own ? strchr(own + 1, '/') : NULL; slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(own, 0777);
        *slash = '/';
    }
    int cause = mkdir(own, 0777) == 0 || errno == EEXIST ? ENOTDIR : errno;
    struct stat status;
    if (stat(own, &status) != 0 || !S_ISDIR(status.st_mode)) {
        error_set(error, "%s: cannot make this folder (%s); name one that you may write to", path,
                  strerror(cause));
        folder_abandon(folder);
        return NULL;
    }
    return folder;
}

bool folder_add(output_folder *folder, const char *name, const text *content, error_info *error) {
    const char *path = arena_printf(&folder->pool, "%s/%s", folder->path, name);
    const char *writer = arena_printf(&folder->pool, "a file in %s", folder->path);
    output_file *file = file_note_output(writer, path, error) ? output_open(path, error) : NULL;
    if (!file) {
        return false;
    }
    folder->files =
        memory_grow(folder->files, folder->file_count, &folder->file_capacity, sizeof(void *));
    folder->files[folder->file_count++] = file;
    output_write(file, content->data, content->size);
    return finish(file, error);
}

void folder_retire(output_folder *folder, const char *name) {
    folder->retired = memory_grow(folder->retired, folder->retired_count, &folder->retired_capacity,
                                  sizeof *folder->retired);
    folder->retired[folder->retired_count++] =
        arena_printf(&folder->pool, "%s/%s", folder->path, name);
}

/* Returns an errno, or 0. */
static int move_into_place(const output_folder *folder) {
    for (size_t i = 0; i < folder->file_count; i++) {
        int cause = put_in_place(folder->files[i]);
        if (cause) {
            return cause;
        }
    }
    for (size_t i = 0; i < folder->retired_count; i++) {
        unlink(folder->retired[i]);
    }
    return 0;
}

bool folder_commit(output_folder *folder, error_info *error) {
    sigset_t before = block_signals();
    /* A process of its own renames, so that even a SIGKILL to ours leaves no mixture. */
    pid_t mover = fork();
    if (mover == 0) {
        setsid();
        _exit(move_into_place(folder));
    }
    int cause = 0;
    if (mover < 0) {
        cause = move_into_place(folder);
    } else {
        int status = 0;
        waitpid(mover, &status, 0);
        cause = WIFEXITED(status) ? WEXITSTATUS(status) : EINTR;
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    if (cause) {
        error_set(error, "%s: cannot move the new files into place (%s); run the command again",
                  folder->path, strerror(cause));
    }
    folder_abandon(folder);
    return !cause;
}

void folder_abandon(output_folder *folder) {
    for (size_t i = folder->file_count; i-- > 0;) {
        output_abandon(folder->files[i]);
    }
    free(folder->files);
    free(folder->retired);
    arena_free(&folder->pool);
    free(folder);
}
