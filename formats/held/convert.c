/* From words or numbers to a field's value. Where they could be read in two ways, the message names
 * the reading that picks each. */
#include "formats/held/held.h"
#include "formats/types/spellings.h"

#include <math.h>

static bool refuse_order(const held_job *job, const held *words) {
    enum { SHOWN_BYTES = 4 };
    size_t size = words->word_bits / 8;
    text low = {0};
    text high = {0};
    for (size_t i = 0; i < size && i < SHOWN_BYTES && 8 * size <= words->bits.count; i++) {
        text_printf(&low, "%02x ", words->bits.bytes[size - 1 - i]);
        text_printf(&high, "%02x ", words->bits.bytes[i]);
    }
    error_set(
        job->error,
        "it is a list of %u-bit words, so the byte order is unknown; put little: before it for "
        "%s..., or big: for %s...",
        words->word_bits, text_string(&low), text_string(&high));
    text_free(&low);
    text_free(&high);
    return false;
}

/* The bits in the order of sending. */
static bool arrange(held_job *job, const held *words, bit_string *bits) {
    const reading *said = &job->said;
    job->order_was_open |= words->order_open;
    *bits = words->bits;
    if (words->order_open && !said->order) {
        return refuse_order(job, words);
    }
    if (said->order == LOW_BYTE_FIRST &&
        (words->word_bits % 8 || bits->count % 8 || words->word_bits <= 8)) {
        return FAIL(job->error,
                    "little: is for words of two or more whole bytes, and these are not");
    }
    if (said->low_bit_first && bits->count % 8) {
        return FAIL(job->error, "lsb: is for whole bytes, but it has %u bits", bits->count);
    }
    if (said->order == LOW_BYTE_FIRST) {
        *bits = bits_swap_words(job->pool, *bits, words->word_bits / 8);
    }
    *bits = said->low_bit_first ? bits_reflect_bytes(job->pool, *bits) : *bits;
    return true;
}

static bool cut(const held_job *job, size_t *count) {
    bool fits = job->said.first <= *count;
    size_t whole = *count;
    *count = job->said.is_cut && fits ? job->said.first : whole;
    return fits || FAIL(job->error, "first%zu: asks for more than the %zu that it has",
                        job->said.first, whole);
}

static bool is_bit(double number) {
    return number == 0 || number == 1 || number == -1 || isnan(number);
}

/* Single bits; or else bytes or words, where their type or the user says so. */
static bool pack_numbers(const held_job *job, const held *item, held *words) {
    size_t odd = 0;
    while (odd < item->count && is_bit(item->numbers[odd])) {
        odd++;
    }
    bool said_bytes = job->said.notation == AS_DECIMAL;
    unsigned width = odd == item->count && !said_bytes ? 1
                     : item->unsigned_bits             ? item->unsigned_bits
                     : said_bytes                      ? 8
                                                       : 0;
    if (!width || (width > 1 && job->said.notation == AS_BITS)) {
        return FAIL(job->error,
                    "value %zu is %g, which is no bit; put decimal: before it if each number is a "
                    "byte, or decide soft values into 0 and 1 first",
                    odd, item->numbers[odd]);
    }
    if ((uint64_t)item->count * width > MAX_VALUE_BITS) {
        return FAIL(job->error, "it has more bits than the limit of 2^26");
    }
    uint8_t *bytes = bits_alloc(job->pool, item->count * width);
    for (size_t i = 0; i < item->count; i++) {
        double number = width == 1 ? item->numbers[i] == 1 : item->numbers[i];
        number +=
            width == 8 && number < 0 && number >= -128 ? 256 : 0; /* Java's and C's signed bytes */
        if (!(number >= 0 && number < ldexp(1, width < 53 ? (int)width : 53)) ||
            number != floor(number)) {
            return FAIL(job->error, "value %zu is %g, which is no whole number of %u bits%s", i,
                        item->numbers[i], width < 53 ? width : 53,
                        width < 53 ? "" : "; view the array as uint8");
        }
        put_wide_word(bytes, i * width, width, (uint64_t)number);
    }
    *words = (held){.form = HELD_WORDS,
                    .bits = bits_view(bytes, item->count * width),
                    .word_bits = width,
                    .order_open = width > 8};
    return true;
}

static bool to_bits(held_job *job, const held *item, bit_string *bits) {
    held words = *item;
    if (item->form == HELD_TEXT) {
        words.word_bits = 8;
        if (!typed_bits(item->text, job->pool, &words.bits, job->error)) {
            return false;
        }
    }
    if ((item->form == HELD_NUMBERS && !pack_numbers(job, item, &words)) ||
        !arrange(job, &words, bits)) {
        return false;
    }
    size_t count = bits->count;
    bool ok = cut(job, &count);
    *bits = bits_view(bits->bytes, count);
    return ok;
}

/* Each word is a value in two's complement; with a byte order, each byte is. */
static bool unpack_soft(held_job *job, const held *words, held *item) {
    enum { WIDEST_VALUE = 16 };
    held arranged = *words;
    bit_string bits;
    unsigned width = job->said.order ? 8 : words->word_bits;
    arranged.order_open |= width > WIDEST_VALUE && width % 8 == 0;
    if (!arrange(job, &arranged, &bits)) {
        return false;
    }
    if (width < 2 || width > WIDEST_VALUE || bits.count % width ||
        bits.count / width > MAX_HELD_NUMBERS) {
        return FAIL(
            job->error,
            "soft values are words of 2 to %d bits, 2^24 at most; this has %u bits, in words of %u",
            WIDEST_VALUE, bits.count, width);
    }
    *item = (held){.form = HELD_NUMBERS, .count = bits.count / width};
    item->numbers = arena_alloc(job->pool, item->count * sizeof(double));
    for (size_t i = 0; i < item->count; i++) {
        uint32_t word = bits_get_word(bits.bytes, i * width, width);
        item->numbers[i] = word - (word >> (width - 1) ? ldexp(1, (int)width) : 0);
    }
    return true;
}

static bool to_soft(held_job *job, const held *source, soft_string *soft) {
    held item = *source;
    if (source->form == HELD_WORDS && !unpack_soft(job, source, &item)) {
        return false;
    }
    if (source->form == HELD_NUMBERS && (job->said.order || job->said.low_bit_first)) {
        return FAIL(job->error, "little:, big: and lsb: are for words, but it holds numbers");
    }
    if (!cut(job, &item.count)) {
        return false;
    }
    int8_t *values = arena_alloc(job->pool, item.count);
    for (size_t i = 0; i < item.count; i++) {
        double number = item.numbers[i];
        if (isnan(number) && job->said.is_scaled) {
            return FAIL(job->error,
                        "value %zu is NaN; write 0 for nothing known, or inf for a sure value", i);
        }
        if (isnan(number)) {
            number = SOFT_SURE;
        } else if (job->said.is_scaled) {
            number = fmax(-SOFT_SURE, fmin(SOFT_SURE, round(number * job->said.scale)));
        } else if (number != floor(number) || number < INT8_MIN || number > INT8_MAX) {
            return FAIL(
                job->error,
                "value %zu: %g is %s, so its scale is unknown; put llr: before it if the values "
                "are ln(P(0)/P(1)), or scale1: to round and clip them as they are",
                i, number,
                number != floor(number) ? "not a whole decimal number" : "outside -128 to 127");
        }
        values[i] = (int8_t)number;
    }
    *soft = soft_view(values, item.count);
    return true;
}

static bool to_number(held_job *job, const held *item, field_type type, double number,
                      value *result) {
    enum { WIDEST = 32 };
    bit_string bits;
    if (type == FIELD_WORD && (item->form != HELD_NUMBERS || item->count != 1)) {
        if (!to_bits(job, item, &bits)) {
            return false;
        }
        if (!bits.count || bits.count > WIDEST) {
            return FAIL(job->error, "it has %u bits; a word has 1 to %d", bits.count, WIDEST);
        }
        result->number = bits_get_word(bits.bytes, 0, bits.count);
        return true;
    }
    return typed_number(arena_printf(job->pool, "%.17g", number), type, &result->number,
                        job->error);
}

static bool add_element(held_job *job, const held *item, value *result) {
    const type_descriptor *type = &FIELD_TYPES[job->type];
    value_reader reader = {job->type, VALUES_STORED, job->pool, job->error};
    value element;
    if (type->symbol) {
        bool ok = job_wants(job, OF_BITS) ? to_bits(job, item, &element.bits)
                                          : to_soft(job, item, &element.soft);
        *result = ok && !type->item_name ? element : *result;
        return ok && (!type->item_name || list_add(&reader, result, element));
    }
    if (job->type == FIELD_WORD) {
        return to_number(job, item, job->type, item->count ? item->numbers[0] : 0, result);
    }
    if (item->form != HELD_NUMBERS || (!type->item_name && item->count != 1)) {
        return FAIL(job->error, "it must be %s",
                    type->item_name ? "a list of whole numbers" : "one number");
    }
    for (size_t i = 0; i < item->count; i++) {
        if (!type->item_name) {
            return to_number(job, item, job->type, item->numbers[i], result);
        }
        if (!row_number(arena_printf(job->pool, "%.17g", item->numbers[i]), &element.number,
                        job->error) ||
            !list_add(&reader, result, element)) {
            return false;
        }
    }
    return true;
}

static bool transpose(const held_job *job, held *matrix) {
    size_t columns = matrix->row_ends[0];
    double *numbers = arena_alloc(job->pool, matrix->count * sizeof *numbers);
    size_t *ends = arena_alloc(job->pool, columns * sizeof *ends);
    for (size_t row = 0; row < matrix->rows; row++) {
        if (matrix->row_ends[row] != (row + 1) * columns) {
            return FAIL(job->error, "its rows differ in length, so it has no columns");
        }
    }
    for (size_t column = 0; column < columns; column++) {
        for (size_t row = 0; row < matrix->rows; row++) {
            numbers[column * matrix->rows + row] = matrix->numbers[row * columns + column];
        }
        ends[column] = (column + 1) * matrix->rows;
    }
    matrix->numbers = numbers;
    matrix->row_ends = ends;
    matrix->rows = columns;
    return true;
}

/* A list of strings takes one from each row or column; any other field takes them in turn. */
static bool add_matrix(held_job *job, held matrix, value *result) {
    bool one_each = type_is_list(job->type) && FIELD_TYPES[job->type].symbol;
    if (!job->said.layout && matrix.count == matrix.rows * matrix.row_ends[0]) {
        return FAIL(
            job->error,
            "it is a matrix of %zu by %zu, so the order is unknown; put rows: before it to read "
            "it as NumPy does, or columns: as MATLAB does",
            matrix.rows, matrix.row_ends[0]);
    }
    if (job->said.layout == BY_COLUMNS && !transpose(job, &matrix)) {
        return false;
    }
    for (size_t row = 0, start = 0; one_each && row < matrix.rows; start = matrix.row_ends[row++]) {
        held part = matrix;
        part.numbers += start;
        part.count = matrix.row_ends[row] - start;
        if (!add_element(job, &part, result)) {
            return FAIL_AT(job->error, "%s %zu", FIELD_TYPES[job->type].item_name, row);
        }
    }
    return one_each || add_element(job, &matrix, result);
}

bool held_convert(held_job *job, const held *item, value *result) {
    if (job->said.is_scaled && !job_wants(job, OF_SOFT)) {
        return FAIL(job->error, "llr: and scale: are for soft values, and this field holds none");
    }
    if (item->next && !(type_is_list(job->type) && FIELD_TYPES[job->type].symbol)) {
        return FAIL(job->error, "it is a cell array, but this field takes a single array");
    }
    for (; item; item = item->next) {
        if (!(item->row_ends ? add_matrix(job, *item, result) : add_element(job, item, result))) {
            return false;
        }
    }
    return true;
}
