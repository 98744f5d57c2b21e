/* What a receiver of hard bits gets wrong in its comparison. */
#include "faults/solvable/receiver_slips.h"
#include "verifier/diagnosis/live.h"
#include "verifier/diagnosis/receivers/receivers.h"
#include "verifier/diagnosis/receivers/words.h"

enum { WORDS_FLIPPED = 4, LAST_BITS = 32, SLIP_BITS = 2 };

void try_check_slips(search *hunt) {
    fault slip;
    for (size_t i = 0; hunt->facts->op->kind == KIND_CHECK && check_slip_at(i, &slip); i++) {
        if (search_screen(hunt, &slip, SOURCE_SOLVED) == FORESEES_SAME) {
            json_t *finding = json_pack("{ss ss ss}", "account", "comparison", "text", slip.text,
                                        "mend", slip.mend);
            search_offer(hunt, (suspicion){slip, SOURCE_SOLVED, finding, .tries = SLIP_BITS});
        }
    }
}

/* Bit n stands for the nth from the end. False if it refuses the good word itself. */
static bool flips_taken(search *hunt, word_maker *maker, const exhibit *model, uint32_t *taken) {
    record in;
    arena_reset(&maker->pool);
    if (!make_clean_word(maker, &model->item.in, 0, &in) ||
        send_to(hunt->whole, maker, &in) != WORD_TAKEN) {
        return false;
    }
    const bit_string good = in.values[0].bits;
    *taken = 0;
    for (size_t n = 0; n < LAST_BITS; n++) {
        in.values[0].bits = bits_flipped(&maker->pool, good, good.count - 1 - n);
        bool is_taken =
            !model_takes_word(maker, &in) && send_to(hunt->whole, maker, &in) == WORD_TAKEN;
        *taken |= (uint32_t)is_taken << n;
    }
    return true;
}

json_t *find_uncompared_bits(search *hunt) {
    const evidence *facts = hunt->facts;
    const operation *op = facts->op;
    word_maker maker = word_maker_for(op);
    uint32_t always = UINT32_MAX;
    uint32_t ever = 0;
    int words = 0;
    if (op->kind != KIND_CHECK || !op->sender || op->inputs.items[0].type != FIELD_BITS ||
        !can_ask(hunt->whole, op)) {
        return NULL;
    }
    for (size_t i = 0; i < facts->count * WORDS_FLIPPED && words < WORDS_FLIPPED; i++) {
        const exhibit *one = facts->by_cost[i % facts->count];
        uint32_t taken = 0;
        if (one->group == GROUP_WRONG && case_is_refusal(&one->item) &&
            one->item.in.values[0].bits.count > LAST_BITS && search_goes_on(hunt) &&
            flips_taken(hunt, &maker, one, &taken)) {
            always &= taken;
            ever |= taken;
            words++;
        }
    }
    arena_free(&maker.pool);
    /* With every bit among them, it may be the data that goes unread. */
    if (words < WORDS_FLIPPED || !always || always != ever || always == UINT32_MAX) {
        return NULL;
    }
    return probed_finding("bits-uncompared",
                          json_printf("It pays no heed to some bits at the word's end, those of "
                                      "the mask 0x%X: a good word passes with any one flipped.",
                                      always),
                          "Compare all L parity bits.");
}
