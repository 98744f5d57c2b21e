#include "formats/input_file.h"

#include "formats/compression.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_BYTES = 1 << 16, MOST_IDLE_BYTES = 2 << 20 };

static bool too_large(error_info *error) {
    return FAIL(error, "it is larger than the limit of %d MiB; split it into several files",
                MAX_FILE_BYTES >> 20);
}

/* A piece that has shrunk is too small for the next file, which would fault in new pages. */
static void give_back_room(text *content) {
    if (content->capacity - content->size > MOST_IDLE_BYTES) {
        text_shrink(content);
    }
}

ssize_t input_read_some(int descriptor, void *bytes, size_t size) {
    for (;;) {
        ssize_t got = read(descriptor, bytes, size);
        if (got >= 0 || (errno != EAGAIN && errno != EINTR)) {
            return got;
        }
        poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, -1);
    }
}

bool input_read_bytes(int descriptor, text *content, error_info *error) {
    struct stat status;
    if (fstat(descriptor, &status) == 0 && status.st_size > MAX_FILE_BYTES) {
        return too_large(error);
    }
    while (content->size <= MAX_FILE_BYTES) {
        size_t before = content->size;
        ssize_t got = input_read_some(descriptor, text_extend(content, READ_BYTES), READ_BYTES);
        text_truncate(content, before + (got > 0 ? (size_t)got : 0));
        if (got == 0) {
            give_back_room(content);
            return true;
        }
        if (got < 0) {
            return FAIL(error, "cannot read it (%s); give the path of a file", strerror(errno));
        }
    }
    return too_large(error);
}

static void replace(text *content, text *successor) {
    text_free(content);
    *content = *successor;
    give_back_room(content);
}

/* NULL for UTF-8. Without a BOM, the zero half of an ASCII character tells. */
static const char *utf16_order(const text *content) {
    const uint8_t *start = (const uint8_t *)content->data;
    if (content->size < 4) {
        return NULL;
    }
    if ((start[0] == 0xff && start[1] == 0xfe) || (start[0] && !start[1] && !start[3])) {
        return "UTF-16LE";
    }
    if ((start[0] == 0xfe && start[1] == 0xff) || (!start[0] && start[1] && !start[2])) {
        return "UTF-16BE";
    }
    return NULL;
}

static bool convert(const char *encoding, text *content, error_info *error) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return FAIL(error, "this system cannot read %s; save the file as UTF-8", encoding);
    }
    text converted = {0};
    char *from = content->data;
    size_t left = content->size;
    bool more = true;
    while (left && more && converted.size <= MAX_FILE_BYTES) {
        size_t room = READ_BYTES;
        char *to = text_extend(&converted, room);
        more = iconv(converter, &from, &left, &to, &room) != (size_t)-1 || errno == E2BIG;
        text_truncate(&converted, converted.size - room);
    }
    iconv_close(converter);
    size_t place = content->size - left;
    replace(content, &converted);
    if (content->size > MAX_FILE_BYTES) {
        return too_large(error);
    }
    return !left || FAIL(error, "byte %zu: its UTF-16 is damaged or cut short", place);
}

bool input_expand(text *content, error_info *error) {
    if (!gzip_has_magic(content)) {
        return true;
    }
    text expanded = {0};
    bool ok = gzip_expand(content, MAX_FILE_BYTES, &expanded, error);
    replace(content, &expanded);
    return ok;
}

bool input_decode(text *content, error_info *error) {
    const char *encoding = utf16_order(content);
    if (encoding && !convert(encoding, content, error)) {
        return false;
    }
    if (content->size >= 3 && memcmp(content->data, "\xef\xbb\xbf", 3) == 0) {
        memmove(content->data, content->data + 3, content->size - 3);
        text_truncate(content, content->size - 3);
    }
    if (!memchr(text_string(content), '\n', content->size)) { /* its lines may end with CR alone */
        for (size_t i = 0; i < content->size; i++) {
            content->data[i] = (char)(content->data[i] == '\r' ? '\n' : content->data[i]);
        }
    }
    return true;
}

bool input_is_encoded(const text *start) {
    return gzip_has_magic(start) || utf16_order(start);
}

bool input_read_rest(int descriptor, text *content, error_info *error) {
    return input_read_bytes(descriptor, content, error) && input_expand(content, error) &&
           input_decode(content, error);
}

static bool read_with(bool (*read_it)(int, text *, error_info *), const char *path, text *content,
                      error_info *error) {
    *content = (text){0};
    int descriptor = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return FAIL(error, "%s: cannot open it (%s); check the path", path, strerror(errno));
    }
    bool ok = read_it(descriptor, content, error);
    close(descriptor);
    if (!ok) {
        text_free(content);
        return FAIL_AT(error, "%s", path);
    }
    return true;
}

bool input_file_read(const char *path, text *content, error_info *error) {
    return read_with(input_read_rest, path, content, error);
}

bool input_file_bytes(const char *path, text *content, error_info *error) {
    return read_with(input_read_bytes, path, content, error);
}
