#include "formats/json_mending.h"

static size_t from_windows_1252(uint8_t byte, char *out) {
    /* From 0xa0 on, a byte is its own code point. */
    static const uint16_t from_0x80[32] = {
        0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178};
    unsigned point = byte < 0xa0 ? from_0x80[byte - 0x80] : byte;
    size_t size = point < 0x800 ? 2 : 3;
    for (size_t i = size - 1; i; i--, point >>= 6) {
        out[i] = (char)(0x80 | (point & 0x3f));
    }
    out[0] = (char)((size == 2 ? 0xc0 : 0xe0) | point);
    return size;
}

static void measure_number(json_mender *self) {
    bool negative = *self->at == '-';
    const char *widest = negative ? "9223372036854775808" : "9223372036854775807";
    const char *digits = self->at + negative;
    const char *end = digits;
    bool whole = true;
    for (; end < self->end && *end && strchr("0123456789.eE+-", *end); end++) {
        whole &= *end >= '0' && *end <= '9';
    }
    size_t count = (size_t)(end - digits);
    self->number_end = end;
    self->too_wide = whole && (count > strlen(widest) ||
                               (count == strlen(widest) && memcmp(digits, widest, count) > 0));
}

size_t json_mend_next(json_mender *self, char out[MOST_MENDED_BYTES]) {
    char letter = *self->at;
    out[0] = letter;
    if (self->in_string && letter & 0x80) {
        uint32_t unused = 0;
        size_t size = utf8_decode(self->at, (size_t)(self->end - self->at), &unused);
        memcpy(out, self->at, size);
        self->at += size ? size : 1;
        return size ? size : from_windows_1252((uint8_t)letter, out);
    }
    if (!self->in_string && !self->number_end &&
        (letter == '-' || (letter >= '0' && letter <= '9'))) {
        measure_number(self);
    }
    self->at++;
    /* Its last two digits give way to "e2", so every column stays where it is. */
    if (self->number_end && self->too_wide && self->number_end - self->at < 2) {
        out[0] = self->at == self->number_end ? '2' : 'e';
    }
    self->number_end = self->at == self->number_end ? NULL : self->number_end;
    self->in_string ^= letter == '"' && !self->escaped;
    self->escaped = letter == '\\' && !self->escaped;
    return 1;
}
