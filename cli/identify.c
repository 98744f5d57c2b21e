#include "verifier/diagnosis/identify.h"
#include "cli/commands.h"
#include "cli/outputs.h"
#include "formats/typed.h"

#include <inttypes.h>

enum { LONGEST_VALUE_BITS = 1 << 21, MOST_WEAK_MATCHES = 4 };
enum { DATA, CODEWORD, CRC };

static const field SEEN_FIELDS[] = {[DATA] = {"data", FIELD_BITS, .optional = true},
                                    [CODEWORD] = {"codeword", FIELD_BITS, .optional = true},
                                    [CRC] = {"crc", FIELD_WORD, .optional = true}};
static const field HINT_FIELDS[] = {{.name = "rnti", .type = FIELD_WORD},
                                    {.name = "id", .type = FIELD_WORD},
                                    {.name = "id_bits"},
                                    {.name = "L"},
                                    {.name = "ports"},
                                    {.name = "antenna"}};

static bool read_value(arguments *args, sighted_value *seen, error_info *error) {
    const field_list own = {SEEN_FIELDS, COUNT_OF(SEEN_FIELDS)};
    *seen = (sighted_value){.hint_fields = {HINT_FIELDS, COUNT_OF(HINT_FIELDS)}};
    record values = {0};
    for (size_t i = 0; i < args->word_count; i++) {
        const char *word = args->words[i];
        const char *name = arena_printf(&args->pool, "%.*s", (int)strcspn(word, "="), word);
        bool is_hint = field_search(seen->hint_fields, name) >= 0;
        if (!typed_assignment(word, is_hint ? seen->hint_fields : own, &args->pool,
                              is_hint ? &seen->hints : &values, error)) {
            return is_hint || field_search(own, name) >= 0
                       ? false
                       : FAIL(error, "'%.60s' is no FIELD=VALUE of identify; the fields are %s, %s",
                              word, field_names(own).text, field_names(seen->hint_fields).text);
        }
    }
    seen->has_crc = values.present == (1U << DATA | 1U << CRC);
    if (!seen->has_crc && values.present != 1U << CODEWORD) {
        return FAIL(error,
                    "identify takes data=... with crc=..., or codeword=... alone; also, if you "
                    "know them, %s",
                    field_names(seen->hint_fields).text);
    }
    seen->bits = values.values[seen->has_crc ? DATA : CODEWORD].bits;
    seen->crc = values.values[CRC].number;
    return seen->bits.count <= LONGEST_VALUE_BITS ||
           FAIL(error, "identify takes 2^21 bits at most");
}

static void add_match(text *out, const json_t *match, size_t rank) {
    double chance = json_number_value(json_object_get(match, "chance"));
    text_printf(out, "%2zu. %s (%s, %s)\n    %s\n", rank, json_text_at(match, "operation"),
                json_text_at(match, "basis"), json_text_at(match, "clause"),
                json_text_at(match, "text"));
    if (json_object_get(match, "fault")) {
        text_printf(out, "    Fault %s. %s\n", json_text_at(match, "fault"),
                    json_text_at(match, "mend"));
    }
    if (chance > 0.99) {
        text_add(out, "    Chance match: certain, as any value fits.\n");
    } else {
        text_printf(out, "    Chance match: about 1 in %s.\n",
                    grouped((int64_t)(1 / chance + 0.5)).text);
    }
}

static void describe_reading(text *out, const sighted_value *seen) {
    uint32_t count = seen->bits.count;
    text_printf(out, "Read as %s bit%s of %s", grouped(count).text, plural(count),
                seen->has_crc ? "data" : "codeword");
    if (seen->has_crc) {
        text_printf(out, ", crc 0x%" PRIx64, (uint64_t)seen->crc);
    }
    for (size_t i = 0; i < seen->hint_fields.count; i++) {
        const field *hint = &seen->hint_fields.items[i];
        if (record_has(&seen->hints, i)) {
            text_printf(out, hint->type == FIELD_WORD ? ", %s 0x%" PRIx64 : ", %s %" PRId64,
                        hint->name, seen->hints.values[i].number);
        }
    }
    text_add(out, ".\n");
    /* A padding zero keeps a CRC valid, and shifts an identity. */
    if (!seen->has_crc && count && count % 8 == 0 && !bit_at(seen->bits.bytes, count - 1)) {
        text_printf(out,
                    "If it was padded to whole bytes, add its length, as in /%u: padding changes "
                    "the identity that is found.\n",
                    count - 1);
    }
    text_add(out, "\n");
}

static exit_status identify(arguments *args, error_info *error) {
    sighted_value seen;
    if (!read_value(args, &seen, error)) {
        return EXIT_CANNOT_RUN;
    }
    json_t *document = identify_value(&seen);
    const json_t *matches = json_object_get(document, "matches");
    text shown = {0};
    describe_reading(&shown, &seen);
    size_t telling = 0;
    for (; telling < json_array_size(matches) &&
           json_number_value(json_object_get(json_array_get(matches, telling), "chance")) <
               TELLING_CHANCE;
         telling++) {
        add_match(&shown, json_array_get(matches, telling), telling + 1);
    }
    if (!telling) {
        text_printf(
            &shown,
            "No procedure or known fault explains this value better than chance. Check the length "
            "of the data%s; `phyproof verify` can solve for an unknown CRC.\n",
            seen.has_crc ? ", and that a hex crc has its 0x" : "");
    }
    for (size_t i = telling; i < json_array_size(matches) && i < telling + MOST_WEAK_MATCHES; i++) {
        text_add(&shown, i == telling ? "\nThese fit too, but so would many other values:\n" : "");
        add_match(&shown, json_array_get(matches, i), i + 1);
    }
    return outputs_write_result(args, document, &shown, telling ? EXIT_PASSED : EXIT_NOT_PASSED,
                                error);
}

const command COMMAND_IDENTIFY = {
    .name = "identify",
    .usage = "(data=VALUE crc=VALUE | codeword=VALUE) [FIELD=VALUE]... [--json FILE]",
    .summary = "Find the procedure, mask, identity or known fault that explains one value",
    .examples = "  phyproof identify data=0x1234ABCD crc=0xB578\n  phyproof identify "
                "codeword=0x681c008b2b\n"
                "  phyproof identify codeword=@dci.txt rnti=0x4601\n",
    .min_words = 1,
    .max_words = SIZE_MAX,
    .groups = {JSON_OPTIONS},
    .run = identify,
};
