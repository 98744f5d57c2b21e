/* A receiver that computes the right CRC and draws the wrong conclusion. */
#include "faults/families/crc_scopes.h"
#include "faults/families/identities.h"

/* a: the parity bits that are not compared. */
static bool ignores_bits(workspace *work, const parity_rule *rule, bit_string covered,
                         uint32_t received) {
    return ((parity_compute(work, rule, covered) ^ received) & ~(uint32_t)fault_of(work)->a) == 0;
}

static bool refuses_zero_parity(workspace *work, const parity_rule *rule, bit_string covered,
                                uint32_t received) {
    return received && parity_accepts(work, rule, covered, received);
}

static bool accepts_zero_parity(workspace *work, const parity_rule *rule, bit_string covered,
                                uint32_t received) {
    return !received || parity_accepts(work, rule, covered, received);
}

static bool accepts_inverted(workspace *work, const parity_rule *rule, bit_string covered,
                             uint32_t received) {
    return parity_accepts(work, rule, covered, received) ||
           parity_accepts(work, rule, covered, received ^ low_ones(rule->code->width));
}

static bool accepts_reversed(workspace *work, const parity_rule *rule, bit_string covered,
                             uint32_t received) {
    return parity_accepts(work, rule, covered, received) ||
           parity_accepts(work, rule, covered, word_reverse(received, rule->code->width));
}

static bool accepts_unmasked(workspace *work, const parity_rule *rule, bit_string covered,
                             uint32_t received) {
    return parity_accepts(work, rule, covered, received) ||
           parity_accepts(work, rule, covered, received ^ rule->mask);
}

static bool divides_whole_word(workspace *work, const parity_rule *rule, bit_string covered,
                               uint32_t received) {
    bit_string word = bits_append_word(work->pool, covered, rule->code->width, received);
    return parity_compute(work, rule, word) == 0;
}

static bool skips_with_several_blocks(workspace *work, const parity_rule *rule, bit_string covered,
                                      uint32_t received) {
    return rule->layout->count > 1 || parity_accepts(work, rule, covered, received);
}

static bool skips_with_one_block(workspace *work, const parity_rule *rule, bit_string covered,
                                 uint32_t received) {
    return rule->layout->count == 1 || parity_accepts(work, rule, covered, received);
}

enum { FAILURE_STAYS, SUCCESS_STAYS, ONE_BEHIND };

static void verdict_survives(model_call *call) {
    fault_player *player = player_of(&call->work);
    int64_t *verdict = &call->out->values[0].number;
    uint32_t own = (uint32_t)*verdict;
    bool stays = fault_of(&call->work)->a == ONE_BEHIND ||
                 (player->memory != 0) == (fault_of(&call->work)->a == SUCCESS_STAYS);
    if (player->has_memory && stays) {
        *verdict = player->memory;
    }
    player->memory = fault_of(&call->work)->a == ONE_BEHIND ? own : (uint32_t)*verdict;
    player->has_memory = true;
}

static void data_too_long(model_call *call) {
    value *data = output_given(call, "data");
    const crc_code *code = call->work.layout->transport_crc;
    if (data && code) {
        data->bits = parity_attach(&call->work, &(parity_rule){.code = code}, data->bits);
    }
}

static void data_with_fillers(model_call *call) {
    value *data = output_given(call, "data");
    if (data) {
        size_t fill = (size_t)call->work.layout->front_fill;
        uint8_t *bytes = bits_alloc(call->work.pool, fill + data->bits.count);
        bits_copy(bytes, fill, data->bits.bytes, 0, data->bits.count);
        data->bits = bits_view(bytes, data->bits.count);
    }
}

static void decoded_without_failing_block(model_call *call) {
    output_given(call, "decoded")->number -= !output_given(call, "ok")->number;
}

static void never_stops_early(model_call *call) {
    output_number(call, "decoded", call->work.layout->count);
}

/* Where a word can fail by this code alone. A code block's CRC has the whole's behind it. */
static operation_set checks_that_rest_on(crc_id id) {
    operation_set checks = checks_among(rows_with_crcs(CRC_BIT(id)));
    return id == CRC_24B         ? set_without(checks, THESE(&OP_LTE_TB_CHECK, &OP_NR_TB_CHECK))
           : id == CRC_WIMAX_FEC ? set_without(checks, THESE(&OP_WIMAX_BURST_D3_CHECK))
                                 : checks;
}

static void add_ignored_bits(void) {
    static const char mend[] = "Compare all L parity bits.";
    for (crc_id id = 0; id < CRC_CODE_COUNT; id++) {
        const crc_code *code = &CRC_CODES[id];
        fault item = {.mend = mend,
                      .scope = checks_that_rest_on(id),
                      .steps.accepts = ignores_bits,
                      .site.codes = CRC_BIT(id)};
        for (unsigned bit = 0; bit < code->width; bit++) {
            item.id = phrase("ignores-parity-bit/%s/%u", crc_label(id), bit);
            item.text = phrase("The receiver does not compare bit %u of %s, counted from 0 in the "
                               "order of sending.",
                               bit, code->title);
            item.a = INT64_C(1) << (code->width - 1 - bit);
            catalogue_add(item);
        }
        for (unsigned kept = 8; kept < code->width; kept += 8) {
            item.id = phrase("compares-low-bits/%s/%u", crc_label(id), kept);
            item.text =
                phrase("The receiver compares only the last %u bits of %s.", kept, code->title);
            item.a = ~(int64_t)low_ones(kept);
            catalogue_add(item);
        }
    }
}

static void add_unchecked_blocks(void) {
    static const char *const names[][2] = {
        [EVERY_BLOCK] = {"every", "No code block's CRC is checked."},
        [FIRST_BLOCK] = {"first", "The first block's CRC is not checked."},
        [LAST_BLOCK] = {"last", "The last block's CRC is not checked."},
        [INNER_BLOCKS] = {"inner", "Only the first and the last block's CRCs are checked."},
        [ALL_BUT_LAST_BLOCK] = {"all-but-last", "Each block's verdict overwrites the one before."}};
    for (block_choice which = 0; which < COUNT_OF(names); which++) {
        catalogue_add((fault){.id = phrase("block-crc-unchecked/%s", names[which][0]),
                              .text = names[which][1],
                              .mend = "Accept only if every block's CRC holds.",
                              .scope = THESE(&OP_STRUCTURE[STRUCTURE_B].check,
                                             &OP_STRUCTURE[STRUCTURE_C].check, &OP_NR_UCI_CHECK,
                                             &OP_WIMAX_BURST_CHECK),
                              .steps.accepts = ignores_bits,
                              .site = {.layers = LAYER_BIT(LAYER_CODE_BLOCK), .blocks = which},
                              .a = -1});
    }
}

void add_receiver_faults(void) {
    static const char compare[] = "Accept just when the received parity equals the computed one.";
    static const char fresh[] = "Set the verdict anew in every call.";
    static const char check_both[] = "Check the transport block's CRC whatever the block count.";
    const fault faults[] = {
        {"always-accepts",
         "The receiver accepts every word.",
         compare,
         rows_of_kind(KIND_CHECK),
         {.accepts = ignores_bits},
         .a = -1},
        {"zero-parity-refused",
         "A parity of all zeros counts as a failure.",
         "Zero is a parity like any other; test the payload if empty words must be dropped.",
         rows_of_kind(KIND_CHECK),
         {.accepts = refuses_zero_parity},
         .a = 0},
        {"zero-parity-accepted",
         "A parity of all zeros is taken for \"no CRC\" and accepted.",
         compare,
         rows_of_kind(KIND_CHECK),
         {.accepts = accepts_zero_parity},
         .a = 0},
        {"inverted-parity-accepted",
         "The inverted parity is accepted too.",
         compare,
         rows_of_kind(KIND_CHECK),
         {.accepts = accepts_inverted},
         .a = 0},
        {"reversed-parity-accepted",
         "The parity is accepted in either order.",
         compare,
         rows_of_kind(KIND_CHECK),
         {.accepts = accepts_reversed},
         .a = 0},
        {"unmasked-parity-accepted",
         "A word with no mask at all is accepted too.",
         compare,
         checks_among(set_without(masked_rows(), lte_broadcasts())),
         {.accepts = accepts_unmasked},
         .a = 0},
        {"masks-crc-of-whole-word",
         "The receiver takes the CRC of data and parity together, and then masks that.",
         "Take the mask off the received parity first.",
         checks_among(masked_rows()),
         {.accepts = divides_whole_word},
         .a = 0},
        {"transport-crc-unchecked",
         "The transport block's CRC is never checked.",
         check_both,
         checks_among(ANY_OF(two_layers(), structure(STRUCTURE_A))),
         {.accepts = ignores_bits},
         {.layers = LAYER_BIT(LAYER_TRANSPORT_BLOCK)},
         .a = -1},
        {"transport-crc-unchecked/several-blocks",
         "With several blocks, the transport block's CRC is not checked.",
         check_both,
         checks_among(ANY_OF(two_layers(), structure(STRUCTURE_A))),
         {.accepts = skips_with_several_blocks},
         {.layers = LAYER_BIT(LAYER_TRANSPORT_BLOCK)},
         .a = 0},
        {"transport-crc-unchecked/one-block",
         "With one block, the transport block's CRC is not checked.",
         check_both,
         checks_among(ANY_OF(two_layers(), structure(STRUCTURE_A))),
         {.accepts = skips_with_one_block},
         {.layers = LAYER_BIT(LAYER_TRANSPORT_BLOCK)},
         .a = 0},
        {"verdict-survives/failure",
         "After one bad word, every later one is refused.",
         fresh,
         rows_of_kind(KIND_CHECK),
         {.alter_outputs = verdict_survives, .remembers = true},
         .a = FAILURE_STAYS},
        {"verdict-survives/success",
         "After one good word, every later one gets its verdict.",
         fresh,
         rows_of_kind(KIND_CHECK),
         {.alter_outputs = verdict_survives, .remembers = true},
         .a = SUCCESS_STAYS},
        {"verdict-survives/one-behind",
         "Each call gives the last call's verdict.",
         fresh,
         rows_of_kind(KIND_CHECK),
         {.alter_outputs = verdict_survives, .remembers = true},
         .a = ONE_BEHIND},
        {"data-keeps-transport-crc",
         "The data comes back with the transport block's CRC on it.",
         "Return the A payload bits alone.",
         checks_among(rows_with_output(ROLE_PAYLOAD)),
         {.alter_outputs = data_too_long},
         .a = 0},
        {"data-keeps-fillers",
         "The data is read from the start of the first block, fillers and all.",
         "Skip the fillers.",
         THESE(&OP_LTE_TB_CHECK, &OP_NR_UCI_CHECK),
         {.alter_outputs = data_with_fillers},
         .a = 0},
        {"decoded-without-failing-block",
         "The failing block is not counted as decoded.",
         "Count up to and including it.",
         checks_among(rows_in(STRUCTURE_ROWS)),
         {.alter_outputs = decoded_without_failing_block},
         .a = 0},
        {"never-stops-early",
         "The receiver decodes every block, even after one has failed.",
         "Stop at the first block whose CRC fails.",
         THESE(&OP_STRUCTURE[STRUCTURE_B].check, &OP_STRUCTURE[STRUCTURE_C].check),
         {.alter_outputs = never_stops_early},
         .a = 0},
    };
    catalogue_add_all(faults, COUNT_OF(faults));
    add_ignored_bits();
    add_unchecked_blocks();
}
