/* A journal is gzip data, written in hex. Each record in it is: a byte with the state and two
 * marks; a byte with the omitted outputs; the stem and a NUL, if it is new; the step from the last
 * serial and the count, if there are serials; the pin, if it failed. */
#include "formats/journal.h"

#include "formats/compression.h"
#include "operations/case.h"

enum { STATE_MASK = 15, HAS_SERIALS = 64, HAS_STEM = 128 };
enum { MAX_JOURNAL_BYTES = 256 << 20, MAX_JOURNAL_CASES = 1 << 28 };

json_t *optional_output_names(const operation *op, unsigned outputs) {
    json_t *names = json_array();
    for (size_t i = 0; i < op->outputs.count; i++) {
        if (outputs >> i & 1 && op->outputs.items[i].optional) {
            json_array_append_new(names, json_string(op->outputs.items[i].name));
        }
    }
    return names;
}

unsigned optional_outputs_named(const operation *op, const json_t *names) {
    unsigned outputs = 0;
    for (size_t i = 0; op && i < json_array_size(names); i++) {
        const char *name = json_plain_string(json_array_get(names, i));
        int index = name ? field_find(op->outputs, name) : -1;
        outputs |= index < 0 ? 0 : 1U << index;
    }
    return outputs;
}

/* Seven bits to the byte, lowest first. */
static void put_number(text *bytes, uint64_t number) {
    do {
        *text_extend(bytes, 1) = (char)((number & 127) | (number > 127 ? 128 : 0));
        number >>= 7;
    } while (number);
}

/* The first entry's stem is NULL where it is that of the record before. */
static void write_record(journal_writer *journal) {
    const journal_entry *first = &journal->first;
    if (!journal->count) {
        return;
    }
    char *head = text_extend(&journal->bytes, 2);
    head[0] = (char)(first->state | (first->serial != NO_SERIAL ? HAS_SERIALS : 0) |
                     (first->stem ? HAS_STEM : 0));
    head[1] = (char)first->omitted;
    if (first->stem) {
        text_add_bytes(&journal->bytes, journal->stem.data, journal->stem.size + 1);
    }
    if (first->serial != NO_SERIAL) {
        int64_t step = first->serial - journal->next_serial;
        put_number(&journal->bytes, (uint64_t)(step < 0 ? -2 * step - 1 : 2 * step));
        put_number(&journal->bytes, (uint64_t)journal->count);
        journal->next_serial = first->serial + journal->count;
    }
    if (first->state == OUTCOME_FAILED) {
        put_number(&journal->bytes, first->answer);
    }
}

void journal_add(journal_writer *journal, const journal_entry *entry) {
    const journal_entry *first = &journal->first;
    bool same_stem = journal->count && strcmp(entry->stem, journal->stem.data) == 0;
    if (same_stem && first->serial != NO_SERIAL &&
        entry->serial == first->serial + journal->count && entry->state == first->state &&
        entry->omitted == first->omitted && entry->answer == first->answer) {
        journal->count++;
        return;
    }
    write_record(journal);
    if (!same_stem) {
        text_truncate(&journal->stem, 0);
        text_add(&journal->stem, entry->stem);
    }
    journal->first = *entry;
    journal->first.stem = same_stem ? NULL : journal->stem.data;
    journal->count = 1;
}

void journal_repeat(journal_writer *journal, int64_t count) {
    journal->count += count;
}

json_t *journal_finish(journal_writer *journal) {
    if (!journal->count) {
        return NULL;
    }
    write_record(journal);
    text packed = {0};
    text digits = {0};
    gzip_compress(journal->bytes.data, journal->bytes.size, &packed);
    text_add_hex(&digits, bits_view((const uint8_t *)packed.data, 8 * packed.size));
    json_t *result = json_stringn_nocheck(digits.data, digits.size);
    text_free(&packed);
    text_free(&digits);
    journal_free(journal);
    return result;
}

void journal_free(journal_writer *journal) {
    text_free(&journal->bytes);
    text_free(&journal->stem);
    *journal = (journal_writer){0};
}

static bool unpack(const json_t *packed, text *bytes) {
    const char *digits = json_string_value(packed);
    size_t size = json_string_length(packed);
    if (!size || size % 2 || strspn(digits, "0123456789abcdefABCDEF") != size) {
        return false;
    }
    text raw = {0};
    char *next = text_extend(&raw, size / 2);
    for (size_t i = 0; i < size; i += 2) {
        *next++ = (char)(16 * hex_digit_value(digits[i]) + hex_digit_value(digits[i + 1]));
    }
    error_info unused;
    bool ok = gzip_expand(&raw, MAX_JOURNAL_BYTES, bytes, &unused);
    text_free(&raw);
    return ok;
}

typedef struct {
    const uint8_t *next, *end;
    journal_entry entry;
    int64_t count;
    int64_t next_serial;
} journal_reader;

static bool get_number(journal_reader *reader, uint64_t *number) {
    *number = 0;
    for (int shift = 0; shift < 56 && reader->next < reader->end; shift += 7) {
        *number |= (uint64_t)(*reader->next & 127) << shift;
        if (*reader->next++ < 128) {
            return true;
        }
    }
    return false;
}

static bool get_serials(journal_reader *reader) {
    uint64_t step = 0;
    uint64_t count = 0;
    if (!get_number(reader, &step) || !get_number(reader, &count)) {
        return false;
    }
    reader->entry.serial =
        reader->next_serial + (step % 2 ? -(int64_t)(step / 2) - 1 : (int64_t)(step / 2));
    reader->count = (int64_t)count;
    reader->next_serial = reader->entry.serial + reader->count;
    return count && reader->entry.serial >= 0 && reader->next_serial < INT64_C(1) << 54;
}

static bool read_record(journal_reader *reader) {
    if (reader->end - reader->next < 2) {
        return false;
    }
    int head = *reader->next++;
    reader->entry = (journal_entry){reader->entry.stem, NO_SERIAL, head & STATE_MASK,
                                    *reader->next++, NO_ANSWER};
    reader->count = 1;
    if (head & HAS_STEM) {
        const uint8_t *stop = memchr(reader->next, 0, (size_t)(reader->end - reader->next));
        reader->entry.stem = stop ? (const char *)reader->next : NULL;
        reader->next = stop ? stop + 1 : reader->end;
    }
    return reader->entry.stem && reader->entry.state < STATE_COUNT &&
           (!(head & HAS_SERIALS) || get_serials(reader)) &&
           (reader->entry.state != OUTCOME_FAILED || get_number(reader, &reader->entry.answer));
}

bool journal_read(const json_t *packed, journal_visitor visit, void *context, error_info *error) {
    text bytes = {0};
    bool sound = unpack(packed, &bytes);
    const uint8_t *start = (const uint8_t *)text_string(&bytes);
    journal_reader reader = {.next = start, .end = start + bytes.size};
    bool ok = true;
    for (int64_t cases = 0; ok && sound && reader.next < reader.end;) {
        sound = read_record(&reader) && (cases += reader.count) <= MAX_JOURNAL_CASES;
        ok = !sound || visit(context, &reader.entry, reader.count, error);
    }
    text_free(&bytes);
    return ok && (sound || FAIL(error, "its packed list of cases is damaged; write it again"));
}
