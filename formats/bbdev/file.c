#include "formats/bbdev/file.h"

#include "model/turbo/rate_matching.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

#define SPACES " \t\r\n"
#define HEX_DIGITS "0123456789abcdefABCDEF"

bool bbdev_recognise(const text *content) {
    const char *place = text_string(content);
    for (place += strspn(place, SPACES); *place == '#'; place += strspn(place, SPACES)) {
        place = strchrnul(place, '\n');
    }
    return strncmp(place, "op_type", strlen("op_type")) == 0;
}

static char *trimmed(char *word) {
    word += strspn(word, SPACES);
    for (size_t size = strlen(word); size && strchr(SPACES, word[size - 1]);) {
        word[--size] = '\0';
    }
    return word;
}

static bbdev_entry *find_entry(const bbdev_file *file, const char *key) {
    for (size_t i = 0; i < file->count; i++) {
        if (strcmp(file->entries[i].key, key) == 0) {
            return &file->entries[i];
        }
    }
    return NULL;
}

static bool open_entry(bbdev_file *file, const char *key, size_t line, const char **values) {
    if (file->count == MAX_BBDEV_ENTRIES) {
        return FAIL(file->error, "it has more keys than the limit of %d", MAX_BBDEV_ENTRIES);
    }
    if (find_entry(file, key)) {
        return FAIL(file->error, "%.40s is given twice; give it once", key);
    }
    file->entries[file->count++] = (bbdev_entry){.key = key, .values = values, .line = line};
    return true;
}

/* `*open` says that the entry goes on: behind its = or behind a comma. */
static bool read_line(bbdev_file *file, char *line, size_t number, const char ***next, bool *open) {
    if (strchr(line, '=') && *open) {
        return FAIL(file->error, "a value of %.40s is missing before it",
                    file->entries[file->count - 1].key);
    }
    if (strchr(line, '=')) {
        if (!open_entry(file, trimmed(strsep(&line, "=")), number, *next)) {
            return false;
        }
    } else if (!*open) {
        return FAIL(file->error, "'%.40s' belongs to no key; is a comma or an = missing before it?",
                    line);
    }
    for (char *word; (word = strsep(&line, ","));) {
        word = trimmed(word);
        *open = !*word;
        if (*word) {
            *(*next)++ = word;
            file->entries[file->count - 1].count++;
        } else if (line) {
            return FAIL(file->error, "a value is missing before a comma");
        }
    }
    return true;
}

bool bbdev_parse(bbdev_file *file, const text *content) {
    const char *source = text_string(content);
    if (content->size > MAX_BBDEV_BYTES) {
        return FAIL(file->error, "it is larger than the limit of %d MiB", MAX_BBDEV_BYTES >> 20);
    }
    if (!bbdev_recognise(content) || strlen(source) != content->size) {
        return FAIL(file->error,
                    "it is no test-bbdev file: those are text, and begin with op_type =");
    }
    size_t most_values = 1;
    for (const char *place = source; (place = strpbrk(place, ",=")); place++) {
        most_values++;
    }
    const char **next = arena_alloc(file->pool, most_values * sizeof *next);
    file->entries = arena_alloc(file->pool, MAX_BBDEV_ENTRIES * sizeof *file->entries);
    char *rest = arena_copy(file->pool, source, content->size + 1);
    bool open = false;
    for (size_t number = 1; rest; number++) {
        char *line = trimmed(strsep(&rest, "\n"));
        if (strncmp(line, BBDEV_ID_MARK, strlen(BBDEV_ID_MARK)) == 0) {
            file->case_id = line + strlen(BBDEV_ID_MARK);
        } else if (strncmp(line, BBDEV_FLAGS_MARK, strlen(BBDEV_FLAGS_MARK)) == 0) {
            file->case_flags = line + strlen(BBDEV_FLAGS_MARK);
        } else if (*line && *line != '#' && !read_line(file, line, number, &next, &open)) {
            return FAIL_AT(file->error, "line %zu", number);
        }
    }
    return !open || FAIL(file->error, "it ends within %.40s; is it cut short?",
                         file->entries[file->count - 1].key);
}

bbdev_entry *bbdev_take(bbdev_file *file, const char *key) {
    bbdev_entry *entry = find_entry(file, key);
    if (entry) {
        entry->taken = true;
    }
    return entry;
}

bool bbdev_number(bbdev_file *file, const char *key, key_need need, int64_t most, int64_t *number) {
    const bbdev_entry *entry = bbdev_take(file, key);
    if (!entry) {
        return need == KEY_OPTIONAL ||
               FAIL(file->error, "%s is missing; is the file cut short?", key);
    }
    char *end = NULL;
    *number = strtoll(entry->values[0], &end, 0); /* as DPDK reads it, so 010 is 8 */
    return (entry->count == 1 && !*end && *number >= 0 && *number <= most) ||
           FAIL(file->error, "line %zu: %s must be one whole number from 0 to %" PRId64,
                entry->line, key, most);
}

/* The digits of the last word say how many bytes it has. */
static bool add_words(const bbdev_file *file, const bbdev_entry *entry, text *bytes) {
    for (size_t i = 0; i < entry->count; i++) {
        const char *word = entry->values[i];
        size_t digits = word[0] == '0' && tolower((unsigned char)word[1]) == 'x'
                            ? strspn(word + 2, HEX_DIGITS)
                            : 0;
        if (!digits || word[2 + digits] || digits % 2 || digits > 8 ||
            (digits < 8 && i + 1 < entry->count)) {
            return FAIL(file->error,
                        "line %zu: word %zu of %s is '%.40s'; a word is 0x and 8 hex digits, and "
                        "the last may have 2, 4 or 6",
                        entry->line, i + 1, entry->key, word);
        }
        unsigned long number = strtoul(word, NULL, 16);
        for (size_t byte = 0; byte < digits / 2; byte++) {
            *text_extend(bytes, 1) = (char)(number >> 8 * byte);
        }
    }
    return true;
}

bool bbdev_data(bbdev_file *file, const char *stem, bit_string *data) {
    text bytes = {0};
    bool ok = true;
    const bbdev_entry *entry;
    for (int i = 0; ok && (entry = bbdev_take(file, arena_printf(file->pool, "%s%d", stem, i)));
         i++) {
        ok = add_words(file, entry, &bytes);
    }
    *data = bits_view(arena_copy(file->pool, text_string(&bytes), bytes.size), 8 * bytes.size);
    text_free(&bytes);
    return ok && (data->count || FAIL(file->error, "%s0 is missing; is the file cut short?", stem));
}

bool bbdev_take_flag(bbdev_file *file, const char *name) {
    bbdev_entry *flags = find_entry(file, "op_flags");
    const char *whole = arena_printf(file->pool, "RTE_BBDEV_%s", name);
    size_t kept = 0;
    for (size_t i = 0; flags && i < flags->count; i++) {
        flags->values[kept] = flags->values[i];
        kept += strcmp(flags->values[i], whole) != 0;
    }
    bool found = flags && kept < flags->count;
    if (found) {
        flags->count = kept;
    }
    return found;
}

void bbdev_write_data(text *out, const char *key, bit_string data) {
    enum { WORDS_PER_LINE = 8 };
    size_t size = bytes_for(data.count);
    text_printf(out, "%s =\n", key);
    for (size_t start = 0; start < size; start += 4) {
        size_t end = size - start < 4 ? size : start + 4;
        uint32_t word = 0;
        for (size_t i = end; i-- > start;) {
            word =
                word << 8 | (data.bytes[i] & (i + 1 == size ? last_byte_mask(data.count) : 0xffU));
        }
        text_printf(out, "0x%0*" PRIX32 "%s", 2 * (int)(end - start), word,
                    end == size                ? "\n\n"
                    : end / 4 % WORDS_PER_LINE ? ", "
                                               : ",\n");
    }
}

int32_t *bbdev_buffer_sources(int64_t K, arena *pool) {
    const turbo_rate_matching *clause = &TURBO_RATE_MATCHING;
    int64_t D = K + TURBO_STREAM_TAIL;
    int64_t R = subblock_rows(D);
    int32_t *sources = arena_alloc(pool, (size_t)turbo_K_w(K) * sizeof *sources);
    for (int64_t stream = 0; stream < STREAM_COUNT; stream++) {
        for (int64_t k = 0; k < turbo_K_pi(K); k++) {
            int64_t bit = clause->source(D, clause->P[k / R] + clause->shift[stream], k % R);
            sources[clause->place(turbo_K_pi(K), stream, k)] =
                (int32_t)(bit < 0 ? -1 : stream * D + bit);
        }
    }
    return sources;
}
