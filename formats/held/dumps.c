/* Dumps: lines of an offset, bytes in hex and perhaps those bytes as text. Logs, Wireshark, xxd,
 * hexdump, od, tcpdump and debuggers write them. */
#include "formats/held/held.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

enum { MAX_LINE_BYTES = 256, LEAST_ADDRESS = 0x10000 };

typedef struct {
    const char *offset;
    size_t offset_digits;
    bool has_colon, has_prefix, has_text;
    bool shows_order; /* its text proves that the bytes of a group stand as they come */
    uint8_t bytes[MAX_LINE_BYTES];
    size_t size, groups, group_bytes;
} dump_line;

static const char *skip_prefix(const char *token) {
    return token + (token[0] == '0' && tolower((unsigned char)token[1]) == 'x' ? 2 : 0);
}

/* Whether `shown` is just these bytes as text, with some mark for each that cannot be printed. */
static bool shows_bytes(const char *shown, const dump_line *line, bool swapped) {
    for (size_t i = 0; i < line->size; i++) {
        size_t start = i - i % line->group_bytes;
        size_t end =
            line->size - start < line->group_bytes ? line->size : start + line->group_bytes;
        uint8_t byte = line->bytes[swapped ? start + end - 1 - i : i];
        shown += i == 8 && byte != ' ' && *shown == ' '; /* the gap in the middle of a line */
        if (byte == ' ') {
            shown += *shown == ' ';
        } else if (byte > ' ' && byte < 0x7f ? *shown != (char)byte
                                             : *shown != '.' && !(*shown & 0x80)) {
            return false;
        } else {
            uint32_t point = 0;
            size_t size = utf8_decode(shown, strnlen(shown, 4), &point);
            shown += size ? size : 1;
        }
    }
    return !shown[strspn(shown, " |<")];
}

static bool is_text_column(const char *rest, const dump_line *line, bool swapped) {
    size_t gap = strspn(rest, " \t");
    const char *shown = rest + gap;
    bool framed = *shown == '|' || *shown == '>';
    return *shown && ((gap >= 2 && shows_bytes(shown, line, swapped)) ||
                      (framed && shows_bytes(shown + 1 + strspn(shown + 1, " "), line, swapped)));
}

static bool parse_line(const char *rest, dump_line *line) {
    /* A log may stamp each line, as in "[12.345] [PHY] 0000: 20 21". */
    for (rest = skip_spaces(rest); *rest == '[' && strstr(rest, "] ");) {
        rest = skip_spaces(strstr(rest, "] ") + 1);
    }
    rest = skip_prefix(rest);
    line->offset = rest;
    line->offset_digits = strspn(rest, HEX_DIGITS);
    line->size = line->groups = line->group_bytes = 0;
    line->has_prefix = line->has_text = line->shows_order = false;
    rest += line->offset_digits;
    if (starts_with(rest, " <") && strstr(rest, ">:")) { /* a debugger's symbol */
        rest = strstr(rest, ">:") + 1;
    }
    line->has_colon = *rest == ':';
    rest += line->has_colon;
    if (!line->offset_digits || line->offset_digits > 16 || !strchr(SPACES, *rest)) {
        return false;
    }
    while (*skip_spaces(rest)) {
        if (line->size && (is_text_column(rest, line, false) || is_text_column(rest, line, true))) {
            line->shows_order = !is_text_column(rest, line, true);
            return line->has_text = true;
        }
        const char *digits = skip_prefix(skip_spaces(rest));
        size_t count = strspn(digits, HEX_DIGITS);
        line->has_prefix |= digits != skip_spaces(rest);
        line->group_bytes = line->groups++ ? line->group_bytes : count / 2;
        rest = digits + count + (digits[count] == '-'); /* between a line's halves */
        if (!count || count % 2 || count / 2 > line->group_bytes ||
            !strchr(SPACES "-", digits[count]) || line->size + count / 2 > MAX_LINE_BYTES) {
            return false;
        }
        for (size_t i = 0; i < count; i += 2) {
            line->bytes[line->size++] =
                (uint8_t)(hex_digit_value(digits[i]) * 16 + hex_digit_value(digits[i + 1]));
        }
    }
    return true;
}

static bool opens_dump(const dump_line *line) {
    bool at_zero = strspn(line->offset, "0") >= line->offset_digits;
    bool stands_out = line->offset_digits >= 4 && line->offset_digits != 2 * line->group_bytes;
    return line->size &&
           (line->has_colon ? at_zero || line->offset_digits > 2
                            : stands_out && (line->has_text || (at_zero && line->groups > 1)));
}

/* Offsets count bytes or groups, in hex, octal or decimal. The lines rule these out one by one. */
static const int RADIXES[] = {16, 8, 10};
enum { OCTAL_BYTES = 2, COUNTINGS = 2 * COUNT_OF(RADIXES) };

typedef struct {
    held_job *job;
    dump_line first, last;
    unsigned ruled_out;
    bool repeats, ended, shows_order;
    text bytes;
} dump;

/* As od writes them. */
static bool may_be_octal(const dump_line *line) {
    return line->offset_digits == 7 && !line->has_colon && strspn(line->offset, "01234567") == 7;
}

static uint64_t bytes_before(const dump *self, const dump_line *line, unsigned counting) {
    int radix = RADIXES[counting / 2];
    if (radix == 8 && !may_be_octal(&self->first)) {
        return UINT64_MAX;
    }
    uint64_t count =
        strtoull(line->offset, NULL, radix) - strtoull(self->first.offset, NULL, radix);
    return count > MAX_TYPED_BYTES ? UINT64_MAX
                                   : count * (counting % 2 ? self->first.group_bytes : 1);
}

/* A star stands for lines that are like the one before. A bare offset gives the length. */
static bool offset_fits(const dump *self, const dump_line *line, uint64_t before) {
    size_t size = self->bytes.size;
    return self->repeats ? before > size && before <= MAX_VALUE_BITS / 8 &&
                               (before - size) % self->last.size == 0
                         : before == size || (!line->size && before < size &&
                                              size - before < self->first.group_bytes);
}

static bool add_line(dump *self, const dump_line *line) {
    uint64_t before = UINT64_MAX;
    for (unsigned counting = COUNTINGS; counting--;) {
        uint64_t counted = bytes_before(self, line, counting);
        self->ruled_out |= (unsigned)!offset_fits(self, line, counted) << counting;
        before = self->ruled_out >> counting & 1 ? before : counted;
    }
    if (before == UINT64_MAX || self->ended) {
        return FAIL(
            self->job->error,
            "the dump's offset %.*s does not follow from the %zu bytes before it; is a line "
            "missing, or does a second dump begin?",
            (int)line->offset_digits, line->offset, self->bytes.size);
    }
    if (self->repeats && may_be_octal(line) && !(self->ruled_out >> OCTAL_BYTES & 1) &&
        !(self->ruled_out & 1)) {
        return FAIL(self->job->error,
                    "its offsets could be octal or hex, so the lines that * stands "
                    "for cannot be counted; dump it with -v");
    }
    while (self->bytes.size < before) {
        text_add_bytes(&self->bytes, self->last.bytes, self->last.size);
    }
    if (line->size) {
        text_add_bytes(&self->bytes, line->bytes, line->size);
        self->last = *line;
    } else if (before < self->bytes.size) { /* the last word was padded at its top */
        char *word = self->bytes.data + self->bytes.size - self->first.group_bytes;
        size_t padding = self->bytes.size - before;
        memmove(word, word + padding, self->first.group_bytes - padding);
        text_truncate(&self->bytes, before);
    }
    self->shows_order |= line->shows_order;
    self->repeats = false;
    self->ended = !line->size;
    return true;
}

static bool add_lines(dump *self, char *rest) {
    error_info *error = self->job->error;
    dump_line line;
    for (char *source; (source = strsep(&rest, "\r\n"));) {
        source = skip_spaces(source);
        if (*source == '*' && !*skip_spaces(source + 1)) {
            self->repeats = true;
        } else if (*source && !parse_line(source, &line)) {
            return FAIL(error, "'%.60s' is no line of a dump; give the dump alone", source);
        } else if (*source && !add_line(self, &line)) {
            return false;
        }
    }
    uint64_t start = strtoull(self->first.offset, NULL, 16);
    return (!self->repeats || FAIL(error, "the dump ends in *; is it cut short?")) &&
           (!start || start >= LEAST_ADDRESS ||
            FAIL(error, "the dump begins at offset %" PRIx64 ", not at 0; is its start missing?",
                 start));
}

/* A log's own line may stand before the dump, but nothing that could be data. */
static bool is_heading(const char *line) {
    const char *start = skip_spaces(line);
    size_t digits = strspn(start, HEX_DIGITS);
    return !*start || (line[strspn(line, HEX_DIGITS SPACES "xX,;:")] &&
                       !(digits >= 4 && strchr(": \t", start[digits])));
}

bool read_dump(held_job *job, held *item) {
    enum { MOST_HEADINGS = 16 };
    dump self = {.job = job};
    char *rest = held_copy(job, item->text);
    for (int headings = 0;; headings++) {
        char *line = strsep(&rest, "\r\n");
        if (line && parse_line(line, &self.first) && opens_dump(&self.first)) {
            break;
        }
        if (!line || headings == MOST_HEADINGS || !is_heading(line)) {
            return true;
        }
    }
    bool ok = add_line(&self, &self.first) && add_lines(&self, rest);
    /* xxd and tcpdump group bytes in pairs as they come; others print the processor's words. */
    const dump_line *first = &self.first;
    bool in_order = first->group_bytes == 1 || self.shows_order ||
                    (first->group_bytes == 2 && first->has_colon && !first->has_prefix);
    *item = (held){.form = HELD_WORDS,
                   .bits = bits_view(arena_copy(job->pool, self.bytes.data, self.bytes.size),
                                     8 * self.bytes.size),
                   .word_bits = in_order && !job->said.order ? 8 : 8 * (unsigned)first->group_bytes,
                   .order_open = !in_order};
    text_free(&self.bytes);
    return ok;
}
