#include "formats/json.h"

#include "formats/file_roles.h"
#include "formats/input_file.h"
#include "formats/json_lists.h"
#include "formats/json_long_hex.h"
#include "formats/json_mending.h"
#include "formats/output_file.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>

enum { ALLOCATION_OVERHEAD = 24, FEED_BYTES = 256, LINE_WIDTH = 160 };

static _Thread_local size_t allocated;

/* Never fails, as jansson's lexer does not survive that; the parser is starved of input instead. */
static void *counting_malloc(size_t size) {
    allocated += size + ALLOCATION_OVERHEAD;
    void *memory = malloc(size);
    if (!memory) {
        memory_exhausted();
    }
    return memory;
}

__attribute__((constructor)) static void install_allocator(void) {
    json_set_alloc_funcs(counting_malloc, free);
    json_object_seed(0);
}

typedef struct {
    const char *bytes;
    size_t left;
} feed;

static size_t feed_parser(void *buffer, size_t room, void *context) {
    feed *source = context;
    size_t size = source->left < room ? source->left : room;
    size = size < FEED_BYTES ? size : FEED_BYTES;
    /* jansson swallows a raw NUL after a number: end its input there. */
    size = allocated > MAX_PARSED_BYTES ? 0 : strnlen(source->bytes, size);
    memcpy(buffer, source->bytes, size);
    source->bytes += size;
    source->left -= size;
    return size;
}

static size_t feed_mended(void *buffer, size_t room, void *context) {
    json_mender *source = context;
    size_t size = 0;
    while (size + MOST_MENDED_BYTES <= room && size < FEED_BYTES && source->at < source->end &&
           *source->at && allocated <= MAX_PARSED_BYTES) {
        size += json_mend_next(source, (char *)buffer + size);
    }
    return size;
}

static size_t feed_lifted(void *buffer, size_t room, void *source) {
    return allocated > MAX_PARSED_BYTES
               ? 0
               : hex_lifter_feed(source, buffer, room < FEED_BYTES ? room : FEED_BYTES);
}

enum { FLAGS = JSON_REJECT_DUPLICATES | JSON_DISABLE_EOF_CHECK | JSON_DECODE_ANY | JSON_ALLOW_NUL };

/* Whatever goes wrong with long hex kept aside, the plain parse has the last word. */
static json_t *load_unmended(const char *bytes, size_t size, size_t *used, json_error_t *problem) {
    allocated = 0;
    hex_lifter source = {bytes, bytes, .end = bytes + size};
    json_t *parsed = json_load_callback(feed_lifted, &source, FLAGS, problem);
    *used = (size_t)problem->position;
    bool stands = !source.count || (parsed && hex_lifter_restore(&source, parsed, used) &&
                                    allocated <= MAX_PARSED_BYTES);
    free(source.lifted);
    if (!stands) {
        json_decref(parsed);
        allocated = 0;
        parsed = json_load_callback(feed_parser, &(feed){bytes, size}, FLAGS, problem);
        *used = (size_t)problem->position;
    }
    return parsed;
}

/* Mending is the slower way, and so only the second try. */
static json_t *load_value(const char *bytes, size_t size, size_t *used, json_error_t *problem) {
    json_t *parsed = load_unmended(bytes, size, used, problem);
    if (parsed || (json_error_code(problem) != json_error_invalid_utf8 &&
                   json_error_code(problem) != json_error_numeric_overflow)) {
        return parsed;
    }
    allocated = 0;
    json_mender source = {.at = bytes, .end = bytes + size};
    parsed = json_load_callback(feed_mended, &source, FLAGS, problem);
    source = (json_mender){.at = bytes, .end = bytes + size};
    char unused[MOST_MENDED_BYTES];
    for (size_t given = 0; given < (size_t)problem->position && source.at < source.end;) {
        given += json_mend_next(&source, unused);
    }
    *used = (size_t)(source.at - bytes);
    return parsed;
}

void json_locate_error(const char *bytes, size_t offset, error_info *error) {
    size_t line = 1;
    size_t line_start = 0;
    for (size_t i = 0; i < offset; i++) {
        if (bytes[i] == '\n') {
            line++;
            line_start = i + 1;
        }
    }
    error_prefix(error, "line %zu, column %zu", line, offset - line_start + 1);
}

json_t *json_parse_at(const char *bytes, size_t size, size_t *offset, error_info *error) {
    json_error_t problem;
    size_t used = 0;
    json_t *parsed = load_value(bytes + *offset, size - *offset, &used, &problem);
    size_t end = *offset + used < size ? *offset + used : size;
    *offset = end;
    if (parsed) {
        return parsed;
    }
    if (allocated > MAX_PARSED_BYTES) {
        error_set(error, "too much in one JSON value: the limit is %d MiB once parsed",
                  MAX_PARSED_BYTES >> 20);
    } else if (json_error_code(&problem) == json_error_stack_overflow) {
        error_set(error, "the JSON is nested deeper than the limit of 2048 levels");
    } else if (end < size && bytes[end] == '\0') {
        error_set(error, "not valid JSON: it holds a NUL byte");
    } else if (json_error_code(&problem) == json_error_premature_end_of_input) {
        error_set(error, "the JSON is cut short (%s)", problem.text);
    } else {
        error_set(error, "not valid JSON: %s", problem.text);
    }
    json_locate_error(bytes, end ? end - 1 : 0, error);
    return NULL;
}

size_t json_skip_space(const char *bytes, size_t size, size_t offset) {
    while (offset < size && bytes[offset] && strchr(" \t\r\n", bytes[offset])) {
        offset++;
    }
    return offset;
}

bool json_check_filled(const char *bytes, size_t size, error_info *error) {
    return json_skip_space(bytes, size, 0) < size ||
           FAIL(error, "it is empty; whatever wrote it may have been cut short");
}

json_t *json_parse(const char *bytes, size_t size, error_info *error) {
    size_t offset = 0;
    json_t *parsed = json_parse_at(bytes, size, &offset, error);
    offset = json_skip_space(bytes, size, offset);
    if (parsed && offset < size) {
        json_decref(parsed);
        error_set(error, "not valid JSON: more follows the end of the value");
        json_locate_error(bytes, offset, error);
        return NULL;
    }
    return parsed;
}

bool json_check_schema(const json_t *schema, const char *kind, error_info *error) {
    char stem[48];
    size_t length = (size_t)snprintf(stem, sizeof stem, "phyproof/%s/", kind);
    const char *name = json_plain_string(schema);
    if (!name) {
        return FAIL(error, "it names no schema; a %s file holds \"schema\": \"%s1\"", kind, stem);
    }
    if (strncmp(name, stem, length) != 0) {
        return FAIL(error, "its schema is \"%.80s\", but a file of \"%s1\" is needed here", name,
                    stem);
    }
    return strcmp(name + length, "1") == 0 ||
           FAIL(error,
                "its schema is \"%.80s\", but this phyproof reads only version 1; upgrade phyproof "
                "to read a later version",
                name);
}

/* 40.0 becomes 40, so that documents compare as equal however they were saved. */
static void make_whole(json_t *owner) {
    int64_t whole = 0;
    for (size_t i = 0; i < json_array_size(owner); i++) {
        json_t *item = json_array_get(owner, i);
        make_whole(item);
        if (json_is_real(item) && json_get_whole(item, &whole)) {
            json_array_set_new(owner, i, json_integer(whole));
        }
    }
    for (void *member = json_object_iter(owner); member;
         member = json_object_iter_next(owner, member)) {
        json_t *item = json_object_iter_value(member);
        make_whole(item);
        if (json_is_real(item) && json_get_whole(item, &whole)) {
            json_object_iter_set_new(owner, member, json_integer(whole));
        }
    }
}

json_t *json_load_document(const char *path, const char *kind, error_info *error) {
    text content;
    if (!file_note_input(path, error) || !input_file_read(path, &content, error)) {
        return NULL;
    }
    json_t *root = json_check_filled(text_string(&content), content.size, error)
                       ? json_parse(text_string(&content), content.size, error)
                       : NULL;
    text_free(&content);
    if (!root || !json_check_schema(json_object_get(root, "schema"), kind, error)) {
        json_decref(root);
        error_prefix(error, "%s", path);
        return NULL;
    }
    make_whole(root);
    json_restore_lists(root, kind);
    return root;
}

static int add_dumped(const char *bytes, size_t size, void *out) {
    text_add_bytes(out, bytes, size);
    return 0;
}

static int spend_width(const char *bytes, size_t size, void *context) {
    (void)bytes;
    size_t *used = context;
    *used += size;
    return *used > LINE_WIDTH ? -1 : 0;
}

enum { DUMP_FLAGS = JSON_ENCODE_ANY | JSON_REAL_PRECISION(15), DEEPEST_INDENT = 12 };

void json_add_to_text(const json_t *item, text *out) {
    json_dump_callback(item, add_dumped, out, DUMP_FLAGS);
}

static void format_value(const json_t *item, int indent, text *out) {
    size_t width = 0;
    bool is_object = json_is_object(item);
    if (!(is_object || json_is_array(item)) || indent >= DEEPEST_INDENT ||
        (indent && json_dump_callback(item, spend_width, &width, DUMP_FLAGS) == 0)) {
        json_add_to_text(item, out);
        return;
    }
    text_add(out, is_object ? "{" : "[");
    size_t count = is_object ? json_object_size(item) : json_array_size(item);
    void *member = json_object_iter((json_t *)item);
    for (size_t i = 0; i < count; i++, member = json_object_iter_next((json_t *)item, member)) {
        text_printf(out, "%s\n%*s", i ? "," : "", indent + 2, "");
        if (is_object) {
            json_t *key = json_string(json_object_iter_key(member));
            format_value(key, indent, out);
            json_decref(key);
            text_add(out, ": ");
        }
        format_value(is_object ? json_object_iter_value(member) : json_array_get(item, i),
                     indent + 2, out);
    }
    text_printf(out, "\n%*s%s", indent, "", is_object ? "}" : "]");
}

void json_format(const json_t *root, text *out) {
    format_value(root, 0, out);
    text_add(out, "\n");
}

bool json_save(const json_t *root, const char *path, error_info *error) {
    text content = {0};
    json_format(root, &content);
    bool ok = output_save(path, &content, error);
    text_free(&content);
    return ok;
}

bool json_get_whole(const json_t *number, int64_t *whole) {
    if (json_is_integer(number)) {
        *whole = json_integer_value(number);
        return true;
    }
    double real = json_real_value(number);
    if (!json_is_real(number) || real < -0x1p53 || real > 0x1p53) {
        return false;
    }
    *whole = (int64_t)real;
    return (double)*whole == real;
}

const char *json_plain_string(const json_t *string) {
    const char *content = json_string_value(string);
    return content && strlen(content) == json_string_length(string) ? content : NULL;
}

const char *json_text_at(const json_t *object, const char *key) {
    const char *content = json_string_value(json_object_get(object, key));
    return content ? content : "";
}

int64_t json_count_at(const json_t *object, const char *key) {
    int64_t count = 0;
    return json_get_whole(json_object_get(object, key), &count) ? count : 0;
}

bool json_list_has(const json_t *list, const json_t *item) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (json_equal(json_array_get(list, i), item)) {
            return true;
        }
    }
    return false;
}

void json_add_once(json_t *list, json_t *item) {
    if (!json_list_has(list, item)) {
        json_array_append(list, item);
    }
    json_decref(item);
}

json_t *json_printable(const char *string) {
    text shown = {0};
    text_add_printable(&shown, string, strlen(string));
    json_t *result = json_string(shown.data);
    text_free(&shown);
    return result;
}

json_t *json_printf(const char *format, ...) {
    char *formatted = NULL;
    va_list arguments;
    va_start(arguments, format);
    int size = vasprintf(&formatted, format, arguments);
    va_end(arguments);
    if (size < 0) {
        memory_exhausted();
    }
    json_t *result = json_printable(formatted);
    free(formatted);
    return result;
}

json_t *json_digest(uint64_t digest) {
    return json_printf("%016" PRIx64, digest);
}

bool json_get_digest(const json_t *string, uint64_t *digest) {
    const char *digits = json_plain_string(string);
    if (!digits || strlen(digits) != 16 || strspn(digits, "0123456789abcdefABCDEF") != 16) {
        return false;
    }
    *digest = strtoull(digits, NULL, 16);
    return true;
}
