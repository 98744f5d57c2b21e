#include "audit/variants.h"

enum { MAX_SEARCHED_BITS = 1 << 18, MAX_PHRASES = 6 };

typedef struct {
    crc_definition crc;
    bool bytes_swapped;
} variant;

typedef struct {
    const crc_definition *defined;
    bit_string data;
    uint64_t parity;
    int64_t tried;
    variant best;
    unsigned best_changes; /* 0 until one fits */
} variant_search;

static unsigned count_changes(const crc_definition *defined, const variant *other) {
    const crc_definition *crc = &other->crc;
    return (unsigned)(!polynomial_equal(crc->generator, defined->generator) +
                      (crc->preset != defined->preset) + (crc->final_xor != defined->final_xor) +
                      (crc->reflect_in != defined->reflect_in) +
                      (crc->reflect_out != defined->reflect_out) + other->bytes_swapped);
}

/* 0, all ones and the defined word, each once. */
static size_t usual_words(uint64_t defined, unsigned width, uint64_t words[3]) {
    words[0] = 0;
    words[1] = wide_ones(width);
    words[2] = defined;
    return defined == words[0] || defined == words[1] ? 2 : 3;
}

/* All that may happen to the register after the last bit. */
static void try_endings(variant_search *search, crc_definition crc) {
    unsigned width = crc.generator.width;
    uint64_t remainder = crc_definition_compute(&crc, search->data);
    uint64_t final_xors[3];
    size_t count = usual_words(search->defined->final_xor, width, final_xors);
    for (size_t i = 0; i < count * (width > 8 && width % 8 == 0 ? 2 : 1); i++) {
        variant candidate = {crc, i >= count};
        candidate.crc.final_xor = final_xors[i % count];
        uint64_t parity = remainder ^ candidate.crc.final_xor;
        parity = candidate.bytes_swapped ? __builtin_bswap64(parity) >> (64 - width) : parity;
        unsigned changes = count_changes(search->defined, &candidate);
        search->tried++;
        if (parity == search->parity && (!search->best_changes || changes < search->best_changes)) {
            search->best = candidate;
            search->best_changes = changes;
        }
    }
}

static bool try_polynomial(claim *item, variant_search *search, polynomial generator) {
    uint64_t presets[3];
    size_t count = usual_words(search->defined->preset, generator.width, presets);
    size_t reflections = search->data.count % 8 ? 2 : 4;
    for (size_t i = 0; i < count * reflections; i++) {
        if (!claim_spend(item, search->data.count + MAX_CRC_WIDTH)) {
            return false;
        }
        try_endings(search, (crc_definition){.generator = generator,
                                             .preset = presets[i / reflections],
                                             .reflect_in = i % reflections / 2,
                                             .reflect_out = i % 2});
    }
    return true;
}

/* The defined polynomial, and the shipped ones of its width. */
static bool try_polynomials(claim *item, variant_search *search) {
    polynomial own = search->defined->generator;
    bool ok = try_polynomial(item, search, own);
    for (size_t i = 0; i < CRC_CODE_COUNT && ok; i++) {
        polynomial other = crc_definition_of(&CRC_CODES[i]).generator;
        /* A code with a preset shares its polynomial with a plain one. */
        if (other.width == own.width && other.terms != own.terms && !CRC_CODES[i].preset) {
            ok = try_polynomial(item, search, other);
        }
    }
    return ok;
}

static const char *final_xor_phrase(arena *pool, uint64_t word, unsigned width) {
    if (word == 0) {
        return "no final XOR";
    }
    return word == wide_ones(width)
               ? "an inverted result"
               : arena_printf(pool, "a final XOR of %s", wide_word_text(word, width).text);
}

static void describe_changes(claim *item, const crc_definition *defined, const variant *found) {
    const crc_definition *crc = &found->crc;
    unsigned width = crc->generator.width;
    const char *phrases[MAX_PHRASES];
    size_t count = 0;
    if (!polynomial_equal(crc->generator, defined->generator)) {
        phrases[count++] = arena_printf(item->pool, "polynomial %s",
                                        wide_word_text(crc->generator.terms, width).text);
    }
    if (crc->preset != defined->preset) {
        phrases[count++] =
            arena_printf(item->pool, "preset %s", wide_word_text(crc->preset, width).text);
    }
    if (crc->reflect_in != defined->reflect_in) {
        phrases[count++] = crc->reflect_in ? "each byte taken least significant bit first"
                                           : "each byte taken most significant bit first";
    }
    if (crc->reflect_out != defined->reflect_out) {
        phrases[count++] = crc->reflect_out ? "the parity reversed" : "the parity not reversed";
    }
    if (crc->final_xor != defined->final_xor) {
        phrases[count++] = final_xor_phrase(item->pool, crc->final_xor, width);
    }
    if (found->bytes_swapped) {
        phrases[count++] = "the parity's bytes swapped";
    }
    for (size_t i = 0; i < count; i++) {
        text_printf(&item->explanation, "%s%s",
                    i == 0   ? ""
                    : i == 1 ? " with "
                             : " and ",
                    phrases[i]);
    }
}

static void name_shipped_code(claim *item, const variant *found) {
    for (size_t i = 0; i < CRC_CODE_COUNT; i++) {
        crc_definition shipped = crc_definition_of(&CRC_CODES[i]);
        if (count_changes(&shipped, found) == 0) {
            text_printf(&item->explanation,
                        " That is %s, so the vectors for it follow the example.",
                        CRC_CODES[i].title);
        }
    }
}

bool explain_parity(claim *item, const crc_definition *defined, bit_string data, uint64_t parity) {
    unsigned width = defined->generator.width;
    variant_search search = {.defined = defined, .data = data, .parity = parity};
    if (data.count > MAX_SEARCHED_BITS) {
        text_add(&item->explanation, " No cause is sought for data of over 2^18 bits.");
        return true;
    }
    if (!try_polynomials(item, &search)) {
        return false;
    }
    if (!search.best_changes) {
        text_printf(&item->explanation,
                    " They differ by %s, which no usual preset, final XOR, reflection or order of "
                    "the parity explains.",
                    wide_word_text(parity ^ crc_definition_compute(defined, data), width).text);
        return true;
    }
    text_add(&item->explanation, " The example is what ");
    describe_changes(item, defined, &search.best);
    text_add(&item->explanation, " gives.");
    if ((uint64_t)search.tried * 100 > wide_ones(width)) {
        text_printf(&item->explanation,
                    " That may be chance: %d variants were tried on a parity of only %u bits.",
                    (int)search.tried, width);
    } else {
        name_shipped_code(item, &search.best);
    }
    return true;
}
