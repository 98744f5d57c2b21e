/* Claims that are settled by putting every possible word or identity through the model. */
#include "audit/claim.h"
#include "base/random.h"
#include "formats/values.h"
#include "operations/families/ueid.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_EXHAUSTED_BITS = 20, MAX_RECEIVERS = 8, WORK_PER_RUN = 25 };

typedef struct {
    const operation *op;
    record in;
    int64_t accepted;
    /* Of the differences between the accepted words: the error patterns that go undetected. */
    uint64_t pattern_digest;
} receiver;

static bool read_receiver(claim *item, const json_t *json, receiver *tried) {
    if (!keys_check(json, "operation, in", "", item->error) ||
        !read_operation(json, &tried->op, item->error)) {
        return false;
    }
    if (tried->op->kind != KIND_CHECK || tried->op->inputs.items[0].type != FIELD_BITS ||
        tried->op->outputs.items[0].type != FIELD_BOOLEAN) {
        return FAIL(item->error, "%s does not accept or refuse a codeword; name a .check that does",
                    tried->op->name);
    }
    const json_t *in = json_object_get(json, "in");
    if (in && !record_from_json(in, tried->op->inputs, VALUES_STORED, item->pool, &tried->in,
                                item->error)) {
        return FAIL_AT(item->error, "\"in\"");
    }
    return !record_has(&tried->in, 0) ||
           FAIL(item->error, "leave \"codeword\" out of \"in\": every one is tried");
}

static bool try_every_word(claim *item, receiver *tried, unsigned codeword_bits) {
    uint8_t bytes[4] = {0};
    record_set(&tried->in, 0, (value){.bits = bits_view(bytes, codeword_bits)});
    arena scratch = {0};
    uint32_t first_accepted = 0;
    bool ok = claim_spend(item, (int64_t)WORK_PER_RUN << codeword_bits);
    for (uint32_t word = 0; ok && word <= low_ones(codeword_bits); word++) {
        bits_put_word(bytes, 0, codeword_bits, word);
        arena_reset(&scratch);
        record out;
        model_call call = model_call_for(tried->op, &tried->in, &out, &scratch, item->error);
        ok = model_run(&call);
        if (ok && out.values[0].number) {
            first_accepted = tried->accepted++ ? first_accepted : word;
            tried->pattern_digest += hash_mix(word ^ first_accepted);
        }
    }
    tried->in.values[0].bits.bytes = NULL;
    arena_free(&scratch);
    return ok;
}

bool check_detection(claim *item) {
    const json_t *list = json_object_get(item->json, "receivers");
    size_t count = json_array_size(list);
    int64_t bits = 0;
    figure stated;
    if (!read_integer(item->json, "codeword_bits", 1, MAX_EXHAUSTED_BITS, &bits, item->error) ||
        !claim_read_figure(item, &stated)) {
        return false;
    }
    if (count < 1 || count > MAX_RECEIVERS) {
        return FAIL(item->error, "\"receivers\" must list 1 to %d of {\"operation\", \"in\"}",
                    MAX_RECEIVERS);
    }
    receiver tried[MAX_RECEIVERS] = {0};
    double least = 1;
    double most = 0;
    bool alike = true;
    text_printf(&item->explanation, "Of all %s words", grouped(INT64_C(1) << bits).text);
    for (size_t i = 0; i < count; i++) {
        if (!read_receiver(item, json_array_get(list, i), &tried[i]) ||
            !try_every_word(item, &tried[i], (unsigned)bits)) {
            return FAIL_AT(item->error, "receiver %zu", i + 1);
        }
        double share = ldexp((double)tried[i].accepted, -(int)bits);
        least = fmin(least, share);
        most = fmax(most, share);
        alike &= tried[i].pattern_digest == tried[0].pattern_digest;
        text_printf(&item->explanation, ", %s (%s) accepts %s", tried[i].op->name,
                    basis_name(tried[i].op->basis), grouped(tried[i].accepted).text);
    }
    text_add(&item->explanation, count == 1 ? "."
                                 : alike    ? ". They miss the very same error patterns."
                                            : ". They miss different error patterns.");
    claim_compare(item, &stated, least, most);
    return true;
}

typedef struct {
    const operation *sender, *checker;
    int64_t L;
    bool pad_after;
    arena scratch;
} identity_link;

static void set_input(const operation *op, record *in, const char *name, int64_t number) {
    record_set(in, (size_t)field_find(op->inputs, name), (value){.number = number});
}

static record identity_inputs(const identity_link *link, const operation *op, bit_string payload,
                              int64_t id, int64_t id_bits) {
    record in = {0};
    record_set(&in, 0, (value){.bits = payload});
    set_input(op, &in, "L", link->L);
    set_input(op, &in, "id", id);
    set_input(op, &in, "id_bits", id_bits);
    set_input(op, &in, "pad_after", link->pad_after);
    return in;
}

/* Sends to one identity, and gives what a receiver that does not know it recovers. */
static bool recover(identity_link *link, uint32_t id, int64_t id_bits, uint32_t *recovered,
                    error_info *error) {
    arena_reset(&link->scratch);
    uint8_t data[8];
    store_big_endian(data, hash_mix(id));
    record in = identity_inputs(link, link->sender, bits_view(data, 21), id, id_bits);
    record out;
    model_call call = model_call_for(link->sender, &in, &out, &link->scratch, error);
    if (!model_run(&call)) {
        return false;
    }
    in = identity_inputs(link, link->checker, out.values[0].bits, 0, id_bits);
    set_input(link->checker, &in, "group_id", 0);
    call.op = link->checker;
    if (!model_run(&call)) {
        return false;
    }
    *recovered =
        (uint32_t)out.values[field_with_role(link->checker->outputs, ROLE_IDENTITY)].number;
    return true;
}

static int compare_words(const void *left, const void *right) {
    uint32_t one = *(const uint32_t *)left;
    uint32_t other = *(const uint32_t *)right;
    return (one > other) - (one < other);
}

/* The most identities that give one recovered word. */
static bool count_sharing(claim *item, identity_link *link, int64_t id_bits, double *sharing) {
    size_t count = (size_t)1 << id_bits;
    if (!claim_spend(item, 3 * WORK_PER_RUN * (int64_t)count)) {
        return false;
    }
    uint32_t *words = arena_alloc(item->pool, count * sizeof *words);
    for (uint32_t id = 0; id < count; id++) {
        if (!recover(link, id, id_bits, &words[id], item->error)) {
            return false;
        }
    }
    qsort(words, count, sizeof *words, compare_words);
    *sharing = 1;
    for (size_t i = 1, first = 0; i < count; i++) {
        first = words[i] == words[first] ? first : i;
        *sharing = fmax(*sharing, (double)(i - first + 1));
    }
    return true;
}

bool check_identity(claim *item) {
    identity_link link = {.sender = &OP_UEID_XOR_ATTACH, .checker = &OP_UEID_XOR_CHECK};
    number_range widths;
    figure stated;
    if (!read_integer(item->json, "L", 8, 24, &link.L, item->error) ||
        !read_range(item->json, "id_bits", 1, MAX_EXHAUSTED_BITS, &widths, item->error) ||
        (claim_has(item, "pad_after") &&
         !read_boolean(item->json, "pad_after", &link.pad_after, item->error)) ||
        !claim_read_figure(item, &stated)) {
        return false;
    }
    double least = INFINITY;
    double most = 0;
    bool ok = true;
    for (int64_t id_bits = widths.first; ok && id_bits <= widths.last; id_bits += widths.step) {
        double sharing = 0;
        ok = count_sharing(item, &link, id_bits, &sharing);
        least = fmin(least, sharing);
        most = fmax(most, sharing);
    }
    arena_free(&link.scratch);
    if (!ok) {
        return false;
    }
    claim_compare(item, &stated, least, most);
    text_add(&item->explanation, "Every identity was sent with ueid.xor.attach (proposal). ");
    if (most > 1) {
        text_printf(&item->explanation,
                    "Up to %s share the word that the receiver recovers, as only %d bits are sent.",
                    grouped((int64_t)most).text, (int)link.L);
    } else {
        text_add(&item->explanation, "The receiver recovers a different word for each.");
    }
    return true;
}
