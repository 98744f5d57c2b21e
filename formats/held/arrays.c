/* Arrays of binary numbers: bare, in NumPy's .npy, and in its .npz. */
#include "formats/compression.h"
#include "formats/held/held.h"

#include <math.h>
#include <stdlib.h>

static uint64_t unsigned_at(const uint8_t *bytes, unsigned size, bool big_endian) {
    uint64_t word = 0;
    for (unsigned i = 0; i < size; i++) {
        word = word << 8 | bytes[big_endian ? i : size - 1 - i];
    }
    return word;
}

static double real_of(uint64_t word, unsigned size) {
    if (size == 2) {
        int exponent = (int)(word >> 10 & 31);
        double fraction = (double)(word & 1023);
        double magnitude = exponent == 31 ? (fraction != 0 ? NAN : INFINITY)
                           : exponent     ? ldexp(1024 + fraction, exponent - 25)
                                          : ldexp(fraction, -24);
        return word >> 15 ? -magnitude : magnitude;
    }
    union {
        uint32_t short_word;
        float single;
        uint64_t word;
        double real;
    } both = {.word = word};
    if (size == 4) {
        both.short_word = (uint32_t)word;
    }
    return size == 4 ? both.single : both.real;
}

static double element_value(const uint8_t *bytes, element_type type) {
    uint64_t word = unsigned_at(bytes, type.bytes, type.big_endian);
    uint64_t sign = UINT64_C(1) << (8 * type.bytes - 1);
    return type.kind == 'f'                  ? real_of(word, type.bytes)
           : type.kind == 'i' && word & sign ? -(double)(~word & (sign - 1)) - 1
                                             : (double)word;
}

bool shape_add_dimension(array_shape *shape, size_t size, error_info *error) {
    if (size == 1) {
        return true;
    }
    if (shape->rows != 1) {
        return FAIL(error, "it has over two dimensions; save one row, or one matrix");
    }
    shape->rows = shape->columns;
    shape->columns = size;
    return (size <= MAX_HELD_NUMBERS && (uint64_t)shape->rows * size <= MAX_HELD_NUMBERS) ||
           FAIL(error, "it has more numbers than the limit of 2^24; pack bits into bytes");
}

bool read_array(held_job *job, const uint8_t *bytes, size_t size, array_shape shape, held *item) {
    element_type type = shape.element;
    size_t count = shape.rows * shape.columns;
    if (size != count * type.bytes) {
        return FAIL(job->error, "%zu number%s of %u bytes take %zu bytes, but it holds %zu; %s",
                    count, plural((int64_t)count), type.bytes, count * type.bytes, size,
                    size < count * type.bytes ? "is it cut short?"
                                              : "does it hold more than that?");
    }
    *item = (held){.form = HELD_NUMBERS,
                   .numbers = arena_alloc(job->pool, count * sizeof(double)),
                   .count = count,
                   .unsigned_bits = type.kind == 'u' ? 8 * type.bytes : 0};
    for (size_t i = 0; i < count; i++) {
        size_t place = shape.by_columns ? i % shape.columns * shape.rows + i / shape.columns : i;
        item->numbers[i] = element_value(bytes + place * type.bytes, type);
    }
    if (count && shape.rows > 1) {
        item->rows = shape.rows;
        item->row_ends = arena_alloc(job->pool, shape.rows * sizeof(size_t));
        for (size_t row = 0; row < shape.rows; row++) {
            item->row_ends[row] = (row + 1) * shape.columns;
        }
    }
    return true;
}

bool is_npy(const text *content) {
    return starts_with(text_string(content), "\x93NUMPY");
}

/* What follows the key in the header, which is a Python dictionary. Empty if it has none. */
static const char *header_value(const char *header, const char *key) {
    const char *place = strstr(header, key);
    const char *colon = place ? strchr(place, ':') : NULL;
    return colon ? skip_spaces(colon + 1) : "";
}

static bool read_element_type(const char *given, element_type *type, error_info *error) {
    if (*given && strchr("'\"", *given) && strnlen(given, 5) == 5 && strchr("<>|=", given[1]) &&
        given[4] == *given) {
        *type = (element_type){given[2], (unsigned)(given[3] - '0'), given[1] == '>'};
        const char *sizes = type->kind == 'b'                        ? "1"
                            : type->kind == 'f'                      ? "248"
                            : type->kind == 'i' || type->kind == 'u' ? "1248"
                                                                     : "";
        if (strchr(sizes, given[3])) {
            return true;
        }
    }
    return FAIL(error, "its dtype, %.*s, is not one of booleans, integers or real numbers",
                (int)strnlen(given, strcspn(given, ",") < 20 ? strcspn(given, ",") : 20), given);
}

bool read_npy(held_job *job, const text *content, held *item) {
    static const char damaged[] = "its .npy header is damaged or cut short; save it again";
    enum { VERSION = 6, LENGTH = 8 };
    const uint8_t *bytes = (const uint8_t *)text_string(content);
    if (!is_npy(content) || content->size < LENGTH + 4) {
        return FAIL(job->error, "%s", damaged);
    }
    if (bytes[VERSION] < 1 || bytes[VERSION] > 3) {
        return FAIL(job->error, "it is of .npy version %d; versions 1 to 3 are read",
                    bytes[VERSION]);
    }
    unsigned length_bytes = bytes[VERSION] == 1 ? 2 : 4;
    size_t start = LENGTH + length_bytes;
    size_t length = (size_t)unsigned_at(bytes + LENGTH, length_bytes, false);
    if (length > content->size - start) {
        return FAIL(job->error, "%s", damaged);
    }
    const char *header = arena_printf(job->pool, "%.*s", (int)length, content->data + start);
    const char *order = header_value(header, "fortran_order");
    char *rest = (char *)header_value(header, "shape");
    array_shape shape = {.rows = 1, .columns = 1, .by_columns = starts_with(order, "True")};
    if (*rest++ != '(' || !(shape.by_columns || starts_with(order, "False"))) {
        return FAIL(job->error, "%s", damaged);
    }
    for (rest = skip_spaces(rest); strspn(rest, DIGITS); rest += strspn(rest, "L, ")) {
        if (!shape_add_dimension(&shape, strtoul(rest, &rest, 10), job->error)) {
            return false;
        }
    }
    return (*rest == ')' || FAIL(job->error, "%s", damaged)) &&
           read_element_type(header_value(header, "descr"), &shape.element, job->error) &&
           read_array(job, bytes + start + length, content->size - start - length, shape, item);
}

/* An .npz is a zip archive of .npy files. These are the places in its records. */
enum { END_SIZE = 22, END_COUNT = 10, END_DIRECTORY = 16 };
enum { ENTRY_SIZE = 46, ENTRY_METHOD = 10, ENTRY_CRC = 16, ENTRY_PACKED = 20, ENTRY_NAME = 28 };
enum { ENTRY_MEMBER = 42, MEMBER_SIZE = 30, MEMBER_NAME = 26, STORED = 0, DEFLATED = 8 };
static const char DAMAGED_ARCHIVE[] = "its archive is damaged or cut short; save it again";

bool is_npz(const text *content) {
    return starts_with(text_string(content), "PK\3\4");
}

static size_t zip_number(const text *archive, size_t place, unsigned size) {
    return (size_t)unsigned_at((const uint8_t *)archive->data + place, size, false);
}

static bool has_record(const text *archive, size_t place, size_t size, const char *magic) {
    return place <= archive->size && size <= archive->size - place &&
           starts_with(archive->data + place, magic);
}

static bool read_member(held_job *job, const text *archive, size_t entry, held *item) {
    size_t start = zip_number(archive, entry + ENTRY_MEMBER, 4);
    size_t size = zip_number(archive, entry + ENTRY_PACKED, 4);
    size_t method = zip_number(archive, entry + ENTRY_METHOD, 2);
    if (!has_record(archive, start, MEMBER_SIZE, "PK\3\4")) {
        return FAIL(job->error, "%s", DAMAGED_ARCHIVE);
    }
    start += MEMBER_SIZE + zip_number(archive, start + MEMBER_NAME, 2) +
             zip_number(archive, start + MEMBER_NAME + 2, 2);
    if (!has_record(archive, start, size, "") || (method != STORED && method != DEFLATED)) {
        return FAIL(job->error, "%s", DAMAGED_ARCHIVE);
    }
    text member = {0};
    bool ok = true;
    if (method == STORED) {
        text_add_bytes(&member, archive->data + start, size);
    } else {
        ok = deflate_expand(archive->data + start, size, MAX_TYPED_BYTES, &member, job->error);
    }
    ok = ok &&
         (file_checksum(&member) == zip_number(archive, entry + ENTRY_CRC, 4) ||
          FAIL(job->error, "%s", DAMAGED_ARCHIVE)) &&
         read_npy(job, &member, item);
    text_free(&member);
    return ok;
}

bool read_npz(held_job *job, const text *content, held *item) {
    job->has_variables = true;
    size_t end = content->size;
    while (end && !has_record(content, end, END_SIZE, "PK\5\6")) {
        end--;
    }
    if (!end) {
        return FAIL(job->error, "%s", DAMAGED_ARCHIVE);
    }
    size_t count = zip_number(content, end + END_COUNT, 2);
    size_t entry = zip_number(content, end + END_DIRECTORY, 4);
    const char *names = "";
    for (size_t i = 0; i < count; i++) {
        size_t length = has_record(content, entry, ENTRY_SIZE, "PK\1\2")
                            ? zip_number(content, entry + ENTRY_NAME, 2)
                            : 0;
        if (!length || !has_record(content, entry + ENTRY_SIZE, length, "")) {
            return FAIL(job->error, "%s", DAMAGED_ARCHIVE);
        }
        char *name =
            arena_printf(job->pool, "%.*s", (int)length, content->data + entry + ENTRY_SIZE);
        char *suffix = strrchr(name, '.');
        if (suffix && strcmp(suffix, ".npy") == 0) {
            *suffix = '\0';
        }
        if (job->variable ? strcmp(name, job->variable) == 0 : count == 1) {
            return read_member(job, content, entry, item);
        }
        names = variable_names_add(job, names, name);
        entry += ENTRY_SIZE + length + zip_number(content, entry + ENTRY_NAME + 2, 2) +
                 zip_number(content, entry + ENTRY_NAME + 4, 2);
    }
    return refuse_variable(job, names);
}

const char *variable_names_add(const held_job *job, const char *names, const char *name) {
    enum { LONGEST_LIST = 400 };
    size_t size = strlen(names);
    return size > LONGEST_LIST && names[size - 1] == '.'
               ? names
               : arena_printf(job->pool, "%s%s%.60s", names, size ? ", " : "",
                              size > LONGEST_LIST ? "..." : name);
}

bool refuse_variable(const held_job *job, const char *names) {
    if (!*names) {
        return FAIL(job->error, "it holds no variable that can be read; is it damaged?");
    }
    return job->variable
               ? FAIL(job->error, "it has no variable '%.60s'; it has %s", job->variable, names)
               : FAIL(job->error, "it holds several variables; write @FILE:NAME with one of %s",
                      names);
}
