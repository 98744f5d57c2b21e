#include "verifier/diagnosis/causes/recover.h"

#include "base/linear.h"
#include "operations/probe.h"
#include "verifier/diagnosis/affine.h"

#include <stdlib.h>

enum { MOST_SIGHTINGS = 400, MOST_MASKS_SHOWN = 6 };

/* A parity that the implementation sent. */
typedef struct {
    parity_rule rule;
    bit_string covered;
    uint32_t parity;
    uint32_t right;
    uint32_t mask_terms;
    const test_case *item;
} sighting;

typedef struct {
    sighting items[MOST_SIGHTINGS];
    size_t count;
    const test_case *item;
    arena pool;
} sightings;

static bool note_sighting(workspace *work, const parity_rule *rule, bit_string covered,
                          uint32_t received) {
    sightings *seen = work->context;
    if (seen->count < MOST_SIGHTINGS) {
        seen->items[seen->count++] = (sighting){*rule,
                                                covered,
                                                received,
                                                parity_compute(work, rule, covered),
                                                mask_terms(call_of(work), rule),
                                                seen->item};
    }
    return true;
}

static void sight_blocks(model_call *call, block_list blocks) {
    joined_blocks joined;
    const crc_code *code = call->work.layout->transport_crc;
    if (blocks_join(&call->work, call->work.layout, blocks, &joined) && code) {
        split_codeword word = parity_split(joined.data, code->width);
        note_sighting(&call->work, &(parity_rule){.code = code}, word.data, word.parity);
    }
}

/* A coder's answer is linear in the parity that it sent, which can thus be worked out. */
typedef struct {
    const test_case *item;
    uint32_t flips;
    size_t uses;
    record out;
    arena pool;
} parity_flipper;

static uint32_t flip_first_parity(workspace *work, const parity_rule *rule, bit_string covered) {
    parity_flipper *self = work->context;
    return parity_compute(work, rule, covered) ^ (self->uses++ ? 0 : self->flips);
}

static const record *answer_with_flips(void *context, uint64_t flips) {
    parity_flipper *self = context;
    error_info unused;
    arena_reset(&self->pool);
    model_call call =
        model_call_for(self->item->op, &self->item->in, &self->out, &self->pool, &unused);
    call.work.context = self;
    workspace_alter(&call.work, &(alteration)WRAP(PARITY, compute, flip_first_parity));
    self->flips = (uint32_t)flips;
    self->uses = 0;
    return model_run(&call) ? &self->out : NULL;
}

static bool uncode_parity(const kept_failure *kept, const parity_use *use, uint32_t *sent) {
    parity_flipper flipper = {&kept->item, .flips = 0};
    exhibit wrong = {kept->item, .got = &kept->result.out};
    wrong.digest = answer_digest(&kept->item, wrong.got, &flipper.pool);
    unsigned width = use->rule.code->width;
    unsigned rank = 0;
    uint64_t flips = 0;
    bool solved = solve_flips(&wrong, width, answer_with_flips, &flipper, &flips, &rank);
    arena_free(&flipper.pool);
    *sent = use->parity ^ (uint32_t)flips;
    return solved && rank == width;
}

static void sight_answer(sightings *seen, const kept_failure *kept) {
    const operation *op = kept->item.op;
    probe right;
    uint32_t sent = 0;
    if (op->sender || !probe_run(&right, op, &kept->item.in, &seen->pool) || !right.use_count) {
        return;
    }
    const parity_use *use = &right.uses[0];
    const value *got = &kept->result.out.values[0];
    unsigned width = use->rule.code->width;
    right.call.work.context = seen;
    workspace_alter(&right.call.work, &(alteration)WRAP(PARITY, accepts, note_sighting));
    seen->item = &kept->item;
    if (op->kind == KIND_SEGMENTATION) {
        sight_blocks(&right.call, got->blocks);
    } else if (op->kind == KIND_CODER && uncode_parity(kept, use, &sent)) {
        note_sighting(&right.call.work, &use->rule, use->covered, sent);
    } else if (op->kind == KIND_ATTACHMENT && got->bits.count == right.out.values[0].bits.count) {
        note_sighting(&right.call.work, &use->rule, use->covered,
                      parity_split(got->bits, width).parity);
    } else if (op->kind == KIND_PARITY && (uint64_t)got->number <= low_ones(width)) {
        note_sighting(&right.call.work, &use->rule, use->covered, (uint32_t)got->number);
    }
}

static sightings *gather(const tally *sum) {
    sightings *seen = memory_zeroed(1, sizeof *seen);
    for (const failure_shelf *shelf = sum->shelves; shelf < sum->shelves + SHELF_COUNT; shelf++) {
        for (size_t i = 0; i < shelf->count; i++) {
            if (shelf->items[i]->result.outcome == OUTCOME_FAILED) {
                sight_answer(seen, shelf->items[i]);
            }
        }
    }
    return seen;
}

static void discard(sightings *seen) {
    arena_free(&seen->pool);
    free(seen);
}

static json_t *word_to_json(uint32_t word, unsigned width) {
    return json_printf("0x%0*x", (int)(width + 3) / 4, word);
}

static json_t *parameters_to_json(const crc_parameters *one) {
    return json_pack("{si so so so sb sb}", "width", (int)one->width, "poly",
                     word_to_json(one->poly, one->width), "init",
                     word_to_json(one->init, one->width), "xorout",
                     word_to_json(one->xorout, one->width), "reflect_in", one->reflect_in,
                     "reflect_out", one->reflect_out);
}

static json_t *describe_crc(const crc_code *code, const crc_solution *solution) {
    json_t *crc = parameters_to_json(&solution->found[0]);
    text sentence = {0};
    text_printf(
        &sentence,
        "In place of %s it computes the CRC with polynomial %s, preset %s and final XOR %s, "
        "with input %sreflected and output %sreflected.",
        code->title, json_text_at(crc, "poly"), json_text_at(crc, "init"),
        json_text_at(crc, "xorout"), solution->found->reflect_in ? "" : "not ",
        solution->found->reflect_out ? "" : "not ");
    json_t *others = json_array();
    for (size_t i = 1; i < solution->count; i++) {
        json_t *other = parameters_to_json(&solution->found[i]);
        if (i == 1 && !solution->preset_open) {
            text_printf(&sentence, " Preset %s with final XOR %s gives the same answers%s.",
                        json_text_at(other, "init"), json_text_at(other, "xorout"),
                        solution->count > 2 ? ", among others" : "");
        }
        json_array_append_new(others, other);
    }
    if (solution->preset_open) {
        text_add(&sentence, " These lengths cannot tell the preset from the final XOR.");
    }
    json_t *entry =
        json_pack("{ss so so}", "text", sentence.data, "crc", crc, "equivalent", others);
    text_free(&sentence);
    return entry;
}

static bool solve_code(const sightings *seen, const crc_code *code, bool whole_bytes_only,
                       crc_solution *solution) {
    observation usable[MOST_SIGHTINGS];
    size_t count = 0;
    bool wrong = false;
    for (const sighting *one = seen->items; one < seen->items + seen->count; one++) {
        if (one->rule.code == code && !(whole_bytes_only && one->covered.count % 8)) {
            usable[count++] =
                (observation){one->covered, one->rule.preset, one->parity ^ one->rule.mask};
            wrong |= one->parity != one->right;
        }
    }
    /* With no polynomial, the parity is a constant or a piece of the data, and no CRC. */
    return wrong && solve_crc(code->width, usable, count, solution) && solution->found[0].poly;
}

void recover_crcs(const tally *sum, recovered *result) {
    *result = (recovered){.suspected = fault_of_crcs(result->by_code)};
    sightings *seen = gather(sum);
    for (size_t id = 0; id < CRC_CODE_COUNT; id++) {
        crc_solution solution;
        if (solve_code(seen, &CRC_CODES[id], false, &solution) ||
            solve_code(seen, &CRC_CODES[id], true, &solution)) {
            result->by_code[id] = solution.found[0];
            result->entries = result->entries ? result->entries : json_array();
            json_array_append_new(result->entries, describe_crc(&CRC_CODES[id], &solution));
        }
    }
    discard(seen);
}

/* Learns how the mask that is used differs from the right one. */
typedef struct {
    linear_map change;
    bool consistent;
    int64_t passes_wanted;
} mask_study;

static bool learn_from_pass(void *context, const replayed_case *replayed) {
    mask_study *study = context;
    probe right;
    if (replayed->outcome == OUTCOME_PASSED && study->passes_wanted-- > 0 &&
        probe_run(&right, replayed->item->op, &replayed->item->in, replayed->pool)) {
        study->consistent &=
            linear_learn(&study->change, mask_terms(&right.call, &right.uses[0].rule), 0);
    }
    return study->consistent && study->passes_wanted > 0;
}

static json_t *mask_example(const sighting *one) {
    const operation *op = one->item->op;
    text when = {0};
    for (size_t i = 1; i < op->inputs.count; i++) {
        text_printf(&when, "%s%s=", i > 1 ? " " : "", op->inputs.items[i].name);
        number_write(&when, op, &op->inputs.items[i], one->item->in.values[i].number,
                     &one->item->in);
    }
    unsigned width = one->rule.code->width;
    json_t *example = json_pack("{ss so so}", "when", text_string(&when), "standard",
                                word_to_json(one->rule.mask, width), "used",
                                word_to_json(one->rule.mask ^ one->parity ^ one->right, width));
    text_free(&when);
    return example;
}

/* Where the map is a plain rule on the identity's bits. */
static void add_mask_rule(text *sentence, const operation *op, const mask_map *map) {
    enum { BITS = 16 };
    bool swapped = true;
    bool reversed = true;
    bool rotated = map->terms[0] > 1;
    int turn = map->terms[0] ? floor_log2(map->terms[0]) : 0;
    for (int bit = 0; bit < BITS; bit++) {
        swapped &= map->terms[bit] == 1U << (bit ^ 8);
        reversed &= map->terms[bit] == 1U << (BITS - 1 - bit);
        rotated &= map->terms[bit] == 1U << (bit + turn) % BITS;
    }
    if (swapped || reversed) {
        text_add(sentence, swapped ? " The identity's two bytes are exchanged."
                                   : " The identity's bits are in reverse order.");
    } else if (rotated) {
        text_printf(sentence, " The identity is rotated up by %d bits.", turn);
    }
    uint32_t antenna = map->terms[MASK_TERM_ANTENNA] ^ map->terms[0];
    if (field_with_role(op->inputs, ROLE_MASK_SWITCH) >= 0 && antenna != 1) {
        text_printf(sentence, " The second antenna's mask is 0x%04x, not 0x0001.", antenna);
    }
}

static json_t *describe_mask(const sightings *seen, const mask_map *map) {
    json_t *masks = json_array();
    uint32_t offset = seen->items[0].parity ^ seen->items[0].right;
    bool one_offset = true;
    for (const sighting *one = seen->items; one < seen->items + seen->count; one++) {
        json_add_once(masks, mask_example(one));
        one_offset &= (one->parity ^ one->right) == offset;
    }
    bool examples_only = json_array_size(masks) > MOST_MASKS_SHOWN;
    while (json_array_remove(masks, MOST_MASKS_SHOWN) == 0) {
    }
    text sentence = {0};
    text_add(&sentence, "The CRC is right, but its mask is not");
    if (examples_only && one_offset) {
        text_printf(&sentence, "; where it fails, the mask is the right one XOR 0x%04x", offset);
    }
    for (size_t i = 0; i < json_array_size(masks) && i < 3; i++) {
        const json_t *example = json_array_get(masks, i);
        text_printf(&sentence, "%s with %s it uses %s for %s",
                    i               ? ";"
                    : examples_only ? ". For example,"
                                    : ":",
                    json_text_at(example, "when"), json_text_at(example, "used"),
                    json_text_at(example, "standard"));
    }
    text_add(&sentence, ".");
    add_mask_rule(&sentence, seen->items[0].item->op, map);
    json_t *entries = json_pack("[{ss so}]", "text", sentence.data, "masks", masks);
    text_free(&sentence);
    return entries;
}

bool recover_mask(const evidence *facts, recovered *result, error_info *error) {
    const operation *op = facts->op;
    enum { PASSES_STUDIED = 5000, LEAST_SIGHTINGS = 2 };
    *result = (recovered){.suspected = fault_of_mask(&result->map)};
    operation_set masked = masked_rows();
    if (!set_reaches(&masked, op) || op->sender) {
        return true;
    }
    sightings *seen = gather(facts->sum);
    mask_study study = {.consistent = true, .passes_wanted = PASSES_STUDIED};
    size_t confirmations = 0;
    for (const sighting *one = seen->items; one < seen->items + seen->count; one++) {
        uint64_t foreseen = 0;
        bool repeated = false;
        for (const sighting *earlier = seen->items; earlier < one; earlier++) {
            repeated |= bits_agree(earlier->covered, one->covered);
        }
        confirmations += !repeated && linear_apply(&study.change, one->mask_terms, &foreseen);
        study.consistent &= linear_learn(&study.change, one->mask_terms, one->parity ^ one->right);
    }
    /* Any one wrong parity is some mask: other data must bear it out. */
    study.consistent &= confirmations >= LEAST_SIGHTINGS;
    bool ok = !study.consistent || evidence_replay(facts, learn_from_pass, &study, error);
    if (ok && study.consistent) {
        for (unsigned term = 0; term < MASK_TERMS; term++) {
            uint64_t row = UINT64_C(1) << term;
            uint64_t change = 0;
            linear_reduce(&study.change, &row, &change);
            result->map.terms[term] =
                (uint32_t)change ^ (term < MASK_TERM_ANTENNA ? 1U << term : 0);
        }
        result->entries = describe_mask(seen, &result->map);
    }
    discard(seen);
    return ok;
}
