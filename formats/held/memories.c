/* The contents of a memory: $readmemh text, Quartus's .mif, Vivado's .coe, and Intel HEX. */
#include "formats/held/held.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

enum { MAX_MEMORY_WORDS = 1 << 23 };

/* Words at addresses, which may come in any order but must leave no gap. */
typedef struct {
    held_job *job;
    struct cell {
        uint64_t address, word;
        size_t serial;
    } * cells;
    size_t count, capacity;
    unsigned word_bits;
} memory;

static bool store(memory *self, uint64_t address, uint64_t word) {
    if (self->count == MAX_MEMORY_WORDS) {
        return FAIL(self->job->error, "it has more words than the limit of 2^23");
    }
    self->cells = memory_grow(self->cells, self->count, &self->capacity, sizeof *self->cells);
    self->cells[self->count] = (struct cell){address, word, self->count};
    self->count++;
    return true;
}

static int by_address(const void *left_one, const void *right_one) {
    const struct cell *left = left_one;
    const struct cell *right = right_one;
    return left->address != right->address ? (left->address < right->address ? -1 : 1)
                                           : (left->serial < right->serial ? -1 : 1);
}

/* Where an address is given twice, the later word holds, as in every tool that loads these. */
static bool gather(memory *self, held *item) {
    if (!self->count) {
        return FAIL(self->job->error, "the memory holds no word");
    }
    qsort(self->cells, self->count, sizeof *self->cells, by_address);
    uint8_t *bytes = bits_alloc(self->job->pool, self->count * self->word_bits);
    size_t words = 0;
    for (size_t i = 0; i < self->count; i++) {
        uint64_t address = self->cells[i].address;
        if (i + 1 < self->count && self->cells[i + 1].address == address) {
            continue;
        }
        if (address != self->cells[0].address + words) {
            return FAIL(self->job->error,
                        "address 0x%" PRIx64 " has no word; give a stretch without gaps",
                        self->cells[0].address + words);
        }
        put_wide_word(bytes, words++ * self->word_bits, self->word_bits, self->cells[i].word);
    }
    *item = (held){.form = HELD_WORDS,
                   .bits = bits_view(bytes, words * self->word_bits),
                   .word_bits = self->word_bits};
    return true;
}

/* A negative number is stored in two's complement. */
static bool parse_word(const memory *self, const char *token, int radix, unsigned width,
                       uint64_t *word) {
    char *end = NULL;
    errno = 0;
    bool negative = *token == '-';
    *word = strtoull(token + negative, &end, radix);
    uint64_t most = UINT64_MAX >> (64 - width);
    bool fits = *word <= (negative ? most / 2 + 1 : most);
    *word = (negative ? -*word : *word) & most;
    return (isxdigit((unsigned char)token[negative]) && !*end && !errno && fits) ||
           FAIL(self->job->error, "'%.40s' is not a number of base %d that fits in %u bits", token,
                radix, width);
}

static char *next_word(char **rest, const char *separators) {
    char *token = NULL;
    do {
        token = strsep(rest, separators);
    } while (token && !*token);
    return token;
}

/* What follows "KEY =", or NULL. */
static char *setting_of(const char *body, const char *key) {
    char *place = strcasestr(body, key);
    place = place ? skip_spaces(place + strlen(key)) : NULL;
    return place && *place == '=' ? skip_spaces(place + 1) : NULL;
}

static void blank_between(char *body, const char *opening, char closing) {
    for (char *place = body; (place = strstr(place, opening));) {
        char *end = strchrnul(place + 1, closing);
        memset(place, ' ', (size_t)(end - place) + (*end != '\0'));
        place = end;
    }
}

static int mif_radix(const char *body, const char *key) {
    const char *name = setting_of(body, key);
    return !name || strncasecmp(name, "HEX", 3) == 0                              ? 16
           : strncasecmp(name, "BIN", 3) == 0                                     ? 2
           : strncasecmp(name, "OCT", 3) == 0                                     ? 8
           : strncasecmp(name, "DEC", 3) == 0 || strncasecmp(name, "UNS", 3) == 0 ? 10
                                                                                  : 0;
}

/* "3 : 1F 20", or "[0..7] : 00", whose words repeat over the range. */
static bool read_mif_entry(memory *self, char *entry, int address_radix, int data_radix) {
    char *place = strsep(&entry, ":");
    const char *from = next_word(&place, SPACES "[].");
    const char *to = next_word(&place, SPACES "[].");
    uint64_t first = 0;
    uint64_t last = 0;
    if (!from || !entry || !*skip_spaces(entry) || next_word(&place, SPACES "[].")) {
        return FAIL(self->job->error, "each entry of a .mif is like 0 : 1F; or [0..7] : 00;");
    }
    if (!parse_word(self, from, address_radix, 32, &first) ||
        (to && !parse_word(self, to, address_radix, 32, &last))) {
        return false;
    }
    size_t start = self->count;
    uint64_t address = first;
    for (const char *token; (token = next_word(&entry, SPACES)); address++) {
        uint64_t word = 0;
        if (!parse_word(self, token, data_radix, self->word_bits, &word) ||
            !store(self, address, word)) {
            return false;
        }
    }
    if (to && address > last + 1) {
        return FAIL(self->job->error, "the range [%.20s..%.20s] has more words than room", from,
                    to);
    }
    for (; to && start < self->count && address <= last; address++) {
        if (!store(self, address, self->cells[start++].word)) {
            return false;
        }
    }
    return true;
}

static bool read_mif(memory *self, char *body, held *item) {
    error_info *error = self->job->error;
    blank_between(body, "--", '\n');
    blank_between(body, "%", '%');
    const char *width = setting_of(body, "WIDTH");
    const char *depth = setting_of(body, "DEPTH");
    int address_radix = mif_radix(body, "ADDRESS_RADIX");
    int data_radix = mif_radix(body, "DATA_RADIX");
    char *rest = strcasestr(body, "BEGIN");
    char *end = rest ? strcasestr(rest, "END") : NULL;
    unsigned long word_bits = width ? strtoul(width, NULL, 10) : 0;
    if (word_bits < 1 || word_bits > MAX_HELD_WORD_BITS || !address_radix || !data_radix) {
        return FAIL(error,
                    "a .mif needs a WIDTH of 1 to %d, and radixes of BIN, OCT, DEC, UNS or HEX",
                    MAX_HELD_WORD_BITS);
    }
    if (!end) {
        return FAIL(error, "the .mif has no BEGIN and END; is it cut short?");
    }
    self->word_bits = (unsigned)word_bits;
    unsigned long words = depth ? strtoul(depth, NULL, 10) : 0;
    *end = '\0';
    rest += strlen("BEGIN");
    for (char *entry; (entry = strsep(&rest, ";"));) {
        if (*skip_spaces(entry) && !read_mif_entry(self, entry, address_radix, data_radix)) {
            return false;
        }
    }
    if (!gather(self, item)) {
        return false;
    }
    size_t given = item->bits.count / word_bits;
    return !depth || given == words || (given < words && self->job->said.is_cut) ||
           FAIL(error,
                "its DEPTH is %lu but it gives %zu words, so the value could be either length; "
                "mend DEPTH, or put firstN: before it for its first N bits or soft values",
                words, given);
}

/* The width is not in the file: it is that of the widest word, or a byte for decimal ones. */
static bool read_coe(held_job *job, char *body, held *item) {
    const char *radix_text = setting_of(body, "_radix");
    char *vector = setting_of(body, "memory_initialization_vector");
    long radix = radix_text ? strtol(radix_text, NULL, 10) : 0;
    if (!strchr(vector, ';') || (radix != 2 && radix != 10 && radix != 16)) {
        return FAIL(job->error, "a .coe needs a radix of 2, 10 or 16, and a ; behind its vector");
    }
    *strchr(vector, ';') = '\0';
    if (radix != 10) {
        return read_words(job, vector, (word_spelling){.digit_bits = radix == 2 ? 1 : 4}, item);
    }
    item->text = arena_printf(job->pool, "array([%s])", vector);
    return read_printed(job, item);
}

static bool read_hex_record(memory *self, const char *line, uint64_t *base, bool *ended) {
    enum { DATA, END, SEGMENT, UPPER = 4, HEADING = 4 };
    uint8_t bytes[HEADING + 256] = {0};
    size_t count = strlen(line) / 2;
    bool whole = *line == ':' && strspn(line + 1, HEX_DIGITS) == 2 * count && count <= sizeof bytes;
    unsigned sum = 0;
    for (size_t i = 0; whole && i < count; i++) {
        bytes[i] =
            (uint8_t)(hex_digit_value(line[2 * i + 1]) * 16 + hex_digit_value(line[2 * i + 2]));
        sum += bytes[i];
    }
    if (!whole || count != HEADING + bytes[0] + 1U || sum % 256 || *ended) {
        return FAIL(self->job->error, "the Intel HEX record '%.40s' is damaged", line);
    }
    *ended = bytes[3] == END;
    if (bytes[3] == SEGMENT || bytes[3] == UPPER) {
        *base = (uint64_t)bits_get_word(bytes + HEADING, 0, 16) << (bytes[3] == UPPER ? 16 : 4);
    }
    for (size_t i = 0; bytes[3] == DATA && i < bytes[0]; i++) {
        uint64_t address = *base + bits_get_word(bytes, 8, 16) + i;
        if (self->count && address <= self->cells[self->count - 1].address) {
            return FAIL(self->job->error, "its records overlap, as where addresses count words; "
                                          "save it with addresses of bytes, or as a .mif");
        }
        if (!store(self, address, bytes[HEADING + i])) {
            return false;
        }
    }
    return true;
}

static bool read_intel_hex(memory *self, char *body, held *item) {
    uint64_t base = 0;
    bool ended = false;
    self->word_bits = 8;
    for (const char *line; (line = next_word(&body, SPACES));) {
        if (!read_hex_record(self, line, &base, &ended)) {
            return false;
        }
    }
    return (ended ||
            FAIL(self->job->error, "it lacks Intel HEX's last record; is it cut short?")) &&
           gather(self, item);
}

/* Words of any width, so the stretches must follow each other as they stand. */
static bool read_addressed(memory *self, char *body, held *item) {
    held_job *job = self->job;
    char *groups = held_copy(job, body);
    bool begun = false;
    bool binary = true;
    size_t widest = 0;
    uint64_t due = 0;
    char *rest = body;
    for (char *token; (token = next_word(&rest, SPACES)); begun = true) {
        uint64_t address = 0;
        size_t size = strlen(token);
        if (*token != '@') {
            binary &= strspn(token, "01_") == size;
            widest = size > widest ? size : widest;
            due++;
            continue;
        }
        if (!parse_word(self, token + 1, 16, 64, &address)) {
            return false;
        }
        if (begun && address != due) {
            return FAIL(job->error,
                        "@%" PRIx64 " stands where @%" PRIx64 " is due; give the words in order, "
                        "without gaps",
                        address, due);
        }
        due = address;
        memset(groups + (token - body), ' ', size);
    }
    if (binary && widest > 1 && job->said.notation == AS_SHOWN) {
        return FAIL(job->error,
                    "it could be for $readmemb or $readmemh; put bits: or hex: before it");
    }
    binary = job->said.notation == AS_BITS || (binary && job->said.notation != AS_HEX);
    return read_words(job, groups, (word_spelling){.digit_bits = binary ? 1 : 4}, item);
}

static bool has_address(const char *body) {
    const char *at = strchr(body, '@');
    return at && (at == body || isspace((unsigned char)at[-1])) && isxdigit((unsigned char)at[1]);
}

bool read_memory_file(held_job *job, held *item) {
    const char *start = skip_spaces(item->text);
    memory self = {.job = job};
    bool ok = true;
    if (strcasestr(start, "memory_initialization_vector")) {
        char *body = held_copy(job, start);
        /* A line that starts with a semicolon is a comment, unless it ends the vector. */
        for (char *line = body; *line; line = skip_spaces(strchrnul(line, '\n'))) {
            if (*line == ';') {
                memset(line + 1, ' ', strcspn(line + 1, "\n"));
            }
        }
        ok = !setting_of(body, "memory_initialization_vector") || read_coe(job, body, item);
    } else if (strcasestr(start, "CONTENT") && strcasestr(start, "BEGIN") &&
               strcasestr(start, "WIDTH")) {
        ok = read_mif(&self, held_copy(job, start), item);
    } else if (*start == ':' && strspn(start + 1, HEX_DIGITS) >= 10) {
        ok = read_intel_hex(&self, held_copy(job, start), item);
    } else if (strchr(start, '@')) {
        char *body = held_copy(job, start);
        typed_blank_comments(body);
        ok = !has_address(body) || read_addressed(&self, body, item);
    }
    free(self.cells);
    return ok;
}
