/* One value as somebody holds it: inline or in a file, with the readings that stand before it. */
#include "formats/compression.h"
#include "formats/field_format.h"
#include "formats/file_roles.h"
#include "formats/held/held.h"
#include "formats/input_file.h"

#include <ctype.h>
#include <stdlib.h>
#include <sys/stat.h>

/* Groups of digits whose base the user gave, or that only hex words could be. */
static bool read_groups(held_job *job, held *item) {
    notation said = job->said.notation;
    bool is_word_list = !job->said.layout && said != AS_DECIMAL && said != AS_BITS &&
                        typed_is_word_list(item->text, job->pool) &&
                        (job_wants(job, OF_BITS) || said == AS_HEX || strstr(item->text, "0x"));
    if (!is_word_list && said != AS_HEX && said != AS_BITS && !(job->said.order && !said)) {
        return true;
    }
    const char *type = strstr(item->text, "int");
    unsigned long declared = type && strstr(type, "_t") ? strtoul(type + 3, NULL, 10) : 0;
    declared = declared % 8 == 0 && declared <= MAX_HELD_WORD_BITS ? declared : 0;
    char *groups = held_copy(job, item->text);
    for (char *colon = groups; (colon = strchr(colon, ':'));) {
        *colon = ' ';
    }
    groups = typed_row(groups, job->pool, job->error);
    word_spelling spelling = {said == AS_BITS ? 1 : 4, (unsigned)declared, !declared};
    if (!groups || !read_words(job, groups, spelling, item)) {
        return false;
    }
    bool is_one = item->word_bits == item->bits.count && !declared;
    item->order_open = is_word_list;
    item->word_bits = is_one && !job->said.order && item->word_bits % 8 == 0 ? 8 : item->word_bits;
    return true;
}

/* Numbers that are all bytes in decimal and all bytes in hex, with nothing to tell which. */
static bool is_decimal_or_hex(const char *typed) {
    size_t count = 0;
    bool only_bits = true;
    for (typed = skip_spaces(typed); *typed; typed = skip_spaces(typed), count++) {
        size_t digits = strspn(typed, DIGITS);
        if (!digits || digits > 3 || (digits > 1 && *typed == '0') ||
            !strchr(SPACES, typed[digits])) {
            return false;
        }
        only_bits &= strspn(typed, "01") == digits;
        typed += digits;
    }
    return count > 1 && !only_bits;
}

static bool check_plain_digits(held_job *job, const char *typed, bool digits_are_hex) {
    char *bare = held_copy(job, typed);
    typed_blank_comments(bare);
    bare = skip_spaces(bare);
    size_t digits = *bare == '"' || *bare == '\'' ? strspn(bare + 1, DIGITS) : 0;
    if (digits && bare[1 + digits] == *bare && strspn(bare + 1, "01") < digits) {
        int shown = digits < 40 ? (int)digits : 40;
        return FAIL(job->error,
                    "digits in quotes could be text or hex; write text:%.*s for %zu bits, or "
                    "0x%.*s for %zu",
                    shown, bare + 1, 8 * digits, shown, bare + 1, 4 * digits);
    }
    return digits_are_hex || !is_decimal_or_hex(bare) ||
           FAIL(job->error, "the numbers could be decimal or hex; put decimal: or hex: before it");
}

static bool says_nothing(const reading *said) {
    return !said->notation && !said->order && !said->layout && !said->low_bit_first &&
           !said->is_cut && !said->is_scaled;
}

static bool read_piece(held_job *job, const char *typed, bool digits_are_hex, value *result) {
    static text_reader *const readers[] = {read_memory_file, read_dump, read_literals};
    value_reader reader = {job->type, VALUES_STORED, job->pool, job->error};
    const field_format *format = &FIELD_FORMATS[job->type];
    bool is_number = !FIELD_TYPES[job->type].symbol && !type_is_list(job->type);
    if (is_number && says_nothing(&job->said) && !job->variable &&
        format->read_typed(typed, &reader, result)) {
        return true;
    }
    held item = {.text = without_surroundings(held_copy(job, typed))};
    for (size_t i = 0; item.form == HELD_TEXT && i < COUNT_OF(readers); i++) {
        if (!readers[i](job, &item)) {
            return false;
        }
    }
    bool in_digits = job->said.notation == AS_HEX || job->said.notation == AS_BITS;
    if ((item.form == HELD_TEXT && !in_digits && !read_printed(job, &item)) ||
        (item.form == HELD_TEXT && !read_groups(job, &item))) {
        return false;
    }
    /* One group alone is a number, whose own rules have refused it. */
    const char *start = item.form == HELD_TEXT ? skip_spaces(item.text) : "";
    bool is_spelt_out =
        job->type == FIELD_WORD && (*skip_spaces(start + strcspn(start, TYPED_SEPARATORS)) ||
                                    (strspn(start, "\"'") && strchr(start + 1, *start)));
    if (item.form == HELD_TEXT && !job_wants(job, OF_BITS) && !is_spelt_out) {
        return format->read_typed(item.text, &reader, result) &&
               (says_nothing(&job->said) ||
                FAIL(job->error, "the reading before it does not fit it"));
    }
    return (item.form != HELD_TEXT || check_plain_digits(job, item.text, digits_are_hex)) &&
           held_convert(job, &item, result);
}

/* The strings of a list stand apart by "|", which a dump's text and Python's bytes may hold too. */
static bool read_text(held_job *job, const char *typed, bool digits_are_hex, value *result) {
    const type_descriptor *type = &FIELD_TYPES[job->type];
    if (type->symbol && strstr(typed, "\"hex\"") && !(type->item_name && result->list.count)) {
        value_reader reader = {job->type, VALUES_STORED, job->pool, job->error};
        json_t *parsed = json_parse(typed, strlen(typed), job->error);
        bool ok = parsed && FIELD_FORMATS[job->type].read_json(parsed, &reader, result);
        json_decref(parsed);
        return ok &&
               (says_nothing(&job->said) || FAIL(job->error, "JSON takes no reading before it"));
    }
    if (!type->symbol || !type->item_name) {
        return read_piece(job, typed, digits_are_hex, result);
    }
    held whole = {.text = held_copy(job, typed)};
    bool is_whole = strchr(typed, '|') && (!read_dump(job, &whole) || whole.form != HELD_TEXT ||
                                           starts_with(skip_spaces(typed), "b'"));
    for (char *rest = held_copy(job, typed); rest;) {
        size_t index = result->list.count;
        if (!read_piece(job, strsep(&rest, is_whole ? "" : "|"), digits_are_hex, result)) {
            return FAIL_AT(job->error, "%s %zu", type->item_name, index);
        }
    }
    return true;
}

static bool read_bytes(held_job *job, const char *bytes, size_t size, value *result) {
    element_type element = job->said.element;
    held item = {.form = HELD_WORDS, .word_bits = 8};
    if (job->said.notation == AS_ELEMENTS) {
        array_shape shape = {element, 1, 1, false};
        shape.element.big_endian = job->said.order == HIGH_BYTE_FIRST;
        job->said.order = ORDER_UNSAID;
        return shape_add_dimension(&shape, (size + element.bytes - 1) / element.bytes,
                                   job->error) &&
               read_array(job, (const uint8_t *)bytes, size, shape, &item) &&
               held_convert(job, &item, result);
    }
    if (size > MAX_VALUE_BITS / 8) {
        return FAIL(job->error, "it has more bits than the limit of 2^26");
    }
    item.bits = bits_view(arena_copy(job->pool, bytes, size), 8 * size);
    return held_convert(job, &item, result);
}

static bool is_binary(const text *content) {
    for (size_t i = 0; i < content->size; i++) {
        if ((unsigned char)content->data[i] < ' ' && !isspace((unsigned char)content->data[i]) &&
            !starts_with(content->data + i, "\033[")) {
            return true;
        }
    }
    return false;
}

static bool check_size(const text *content, error_info *error) {
    return content->size <= MAX_TYPED_BYTES ||
           FAIL(error,
                "the file is larger than the limit of %d MiB for one value; write the value as hex",
                MAX_TYPED_BYTES >> 20);
}

static bool read_content(held_job *job, const char *path, text *content, value *result) {
    error_info *error = job->error;
    bool as_it_is = job->said.notation >= AS_TEXT;
    bool is_packed = gzip_has_magic(content);
    if (!(as_it_is || input_expand(content, error)) || !check_size(content, error)) {
        return false;
    }
    job->file_bytes = content->size;
    held item;
    bool is_array = is_npy(content) || is_npz(content) || is_mat(content, path);
    if (as_it_is) {
        return (!(is_npy(content) || starts_with(text_string(content), "MATLAB ")) ||
                FAIL(error, "its header would be taken for data; give it without a reading")) &&
               read_bytes(job, text_string(content), content->size, result);
    }
    if (is_array) {
        struct stat status;
        bool is_plain = !is_packed && stat(path, &status) == 0 && S_ISREG(status.st_mode);
        return (is_npy(content)   ? read_npy(job, content, &item)
                : is_npz(content) ? read_npz(job, content, &item)
                : is_plain
                    ? read_mat(job, path, content, &item)
                    : FAIL(error, "a .mat must be a file of its own, not gzipped or piped")) &&
               held_convert(job, &item, result);
    }
    if (!input_decode(content, error) || is_binary(content)) {
        return FAIL(error,
                    "it holds raw bytes, or damaged text; put raw: before the @ if its bytes "
                    "are the data, or uint8: or float32: if it has a number for each bit");
    }
    return (*skip_spaces(text_string(content)) ||
            FAIL(error, "the file is empty; write [] in it if you mean no bits at all")) &&
           read_text(job, text_string(content), false, result);
}

/* FILE, or FILE:NAME where no file has that whole name. */
static const char *find_file(held_job *job, const char *name, const char *folder) {
    struct stat status;
    char *path = arena_printf(job->pool, "%s%s", folder && *name != '/' ? folder : "", name);
    char *colon = strrchr(path, ':');
    if (colon && colon[1] && !strchr(colon, '/') && stat(path, &status) != 0) {
        *colon = '\0';
        job->variable = colon + 1;
    }
    return path;
}

static bool read_file(held_job *job, const char *name, const char *folder, value *result) {
    const char *path = find_file(job, name, folder);
    struct stat status;
    if (folder && stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
        return FAIL(job->error, "%s is not a plain file", path);
    }
    text content = {0};
    bool ok = file_note_input(path, job->error) && input_file_bytes(path, &content, job->error) &&
              read_content(job, path, &content, result);
    text_free(&content);
    if (job->variable && !job->has_variables) {
        reading said;
        const char *as_reading = arena_printf(job->pool, "%s:", job->variable);
        if (reading_take(&as_reading, &said, job->error) && !*as_reading) {
            return FAIL(job->error, "a reading stands before the file: write %s:@%s", job->variable,
                        path);
        }
        return ok && FAIL(job->error, "%s has no variables; leave out :%.60s", path, job->variable);
    }
    return ok;
}

/* Text for $readmemh may begin with an address. */
static bool names_file(const char *typed) {
    struct stat status;
    size_t digits = *typed == '@' ? strspn(typed + 1, HEX_DIGITS) : 0;
    return *typed == '@' &&
           !(digits && isspace((unsigned char)typed[1 + digits]) && stat(typed + 1, &status) != 0);
}

bool typed_value(const char *typed, typed_context *context, field_type type, value *result) {
    held_job job = {.type = type, .pool = context->pool, .error = context->error};
    if (!reading_take(&typed, &job.said, job.error)) {
        return false;
    }
    context->from_file = names_file(typed);
    bool ok = false;
    if (context->from_file) {
        ok = read_file(&job, typed + 1, context->folder, result);
    } else if (job.said.notation == AS_TEXT) {
        ok = read_bytes(&job, typed, strlen(typed), result);
    } else if (job.said.notation >= AS_RAW) {
        error_set(job.error, "that reading is for a binary file; write @FILE behind it");
    } else {
        ok = read_text(&job, typed, !context->folder, result);
    }
    context->file_bytes += (int64_t)job.file_bytes;
    context->order_open = job.order_was_open;
    return ok;
}

const char *typed_doubt(const char *word, field_list fields, arena *pool) {
    const char *typed = strchrnul(word, '=');
    const char *name = arena_printf(pool, "%.*s", (int)(typed - word), word);
    int index = field_search(fields, name);
    const symbol_kind *symbol = index < 0 ? NULL : FIELD_TYPES[fields.items[index].type].symbol;
    bool is_bits =
        index >= 0 && (symbol ? symbol->bits == OF_BITS : fields.items[index].type == FIELD_WORD);
    return *typed && is_bits && is_decimal_or_hex(typed + 1)
               ? arena_printf(pool,
                              "%s could be decimal or hex, and was read as hex; put decimal: or "
                              "hex: before it to say which.\n",
                              name)
               : "";
}
