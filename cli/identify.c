#include "verifier/identify/identify.h"
#include "cli/commands.h"
#include "cli/outputs.h"
#include "formats/typed.h"

#include <inttypes.h>

enum { LONGEST_VALUE_BITS = 1 << 21, MOST_WEAK_MATCHES = 4 };
enum { DATA, CODEWORD, CRC };

static const field SEEN_FIELDS[] = {[DATA] = {"data", FIELD_BITS, .optional = true},
                                    [CODEWORD] = {"codeword", FIELD_BITS, .optional = true},
                                    [CRC] = {"crc", FIELD_WORD, .optional = true}};
/* Any number that an operation takes. */
static const field *find_hint_field(const char *name) {
    for (size_t i = 0; i < operation_count(); i++) {
        field_list inputs = operation_at(i)->inputs;
        int index = field_search(inputs, name);
        if (index >= 0 && field_is_number(&inputs.items[index])) {
            return &inputs.items[index];
        }
    }
    return NULL;
}

static bool read_hint(const char *word, const char *name, arena *pool, sighting *seen,
                      error_info *error) {
    const field *described = find_hint_field(name);
    if (!described || seen->hint_count == MAX_FIELDS) {
        return FAIL(error,
                    "'%.60s' is no FIELD=VALUE of identify; the fields are data, codeword, crc, "
                    "and up to %d numbers that operations take, such as rnti, L or rv",
                    word, MAX_FIELDS);
    }
    seen->hint_fields[seen->hint_count++] = *described;
    return typed_assignment(word, (field_list){seen->hint_fields, seen->hint_count}, pool,
                            &seen->hints, error);
}

/* A list of words whose byte order nothing shows is read in both. */
static bool read_seen(const char *word, size_t index, arena *pool, record *values, bool *order_open,
                      error_info *error) {
    static const char *const orders[MOST_READINGS] = {"little", "big"};
    const field_list own = {SEEN_FIELDS, COUNT_OF(SEEN_FIELDS)};
    const char *typed = strchr(word, '=');
    if (!typed || record_has(values, index)) {
        return typed_assignment(word, own, pool, values, error); /* which says what is wrong */
    }
    typed_context context = {.pool = pool, .error = error};
    value read;
    if (typed_value(++typed, &context, SEEN_FIELDS[index].type, &read)) {
        record_set(&values[0], index, read);
        record_set(&values[1], index, read);
        fputs(typed_doubt(word, own, pool), stderr);
        return true;
    }
    bool ok = context.order_open;
    *order_open |= ok;
    for (size_t i = 0; ok && i < MOST_READINGS; i++) {
        ok = typed_value(arena_printf(pool, "%s:%s", orders[i], typed), &context,
                         SEEN_FIELDS[index].type, &read);
        record_set(&values[i], index, read);
    }
    return ok || FAIL_AT(error, "%s", context.from_file ? word : SEEN_FIELDS[index].name);
}

static bool read_value(arguments *args, sighting *seen, error_info *error) {
    static const char *const remarks[MOST_READINGS] = {" The words are little-endian.",
                                                       " The words are big-endian."};
    *seen = (sighting){0};
    record values[MOST_READINGS] = {0};
    bool order_open = false;
    for (size_t i = 0; i < args->word_count; i++) {
        const char *word = args->words[i];
        const char *name = arena_printf(&args->pool, "%.*s", (int)strcspn(word, "="), word);
        int index = field_search((field_list){SEEN_FIELDS, COUNT_OF(SEEN_FIELDS)}, name);
        if (!(index < 0
                  ? read_hint(word, name, &args->pool, seen, error)
                  : read_seen(word, (size_t)index, &args->pool, values, &order_open, error))) {
            return false;
        }
    }
    bool has_crc = values->present == (1U << DATA | 1U << CRC);
    if (!has_crc && (values->present | 1U << DATA) != (1U << DATA | 1U << CODEWORD)) {
        return FAIL(error, "identify takes data=... with crc=..., or codeword=... with or without "
                           "its data=...; also, if you know them, numbers such as rnti or rv");
    }
    seen->reading_count = order_open ? MOST_READINGS : 1;
    for (size_t i = 0; i < seen->reading_count; i++) {
        const value *given = values[i].values;
        seen->readings[i] = (sighted_value){record_has(values, DATA), has_crc,
                                            given[DATA].bits,         given[CODEWORD].bits,
                                            given[CRC].number,        order_open ? remarks[i] : ""};
    }
    return max_of(seen->readings->data.count, seen->readings->codeword.count) <=
               LONGEST_VALUE_BITS ||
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
    const json_t *decoded = json_object_get(json_object_get(match, "decoded"), "data");
    if (decoded) {
        const char *digits = json_text_at(decoded, "hex");
        text_printf(out, "    Its data is 0x%.64s%s/%" PRId64 ".\n", digits,
                    strlen(digits) > 64 ? "..." : "", json_count_at(decoded, "bits"));
    }
    if (chance > 0.99) {
        text_add(out, "    Chance match: certain, as any value fits.\n");
    } else if (chance < 1e-12) {
        text_add(out, "    Chance match: under 1 in a million million.\n");
    } else {
        text_printf(out, "    Chance match: about 1 in %s.\n",
                    grouped((int64_t)(1 / chance + 0.5)).text);
    }
}

static void describe_reading(text *out, const sighting *sighted) {
    const sighted_value *seen = sighted->readings;
    uint32_t count = (seen->has_crc ? seen->data : seen->codeword).count;
    text_printf(out, "Read as %s bit%s of %s", grouped(count).text, plural(count),
                seen->has_crc ? "data" : "codeword");
    if (seen->has_crc) {
        text_printf(out, ", crc 0x%" PRIx64, (uint64_t)seen->crc);
    } else if (seen->has_data) {
        text_printf(out, ", %s of data", grouped(seen->data.count).text);
    }
    for (size_t i = 0; i < sighted->hint_count; i++) {
        const field *hint = &sighted->hint_fields[i];
        text_printf(out, hint->type == FIELD_WORD ? ", %s 0x%" PRIx64 : ", %s %" PRId64, hint->name,
                    sighted->hints.values[i].number);
    }
    text_add(out, sighted->reading_count > 1 ? ", in both byte orders.\n" : ".\n");
    /* A padding zero keeps a CRC valid, and shifts an identity. */
    if (!seen->has_data && count && count % 8 == 0 && !bit_at(seen->codeword.bytes, count - 1)) {
        text_printf(out,
                    "If it was padded to whole bytes, add its length, as in /%u: padding changes "
                    "the identity that is found.\n",
                    count - 1);
    }
    text_add(out, "\n");
}

static exit_status identify(arguments *args, error_info *error) {
    sighting seen;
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
            seen.readings->has_crc ? ", and that a hex crc has its 0x" : "");
    }
    for (size_t i = telling; i < json_array_size(matches) && i < telling + MOST_WEAK_MATCHES; i++) {
        text_add(&shown, i == telling ? "\nThese fit too, but so would many other values:\n" : "");
        add_match(&shown, json_array_get(matches, i), i + 1);
    }
    const json_t *notes = json_object_get(document, "notes");
    text_printf(&shown, "\nThe odds count all %s tries.\n",
                grouped(json_count_at(document, "tries")).text);
    for (size_t i = 0; i < json_array_size(notes); i++) {
        text_printf(&shown, "%s\n", json_string_value(json_array_get(notes, i)));
    }
    return outputs_write_result(args, document, &shown, telling ? EXIT_PASSED : EXIT_NOT_PASSED,
                                error);
}

const command COMMAND_IDENTIFY = {
    .name = "identify",
    .usage = "(data=VALUE crc=VALUE | [data=VALUE] codeword=VALUE) [FIELD=VALUE]... [--json FILE]",
    .summary = "Find the procedure, step, mask, identity or known fault that explains one value",
    .examples = "  phyproof identify data=0x1234ABCD crc=0xB578\n  phyproof identify "
                "codeword=0x681c008b2b\n"
                "  phyproof identify codeword=@dci.txt rnti=0x4601\n"
                "  phyproof identify data=@block.npy codeword=@coded.npy\n",
    .min_words = 1,
    .max_words = SIZE_MAX,
    .groups = {JSON_OPTIONS},
    .run = identify,
};
